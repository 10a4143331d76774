//! What is drawn over the plan in each frame: people, news, arrows and narrow gaps.

use muster::internal::{Goal, Manoeuvre, Person, Role, Simulation, Site, Vec2, direction_at, vec2};

use super::appearance::{Appearance, Camera, Colouring, Overlay, Rgba, opaque, with_alpha};
use super::map::Map;
use super::{Stroke, Subject};

/// The distance between the arrows of the route overlay, at least, in CSS pixels.
const ARROW_SPACING: f32 = 18.0;

/// The colour of each of the frame's discs.
pub fn colour_people(
    simulation: &Simulation,
    appearance: &Appearance,
    map: Option<&Map>,
    colours: &mut Vec<Rgba>,
) {
    colours.clear();
    let exits: Vec<Rgba> =
        (0..simulation.exits().len()).map(|exit| appearance.palette.exit(exit)).collect();
    let colour = |person: Person| match appearance.colouring {
        _ if appearance.overlay == Overlay::Sight => {
            match map.and_then(|map| map.at(person.sheet_position())) {
                Some(_) => appearance.palette.exit(appearance.exit),
                None => opaque(appearance.palette.closed),
            }
        }
        _ if person.is_incapacitated() || (person.goal() == Goal::None && person.is_cut_off()) => {
            opaque(appearance.palette.fault)
        }
        Colouring::Pressure => appearance.people_ramp.at(person.pressure()),
        Colouring::Health => appearance.people_ramp.at(person.health().unwrap_or(1.0)),
        Colouring::Panic => appearance.people_ramp.at(person.panic().unwrap_or_default()),
        Colouring::Behaviour => appearance.people_ramp.at(person.behaviour() as f32),
        Colouring::QueuePressure => {
            appearance.people_ramp.at(person.queue_pressure().unwrap_or_default())
        }
        Colouring::Profile => appearance.palette.exit(person.profile()),
        Colouring::Exit => appearance.palette.of_goal(person.goal()),
        Colouring::Speed => appearance.people_ramp.at(person.velocity().length()),
    };
    let is_by_exit =
        appearance.colouring == Colouring::Exit && appearance.overlay != Overlay::Sight;
    colours.extend(simulation.frame().disc_owners().map(|owner| {
        let Some(person) = owner else { return Rgba::default() };
        match person.goal() {
            // Nearly everyone has an exit, and a look into a table is all that they need.
            Goal::Exit(exit) if is_by_exit => exits[exit],
            _ => colour(person),
        }
    }));
}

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
        cross(person.sheet_position(), reach, colour, strokes);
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
            (person.sheet_position() - person.velocity() * lag, person.radius());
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
                || (0.0..floor.extent.y).contains(&(stroke.ends[1] - floor.top))
        };
        strokes.extend(whole.into_iter().filter(is_on_its_floor));
    }
}

/// A dot for each person on a stair, which moves across where they stepped on it.
pub fn on_stairs(
    simulation: &Simulation,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let (grid, colour) = (simulation.site().geometry().grid, opaque(appearance.palette.wall));
    let size = 0.25_f32.max(2.0 * camera.density / camera.scale());
    for (person, flight, progress) in simulation.frame().on_stairs() {
        let flight = &simulation.router().flights()[flight];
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

/// A ring round each gap that is too narrow for a body, and a cross on each flight to nowhere.
pub fn narrow_gaps(
    site: &Site,
    camera: &Camera,
    appearance: &Appearance,
    strokes: &mut Vec<Stroke>,
) {
    let smallest = 6.0 * camera.density / camera.scale();
    for dead_end in site.open.dead_ends() {
        cross(dead_end.position, smallest.max(0.8), opaque(appearance.palette.fault), strokes);
    }
    for gap in site.open.narrow_gaps() {
        ring(
            gap.position,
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
    let [first, last] = [a.min(b), a.max(b)]
        .map(|corner| (corner.clamp(Vec2::ZERO, geometry.grid.extent()) / spacing).as_uvec2());
    let colour = with_alpha(opaque(appearance.palette.wall), 0.6);
    for node in (first.y..=last.y)
        .flat_map(|row| (first.x..=last.x).map(move |column| vec2(column as f32, row as f32)))
    {
        let middle = (node + 0.5) * spacing;
        if geometry.role_at(middle) == Role::WALL {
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
