//! Study files, their runs, and what is made of them.

use std::io::ErrorKind;
use std::sync::Arc;

use super::drawing::{Drawing, finish};
use crate::error::Result;
use crate::project::Files;
use crate::study::{Outcome, Runner, Study, StudyFindings};

const STUDY: &str = r#"
version = 1
name = "Doors"
scenario = "room.toml"
seeds = 3
set.people.radius = 0.25

[[variants]]
name = "Narrow"

[[variants]]
name = "Wide"
image = "wide.png"

[[sweeps]]
key = "people.speed"
values = [1, [1.4, 1.6]]
"#;

fn room(door: f32) -> Drawing {
    Drawing::open(8.0, 6.0, 0.1)
        .wall([6.0, door, 6.2, 6.0])
        .zone([0.0, 0.0, 5.0, 6.0], 25)
        .exit([7.0, 0.0, 8.0, 6.0], None)
}

fn open(source: &str) -> Result<Study> {
    Study::open("doors.toml", source.as_bytes(), &mut |name: &str| match name {
        "room.toml" => Ok(room(1.0).toml().into()),
        "plan.png" => Ok(room(1.0).picture.encode()),
        "wide.png" => Ok(room(3.0).picture.encode()),
        _ => Err(ErrorKind::NotFound.into()),
    })
}

fn run_all(study: Study) -> (Runner, Vec<Outcome>) {
    let runner = Runner::new(study);
    let outcomes = (0..runner.study().run_count()).map(|run| runner.run(run).unwrap()).collect();
    (runner, outcomes)
}

#[test]
fn each_run_is_the_scenario_with_its_settings_and_seed() {
    let (runner, outcomes) = run_all(open(STUDY).unwrap());
    assert_eq!(outcomes.len(), 12);
    assert_eq!(runner.study().label(3), "Wide, people.speed = [1.4, 1.6]");
    let alone = finish(&room(3.0), &["people.radius=0.25", "people.speed=[1.4, 1.6]", "seed=2"]);
    assert_eq!((&outcomes[10].state_hash, outcomes[10].time), (&alone.state_hash, alone.time));
    assert_eq!(outcomes[10].curve.last(), Some(&alone.time));
}

#[test]
fn the_order_of_the_runs_decides_nothing() {
    let (runner, outcomes) = run_all(open(STUDY).unwrap());
    for run in [7, 0, 11, 3] {
        assert_eq!(runner.run(run).unwrap(), outcomes[run]);
    }
}

#[test]
fn fields_are_prepared_once_for_a_plan() {
    let runner = Runner::new(open(STUDY).unwrap());
    let fields =
        [0, 1, 3, 6].map(|run| runner.start(run).unwrap().simulation().site().fields.clone());
    assert_eq!(
        fields.each_ref().map(|other| Arc::ptr_eq(&fields[0], other)),
        [true, true, true, false]
    );
}

#[test]
fn a_link_holds_the_whole_study() {
    let study = open(STUDY).unwrap();
    let files = Files::from_link(&study.to_link("https://example.org/").unwrap()).unwrap();
    let reopened = Study::among(&files).unwrap().unwrap();
    assert_eq!(reopened.fingerprint(), study.fingerprint());
    assert_eq!(run_all(reopened).1, run_all(study).1);
}

#[test]
fn a_version_1_study_opens_whole() {
    let study = Study::from_bundle(include_bytes!("samples/version-1-study.muster")).unwrap();
    assert_eq!((study.name(), study.seeds()), ("Doors", &[1, 2, 3][..]));
    assert_eq!(run_all(study).1, run_all(open(STUDY).unwrap()).1);
}

#[test]
fn runs_that_failed_are_counted_and_kept_out_of_the_times() {
    let (runner, mut outcomes) = run_all(open(STUDY).unwrap());
    let mean = (outcomes[1].time + outcomes[2].time) / 2.0;
    (outcomes[0].end, outcomes[0].time) = (crate::End::Stalled, 1000.0);
    let findings = StudyFindings::new(runner.study(), &outcomes);
    assert_eq!(findings.cases[0].statistics.unwrap().mean.value, mean);
    assert!(
        String::from_utf8(findings.cases_csv()).unwrap().contains("\nNarrow,1,3,2,0,1,0,0,25,")
    );
    assert!(findings.panel(0, None).contains("2 of 3 <mark>1 stalled</mark>"));
}

