//! Which slot of the table holds whom, as people arrive, ride, fall and leave.

use glam::Vec2;

use super::Crowd;
use super::activity::Mobility;
use super::permutation::Permutation;
use crate::cores::Cores;
use crate::routing::Goal;
pub use crate::simd::LANES;

/// The coordinate of an empty slot: beyond the reach of any force, so kernels need no test.
pub const VACANT: f32 = -1.0e7;

#[inline]
pub fn slots_of(block: usize) -> [u32; LANES] {
    let first = (block * LANES) as u32;
    [first, first + 1, first + 2, first + 3]
}

/// The layout of the table.
///
/// The floor slots come first, and are all that the movement models see. One that someone has left
/// stays vacant until the next sort. Their last block is always vacant, to pad lists with. Riders
/// have the slots after those, which are never sorted.
#[derive(Debug, Clone)]
pub(super) struct Slots {
    floor_count: usize,
    /// Every floor slot from this one on is vacant.
    used: usize,
    /// How many people are in floor slots, with the incapacitated.
    on_floors: usize,
    incapacitated: usize,
    rider_count: usize,
    free_rider_slots: Vec<RiderSlot>,
}

/// A rider's place among the riders' slots. It holds until they get off.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RiderSlot(u32);

impl Slots {
    pub fn for_people(people: usize) -> Self {
        Self {
            floor_count: Crowd::slots_for(people),
            used: 0,
            on_floors: 0,
            incapacitated: 0,
            rider_count: 0,
            free_rider_slots: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.floor_count + self.rider_count
    }
}

impl Crowd {
    /// How many floor slots a crowd of this size starts with.
    pub fn slots_for(people: usize) -> usize {
        people.next_multiple_of(LANES) + LANES
    }

    /// How many floor slots there are. They grow only if more people are present than ever before.
    #[inline]
    pub fn slot_count(&self) -> usize {
        self.slots.floor_count
    }

    /// Every floor slot from this one on is vacant.
    #[inline]
    pub fn slots_used(&self) -> usize {
        self.slots.used
    }

    /// How many blocks of [`LANES`] the used floor slots take.
    #[inline]
    pub fn blocks(&self) -> usize {
        self.slots.used.div_ceil(LANES)
    }

    /// A floor slot that is always vacant.
    #[inline]
    pub fn vacant_slot(&self) -> u32 {
        self.slot_count() as u32 - 1
    }

    #[inline]
    pub fn is_occupied(&self, slot: usize) -> bool {
        self.x[slot] != VACANT
    }

    /// The slots of everyone who is on a floor.
    pub fn occupied(&self) -> impl Iterator<Item = usize> {
        (0..self.slots.used).filter(|&slot| self.is_occupied(slot))
    }

    /// The slots of those on a floor who are not incapacitated.
    pub fn standing(&self) -> impl Iterator<Item = usize> {
        (0..self.slots.used).filter(|&slot| self.is_standing(slot))
    }

    /// The slots of those whom a facility carries.
    pub fn riders(&self) -> impl Iterator<Item = usize> {
        self.rider_slots().filter(|&slot| self.is_occupied(slot))
    }

    /// The slots that riders may have.
    pub fn rider_slots(&self) -> std::ops::Range<usize> {
        self.slot_count()..self.slots.count()
    }

    /// The slot of a rider, until the next person joins the floor.
    pub fn slot_of_rider(&self, rider: RiderSlot) -> usize {
        self.slot_count() + rider.0 as usize
    }

    /// The slot of a person, if they are in the table. It searches them all.
    pub fn slot_of(&self, id: u32) -> Option<usize> {
        self.occupied().chain(self.riders()).find(|&slot| self.id[slot] == id)
    }

    pub fn standing_count(&self) -> usize {
        self.slots.on_floors - self.slots.incapacitated
    }

    pub fn rider_count(&self) -> usize {
        self.slots.rider_count - self.slots.free_rider_slots.len()
    }

    #[inline]
    pub fn incapacitated_count(&self) -> usize {
        self.slots.incapacitated
    }

    /// Takes someone off a floor. All but their position and speeds can be read until the next sort.
    pub fn remove(&mut self, slot: usize) {
        self.vacate(slot);
        self.slots.on_floors -= 1;
    }

    /// Leaves a person where they are, at a share of their size.
    pub fn incapacitate(&mut self, slot: usize, size: f32) {
        self.halt(slot);
        self.wake(slot);
        self.radius[slot] *= size;
        self.goal.set(slot, Goal::None);
        self.mobility.set(slot, Mobility::Incapacitated);
        self.slots.incapacitated += 1;
    }

