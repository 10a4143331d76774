//! Finds a walked stair from the heights of its treads.

use std::collections::BTreeMap;

use glam::Vec2;

use crate::building::{Building, Stair, StairShape};
use crate::frame::Frame;
use crate::storey::Cell;

/// Two treads that differ by more than this are not walked between, m.
const HIGHEST_STEP: f32 = 0.42;
/// Heights within this are of one tread, m.
const SAME_TREAD: f32 = 0.06;
/// A stair reaches a floor if it ends within this of it, m.
const LAST_STEP: f32 = 0.5;
/// The gap between a stair and the floor that it meets is bridged up to this length, m.
const WIDEST_JOINT: f32 = 0.5;

/// By its index, the height of each pixel of a stair above the lower floor, m.
pub type Treads = BTreeMap<usize, f32>;

/// The pixels of one tread.
struct Tread {
    height: f32,
    middle: Vec2,
    pixels: Vec<usize>,
}

impl Building {
    /// Adds a stair between a floor and one that is `rise` higher, m. Returns whether the treads join the two.
    pub fn add_stair(
        &mut self,
        floor: usize,
        rise: f32,
        mut heights: Treads,
        is_ramp: bool,
    ) -> bool {
        let frame = self.storeys[floor].frame;
        heights.retain(|&index, _| !frame.is_on_edge(index));
        bridge_cracks(&frame, &mut heights);
        let is_cliff = |index: usize| {
            frame.beside(index).iter().any(|near| {
                heights.get(near).is_some_and(|&near| heights[&index] - near > HIGHEST_STEP)
            })
        };
        let cliffs: Vec<usize> = heights.keys().copied().filter(|&index| is_cliff(index)).collect();
        let mut walked = heights.clone();
        walked.retain(|index, _| cliffs.binary_search(index).is_err());
        let walked = largest_patch(&frame, walked);
        let treads = treads(&frame, &walked);
        let ([first, second, ..], [.., last_but_one, last]) = (&treads[..], &treads[..]) else {
            return false;
        };
        let Ok(number) = u16::try_from(self.stairs.len()) else { return false };
        if rise - last.height > LAST_STEP {
            return false;
        }
        let [(foot, down), (head, up)] =
            [(first, second), (last, last_but_one)].map(|(end, next)| end_of(&frame, end, next));
        let width = |tread: &Tread, along: Vec2| {
            let offsets = tread
                .pixels
                .iter()
                .map(|&index| (frame.centre(index) - tread.middle).dot(along.perp()));
            offsets.clone().fold(0.0, f32::max) - offsets.fold(0.0, f32::min) + 1.0
        };
        let mut goings: Vec<f32> =
            treads.windows(2).map(|pair| pair[0].middle.distance(pair[1].middle)).collect();
        goings.sort_by(f32::total_cmp);
        let going = f64::from(goings[goings.len() / 2]) * frame.pixel;
        let riser = f64::from(last.height - first.height) / (treads.len() - 1) as f64;
        let stride = frame.pixels(0.15);
        self.bridge(floor + 1, head, up, width(last, up));
        let stair = if first.height <= LAST_STEP {
            cliffs.iter().for_each(|&index| self.storeys[floor].cells[index] = Cell::Wall);
            for &index in walked.keys() {
                (self.storeys[floor].cells[index], self.storeys[floor + 1].cells[index]) =
                    (Cell::Stair(number), Cell::Outside);
            }
            self.bridge(floor, foot, down, width(first, down));
            let steps = (!is_ramp).then_some([riser.clamp(0.05, 0.3), going.clamp(0.1, 1.0)]);
            Stair {
                floor,
                to: floor + 1,
                landings: [foot + down * stride, head + up * stride],
                shape: StairShape::Walked { foot, head, steps },
            }
        } else {
            // A spiral of more than one turn hides its own foot.
            self.doubt("a stair that winds over itself is a queue, and not walked");
            last.pixels
                .iter()
                .for_each(|&index| self.storeys[floor + 1].cells[index] = Cell::Stair(number));
            let length = f64::from(rise) * (1.0 + (going / riser).powi(2)).sqrt();
            let shape = StairShape::Queue {
                length: length.clamp(0.5, 1000.0),
                width: f64::from(width(last, up)) * frame.pixel,
            };
            Stair {
                floor: floor + 1,
                to: floor,
                landings: [head + up * stride, last.middle],
                shape,
            }
        };
        self.stairs.push(stair);
        true
    }

