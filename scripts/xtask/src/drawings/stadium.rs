//! A football stadium: a bowl of fenced sectors, a concourse round it, and sixteen gates.

use std::f32::consts::TAU;

use muster::internal::{Vec2, direction_at, vec2};

use super::{Drawing, FLOOR, WALL};

const FIRST_STAND: u16 = 2;
const FIRST_GATES: u16 = 6;
const SECTORS: u16 = 32;

const CENTRE: Vec2 = vec2(140.0, 120.0);
/// The bowl's rings are at fixed distances from a line this far to each side of the centre, m.
const SPINE: f32 = 20.0;
/// The distances of the bowl's rings from that line, m.
const FRONT_ROW: f32 = 48.0;
const BACK_WALL: f32 = 102.0;
const OUTER_WALL: f32 = 112.0;

pub fn draw() -> Drawing {
    let mut drawing = Drawing::at_scale(0.2, 2.0 * CENTRE.x, 2.0 * CENTRE.y, 4, 8);
    let ray = |turns: f32| direction_at(turns * TAU);
    // Fences run between the sectors, and each sector has a way out in its middle.
    let rays: Vec<Vec2> =
        (0..2 * SECTORS).map(|at| ray(f32::from(at) / f32::from(2 * SECTORS))).collect();
    drawing.shade(|point, _| {
        let point = point - CENTRE;
        let out = point.distance(Vec2::X * point.x.clamp(-SPINE, SPINE));
        let nearest = |every: usize, first: usize| {
            let lines = (0..).zip(rays.iter().skip(first).step_by(every));
            let (at, ray) = lines.max_by(|a, b| a.1.dot(point).total_cmp(&b.1.dot(point)))?;
            Some((at, ray.perp_dot(point).abs()))
        };
        match out {
            ..FRONT_ROW => None,
            ..BACK_WALL if nearest(2, 0)?.1 < 0.2 => Some(WALL),
            ..BACK_WALL => Some(FIRST_STAND + (nearest(2, 1)?.0 + 4) % SECTORS / 8),
            _ if out < BACK_WALL + 1.0 => (nearest(2, 1)?.1 < 1.5).then_some(FLOOR),
            ..OUTER_WALL => Some(FLOOR),
            _ if out < OUTER_WALL + 5.0 => {
                let (gate, off) = nearest(4, 2)?;
                let is_through = out > OUTER_WALL + 2.0;
                (off < 3.5).then_some(if is_through { FIRST_GATES + gate / 2 } else { FLOOR })
            }
            _ => None,
        }
    });
    drawing
}