    /// Moves someone from a floor to a rider's slot, with all that there is to them.
    pub fn start_riding(&mut self, slot: usize) -> RiderSlot {
        let rider = self.slots.free_rider_slots.pop().unwrap_or_else(|| {
            let end = self.slots.count();
            self.for_each_column(|column| column.insert_slots(end, 1));
            self.slots.rider_count += 1;
            RiderSlot(self.slots.rider_count as u32 - 1)
        });
        let to = self.slot_of_rider(rider);
        self.copy_slot(slot, to);
        self.remove(slot);
        self.mobility.set(to, Mobility::Riding);
        self.set_velocity(to, Vec2::ZERO);
        rider
    }

    /// Sets a rider down, at rest and new to the movement model. Returns their floor slot.
    pub fn stop_riding(&mut self, rider: RiderSlot, position: Vec2) -> usize {
        let slot = self.take_floor_slot();
        let from = self.slot_of_rider(rider);
        self.copy_slot(from, slot);
        self.vacate(from);
        self.slots.free_rider_slots.push(rider);
        self.stand_anew(slot, position);
        slot
    }

    /// All that there is to the person in a slot, for [`Self::bring_back`].
    pub fn row(&mut self, slot: usize) -> Box<[u32]> {
        let mut row = Vec::new();
        self.for_each_column(|column| row.extend_from_slice(column.of_slot(slot)));
        row.into()
    }

    /// Puts someone who had left on a floor again, alone and without a goal. Returns their slot.
    pub fn bring_back(&mut self, row: &[u32], position: Vec2) -> usize {
        let (slot, mut words) = (self.take_floor_slot(), row.iter());
        self.for_each_column(|column| {
            column.of_slot(slot).fill_with(|| *words.next().expect("a row has every column"))
        });
        self.stand_anew(slot, position);
        self.goal.set(slot, Goal::None);
        if !self.group.is_empty() {
            self.group.set(slot, None);
        }
        slot
    }

    fn stand_anew(&mut self, slot: usize, position: Vec2) {
        self.mobility.set(slot, Mobility::OnFoot);
        self.set_position(slot, position);
        self.set_velocity(slot, Vec2::ZERO);
        self.model_state.clear(slot);
        self.wake(slot);
        self.outnumbered.get_mut(slot).into_iter().for_each(|share| *share = 0.0);
    }

    /// Moves the people in the slots of `order`, which is everyone on a floor, to the first slots.
    /// `spare` is working memory.
    pub(super) fn reorder(&mut self, order: &[u32], spare: &mut Vec<u32>, cores: Cores) {
        let (people, order) = (self.slots.on_floors, Permutation::new(order));
        match cores {
            Cores::One => self.for_each_column(|column| order.apply(column, spare)),
            Cores::All => {
                let mut columns = Vec::new();
                self.for_each_column(|column| columns.push(column));
                // The widest take longest, and so start first.
                columns.sort_by_key(|column| usize::MAX - column.width());
                cores.each(columns.into_iter(), |column| order.apply(column, &mut Vec::new()));
            }
        }
        (people..self.slots.used).for_each(|slot| self.vacate(slot));
        self.slots.used = people;
    }

    /// A copy that counts its first slots as all occupied, as they were after the last sort.
    pub(super) fn as_sorted(&self, people: usize) -> Self {
        let mut copy = self.clone();
        (copy.slots.used, copy.slots.on_floors) = (people, people);
        copy
    }

    /// The next floor slot, filled with zeros.
    pub(super) fn take_floor_slot(&mut self) -> usize {
        let (slot, count) = (self.slots.used, self.slot_count());
        if slot + LANES == count {
            self.for_each_column(|column| column.insert_slots(count, count));
            self.slots.floor_count *= 2;
            (count..2 * count).for_each(|slot| self.vacate(slot));
        }
        self.for_each_column(|column| column.of_slot(slot).fill(0));
        self.slots.used += 1;
        self.slots.on_floors += 1;
        slot
    }

    pub(super) fn vacate(&mut self, slot: usize) {
        self.set_position(slot, Vec2::splat(VACANT));
        self.pressure[slot] = 0.0;
        self.wake(slot);
        self.halt(slot);
    }

    fn copy_slot(&mut self, from: usize, to: usize) {
        self.for_each_column(|column| {
            let width = column.width();
            column.words().copy_within(from * width..(from + 1) * width, to * width)
        });
    }

    fn halt(&mut self, slot: usize) {
        self.free_speed[slot] = 0.0;
        self.set_velocity(slot, Vec2::ZERO);
        (self.desired_x[slot], self.desired_y[slot]) = (0.0, 0.0);
    }
}
