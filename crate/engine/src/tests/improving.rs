//! The search for a better design, against trying every design.

use rayon::prelude::*;

use super::drawing::{Drawing, example, with_settings};
use crate::improve::{Aim, Brief, Findings, Search, TrialRunner};
use crate::report::report_parts;
use crate::scenario::TitleBlock;
use crate::study::{Runner, Study, StudyFindings};
use crate::{End, Project};

const MEASURED: &str = "preset=measured";
const EXIT: Brief = Brief { add_exit: Some(1.0), widen: None, assign: false, aim: Aim::Mean };
const ASSIGN: Brief = Brief { add_exit: None, assign: true, ..EXIT };

fn searched(project: &Project, brief: Brief) -> (Search, Findings) {
    let mut search = Search::new(project.clone(), brief).unwrap();
    let runner = TrialRunner::new(project.clone()).unwrap();
    loop {
        let trials: Vec<_> = search.jobs().par_iter().map(|job| runner.run(job).unwrap()).collect();
        if trials.is_empty() {
            let findings = search.findings();
            return (search, findings);
        }
        trials.into_iter().rev().for_each(|trial| search.add(trial));
    }
}

/// The mean time on seeds that no search uses.
fn mean_time(project: &Project, seeds: std::ops::Range<u64>) -> f64 {
    let variants = vec![crate::study::Variant {
        name: String::new(),
        project: project.clone(),
        against: None,
    }];
    let runner = Runner::new(
        Study::new(String::new(), variants, Vec::new(), seeds.clone().collect()).unwrap(),
    );
    let outcomes: Vec<_> =
        (0..seeds.count()).into_par_iter().map(|run| runner.run(run).unwrap()).collect();
    assert!(outcomes.iter().all(|outcome| outcome.end == End::AllOut));
    outcomes.iter().map(|outcome| outcome.time).sum::<f64>() / outcomes.len() as f64
}

fn shell(width: f32, height: f32) -> Drawing {
    let outer =
        Drawing::open(width + 4.6, height + 4.6, 0.1).wall([2.0, 2.0, width + 2.6, height + 2.6]);
    outer.floor([2.3, 2.3, width + 2.3, height + 2.3])
}

/// A crowded room at the far end of a corridor, beside a quiet one.
fn two_rooms() -> Drawing {
    let rooms = shell(16.0, 8.0).zone([2.3, 2.3, 9.0, 8.0], 10).zone([10.5, 2.3, 18.3, 8.0], 50);
    let walls = rooms.wall([2.3, 8.2, 18.3, 8.4]).wall([10.0, 2.3, 10.2, 8.2]);
    walls.floor([4.0, 8.2, 5.0, 8.4]).floor([11.0, 8.2, 12.0, 8.4]).exit([2.0, 8.8, 2.3, 9.8], None)
}

fn small_plans() -> Vec<(&'static str, Project)> {
    let room = shell(15.0, 10.0).zone([2.3, 2.3, 17.3, 12.3], 100).exit([2.0, 3.0, 2.3, 4.0], None);
    let long = shell(30.0, 5.0).zone([16.0, 2.3, 32.3, 7.3], 25).exit([2.0, 4.0, 2.3, 5.0], None);
    let ell = Drawing::open(20.0, 20.0, 0.1)
        .wall([0.0, 0.0, 20.0, 20.0])
        .floor([1.0, 1.0, 19.0, 7.0])
        .floor([1.0, 1.0, 7.0, 19.0]);
    let ell = ell
        .zone([10.0, 1.0, 19.0, 7.0], 20)
        .zone([1.0, 9.0, 7.0, 19.0], 60)
        .exit([19.0, 3.0, 19.4, 4.0], None);
    let rows = (0..5_u8).map(|row| 5.0 + 2.0 * f32::from(row)).map(|x| [x, 4.3, x + 0.8, 12.3]);
    let shelves = rows
        .fold(shell(14.0, 10.0).zone([2.3, 2.3, 16.3, 12.3], 60), Drawing::wall)
        .exit([2.0, 10.0, 2.3, 11.0], None);
    vec![
        ("a room", room.project(&[MEASURED])),
        ("a long room", long.project(&[MEASURED])),
        ("an L in solid", ell.project(&[MEASURED])),
        ("two rooms", two_rooms().project(&[MEASURED])),
        (
            "two rooms, turned",
            two_rooms().turned(25.0, 0.1).project(&["preset=imo", "people.response=[0, 10]"]),
        ),
        ("shelves", shelves.project(&[MEASURED])),
    ]
}

