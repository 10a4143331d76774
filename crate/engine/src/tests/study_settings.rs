//! How a study's settings, variants and sweeps combine, and the warnings about what they override.

use super::bad_input::assert_says;
use super::drawing::Drawing;
use super::formats::deck;
use super::settings::hall;
use crate::study::{Runner, Study};

fn study(rest: &str) -> crate::error::Result<Study> {
    let source = format!("version = 1\nscenario = \"a.toml\"\nseeds = 2\n{rest}");
    let two_floors = format!("{}[[floors]]\nimage = \"upper.png\"", deck().toml());
    let mut read = |name: &str| {
        Ok(if name == "a.toml" { two_floors.clone().into() } else { deck().picture.encode() })
    };
    Study::open("s.toml", source.as_bytes(), &mut read)
}

#[test]
fn a_variants_image_of_another_size_gets_a_warning() {
    let mut read = |name: &str| match name {
        "a.toml" => Ok(deck().toml().into()),
        _ => Ok(if name == "fine.png" { hall() } else { deck() }.picture.encode()),
    };
    for others in ["{}, ", ""] {
        let source = format!(
            "version = 1\nscenario = 'a.toml'\nseeds = 1\nvariants = [{others}{{ image = 'fine.png' }}]"
        );
        let study = Study::open("s.toml", source.as_bytes(), &mut read).unwrap();
        assert_says(&study.variant_warnings()[0], &["\"fine.png\" has another size"]);
    }
}

#[test]
fn a_variants_scale_moves_neither_the_points_that_are_set_with_it_nor_those_on_a_new_picture() {
    let variants = "variants = [{ image = \"b.png\", set.metres_per_pixel = 0.05 }, { image = \"b.png\" }, \
                    { set = { dangers.0.at = [4, 3], metres_per_pixel = 0.2 } }]";
    let source = format!(
        "version = 1\nscenario = \"a.toml\"\nseeds = 1\nset.metres_per_pixel = 0.07\n{variants}"
    );
    let scenario = format!("{}[[dangers]]\nat = [4, 3]", deck().toml());
    let mut read = |name: &str| {
        Ok(if name == "a.toml" { scenario.clone().into() } else { deck().picture.encode() })
    };
    let study = Study::open("s.toml", source.as_bytes(), &mut read).unwrap();
    // The study's own scale corrects the scenario's in every variant.
    for (variant, x) in study.variants().iter().zip([2.8, 2.8, 4.0]) {
        assert!((variant.project.scenario().dangers[0].at[0] - x).abs() < 1e-9);
    }
}

#[test]
fn a_sweep_of_markers_is_refused_unless_the_stored_study_has_the_same_plans() {
    let picture = Drawing::open(12.0, 4.0, 0.1)
        .zone([4.0, 0.0, 5.0, 4.0], 6)
        .exit([0.0, 0.0, 1.0, 4.0], None)
        .exit([11.0, 0.0, 12.0, 4.0], None)
        .picture;
    let open = |exits: &str, sweep: &str| {
        let scenario = format!(
            "version = 1\nmetres_per_pixel = 0.1\nfloors = [{{ image = 'a.png' }}]\n\
             spawns = [{{ index = 2, count = 6 }}]\nexits = {exits}"
        );
        let study = format!("version = 1\nscenario = 'a.toml'\nseeds = 1\n[[sweeps]]\n{sweep}");
        Study::open("s.toml", study.as_bytes(), &mut |name: &str| {
            Ok(if name == "a.toml" { scenario.clone().into() } else { picture.encode() })
        })
    };
    let each_exit = "key = 'exits'\nvalues = [[{ index = 3 }], [{ index = 4 }]]";
    for (exits, sweep, says) in [
        ("[{ index = 4 }, { index = 3 }]", each_exit, "Make a variant"),
        ("[{ index = 4 }]", "key = 'exits.0.index'\nvalues = [3]", "Make a variant"),
        ("[{ index = 4 }]", "key = 'exits.0.index'\nvalues = [9]", "not on the plan"),
    ] {
        assert_says(open(exits, sweep).unwrap_err(), &[says]);
    }
    let given = open("[{ index = 3 }, { index = 4 }]", each_exit).unwrap();
    let stored = Study::from_bundle(&given.to_bundle().unwrap()).unwrap();
    assert_eq!(stored.variant_warnings(), Vec::<String>::new());
    for run in 0..2 {
        let [given, stored] = [&given, &stored].map(|study| study.project_of_run(run).unwrap());
        assert!(given.has_plan_of(&stored));
    }
}

