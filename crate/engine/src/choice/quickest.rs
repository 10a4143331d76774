//! The least expected time: with the jams on the way, the queue, and the seats that those ahead
//! will take.

use std::sync::Arc;

use glam::Vec2;

use super::trading::Offers;
use super::{Model, Outlook};
use crate::crowd::Crowd;
use crate::field::{Fields, Frontier, NOWHERE, Network, Way, Ways};
use crate::plan::Floor;
use crate::scenario::Scenario;

/// How long a place's congestion is remembered, s.
const MEMORY: f32 = 3.0;
/// Each place counts as if so many people were walking freely in it besides.
const BENEFIT_OF_DOUBT: f32 = 0.15;
/// Someone who has just started is not yet slow because of others, s.
const STARTING_TIME: f32 = 1.0;
/// A change must also save this share of the time that is left.
const SWITCHING_SHARE: f32 = 0.1;
/// Before anyone moves, people settle their plans in so many rounds.
const OPENING_ROUNDS: u32 = 12;

/// The ways to one exit across an empty floor.
#[derive(Debug)]
struct FreeWays {
    ways: Ways,
    /// Each place with a way on, and the length of its first link, nearest to the exit first.
    outwards: Vec<(u32, f32)>,
}

#[derive(Debug, Clone)]
pub struct Quickest {
    /// s
    patience: f32,
    /// The share of the remembered congestion that each survey replaces.
    renewal: f32,
    seats: Vec<Option<u32>>,
    /// For each place, the people in it, and the sum of their speeds as shares of their own.
    present: Vec<(f32, f32)>,
    slowness: Vec<f32>,
    free: Arc<[FreeWays]>,
    /// For each exit, the best ways through the crowd, and what the shortest ways cost in it.
    crowded: Vec<(Ways, Vec<f32>)>,
    frontier: Frontier,
    offers: Offers,
}

impl Quickest {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields) -> Self {
        let network = fields.network(floor);
        let (slowness, mut frontier) = (vec![1.0; network.centres.len()], network.frontier());
        let free: Arc<[FreeWays]> = (0..scenario.exits.len())
            .map(|exit| FreeWays::new(network, exit, &slowness, &mut frontier))
            .collect();
        let interval = scenario.choice.interval as f32;
        Self {
            patience: scenario.choice.patience as f32,
            renewal: interval / (interval + MEMORY),
            seats: scenario.exits.iter().map(|exit| exit.capacity).collect(),
            present: vec![(0.0, 0.0); slowness.len()],
            crowded: free.iter().map(|free| (free.ways.clone(), free.ways.costs.clone())).collect(),
            slowness,
            free,
            frontier,
            offers: Offers::new(scenario.exits.len()),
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
        for (slowness, (people, speeds)) in self.slowness.iter_mut().zip(&self.present) {
            *slowness = (people + BENEFIT_OF_DOUBT) / (speeds + BENEFIT_OF_DOUBT);
        }
    }

    /// The time to walk a way through the crowd, s.
    fn walk(&self, crowd: &Crowd, slot: usize, way: Way, place: Option<usize>) -> f32 {
        (way.distance + self.delays(way.exit, place)[0]) / crowd.free_speed[slot]
    }

    /// Returns how many people traded.
    fn trade(&mut self, crowd: &mut Crowd, outlook: Outlook) -> u32 {
        self.offers.clear();
        for slot in
            crowd.occupied().filter(|&slot| outlook.assigned[crowd.zone[slot] as usize].is_none())
        {
            let Some(own) =
                crowd.exit(slot).filter(|&exit| !outlook.news.knows_full(crowd, slot, exit))
            else {
                continue;
            };
            let Some(way) = super::way_to(crowd, outlook.fields, slot, own) else { continue };
            let place = outlook.fields.network(outlook.floor).place_at(crowd.position(slot));
            let to_beat = self.walk(crowd, slot, way, place)
                - self.patience * (1 + crowd.changes_of_mind[slot]) as f32;
            for other in outlook
                .open_ways(crowd, slot)
                .filter(|other| self.seats[own].or(self.seats[other.exit]).is_some())
            {
                self.offers.add(
                    slot,
                    own,
                    other.exit,
                    to_beat - self.walk(crowd, slot, other, place),
                );
            }
        }
        let mut traders = 0;
        for [one, other] in self.offers.matches() {
            // One person may be in several matches.
            if [one, other].iter().all(|&(slot, exit)| crowd.exit(slot) == Some(exit)) {
                for (slot, exit) in [(one.0, other.1), (other.0, one.1)] {
                    crowd.target[slot] = exit as u32;
                    crowd.changes_of_mind[slot] += 1;
                    crowd.closest_approach[slot] = super::way_to(crowd, outlook.fields, slot, exit)
                        .map_or(0.0, |way| way.distance);
                }
                traders += 2;
            }
        }
        traders
    }

