//! IMO's cases, built from one ship.

use super::drawing::{Drawing, building, example, with_settings};
use crate::assessment::{Assessment, CaseRun, CaseRunner, Job, Population, Verdict};
use crate::{End, Project};

/// Two decks in two vertical zones, each with a stair. The one at the right is wider, and serves more.
fn ferry(settings: &[&str]) -> Project {
    let lower = Drawing::open(40.0, 8.0, 0.1)
        .zone([0.0, 0.0, 4.0, 8.0], 0)
        .with("name = 'Crew'\nuse = 'crew-cabin'\ncapacity = 12")
        .zone([22.0, 0.0, 40.0, 3.0], 0)
        .with("name = 'Cabins'\nuse = 'cabin'\ncapacity = 30")
        .zone([12.0, 0.0, 16.0, 3.0], 0)
        .with("name = 'Galley'\nuse = 'service-space'")
        .stair([6.0, 5.0, 11.0, 6.4], "name = 'Aft'\nto = 1\nfoot = [6, 2.3]\nhead = [11, 2.3]")
        .stair([24.0, 5.0, 29.0, 7.0], "name = 'Forward'\nto = 1\nfoot = [29, 2]\nhead = [24, 2]");
    let upper = Drawing::open(40.0, 8.0, 0.1)
        .zone([32.0, 0.0, 40.0, 8.0], 0)
        .with("name = 'Lounge'\nuse = 'public-space'\ncapacity = 40")
        .area([13.0, 0.0, 21.0, 8.0], "Station")
        .exit([0.0, 0.0, 3.0, 0.5], Some(50))
        .with("launch = 300");
    with_settings(building(&[lower, upper], &["ship.bulkheads=[20]"]), settings)
}

fn populations(project: &Project) -> Vec<(u8, Population, u64)> {
    let assessment = Assessment::new(project, None).unwrap();
    let cases = assessment.cases().zip(assessment.findings().cases);
    cases
        .map(|((number, project), case)| (number, case.population, project.scenario().head_count()))
        .collect()
}

fn complete(project: &Project, runs: usize) -> Assessment {
    let mut assessment = Assessment::new(project, Some(runs)).unwrap();
    while let Some(&job) = assessment.jobs().last() {
        let (_, project) = assessment.cases().find(|case| case.0 == job.case).unwrap();
        let run = CaseRunner::new(project.clone()).unwrap().run(job).unwrap();
        assessment.add(run).unwrap();
    }
    assessment
}

/// Gives every job a time instead of running it.
fn with_times(project: &Project, time: impl Fn(Job) -> Option<f64>) -> Assessment {
    let mut assessment = Assessment::new(project, None).unwrap();
    while let Some(&job) = assessment.jobs().last() {
        let run = CaseRun {
            job,
            digest: assessment.digest_of(job.case).unwrap(),
            warnings: vec![],
            end: End::Assembled,
            time: time(job),
            left_behind: vec![],
            stations: vec![(0, 0.0); 9],
            vertical_zones: vec![1.0, 2.0],
            stairs: vec![1, 1],
            congested: vec![],
            queues: vec![],
            state_hash: String::new(),
        };
        assessment.add(run).unwrap();
    }
    assessment
}

#[test]
fn twelve_hundred_crew_are_split_as_the_circular_has_it() {
    let cases = populations(&ferry(&["ship.crew=1200"]));
    let crew = Population {
        crew_in_service_spaces: 200,
        crew_in_counterflow: 100,
        crew_left_out: 100,
        ..Population::default()
    };
    assert_eq!(
        cases[0],
        (1, Population { passengers_in_cabins: 30, crew_in_cabins: 800, ..crew }, 1130)
    );
    let by_day = Population {
        passengers_in_public_spaces: 30,
        crew_in_cabins: 400,
        crew_in_public_spaces: 400,
        ..crew
    };
    assert_eq!(cases[1], (2, by_day, 1130));
    assert_eq!((cases.len(), cases[2].0, cases[2].2), (3, 6, 1230));
}

#[test]
fn the_cruise_ship_has_the_same_cases_by_day_and_by_night_within_its_certificate() {
    let cases = populations(&example("cruise-day", &[]));
    assert_eq!(cases, populations(&example("cruise-night", &[])));
    let totals: Vec<_> =
        cases.iter().map(|(number, own, _)| (*number, own.passengers() + own.crew())).collect();
    assert_eq!(totals, [(1, 2790), (2, 2790), (5, 3000), (6, 3000)]);
}

#[test]
fn a_public_space_without_seats_holds_one_for_two_square_metres() {
    assert_eq!(populations(&ferry(&["spawns.3.capacity=none"]))[1].1.passengers(), 24);
}

