//! Joins the floors of a drawing by stairs, where two of them draw treads on the same spot.

use glam::Vec2;
use muster_plan::{Mask, STEP};

use super::drawing::Line;
use super::flights::{DrawnStair, RISE, Riser};
use super::plans::Plan;
use crate::Role;
use crate::building::{Building, Stair, StairShape};
use crate::frame::{Bounds, Frame};
use crate::storey::Cell;
use crate::treads::Treads;

/// The walk down one storey of 3 m, by steps of 178 and 279 mm and a half-landing, m.
const LENGTH: f64 = 7.5;
/// The treads of one stair lie less than twice this apart, also across its well, m.
const HALF_WELL: f32 = 0.55;
/// The width of a tread, m.
const WIDTHS: std::ops::Range<f64> = 0.6..5.0;
/// A line this long may be a tread of two flights, if another crosses it within the second of its middle, m.
const NARROWEST_PAIR: f64 = 1.9;
const WELL: f64 = 0.25;
/// People step on and off within this of a stair's middle, m.
const STEPPING: f32 = 0.45;
/// Stairs on different floors are of one stairwell if their middles are nearer than this, m.
const STAIRWELL: f32 = 4.0;

/// A stair that two plans show.
struct Found {
    upper: usize,
    middle: Vec2,
    /// The width of its treads, m.
    width: f64,
    /// The pixels from which people would step on it as a queue.
    stepping: Vec<usize>,
    /// Its heights and its rise, if it can be walked.
    treads: Option<(Treads, f32)>,
}

/// The pixels on and between the treads of a plan, and each tread with its width, m.
fn treads(plan: &Plan, frame: &Frame) -> (Mask, Vec<(Riser, f64)>) {
    let (drawing, mut mask, mut widths) = (plan.drawing, frame.mask(), Vec::new());
    let is_tread =
        |line: &&Line| drawing.roles[line.layer] == Role::Stair && plan.bounds.holds(line.middle());
    for line in drawing.lines.iter().filter(is_tread) {
        frame.line(line.ends, |index, _| mask.pixels[index] = true);
        // Treads are often drawn across both flights of a turning stair, and its well over them.
        let middle = Bounds::of([line.middle()]).grown(drawing.units(WELL));
        let crosses = |other: &Line| {
            is_tread(&other)
                && other.along().dot(line.along()).abs() < 0.1
                && middle.clipped(other.ends).is_some()
        };
        let is_double = line.length() * drawing.unit >= NARROWEST_PAIR
            && drawing.lines_in(middle).any(|other| crosses(&drawing.lines[other]));
        let width = Some(line.length() * drawing.unit / if is_double { 2.0 } else { 1.0 })
            .filter(|width| WIDTHS.contains(width));
        widths.extend(width.map(|width| (line.ends.map(|end| frame.at(end)), width)));
    }
    let reach = (frame.pixels(HALF_WELL) * f32::from(STEP)) as u16;
    (Mask::of(&mask.distances_to(true), frame.width, |distance| distance <= reach), widths)
}

