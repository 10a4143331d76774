//! The tests of NIST TN 1822 and ISO 20414 for smoke and dose.

use super::{Bench, Verdict, listed, verdict};
use crate::error::Result;
use crate::simulation::End;

const TOLERANCE: f64 = 0.02;

/// Each extinction coefficient, 1/m, with the time by hand for 100 m at 1.25 m/s by FDS+Evac's law and by Fridolf's, s.
const WALKS: [(f64, [f64; 2]); 5] = [
    (0.5, [83.37, 80.0]),
    (1.0, [87.03, 109.89]),
    (3.0, [105.57, 218.98]),
    (7.5, [202.8, 311.85]),
    (10.0, [415.29, 335.57]),
];

/// Each air, with the time by hand until its dose is 1, s. The first four are the cases of FDS+Evac's guide.
const AIRS: [(&str, f64); 7] = [
    ("co = 1000, co2 = 2, o2 = 15", 981.6),
    ("o2 = 12", 1666.3),
    ("co = 1000", 1692.7),
    ("co = 1000, co2 = 3.43", 846.5),
    ("hcn = 100", 1429.7),
    ("temperature = 100", 475.5),
    ("radiation = 5", 70.55),
];

/// Each pair is a time and what it should be. NaN passes nothing.
fn compared(pairs: &[[f64; 2]]) -> Result<Verdict> {
    let [found, by_hand] = [0, 1].map(|side| listed(pairs.iter().map(|pair| pair[side]), 1));
    let passes = pairs.iter().all(|[found, by_hand]| (found / by_hand - 1.0).abs() <= TOLERANCE);
    verdict(passes, format!("{found} s, against {by_hand} s"))
}

pub fn speed(bench: &Bench, example: &str) -> Result<Verdict> {
    let mut pairs = Vec::new();
    for (position, law) in
        ["fire.speed_law=fds-evac", "fire.speed_law=fridolf"].into_iter().enumerate()
    {
        for (extinction, by_hand) in WALKS {
            let smoke = format!("smoke.0.extinction={extinction}");
            pairs.push([bench.on_seeds(1).time(example, &[law, &smoke])?, by_hand[position]]);
        }
    }
    compared(&pairs)
}

pub fn dose(bench: &Bench, example: &str) -> Result<Verdict> {
    let time_to_fall = |(air, by_hand): (&str, f64)| {
        let [time] =
            bench.on_seeds(1).mean(example, &[&format!("smoke=[{{ {air} }}]")], |run| {
                let summary = run.finish();
                [if summary.end == Some(End::Incapacitated) { summary.time } else { f64::NAN }]
            })?;
        Ok([time, by_hand])
    };
    compared(&AIRS.into_iter().map(time_to_fall).collect::<Result<Vec<_>>>()?)
}
