//! Links, bundles and `.conf` files: round trips, rough handling and damage.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::prelude::*;

use super::corpus;
use super::editing::drawn_room;
use super::formats::{CONF, deck};
use super::generated::{crowded_case, seeded};
use super::pictures::site;
use crate::scenario::{Distribution, conf, text};
use crate::{Error, Project, Run};

const PAGE: &str = "https://example.org/muster/";

fn open(name: &str, bytes: &[u8]) -> Result<Project, Error> {
    Project::open(name, bytes, |_| Ok(deck().picture.encode()))
}

/// Everything about a project that a user can see.
fn essence(project: &Project) -> impl PartialEq + std::fmt::Debug + use<> {
    let mut project = project.clone();
    let (names, values) = (
        project.scenario().name.clone(),
        project.scenario().values().into_iter().map(|value| value.2).collect::<Vec<_>>(),
    );
    project.set("duration", "1").unwrap();
    let roles = site(&project).geometry().roles.clone();
    (
        names,
        values,
        crc32fast::hash(format!("{roles:?}").as_bytes()),
        Run::new(&project).map(|mut run| run.finish()),
    )
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_link_and_a_bundle_hold_the_whole_project(case in crowded_case(), name in "\\PC{1,30}", speed in 0.05..20.0_f64) {
        let mut project = case.project();
        project.set("name", &toml::Value::from(name).to_string()).unwrap();
        project.set("people.speed", &speed.to_string()).unwrap();
        let link = project.to_link(PAGE).unwrap();
        let (linked, bundled) = (Project::from_link(&link).unwrap(), open("a.muster", &project.to_bundle().unwrap()).unwrap());
        prop_assert_eq!(essence(&linked), essence(&project));
        prop_assert_eq!(essence(&bundled), essence(&project));
        prop_assert_eq!(linked.to_link(PAGE).unwrap(), link);
    }

    #[test]
    fn a_link_survives_chat_and_mail(
        encodings in 0..3_usize,
        line in 20..200_usize,
        joint in prop::sample::select(vec!["", "\n", "\r\n", " ", "\n> ", "%0A", "%20"]),
        (before, after) in prop::sample::select(vec![("", ""), ("", "."), ("<", ">"), ("Look at [this](", "), please"), ("\"", "\". Thanks-a_lot")]),
    ) {
        let project = drawn_room();
        let link = project.to_link(PAGE).unwrap();
        let lines: Vec<&str> = link.as_bytes().chunks(line).map(|bytes| str::from_utf8(bytes).unwrap()).collect();
        let encoded = (0..encodings).fold(lines.join(joint), |link, _| utf8_percent_encode(&link, NON_ALPHANUMERIC).to_string());
        prop_assert_eq!(Project::from_link(&format!("{before}{encoded}{after}")), Project::from_link(&link));
    }

    #[test]
    fn a_link_with_a_changed_character_is_refused(at in 0.0..1.0_f64, letter in "[A-Za-z0-9]") {
        let mut link = drawn_room().to_link("").unwrap();
        let at = 1 + (at * (link.len() - 1) as f64) as usize;
        prop_assume!(link[at..=at] != letter);
        link.replace_range(at..=at, &letter);
        prop_assert!(Project::from_link(&link).unwrap_err().to_string().starts_with("The link"));
    }

    #[test]
    fn a_damaged_bundle_is_refused_or_whole(at in 0.0..1.0_f64, byte: u8, cut: bool) {
        let whole = drawn_room().to_bundle().unwrap();
        let (mut bytes, at) = (whole.clone(), (at * whole.len() as f64) as usize);
        if cut { bytes.truncate(at) } else { bytes[at] = byte }
        match open("a.muster", &bytes) {
            Ok(project) => prop_assert_eq!(project, open("a.muster", &whole).unwrap()),
            Err(error) => prop_assert!(error.to_string().starts_with("a.muster: ")),
        }
    }

    #[test]
    fn a_conf_gives_back_its_numbers_however_windows_saved_it(
        hundredths in 5..2000_u32,
        count in 0..100_000_u32,
        encoding in 0..6_usize,
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        [upper_case, comma, tabs] in any::<[bool; 3]>(),
    ) {
        let speed = f64::from(hundredths) / 100.0;
        let mut source = CONF.replace("v0 = 1.1", &format!("v0 = {speed}")).replace("_1 = 12", &format!("_1 = {count}")).replace("test deck", "Prüfdeck");
        let (expected, _) = conf::read(&source).unwrap();
        prop_assert_eq!((expected.people.speed, expected.spawns[0].count), (Distribution::Fixed(speed), count));
        if upper_case { source = source.to_uppercase().replace("DECK.PNG", "deck.png") }
        if comma { source = source.replace('.', ",").replace(",png", ".png") }
        if tabs { source = source.replace(" = ", "\t=\u{a0}") }
        let source = source.replace('\n', line_end);
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| format!("{mark}{source}").encode_utf16().flat_map(bytes).collect();
        let bytes: Vec<u8> = match encoding {
            0 => source.clone().into(),
            1 => format!("\u{feff}{source}").into(),
            2 => utf16("\u{feff}", u16::to_le_bytes),
            3 => utf16("\u{feff}", u16::to_be_bytes),
            4 => utf16("", u16::to_le_bytes),
            _ => source.replace('\u{a0}', " ").chars().map(|letter| letter as u8).collect(),
        };
        prop_assert_eq!(conf::read(&text::decode(&bytes).unwrap()).unwrap(), (expected, vec![]));
    }

    #[test]
    fn a_damaged_scenario_file_is_refused_or_valid(is_conf: bool, changes in prop::collection::vec((0.0..1.0_f64, any::<u8>()), 1..4), keep in 0.0..2.0_f64) {
        let (name, source) = if is_conf { ("a.conf", CONF.to_owned()) } else { ("a.toml", deck().project(&["seed=1"]).to_toml()) };
        let mut bytes = source.into_bytes();
        let length = bytes.len() as f64;
        changes.into_iter().for_each(|(at, byte)| bytes[(at * length) as usize] = byte);
        bytes.truncate((keep * length) as usize);
        match open(name, &bytes) {
            Ok(project) => prop_assert!(project.scenario().clone().validated().is_ok()),
            Err(error) => prop_assert!(error.to_string().starts_with(name)),
        }
    }
}