/// The stairs from a floor down to the next. `floors` has where people could stand on each.
fn find(building: &Building, plans: &[Plan], floors: &[Mask], upper: usize) -> Vec<Found> {
    let pair = [upper - 1, upper];
    let frames = pair.map(|floor| building.storeys[floor].frame);
    let [(below, lower_treads), (above, upper_treads)] =
        [0, 1].map(|own| treads(&plans[pair[own]], &frames[own]));
    let frame = frames[1];
    let is_free = |index: usize| {
        pair.iter().all(|&floor| building.storeys[floor].cells[index] == Cell::Floor)
    };
    let shared = Mask {
        width: frame.width,
        pixels: (0..frame.len())
            .map(|index| below.pixels[index] && above.pixels[index] && is_free(index))
            .collect(),
    };
    let (stairs, depths) = (above.patches(true), shared.distances_to(false));
    let mut deepest = vec![None; stairs.list.len()];
    for index in (0..frame.len()).filter(|&index| shared.pixels[index]) {
        let own: &mut Option<usize> = &mut deepest[stairs.of_pixel[index] as usize];
        *own = own.filter(|&best| depths[best] >= depths[index]).or(Some(index));
    }
    let found = |(stair, middle): (u32, Option<usize>)| {
        let middle = frame.centre(middle?);
        let is_own = |([from, to], _): &&(Riser, f64)| {
            frame.index_at(from.midpoint(*to)).is_some_and(|index| stairs.of_pixel[index] == stair)
        };
        let mut widths: Vec<f64> = upper_treads.iter().filter(is_own).map(|own| own.1).collect();
        widths.sort_by(f64::total_cmp);
        let width = *widths.get(widths.len() / 2).filter(|_| widths.len() >= 4)?;
        let mut stepping = Vec::new();
        shared.each_within(middle, Vec2::X, Vec2::splat(frame.pixels(STEPPING)), |index| {
            stepping.extend(shared.pixels[index].then_some(index));
        });
        // A line across two flights tells neither.
        let is_single = |([from, to], width): &&(Riser, f64)| {
            f64::from(from.distance(*to)) * frame.pixel < 1.5 * width
        };
        let drawn = DrawnStair {
            plans: pair.map(|floor| &plans[floor]),
            frames,
            risers: [&lower_treads, &upper_treads]
                .map(|all| all.iter().filter(is_own).filter(is_single).map(|own| own.0).collect()),
            floors: pair.map(|floor| &floors[floor]),
        };
        Some(Found { upper, middle, width, stepping, treads: drawn.treads() })
    };
    (0..).zip(deepest).filter_map(found).collect()
}

pub fn join_floors(building: &mut Building, plans: &[Plan]) {
    let floors = building
        .storeys
        .iter()
        .map(|storey| storey.mask(|cell| matches!(cell, Cell::Floor | Cell::Door(_))));
    let floors = Vec::from_iter(floors);
    let all: Vec<Found> =
        (1..plans.len()).flat_map(|upper| find(building, plans, &floors, upper)).collect();
    for upper in (1..plans.len()).filter(|&upper| all.iter().all(|stair| stair.upper != upper)) {
        building.doubt(format!(
            "no stair was found between \"{}\" and \"{}\". Draw one",
            plans[upper - 1].name,
            plans[upper].name
        ));
    }
    let stairwell = building.storeys[0].frame.pixels(STAIRWELL);
    let mut rises = vec![RISE; plans.len()];
    for stair in &all {
        // The footprint of a walked stair would cover the spot where a queue above or below it ends.
        let is_by_queue = all.iter().any(|other| {
            other.treads.is_none()
                && other.upper != stair.upper
                && other.middle.distance(stair.middle) < stairwell
        });
        let treads = stair.treads.clone().filter(|_| !is_by_queue);
        if let Some((heights, rise)) = treads
            && building.add_stair(stair.upper - 1, rise, heights, false)
        {
            rises[stair.upper] = rise.max(rises[stair.upper]);
            building.doubt("the foot and the head of a walked stair were told by its labels or its cut, and its rise by the number of its steps");
            continue;
        }
        let Ok(number) = u16::try_from(building.stairs.len()) else { break };
        let cells = &mut building.storeys[stair.upper].cells;
        stair.stepping.iter().for_each(|&index| cells[index] = Cell::Stair(number));
        building.stairs.push(Stair {
            floor: stair.upper,
            to: stair.upper - 1,
            landings: [stair.middle; 2],
            shape: StairShape::Queue { length: LENGTH, width: stair.width },
        });
        building.doubt(format!("a stair whose foot and head the plans do not tell is a queue {LENGTH} m long, and as wide as its treads. Draw it anew to have it walked"));
    }
    if rises.iter().any(|&rise| rise > RISE + 0.01) {
        for (floor, storey) in building.storeys.iter_mut().enumerate() {
            storey.elevation = Some(
                rises.iter().skip(1).take(floor).fold(0.0, |sum, &rise| sum + f64::from(rise)),
            );
        }
    }
}
