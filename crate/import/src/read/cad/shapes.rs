//! The lines that each kind of entity draws.

use std::f64::consts::TAU;

use acadrust::entities::{BoundaryEdge, BoundaryPath, MLine};
use acadrust::{EntityType, Vector2, Vector3};
use glam::{DAffine3, DVec2, DVec3};

use crate::linework::curves::{self, arc, bulged, circle_axes, sweep_between};

/// Part of an entity, in the coordinates of its block.
pub enum Shape {
    Stroke(Vec<DVec3>),
    Fill(Vec<Vec<DVec3>>),
    Text(DVec3, String),
    /// Something that may be a wall, and whose lines cannot be read.
    Unread,
}

pub fn vector(own: Vector3) -> DVec3 {
    DVec3::new(own.x, own.y, own.z)
}

fn flat(own: Vector3) -> DVec2 {
    DVec2::new(own.x, own.y)
}

fn point(own: Vector2) -> DVec2 {
    DVec2::new(own.x, own.y)
}

/// From the coordinates of a plane with a normal to those of its block, by DXF's arbitrary axis rule.
/// A mirrored entity has its normal pointing down.
pub fn plane(normal: Vector3) -> DAffine3 {
    let normal = vector(normal).normalize_or(DVec3::Z);
    let pole = if normal.x.abs().max(normal.y.abs()) < 1.0 / 64.0 { DVec3::Y } else { DVec3::Z };
    let x_axis = pole.cross(normal).normalize();
    DAffine3::from_cols(x_axis, normal.cross(x_axis), normal, DVec3::ZERO)
}

fn in_plane(normal: Vector3, height: f64, points: Vec<DVec2>) -> Vec<DVec3> {
    let plane = plane(normal);
    points.into_iter().map(|point| plane.transform_point3(point.extend(height))).collect()
}

pub fn of(entity: &EntityType) -> Vec<Shape> {
    let level = |points: Vec<DVec2>| {
        vec![Shape::Stroke(points.into_iter().map(|point| point.extend(0.0)).collect())]
    };
    let joined = |points: Vec<DVec2>, is_closed: bool| {
        level(points.iter().chain(points.first().filter(|_| is_closed)).copied().collect())
    };
    match entity {
        EntityType::Line(own) => vec![Shape::Stroke(vec![vector(own.start), vector(own.end)])],
        EntityType::Circle(own) => vec![Shape::Stroke(in_plane(
            own.normal,
            own.center.z,
            arc(flat(own.center), circle_axes(own.radius), 0.0, TAU),
        ))],
        EntityType::Arc(own) => {
            let points = arc(
                flat(own.center),
                circle_axes(own.radius),
                own.start_angle,
                sweep_between(own.start_angle, own.end_angle),
            );
            vec![Shape::Stroke(in_plane(own.normal, own.center.z, points))]
        }
        EntityType::Ellipse(own) => {
            let minor = vector(own.normal).normalize_or(DVec3::Z).cross(vector(own.major_axis))
                * own.minor_axis_ratio;
            level(arc(
                flat(own.center),
                [flat(own.major_axis), minor.truncate()],
                own.start_parameter,
                sweep_between(own.start_parameter, own.end_parameter),
            ))
        }
        EntityType::LwPolyline(own) => {
            let corners: Vec<_> =
                own.vertices.iter().map(|vertex| (point(vertex.location), vertex.bulge)).collect();
            let widths = own.vertices.iter().map(|vertex| vertex.start_width.min(vertex.end_width));
            polyline(
                bulged(&corners, own.is_closed),
                widths.fold(own.constant_width, f64::max),
                own.normal,
                own.elevation,
            )
        }
        EntityType::Polyline2D(own) => {
            /// Marks a vertex that is a control point of a spline, and not on it.
            const FRAME: u8 = 16;
            let on_line = own.vertices.iter().filter(|vertex| vertex.flags.bits() & FRAME == 0);
            let corners: Vec<_> =
                on_line.map(|vertex| (flat(vertex.location), vertex.bulge)).collect();
            polyline(
                bulged(&corners, own.is_closed()),
                own.start_width.min(own.end_width),
                own.normal,
                own.elevation,
            )
        }
        EntityType::Polyline(own) => joined(
            own.vertices.iter().map(|vertex| flat(vertex.location)).collect(),
            own.is_closed(),
        ),
        EntityType::Polyline3D(own) => joined(
            own.vertices.iter().map(|vertex| flat(vertex.position)).collect(),
            own.is_closed(),
        ),
        EntityType::Face3D(own) => joined(
            [own.first_corner, own.second_corner, own.third_corner, own.fourth_corner]
                .map(flat)
                .into(),
            true,
        ),
        EntityType::Spline(own) if own.control_points.is_empty() => joined(
            curves::through(&own.fit_points.iter().copied().map(flat).collect::<Vec<_>>()),
            own.flags.closed,
        ),
        EntityType::Spline(own) => {
            let weights = own.weights.iter().copied().chain(std::iter::repeat(1.0));
            let controls: Vec<_> =
                own.control_points.iter().copied().map(flat).zip(weights).collect();
            level(curves::spline(own.degree.unsigned_abs() as usize, &own.knots, &controls))
        }
        EntityType::Solid(own) => {
            let corners =
                [own.first_corner, own.second_corner, own.fourth_corner, own.third_corner];
            vec![Shape::Fill(vec![in_plane(
                own.normal,
                own.first_corner.z,
                corners.map(flat).into(),
            )])]
        }
        EntityType::Hatch(own) => vec![Shape::Fill(
            own.paths
                .iter()
                .map(|path| in_plane(own.normal, own.elevation, boundary(path)))
                .collect(),
        )],
        EntityType::MLine(own) => {
            elements(own).flat_map(|points| joined(points, own.is_closed())).collect()
        }
        EntityType::Text(own) => {
            let at = own
                .alignment_point
                .filter(|at| vector(*at) != DVec3::ZERO)
                .unwrap_or(own.insertion_point);
            vec![Shape::Text(plane(own.normal).transform_point3(vector(at)), plain(&own.value))]
        }
        EntityType::MText(own) => plain(&own.value)
            .lines()
            .map(|line| Shape::Text(vector(own.insertion_point), line.into()))
            .collect(),
        EntityType::Mesh(_)
        | EntityType::PolyfaceMesh(_)
        | EntityType::PolygonMesh(_)
        | EntityType::Solid3D(_)
        | EntityType::Region(_)
        | EntityType::Body(_)
        | EntityType::Surface(_)
        | EntityType::RasterImage(_)
        | EntityType::Underlay(_)
        | EntityType::Unknown(_)
        | EntityType::Extended(_) => vec![Shape::Unread],
        _ => Vec::new(),
    }
}

