//! Where people have been, and where the selected person is going.

use muster::internal::{Goal, Person, Replay, Router, Simulation, Vec2};

use super::Stroke;
use super::appearance::{Appearance, Camera, opaque, with_alpha};
use super::marks::ring;
use crate::figures::Figure;
use crate::footprints::walking_line;

/// How far back a trail reaches, s.
const TRAIL_DURATION: f64 = 8.0;
/// In a larger crowd, only some people leave a trail.
const MOST_TRAILS: usize = 4000;
/// No route is drawn in more pieces than this.
const MOST_ROUTE_STEPS: usize = 20_000;
/// The length of a dash of a route, in CSS pixels.
const DASH: f32 = 6.0;

/// The last few seconds of everyone's path, fading with age.
pub fn trails(replay: &Replay, appearance: &Appearance, strokes: &mut Vec<Stroke>) {
    let (frame, now) = (replay.shown().frame(), replay.shown().time());
    let every = replay.shown().inside().div_ceil(MOST_TRAILS).next_power_of_two() as u32;
    let mut points = Vec::new();
    for person in frame.on_plan().filter(|person| person.id().is_multiple_of(every)) {
        points.clear();
        points.extend(replay.tracks().of(person.id(), now - TRAIL_DURATION, now));
        points.push(person.plan_position());
        let colour = appearance.palette.of_goal(person);
        strokes.extend(
            points
                .windows(2)
                .enumerate()
                .filter(|(_, pair)| is_on_one_floor(replay.shown(), pair))
                .map(|(at, pair)| {
                    let freshness = (at + 1) as f32 / points.len() as f32;
                    Stroke::new(pair[0], pair[1], 1.3, with_alpha(colour, 0.55 * freshness))
                }),
        );
    }
}

/// One person's path so far, a ring round them, and their route ahead in dashes.
pub fn selected(
    replay: &Replay,
    lag: f32,
    id: u32,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let (simulation, colour) = (replay.shown(), opaque(appearance.palette.highlight));
    let figure = Figure::of(simulation, id);
    let past = replay.tracks().of(id, 0.0, simulation.time());
    let past: Vec<Vec2> = past.chain(figure.map(|figure| figure.position)).collect();
    strokes.extend(
        past.windows(2)
            .filter(|pair| is_on_one_floor(simulation, pair))
            .map(|pair| Stroke::new(pair[0], pair[1], 2.0, colour)),
    );
    let Some(Figure { person, position, velocity, radius }) = figure else { return };
    let css_pixel = camera.density / camera.scale();
    ring(position - velocity * lag, radius + 4.0 * css_pixel, 32, colour, strokes);

    let stride = simulation.site().geometry().grid.cell_size.max(0.5 * person.radius());
    let ahead = route_ahead(simulation.router(), person, stride);
    let strides_a_dash = ((DASH * css_pixel / stride) as usize).max(1);
    let dashes = ahead
        .windows(2)
        .enumerate()
        .filter(|(at, pair)| at / strides_a_dash % 2 == 1 && is_on_one_floor(simulation, pair));
    strokes.extend(dashes.map(|(_, pair)| Stroke::new(pair[0], pair[1], 2.0, colour)));
}

/// The rest of the person's leg on the plan, and on along the stair that it leads to.
fn route_ahead(router: &Router, person: Person, stride: f32) -> Vec<Vec2> {
    if let Some(waypoint) = person.waypoint() {
        let from = person.sheet_position();
        let strides = (from.distance(waypoint) / stride).ceil().max(1.0);
        let point = |at: usize| router.geometry().on_plan(from.lerp(waypoint, at as f32 / strides));
        return (0..=strides as usize).map(point).collect();
    }
    let Some(route) = person.route() else { return Vec::new() };
    let (geometry, walked) = (router.geometry(), router.flight_walked(route.leg));
    let next = |&position: &Vec2| {
        let direction = match route.goal {
            // The stair's own line takes over.
            _ if walked.is_some() => Vec2::ZERO,
            Goal::Spot(cell) => {
                router.direction_to_spot(cell, route.leg, person.radius(), position)
            }
            _ => router.direction(route.leg, person.radius(), position),
        };
        (direction != Vec2::ZERO).then(|| position + direction * stride)
    };
    let leg = std::iter::successors(Some(person.sheet_position()), next).take(MOST_ROUTE_STEPS);
    let mut points: Vec<Vec2> = leg.map(|position| geometry.on_plan(position)).collect();

    if let Some(flight) = walked.or(router.flight_ahead(route.leg))
        && let flight = &router.flights()[flight]
        && let Some(stairway) = flight.stair().and_then(|stair| geometry.stairway(stair))
    {
        let (mut line, last) = (walking_line(stairway, stride), points[points.len() - 1]);
        if !flight.is_up {
            line.reverse();
        }
        let nearest = (0..line.len()).min_by_key(|&at| line[at].distance(last).to_bits());
        let from = nearest.filter(|_| geometry.floor_at(last) == stairway.floors[0]);
        points.extend(&line[from.unwrap_or_default()..]);
    }
    points
}

fn is_on_one_floor(simulation: &Simulation, pair: &[Vec2]) -> bool {
    let geometry = simulation.site().geometry();
    geometry.floor_at(pair[0]) == geometry.floor_at(pair[1])
}
