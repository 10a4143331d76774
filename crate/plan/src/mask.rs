//! A set of pixels, and the distances within it.

use glam::Vec2;

use crate::Patches;

/// A step to the side, in the fifths of a pixel that distances count in.
pub const STEP: u16 = 5;
const DIAGONAL_STEP: u16 = 7;

/// Some of a picture's pixels.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mask {
    /// The number of pixels in a row.
    pub width: usize,
    /// Whether each pixel is in the set, row by row from the top.
    pub pixels: Vec<bool>,
}

impl Mask {
    /// The pixels of a picture whose values pass a test.
    pub fn of<T: Copy>(values: &[T], width: usize, test: impl Fn(T) -> bool) -> Self {
        Self { width, pixels: values.iter().map(|&value| test(value)).collect() }
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The pixel that holds a point, if that is within the picture.
    #[inline]
    pub fn index_at(&self, point: Vec2) -> Option<usize> {
        let (column, row) = (point.x as u32 as usize, point.y as u32 as usize);
        let is_within = point.x >= 0.0 && point.y >= 0.0 && column < self.width;
        let index = row.saturating_mul(self.width).saturating_add(column);
        (is_within && index < self.pixels.len()).then_some(index)
    }

    /// Whether the pixel that holds a point is in the set.
    #[inline]
    pub fn has(&self, point: Vec2) -> bool {
        self.index_at(point).is_some_and(|index| self.pixels[index])
    }

    /// The middle of a pixel.
    pub fn centre(&self, index: usize) -> Vec2 {
        Vec2::new((index % self.width) as f32, (index / self.width) as f32) + 0.5
    }

    /// How far the set, or the lack of it, goes on from a point along a unit direction. `None` if that
    /// is further than `most`, or if the picture ends first.
    pub fn run(&self, from: Vec2, direction: Vec2, is_set: bool, most: f32) -> Option<f32> {
        const STRIDE: f32 = 0.5;
        let mut gone = 0.0;
        while self.pixels[self.index_at(from + direction * (gone + STRIDE / 2.0))?] == is_set {
            gone += STRIDE;
            if gone > most {
                return None;
            }
        }
        Some(gone)
    }

    /// The separate patches of the set, or of all that is not in it.
    pub fn patches(&self, is_set: bool) -> Patches<bool> {
        Patches::find(&self.pixels, self.width, |pixel| pixel == is_set)
    }

    /// For each pixel, the distance to the nearest that is in the set, or that is not, in [`STEP`]s.
    /// It is a chamfer distance (Borgefors 1986), right to a few per cent.
    pub fn distances_to(&self, is_set: bool) -> Vec<u16> {
        const FAR: u16 = u16::MAX - DIAGONAL_STEP;
        let start = |&pixel: &bool| if pixel == is_set { 0 } else { FAR };
        let mut distances: Vec<u16> = self.pixels.iter().map(start).collect();
        let mut before = vec![FAR; self.width + 2];
        let mut sweep = |row: &mut [u16], is_backwards: bool| {
            for (own, near) in row.iter_mut().zip(before.windows(3)) {
                *own = (*own).min(near[1] + STEP).min(near[0].min(near[2]) + DIAGONAL_STEP);
            }
            let mut last = FAR;
            for at in 0..row.len() {
                let own = &mut row[if is_backwards { row.len() - 1 - at } else { at }];
                last = (*own).min(last + STEP);
                *own = last;
            }
            before[1..=row.len()].copy_from_slice(row);
        };
        distances.chunks_mut(self.width).for_each(|row| sweep(row, false));
        distances.chunks_mut(self.width).rev().for_each(|row| sweep(row, true));
        distances
    }

    /// For each pixel, the width of the widest disc in the set that is centred on it or on its
    /// bottom-right corner, in pixels. Along the middle of a stroke, that is its thickness.
    pub fn disc_widths(&self) -> Vec<u8> {
        let (distances, mut widths) = (self.distances_to(false), vec![0; self.pixels.len()]);
        let width_at = |own: u16, at_corner: u16| {
            let fifths =
                own.saturating_mul(2).saturating_sub(STEP).max(at_corner.saturating_mul(2));
            (fifths.saturating_add(1) / STEP).min(255) as u8
        };
        widths.iter_mut().zip(&distances).for_each(|(width, &own)| *width = width_at(own, 0));
        let below = distances.get(self.width..).unwrap_or_default();
        for (width, (upper, lower)) in
            widths.iter_mut().zip(distances.windows(2).zip(below.windows(2)))
        {
            *width = width_at(upper[0], upper[0].min(upper[1]).min(lower[0]).min(lower[1]));
        }
        widths
    }

    /// Calls `visit` with each pixel whose middle is in a rectangle, given by its middle, the unit
    /// direction of its length, and its half length and half depth.
    pub fn each_within(&self, middle: Vec2, along: Vec2, half: Vec2, mut visit: impl FnMut(usize)) {
        // The nudge gives a pixel exactly on the edge to one side only, keeping the size true.
        const NUDGE: Vec2 = Vec2::new(0.013, 0.007);
        let reach = along.abs() * half.x + along.perp().abs() * half.y + 1.0;
        let (min, max) = ((middle - reach).as_usizevec2(), (middle + reach).as_usizevec2());
        for row in min.y..max.y.saturating_add(1).min(self.height()) {
            for column in min.x..max.x.saturating_add(1).min(self.width) {
                let off = Vec2::new(column as f32, row as f32) + 0.5 + NUDGE - middle;
                if off.dot(along).abs() <= half.x && off.dot(along.perp()).abs() <= half.y {
                    visit(row * self.width + column);
                }
            }
        }
    }
}

/// The value below which lies a share of some values, each with its weight.
pub fn quantile(values: impl Iterator<Item = (f32, f32)>, share: f32) -> Option<f32> {
    let mut values: Vec<(f32, f32)> = values.collect();
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * values.iter().map(|value| value.1).sum::<f32>();
    let found = values.iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0 && *weight > 0.0
    });
    found.or(values.last()).map(|value| value.0)
}
