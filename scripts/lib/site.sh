# shellcheck shell=bash
# Writes the WebAssembly modules with their glue to www/generated, and the static site to dist/.

source scripts/lib/background.sh
source scripts/lib/wasm-toolchain.sh

READERS=(cad ifc pdf simulators svg)
PACKER=${CARGO_TARGET_DIR:-target}/packer/packer

build_site() {
  start_in_background need_node_packages
  need_wasm_toolchain
  finish_background

  say "Compiling the engine and the importers to WebAssembly: the first time takes some minutes"
  # Most of the engine is compiled on one core.
  start_in_background build_importers
  build_engine
  say "Waiting for the importers"
  finish_background

  say "Building the page"
  vite build --logLevel warn
}

need_packer() { cargo build --locked --quiet --profile packer --package packer; }

# is_newer FILE SOURCE...
is_newer() {
  local source
  for source in "${@:2}"; do [ "$1" -nt "$source" ] || return; done
}

build_engine() {
  compile_wasm engine muster-web
  need_packer
  local compiled=$WASM_FOLDER/$WASM_TARGET/engine/muster_web.wasm
  local starter=www/generated/starter.wasm stamp=www/generated/.complete
  local first_run=(scripts/lib/first-run.js examples/showcase/ship.{toml,png})
  is_newer "$stamp" "$compiled" "$PACKER" "${first_run[@]}" scripts/lib/site.sh && return
  say "Cutting the starter out of the engine"
  "$PACKER" engine "$compiled" www/generated
  # Functions of like names compress well together, and inlining would undo that.
  wasm-opt -O2 --always-inline-max-function-size 0 --one-caller-inline-max-function-size 0 \
    --reorder-functions-by-name "$starter" -o "$starter"
  touch "$stamp"
}

build_importers() {
  compile_wasm importers muster-import-web
  need_packer
  local reader compiled folder=www/generated/importers
  for reader in "${READERS[@]}"; do
    compiled=$WASM_FOLDER/$WASM_TARGET/importers/$reader.wasm
    is_newer "$folder/${reader}_bg.wasm" "$compiled" "$PACKER" ||
      "$PACKER" importer "$compiled" "$folder"
  done
}
