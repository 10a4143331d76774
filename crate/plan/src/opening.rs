//! The shape of an opening.

use glam::Vec2;

use super::Mask;
use super::contours::Contour;
use crate::Patches;
use crate::direction_at;

/// The rectangle that a doorway or a window takes out of its wall.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opening {
    /// The middle of each jamb.
    pub jambs: [Vec2; 2],
    /// The thickness of the wall.
    pub depth: f32,
}

impl Opening {
    /// An opening of a width, about a point of a wall that runs along a unit direction.
    pub fn about(middle: Vec2, along: Vec2, width: f32, depth: f32) -> Self {
        Self { jambs: [-0.5, 0.5].map(|share| middle + along * (share * width)), depth }
    }

    /// The middle of the opening.
    pub fn middle(&self) -> Vec2 {
        self.jambs[0].midpoint(self.jambs[1])
    }

    /// The clear width.
    pub fn width(&self) -> f32 {
        self.jambs[0].distance(self.jambs[1])
    }

    /// The unit direction along the wall.
    pub fn along(&self) -> Vec2 {
        (self.jambs[1] - self.jambs[0]).normalize_or(Vec2::X)
    }

    /// An opening along a row or a column with its width rounded, so that its pixels have that width
    /// wherever it lies.
    pub fn in_whole_pixels(&self) -> Self {
        let is_slanting = self.along().abs().min_element() > 0.01;
        if is_slanting {
            *self
        } else {
            Self::about(self.middle(), self.along(), self.width().round(), self.depth)
        }
    }

    /// The same opening in another unit of length, and from another origin.
    pub fn mapped(&self, factor: f32, shift: Vec2) -> Self {
        Self { jambs: self.jambs.map(|jamb| jamb * factor + shift), depth: self.depth * factor }
    }

    /// Visits the opening's pixels in a picture of a mask's size. It is taken to be longer at each end
    /// and deeper on each side by a `margin`.
    pub fn each_pixel(&self, picture: &Mask, margin: Vec2, visit: impl FnMut(usize)) {
        // Thinner than this, a slanting row of pixels would have gaps.
        const LEAST_DEPTH: f32 = 1.45;
        let is_slanting = self.along().abs().min_element() > 0.01;
        let depth = if is_slanting { self.depth.max(LEAST_DEPTH) } else { self.depth };
        picture.each_within(
            self.middle(),
            self.along(),
            Vec2::new(self.width(), depth) / 2.0 + margin,
            visit,
        );
    }

    /// Points so far beyond the two faces of the wall: for each side, some along the opening.
    pub fn sides(&self, beyond: f32) -> [[Vec2; 5]; 2] {
        [-1.0, 1.0].map(|side| {
            let off = self.along().perp() * (side * (self.depth / 2.0 + beyond));
            [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| self.jambs[0].lerp(self.jambs[1], share) + off)
        })
    }

    /// The opening that each patch of a mask fills. Its jambs are on the two sides
    /// that touch most wall.
    pub fn of_patches(patches: &Mask, is_wall: impl Fn(Vec2) -> bool) -> Vec<Self> {
        let of_patch = |contour: &Contour| {
            let area = |opening: &Self| opening.width() * opening.depth;
            let slanting = (1..90_u8)
                .map(|degrees| Self::round(contour, direction_at(f32::from(degrees).to_radians())));
            let upright = Self::round(contour, Vec2::X);
            // A box of a few pixels can look turned.
            let smaller = slanting.filter(|slanting| 1.15 * area(slanting) < area(&upright));
            let own = smaller.min_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(upright);
            let own = if own.width() < own.depth { own.turned() } else { own };
            let turned = own.turned();
            let walled = |opening: &Self| {
                opening.sides(1.0).as_flattened().iter().filter(|&&point| is_wall(point)).count()
            };
            if walled(&turned) + 2 < walled(&own) { turned } else { own }
        };
        Contour::all(patches, 0.3)
            .iter()
            .filter(|contour| contour.area > 0.0)
            .map(of_patch)
            .collect()
    }

