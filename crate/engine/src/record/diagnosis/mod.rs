//! What held the crowd up: where the time went, the bottlenecks, the idle exits and the last people.

mod account;
mod ledger;
mod words;

pub use account::Account;
use glam::Vec2;
pub use ledger::Ledger;
use ledger::{Blame, Finisher};
use serde::{Deserialize, Serialize};

use super::passages::{NARROWING, PassageRecorder};
use super::{HandCalculation, Passage};
use crate::scenario::Scenario;
use crate::simulation::Simulation;

const MOST_BOTTLENECKS: usize = 5;
const MOST_LAST_PEOPLE: usize = 3;
/// A bottleneck has at least this share of all queueing, and a place that is no passage the second.
const LEAST_SHARES: [f64; 2] = [0.03, 0.15];
/// It costs at least so many person-seconds.
const LEAST_DELAY: f64 = 20.0;
/// An exit is listed if it was idle for this share of the run, and for so many seconds.
const LEAST_IDLE: [f64; 2] = [0.2, 10.0];
/// The last person at an exit is listed if they took this share of the time of the very last.
const NEARLY_LAST: f32 = 0.7;

/// What held the crowd up in a run.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnosis {
    /// The findings in plain sentences, but for the hand calculation's.
    pub sentences: Vec<String>,
    /// The mean of those who got out or assembled for good; `None` if nobody did.
    pub time_spent: Option<TimeSpent>,
    /// The places that cost most time, the worst first.
    pub bottlenecks: Vec<Bottleneck>,
    /// The exits that nobody took while people queued, the longest idle first.
    pub idle_exits: Vec<IdleExit>,
    /// The last person at each of the exits or stations that were in use longest, the very last first.
    pub last_people: Vec<LastPerson>,
    /// The cross-check by SFPE's hydraulic method, where it applies.
    pub hand_calculation: Option<HandCalculation>,
    /// Whether everyone got out or assembled unhurt.
    pub is_complete: bool,
}

/// The parts of a person's time, s.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TimeSpent {
    /// Before starting to move.
    pub pre_movement: f64,
    /// Walking at their own speed.
    pub walking: f64,
    /// What they lost against that speed.
    pub queueing: f64,
    /// Waiting for a signal, a boat or a lift, riding a lift, or at a duty.
    pub waiting: f64,
}

/// A place at which queues ended.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Bottleneck {
    /// The passage's name, or else that of the room.
    pub name: String,
    /// `doorway`, `stair`, `exit`, `narrowing`, or `floor` for a place that is none of those.
    pub kind: String,
    /// The position of its floor.
    pub floor: usize,
    /// Its middle, m from that floor's bottom-left corner.
    pub at: [f64; 2],
    /// Where it is, in words; empty if the name says enough.
    pub whereabouts: String,
    /// The clear width of a passage, m.
    pub width: Option<f64>,
    /// How many people it held up.
    pub people: u32,
    /// The time lost in its queues, however far back they reached, in person-seconds.
    pub delay: f64,
    /// Its share of all the time that was lost in queues.
    pub share: f64,
}

/// An open exit that nobody took while people queued.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct IdleExit {
    /// The exit's name.
    pub name: String,
    /// The position of its floor.
    pub floor: usize,
    /// Its middle, m from that floor's bottom-left corner.
    pub at: [f64; 2],
    /// For how long it was idle, s.
    pub seconds: f64,
    /// How many people took it in all.
    pub count: u32,
}

/// The last person to reach an exit or a station.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LastPerson {
    /// The person's id, as in trajectories.
    pub id: u32,
    /// The name of the zone where the person started.
    pub zone: String,
    /// The position of the floor where they started.
    pub floor: usize,
    /// Where they started, m from that floor's bottom-left corner.
    pub at: [f64; 2],
    /// The names of the doorways and stairs that they passed. A count stands for the middle of a long way.
    pub way: Vec<String>,
    /// The name of the exit or the station.
    pub goal: String,
    /// When they reached it, s.
    pub time: f64,
    /// Where their time went.
    pub time_spent: TimeSpent,
}

