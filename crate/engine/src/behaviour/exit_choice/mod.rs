//! Which exit each person heads for, and what each knows of closed exits. One module a model.

mod best_response;
mod detours;
mod knowledge;
mod nearest;
mod news;
mod queues;
mod quickest;
mod refusals;
mod review;
#[cfg(test)]
mod tests;
mod trading;

use std::fmt::Debug;
use std::sync::Arc;

use glam::Vec2;
use knowledge::{AgentKnowledge, CommonKnowledge, ExitRoute};
pub use news::NewsCircle;
use refusals::Refusals;
pub use review::is_long_before_start;
use review::{Detours, chooses};
use trading::Offers;

use crate::agents::{Crowd, Intent, Pass};
use crate::context::StepContext;
use crate::cores::{Cores, Flag, PART};
use crate::random::{self, Purpose, Random};
use crate::routing::{Goal, Route, Router};
use crate::scenario::{ChoiceModel, Scenario};

/// Someone this short a walk from a closed exit sees that it is closed, m.
const SEEING_DISTANCE: f32 = 1.0;
/// With live routes, weighing every leg at every review would cost a ship more than moving its
/// people. So each person skips a review for every so many legs, and at most this many in a row.
const LEGS_A_REVIEW: usize = 4;
const MOST_SKIPPED_REVIEWS: usize = 3;
/// A change of exit must save this share of the time that is left, beyond the person's patience.
const SWITCHING_SHARE: f32 = 0.1;

/// A model of exit choice, set up for one run. It keeps nothing from step to step.
trait Model: Debug + Send + Sync {
    /// The route that one person takes, if they know any. They are in no queue meanwhile.
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        knowledge: AgentKnowledge,
    ) -> Option<ExitRoute>;

    /// Lets people exchange exits, before each thinks again. Returns how many did.
    fn trade(&self, _: &mut Crowd, _: AgentKnowledge, _: &mut Offers) -> u32 {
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
}

/// The working memory of [`ExitChoice::choose`].
#[derive(Debug)]
pub struct ChoiceScratch {
    /// The slots in the order in which they decide.
    turns: Vec<u32>,
    /// For each slot, whether it is to be among those.
    has_turn: Vec<Flag>,
    detours: Pass<Detours>,
    offers: Offers,
}

impl ChoiceScratch {
    pub fn new(scenario: &Scenario) -> Self {
        let trades = scenario.choice.model == ChoiceModel::Quickest;
        Self {
            turns: Vec::with_capacity(scenario.starting_count() as usize),
            has_turn: Vec::with_capacity(scenario.starting_count() as usize),
            detours: Pass::new(Vec::with_capacity(PART)),
            offers: Offers::new(if trades { scenario.exits.len() } else { 0 }),
        }
    }
}

/// Gives everyone their goal: the exit that they were sent to, or their group's, or else the
/// model's pick. All think again at each review, and in between only those who must.
#[derive(Debug, Clone)]
pub struct ExitChoice {
    /// How often anyone has given up one exit for another.
    pub changes_of_mind: u32,
    model: Arc<dyn Model>,
    known: CommonKnowledge,
    refusals: Refusals,
    /// The least gain that makes someone start a detour, s.
    patience: f32,
    has_live_routes: bool,
    /// Nobody walks blindly on where there is a hazard, or for long.
    may_hold_course: bool,
    /// The time between two reviews, s.
    interval: f32,
    next_review: f32,
    /// How many reviews there have been, and in how many each person weighs the exits once.
    reviews: u32,
    reviews_a_turn: u32,
    random: Random,
}

