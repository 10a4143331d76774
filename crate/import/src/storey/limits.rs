//! Closes a plan that is cut out of a larger one along the line that is drawn at its limit.

use muster_plan::{Mask, STEP};

use super::Storey;
use super::enclosure::SMALLEST_ROOM;

/// The dashes of a broken line lie at most this far apart, m.
const DASHES: f32 = 0.4;

impl Storey {
    /// The part of the `open` air that lies beyond some lines. They part from it only what has a room that is
    /// not `outside` by the walls alone, so that a canopy takes no exit away.
    pub(super) fn beyond_limit(&self, open: &Mask, lines: &Mask, outside: &Mask) -> Mask {
        let reach = (self.frame.pixels(DASHES / 2.0) * f32::from(STEP)) as u16;
        let open_where = |distances: Vec<u16>, test: &dyn Fn(u16) -> bool| Mask {
            width: open.width,
            pixels: open
                .pixels
                .iter()
                .zip(distances)
                .map(|(&is_open, own)| is_open && test(own))
                .collect(),
        };
        let clear =
            self.reached_from_edge(&open_where(lines.distances_to(true), &|own| own > reach));
        let beyond =
            self.reached_from_edge(&open_where(clear.distances_to(true), &|own| own <= reach));
        let parted = open_where(beyond.distances_to(true), &|own| own > 0).patches(true);
        let mut indoors = vec![0; parted.list.len()];
        for (&patch, _) in parted.of_pixel.iter().zip(&outside.pixels).filter(|own| !own.1) {
            indoors.get_mut(patch as usize).into_iter().for_each(|pixels| *pixels += 1);
        }
        let has_room = |patch: u32| {
            indoors
                .get(patch as usize)
                .is_some_and(|&pixels| self.frame.area(pixels) >= SMALLEST_ROOM)
        };
        let pixels = open
            .pixels
            .iter()
            .zip(&parted.of_pixel)
            .map(|(&is_open, &patch)| is_open && !has_room(patch));
        Mask { width: open.width, pixels: pixels.collect() }
    }

    /// How many of the first doors have the outside on just one side.
    pub(super) fn outer_doors(&self, outside: &Mask, doors: usize) -> usize {
        let sides = self.doors[..doors].iter().map(|door| self.outer_sides(&door.opening, outside));
        sides.filter(|[one, other]| one != other).count()
    }
}
