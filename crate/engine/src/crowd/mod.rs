//! People as a structure of arrays with stable ids, spawning, and the search for neighbours.

mod company;
mod inflow;
mod neighbours;
mod occupancy;
mod population;
mod rows;
mod spawn;
mod spawn_area;
mod storage;

pub use company::Company;
use glam::Vec2;
pub use neighbours::{Finding, Neighbours};
pub use occupancy::Occupancy;
pub use population::Population;
pub use rows::Found;
pub use spawn::Spawner;
pub use spawn_area::SpawnArea;

use crate::cores::PART;
use crate::field::{Fields, Way};
use crate::scenario::Scenario;

/// People a SIMD block.
pub const LANES: usize = 4;

#[inline]
pub fn slots_of(block: usize) -> [u32; LANES] {
    let first = (block * LANES) as u32;
    [first, first + 1, first + 2, first + 3]
}

/// The coordinate of an empty slot: beyond the reach of any force, so kernels need no test.
pub const VACANT: f32 = -1.0e7;

/// The target of someone who knows no open exit.
pub const NO_EXIT: u32 = u32::MAX;

/// The target of someone who is looking for an exit, having seen none and knowing none.
pub const LOST: u32 = u32::MAX - 1;

/// The target of someone who has fallen, and stays as an obstacle.
const FALLEN: u32 = u32::MAX - 2;
/// The behaviour of someone on a grid who has stumbled.
pub const STUMBLED: u32 = 1;
/// And of someone who is going round a queue.
pub const DETOURING: u32 = 2;

/// One person, as they enter the crowd.
#[derive(Debug, Clone, Copy, Default)]
pub struct Newcomer {
    pub id: u32,
    pub zone: u32,
    pub kind: u32,
    pub group: u32,
    pub position: Vec2,
    pub radius: f32,
    pub speed: f32,
    pub appeared: f32,
    pub start_time: f32,
}

/// A set of exits for each slot: a bit an exit, and 32 exits a column.
#[derive(Debug, Clone)]
pub struct ExitSets(Vec<Vec<u32>>);

impl ExitSets {
    fn new(slots: usize, exits: usize) -> Self {
        Self(vec![vec![0; slots]; exits.div_ceil(32)])
    }

    #[inline]
    pub fn insert(&mut self, slot: usize, exit: usize) {
        self.0[exit / 32][slot] |= 1 << (exit % 32);
    }

    pub fn remove(&mut self, slot: usize, exit: usize) {
        self.0[exit / 32][slot] &= !(1 << (exit % 32));
    }

    #[inline]
    pub fn contains(&self, slot: usize, exit: usize) -> bool {
        self.0[exit / 32][slot] & 1 << (exit % 32) != 0
    }
}

