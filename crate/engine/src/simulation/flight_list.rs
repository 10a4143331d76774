//! Says what was understood of each stair and lift.

use super::Site;
use crate::geometry::{Flight, Stairway};
use crate::scenario::{Escalator, Lift, Scenario, Stair};

impl Site {
    /// A sentence for each of the scenario's stairs, and then for each of its lifts.
    pub fn describe_flights(&self, scenario: &Scenario) -> Vec<String> {
        let stairs = scenario.stairs.iter().enumerate().map(|(position, stair)| {
            let kind = match stair.escalator {
                Some(_) => "Escalator",
                None if stair.ramp => "Ramp",
                None => "Stair",
            };
            format!("{kind} {}: {}", stair.name, self.describe_stair(scenario, position))
        });
        let lifts = scenario.lifts.iter().enumerate().map(|(position, lift)| {
            format!("Lift {}: {}", lift.name, self.describe_lift(scenario, position))
        });
        stairs.chain(lifts).collect()
    }

    /// Where a stair leads, and its sizes.
    pub fn describe_stair(&self, scenario: &Scenario, position: usize) -> String {
        let stair = &scenario.stairs[position];
        let [marked, other] = [Some(stair.floor), stair.to]
            .map(|floor| floor.map_or("nowhere", |floor| &scenario.floors[floor].name));
        let (from, to) = if stair.escalator == Some(Escalator::Down) {
            (other, marked)
        } else {
            (marked, other)
        };
        let back = if stair.two_way && !stair.is_running() { " and back" } else { "" };
        let is_own = |flight: &&Flight| flight.stair() == Some(position) && !flight.is_return;
        let sizes = match self.open.geometry().stairway(position) {
            Some(stairway) => footprint(stair, stairway),
            None => queue(scenario, &Vec::from_iter(self.open.flights().iter().filter(is_own))),
        };
        format!("from {from} to {to}{back}; {sizes}")
    }

    /// A lift's cars, and the floors that they serve.
    pub fn describe_lift(&self, scenario: &Scenario, position: usize) -> String {
        let (Lift { floors, capacity, .. }, elevations) =
            (&scenario.lifts[position], scenario.elevations());
        let heights = || floors.iter().map(|&floor| elevations[floor]);
        let rise = heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min);
        format!(
            "{} of {capacity}, waiting at {}; {}, over a rise of {rise:.2} m",
            counted(self.cars[position].len(), "car"),
            scenario.floors[floors[0]].name,
            counted(floors.len(), "floor")
        )
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn footprint(stair: &Stair, stairway: &Stairway) -> String {
    let manner = match stair.escalator {
        Some(Escalator::Up | Escalator::Down) => {
            format!("running at {} m/s", stair.escalator_speed)
        }
        _ if stairway.is_walked() => "walked".into(),
        _ => "passed in files".into(),
    };
    let steps = stair.step().map_or(String::new(), |[riser, tread]| {
        format!(
            " in {} of {:.0}/{:.0} mm",
            counted(stairway.risers as usize, "step"),
            1e3 * riser,
            1e3 * tread
        )
    });
    let landings = match stairway.landing_length() {
        0.0 => String::new(),
        metres => format!(", of which {metres:.1} m are landings"),
    };
    format!(
        "{manner}, {:.2} m wide, rise {:.2} m{steps}, {:.1} m long on the plan{landings}",
        stairway.width(),
        stairway.rise,
        stairway.length()
    )
}

fn queue(scenario: &Scenario, flights: &[&Flight]) -> String {
    let Some(first) = flights.first() else { return "it cannot be used".into() };
    let widths = || flights.iter().map(|flight| flight.width);
    let [least, most] = [widths().fold(f32::MAX, f32::min), widths().fold(0.0, f32::max)]
        .map(|width| format!("{width:.2}"));
    let elevations = scenario.elevations();
    format!(
        "a queue of {}, {} m wide, rise {:.2} m, {} m long",
        counted(flights.len(), "flight"),
        if least == most { least } else { format!("{least} to {most}") },
        (elevations[first.to] - elevations[first.from]).abs(),
        first.length
    )
}
