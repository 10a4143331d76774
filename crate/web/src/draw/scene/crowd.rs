//! Everyone's place in space, as columns that the page hands straight to the graphics card.

use muster::internal::{FlightKind, Person, Simulation, Vec2, direction_at, vec2};

use super::building::Building;
use super::storeys::Spot;
use crate::draw::Subject;
use crate::draw::appearance::Rgba;
use crate::figures::Figure;

/// Those who stand still face ways that are this far apart from one id to the next, rad.
const GOLDEN_ANGLE: f32 = 2.399_963;
/// The speed that legs move by on a queue stair, m/s.
const ON_STAIRS: f32 = 0.5;

/// `SceneFrame` in `www/engine/scene.ts` describes the columns.
#[derive(Default)]
pub struct Crowd {
    pub places: Vec<[f32; 6]>,
    pub looks: Vec<[u8; 8]>,
    /// The middle of each car's floor.
    pub cars: Vec<Spot>,
}

#[derive(Clone, Copy)]
enum Posture {
    Upright,
    Seated,
    Lying,
}

impl Crowd {
    pub fn clear(&mut self) {
        self.places.clear();
        self.looks.clear();
        self.cars.clear();
    }

    pub fn fill(
        &mut self,
        subject: Subject,
        simulation: &Simulation,
        building: &Building,
        colour: impl Fn(Person) -> Rgba,
    ) {
        let Self { places, looks, cars } = self;
        let (frame, geometry) = (simulation.frame(), subject.site.geometry());
        let idle: [Vec2; 16] = std::array::from_fn(|at| direction_at(at as f32 * GOLDEN_ANGLE));
        let to_pace = 100.0 / geometry.grid.unit;
        let mut add = |person: Person,
                       [x, y, elevation, level]: Spot,
                       radius: f32,
                       (facing, speed): (Vec2, f32)| {
            let facing =
                if facing == Vec2::ZERO { idle[person.id() as usize % 16] } else { facing };
            let [east, north] = (facing * 127.0 + 128.0).to_array().map(|own| own as i32 as u8);
            let posture = if person.is_incapacitated() {
                Posture::Lying
            } else if person.traveller().is_step_free {
                Posture::Seated
            } else {
                Posture::Upright
            };
            let [red, green, blue, alpha] = colour(person);
            let pace = (speed * to_pace).min(255.0) as u8;
            places.push([x, y, elevation, level, radius, person.id() as f32]);
            looks.push([red, green, blue, alpha, east, north, posture as u8, pace]);
        };
        let upwards = |on_sheet: Vec2| vec2(on_sheet.x, -on_sheet.y);

        for person in frame.on_floors() {
            let [x, y, elevation, level] = building.spot(geometry, person.plan_position());
            let behind = upwards(person.velocity()) * subject.lag;
            let spot = [x - behind.x, y - behind.y, elevation, level];
            add(
                person,
                spot,
                person.radius(),
                (upwards(person.heading()), person.velocity().length()),
            );
        }
        for (person, at, progress) in frame.on_stairs() {
            let flight = &simulation.router().flights()[at];
            let own = flight.opposite.filter(|_| flight.is_return).unwrap_or(at);
            let (spot, facing) = match building.queues.get(&own) {
                Some(queue) => {
                    let (share, is_return) = (progress / flight.length, flight.is_return);
                    let aside = (person.id() % 4) as f32 / 5.0 - 0.3;
                    (queue.spot(share, is_return, aside), queue.facing(share, is_return))
                }
                None => {
                    let facing = upwards(person.velocity()).normalize_or_zero();
                    (building.spot(geometry, person.plan_position()), facing)
                }
            };
            let is_walking = flight.kind != FlightKind::Escalator && progress < flight.length;
            add(person, spot, person.radius(), (facing, if is_walking { ON_STAIRS } else { 0.0 }));
        }
        cars.extend(frame.lift_cars().enumerate().map(|(at, car)| building.spot_of_car(at, car)));
        for Figure { person, position, radius, .. } in Figure::carried(simulation) {
            let middle = person.plan_position();
            let spot =
                match frame.lift_cars().position(|car| car.riders > 0 && car.middle == middle) {
                    Some(car) => {
                        let ([x, y, elevation, level], aside) =
                            (cars[car], upwards(position - middle));
                        [x + aside.x, y + aside.y, elevation, level]
                    }
                    None => building.spot(geometry, position),
                };
            add(person, spot, radius, (Vec2::ZERO, 0.0));
        }
    }

    pub fn spot_of(&self, id: u32) -> Option<Spot> {
        let &[x, y, elevation, level, ..] = self.places.iter().find(|own| own[5] == id as f32)?;
        Some([x, y, elevation, level])
    }
}
