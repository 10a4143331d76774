//! Waldburger and Zehnder's automaton: one person a cell, and everyone moving at once.
//!
//! Every lot is drawn by cell and step, so neither ids nor the order of storage decide anything.

mod pressure;
#[cfg(test)]
mod tests;
mod way_times;

use glam::Vec2;
use pressure::Pressures;
use rand::RngExt;
use way_times::{NEVER, WayTimes};

use super::{Movement, Surroundings};
use crate::choice::Setting;
use crate::crowd::{Crowd, DETOURING, STUMBLED};
use crate::field::{Fields, Hop, NOWHERE, Slope, Squares};
use crate::random::{self, Purpose, Random};
use crate::scenario::{self, Scenario};

const NOBODY: u32 = u32::MAX;
/// The paper's scale of pressure and waiting in the chance of a stumble, and its longest, in steps.
const STUMBLE_SCALE: f32 = 20.0;
const LONGEST_STUMBLE: f32 = 20.0;
/// Someone who is led by a direction takes no hop further off it than about 75°.
const LEAST_ALIGNMENT: f32 = 0.25;

/// What the model keeps of one person from step to step.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Memory {
    /// One more than the cell that they have just left, or zero.
    came_from: u32,
    /// Steps since they last moved.
    waited: u32,
    /// Steps that they will still be down for.
    down_for: u32,
    /// The level at which their detour began, or zero.
    detour_from: u32,
}

/// One person during a step.
#[derive(Debug, Clone, Copy)]
struct Walker {
    slot: usize,
    cell: u32,
    /// The position of their slope, or [`NOWHERE`] if they follow none.
    slope: u32,
    memory: Memory,
    /// The hops that they would take, best first.
    wishes: [Option<Hop>; 4],
    taken: Option<Hop>,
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
    steps: u32,
    board: Board,
    pressures: Pressures,
    times: WayTimes,
    /// For each cell, the strongest claim of this round.
    claims: Vec<u64>,
}

/// The chance that someone stumbles in one step.
fn stumble_chance(pressure: f32, waited: u32) -> f32 {
    libm::expf((pressure - waited as f32) / STUMBLE_SCALE - 1.0)
}

fn squares_of(fields: &Fields) -> &Squares {
    fields.squares.as_ref().expect("fields for a grid have its cells")
}

impl Automaton {
    pub fn new(scenario: &Scenario, crowd: &mut Crowd, fields: &Fields) -> Self {
        crowd.add_memory::<Memory>();
        let (cells, slots) = (squares_of(fields).centres.len(), crowd.slot_count());
        Self {
            rules: scenario.movement.grid.clone(),
            seed: scenario.seed,
            steps: 0,
            board: Board { walkers: Vec::with_capacity(slots), occupants: vec![NOBODY; cells] },
            pressures: Pressures::new(slots),
            times: WayTimes::new(cells),
            claims: vec![0; cells],
        }
    }

    fn random(&self, purpose: Purpose, cell: u32) -> Random {
        random::stream(self.seed, purpose, u64::from(self.steps) << 32 | u64::from(cell))
    }

    fn lot(&self, cell: u32) -> u32 {
        if self.rules.lots { self.random(Purpose::Lots, cell).random::<u32>() | 1 } else { !cell }
    }

    fn set_up(&mut self, crowd: &Crowd, Setting { floor, fields, .. }: Setting) {
        let walker = |slot: usize| {
            let exit = crowd.exit(slot).filter(|_| crowd.desired(slot) != Vec2::ZERO);
            let slope = exit.map(|_| {
                fields.body_size(crowd.radius[slot]) * fields.bodies[0].routes.len()
                    + crowd.leg[slot] as usize
            });
            Some(Walker {
                slot,
                cell: squares_of(fields).nearest(floor, crowd.position(slot))? as u32,
                slope: slope.map_or(NOWHERE, |slope| slope as u32),
                memory: crowd.recall(slot),
                wishes: [None; 4],
                taken: None,
            })
        };
        let Board { walkers, occupants } = &mut self.board;
        walkers.clear();
        walkers.extend(crowd.occupied().filter_map(walker));
        walkers.sort_unstable_by_key(|walker| (walker.slope, walker.cell));
        (0..).zip(walkers.iter()).for_each(|(at, walker)| occupants[walker.cell as usize] = at);
    }

