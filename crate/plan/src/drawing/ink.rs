//! Tells ink from paper in a picture of shades.

use glam::Vec2;

use crate::{Mask, Opening};

/// A line is darker than what lies beside it by at least this, of 255. Noise is not.
const FAINTEST_LINE: u8 = 26;
/// One line of sight can slip between the pixels of a slanting hairline, but not two so far apart.
pub const HALF_DIAGONAL: f32 = 0.7;

/// What is drawn in a picture.
#[derive(Debug, Clone)]
pub struct Ink<'a> {
    pub(super) shades: &'a [u8],
    paper: u8,
    pub(super) threshold: u8,
    /// The pixels that are at least half as dark as the walls.
    pub dark: Mask,
    /// Those, and every line that is darker than its surroundings, however faint.
    pub strokes: Mask,
}

impl<'a> Ink<'a> {
    /// `shades` holds the picture row by row, and a pixel below `threshold` is dark.
    pub fn of(shades: &'a [u8], width: usize, threshold: u8) -> Self {
        let reach = 3 + width.max(shades.len() / width) / 1500;
        // A closing wipes out thin lines, and leaves what they were drawn on.
        let ground = spread(&spread(shades, width, reach, u8::max), width, reach, u8::min);
        let contrasts: Vec<u8> =
            ground.iter().zip(shades).map(|(ground, own)| ground.saturating_sub(*own)).collect();
        drop(ground);
        let peaks = spread(&contrasts, width, 1 + reach / 3, u8::max);
        // Half of its own contrast gives a blurred line its true edge.
        let is_stroke = |((&shade, &contrast), &peak): ((&u8, &u8), &u8)| {
            shade < threshold || contrast >= FAINTEST_LINE.max(peak / 2)
        };
        let pixels = shades.iter().zip(&contrasts).zip(&peaks).map(is_stroke).collect();
        let dark = Mask::of(shades, width, |shade| shade < threshold);
        Self {
            shades,
            paper: paper(&counts(shades)) as u8,
            threshold,
            dark,
            strokes: Mask { width, pixels },
        }
    }

    /// The dark pixels, without the hairlines that are only just dark, as a threshold's or a shut door's is.
    pub(super) fn firm(&self) -> Mask {
        let (width, dark) = (self.dark.width, &self.dark.pixels);
        let pale = self.threshold.saturating_sub(self.paper.saturating_sub(self.threshold) / 8);
        let mut firm = self.dark.clone();
        for pixel in width + 1..dark.len().saturating_sub(width + 1) {
            if dark[pixel] && self.shades[pixel] >= pale {
                let is_alone = |step: usize| !dark[pixel - step] && !dark[pixel + step];
                let is_pale =
                    |step: usize| self.shades[pixel - step].min(self.shades[pixel + step]) >= pale;
                firm.pixels[pixel] = !((is_alone(1) || is_alone(width))
                    && [1, width - 1, width, width + 1].into_iter().all(is_pale));
            }
        }
        firm
    }

    /// How much darker than the paper a point is, from 0 to 1, between the four pixels round it.
    fn darkness(&self, point: Vec2) -> f32 {
        let (corner, share) = ((point - 0.5).floor() + 0.5, (point - 0.5).fract_gl());
        let at = |by: Vec2| {
            self.dark
                .index_at(corner + by)
                .map_or(0.0, |index| f32::from(self.paper.saturating_sub(self.shades[index])))
        };
        let [top, bottom] =
            [Vec2::ZERO, Vec2::Y].map(|by| at(by) + (at(by + Vec2::X) - at(by)) * share.x);
        (top + (bottom - top) * share.y) / f32::from(self.paper)
    }

    /// The mean darkness along an opening, within its wall's faces.
    pub fn darkness_within(&self, opening: &Opening) -> f32 {
        let across = opening.along().perp() * opening.depth;
        let points = (2..19_u8).flat_map(|step| {
            let on_line = opening.jambs[0].lerp(opening.jambs[1], f32::from(step) / 20.0);
            [-0.2, 0.0, 0.2].map(|share| on_line + across * share)
        });
        points.map(|point| self.darkness(point)).sum::<f32>() / 51.0
    }

    /// Whether an opening is darker than what lies on both sides of it, along nearly all of its width.
    pub fn is_tinted(&self, opening: &Opening) -> bool {
        const LEAST_TINT: f32 = 0.035;
        let across = opening.along().perp() * (opening.depth + 2.0);
        let is_darker = |tenths: &u8| {
            let point = opening.jambs[0].lerp(opening.jambs[1], f32::from(*tenths) / 10.0);
            let within = [-0.15, 0.0, 0.15]
                .map(|share| self.darkness(point + across * share))
                .iter()
                .sum::<f32>()
                / 3.0;
            within > self.darkness(point + across).max(self.darkness(point - across)) + LEAST_TINT
        };
        (1..10).filter(is_darker).count() >= 7
    }

