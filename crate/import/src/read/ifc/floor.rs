//! Makes one floor of a model.

use glam::Vec2;
use muster_plan::{Mask, Opening};

use super::model::{Element, Kind, Model};
use super::operation::Operation;
use super::solids::Footprint;
use crate::frame::Frame;
use crate::storey::{Barriers, Cell, Evidence, Label, PARTLY_FIXED, REVOLVING, Storey, Threshold};

/// Walls are cut at these heights above the floor, m. The first is above a kerb, and the last below a lintel.
const CUTS: [f64; 3] = [0.35, 0.85, 1.45];
/// A slab within this of a storey's height is its floor, m.
pub const SAME_LEVEL: f64 = 0.6;
/// Nobody is taken to walk under a roof that is lower than this, m.
const LOWEST_ROOF: f64 = 1.0;
/// An opening is a way through if it starts below the first height above the floor, and ends above the second, m.
const WAY_THROUGH: [f64; 2] = [0.35, 1.6];
/// A wider door has no leaves that swing, m.
const WIDEST_DOOR: f64 = 3.0;
/// Any face with a slope counts, if its cosine is above this.
const NOT_UPRIGHT: f64 = 0.05;

/// A floor whose outside is yet to be found.
pub struct Level {
    pub storey: Storey,
    /// Where there is a slab to stand on, and where there is a space.
    pub slab: Mask,
    pub spaces: Mask,
    /// Where a slab has a hole.
    pub holes: Mask,
}

impl Model {
    /// `doors` are those that stand on the floor.
    pub fn level(&self, frame: Frame, height: f64, doors: &[(u32, &Element)]) -> Level {
        let mut storey = Storey::filled(frame, Cell::Floor);
        let barriers = self.barriers(height);
        storey.draw(&barriers);
        storey.solidify(&barriers);
        for roof in self
            .all(&[Kind::Roof])
            .filter(|roof| roof.reaches([height + CUTS[0], height + LOWEST_ROOF]))
        {
            roof.faces(&frame, NOT_UPRIGHT, |index, own| {
                if (CUTS[0]..LOWEST_ROOF).contains(&(own - height)) {
                    storey.cells[index] = Cell::Wall
                }
            });
        }
        self.cut_openings(&mut storey, height, doors);

        let mut level =
            Level { storey, slab: frame.mask(), spaces: frame.mask(), holes: frame.mask() };
        let is_level = |own: f64| (own - height).abs() <= SAME_LEVEL;
        for slab in self.all(&[Kind::Slab, Kind::Roof]).filter(|slab| is_level(slab.heights[1])) {
            slab.faces(&frame, 0.95, |index, _| level.slab.pixels[index] = true);
        }
        let is_in_slab = |hole: &&Element| {
            hole.host.and_then(|host| self.elements.get(&host)).is_some_and(|host| {
                host.kind == Kind::Slab
                    && is_level(host.heights[1])
                    && hole.heights[1] > host.heights[1] - 0.02
                    && hole.heights[0] < host.heights[0] + 0.02
            })
        };
        for hole in self.all(&[Kind::Opening]).filter(is_in_slab) {
            hole.faces(&frame, NOT_UPRIGHT, |index, _| level.holes.pixels[index] = true);
        }
        for space in self.all(&[Kind::Space]).filter(|space| is_level(space.heights[0])) {
            let mut pixels = Vec::new();
            space.faces(&frame, NOT_UPRIGHT, |index, _| pixels.push(index));
            pixels.iter().for_each(|&index| level.spaces.pixels[index] = true);
            let middle = frame.at(space.footprint().middle);
            let on_floor = pixels
                .into_iter()
                .filter(|&index| level.storey.cells[index] == Cell::Floor)
                .map(|index| frame.centre(index));
            let at = on_floor
                .min_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)));
            level.storey.labels.extend(at.map(|at| Label { at, text: space.name.clone() }));
        }
        for furniture in self
            .all(&[Kind::Furniture, Kind::Proxy])
            .filter(|own| own.reaches([height + 0.1, height + CUTS[2]]))
        {
            let top = (furniture.heights[1] - 0.02).min(height + CUTS[2]);
            let outlines =
                [top, top.min(height + CUTS[0])].into_iter().flat_map(|cut| furniture.section(cut));
            outlines.for_each(|ends| {
                frame.line(ends, |index, _| level.storey.strokes.pixels[index] = true)
            });
        }
        level
    }

    fn barriers(&self, height: f64) -> Barriers {
        let mut barriers = Barriers::default();
        let kinds = [Kind::Wall, Kind::Column, Kind::Railing, Kind::Glass, Kind::Window];
        for element in
            self.all(&kinds).filter(|own| own.reaches([height + CUTS[0], height + CUTS[2]]))
        {
            let cell = if matches!(element.kind, Kind::Glass | Kind::Window) {
                Cell::Glass
            } else {
                Cell::Wall
            };
            // A rail may run above its posts, between two cuts.
            let rail = (element.kind == Kind::Railing)
                .then_some(element.heights[1] - 0.015)
                .filter(|top| (CUTS[0]..CUTS[2]).contains(&(top - height)));
            let cuts = CUTS.iter().map(|cut| height + cut).chain(rail);
            for section in cuts.map(|cut| Vec::from_iter(element.section(cut))) {
                barriers.lines.extend(section.iter().map(|&ends| (ends, cell)));
                barriers.shapes.push((section, cell));
            }
        }
        barriers
    }

    /// Walls come whole, and their openings as boxes.
    fn cut_openings(&self, storey: &mut Storey, height: f64, doors: &[(u32, &Element)]) {
        let frame = storey.frame;
        let mut hung = Vec::new();
        for opening in self
            .all(&[Kind::Opening])
            .filter(|own| own.reaches([height + CUTS[0], height + CUTS[2]]))
        {
            let Some(wall) = opening
                .host
                .and_then(|host| self.elements.get(&host))
                .filter(|host| matches!(host.kind, Kind::Wall | Kind::Glass))
            else {
                continue;
            };
            let door = doors.iter().find(|(id, _)| Some(*id) == opening.filling);
            let footprint =
                oriented(opening.footprint(), door.and_then(|door| door.1.width), Some(wall));
            let is_way = opening.heights[0] <= height + WAY_THROUGH[0]
                && opening.heights[1] >= height + WAY_THROUGH[1];
            let threshold = threshold(&frame, footprint, door.and_then(|door| door.1.width));
            match (door, self.kind(opening.filling)) {
                (Some((id, door)), _) => {
                    let is_raised = (opening.heights[0] - height).abs() > SAME_LEVEL;
                    storey.doubts.extend(is_raised.then_some("a door whose sill is over 0.6 m off its floor is no exit, and is shut unless a room needs it"));
                    hang(
                        storey,
                        door,
                        footprint,
                        if is_raised { Evidence::Lines } else { Evidence::Certain },
                    );
                    hung.push(*id);
                }
                (_, None) if is_way && !is_glazed(storey, &threshold) => {
                    // A niche does not reach through its wall.
                    let reach = frame.pixels(footprint.size.y as f32 / 2.0) + 1.5;
                    if storey
                        .wall_through(&threshold)
                        .flatten()
                        .is_none_or(|[low, high]| high.max(-low) <= reach)
                    {
                        storey.add_door(&threshold, Evidence::Gap);
                    }
                }
                _ => {
                    let (pane, _): (Opening, _) = storey.doorway(&threshold);
                    storey.repaint(&pane, Vec2::ZERO, |cell| {
                        if cell == Cell::Wall { Cell::Glass } else { cell }
                    });
                }
            }
        }
        for (_, door) in doors.iter().filter(|(id, _)| !hung.contains(id)) {
            hang(storey, door, oriented(door.footprint(), door.width, None), Evidence::Certain);
        }
    }
}