/// Tries every other site, which is one in each half metre, on as many seeds as the proposal's time needed. The best five
/// are run again on sixty others, as the proposal is.
fn assert_as_good_as_trying_all(name: &str, project: &Project) {
    let (search, findings) = searched(project, EXIT);
    let seeds = findings.seeds.len();
    let designs = Vec::from_iter(search.every_exit().step_by(2));
    let mut all = Vec::from_iter(
        designs.iter().map(|design| (mean_time(design, 1..seeds as u64 + 1), design)),
    );
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let best =
        all.iter().take(5).map(|(_, design)| mean_time(design, 101..161)).fold(f64::MAX, f64::min);
    let (claimed, own) = (
        findings.proposals[0].figures.mean.unwrap(),
        mean_time(&search.proposed(&findings, 0).unwrap(), 101..161),
    );
    let figures = format!(
        "{name}: best {best:.2} s, proposal {own:.2} s, claimed {claimed:.2} s, {} of {} runs",
        findings.runs,
        seeds * all.len()
    );
    eprintln!("{figures}");
    assert!(
        own < 1.03 * best
            && (claimed / own - 1.0).abs() < 0.05
            && 5 * findings.runs <= seeds * all.len(),
        "{figures}"
    );
}

#[test]
fn the_proposed_exit_is_as_good_as_the_best_of_all_for_a_fifth_of_the_runs() {
    let (name, project) = &small_plans()[3];
    assert_as_good_as_trying_all(name, project);
}

#[test]
#[ignore = "it tries every position on six plans, with three searches each"]
fn the_same_holds_on_every_small_plan_and_other_seeds() {
    for (name, project) in small_plans() {
        for seed in 1..=3 {
            assert_as_good_as_trying_all(
                name,
                &with_settings(project.clone(), &[format!("seed={seed}")]),
            );
        }
    }
}

#[test]
fn an_exit_that_adjoins_another_is_called_no_second_way_out_and_a_true_one_is_proposed_too() {
    let (_, findings) = searched(&small_plans()[0].1, EXIT);
    let adjoins = findings
        .proposals
        .iter()
        .map(|own| own.description.ends_with("with Exit 1, and so is no second way out."));
    assert_eq!(Vec::from_iter(adjoins), [true, false], "{findings:?}");
}

#[test]
fn the_budget_goes_to_the_bottleneck_and_is_kept() {
    let hall = shell(16.0, 8.0).zone([2.3, 2.3, 10.0, 10.3], 70).wall([11.0, 2.3, 11.2, 10.3]);
    let project =
        hall.floor([11.0, 6.0, 11.2, 6.8]).exit([18.3, 5.0, 18.6, 7.4], None).project(&[MEASURED]);
    let (_, findings) = searched(&project, Brief { add_exit: None, widen: Some(0.6), ..EXIT });
    let best = &findings.proposals[0];
    assert!(
        best.description.starts_with("Widen Doorway 1")
            && best.description.ends_with("from 0.80 to 1.40 m."),
        "{findings:?}"
    );
    let ([low, high], gain) =
        (best.gain.unwrap(), findings.baseline.mean.unwrap() - best.figures.mean.unwrap());
    assert!(0.0 < low && low < gain && gain < high);
}

fn two_exits() -> Drawing {
    let hall = shell(14.0, 8.0).zone([2.3, 2.3, 8.0, 10.3], 30).zone([10.0, 2.3, 16.3, 10.3], 30);
    hall.exit([2.0, 6.0, 2.3, 7.0], None).exit([16.3, 6.0, 16.6, 7.0], None)
}

