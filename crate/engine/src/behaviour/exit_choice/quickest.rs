//! The least expected time: with the jams on the way, the queue, and the seats that those ahead
//! will take.

use super::trading::Offers;
use super::{AgentKnowledge, ExitRoute, Model, is_long_before_start, switching_margin};
use crate::agents::Crowd;
use crate::routing::Goal;
use crate::scenario::Scenario;

/// Before anyone moves, people settle their plans in so many rounds.
const OPENING_ROUNDS: u32 = 12;

#[derive(Debug, Clone)]
pub struct Quickest {
    /// The least gain that makes someone change their exit, s.
    patience: f32,
    seats: Vec<Option<u32>>,
    has_live_routes: bool,
}

impl Quickest {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            patience: scenario.choice.patience as f32,
            has_live_routes: scenario.has_live_routes(),
            seats: scenario.exits.iter().map(|exit| exit.capacity).collect(),
        }
    }

    fn gather_offers(&self, crowd: &Crowd, knowledge: AgentKnowledge, offers: &mut Offers) {
        offers.clear();
        for slot in crowd.occupied().filter(|&slot| {
            knowledge.common.assigned[crowd.zone[slot] as usize].is_none()
                && crowd.group_of(slot).is_none()
                && !(self.has_live_routes
                    && is_long_before_start(crowd, slot, knowledge.context.time))
        }) {
            let own = crowd
                .exit(slot)
                .filter(|&exit| !knowledge.common.news.knows_closed(crowd, slot, exit));
            let Some(own) =
                own.and_then(|_| ExitRoute::followed_by(crowd, slot, knowledge.context.router))
            else {
                continue;
            };
            let to_beat = knowledge.walking_time(crowd, slot, own)
                - self.patience * (1 + crowd.changes_of_mind[slot]) as f32;
            for other in knowledge
                .known_routes(crowd, slot)
                .filter(|other| self.seats[own.exit].or(self.seats[other.exit]).is_some())
            {
                offers.add(
                    slot,
                    own.exit,
                    other.exit,
                    to_beat - knowledge.walking_time(crowd, slot, other),
                );
            }
        }
    }
}

impl Model for Quickest {
    fn trade(&self, crowd: &mut Crowd, knowledge: AgentKnowledge, offers: &mut Offers) -> u32 {
        if self.seats.iter().all(Option::is_none) {
            return 0;
        }
        self.gather_offers(crowd, knowledge, offers);
        let mut traders = 0;
        for [one, other] in offers.matches() {
            // One person may be in several matches.
            if [one, other].iter().all(|&(slot, exit)| crowd.exit(slot) == Some(exit)) {
                for (slot, exit) in [(one.0, other.1), (other.0, one.1)] {
                    crowd.goal.set(slot, Goal::Exit(exit));
                    crowd.changes_of_mind[slot] += 1;
                    (crowd.closest_approach[slot], crowd.leg[slot]) = knowledge
                        .route_to(crowd, slot, exit)
                        .map_or((0.0, 0), |route| (route.distance, route.leg as u32));
                }
                traders += 2;
            }
        }
        traders
    }

    fn is_open_to_passers_by(&self, exit: usize) -> bool {
        self.seats[exit].is_none()
    }

    fn opening_rounds(&self) -> u32 {
        OPENING_ROUNDS
    }

    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        knowledge: AgentKnowledge,
    ) -> Option<ExitRoute> {
        // At first the nearest get the seats. Later, all who set off for a boat earlier are ahead.
        let will_fill = |route: ExitRoute| {
            let is_joining = knowledge.context.time > 0.0 && crowd.exit(slot) != Some(route.exit);
            let ahead = if is_joining {
                knowledge.common.set_off_for[route.exit]
            } else {
                knowledge.common.queues.ahead(route)
            };
            self.seats[route.exit].is_some_and(|seats| ahead >= seats)
        };
        let judge = |route: ExitRoute| {
            let (walk, queue) =
                (knowledge.walking_time(crowd, slot, route), knowledge.common.queues.wait(route));
            (will_fill(route), knowledge.time_to_leave(route, walk, queue), route)
        };
        let (is_hopeless, time, best) = knowledge
            .known_routes(crowd, slot)
            .map(judge)
            .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let stays = |&(was_hopeless, so_far, _): &(bool, f32, ExitRoute)| {
            let margin = switching_margin(crowd, slot, self.patience, so_far);
            was_hopeless == is_hopeless && time + margin >= so_far
        };
        Some(current.map(judge).filter(stays).map_or(best, |(.., route)| route))
    }
}
