//! Runs the scenario file that is named last, on one thread, and prints what that cost as JSON.
//! `scripts/bench` makes ratios of it.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use muster::internal::Site;
use muster::{Project, Run};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .skip(1)
        .find(|word| !word.starts_with("--"))
        .ok_or("Name a scenario file, or use scripts/bench.")?;
    let file = PathBuf::from(&path);
    let project = Project::open(&path, &std::fs::read(&file)?, |name| {
        std::fs::read(file.with_file_name(name))
    })?;

    let (site, prepare_seconds, prepare_bytes) = measured(|| {
        let site =
            Site::new(project.scenario(), project.pictures(), project.fire(), None, &mut |_| {});
        site.inspect(|site| site.prepare_for_runs(project.scenario()))
    });
    let site = Arc::new(site?);
    let (outcome, _, crowd_bytes) = measured(|| {
        let mut run = Run::on_site(&project, site)?;
        let laps: Vec<_> = std::iter::from_fn(|| lap(&mut run)).collect();
        Ok::<_, muster::Error>((run.summary(), laps))
    });
    let (summary, laps) = outcome?;
    let costs = json!({
        "prepare_seconds": prepare_seconds,
        "prepare_bytes": prepare_bytes,
        "crowd_bytes": crowd_bytes,
        "summary": summary,
        "laps": laps,
    });
    println!("{costs}");
    Ok(())
}

/// Does some work, and returns its result, the seconds that it took and the most bytes that it
/// held.
fn measured<T>(work: impl FnOnce() -> T) -> (T, f64, u64) {
    let (started, mut result) = (Instant::now(), None);
    let memory = allocation_counter::measure(|| result = Some(work()));
    (result.expect("the work has run"), started.elapsed().as_secs_f64(), memory.bytes_max)
}

/// The person-steps and the wall time of the next simulated second.
fn lap(run: &mut Run) -> Option<(u64, f64)> {
    let (started, before) = (Instant::now(), run.simulation().person_steps());
    let until = run.end().is_none().then(|| run.time().round() + 1.0 - 1e-9)?;
    while run.end().is_none() && run.time() < until {
        run.step();
    }
    Some((run.simulation().person_steps() - before, started.elapsed().as_secs_f64()))
}
