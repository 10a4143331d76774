//! Flow and speed against laboratory crowds.

use super::bench::{in_area, size_of_area, watch};
use super::{Bench, Verdict, listed, verdict, with_curve};
use crate::error::Result;
use crate::run::Run;

/// Width, m, and flow, 1/s: means of Kretz (2006), Seyfried (2009) and a further Jülich series.
pub const BOTTLENECKS: [[f64; 2]; 4] = [[0.8, 1.36], [1.0, 1.86], [1.2, 2.27], [2.0, 3.55]];
/// JuPedSim 1.4.2's collision-free speed model on its defaults, one seed.
pub const JUPEDSIM: [[f64; 2]; 4] = [[0.8, 0.68], [1.0, 0.97], [1.2, 1.29], [2.0, 2.23]];
/// Density, 1/m², and speed, m/s, from Forschungszentrum Jülich: one way in 1.8 m, and two in 3.6 m.
pub const ONE_WAY: [[f64; 2]; 7] = [
    [0.5, 1.34],
    [0.67, 1.34],
    [1.14, 1.2],
    [1.56, 0.99],
    [2.06, 0.66],
    [2.46, 0.43],
    [3.06, 0.34],
];
pub const TWO_WAY: [[f64; 2]; 4] = [[0.45, 1.52], [0.99, 1.18], [1.61, 0.85], [2.25, 0.56]];
/// Weidmann's (1993) speed at a density, m/s.
pub fn weidmann(density: f64) -> f64 {
    (1.34 * (1.0 - libm::exp(-1.913 * (1.0 / density - 1.0 / 5.4)))).max(0.0)
}

/// People start at random, and settle for this long before they are measured, s.
const SETTLING: f64 = 10.0;

/// Between the 10th and the 90th person, 1/s.
pub fn flow(run: &mut Run) -> [f64; 1] {
    run.finish();
    let left = run.record().departures();
    [left.get(89).map_or(0.0, |ninetieth| 80.0 / (ninetieth.time - left[9].time))]
}

pub fn door_flow(bench: &Bench, width: f64) -> Result<f64> {
    Ok(bench.mean(&format!("test-door-{:02.0}", width * 10.0), &[], flow)?[0])
}

/// The density and the speed along a corridor that are found in its measuring area. It starts
/// evenly filled, and is long enough that its ends are not felt there.
pub fn in_corridor(bench: &Bench, example: &str, density: f64) -> Result<[f64; 2]> {
    in_corridor_with(bench, example, density, &[])
}

pub fn in_corridor_with(
    bench: &Bench,
    example: &str,
    density: f64,
    settings: &[&str],
) -> Result<[f64; 2]> {
    let occupancy = format!("occupancy={density}");
    bench.mean(example, &[&[occupancy.as_str()], settings].concat(), |run| {
        let (mut samples, mut people, mut speeds) = (0.0, 0.0, 0.0);
        watch(run, |run| {
            if run.time() > SETTLING {
                samples += 1.0;
                for person in in_area(run, 0) {
                    people += 1.0;
                    speeds += f64::from(person.velocity().x * person.heading().x.signum());
                }
            }
        });
        [people / samples / size_of_area(run, 0), speeds / people]
    })
}

pub fn bottlenecks(bench: &Bench, _: &str) -> Result<Verdict> {
    let points = BOTTLENECKS
        .iter()
        .map(|&[width, _]| Ok([width, door_flow(bench, width)?]))
        .collect::<Result<Vec<_>>>()?;
    let errors: Vec<f64> = points
        .iter()
        .zip(BOTTLENECKS)
        .map(|(ours, measured)| 100.0 * (ours[1] / measured[1] - 1.0))
        .collect();
    let mean = errors.iter().map(|error| error.abs()).sum::<f64>() / 4.0;
    let result = format!(
        "{} a second: off by {}%, and {mean:.1}% on average",
        listed(points.iter().map(|point| point[1]), 2),
        listed(errors.clone(), 0)
    );
    with_curve(mean <= 10.0 && errors.iter().all(|error| error.abs() <= 15.0), result, points)
}

