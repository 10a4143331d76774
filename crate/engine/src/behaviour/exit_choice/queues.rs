//! How many of those bound for an exit are nearer to it than a given distance.
//!
//! Each exit has a Fenwick (1994) tree over walking distance, so a count, or one person's change
//! of mind, costs O(log n) where comparing pairs would cost O(n).

use super::ExitRoute;
use crate::agents::Crowd;
use crate::routing::Router;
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
    pub fn new(scenario: &Scenario, router: &Router) -> Self {
        let geometry = router.geometry();
        let longest = router.longest_leg().max(geometry.grid.cell_size);
        let longest = longest * geometry.floors.len() as f32;
        let steps = (4 * scenario.head_count() as usize).clamp(FEWEST_STEPS, MOST_STEPS);
        let flows = scenario.exits.iter().zip(router.doorways()).map(|(exit, doorway)| {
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
    pub fn count(&mut self, crowd: &Crowd, router: &Router) {
        if self.are_counted() {
            self.trees.fill(0);
            let routes =
                crowd.occupied().filter_map(|slot| ExitRoute::followed_by(crowd, slot, router));
            routes.for_each(|route| self.add(route, 1));
        }
    }

    pub fn add(&mut self, route: ExitRoute, people: i32) {
        let mut step = self.step(route);
        while step < self.steps {
            self.trees[route.exit * self.steps + step] += people;
            step |= step + 1;
        }
    }

    /// How many of those bound for the route's exit are no further from it.
    pub fn ahead(&self, route: ExitRoute) -> u32 {
        let (mut people, mut end) = (0, self.step(route) + 1);
        while end > 0 {
            people += self.trees[route.exit * self.steps + end - 1];
            end &= end - 1;
        }
        people as u32
    }

    /// How long the exit will take over those ahead, s.
    pub fn wait(&self, route: ExitRoute) -> f32 {
        self.ahead(route) as f32 / self.flows[route.exit]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.trees[..])
    }

    fn step(&self, route: ExitRoute) -> usize {
        ((route.distance * self.steps_per_metre) as usize).min(self.steps.saturating_sub(1))
    }
}