#[test]
fn a_link_cut_off_anywhere_says_so() {
    let link = drawn_room().to_link(PAGE).unwrap();
    for length in PAGE.len()..link.len() {
        assert!(
            Project::from_link(&link[..length]).unwrap_err().to_string().contains("cut off"),
            "{length}"
        );
    }
}

#[test]
fn a_link_from_a_later_version_says_so() {
    let link = drawn_room().to_link(PAGE).unwrap().replace("#muster1.", "#muster2.");
    assert!(Project::from_link(&link).unwrap_err().to_string().contains("newer Muster"));
}

#[test]
fn the_real_ship_fits_in_a_link_of_8000_characters() {
    let Some(ship) = corpus::ship("costa_voyager_9.conf") else { return };
    let link = ship.to_link(PAGE).unwrap();
    assert!(link.len() < 8000, "{}", link.len());
    assert_eq!(essence(&Project::from_link(&link).unwrap()), essence(&ship));
}

#[test]
fn a_name_in_a_legacy_code_page_is_refused_with_its_line_but_a_comment_is_not() {
    let latin = |source: String| source.chars().map(|letter| letter as u8).collect::<Vec<u8>>();
    assert!(open("a.toml", &latin(format!("# Süd\r\n{}", deck().toml()))).is_ok());
    let error = open("a.toml", &latin(format!("\nname = \"Süd\"\n{}", deck().toml())))
        .unwrap_err()
        .to_string();
    assert!(error.contains("line 2") && error.contains("UTF-8"), "{error}");
}

/// These files stand for what users have stored. They must never be changed or written again.
#[test]
fn the_samples_of_format_version_1_open_whole() {
    let image = include_bytes!("samples/version-1.png");
    let from_toml =
        Project::open("a.toml", include_bytes!("samples/version-1.toml"), |_| Ok(image.to_vec()))
            .unwrap();
    let from_bundle = open("a.muster", include_bytes!("samples/version-1.muster")).unwrap();
    let from_link = Project::from_link(include_str!("samples/version-1.link")).unwrap();
    let stored: toml::Table = include_str!("samples/version-1.toml").parse().unwrap();
    for project in [&from_toml, &from_bundle, &from_link] {
        assert_holds(
            &project.to_toml().parse::<toml::Table>().unwrap().into(),
            &stored.clone().into(),
        );
        assert_eq!(project.pictures()[0].pixel_counts(), [2184, 26016, 19200, 600]);
        assert_eq!(essence(project), essence(&from_toml));
    }
}

/// A later version may add keys, but must keep every stored value.
fn assert_holds(now: &toml::Value, stored: &toml::Value) {
    match stored {
        toml::Value::Table(table) => table
            .iter()
            .filter(|(key, _)| *key != "version")
            .for_each(|(key, value)| assert_holds(&now[key], value)),
        toml::Value::Array(items) => {
            (0..items.len()).for_each(|at| assert_holds(&now[at], &items[at]))
        }
        value => assert_eq!(now, value),
    }
}