/// Everyone who is inside, one column a property and one slot a person.
///
/// Slots are reordered as people move, to keep neighbours close in memory; `id` stays with the
/// person. A slot that someone has left stays vacant until the next reordering. The columns are
/// sized for those who start, and grow only if more than that are present at once.
#[derive(Debug, Clone)]
pub struct Crowd {
    slots_used: usize,
    /// With the fallen.
    present: usize,
    fallen: usize,
    /// Counts from 0, through the spawn zones from the top of the plan down, then by arrival.
    pub id: Vec<u32>,
    /// m from the picture's left edge.
    pub x: Vec<f32>,
    /// m down from the picture's top edge.
    pub y: Vec<f32>,
    /// m/s
    pub velocity_x: Vec<f32>,
    /// m/s
    pub velocity_y: Vec<f32>,
    /// m
    pub radius: Vec<f32>,
    /// The exit that the person is heading for, or [`NO_EXIT`] or [`LOST`].
    pub target: Vec<u32>,
    /// The route that they follow on this floor, towards that.
    pub leg: Vec<u32>,
    /// 0, or one more than the number of their group. Empty without groups.
    group: Vec<u32>,
    /// The spawn zone that the person came from.
    pub zone: Vec<u32>,
    /// The speed when walking alone, m/s.
    pub free_speed: Vec<f32>,
    /// When the person starts to move, s.
    pub start_time: Vec<f32>,
    /// The unit direction of the route; zero while standing.
    pub(crate) heading_x: Vec<f32>,
    pub(crate) heading_y: Vec<f32>,
    /// The velocity that the person is trying for, m/s.
    pub(crate) desired_x: Vec<f32>,
    pub(crate) desired_y: Vec<f32>,
    /// The shortest walk to the target that the person has had left so far, m.
    pub(crate) closest_approach: Vec<f32>,
    /// When that last became shorter, s.
    pub(crate) last_progress: Vec<f32>,
    /// The sum of the forces that compress the body, over its circumference, N/m.
    pub pressure: Vec<f32>,
    /// The share of health that is lost. Empty in a run without injuries.
    pub harm: Vec<f32>,
    /// From 0 to 1. Empty in a run without contagion.
    pub panic: Vec<f32>,
    /// In a swarm the strongest of egress, swarming and collision, as 0, 1 or 2. On a grid, 0 or
    /// [`STUMBLED`] or [`DETOURING`]. Otherwise empty.
    pub behaviour: Vec<u32>,
    /// The people queueing behind, each shared among their ways on. Empty but on a grid.
    pub queue_pressure: Vec<f32>,
    /// 0 for `[people]`, or one more than the position of the profile. Empty without profiles.
    kind: Vec<u32>,
    /// When the person was placed, s, and how far they have walked, m. Empty without traffic.
    pub(crate) appeared: Vec<f32>,
    pub(crate) walked: Vec<f32>,
    /// For how many more steps the person dozes. Empty where the model lets nobody.
    pub(crate) dozing: Vec<u32>,
    /// What the movement model keeps of the person, a word a column.
    memory: Vec<Vec<u32>>,
    /// How often the person has given up one exit for another.
    pub changes_of_mind: Vec<u32>,
    /// 1 while the person is going round a jam instead of by the shortest way.
    pub(crate) on_detour: Vec<u32>,
    /// The exits that the person has learnt are full.
    pub(crate) knows_full: ExitSets,
    spare_column: Vec<u32>,
}

impl Crowd {
    pub(crate) fn new(people: usize, exits: usize) -> Self {
        // The last block is always vacant; neighbour lists are padded with it.
        let slots = people.next_multiple_of(LANES) + LANES;
        Self {
            slots_used: 0,
            present: 0,
            fallen: 0,
            pressure: vec![0.0; slots],
            harm: Vec::new(),
            panic: Vec::new(),
            behaviour: Vec::new(),
            queue_pressure: Vec::new(),
            kind: Vec::new(),
            appeared: Vec::new(),
            walked: Vec::new(),
            memory: Vec::new(),
            dozing: Vec::new(),
            id: vec![0; slots],
            x: vec![VACANT; slots],
            y: vec![VACANT; slots],
            velocity_x: vec![0.0; slots],
            velocity_y: vec![0.0; slots],
            radius: vec![0.0; slots],
            target: vec![NO_EXIT; slots],
            zone: vec![0; slots],
            leg: vec![0; slots],
            group: Vec::new(),
            free_speed: vec![0.0; slots],
            start_time: vec![0.0; slots],
            heading_x: vec![0.0; slots],
            heading_y: vec![0.0; slots],
            desired_x: vec![0.0; slots],
            desired_y: vec![0.0; slots],
            closest_approach: vec![0.0; slots],
            last_progress: vec![0.0; slots],
            changes_of_mind: vec![0; slots],
            on_detour: vec![0; slots],
            knows_full: ExitSets::new(slots, exits),

            spare_column: vec![0; slots],
        }
    }

