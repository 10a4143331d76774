//! Measures the ink of a thin wall that runs along the edge of a coloured area, or across it.
//!
//! No single pixel shows such a wall once chroma is blurred: it passes for a blend of its two sides.
//! But blur keeps the sum of the colours across an edge, and that sum has ink in it only if a line
//! was drawn there.

use glam::{Vec3, Vec3Swizzles};

use super::flatten::{RIDGE_INK, WALL_INK};
use super::mixture::{colour_at_place, luma_chroma};
use super::{Picture, Raster};
use crate::scenario::Colour;

/// JPEG and resampling spread a thin line no further than this many pixels from its middle.
const SPREAD: usize = 3;
/// So many pixels beyond the spread give the shade of each side.
const FLANK: usize = 4;
/// Every line has a pixel that differs from its flat colour by this much in some channel.
const LEAST_DIFFERENCE: u8 = 10;
/// Ink cannot be told if it is nearer than this, in luma and chroma, to the blends of the two sides.
const LEAST_CONTRAST: f32 = 40.0;
/// A side is at most this far from its flat colour in luma and chroma. A wall nearby takes much of its chroma.
const SETTLED: Vec3 = Vec3::new(24.0, 56.0, 56.0);
/// Chroma of half the resolution leaves these shares of itself in the two pixels beyond an edge, at worst.
const BLEEDING: [f32; 2] = [0.375, 0.125];
/// A thicker wall is not lost, and the blur at its end is no line.
const MOST_INK: f32 = 2.0;
/// Resampling gives a bare edge less ink than this.
const LEAST_INK: f32 = 0.15;
/// JPEG of a usual quality leaves the sum across an edge this near, in luma and chroma.
const USUAL_NOISE: f32 = 21.0;
/// JPEG of a quality of 60 seldom leaves it further off than this.
const WORST_NOISE: f32 = 28.0;

/// One cut across a line. Amounts of ink are in pixels of the line's width.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    /// The pixel with the most ink.
    pub pixel: usize,
    /// From one pixel to the next across the line.
    pub step: usize,
    /// The ink in all pixels together.
    pub ink: f32,
    /// Whether this is as dark as a wall, and neither the worst of noise nor a line of some other hue.
    pub is_surely_wall: bool,
    /// Whether the flat picture has no wall here.
    pub is_open: bool,
}

/// What lies on one side of a line.
struct Side {
    flat: Colour,
    mean: Vec3,
    is_even: bool,
}

/// A picture as it was saved and as it was flattened, with a colour that walls may have.
pub struct Gauge<'a> {
    pub raster: &'a Raster,
    pub flat: &'a Picture,
    pub ink: Colour,
}