    /// An opening with its jambs placed to a part of a pixel. Blur widens a line, but keeps its ink: the
    /// edge lies as far before the darkest point as the ink on that side would reach unblurred.
    pub fn sharpened(&self, opening: Opening) -> Opening {
        const STRIDE: f32 = 0.25;
        const REACH: f32 = 4.0;
        let full = (2.0 * f32::from(self.paper.saturating_sub(self.threshold))
            / f32::from(self.paper))
        .min(1.0);
        let shift = |jamb: Vec2, into_wall: Vec2| {
            let at = |gone: f32| {
                let across = into_wall.perp() * opening.depth;
                [-0.15, 0.0, 0.15]
                    .map(|share| self.darkness(jamb + into_wall * gone + across * share))
                    .iter()
                    .sum::<f32>()
                    / 3.0
            };
            let (floor, mut gone, mut ink) = (at(-REACH), -REACH, 0.0);
            while gone < REACH && (gone < 0.0 || at(gone + STRIDE) > at(gone) + 0.004) {
                ink += STRIDE * (at(gone + STRIDE / 2.0) - floor).max(0.0);
                gone += STRIDE;
            }
            // Only an outline is blurred below its own darkness, and outlines are drawn in black.
            let is_outline = at(gone + 2.0) < 0.85 * at(gone);
            let darkest = if is_outline { 1.0 } else { full.max(at(gone)) };
            Some(gone - ink / (darkest - floor))
                .filter(|shift| floor < 0.4 * at(gone) && shift.abs() < 2.5)
        };
        let along = opening.along();
        let jambs = [(opening.jambs[0], -along), (opening.jambs[1], along)]
            .map(|(jamb, into_wall)| jamb + into_wall * shift(jamb, into_wall).unwrap_or(0.0));
        Opening { jambs, ..opening }
    }
}

/// The point of a mask that is nearest to another along a unit direction, within `reach` either way.
pub fn nearest(mask: &Mask, point: Vec2, across: Vec2, reach: f32) -> Option<Vec2> {
    let offs = (0..=(reach / HALF_DIAGONAL) as usize).map(|step| step as f32 * HALF_DIAGONAL);
    let points = offs.flat_map(|off| [point + across * off, point - across * off]);
    points.flat_map(|own| [own, own + across.perp() * HALF_DIAGONAL]).find(|&own| mask.has(own))
}

/// The shade half way between the paper's and that of the darkest thick strokes.
pub fn threshold(shades: &[u8], width: usize) -> u8 {
    let (inner, counts) = (counts(&spread(shades, width, 1, u8::max)), counts(shades));
    let paper = paper(&counts);
    let inked = |counts: &[u64; 256], share: f64| {
        let counts = &counts[..paper * 5 / 6];
        let mut left = (share * counts.iter().sum::<u64>() as f64).ceil() as i64;
        counts.iter().position(|&count| {
            left -= count as i64;
            left <= 0 && count > 0
        })
    };
    // A drawing of thin lines has next to no ink that is three pixels thick.
    let [thick, all] = [&inner, &counts].map(|counts| counts[..paper * 5 / 6].iter().sum::<u64>());
    let ink = if 10 * thick > all { inked(&inner, 0.08) } else { inked(&counts, 0.05) };
    (ink.unwrap_or(0) + paper).div_ceil(2) as u8
}

fn counts(shades: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    shades.chunk_by(u8::eq).for_each(|run| counts[usize::from(run[0])] += run.len() as u64);
    counts
}

/// The commonest light shade.
fn paper(counts: &[u64; 256]) -> usize {
    (128..256).max_by_key(|&shade| counts[shade]).unwrap_or(255)
}

/// Gives each pixel the least or the greatest value within so many rows and columns.
fn spread(values: &[u8], width: usize, reach: usize, pick: impl Fn(u8, u8) -> u8) -> Vec<u8> {
    let merge = |into: &mut [u8], from: &[u8]| {
        into.iter_mut().zip(from).for_each(|(own, &other)| *own = pick(*own, other));
    };
    let mut across = values.to_vec();
    for (into, row) in across.chunks_mut(width).zip(values.chunks(width)) {
        for by in 1..=reach.min(width) {
            merge(&mut into[by..], row);
            merge(into, &row[by..]);
        }
    }
    let mut down = across.clone();
    for by in (1..=reach).map(|rows| (rows * width).min(values.len())) {
        merge(&mut down[by..], &across);
        merge(&mut down, &across[by..]);
    }
    down
}
