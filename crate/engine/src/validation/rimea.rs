//! The tests that only RiMEA has.

use super::bench::{time_all_out, watch};
use super::crowds::{in_corridor_with, weidmann};
use super::{Bench, Verdict, congestion, listed, verdict, with_curve};
use crate::error::Result;

pub fn corridor(bench: &Bench, example: &str) -> Result<Verdict> {
    let time = bench.time(example, &["people.speed=1.33"])?;
    verdict((26.0..=34.0).contains(&time), format!("{time:.1} s"))
}

pub fn fundamental_diagram(bench: &Bench, example: &str) -> Result<Verdict> {
    const DENSITIES: [f64; 7] = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    // Each run already averages thousands of people over a minute. Larger bodies, placed at random,
    // would not reach the highest density.
    let point = |density: f64| {
        let settings: &[&str] = if density > 5.0 { &["people.radius=0.15"] } else { &[] };
        in_corridor_with(&bench.on_seeds(1), example, density, settings)
    };
    let points = DENSITIES.map(point).into_iter().collect::<Result<Vec<_>>>()?;
    // Speeds are judged at the densities that were found, which waves move off those asked for.
    let is_near_curve = |&[density, speed]: &[f64; 2]| (speed - weidmann(density)).abs() <= 0.3;
    let reaches_highest = points.last().is_some_and(|&[density, _]| density >= 0.95 * 6.0);
    // A crowd that stands cannot get slower.
    let falls = points.is_sorted_by(|a, b| a[1] > b[1] || b[1] < 0.02);
    let [densities, speeds] =
        [0, 1].map(|column| listed(points.iter().map(|point| point[column]), 2));
    let result = format!("{speeds} m/s at {densities} a square metre, on one seed");
    with_curve(falls && reaches_highest && points.iter().all(is_near_curve), result, points)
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

/// Two full exits of one width pass equal numbers, so the preference shows only in a thin crowd.
pub fn two_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let counts = |settings: &[&str]| {
        bench.mean(example, settings, |run| {
            let exits = run.finish().exits;
            [0, 1].map(|exit| exits[exit].count.into())
        })
    };
    let ([thin, _], [near, far]) = (counts(&["spawns.0.count=30"])?, counts(&[])?);
    verdict(
        thin >= 20.0 && far >= 1000.0 / 3.0 && near > far && near + far > 999.99,
        format!("{thin:.0} of 30 take the nearer; of 1000, {near:.0} and {far:.0}"),
    )
}

pub fn two_bottlenecks(bench: &Bench, example: &str) -> Result<Verdict> {
    let [.., first, second] = bench.mean(example, &[], congestion)?;
    verdict(second < first / 20.0, format!("{first:.0} and {second:.0} person-seconds held up"))
}

/// RiMEA asks only that the choice be reported. The criterion is ours.
pub fn route_choice(bench: &Bench, example: &str) -> Result<Verdict> {
    let by_stairs = |settings: &[&str]| {
        bench.mean(example, settings, |run| {
            let mut climbed = std::collections::BTreeSet::new();
            watch(run, |run| {
                climbed.extend(run.simulation().frame().on_stairs().map(|(person, ..)| person.id()))
            });
            let percentage = 100.0 * climbed.len() as f64 / run.simulation().people() as f64;
            [if time_all_out(run).is_finite() { percentage } else { f64::NAN }]
        })
    };
    let ([short], [long]) = (by_stairs(&[])?, by_stairs(&["stairs.*.length=30"])?);
    verdict(
        short > 50.0 && long == 0.0,
        format!("{short:.0}% go by the other floor, and {long:.0}% with long stairs"),
    )
}

pub fn corner(bench: &Bench, example: &str) -> Result<Verdict> {
    let times = ["test-rimea-15-short", example, "test-rimea-15-long"]
        .map(|name| bench.time(name, &[]))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    verdict(times.is_sorted_by(|a, b| a < b), format!("{} s", listed(times.clone(), 0)))
}
