//! Waldburger and Zehnder's automaton: one person a cell, and everyone moving at once.
//!
//! Every lot is drawn by cell and step, so neither ids nor the order of storage decide anything.

mod path_delays;
mod pressure;
#[cfg(test)]
mod tests;

use glam::Vec2;
use path_delays::{NEVER, PathDelays};
use pressure::Pressures;
use rand::RngExt;

use super::Movement;
use crate::agents::{Crowd, Manoeuvre, words_of};
use crate::context::{StepContext, Surroundings};
use crate::random::{self, Purpose, Random};
use crate::routing::{CellGraph, Edge, NOWHERE, Router, StaticFloorField};
use crate::scenario::{self, Scenario};

const NOBODY: u32 = u32::MAX;
/// The paper's scale of pressure and waiting in the chance of a stumble, and its longest, in steps.
const STUMBLE_SCALE: f32 = 20.0;
const LONGEST_STUMBLE: f32 = 20.0;
/// Someone who is led by a direction takes no edge further off it than about 75°.
const LEAST_ALIGNMENT: f32 = 0.25;

/// What the model keeps of one person from step to step.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct AgentState {
    /// One more than the cell that the person has just left, or zero.
    came_from: u32,
    /// How many steps ago the person last moved.
    waited: u32,
    /// For how many more steps the person is down after a stumble.
    down_for: u32,
    /// The level at which the person's detour began, or zero.
    detour_from: u32,
}

/// One person during a step.
#[derive(Debug, Clone, Copy)]
struct Walker {
    slot: usize,
    cell: u32,
    /// The position of the walker's static floor field, or [`NOWHERE`] if they follow none.
    static_field: u32,
    state: AgentState,
    /// The edges that the walker would take, best first.
    preferences: [Option<Edge>; 4],
    taken: Option<Edge>,
}

/// Who stands where.
#[derive(Debug, Clone)]
struct Board {
    walkers: Vec<Walker>,
    /// For each cell, a position in `walkers`, or [`NOBODY`].
    occupants: Vec<u32>,
}

impl Board {
    #[inline]
    fn occupant(&self, cell: u32) -> Option<&Walker> {
        self.walkers.get(self.occupants[cell as usize] as usize)
    }
}

#[derive(Debug, Clone)]
pub struct Automaton {
    rules: scenario::Automaton,
    seed: u64,
    /// Lots are drawn by the number of `steps` since `first_step`.
    first_step: u64,
    steps: u32,
    board: Board,
    pressures: Pressures,
    times: PathDelays,
    /// For each cell, the strongest claim of this round.
    claims: Vec<u64>,
}

/// The chance that someone stumbles in one step.
fn stumble_chance(pressure: f32, waited: u32) -> f32 {
    libm::expf((pressure - waited as f32) / STUMBLE_SCALE - 1.0)
}

fn cell_graph(router: &Router) -> &CellGraph {
    router.cell_graph().expect("fields for a grid have its cells")
}

impl Automaton {
    pub fn new(scenario: &Scenario, slots: usize, router: &Router, first_step: u64) -> Self {
        let cells = cell_graph(router).centres.len();
        Self {
            rules: scenario.movement.grid.clone(),
            seed: scenario.seed,
            first_step,
            steps: 0,
            board: Board { walkers: Vec::with_capacity(slots), occupants: vec![NOBODY; cells] },
            pressures: Pressures::new(slots),
            times: PathDelays::new(cells),
            claims: vec![0; cells],
        }
    }

    fn random(&self, purpose: Purpose, cell: u32) -> Random {
        random::stream(self.seed, purpose, u64::from(self.steps) << 32 | u64::from(cell))
    }

    fn lot(&self, cell: u32) -> u32 {
        if self.rules.lots { self.random(Purpose::Lots, cell).random::<u32>() | 1 } else { !cell }
    }

    fn set_up(&mut self, crowd: &Crowd, StepContext { geometry, router, .. }: StepContext) {
        let walker = |slot: usize| {
            let is_under_way = crowd.exit(slot).is_some() && crowd.desired(slot) != Vec2::ZERO;
            let static_field = is_under_way.then(|| {
                router.body_size(crowd.radius[slot]) * router.leg_count() + crowd.leg[slot] as usize
            });
            Some(Walker {
                slot,
                cell: cell_graph(router).nearest(geometry, crowd.position(slot))? as u32,
                static_field: static_field.map_or(NOWHERE, |static_field| static_field as u32),
                state: crowd.model_state.get(slot),
                preferences: [None; 4],
                taken: None,
            })
        };
        let Board { walkers, occupants } = &mut self.board;
        walkers.clear();
        walkers.extend(crowd.standing().filter_map(walker));
        walkers.sort_unstable_by_key(|walker| (walker.static_field, walker.cell));
        (0..).zip(walkers.iter()).for_each(|(at, walker)| occupants[walker.cell as usize] = at);
    }