#[test]
fn a_study_says_before_it_is_bundled_what_its_variants_and_sweeps_drop() {
    for (rest, says) in [
        (
            "set.people.response = 0\nsweeps = [{ key = 'preset', values = ['measured', 'imo'] }]",
            "`people.response` by the preset",
        ),
        (
            "set.people.response = { log_mean = 2, log_sd = 0.1, shift = 30 }\n\
             variants = [{ set.people.response = { log_mean = 3, log_sd = 0.1 } }]",
            "`people.response.shift`",
        ),
    ] {
        let source = format!("version = 1\nscenario = 'a.toml'\nseeds = 1\n{rest}");
        let mut read = |name: &str| {
            Ok(if name == "a.toml" { hall().toml().into() } else { hall().picture.encode() })
        };
        let study = Study::open("s.toml", source.as_bytes(), &mut read).unwrap();
        assert_says(study.variant_warnings().concat(), &[says]);
    }
}

fn office_study(rest: &str) -> Study {
    let scenario = "version = 1\nmetres_per_pixel = 0.1\nfloors = [{ image = 'a.png' }]\n\
                    spawns = [{ index = 2, use = 'office' }]\nexits = [{ index = 3 }]\ndangers = [{ at = [5, 1] }]";
    let hall = |pixel| {
        Drawing::open(8.0, 6.0, pixel)
            .zone([0.0, 0.0, 4.0, 6.0], 1)
            .exit([7.0, 0.0, 8.0, 6.0], None)
    };
    let study = format!("version = 1\nscenario = 'a.toml'\nseeds = 1\n{rest}");
    let mut read = |name: &str| {
        Ok(match name {
            "a.toml" => scenario.into(),
            _ => hall(if name != "fine.png" { 0.1 } else { 0.05 }).picture.encode(),
        })
    };
    Study::open("s.toml", study.as_bytes(), &mut read).unwrap()
}

#[test]
fn a_count_by_use_follows_a_variants_scale_and_gives_way_to_one_that_is_set() {
    let study = office_study(
        "variants = [{}, { image = 'fine.png', set.metres_per_pixel = 0.05 },\n\
         { set = { 'spawns.0.count' = 7, 'spawns.0.use' = 'classroom' } }]",
    );
    let counts: Vec<u64> =
        study.variants().iter().map(|own| own.project.scenario().head_count()).collect();
    assert_eq!((counts, study.variant_warnings()), (vec![3, 3, 7], vec![]));
}

#[test]
fn the_scale_of_a_study_moves_points_alike_in_variants_with_their_own_image() {
    let dangers = |rest: &str| -> Vec<[f64; 2]> {
        let study = office_study(rest);
        study.variants().iter().map(|own| own.project.scenario().dangers[0].at).collect()
    };
    let corrected = "set.metres_per_pixel = 0.2\n\
        variants = [{}, { image = 'copy.png' }, { image = 'fine.png', set.metres_per_pixel = 0.1 }]";
    assert_eq!(dangers(corrected), [[10.0, 2.0]; 3]);
    let redrawn = "set.metres_per_pixel = 0.05\nvariants = [{ image = 'fine.png' }]";
    assert_eq!(dangers(redrawn), [[5.0, 1.0]]);
}

#[test]
fn sweeps_that_would_mislead_are_warned_of() {
    for (rest, says) in [
        (
            "set.spawns.0.count = 7\nsweeps = [{ key = 'spawns.0.use', values = ['shop'] }]",
            "has no effect",
        ),
        ("sweeps = [{ key = 'preset', values = ['none', 'imo'] }]", "give \"helbing\""),
        (
            "set.movement.model = 'grid'\nsweeps = [{ key = 'preset', values = ['imo'] }]",
            "`movement.model` has no effect",
        ),
        (
            "set.movement.model = 'grid'\nvariants = [{ set.preset = 'imo' }]",
            "`movement.model` by a later",
        ),
    ] {
        assert_says(office_study(rest).variant_warnings().concat(), &[says]);
    }
}

