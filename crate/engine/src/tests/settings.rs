//! Settings that change nothing get a warning, and so does all that a run would stumble on.

use super::bad_input::assert_says;
use super::drawing::{Drawing, building, finish, start};
use super::formats::deck;
use crate::{End, Project, Run};

fn warnings(drawing: &Drawing, settings: &[&str]) -> String {
    start(drawing, settings).warnings().join("\n")
}

pub fn hall() -> Drawing {
    Drawing::open(12.0, 4.0, 0.1)
        .zone([0.0, 0.0, 4.0, 4.0], 6)
        .door([6.0, 0.0, 6.3, 4.0])
        .exit([11.0, 0.0, 12.0, 4.0], None)
}

#[test]
fn a_setting_without_effect_is_named_with_the_reason() {
    for (settings, says) in [
        (&["preset=imo", "people.speed=2"][..], &["`people.speed` has no effect", "`imo`"][..]),
        (
            &["spawns.0.mix={ slow = 1 }", "people.speed=2"],
            &["`people.speed` has no effect", "`mix`"],
        ),
        (
            &["movement.model=grid", "people.speed=2", "movement.dt=0.5"],
            &["on a grid", "`movement.dt`"],
        ),
        (&["preset=measured", "movement.social_force.mass=60"], &["another movement model"]),
        (&["preset=measured", "injury.enabled=true"], &["no pressure"]),
        (
            &["exits.0.familiarity=0.2", "spawns.0.familiarity={ 'Exit 1' = 0 }"],
            &["`exits.0.familiarity`, `spawns.0.familiarity` have"],
        ),
        (&["spawns.0.until=20"], &["no `rate`"]),
        (&["choice.news_speed=1"], &["no exit fills"]),
        (
            &["preset=measured", "contagion.enabled=true", "contagion.pushing=2"],
            &["start a panic", "`contagion.pushing`"],
        ),
        (&["stop_after=7"], &["fewer people"]),
        (&["exits.0.closes=5000"], &["time limit comes first"]),
        (&["profiles=[{ name = 'child', speed = 0.8 }]"], &["Nobody is of the profile \"child\""]),
        (&["spawns.0.mix={ hurried = 30 }"], &["add up to more than 1"]),
        (&["occupancy=0.01"], &["down to none"]),
        (&["dangers=[{ at = [400, 2] }]"], &["does not hold \"Danger 1\""]),
        (
            &["events=[{ action = 'open', targets = ['Door 1'], time = 9 }]"],
            &["\"Door 1\", which is not shut"],
        ),
        (&["events=[{ side = 'left' }]"], &["left side, which has no exit"]),
        (&["profiles=[{ name = 'slow', speed = 0.4 }]"], &["Nobody is of the profile \"slow\""]),
        (
            &[
                "profiles=[{ name = 'a', response = 3 }]",
                "spawns.0.mix={ a = 1 }",
                "spawns.0.response=9",
            ],
            &["`spawns.0.response` has no effect"],
        ),
        (
            &["movement.model=grid", "spawns.0.mix={ slow = 1 }"],
            &["speed of \"slow\"", "on a grid"],
        ),
        (&["movement.model=potential", "spawns.0.mix={ imo-crew = 1 }"], &["\"men under 30\""]),
        (
            &[
                "profiles=[{ name = 'wheelchair', speed = 0.7 }]",
                "spawns.0.mix={ wheelchair = 0.5 }",
            ],
            &["\"wheelchair\" lacks the `stairs`, `lift_places`, `radius` of the built-in"],
        ),
        (&["spawns.0.spots=true", "spawns.0.count=5"], &["`count` of \"Zone 1\" has no effect"]),
    ] {
        assert_says(warnings(&hall(), settings), says);
    }
}

