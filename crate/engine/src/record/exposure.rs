//! Follows where people are in a fire, and how long before each place becomes untenable.

use glam::{UVec2, Vec2};

use crate::facilities::Occurrence;
use crate::fire::{Air, Availability};
use crate::simulation::Simulation;

/// The side of a map's cell, as Schröder, Arnold and Seyfried (2020) have it, unless the plan is huge, m.
const CELL: f32 = 0.6;
const MOST_CELLS: f32 = 1e6;

/// Someone at a place, with times on the fire's clock, s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Presence {
    /// Where the plan shows the place, m on the sheet.
    pub position: Vec2,
    pub time: f32,
    /// When the place becomes untenable, or the fire's data ends if it does not until then.
    pub available: f32,
}

impl Presence {
    pub fn margin(self) -> f32 {
        self.available - self.time
    }
}

/// What a person, or all who were in a room, met with.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Exposure {
    /// The closest call among the places that become untenable, and among those that do not while the data lasts.
    pub closest: Option<Presence>,
    pub closest_to_end: Option<Presence>,
    /// When anyone was last there, s on the fire's clock.
    pub last: Option<f32>,
    /// Whether any of the places has data, and whether any has none.
    pub has_known: bool,
    pub has_unknown: bool,
}

impl Exposure {
    #[inline]
    fn at(air: &Air, position: Vec2, on_plan: Vec2, time: f32) -> Self {
        let Availability { untenable_at, known_until } = air.availability(position);
        let presence = |available: f32| Presence { position: on_plan, time, available };
        Self {
            closest: untenable_at.is_finite().then(|| presence(untenable_at)),
            closest_to_end: known_until.filter(|&end| end < untenable_at).map(presence),
            last: Some(time),
            has_known: known_until.is_some(),
            has_unknown: known_until.is_none(),
        }
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        for (own, new) in
            [(&mut self.closest, other.closest), (&mut self.closest_to_end, other.closest_to_end)]
        {
            if new.is_some_and(|new| own.is_none_or(|own| new.margin() < own.margin())) {
                *own = new;
            }
        }
        if other.last > self.last {
            self.last = other.last;
        }
        self.has_known |= other.has_known;
        self.has_unknown |= other.has_unknown;
    }
}

/// One person in a fire.
#[derive(Debug, Clone, Copy, Default)]
pub struct PersonInFire {
    pub exposure: Exposure,
    /// The spawn zone's position; `None` for someone who has not appeared.
    pub zone: Option<u32>,
    /// The exit that the person took, and their doses then.
    pub departure: Option<(u32, [f32; 2])>,
    /// When the person began to move, and when they left or assembled, s of the run.
    pub start_time: f32,
    pub finish_time: f32,
}

/// What a map of a fire shows, in seconds on the fire's clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FireMap {
    /// When a place becomes untenable: its ASET.
    Available,
    /// When anyone was last there: its RSET.
    Required,
    /// The first less the second.
    Margin,
}

#[derive(Debug, Clone)]
pub struct ExposureRecorder {
    /// By id.
    pub people: Vec<PersonInFire>,
    pub rooms: Vec<Exposure>,
    /// The side of a cell, m, and the columns and rows.
    side: f32,
    size: UVec2,
    /// For each cell, the last time that anyone was there and the least margin; NaN for none.
    cells: Vec<[f32; 2]>,
}

impl ExposureRecorder {
    /// `None` in a run without a fire.
    pub fn new(simulation: &Simulation) -> Option<Self> {
        let (site, grid) = (simulation.site(), simulation.site().geometry().grid);
        site.air.as_ref()?;
        let side = (CELL * grid.unit).max((grid.extent().element_product() / MOST_CELLS).sqrt());
        let size = (grid.extent() / side).as_uvec2() + 1;
        Some(Self {
            people: Vec::new(),
            rooms: vec![Exposure::default(); site.places().rooms.len()],
            cells: vec![[f32::NAN; 2]; size.element_product() as usize],
            side,
            size,
        })
    }

