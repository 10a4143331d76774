//! The air of a building: a fire's planes and the smoke that is given by hand, laid on the sheet.

mod alignment;
mod findings;
mod laying;
mod rooms;

use std::sync::Arc;

use glam::{Affine2, IVec2, Vec2};
pub use laying::Setting;

use super::data::{Moment, Stencil};
use super::{Conditions, FireData, Quantity};
use crate::scenario::{Fire, Smoke};

/// A line of sight is sampled about this often, m, and at most so many times.
const SIGHT_STEP: f32 = 1.0;
const MOST_SIGHT_STEPS: f32 = 24.0;

/// Small squares over the sheet, each of which knows where its air comes from. A square is narrower than a body, so
/// it lies on the same side of a wall as anyone in it.
#[derive(Debug)]
pub struct Air {
    fire: Fire,
    smoke: Vec<Smoke>,
    data: Arc<FireData>,
    /// The side of a square, m.
    side: f32,
    /// The columns and rows of squares.
    size: IVec2,
    squares: Vec<Square>,
    supplies: Vec<Supply>,
    /// When the first of the planes in use ends, s on the fire's clock. It is infinite without any.
    pub end: f32,
    /// What was found, a sentence each.
    pub description: Vec<String>,
    /// What the user should know about how the fire lies on the plan.
    pub warnings: Vec<String>,
    /// Whether FDS gives gases or heat somewhere without the smoke.
    pub lacks_smoke: bool,
}

#[derive(Debug, Clone, Copy)]
struct Square {
    /// A position in [`Air::supplies`]. The first is that of walls.
    supply: u32,
    /// From the square's centre to its *anchor*, in thirds of its side. The square takes the cell of FDS there,
    /// which is never solid.
    to_anchor: [i8; 2],
    /// Whether the square itself lies in one of FDS's obstacles.
    is_solid: bool,
    /// When a limit of tenability is first passed, s on the fire's clock; infinite if none is.
    untenable_at: f32,
}

/// The sources of the air in some squares.
#[derive(Debug, Clone, Default, PartialEq)]
struct Supply {
    /// From the sheet to FDS's x and y.
    to_fds: Affine2,
    /// Positions in the fire's planes: at most one of each quantity, in their order.
    planes: Vec<usize>,
    /// Positions in the scenario's smoke.
    smoke: Vec<usize>,
}

/// How long a place stays tenable, with times on the fire's clock, s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Availability {
    /// When a limit is passed; infinite if none is. Where the air is not known, one may be passed sooner.
    pub untenable_at: f32,
    /// Until when the air is known; `None` where FDS's data does not cover the place.
    pub known_until: Option<f32>,
}

impl Air {
    /// The scenario's `[fire]`.
    pub fn fire(&self) -> &Fire {
        &self.fire
    }

    /// The fire's clock at a time of the run, s.
    #[inline]
    pub fn clock(&self, time: f32) -> f32 {
        time + self.fire.start() as f32
    }

    /// The square at a position on the sheet, and its centre.
    #[inline]
    fn square(&self, position: Vec2) -> (&Square, Vec2) {
        let cell = (position / self.side).as_ivec2().clamp(IVec2::ZERO, self.size - 1);
        (
            &self.squares[(cell.y * self.size.x + cell.x) as usize],
            (cell.as_vec2() + 0.5) * self.side,
        )
    }

    /// The air at a position on the sheet and a time of the run, s. Where sources overlap, the worse counts.
    #[inline]
    pub fn at(&self, position: Vec2, time: f32) -> Conditions {
        self.sample(position, time, Quantity::Radiation)
    }

    /// The extinction coefficient alone, 1/m.
    #[inline]
    pub fn extinction(&self, position: Vec2, time: f32) -> f32 {
        self.sample(position, time, Quantity::Extinction)[Quantity::Extinction]
    }

    /// The quantities up to `last`.
    #[inline]
    fn sample(&self, position: Vec2, time: f32, last: Quantity) -> Conditions {
        let ((square, centre), time) = (self.square(position), self.clock(time));
        let (supply, mut conditions) = (&self.supplies[square.supply as usize], Conditions::CLEAN);
        // Most planes share their grid and their clock with the one before.
        let (mut stencil, mut moment) =
            ((usize::MAX, Stencil::default()), (usize::MAX, Moment::default()));
        let planes = supply.planes.iter().map(|&plane| &self.data.planes[plane]);
        for plane in planes.take_while(|plane| plane.quantity <= last) {
            if stencil.0 != plane.grid {
                let [anchor, point] = [anchor(centre, square.to_anchor, self.side), position]
                    .map(|own| supply.to_fds.transform_point2(own));
                stencil = (plane.grid, self.data.grids[plane.grid].stencil(anchor, point));
            }
            if moment.0 != plane.clock {
                moment = (plane.clock, Moment::on(&self.data.clocks[plane.clock], time));
            }
            conditions.worsen(plane.quantity, plane.value(&stencil.1, moment.1));
        }
        for &smoke in &supply.smoke {
            let levels = Quantity::ALL.into_iter().zip(self.smoke[smoke].levels());
            for (quantity, level) in levels.take(last as usize + 1) {
                if let Some(level) = level {
                    conditions.worsen(quantity, level.at(time.into()) as f32);
                }
            }
        }
        conditions
    }

    /// The mean extinction coefficient along a line of sight, 1/m.
    pub(crate) fn extinction_between(&self, from: Vec2, to: Vec2, time: f32) -> f32 {
        let steps = (from.distance(to) / SIGHT_STEP).ceil().clamp(1.0, MOST_SIGHT_STEPS);
        let points = (0..steps as u32).map(|step| from.lerp(to, (step as f32 + 0.5) / steps));
        points.map(|point| self.extinction(point, time)).sum::<f32>() / steps
    }

    /// How many metres of clear air a metre at a position counts as, to someone who chooses a way.
    #[inline]
    pub(crate) fn route_cost(&self, position: Vec2, time: f32) -> f32 {
        self.fire.route_cost(self.extinction(position, time))
    }

    /// How long the place at a position on the sheet stays tenable: its ASET.
    #[inline]
    pub fn availability(&self, position: Vec2) -> Availability {
        let square = self.square(position).0;
        let is_covered =
            self.fire.fds.is_none() || !self.supplies[square.supply as usize].planes.is_empty();
        Availability {
            untenable_at: square.untenable_at,
            known_until: is_covered.then_some(self.end),
        }
    }

    /// Whether a position on the plan's floor lies in one of FDS's obstacles.
    pub fn is_solid(&self, position: Vec2) -> bool {
        self.square(position).0.is_solid
    }
}

#[inline]
fn anchor(centre: Vec2, [x, y]: [i8; 2], side: f32) -> Vec2 {
    centre + Vec2::new(x.into(), y.into()) * (side / 3.0)
}

impl Fire {
    /// From metres on a floor, counted from its bottom-left corner, to FDS's x and y.
    fn placement(&self) -> Affine2 {
        let along = crate::numbers::direction_at(self.rotation.to_radians() as f32);
        Affine2::from_cols(along, along.perp(), glam::DVec2::from(self.origin).as_vec2())
    }
}
