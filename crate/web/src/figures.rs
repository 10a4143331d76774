//! Where the plan shows each person. Drawing, picking and following all go by this.

use muster::internal::{Activity, LiftCar, Person, Simulation, Site, Vec2, vec2};

/// Helpers who have joined someone are drawn this large, and this far to the side, m.
const HELPER: [f32; 2] = [0.16, 0.4];
/// The share of its shaft's sides that a car is drawn with.
const CAR_IN_SHAFT: f32 = 0.85;

/// A person as a disc on the plan.
#[derive(Clone, Copy)]
pub struct Figure<'a> {
    pub person: Person<'a>,
    /// The centre on the sheet, m.
    pub position: Vec2,
    /// The velocity to draw by between two steps, m/s.
    pub velocity: Vec2,
    pub radius: f32,
}

impl<'a> Figure<'a> {
    fn new(person: Person<'a>) -> Self {
        let velocity =
            if person.activity() == Activity::Riding { Vec2::ZERO } else { person.velocity() };
        Self { person, position: person.plan_position(), velocity, radius: person.radius() }
    }

    /// Everyone but those on a queue stair.
    pub fn all(simulation: &'a Simulation) -> impl Iterator<Item = Self> {
        simulation.frame().on_plan().map(Self::new).chain(Self::carried(simulation))
    }

    pub fn of(simulation: &'a Simulation, id: u32) -> Option<Self> {
        let person = simulation.frame().person(id)?;
        if person.activity() == Activity::Riding {
            Self::all(simulation).find(|figure| figure.person.id() == id)
        } else {
            Some(Self::new(person))
        }
    }

    /// The engine keeps a car's riders, and a team's helpers, on one spot. Here they are spread out.
    pub fn carried(simulation: &'a Simulation) -> Vec<Self> {
        let mut figures: Vec<Self> = simulation.frame().carried().map(Self::new).collect();
        for together in figures.chunk_by_mut(|a, b| a.position == b.position) {
            match car_of(simulation, together[0].person) {
                Some(car) => in_rows(together, car_size(simulation.site(), car)),
                None => round_about(together),
            }
        }
        figures
    }
}

/// The car that a rider is in.
pub fn car_of(simulation: &Simulation, rider: Person) -> Option<LiftCar> {
    simulation.frame().lift_cars().find(|car| car.riders > 0 && car.middle == rider.plan_position())
}

/// The sides of an upright box that fits round a car's middle, m.
pub fn car_size(site: &Site, car: LiftCar) -> Vec2 {
    let geometry = site.geometry();
    let (role, step) = (geometry.role_at(car.middle), geometry.grid.cell_size / 2.0);
    let side = |axis: Vec2| {
        let is_inside = |steps: &u16| {
            let reach = axis * step * f32::from(*steps);
            [reach, -reach].iter().all(|&reach| geometry.role_at(car.middle + reach) == role)
        };
        2.0 * step * (1..u16::MAX).take_while(is_inside).count().max(1) as f32
    };
    vec2(side(Vec2::X), side(Vec2::Y)) * CAR_IN_SHAFT
}

fn in_rows(figures: &mut [Figure], size: Vec2) {
    let across = (figures.len() as f32).sqrt().ceil() as usize;
    let counts = vec2(across as f32, figures.len().div_ceil(across) as f32);
    for (at, figure) in figures.iter_mut().enumerate() {
        let place = vec2((at % across) as f32, (at / across) as f32) + 0.5;
        figure.position += (place / counts - 0.5) * size;
        figure.radius = figure.radius.min((size / counts).min_element() / 2.0);
    }
}

fn round_about(figures: &mut [Figure]) {
    for (figure, side) in figures.iter_mut().zip([Vec2::X, -Vec2::X, Vec2::Y, -Vec2::Y].repeat(4)) {
        (figure.radius, figure.position) = (HELPER[0], figure.position + side * HELPER[1]);
    }
}
