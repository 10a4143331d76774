//! What is drawn over the plan in each frame: mishaps, lifts' cars, news, arrows and narrow gaps.

use muster::internal::{Manoeuvre, Role, Simulation, Site, Vec2, direction_at, vec2};

use super::appearance::{Appearance, Camera, Rgba, opaque, with_alpha};
use super::panes::Panes;
use super::{Stroke, Subject};
use crate::figures::car_size;

/// The distance between the arrows of the route overlay, at least, in CSS pixels.
const ARROW_SPACING: f32 = 18.0;

/// A cross over each of the fallen, who may be too small to see.
pub fn fallen(
    simulation: &Simulation,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    if simulation.injured() == 0 {
        return;
    }
    let colour = opaque(appearance.palette.fault);
    let reach =
        (0.2 * simulation.site().geometry().grid.unit).max(4.0 * camera.density / camera.scale());
    for person in simulation.frame().on_floors().filter(|person| person.is_incapacitated()) {
        cross(person.plan_position(), reach, colour, strokes);
    }
}

/// A ring round each who cannot leave without help.
pub fn awaiting_rescue(
    simulation: &Simulation,
    lag: f32,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    if simulation.awaiting_rescue() == 0 {
        return;
    }
    let (colour, gap) = (opaque(appearance.palette.fault), 3.0 * camera.density / camera.scale());
    for person in simulation.frame().standing().filter(|person| person.awaits_rescue()) {
        let position = person.plan_position() - person.velocity() * lag;
        ring(position, person.radius() + gap, 20, colour, strokes);
    }
}

/// A box for each car, in its shaft on the floor where it is or last was.
pub fn lift_cars(
    simulation: &Simulation,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let (palette, pixels_a_metre) = (&appearance.palette, camera.scale() / camera.density);
    for car in simulation.frame().lift_cars() {
        let half = car_size(simulation.site(), car) / 2.0;
        let across = Vec2::X * half.x;
        let (height, fill) = (2.0 * half.y * pixels_a_metre, with_alpha(opaque(palette.lift), 0.3));
        strokes.push(Stroke::new(car.middle - across, car.middle + across, height, fill));
        let corners = [half, vec2(half.x, -half.y), -half, vec2(-half.x, half.y), half];
        strokes.extend(corners.windows(2).map(|pair| {
            Stroke::new(car.middle + pair[0], car.middle + pair[1], 1.5, opaque(palette.lift))
        }));
    }
}

/// On a grid, a cross behind each who has stumbled, and a ring round each on a detour.
pub fn mishaps(
    simulation: &Simulation,
    lag: f32,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let people = simulation.frame().on_floors();
    // Either everyone has a queue pressure, on a grid, or nobody has.
    for person in people.take_while(|person| person.queue_pressure().is_some()) {
        let (position, radius) =
            (person.plan_position() - person.velocity() * lag, person.radius());
        match person.manoeuvre() {
            Some(Manoeuvre::Stumbled) => {
                cross(position, 1.1 * radius, opaque(appearance.palette.fault), strokes)
            }
            Some(Manoeuvre::Detouring) => {
                ring(position, 1.25 * radius, 16, opaque(appearance.palette.highlight), strokes)
            }
            None => {}
        }
    }
}

fn cross(centre: Vec2, reach: f32, colour: Rgba, strokes: &mut Vec<Stroke>) {
    strokes.extend(
        [Vec2::splat(reach), vec2(reach, -reach)]
            .map(|arm| Stroke::new(centre - arm, centre + arm, 2.0, colour)),
    );
}

/// A ring for each circle of news, in its exit's colour, fading as it grows old.
pub fn news_rings(simulation: &Simulation, appearance: &Appearance, strokes: &mut Vec<Stroke>) {
    let geometry = simulation.site().geometry();
    for circle in simulation.news() {
        let (floor, mut whole) = (&geometry.floors[geometry.floor_at(circle.centre)], Vec::new());
        let colour = with_alpha(
            appearance.palette.exit(circle.exit),
            0.95 - 0.7 * circle.radius / floor.extent.length(),
        );
        ring(circle.centre, circle.radius, 180, colour, &mut whole);
        let is_on_its_floor = |stroke: &Stroke| {
            geometry.floors.len() == 1
                || ((0.0..floor.extent.y).contains(&(stroke.ends[1] - floor.top))
                    && (0.0..floor.extent.x).contains(&stroke.ends[0]))
        };
        strokes.extend(whole.into_iter().filter(is_on_its_floor));
    }
}

