//! The tests of IMO's MSC.1/Circ.1238, several of which RiMEA shares.

use super::crowds::in_corridor;
use super::{Bench, Verdict, congestion, listed, time_all_out, verdict, watch};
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

pub fn door_flow(bench: &Bench, example: &str) -> Result<Verdict> {
    let [flow] = bench.mean(example, &[], |run| {
        [99.0 / (time_all_out(run) - run.record().departures()[0].time)]
    })?;
    verdict(flow <= 1.33, format!("{flow:.2} a second"))
}

pub fn response(bench: &Bench, example: &str) -> Result<Verdict> {
    let errors = bench.each(example, &[], |run| {
        let mut errors = [None; 10];
        watch(run, |run| {
            let people = run.simulation().frame().on_floors();
            for person in people.filter(|person| person.velocity().dot(person.heading()) > 0.1) {
                errors[person.id() as usize]
                    .get_or_insert((run.time() - f64::from(person.start_time())).abs());
            }
        });
        errors.map(|error| error.unwrap_or(f64::INFINITY))
    })?;
    let worst = errors.concat().into_iter().fold(0.0, f64::max);
    verdict(worst <= 0.2, format!("At most {worst:.2} s late"))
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
    verdict(least > 0.0, format!("No centre within {least:.2} m of a wall"))
}

pub fn speeds(bench: &Bench, example: &str) -> Result<Verdict> {
    let tops = bench.each(example, &[], |run| {
        let mut tops = [0.0_f64; 50];
        watch(run, |run| {
            let people = run.simulation().frame().on_floors();
            for person in people {
                let top = &mut tops[person.id() as usize];
                *top = top.max(person.velocity().x.into());
            }
        });
        tops
    })?;
    let (tops, count) = (sorted(&tops.concat()), 50.0 * f64::from(bench.seeds));
    let apart = (0..)
        .zip(&tops)
        .map(|(rank, top): (u32, _)| {
            ((top - 0.97) / 0.65 - (f64::from(rank) + 0.5) / count).abs() + 0.5 / count
        })
        .fold(0.0, f64::max);
    verdict(
        apart < 1.36 / count.sqrt(),
        format!("{:.2} to {:.2} m/s, D = {apart:.3}", tops[0], tops[tops.len() - 1]),
    )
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

pub fn assigned_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let counts = bench.mean(example, &[], |run| {
        let exits = run.finish().exits;
        [0, 1].map(|exit| exits[exit].count.into())
    })?;
    verdict(counts == [15.0, 8.0], listed(counts, 1))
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
