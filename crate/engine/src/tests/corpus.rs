//! Real plans by other people, from the folder that `MUSTER_CORPUS` names.

use std::io::Write;
use std::path::PathBuf;

use super::invariants::assert_nobody_enters_a_wall;
use crate::{End, Project, Run, Summary};

/// A folder of the corpus, or `None` after saying that the test is skipped.
pub fn folder(name: &str) -> Option<PathBuf> {
    let corpus = std::env::var_os("MUSTER_CORPUS");
    if corpus.is_none() {
        // Not eprintln!, which the test runner would swallow.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        writeln!(std::io::stderr(), "skipped {test}: MUSTER_CORPUS is not set").unwrap();
    }
    Some(PathBuf::from(corpus?).join(name))
}

pub fn ship(conf: &str) -> Option<Project> {
    let folder = folder("ship-deck")?;
    let read = |name: &str| std::fs::read(folder.join(name));
    Some(Project::open(conf, &read(conf).unwrap(), read).unwrap())
}

fn on_five_seeds(number: u32, check: impl Fn(&Project, &mut Run) -> Summary) {
    let Some(mut project) = ship(&format!("costa_voyager_{number}.conf")) else { return };
    assert_eq!(project.warnings(), [] as [String; 0]);
    project.set("duration", "2000").unwrap();
    for seed in 1..=5 {
        project.set("seed", &seed.to_string()).unwrap();
        let summary = check(&project, &mut Run::new(&project).unwrap());
        assert!(summary.exits.iter().all(|exit| Some(exit.count) <= exit.capacity), "{summary:?}");
    }
}

fn ends_all_out(_: &Project, run: &mut Run) -> Summary {
    let summary = run.finish();
    assert_eq!(summary.end, Some(End::AllOut), "{summary:?}");
    summary
}

#[test]
fn a_full_ship_with_spreading_news_empties() {
    on_five_seeds(9, ends_all_out);
}

#[test]
fn a_full_ship_with_news_at_once_empties() {
    on_five_seeds(20, ends_all_out);
}

#[test]
fn a_half_full_ship_empties() {
    on_five_seeds(31, ends_all_out);
    on_five_seeds(42, ends_all_out);
}

#[test]
fn a_ship_short_of_seats_fills_every_one() {
    on_five_seeds(45, |_, run| {
        let summary = run.finish();
        assert_eq!(
            (summary.end, summary.evacuated, summary.inside),
            (Some(End::ExitsFull), 440, 160)
        );
        summary
    });
}

#[test]
fn a_stampede_on_the_ship_leaves_nobody_in_a_wall_or_stuck() {
    on_five_seeds(66, |project, run| {
        assert_nobody_enters_a_wall(project, run);
        ends_all_out(project, run)
    });
}

#[test]
fn the_authors_demo_fills_its_three_exits() {
    let Some(project) = ship("democonfig.conf") else { return };
    let summary = Run::new(&project).unwrap().finish();
    assert_eq!((summary.end, summary.evacuated, summary.inside), (Some(End::ExitsFull), 35, 20));
}
