//! The table of lifts, and the times of a trip.

use std::collections::BTreeSet;

use super::parameter::section;
use super::{Colour, MAX_FLOORS, Marker, Scenario};
use crate::error::{Error, Result};

/// Klote (1993), second-hand: the first two people take this long to get in or out, s, and each
/// further one so long to get in, and to get out.
const FIRST_TWO: f64 = 4.0;
const EACH_FURTHER: [f64; 2] = [1.0, 0.6];
/// He adds this share to all the time that a car stands.
const INEFFICIENCY: f64 = 0.1;
/// The most trips that all lifts may offer, each of which needs a route.
const MOST_TRIPS: usize = 4096;

section! {
    /// A bank of lifts. Each separate patch of it is a car, and is painted on every floor that it serves.
    Lift in "lifts.*." {
        /// A name for people to read, and for events to refer to.
        name: String,
        /// The positions of the floors that the lift serves. It waits at the first, and takes people
        /// there.
        floors: Vec<usize>,
        /// The palette index that marks the cars.
        index: Option<u16>,
        /// The colour that marks the cars.
        colour: Option<Colour>,
        /// The index or colour that marks the cars on each of `floors`, where those differ.
        markers: Option<Vec<Marker>>,
        /// The floors whose calls are answered first, in this order. The others follow from the top
        /// down.
        order: Option<Vec<usize>>,
    }
    /// How many people a car takes.
    capacity: u32 = 10, "People a car", "", 1..=200;
    /// The top speed of a car.
    speed: f64 = 2.5, "Speed", "m/s", 0.05..=25;
    /// How fast a car gathers and loses speed.
    acceleration: f64 = 1.2, "Acceleration", "m/s²", 0.05..=100;
    /// The time that the doors take to open and close once.
    door_time: f64 = 5.3, "Door time", "s", 0..=120;
    /// When the cars begin to answer calls.
    opens: f64 = 0.0, "In service from", "s", 0..=86_400;
    /// Whether those who can use stairs may take the lift too.
    for_everyone: bool = true, "For everyone", "", 0..=1;
}

impl Lift {
    /// The time of a ride up or down so many metres, s. Jerk and levelling are left out.
    pub(crate) fn travel_time(&self, metres: f64) -> f64 {
        let Self { speed, acceleration, .. } = *self;
        if metres.abs() >= speed * speed / acceleration {
            metres.abs() / speed + speed / acceleration
        } else {
            2.0 * (metres.abs() / acceleration).sqrt()
        }
    }

    /// The time that the doors take to open, or to close, s.
    pub(crate) fn half_door_time(&self) -> f64 {
        (1.0 + INEFFICIENCY) * self.door_time / 2.0
    }

    /// How long after the doors have opened so many people are in, or out, s.
    pub(crate) fn transfer_time(people: u32, is_leaving: bool) -> f64 {
        let further = f64::from(people.saturating_sub(2)) * EACH_FURTHER[usize::from(is_leaving)];
        (1.0 + INEFFICIENCY) * (FIRST_TWO * f64::from(people.min(2)) / 2.0 + further)
    }

    /// The time from a car's arrival at a call until so many people are out, so many metres away, s.
    pub(crate) fn carrying_time(&self, people: u32, metres: f64) -> f64 {
        let transfers = [false, true].map(|leaves| Self::transfer_time(people.max(2), leaves));
        3.0 * self.half_door_time() + transfers[0] + self.travel_time(metres) + transfers[1]
    }

    /// How many trips the lift offers: from each of its floors to the first, and to each that has an exit.
    pub(crate) fn trip_count(&self, has_exit: &BTreeSet<usize>) -> usize {
        let others = &self.floors[1..];
        others.len() * (1 + others.iter().filter(|floor| has_exit.contains(floor)).count())
    }

    /// The index and the colour that mark the cars on the floor at a position in `floors`.
    pub(super) fn marker_on(&self, stop: usize) -> (Option<u16>, Option<Colour>) {
        match self.markers.as_ref().and_then(|markers| markers.get(stop)) {
            Some(marker) => (marker.index(), marker.colour()),
            None => (self.index, self.colour),
        }
    }

    /// Gives the lift its floors and their markers anew. `before` has the number that each had.
    pub(super) fn remark(&mut self, stops: &[(usize, Marker)], before: &[usize]) {
        let renumbered = |floor: usize| Some(stops[before.iter().position(|&own| own == floor)?].0);
        self.order =
            self.order.take().map(|order| order.into_iter().filter_map(renumbered).collect());
        self.floors = stops.iter().map(|stop| stop.0).collect();
        let markers: Vec<Marker> = stops.iter().map(|stop| stop.1).collect();
        let shared = markers.first().filter(|&first| markers.iter().all(|own| own == first));
        self.index = shared.and_then(|marker| marker.index());
        self.colour = shared.and_then(|marker| marker.colour());
        self.markers = shared.is_none().then_some(markers);
    }
}

impl Scenario {
    /// Call before the lifts' floors are gone through.
    pub(super) fn check_lift_floors(&self) -> Result<()> {
        for (position, lift @ Lift { name, floors, .. }) in self.lifts.iter().enumerate() {
            let fail = |key: &str, problem: &str| {
                Err(Error::at_key(
                    &format!("lifts.{position}.{key}"),
                    format!("\"{name}\" {problem}"),
                ))
            };
            let distinct: BTreeSet<_> = floors.iter().collect();
            if floors.is_empty() || distinct.len() < floors.len() || floors.len() > MAX_FLOORS {
                return fail("floors", "needs `floors`, with each floor that it serves once.");
            }
            if lift.order.iter().flatten().any(|floor| !distinct.contains(floor)) {
                return fail("order", "has a floor in its `order` that is not among its `floors`.");
            }
            if let Some(markers) = &lift.markers
                && (markers.len() != floors.len() || lift.index.is_some() || lift.colour.is_some())
            {
                let problem =
                    "needs one of `markers` for each floor, and then no `index` or `colour`.";
                return fail("markers", problem);
            }
        }
        Ok(())
    }

    /// Call when every floor that a lift names is known to exist.
    pub(super) fn check_lifts(&self) -> Result<()> {
        let elevations = self.elevations();
        let has_exit: BTreeSet<usize> = self.goal_floors().into_iter().collect();
        let trips: usize = self.lifts.iter().map(|lift| lift.trip_count(&has_exit)).sum();
        if trips > MOST_TRIPS {
            return Err(Error::at_key(
                "lifts",
                format!(
                    "The lifts offer {trips} trips to floors with exits; the limit is {MOST_TRIPS}. Join \
                     lifts into banks, or let them serve fewer floors."
                ),
            ));
        }
        for (position, Lift { name, floors, .. }) in self.lifts.iter().enumerate() {
            if let Some(level) =
                floors[1..].iter().find(|&&own| elevations[own] == elevations[floors[0]])
            {
                return Err(Error::at_key(
                    &format!("lifts.{position}.floors"),
                    format!(
                        "\"{name}\" joins the floors {} and {level}, which are at one height. Correct \
                         their `elevation`.",
                        floors[0]
                    ),
                ));
            }
        }
        Ok(())
    }
}
