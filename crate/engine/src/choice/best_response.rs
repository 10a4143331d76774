//! Best response with preference groups: Zünd and Schmid, after Ehtamo and others.

use std::sync::Arc;

use rand::RngExt;

use super::{Model, Outlook, Setting};
use crate::crowd::Crowd;
use crate::field::Way;
use crate::random::{self, Purpose};
use crate::scenario::{Exit, Profile, Scenario, Spawn};

/// The best comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    VisibleAndFamiliar,
    Familiar,
    Visible,
    /// Never picked.
    Neither,
}

#[derive(Debug, Clone)]
pub struct BestResponse {
    seed: u64,
    /// s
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
    fn is_familiar(&self, crowd: &Crowd, slot: usize, exit: usize, outlook: Outlook) -> bool {
        let own =
            crowd.kind_of(slot).checked_sub(1).and_then(|profile| self.of_profiles[profile][exit]);
        let share = own.unwrap_or(self.familiarity[crowd.zone[slot] as usize][exit]);
        let subject =
            u64::from(crowd.id[slot]) << 32 | outlook.setting.fields.destination_of[exit] as u64;
        share >= 1.0
            || random::stream(self.seed, Purpose::Familiarity, subject).random::<f32>() < share
    }
}

impl Model for BestResponse {
    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way> {
        let Outlook { setting: Setting { floor, fields, .. }, queues, .. } = outlook;
        let is_visible = |way: Way| {
            fields.doorways(floor)[way.exit].is_visible(floor, &fields.walls, crowd.position(slot))
        };
        // A queue counts only where it can be seen.
        let time = |way: Way, is_visible: bool| {
            outlook.walking_time(crowd, slot, way) + if is_visible { queues.wait(way) } else { 0.0 }
        };
        let judge = |way: Way| {
            let is_visible = is_visible(way);
            let group = match (is_visible, self.is_familiar(crowd, slot, way.exit, outlook)) {
                (true, true) => Group::VisibleAndFamiliar,
                (false, true) => Group::Familiar,
                (true, false) => Group::Visible,
                (false, false) => Group::Neither,
            };
            (group, time(way, is_visible), way)
        };
        let present = current.map(judge);
        let mut best = present;
        for way in outlook.known_ways(crowd, slot).filter(|&way| Some(way) != current) {
            // Looking is the costly part, and cannot matter where even a visible exit would lose.
            if best.is_none_or(|(group, quickest, _)| {
                group != Group::VisibleAndFamiliar || time(way, true) < quickest
            }) {
                best = best
                    .into_iter()
                    .chain([judge(way)])
                    .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            }
        }
        let is_worth_it = |&(group, quickest, _): &(Group, f32, Way)| {
            group != Group::Neither
                && present.is_none_or(|(_, so_far, _)| quickest + self.patience < so_far)
        };
        best.filter(is_worth_it).map(|(.., way)| way).or(current)
    }
}
