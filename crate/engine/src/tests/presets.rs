//! Named sets of defaults, and how people walk with `measured`.

use super::drawing::{Drawing, example, with_settings};
use crate::scenario::{Distribution, MovementModel, Preset, Scenario};
use crate::{End, Project, Run};

fn room() -> Drawing {
    Drawing::open(8.0, 8.0, 0.05)
        .zone([0.0, 0.0, 5.0, 8.0], 60)
        .wall([6.0, 0.0, 6.3, 3.75])
        .wall([6.0, 4.25, 6.3, 8.0])
        .exit([7.5, 0.0, 8.0, 8.0], None)
}

fn opened(keys: &str) -> Scenario {
    let toml = room().toml().replace("[[floors]]", &format!("{keys}\n[[floors]]"));
    Project::open("room.toml", toml.as_bytes(), |_| Ok(room().picture.encode()))
        .unwrap()
        .scenario()
        .clone()
}

#[test]
fn a_preset_gives_the_values_that_its_parameters_are_reset_to() {
    let hall = super::drawing::Drawing::open(9.0, 9.0, 0.1)
        .zone([1.0, 1.0, 5.0, 5.0], 5)
        .exit([8.0, 0.0, 9.0, 9.0], None);
    for preset in ["helbing", "measured", "imo"] {
        let project = hall.project(&[format!("preset={preset}")]);
        let (values, usual) =
            (project.scenario().values(), project.scenario().preset.unwrap().values());
        assert!(usual.iter().any(|(key, _)| key == "people.speed"));
        for (key, value) in usual {
            assert_eq!(values.iter().find(|own| own.0 == key).unwrap().2, value, "{preset}: {key}");
        }
    }
}

#[test]
fn a_preset_gives_defaults_that_keys_override() {
    let measured = opened("preset = \"measured\"\npeople.speed = [1, 2]");
    assert_eq!(
        (measured.movement.model, measured.people.speed),
        (MovementModel::Anticipation, Distribution::Uniform([1.0, 2.0]))
    );
    let imo = opened("preset = \"imo\"");
    assert_eq!((imo.profiles.len(), imo.people.response.to_string()), (10, "imo-day".into()));
    assert_eq!(Scenario { preset: None, ..opened("preset = \"helbing\"") }, opened(""));
}

#[test]
fn choosing_another_preset_replaces_the_last_ones_values() {
    let through = room().project(&["preset=imo", "preset=measured"]);
    let direct = room().project(&["preset=measured"]);
    assert_eq!(
        Run::new(&through).unwrap().finish().state_hash,
        Run::new(&direct).unwrap().finish().state_hash
    );
}

#[test]
fn new_plans_and_pictures_are_measured() {
    let picture = Project::open("room.png", &room().picture.encode(), |_| unreachable!()).unwrap();
    for project in [picture, Project::blank(10.0, 10.0).unwrap()] {
        assert_eq!(
            (project.scenario().preset, project.scenario().movement.model),
            (Some(Preset::Measured), MovementModel::Anticipation)
        );
    }
}

#[test]
fn a_door_of_half_a_metre_does_not_lock() {
    for summary in
        super::drawing::on_seeds(&room().project(&["preset=measured", "stall_time=10"]), 10)
    {
        assert_eq!(summary.end, Some(End::AllOut));
    }
}

#[test]
fn people_in_a_crowd_neither_jitter_nor_sink_into_each_other() {
    let mut run = Run::new(&example("test-door-10", &[])).unwrap();
    let (mut last, mut changes, mut steps, mut deepest) =
        ([glam::Vec2::ZERO; 100], 0.0, 0.0, 0.0_f32);
    while run.end().is_none() {
        run.step();
        let crowd = run.simulation().crowd();
        for slot in crowd.occupied() {
            changes += crowd.velocity(slot).distance(std::mem::replace(
                &mut last[crowd.id[slot] as usize],
                crowd.velocity(slot),
            ));
            steps += 1.0;
            let overlap = |other: usize| {
                crowd.radius[slot] + crowd.radius[other]
                    - crowd.position(slot).distance(crowd.position(other))
            };
            deepest = crowd
                .occupied()
                .filter(|&other| other != slot)
                .map(overlap)
                .fold(deepest, f32::max);
        }
    }
    let acceleration = changes / steps / run.simulation().time_step() as f32;
    assert!(acceleration < 1.0 && deepest < 0.1, "{acceleration} m/s², {deepest} m");
}

