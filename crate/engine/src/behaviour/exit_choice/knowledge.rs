//! What a person may go by when they choose. It holds who knows an exit to be closed, but not
//! which exits are.

use std::sync::Arc;

use super::news::News;
use super::queues::Queues;
use crate::agents::{Crowd, Intent};
use crate::context::StepContext;
use crate::routing::{Goal, Route, Router};
use crate::scenario::{ChoiceModel, Itineraries, Scenario};

/// Of two exits that both open after a person gets there, the nearer is better by this share of the
/// difference in walking time.
const WALKING_BEFORE_A_WAIT: f32 = 0.1;

/// A [`Route`] whose goal is an exit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExitRoute {
    /// The walk that is left, m.
    pub distance: f32,
    pub exit: usize,
    pub leg: usize,
}

impl ExitRoute {
    #[inline]
    pub fn of(Route { distance, goal, leg }: Route) -> Option<Self> {
        Some(Self { distance, exit: goal.exit()?, leg })
    }

    /// The route that a person is on, if it leads to an exit.
    #[inline]
    pub fn followed_by(crowd: &Crowd, slot: usize, router: &Router) -> Option<Self> {
        Self::of(crowd.route(slot, router)?)
    }
}

/// What is the same for everyone who chooses.
#[derive(Debug, Clone)]
pub struct CommonKnowledge {
    pub news: News,
    pub queues: Queues,
    /// The exit that each zone's people are sent to.
    pub assigned: Vec<Option<usize>>,
    /// For each exit, how many have set off for it and not given it up. Boarding is not seen.
    pub set_off_for: Vec<u32>,
    /// The exit that each group has settled on.
    pub group_exits: Vec<Option<usize>>,
    /// When each exit is expected to open, s.
    pub opening_times: Vec<f32>,
    /// The sets of exits that journeys send people to.
    exit_sets: Arc<[Vec<usize>]>,
    /// What an exit gains if all who have set off have done so for it, s.
    imitation: f32,
    /// An exit further than this is not noticed, m.
    observing_radius: f32,
}

impl CommonKnowledge {
    pub fn new(scenario: &Scenario, open: &Router, groups: usize) -> Self {
        Self {
            news: News::new(scenario),
            queues: match scenario.choice.model {
                ChoiceModel::Nearest => Queues::default(),
                ChoiceModel::BestResponse | ChoiceModel::Quickest => Queues::new(scenario, open),
            },
            assigned: scenario.spawns.iter().map(|spawn| scenario.assigned_exit(spawn)).collect(),
            set_off_for: vec![0; scenario.exits.len()],
            group_exits: vec![None; groups],
            opening_times: scenario
                .exits
                .iter()
                .map(|exit| scenario.expected_opening(exit) as f32)
                .collect(),
            exit_sets: Itineraries::new(scenario).exit_sets.into(),
            imitation: scenario.choice.imitation as f32,
            observing_radius: scenario
                .swarm()
                .map_or(f32::INFINITY, |swarm| (swarm.observing_radius * swarm.scale()) as f32),
        }
    }

    pub fn at<'a>(&'a self, context: StepContext<'a>) -> AgentKnowledge<'a> {
        AgentKnowledge { context, common: self }
    }

    /// The exit that a person was sent to, or else their group's, unless they know it to be closed.
    pub fn own_exit(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        let with_group = crowd.group_of(slot).and_then(|group| self.group_exits[group]);
        let named = self.named_exits(crowd, slot);
        [self.assigned[crowd.zone[slot] as usize], with_group]
            .into_iter()
            .flatten()
            .filter(|exit| named.is_none_or(|named| named.contains(exit)))
            .find(|&exit| !self.news.knows_closed(crowd, slot, exit))
    }

    /// The exits that a person's journey or the crew have named for them.
    #[inline]
    pub fn named_exits(&self, crowd: &Crowd, slot: usize) -> Option<&[usize]> {
        match crowd.intent_of(slot) {
            // The first sets hold each exit alone.
            Intent::LeaveBy(set) | Intent::Escort(set) => Some(&self.exit_sets[set]),
            _ => None,
        }
    }