#[test]
fn settings_that_take_effect_get_no_warning() {
    for settings in [
        &["preset=imo"][..],
        &["preset=imo", "spawns.*.mix={}", "people.speed=2"],
        &["preset=measured", "movement.model=grid"],
        &["spawns.0.mix={ slow = 0.5 }", "people.speed=2"],
        &["doors.0.open=false", "events=[{ action = 'open', targets = ['Door 1'], time = 9 }]"],
    ] {
        assert_eq!(warnings(&hall(), settings), "", "{settings:?}");
    }
    let time = |speed: &str| {
        finish(&hall(), &["preset=imo", "people.response=0", "spawns.*.mix={}", speed]).time
    };
    assert!(time("people.speed=0.3") > 3.0 * time("people.speed=2"));
}

#[test]
fn a_setting_that_a_later_one_undoes_gets_a_warning() {
    let warnings = |settings: &[(&str, &str)]| {
        let mut project = hall().project(&["seed=1"]);
        let settings: Vec<_> =
            settings.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
        project.set_all(&settings, |key, _| key.to_owned()).unwrap();
        project.warnings().join("\n")
    };
    assert_says(
        warnings(&[("people.speed", "2"), ("preset", "measured")]),
        &["`people.speed` by the preset"],
    );
    assert_says(
        warnings(&[("occupancy", "2"), ("occupancy", "3")]),
        &["`occupancy` by a later value"],
    );
    for later in ["exits.*.rate", "exits.0.rate"] {
        assert_says(
            warnings(&[("exits.0.rate", "0.2"), (later, "2")]),
            &["`exits.0.rate` by a later"],
        );
    }
    assert_says(
        warnings(&[("people.speed", "2"), ("people", "{}")]),
        &["`people.speed` by a later"],
    );
    assert_says(warnings(&[("exits.0.opens", "1.200")]), &["read as 1.2"]);
    assert_says(warnings(&[("stairs.*.length", "9")]), &["no stairs"]);
    assert_says(warnings(&[("exits.0.rate", "")]), &["no value"]);
    assert_eq!(warnings(&[("exits.*.rate", "2"), ("exits.0.rate", "0.2")]), "");
    assert_eq!(warnings(&[("preset", "measured"), ("people.speed", "2")]), "");
}

#[test]
fn whatever_leaves_people_behind_is_foreseen() {
    for (settings, says) in [
        (&["doors.0.open=false"][..], "\"Zone 1\" with no way out"),
        (&["events=[{ time = 1, targets = ['Exit 1'] }]"], "\"Zone 1\" with no way out"),
        (&["exits.0.opens=30", "exits.0.closes=20"], "never begins"),
    ] {
        assert_says(warnings(&hall(), settings), &[says]);
        assert_ne!(finish(&hall(), settings).end, Some(End::AllOut));
    }
    let of_time_limit =
        |settings: &[&str]| start(&hall(), settings).simulation().time_limit_warning();
    for (settings, says) in [
        (&["people.response=90", "duration=60"][..], "may not have started"),
        (&["spawns.0.rate=0.2", "spawns.0.until=90", "duration=60"], "have not arrived"),
        (&["exits.0.opens=90", "duration=60"], "has not opened"),
        (&["duration=4"], "too short"),
    ] {
        assert_says(of_time_limit(settings).unwrap(), &[says]);
        assert_eq!(finish(&hall(), settings).end, Some(End::TimeLimit));
    }
    assert_eq!(of_time_limit(&["duration=30"]), None);
}

#[test]
fn a_blocked_stair_that_cuts_a_floor_off_is_foreseen() {
    let upper = Drawing::open(12.0, 4.0, 0.1)
        .zone([0.0, 0.0, 4.0, 4.0], 3)
        .stair([8.0, 1.0, 10.0, 3.0], "to = 0");
    let warnings = |settings: &[&str]| {
        Run::new(&building(&[hall(), upper.clone()], settings)).unwrap().warnings().join("\n")
    };
    assert_eq!(warnings(&[]), "");
    assert_says(warnings(&["events=[{ targets = ['Stair 1'] }]"]), &["part of \"Zone 2\" with"]);
}

#[test]
fn an_exit_that_nobody_can_reach_gets_a_warning() {
    let walled = deck().wall([1.5, 0.0, 1.7, 5.8]);
    assert_says(warnings(&walled, &[]), &["No zone has a way to \"Exit 1\""]);
}

