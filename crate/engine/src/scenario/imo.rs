//! The passengers and crew of IMO's MSC.1/Circ.1533.

use super::{Distribution, Profile};

/// A group, its percentage of the passengers, and its least and greatest speed on the flat, down a
/// stair and up one, m/s.
const PASSENGERS: [(&str, f64, [[f64; 2]; 3]); 10] = [
    ("women under 30", 7.0, [[0.93, 1.55], [0.56, 0.94], [0.47, 0.79]]),
    ("women 30 to 50", 7.0, [[0.71, 1.19], [0.49, 0.81], [0.44, 0.74]]),
    ("women over 50", 16.0, [[0.56, 0.94], [0.45, 0.75], [0.37, 0.61]]),
    ("women impaired 1", 10.0, [[0.43, 0.71], [0.34, 0.56], [0.28, 0.46]]),
    ("women impaired 2", 10.0, [[0.37, 0.61], [0.29, 0.49], [0.23, 0.39]]),
    ("men under 30", 7.0, [[1.11, 1.85], [0.76, 1.26], [0.50, 0.84]]),
    ("men 30 to 50", 7.0, [[0.97, 1.62], [0.64, 1.07], [0.47, 0.79]]),
    ("men over 50", 16.0, [[0.84, 1.40], [0.50, 0.84], [0.38, 0.64]]),
    ("men impaired 1", 10.0, [[0.64, 1.06], [0.38, 0.64], [0.29, 0.49]]),
    ("men impaired 2", 10.0, [[0.55, 0.91], [0.33, 0.55], [0.25, 0.41]]),
];

/// The names that stand for several profiles.
pub const MIXES: [&str; 2] = ["imo-passengers", "imo-crew"];

/// The profiles that one of [`MIXES`] stands for, each with its share.
pub fn mix(name: &str) -> Vec<(Profile, f64)> {
    let part = |(group, percentage, speeds): (&str, f64, [[f64; 2]; 3])| {
        let [speed, speed_down, speed_up] = speeds.map(|range| Some(Distribution::Uniform(range)));
        let share = match name {
            "imo-passengers" => percentage / 100.0,
            "imo-crew" if group.ends_with("under 30") => 0.5,
            _ => return None,
        };
        Some((
            Profile { name: group.into(), speed, speed_down, speed_up, ..Profile::default() },
            share,
        ))
    };
    PASSENGERS.into_iter().filter_map(part).collect()
}

/// Whether a profile is one of those that [`MIXES`] stand for.
pub fn is_group(name: &str) -> bool {
    PASSENGERS.iter().any(|(group, ..)| *group == name)
}