#[test]
fn zones_that_cross_each_other_are_sent_to_their_own_side_and_then_nothing_helps() {
    let crossed = two_exits().project(&[MEASURED, "spawns.0.exit=Exit 2", "spawns.1.exit=Exit 1"]);
    let (search, findings) = searched(&crossed, ASSIGN);
    let better = search.proposed(&findings, 0).unwrap();
    assert!(findings.proposals[0].figures.mean < findings.baseline.mean.map(|mean| 0.8 * mean));
    let (_, again) = searched(&better, ASSIGN);
    assert!(
        again.proposals.is_empty() && again.conclusion.starts_with("Nothing helps."),
        "{again:?}"
    );
}

#[test]
fn stations_and_boats_are_assigned_within_their_seats() {
    let deck = Drawing::open(30.0, 8.0, 0.1)
        .zone([0.0, 0.0, 6.0, 8.0], 20)
        .zone([24.0, 0.0, 30.0, 8.0], 20);
    let deck = deck.area([8.0, 2.0, 12.0, 6.0], "Fore").area([18.0, 2.0, 22.0, 6.0], "Aft");
    let deck = deck.exit([9.0, 0.0, 11.0, 0.3], Some(20)).exit([19.0, 0.0, 21.0, 0.3], Some(20));
    let journey = |zone: u8, station: &str, boat: u8| {
        format!("spawns.{zone}.journey=[{{ go = '{station}' }}, {{ leave = ['Exit {boat}'] }}]")
    };
    let (search, findings) = searched(
        &deck.project(&[MEASURED.into(), journey(0, "Aft", 1), journey(1, "Fore", 2)]),
        ASSIGN,
    );
    let better = search.proposed(&findings, 0).unwrap();
    let mut run = crate::Run::new(&better).unwrap().analysed();
    run.finish();
    for person in run.analysis().unwrap().agents().iter().flatten() {
        assert_eq!(
            (person.assembly.unwrap().0, person.departure.unwrap().0),
            (person.zone, person.zone)
        );
    }
    assert!(findings.proposals[0].figures.mean < findings.baseline.mean.map(|mean| 0.7 * mean));
}

#[test]
fn a_design_that_strands_anyone_never_wins_and_one_that_strands_nobody_beats_it() {
    // Every design ends at the time limit, sooner than any that got everyone out would.
    let (_, cut_short) = searched(&two_rooms().project(&[MEASURED, "duration=8"]), EXIT);
    assert!(cut_short.proposals.is_empty() && cut_short.baseline.mean.is_none());
    assert!(
        cut_short
            .conclusion
            .starts_with("As it is, the design leaves people behind. Nothing helps")
    );

    let (_, rescued) = searched(&two_rooms().project(&[MEASURED, "duration=37"]), EXIT);
    let best = rescued.proposals.first().unwrap_or_else(|| panic!("{rescued:?}"));
    assert!(
        rescued.baseline.mean.is_none()
            && best.gain.is_none()
            && best.figures.percentile_95 < Some(37.0),
        "{rescued:?}"
    );
}

#[test]
fn the_aim_can_be_the_percentile_or_the_margin_against_a_fire() {
    let crossed = two_exits().project(&[MEASURED, "occupancy=0.3", "spawns.0.exit=Exit 2"]);
    let (_, findings) = searched(&crossed, Brief { aim: Aim::P95, ..ASSIGN });
    let ([low, high], best) = (findings.proposals[0].gain.unwrap(), findings.proposals[0].figures);
    let gain = findings.baseline.percentile_95.unwrap() - best.percentile_95.unwrap();
    assert!(
        findings.seeds.len() >= 72 && low <= gain && gain <= high && best.percentile_95 > best.mean
    );

    // The quiet room fills with smoke first, so its few people need the exit more than the crowd does.
    let smoke = "smoke=[{ polygon = [[2, 4.2], [10, 4.2], [10, 10.6], [2, 10.6]], extinction = [[0, 0], [14, 0], [15, 0.35]] }]";
    let project = two_rooms().project(&[MEASURED, "spawns.0.count=25", smoke]);
    let (_, findings) = searched(&project, Brief { aim: Aim::Margin, ..EXIT });
    assert!(findings.proposals[0].description.contains("of Zone 1,"), "{findings:?}");
    let refusal = Search::new(two_rooms().project(&[MEASURED]), Brief { aim: Aim::Margin, ..EXIT })
        .unwrap_err();
    assert!(refusal.to_string().starts_with("There is no fire"));
}

