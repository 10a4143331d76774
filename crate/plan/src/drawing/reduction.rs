//! Reads a large drawing at a lower resolution, which is quicker, and makes its strokes as thin as usual.

use glam::Vec2;

use super::{Ink, Kind, Part, Reading};

/// A picture is reduced to about this many pixels.
const ENOUGH_PIXELS: usize = 2_500_000;
/// The reduced picture will do if a door is this many of its pixels wide.
const LEAST_DOOR: f32 = 36.0;

impl Reading {
    /// As [`Self::of`], but at the lowest resolution that shows enough. The result is in the ink's own pixels.
    pub fn quickly(ink: &Ink, thinnest: Option<u8>) -> Option<Self> {
        let mut factor = (ink.dark.pixels.len() / ENOUGH_PIXELS).isqrt();
        while factor > 1 {
            let (shades, width) = reduced(ink.shades, ink.dark.width, factor);
            let small = Ink::of(&shades, width, ink.threshold);
            match Self::of(&small, thinnest.map(|own| own.div_ceil(factor as u8))) {
                Some(reading) if reading.door.pixels >= LEAST_DOOR && !reading.rooms.is_empty() => {
                    return Some(reading.enlarged(factor, width, ink));
                }
                _ => factor /= 2,
            }
        }
        Self::of(ink, thinnest)
    }

    /// `width` is that of the reduced picture.
    fn enlarged(mut self, factor: usize, width: usize, ink: &Ink) -> Self {
        let mut parts = Vec::with_capacity(ink.dark.pixels.len());
        let mut wide = vec![Part::Outside; ink.dark.width];
        for row in self.parts.chunks(width) {
            wide.chunks_mut(factor).zip(row).for_each(|(run, &part)| run.fill(part));
            let rows_left = ink.dark.height() - parts.len() / wide.len();
            (0..factor.min(rows_left)).for_each(|_| parts.extend_from_slice(&wide));
        }
        let (length, area) = (factor as f32, (factor * factor) as u32);
        for (opening, kind) in &mut self.openings {
            *opening = opening.mapped(length, Vec2::ZERO);
            *opening = if matches!(kind, Kind::Doorway | Kind::Exit) {
                ink.sharpened(*opening)
            } else {
                *opening
            };
        }
        self.frames.iter_mut().for_each(|(frame, _)| *frame = frame.mapped(length, Vec2::ZERO));
        self.rooms.iter_mut().for_each(|room| {
            (room.pixels, room.breadth) = (room.pixels * area, room.breadth * length)
        });
        self.sealed_rooms.iter_mut().for_each(|pixels| *pixels *= area);
        self.door.pixels *= length;
        self.style.thinnest = self.style.thinnest.saturating_mul(factor as u8);
        Self { parts, coarseness: length, ..self }
    }
}

/// The means of squares of so many pixels a side, and how many make a row.
fn reduced(shades: &[u8], width: usize, factor: usize) -> (Vec<u8>, usize) {
    let (columns, mut means) = (width.div_ceil(factor), Vec::new());
    for band in shades.chunks(width * factor) {
        let mut sums = vec![(0_u32, 0_u32); columns];
        for (sum, run) in band.chunks(width).flat_map(|row| row.chunks(factor).enumerate()) {
            sums[sum] = (
                sums[sum].0 + run.iter().map(|&shade| u32::from(shade)).sum::<u32>(),
                sums[sum].1 + run.len() as u32,
            );
        }
        means.extend(sums.iter().map(|&(sum, count)| ((sum + count / 2) / count) as u8));
    }
    (means, columns)
}
