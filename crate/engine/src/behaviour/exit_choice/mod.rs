//! Which exit each person heads for, and what each knows of closed exits. One module a model.

mod best_response;
mod detours;
mod knowledge;
mod nearest;
mod news;
mod queues;
mod quickest;
mod refusals;
#[cfg(test)]
mod tests;
mod trading;

use std::fmt::Debug;
use std::sync::Arc;

use glam::Vec2;
use knowledge::{AgentKnowledge, CommonKnowledge, ExitRoute};
pub use news::NewsCircle;
use refusals::Refusals;
use trading::Offers;

use crate::agents::{Crowd, HOLDING_COURSE, Intent};
use crate::context::StepContext;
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
    offers: Offers,
}

impl ChoiceScratch {
    pub fn new(scenario: &Scenario) -> Self {
        let trades = scenario.choice.model == ChoiceModel::Quickest;
        Self {
            turns: Vec::with_capacity(scenario.starting_count() as usize),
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
        is_closed: impl Fn(usize) -> bool,
        ChoiceScratch { turns, offers }: &mut ChoiceScratch,
    ) {
        let time = context.time;
        self.known.news.spread(crowd, context.geometry, time);
        let (is_review, is_called) = (self.is_review_due(time), self.next_review == 0.0);
        turns.clear();
        for slot in 0..crowd.slots_used() {
            let must_choose = match crowd.goal.get(slot) {
                _ if !crowd.is_standing(slot) || crowd.is_helpless(slot) => continue,
                Goal::Spot(_) | Goal::Waypoint => continue,
                Goal::None if !crowd.intent_of(slot).wants_exit() => continue,
                Goal::Exit(exit) if is_closed(exit) => {
                    if sees_own_exit_closed(crowd, slot, context) {
                        crowd.knows_closed.insert(slot, exit);
                    }
                    self.knows_closed(crowd, slot, exit)
                }
                Goal::Exit(_) | Goal::Area(_) | Goal::Search => false,
                Goal::None => true,
            };
            let has_turn =
                || is_called || (crowd.id[slot] + self.reviews).is_multiple_of(self.reviews_a_turn);
            if must_choose
                || (is_review && has_turn() && !is_committed(crowd, slot, context.router))
            {
                turns.push(slot as u32);
            } else if is_review && crowd.follows_legs(slot) {
                self.weigh_detour(crowd, slot, context.router);
            }
        }
        if is_review {
            (self.next_review, self.reviews) = (time + self.interval, self.reviews + 1);
            self.changes_of_mind += self.model.trade(crowd, self.known.at(context), offers);
            self.known.queues.count(crowd, context.router);
        }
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
        let own_exit = known.own_exit(crowd, slot);
        // Nobody follows their own example.
        former_exit.into_iter().for_each(|exit| known.set_off_for[exit] -= 1);
        let chosen = own_exit
            .and_then(|exit| known.at(context).route_to(crowd, slot, exit))
            .map(|best| match current {
                // Queues at stairs come and go, so another stair must be clearly quicker.
                Some(current) if self.has_live_routes && current.exit == best.exit => {
                    let time = |route| known.at(context).walking_time(crowd, slot, route);
                    let margin = switching_margin(crowd, slot, self.patience, time(current));
                    if time(best) + margin < time(current) { best } else { current }
                }
                _ => best,
            })
            .or_else(|| self.model.pick(crowd, slot, current, known.at(context)));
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
        self.weigh_detour(crowd, slot, context.router);
    }

    /// Lets someone who is bound for an area take another stair, if that is clearly quicker.
    fn review_leg(&self, crowd: &mut Crowd, slot: usize, context: StepContext) {
        let known = self.known.at(context);
        let Some(best) = known.easiest_route(crowd, slot, crowd.goal.get(slot)) else { return };
        let time = |route: Route| {
            (route.distance + known.delay(crowd, slot, route.leg)) / crowd.free_speed[slot]
        };
        let keeps_leg = crowd.route(slot, context.router).is_some_and(|current| {
            current.leg == best.leg
                || time(best) + switching_margin(crowd, slot, self.patience, time(current))
                    >= time(current)
        });
        if !keeps_leg {
            crowd.take_route(slot, Some(best));
        }
        self.weigh_detour(crowd, slot, context.router);
    }

    fn weigh_detour(&self, crowd: &mut Crowd, slot: usize, router: &Router) {
        let is_worthwhile =
            detours::is_worthwhile(crowd, slot, router, self.patience, self.reviews);
        let holds_course = self.may_hold_course
            && detours::holds_course(crowd, slot, router, is_worthwhile, self.reviews);
        crowd.on_detour[slot] = if holds_course { HOLDING_COURSE } else { is_worthwhile.into() };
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

/// Whether someone keeps to their route without weighing others. Nobody turns round in the middle of a
/// stair, and a lift weighs its own wait.
fn is_committed(crowd: &Crowd, slot: usize, router: &Router) -> bool {
    let leg = crowd.leg[slot] as usize;
    router.flight_walked(leg).or(router.lift_ahead(leg)).is_some()
        && crowd.route(slot, router).is_some()
}

fn sees_own_exit_closed(crowd: &Crowd, slot: usize, context: StepContext) -> bool {
    let seeing_distance = SEEING_DISTANCE * context.geometry.grid.unit;
    crowd.route(slot, context.router).is_some_and(|route| route.distance <= seeing_distance)
        // Nobody need walk into a hazard to learn that it has taken their exit.
        || context.threat(crowd.position(slot)).is_some()
}
