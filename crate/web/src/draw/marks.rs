//! What is drawn over the plan in each frame: people, news, arrows and narrow gaps.

use muster::internal::{DETOURING, Role, STUMBLED, Simulation, Site, Vec2, direction_at, vec2};

use super::look::{Camera, Colouring, Look, Overlay, Rgba, opaque, with_alpha};
use super::map::Map;
use super::{Stroke, Subject};

/// The distance between the arrows of the route overlay, at least, in CSS pixels.
const ARROW_SPACING: f32 = 18.0;

/// The colour of each slot of the crowd.
pub fn colour_people(
    simulation: &Simulation,
    look: &Look,
    map: Option<&Map>,
    colours: &mut Vec<Rgba>,
) {
    let crowd = simulation.crowd();
    colours.clear();
    let exits: Vec<Rgba> =
        (0..simulation.exits().len()).map(|exit| look.palette.exit(exit)).collect();
    let colour = |slot: usize| match look.colouring {
        _ if look.overlay == Overlay::Sight => {
            match map.and_then(|map| map.at(crowd.position(slot))) {
                Some(_) => look.palette.exit(look.exit),
                None => opaque(look.palette.closed),
            }
        }
        _ if crowd.has_fallen(slot) => opaque(look.palette.fault),
        _ if crowd.exit(slot).is_none()
            && !crowd.is_lost(slot)
            && crowd.is_occupied(slot)
            && simulation.is_cut_off(slot) =>
        {
            opaque(look.palette.fault)
        }
        Colouring::Pressure => look.people_ramp.at(crowd.pressure[slot]),
        Colouring::Health => {
            look.people_ramp.at(1.0 - crowd.harm.get(slot).copied().unwrap_or_default())
        }
        Colouring::Panic => look.people_ramp.at(crowd.panic_of(slot)),
        Colouring::Behaviour => {
            look.people_ramp.at(crowd.behaviour.get(slot).copied().unwrap_or_default() as f32)
        }
        Colouring::QueuePressure => {
            look.people_ramp.at(crowd.queue_pressure.get(slot).copied().unwrap_or_default())
        }
        Colouring::Profile => look.palette.exit(crowd.kind_of(slot)),
        Colouring::Exit => look.palette.of_target(crowd, slot),
        Colouring::Speed => look.people_ramp.at(crowd.velocity(slot).length()),
    };
    // Nearly everyone has an exit, and a look into a table is all that they need.
    let plain = if look.colouring == Colouring::Exit && look.overlay != Overlay::Sight {
        &exits[..]
    } else {
        &[]
    };
    let targets = crowd.target[..crowd.slots_used()].iter().enumerate();
    colours.extend(targets.map(|(slot, &target)| {
        plain.get(target as usize).copied().unwrap_or_else(|| colour(slot))
    }));
}

/// A cross over each of the fallen, who may be too small to see.
pub fn fallen(simulation: &Simulation, camera: &Camera, look: &Look, strokes: &mut Vec<Stroke>) {
    let (crowd, colour) = (simulation.crowd(), opaque(look.palette.fault));
    let reach =
        (0.2 * simulation.site().floor().grid.unit).max(4.0 * camera.density / camera.scale());
    for slot in
        crowd.occupied().take_while(|_| crowd.fallen() > 0).filter(|&slot| crowd.has_fallen(slot))
    {
        cross(crowd.position(slot), reach, colour, strokes);
    }
}