    /// What the crowd adds to the best way from a place and to the shortest, in metres of walking.
    fn delays(&self, exit: usize, place: Option<usize>) -> [f32; 2] {
        let (free, (best, shortest)) = (&self.free[exit].ways.costs, &self.crowded[exit]);
        let place = place.filter(|&place| free[place].is_finite());
        place.map_or([0.0; 2], |place| {
            [best.costs[place] - free[place], shortest[place] - free[place]]
        })
    }
}

impl FreeWays {
    fn new(network: &Network, exit: usize, slowness: &[f32], frontier: &mut Frontier) -> Self {
        let mut ways = network.no_ways();
        network.search(exit, slowness, frontier, &mut ways);
        let cost = |place: u32| ways.costs[place as usize];
        let with_way = (0..).zip(&ways.next).filter(|(_, next)| **next != NOWHERE);
        let mut outwards: Vec<(u32, f32)> =
            with_way.map(|(place, &next)| (place, cost(place) - cost(next))).collect();
        outwards.sort_by(|a, b| cost(a.0).total_cmp(&cost(b.0)));
        Self { ways, outwards }
    }
}

impl Model for Quickest {
    fn survey(&mut self, crowd: &mut Crowd, outlook: Outlook) -> u32 {
        let network = outlook.fields.network(outlook.floor);
        self.measure_congestion(crowd, network, outlook.time);
        for (exit, (free, (best, shortest))) in self.free.iter().zip(&mut self.crowded).enumerate()
        {
            network.search(exit, &self.slowness, &mut self.frontier, best);
            for &(place, length) in &free.outwards {
                let (place, next) = (place as usize, free.ways.next[place as usize] as usize);
                shortest[place] =
                    shortest[next] + length * (self.slowness[place] + self.slowness[next]) / 2.0;
            }
        }
        for slot in 0..crowd.slots_used() {
            let Some(exit) = crowd.exit(slot).filter(|_| crowd.is_occupied(slot)) else { continue };
            let [best, shortest] = self.delays(exit, network.place_at(crowd.position(slot)));
            let needed = if crowd.on_detour[slot] == 0 {
                self.patience * crowd.free_speed[slot] + SWITCHING_SHARE * shortest
            } else {
                crowd.radius[slot]
            };
            crowd.on_detour[slot] = u32::from(shortest - best > needed);
        }
        if self.seats.iter().any(Option::is_some) { self.trade(crowd, outlook) } else { 0 }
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
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way> {
        let Outlook { floor, fields, queues, .. } = outlook;
        // At first the nearest get the seats. Later, all who set off for a boat earlier are ahead.
        let will_fill = |way: Way| {
            let is_joining = outlook.time > 0.0 && crowd.exit(slot) != Some(way.exit);
            let ahead = if is_joining { outlook.set_off_for[way.exit] } else { queues.ahead(way) };
            self.seats[way.exit].is_some_and(|seats| ahead >= seats)
        };
        let place = fields.network(floor).place_at(crowd.position(slot));
        let judge = |way: Way| {
            let walk = self.walk(crowd, slot, way, place);
            (will_fill(way), walk.max(queues.wait(way)), way)
        };
        let (is_hopeless, time, best) = outlook
            .open_ways(crowd, slot)
            .map(judge)
            .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let stays = |&(was_hopeless, so_far, _): &(bool, f32, Way)| {
            // Each change of mind makes the next one harder, so nobody dithers.
            let margin = (self.patience + SWITCHING_SHARE * so_far)
                * (1 + crowd.changes_of_mind[slot]) as f32;
            was_hopeless == is_hopeless && time + margin >= so_far
        };
        Some(current.map(judge).filter(stays).map_or(best, |(.., way)| way))
    }

    fn detour(&self, crowd: &Crowd, slot: usize, floor: &Floor, fields: &Fields) -> Option<Vec2> {
        fields.network(floor).direction(
            &fields.walls,
            &self.crowded[crowd.exit(slot)?].0,
            crowd.position(slot),
        )
    }

    fn bytes(&self) -> usize {
        self.slowness.len() * 12 * (1 + self.crowded.len()) + self.offers.bytes()
    }
}
