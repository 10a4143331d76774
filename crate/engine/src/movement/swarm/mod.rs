//! Speckens's swarm, after Shiwakoti and others (2011): egress, swarming and collision.

mod forces;
#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use forces::{Contacts, Forces};
use glam::Vec2;

use super::Movement;
use super::containment::{HARD_CORE, contain};
use super::ghosts::Ghosts;
use crate::agents::{Crowd, NeighbourSearch, VisibleNeighbours, words_of};
use crate::context::{StepContext, Surroundings};
use crate::random::{self, Purpose};
use crate::scenario::{self, Bounded, Scenario};

/// The longest stable step, as a share of a contact's time scale, as in the social force model.
const STABLE_SHARE: f64 = 0.45;
/// The noise is drawn anew this often whatever the step, s.
const NOISE_INTERVAL: f32 = 0.1;
/// The strength of negative egress, as a multiple of the force of egress.
const HAZARD_AVOIDANCE: f32 = 2.0;

/// What the model keeps of one body from step to step.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct AgentState {
    /// The body's mass, kg; zero until it is drawn.
    mass: f32,
    acceleration: Vec2,
    /// The attraction and the noise, as shares of the force of egress. Both change slowly.
    attraction: Vec2,
    noise: Vec2,
}

#[derive(Debug, Clone)]
pub struct Swarm {
    switches: scenario::Swarm,
    forces: Forces,
    seed: u64,
    time_step: f64,
    haste: f32,
    pushing: f32,
    visible: VisibleNeighbours,
    mass: Bounded,
    ghosts: Ghosts,
    /// The furthest that two centres are apart and still repel each other, m.
    reach: f32,
    /// The next acceleration and pressure of each slot.
    next: Vec<(Vec2, f32)>,
}

impl Swarm {
    pub fn new(scenario: &Scenario, slots: usize) -> Self {
        let (model, traits, dt) =
            (&scenario.movement.swarm, scenario.traits(), scenario.movement.dt);
        let (forces, mass) =
            (Forces::new(model), model.mass.bounded(model.mass.mean() / 10.0, f64::MAX));
        let longest_step = (STABLE_SHARE * f64::from(mass.min / forces.stiffness).sqrt())
            .min(f64::from(traits.radius.min / scenario.top_speed()) / 4.0)
            .min(model.relaxation_time / 4.0);
        Self {
            switches: model.clone(),
            seed: scenario.seed,
            time_step: dt / (dt / longest_step).ceil(),
            haste: scenario.contagion.haste as f32,
            pushing: scenario.contagion.pushing as f32,
            visible: VisibleNeighbours::new(
                slots,
                forces.attraction_range + 2.0 * traits.radius.max,
            ),
            mass,
            ghosts: Ghosts::default(),
            reach: forces.repulsion_range + 2.0 * traits.radius.max,
            next: vec![(Vec2::ZERO, 0.0); slots],
            forces,
        }
    }

    fn state(&self, crowd: &Crowd, slot: usize) -> AgentState {
        let state: AgentState = crowd.model_state.get(slot);
        if state.mass > 0.0 {
            return state;
        }
        AgentState {
            mass: self.mass.sample(&mut random::stream(
                self.seed,
                Purpose::Mass,
                crowd.id[slot].into(),
            )),
            ..state
        }
    }

    /// A body's acceleration by equation 12, with its pressure and its strongest behaviour.
    fn acceleration(&self, crowd: &Crowd, around: Surroundings, slot: usize) -> (Vec2, f32, u32) {
        let (state, switches) = (self.state(crowd, slot), &self.switches);
        let (position, velocity, radius) =
            (crowd.position(slot), crowd.velocity(slot), crowd.radius[slot]);
        let (mass, sigma) = (state.mass, switches.relaxation_time as f32);
        let unit = crowd.free_speed[slot] / sigma;
        let threat = if switches.negative_egress { around.context.threat(position) } else { None };
        let is_standing = crowd.desired(slot) == Vec2::ZERO && threat.is_none();

        let pull = if switches.egress { crowd.desired(slot) / sigma } else { Vec2::ZERO };
        let egress = (pull + threat.unwrap_or_default().away * (HAZARD_AVOIDANCE * unit))
            * (1.0 + self.pushing * crowd.panic_of(slot));
        let (mut swarming, mut contacts) = (state.attraction, Contacts::default());
        let mut meet = |other: usize, there: Vec2| {
            let (towards, distance) = (there - position).normalize_and_length();
            let towards = if distance > 0.0 {
                towards
            } else {
                Vec2::X * if slot < other { 1.0 } else { -1.0 }
            };
            let gap = distance - radius - crowd.radius[other];
            if gap < self.forces.repulsion_range && switches.swarming {
                swarming += self.forces.swarming(velocity, towards, gap);
            }
            if gap < 0.0 && switches.avoidance {
                let panic = if switches.panic {
                    1.0
                } else {
                    crowd.panic_of(slot).max(crowd.panic_of(other))
                };
                self.forces.collide(
                    &mut contacts,
                    -towards,
                    -gap,
                    crowd.velocity(other) - velocity,
                    panic,
                );
            }
        };
        around.neighbours.of(slot).for_each(|other| meet(other, crowd.position(other)));
        self.ghosts.for_each_seen(around.context, position, (position, self.reach), |ghost| {
            meet(ghost.slot, crowd.position(ghost.slot) + ghost.shift);
        });
        // Nothing else slows a body, so one that means to stand has to brake.
        let will =
            if is_standing { -velocity / sigma } else { egress + (swarming + state.noise) * unit };
        if switches.avoidance {
            self.touch_walls(&mut contacts, crowd, around.context, slot, will * mass);
        }
        let collision = contacts.force(mass, self.time_step as f32) / mass;
        let sizes = [egress, swarming * unit, collision].map(Vec2::length_squared);
        let strongest =
            (0..3).rev().max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])).unwrap_or_default();
        let total = (will + collision).clamp_length_max(switches.max_acceleration as f32 * unit);
        (total, contacts.compression / (TAU * radius), strongest as u32)
    }

    fn touch_walls(
        &self,
        contacts: &mut Contacts,
        crowd: &Crowd,
        context: StepContext,
        slot: usize,
        will: Vec2,
    ) {
        let (walls, position, radius) = (context.walls, crowd.position(slot), crowd.radius[slot]);
        if walls.clearance_at_least(position) >= radius {
            return;
        }
        let (nearest, velocity) = (walls.nearest(position), crowd.velocity(slot));
        let (mass, time_step) = (self.state(crowd, slot).mass, self.time_step as f32);
        for wall in walls
            .second_nearest(position, &nearest)
            .into_iter()
            .chain([nearest])
            .filter(|wall| wall.distance < radius)
        {
            let overlap = radius - wall.distance;
            if self.switches.helbing_walls {
                // The scaled force is millions of times an ant's own. More than what stops the body
                // and eases it out would only fling it across the room.
                let closing = 0.1 * overlap / time_step - velocity.dot(wall.normal);
                let enough =
                    0.5 * mass * closing / time_step - (will + contacts.elastic).dot(wall.normal);
                self.forces.press_on_wall(
                    contacts,
                    wall.normal,
                    overlap,
                    velocity,
                    enough.max(0.0),
                );
            } else {
                let panic = if self.switches.panic { 1.0 } else { crowd.panic_of(slot) };
                self.forces.collide(contacts, wall.normal, overlap, -velocity, panic);
            }
        }
    }
}