    /// The opening that one of a picture's patches fills. `None` for one that winds far and wide.
    pub fn of_patch<T>(
        patches: &Patches<T>,
        number: usize,
        width: usize,
        is_wall: impl Fn(Vec2) -> bool,
    ) -> Option<Self> {
        /// A patch fills at least one part in so many of its bounding box.
        const SPARSEST: usize = 200;
        let patch = &patches.list[number];
        let (corner, size) = (patch.min.as_usizevec2(), (patch.max - patch.min).as_usizevec2());
        if size.element_product() / SPARSEST > patch.pixels as usize {
            return None;
        }
        let rows = (corner.y..corner.y + size.y)
            .map(|row| &patches.of_pixel[row * width + corner.x..][..size.x]);
        let own = Mask {
            width: size.x,
            pixels: rows.flatten().map(|&own| own as usize == number).collect(),
        };
        let shift = patch.min.as_vec2();
        Some(Self::of_patches(&own, |point| is_wall(point + shift)).first()?.mapped(1.0, shift))
    }

    /// The same rectangle, with its other two sides as jambs.
    fn turned(&self) -> Self {
        Self::about(self.middle(), self.along().perp(), self.depth, self.width())
    }

    /// The box round an outline that runs along a unit direction.
    fn round(contour: &Contour, along: Vec2) -> Self {
        let turned =
            contour.edges.iter().map(|edge| Vec2::new(along.x, -along.y).rotate(edge.from));
        let (min, max) =
            (turned.clone().fold(Vec2::MAX, Vec2::min), turned.fold(Vec2::MIN, Vec2::max));
        // The steps of a slanting side stand out beyond the true one.
        let size = (max - min - along.abs().min_element()).max(Vec2::ONE);
        Self::about(along.rotate(min.midpoint(max)), along, size.x, size.y)
    }

    /// An opening of a width in the wall at a point, or in one within `reach` of it. `None` if there is no
    /// wall, or none that is at most `thickest`.
    pub fn through(
        walls: &Mask,
        point: Vec2,
        width: f32,
        reach: f32,
        thickest: f32,
    ) -> Option<Self> {
        let mut nearest: Option<Vec2> = None;
        walls.each_within(point, Vec2::X, Vec2::splat(reach.max(1.0)), |index| {
            let centre = walls.centre(index);
            if walls.pixels[index]
                && nearest.is_none_or(|best| centre.distance(point) < best.distance(point))
            {
                nearest = Some(centre);
            }
        });
        let start = nearest?;
        // The wall runs the way in which it goes on furthest, once the line is moved to its middle.
        let across_at = |along: Vec2| {
            let depth = |side: f32| {
                walls.run(start, along.perp() * side, true, thickest).or_else(|| {
                    let to_edge = (1..thickest as usize).find(|&gone| {
                        walls.index_at(start + along.perp() * (side * gone as f32)).is_none()
                    });
                    to_edge.map(|gone| gone as f32 - 0.5)
                })
            };
            let (left, right) = (depth(-1.0)?, depth(1.0)?);
            let middle = start + along.perp() * ((right - left) / 2.0);
            let shares = (-10..=10_i8).map(|tenths| f32::from(tenths) / 10.0);
            let fit: usize = shares
                .map(|share| {
                    let on_line = middle + along * (share * width);
                    let faces =
                        [-1.0, 1.0].map(|side| along.perp() * (side * (left + right) / 2.0));
                    let is_face = |face: &&Vec2| {
                        let out = face.normalize_or_zero() * 0.6;
                        walls.has(on_line + **face - out) && !walls.has(on_line + **face + out)
                    };
                    faces.iter().filter(is_face).count()
                })
                .sum();
            Some((fit, Self::about(middle, along, width, left + right)))
        };
        // Of directions that fit equally well, the last wins, and that is a row or a column.
        let degrees = (1..90_u8).chain(91..180).chain([90, 0]);
        let directions = degrees.map(|degrees| match degrees {
            0 => Vec2::X,
            90 => Vec2::Y,
            _ => direction_at(f32::from(degrees).to_radians()),
        });
        directions.filter_map(across_at).max_by_key(|(fit, _)| *fit).map(|(_, opening)| opening)
    }
}