/// On a grid, a cross behind each who has stumbled, and a ring round each on a detour.
pub fn mishaps(simulation: &Simulation, lag: f32, look: &Look, strokes: &mut Vec<Stroke>) {
    let crowd = simulation.crowd();
    for slot in crowd.occupied().take_while(|_| !crowd.queue_pressure.is_empty()) {
        let (position, radius) =
            (crowd.position(slot) - crowd.velocity(slot) * lag, crowd.radius[slot]);
        match crowd.behaviour[slot] {
            STUMBLED => cross(position, 1.1 * radius, opaque(look.palette.fault), strokes),
            DETOURING => ring(position, 1.25 * radius, 16, opaque(look.palette.highlight), strokes),
            _ => {}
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
pub fn news_rings(simulation: &Simulation, look: &Look, strokes: &mut Vec<Stroke>) {
    let floor = simulation.site().floor();
    for circle in simulation.news() {
        let (storey, mut whole) = (&floor.storeys[floor.storey_at(circle.centre)], Vec::new());
        let colour = with_alpha(
            look.palette.exit(circle.exit),
            0.95 - 0.7 * circle.radius / storey.extent.length(),
        );
        ring(circle.centre, circle.radius, 180, colour, &mut whole);
        let is_on_its_floor = |stroke: &Stroke| {
            floor.storeys.len() == 1
                || (0.0..storey.extent.y).contains(&(stroke.ends[1] - storey.top))
        };
        strokes.extend(whole.into_iter().filter(is_on_its_floor));
    }
}

/// A dot for each person on a stair, which moves across where they stepped on it.
pub fn climbers(simulation: &Simulation, camera: &Camera, look: &Look, strokes: &mut Vec<Stroke>) {
    let (grid, colour) = (simulation.site().floor().grid, opaque(look.palette.wall));
    let size = 0.25_f32.max(2.0 * camera.density / camera.scale());
    for (id, flight, progress) in simulation.climbers() {
        let flight = &simulation.fields().flights[flight];
        let [first, last] = flight.corners(grid);
        let at =
            first + (last - first) * vec2(progress / flight.length, (id % 4) as f32 / 4.0 + 0.125);
        strokes.push(Stroke::new(
            at - Vec2::X * size / 2.0,
            at + Vec2::X * size / 2.0,
            size * camera.scale() / camera.density,
            colour,
        ));
    }
}

/// A ring round each gap that is too narrow for a body, and a cross on each flight to nowhere.
pub fn narrow_gaps(site: &Site, camera: &Camera, look: &Look, strokes: &mut Vec<Stroke>) {
    let smallest = 6.0 * camera.density / camera.scale();
    site.fields.dead_ends.iter().for_each(|&(_, middle)| {
        cross(middle, smallest.max(0.8), opaque(look.palette.fault), strokes)
    });
    for gap in &site.fields.narrow_gaps {
        ring(
            gap.position,
            (0.75 * gap.width).max(smallest),
            24,
            opaque(look.palette.fault),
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
pub fn route_arrows(subject: Subject, camera: &Camera, look: &Look, strokes: &mut Vec<Stroke>) {
    let floor = subject.site.floor();
    let mut spacing = floor.grid.cell_size;
    while spacing * camera.scale() < ARROW_SPACING * camera.density {
        spacing *= 1.5;
    }
    let to_plan = camera.transform().inverse();
    let [a, b] = [Vec2::ZERO, vec2(camera.size[0] as f32, camera.size[1] as f32)]
        .map(|corner| to_plan.transform_point2(corner));
    let [first, last] = [a.min(b), a.max(b)]
        .map(|corner| (corner.clamp(Vec2::ZERO, floor.grid.extent()) / spacing).as_uvec2());
    let colour = with_alpha(opaque(look.palette.wall), 0.6);
    for node in (first.y..=last.y)
        .flat_map(|row| (first.x..=last.x).map(move |column| vec2(column as f32, row as f32)))
    {
        let middle = (node + 0.5) * spacing;
        let Some((route, _)) =
            subject.nearest_open_route(middle).filter(|_| floor.role_at(middle) != Role::WALL)
        else {
            continue;
        };
        let half = route.direction(middle) * spacing * 0.27;
        let tails = [-half, (half + half.perp()) * 0.45, (half - half.perp()) * 0.45];
        if half != Vec2::ZERO {
            strokes
                .extend(tails.map(|tail| Stroke::new(middle + tail, middle + half, 1.1, colour)));
        }
    }
}
