//! How many of those bound for an exit are nearer to it than a given distance.
//!
//! Each exit has a Fenwick (1994) tree over walking distance, so a count, or one person's change
//! of mind, costs O(log n) where comparing pairs would cost O(n).

use crate::crowd::Crowd;
use crate::field::{Fields, Way};
use crate::plan::Floor;
use crate::scenario::Scenario;

/// Distances are told apart to one part in this many of the longest walk, by the crowd's size.
const FEWEST_STEPS: usize = 1024;
const MOST_STEPS: usize = 8192;

/// The default counts nothing.
#[derive(Debug, Clone, Default)]
pub struct Queues {
    steps: usize,
    steps_per_metre: f32,
    /// The exits' trees, one after another.
    trees: Vec<i32>,
    /// The people a second that each exit is expected to take.
    flows: Vec<f32>,
}

impl Queues {
    pub fn new(scenario: &Scenario, floor: &Floor, fields: &Fields) -> Self {
        let routes = fields.bodies.iter().flat_map(|body| &body.routes);
        let longest = routes.map(|route| route.longest()).fold(floor.grid.cell_size, f32::max);
        let longest = longest * floor.storeys.len() as f32;
        let steps = (4 * scenario.head_count() as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        let flows = scenario.exits.iter().zip(fields.doorways(floor)).map(|(exit, doorway)| {
            let by_width = f64::from(doorway.width) * scenario.choice.specific_flow;
            exit.flow.unwrap_or(by_width.min(exit.rate.unwrap_or(f64::INFINITY))) as f32
        });
        Self {
            steps,
            steps_per_metre: steps as f32 / longest,
            trees: vec![0; steps * scenario.exits.len()],
            flows: flows.collect(),
        }
    }

    pub fn are_counted(&self) -> bool {
        self.steps > 0
    }

    /// Starts again from where everyone is.
    pub fn count(&mut self, crowd: &Crowd, fields: &Fields) {
        if self.are_counted() {
            self.trees.fill(0);
            let ways = crowd.occupied().filter_map(|slot| crowd.way(slot, fields));
            ways.for_each(|way| self.add(way, 1));
        }
    }

    pub fn add(&mut self, way: Way, people: i32) {
        let mut step = self.step(way);
        while step < self.steps {
            self.trees[way.exit * self.steps + step] += people;
            step |= step + 1;
        }
    }

    /// Those bound for the way's exit who are no further from it.
    pub fn ahead(&self, way: Way) -> u32 {
        let (mut people, mut end) = (0, self.step(way) + 1);
        while end > 0 {
            people += self.trees[way.exit * self.steps + end - 1];
            end &= end - 1;
        }
        people as u32
    }

    /// How long the exit will take over those ahead, s.
    pub fn wait(&self, way: Way) -> f32 {
        self.ahead(way) as f32 / self.flows[way.exit]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.trees[..])
    }

    fn step(&self, way: Way) -> usize {
        ((way.distance * self.steps_per_metre) as usize).min(self.steps.saturating_sub(1))
    }
}
