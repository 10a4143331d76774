//! Scenario files and pictures.

use super::drawing::Drawing;
use crate::picture::Picture;
use crate::scenario::{Distribution, Scenario, conf, toml_file};
use crate::{Project, Run};

pub const CONF: &str = "\
% A test deck
num_spawn_zones = 1
spawn_count_1 = 12   % people
num_exits = 2
exit_capacity_1 = 5
exit_capacity_2 = 1e2
floor_build = deck.png
meter_per_pixel = 0.1
save_frames = 0
dt = 0.05
duration = 300
tau = 0.4
A = 2e3
B = 0.07
k = 1.1e5
kappa = 2.2e5
r_min = 0.2
r_max = 0.3
v0 = 1.1
v_max = 5
f_max = 2e2
m = 75
dfieldupdate_enable = 1  % 0 is at once,
                         % 1 is a circle
dfieldupdate_speed = 0.5
rseed = 7  # as in the report
";

pub fn deck() -> Drawing {
    Drawing::open(10.0, 6.0, 0.1)
        .zone([3.0, 0.0, 7.0, 6.0], 12)
        .exit([0.0, 2.0, 1.0, 4.0], Some(5))
        .exit([9.0, 2.0, 10.0, 4.0], None)
}

#[test]
fn a_conf_means_the_same_as_its_toml() {
    let expected = r#"
        version = 1
        seed = 7
        duration = 300
        metres_per_pixel = 0.1
        floors = [{ image = "deck.png" }]
        spawns = [{ index = 2, count = 12 }]
        exits = [{ index = 3, capacity = 5 }, { index = 4, capacity = 100 }]
        people = { speed = 1.1, radius = [0.2, 0.3] }
        choice = { news_speed = 0.5 }
        [movement]
        dt = 0.05
        [movement.social_force]
        mass = 75
        relaxation_time = 0.4
        repulsion_range = 0.07
        stiffness = 1.1e5
        friction = 2.2e5
        max_force = 200
        max_speed = 5
    "#;
    assert_eq!(conf::read(CONF).unwrap(), (toml_file::read(expected).unwrap().scenario, vec![]));
}

#[test]
fn a_conf_with_updates_switched_off_has_news_at_once() {
    let (scenario, _) = conf::read(&CONF.replace("enable = 1", "enable = 0")).unwrap();
    assert_eq!(scenario.choice.news_speed, None);
}

#[test]
fn an_unknown_conf_key_is_named_in_a_warning() {
    let (_, warnings) = conf::read(&format!("{CONF}Wind = 3\n")).unwrap();
    assert_eq!(warnings, ["The unknown key `Wind` on line 27 was ignored."]);
}

#[test]
fn a_saved_scenario_holds_every_default_and_reads_back_the_same() {
    let project = deck().project(&[
        "people.speed={ mean = 1.3, sd = 0.2 }",
        "name=Deck \"4\"",
        "dangers=[{ at = [1, 1] }]",
        "profiles=[{}]",
        "stairs=[{ index = 8 }]",
        "doors=[{ index = 9 }]",
        "lifts=[{ index = 10, floors = [0] }]",
        "areas=[{ index = 11 }]",
        "spawns.0.journey=[{ sweep = [] }]",
        "ship.heel=5",
        "events=[{ side = \"top\" }]",
        "smoke=[{ extinction = 1 }]",
        "fire.detection=0",
        "tenability.margin=5",
    ]);
    let saved = project.to_toml();
    assert_eq!(&toml_file::read(&saved).unwrap().scenario, project.scenario());
    for parameter in Scenario::declarations().iter().filter(|parameter| !parameter.optional) {
        assert!(saved.contains(parameter.key.rsplit('.').next().unwrap()), "{}", parameter.key);
    }
}

#[test]
fn settings_take_numbers_ranges_words_and_none() {
    let project = deck().project(&[
        "people.speed=.9",
        "people.radius=[0.2, 0.25]",
        "exits.0.capacity=none",
        "exits.1.name=7",
        "choice.model=nearest",
    ]);
    let scenario = project.scenario();
    assert_eq!(scenario.people.speed, Distribution::Fixed(0.9));
    assert_eq!(scenario.people.radius, Distribution::Uniform([0.2, 0.25]));
    assert_eq!((scenario.exits[0].capacity, scenario.exits[1].name.as_str()), (None, "7"));
}

#[test]
fn regions_given_by_colour_run_as_those_given_by_index() {
    let by_colour = deck()
        .toml()
        .replace("index = 2", "colour = \"#C82802\"")
        .replace("index = 4", "colour = \"#c82804\"");
    let project =
        Project::open("plan.toml", by_colour.as_bytes(), |_| Ok(deck().picture.encode())).unwrap();
    assert_eq!(Run::new(&project).unwrap().finish(), super::drawing::finish(&deck(), &[]));
}

#[test]
fn an_indexed_png_is_read_by_index_at_every_bit_depth() {
    use png::BitDepth::{Eight, Four, One, Two};
    for (depth, row, expected) in [
        (One, &[0b1010_0000][..], [1, 0, 1]),
        (Two, &[0b1100_1000], [3, 0, 2]),
        (Four, &[0xf0, 0x90], [15, 0, 9]),
        (Eight, &[255, 0, 17], [255, 0, 17]),
    ] {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 3, 2);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(depth);
        // Every entry is the same grey, so only the index can tell them apart.
        encoder.set_palette(vec![128; 3 << depth as usize]);
        encoder.write_header().unwrap().write_image_data(&row.repeat(2)).unwrap();
        assert_eq!(Picture::decode(&bytes).unwrap().indices, expected.repeat(2));
    }
}
