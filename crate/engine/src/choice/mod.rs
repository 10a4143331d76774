//! Which exit each person heads for, and what each knows of closed exits. One module a model.

mod best_response;
mod detours;
mod nearest;
mod news;
mod outlook;
mod queues;
mod quickest;
mod refusals;
#[cfg(test)]
mod tests;
mod trading;
mod wandering;

use std::fmt::Debug;

use detours::Detours;
use glam::Vec2;
pub use news::{News, NewsCircle};
use outlook::Outlook;
use queues::Queues;

use crate::crowd::{Crowd, LOST, NO_EXIT};
use crate::danger::Dangers;
use crate::field::{Fields, Way};
use crate::plan::Floor;
use crate::random::{self, Purpose, Random};
use crate::scenario::{ChoiceModel, Scenario};

/// Someone this short a walk from a closed exit sees that it is closed, m.
const SEEING_DISTANCE: f32 = 1.0;

/// The place and the moment.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub floor: &'a Floor,
    pub fields: &'a Fields,
    pub dangers: &'a Dangers,
    /// s
    pub time: f32,
}

dyn_clone::clone_trait_object!(Model);

/// A model of choice, set up for one run.
trait Model: Debug + Send + Sync + dyn_clone::DynClone {
    /// The way that one person takes, if they know any. They are in no queue meanwhile.
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way>;

    /// Lets people exchange exits, before each thinks again. Returns how many did.
    fn trade(&mut self, _: &mut Crowd, _: Outlook) -> u32 {
        0
    }

    /// In how many rounds people settle their plans before anyone moves.
    fn opening_rounds(&self) -> u32 {
        1
    }

    /// Whether someone who is bound for another exit takes this one if they step on it.
    fn is_open_to_passers_by(&self, _exit: usize) -> bool {
        true
    }

    /// The memory that a copy takes, beyond a little.
    fn bytes(&self) -> usize {
        0
    }
}

/// What an [`Outlook`] borrows.
#[derive(Debug, Clone)]
struct Knowledge {
    news: News,
    queues: Queues,
    detours: Option<Detours>,
    assigned: Vec<Option<usize>>,
    set_off_for: Vec<u32>,
    observing_radius: f32,
    /// The exit that each group has settled on.
    group_exits: Vec<Option<usize>>,
}

impl Knowledge {
    fn outlook<'a>(&'a self, setting: Setting<'a>) -> Outlook<'a> {
        let Self { news, queues, detours, assigned, set_off_for, observing_radius, .. } = self;
        Outlook {
            setting,
            news,
            queues,
            detours: detours.as_ref(),
            assigned,
            set_off_for,
            observing_radius: *observing_radius,
        }
    }

    fn own_exit(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        let with_group = crowd.group_of(slot).and_then(|group| self.group_exits[group]);
        [self.assigned[crowd.zone[slot] as usize], with_group]
            .into_iter()
            .flatten()
            .find(|&exit| !self.news.knows_full(crowd, slot, exit))
    }
}

/// Gives everyone their target: the exit that they were sent to, or their group's, or else the model's pick.
#[derive(Debug, Clone)]
pub struct Chooser {
    /// How often anyone has given up one exit for another.
    pub changes_of_mind: u32,
    pub refusals: refusals::Refusals,
    model: Box<dyn Model>,
    known: Knowledge,
    seed: u64,
    interval: f32,
    next_review: f32,
    /// The slots in the order in which they decide.
    turns: Vec<u32>,
    random: Random,
}