#[test]
fn spots_behind_a_narrow_aisle_are_foreseen_although_one_is_free() {
    let cabin = Drawing::open(10.0, 4.0, 0.1)
        .wall([5.0, 0.4, 5.3, 4.0])
        .exit([9.5, 0.0, 10.0, 4.0], None)
        .zone([7.0, 2.0, 7.2, 2.2], 0);
    let cabin = (0..5).fold(cabin, |cabin, seat| {
        cabin.patch([0.5 + 0.8 * seat as f32, 2.0, 0.7 + 0.8 * seat as f32, 2.2])
    });
    let summary = finish(&cabin, &["preset=imo", "people.response=0", "spawns.0.spots=true"]);
    assert_says(
        &summary.warnings[0],
        &["People over 0.40 m wide have no way out of 5 of the 6 spots"],
    );
    assert!(summary.left_behind.iter().any(|group| group.reason == "too-large"));
}

#[test]
fn those_who_had_not_yet_arrived_are_accounted_for() {
    for ending in ["exits.0.capacity=8", "stop_after=8", "duration=15"] {
        let project = hall().project(&[
            "spawns.0.rate=1",
            "spawns.0.until=100",
            "spawns.0.random_arrivals=false",
            ending,
        ]);
        let mut run = Run::new(&project).unwrap().analysed();
        let summary = run.finish();
        let left: u32 = summary.left_behind.iter().map(|group| group.count).sum();
        assert_eq!((summary.people, summary.evacuated + left), (106, 106), "{ending}");
        assert_eq!(summary.evacuated + summary.inside + summary.not_placed, 106);
        assert_eq!(summary.left_behind.last().unwrap().reason, "not-arrived");
        assert_eq!(run.table("people.csv").unwrap().split(|&byte| byte == b'\n').count(), 108);
    }
}

#[test]
fn a_scenario_that_holds_its_picture_runs_the_same_and_says_so_beside_a_file() {
    let project = hall().project(&["seed=5"]);
    let source =
        project.to_runnable_toml(&mut |_: &str| Err(std::io::ErrorKind::NotFound.into())).unwrap();
    let reopened =
        Project::open("a.toml", source.as_bytes(), |_| Ok(deck().picture.encode())).unwrap();
    assert_eq!(super::pictures::hash(&reopened), super::pictures::hash(&project));
    assert_says(&reopened.warnings()[0], &["holds its own \"plan.png\""]);
}

#[test]
fn a_count_that_is_set_for_every_zone_is_no_longer_a_guess() {
    let bare = super::pictures::bare(&super::pictures::two_rooms().picture.encode());
    let project =
        super::drawing::with_settings(bare, &["spawns.*.count=50", "metres_per_pixel=0.2"]);
    assert_eq!(project.scenario().head_count(), 50);
}

#[test]
fn a_lognormal_that_drops_a_shift_gets_a_warning() {
    let mut project =
        hall().project(&["people.response={ log_mean = 2, log_sd = 0.5, shift = 60 }"]);
    let setting = ("people.response".into(), "{ log_mean = 2.5, log_sd = 0.6 }".into());
    project.set_all(&[setting], |_, _| String::new()).unwrap();
    assert_says(
        project.warnings().join(" "),
        &["`people.response.shift` by a lognormal without one"],
    );
}

#[test]
fn a_share_of_imos_mixes_replaces_the_earlier_one() {
    let mix = |settings: &[&str]| hall().project(settings).scenario().spawns[0].mix.clone();
    let before = "spawns.0.mix={ imo-passengers = 0.5, imo-crew = 0.2, slow = 0.1 }";
    for (setting, after) in [
        ("imo-passengers=0.1", "imo-passengers = 0.1, imo-crew = 0.2"),
        ("imo-passengers=none", "imo-crew = 0.2"),
        ("imo-crew=0.3", "imo-passengers = 0.5, imo-crew = 0.3"),
    ] {
        assert_eq!(
            mix(&[before, &format!("spawns.0.mix.{setting}")]),
            mix(&[&format!("spawns.0.mix={{ {after}, slow = 0.1 }}")])
        );
    }
}