/// A dot for each person on a queue stair, which moves across where they stepped on it.
pub fn on_queue_stairs(
    simulation: &Simulation,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let (grid, colour) = (simulation.site().geometry().grid, opaque(appearance.palette.wall));
    let size = 0.25_f32.max(2.0 * camera.density / camera.scale());
    for (person, flight, progress) in simulation.frame().on_stairs() {
        let flight = &simulation.router().flights()[flight];
        if simulation.router().geometry().stairway(flight.owner).is_some() {
            continue;
        }
        let [first, last] = flight.corners(grid);
        let at = first
            + (last - first)
                * vec2(progress / flight.length, (person.id() % 4) as f32 / 4.0 + 0.125);
        strokes.push(Stroke::new(
            at - Vec2::X * size / 2.0,
            at + Vec2::X * size / 2.0,
            size * camera.scale() / camera.density,
            colour,
        ));
    }
}

/// A ring round each gap that is too narrow for a body, and a cross on each stair or lift that cannot be used.
pub fn narrow_gaps(
    site: &Site,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let smallest = 6.0 * camera.density / camera.scale();
    for &dead_end in &site.dead_ends {
        cross(dead_end, smallest.max(0.8), opaque(appearance.palette.fault), strokes);
    }
    for gap in site.open.narrow_gaps() {
        ring(
            site.open.geometry().on_plan(gap.position),
            (0.75 * gap.width).max(smallest),
            24,
            opaque(appearance.palette.fault),
            strokes,
        );
    }
}

pub fn ring(centre: Vec2, radius: f32, segments: u32, colour: Rgba, strokes: &mut Vec<Stroke>) {
    let point = |at: u32| {
        centre + direction_at(at as f32 * std::f32::consts::TAU / segments as f32) * radius
    };
    strokes.extend((0..segments).map(|at| Stroke::new(point(at), point(at + 1), 2.0, colour)));
}

/// Arrows along the route to the nearest open exit, on a lattice fixed to the plan.
pub fn route_arrows(
    subject: Subject,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let geometry = subject.site.geometry();
    let mut spacing = geometry.grid.cell_size;
    while spacing * camera.scale() < ARROW_SPACING * camera.density {
        spacing *= 1.5;
    }
    let to_plan = camera.transform().inverse();
    let [a, b] = [Vec2::ZERO, vec2(camera.size[0] as f32, camera.size[1] as f32)]
        .map(|corner| to_plan.transform_point2(corner));
    let in_view = [a.min(b), a.max(b)];
    let colour = with_alpha(opaque(appearance.palette.wall), 0.6);
    let pieces = Panes(&camera.panes).pieces(Vec2::ZERO, geometry.grid.extent());
    let nodes = pieces.iter().flat_map(|piece| {
        let [first, last] = in_view.map(|corner| {
            ((corner - piece.shift).clamp(piece.min, piece.max) / spacing).round().as_uvec2()
        });
        (first.y..last.y).flat_map(move |row| {
            (first.x..last.x).map(move |column| vec2(column as f32, row as f32))
        })
    });
    for node in nodes {
        let middle = (node + 0.5) * spacing;
        // A floor has no routes in a lift or along a stair, and a void shows none.
        if [geometry, subject.site.open.geometry()]
            .iter()
            .any(|own| own.role_at(middle) == Role::WALL)
        {
            continue;
        }
        let Some(route) = subject.nearest_open_route(middle) else { continue };
        let half = subject.router().direction(route.leg, f32::MAX, middle) * spacing * 0.27;
        let tails = [-half, (half + half.perp()) * 0.45, (half - half.perp()) * 0.45];
        if half != Vec2::ZERO {
            strokes
                .extend(tails.map(|tail| Stroke::new(middle + tail, middle + half, 1.1, colour)));
        }
    }
}
