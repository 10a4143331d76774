//! Best response with preference groups: Zünd and Schmid, after Ehtamo and others.

use std::sync::Arc;

use rand::RngExt;

use super::{AgentKnowledge, ExitRoute, Model};
use crate::agents::Crowd;
use crate::context::StepContext;
use crate::fire::CLEAR;
use crate::random::{self, Purpose};
use crate::scenario::{Exit, Profile, Scenario, Spawn};

/// The way to someone's present exit counts as smoky only at so many times the smoke.
const FORGIVEN_SMOKE: f32 = 10.0;

/// The paper's preference groups of exits, the best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Preference {
    VisibleAndFamiliar,
    Familiar,
    Visible,
    /// Any of those with smoke on the way, as in FDS+Evac (Korhonen 2021).
    Smoky,
    /// Such an exit is never picked.
    Neither,
}

#[derive(Debug, Clone)]
pub struct BestResponse {
    seed: u64,
    /// The least gain that makes someone change their exit, s.
    patience: f32,
    /// For each zone, the share of its people who know each exit.
    familiarity: Arc<[Vec<f32>]>,
    /// For each profile, the shares that it has of its own.
    of_profiles: Arc<[Vec<Option<f32>>]>,
}

impl BestResponse {
    pub fn new(scenario: &Scenario) -> Self {
        let shares = |spawn: &Spawn| {
            let own = |exit: &Exit| spawn.familiarity.as_ref()?.get(&exit.name).copied();
            scenario.exits.iter().map(|exit| own(exit).unwrap_or(exit.familiarity) as f32).collect()
        };
        let of_profile = |profile: &Profile| {
            scenario
                .exits
                .iter()
                .map(|exit| Some(*profile.familiarity.as_ref()?.get(&exit.name)? as f32))
                .collect()
        };
        Self {
            of_profiles: scenario.profiles.iter().map(of_profile).collect(),
            seed: scenario.seed,
            patience: scenario.choice.patience as f32,
            familiarity: scenario.spawns.iter().map(shares).collect(),
        }
    }

    /// The same lot is drawn each time, so it need not be stored.
    fn is_familiar(
        &self,
        crowd: &Crowd,
        slot: usize,
        exit: usize,
        knowledge: AgentKnowledge,
    ) -> bool {
        let own = crowd
            .profile_of(slot)
            .checked_sub(1)
            .and_then(|profile| self.of_profiles[profile][exit]);
        let share = own.unwrap_or(self.familiarity[crowd.zone[slot] as usize][exit]);
        let subject =
            u64::from(crowd.id[slot]) << 32 | knowledge.context.router.destination_of(exit) as u64;
        share >= 1.0
            || random::stream(self.seed, Purpose::Familiarity, subject).random::<f32>() < share
    }
}

impl Model for BestResponse {
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<ExitRoute>,
        knowledge: AgentKnowledge,
    ) -> Option<ExitRoute> {
        let queues = &knowledge.common.queues;
        // A queue counts only where it can be seen.
        let time = |route: ExitRoute, is_visible: bool| {
            knowledge.time_to_leave(route, knowledge.walking_time(crowd, slot, route), 0.0)
                + if is_visible { queues.wait(route) } else { 0.0 }
        };
        let judge = |route: ExitRoute| {
            let (is_visible, smoke) = look(crowd, slot, route.exit, knowledge.context);
            let is_present = crowd.exit(slot) == Some(route.exit);
            let is_smoky = smoke > if is_present { FORGIVEN_SMOKE * CLEAR } else { CLEAR };
            let preference =
                match (is_visible, self.is_familiar(crowd, slot, route.exit, knowledge)) {
                    (false, false) => Preference::Neither,
                    _ if is_smoky => Preference::Smoky,
                    (true, true) => Preference::VisibleAndFamiliar,
                    (false, true) => Preference::Familiar,
                    (true, false) => Preference::Visible,
                };
            (preference, time(route, is_visible), route)
        };
        let present = current.map(judge);
        let mut best = present;
        for route in knowledge.known_routes(crowd, slot).filter(|&route| Some(route) != current) {
            // Looking is the costly part, and cannot matter where even a visible exit would lose.
            if best.is_none_or(|(preference, quickest, _)| {
                preference != Preference::VisibleAndFamiliar || time(route, true) < quickest
            }) {
                best = best
                    .into_iter()
                    .chain([judge(route)])
                    .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            }
        }
        let is_worth_it = |&(preference, quickest, _): &(Preference, f32, ExitRoute)| {
            preference != Preference::Neither
                && present.is_none_or(|(_, so_far, _)| quickest + self.patience < so_far)
        };
        best.filter(is_worth_it).map(|(.., route)| route).or(current)
    }
}

/// Whether someone can see an exit's sign, and the extinction coefficient that they heed on the way to it, 1/m. For
/// an exit behind a wall, that where they stand has to do.
fn look(crowd: &Crowd, slot: usize, exit: usize, context: StepContext) -> (bool, f32) {
    let (StepContext { geometry, walls, router, hazards, time, .. }, position) =
        (context, crowd.position(slot));
    let sight = router.doorways()[exit].seen_from(geometry, walls, position);
    let Some(air) = &hazards.air else { return (sight.is_some(), 0.0) };
    let smoke = air.extinction_between(position, sight.unwrap_or(position), time);
    let is_legible =
        sight.is_some_and(|sight| smoke * position.distance(sight) <= air.fire().sign_constant());
    (is_legible, if hazards.avoided_air().is_some() { smoke } else { 0.0 })
}
