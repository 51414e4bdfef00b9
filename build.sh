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
  lint       run rustfmt, clippy, Prettier, ESLint and tsc
  bench      build the package, and time it beside its peers; docs/performance.md names its parts
  package    build the npm package alone; with DSHEX_QUICK=1, less optimised and much sooner
TEXT
}

build_wasm() {
  need_wasm_compiler
  need_wasm_bindgen
  local profile=release
  [[ -z ${DSHEX_QUICK:-} ]] || profile=quick
  say "Compiling to WebAssembly"
  # Engines optimise a function as a whole once any loop in it is hot, so large functions are kept apart.
  wasm_cargo rustc --lib --features package --crate-type cdylib --profile $profile -- \
    -Cllvm-args=-inline-max-stacksize=200
  local built=target/wasm/$WASM/$profile/dshex.wasm
  [[ -f pkg/generated/dshex.wasm && $(cksum <"$built") == "$(cat pkg/generated/built-from 2>/dev/null)" ]] && return
  wasm-bindgen "$built" --out-dir pkg/generated --target web --omit-default-module-path --experimental-reset-state-function
  if [[ $profile == release ]]; then
    # In the order of their names, functions stand beside their like, and compress better.
    # The lowest addresses are the far end of the stack, so constants can move into the offsets of loads.
    wasm-opt pkg/generated/dshex_bg.wasm -o pkg/generated/dshex.wasm -O2 --one-caller-inline-max-function-size 10 \
      --reorder-functions-by-name --low-memory-unused --strip-debug --strip-producers
  else
    cp pkg/generated/dshex_bg.wasm pkg/generated/dshex.wasm
  fi
  cksum <"$built" >pkg/generated/built-from
}

build_package() {
  need_node_modules
  build_wasm
  say "Building the package"
  rm -rf pkg/dist
  esbuild scripts/types.ts | node --input-type=module - >pkg/src/generated.ts
  tsc -p pkg
  local bundle=(esbuild --bundle --target=es2022 --log-level=warning)
  "${bundle[@]}" pkg/src/browser.ts --format=esm --outfile=pkg/dist/index.js
  "${bundle[@]}" pkg/src/node.ts --platform=node --outfile=pkg/dist/node.cjs
  "${bundle[@]}" pkg/src/cli/main.ts --platform=node --format=esm --external:../node.js --outfile=pkg/dist/cli/main.js
  cp pkg/generated/dshex.wasm pkg/dist
  # The declarations count as CommonJS, which both kinds of module can import.
  echo '{ "type": "commonjs" }' >pkg/dist/types/package.json
  echo 'export * from "./types/api.js";' >pkg/dist/index.d.ts
  echo 'export * from "./node.cjs";' >pkg/dist/node.js
  rm -r pkg/dist/types/cli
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
  esbuild bench/run.ts bench/runners/{bare,dshex,n3,shexjs}.ts --bundle --packages=external --platform=node \
    --format=esm --log-level=warning --outdir=target/bench
  node --max-old-space-size=8192 target/bench/run.js "$@"
}

lint_rust() {
  cargo fmt --all --check
  cargo fmt --check --manifest-path fuzz/Cargo.toml
  cargo clippy --locked --lib -- -D warnings
  cargo clippy --locked --all-targets --features package -- -D warnings
  # With the crate's own versions, and without libFuzzer, little more has to be compiled.
  cp Cargo.lock fuzz
  cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target --no-default-features -- -D warnings
}

lint() {
  need_linters
  set_aside lint_rust
  build_package
  say "Linting"
  prettier --check --log-level warn .
  eslint --max-warnings 0
  tsc -p pkg --noEmit --emitDeclarationOnly false
  tsc -p scripts
  tsc -p www
  tsc -p bench
  collect lint_rust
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
  lint) lint ;;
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