fn speeds(bench: &Bench, example: &str, measured: &[[f64; 2]], tolerance: f64) -> Result<Verdict> {
    let points = measured
        .iter()
        .map(|point| in_corridor(bench, example, point[0]))
        .collect::<Result<Vec<_>>>()?;
    let squares = points.iter().zip(measured).map(|(ours, theirs)| (ours[1] - theirs[1]).powi(2));
    let error = (squares.sum::<f64>() / measured.len() as f64).sqrt();
    with_curve(
        error <= tolerance,
        format!("{} m/s: {error:.3} m/s RMS", listed(points.iter().map(|point| point[1]), 2)),
        points,
    )
}

pub fn one_way(bench: &Bench, example: &str) -> Result<Verdict> {
    speeds(bench, example, &ONE_WAY, 0.12)
}

pub fn two_way(bench: &Bench, example: &str) -> Result<Verdict> {
    speeds(bench, example, &TWO_WAY, 0.15)
}

pub fn robustness(bench: &Bench, _: &str) -> Result<Verdict> {
    let plain = door_flow(bench, 1.0)?;
    let others: [(&str, &[&str]); 4] =
        [("10", &["movement.dt=0.05"]), ("turned-30", &[]), ("turned-45", &[]), ("coarse", &[])];
    let change = |(name, settings): &(&str, &[&str])| {
        Ok(100.0 * (bench.mean(&format!("test-door-{name}"), settings, flow)?[0] / plain - 1.0))
    };
    let changes = others.iter().map(change).collect::<Result<Vec<f64>>>()?;
    verdict(
        changes.iter().all(|change| change.abs() < 7.0),
        format!("{}%", listed(changes.clone(), 1)),
    )
}

pub fn counterflow(bench: &Bench, example: &str) -> Result<Verdict> {
    let time = bench.time(example, &["preset=measured"])?;
    verdict(time.is_finite(), format!("{time:.0} s"))
}

/// The limit is a judgement: real streams take turns at a door, but no data set was at hand.
pub fn taking_turns(bench: &Bench, example: &str) -> Result<Verdict> {
    let both_ways = bench.time(example, &[])?;
    let one_way = bench.time(example, &["spawns.0.count=120", "spawns.1.count=0"])?;
    let ratio = both_ways / one_way;
    verdict(
        (1.0..=1.6).contains(&ratio),
        format!("{both_ways:.0} s and {one_way:.0} s: {ratio:.2} times"),
    )
}

/// Passages of 1 m and 4 m at 1.86 people a second and metre, with 15 s and 20 s of walking.
pub fn second_route(bench: &Bench, example: &str) -> Result<Verdict> {
    const BY_HAND: f64 = 73.0;
    let time = bench.time(example, &[])?;
    verdict((BY_HAND..=1.3 * BY_HAND).contains(&time), format!("{time:.0} s"))
}

/// IMO counts over 4 people a square metre as congestion, which a calm wait is not.
pub fn waiting(bench: &Bench, example: &str) -> Result<Verdict> {
    let [density] = bench.mean(example, &["duration=60"], |run| {
        run.finish();
        [in_area(run, 0).count() as f64 / size_of_area(run, 0)]
    })?;
    verdict((2.0..4.0).contains(&density), format!("{density:.1} a square metre"))
}

pub fn painted_exits(bench: &Bench, example: &str) -> Result<Verdict> {
    let flows = [example, "test-exit-in-wall", "test-exit-along-wall"]
        .map(|example| bench.mean(example, &[], flow));
    let flows = flows.into_iter().collect::<Result<Vec<_>>>()?.concat();
    let passes = flows.iter().all(|flow| (flow / flows[0] - 1.0).abs() <= 0.1);
    verdict(passes, format!("{} a second", listed(flows, 2)))
}