/// Adds as much of a door as opens, within the footprint of its opening.
fn hang(storey: &mut Storey, door: &Element, footprint: Footprint, evidence: Evidence) {
    let frame = storey.frame;
    let glaze = |cell: Cell| if matches!(cell, Cell::Door(_)) { cell } else { Cell::Glass };
    let width = door.width.map_or(footprint.size.x, |width| width.min(footprint.size.x));
    let whole = threshold(&frame, footprint, door.width);
    match door.operation {
        Operation::Revolving => {
            let drum = door.footprint();
            let jambs = threshold(&frame, drum, None).ends;
            storey.repaint(
                &Opening { jambs, depth: frame.pixels(drum.size.y as f32) },
                Vec2::ONE,
                glaze,
            );
            storey.doubts.push(REVOLVING);
        }
        Operation::Partly if PARTLY_FIXED.contains(&width) => {
            let (pane, _) = storey.doorway(&whole);
            storey.repaint(&pane, Vec2::new(1.0, 0.0), glaze);
            storey.add_door(&threshold(&frame, footprint, Some(width / 2.0)), evidence);
            storey
                .doubts
                .push("a wide door that slides or has a fixed panel is taken to open by half");
        }
        _ if width > WIDEST_DOOR => storey.add_door(&whole, evidence.max(Evidence::Leaf)),
        _ => storey.add_door(&whole, evidence),
    }
}

/// Whether glass stands in an opening, as that of a curtain wall which is set into another wall.
fn is_glazed(storey: &Storey, threshold: &Threshold) -> bool {
    let ((pane, _), mut glass) = (storey.doorway(threshold), 0);
    pane.each_pixel(&storey.strokes, Vec2::new(0.0, 2.0), |index| {
        glass += usize::from(storey.cells[index] == Cell::Glass)
    });
    glass as f32 > pane.width() / 2.0
}

/// An opening's box, with its width as its first side. It may be deeper than it is wide.
fn oriented(footprint: Footprint, width: Option<f64>, wall: Option<&Element>) -> Footprint {
    let wall = wall
        .filter(|wall| !wall.triangles.is_empty())
        .map(Element::footprint)
        .filter(|wall| wall.size.y < 1.0 && wall.size.x > 1.5 * wall.size.y);
    match (wall, width) {
        (Some(wall), _) => footprint.running(wall.along),
        (None, Some(width))
            if (footprint.size.y - width).abs() < (footprint.size.x - width).abs() =>
        {
            footprint.turned()
        }
        _ => footprint,
    }
}

fn threshold(
    frame: &Frame,
    Footprint { middle, along, size }: Footprint,
    width: Option<f64>,
) -> Threshold {
    let half = width.map_or(size.x, |width| width.min(size.x)) / 2.0;
    let reach = frame.pixels((size.y / 2.0).clamp(0.1, 1.0) as f32);
    Threshold {
        ends: [-half, half].map(|off| frame.at(middle + along * off)),
        reach: [-reach, reach],
    }
}