#[test]
fn a_preset_keeps_a_zones_own_mix() {
    for preset in ["preset=measured", "preset=imo"] {
        let project = hall().project(&["preset=imo", "spawns.0.mix={ wheelchair = 0.5 }", preset]);
        assert_eq!(project.scenario().spawns[0].mix, Some([("wheelchair".into(), 0.5)].into()));
    }
    assert_eq!(hall().project(&["preset=imo", "preset=measured"]).scenario().spawns[0].mix, None);
}

#[test]
fn removing_a_share_of_a_misspelt_name_is_refused() {
    let mut project = hall().project(&["seed=1"]);
    for (key, is_known) in [
        ("mix", true),
        ("mix.wheelchair", true),
        ("mix.whelchair", false),
        ("familiarity.Exit 1", true),
        ("familiarity.Exit 2", false),
    ] {
        assert_eq!(project.set(&format!("spawns.0.{key}"), "none").is_ok(), is_known, "{key}");
    }
}

#[test]
fn a_setting_never_empties_a_zone_by_leaving_out_its_count() {
    let mut project = hall().project(&["spawns.0.use=standing"]);
    for (key, value) in
        [("spawns.0.count", "none"), ("spawns", "[{ index = 2, use = 'standing' }]")]
    {
        assert_says(project.set(key, value).unwrap_err(), &["`spawns.0.count`", "Give a number"]);
    }
    project.set("spawns", "[{ index = 2, use = 'shop' }]").unwrap();
    assert_eq!(project.scenario().head_count(), 6);
}

#[test]
fn a_use_that_replaces_a_zones_own_count_or_response_gets_a_warning() {
    let warnings = |before: &[&str], settings: &[(&str, &str)]| {
        let mut project = hall().project(before);
        let settings: Vec<(String, String)> =
            settings.iter().map(|&(key, value)| (key.into(), value.into())).collect();
        project.set_all(&settings, |key, _| key.to_owned()).unwrap();
        project.warnings().join("\n")
    };
    let office = ("spawns.0.use", "office");
    assert_says(
        warnings(&["spawns.0.response=300"], &[office]),
        &["`spawns.0.count` by the zone's `use`", "`spawns.0.response` by the zone's `use`"],
    );
    assert!(!warnings(&["seed=1"], &[("spawns.*.count", "6"), office]).contains("overridden"));
    let by_use = ["spawns.0.count=0", "spawns.0.use=standing"];
    assert!(!warnings(&by_use, &[office]).contains("overridden"));
}

#[test]
fn renaming_a_zone_that_was_emptied_leaves_it_empty() {
    let drawing = super::drawing::Drawing::open(10.0, 6.0, 0.1)
        .zone([0.0, 0.0, 8.0, 6.0], 0)
        .exit([9.0, 0.0, 10.0, 6.0], None);
    assert!(drawing.project(&["spawns.0.use=office"]).scenario().head_count() > 0);
    let project =
        drawing.project(&["spawns.0.use=office", "spawns.0.count=0", "spawns.0.name=Closed"]);
    assert_eq!(project.scenario().head_count(), 0);
}

#[test]
fn a_time_limit_that_is_set_stays_when_a_use_would_raise_it() {
    let duration = |settings: &[(&str, &str)]| {
        let settings: Vec<_> = settings.iter().map(|&(key, to)| (key.into(), to.into())).collect();
        let mut project = hall().project(&["duration=1800"]);
        project.set_all(&settings, |key, _| key.to_owned()).unwrap();
        project.scenario().duration
    };
    assert!(duration(&[("spawns.0.use", "hotel")]) > 1800.0);
    assert_eq!(duration(&[("duration", "1800"), ("spawns.0.use", "hotel")]), 1800.0);
}

#[test]
fn a_list_of_zones_is_read_as_in_a_file() {
    let people = |before: &[&str], zone: &str| {
        let mut project = hall().project(before);
        project.set("spawns", &format!("[{{ index = 2, {zone} }}]")).unwrap();
        (project.scenario().head_count(), project.scenario().traits().response.max)
    };
    let own = ["spawns.0.count=30", "spawns.0.response=10"];
    assert_eq!(people(&own, "use = 'shop', count = 30, response = 10"), (30, 10.0));
    assert_eq!(people(&["spawns.0.use=shop"], "name = 'Other', use = 'shop'").0, 6);
}