impl Gauge<'_> {
    /// The cuts with more ink than a bare edge would seem to have.
    pub fn cuts(&self) -> Vec<Cut> {
        (0..self.flat.indices.len()).filter_map(|pixel| self.cut_at(pixel)).collect()
    }

    fn own(&self, pixel: usize) -> Colour {
        self.raster.colours[self.raster.pixels[pixel] as usize]
    }

    fn place(&self, pixel: usize) -> Vec3 {
        luma_chroma(self.own(pixel))
    }

    fn flat_at(&self, pixel: usize) -> Colour {
        self.flat.palette[usize::from(self.flat.indices[pixel])]
    }

    fn is_wall(&self, flat: Colour) -> bool {
        flat == self.ink || flat.looks_like_wall()
    }

    fn cut_at(&self, pixel: usize) -> Option<Cut> {
        let Picture { width, height, .. } = *self.flat;
        let (column, row) = (pixel % width, pixel / width);
        let is_inside = |at: usize, length: usize| at > SPREAD && at + SPREAD + 1 < length;
        if self.own(pixel).difference(self.flat_at(pixel)) < LEAST_DIFFERENCE
            || !is_inside(column, width)
            || !is_inside(row, height)
        {
            return None;
        }
        // Where a line meets a wall, only one direction has floor on both sides.
        let ways = [(1, column, width), (width, row, height)].map(|(step, at, length)| {
            let before = self.side((1..=at).map(|by| pixel - by * step))?;
            let after = self.side((1..length - at).map(|by| pixel + by * step))?;
            Some((self.change(pixel, step), step, [before, after]))
        });
        let all_change: f32 = ways.iter().flatten().map(|way| way.0).sum();
        let (change, step, sides) =
            ways.into_iter().flatten().max_by(|a, b| a.0.total_cmp(&b.0))?;
        // A slanting line is cut at more than its width.
        self.measure(pixel, step, sides, (change / all_change.max(1.0)).sqrt())
    }

    fn measure(&self, pixel: usize, step: usize, sides: [Side; 2], cosine: f32) -> Option<Cut> {
        let across = || (pixel - SPREAD * step..=pixel + SPREAD * step).step_by(step);
        let flats = [sides[0].flat, sides[1].flat];
        let is_expected =
            |flat: Colour| flats.contains(&flat) || flat.is_grey() || self.is_wall(flat);
        if !across().all(|other| is_expected(self.flat_at(other))) {
            return None;
        }
        let without_blends = without_blends_of(flats, self.ink);
        let to_ink = without_blends(luma_chroma(self.ink) - luma_chroma(flats[0]));
        let contrast = to_ink.length();
        let ink_in = |change: Vec3| change.dot(to_ink) / (contrast * contrast);
        let has_more = |other: usize| {
            let more = ink_in(self.place(other) - self.place(pixel));
            more > 0.0 || (more == 0.0 && other < pixel)
        };
        if contrast < LEAST_CONTRAST || across().any(has_more) {
            return None;
        }

        let ground = sides[0].mean.midpoint(sides[1].mean);
        let sum: Vec3 = across().map(|other| self.place(other) - ground).sum();
        let (ink, ends) = (ink_in(sum) * cosine, flats.map(luma_chroma));
        // A JPEG that was saved again as PNG is still uneven beside its edges.
        let (bleeding, noise) = if self.raster.lossy || !sides.iter().all(|side| side.is_even) {
            let tint = tint_at_edge(ends, across().map(|other| self.place(other)));
            (ink_in(clipping(ends)).max(0.0) * tint, USUAL_NOISE / contrast)
        } else {
            (0.0, 0.0)
        };
        let other_hue = without_blends(sum).reject_from(to_ink).length();
        (bleeding + noise.max(LEAST_INK)..MOST_INK).contains(&ink).then(|| Cut {
            pixel,
            step,
            ink,
            is_surely_wall: ink >= WALL_INK.max(bleeding + WORST_NOISE / contrast)
                && ink_in(self.place(pixel) - ground) >= RIDGE_INK
                && other_hue <= 2.0 * WORST_NOISE,
            is_open: across().all(|other| !self.is_wall(self.flat_at(other))),
        })
    }

    /// The sum of the squares of the changes in colour round a pixel, in one direction.
    fn change(&self, pixel: usize, step: usize) -> f32 {
        let width = self.flat.width;
        let round = [pixel - width, pixel, pixel + width].map(|own| [own - 1, own, own + 1]);
        let change = |&at: &usize| self.place(at - step).distance_squared(self.place(at + step));
        round.as_flattened().iter().map(change).sum()
    }

    /// `outwards` has the pixels from the line to the picture's border.
    fn side(&self, outwards: impl Iterator<Item = usize>) -> Option<Side> {
        let mut flank = outwards.skip(SPREAD).take(FLANK).peekable();
        let first = *flank.peek()?;
        let flat = self.flat_at(first);
        let (mut sum, mut pixels, mut is_even) = (Vec3::ZERO, 0.0, true);
        for pixel in flank.take_while(|&pixel| self.flat_at(pixel) == flat) {
            (sum, pixels) = (sum + self.place(pixel), pixels + 1.0);
            is_even &= self.own(pixel) == self.own(first);
        }
        let mean = sum / pixels;
        (!self.is_wall(flat) && (mean - luma_chroma(flat)).abs().cmple(SETTLED).all())
            .then_some(Side { flat, mean, is_even })
    }
}

/// Takes from a change of colour what the two sides of a line can make of it by blending. A grey line
/// is ink and white, so white is taken too, if ink can still be told then.
fn without_blends_of(flats: [Colour; 2], ink: Colour) -> impl Fn(Vec3) -> Vec3 {
    let from_first = |colour: Colour| luma_chroma(colour) - luma_chroma(flats[0]);
    let blend = from_first(flats[1]).normalize_or_zero();
    let without = |change: Vec3, direction: Vec3| change - direction * change.dot(direction);
    let white = without(from_first(Colour::WHITE), blend).normalize_or_zero();
    let can_be_told = !flats.iter().any(|flat| flat.is_grey())
        && without(without(from_first(ink), blend), white).length() >= LEAST_CONTRAST;
    let white = if can_be_told { white } else { Vec3::ZERO };
    move |change| without(without(change, blend), white)
}

/// What the sum across a sharp edge gains when the chroma of each side bleeds into the other, and
/// is cut off there at the limits of red, green and blue.
fn clipping([one, other]: [Vec3; 2]) -> Vec3 {
    let gain = |own: Vec3, beyond: Vec3, share: f32| {
        let tinted = own.lerp(beyond, share).with_x(own.x);
        luma_chroma(colour_at_place(tinted)) - tinted
    };
    BLEEDING.into_iter().map(|share| gain(one, other, share) + gain(other, one, share)).sum()
}

/// How much tint the darker side has where it ends, as a share of what it has when it bleeds most.
/// A grey line there takes up the chroma that would have been cut off.
fn tint_at_edge([one, other]: [Vec3; 2], across: impl Iterator<Item = Vec3>) -> f32 {
    let (dark, light) = if one.x < other.x { (one, other) } else { (other, one) };
    let tint = (dark - light).yz();
    let share = |place: Vec3| (place - light).yz().dot(tint) / tint.length_squared().max(1.0);
    let is_dark = |place: &Vec3| light.x - place.x >= 0.4 * (light.x - dark.x);
    let shares = across.filter(is_dark).map(|place| share(place) / (1.0 - BLEEDING[0]));
    shares.fold(1.0, f32::min).max(0.0)
}
