//! Runs libFuzzer on the reader that `MUSTER_READER` names. `scripts/fuzz` starts it.

#![no_main]

use std::sync::LazyLock;
use std::{env, fs};

use muster_fuzz::{READERS, Reader};

/// The first seeds are written to the corpus, the folder that `MUSTER_SEEDS` names.
static READER: LazyLock<&Reader> = LazyLock::new(|| {
    let name = env::var("MUSTER_READER").unwrap_or_default();
    let reader =
        READERS.iter().find(|reader| reader.name == name).expect("MUSTER_READER names a reader");
    let folder = env::var("MUSTER_SEEDS").expect("MUSTER_SEEDS names a folder");
    for (number, seed) in (reader.seeds)().into_iter().enumerate() {
        fs::write(format!("{folder}/seed-{number}"), seed).expect("the folder can be written");
    }
    reader
});

libfuzzer_sys::fuzz_target!(init: LazyLock::force(&READER), |input: &[u8]| (READER.read)(input));