#[test]
fn a_ferry_is_assessed_in_every_case_and_loses_the_stair_of_its_slowest_zone() {
    let assessment = complete(&ferry(&[]), 2);
    let findings = assessment.findings();
    let times: Vec<_> =
        findings.cases.iter().map(|case| (case.number, case.travel_time.unwrap())).collect();
    assert_eq!(times.iter().map(|own| own.0).collect::<Vec<_>>(), [1, 2, 3, 4, 6]);
    assert!(
        times[0].1 > 500.0 && times[1].1 < 400.0 && times[2].1 > times[0].1 && times[4].1 > 300.0,
        "{times:?}"
    );
    assert!(
        findings.cases[2]
            .degradation
            .as_ref()
            .unwrap()
            .contains("zone 2 took longest in case 1. Its widest run of stairs is lost: Forward.")
    );
    assert_eq!(
        (findings.verdict, findings.travel_time, findings.limit_min),
        (Verdict::Open, Some(times[2].1), 60.0)
    );
    let report = assessment.report("", &Default::default()).unwrap();
    for words in [
        "too few runs",
        "Crew in counterflow",
        "Arrivals in each area",
        "is assumed",
        "Case 6: embarkation",
    ] {
        assert!(report.contains(words), "{words}");
    }
}

#[test]
fn a_zone_that_needs_its_only_stair_takes_its_neighbours_people_instead() {
    let decks = [
        Drawing::open(40.0, 8.0, 0.1)
            .wall([19.9, 0.0, 20.1, 8.0])
            .zone([0.0, 0.0, 18.0, 3.0], 0)
            .with("use = 'cabin'\ncapacity = 20")
            .zone([22.0, 0.0, 40.0, 3.0], 0)
            .with("use = 'cabin'\ncapacity = 20")
            .stair([6.0, 5.0, 11.0, 7.0], "to = 1\nfoot = [6, 2]\nhead = [11, 2]")
            .stair([29.0, 5.0, 34.0, 7.0], "to = 1\nfoot = [34, 2]\nhead = [29, 2]"),
        Drawing::open(40.0, 8.0, 0.1).area([16.0, 0.0, 24.0, 8.0], "Station"),
    ];
    let findings = complete(&building(&decks, &["ship.bulkheads=[20]"]), 1).findings();
    let case = findings.cases.last().unwrap();
    assert!(case.degradation.as_ref().unwrap().contains("So 10 people, half of those in zone"));
    assert!(
        case.number == 3 && case.people == 40 && case.travel_time > findings.cases[0].travel_time,
        "{findings:?}"
    );
}

#[test]
fn cases_run_in_fifties_until_they_converge_and_are_judged_by_the_ships_limit() {
    let outcome = |settings: &[&str], least: f64| {
        let time = |job: Job| {
            Some(if job.case == 3 { least + f64::from(job.seed * job.seed % 97) } else { 600.0 })
        };
        let findings = with_times(&ferry(settings), time).findings();
        (findings.verdict, findings.cases.iter().map(|case| case.times.len()).collect::<Vec<_>>())
    };
    assert_eq!(outcome(&[], 600.0), (Verdict::Met, vec![50; 5]));
    assert_eq!(outcome(&[], 1840.0), (Verdict::NotMet, vec![50, 50, 100, 50, 50]));
    assert_eq!(outcome(&["ship.bulkheads=[10, 20, 30]"], 1840.0).0, Verdict::Met);
    assert_eq!(outcome(&["ship.bulkheads=[20, 100, 200]"], 1840.0).0, Verdict::NotMet);
    assert_eq!(
        outcome(&["ship.bulkheads=[10, 20, 30]", "ship.ro_ro=true"], 1840.0).0,
        Verdict::NotMet
    );
    assert_eq!(outcome(&["ship.embarkation_time=500"], 600.0).0, Verdict::NotMet);
}

#[test]
fn one_run_that_leaves_anyone_behind_fails_the_ship() {
    let findings =
        with_times(&ferry(&[]), |job| (job != Job { case: 2, seed: 7 }).then_some(600.0))
            .findings();
    assert_eq!((findings.verdict, findings.travel_time), (Verdict::NotMet, None));
    assert!(findings.conclusion.contains("does not meet the performance standard in case 2"));
}

#[test]
fn a_ship_without_uses_or_stations_is_refused_with_the_remedy() {
    let refusal =
        |settings: &[&str]| Assessment::new(&ferry(settings), None).unwrap_err().to_string();
    assert!(
        refusal(&["spawns.1.use=none", "spawns.1.count=5"])
            .contains("none is given for \"Cabins\"")
    );
    assert!(refusal(&["areas.0.station=false"]).contains("assembly stations, and there is none"));
}

#[test]
fn the_boats_must_take_all_that_the_certificate_allows() {
    let findings = complete(&ferry(&["ship.certified=60"]), 1).findings();
    let case = findings.cases.last().unwrap();
    assert_eq!((case.number, case.people, findings.verdict), (6, 60, Verdict::NotMet));
    assert!(findings.warnings.concat().contains("Case 6: There are 60 people but only 50 seats"));
    assert!(!findings.warnings.concat().contains("Nobody goes to"));
}

#[test]
fn the_cases_keep_to_the_circulars_speeds_on_stairs() {
    let first_case = |settings: &[&str]| {
        Assessment::new(&ferry(settings), None).unwrap().cases().next().unwrap().1.to_toml()
    };
    assert_eq!(first_case(&["stairs.*.speed_up=3"]), first_case(&[]));
}