#[test]
fn a_table_that_drops_the_scenarios_own_values_gets_a_warning() {
    let warnings = |own: &str, settings: &[(&str, &str)]| {
        let mut project = hall().project(&[own]);
        let settings: Vec<_> = settings.iter().map(|&(key, to)| (key.into(), to.into())).collect();
        project.set_all(&settings, |key, _| key.to_owned()).unwrap();
        project.warnings().join("\n")
    };
    let speed = ("people", "{ speed = 1.0 }");
    assert_says(warnings("people.response=30", &[speed]), &["loses its `people.response`."]);
    assert_says(warnings("choice.model=best-response", &[("choice", "{}")]), &["`choice.model`"]);
    assert_eq!(warnings("people.speed=2", &[speed]), "");
    assert_eq!(warnings("people.response=30", &[speed, ("people.response", "5")]), "");
    assert_eq!(warnings("people.response=30", &[("people", "{ response = 5 }")]), "");
    let spread = ("people.speed", "{ log_mean = 0.1, log_sd = 0.1 }");
    assert_eq!(warnings("people.speed={ mean = 1.2, sd = 0.1 }", &[spread]), "");

    let swept = study(
        "set.people.response = 30\nsweeps = [{ key = 'people', values = [{ speed = 1.0 }] }]",
    );
    let warnings = swept.unwrap().project_of_run(0).unwrap().warnings().join("\n");
    assert_says(warnings, &["loses its `people.response`."]);
}

#[test]
fn a_study_says_what_its_sweeps_and_images_override() {
    let swept = study(
        "set = { seed = 4, occupancy = 2 }\nsweeps = [{ key = \"occupancy\", values = [1] }]",
    );
    assert_says(
        &Runner::new(swept.unwrap()).check().unwrap()[0],
        &["`occupancy`, `seed` has no effect"],
    );
    let replaced = study("set.occupancy = 0.5\nvariants = [{ set.occupancy = 1.5 }]").unwrap();
    assert_eq!(
        (replaced.variants()[0].project.scenario().occupancy, replaced.variant_warnings()),
        (1.5, vec![])
    );
    assert_says(study("variants = [{ image = \"b.png\" }]").unwrap_err(), &["all 2 pictures"]);
}

#[test]
fn a_table_of_shares_in_a_study_replaces_the_old_one_and_a_dotted_key_adds_to_it() {
    let variants = ["mix = { hurried = 0.5 }", "mix = {}", "mix.hurried = 0.5"]
        .map(|set| format!("[[variants]]\nset.spawns.0.{set}\n"));
    let study = study(&format!("set.spawns.0.mix.slow = 0.5\n{}", variants.concat())).unwrap();
    let mixes = study
        .variants()
        .iter()
        .map(|variant| variant.project.scenario().spawns[0].mix.clone().unwrap());
    assert_eq!(
        mixes.map(|mix| mix.into_keys().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>(),
        ["hurried", "", "hurried slow"]
    );
}

#[test]
fn a_table_of_shares_under_a_header_replaces_the_old_one() {
    let source =
        "set.spawns.0.mix.slow = 0.5\n[[variants]]\n[variants.set.spawns.0.mix]\nhurried = 0.5";
    let study = study(source).unwrap();
    let mix = study.variants()[0].project.scenario().spawns[0].mix.clone().unwrap();
    assert_eq!(mix.into_keys().collect::<Vec<_>>(), ["hurried"]);
}

#[test]
fn a_studys_points_move_with_a_variants_scale() {
    let source = "set = { metres_per_pixel = 0.1, dangers = [{ at = [4, 3] }] }\n\
                  variants = [{ name = 'As drawn' }, { name = 'Larger', set.metres_per_pixel = 0.2 }]";
    let study = study(source).unwrap();
    let places = study.variants().iter().map(|variant| variant.project.scenario().dangers[0].at);
    assert_eq!(places.collect::<Vec<_>>(), [[4.0, 3.0], [8.0, 6.0]]);
}

#[test]
fn a_studys_count_that_outlasts_a_variants_use_gets_a_warning() {
    let study = study("set.spawns.0.count = 3\nvariants = [{ set.spawns.0.use = 'office' }]");
    let project = study.unwrap().variants()[0].project.clone();
    assert_eq!(project.scenario().spawns[0].count, 3);
    assert_says(project.warnings().join("\n"), &["`spawns.0.count` holds in every variant"]);
}