    /// Makes floor of the void between the end of a stair and the slab.
    fn bridge(&mut self, floor: usize, end: Vec2, onwards: Vec2, width: f32) {
        let storey = &mut self.storeys[floor];
        let half = storey.frame.pixels(WIDEST_JOINT) / 2.0;
        storey.strokes.each_within(
            end + onwards * (half - 1.0),
            onwards,
            Vec2::new(half, width / 2.0),
            |index| {
                if storey.cells[index] == Cell::Outside {
                    storey.cells[index] = Cell::Floor;
                }
            },
        );
    }
}

/// Fills the pixels between two treads that do not quite meet.
fn bridge_cracks(frame: &Frame, heights: &mut Treads) {
    for (&index, &height) in &heights.clone() {
        for step in [1, frame.width] {
            let is_joined = |gap: &usize| {
                heights
                    .get(&(index + gap * step))
                    .is_some_and(|other| (other - height).abs() < HIGHEST_STEP)
            };
            let gap = (1..=frame.pixels(0.1) as usize + 1)
                .find(|gap| heights.contains_key(&(index + gap * step)))
                .filter(is_joined);
            heights.extend((1..gap.unwrap_or(0)).map(|gone| (index + gone * step, height)));
        }
    }
}

fn largest_patch(frame: &Frame, mut heights: Treads) -> Treads {
    let mut largest = Treads::new();
    while let Some(first) = heights.pop_first() {
        let (mut patch, mut front) = (Treads::from([first]), vec![first.0]);
        while let Some(index) = front.pop() {
            for (near, height) in
                frame.beside(index).iter().filter_map(|near| heights.remove_entry(near))
            {
                patch.insert(near, height);
                front.push(near);
            }
        }
        largest = if patch.len() > largest.len() { patch } else { largest };
    }
    largest
}

/// The treads from the lowest up. A ramp is cut into bands.
fn treads(frame: &Frame, heights: &Treads) -> Vec<Tread> {
    /// Less is a scrap of a stringer or a rail, m².
    const SMALLEST_TREAD: f64 = 0.04;
    let mut pixels: Vec<(usize, f32)> =
        heights.iter().map(|(&index, &height)| (index, height)).collect();
    pixels.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut treads: Vec<Tread> = Vec::new();
    for (index, height) in pixels {
        if treads.last().is_none_or(|tread| height - tread.height > SAME_TREAD) {
            treads.push(Tread { height, middle: Vec2::ZERO, pixels: Vec::new() });
        }
        let tread = treads.last_mut().expect("one has just been added");
        tread.pixels.push(index);
        tread.middle += (frame.centre(index) - tread.middle) / tread.pixels.len() as f32;
    }
    treads.retain(|tread| frame.area(tread.pixels.len() as u32) >= SMALLEST_TREAD);
    treads
}

/// The middle of the outer edge of a stair's first or last tread, and the unit direction in which people leave.
fn end_of(frame: &Frame, end: &Tread, next: &Tread) -> (Vec2, Vec2) {
    let onwards = (end.middle - next.middle).normalize_or(Vec2::X);
    let is_on_tread = |gone: &f32| {
        frame
            .index_at(end.middle + onwards * *gone)
            .is_some_and(|index| end.pixels.contains(&index))
    };
    let gone =
        (0..2000).map(|halves| halves as f32 / 2.0).take_while(is_on_tread).last().unwrap_or(0.0);
    (end.middle + onwards * (gone + 0.25), onwards)
}
