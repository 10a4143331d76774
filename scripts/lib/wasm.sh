# shellcheck shell=bash
# Compiles the engine and the importers to WebAssembly and writes them, with their bindings and types, to www/generated.

WASM_TARGET=wasm32-unknown-unknown
WASM_FOLDER=${CARGO_TARGET_DIR:-target}/wasm
WASM_CARGO_ARGS=(build --locked --target "$WASM_TARGET" --target-dir "$WASM_FOLDER")
READERS=(cad ifc pdf simulators svg)

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM_TARGET" ]; }

has_debian_toolchain() { dpkg -s rustc-web cargo-web rust-web-src >/dev/null 2>&1; }

# Where rustup cannot fetch the target, Debian's compiler builds the standard library from source.
compile_with_debian_toolchain() {
  has_debian_toolchain || debian_install rustc-web cargo-web rust-web-src
  # Debian ships no rust-lld, so the one in the ordinary toolchain links.
  local linker
  linker=$(find "$(rustc --print sysroot)" -name rust-lld -print -quit)
  [ -n "$linker" ] || fail "No rust-lld in the Rust toolchain. Install Rust from https://rustup.rs."
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker \
    /usr/bin/cargo "${WASM_CARGO_ARGS[@]}" "$@" -Zbuild-std=std,panic_abort
}

compile_wasm() {
  if has_wasm_target; then cargo "${WASM_CARGO_ARGS[@]}" "$@"; else compile_with_debian_toolchain "$@"; fi
}

build_wasm() {
  need_rust
  need_node_packages
  say "Compiling the engine to WebAssembly"
  if ! has_wasm_target && ! has_debian_toolchain; then
    local limit=()
    if has timeout; then limit=(timeout 90); fi
    ${limit[@]+"${limit[@]}"} rustup target add "$WASM_TARGET" ||
      say "rustup cannot fetch $WASM_TARGET; using Debian's toolchain"
  fi
  build_engine
  say "Compiling the importers to WebAssembly"
  build_importers
}

build_engine() {
  compile_wasm --release --package muster-web
  local compiled=$WASM_FOLDER/$WASM_TARGET/release/muster_web.wasm
  local shipped=www/generated/muster_web_bg.wasm stamp=www/generated/.complete
  [ "$stamp" -nt "$compiled" ] && return
  say "Generating bindings, and optimising: the first time takes a few minutes"
  rm -rf www/generated/types
  cargo xtask bindings "$compiled" www/generated
  # Inlining a row's work into the loop over all rows would keep the browser from optimising it.
  wasm-opt -O2 --one-caller-inline-max-function-size 40 --strip-debug --strip-producers "$shipped" -o "$shipped"
  cargo xtask starter "$shipped" www/generated/starter.wasm
  touch "$stamp"
}

build_importers() {
  compile_wasm --profile importers --package muster-import-web
  local reader compiled folder=www/generated/importers
  for reader in "${READERS[@]}"; do
    compiled=$WASM_FOLDER/$WASM_TARGET/importers/$reader.wasm
    [ "$folder/${reader}_bg.wasm" -nt "$compiled" ] || cargo xtask importer "$compiled" "$folder"
  done
}