pub(super) fn tenths(value: impl Into<f64>) -> f64 {
    (value.into() * 10.0).round() / 10.0 + 0.0
}

impl TimeSpent {
    fn of(parts: [f64; 4]) -> Self {
        let [pre_movement, walking, queueing, waiting] = parts.map(tenths);
        Self { pre_movement, walking, queueing, waiting }
    }

    pub(crate) fn parts(self) -> [f64; 4] {
        [self.pre_movement, self.walking, self.queueing, self.waiting]
    }
}

/// A run that has ended. `passages` are by their positions in the tallies.
struct Examination<'a> {
    scenario: &'a Scenario,
    simulation: &'a Simulation,
    ledger: Ledger,
    passages: &'a [Option<Passage>],
}

impl Diagnosis {
    /// The diagnosis without its sentences and its hand calculation.
    pub(super) fn new(
        scenario: &Scenario,
        simulation: &Simulation,
        recorder: &PassageRecorder,
        passages: &[Option<Passage>],
    ) -> Self {
        let mut ledger = recorder.ledger.clone();
        for (mut account, position) in recorder.open_accounts(simulation) {
            account.slowed_at = ledger.tile_at(position);
            ledger.settle(&mut account);
        }
        let finished = f64::from(ledger.finished);
        let time_spent =
            (finished > 0.0).then(|| TimeSpent::of(ledger.totals.map(|total| total / finished)));
        let examination = Examination { scenario, simulation, ledger, passages };
        Self {
            sentences: Vec::new(),
            time_spent,
            bottlenecks: examination.bottlenecks(),
            idle_exits: examination.idle_exits(),
            last_people: examination.last_people(),
            hand_calculation: None,
            is_complete: simulation.end().is_some_and(|end| end.is_complete())
                && simulation.injured() == 0,
        }
    }

    /// The mean of some runs of one case, with the last people and the hand calculation of an `example`.
    pub(crate) fn pooled(all: &[&Self], example: &Self) -> Self {
        let runs = all.len().max(1) as f64;
        let mean_count = |sum: u32| (f64::from(sum) / runs).round() as u32;
        let spent = Vec::from_iter(all.iter().filter_map(|own| Some(own.time_spent?.parts())));
        let mean =
            |part: usize| spent.iter().map(|own| own[part]).sum::<f64>() / spent.len() as f64;

        let mut bottlenecks = Vec::<Bottleneck>::new();
        for own in all.iter().flat_map(|own| &own.bottlenecks) {
            match bottlenecks
                .iter_mut()
                .find(|sum| (&sum.name, &sum.kind) == (&own.name, &own.kind))
            {
                Some(sum) => {
                    sum.people += own.people;
                    sum.delay += own.delay;
                    sum.share += own.share;
                }
                None => bottlenecks.push(own.clone()),
            }
        }
        for own in &mut bottlenecks {
            (own.people, own.delay) = (mean_count(own.people), tenths(own.delay / runs));
            own.share /= runs;
        }

        let mut idle_exits = Vec::<(IdleExit, u32)>::new();
        for own in all.iter().flat_map(|own| &own.idle_exits) {
            match idle_exits.iter_mut().find(|(sum, _)| sum.name == own.name) {
                Some((sum, times)) => {
                    (sum.seconds, sum.count) = (sum.seconds + own.seconds, sum.count + own.count);
                    *times += 1;
                }
                None => idle_exits.push((own.clone(), 1)),
            }
        }
        let mostly_idle =
            idle_exits.into_iter().filter(|(_, times)| 2.0 * f64::from(*times) >= runs);
        let idle_exits = mostly_idle.map(|(sum, times)| IdleExit {
            seconds: tenths(sum.seconds / f64::from(times)),
            count: (sum.count + times / 2) / times,
            ..sum
        });

        let mut pooled = Self {
            time_spent: (!spent.is_empty()).then(|| TimeSpent::of([0, 1, 2, 3].map(mean))),
            bottlenecks: worst_first(bottlenecks),
            idle_exits: idle_exits.collect(),
            is_complete: all.iter().all(|own| own.is_complete),
            ..example.clone()
        };
        pooled.put_in_words();
        pooled
    }
}

