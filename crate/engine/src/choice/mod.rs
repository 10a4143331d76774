//! Which exit each person heads for, and what each knows of full exits. One module a model.

mod best_response;
mod nearest;
mod news;
mod queues;
mod quickest;
#[cfg(test)]
mod tests;
mod trading;
mod wandering;

use std::fmt::Debug;

use glam::Vec2;
pub use news::{News, NewsCircle};
use queues::Queues;
use rand::RngExt;

use crate::crowd::{Crowd, LOST, NO_EXIT};
use crate::field::{Fields, Way};
use crate::plan::Floor;
use crate::random::{self, Purpose, Random};
use crate::scenario::{ChoiceModel, Scenario};

/// Someone this short a walk from a full exit sees that it is full, m.
const SEEING_DISTANCE: f32 = 1.0;

/// What a person may go by. It does not hold which exits are full, only who knows so.
#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    floor: &'a Floor,
    fields: &'a Fields,
    news: &'a News,
    queues: &'a Queues,
    assigned: &'a [Option<usize>],
    set_off_for: &'a [u32],
    /// s
    time: f32,
}

impl Outlook<'_> {
    /// The way to each exit that the person can reach and does not know to be full.
    fn open_ways(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = Way> {
        let exits = self.fields.destinations.iter().map(|exits| exits[0]);
        exits
            .filter(move |&exit| !self.news.knows_full(crowd, slot, exit))
            .filter_map(move |exit| way_to(crowd, self.fields, slot, exit))
    }
}

dyn_clone::clone_trait_object!(Model);

/// A model of choice, set up for one run.
trait Model: Debug + Send + dyn_clone::DynClone {
    /// Looks at the whole crowd, before everyone thinks again. Returns how many people it gave
    /// another exit.
    fn survey(&mut self, _: &mut Crowd, _: Outlook) -> u32 {
        0
    }

    /// In how many rounds people settle their plans before anyone moves.
    fn opening_rounds(&self) -> u32 {
        1
    }

    /// The way that one person takes, if they know any. They are in no queue meanwhile.
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way>;

    /// Whether someone who is bound for another exit takes this one if they step on it.
    fn is_open_to_passers_by(&self, _exit: usize) -> bool {
        true
    }

    /// The unit direction of someone who is on a detour.
    fn detour(&self, _: &Crowd, _slot: usize, _: &Floor, _: &Fields) -> Option<Vec2> {
        None
    }

    /// The memory that a copy takes, beyond a little.
    fn bytes(&self) -> usize {
        0
    }
}

/// Gives everyone their target: the exit that they were sent to, or else the model's pick.
#[derive(Debug, Clone)]
pub struct Chooser {
    pub news: News,
    /// How often anyone has given up one exit for another.
    pub changes_of_mind: u32,
    model: Box<dyn Model>,
    queues: Queues,
    /// The exit that each zone's people are sent to.
    assigned: Vec<Option<usize>>,
    /// For each exit, how many have set off for it and not given it up. Boarding is not seen.
    set_off_for: Vec<u32>,
    seed: u64,
    interval: f32,
    next_review: f32,
    /// The slots in the order in which they decide.
    turns: Vec<u32>,
    random: Random,
}

