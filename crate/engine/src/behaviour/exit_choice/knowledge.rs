//! What a person may go by when they choose. It holds who knows an exit to be closed, but not
//! which exits are.

use std::sync::Arc;

use super::news::News;
use super::queues::Queues;
use crate::agents::Crowd;
use crate::context::StepContext;
use crate::routing::{Goal, Route, Router};
use crate::scenario::{ChoiceModel, Scenario};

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
    /// When each exit opens, s.
    opening_times: Arc<[f32]>,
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
            opening_times: scenario.exits.iter().map(|exit| exit.opens as f32).collect(),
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
        [self.assigned[crowd.zone[slot] as usize], with_group]
            .into_iter()
            .flatten()
            .find(|&exit| !self.news.knows_closed(crowd, slot, exit))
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
    /// The route to each exit that the person can reach and does not know to be closed.
    pub fn open_routes(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = ExitRoute> {
        let exits = self.context.router.destinations().iter().map(|exits| exits[0]);
        exits
            .filter(move |&exit| !self.common.news.knows_closed(crowd, slot, exit))
            .filter_map(move |exit| self.route_to(crowd, slot, exit))
    }

    /// The open routes that the person notices.
    pub fn known_routes(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = ExitRoute> {
        self.open_routes(crowd, slot).filter(move |route| {
            route.distance <= self.common.observing_radius || crowd.exit(slot) == Some(route.exit)
        })
    }

    /// The route to an exit by whichever leg takes the least effort.
    pub fn route_to(self, crowd: &Crowd, slot: usize, exit: usize) -> Option<ExitRoute> {
        let (traveller, position) = (crowd.traveller(slot), crowd.position(slot));
        let routes = self.context.router.routes(traveller, Goal::Exit(exit), position);
        let mut routes = routes.filter_map(ExitRoute::of);
        let (mut best, mut least) = (routes.next()?, None);
        for route in routes {
            let least = least.get_or_insert_with(|| self.effort(crowd, slot, best));
            // Looking up the delay is the costly part, and cannot help a route that is longer already.
            if route.distance < *least + 1.0 {
                let effort = self.effort(crowd, slot, route);
                if effort < *least {
                    (best, *least) = (route, effort);
                }
            }
        }
        Some(best)
    }

    /// A route's length with what hinders it, in metres of free walking.
    pub fn effort(self, crowd: &Crowd, slot: usize, route: ExitRoute) -> f32 {
        route.distance + self.context.router.delays(route.leg, crowd.position(slot)).best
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
