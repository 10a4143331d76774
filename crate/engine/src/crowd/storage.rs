//! The crowd's columns as plain words: growing, reordering, and keeping what others store in them.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use glam::Vec2;

use super::{Crowd, Newcomer};
use crate::cores::Cores;

impl Crowd {
    /// Gives everyone a `T` of their own, which starts as zeros and moves with them. A model that
    /// is set up again, as when a door shuts, finds it as it was.
    pub(crate) fn add_memory<T: Pod>(&mut self) {
        let zeros = vec![0; self.slot_count()];
        self.memory.resize(size_of::<T>() / 4, zeros);
    }

    #[inline]
    pub(crate) fn recall<T: Pod>(&self, slot: usize) -> T {
        let mut value = [T::zeroed()];
        cast_slice_mut(&mut value)
            .iter_mut()
            .zip(&self.memory)
            .for_each(|(word, column): (&mut u32, _)| *word = column[slot]);
        value[0]
    }

    #[inline]
    pub(crate) fn remember<T: Pod>(&mut self, slot: usize, value: T) {
        cast_slice(&[value])
            .iter()
            .zip(&mut self.memory)
            .for_each(|(&word, column)| column[slot] = word);
    }

    /// Removes a person, and returns all that there is to them.
    pub(crate) fn lift_out(&mut self, slot: usize) -> Box<[u32]> {
        let words = self.columns().map(|column| column[slot]).collect();
        self.remove(slot);
        words
    }

    /// Returns their new slot. They stand still, and the movement model has forgotten them.
    pub(crate) fn put_back(&mut self, words: &[u32], position: Vec2) -> usize {
        let slot = self.slots_used;
        self.add(Newcomer::default());
        self.columns().zip(words).for_each(|(column, &word)| column[slot] = word);
        self.memory.iter_mut().for_each(|column| column[slot] = 0);
        self.dozing.get_mut(slot).into_iter().for_each(|steps| *steps = 0);
        (self.x[slot], self.y[slot], self.velocity_x[slot], self.velocity_y[slot]) =
            (position.x, position.y, 0.0, 0.0);
        slot
    }

    pub(super) fn grow(&mut self) {
        let (before, slots) = (self.slot_count(), 2 * self.slot_count());
        let (counts, numbers) = self.vectors();
        counts.for_each(|column| column.resize(slots, 0));
        numbers.for_each(|column| column.resize(slots, 0.0));
        self.spare_column.resize(slots, 0);
        (before..slots).for_each(|slot| self.vacate(slot));
    }

    /// Moves the people in the slots of `order`, which is everyone, to the first slots.
    pub(super) fn reorder(
        &mut self,
        order: impl Iterator<Item = usize> + Clone + Sync,
        cores: Cores,
    ) {
        let (inside, mut spare) = (self.present, std::mem::take(&mut self.spare_column));
        let permute = |column: &mut [u32], spare: &mut [u32]| {
            spare.iter_mut().zip(order.clone()).for_each(|(to, from)| *to = column[from]);
            column[..inside].copy_from_slice(&spare[..inside]);
        };
        match cores {
            Cores::One => self.columns().for_each(|column| permute(column, &mut spare)),
            Cores::All => {
                cores.each(self.columns(), |column| permute(column, &mut vec![0; inside]))
            }
        }
        self.spare_column = spare;
        (inside..self.slots_used).for_each(|slot| self.vacate(slot));
        self.slots_used = inside;
    }

    pub(super) fn columns(&mut self) -> impl Iterator<Item = &mut [u32]> {
        let (counts, numbers) = self.vectors();
        counts
            .map(Vec::as_mut_slice)
            .chain(numbers.map(|column| cast_slice_mut(column.as_mut_slice())))
    }

    /// The columns in use.
    fn vectors(
        &mut self,
    ) -> (impl Iterator<Item = &mut Vec<u32>>, impl Iterator<Item = &mut Vec<f32>>) {
        let numbers = [
            &mut self.x,
            &mut self.y,
            &mut self.velocity_x,
            &mut self.velocity_y,
            &mut self.radius,
            &mut self.free_speed,
            &mut self.start_time,
            &mut self.heading_x,
            &mut self.heading_y,
            &mut self.desired_x,
            &mut self.desired_y,
            &mut self.closest_approach,
            &mut self.last_progress,
            &mut self.pressure,
            &mut self.harm,
            &mut self.panic,
            &mut self.queue_pressure,
            &mut self.appeared,
            &mut self.walked,
        ];
        let counts = [
            &mut self.id,
            &mut self.target,
            &mut self.zone,
            &mut self.changes_of_mind,
            &mut self.on_detour,
            &mut self.behaviour,
            &mut self.kind,
            &mut self.leg,
            &mut self.group,
            &mut self.dozing,
        ];
        let counts = counts.into_iter().chain(&mut self.knows_full.0).chain(&mut self.memory);
        (
            counts.filter(|column| !column.is_empty()),
            numbers.into_iter().filter(|column| !column.is_empty()),
        )
    }
}
