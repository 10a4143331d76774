//! A likely shape for a queue stair, which has none in the engine: a straight flight, or two with a half-landing.

use muster::internal::{Flight, Geometry, Role, Vec2, direction_at, vec2};

use super::storeys::{Spot, Storey, between, moved};

/// The height of a step, m.
const RISER: f32 = 0.178;
/// A patch that is thinner than this is only the first step, m.
const FIRST_STEP: f32 = 1.0;
/// A stair that comes out further off than this is drawn straight, m.
const STRAIGHT: f32 = 2.5;
/// The least and the greatest length of a stairwell, m.
const WELL: [f32; 2] = [2.0, 6.0];
const MOST_STEPS: f32 = 60.0;

pub struct Queue {
    /// The middle of each run from its lower end to its upper, and the width of a run, m.
    runs: Vec<[Spot; 2]>,
    width: f32,
    /// The middle of the half-landing's near edge, and what is added to get to its far edge, m.
    landing: Option<(Spot, Vec2)>,
    /// Whether the flight starts at the lower end.
    starts_below: bool,
}

impl Queue {
    /// `flight` starts on the stair's own patch. `offset` is the stair's, m.
    pub fn new(flight: &Flight, offset: Vec2, geometry: &Geometry, storeys: &[Storey]) -> Self {
        let (middle, axis, sides) = fit_rectangle(geometry, &flight.entrance);
        let [from, to] = [flight.from, flight.to].map(|floor| &storeys[floor]);
        let starts_below = from.level < to.level;
        let spot = |position: Vec2, share: f32| {
            let [x, y, ..] = from.spot(position);
            let [lower, upper] = if starts_below { [from, to] } else { [to, from] };
            let share = if starts_below { share } else { 1.0 - share };
            let [.., elevation, level] = lower.spot_towards(upper, position, share);
            [x, y, elevation, level]
        };
        let shift = vec2(offset.x, -offset.y);
        let (mut runs, width, landing) = if shift.length() > STRAIGHT {
            (vec![[spot(middle, 0.0), spot(middle + shift, 1.0)]], flight.width, None)
        } else {
            let is_step = sides.y < FIRST_STEP;
            let (axis, sides) =
                if is_step { (axis.perp(), vec2(sides.y, sides.x)) } else { (axis, sides) };
            // The stair leads away from the side that people come from.
            let behind = middle - axis * (sides.x / 2.0 + geometry.grid.cell_size);
            let axis = if geometry.role_at(behind) == Role::WALL { -axis } else { axis };
            let length =
                if is_step { flight.length / 2.0 } else { sides.x }.clamp(WELL[0], WELL[1]);
            let width = (sides.y / 2.0).min(flight.width).max(FIRST_STEP / 2.0);
            let (mouth, depth) = (middle - axis * sides.x / 2.0, width.min(length / 3.0));
            let (turn, aside) = (mouth + axis * (length - depth), axis.perp() * width / 2.0);
            let runs = vec![
                [spot(mouth + aside, 0.0), spot(turn + aside, 0.5)],
                [spot(turn - aside, 0.5), spot(mouth - aside + shift, 1.0)],
            ];
            (runs, width, Some((spot(turn, 0.5), vec2(axis.x, -axis.y) * depth)))
        };
        if !starts_below {
            runs.reverse();
            runs.iter_mut().for_each(|run| run.reverse());
        }
        Self { runs, width, landing, starts_below }
    }

    /// Where someone is who has come a share of the way. `aside` is a share of the width, from the middle.
    pub fn spot(&self, share: f32, is_return: bool, aside: f32) -> Spot {
        let climbed = if self.starts_below == is_return { 1.0 - share } else { share };
        let along = climbed * self.runs.len() as f32;
        let at = (along as usize).min(self.runs.len() - 1);
        let run = self.runs[at];
        moved(
            between(run[0], run[1], along - at as f32),
            direction(run).perp() * aside * self.width,
        )
    }

    /// The way that such a person faces.
    pub fn facing(&self, share: f32, is_return: bool) -> Vec2 {
        let [from, to] =
            [-1e-3, 1e-3].map(|step| self.spot((share + step).clamp(0.0, 1.0), is_return, 0.0));
        direction([from, to])
    }

    /// The corners of each tread's top, anticlockwise, from the foot to the head.
    pub fn tops(&self) -> Vec<Vec<Spot>> {
        let rectangle = |near: Spot, along: Vec2, width: f32| {
            let left = along.perp().normalize_or_zero() * width / 2.0;
            [-left, along - left, along + left, left].map(|by| moved(near, by)).to_vec()
        };
        let mut tops = Vec::new();
        for (at, &[from, to]) in self.runs.iter().enumerate() {
            if let (1, Some((near, along))) = (at, self.landing) {
                tops.push(rectangle(near, along, 2.0 * self.width));
            }
            let count = ((to[2] - from[2]) / RISER).round().clamp(1.0, MOST_STEPS);
            let going = vec2(to[0] - from[0], to[1] - from[1]) / count;
            tops.extend((1..=count as u32).map(|step| {
                rectangle(moved(between(from, to, step as f32 / count), -going), going, self.width)
            }));
        }
        tops
    }
}

fn direction([from, to]: [Spot; 2]) -> Vec2 {
    vec2(to[0] - from[0], to[1] - from[1]).normalize_or(Vec2::X)
}

/// The smallest rectangle round some cells: its middle, the direction of its longer side, and both sides, m.
fn fit_rectangle(geometry: &Geometry, cells: &[usize]) -> (Vec2, Vec2, Vec2) {
    let grid = geometry.grid;
    // Arrays over the grid have a ring of cells round the picture.
    let centre = |&cell: &usize| {
        let [column, row] = [cell % (grid.width + 2), cell / (grid.width + 2)];
        (vec2(column as f32, row as f32) - 0.5) * grid.cell_size
    };
    let along = |degrees: u8| {
        let axis = direction_at(f32::from(degrees).to_radians());
        let turned = cells.iter().map(centre).map(|own| vec2(own.dot(axis), own.dot(axis.perp())));
        let [min, max] =
            turned.fold([Vec2::MAX, Vec2::MIN], |[min, max], own| [min.min(own), max.max(own)]);
        (axis.rotate(min.midpoint(max)), axis, max - min + grid.cell_size)
    };
    let smallest = (0..90).map(along).min_by_key(|(.., sides)| sides.element_product().to_bits());
    let (middle, axis, sides) = smallest.expect("there are directions");
    if sides.x >= sides.y {
        (middle, axis, sides)
    } else {
        (middle, axis.perp(), vec2(sides.y, sides.x))
    }
}
