//! Arithmetic on four people at once.
//!
//! Only operations that IEEE 754 defines to the last bit are used, so every processor and wasm
//! engine gives the same result.

use std::f32::consts::{LOG2_E, SQRT_2};
use std::ops::{Add, AddAssign, Mul, Sub};

use bytemuck::cast;
use wide::{f32x4, u32x4};

/// The people in one block, which SIMD works on at once.
pub const LANES: usize = 4;

/// One block of a column.
#[inline]
pub fn load(column: &[f32], block: usize) -> f32x4 {
    f32x4::from_array(column.as_chunks::<LANES>().0[block])
}

#[inline]
pub fn store(column: &mut [f32], block: usize, values: f32x4) {
    column.as_chunks_mut::<LANES>().0[block] = values.to_array();
}

/// The four numbers that each of four slots has, as four columns.
#[inline(always)]
pub fn gather(records: &[f32x4], slots: &[u32; LANES]) -> [f32x4; 4] {
    let record = |lane: usize| records[slots[lane] as usize];
    f32x4::transpose([record(0), record(1), record(2), record(3)])
}

/// A number for a loop, made before it. Browsers build a constant vector anew at each use, and
/// take two instructions for a maximum with a constant zero.
#[inline(always)]
pub fn loop_constant(value: f32) -> f32x4 {
    std::hint::black_box(f32x4::splat(value))
}

/// Gives 2 to the power of an exponent, to 4 parts in a million, for exponents from -126 to 127.
/// Others give a meaningless value, which the caller must mask.
#[inline(always)]
pub fn exp2() -> impl Fn(f32x4) -> f32x4 {
    // Adding this leaves the nearest whole number, plus the exponent's bias, in the low bits.
    let rounding = loop_constant(12_582_912.0 + 127.0);
    // A minimax polynomial on [-0.5, 0.5], split in two halves that the processor can overlap.
    let [a, b, c, d, e] = [
        loop_constant(0.999_999_3),
        loop_constant(0.693_121_8),
        loop_constant(0.240_247_45),
        loop_constant(0.055_917_86),
        loop_constant(0.009_570_102),
    ];
    move |exponent| {
        let shifted = exponent + rounding;
        let fraction = exponent - (shifted - rounding);
        let whole_power: f32x4 = cast(cast::<_, u32x4>(shifted) << 23);
        let squared = fraction * fraction;
        whole_power * ((squared * e + (fraction * d + c)) * squared + (fraction * b + a))
    }
}

/// The logarithm to base 2 of a positive number, to within 0.0001.
#[inline]
pub fn log2(value: f32x4) -> f32x4 {
    // The exponent's bits, put in place of the fraction of 2²³, read as a number.
    const TWO_TO_23: f32 = 8_388_608.0;
    let bits: u32x4 = cast(value);
    let exponent =
        cast::<_, f32x4>((bits >> 23) | u32x4::splat(TWO_TO_23.to_bits())) - (TWO_TO_23 + 127.0);
    let mantissa: f32x4 = cast((bits & u32x4::splat(0x7f_ffff)) | u32x4::splat(1_f32.to_bits()));
    // The series of the inverse hyperbolic tangent, about √2.
    let ratio = (mantissa - SQRT_2) / (mantissa + SQRT_2);
    exponent + 0.5 + ratio * (2.0 * LOG2_E) * (1.0 + ratio * ratio * (1.0 / 3.0))
}

#[inline]
pub fn clamp(values: f32x4, least: f32, most: f32) -> f32x4 {
    values.fast_max(f32x4::splat(least)).fast_min(f32x4::splat(most))
}

/// Four plane vectors, one in each SIMD lane.
#[derive(Debug, Clone, Copy, Default)]
pub struct Vec2x4 {
    pub x: f32x4,
    pub y: f32x4,
}

impl Vec2x4 {
    #[inline]
    pub fn load(x: &[f32], y: &[f32], block: usize) -> Self {
        Self { x: load(x, block), y: load(y, block) }
    }

    #[inline]
    pub fn store(self, x: &mut [f32], y: &mut [f32], block: usize) {
        store(x, block, self.x);
        store(y, block, self.y);
    }

    #[inline]
    pub fn dot(self, other: Self) -> f32x4 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn lane(&self, lane: usize) -> glam::Vec2 {
        glam::Vec2::new(self.x.as_array()[lane], self.y.as_array()[lane])
    }

    /// Each vector turned by a right angle.
    #[inline]
    pub fn perp(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    /// A mask of the vectors that are zero.
    #[inline]
    pub fn is_zero(self) -> f32x4 {
        self.x.simd_eq(f32x4::ZERO) & self.y.simd_eq(f32x4::ZERO)
    }

    /// These vectors in the lanes of a `mask`, and the `others` in the rest.
    #[inline]
    pub fn where_else(self, mask: f32x4, others: Self) -> Self {
        Self { x: mask.select(self.x, others.x), y: mask.select(self.y, others.y) }
    }

    /// Each vector at unit length, or that of `others` if it has no direction.
    #[inline]
    pub fn normalize_or(self, others: Self) -> Self {
        let length = self.dot(self).sqrt();
        (self * (f32x4::ONE / length)).where_else(length.simd_gt(f32x4::ZERO), others)
    }

    /// Each vector shortened to `limit`, if it is longer.
    #[inline]
    pub fn clamp_length(self, limit: f32) -> Self {
        let length_squared = self.dot(self);
        let too_long = length_squared.simd_gt(f32x4::splat(limit * limit));
        if too_long.none() {
            return self;
        }
        self * too_long.select(limit / length_squared.sqrt(), f32x4::ONE)
    }
}

impl Add for Vec2x4 {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl AddAssign for Vec2x4 {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Vec2x4 {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<Factor: Into<f32x4>> Mul<Factor> for Vec2x4 {
    type Output = Self;
    #[inline]
    fn mul(self, factor: Factor) -> Self {
        let factor = factor.into();
        Self { x: self.x * factor, y: self.y * factor }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log2_is_within_a_ten_thousandth() {
        for value in (1..100_000).map(|step| step as f32 / 1000.0) {
            assert!(
                (log2(f32x4::splat(value)).to_array()[0] - libm::log2f(value)).abs() < 1e-4,
                "{value}"
            );
        }
    }

    #[test]
    fn exp2_is_within_four_parts_in_a_million() {
        for thousandths in -40_000..40_000 {
            let exponent = thousandths as f32 / 1000.0;
            let ratio = f64::from(exp2()(f32x4::splat(exponent)).to_array()[0])
                / libm::exp2(exponent.into());
            assert!((ratio - 1.0).abs() < 4e-6, "2^{exponent} is off by a factor of {ratio}");
        }
    }
}