    /// With the columns that a scenario's models need.
    pub(crate) fn for_scenario(scenario: &Scenario) -> Self {
        let crowd = Self::new(scenario.starting_count() as usize, scenario.exits.len());
        let slots_if = |is_needed: bool| if is_needed { crowd.slot_count() } else { 0 };
        Self {
            harm: vec![0.0; slots_if(scenario.injures())],
            panic: vec![0.0; slots_if(scenario.contagion.enabled)],
            behaviour: vec![
                0;
                slots_if(scenario.swarm().is_some() || scenario.automaton().is_some())
            ],
            queue_pressure: vec![0.0; slots_if(scenario.automaton().is_some())],
            kind: vec![0; slots_if(!scenario.profiles.is_empty())],
            group: vec![0; slots_if(scenario.has_groups())],
            appeared: vec![0.0; slots_if(scenario.has_traffic())],
            walked: vec![0.0; slots_if(scenario.has_traffic())],
            ..crowd
        }
    }

    /// How many people are inside and on their feet.
    pub fn inside(&self) -> usize {
        self.present - self.fallen
    }

    /// How many have fallen.
    pub fn fallen(&self) -> usize {
        self.fallen
    }

    /// Whether the person in a slot has fallen.
    #[inline]
    pub fn has_fallen(&self, slot: usize) -> bool {
        self.target[slot] == FALLEN
    }

    /// The slots of everyone who is on their feet.
    pub fn standing(&self) -> impl Iterator<Item = usize> {
        self.occupied().filter(|&slot| !self.has_fallen(slot))
    }

    /// On anyone at this moment, N/m.
    pub fn highest_pressure(&self) -> f32 {
        // Bits order as non-negative numbers do, and their maximum vectorises.
        f32::from_bits(
            self.pressure[..self.slots_used]
                .iter()
                .map(|pressure| pressure.to_bits() as i32)
                .max()
                .unwrap_or_default()
                .max(0) as u32,
        )
    }

    /// 0 in a run without contagion.
    #[inline]
    pub fn panic_of(&self, slot: usize) -> f32 {
        self.panic.get(slot).copied().unwrap_or_default()
    }

    /// 0 for `[people]`, or one more than the position of the person's profile.
    #[inline]
    pub fn kind_of(&self, slot: usize) -> usize {
        self.kind.get(slot).copied().unwrap_or_default() as usize
    }

    #[inline]
    pub(crate) fn group_of(&self, slot: usize) -> Option<usize> {
        (*self.group.get(slot)? as usize).checked_sub(1)
    }

    /// What is left of the way that the person is on.
    #[inline(always)]
    pub fn way(&self, slot: usize, fields: &Fields) -> Option<Way> {
        fields.way_by(
            self.leg[slot] as usize,
            self.radius[slot],
            self.exit(slot)?,
            self.position(slot),
        )
    }

    /// Brings the routes of those in some slots into the cache, if the crowd is too large to keep them there.
    pub(crate) fn fetch_routes(&self, slots: std::ops::Range<usize>, fields: &Fields) {
        for slot in
            (slots.start..slots.end.min(self.slots_used)).take_while(|_| self.slots_used > PART)
        {
            if self.exit(slot).is_some() && !self.is_dozing(slot) {
                fields.route(self.radius[slot], self.leg[slot] as usize).fetch(self.position(slot));
            }
        }
    }

    /// Puts a person on the shortest way to their exit from where they now are.
    pub(crate) fn reroute(&mut self, slot: usize, fields: &Fields) {
        let way = self
            .exit(slot)
            .and_then(|exit| fields.way(self.radius[slot], exit, self.position(slot)));
        (self.leg[slot], self.on_detour[slot]) = (way.map_or(0, |way| way.leg as u32), 0);
        self.closest_approach[slot] = f32::INFINITY;
    }

    /// Every slot from this one on is vacant.
    pub fn slots_used(&self) -> usize {
        self.slots_used
    }

    /// How many blocks of [`LANES`] slots those take.
    pub(crate) fn blocks(&self) -> usize {
        self.slots_used.div_ceil(LANES)
    }

    /// One that is always vacant.
    pub(crate) fn vacant_slot(&self) -> u32 {
        self.slot_count() as u32 - 1
    }

    /// Whether the person keeps their velocity for the next step, without looking.
    #[inline]
    pub(crate) fn is_dozing(&self, slot: usize) -> bool {
        self.dozing.get(slot).is_some_and(|&steps| steps > 0)
    }

