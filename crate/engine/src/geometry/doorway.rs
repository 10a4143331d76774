//! Each exit as the crowd meets it: its faces, the points that one sees it by, and its width.

use glam::Vec2;

use super::WallField;
use super::approach::Approach;
use crate::geometry::{Geometry, Grid, Role};
use crate::picture::Patches;

/// One point stands for about this much of a face, m.
const SIGHT_SPACING: f32 = 1.0;
const MOST_SIGHTS_A_FACE: usize = 8;
/// Where one patch of an exit meets the floor that people come from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Face {
    /// The two points of the face that are furthest apart, m.
    pub ends: [Vec2; 2],
    /// The unit direction into the exit, if it has one.
    pub inwards: Vec2,
}

impl Face {
    /// Each edge is the centre of a floor cell, and that of the exit's cell beside it.
    fn over(edges: &[[Vec2; 2]], cell_size: f32) -> Self {
        let middles = || edges.iter().map(|[before, within]| before.midpoint(*within));
        let furthest_from = |point: Vec2| {
            middles().fold(point, |best, other| {
                if point.distance(other) > point.distance(best) { other } else { best }
            })
        };
        let inwards =
            edges.iter().map(|[before, within]| within - before).sum::<Vec2>().normalize_or_zero();
        let start = furthest_from(edges[0][0].midpoint(edges[0][1]));
        let end = furthest_from(start);
        let along = (end - start).normalize_or(inwards.perp());
        Self { ends: [start - along * cell_size / 2.0, end + along * cell_size / 2.0], inwards }
    }

    /// The length of the face, m. It is infinite for a face that is entered from all sides.
    fn length(&self) -> f32 {
        if self.inwards == Vec2::ZERO { f32::INFINITY } else { self.ends[0].distance(self.ends[1]) }
    }
}

/// The opening by which people enter one exit.
#[derive(Debug, Clone, Default)]
pub struct Doorway {
    pub faces: Vec<Face>,
    /// Points that stand for the exit, m. It is visible from wherever one of them is.
    sights: Vec<Vec2>,
    /// The narrowest front that most of those for whom it is nearest must cross, m.
    pub width: f32,
    /// The length of the faces on the side that those people come from, m.
    pub mouth: f32,
}

impl Doorway {
    /// Finds the doorway of each exit.
    pub fn all(geometry: &Geometry, exits: usize) -> Vec<Self> {
        let (grid, inside) = (geometry.grid, crowds_side(geometry));
        let patches =
            Patches::find(&geometry.roles, grid.stride(), |role| role.as_exit().is_some());
        let mut edges = vec![Vec::new(); patches.list.len()];
        for index in grid.indices().filter(|&index| geometry.roles[index].as_exit().is_some()) {
            let sides = grid.sides(index).into_iter().filter(|&side| inside[side]);
            edges[patches.of_pixel[index] as usize]
                .extend(sides.map(|side| [side, index].map(|cell| grid.centre(cell))));
        }
        let approach = Approach::new(geometry, &inside, exits);
        let mut doorways = vec![Self::default(); exits];
        for (patch, mut edges) in patches.list.iter().zip(edges) {
            let doorway = &mut doorways[patch.value.as_exit().expect("only exits were wanted")];
            if edges.is_empty() {
                doorway.sights.push(grid.centre(grid.index(patch.first.as_ivec2())));
            } else {
                doorway.add_face(&mut edges, grid);
            }
            edges.retain(|[before, _]| approach.is_crossed[grid.index_at(*before)]);
            if !edges.is_empty() {
                doorway.mouth += Face::over(&edges, grid.cell_size).length();
            }
        }
        for (doorway, width) in doorways.iter_mut().zip(approach.widths) {
            doorway.width = width;
        }
        doorways
    }

    fn add_face(&mut self, edges: &mut [[Vec2; 2]], grid: Grid) {
        let (cell_size, face) = (grid.cell_size, Face::over(edges, grid.cell_size));
        let along = (face.ends[1] - face.ends[0]).normalize_or_zero();
        self.faces.push(face);
        edges.sort_by(|a, b| a[0].dot(along).total_cmp(&b[0].dot(along)));
        let count = ((edges.len() as f32 * cell_size / (SIGHT_SPACING * grid.unit)).round()
            as usize)
            .clamp(1, MOST_SIGHTS_A_FACE);
        self.sights.extend((0..count).map(|at| edges[(2 * at + 1) * edges.len() / (2 * count)][1]));
    }

    /// The width, but no more than that of the faces, round whose ends a front bulges, m.
    pub fn clear_width(&self) -> f32 {
        self.width.min(self.mouth)
    }

    pub fn is_visible(&self, geometry: &Geometry, walls: &WallField, from: Vec2) -> bool {
        self.seen_from(geometry, walls, from).is_some()
    }

    /// A point of the exit that no wall hides from a position.
    pub fn seen_from(&self, geometry: &Geometry, walls: &WallField, from: Vec2) -> Option<Vec2> {
        self.sights.iter().copied().find(|&sight| walls.in_sight(geometry, from, sight))
    }
}

/// The cells that are joined to a spawn zone without passing an exit, or that a stair may lead to.
fn crowds_side(geometry: &Geometry) -> Vec<bool> {
    let is_floor = |role: &Role| *role != Role::WALL && role.as_exit().is_none();
    let floors: Vec<bool> = geometry.roles.iter().map(is_floor).collect();
    let rooms = Patches::find(&floors, geometry.grid.stride(), |geometry| geometry);
    let mut has_zone = vec![false; rooms.list.len()];
    for (role, &room) in geometry.roles.iter().zip(&rooms.of_pixel) {
        if role.as_spawn().is_some() || (geometry.floors.len() > 1 && is_floor(role)) {
            has_zone[room as usize] = true;
        }
    }
    rooms.of_pixel.iter().map(|&room| has_zone.get(room as usize) == Some(&true)).collect()
}
