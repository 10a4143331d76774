//! The tests that only RiMEA has.

use super::crowds::in_corridor;
use super::{Bench, Verdict, congestion, listed, time_all_out, verdict, watch};
use crate::error::Result;

pub fn corridor(bench: &Bench, example: &str) -> Result<Verdict> {
    let time = bench.time(example, &["people.speed=1.33"])?;
    verdict((26.0..=34.0).contains(&time), format!("{time:.1} s"))
}

pub fn fundamental_diagram(bench: &Bench, example: &str) -> Result<Verdict> {
    // Each run already averages thousands of people over a minute.
    let once = Bench { seeds: 1, ..bench.clone() };
    let points = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
        .map(|density| in_corridor(&once, example, density))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let [densities, speeds] =
        [0, 1].map(|column| listed(points.iter().map(|point| point[column]), 2));
    Ok(Verdict(
        points.is_sorted_by(|a, b| a[1] > b[1]),
        format!("{speeds} m/s at {densities} a square metre, on one seed"),
        points,
    ))
}

pub fn parameters(bench: &Bench, example: &str) -> Result<Verdict> {
    let changes = ["occupancy=1", "people.speed=0.75", "people.response=[0, 120]", "occupancy=1.5"];
    let times = changes
        .map(|change| bench.time(example, &[change]))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let result = format!(
        "{:.0} s; {:.0} s at 0.75 m/s, {:.0} s with a response of up to 120 s, {:.0} s with half as many again",
        times[0], times[1], times[2], times[3]
    );
    verdict(times[1..].iter().all(|&time| time > times[0]), result)
}

pub fn two_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let [near, far] = bench.mean(example, &[], |run| {
        let exits = run.finish().exits;
        [0, 1].map(|exit| exits[exit].count.into())
    })?;
    verdict(
        near > far && far > 0.0 && (near + far - 1000.0).abs() < 0.01,
        format!("{near:.0} and {far:.0}"),
    )
}

pub fn two_bottlenecks(bench: &Bench, example: &str) -> Result<Verdict> {
    let [.., first, second] = bench.mean(example, &[], congestion)?;
    verdict(second < first / 20.0, format!("{first:.0} and {second:.0} person-seconds held up"))
}

pub fn route_choice(bench: &Bench, example: &str) -> Result<Verdict> {
    let [upstairs, time] = bench.mean(example, &[], |run| {
        let mut climbed = std::collections::BTreeSet::new();
        watch(run, |run| {
            climbed.extend(run.simulation().frame().on_stairs().map(|(person, ..)| person.id()))
        });
        [100.0 * climbed.len() as f64 / run.simulation().people() as f64, time_all_out(run)]
    })?;
    verdict(time.is_finite(), format!("{upstairs:.0}% take the short way by the other floor"))
}

pub fn corner(bench: &Bench, example: &str) -> Result<Verdict> {
    let times = ["test-rimea-15-short", example, "test-rimea-15-long"]
        .map(|name| bench.time(name, &[]))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let passes = times.is_sorted_by(|a, b| a < b);
    let cause = if passes {
        ""
    } else {
        ". Routes meet at the inner corner, and people only go wide once a jam has formed there"
    };
    verdict(passes, format!("{} s{cause}", listed(times, 0)))
}