#[test]
fn a_wider_door_is_found_to_be_faster() {
    let (runner, outcomes) = run_all(open(&STUDY.replace("seeds = 3", "seeds = 6")).unwrap());
    let findings = StudyFindings::new(runner.study(), &outcomes);
    let compared = findings.comparison(2).unwrap();
    // All six are quicker than all six: 2 of the 924 orders are that extreme.
    assert!(compared.difference.high < Some(0.0) && (compared.p - 2.0 / 924.0).abs() < 1e-9);
    assert!(findings.panel(2, None).contains("% faster"));
}

#[test]
fn the_report_stands_alone_and_names_stay_text() {
    let hostile = STUDY.replace("Doors", "</title><script>").replace("Narrow", "<img src=x>");
    let (runner, outcomes) = run_all(
        open(&hostile.replace("set.people.radius = 0.25", "set.exits.0.name = '<script>'"))
            .unwrap(),
    );
    let findings = StudyFindings::new(runner.study(), &outcomes);
    let report = findings.report(&runner, "https://example.org/", &Default::default()).unwrap();
    for html in [&report, &findings.panel(0, None)] {
        assert!(
            html.contains("&lt;img src=x&gt;")
                && !html.contains("<img")
                && !html.contains("<script")
        );
    }
    let link = runner.study().to_link("https://example.org/").unwrap();
    let targets: Vec<&str> = report.split("href=\"").skip(1).collect();
    // A plan, a diagnosis and three heat maps for each variant, and a map of pressure where anyone touched.
    let maps = 10 + report.matches(" N/m</text>").count();
    assert_eq!(targets.iter().filter(|target| target.starts_with("data:image/png")).count(), maps);
    assert!(
        targets.len() == maps + 1 && targets[maps].starts_with(&link) && !report.contains("url(")
    );
    for part in [
        crate::VERSION,
        "the seeds 1 to 3",
        "Relaxation time",
        "Peak density",
        "swept: 1, [1.4, 1.6]",
    ] {
        assert!(report.contains(part), "{part}");
    }
}

#[test]
fn a_mistake_is_named_before_any_run() {
    for (right, wrong, says) in [
        ("seeds = 3", "seeds = 0", "at least one seed"),
        ("seeds = 3", "seeds = [4, 4]", "none twice"),
        ("seeds = 3", "seeds = 9000000000", "up to 1000000 runs"),
        ("seeds = 3", "seeds = 2.5", "line 5"),
        ("seeds = 3", "seeds = 3\nsweps = 1", "Did you mean `sweeps`?"),
        ("version = 1", "version = 2", "newer Muster"),
        ("room.toml", "rom.toml", "\"rom.toml\" cannot be read"),
        ("wide.png", "wid.png", "\"wid.png\" cannot be read"),
        ("people.speed", "people.sped", "Did you mean `speed`?"),
        ("people.speed", "seed", "other than `seed`"),
        ("[1, [1.4, 1.6]]", "[1, -2]", "people.speed = -2"),
        ("[1, [1.4, 1.6]]", "[]", "at least one value"),
        ("radius = 0.25", "radius = 25", "setting `people.radius`"),
    ] {
        let message = open(&STUDY.replace(right, wrong)).unwrap_err().to_string();
        assert!(message.contains(says), "{message}");
    }
    let too_wide = Runner::new(open(&STUDY.replace("radius = 0.25", "radius = 0.6")).unwrap());
    assert!(too_wide.check().unwrap_err().to_string().starts_with("Narrow, people.speed"));
}

#[test]
fn the_runs_are_set_against_a_target_time_which_changes_none_of_them() {
    let (runner, outcomes) = run_all(open(STUDY).unwrap());
    let mut times: Vec<f64> = outcomes[..3].iter().map(|run| run.time).collect();
    times.sort_by(f64::total_cmp);
    let (runner, again) = run_all(runner.study().clone().with_target_time(Some(times[1])).unwrap());
    assert_eq!((runner.study().target_time(), &again), (Some(times[1]), &outcomes));

    let findings = StudyFindings::new(runner.study(), &outcomes);
    assert_eq!([0, 3].map(|case| findings.cases[case].within_target()), [Some(2), Some(3)]);
    let panel = findings.panel(0, None);
    assert!(
        panel.contains("Only 2 of 3 runs met the target of 0:") && panel.contains("Every run met")
    );
    let slowest = panel.split("and in 0:").nth(1).unwrap().split(' ').next().unwrap();
    assert!((slowest.parse::<f64>().unwrap() - times[2]).abs() <= 0.5);
    assert!(findings.lines()[0].contains("; 2 within the target of"));
}