impl ExitChoice {
    /// `open` has nothing shut. `groups` is the number of groups in the population.
    pub fn new(scenario: &Scenario, open: &Router, groups: usize) -> Self {
        Self {
            changes_of_mind: 0,
            model: match scenario.choice.model {
                ChoiceModel::Nearest => Arc::new(nearest::Nearest::new(scenario)),
                ChoiceModel::BestResponse => Arc::new(best_response::BestResponse::new(scenario)),
                ChoiceModel::Quickest => Arc::new(quickest::Quickest::new(scenario)),
            },
            known: CommonKnowledge::new(scenario, open, groups),
            refusals: Refusals::new(scenario),
            patience: scenario.choice.patience as f32,
            has_live_routes: scenario.has_live_routes(),
            may_hold_course: scenario.has_live_routes()
                && !scenario.avoids_hazards()
                && scenario.choice.interval <= 1.0,
            interval: scenario.choice.interval as f32,
            next_review: 0.0,
            reviews: 0,
            reviews_a_turn: if scenario.has_live_routes() {
                1 + (open.leg_count() / LEGS_A_REVIEW).min(MOST_SKIPPED_REVIEWS) as u32
            } else {
                1
            },
            random: random::stream(scenario.seed, Purpose::Turns, 0),
        }
    }

    /// The news that is still spreading.
    pub fn news(&self) -> &[NewsCircle] {
        self.known.news.circles()
    }

    pub fn knows_closed(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        self.known.news.knows_closed(crowd, slot, exit)
    }

    /// Whether someone on a floor has a route to an exit that they do not know to be closed, or to
    /// wherever else their journey takes them now.
    pub fn knows_way_out(&self, crowd: &Crowd, slot: usize, router: &Router) -> bool {
        match crowd.intent_of(slot) {
            Intent::Reach(area) => {
                return router
                    .route(crowd.traveller(slot), Goal::Area(area), crowd.position(slot))
                    .is_some();
            }
            Intent::Approach | Intent::Stay => return true,
            Intent::Leave | Intent::LeaveBy(_) | Intent::Escort(_) => {}
        }
        let exits = router.destinations().iter().map(|exits| exits[0]);
        let route = |exit: usize| {
            router.route(crowd.traveller(slot), Goal::Exit(exit), crowd.position(slot))
        };
        exits
            .filter(|&exit| !self.knows_closed(crowd, slot, exit))
            .any(|exit| route(exit).is_some())
    }

    /// Whether someone on a floor waits for helpers, or cannot use stairs and has no other way out.
    pub fn awaits_rescue(&self, crowd: &Crowd, slot: usize, router: &Router) -> bool {
        (crowd.is_helpless(slot) && crowd.intent_of(slot) != Intent::Stay)
            || (crowd.is_step_free(slot) && !self.knows_way_out(crowd, slot, router))
    }

    /// For how many people an exit was the first that they found full, or will.
    pub fn turned_away(&self, crowd: &Crowd, exit: usize) -> u32 {
        let bound = crowd.occupied().filter(|&slot| crowd.exit(slot) == Some(exit));
        self.refusals.count(exit, bound.map(|slot| crowd.id[slot]))
    }

    /// Starts the news, from `centre`, that an exit has closed.
    pub fn announce_closed(&mut self, exit: usize, centre: Vec2, time: f32) {
        self.known.news.announce_closed(exit, centre, time);
    }

    /// Does the same for an exit whose last seat is taken, and counts whom it turns away.
    pub fn announce_full(&mut self, exit: usize, centre: Vec2, time: f32) {
        self.refusals.note_filled(exit);
        self.announce_closed(exit, centre, time);
    }

    pub fn announce_open(&mut self, crowd: &mut Crowd, exit: usize) {
        self.known.news.announce_open(crowd, exit);
        self.call_review();
    }

    /// Tells everyone when an exit will open, s.
    pub fn announce_opening_time(&mut self, exit: usize, time: f32) {
        self.known.opening_times[exit] = time;
        self.call_review();
    }

    /// Makes everyone think again at the next decision.
    pub fn call_review(&mut self) {
        self.next_review = 0.0;
    }

    pub fn is_review_due(&self, time: f32) -> bool {
        // The allowance keeps rounding from putting a review off by a step.
        time + 1e-3 * self.interval >= self.next_review
    }