    fn stumble(&mut self) {
        for at in 0..self.board.walkers.len() {
            let (Walker { cell, static_field, state, .. }, pressure) =
                (self.board.walkers[at], self.pressures.total(at));
            let mut random = self.random(Purpose::Stumbling, cell);
            if static_field != NOWHERE
                && state.down_for == 0
                && random.random::<f32>() < stumble_chance(pressure, state.waited)
            {
                let longest = (pressure / 2.0 + 1.0).min(LONGEST_STUMBLE);
                self.board.walkers[at].state.down_for =
                    (random.random::<f32>() * longest) as u32 + 1;
            }
        }
    }

    fn set_preferences(&mut self, crowd: &Crowd, context: StepContext) {
        let (cells, mut timed) = (cell_graph(context.router), NOWHERE);
        for at in 0..self.board.walkers.len() {
            let walker = self.board.walkers[at];
            let desired = crowd.desired(walker.slot) / crowd.free_speed[walker.slot];
            // Where the ground is slow, people sit out a share of the steps.
            let sits_out = desired.length() < 0.99
                && self.random(Purpose::Wandering, walker.cell).random::<f32>() >= desired.length();
            if walker.state.down_for > 0 || sits_out {
                continue;
            }
            let static_field = cells.static_fields.get(walker.static_field as usize);
            let is_led = static_field.is_none()
                || crowd.on_detour[walker.slot] != 0
                || context.hazards.threat(crowd.position(walker.slot), context.time).is_some();
            let mut preferences = if is_led {
                self.preferences_along(cells, &walker, desired.normalize_or_zero())
            } else {
                [None; 4]
            };
            if preferences[0].is_none()
                && let Some(static_field) = static_field
            {
                if std::mem::replace(&mut timed, walker.static_field) != walker.static_field {
                    self.times.work_out(cells, static_field, &self.board, self.rules.detours);
                }
                preferences = self.preferences_downhill(cells, static_field, &walker);
            }
            self.board.walkers[at].preferences = preferences;
        }
    }

    /// The preferred edges of someone who follows a direction, because they search, flee or go
    /// round a jam.
    fn preferences_along(
        &self,
        cells: &CellGraph,
        walker: &Walker,
        direction: Vec2,
    ) -> [Option<Edge>; 4] {
        let aligned = cells
            .edges_from(walker.cell)
            .iter()
            .filter(|edge| self.allows(walker, **edge))
            .filter_map(|&edge| {
                let alignment = (cells.centres[edge.to as usize]
                    - cells.centres[walker.cell as usize])
                    .normalize_or_zero()
                    .dot(direction);
                (alignment > LEAST_ALIGNMENT).then_some((u64::from(!alignment.to_bits()), edge))
            });
        lowest_four(aligned)
    }

    fn preferences_downhill(
        &self,
        cells: &CellGraph,
        static_field: &StaticFloorField,
        walker: &Walker,
    ) -> [Option<Edge>; 4] {
        let edges = || {
            static_field.edges(cells, walker.cell).filter(|(edge, _)| self.allows(walker, *edge))
        };
        let rank =
            |time: u32, edge: Edge| (u64::from(time) << 32 | u64::from(self.lot(edge.to)), edge);
        let mut preferences = lowest_four(
            edges()
                .filter(|(_, climb)| *climb < 0)
                .map(|(edge, _)| rank(self.times.direct(edge.to), edge)),
        );
        let is_free = |edge: &Edge| self.board.occupant(edge.to).is_none();
        if self.rules.detours
            && (1..NOWHERE).contains(&static_field.levels[walker.cell as usize])
            && !preferences.iter().flatten().any(is_free)
        {
            let direct = preferences[0]
                .map_or(NEVER, |edge| self.times.direct(edge.to) + walker.state.waited);
            let detours =
                edges().filter(|(edge, climb)| *climb >= 0 && is_free(edge)).map(|(edge, _)| {
                    (self.times.detour(cells, static_field, walker.cell, edge.to), edge)
                });
            let [best, ..] = lowest_four(
                detours.filter(|(time, _)| *time < direct).map(|(time, edge)| rank(time, edge)),
            );
            preferences[3] = best.or(preferences[3]);
        }
        preferences
    }

    fn allows(&self, walker: &Walker, edge: Edge) -> bool {
        !self.rules.no_return || edge.to + 1 != walker.state.came_from
    }

    fn next_preference(&self, at: usize) -> Option<Edge> {
        let walker = self.board.walkers.get(at).filter(|walker| walker.taken.is_none())?;
        walker
            .preferences
            .into_iter()
            .flatten()
            .find(|edge| self.board.occupants[edge.to as usize] == NOBODY)
    }

