# shellcheck shell=bash
# Finds a compiler for WebAssembly: rustup's, else conda-forge's, else Debian's.

WASM_TARGET=wasm32-unknown-unknown
WASM_FOLDER=${CARGO_TARGET_DIR:-$PWD/target}/wasm
CONDA_TOOLCHAIN=$WASM_FOLDER/toolchain
CONDA_RUST=1.96

# has_wasm_target RUSTC
has_wasm_target() { has "$1" && [ -d "$("$1" --print sysroot)/lib/rustlib/$WASM_TARGET" ]; }

has_debian_toolchain() { dpkg -s rustc-web cargo-web rust-web-src >/dev/null 2>&1; }

add_rustup_target() {
  local limit=()
  if has timeout; then limit=(timeout 90); fi
  ${limit[@]+"${limit[@]}"} rustup target add "$WASM_TARGET"
}

add_conda_toolchain() {
  has micromamba || return
  say "Installing Rust $CONDA_RUST from conda-forge"
  # Its other dependencies are a C compiler, which is here already.
  micromamba create --quiet --yes --prefix "$CONDA_TOOLCHAIN" --no-deps \
    --override-channels --channel conda-forge "rust=$CONDA_RUST" "rust-std-$WASM_TARGET=$CONDA_RUST" \
    "rust-std-$(rustc --print host-tuple)=$CONDA_RUST" &&
    has_wasm_target "$CONDA_TOOLCHAIN/bin/rustc"
}

need_wasm_toolchain() {
  need_rust
  if has_wasm_target rustc || has_wasm_target "$CONDA_TOOLCHAIN/bin/rustc"; then return; fi
  # An earlier build has tried the others.
  if [ -d "$WASM_FOLDER/$WASM_TARGET" ] && has_debian_toolchain; then return; fi
  add_rustup_target && return
  say "rustup cannot fetch $WASM_TARGET; looking for another toolchain"
  add_conda_toolchain || has_debian_toolchain || debian_install rustc-web cargo-web rust-web-src
}

# compile_wasm PROFILE PACKAGE
compile_wasm() {
  local arguments=(build --locked --profile "$1" --package "$2")
  arguments+=(--target "$WASM_TARGET" --target-dir "$WASM_FOLDER")
  if has_wasm_target rustc; then
    cargo "${arguments[@]}"
  elif has_wasm_target "$CONDA_TOOLCHAIN/bin/rustc"; then
    RUSTC=$CONDA_TOOLCHAIN/bin/rustc "$CONDA_TOOLCHAIN/bin/cargo" "${arguments[@]}"
  else
    compile_with_debian_toolchain "${arguments[@]}"
  fi
}

# It has to build the standard library from source.
compile_with_debian_toolchain() {
  # Debian ships no rust-lld, so the one in the ordinary toolchain links.
  local linker
  linker=$(find "$(rustc --print sysroot)" -name rust-lld -print -quit)
  [ -n "$linker" ] || fail "No rust-lld in the Rust toolchain. Install Rust from https://rustup.rs."
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker \
    /usr/bin/cargo "$@" -Zbuild-std=std,panic_abort
}