    pub fn bytes(&self) -> usize {
        self.queues.bytes() + size_of_val(&*self.group_exits) + size_of_val(&*self.assigned)
    }
}

/// Answers what one person knows, at one moment.
#[derive(Clone, Copy)]
pub struct AgentKnowledge<'a> {
    pub context: StepContext<'a>,
    pub common: &'a CommonKnowledge,
}

impl AgentKnowledge<'_> {
    /// The route to each exit that the person can reach and does not know to be closed. While one of
    /// their named exits is among those, no other counts.
    pub fn open_routes(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = ExitRoute> {
        let is_open = move |exit: usize| !self.common.news.knows_closed(crowd, slot, exit);
        let named = self.common.named_exits(crowd, slot).filter(|named| {
            named.iter().any(|&exit| is_open(exit) && self.route_to(crowd, slot, exit).is_some())
        });
        let exits = self.context.router.destinations().iter().map(|exits| exits[0]);
        exits
            .filter(move |&exit| is_open(exit) && named.is_none_or(|named| named.contains(&exit)))
            .filter_map(move |exit| self.route_to(crowd, slot, exit))
    }

    /// The open routes that the person notices.
    pub fn known_routes(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = ExitRoute> {
        let mut radius = self.common.observing_radius;
        if let Some(air) = self.context.hazards.air.as_ref().filter(|_| radius.is_finite()) {
            radius = radius.min(
                air.fire().sign_constant()
                    / air.extinction(crowd.position(slot), self.context.time),
            );
        }
        self.open_routes(crowd, slot)
            .filter(move |route| route.distance <= radius || crowd.exit(slot) == Some(route.exit))
    }

    /// The route to an exit by whichever leg takes the least effort.
    pub fn route_to(self, crowd: &Crowd, slot: usize, exit: usize) -> Option<ExitRoute> {
        ExitRoute::of(self.easiest_route(crowd, slot, Goal::Exit(exit))?)
    }

    /// The same to an exit or an area.
    #[inline]
    pub fn easiest_route(self, crowd: &Crowd, slot: usize, goal: Goal) -> Option<Route> {
        let mut routes =
            self.context.router.routes(crowd.traveller(slot), goal, crowd.position(slot));
        let effort_of = |route: Route| route.distance + self.delay(crowd, slot, route.leg);
        let (mut best, mut least) = (routes.next()?, None);
        for route in routes {
            let least = least.get_or_insert_with(|| effort_of(best));
            // Looking up the delay is the costly part, and cannot help a route that is longer already.
            if route.distance < *least + 1.0 {
                let effort = effort_of(route);
                if effort < *least {
                    (best, *least) = (route, effort);
                }
            }
        }
        Some(best)
    }

    /// What hinders the person on a leg and beyond it, in metres of free walking.
    #[inline]
    pub fn delay(self, crowd: &Crowd, slot: usize, leg: usize) -> f32 {
        self.context.router.delays(leg, crowd.position(slot)).best
    }

    /// A route's length with what hinders it, in metres of free walking.
    pub fn effort(self, crowd: &Crowd, slot: usize, route: ExitRoute) -> f32 {
        route.distance + self.delay(crowd, slot, route.leg)
    }

    /// The time until someone is out, s, who needs `walk` to reach the exit, where those ahead need
    /// `queue` once it is open. An exit that others shun seems further.
    pub fn time_to_leave(self, route: ExitRoute, walk: f32, queue: f32) -> f32 {
        let until_open = self.common.opening_times[route.exit] - self.context.time;
        let wait = if until_open > 0.0 {
            until_open + queue + WALKING_BEFORE_A_WAIT * walk
        } else {
            queue
        };
        let CommonKnowledge { imitation, set_off_for, .. } = self.common;
        if *imitation == 0.0 {
            return walk.max(wait);
        }
        let share = set_off_for[route.exit] as f32 / set_off_for.iter().sum::<u32>().max(1) as f32;
        walk.max(wait) + imitation * (1.0 - share)
    }

    /// The time that a route's effort takes the person, s.
    pub fn walking_time(self, crowd: &Crowd, slot: usize, route: ExitRoute) -> f32 {
        self.effort(crowd, slot, route) / crowd.free_speed[slot]
    }
}
