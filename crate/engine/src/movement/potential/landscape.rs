//! The potentials of exits, walls and people, and the forces of the first two.

use glam::Vec2;

use crate::agents::Crowd;
use crate::context::Surroundings;
use crate::geometry::Face;
use crate::movement::wall_points::WallPoints;
use crate::routing::Router;
use crate::scenario;

/// The paper's distance between the points of a wall, m.
const SPACING: f32 = 0.1;
/// A free-standing obstacle up to this size is a pillar, which it fills with points, m.
const LARGEST_PILLAR: f32 = 1.5;
/// Repulsion grows no further inside this distance, m.
pub const NEAREST: f32 = 0.01;
/// The pull of a door fades to nothing on its own line, so the line lies this far within, m.
const DOOR_DEPTH: f32 = 0.002;
/// The straight pull is used while it is within 45° of the route.
const AGREEING_COSINE: f32 = 0.7;

#[derive(Debug)]
pub struct Landscape {
    pub(super) constants: scenario::Potential,
    wall_points: WallPoints,
    /// For each exit, the lines that attract.
    doors: Vec<Vec<[Vec2; 2]>>,
}

impl Landscape {
    pub(super) fn new(constants: &scenario::Potential, router: &Router) -> Self {
        let geometry = router.geometry();
        let line = |face: &Face| face.ends.map(|end| end + face.inwards * DOOR_DEPTH);
        // The line across a hollow face would hold people before the exit.
        let lines = |(exit, faces): (usize, &Vec<Face>)| {
            let is_within = |[a, b]: &[Vec2; 2]| {
                geometry.role_at(a.midpoint(*b)).as_exit() == Some(exit) && a != b
            };
            faces.iter().map(line).filter(is_within).collect()
        };
        Self {
            constants: constants.clone(),
            wall_points: WallPoints::new(
                geometry,
                constants.wall_range as f32,
                SPACING,
                LARGEST_PILLAR,
            ),
            doors: router
                .doorways()
                .iter()
                .map(|doorway| &doorway.faces)
                .enumerate()
                .map(lines)
                .collect(),
        }
    }

    /// Straight to the door where it is in sight, and along the route elsewhere.
    pub(super) fn pull(&self, crowd: &Crowd, slot: usize, around: Surroundings) -> Vec2 {
        let (position, heading) = (crowd.position(slot), crowd.heading(slot));
        let (strength, shift) =
            (self.constants.door_strength as f32, self.constants.door_shift as f32);
        let desired_direction = crowd.desired(slot) / crowd.free_speed[slot];
        let Some(exit) = crowd.exit(slot) else { return desired_direction * strength * shift };
        let middle = |[a, b]: [Vec2; 2]| a.midpoint(b);
        let is_on_another_floor = around.context.router.leads_to_stair(crowd.leg[slot] as usize);
        let doors = if is_on_another_floor { &[] } else { self.doors[exit].as_slice() };
        let door = doors
            .iter()
            .copied()
            .min_by(|&a, &b| position.distance(middle(a)).total_cmp(&position.distance(middle(b))));
        let straight = door.map(|door| {
            (door, strength * (middle(door) - position + shift * mean_direction(position, door)))
        });
        let serves = |&(door, pull): &([Vec2; 2], Vec2)| {
            let is_straight_only = !self.constants.routes && heading != Vec2::ZERO;
            is_straight_only
                || pull.normalize_or_zero().dot(heading) > AGREEING_COSINE
                    && around.context.walls.in_sight(
                        around.context.geometry,
                        position,
                        middle(door),
                    )
        };
        match straight.filter(serves) {
            Some((_, pull)) => pull + (desired_direction - heading) * pull.length(),
            None => {
                let route = crowd.route(slot, around.context.router);
                desired_direction * strength * (route.map_or(0.0, |route| route.distance) + shift)
            }
        }
    }

    pub(super) fn push_of_walls(&self, position: Vec2) -> Vec2 {
        let pushes = self.wall_points.near(position).map(|(away, weight)| {
            let distance = away.length().max(NEAREST);
            away * (weight / (distance * distance * distance))
        });
        pushes.sum::<Vec2>() * self.constants.wall_strength as f32
    }

    /// The potential of the walls and of an exit that is `distance` away, zero at a bare exit.
    pub fn still_potential(&self, position: Vec2, distance: f32) -> f32 {
        let model = &self.constants;
        let walls = self
            .wall_points
            .near(position)
            .map(|(away, weight)| weight * falling(away.length(), model.wall_range));
        let door = distance * (distance / 2.0 + model.door_shift as f32);
        model.door_strength as f32 * door + model.wall_strength as f32 * walls.sum::<f32>()
    }

    /// The potential of one person at a distance.
    pub fn person_potential(&self, distance: f32) -> f32 {
        self.constants.people_strength as f32 * falling(distance, self.constants.people_range)
    }

    /// The distance beyond which a person's potential is zero, m.
    pub fn people_range(&self) -> f32 {
        self.constants.people_range as f32
    }
}

/// 1/d, less its value at the range, so that it has no step there.
fn falling(distance: f32, range: f64) -> f32 {
    (1.0 / distance.max(NEAREST) - 1.0 / range as f32).max(0.0)
}

/// The mean of the unit vectors from a position to every point of a line, in closed form.
pub(super) fn mean_direction(position: Vec2, [start, end]: [Vec2; 2]) -> Vec2 {
    let (along, width) = (end - start).normalize_and_length();
    let (to_start, to_end) = (start - position, end - position);
    let across = to_start.dot(along.perp());
    let spread = |to: Vec2| libm::asinhf(to.dot(along) / across.abs().max(1e-6));
    (along * (to_end.length() - to_start.length())
        + along.perp() * across * (spread(to_end) - spread(to_start)))
        / width
}
