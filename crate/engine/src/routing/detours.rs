//! The best paths along each leg when some places are slow, searched on the coarse network.

use glam::Vec2;

use super::network::{Frontier, Network, ShortestPaths};
use super::{Delays, NOWHERE};

#[derive(Debug)]
struct LegPaths {
    /// The paths across an empty floor.
    free: ShortestPaths,
    /// Each place on those, with the length of its first link, nearest to the leg's end first.
    outwards: Vec<(u32, f32)>,
    /// What the free paths cost with the slowness.
    free_costs_now: Vec<f32>,
    /// The best paths with the slowness.
    best: ShortestPaths,
}

#[derive(Debug)]
pub struct Detours {
    legs: Vec<LegPaths>,
    frontier: Frontier,
}

impl Detours {
    pub fn new(network: &Network, legs: usize) -> Self {
        let mut frontier = network.frontier();
        let legs = (0..legs).map(|leg| LegPaths::new(network, leg, &mut frontier)).collect();
        Self { legs, frontier }
    }

    /// `slowness` is what a metre counts as in each place.
    pub fn search(&mut self, network: &Network, slowness: &[f32]) {
        for (leg, paths) in self.legs.iter_mut().enumerate() {
            network.search(leg, slowness, &mut self.frontier, &mut paths.best);
            let costs = &mut paths.free_costs_now;
            for &(place, length) in &paths.outwards {
                let (place, next) = (place as usize, paths.free.next[place as usize] as usize);
                costs[place] = costs[next] + length * (slowness[place] + slowness[next]) / 2.0;
            }
        }
    }

    pub fn delays(&self, network: &Network, leg: usize, position: Vec2) -> Delays {
        let LegPaths { free, free_costs_now, best, .. } = &self.legs[leg];
        match network.places.at(position) {
            Some(place) if free.costs[place].is_finite() => Delays {
                best: best.costs[place] - free.costs[place],
                shortest: free_costs_now[place] - free.costs[place],
            },
            _ => Delays::default(),
        }
    }

    pub fn best(&self, leg: usize) -> &ShortestPaths {
        &self.legs[leg].best
    }
}

impl LegPaths {
    fn new(network: &Network, leg: usize, frontier: &mut Frontier) -> Self {
        let mut free = network.no_paths();
        network.search(leg, &vec![1.0; network.places.count()], frontier, &mut free);
        let cost = |place: u32| free.costs[place as usize];
        let on_a_path = (0..).zip(&free.next).filter(|(_, next)| **next != NOWHERE);
        let mut outwards: Vec<(u32, f32)> =
            on_a_path.map(|(place, &next)| (place, cost(place) - cost(next))).collect();
        outwards.sort_by(|a, b| cost(a.0).total_cmp(&cost(b.0)));
        Self { outwards, free_costs_now: free.costs.clone(), best: free.clone(), free }
    }
}
