//! The tests of NIST TN 1822 and ISO 20414 that IMO and RiMEA lack.

use std::collections::BTreeMap;

use super::bench::{time_all_out, watch};
use super::imo::{distance_from, walked_speeds};
use super::{Bench, Verdict, listed, verdict};
use crate::error::Result;
use crate::run::Run;

/// A choice between two exits is tried on so many seeds.
const CHOICES: u32 = 40;

/// The share of a normal distribution that lies below a value.
fn normal_below(value: f64, mean: f64, sd: f64) -> f64 {
    0.5 * libm::erfc((mean - value) / (sd * std::f64::consts::SQRT_2))
}

/// Finishes a run, and gives when each person of a zone left, s. It is NaN alone unless all did.
fn departures_from(run: &mut Run, zone: usize) -> Vec<f64> {
    let people = run.simulation().frame().everyone();
    let ids: Vec<u32> =
        people.filter(|person| person.zone() == zone).map(|person| person.id()).collect();
    if time_all_out(run).is_nan() || ids.is_empty() {
        return vec![f64::NAN];
    }
    run.record()
        .departures()
        .iter()
        .filter(|left| ids.contains(&left.id))
        .map(|left| left.time)
        .collect()
}

pub fn response_times(bench: &Bench, example: &str) -> Result<Verdict> {
    type Distribution = (&'static str, fn(f64) -> f64);
    const DISTRIBUTIONS: [Distribution; 3] = [
        ("people.response=[5, 45]", |time| ((time - 5.0) / 40.0).clamp(0.0, 1.0)),
        ("people.response={ mean = 25, sd = 5 }", |time| normal_below(time, 25.0, 5.0)),
        ("people.response={ log_mean = 2.5, log_sd = 0.5 }", |time| {
            normal_below(libm::log(time), 2.5, 0.5)
        }),
    ];
    let mut distances = Vec::new();
    for (setting, share_below) in DISTRIBUTIONS {
        let starts = bench.on_seeds(10).each(example, &[setting], |run| {
            let mut starts = BTreeMap::new();
            watch(run, |run| {
                let people = run.simulation().frame().on_floors();
                for person in people.filter(|person| person.velocity().dot(person.heading()) > 0.1)
                {
                    starts.entry(person.id()).or_insert(run.time() - run.simulation().time_step());
                }
            });
            Vec::from_iter(starts.into_values())
        })?;
        distances.push(distance_from(&starts.concat(), share_below));
    }
    let result = format!("D = {}", listed(distances.iter().map(|own| own.0), 3));
    verdict(distances.iter().all(|own| own.1), result)
}

pub fn speeds(bench: &Bench, example: &str) -> Result<Verdict> {
    let settings =
        ["spawns.0.count=100", "spawns.0.mix={}", "people.speed={ mean = 1.2, sd = 0.2 }"];
    let speeds = walked_speeds(bench, example, &settings)?;
    let (distance, fits) = distance_from(&speeds, |speed| normal_below(speed, 1.2, 0.2));
    let mean = speeds.iter().sum::<f64>() / speeds.len() as f64;
    verdict(fits, format!("{mean:.2} m/s on average, D = {distance:.3}"))
}

/// By hand: 3.5 m at 1 m/s until the lift is called, 3.42 s for the car to come, Klote's standing
/// time for one person less the last closing of the doors, 3.42 s down, and 6.3 m to the exit.
pub fn lift(bench: &Bench, example: &str) -> Result<Verdict> {
    const BY_HAND: f64 = 3.5 + 3.42 + 1.1 * (1.5 * 5.3 + 4.0 + 2.0) + 3.42 + 6.3;
    let time = bench.time(example, &[])?;
    verdict((time / BY_HAND - 1.0).abs() <= 0.05, format!("{time:.1} s, against {BY_HAND:.1} s"))
}

pub fn group(bench: &Bench, example: &str) -> Result<Verdict> {
    let [spread] = bench.mean(example, &[], |run| {
        let times = departures_from(run, 0);
        [times[times.len() - 1] - times[0]]
    })?;
    verdict(spread <= 10.0, format!("Within {spread:.1} s"))
}

pub fn ramp(bench: &Bench, example: &str) -> Result<Verdict> {
    let last_out = |settings: &[&str]| {
        bench.mean(example, settings, |run| [departures_from(run, 0).pop().unwrap_or(f64::NAN)])
    };
    let ([behind_wheelchair], [otherwise]) = (last_out(&[])?, last_out(&["spawns.1.mix={}"])?);
    verdict(
        behind_wheelchair > otherwise,
        format!("{behind_wheelchair:.1} s against {otherwise:.1} s"),
    )
}

/// The percentage of runs in which the first zone's person leaves by the second exit.
fn by_second_exit(bench: &Bench, example: &str, settings: &[&str]) -> Result<f64> {
    let [share] = bench.on_seeds(CHOICES).mean(example, settings, |run| {
        let chooser = run.simulation().frame().everyone().find(|person| person.zone() == 0);
        let chooser = chooser.map(|person| person.id());
        run.finish();
        let left = run.record().departures().iter().find(|left| Some(left.id) == chooser);
        [left.map_or(f64::NAN, |left| left.exit.into())]
    })?;
    Ok(100.0 * share)
}

fn tipped(before: f64, after: f64) -> Result<Verdict> {
    verdict(
        (30.0..=70.0).contains(&before) && after > 80.0,
        format!("{before:.0}%, and then {after:.0}%"),
    )
}

pub fn social_influence(bench: &Bench, example: &str) -> Result<Verdict> {
    tipped(
        by_second_exit(bench, example, &["choice.imitation=10"])?,
        by_second_exit(bench, example, &["choice.imitation=10", "spawns.1.count=1"])?,
    )
}

pub fn affiliation(bench: &Bench, example: &str) -> Result<Verdict> {
    tipped(
        by_second_exit(bench, example, &["choice.model=best-response"])?,
        by_second_exit(bench, example, &["choice.model=best-response", "exits.0.familiarity=0"])?,
    )
}

pub fn closing(bench: &Bench, example: &str) -> Result<Verdict> {
    let share = by_second_exit(bench, example, &["spawns.0.exit=Exit 1", "exits.0.closes=1"])?;
    verdict(share == 100.0, format!("{share:.0}% leave by the other"))
}
