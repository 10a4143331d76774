//! The folders of `examples/`, whose files are looked up by their base names.

mod support;

use std::collections::BTreeSet;

use support::{files_in, stdout};

#[test]
fn no_two_example_files_share_a_name() {
    let mut names = BTreeSet::new();
    for file in files_in("examples") {
        assert!(names.insert(file.file_name().unwrap().to_ascii_lowercase()), "{file:?}");
    }
}

/// By its path, an example finds only the files in its own folder. A link holds all of them.
#[test]
fn every_example_is_the_same_by_its_path_as_by_its_name() {
    for file in files_in("examples").iter().filter(|file| file.extension().unwrap() == "toml") {
        let name = format!("example:{}", file.file_stem().unwrap().display());
        assert!(stdout(&["link", file.to_str().unwrap()]) == stdout(&["link", &name]), "{name}");
    }
}
