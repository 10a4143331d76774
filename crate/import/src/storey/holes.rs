//! Closes the holes of an outer wall that is not drawn whole.

use muster_plan::{Mask, Patches, STEP};

use super::Storey;

/// Holes of up to so many metres are closed in an outer wall that leaves doors standing in the open.
pub const HOLES: [f32; 4] = [2.0, 4.5, 8.0, 14.0];

impl Storey {
    /// For each width of hole, m, the part of the `open` air that a disc can roll over which is too large for it.
    pub(super) fn without_holes(&self, open: &Mask, holes: &[f32]) -> Vec<Mask> {
        let largest = self.frame.pixels(holes[holes.len() - 1] / 2.0) as usize + 2;
        let (width, height) = (self.frame.width + 2 * largest, self.frame.height + 2 * largest);
        let padded = |index: usize| {
            (index / self.frame.width + largest) * width + index % self.frame.width + largest
        };
        let mut built = Mask { width, pixels: vec![false; width * height] };
        // A post or a scrap in the open holds no disc up.
        let pieces = open.patches(false);
        let is_large = |piece: u32| {
            pieces.list.get(piece as usize).is_some_and(|piece| {
                (piece.max - piece.min).max_element() as f32 > self.frame.pixels(2.0)
            })
        };
        (0..open.pixels.len())
            .for_each(|index| built.pixels[padded(index)] = is_large(pieces.of_pixel[index]));
        let clearances = built.distances_to(true);
        let rolled = |hole: f32| {
            let radius = (self.frame.pixels(hole / 2.0) * f32::from(STEP)) as u16;
            let middles = Patches::find(
                &Mask::of(&clearances, width, |own| own > radius).pixels,
                width,
                |is_set| is_set,
            );
            let reach = Mask::of(&middles.of_pixel, width, |patch| patch == 0).distances_to(true);
            // The corners of the outside lie further from a disc's middle than its rim does.
            let is_outside =
                |index: usize| open.pixels[index] && reach[padded(index)] <= radius + 2 * STEP;
            self.with_nooks(
                Mask {
                    width: open.width,
                    pixels: (0..open.pixels.len()).map(is_outside).collect(),
                },
                open,
                hole,
            )
        };
        holes.iter().copied().map(rolled).collect()
    }

    /// Gives back to the outside the corners that a disc of some width, m, could not reach.
    fn with_nooks(&self, mut outside: Mask, open: &Mask, disc: f32) -> Mask {
        let missed = Mask {
            width: open.width,
            pixels: open
                .pixels
                .iter()
                .zip(&outside.pixels)
                .map(|(open, outside)| *open && !outside)
                .collect(),
        };
        let (patches, reach) = (missed.patches(true), outside.distances_to(true));
        let mut depths = vec![0; patches.list.len()];
        for (&patch, &reach) in patches.of_pixel.iter().zip(&reach) {
            depths.get_mut(patch as usize).into_iter().for_each(|depth| *depth = reach.max(*depth));
        }
        let deepest = (self.frame.pixels(0.3 * disc) * f32::from(STEP)) as u16;
        for (own, &patch) in outside.pixels.iter_mut().zip(&patches.of_pixel) {
            *own |= depths.get(patch as usize).is_some_and(|&depth| depth < deepest);
        }
        outside
    }
}
