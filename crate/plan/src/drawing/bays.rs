//! Tells the mouth of a bay window from a way out. Both are a bare gap in the outer wall.

use glam::Vec2;

use super::ink::HALF_DIAGONAL;
use crate::{Mask, Opening, direction_at};

/// So many lines of sight fan out from the gap, this far apart, rad.
const SIGHT_LINES: u8 = 9;
const FAN: f32 = 0.3;
/// A bay reaches at most so many of its own widths from the middle of its mouth.
const DEEPEST: f32 = 0.9;
/// The lines of glazing are closer than this, in doors. Those of steps are not.
const GLAZING: f32 = 0.26;
/// A wider gap is no entrance with a doorstep, in doors.
const WIDEST_ENTRANCE: f32 = 2.4;

/// Whether strokes close off the view `outwards` from an opening, as a bay's glass does.
pub fn is_bay(strokes: &Mask, opening: &Opening, outwards: Vec2, door: f32) -> bool {
    // If a line of sight is stopped, whether that is by glazing or a wall.
    let look = |from: Vec2, way: Vec2| {
        let met = from + way * strokes.run(from, way, false, DEEPEST * opening.width())?;
        let thickness = strokes.run(met, way, true, door).unwrap_or(door);
        let is_doubled = strokes.run(met + way * thickness, way, false, GLAZING * door).is_some();
        Some(is_doubled || thickness > GLAZING * door / 2.0)
    };
    let sight = |at: u8| {
        let way = direction_at(FAN * (f32::from(at) - f32::from(SIGHT_LINES / 2))).rotate(outwards);
        look(opening.middle(), way).max(look(opening.middle() + way.perp() * HALF_DIAGONAL, way))
    };
    let stopped: Vec<bool> = (0..SIGHT_LINES).filter_map(sight).collect();
    let glazed = stopped.iter().filter(|&&is_glazed| is_glazed).count();
    stopped.len() + 1 >= usize::from(SIGHT_LINES)
        && (glazed + 2 >= usize::from(SIGHT_LINES) || opening.width() > WIDEST_ENTRANCE * door)
}
