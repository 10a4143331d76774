//! Arithmetic that the standard library does differently on each machine, or slowly in wasm.

pub use muster_plan::direction_at;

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
