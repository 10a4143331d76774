//! Exits that are painted along a wall, where they stand for a doorway in it.

use std::collections::BTreeSet;

use glam::{IVec2, Vec2};

use super::{Geometry, Role, WallField};

/// A patch that reaches further from the wall than this is an area, such as a boat, m.
const DEEPEST: f32 = 0.65;
/// The mean of a patch's unit normals is this long at least, if it lies along one wall.
const ONE_WALL: f32 = 0.8;
/// The same for a strip of one pixel, which sees the steps of a slanting wall and not its slope.
const ONE_STEPPED_WALL: f32 = 0.6;

/// One patch of an exit that lies along a wall.
#[derive(Debug, Clone)]
pub struct WallExit {
    /// The exit's position in the scenario's list.
    pub exit: usize,
    /// The middle of the doorway, on the face of the wall, m.
    pub middle: Vec2,
    /// The unit direction into the wall.
    pub inwards: Vec2,
    /// Half the doorway's width, m.
    pub half_width: f32,
    /// Whether there is floor beside an end of the patch, from which people could step on it.
    pub has_open_end: bool,
}

impl WallExit {
    pub fn all(geometry: &Geometry, walls: &WallField) -> Vec<Self> {
        let grid = geometry.grid;
        let mut unseen = BTreeSet::new();
        grid.for_each_index(|index| {
            // A patch that reaches beyond this is dropped anyway, so the rest of it is not needed.
            let is_shallow =
                || walls.clearance(index) <= DEEPEST * grid.unit + 3.0 * grid.cell_size;
            if geometry.roles[index].as_exit().is_some() && is_shallow() {
                unseen.insert(index);
            }
        });
        let mut found = Vec::new();
        while let Some(first) = unseen.pop_first() {
            // A thin strip along a slanting wall holds together only by corners, or not quite.
            let (role, mut patch, mut visited) = (geometry.roles[first], vec![first], 0);
            while let Some(&index) = patch.get(visited) {
                visited += 1;
                for (x, y) in (-2..=2).flat_map(|x| (-2..=2).map(move |y| (x, y))) {
                    let other =
                        grid.index(grid.clamp((grid.cell(index) + IVec2::new(x, y)).as_vec2()));
                    let is_joined = || {
                        x.abs().max(y.abs()) == 1
                            || !geometry.wall_between(grid.centre(index), grid.centre(other))
                    };
                    if unseen.contains(&other) && geometry.roles[other] == role && is_joined() {
                        unseen.remove(&other);
                        patch.push(other);
                    }
                }
            }
            patch.sort_unstable();
            let cells: Vec<Vec2> = patch.into_iter().map(|index| grid.centre(index)).collect();
            found.extend(role.as_exit().and_then(|exit| Self::of(exit, &cells, geometry, walls)));
        }
        found
    }

    /// `cells` has the centres of one patch, m.
    fn of(exit: usize, cells: &[Vec2], geometry: &Geometry, walls: &WallField) -> Option<Self> {
        let (cell_size, unit) = (geometry.grid.cell_size, geometry.grid.unit);
        let (mut normals, mut feet) = (Vec2::ZERO, Vec::new());
        let (mut least, mut most) = (f32::MAX, 0.0_f32);
        for &cell in cells {
            let wall = walls.nearest(cell);
            if wall.distance > DEEPEST * unit {
                return None;
            }
            normals += wall.normal;
            feet.push(cell - wall.normal * wall.distance);
            (least, most) = (least.min(wall.distance), most.max(wall.distance));
        }
        let one_wall = if most < 1.2 * cell_size { ONE_STEPPED_WALL } else { ONE_WALL };
        if normals.length() < one_wall * cells.len() as f32 || least > 2.0 * cell_size {
            return None;
        }
        let inwards = long_axis(cells).perp();
        let inwards = if inwards.dot(normals).abs() > ONE_WALL * normals.length() {
            -inwards * inwards.dot(normals).signum()
        } else {
            -normals.normalize()
        };
        let along = inwards.perp();
        let places = || cells.iter().map(|cell| cell.dot(along));
        let (first, last) = (places().fold(f32::MAX, f32::min), places().fold(f32::MIN, f32::max));
        let face = feet.iter().map(|foot| foot.dot(inwards)).sum::<f32>() / feet.len() as f32;
        let (middle, half_width) =
            (along * (first + last) / 2.0 + inwards * face, (last - first + cell_size) / 2.0);
        let is_open = |side: f32| {
            let beside =
                middle + along * side * (half_width + 2.0 * cell_size) - inwards * 0.2 * unit;
            geometry.role_at(beside) != Role::WALL
        };
        Some(Self {
            exit,
            middle,
            inwards,
            half_width,
            has_open_end: is_open(1.0) || is_open(-1.0),
        })
    }

    /// How far a position is from the middle along the wall, and how far before the wall, m.
    pub fn offsets(&self, position: Vec2) -> [f32; 2] {
        let off = position - self.middle;
        [off.dot(self.inwards.perp()).abs(), -off.dot(self.inwards)]
    }

    /// Whether a position lies before the doorway, as far out as its patch can reach.
    pub fn is_before(&self, position: Vec2, margin: f32) -> bool {
        let [along, before] = self.offsets(position);
        along <= self.half_width + margin && (-margin..DEEPEST + margin).contains(&before)
    }
}

/// The unit direction in which some points spread most.
fn long_axis(points: &[Vec2]) -> Vec2 {
    let mean = points.iter().map(|&point| point - points[0]).sum::<Vec2>() / points.len() as f32
        + points[0];
    // Turning each offset by its own angle makes opposite offsets add up.
    let doubled: Vec2 = points.iter().map(|&point| (point - mean).rotate(point - mean)).sum();
    (doubled.normalize_or(Vec2::X) + Vec2::X).normalize_or(Vec2::Y)
}