    pub(crate) fn slot_count(&self) -> usize {
        self.id.len()
    }

    /// Whether someone is in the slot.
    #[inline]
    pub fn is_occupied(&self, slot: usize) -> bool {
        self.x[slot] != VACANT
    }

    /// The slots that have someone in them.
    pub fn occupied(&self) -> impl Iterator<Item = usize> {
        (0..self.slots_used).filter(|&slot| self.is_occupied(slot))
    }

    /// The slot of a person, if they are inside. It searches them all.
    pub fn slot_of(&self, id: u32) -> Option<usize> {
        self.occupied().find(|&slot| self.id[slot] == id)
    }

    /// The exit that the person is heading for, if any.
    #[inline]
    pub fn exit(&self, slot: usize) -> Option<usize> {
        (self.target[slot] < FALLEN).then_some(self.target[slot] as usize)
    }

    /// Whether the person is looking for an exit.
    pub fn is_lost(&self, slot: usize) -> bool {
        self.target[slot] == LOST
    }

    /// m from the picture's top-left corner.
    #[inline]
    pub fn position(&self, slot: usize) -> Vec2 {
        Vec2::new(self.x[slot], self.y[slot])
    }

    /// m/s
    #[inline]
    pub fn velocity(&self, slot: usize) -> Vec2 {
        Vec2::new(self.velocity_x[slot], self.velocity_y[slot])
    }

    /// The unit direction of the route; zero while standing.
    #[inline]
    pub fn heading(&self, slot: usize) -> Vec2 {
        Vec2::new(self.heading_x[slot], self.heading_y[slot])
    }

    /// Gives a person a velocity, and moves them by it for a time.
    #[inline]
    pub(crate) fn stride(&mut self, slot: usize, velocity: Vec2, seconds: f32) {
        (self.velocity_x[slot], self.velocity_y[slot]) = velocity.into();
        (self.x[slot], self.y[slot]) = (self.position(slot) + velocity * seconds).into();
    }

    /// The velocity that the person is trying for, m/s.
    #[inline]
    pub(crate) fn desired(&self, slot: usize) -> Vec2 {
        Vec2::new(self.desired_x[slot], self.desired_y[slot])
    }

    pub(crate) fn add(&mut self, person: Newcomer) {
        let slot = self.slots_used;
        if slot + LANES == self.slot_count() {
            self.grow();
        }
        self.columns().for_each(|column| column[slot] = 0);
        self.id[slot] = person.id;
        self.zone[slot] = person.zone;
        (self.x[slot], self.y[slot]) = person.position.into();
        self.radius[slot] = person.radius;
        self.free_speed[slot] = person.speed;
        self.start_time[slot] = person.start_time;
        self.target[slot] = NO_EXIT;
        self.kind.get_mut(slot).into_iter().for_each(|kind| *kind = person.kind);
        self.group.get_mut(slot).into_iter().for_each(|group| *group = person.group);
        self.appeared.get_mut(slot).into_iter().for_each(|time| *time = person.appeared);
        self.slots_used += 1;
        self.present += 1;
    }

    /// All but the position and the speeds can still be read, until the next reordering.
    pub(crate) fn remove(&mut self, slot: usize) {
        self.vacate(slot);
        self.present -= 1;
    }

    /// Leaves a person where they are, at a share of their size. No model moves someone whose
    /// free speed is zero.
    pub(crate) fn fell(&mut self, slot: usize, size: f32) {
        self.halt(slot);
        self.radius[slot] *= size;
        self.target[slot] = FALLEN;
        self.fallen += 1;
    }

    fn vacate(&mut self, slot: usize) {
        (self.x[slot], self.y[slot]) = (VACANT, VACANT);
        self.pressure[slot] = 0.0;
        self.halt(slot);
    }

    fn halt(&mut self, slot: usize) {
        self.free_speed[slot] = 0.0;
        (self.velocity_x[slot], self.velocity_y[slot]) = (0.0, 0.0);
        (self.desired_x[slot], self.desired_y[slot]) = (0.0, 0.0);
    }
}