impl Chooser {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields) -> Self {
        let model: Box<dyn Model> = match scenario.choice.model {
            ChoiceModel::Nearest => Box::new(nearest::Nearest),
            ChoiceModel::BestResponse => Box::new(best_response::BestResponse::new(scenario)),
            ChoiceModel::Quickest => Box::new(quickest::Quickest::new(scenario, floor, fields)),
        };
        let counts_queues = scenario.choice.model != ChoiceModel::Nearest;
        Self {
            news: News::new(scenario, floor.grid.extent()),
            changes_of_mind: 0,
            model,
            queues: if counts_queues {
                Queues::new(scenario, floor, fields)
            } else {
                Queues::default()
            },
            assigned: scenario.spawns.iter().map(|spawn| scenario.assigned_exit(spawn)).collect(),
            set_off_for: vec![0; scenario.exits.len()],
            seed: scenario.seed,
            interval: scenario.choice.interval as f32,
            next_review: 0.0,
            turns: Vec::with_capacity(scenario.head_count() as usize),
            random: random::stream(scenario.seed, Purpose::Turns, 0),
        }
    }

    /// Whether a person who steps on an exit takes it. Those sent to one exit pass others by.
    pub fn would_take(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        let may = crowd.exit(slot) == Some(exit) || self.model.is_open_to_passers_by(exit);
        self.own_exit(crowd, slot).map_or(may, |own| own == exit)
    }

    /// Spreads the news, and gives a new target to everyone who needs one.
    pub fn choose(
        &mut self,
        crowd: &mut Crowd,
        floor: &Floor,
        fields: &Fields,
        is_full: impl Fn(usize) -> bool,
        time: f32,
    ) {
        self.news.spread(crowd, time);
        // The allowance keeps rounding from putting a review off by a step.
        let is_review = time + 1e-3 * self.interval >= self.next_review;
        let mut turns = std::mem::take(&mut self.turns);
        turns.clear();
        for slot in 0..crowd.slots_used() {
            let must_choose = match crowd.exit(slot) {
                _ if !crowd.is_occupied(slot) => continue,
                Some(exit) if is_full(exit) => {
                    if way_to(crowd, fields, slot, exit)
                        .is_some_and(|way| way.distance <= SEEING_DISTANCE)
                    {
                        crowd.knows_full.insert(slot, exit);
                    }
                    self.news.knows_full(crowd, slot, exit)
                }
                Some(_) => false,
                None => !crowd.is_lost(slot),
            };
            turns.extend((is_review || must_choose).then_some(slot as u32));
        }
        if is_review {
            self.next_review = time + self.interval;
            let outlook = Outlook {
                floor,
                fields,
                news: &self.news,
                queues: &self.queues,
                assigned: &self.assigned,
                set_off_for: &self.set_off_for,
                time,
            };
            self.changes_of_mind += self.model.survey(crowd, outlook);
            self.queues.count(crowd, fields);
        }
        for _ in 0..if time == 0.0 { self.model.opening_rounds() } else { 1 } {
            if self.queues.are_counted() {
                for last in 1..turns.len() {
                    turns.swap(last, self.random.random_range(0..=last as u32) as usize);
                }
            }
            turns.iter().for_each(|&slot| {
                self.decide(crowd, slot as usize, floor, fields, time, is_review)
            });
        }
        self.turns = turns;
    }

    fn decide(
        &mut self,
        crowd: &mut Crowd,
        slot: usize,
        floor: &Floor,
        fields: &Fields,
        time: f32,
        is_review: bool,
    ) {
        let before = crowd.exit(slot).and_then(|exit| way_to(crowd, fields, slot, exit));
        // Between reviews people have moved, and their old place in a queue cannot be found.
        before.filter(|_| is_review).into_iter().for_each(|way| self.queues.add(way, -1));
        let current = before.filter(|way| !self.news.knows_full(crowd, slot, way.exit));
        let outlook = Outlook {
            floor,
            fields,
            news: &self.news,
            queues: &self.queues,
            assigned: &self.assigned,
            set_off_for: &self.set_off_for,
            time,
        };
        let own = self.own_exit(crowd, slot).and_then(|exit| way_to(crowd, fields, slot, exit));
        let Some(chosen) = own.or_else(|| self.model.pick(crowd, slot, current, outlook)) else {
            let can_search = outlook.open_ways(crowd, slot).next().is_some();
            crowd.exit(slot).into_iter().for_each(|exit| self.set_off_for[exit] -= 1);
            crowd.target[slot] = if can_search { LOST } else { NO_EXIT };
            return;
        };
        self.queues.add(chosen, 1);
        if crowd.exit(slot) != Some(chosen.exit) {
            // A switch by choice is no progress, or a jam could keep a run alive for ever.
            crowd.closest_approach[slot] =
                if current.is_some() { chosen.distance } else { f32::INFINITY };
            let is_change = u32::from(crowd.exit(slot).is_some() && time > 0.0);
            crowd.changes_of_mind[slot] += is_change;
            self.changes_of_mind += is_change;
            crowd.exit(slot).into_iter().for_each(|exit| self.set_off_for[exit] -= 1);
            self.set_off_for[chosen.exit] += 1;
        }
        crowd.target[slot] = chosen.exit as u32;
    }

    /// The unit direction of someone who is not following the shortest way to an exit. `elapsed`
    /// is the time since they last looked, s.
    #[inline]
    pub fn guidance(
        &self,
        crowd: &Crowd,
        slot: usize,
        floor: &Floor,
        fields: &Fields,
        time: f32,
        elapsed: f32,
    ) -> Option<Vec2> {
        if crowd.is_lost(slot) {
            let random = random::stream(
                self.seed,
                Purpose::Wandering,
                random::person_at(crowd.id[slot], time),
            );
            return Some(wandering::heading(crowd, slot, floor, &fields.walls, elapsed, random));
        }
        (crowd.on_detour[slot] != 0).then(|| self.model.detour(crowd, slot, floor, fields))?
    }

    /// The memory that a copy takes, beyond a little for each person.
    pub fn bytes(&self) -> usize {
        self.model.bytes() + self.queues.bytes()
    }

    fn own_exit(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        self.assigned[crowd.zone[slot] as usize]
            .filter(|&exit| !self.news.knows_full(crowd, slot, exit))
    }
}

fn way_to(crowd: &Crowd, fields: &Fields, slot: usize, exit: usize) -> Option<Way> {
    fields.route(crowd.radius[slot], exit).way_from(crowd.position(slot))
}
