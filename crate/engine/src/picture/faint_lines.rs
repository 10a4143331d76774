//! Finds soft lines that are too faint to be wall, such as a thin grey partition in a picture that was
//! scaled down. Such a line is a blend of wall and floor, so no colour is left to name it by.

use glam::UVec2;

use super::{Patches, Picture, Raster};

/// The middle of a line is darker than its ground by this much luma. Paler ones cannot be told from noise.
const LEAST_DARKENING: f32 = 10.0;
/// The same in a lossy format, which adds noise of its own.
const LEAST_LOSSY_DARKENING: f32 = 20.0;
/// A line has faded this many pixels from its middle.
const HALF_WIDTH: usize = 3;
/// JPEG's ringing makes lines up to this many pixels from an edge.
const RINGING: usize = 8;
const LEAST_PIXELS: u32 = 8;

impl Raster {
    /// A warning if a dark line, or a stretch of one, has joined the colour round it.
    pub(super) fn lost_lines(&self, flat: &Picture) -> Option<String> {
        let luma = |pixel: usize| self.colours[self.pixels[pixel] as usize].luma();
        let (reach, darkening) = match self.lossy {
            true => (RINGING, LEAST_LOSSY_DARKENING),
            false => (HALF_WIDTH, LEAST_DARKENING),
        };
        let is_lost = |(pixel, &index): (usize, &u16)| {
            let ground = flat.palette[usize::from(index)];
            let lightest = || luma(pixel) + darkening;
            let is_crossed = |(at, length, step): (usize, usize, usize)| {
                (reach..length.saturating_sub(reach)).contains(&at)
                    && [pixel - HALF_WIDTH * step, pixel + HALF_WIDTH * step]
                        .into_iter()
                        .all(|side| luma(side) >= lightest())
                    && (pixel - reach * step..=pixel + reach * step)
                        .step_by(step)
                        .all(|other| flat.indices[other] == index)
            };
            ground.luma() >= lightest()
                && !ground.looks_like_wall()
                && (is_crossed((pixel % self.width, self.width, 1))
                    || is_crossed((pixel / self.width, self.height, self.width)))
        };
        let lost: Vec<bool> = flat.indices.iter().enumerate().map(is_lost).collect();
        let (pixels, UVec2 { x, y }) = largest_patch(&lost, self.width);
        (pixels >= LEAST_PIXELS).then(|| {
            format!(
                "Some lines are too faint to count as wall, at least in part, such as one {x} pixels from the \
                 left and {y} from the top. People walk through them. If they are walls, draw them darker or bolder."
            )
        })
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