    fn stumble(&mut self) {
        for at in 0..self.board.walkers.len() {
            let (Walker { cell, slope, memory, .. }, pressure) =
                (self.board.walkers[at], self.pressures.total(at));
            let mut random = self.random(Purpose::Stumbling, cell);
            if slope != NOWHERE
                && memory.down_for == 0
                && random.random::<f32>() < stumble_chance(pressure, memory.waited)
            {
                let longest = (pressure / 2.0 + 1.0).min(LONGEST_STUMBLE);
                self.board.walkers[at].memory.down_for =
                    (random.random::<f32>() * longest) as u32 + 1;
            }
        }
    }

    fn make_wishes(&mut self, crowd: &Crowd, setting: Setting) {
        let (squares, mut timed) = (squares_of(setting.fields), NOWHERE);
        for at in 0..self.board.walkers.len() {
            let walker = self.board.walkers[at];
            let wish = crowd.desired(walker.slot) / crowd.free_speed[walker.slot];
            // Where the ground is slow, people sit out a share of the steps.
            let sits_out = wish.length() < 0.99
                && self.random(Purpose::Wandering, walker.cell).random::<f32>() >= wish.length();
            if walker.memory.down_for > 0 || sits_out {
                continue;
            }
            let slope = squares.slopes.get(walker.slope as usize);
            let is_led = slope.is_none()
                || crowd.on_detour[walker.slot] != 0
                || setting.dangers.threat(crowd.position(walker.slot), setting.time).is_some();
            let mut wishes = if is_led {
                self.wishes_along(squares, &walker, wish.normalize_or_zero())
            } else {
                [None; 4]
            };
            if let Some(slope) = slope.filter(|_| wishes[0].is_none()) {
                if std::mem::replace(&mut timed, walker.slope) != walker.slope {
                    self.times.work_out(squares, slope, &self.board, self.rules.detours);
                }
                wishes = self.wishes_downhill(squares, slope, &walker);
            }
            self.board.walkers[at].wishes = wishes;
        }
    }

    /// For those who search, flee or go round a jam.
    fn wishes_along(
        &self,
        squares: &Squares,
        walker: &Walker,
        direction: Vec2,
    ) -> [Option<Hop>; 4] {
        let aligned = squares
            .hops_from(walker.cell)
            .iter()
            .filter(|hop| self.allows(walker, **hop))
            .filter_map(|&hop| {
                let alignment = (squares.centres[hop.to as usize]
                    - squares.centres[walker.cell as usize])
                    .normalize_or_zero()
                    .dot(direction);
                (alignment > LEAST_ALIGNMENT).then_some((u64::from(!alignment.to_bits()), hop))
            });
        lowest_four(aligned)
    }

    fn wishes_downhill(
        &self,
        squares: &Squares,
        slope: &Slope,
        walker: &Walker,
    ) -> [Option<Hop>; 4] {
        let hops = || slope.hops(squares, walker.cell).filter(|(hop, _)| self.allows(walker, *hop));
        let rank = |time: u32, hop: Hop| (u64::from(time) << 32 | u64::from(self.lot(hop.to)), hop);
        let mut wishes = lowest_four(
            hops()
                .filter(|(_, climb)| *climb < 0)
                .map(|(hop, _)| rank(self.times.direct(hop.to), hop)),
        );
        let is_free = |hop: &Hop| self.board.occupant(hop.to).is_none();
        if self.rules.detours
            && (1..NOWHERE).contains(&slope.levels[walker.cell as usize])
            && !wishes.iter().flatten().any(is_free)
        {
            let direct =
                wishes[0].map_or(NEVER, |hop| self.times.direct(hop.to) + walker.memory.waited);
            let detours = hops()
                .filter(|(hop, climb)| *climb >= 0 && is_free(hop))
                .map(|(hop, _)| (self.times.detour(squares, slope, walker.cell, hop.to), hop));
            let [best, ..] = lowest_four(
                detours.filter(|(time, _)| *time < direct).map(|(time, hop)| rank(time, hop)),
            );
            wishes[3] = best.or(wishes[3]);
        }
        wishes
    }

    fn allows(&self, walker: &Walker, hop: Hop) -> bool {
        !self.rules.no_return || hop.to + 1 != walker.memory.came_from
    }

    fn next_wish(&self, at: usize) -> Option<Hop> {
        let walker = self.board.walkers.get(at).filter(|walker| walker.taken.is_none())?;
        walker
            .wishes
            .into_iter()
            .flatten()
            .find(|hop| self.board.occupants[hop.to as usize] == NOBODY)
    }

