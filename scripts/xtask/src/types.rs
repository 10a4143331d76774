//! The TypeScript types of all that crosses between the engine and the page.

use std::fs;
use std::path::Path;

use anyhow::Result;

pub fn write(folder: &Path) -> Result<()> {
    muster_web::export_types(
        &ts_rs::Config::new().with_out_dir(folder).with_import_extension(Some("js")),
    )?;
    let mut index = String::new();
    for file in fs::read_dir(folder)? {
        let name = file?.file_name();
        index += &format!(
            "export type * from \"./{}.js\";\n",
            name.to_string_lossy().trim_end_matches(".ts")
        );
    }
    Ok(fs::write(folder.join("index.ts"), index)?)
}
