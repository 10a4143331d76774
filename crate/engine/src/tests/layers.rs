//! Each layer of the engine uses only those that lib.rs lists before it.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.exists())),
    }
}

#[test]
fn imports_run_one_way() {
    let lines = include_str!("../lib.rs").lines();
    let layers: Vec<&str> =
        lines.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert_eq!(layers.last(), Some(&"tests"));
    for (position, layer) in layers.iter().enumerate() {
        for file in sources(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)) {
            if *layer == "tests" || file.ends_with("tests.rs") || file.ends_with("reference.rs") {
                continue;
            }
            let source = fs::read_to_string(&file).unwrap();
            let shipped = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for later in &layers[position + 1..] {
                assert!(!shipped.contains(&format!("crate::{later}::")), "{file:?} uses {later}");
            }
        }
    }
}
