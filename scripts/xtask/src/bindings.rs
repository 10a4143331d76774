//! The JavaScript glue and TypeScript types for the compiled engine.

use std::fs;
use std::path::Path;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

pub fn write(wasm: &Path, folder: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(wasm)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .generate(folder)?;

    let types = folder.join("types");
    muster_web::export_types(&ts_rs::Config::new().with_out_dir(&types))?;
    let mut index = String::new();
    for file in fs::read_dir(&types)? {
        let name = file?.file_name();
        index += &format!(
            "export type * from \"./{}\";\n",
            name.to_string_lossy().trim_end_matches(".ts")
        );
    }
    Ok(fs::write(types.join("index.ts"), index)?)
}
