//! The readers that are our own refuse or import each damaged file, and never panic.

use std::ops::Range;
use std::panic::catch_unwind;

use muster::internal::{Files, Site};
use muster_import::{Choices, NamedFile};

use crate::support::mutator::Mutator;

/// A file to damage, another that comes with it whole, and the words of its format.
struct Sample {
    file: (&'static str, &'static str),
    beside: Option<(&'static str, &'static str)>,
    words: &'static [&'static str],
}

const HOUSE: &str = "\
    &HEAD CHID='house' /\n\
    &MESH IJK=30,20,28 XB=0,6,0,4,0,5.6 /\n\
    &OBST XB=0,6,1,4,2.6,2.8 / the slab\n\
    &OBST XB=3.9,6,0,1,2.6,2.8 /\n\
    &MULT ID='steps' DXB=0.25,0.25,0,0,0,0.2 N_LOWER=0 N_UPPER=12 /\n\
    &OBST XB=0.65,0.9,0,1,0,0.2 MULT_ID='steps' /\n\
    &OBST XB=3,3.1,1,4,0,5.6 DEVC_ID='timer' /\n\
    &HOLE XB=2.9,3.2,2,3,0,2.1 /\n\
    &HOLE XB=2.9,3.2,2,3,2.8,4.9 /\n\
    &OBST XB=4,5,2,3,0,0.7 PERMIT_HOLE=.FALSE. / a table\n\
    &VENT XB=1,2,2*4,0,2.1 SURF_ID='OPEN' /\n\
    &TAIL /\n";

const YARD: &str = "\
    &MULT ID='meshes' DX=4 DY=5 DZ=3 DX0=-1 I_UPPER=1 J_LOWER=0 K_UPPER=0 /\n\
    &MESH XB=0,4,0,5,0,3 MULT_ID='meshes' /\n\
    &OBST XB=0,5,1,1.2,0,3 /\n\
    &OBST XB=0,5,4,4,0,3.D0 / thin as paper\n\
    &OBST XB=0,0.2,1,4,0,3 /\n\
    &OBST XB=4.8,5,1,4, ! over two lines\n 0,3 /\n\
    &HOLE XB=1,2,0.9,1.3,0,2.1 /\n\
    &HOLE XB=3,4,0.9,1.3,1,2.1 / a window\n\
    &VENT MB='XMIN' SURF_ID='OPEN' /\n\
    &VENT PBY=0 SURF_ID=\"OPEN\" /\n";

const FDS_WORDS: &[&str] = &[
    "&",
    "/",
    "'",
    "!",
    "=",
    "(",
    "\n",
    "é",
    "255*",
    " XB(1)=",
    " XB(5:6)=",
    " MULT_ID='steps' ",
    " MULT_ID='meshes' ",
    " MB='ZMAX' ",
    " PBX=3 ",
    " SURF_ID='OPEN' ",
    "\n&MESH ",
    "\n&HOLE ",
    "\n&VENT ",
    "\n&TAIL ",
];

const AREAS: &str = "\
    GEOMETRYCOLLECTION (POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0), (4 1, 4.01 1, 4.01 4, 4 4, 4 1)),\n\
    MULTIPOLYGON (((8 2, 10 2, 10 3, 8 3, 8 2)), ((10 0, 12 1, 12 5, 10 5, 10 0))));\n\
    POLYGON Z ((0 5 0, 2 5 0, 1 7 0, 0 5 0))\n";

const WKT_WORDS: &[&str] =
    &["(", ")", "()", ",", ";", " EMPTY", " Z", " M", "POINT", "POLYGON", "MULTIPOLYGON", "é"];

const PROJECT: &str = r#"{
    "exits": {
        "near": { "coordinates": [[0, 0], [1, 0], [1, 5], [0, 5]] },
        "far": { "coordinates": [[11, 2], [12, 2], [12, 4]], "enable_throughput_throttling": true, "max_throughput": 0.5 }
    },
    "distributions": {
        "one": { "coordinates": [[2, 1], [3, 1], [3, 4], [2, 4]], "parameters": { "number": 7, "use_premovement": true,
            "premovement_distribution": "uniform", "premovement_param_a": 3, "premovement_param_b": 4 } },
        "two": { "coordinates": [[5, 1], [7, 1], [7, 4]], "parameters": "{ \"number\": 2, \"use_premovement\": true, \"premovement_distribution\": \"lognormal\", \"premovement_param_a\": 1.5, \"premovement_param_b\": 0.3 }" }
    },
    "journeys": [{ "stages": ["one", "far"] }],
    "zones": {}
}"#;

