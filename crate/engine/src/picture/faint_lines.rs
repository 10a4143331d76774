//! Finds soft lines that are too faint to be wall, such as a thin grey partition in a picture that was
//! scaled down. Such a line is a blend of wall and floor, so no colour is left to name it by.

use glam::UVec2;

use super::hidden_ink::Gauge;
use super::inked_lines::open_cuts;
use super::{Patches, Picture, Raster};
use crate::scenario::Colour;

/// The middle of a line is darker than its ground by this much luma. Paler ones cannot be told from noise.
const LEAST_DARKENING: f32 = 10.0;
/// The same in a lossy format, which adds noise of its own.
const LEAST_LOSSY_DARKENING: f32 = 20.0;
/// A line has faded this many pixels from its middle.
const HALF_WIDTH: usize = 3;
/// JPEG's ringing makes lines up to this many pixels from an edge.
const RINGING: usize = 8;
const LEAST_PIXELS: u32 = 8;
/// A gap in a thin wall matters from this many pixels on. The blur at a wall's end is shorter.
const LEAST_GAP: u32 = 3;
/// A stretch with less than this share of its line's ink is only ringing beyond the line's end.
const LEAST_SHARE: f32 = 0.6;
/// Resampling darkens the darker side of an edge by less than this share of the step in luma.
const OVERSHOOT: f32 = 0.15;

impl Raster {
    /// A warning if a dark line, or a stretch of one, has joined the colours beside it.
    pub(super) fn lost_lines(&self, flat: &Picture) -> Option<String> {
        let UVec2 { x, y } = self.line_by_its_shade(flat).or_else(|| self.line_by_its_ink(flat))?;
        Some(format!(
            "Some lines are too faint to count as wall, at least in part, such as one {x} pixels from the \
             left and {y} from the top. People walk through them. If they are walls, draw them darker or bolder."
        ))
    }

    /// Where a line lies that is darker than both its sides.
    fn line_by_its_shade(&self, flat: &Picture) -> Option<UVec2> {
        let own = |pixel: usize| self.colours[self.pixels[pixel] as usize];
        let luma = |pixel: usize| own(pixel).luma();
        let (reach, darkening) = match self.lossy {
            true => (RINGING, LEAST_LOSSY_DARKENING),
            false => (HALF_WIDTH, LEAST_DARKENING),
        };
        let is_lost = |(pixel, &index): (usize, &u16)| {
            let ground = flat.palette[usize::from(index)];
            let lightest = || luma(pixel) + darkening;
            let is_crossed = |(at, length, step): (usize, usize, usize)| {
                if !(reach..length.saturating_sub(reach)).contains(&at) {
                    return false;
                }
                let sides = [pixel - HALF_WIDTH * step, pixel + HALF_WIDTH * step];
                let grounds = sides.map(|side| flat.indices[side]);
                let [one, other] = grounds.map(|index| flat.palette[usize::from(index)].luma());
                let overshoot = OVERSHOOT * (one - other).abs();
                sides.into_iter().all(|side| luma(side) >= lightest() + overshoot)
                    && one.min(other) >= lightest() + overshoot
                    && (pixel - reach * step..=pixel + reach * step)
                        .step_by(step)
                        .all(|other| grounds.contains(&flat.indices[other]))
            };
            // Between two colours of opposite hue, a grey wall has the shade of their blend.
            let is_bleached = ground.is_near_white() && own(pixel).looks_like_wall();
            ground.luma() >= lightest()
                && !ground.looks_like_wall()
                && (is_bleached
                    || is_crossed((pixel % self.width, self.width, 1))
                    || is_crossed((pixel / self.width, self.height, self.width)))
        };
        let lost: Vec<bool> = flat.indices.iter().enumerate().map(is_lost).collect();
        let (pixels, first) = largest_patch(&lost, self.width);
        (pixels >= LEAST_PIXELS).then_some(first)
    }

    /// Where a line lies along the edge of a colour or across it, though it need not be darker than that.
    fn line_by_its_ink(&self, flat: &Picture) -> Option<UVec2> {
        let cuts = Gauge { raster: self, flat, ink: Colour::BLACK }.cuts();
        let lost = open_cuts(&cuts, flat, |cut, line| {
            line.cuts >= LEAST_PIXELS && cut.ink >= LEAST_SHARE * line.ink
        });
        let pixel = open_cuts(&lost, flat, |_, gap| gap.cuts >= LEAST_GAP).first()?.pixel;
        Some(UVec2::new((pixel % self.width) as u32, (pixel / self.width) as u32))
    }
}

/// How many pixels the largest patch of a mask has, and the first of them.
pub(super) fn largest_patch(mask: &[bool], width: usize) -> (u32, UVec2) {
    let mut largest = (0, UVec2::ZERO);
    Patches::each(
        mask,
        width,
        |is_set| is_set,
        |patch| {
            largest = if patch.pixels > largest.0 { (patch.pixels, patch.first) } else { largest };
        },
    );
    largest
}
