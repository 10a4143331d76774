//! Joins the floors of a drawing by queue stairs, where two of them draw treads on the same spot.

use muster_plan::{Mask, STEP};

use super::drawing::Line;
use super::plans::Plan;
use crate::Role;
use crate::building::{Building, Stair, StairShape};
use crate::frame::{Bounds, Frame};
use crate::storey::Cell;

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

/// The pixels on and between the treads of a plan, and each tread's middle and width, m.
fn treads(plan: &Plan, frame: &Frame) -> (Mask, Vec<(usize, f64)>) {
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
        widths.extend(frame.index_at(frame.at(line.middle())).zip(width));
    }
    let reach = (frame.pixels(HALF_WELL) * f32::from(STEP)) as u16;
    (Mask::of(&mask.distances_to(true), frame.width, |distance| distance <= reach), widths)
}

pub fn join_floors(building: &mut Building, plans: &[Plan]) {
    for upper in 1..plans.len() {
        let [(below, _), (above, widths)] =
            [upper - 1, upper].map(|floor| treads(&plans[floor], &building.storeys[floor].frame));
        let frame = building.storeys[upper].frame;
        let is_free = |index: usize| {
            [upper - 1, upper]
                .iter()
                .all(|&floor| building.storeys[floor].cells[index] == Cell::Floor)
        };
        let shared = Mask {
            width: frame.width,
            pixels: (0..frame.len())
                .map(|index| below.pixels[index] && above.pixels[index] && is_free(index))
                .collect(),
        };
        let (stairs, depths, known) =
            (above.patches(true), shared.distances_to(false), building.stairs.len());
        let mut deepest = vec![None; stairs.list.len()];
        for index in (0..frame.len()).filter(|&index| shared.pixels[index]) {
            let own: &mut Option<usize> = &mut deepest[stairs.of_pixel[index] as usize];
            *own = own.filter(|&best| depths[best] >= depths[index]).or(Some(index));
        }
        for (stair, middle) in
            (0..).zip(deepest).filter_map(|(stair, middle)| Some((stair, frame.centre(middle?))))
        {
            let mut own: Vec<f64> = widths
                .iter()
                .filter(|tread| stairs.of_pixel[tread.0] == stair)
                .map(|tread| tread.1)
                .collect();
            own.sort_by(f64::total_cmp);
            let (Some(&width), Ok(number)) = (
                own.get(own.len() / 2).filter(|_| own.len() >= 4),
                u16::try_from(building.stairs.len()),
            ) else {
                continue;
            };
            let cells = &mut building.storeys[upper].cells;
            shared.each_within(
                middle,
                glam::Vec2::X,
                glam::Vec2::splat(frame.pixels(STEPPING)),
                |index| {
                    if shared.pixels[index] {
                        cells[index] = Cell::Stair(number);
                    }
                },
            );
            building.stairs.push(Stair {
                floor: upper,
                to: upper - 1,
                landings: [middle; 2],
                shape: StairShape::Queue { length: LENGTH, width },
            });
        }
        building.doubt(match building.stairs.len() - known {
            0 => format!("no stair was found between \"{}\" and \"{}\". Draw one", plans[upper - 1].name, plans[upper].name),
            _ => format!("each stair is a queue {LENGTH} m long and as wide as its treads, since a plan does not tell its rise. Draw it anew to have it walked"),
        });
    }
}