const JSON_WORDS: &[&str] =
    &["null", "[]", "{}", "\"", "", "far", "near", "one", "Exit", "\\n", "é"];

const SAMPLES: [Sample; 5] = [
    Sample { file: ("a.fds", HOUSE), beside: None, words: FDS_WORDS },
    Sample { file: ("a.fds", YARD), beside: None, words: FDS_WORDS },
    Sample { file: ("a.wkt", AREAS), beside: None, words: WKT_WORDS },
    Sample { file: ("a.wkt", AREAS), beside: Some(("config.json", PROJECT)), words: WKT_WORDS },
    Sample { file: ("config.json", PROJECT), beside: Some(("a.wkt", AREAS)), words: JSON_WORDS },
];

impl Sample {
    fn with(&self, bytes: Vec<u8>) -> Vec<NamedFile> {
        let beside = self.beside.map(|(name, text)| (name.to_owned(), text.into()));
        [(self.file.0.to_owned(), bytes)].into_iter().chain(beside).collect()
    }
}

/// Does what `muster import` does, and returns the message of a refusal.
fn import(files: &[NamedFile]) -> Result<(), String> {
    let imported = muster_import::import(files, &Choices::default()).map_err(|own| own.message)?;
    let project = Files::from(imported.files).open(None).map_err(|own| own.to_string())?;
    // Only small plans have the finest pixels, and the routes of a large one take seconds.
    if project.scenario().metres_per_pixel < 0.05 {
        Site::new(project.scenario(), project.pictures(), None, None, &mut |_| {})
            .map_err(|own| own.to_string())?;
    }
    Ok(())
}

fn assert_no_panic(seeds: Range<u64>) {
    let (mut imported, mut findings) = (0, Vec::new());
    for seed in seeds.clone() {
        let sample = &SAMPLES[seed as usize % SAMPLES.len()];
        let files = sample.with(Mutator::new(seed).mutated(sample.file.1, sample.words));
        match catch_unwind(|| import(&files)) {
            Ok(Ok(())) => imported += 1,
            // The importer words a panic as a refusal, but in the page it cannot catch one.
            Ok(Err(message)) if !message.contains("broke off") => {}
            _ => findings.push(format!("Seed {seed}:\n{}", String::from_utf8_lossy(&files[0].1))),
        }
    }
    assert!(findings.is_empty(), "{}", findings.join("\n\n"));
    assert!(5 * imported > seeds.count(), "only {imported} files got past their parsers");
}

#[test]
fn the_samples_are_sound() {
    for sample in SAMPLES {
        assert_eq!(import(&sample.with(sample.file.1.into())), Ok(()), "{}", sample.file.1);
    }
}

#[test]
fn the_findings_stay_refused() {
    let findings = [
        // The count of copies was one over its limit, and what was left of that ran below zero.
        (
            "&MULT ID='m' DXB=6*0 N_LOWER=0.9 N_UPPER=200000.5 /\n&OBST XB=1,2,1,2,0,3 MULT_ID='m' /\n&OBST XB=2,3,2,3,0,3 /",
            "over 200000",
        ),
        // Each of these walls was lost without a word.
        ("&OBST XB=-1e308,1e308,1,1.2,0,3 /", "needs 6 numbers"),
        ("&OBST XC=3,3.2,0,3,0,3 /", "the OBST has no XB"),
        ("&OBST XB(2:7)=3,3.2,0,3,0,3 /", "needs 6 numbers"),
    ];
    for (records, says) in findings {
        let text = format!("&MESH XB=0,6,0,4,0,3 /\n{records}\n");
        let message = import(&[("a.fds".into(), text.into())]).unwrap_err();
        assert!(message.contains(says), "{records}: {message}");
    }
}

#[test]
fn no_mutation_panics() {
    assert_no_panic(0..500);
}

/// `MUSTER_SEEDS=50000..60000` searches further.
#[test]
#[ignore = "takes minutes"]
fn no_mutation_of_many_panics() {
    let seeds = std::env::var("MUSTER_SEEDS").unwrap_or("500..40000".into());
    let (first, end) = seeds.split_once("..").unwrap();
    assert_no_panic(first.parse().unwrap()..end.parse().unwrap());
}