    /// Whether a person who steps on an exit takes it. Those sent to one exit pass others by,
    /// and those on an errand or a journey all.
    pub fn would_take(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        let is_named =
            self.known.named_exits(crowd, slot).is_none_or(|named| named.contains(&exit));
        match self.known.own_exit(crowd, slot) {
            _ if !matches!(crowd.intent_of(slot), Intent::Leave | Intent::LeaveBy(_)) => false,
            _ if crowd.is_overcome(slot) => false,
            _ if crowd.is_helpless(slot) || matches!(crowd.goal.get(slot), Goal::Spot(_)) => false,
            // Someone who cannot reach their own exit is bound for another.
            Some(own) => own == exit || crowd.exit(slot) == Some(exit),
            None => {
                crowd.exit(slot) == Some(exit)
                    || (is_named && self.model.is_open_to_passers_by(exit))
            }
        }
    }

    /// Spreads the news, and gives a new goal to everyone who needs one.
    pub fn choose(
        &mut self,
        crowd: &mut Crowd,
        context: StepContext,
        cores: Cores,
        is_closed: impl Fn(usize) -> bool,
        scratch: &mut ChoiceScratch,
    ) {
        let time = context.time;
        self.known.news.spread(crowd, context.geometry, time);
        scratch.turns.clear();
        let is_any_closed = (0..self.known.opening_times.len()).any(&is_closed);
        for slot in 0..crowd.slots_used() {
            let must_choose = match crowd.goal.get(slot) {
                Goal::Exit(exit) if is_any_closed && is_closed(exit) && chooses(crowd, slot) => {
                    if sees_own_exit_closed(crowd, slot, context) {
                        crowd.knows_closed.insert(slot, exit);
                    }
                    self.knows_closed(crowd, slot, exit)
                }
                Goal::None => chooses(crowd, slot),
                _ => false,
            };
            if must_choose {
                scratch.turns.push(slot as u32);
            }
        }
        let is_review = self.is_review_due(time);
        if is_review {
            let anyone_looked = self.review(crowd, context, cores, scratch);
            (self.next_review, self.reviews) = (time + self.interval, self.reviews + 1);
            if self.reviews.is_multiple_of(self.reviews_a_turn) {
                let knowledge = self.known.at(context);
                self.changes_of_mind += self.model.trade(crowd, knowledge, &mut scratch.offers);
            }
            if anyone_looked || !self.has_live_routes {
                self.known.queues.count(crowd, context.router);
            }
        }
        let turns = &mut scratch.turns;
        let rounds = if time == 0.0 { self.model.opening_rounds() } else { 1 };
        for _ in 0..rounds {
            if self.known.queues.are_counted() {
                random::shuffle(turns, &mut self.random);
            }
            for &slot in &*turns {
                match crowd.goal.get(slot as usize) {
                    Goal::Area(_) => self.review_leg(crowd, slot as usize, context),
                    _ => self.decide(crowd, slot as usize, context, is_review),
                }
            }
        }
    }

