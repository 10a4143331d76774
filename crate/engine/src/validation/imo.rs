//! The tests of IMO's MSC.1/Circ.1238, several of which RiMEA shares.

use std::collections::BTreeMap;

use super::bench::{time_all_out, watch};
use super::crowds::in_corridor;
use super::{Bench, Verdict, congestion, listed, verdict};
use crate::error::Result;
use crate::study::statistics::sorted;

pub fn corridor(bench: &Bench, example: &str) -> Result<Verdict> {
    let time = bench.time(example, &[])?;
    verdict((time - 40.0).abs() <= 1.0, format!("{time:.1} s"))
}

pub fn stair(bench: &Bench, example: &str) -> Result<Verdict> {
    let [time] = bench.mean(example, &[], |run| {
        let mut time = 0.0;
        watch(run, |run| {
            time +=
                run.simulation().frame().on_stairs().count() as f64 * run.simulation().time_step()
        });
        [time]
    })?;
    verdict((time - 10.0).abs() <= 0.2, format!("{time:.2} s"))
}

/// The circular has no lower limit. Ours fails a door that is shut most of the time.
pub fn door_flow(bench: &Bench, example: &str) -> Result<Verdict> {
    const LIMIT: f64 = 1.33;
    let flows = sorted(&bench.each(example, &[], |run| {
        let (time, left) = (time_all_out(run), run.record().departures());
        left.first().map_or(f64::NAN, |first| (left.len() - 1) as f64 / (time - first.time))
    })?);
    let passes = flows.iter().all(|flow| (LIMIT / 2.0..=LIMIT).contains(flow));
    verdict(passes, format!("{:.2} to {:.2} a second", flows[0], flows[flows.len() - 1]))
}

pub fn response(bench: &Bench, example: &str) -> Result<Verdict> {
    let errors = bench.each(example, &[], |run| {
        let mut errors = BTreeMap::new();
        watch(run, |run| {
            // A velocity is that of the step which has just been taken.
            let moved_at = run.time() - run.simulation().time_step();
            let people = run.simulation().frame().on_floors();
            for person in people.filter(|person| person.velocity().dot(person.heading()) > 0.1) {
                errors
                    .entry(person.id())
                    .or_insert((moved_at - f64::from(person.start_time())).abs());
            }
        });
        let error = |id: u32| errors.get(&id).copied().unwrap_or(f64::INFINITY);
        (0..run.simulation().people() as u32).map(error).collect::<Vec<_>>()
    })?;
    let worst = errors.concat().into_iter().fold(0.0, f64::max);
    verdict(worst <= 0.2 && !errors.concat().is_empty(), format!("At most {worst:.2} s late"))
}

pub fn corner(bench: &Bench, example: &str) -> Result<Verdict> {
    let found = bench.each(example, &[], |run| {
        let mut least = f32::MAX;
        watch(run, |run| {
            let (frame, walls) = (run.simulation().frame(), run.simulation().router().walls());
            least = frame
                .on_floors()
                .map(|person| walls.nearest(person.sheet_position()).distance)
                .fold(least, f32::min);
        });
        if time_all_out(run).is_finite() { least } else { 0.0 }
    })?;
    let least = found.into_iter().fold(f32::MAX, f32::min);
    verdict(least >= 0.1, format!("No centre within {least:.2} m of a wall"))
}

/// The percentage and the range of speed on the flat, m/s, of each group in MSC.1/Circ.1533. It is
/// written out again here, so that a slip in the preset's own table shows.
const SPEEDS: [(f64, [f64; 2]); 10] = [
    (7.0, [0.93, 1.55]),
    (7.0, [0.71, 1.19]),
    (16.0, [0.56, 0.94]),
    (10.0, [0.43, 0.71]),
    (10.0, [0.37, 0.61]),
    (7.0, [1.11, 1.85]),
    (7.0, [0.97, 1.62]),
    (16.0, [0.84, 1.40]),
    (10.0, [0.64, 1.06]),
    (10.0, [0.55, 0.91]),
];

