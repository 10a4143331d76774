//! Curves as lines through points.

use std::f64::consts::TAU;

use glam::DVec2;

/// A full circle has so many sides, which stray from it by a thousandth of its radius.
const SIDES: f64 = 64.0;
/// A piece of a spline has so many sides.
const PIECES: usize = 8;

/// The unit vector at an angle from the x axis, rad.
pub fn direction_at(angle: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(angle);
    DVec2::new(cosine, sine)
}

/// The angle from one direction anticlockwise to another, from -π to π.
pub fn angle_between(from: DVec2, to: DVec2) -> f64 {
    libm::atan2(from.perp_dot(to), from.dot(to))
}

/// How far an arc turns anticlockwise from one angle to another. Equal angles make a full turn.
pub fn sweep_between(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

/// Part of an ellipse with two half axes, from an angle on by another, which is negative for clockwise.
pub fn arc(centre: DVec2, axes: [DVec2; 2], start: f64, sweep: f64) -> Vec<DVec2> {
    let sides = ((sweep.abs() / TAU * SIDES).ceil() as usize).clamp(4, SIDES as usize);
    let point = |side: usize| {
        let direction = direction_at(start + sweep * side as f64 / sides as f64);
        centre + axes[0] * direction.x + axes[1] * direction.y
    };
    let is_closed = sweep.abs() >= TAU;
    (0..=sides).map(|side| point(if is_closed { side % sides } else { side })).collect()
}

pub fn circle_axes(radius: f64) -> [DVec2; 2] {
    [DVec2::X * radius, DVec2::Y * radius]
}

/// A polyline whose corners each have the bulge of the side after it: the tangent of a quarter of its turn.
pub fn bulged(corners: &[(DVec2, f64)], is_closed: bool) -> Vec<DVec2> {
    let mut points = Vec::from_iter(corners.first().map(|corner| corner.0));
    let next = corners.iter().skip(1).chain(corners.first().filter(|_| is_closed));
    for (&(from, bulge), &(to, _)) in corners.iter().zip(next) {
        if bulge.abs() > 1e-6 {
            let centre =
                from.midpoint(to) + (to - from).perp() * ((1.0 - bulge * bulge) / (4.0 * bulge));
            let curve =
                arc(centre, [from - centre, (from - centre).perp()], 0.0, 4.0 * libm::atan(bulge));
            points.extend(&curve[1..curve.len() - 1]);
        }
        points.push(to);
    }
    points
}

/// A Bézier curve without its first point, by de Casteljau's rule.
pub fn bezier<const N: usize>(controls: [DVec2; N]) -> impl Iterator<Item = DVec2> {
    (1..=PIECES).map(move |piece| {
        let mut points = controls;
        for left in (1..N).rev() {
            (0..left).for_each(|at| {
                points[at] = points[at].lerp(points[at + 1], piece as f64 / PIECES as f64)
            });
        }
        if piece == PIECES { controls[N - 1] } else { points[0] }
    })
}

/// A rational B-spline, by de Boor's rule. Without sound knots it is the line through its control points.
pub fn spline(degree: usize, knots: &[f64], controls: &[(DVec2, f64)]) -> Vec<DVec2> {
    if !(1..=11).contains(&degree)
        || knots.len() != controls.len() + degree + 1
        || !knots.is_sorted()
    {
        return controls.iter().map(|control| control.0).collect();
    }
    let point = |span: usize, along: f64| {
        let mut points: Vec<_> = controls[span - degree..=span]
            .iter()
            .map(|&(point, weight)| (point * weight).extend(weight))
            .collect();
        for round in 1..=degree {
            for at in (round..=degree).rev() {
                let (low, high) = (knots[span - degree + at], knots[span + 1 + at - round]);
                points[at] = points[at - 1].lerp(points[at], (along - low) / (high - low));
            }
        }
        points[degree].truncate() / points[degree].z
    };
    let spans = (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]);
    let along = |span: usize, piece: usize| {
        knots[span] + (knots[span + 1] - knots[span]) * piece as f64 / PIECES as f64
    };
    let mut points: Vec<DVec2> = spans
        .clone()
        .flat_map(|span| (0..PIECES).map(move |piece| (span, piece)))
        .map(|(span, piece)| point(span, along(span, piece)))
        .collect();
    points.extend(spans.clone().next_back().map(|span| point(span, knots[span + 1])));
    points
}

/// A smooth line through some points, as Catmull and Rom (1974) draw it.
pub fn through(points: &[DVec2]) -> Vec<DVec2> {
    let point = |at: usize| points[at.min(points.len() - 1)];
    let pieces = (1..points.len()).flat_map(|to| {
        let [before, from, end, after] = [to.saturating_sub(2), to - 1, to, to + 1].map(point);
        bezier([from, from + (end - before) / 6.0, end - (after - from) / 6.0, end])
    });
    points.first().copied().into_iter().chain(pieces).collect()
}

/// The band that a line of some width covers, side by side.
pub fn bands(points: &[DVec2], width: f64) -> impl Iterator<Item = Vec<DVec2>> {
    crate::frame::sides(points).map(move |[from, to]| {
        let aside = (to - from).normalize_or_zero().perp() * (width / 2.0);
        vec![from + aside, to + aside, to - aside, from - aside]
    })
}