fn worst_first(mut bottlenecks: Vec<Bottleneck>) -> Vec<Bottleneck> {
    let least_share = |own: &Bottleneck| LEAST_SHARES[usize::from(own.width.is_none())];
    bottlenecks.retain(|own| own.delay >= LEAST_DELAY && own.share >= least_share(own));
    bottlenecks.sort_by(|a, b| b.delay.total_cmp(&a.delay));
    bottlenecks.truncate(MOST_BOTTLENECKS);
    bottlenecks
}

impl Examination<'_> {
    fn on_floor(&self, floor: usize) -> Option<String> {
        let floors = &self.scenario.floors;
        (floors.len() > 1).then(|| format!("on {}", floors[floor].name))
    }

    fn bottlenecks(&self) -> Vec<Bottleneck> {
        let (passages, tiles) = (self.blame_by_stairwells(), &self.ledger.tiles);
        let total: f64 = passages.iter().chain(tiles).map(|own| f64::from(own.delay)).sum();
        let share = |blame: &Blame| (f64::from(blame.delay) / total.max(1.0) * 1e3).round() / 1e3;
        let of_passage = |(blame, passage): (&Blame, &Option<Passage>)| {
            let passage = passage.as_ref().filter(|_| blame.people > 0)?;
            let between = match (passage.kind, &passage.between[..]) {
                ("doorway", [one, other]) => Some(format!("between {one} and {other}")),
                ("doorway", [one]) => Some(format!("next to {one}")),
                (NARROWING, rooms) => {
                    let room = rooms.first().map_or(String::new(), |room| format!("in {room} "));
                    Some(format!("{room}at x = {:.0} m, y = {:.0} m", passage.at[0], passage.at[1]))
                }
                _ => None,
            };
            let floor = self
                .on_floor(passage.floor)
                .filter(|_| ["doorway", NARROWING].contains(&passage.kind));
            Some(Bottleneck {
                name: passage.name.clone(),
                kind: passage.kind.into(),
                floor: passage.floor,
                at: passage.at,
                whereabouts: Vec::from_iter(between.into_iter().chain(floor)).join(" "),
                width: Some(passage.width),
                people: blame.people.min(passage.count.max(1)),
                delay: tenths(blame.delay),
                share: share(blame),
            })
        };
        let of_floor = self.worst_tiles().map(|(blame, position)| {
            let (site, geometry) = (self.simulation.site(), self.simulation.site().geometry());
            let (floor, point) = geometry.point_of(position);
            let room = site.places().room_at(geometry.grid.index_at(position));
            let place = format!("at x = {:.0} m, y = {:.0} m", point.x, point.y);
            Bottleneck {
                name: room.map_or("the plan".into(), |room| {
                    site.places().room_names(self.scenario).swap_remove(room)
                }),
                kind: "floor".into(),
                floor,
                at: point.to_array().map(tenths),
                whereabouts: Vec::from_iter([place].into_iter().chain(self.on_floor(floor)))
                    .join(" "),
                width: None,
                people: blame.people.min(self.simulation.people() as u32),
                delay: tenths(blame.delay),
                share: share(&blame),
            }
        });
        worst_first(
            passages.iter().zip(self.passages).filter_map(of_passage).chain(of_floor).collect(),
        )
    }

    /// The blame of each passage. Flights of one width in one stairwell jam as one, so theirs goes to the busiest.
    fn blame_by_stairwells(&self) -> Vec<Blame> {
        let mut blames = self.ledger.passages.clone();
        let first_stair = self.ledger.setting.first_exit - self.scenario.stairs.len();
        for well in self.simulation.site().stairwells(self.scenario) {
            let flights = well.stairs.iter().map(|stair| first_stair + stair);
            let flights =
                Vec::from_iter(flights.filter_map(|at| Some((at, self.passages[at].as_ref()?))));
            for &(at, flight) in &flights {
                let alike = flights
                    .iter()
                    .rev()
                    .filter(|(_, other)| (other.width - flight.width).abs() < 0.05);
                let busiest = alike.max_by_key(|(_, other)| other.count).map_or(at, |own| own.0);
                let own = std::mem::take(&mut blames[at]);
                blames[busiest].delay += own.delay;
                blames[busiest].people += own.people;
            }
        }
        blames
    }

    /// The three by three tiles with most blame, and the middle of that blame on the sheet, m.
    fn worst_tiles(&self) -> Option<(Blame, Vec2)> {
        let (tiles, columns) = (&self.ledger.tiles, self.ledger.setting.columns);
        let around = |middle: usize| {
            let (mut sum, mut moment) = (Blame::default(), Vec2::ZERO);
            let (x, y) = (middle % columns, middle / columns);
            for row in y.saturating_sub(1)..(y + 2).min(tiles.len() / columns) {
                for column in x.saturating_sub(1)..(x + 2).min(columns) {
                    let own = tiles[row * columns + column];
                    sum = Blame { delay: sum.delay + own.delay, people: sum.people + own.people };
                    moment += (Vec2::new(column as f32, row as f32) + 0.5) * own.delay;
                }
            }
            (sum, moment / sum.delay * self.ledger.setting.tile)
        };
        let blamed = (0..tiles.len()).filter(|&tile| tiles[tile].people > 0);
        blamed.map(around).max_by(|a, b| a.0.delay.total_cmp(&b.0.delay))
    }

    fn idle_exits(&self) -> Vec<IdleExit> {
        let least = (LEAST_IDLE[0] * self.simulation.time()).max(LEAST_IDLE[1]);
        let exits = self.passages[self.ledger.setting.first_exit..].iter().flatten();
        let zones = (0..self.scenario.spawns.len()).filter(|&zone| self.ledger.have_queued[zone]);
        let within_reach =
            self.simulation.site().exits_reached_from(zones).filter(|exits| !exits.is_empty());
        let is_idle = |(exit, (_, idle)): &(usize, (&Passage, &f32))| {
            f64::from(**idle) >= least
                && within_reach.as_ref().is_none_or(|exits| exits.contains(exit))
        };
        let idle = exits.zip(&self.ledger.idle).enumerate().filter(is_idle).map(|own| own.1);
        let mut exits = Vec::from_iter(idle.map(|(exit, &idle)| IdleExit {
            name: exit.name.clone(),
            floor: exit.floor,
            at: exit.at,
            seconds: tenths(idle),
            count: exit.count,
        }));
        exits.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
        exits
    }

    fn last_people(&self) -> Vec<LastPerson> {
        let Scenario { exits, areas, spawns, .. } = self.scenario;
        let goals = exits.iter().map(|exit| &exit.name).chain(areas.iter().map(|area| &area.name));
        let latest = self.ledger.latest.iter().zip(goals);
        let mut latest =
            Vec::from_iter(latest.filter_map(|(own, goal)| Some((own.as_ref()?, goal))));
        latest.sort_by(|a, b| b.0.time.total_cmp(&a.0.time));
        let least = latest.first().map_or(0.0, |last| NEARLY_LAST * last.0.time);
        let person = |(finisher, goal): (&Finisher, &String)| {
            let account = &finisher.account;
            let (floor, point) = self.simulation.site().geometry().point_of(account.start);
            LastPerson {
                id: finisher.id,
                zone: spawns[usize::from(account.zone)].name.clone(),
                floor,
                at: point.to_array().map(tenths),
                way: account.way(|at| Some(self.passages.get(at)?.as_ref()?.name.clone())),
                goal: goal.clone(),
                time: tenths(finisher.time),
                time_spent: TimeSpent::of(self.ledger.split(finisher)),
            }
        };
        let nearly_last = latest.into_iter().take_while(|(own, _)| own.time >= least);
        nearly_last.take(MOST_LAST_PEOPLE).map(person).collect()
    }
}