/// The top speed of each person along x, m/s, rising.
pub fn walked_speeds(bench: &Bench, example: &str, settings: &[&str]) -> Result<Vec<f64>> {
    let tops = bench.each(example, settings, |run| {
        let mut tops = vec![0.0_f64; run.simulation().people()];
        watch(run, |run| {
            // By then people have drifted apart from where they were placed.
            for person in run.simulation().frame().on_floors().filter(|_| run.time() > 5.0) {
                tops.resize(tops.len().max(run.simulation().people()), 0.0);
                let top = &mut tops[person.id() as usize];
                *top = top.max(person.velocity().x.into());
            }
        });
        tops
    })?;
    Ok(sorted(&tops.concat()))
}

/// Kolmogorov and Smirnov's distance of some values from a distribution, and whether they fit it at 1%.
pub fn distance_from(values: &[f64], share_below: impl Fn(f64) -> f64) -> (f64, bool) {
    let count = values.len() as f64;
    let distance = |(rank, value): (usize, f64)| {
        (share_below(value) - (rank as f64 + 0.5) / count).abs() + 0.5 / count
    };
    let apart = sorted(values).into_iter().enumerate().map(distance).fold(0.0, f64::max);
    (apart, !values.is_empty() && apart < 1.63 / count.sqrt())
}

pub fn speeds(bench: &Bench, example: &str) -> Result<Verdict> {
    let tops = walked_speeds(bench, example, &[])?;
    let Some((slowest, fastest)) = tops.first().zip(tops.last()) else {
        return verdict(false, "Nobody walked".into());
    };
    let share_below = |speed: f64| {
        let of_group = |&(percentage, [low, high]): &(f64, [f64; 2])| {
            percentage / 100.0 * ((speed - low) / (high - low)).clamp(0.0, 1.0)
        };
        SPEEDS.iter().map(of_group).sum::<f64>()
    };
    let (apart, fits) = distance_from(&tops, share_below);
    verdict(fits, format!("{slowest:.2} to {fastest:.2} m/s, D = {apart:.3}"))
}

pub fn counterflow(bench: &Bench, example: &str) -> Result<Verdict> {
    let time = |against: u32| {
        bench.mean(example, &[&format!("spawns.1.count={against}")], |run| {
            let is_all_out = time_all_out(run).is_finite();
            [run.record()
                .departures()
                .iter()
                .rfind(|left| left.exit == 0 && is_all_out)
                .map_or(f64::NAN, |last| last.time)]
        })
    };
    let times = [0, 10, 50, 100].map(time).into_iter().collect::<Result<Vec<_>>>()?.concat();
    verdict(times.is_sorted_by(|a, b| a < b), format!("{} s", listed(times.clone(), 0)))
}

pub fn closed_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let [four, two] = [
        bench.time(example, &[])?,
        bench.time(example, &["exits.0.capacity=0", "exits.1.capacity=0"])?,
    ];
    verdict(
        (1.7..=2.3).contains(&(two / four)),
        format!("{four:.0} s and {two:.0} s: {:.2} times", two / four),
    )
}

/// The guideline's assignment is also the nearest exit for most, so it is tried the other way too.
pub fn assigned_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let astray = |settings: &[&str], exit_of_zone: [u32; 2]| {
        bench.mean(example, settings, |run| {
            let people = run.simulation().frame().everyone();
            let sent_to: BTreeMap<_, _> =
                people.map(|person| (person.id(), exit_of_zone[person.zone()])).collect();
            run.finish();
            let departures = run.record().departures().iter();
            let as_sent =
                departures.filter(|left| sent_to.get(&left.id) == Some(&left.exit)).count();
            [(run.simulation().people() - as_sent) as f64]
        })
    };
    let [as_given] = astray(&[], [0, 1])?;
    let [exchanged] = astray(&["spawns.0.exit=Secondary", "spawns.1.exit=Main"], [1, 0])?;
    verdict(
        as_given + exchanged == 0.0,
        format!("{as_given:.1} of 23 go astray, and {exchanged:.1} with the exits exchanged"),
    )
}

pub fn queues(bench: &Bench, example: &str) -> Result<Verdict> {
    let [room, stair, ..] = bench.mean(example, &[], congestion)?;
    verdict(room.min(stair) >= 5.0, format!("Up to {room:.0} and {stair:.0} held up"))
}

pub fn falling_flow(bench: &Bench, example: &str) -> Result<Verdict> {
    let [moderate, dense] = [in_corridor(bench, example, 1.5)?, in_corridor(bench, example, 5.0)?]
        .map(|[density, speed]| density * speed);
    verdict(dense < moderate, format!("{dense:.2} against {moderate:.2} a second and metre"))
}