/// A wide polyline is a common way to draw a wall.
fn polyline(points: Vec<DVec2>, width: f64, normal: Vector3, height: f64) -> Vec<Shape> {
    let bands = curves::bands(&points, width)
        .filter(|_| width > 0.0)
        .map(|band| Shape::Fill(vec![in_plane(normal, height, band)]));
    let mut shapes: Vec<Shape> = bands.collect();
    shapes.push(Shape::Stroke(in_plane(normal, height, points)));
    shapes
}

/// The parallel lines of a multiline.
fn elements(own: &MLine) -> impl Iterator<Item = Vec<DVec2>> {
    let count = own.vertices.first().map_or(0, |vertex| vertex.segments.len()).max(1);
    (0..count).map(|element| {
        let offset = |segments: &[acadrust::entities::MLineSegment]| {
            segments.get(element).and_then(|own| own.parameters.first().copied()).unwrap_or(0.0)
        };
        own.vertices
            .iter()
            .map(|vertex| flat(vertex.position) + flat(vertex.miter) * offset(&vertex.segments))
            .collect()
    })
}

/// One ring of a hatch.
fn boundary(path: &BoundaryPath) -> Vec<DVec2> {
    let mut ring: Vec<DVec2> = Vec::new();
    for (position, edge) in path.edges.iter().enumerate() {
        let next = path
            .edges
            .get((position + 1) % path.edges.len())
            .and_then(|next| readings(next).into_iter().next()?.first().copied());
        let miss = |points: &Vec<DVec2>| match (
            ring.last().zip(points.first()),
            next.zip(points.last()),
        ) {
            (Some((last, first)), _) => last.distance(*first),
            (None, Some((next, last))) => next.distance(*last),
            _ => 0.0,
        };
        let best = readings(edge).into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
        ring.extend(best.unwrap_or_default());
    }
    ring
}

/// What an edge of a hatch may mean. Writers differ on whether a clockwise arc's angles count clockwise.
fn readings(edge: &BoundaryEdge) -> Vec<Vec<DVec2>> {
    let arcs =
        |centre: Vector2, axes: [DVec2; 2], [start, end]: [f64; 2], is_anticlockwise: bool| {
            let clockwise =
                |start: f64, end: f64| arc(point(centre), axes, start, -sweep_between(end, start));
            if is_anticlockwise {
                vec![arc(point(centre), axes, start, sweep_between(start, end))]
            } else {
                vec![clockwise(start, end), clockwise(-start, -end)]
            }
        };
    match edge {
        BoundaryEdge::Line(own) => {
            vec![vec![point(own.start), point(own.end)], vec![point(own.end), point(own.start)]]
        }
        BoundaryEdge::CircularArc(own) => arcs(
            own.center,
            circle_axes(own.radius),
            [own.start_angle, own.end_angle],
            own.counter_clockwise,
        ),
        BoundaryEdge::EllipticArc(own) => {
            let major = point(own.major_axis_endpoint);
            arcs(
                own.center,
                [major, major.perp() * own.minor_axis_ratio],
                [own.start_angle, own.end_angle],
                own.counter_clockwise,
            )
        }
        BoundaryEdge::Spline(own) => {
            let controls: Vec<_> = own
                .control_points
                .iter()
                .map(|&control| (flat(control), if own.rational { control.z } else { 1.0 }))
                .collect();
            vec![curves::spline(own.degree.unsigned_abs() as usize, &own.knots, &controls)]
        }
        BoundaryEdge::Polyline(own) => vec![bulged(
            &own.vertices.iter().map(|&corner| (flat(corner), corner.z)).collect::<Vec<_>>(),
            true,
        )],
    }
}

/// A text without its codes for fonts, colours and underlines.
fn plain(coded: &str) -> String {
    let coded = ["%%u", "%%U", "%%o", "%%O"]
        .iter()
        .fold(coded.to_owned(), |text, code| text.replace(code, ""));
    let (mut text, mut letters) = (String::new(), coded.chars());
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P')) => text.push('\n'),
            (_, Some('~')) => text.push(' '),
            (_, Some('f' | 'F' | 'H' | 'C' | 'c' | 'T' | 'Q' | 'W' | 'A' | 'p')) => {
                letters.find(|&letter| letter == ';');
            }
            (letter, escaped) => text.push(escaped.unwrap_or(letter)),
        }
    }
    text
}
