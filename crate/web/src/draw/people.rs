//! The discs that people are drawn as, and their colours.

use muster::internal::{Activity, Goal, Person, Simulation, Vec2};

use super::ColouredDiscs;
use super::appearance::{Appearance, Colouring, Overlay, Rgba, opaque};
use super::map::Map;
use super::panes::Panes;
use crate::figures::Figure;
use crate::occupation::Occupation;

/// The columns that are made anew for each frame.
#[derive(Default)]
pub struct People {
    colours: Vec<Rgba>,
    /// Everyone's x and y, where those are not the frame's own.
    centres: [Vec<f32>; 2],
    radii: Vec<f32>,
}

impl People {
    /// Everyone as they were `lag` seconds ago.
    pub fn discs<'a>(
        &'a mut self,
        simulation: &'a Simulation,
        lag: f32,
        panes: Panes,
        appearance: &Appearance,
        map: Option<&Map>,
    ) -> ColouredDiscs<'a> {
        let Self { colours, centres, radii } = self;
        colours.clear();
        radii.clear();
        centres.iter_mut().for_each(Vec::clear);
        let colour = colourer(simulation, appearance, map);

        let frame = simulation.frame();
        let is_as_the_frame_has_it = panes.0.is_empty()
            && simulation.site().open.geometry().stairways().next().is_none()
            && frame.carried().next().is_none();
        if !is_as_the_frame_has_it {
            for Figure { person, position, velocity, radius } in Figure::all(simulation) {
                let Vec2 { x, y } = position - velocity * lag + panes.shift_at(position);
                centres[0].push(x);
                centres[1].push(y);
                radii.push(radius);
                colours.push(colour(person));
            }
            return ColouredDiscs { x: &centres[0], y: &centres[1], radius: radii, colours };
        }

        let discs = frame.discs();
        colours.extend(frame.disc_owners().map(|owner| owner.map_or(Rgba::default(), &colour)));
        // This runs without a lag too, on nobody, so that the starter has its code.
        let behind = if lag > 0.0 { discs.radii.len() } else { 0 };
        for (axis, lagged) in centres.iter_mut().enumerate() {
            let moving = discs.centres[axis][..behind].iter().zip(discs.velocities[axis]);
            lagged.extend(moving.map(|(now, velocity)| now - velocity * lag));
        }
        let [x, y] = if lag > 0.0 { [&centres[0][..], &centres[1]] } else { discs.centres };
        ColouredDiscs { x, y, radius: discs.radii, colours }
    }
}

/// Gives each person their colour.
pub fn colourer(
    simulation: &Simulation,
    appearance: &Appearance,
    map: Option<&Map>,
) -> impl Fn(Person) -> Rgba {
    let exits: Vec<Rgba> =
        (0..simulation.exits().len()).map(|exit| appearance.palette.exit(exit)).collect();
    let is_by_exit =
        appearance.colouring == Colouring::Exit && appearance.overlay != Overlay::Sight;
    move |person: Person| match person.goal() {
        // Nearly everyone has an exit, and a look into a table is all that they need.
        Goal::Exit(exit) if is_by_exit => exits[exit],
        _ => colour_of(person, appearance, map),
    }
}

fn colour_of(person: Person, appearance: &Appearance, map: Option<&Map>) -> Rgba {
    let Appearance { palette, people_ramp, .. } = appearance;
    let is_cut_off = || {
        person.goal() == Goal::None && person.activity() != Activity::Riding && person.is_cut_off()
    };
    match appearance.colouring {
        _ if appearance.overlay == Overlay::Sight => {
            match map.and_then(|map| map.at(person.plan_position())) {
                Some(_) => palette.exit(appearance.exit),
                None => opaque(palette.closed),
            }
        }
        _ if person.is_incapacitated() || is_cut_off() => opaque(palette.fault),
        Colouring::Pressure => people_ramp.at(person.pressure()),
        Colouring::Health => people_ramp.at(person.health().unwrap_or(1.0)),
        Colouring::Panic => people_ramp.at(person.panic().unwrap_or_default()),
        Colouring::Behaviour => people_ramp.at(person.behaviour() as f32),
        Colouring::QueuePressure => people_ramp.at(person.queue_pressure().unwrap_or_default()),
        Colouring::Profile => palette.exit(person.profile()),
        Colouring::Occupation => people_ramp.at(f32::from(Occupation::of(person) as u8)),
        Colouring::Exit => palette.of_goal(person),
        Colouring::Speed => people_ramp.at(person.velocity().length()),
    }
}