    /// Call after every step. `is_sample` says whether everyone's place is noted too.
    pub fn note(&mut self, simulation: &Simulation, is_sample: bool) {
        let Some(air) = &simulation.site().air else { return };
        let (frame, time) = (simulation.frame(), simulation.time() as f32);
        self.people.resize(simulation.people(), PersonInFire::default());
        for &occurrence in simulation.occurrences() {
            match occurrence {
                Occurrence::Placed { slot }
                | Occurrence::Disembarked { slot, .. }
                | Occurrence::Woken { slot } => {
                    let (person, own) =
                        (frame.in_slot(slot), &mut self.people[frame.in_slot(slot).id() as usize]);
                    (own.zone, own.departure, own.start_time) =
                        (Some(person.zone() as u32), None, person.start_time());
                }
                Occurrence::Evacuated { slot, id, exit, position } => {
                    let (person, own) = (frame.in_slot(slot), &mut self.people[id as usize]);
                    (own.departure, own.start_time, own.finish_time) =
                        (Some((exit as u32, person.doses())), person.start_time(), time);
                    // An exit itself needs no data.
                    let last = Exposure::at(air, position, position, air.clock(time));
                    own.exposure.add(&Exposure { has_unknown: false, ..last });
                }
                Occurrence::Arrived { id, .. } => self.people[id as usize].finish_time = time,
                _ => {}
            }
        }
        if is_sample || simulation.end().is_some() {
            for person in frame.everyone() {
                self.note_place(
                    person.id(),
                    [person.sheet_position(), person.plan_position()],
                    air,
                    simulation,
                );
            }
            for (slot, point) in simulation.riders_surroundings() {
                let on_plan = simulation.router().geometry().on_plan(point);
                self.note_place(frame.in_slot(slot).id(), [point, on_plan], air, simulation);
            }
        }
    }

    /// `position` is on the sheet, and `on_plan` where the plan shows it.
    #[inline]
    fn note_place(
        &mut self,
        id: u32,
        [position, on_plan]: [Vec2; 2],
        air: &Air,
        simulation: &Simulation,
    ) {
        let (site, time) = (simulation.site(), air.clock(simulation.time() as f32));
        let exposure = Exposure::at(air, position, on_plan, time);
        self.people[id as usize].exposure.add(&exposure);
        if let Some(room) = site.places().room_at(site.geometry().grid.index_at(position)) {
            self.rooms[room].add(&exposure);
        }
        let cell = self.cell_at(on_plan);
        let [last, margin] = &mut self.cells[cell];
        *last = time;
        let [to_limit, to_end] = [exposure.closest, exposure.closest_to_end]
            .map(|own| own.map_or(f32::INFINITY, Presence::margin));
        // Off the data and past its end the margin is unknown, unless a limit is passed all the same.
        if to_limit < 0.0 {
            *margin = margin.min(to_limit);
        } else if exposure.has_known && to_end >= 0.0 {
            *margin = margin.min(to_limit).min(to_end);
        } else if *margin >= 0.0 {
            *margin = f32::NAN;
        }
    }

    #[inline]
    fn cell_at(&self, position: Vec2) -> usize {
        let cell = (position / self.side).as_uvec2().min(self.size - 1);
        (cell.y * self.size.x + cell.x) as usize
    }

    /// A map's value at a position on the plan. It is infinite where no limit is passed, and `None` where there is
    /// no data or nobody came.
    pub fn map(&self, kind: FireMap, air: &Air, position: Vec2) -> Option<f32> {
        let [last, margin] = self.cells[self.cell_at(position)];
        let Availability { untenable_at, known_until } = air.availability(position);
        let value = match kind {
            FireMap::Required => last,
            FireMap::Margin => margin,
            FireMap::Available if known_until.is_none() && untenable_at.is_infinite() => f32::NAN,
            FireMap::Available => untenable_at,
        };
        Some(value).filter(|value| !value.is_nan())
    }

    /// The sum of margin times area over the cells whose margin is negative, m²·s.
    pub fn shortfall(&self) -> f32 {
        let negative = self.cells.iter().map(|cell| cell[1]).filter(|&margin| margin < 0.0);
        negative.sum::<f32>() * self.side * self.side + 0.0
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.people) + size_of_val(&*self.rooms) + size_of_val(&*self.cells)
    }
}
