//! What a scenario opens and closes, and when.

use std::collections::BTreeSet;

use super::Site;
use crate::geometry::Role;
use crate::scenario::{Action, RegionKind, Scenario};

/// An order to one facility.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Command {
    /// When the command is carried out, s.
    pub time: f64,
    pub kind: RegionKind,
    /// The facility's position in the scenario's list of its kind.
    pub position: usize,
    pub opens: bool,
}

#[derive(Debug)]
pub struct Schedule {
    /// Every command of the run, earliest first.
    pub commands: Vec<Command>,
    /// When the last facility opens, s. Until then, waiting is not hopeless.
    pub last_opening: f64,
}

impl Schedule {
    /// Gathers the doors that start shut, the exits' closing times, the boats lost to heel, and the events.
    pub fn new(scenario: &Scenario, site: &Site) -> Self {
        let mut commands = Vec::new();
        let mut add = |time: f64, (kind, position), opens: bool| {
            commands.push(Command { time, kind, position, opens });
        };
        for (position, door) in scenario.doors.iter().enumerate() {
            if !door.open {
                add(0.0, (RegionKind::Door, position), false);
            }
        }
        for (position, exit) in scenario.exits.iter().enumerate() {
            if let Some(time) = exit.closes {
                add(time, (RegionKind::Exit, position), false);
            }
            if exit.is_boat()
                && scenario.ship.boats_lost_at.is_some()
                && let Some(time) = scenario.ship.boats_lost_when(side_of(site, position))
            {
                add(time, (RegionKind::Exit, position), false);
            }
        }
        let closables = scenario.closables();
        for event in &scenario.events {
            let opens = event.action == Action::Open;
            let mut named = BTreeSet::new();
            let names = event.targets.iter().filter(|name| named.insert(*name));
            for &target in names.flat_map(|name| &closables[name.as_str()]) {
                add(event.time, target, opens);
            }
            if let Some(side) = event.side {
                for exit in site.geometry().on_side(side, &site.exit_centroids) {
                    add(event.time, (RegionKind::Exit, exit), opens);
                }
            }
        }
        commands.sort_by(|a, b| a.time.total_cmp(&b.time));
        let openings = commands.iter().filter(|command| command.opens).map(|command| command.time);
        let last_opening = openings
            .chain(scenario.exits.iter().filter_map(|exit| scenario.latest_opening(exit)))
            .fold(0.0, f64::max);
        Self { commands, last_opening }
    }

    /// The commands after the first `done`, with those of one moment together.
    pub fn moments_after(&self, done: usize) -> impl Iterator<Item = &[Command]> {
        self.commands[done..].chunk_by(|a, b| a.time == b.time)
    }

    /// The earliest time at which two schedules give different commands, s.
    pub fn first_difference(&self, other: &Self) -> Option<f64> {
        let shared = self.commands.iter().zip(&other.commands).take_while(|(a, b)| a == b).count();
        let next = [self, other].map(|schedule| schedule.commands.get(shared));
        next.into_iter().flatten().map(|command| command.time).reduce(f64::min)
    }
}

/// 1 for an exit that lies nearer the top of the picture than the middle of its deck does, and otherwise -1.
fn side_of(site: &Site, exit: usize) -> f64 {
    let (geometry, centroid) = (site.geometry(), site.exit_centroids[exit]);
    let mut deck = geometry
        .band(geometry.floor_at(centroid))
        .1
        .filter(|&index| geometry.roles[index] != Role::WALL);
    let [top, bottom] = [deck.next(), deck.next_back()]
        .map(|index| geometry.grid.centre(index.unwrap_or_default()).y);
    if centroid.y < top.midpoint(bottom) { 1.0 } else { -1.0 }
}
