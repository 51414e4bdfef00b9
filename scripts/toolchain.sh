# shellcheck shell=bash
# Finds or installs what the build needs. Each `need_` function does nothing if its tool is there.

WASM=wasm32-unknown-unknown
# The places of panics would otherwise carry the builder's home folder into the module.
WASM_OPTIONS=(--locked --target "$WASM" --target-dir target/wasm
  --config "target.$WASM.rustflags=['--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=']")
TOOLS=${DSHEX_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/dshex}

say() { printf '==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

give_up() {
  printf 'build.sh: %s\n' "$1" >&2
  shift
  printf '    %s\n' "$@" >&2
  exit 1
}

can_use_apt() { has apt-get && { [[ $EUID == 0 ]] || sudo -n true 2>/dev/null; }; }

apt_install() {
  local as_root=()
  [[ $EUID == 0 ]] || as_root=(sudo)
  say "Installing with apt: $*"
  [[ -n ${IS_APT_UPDATED:-} ]] || "${as_root[@]}" apt-get update -qq
  IS_APT_UPDATED=1
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_node_modules() {
  has npm || give_up "Node.js 20 or later is needed. On Debian:" "sudo apt-get install nodejs npm"
  [[ node_modules/.package-lock.json -nt package-lock.json ]] && return
  say "Installing the npm packages of package-lock.json"
  npm ci --ignore-scripts --include=dev --global=false --dry-run=false >&2
}

has_wasm_target() { has rustc && [[ -d $(rustc --print target-libdir --target $WASM) ]]; }
has_debian_rust() { has wasm-ld-22 && dpkg -s rustc-web cargo-web rust-web-src rust-web-llvm &>/dev/null; }

# Afterwards `wasm_cargo` runs cargo for the wasm target.
need_wasm_compiler() {
  if ! has_wasm_target && ! has_debian_rust && has rustup; then
    say "Adding the Rust target $WASM"
    timeout 120 rustup target add $WASM || say "rustup could not add it; trying Debian's compiler"
  fi
  if has_wasm_target; then
    wasm_cargo() { cargo "$1" "${WASM_OPTIONS[@]}" "${@:2}"; }
    return
  fi

  # Debian's compiler comes with the standard library's source, and can build it for any target.
  local packages=(rustc-web cargo-web rust-web-src rust-web-llvm lld-22)
  if ! has_debian_rust; then
    can_use_apt || give_up "Rust with the target $WASM is needed. With rustup, or else on Debian:" \
      "rustup target add $WASM" "sudo apt-get install ${packages[*]}"
    apt_install "${packages[@]}"
  fi
  wasm_cargo() {
    RUSTC=$(dpkg -L rustc-web | grep -m1 'bin/rustc$') RUSTC_BOOTSTRAP=1 \
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
      "$(dpkg -L cargo-web | grep -m1 'bin/cargo$')" "$1" "${WASM_OPTIONS[@]}" \
      -Zbuild-std=std,panic_abort "${@:2}"
  }
}

# The command must have exactly the version of the crate.
need_wasm_bindgen() {
  local version
  version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  PATH=$TOOLS/wasm-bindgen-$version/bin:$PATH
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $version" ]] && return
  say "Installing wasm-bindgen-cli $version into $TOOLS"
  cargo install --quiet wasm-bindgen-cli --version "$version" --no-default-features --debug \
    --config profile.dev.debug=false --root "$TOOLS/wasm-bindgen-$version"
}

need_linters() {
  cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return
  has rustup || give_up "rustfmt and clippy are needed. On Debian:" "sudo apt-get install rustfmt-web rust-web-clippy"
  say "Adding rustfmt and clippy"
  rustup component add rustfmt clippy
}

# Afterwards CHROMIUM names the browser.
need_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium google-chrome chromium-browser \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    CHROMIUM=$(command -v "$name") && export CHROMIUM && return
  done
  can_use_apt || give_up "Chromium is needed. Name it in the variable CHROMIUM, or on Debian:" "sudo apt-get install chromium"
  apt_install chromium fonts-dejavu-core
  export CHROMIUM=/usr/bin/chromium
}

# Afterwards FIREFOX names the browser.
need_firefox() {
  local name
  for name in "${FIREFOX:-}" firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; do
    FIREFOX=$(command -v "$name") && export FIREFOX && return
  done
  can_use_apt || give_up "Firefox is needed. Name it in the variable FIREFOX, or on Debian:" "sudo apt-get install firefox-esr"
  apt_install firefox-esr
  export FIREFOX=/usr/bin/firefox-esr
}

# One test file needs it, and says so if it is skipped.
want_virtuoso() {
  has virtuoso-t && return
  can_use_apt && apt_install virtuoso-opensource-7-bin || say "Virtuoso could not be installed, so its tests are skipped"
}

# The validators that the benchmark compares with. Without Python there is no rudof, and it says so.
need_peers() {
  local shexjs=1.0.0-alpha.33 rudof=0.3.35
  export NODE_PATH=$TOOLS/shexjs-$shexjs/node_modules PYTHONPATH=$TOOLS/pyrudof-$rudof
  if [[ ! -d $NODE_PATH/@shexjs/neighborhood-sparql ]]; then
    say "Installing shex.js $shexjs into $TOOLS"
    npm install --ignore-scripts --prefix "$TOOLS/shexjs-$shexjs" \
      @shexjs/{validator,parser,neighborhood-rdfjs,neighborhood-sparql}@$shexjs n3@2 >&2
  fi
  if [[ ! -d $PYTHONPATH ]] && has python3; then
    say "Installing pyrudof $rudof into $TOOLS"
    python3 -m pip install --quiet --target "$PYTHONPATH" pyrudof==$rudof >&2 || say "pyrudof could not be installed"
  fi
}
