//! Adds up people's accounts during a run, and lays each hold-up to its cause.
//!
//! A queue may reach back through wide doorways, which are not at fault. As in road traffic, the bottleneck is
//! where the queue ends and the flow is free again.

use std::sync::Arc;

use glam::{IVec2, Vec2};

use super::account::{Account, NO_SUSPECT};
use crate::record::hydraulic::Parties;
use crate::scenario::{RegionKind, Scenario};
use crate::simulation::{Person, Simulation, Site};

/// Someone who loses less than this share of their time walks freely, and one who loses more than the second stands in a queue.
const FREE: f32 = 0.3;
const QUEUEING: f32 = 0.5;
/// A hold-up is over after so long a free walk, s.
const RELEASE: f32 = 3.0;
/// The flow at a passage is averaged over about this long, s.
const FLOW_MEMORY: f32 = 10.0;
/// The flows by which loads are compared, in people a second and metre: about the most that crowds reach.
const DOORWAY_FLOW: f32 = 1.9;
const STAIR_FLOW: f32 = 1.1;
/// A later passage becomes the suspect if it has this share of the earlier one's load.
const AS_LOADED: f32 = 0.93;
/// An exit is idle when nobody has taken it for so long, s, while so many queue.
const IDLE_AFTER: f32 = 5.0;
const QUEUE: u32 = 10;
/// The side of the tiles that take the blame where no passage does, m.
const TILE: f32 = 2.0;

/// The hold-ups that were laid to one passage or tile.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Blame {
    /// Person-seconds.
    pub delay: f32,
    pub people: u32,
}

/// The recent flow at a passage, 1/s, as it was at a time, s.
#[derive(Debug, Clone, Copy, Default)]
struct Flow {
    value: f32,
    time: f32,
}

/// Someone who has left, or has assembled for good.
#[derive(Debug, Clone, Copy)]
pub(super) struct Finisher {
    pub id: u32,
    pub account: Account,
    pub time: f32,
}

/// What does not change during a run.
#[derive(Debug)]
pub(super) struct Setting {
    /// The most that each passage can take, 1/s.
    capacities: Vec<f32>,
    pub first_exit: usize,
    /// For each zone, whether its people arrive over time, and whether they stay in an area.
    have_arrivals: Vec<bool>,
    stay_in_areas: Vec<bool>,
    pub tile: f32,
    pub columns: usize,
}

/// Passages count as in the tallies: the doorways, the stairs, the exits and the narrowings.
#[derive(Debug, Clone)]
pub struct Ledger {
    pub(super) setting: Arc<Setting>,
    flows: Vec<Flow>,
    pub(super) passages: Vec<Blame>,
    pub(super) tiles: Vec<Blame>,
    /// The sums of [`Self::split`] over those who have finished, and their number.
    pub(super) totals: [f64; 4],
    pub(super) finished: u32,
    /// The latest person at each exit, and then at each area.
    pub(super) latest: Vec<Option<Finisher>>,
    /// For how long each exit has been idle, s.
    pub(super) idle: Vec<f32>,
    /// Whether anyone who left each zone had stood in a queue.
    pub(super) have_queued: Vec<bool>,
    pub(in crate::record) parties: Parties,
}

fn capacities(scenario: &Scenario, site: &Site) -> Vec<f32> {
    let doorways = &site.places().doorways;
    let of_stair = |stair: usize| {
        let flights = site.open.flights().iter().filter(|flight| flight.stair() == Some(stair));
        STAIR_FLOW * flights.filter(|flight| !flight.is_return).map(|own| own.width).sum::<f32>()
    };
    let mut painted_widths = vec![0.0; scenario.exits.len()];
    for doorway in doorways {
        if let Some((RegionKind::Exit, exit)) = doorway.region {
            painted_widths[exit] += doorway.opening.width();
        }
    }
    let of_exit = |(exit, painted): (usize, f32)| {
        // An exit's clear width may be that of a doorway far before it.
        let own = &site.open.doorways()[exit];
        let width = if painted > 0.0 { painted } else { own.mouth };
        (DOORWAY_FLOW * width).min(scenario.exits[exit].rate.map_or(f32::MAX, |rate| rate as f32))
    };
    let of_doorways = doorways.iter().map(|doorway| DOORWAY_FLOW * doorway.opening.width());
    of_doorways
        .chain((0..scenario.stairs.len()).map(of_stair))
        .chain(painted_widths.into_iter().enumerate().map(of_exit))
        .chain(site.narrowings().iter().map(|own| DOORWAY_FLOW * own.width()))
        .map(|capacity| capacity.max(1e-3))
        .collect()
}

impl Ledger {
    pub fn new(scenario: &Scenario, site: &Site) -> Self {
        let (capacities, grid) = (capacities(scenario, site), site.geometry().grid);
        let tile = (TILE * grid.unit).max(8.0 * grid.cell_size);
        let size = (grid.extent() / tile).as_usizevec2() + 1;
        Self {
            flows: vec![Flow::default(); capacities.len()],
            passages: vec![Blame::default(); capacities.len()],
            tiles: vec![Blame::default(); size.element_product()],
            totals: [0.0; 4],
            finished: 0,
            latest: vec![None; scenario.exits.len() + scenario.areas.len()],
            idle: vec![0.0; scenario.exits.len()],
            have_queued: vec![false; scenario.spawns.len()],
            parties: Parties::new(scenario),
            setting: Arc::new(Setting {
                first_exit: site.places().doorways.len() + scenario.stairs.len(),
                capacities,
                have_arrivals: scenario.spawns.iter().map(|zone| zone.rate.is_some()).collect(),
                stay_in_areas: scenario.spawns.iter().map(|zone| zone.ends_at_an_area()).collect(),
                tile,
                columns: size.x,
            }),
        }
    }

