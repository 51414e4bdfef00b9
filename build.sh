#!/usr/bin/env bash
# The one way in. Each command installs whatever it needs and does not find.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/toolchain.sh
PATH=$PWD/node_modules/.bin:$PATH

usage() {
  cat <<'TEXT'
usage: ./build.sh [COMMAND]

  (none)     build the npm package (pkg/dist) and the playground (www/dist)
  serve      build, and serve the playground on localhost (PORT, default 8080)
  test       build, and run every test
  lint       run rustfmt, clippy, Prettier, ESLint and tsc; lint-rust and lint-js are its halves
  bench      build the package, and time it beside its peers; docs/performance.md names its parts
  package    build the npm package alone; with DSHEX_QUICK=1, less optimised and much sooner,
             and with the full module in the place of dshex/lite's
TEXT
}

# In a folder of its own, neither module makes the other's build stale.
LITE_PROFILE=(--config "profile.lite.inherits='release'")

# usage: build_wasm FEATURE PROFILE FOLDER
build_wasm() {
  local feature=$1 profile=$2 folder=$3
  say "Compiling to WebAssembly, into $folder"
  # Engines optimise a function as a whole, and the sooner the larger it is, so functions are mostly kept apart.
  local inlining=(-Cllvm-args=-inline-max-stacksize=40)
  # Inlining the shortest saves 3 to 13% of the time. It takes 21 kB, for which only the full module has room.
  [[ $profile != release ]] || inlining+=(-Cllvm-args=-inline-threshold=20)
  wasm_cargo rustc --lib --features "$feature" --crate-type cdylib --profile "$profile" "${LITE_PROFILE[@]}" -- \
    "${inlining[@]}"
  local built=target/wasm/$WASM/$profile/dshex.wasm
  [[ -f $folder/dshex.wasm && $(cksum <"$built") == "$(cat "$folder/built-from" 2>/dev/null)" ]] && return
  wasm-bindgen "$built" --out-dir "$folder" --target web --omit-default-module-path --experimental-reset-state-function
  if [[ $profile == quick ]]; then
    cp "$folder/dshex_bg.wasm" "$folder/dshex.wasm"
  else
    local passes=(-O2)
    [[ $profile != lite ]] || passes+=(--gufa --flatten --rereloop -Os -Os)
    # In the order of their names, functions stand beside their like, and compress better.
    # The lowest addresses are the far end of the stack, so constants can move into the offsets of loads.
    wasm-opt "$folder/dshex_bg.wasm" -o "$folder/dshex.wasm" "${passes[@]}" --one-caller-inline-max-function-size 10 \
      --reorder-functions-by-name --low-memory-unused --zero-filled-memory --strip-debug --strip-producers \
      --strip-target-features
  fi
  cksum <"$built" >"$folder/built-from"
}

build_modules() {
  need_wasm_compiler
  need_wasm_bindgen
  if [[ -n ${DSHEX_QUICK:-} ]]; then
    build_wasm package quick pkg/generated
    mkdir -p pkg/generated/lite
    cp pkg/generated/{dshex.js,dshex.wasm,built-from} pkg/generated/lite
  else
    build_wasm package release pkg/generated
    build_wasm lite lite pkg/generated/lite
  fi
}

run_script() { esbuild "scripts/$1.ts" | node --input-type=module -; }

build_package() {
  need_node_modules
  build_modules
  say "Building the package"
  rm -rf pkg/dist
  run_script types >pkg/src/generated.ts
  tsc -p pkg
  run_script declarations
  run_script bundle
}

build_playground() {
  say "Building the playground"
  vite build www --logLevel warn
}

# Runs a function in the background and keeps its output, so that no core waits for a compiler or a browser.
set_aside() {
  mkdir -p target
  "$1" &>"target/$1.log" &
  printf -v "$1_job" %s $!
}

# Waits for a function that was set aside, and prints its output. It fails if that did.
collect() {
  local job=$1_job status=0
  wait "${!job}" || status=$?
  cat "target/$1.log"
  return $status
}

test_natively() {
  say "Testing natively"
  cargo test --locked --lib
  cargo test --locked --doc --config profile.dev.package.dshex.opt-level=0
}

test_in_wasm() {
  say "Testing inside WebAssembly"
  wasm_cargo test --release --features package --test wasm
}

run_tests() {
  set_aside test_natively
  build_package
  set_aside test_in_wasm
  build_playground
  need_chromium
  need_firefox
  want_virtuoso
  collect test_natively
  say "Testing the package, the command and the playground"
  node --test --test-concurrency=2 --test-reporter=spec tests/*/*.test.js
  collect test_in_wasm
}

run_benchmark() {
  need_chromium
  need_peers
  say "Building the benchmark"
  wasm_cargo build --release --features package --example bare
  wasm-bindgen target/wasm/$WASM/release/examples/bare.wasm --out-dir target/bench/bare --target web
  esbuild bench/run.ts bench/runners/{bare,dshex,endpoint,memory,n3,shexjs}.ts --bundle --packages=external --platform=node \
    --format=esm --log-level=warning --outdir=target/bench
  node --max-old-space-size=8192 target/bench/run.js "$@"
}

lint_rust() {
  need_linters
  cargo fmt --all --check
  cargo fmt --check --manifest-path fuzz/Cargo.toml
  cargo clippy --locked --lib -- -D warnings
  cargo clippy --locked --all-targets --features package -- -D warnings
  cargo clippy --locked --lib --features lite -- -D warnings
  # With the crate's own versions, and without libFuzzer, little more has to be compiled.
  cp Cargo.lock fuzz
  cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "${CARGO_TARGET_DIR:-target}" --no-default-features -- -D warnings
}

lint_js() {
  build_package
  say "Linting"
  prettier --check --log-level warn .
  eslint --max-warnings 0
  tsc -p pkg --noEmit --emitDeclarationOnly false
  tsc -p scripts
  tsc -p www
  tsc -p bench
}

case ${1:-all} in
  all)
    build_package
    build_playground
    ;;
  package) build_package ;;
  serve)
    build_package
    build_playground
    exec vite preview www --port "${PORT:-8080}"
    ;;
  test) run_tests ;;
  lint)
    set_aside lint_rust
    lint_js
    collect lint_rust
    ;;
  lint-rust) lint_rust ;;
  lint-js) lint_js ;;
  bench)
    build_package
    run_benchmark "${@:2}"
    ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
