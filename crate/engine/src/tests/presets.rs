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
