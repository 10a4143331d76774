//! Files of format version 1 open with every value and every pixel that they hold.

mod support;

use std::fs;
use std::io::{Cursor, Read};

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use muster::Project;
use support::{assert_holds, frozen, frozen_text, root, stdout};
use toml::Value;
use zip::ZipArchive;

/// The length and the checksum that come before the bundle in a link.
const LINK_HEADER_BYTES: usize = 8;

/// The TOML file `name` of a bundle, with the contents of each file that it names in place of the
/// file's name. It uses none of Muster's readers, so their faults cannot cancel out.
fn contents(bundle: &[u8], name: &str) -> Value {
    let mut root = toml::from_slice(&unzip(bundle, name)).unwrap();
    let Value::Table(table) = &mut root else { unreachable!("a TOML file is a table") };
    if let Some(movement) = table.get_mut("movement") {
        leave_out_first_calibration(movement);
    }
    for (list, items) in table {
        for item in items.as_array_mut().into_iter().flatten() {
            match list.as_str() {
                "floors" => item["image"] = pixels(&unzip(bundle, item["image"].as_str().unwrap())),
                "variants" => {
                    item["scenario"] = contents(bundle, item["scenario"].as_str().unwrap())
                }
                _ => {}
            }
        }
    }
    root
}

/// Version 1's defaults for the calibrated model are the one thing that is meant to change. Values
/// that the user chose stay, and are compared.
fn leave_out_first_calibration(movement: &mut Value) {
    let defaults: toml::Table = toml::toml! {
        time_gap = [0.35, 1.1]
        half_speed_density = [1.6]
        least_pace = [0.136]
        wall_crowding = [1.04]
        oncoming = [0.3]
        release = [1.1]
        avoidance = [1.0]
        spreading = [3.0]
        foresight = [2.0]
        reaction = [0.25]
    };
    let constants = movement["anticipation"].as_table_mut().unwrap();
    constants.retain(|key, value| {
        !defaults.get(key).is_some_and(|old| old.as_array().unwrap().contains(value))
    });
    if movement["model"].as_str() == Some("anticipation") && movement["dt"].as_float() == Some(0.05)
    {
        movement.as_table_mut().unwrap().remove("dt");
    }
}

fn unzip(bundle: &[u8], name: &str) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(bundle)).unwrap();
    let mut bytes = Vec::new();
    archive.by_name(name).unwrap().read_to_end(&mut bytes).unwrap();
    bytes
}

/// The colour of each pixel of a PNG file, as a text for each row.
fn pixels(png: &[u8]) -> Value {
    let mut decoder = png::Decoder::new(Cursor::new(png));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    Value::Array(bytes.chunks(frame.line_size).map(|row| format!("{row:02x?}").into()).collect())
}

fn frozen_bytes(name: &str) -> Vec<u8> {
    fs::read(frozen(name)).unwrap()
}

#[test]
fn a_scenario_file_keeps_every_value_as_it_is_written() {
    let understood = toml::from_str(&stdout(&["check", &frozen("scenario.toml")])).unwrap();
    assert_holds(&understood, &toml::from_str(&frozen_text("scenario.toml")).unwrap(), "scenario");
}

#[test]
fn a_scenario_opens_whole_from_its_file_its_bundle_and_its_link() {
    let stored = contents(&frozen_bytes("scenario.muster"), "scenario.toml");
    let open = |name| Project::open(name, &frozen_bytes(name), |image| fs::read(frozen(image)));
    for (source, project) in [
        ("file", open("scenario.toml")),
        ("bundle", open("scenario.muster")),
        ("link", Project::from_link(&frozen_text("scenario.link"))),
    ] {
        let saved_again = project.unwrap().to_bundle().unwrap();
        assert_holds(&contents(&saved_again, "scenario.toml"), &stored, source);
    }
}

#[test]
fn a_study_opens_whole_from_its_file_its_bundle_and_its_link() {
    let bundle = frozen_bytes("study.muster");
    // This link is long, so its plans hold the roles alone and differ from those of the bundle.
    let link = frozen_text("study.link");
    let payload = BASE64_URL_SAFE_NO_PAD.decode(link.trim().split_once("#muster1.").unwrap().1);
    let in_link = payload.unwrap().split_off(LINK_HEADER_BYTES);
    for (source, stored) in
        [("study.toml", &bundle), ("study.muster", &bundle), ("study.link", &in_link)]
    {
        let folder = tempfile::tempdir().unwrap();
        // This shard has no run, so the command only checks the study and saves it.
        let out = folder.path().to_str().unwrap();
        stdout(&["study", &frozen(source), "--shard", "99/100", "--out", out]);
        let saved_again = fs::read(folder.path().join("study.muster")).unwrap();
        assert_holds(
            &contents(&saved_again, "study.toml"),
            &contents(stored, "study.toml"),
            source,
        );
    }
}

/// `tests/fire-1/README.md` gives the air that the sample holds. One person breathes it for a minute.
#[test]
fn a_stored_fire_gives_the_doses_of_its_air() {
    for name in ["fire.muster", "fire.link"] {
        let path = root().join("tests/fire-1").join(name);
        let summary = stdout(&["run", path.to_str().unwrap(), "--json"]);
        let summary: serde_json::Value = serde_json::from_str(&summary).unwrap();
        let figure = |pointer| summary.pointer(pointer).unwrap().as_f64().unwrap();
        // The extinction passes 0.3, a visibility of 10 m, after 30 s.
        assert!((figure("/fire/least_margin/available_time") - 30.0).abs() < 0.1, "{summary}");
        // A minute at 50 °C gives 50^3.4 / (5 × 10⁷).
        let heat = 0.01195;
        assert!((figure("/fire/max_heat_fed") / heat - 1.0).abs() < 0.05, "{summary}");
        // A minute at 1000 ppm gives 2.764 × 10⁻⁵ × 1000^1.036 × exp(2.0004) / 7.1.
        let gases = 0.0369;
        assert!((figure("/max_fed") / gases - 1.0).abs() < 0.05, "{summary}");
    }
}