#[test]
fn the_best_so_far_comes_within_a_few_runs_and_is_called_unconfirmed() {
    let hall = example("hall", &["occupancy=0.4"]);
    let (mut search, runner) =
        (Search::new(hall.clone(), EXIT).unwrap(), TrialRunner::new(hall).unwrap());
    search.jobs().iter().take(8).for_each(|job| search.add(runner.run(job).unwrap()));
    let findings = search.findings();
    assert!(
        !findings.is_confirmed
            && findings.proposals[0].gain.is_none()
            && findings.conclusion.contains("not yet confirmed")
    );
    assert!(search.report("", &TitleBlock::default()).is_err());
}

#[test]
fn the_report_has_the_answer_first_and_its_parts_keep_names_as_text() {
    let named = [
        "spawns.0.name==1+1 <b>",
        "report.project=1204",
        "report.author=<script>",
        "report.date=2027-01-02",
    ];
    let project = two_exits().project(&[&[MEASURED, "spawns.0.exit=Exit 2"][..], &named].concat());
    let stored = Project::from_link(&project.to_link("https://example.org/").unwrap()).unwrap();
    let (search, findings) = searched(&stored, ASSIGN);
    let report = search.report("", &stored.scenario().report).unwrap();
    let headings =
        Vec::from_iter(report.split("<h2>").skip(1).map(|rest| rest.split('<').next().unwrap()));
    let wanted = "Answer, Plans, Assumptions, Results, Diagnosis, Cross-check by hand, Proposals, Limits and validation, Statistics";
    assert!(headings.join(", ").starts_with(wanted), "{headings:?}");
    for words in [
        "<dd>1204</dd>",
        "<dd>&lt;script&gt;</dd>",
        "<dd>2027-01-02</dd>",
        "Exit 1",
        "1.00 m",
        &format!("{:.1}", findings.proposals[0].figures.mean.unwrap()),
    ] {
        assert!(
            report.contains(words) && !report.contains("<script") && !report.contains("1+1 <b>"),
            "{words}"
        );
    }
    let parts = report_parts(&report);
    assert_eq!(parts.len(), report.matches("<figure").count() + report.matches("<table").count());
    let people =
        parts.iter().find(|(name, _)| name == "table-02-the-people-60-in-all.csv").unwrap();
    assert!(String::from_utf8_lossy(&people.1).contains("\n'=1+1 <b>,30,0 s,"));
}

#[test]
fn each_exit_and_each_stairwell_is_lost_in_turn() {
    let study = Study::of_losses(&example("school", &["occupancy=0.1"]), 1).unwrap();
    let names = Vec::from_iter(study.variants().iter().map(|variant| variant.name.as_str()));
    assert_eq!(
        names[..4],
        ["Nothing lost", "Without Main entrance", "Without West door", "Without East door"]
    );
    assert_eq!(
        names[4..],
        ["Without West stair 1 to West stair 2", "Without East stair 1 to East stair 2"]
    );
    let runner = Runner::new(study);
    for (case, lost) in [(1, "Main entrance"), (5, "East stair 1")] {
        let summary = runner.start(case).unwrap().finish();
        assert!(
            summary.end == Some(End::AllOut)
                && summary.passages.iter().any(|own| own.name == lost && own.count == 0)
        );
    }

    let reopened = "events=[{ time = 2, action = 'open', targets = ['Exit 1'] }, { time = 3, action = 'open', side = 'left' }]";
    let runner =
        Runner::new(Study::of_losses(&two_rooms().project(&[MEASURED, reopened]), 1).unwrap());
    let outcomes = [0, 1].map(|run| runner.run(run).unwrap());
    assert_eq!(outcomes.each_ref().map(|outcome| outcome.evacuated), [60, 0]);
    assert!(
        StudyFindings::new(runner.study(), &outcomes)
            .panel(1, None)
            .contains("people were left behind, 60 on average")
    );
}
