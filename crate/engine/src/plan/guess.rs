//! A first scenario for a picture that comes without one.

use super::Picture;
use crate::scenario::{Exit, FORMAT_VERSION, Floor, Scenario, Spawn};

/// People a square metre in a spawn zone whose count nobody has given.
const GUESSED_DENSITY: f64 = 0.5;

/// Index 2 is a spawn zone and the rest are exits.
pub fn scenario_for(picture: &Picture, image: &str) -> (Scenario, Vec<String>) {
    let mut scenario = Scenario {
        version: FORMAT_VERSION,
        floors: vec![Floor { image: image.to_owned() }],
        ..Scenario::default()
    };
    let pixel_area = scenario.metres_per_pixel * scenario.metres_per_pixel;
    for (index, &pixels) in (0..).zip(&picture.pixel_counts()).skip(2).filter(|(_, n)| **n > 0) {
        if scenario.spawns.is_empty() {
            let count = (f64::from(pixels) * pixel_area * GUESSED_DENSITY).ceil() as u32;
            scenario.spawns.push(Spawn { index: Some(index), count, ..Spawn::default() });
        } else {
            scenario.exits.push(Exit { index: Some(index), ..Exit::default() });
        }
    }
    (scenario, Vec::new())
}
