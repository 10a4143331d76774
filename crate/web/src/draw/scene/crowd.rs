//! Everyone's place in space, as columns that the page hands straight to the graphics card.

use muster::internal::{FlightKind, Person, Simulation, Vec2, vec2};

use super::building::Building;
use super::storeys::{Spot, moved};
use crate::draw::Subject;
use crate::draw::appearance::Rgba;
use crate::figures::Figure;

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

enum Posture {
    Upright,
    Seated,
    Lying,
}

struct Pose {
    spot: Spot,
    radius: f32,
    /// A unit direction with y upwards, or zero for someone who has none.
    facing: Vec2,
    /// The speed, in the plan's unit a second.
    pace: f32,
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
        let (frame, geometry) = (simulation.frame(), subject.site.geometry());
        let has_footprints = subject.site.open.geometry().stairways().next().is_some();
        let per_unit = geometry.grid.unit.recip();
        for person in frame.on_floors() {
            let position =
                if has_footprints { person.plan_position() } else { person.sheet_position() };
            let velocity = upwards(person.velocity());
            let pose = Pose {
                spot: moved(building.spot(geometry, position), -velocity * subject.lag),
                radius: person.radius(),
                facing: upwards(person.heading()),
                pace: velocity.length() * per_unit,
            };
            self.add(person, pose, colour(person));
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
            let pace = if is_walking { ON_STAIRS } else { 0.0 };
            self.add(person, Pose { spot, radius: person.radius(), facing, pace }, colour(person));
        }

        let cars = frame.lift_cars().enumerate();
        self.cars.extend(cars.map(|(at, car)| building.spot_of_car(at, car)));
        for Figure { person, position, radius, .. } in Figure::carried(simulation) {
            let middle = person.plan_position();
            let car = frame.lift_cars().position(|car| car.riders > 0 && car.middle == middle);
            let spot = match car {
                Some(car) => moved(self.cars[car], upwards(position - middle)),
                None => building.spot(geometry, position),
            };
            self.add(person, Pose { spot, radius, facing: Vec2::ZERO, pace: 0.0 }, colour(person));
        }
    }

    #[inline(always)]
    fn add(&mut self, person: Person, pose: Pose, [red, green, blue, alpha]: Rgba) {
        let posture = if person.is_incapacitated() {
            Posture::Lying
        } else if person.traveller().is_step_free {
            Posture::Seated
        } else {
            Posture::Upright
        };
        let [x, y, elevation, level] = pose.spot;
        let facing = pose.facing * 127.0 + 128.0;
        let [east, north, pace] = [facing.x, facing.y, 100.0 * pose.pace].map(|own| own as u8);
        self.places.push([x, y, elevation, level, pose.radius, person.id() as f32]);
        self.looks.push([red, green, blue, alpha, east, north, posture as u8, pace]);
    }

    pub fn spot_of(&self, id: u32) -> Option<Spot> {
        let &[x, y, elevation, level, ..] = self.places.iter().find(|own| own[5] == id as f32)?;
        Some([x, y, elevation, level])
    }
}

fn upwards(on_sheet: Vec2) -> Vec2 {
    vec2(on_sheet.x, -on_sheet.y)
}