#[test]
fn the_authors_deck_empties_with_measured() {
    let Some(ship) = super::corpus::ship("costa_voyager_9.conf") else { return };
    assert_eq!(
        Run::new(&with_settings(ship, &["preset=measured", "duration=2000"])).unwrap().finish().end,
        Some(End::AllOut)
    );
}

#[test]
fn someone_pressed_through_a_tight_gap_finds_the_way_back() {
    let pocket = Drawing::open(8.0, 4.0, 0.05)
        .zone([0.0, 0.0, 1.5, 4.0], 1)
        .wall([2.0, 0.0, 2.1, 1.8])
        .wall([2.0, 2.15, 2.1, 4.0])
        .zone([4.0, 0.0, 6.0, 4.0], 1)
        .exit([7.5, 0.0, 8.0, 4.0], None);
    let sizes = "profiles=[{ name = \"slim\", radius = 0.15 }]";
    let mut run = super::drawing::start(
        &pocket,
        &["preset=measured", "people.radius=0.2", sizes, "spawns.0.mix.slim=1"],
    );
    run.put(1, glam::vec2(0.5, 0.5));
    assert_eq!(run.finish().evacuated, 2);
}

/// The room's file as Muster 0.1.0 wrote it out for a preset, with its `time_gap`.
fn as_first_written(preset: &str, time_gap: f64) -> Project {
    let mut table: toml::Table =
        room().project(&[format!("preset={preset}")]).to_toml().parse().unwrap();
    table["choice"].as_table_mut().unwrap().remove("live_routes").unwrap();
    table["movement"]["dt"] = 0.05.into();
    table["movement"]["anticipation"] = toml::toml! {
        time_gap = time_gap
        half_speed_density = 1.6
        least_pace = 0.136
        wall_crowding = 1.04
        oncoming = 0.3
        release = 1.1
        avoidance = 1.0
        spreading = 3.0
        foresight = 2.0
        reaction = 0.25
    }
    .into();
    Project::open("plan.toml", table.to_string().as_bytes(), |_| Ok(room().picture.encode()))
        .unwrap()
}

#[test]
fn work_stored_with_the_first_calibration_opens_with_the_present_one_and_says_so() {
    for (preset, time_gap) in [("measured", 0.35), ("imo", 1.1)] {
        let (stored, fresh) =
            (as_first_written(preset, time_gap), room().project(&[format!("preset={preset}")]));
        assert_eq!(stored.scenario(), fresh.scenario());
        let warnings = stored.warnings().concat();
        assert!(
            warnings.contains("its time may differ") && !warnings.contains("Your own"),
            "{warnings}"
        );
        let saved_again =
            Project::open("a.muster", &stored.to_bundle().unwrap(), |_| unreachable!());
        assert_eq!(saved_again.unwrap().warnings(), [] as [String; 0]);
    }
}

#[test]
fn a_constant_that_the_user_chose_is_kept_and_named() {
    let stored = as_first_written("measured", 0.6);
    assert_eq!(
        stored.scenario(),
        room().project(&["preset=measured", "movement.anticipation.time_gap=0.6"]).scenario()
    );
    assert!(stored.warnings().concat().contains("`movement.anticipation.time_gap`"));
}

#[test]
fn every_constant_of_the_calibrated_model_acts() {
    let hash = |settings: &[String]| {
        let project = example("test-crowd-two-way-300", &["duration=20"]);
        let file = example("test-crowd-file-20", &["duration=2"]);
        [project, file]
            .map(|project| Run::new(&with_settings(project, settings)).unwrap().finish().state_hash)
    };
    let usual = hash(&[]);
    for parameter in Scenario::declarations()
        .iter()
        .filter(|known| known.key.starts_with("movement.anticipation."))
    {
        let setting = format!("{}={}", parameter.key, 0.8 * parameter.default.unwrap().mean());
        assert_ne!(hash(std::slice::from_ref(&setting)), usual, "{setting}");
    }
}
