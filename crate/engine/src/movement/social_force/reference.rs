//! The model written plainly, to check the tuned kernels against: one person at a time, every
//! pair, no cut-off, double precision and the library's exponential.

use glam::{DMat2, DVec2};

use super::constants::{Constants, MAX_DOUBLINGS};
use super::walls::ALONG_ROUTE_SHARE;
use crate::agents::Crowd;
use crate::movement::containment::HARD_CORE;
use crate::scenario::Scenario;
use crate::simulation::Site;

/// The velocity of the person in `slot` after one step, and the sum of the sizes of the pushes
/// on them, N.
pub fn next_velocity(scenario: &Scenario, site: &Site, crowd: &Crowd, slot: usize) -> (DVec2, f64) {
    let model = &scenario.movement.social_force;
    let Constants { time_step, max_speed, range, .. } = Constants::new(scenario);
    let repulsion = |overlap: f64| {
        model.repulsion
            * libm::exp(overlap / model.repulsion_range).min(libm::exp2(MAX_DOUBLINGS.into()))
    };
    let (position, radius) = (crowd.position(slot), f64::from(crowd.radius[slot]));
    let velocity = crowd.velocity(slot).as_dvec2();
    let desired = DVec2::new(crowd.desired_x[slot].into(), crowd.desired_y[slot].into());

    let mut force = model.mass * (desired - velocity) / model.relaxation_time;
    let (mut drag, mut pushes) = (DMat2::ZERO, 0.0);
    let mut add = |social: f64, overlap: f64, normal: DVec2, other_velocity: DVec2| {
        let (overlap, tangent) = (overlap.max(0.0), normal.perp());
        pushes += social + model.stiffness * overlap;
        force += (social + model.stiffness * overlap) * normal;
        force += model.friction * overlap * other_velocity.dot(tangent) * tangent;
        drag +=
            DMat2::from_cols(tangent * tangent.x, tangent * tangent.y) * model.friction * overlap;
    };

    for other in crowd.occupied().filter(|&other| other != slot) {
        if !site
            .geometry()
            .wall_between(crowd.position(slot.min(other)), crowd.position(slot.max(other)))
        {
            let apart = (position - crowd.position(other)).as_dvec2();
            let overlap = radius + f64::from(crowd.radius[other]) - apart.length();
            add(repulsion(overlap), overlap, apart.normalize(), crowd.velocity(other).as_dvec2());
        }
    }

    let nearest = site.open.walls().nearest(position);
    let walls = if nearest.distance <= crowd.radius[slot] + range {
        [site.open.walls().second_nearest(position, &nearest), Some(nearest)]
    } else {
        [None; 2]
    };
    let walls = walls.into_iter().flatten();
    let driving_at_rest = model.mass * f64::from(crowd.free_speed[slot]) / model.relaxation_time;
    let mut from_walls = DVec2::ZERO;
    for wall in walls.clone() {
        let overlap = radius - f64::from(wall.distance);
        from_walls += repulsion(overlap) * wall.normal.as_dvec2();
        add(0.0, overlap, wall.normal.as_dvec2(), DVec2::ZERO);
    }
    let along_route = from_walls.dot(crowd.heading(slot).as_dvec2()).abs();
    force += from_walls * (f64::from(ALONG_ROUTE_SHARE) * driving_at_rest / along_route).min(1.0);

    // m (next − v) / dt = force − drag · next
    let inertia = model.mass / time_step;
    let unlimited = (DMat2::IDENTITY * inertia + drag).inverse() * (inertia * velocity + force);
    let change =
        (unlimited - velocity).clamp_length_max(model.max_force.unwrap_or(f64::MAX) / inertia);
    let mut next = (velocity + change).clamp_length_max(max_speed.into());
    for wall in walls {
        let normal = wall.normal.as_dvec2();
        let room = (f64::from(wall.distance) - f64::from(HARD_CORE) * radius).max(0.0);
        next += normal * (-next.dot(normal) - room / time_step).max(0.0);
    }
    (next, pushes)
}