    /// Only cells that were empty can be had. Those who lose one try for their next in another round.
    fn settle_claims(&mut self) {
        let claim = |this: &Self, at: usize, hop: Hop| {
            let behind =
                if this.rules.priority { this.pressures.on_side(at, hop.side ^ 1) } else { 0.0 };
            // Rounding must not tell equal sums of shares apart.
            u64::from((behind * 1200.0).round() as u32) << 32
                | u64::from(this.lot(this.board.walkers[at].cell))
        };
        let mut has_claims = true;
        while std::mem::take(&mut has_claims) {
            for at in 0..self.board.walkers.len() {
                if let Some(hop) = self.next_wish(at) {
                    self.claims[hop.to as usize] =
                        self.claims[hop.to as usize].max(claim(self, at, hop));
                    has_claims = true;
                }
            }
            for at in 0..self.board.walkers.len() {
                if let Some(hop) = self
                    .next_wish(at)
                    .filter(|&hop| self.claims[hop.to as usize] == claim(self, at, hop))
                {
                    (self.board.walkers[at].taken, self.claims[hop.to as usize]) = (Some(hop), 0);
                }
            }
            for (at, walker) in (0..).zip(&self.board.walkers) {
                walker.taken.into_iter().for_each(|hop| self.board.occupants[hop.to as usize] = at);
            }
        }
    }

    fn take_turns(&mut self) {
        let mut walkers = std::mem::take(&mut self.board.walkers);
        walkers.sort_unstable_by_key(|walker| (!self.lot(walker.cell), walker.cell));
        self.board.walkers = walkers;
        for at in 0..self.board.walkers.len() {
            if let Some(hop) = self.next_wish(at) {
                self.board.walkers[at].taken = Some(hop);
                self.board.occupants.swap(hop.to as usize, self.board.walkers[at].cell as usize);
            }
        }
    }

    /// Also leaves the board empty.
    fn carry_out(&mut self, crowd: &mut Crowd, squares: &Squares) {
        for &Walker { slot, cell, slope, mut memory, taken, .. } in &self.board.walkers {
            let to = taken.map_or(cell, |hop| hop.to);
            let level = |cell: u32| {
                squares.slopes.get(slope as usize).map_or(0, |slope| slope.levels[cell as usize])
            };
            let is_down = memory.down_for > 0;
            if taken.is_some() {
                let began = memory.detour_from;
                memory = Memory {
                    came_from: cell + 1,
                    detour_from: if began == 0 { level(cell) } else { began },
                    ..Memory::default()
                };
            } else {
                memory.waited = if slope == NOWHERE { 0 } else { memory.waited + 1 };
                memory.came_from *= u32::from(is_down);
                memory.down_for -= u32::from(is_down);
            }
            memory.detour_from *= u32::from(level(to) >= memory.detour_from);
            crowd.remember(slot, memory);
            crowd.behaviour[slot] =
                if is_down { STUMBLED } else { DETOURING * u32::from(memory.detour_from > 0) };
            let position = squares.centres[to as usize];
            (crowd.velocity_x[slot], crowd.velocity_y[slot]) =
                ((position - squares.centres[cell as usize]) / self.rules.step as f32).into();
            (crowd.x[slot], crowd.y[slot]) = position.into();
            (self.board.occupants[cell as usize], self.board.occupants[to as usize]) =
                (NOBODY, NOBODY);
        }
    }
}

impl Movement for Automaton {
    fn time_step(&self) -> f64 {
        self.rules.step
    }

    fn own_speed(&self) -> Option<f32> {
        Some((self.rules.cell / self.rules.step) as f32)
    }

    fn bytes(&self) -> usize {
        20 * self.claims.len()
    }

    fn advance(&mut self, crowd: &mut Crowd, Surroundings { setting, .. }: Surroundings) {
        let squares = squares_of(setting.fields);
        self.set_up(crowd, setting);
        self.pressures.work_out(squares, &self.board, self.rules.pressure);
        for (at, walker) in self.board.walkers.iter().enumerate() {
            crowd.queue_pressure[walker.slot] = self.pressures.total(at);
        }
        if self.rules.stumbling {
            self.stumble();
        }
        self.make_wishes(crowd, setting);
        if self.rules.simultaneous {
            self.settle_claims()
        } else {
            self.take_turns()
        }
        self.carry_out(crowd, squares);
        self.steps += 1;
    }
}

/// The hops with the four lowest ranks, in order.
fn lowest_four(ranked: impl Iterator<Item = (u64, Hop)>) -> [Option<Hop>; 4] {
    let mut lowest = [(u64::MAX, None); 4];
    for (rank, hop) in ranked {
        if let Some(place) = lowest.iter().position(|(other, _)| rank < *other) {
            lowest[place..].rotate_right(1);
            lowest[place] = (rank, Some(hop));
        }
    }
    lowest.map(|(_, hop)| hop)
}
