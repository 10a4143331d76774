//! Arithmetic that the standard library does differently on each machine, or slowly in wasm.

use glam::Vec2;

/// The unit vector that is turned from the x axis towards the y axis by an angle, rad.
#[inline]
pub fn direction_at(angle: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(angle);
    Vec2::new(cosine, sine)
}

/// A minimum and a maximum for inner loops, since in wasm `f32::max` and `f32::min` are calls.
pub trait Limited: PartialOrd + Sized {
    #[inline]
    fn at_least(self, least: Self) -> Self {
        if self > least { self } else { least }
    }

    #[inline]
    fn at_most(self, most: Self) -> Self {
        if self < most { self } else { most }
    }
}

impl Limited for f32 {}
