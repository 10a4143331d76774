//! What jams, dangers and the fallen add to each way, and the ways round them.

use std::sync::Arc;

use glam::Vec2;

use super::Setting;
use crate::crowd::Crowd;
use crate::field::{Fields, Frontier, NOWHERE, Network, Ways};
use crate::plan::Floor;
use crate::scenario::{ChoiceModel, Scenario};

/// How long a place's congestion is remembered, s.
const MEMORY: f32 = 3.0;
/// Each place counts as if so many people were walking freely in it besides.
const BENEFIT_OF_DOUBT: f32 = 0.15;
/// Someone who has just started is not yet slow because of others, s.
const STARTING_TIME: f32 = 1.0;
/// A metre within a danger counts as this many, and one beside it by the cube of its closeness.
const IN_DANGER: f32 = 200.0;
/// What each of the fallen adds to a metre in their place.
const EACH_FALLEN: f32 = 3.0;
/// A detour must also save this share of the delay.
const SWITCHING_SHARE: f32 = 0.1;

/// The ways along one leg across an empty floor.
#[derive(Debug)]
struct FreeWays {
    ways: Ways,
    /// Each place with a way on, and the length of its first link, nearest to the exit first.
    outwards: Vec<(u32, f32)>,
}

#[derive(Debug, Clone)]
pub struct Detours {
    heeds_jams: bool,
    heeds_danger: bool,
    /// s
    patience: f32,
    /// The share of the remembered congestion that each survey replaces.
    renewal: f32,
    /// For each place, the people in it, and the sum of their speeds as shares of their own.
    present: Vec<(f32, f32)>,
    slowness: Vec<f32>,
    free: Arc<[FreeWays]>,
    /// For each leg, the best ways as things stand, and what the shortest ways now cost.
    hindered: Vec<(Ways, Vec<f32>)>,
    frontier: Frontier,
}

impl Detours {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields) -> Self {
        let network = fields.network(floor);
        let (slowness, mut frontier) = (vec![1.0; network.centres.len()], network.frontier());
        let free: Arc<[FreeWays]> = (0..fields.bodies[0].routes.len())
            .map(|leg| FreeWays::new(network, leg, &slowness, &mut frontier))
            .collect();
        let interval = scenario.choice.interval as f32;
        Self {
            heeds_jams: scenario.choice.model == ChoiceModel::Quickest,
            heeds_danger: scenario.has_flight(),
            patience: scenario.choice.patience as f32,
            renewal: interval / (interval + MEMORY),
            present: vec![(0.0, 0.0); slowness.len()],
            hindered: free
                .iter()
                .map(|free| (free.ways.clone(), free.ways.costs.clone()))
                .collect(),
            slowness,
            free,
            frontier,
        }
    }

    /// Works the ways out again.
    pub fn survey(&mut self, crowd: &Crowd, setting: Setting) {
        let network = setting.fields.network(setting.floor);
        if self.heeds_jams {
            self.measure_congestion(crowd, network, setting.time);
        }
        for ((slowness, (people, speeds)), &centre) in
            self.slowness.iter_mut().zip(&self.present).zip(&network.centres)
        {
            let threat = setting
                .dangers
                .threat(centre, setting.time)
                .filter(|_| self.heeds_danger)
                .unwrap_or_default();
            *slowness = (people + BENEFIT_OF_DOUBT) / (speeds + BENEFIT_OF_DOUBT)
                + IN_DANGER * threat.closeness.powi(3);
        }
        let fallen = crowd.occupied().filter(|&slot| crowd.has_fallen(slot));
        fallen
            .filter_map(|slot| network.place_at(crowd.position(slot)))
            .for_each(|place| self.slowness[place] += EACH_FALLEN);
        for (leg, (free, (best, shortest))) in self.free.iter().zip(&mut self.hindered).enumerate()
        {
            network.search(leg, &self.slowness, &mut self.frontier, best);
            for &(place, length) in &free.outwards {
                let (place, next) = (place as usize, free.ways.next[place as usize] as usize);
                shortest[place] =
                    shortest[next] + length * (self.slowness[place] + self.slowness[next]) / 2.0;
            }
        }
    }

    fn measure_congestion(&mut self, crowd: &Crowd, network: &Network, time: f32) {
        let kept = 1.0 - self.renewal;
        self.present
            .iter_mut()
            .for_each(|(people, speeds)| (*people, *speeds) = (*people * kept, *speeds * kept));
        let walkers = crowd.occupied().filter(|&slot| {
            crowd.exit(slot).is_some() && time >= crowd.start_time[slot] + STARTING_TIME
        });
        for slot in walkers {
            let Some(place) = network.place_at(crowd.position(slot)) else { continue };
            let share = crowd.velocity(slot).dot(crowd.heading(slot)) / crowd.free_speed[slot];
            self.present[place].0 += self.renewal;
            self.present[place].1 += self.renewal * share.clamp(0.0, 1.0);
        }
    }

    /// What is added to the best way from a position and to the shortest, in metres of walking.
    pub fn delays(&self, leg: usize, position: Vec2, setting: Setting) -> [f32; 2] {
        let (free, (best, shortest)) = (&self.free[leg].ways.costs, &self.hindered[leg]);
        let place = setting
            .fields
            .network(setting.floor)
            .place_at(position)
            .filter(|&place| free[place].is_finite());
        place.map_or([0.0; 2], |place| {
            [best.costs[place] - free[place], shortest[place] - free[place]]
        })
    }

    /// Whether even the best way leads through a danger.
    pub fn is_cut_off(&self, leg: usize, position: Vec2, setting: Setting) -> bool {
        self.heeds_danger
            && self.delays(leg, position, setting)[0] > IN_DANGER / 2.0 * setting.floor.grid.unit
    }

    /// Whether a person goes round. Starting a detour takes a clear gain, and keeping to it any.
    pub fn is_worthwhile(&self, crowd: &Crowd, slot: usize, leg: usize, setting: Setting) -> bool {
        let [best, shortest] = self.delays(leg, crowd.position(slot), setting);
        let to_start = self.patience * crowd.free_speed[slot] + SWITCHING_SHARE * shortest;
        shortest - best > if crowd.on_detour[slot] == 0 { to_start } else { crowd.radius[slot] }
    }

    /// The unit direction of the best way.
    pub fn direction(&self, leg: usize, position: Vec2, setting: Setting) -> Option<Vec2> {
        setting.fields.network(setting.floor).direction(
            &setting.fields.walls,
            &self.hindered[leg].0,
            position,
        )
    }

    pub fn bytes(&self) -> usize {
        self.slowness.len() * 12 * (1 + self.hindered.len())
    }
}

impl FreeWays {
    fn new(network: &Network, leg: usize, slowness: &[f32], frontier: &mut Frontier) -> Self {
        let mut ways = network.no_ways();
        network.search(leg, slowness, frontier, &mut ways);
        let cost = |place: u32| ways.costs[place as usize];
        let with_way = (0..).zip(&ways.next).filter(|(_, next)| **next != NOWHERE);
        let mut outwards: Vec<(u32, f32)> =
            with_way.map(|(place, &next)| (place, cost(place) - cost(next))).collect();
        outwards.sort_by(|a, b| cost(a.0).total_cmp(&cost(b.0)));
        Self { ways, outwards }
    }
}