    /// About the memory that a copy takes.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&*self.passages)
            + size_of_val(&*self.tiles)
            + size_of_val(&*self.latest)
            + self.parties.bytes()
    }

    /// The account of someone who appears at a time, s.
    pub fn open(&mut self, person: Person, time: f32) -> Account {
        self.parties.add(person);
        Account::new(person.zone(), person.plan_position(), time, person.start_time().max(time))
    }

    #[inline]
    pub(super) fn tile_at(&self, position: Vec2) -> u32 {
        let tile = (position / self.setting.tile).as_ivec2().max(IVec2::ZERO).as_usizevec2();
        let index = tile.y.saturating_mul(self.setting.columns).saturating_add(tile.x);
        index.min(self.tiles.len() - 1) as u32
    }

    /// Books an `interval`, s, of someone who wants to walk, and counts them if they are `queueing` for an exit.
    /// Returns whether their hold-up is over, and is to be settled.
    #[inline]
    pub fn walk(
        &self,
        account: &mut Account,
        person: Person,
        (share_lost, interval): (f32, f32),
        simulation: &Simulation,
        queueing: &mut u32,
    ) -> bool {
        account.walked += (1.0 - share_lost) * interval;
        let exit = person.goal().exit();
        if exit.is_some_and(|exit| !simulation.exits()[exit].has_opened(simulation.time())) {
            return false;
        }
        account.queued += share_lost * interval;
        account.unexplained += share_lost * interval;
        if share_lost > FREE {
            (account.free_for, account.slowed_at) = (0.0, self.tile_at(person.plan_position()));
            *queueing += u32::from(share_lost > QUEUEING && exit.is_some());
        } else if account.free_for < RELEASE {
            account.free_for += interval;
            return account.free_for >= RELEASE;
        }
        false
    }

    /// Lays the present hold-up to its suspect, or else to where it ended.
    pub fn settle(&mut self, account: &mut Account) {
        let blame = match std::mem::replace(&mut account.suspect, NO_SUSPECT) {
            NO_SUSPECT => &mut self.tiles[account.slowed_at as usize],
            suspect => &mut self.passages[suspect as usize],
        };
        // A shorter loss is the friction of any crowd.
        if account.unexplained >= 1.0 {
            (blame.delay, blame.people) = (blame.delay + account.unexplained, blame.people + 1);
        }
        (account.unexplained, account.suspect_load) = (0.0, 0.0);
    }

    pub fn pass(&mut self, account: &mut Account, passage: usize, time: f32) {
        let flow = &mut self.flows[passage];
        let kept = flow.value * libm::expf((flow.time - time) / FLOW_MEMORY);
        *flow = Flow { value: kept + 1.0 / FLOW_MEMORY, time };
        self.suspect(account, passage);
        if passage < self.setting.first_exit {
            account.add_to_way(passage);
        }
    }

    /// Weighs a passage as the cause of any hold-up. Call too while someone is on a stair, where they may get free.
    pub fn suspect(&self, account: &mut Account, passage: usize) {
        let load = self.flows[passage].value / self.setting.capacities[passage];
        if account.free_for < RELEASE && load >= AS_LOADED * account.suspect_load {
            (account.suspect, account.suspect_load) =
                (passage as u32, load.max(account.suspect_load));
        }
    }

    /// Call after everyone's [`Self::walk`].
    pub fn note_idle_exits(&mut self, simulation: &Simulation, queueing: u32, interval: f32) {
        if queueing < QUEUE {
            return;
        }
        let (time, flows) = (simulation.time(), &self.flows[self.setting.first_exit..]);
        for ((idle, exit), flow) in self.idle.iter_mut().zip(simulation.exits()).zip(flows) {
            if exit.has_opened(time) && !exit.is_closed() && time as f32 > flow.time + IDLE_AFTER {
                *idle += interval;
            }
        }
    }

    pub fn leave(&mut self, account: &mut Account, id: u32, exit: usize, time: f32) {
        self.settle(account);
        self.have_queued[usize::from(account.zone)] |= account.queued > IDLE_AFTER;
        self.finish(exit, Finisher { id, account: *account, time });
    }

    pub fn arrive(
        &mut self,
        account: &mut Account,
        id: u32,
        area: usize,
        assembles: bool,
        time: f32,
    ) {
        self.settle(account);
        if assembles && self.setting.stay_in_areas[usize::from(account.zone)] {
            self.finish(self.idle.len() + area, Finisher { id, account: *account, time });
        }
    }

    fn finish(&mut self, goal: usize, finisher: Finisher) {
        let split = self.split(&finisher);
        self.totals.iter_mut().zip(split).for_each(|(total, own)| *total += own);
        self.finished += 1;
        self.latest[goal] = Some(finisher);
    }

    /// Someone's pre-movement, walking, queueing and waiting, s. They add up to the person's time, which counts
    /// from their arrival if their zone has arrivals. A wait for room to appear in is queueing.
    pub(super) fn split(&self, Finisher { account, time, .. }: &Finisher) -> [f64; 4] {
        let has_arrived = self.setting.have_arrivals[usize::from(account.zone)];
        let unplaced = if has_arrived { 0.0 } else { account.appeared };
        let start = account.start_time.min(*time);
        let queued = account.queued.clamp(0.0, time - start);
        // What is left may be only the error of sampling.
        let waited = Some(time - start - queued - account.walked).filter(|&left| left > 1.0);
        let waited = waited.unwrap_or_default();
        [start - account.appeared, time - start - queued - waited, queued + unplaced, waited]
            .map(f64::from)
    }
}