    /// Decides who gets each cell. Only cells that were empty can be had, and whoever loses one
    /// tries for their next in another round.
    fn settle_claims(&mut self) {
        let claim = |this: &Self, at: usize, edge: Edge| {
            let behind =
                if this.rules.priority { this.pressures.on_side(at, edge.side ^ 1) } else { 0.0 };
            // Rounding must not tell equal sums of shares apart.
            u64::from((behind * 1200.0).round() as u32) << 32
                | u64::from(this.lot(this.board.walkers[at].cell))
        };
        let mut has_claims = true;
        while std::mem::take(&mut has_claims) {
            for at in 0..self.board.walkers.len() {
                if let Some(edge) = self.next_preference(at) {
                    self.claims[edge.to as usize] =
                        self.claims[edge.to as usize].max(claim(self, at, edge));
                    has_claims = true;
                }
            }
            for at in 0..self.board.walkers.len() {
                if let Some(edge) = self
                    .next_preference(at)
                    .filter(|&edge| self.claims[edge.to as usize] == claim(self, at, edge))
                {
                    (self.board.walkers[at].taken, self.claims[edge.to as usize]) = (Some(edge), 0);
                }
            }
            for (at, walker) in (0..).zip(&self.board.walkers) {
                if let Some(edge) = walker.taken {
                    self.board.occupants[edge.to as usize] = at;
                }
            }
        }
    }

    fn take_turns(&mut self) {
        let mut walkers = std::mem::take(&mut self.board.walkers);
        walkers.sort_unstable_by_key(|walker| (!self.lot(walker.cell), walker.cell));
        self.board.walkers = walkers;
        for at in 0..self.board.walkers.len() {
            if let Some(edge) = self.next_preference(at) {
                self.board.walkers[at].taken = Some(edge);
                self.board.occupants.swap(edge.to as usize, self.board.walkers[at].cell as usize);
            }
        }
    }

    /// Makes the moves that were settled, and leaves the board empty.
    fn carry_out(&mut self, crowd: &mut Crowd, cells: &CellGraph) {
        for &Walker { slot, cell, static_field, mut state, taken, .. } in &self.board.walkers {
            let to = taken.map_or(cell, |edge| edge.to);
            let level = |cell: u32| {
                cells
                    .static_fields
                    .get(static_field as usize)
                    .map_or(0, |static_field| static_field.levels[cell as usize])
            };
            let is_down = state.down_for > 0;
            if taken.is_some() {
                let began = state.detour_from;
                state = AgentState {
                    came_from: cell + 1,
                    detour_from: if began == 0 { level(cell) } else { began },
                    ..AgentState::default()
                };
            } else {
                state.waited = if static_field == NOWHERE { 0 } else { state.waited + 1 };
                state.came_from *= u32::from(is_down);
                state.down_for -= u32::from(is_down);
            }
            state.detour_from *= u32::from(level(to) >= state.detour_from);
            crowd.model_state.set(slot, state);
            crowd.behaviour[slot] = if is_down {
                Manoeuvre::Stumbled as u32
            } else if state.detour_from > 0 {
                Manoeuvre::Detouring as u32
            } else {
                0
            };
            let position = cells.centres[to as usize];
            (crowd.velocity_x[slot], crowd.velocity_y[slot]) =
                ((position - cells.centres[cell as usize]) / self.rules.step as f32).into();
            (crowd.x[slot], crowd.y[slot]) = position.into();
            (self.board.occupants[cell as usize], self.board.occupants[to as usize]) =
                (NOBODY, NOBODY);
        }
    }
}

impl Movement for Automaton {
    fn state_words(&self) -> usize {
        words_of::<AgentState>()
    }

    fn time_step(&self) -> f64 {
        self.rules.step
    }

    fn own_speed(&self) -> Option<f32> {
        Some((self.rules.cell / self.rules.step) as f32)
    }

    fn advance(&mut self, crowd: &mut Crowd, Surroundings { context, .. }: Surroundings) {
        let cells = cell_graph(context.router);
        self.steps = (context.step - self.first_step) as u32;
        self.set_up(crowd, context);
        self.pressures.work_out(cells, &self.board, self.rules.pressure);
        for (at, walker) in self.board.walkers.iter().enumerate() {
            crowd.queue_pressure[walker.slot] = self.pressures.total(at);
        }
        if self.rules.stumbling {
            self.stumble();
        }
        self.set_preferences(crowd, context);
        if self.rules.simultaneous {
            self.settle_claims()
        } else {
            self.take_turns()
        }
        self.carry_out(crowd, cells);
    }
}

/// The edges with the four lowest ranks, in order.
fn lowest_four(ranked: impl Iterator<Item = (u64, Edge)>) -> [Option<Edge>; 4] {
    let mut lowest = [(u64::MAX, None); 4];
    for (rank, edge) in ranked {
        if let Some(place) = lowest.iter().position(|(other, _)| rank < *other) {
            lowest[place..].rotate_right(1);
            lowest[place] = (rank, Some(edge));
        }
    }
    lowest.map(|(_, edge)| edge)
}
