//! The JavaScript glue for the compiled engine and importers.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

/// The glue of one importer, which loads its own module.
pub fn write_importer(wasm: &Path, folder: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(wasm)
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .omit_default_module_path(false)
        .generate(folder)
}

pub fn write_engine(wasm: &Path, folder: &Path) -> Result<()> {
    Bindgen::new().input_path(wasm).bundler(true)?.typescript(true).generate(folder)?;
    allow_shared_memory(&folder.join("muster_web_bg.js"))?;
    // The glue is given its module by www/engine/modules.ts, so its own loader is not used.
    let declarations = fs::read_to_string(folder.join("muster_web.d.ts"))?;
    let adopt = "export function __wbg_set_wasm(exports: WebAssembly.Exports): void;\n";
    fs::write(folder.join("muster_web_bg.d.ts"), declarations + adopt)?;
    for unused in ["muster_web.js", "muster_web.d.ts", "muster_web_bg.wasm.d.ts"] {
        fs::remove_file(folder.join(unused))?;
    }
    Ok(())
}

/// wasm-bindgen writes glue either for memory that is shared or for memory that is not. The page decides
/// only when it loads, so the glue is changed to suit both.
fn allow_shared_memory(path: &Path) -> Result<()> {
    const CHANGES: [(&str, &str); 3] = [
        // Growing shared memory leaves the views of it as they were, and too short.
        ("Memory0.byteLength === 0", "Memory0.buffer !== wasm.memory.buffer"),
        // The encoder and the decoder of text refuse it.
        ("cachedTextDecoder.decode(bytes)", "cachedTextDecoder.decode(bytes.slice())"),
        ("if (!('encodeInto' in cachedTextEncoder))", "if (cachedTextEncoder)"),
    ];
    let mut glue = fs::read_to_string(path)?;
    for (old, new) in CHANGES {
        ensure!(glue.contains(old), "wasm-bindgen's glue no longer has `{old}`.");
        glue = glue.replace(old, new);
    }
    Ok(fs::write(path, glue)?)
}
