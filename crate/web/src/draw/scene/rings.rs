//! Closed polygons on the sheet. The inside lies on the side of each edge that `perp` points to.

use muster::internal::Vec2;

/// A cut goes to a corner that lies within 45° of its line, if that makes it this much shorter.
const SHORT_CUT: f32 = 1.6;

pub type Ring = Vec<Vec2>;

pub fn edges(ring: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

pub fn distance_to_edge(point: Vec2, [from, to]: [Vec2; 2]) -> f32 {
    let along = (point - from).dot(to - from) / from.distance_squared(to).max(f32::MIN_POSITIVE);
    point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

/// Each edge that a ray crosses, with how far along the ray that is.
fn crossings(ring: &[Vec2], start: Vec2, direction: Vec2) -> impl Iterator<Item = (usize, f32)> {
    edges(ring).enumerate().filter_map(move |(at, [from, to])| {
        let [before, after] = [from, to].map(|end| direction.perp_dot(end - start));
        if (before > 0.0) == (after > 0.0) {
            return None;
        }
        let reach = (from.lerp(to, before / (before - after)) - start).dot(direction);
        (reach > 0.0).then_some((at, reach))
    })
}

pub fn contains(ring: &[Vec2], point: Vec2) -> bool {
    crossings(ring, point, Vec2::X).count() % 2 == 1
}

/// Zero inside the ring.
pub fn distance(ring: &[Vec2], point: Vec2) -> f32 {
    if contains(ring, point) {
        return 0.0;
    }
    edges(ring).map(|edge| distance_to_edge(point, edge)).fold(f32::INFINITY, f32::min)
}

/// Cuts a ring through a point within it, square to a unit direction. Gives the part behind, and that ahead.
pub fn split(ring: &[Vec2], point: Vec2, ahead: Vec2) -> Option<[Ring; 2]> {
    let nearest = |a: &(usize, f32), b: &(usize, f32)| a.1.total_cmp(&b.1);
    let end = |across: Vec2| {
        let (edge, reach) = crossings(ring, point, across).min_by(nearest)?;
        // A cut that just misses the wall between two runs must not go on across the other.
        let corners = ring.iter().map(|&corner| corner - point).enumerate();
        let beside = corners.filter(|(_, to)| to.dot(across) > to.dot(ahead).abs());
        Some(match beside.map(|(at, to)| (at, to.length())).min_by(nearest) {
            Some((at, length)) if SHORT_CUT * length < reach => (at, ring[at]),
            _ => (edge, point + across * reach),
        })
    };
    let (one, other) = (end(ahead.perp())?, end(-ahead.perp())?);
    let part = |from: (usize, Vec2), to: (usize, Vec2)| {
        let between = ring.iter().cycle().skip(from.0 + 1);
        let between = between.take((to.0 + ring.len() - from.0) % ring.len());
        let mut part: Ring = [&from.1].into_iter().chain(between).chain([&to.1]).copied().collect();
        part.dedup();
        part
    };
    let parts = [part(one, other), part(other, one)];
    (contains(ring, point) && parts.iter().all(|part| part.len() >= 3)).then_some(parts)
}
