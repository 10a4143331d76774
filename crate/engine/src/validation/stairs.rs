//! The tests of walked stairs and escalators.

use super::bench::{time_all_out, watch};
use super::{Bench, Verdict, listed, verdict, with_curve};
use crate::error::Result;
use crate::study::statistics::sorted;

/// The settings that send the one person down instead of up.
const DOWN: [&str; 2] = ["spawns.0.count=0", "spawns.1.count=1"];
/// The clear widths of the example's stairs, m, and what SFPE leaves unused of each.
const WIDTHS: [f64; 6] = [1.0, 1.2, 1.4, 1.6, 1.8, 2.4];
const UNUSED: f64 = 0.3;

/// For how long the one person is on the stair, s.
fn time_on_stair(bench: &Bench, example: &str, settings: &[&str]) -> Result<f64> {
    let [time] = bench.mean(example, settings, |run| {
        let mut steps = 0;
        watch(run, |run| {
            let frame = run.simulation().frame();
            steps += frame.on_floors().filter(|person| person.stair().is_some()).count()
                + frame.on_stairs().count();
        });
        [steps as f64 * run.simulation().time_step()]
    })?;
    Ok(time)
}

fn near(times: &[f64], expected: f64, tolerance: f64) -> Result<Verdict> {
    let passes = times.iter().all(|time| (time - expected).abs() <= tolerance);
    verdict(passes, format!("{} s", listed(times.iter().copied(), 2)))
}

pub fn up(bench: &Bench, example: &str) -> Result<Verdict> {
    near(&[time_on_stair(bench, example, &[])?], 10.0, 0.2)
}

pub fn down(bench: &Bench, example: &str) -> Result<Verdict> {
    near(&[time_on_stair(bench, example, &DOWN)?], 10.0, 0.2)
}

pub fn long(bench: &Bench, example: &str) -> Result<Verdict> {
    near(&[time_on_stair(bench, example, &[])?, time_on_stair(bench, example, &DOWN)?], 100.0, 1.0)
}

pub fn escalator(bench: &Bench, example: &str) -> Result<Verdict> {
    let ride = |settings: &[&str]| {
        // These steps keep the slope at 10 m.
        let settings = [settings, &["stairs.0.riser=0.178", "stairs.0.tread=0.279"]].concat();
        bench.mean(example, &settings, |run| {
            let mut steps = 0;
            watch(run, |run| steps += run.simulation().frame().on_stairs().count());
            [steps as f64 * run.simulation().time_step()]
        })
    };
    let times =
        [ride(&["stairs.0.escalator=up"])?, ride(&[DOWN[0], DOWN[1], "stairs.0.escalator=down"])?];
    near(&times.concat(), 20.0, 0.3)
}

/// The flow from the 15th to the 85th percent of some times, 1/s.
fn steady_flow(times: &[f64]) -> f64 {
    let (times, [first, last]) =
        (sorted(times), [15, 85].map(|percent| times.len() * percent / 100));
    if first == last { f64::NAN } else { (last - first) as f64 / (times[last] - times[first]) }
}

pub fn widths(bench: &Bench, example: &str) -> Result<Verdict> {
    let flows: [f64; WIDTHS.len()] = bench.mean(example, &[], |run| {
        let is_all_out = time_all_out(run).is_finite();
        std::array::from_fn(|exit| {
            let own = run
                .record()
                .departures()
                .iter()
                .filter(|left| left.exit as usize == exit && is_all_out);
            steady_flow(&own.map(|left| left.time).collect::<Vec<_>>())
        })
    })?;
    let specific = || flows.iter().zip(WIDTHS).map(|(flow, width)| flow / (width - UNUSED));
    with_curve(
        flows.is_sorted_by(|a, b| a < b) && specific().all(|flow| (0.85..=1.35).contains(&flow)),
        format!("{} a second, or {} for each such metre", listed(flows, 2), listed(specific(), 2)),
        WIDTHS.into_iter().zip(flows).map(Into::into).collect(),
    )
}

/// It counts from when ten are out from above, until either stream has ten left.
pub fn merging(bench: &Bench, example: &str) -> Result<Verdict> {
    const MARGIN: u32 = 10;
    let [share] = bench.mean(example, &[], |run| {
        let mut zones = vec![0; run.simulation().people()];
        run.simulation()
            .frame()
            .everyone()
            .for_each(|person| zones[person.id() as usize] = person.zone());
        run.finish();
        let (mut out, mut counted) = ([0; 2], [0.0; 2]);
        for zone in run.record().departures().iter().map(|left| zones[left.id as usize]) {
            out[zone] += 1;
            let have_more = (0..2).all(|own| out[own] + MARGIN < run.scenario().spawns[own].count);
            counted[zone] += f64::from(out[1] > MARGIN && have_more);
        }
        [100.0 * counted[0] / (counted[0] + counted[1])]
    })?;
    verdict((40.0..=65.0).contains(&share), format!("{share:.0}%"))
}
