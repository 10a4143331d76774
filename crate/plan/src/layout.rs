//! The doorways and rooms of a plan whose walls and scale are known.

use glam::Vec2;

use super::contours::Contour;
use super::gaps::{self, Gap, Jamb, WallSizes};
use super::{Mask, Opening};

/// A gap is a doorway from the first of these widths, m, up to the second between two walls that stop,
/// and up to the third where it ends at the face of another.
const DOORWAY: [f32; 3] = [0.35, 4.0, 2.0];
/// What is thicker has corners and no end, m.
pub const THICKEST_WALL: f32 = 1.05;
/// A doorway between two corners is taken to be this deep, m.
const USUAL_WALL: f32 = 0.2;
/// A smaller patch of floor is a niche, m².
const SMALLEST_ROOM: f32 = 1.0;

/// What a pixel is, as far as rooms go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Surface {
    /// Anything that people do not enter.
    Wall,
    /// Floor that may be part of a room.
    Floor,
    /// Floor that is known to be of one room, by its number. No doorway lies within that.
    Room(u16),
    /// Floor that is known to part two rooms, as a painted door or a stair does.
    Passage,
}

/// The doorways that are mere gaps in the walls, and the rooms between all doorways.
#[derive(Debug, Clone, Default)]
pub struct Layout {
    /// Each doorway, in reading order, with the room on each side of it.
    pub doorways: Vec<(Opening, [Option<usize>; 2])>,
    /// The number of pixels in each room.
    pub room_sizes: Vec<u32>,
    /// Each pixel's position in `room_sizes`, or `u16::MAX`.
    room_of: Vec<u16>,
}

impl Layout {
    /// `surfaces` holds a picture row by row, and `pixel` is the side of one, m.
    pub fn of(surfaces: &[Surface], width: usize, pixel: f32) -> Self {
        let mut closed = Mask::of(surfaces, width, |surface| surface == Surface::Wall);
        let mut found = gaps_in(&closed, pixel, DOORWAY[1]);
        found.retain(|gap| {
            let known_room = |point: &Vec2| {
                Some(surfaces[closed.index_at(*point)?])
                    .filter(|own| matches!(own, Surface::Room(_)))
            };
            let [one, other] =
                gap.opening.sides(2.0).map(|points| points.iter().find_map(known_room));
            one.is_none() || one != other
        });

        let mut taken = Taken(Mask::of(surfaces, width, |surface| surface == Surface::Passage));
        found.retain(|gap| taken.claim(&gap.opening, &closed));
        closed.pixels.iter_mut().zip(&taken.0.pixels).for_each(|(own, taken)| *own |= taken);
        let mut layout = Self::with_rooms(&closed, SMALLEST_ROOM / (pixel * pixel));
        for Gap { opening, .. } in found {
            let rooms = opening.sides(2.0).map(|points| {
                points.iter().find_map(|&point| layout.room_at(closed.index_at(point)?))
            });
            if rooms[0] != rooms[1] {
                layout.doorways.push((opening, rooms));
            } else if let Some(room) = rooms[0] {
                opening.each_pixel(&closed, Vec2::new(1.5, 0.0), |index| {
                    if matches!(surfaces[index], Surface::Floor | Surface::Room(_))
                        && layout.room_at(index).is_none()
                    {
                        layout.room_of[index] = room as u16;
                        layout.room_sizes[room] += 1;
                    }
                });
            }
        }
        layout.doorways.sort_by_key(|(opening, _)| closed.index_at(opening.middle()));
        layout
    }

    fn with_rooms(closed: &Mask, least_pixels: f32) -> Self {
        let (patches, mut room_sizes) = (closed.patches(false), Vec::new());
        let number = |pixels: u32| {
            if (pixels as f32) < least_pixels || room_sizes.len() >= usize::from(u16::MAX) {
                return u16::MAX;
            }
            room_sizes.push(pixels);
            room_sizes.len() as u16 - 1
        };
        let numbers: Vec<u16> = patches.list.iter().map(|patch| patch.pixels).map(number).collect();
        let room_of = patches
            .of_pixel
            .iter()
            .map(|&patch| numbers.get(patch as usize).copied().unwrap_or(u16::MAX));
        Self { doorways: Vec::new(), room_sizes, room_of: room_of.collect() }
    }

    /// The room that a pixel is in.
    #[inline]
    pub fn room_at(&self, index: usize) -> Option<usize> {
        self.room_of.get(index).filter(|&&room| room != u16::MAX).map(|&room| room.into())
    }
}

/// The gaps that may be doorways, the likeliest first. `pixel` is the side of one, and `widest` the widest
/// gap between two walls that stop, both in m.
fn gaps_in(closed: &Mask, pixel: f32, widest: f32) -> Vec<Gap> {
    let sizes = WallSizes { usual: (USUAL_WALL / pixel).max(1.0), thickest: THICKEST_WALL / pixel };
    let contours = Contour::all(closed, (0.03 / pixel).max(0.72));
    let stops = gaps::stops(closed, &contours, sizes);
    let is_doorway = |gap: &Gap| {
        let most = match gap.jambs {
            [Jamb::End, Jamb::Face] => DOORWAY[2],
            [Jamb::End, _] | [Jamb::Corner, Jamb::Corner] => widest,
            _ => 0.0,
        };
        (DOORWAY[0]..=most).contains(&(gap.opening.width() * pixel))
    };
    let mut found: Vec<Gap> = gaps::beyond(closed, &stops, widest / pixel + 1.0)
        .into_iter()
        .flatten()
        .filter(is_doorway)
        .collect();
    found.sort_by_key(|gap| (std::cmp::Reverse(gap.jambs), gap.opening.width().to_bits()));
    found
}

/// The gaps of up to `widest` in some walls that `is_wanted` takes, of which no two overlap. `pixel` is the
/// side of one. Both are in m.
pub fn openings_in(
    walls: &Mask,
    pixel: f32,
    widest: f32,
    is_wanted: impl Fn(&Opening) -> bool,
) -> Vec<Opening> {
    let mut taken = Taken(Mask { width: walls.width, pixels: vec![false; walls.pixels.len()] });
    let openings = gaps_in(walls, pixel, widest).into_iter().map(|gap| gap.opening);
    openings.filter(|opening| is_wanted(opening) && taken.claim(opening, walls)).collect()
}

/// The pixels that openings have taken so far.
pub(super) struct Taken(pub Mask);

impl Taken {
    /// Takes an opening's pixels, unless its middle part meets another opening. They reach a little into
    /// its jambs, so that no crack is left.
    pub fn claim(&mut self, opening: &Opening, walls: &Mask) -> bool {
        let steps = opening.width().ceil() as usize;
        let inner = (steps / 6..steps - steps / 6).map(|step| {
            opening.jambs[0].lerp(opening.jambs[1], (step as f32 + 0.5) / steps as f32)
        });
        let across = opening.along().perp() * (0.4 * opening.depth);
        if inner
            .flat_map(|point| [point, point + across, point - across])
            .any(|point| self.0.has(point))
        {
            return false;
        }
        self.force(opening, walls)
    }

    /// Takes an opening's pixels, whatever it meets.
    pub fn force(&mut self, opening: &Opening, walls: &Mask) -> bool {
        let margin = Vec2::new(1.5 + opening.depth / 6.0, 0.0);
        opening.each_pixel(walls, margin, |index| self.0.pixels[index] |= !walls.pixels[index]);
        true
    }
}
