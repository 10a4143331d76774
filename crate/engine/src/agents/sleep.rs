//! Who need not look round in the next steps.
//!
//! A *sleeper* keeps their velocity without looking. A *dormant* one stands quite still and has nowhere
//! to go yet, so that most stages of a step can pass them by.

use super::Crowd;

const DORMANT: u32 = 1;

/// For how many more steps someone sleeps, and whether they are dormant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Sleep(u32);

impl Sleep {
    pub const AWAKE: Self = Self(0);

    #[inline]
    pub fn new(steps: u32, is_dormant: bool) -> Self {
        Self(steps << 1 | u32::from(is_dormant))
    }

    #[inline]
    pub fn a_step_later(self) -> Self {
        Self(if self.0 < 4 { 0 } else { self.0 - 2 })
    }

    #[inline]
    pub fn is_dormant(self) -> bool {
        self.0 & DORMANT != 0
    }
}

impl Crowd {
    /// Whether the person keeps their velocity for the next step, without looking.
    #[inline]
    pub fn is_sleeping(&self, slot: usize) -> bool {
        self.sleep.get(slot).is_some_and(|&sleep| sleep != Sleep::AWAKE)
    }

    #[inline]
    pub fn is_dormant(&self, slot: usize) -> bool {
        self.sleep.get(slot).is_some_and(|sleep| sleep.is_dormant())
    }

    /// Makes one person look again in the next step, at their route too.
    pub fn wake(&mut self, slot: usize) {
        if !self.sleep.is_empty() {
            (self.sleep[slot], self.leeway[slot]) = (Sleep::AWAKE, 0.0);
        }
    }

    pub fn wake_all(&mut self) {
        self.sleep.fill(Sleep::AWAKE);
        self.leeway.fill(0.0);
    }
}