    fn decide(&mut self, crowd: &mut Crowd, slot: usize, context: StepContext, is_review: bool) {
        let known = &mut self.known;
        let former_exit = crowd.exit(slot);
        let before = ExitRoute::followed_by(crowd, slot, context.router);
        // Between reviews people have moved, and their old place in a queue cannot be found.
        if is_review && let Some(route) = before {
            known.queues.add(route, -1);
        }
        let current = before.filter(|route| !known.news.knows_closed(crowd, slot, route.exit));
        // Nobody follows their own example.
        former_exit.into_iter().for_each(|exit| known.set_off_for[exit] -= 1);
        let chosen = self.pick(crowd, slot, current, context);
        let known = &mut self.known;
        if let Some(exit) = former_exit.filter(|&exit| known.news.knows_closed(crowd, slot, exit)) {
            self.refusals.note(crowd.id[slot], exit);
        }
        let Some(chosen) = chosen else {
            let can_search = known.at(context).open_routes(crowd, slot).next().is_some();
            crowd.goal.set(slot, if can_search { Goal::Search } else { Goal::None });
            return;
        };
        known.queues.add(chosen, 1);
        known.set_off_for[chosen.exit] += 1;
        if former_exit != Some(chosen.exit) {
            // A switch by choice is no progress, or a jam could keep a run alive for ever.
            crowd.closest_approach[slot] =
                if current.is_some() { chosen.distance } else { f32::INFINITY };
            let is_change = u32::from(former_exit.is_some() && context.time > 0.0);
            crowd.changes_of_mind[slot] += is_change;
            self.changes_of_mind += is_change;
        }
        if self.has_live_routes && current.is_none_or(|current| current.leg != chosen.leg) {
            crowd.on_detour[slot] = 0;
            if current.is_some() {
                crowd.closest_approach[slot] = chosen.distance;
            }
        }
        crowd.goal.set(slot, Goal::Exit(chosen.exit));
        crowd.leg[slot] = chosen.leg as u32;
        if let Some(group) = crowd.group_of(slot) {
            known.group_exits[group] = Some(chosen.exit);
        }
        crowd.on_detour[slot] = self.detour(crowd, slot, context.router);
    }

    /// The route to the exit that someone was sent to or their group has, or else the model's pick.
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        context: StepContext,
    ) -> Option<ExitRoute> {
        let known = self.known.at(context);
        let own_exit = self.known.own_exit(crowd, slot);
        own_exit
            .and_then(|exit| known.route_to(crowd, slot, exit))
            .map(|best| match current {
                // Queues at stairs come and go, so another stair must be clearly quicker.
                Some(current) if self.has_live_routes && current.exit == best.exit => {
                    let time = |route| known.walking_time(crowd, slot, route);
                    let margin = switching_margin(crowd, slot, self.patience, time(current));
                    if time(best) + margin < time(current) { best } else { current }
                }
                _ => best,
            })
            .or_else(|| self.model.pick(crowd, slot, current, known))
    }

    /// Lets someone who is bound for an area take another stair.
    fn review_leg(&self, crowd: &mut Crowd, slot: usize, context: StepContext) {
        if let Some(better) = self.better_leg(crowd, slot, context) {
            crowd.take_route(slot, Some(better));
        }
        crowd.on_detour[slot] = self.detour(crowd, slot, context.router);
    }

    /// A route to someone's area that is clearly quicker than their own.
    fn better_leg(&self, crowd: &Crowd, slot: usize, context: StepContext) -> Option<Route> {
        let known = self.known.at(context);
        let best = known.easiest_route(crowd, slot, crowd.goal.get(slot))?;
        let time = |route: Route| {
            (route.distance + known.delay(crowd, slot, route.leg)) / crowd.free_speed[slot]
        };
        let keeps_leg = crowd.route(slot, context.router).is_some_and(|current| {
            current.leg == best.leg
                || time(best) + switching_margin(crowd, slot, self.patience, time(current))
                    >= time(current)
        });
        (!keeps_leg).then_some(best)
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        self.refusals.bytes() + self.known.bytes()
    }
}

/// What another route must save for someone whose own takes `time_left`, s. Each change of mind
/// makes the next one harder, so nobody dithers.
fn switching_margin(crowd: &Crowd, slot: usize, patience: f32, time_left: f32) -> f32 {
    (patience + SWITCHING_SHARE * time_left) * (1 + crowd.changes_of_mind[slot]) as f32
}

fn sees_own_exit_closed(crowd: &Crowd, slot: usize, context: StepContext) -> bool {
    let seeing_distance = SEEING_DISTANCE * context.geometry.grid.unit;
    crowd.route(slot, context.router).is_some_and(|route| route.distance <= seeing_distance)
        // Nobody need walk into a hazard to learn that it has taken their exit.
        || context.threat(crowd.position(slot)).is_some()
}
