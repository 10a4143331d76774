//! How much jams, smoke, hazards and the incapacitated slow each place, in a run without live routes.

use crate::agents::Crowd;
use crate::context::StepContext;
use crate::routing::{Network, Router};
use crate::scenario::{ChoiceModel, Scenario};

/// How long a place's congestion is remembered, s.
const MEMORY: f32 = 3.0;
/// Each place counts as if so many people were walking freely in it besides.
const BENEFIT_OF_DOUBT: f32 = 0.15;
/// Someone who has just started is not yet slow because of others, s.
const STARTING_TIME: f32 = 1.0;
/// A metre within a hazard counts as this many, and one beside it by the cube of its closeness.
pub(super) const IN_HAZARD: f32 = 200.0;
/// What each incapacitated person adds to a metre in their place.
pub(super) const EACH_INCAPACITATED: f32 = 3.0;

/// The recent walkers of one place, as running means.
#[derive(Debug, Clone, Copy, Default)]
struct Walkers {
    people: f32,
    /// The sum of their speeds, each as a share of that person's free speed.
    speeds: f32,
}

/// One entry for each place of the router's network.
#[derive(Debug, Clone)]
pub struct Congestion {
    heeds_jams: bool,
    avoids_hazards: bool,
    /// The share of the remembered congestion that each survey replaces.
    renewal: f32,
    walkers: Vec<Walkers>,
    slowness: Vec<f32>,
}

impl Congestion {
    /// An empty floor, or `None` in a run that has no use for one.
    pub fn new(scenario: &Scenario, router: &Router) -> Option<Self> {
        if !scenario.has_detours() || scenario.has_live_routes() {
            return None;
        }
        let (places, interval) = (router.network().places.count(), scenario.choice.interval as f32);
        Some(Self {
            heeds_jams: scenario.choice.model == ChoiceModel::Quickest,
            avoids_hazards: scenario.avoids_hazards(),
            renewal: interval / (interval + MEMORY),
            walkers: vec![Walkers::default(); places],
            slowness: vec![1.0; places],
        })
    }

    /// What a metre counts as in each place, by the latest survey.
    pub fn slowness(&self) -> &[f32] {
        &self.slowness
    }

    pub fn survey(&mut self, crowd: &Crowd, context: StepContext) {
        let network = context.router.network();
        if self.heeds_jams {
            self.count_walkers(crowd, network, context.time);
        }
        for (place, Walkers { people, speeds }) in self.walkers.iter().enumerate() {
            self.slowness[place] = (people + BENEFIT_OF_DOUBT) / (speeds + BENEFIT_OF_DOUBT);
            if let Some(air) = context.hazards.avoided_air() {
                self.slowness[place] *= air.route_cost(network.places.centres[place], context.time);
            }
            if self.avoids_hazards
                && let Some(threat) =
                    context.hazards.threat(network.places.centres[place], context.time)
            {
                self.slowness[place] += IN_HAZARD * threat.closeness.powi(3);
            }
        }
        for slot in crowd.occupied().filter(|&slot| crowd.is_incapacitated(slot)) {
            if let Some(place) = network.places.at(crowd.position(slot)) {
                self.slowness[place] += EACH_INCAPACITATED;
            }
        }
    }

    fn count_walkers(&mut self, crowd: &Crowd, network: &Network, time: f32) {
        for walkers in &mut self.walkers {
            walkers.people *= 1.0 - self.renewal;
            walkers.speeds *= 1.0 - self.renewal;
        }
        let under_way = crowd.occupied().filter(|&slot| {
            crowd.follows_legs(slot) && time >= crowd.start_time[slot] + STARTING_TIME
        });
        for slot in under_way {
            let Some(place) = network.places.at(crowd.position(slot)) else { continue };
            let share =
                crowd.velocity(slot).dot(crowd.heading(slot)) / crowd.attainable_speed(slot);
            self.walkers[place].people += self.renewal;
            self.walkers[place].speeds += self.renewal * share.clamp(0.0, 1.0);
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.walkers) + size_of_val(&*self.slowness)
    }
}