#[test]
fn a_preset_that_replaces_the_scenarios_own_model_gets_a_warning() {
    let warns = |before: &str| {
        let mut project = hall().project(&[before]);
        project.set_all(&[("preset".into(), "imo".into())], |key, _| key.to_owned()).unwrap();
        project.warnings().concat().contains("`movement.model` by the preset")
    };
    assert_eq!(
        ["movement.model=grid", "preset=helbing", "preset=measured"].map(warns),
        [true, false, false]
    );
}

/// Makes settings as the command and a study do.
fn with_all(mut project: Project, settings: &[&str]) -> Project {
    let pairs = settings.iter().map(|setting| setting.split_once('=').unwrap());
    let settings: Vec<_> = pairs.map(|(key, value)| (key.into(), value.into())).collect();
    project.set_all(&settings, |key, _| key.to_owned()).unwrap();
    project
}

#[test]
fn a_setting_that_equals_the_default_or_is_lost_to_spots_gets_its_warning() {
    for (settings, says) in [
        (&["spawns.0.use=office", "people.response=0"][..], "`people.response` has no effect"),
        (&["spawns.0.use=office", "spawns.0.response=none"], "none changes nothing"),
        (&["preset=imo", "spawns.0.mix=none"], "none changes nothing"),
        (&["movement.dt=0.01", "preset=measured"], "`movement.dt` by the preset"),
        (&["spawns.0.spots=true"], "`count` of \"Zone 1\" has no effect"),
    ] {
        assert_says(with_all(hall().project(&["seed=1"]), settings).warnings().concat(), &[says]);
    }
}

#[test]
fn no_response_time_is_a_setting_like_any_other() {
    let response = |settings: &[&str]| {
        with_all(hall().project(&["seed=1"]), settings).scenario().people.response.mean()
    };
    assert_eq!(response(&["people.response=0", "preset=imo"]), 0.0);
    assert!(response(&["preset=imo"]) > 30.0);

    let (drawing, picture) = (hall(), hall().picture.encode());
    let toml = format!("{}\n[people]\nresponse = 0", drawing.toml());
    let typed = Project::open("a.toml", toml.as_bytes(), |_| Ok(picture.clone())).unwrap();
    let saved = Project::open("a.toml", typed.to_toml().as_bytes(), |_| Ok(picture.clone()));
    let saved = saved.unwrap();
    for (setting, says) in
        [("preset=imo", "by the preset"), ("spawns.0.response=5", "has no effect")]
    {
        let warnings =
            |project: &Project| with_all(project.clone(), &[setting]).warnings().join("\n");
        assert_says(warnings(&typed), &["`people.response`", says]);
        assert!(!warnings(&saved).contains("`people.response`"), "{}", warnings(&saved));
    }
}

#[test]
fn an_empty_zone_hides_no_warning() {
    let drawing = hall().zone([7.0, 0.0, 8.0, 4.0], 0);
    let said = warnings(&drawing, &["spawns.0.mix={ slow = 1 }", "people.speed=2"]);
    assert_says(said, &["`people.speed` has no effect"]);
}

#[test]
fn what_a_stair_overrides_or_ignores_gets_a_warning() {
    let floors = [hall().stair([7.0, 0.0, 8.0, 1.0], "to = 1"), hall()];
    let warnings = |settings: &[&str]| building(&floors, settings).warnings().concat();
    assert_says(warnings(&["floors.1.elevation=12"]), &["`elevation`", "`length`"]);
    assert_eq!(warnings(&["floors.1.elevation=12", "stairs.0.length=24"]), "");
    let own = [
        "profiles=[{ name = 'a', speed_down = 0.3 }]",
        "spawns.0.mix={ a = 1 }",
        "stairs.0.speed_down=1",
    ];
    assert_says(warnings(&own), &["`profiles.0.speed_down` has no effect"]);
}