#[test]
fn a_quick_run_that_leaves_or_injures_someone_misses_the_target() {
    let (runner, mut outcomes) =
        run_all(open(&STUDY.replace("seeds", "set.target_time = 900\nseeds")).unwrap());
    (outcomes[0].end, outcomes[0].evacuated) = (crate::End::ExitsFull, 18);
    outcomes[1].figures.insert("injured".into(), 1.0);
    let findings = StudyFindings::new(runner.study(), &outcomes);
    assert_eq!(findings.cases[0].within_target(), Some(1));
    let panel = findings.panel(0, None);
    assert!(panel.contains("In 1 of 3 runs people were left behind, 7 on average."), "{panel}");
    assert!(
        panel.contains("In the others, all but the injured were out")
            && panel.contains("target of 15:00")
    );
    assert!(panel.contains("going by the complete runs alone"));
}

#[test]
fn the_report_assesses_only_ships_by_imo_and_gives_its_maps_one_scale() {
    let report = |study: &str| {
        let (runner, outcomes) = run_all(open(study).unwrap());
        StudyFindings::new(runner.study(), &outcomes)
            .report(&runner, "", &Default::default())
            .unwrap()
    };
    let hall = report(STUDY);
    let ship = report(&STUDY.replace("seeds", "set.exits.0.capacity = 50\nseeds"));
    assert_eq!([&hall, &ship].map(|report| report.contains("IMO assessment")), [false, true]);
    let tops: Vec<_> = hall
        .split("<figcaption>Exit time")
        .skip(1)
        .map(|map| map.split("key top").nth(1).unwrap().split(['>', '<']).nth(1))
        .collect();
    assert!(tops.len() == 2 && tops[0] == tops[1], "{tops:?}");
}

#[test]
fn renamed_variants_keep_what_they_are_compared_with() {
    let study = open(&STUDY.replace("name = \"Narrow\"", "name = \"Narrow\"\nagainst = \"Wide\""));
    let study = study.unwrap().renamed("Gates".into(), &["Wide".into(), "Wider".into()]).unwrap();
    let [first, second] = study.variants() else { panic!() };
    assert_eq!((&*first.name, first.against.as_ref()), ("Wide", Some(&second.name)));
    assert_eq!((study.name(), &*second.name), ("Gates", "Wider"));
}

#[test]
fn the_imo_assessment_appears_for_imos_people_without_any_seats() {
    let has_assessment = |rest: &str| {
        let source = format!(
            "version = 1\nscenario = \"room.toml\"\nseeds = 2\nset.occupancy = 0.1\n{rest}"
        );
        let (runner, outcomes) = run_all(open(&source).unwrap());
        StudyFindings::new(runner.study(), &outcomes)
            .report(&runner, "", &Default::default())
            .unwrap()
            .contains("IMO assessment")
    };
    assert!(!has_assessment(""));
    assert!(has_assessment("set.preset = \"imo\""));
    assert!(has_assessment("set.spawns.0.mix.imo-crew = 0.5"));
    assert!(has_assessment("sweeps = [{ key = \"preset\", values = [\"measured\", \"imo\"] }]"));
}

#[test]
fn the_studys_settings_hold_in_a_list_that_a_variant_gives() {
    let study = open(
        "version = 1\nscenario = 'room.toml'\nseeds = 1\nset.'exits.*.rate' = 0.25\nvariants = [\
         { name = 'A', set.exits = [{ index = 3 }] }, { name = 'B', set.exits = [{ index = 3, rate = 2 }] }]",
    )
    .unwrap();
    let rates = [0, 1].map(|run| study.project_of_run(run).unwrap().scenario().exits[0].rate);
    assert_eq!(rates, [Some(0.25), Some(2.0)]);
}

#[test]
fn the_report_credits_a_use_only_with_what_it_gave() {
    let report = |settings: &str| {
        let source = format!(
            "version = 1\nscenario = 'room.toml'\nseeds = 1\nset.spawns.0.use = 'office'\n{settings}"
        );
        let (runner, outcomes) = run_all(open(&source).unwrap());
        let findings = StudyFindings::new(runner.study(), &outcomes);
        findings.report(&runner, "", &Default::default()).unwrap()
    };
    assert!(report("").contains("<td>Its use: Office</td>"));
    let changed = report("set.spawns.0.response = 5\nset.occupancy = 2");
    assert!(
        changed.contains("The time is set for this project. The number is then multiplied by 2")
    );
    assert!(report("set.spawns.0.count = 9").contains("The number is set for this project"));
}