impl Chooser {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields, groups: usize) -> Self {
        let model: Box<dyn Model> = match scenario.choice.model {
            ChoiceModel::Nearest => Box::new(nearest::Nearest),
            ChoiceModel::BestResponse => Box::new(best_response::BestResponse::new(scenario)),
            ChoiceModel::Quickest => Box::new(quickest::Quickest::new(scenario)),
        };
        let counts_queues = scenario.choice.model != ChoiceModel::Nearest;
        let known = Knowledge {
            news: News::new(scenario),
            group_exits: vec![None; groups],
            queues: if counts_queues {
                Queues::new(scenario, floor, fields)
            } else {
                Queues::default()
            },
            detours: scenario.has_detours().then(|| Detours::new(scenario, floor, fields)),
            assigned: scenario.spawns.iter().map(|spawn| scenario.assigned_exit(spawn)).collect(),
            set_off_for: vec![0; scenario.exits.len()],
            observing_radius: scenario
                .swarm()
                .map_or(f64::INFINITY, |swarm| swarm.observing_radius * swarm.scale())
                as f32,
        };
        Self {
            changes_of_mind: 0,
            refusals: refusals::Refusals::new(scenario),
            model,
            known,
            seed: scenario.seed,
            interval: scenario.choice.interval as f32,
            next_review: 0.0,
            turns: Vec::with_capacity(scenario.starting_count() as usize),
            random: random::stream(scenario.seed, Purpose::Turns, 0),
        }
    }

    pub fn news(&self) -> &News {
        &self.known.news
    }

    pub fn announce_closed(&mut self, exit: usize, centre: Vec2, time: f32) {
        self.known.news.announce_full(exit, centre, time);
    }

    pub fn announce_open(&mut self, crowd: &mut Crowd, exit: usize) {
        self.known.news.announce_open(crowd, exit);
        self.next_review = 0.0;
    }

    /// Everyone thinks again, on a plan whose doors or stairs have changed.
    pub fn replan(&mut self, scenario: &Scenario, floor: &Floor, fields: &Fields) {
        self.known
            .detours
            .iter_mut()
            .for_each(|detours| *detours = Detours::new(scenario, floor, fields));
        self.next_review = 0.0;
    }

    /// Whether a person who steps on an exit takes it. Those sent to one exit pass others by.
    pub fn would_take(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        let may = crowd.exit(slot) == Some(exit) || self.model.is_open_to_passers_by(exit);
        self.known.own_exit(crowd, slot).map_or(may, |own| own == exit)
    }

    /// Spreads the news, and gives a new target to everyone who needs one.
    pub fn choose(
        &mut self,
        crowd: &mut Crowd,
        setting: Setting,
        is_closed: impl Fn(usize) -> bool,
    ) {
        let Setting { floor, fields, time, .. } = setting;
        self.known.news.spread(crowd, floor, time);
        // The allowance keeps rounding from putting a review off by a step.
        let is_review = time + 1e-3 * self.interval >= self.next_review;
        let mut turns = std::mem::take(&mut self.turns);
        turns.clear();
        for slot in 0..crowd.slots_used() {
            let must_choose = match crowd.exit(slot) {
                _ if !crowd.is_occupied(slot) || crowd.has_fallen(slot) => continue,
                Some(exit) if is_closed(exit) => {
                    let is_near = crowd
                        .way(slot, fields)
                        .is_some_and(|way| way.distance <= SEEING_DISTANCE * floor.grid.unit);
                    // Nobody need walk into a danger to learn that it has taken their exit.
                    if is_near || setting.dangers.threat(crowd.position(slot), time).is_some() {
                        crowd.knows_full.insert(slot, exit);
                    }
                    self.known.news.knows_full(crowd, slot, exit)
                }
                Some(_) => false,
                None => !crowd.is_lost(slot),
            };
            turns.extend((is_review || must_choose).then_some(slot as u32));
        }
        if is_review {
            self.next_review = time + self.interval;
            self.known.detours.iter_mut().for_each(|detours| detours.survey(crowd, setting));
            self.changes_of_mind += self.model.trade(crowd, self.known.outlook(setting));
            self.known.queues.count(crowd, fields);
        }
        for _ in 0..if time == 0.0 { self.model.opening_rounds() } else { 1 } {
            if self.known.queues.are_counted() {
                random::shuffle(&mut turns, &mut self.random);
            }
            turns.iter().for_each(|&slot| self.decide(crowd, slot as usize, setting, is_review));
        }
        self.turns = turns;
    }

    fn decide(&mut self, crowd: &mut Crowd, slot: usize, setting: Setting, is_review: bool) {
        let (known, former) = (&mut self.known, crowd.exit(slot));
        let before = crowd.way(slot, setting.fields);
        // Between reviews people have moved, and their old place in a queue cannot be found.
        before.filter(|_| is_review).into_iter().for_each(|way| known.queues.add(way, -1));
        let current = before.filter(|way| !known.news.knows_full(crowd, slot, way.exit));
        let own = known
            .own_exit(crowd, slot)
            .and_then(|exit| known.outlook(setting).way_to(crowd, slot, exit));
        let chosen = own.or_else(|| self.model.pick(crowd, slot, current, known.outlook(setting)));
        former.into_iter().for_each(|exit| known.set_off_for[exit] -= 1);
        former
            .filter(|&exit| known.news.knows_full(crowd, slot, exit))
            .into_iter()
            .for_each(|exit| self.refusals.note(crowd.id[slot], exit));
        let Some(chosen) = chosen else {
            let can_search = known.outlook(setting).open_ways(crowd, slot).next().is_some();
            crowd.target[slot] = if can_search { LOST } else { NO_EXIT };
            return;
        };
        known.queues.add(chosen, 1);
        known.set_off_for[chosen.exit] += 1;
        if former != Some(chosen.exit) {
            // A switch by choice is no progress, or a jam could keep a run alive for ever.
            crowd.closest_approach[slot] =
                if current.is_some() { chosen.distance } else { f32::INFINITY };
            let is_change = u32::from(former.is_some() && setting.time > 0.0);
            crowd.changes_of_mind[slot] += is_change;
            self.changes_of_mind += is_change;
        }
        (crowd.target[slot], crowd.leg[slot]) = (chosen.exit as u32, chosen.leg as u32);
        crowd
            .group_of(slot)
            .into_iter()
            .for_each(|group| known.group_exits[group] = Some(chosen.exit));
        if let Some(detours) = &known.detours {
            crowd.on_detour[slot] = detours.is_worthwhile(crowd, slot, chosen.leg, setting).into();
        }
    }

    /// The unit direction of someone who is not following the shortest way to an exit. `elapsed`
    /// is the time since they last looked, s.
    #[inline]
    pub fn guidance(
        &self,
        crowd: &Crowd,
        slot: usize,
        setting: Setting,
        elapsed: f32,
    ) -> Option<Vec2> {
        if crowd.is_lost(slot) {
            let random = random::stream(
                self.seed,
                Purpose::Wandering,
                random::person_at(crowd.id[slot], setting.time),
            );
            return Some(wandering::heading(
                crowd,
                slot,
                setting.floor,
                &setting.fields.walls,
                elapsed,
                random,
            ));
        }
        let detours = self.known.detours.as_ref().filter(|_| crowd.on_detour[slot] != 0)?;
        detours.direction(
            crowd.exit(slot).map(|_| crowd.leg[slot] as usize)?,
            crowd.position(slot),
            setting,
        )
    }

    /// Whether a person's best way leads through a danger.
    pub fn is_cut_off(&self, crowd: &Crowd, slot: usize, setting: Setting) -> bool {
        let way = self.known.detours.as_ref().zip(crowd.exit(slot));
        way.is_some_and(|(detours, _)| {
            detours.is_cut_off(crowd.leg[slot] as usize, crowd.position(slot), setting)
        })
    }

    /// The memory that a copy takes, beyond a little for each person.
    pub fn bytes(&self) -> usize {
        self.model.bytes()
            + self.refusals.bytes()
            + self.known.queues.bytes()
            + self.known.detours.as_ref().map_or(0, Detours::bytes)
    }
}