impl Movement for Swarm {
    fn state_words(&self) -> usize {
        words_of::<AgentState>()
    }

    fn time_step(&self) -> f64 {
        self.time_step
    }

    fn neighbour_search(&self) -> NeighbourSearch {
        NeighbourSearch::VerletList(self.forces.repulsion_range)
    }

    fn look_around(&mut self, crowd: &mut Crowd, context: StepContext) {
        if self.switches.swarming {
            self.visible.gather(crowd);
        }
        for slot in 0..crowd.slots_used() {
            if crowd.free_speed[slot] == 0.0 {
                continue;
            }
            let others = self.visible.of(crowd, slot, context.geometry, context.walls);
            let pulls = others.filter_map(|(other, weight)| {
                let (towards, distance) =
                    (crowd.position(other) - crowd.position(slot)).normalize_and_length();
                let gap = distance - crowd.radius[slot] - crowd.radius[other];
                (gap >= self.forces.repulsion_range)
                    .then(|| self.forces.swarming(crowd.velocity(slot), towards, gap) * weight)
            });
            let moment = random::person_at(crowd.id[slot], (context.time / NOISE_INTERVAL).floor());
            let mut state = self.state(crowd, slot);
            state.attraction = pulls.sum();
            state.noise =
                random::in_unit_disc(&mut random::stream(self.seed, Purpose::Noise, moment))
                    * self.switches.noise as f32;
            crowd.model_state.set(slot, state);
        }
    }

    /// Velocity Verlet, equations 1 and 2.
    fn advance(&mut self, crowd: &mut Crowd, around: Surroundings) {
        let time_step = self.time_step as f32;
        self.ghosts.gather(crowd, around.context);
        self.next.resize(crowd.slot_count(), Default::default());
        let walks = |crowd: &Crowd, slot: usize| crowd.free_speed[slot] > 0.0;
        for slot in 0..crowd.slots_used() {
            if walks(crowd, slot) {
                let (acceleration, pressure, strongest) = self.acceleration(crowd, around, slot);
                (self.next[slot], crowd.behaviour[slot]) = ((acceleration, pressure), strongest);
            }
        }
        for slot in 0..crowd.slots_used() {
            if walks(crowd, slot) {
                let (acceleration, pressure) = self.next[slot];
                let state = self.state(crowd, slot);
                let before = state.acceleration;
                crowd.model_state.set(slot, AgentState { acceleration, ..state });
                // Only this limit holds a body to its speed, so on a stair it must be the stair's.
                let limit = match around.context.geometry.foothold(crowd.position(slot)) {
                    Some(foothold)
                        if foothold.stairway.is_walked() && crowd.desired(slot) != Vec2::ZERO =>
                    {
                        crowd.desired(slot).length()
                    }
                    _ => crowd.attainable_speed(slot) * (1.0 + self.haste * crowd.panic_of(slot)),
                };
                let velocity = (crowd.velocity(slot) + (before + acceleration) * (time_step / 2.0))
                    .clamp_length_max(limit);
                let mean = velocity + acceleration * (time_step / 2.0);
                let allowed = contain(
                    around.context,
                    crowd.position(slot),
                    HARD_CORE * crowd.radius[slot],
                    mean,
                    time_step,
                );
                crowd.stride(slot, allowed, time_step);
                (crowd.velocity_x[slot], crowd.velocity_y[slot]) =
                    if allowed == mean { velocity } else { allowed }.into();
                crowd.pressure[slot] = pressure;
            } else {
                crowd.pressure[slot] = 0.0;
            }
        }
    }
}
