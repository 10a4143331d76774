//! People on stairs. A flight is a few files side by side, in which each follows the one ahead.

use std::collections::VecDeque;

use crate::choice::Setting;
use crate::crowd::{Crowd, Occupancy, Population};
use crate::field::Flight;
use crate::scenario::Scenario;

/// The length of stair that someone takes when standing, m, and the time that they keep behind the
/// one ahead, s. With IMO's speeds, these give about its flows of 1.1 down and 0.9 up a metre.
const STANDING_ROOM: f32 = 0.5;
const HEADWAY: f32 = 0.85;

/// Someone on a flight.
#[derive(Debug, Clone)]
pub struct Climber {
    pub id: u32,
    /// m
    pub progress: f32,
    speed: f32,
    radius: f32,
    /// All else about them.
    words: Box<[u32]>,
}

#[derive(Debug, Clone)]
pub struct Stairs {
    /// For each flight, its files, with the foremost first.
    files: Vec<Vec<VecDeque<Climber>>>,
    /// For each stair, everyone's speed down and up, m/s.
    speeds: Vec<[Option<f64>; 2]>,
    people: usize,
    occupancy: Occupancy,
}

impl Stairs {
    pub fn new(scenario: &Scenario, crowd: &Crowd, flights: &[Flight]) -> Self {
        Self {
            files: flights.iter().map(|flight| vec![VecDeque::new(); flight.lanes]).collect(),
            speeds: scenario
                .stairs
                .iter()
                .map(|stair| [stair.speed_down, stair.speed_up])
                .collect(),
            people: 0,
            occupancy: Occupancy::new(crowd, 3.0 * scenario.traits().radius.max),
        }
    }

    pub fn people(&self) -> usize {
        self.people
    }

    /// Each with their flight.
    pub fn climbers(&self) -> impl Iterator<Item = (usize, &Climber)> {
        self.files.iter().enumerate().flat_map(|(flight, files)| {
            files.iter().flatten().map(move |climber| (flight, climber))
        })
    }

    /// Returns whether anyone is walking.
    pub fn climb(&mut self, flights: &[Flight], seconds: f32) -> bool {
        let mut is_walking = false;
        for (flight, file) in flights
            .iter()
            .zip(&mut self.files)
            .flat_map(|(flight, files)| files.iter_mut().map(move |file| (flight, file)))
        {
            let mut ahead = f32::INFINITY;
            for climber in file {
                let speed = climber.speed.min(
                    (ahead - climber.progress - STANDING_ROOM).max(0.0) / HEADWAY.max(seconds),
                );
                is_walking |= climber.progress < flight.length && speed > 0.1 * climber.speed;
                ahead = climber.progress;
                climber.progress = (climber.progress + speed * seconds).min(flight.length);
            }
        }
        is_walking
    }

    /// Takes on those who have reached their flight, as far as it has room.
    pub fn step_on(
        &mut self,
        crowd: &mut Crowd,
        population: &Population,
        Setting { fields, time, .. }: Setting,
    ) {
        for slot in 0..crowd.slots_used() {
            let Some(at) = fields.flight_at(
                crowd.radius[slot],
                crowd.leg[slot] as usize,
                crowd.position(slot),
            ) else {
                continue;
            };
            if time < crowd.start_time[slot] || crowd.way(slot, fields).is_none() {
                continue;
            }
            let flight = &fields.flights[at];
            // Against a stream, each side keeps to its half.
            let is_met = flight
                .opposite
                .is_some_and(|other| self.files[other].iter().any(|file| !file.is_empty()));
            let files = &mut self.files[at]
                [..if is_met { (flight.lanes / 2).max(1) } else { flight.lanes }];
            let room =
                |file: &VecDeque<Climber>| file.back().map_or(f32::INFINITY, |last| last.progress);
            let Some(file) = files
                .iter_mut()
                .filter(|file| room(file) >= STANDING_ROOM)
                .max_by(|a, b| room(a).total_cmp(&room(b)))
            else {
                continue;
            };
            let is_up = flight.to > flight.from;
            let speed = self.speeds[flight.stair][usize::from(is_up)]
                .map_or_else(|| population.stair_speed(crowd, slot, is_up), |speed| speed as f32);
            file.push_back(Climber {
                id: crowd.id[slot],
                progress: 0.0,
                speed,
                radius: crowd.radius[slot],
                words: crowd.lift_out(slot),
            });
            self.people += 1;
        }
    }

    /// Sets down those at the end of a flight, as far as its landing has room. `on_landing` gets
    /// each one's slot, and the length of their flight.
    pub fn step_off(
        &mut self,
        crowd: &mut Crowd,
        Setting { floor, fields, time, .. }: Setting,
        mut on_landing: impl FnMut(usize, f32),
    ) {
        let mut is_surveyed = false;
        for (flight, file) in fields
            .flights
            .iter()
            .zip(&mut self.files)
            .flat_map(|(flight, files)| files.iter_mut().map(move |file| (flight, file)))
        {
            let Some(first) = file.front().filter(|first| first.progress >= flight.length) else {
                continue;
            };
            if !std::mem::replace(&mut is_surveyed, true) {
                self.occupancy.fill(crowd);
            }
            let fits = &fields.bodies[fields.body_size(first.radius)].fits;
            let mut spots = flight.landing.iter().filter(|&&spot| fits[floor.grid.index_at(spot)]);
            let Some(spot) = spots.find_map(|&spot| {
                self.occupancy.vacancy(crowd, (floor, fields), spot, first.radius)
            }) else {
                continue;
            };
            let slot = crowd.put_back(&first.words, spot);
            self.occupancy.insert(slot, spot);
            crowd.reroute(slot, fields);
            crowd.last_progress[slot] = time;
            crowd.walked.get_mut(slot).into_iter().for_each(|walked| *walked += flight.length);
            file.pop_front();
            self.people -= 1;
            on_landing(slot, flight.length);
        }
    }
}
