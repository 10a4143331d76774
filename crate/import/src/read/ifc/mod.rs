//! IFC 2x3 and 4.

mod floor;
mod model;
mod operation;
mod solids;

use std::collections::BTreeMap;

use floor::{Level, SAME_LEVEL};
use model::{Element, Kind, Model};

use crate::building::{Building, Guess};
use crate::frame::{Bounds, Frame};
use crate::refusal::{Refusal, Result, counted, quoted};
use crate::storey::{Cell, Clues};
use crate::treads::Treads;
use crate::{Imported, Job};

/// Walls are at least this high on a floor that people use, and two floors this far apart, m.
const HEADROOM: f64 = 1.8;
/// How much of the outside is shown round a building, m.
const MARGIN: f64 = 1.5;

/// Reads the building in an IFC file.
///
/// # Errors
/// When the file is damaged, or has no floor with walls.
pub fn ifc(job: &Job) -> Result<Imported> {
    let (_, bytes) = job.only_file()?;
    if !bytes
        .trim_ascii_start()
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(bytes.trim_ascii_start())
        .starts_with(b"ISO-10303-21")
    {
        return Err(Refusal::new(
            "This is no IFC file in STEP form. Export the model as .ifc, and not as XML.",
        ));
    }
    if !bytes[bytes.len().saturating_sub(2048)..].windows(13).any(|mark| mark == b"END-ISO-10303") {
        return Err(Refusal::damaged("it does not end as an IFC file does"));
    }
    let model = Model::read(bytes, &|share| (job.progress)(0.8 * share))?;
    let mut building = Building::default();
    let floors = model.floors(&mut building);
    let bounds = model.bounds(
        &floors,
        job.choices.region.map(|region| Bounds::between(region.map(|own| own * model.unit))),
    );
    if floors.is_empty() || bounds.is_empty() {
        return Err(Refusal::new(
            "No storey with walls was found. Export the architect's model, with its walls, doors and slabs.",
        ));
    }
    // The triangles are in metres by the file's own unit.
    let frame = Frame::round(
        bounds,
        job.choices.metres_per_unit.map_or(1.0, |unit| unit / model.unit),
        MARGIN,
        floors.len(),
    )?;
    let heights: Vec<f64> = floors.iter().map(|floor| floor.1).collect();
    let mut levels: Vec<Level> = (0..floors.len())
        .map(|floor| model.level(frame, heights[floor], &model.doors_on(floor, &heights)))
        .collect();
    building.ground = ground(&levels, &heights);
    let mut exits = Vec::new();
    for (floor, ((name, height), level)) in floors.into_iter().zip(levels.drain(..)).enumerate() {
        let Level { mut storey, slab, spaces, holes } = level;
        (storey.name, storey.elevation) = (name, Some(height * frame.unit));
        let has_slab =
            frame.area(slab.pixels.iter().filter(|&&is_set| is_set).count() as u32) > 2.0;
        if floor <= building.ground || !has_slab {
            let indoors = spaces.pixels.contains(&true).then_some(spaces.clone());
            building.note_enclosure(storey.enclose(&Clues { indoors, ..Clues::default() }));
        }
        if floor == building.ground {
            exits = storey.doors.iter().map(|door| door.is_outer).collect();
        }
        let is_void = |index: usize| {
            floor > 0
                && has_slab
                && (holes.pixels[index] || (!slab.pixels[index] && floor > building.ground))
        };
        (0..frame.len()).filter(|&index| is_void(index)).for_each(|index| {
            if storey.cells[index] == Cell::Floor {
                storey.cells[index] = Cell::Outside
            }
        });
        building.storeys.push(storey);
    }
    model.add_stairs(&mut building, &heights);
    for (floor, storey) in building.storeys.iter_mut().enumerate() {
        storey.part_rooms();
        if floor == building.ground {
            // A door to a lift's shaft or to the well of a stair leads to a void, and not out.
            for (number, door) in storey.doors.iter_mut().enumerate() {
                door.is_outer &= exits.get(number) == Some(&true);
            }
        }
        storey.fill_shafts();
        storey.frame =
            Frame { origin: frame.origin / model.unit, unit: frame.unit * model.unit, ..frame };
    }
    model.note_omissions(&mut building);
    building.guesses.insert(Guess::Walls);
    building.into_scenario(job)
}

/// Of the floors that have a door to the open, the one nearest to the height of zero, or else to the lowest.
fn ground(levels: &[Level], heights: &[f64]) -> usize {
    let has_outer_door = |floor: &usize| {
        let mut storey = levels[*floor].storey.clone();
        storey.enclose(&Clues::default());
        storey.doors.iter().any(|door| door.is_outer)
    };
    let mut floors: Vec<usize> = (0..levels.len()).collect();
    floors.sort_by(|&a, &b| heights[a].abs().total_cmp(&heights[b].abs()));
    floors.iter().copied().find(has_outer_door).unwrap_or(floors[0])
}

impl Model {
    /// The name and the height of each storey that people use, from the lowest up. That leaves out foundations
    /// and roofs.
    fn floors(&self, building: &mut Building) -> Vec<(String, f64)> {
        let mut storeys = self.storeys.clone();
        storeys.extend(storeys.is_empty().then(|| {
            (
                String::new(),
                self.all(&[Kind::Wall]).map(|wall| wall.heights[0]).fold(f64::MAX, f64::min),
            )
        }));
        let doors = |height: f64| {
            self.all(&[Kind::Door])
                .filter(|door| (door.heights[0] - height).abs() <= SAME_LEVEL)
                .map(|door| 1.0 - (door.heights[0] - height).abs())
                .sum::<f64>()
        };
        let is_used = |&(_, height): &(String, f64)| {
            let has_slab =
                self.all(&[Kind::Slab]).any(|slab| (slab.heights[1] - height).abs() <= SAME_LEVEL);
            let has_walls = self.has_high_walls(height);
            let has_spaces = self
                .all(&[Kind::Space])
                .any(|space| (space.heights[0] - height).abs() <= SAME_LEVEL);
            let is_climbed = self.all(&[Kind::Stair]).any(|stair| {
                stair.heights[0] < height - 1.0 && stair.heights[1] > height - SAME_LEVEL
            });
            doors(height) > 0.0
                || (has_walls
                    && (has_spaces
                        || (has_slab && is_climbed)
                        || self.all(&[Kind::Door]).next().is_none()))
        };
        let (mut floors, unused): (Vec<_>, Vec<_>) = storeys.into_iter().partition(is_used);
        // Of two storeys that are too close to be floors, that with more doors is meant.
        floors.sort_by(|a, b| doors(b.1).total_cmp(&doors(a.1)));
        let mut kept: Vec<(String, f64)> = Vec::new();
        for floor in floors {
            match kept.iter().find(|other| (other.1 - floor.1).abs() < HEADROOM) {
                Some(other) if (other.1 - floor.1).abs() > SAME_LEVEL => {
                    building.doubt(format!("the storey \"{}\" is less than {HEADROOM} m from \"{}\", and is laid on it without its steps", floor.0, other.0));
                }
                Some(_) => {}
                None => kept.push(floor),
            }
        }
        let could_be_floor = |&&(_, height): &&(String, f64)| {
            let has_spaces = self
                .all(&[Kind::Space])
                .any(|space| (space.heights[0] - height).abs() <= SAME_LEVEL);
            (has_spaces || self.has_high_walls(height))
                && kept.iter().all(|floor| (floor.1 - height).abs() > SAME_LEVEL)
        };
        let left_out = quoted(unused.iter().filter(could_be_floor).map(|storey| &storey.0));
        building.doubts.extend((!left_out.is_empty()).then(|| format!("{left_out} has no door, and is left out as a roof or a foundation. If it is a floor, its people are missing")));
        kept.sort_by(|a, b| a.1.total_cmp(&b.1));
        kept
    }

    fn has_high_walls(&self, height: f64) -> bool {
        self.all(&[Kind::Wall, Kind::Glass]).any(|wall| {
            wall.heights[0] < height + SAME_LEVEL && wall.heights[1] > height + HEADROOM
        })
    }

    /// The box round the walls of some floors, within any region, without what strays far from the rest.
    fn bounds(&self, floors: &[(String, f64)], region: Option<Bounds>) -> Bounds {
        /// A wall strays if it is this far from the middle one, m.
        const FAR: f64 = 600.0;
        let walls = self.all(&[
            Kind::Wall,
            Kind::Glass,
            Kind::Column,
            Kind::Railing,
            Kind::Stair,
            Kind::Space,
        ]);
        let mut boxes: Vec<Bounds> = walls
            .filter(|wall| floors.iter().any(|floor| wall.reaches([floor.1, floor.1 + HEADROOM])))
            .map(|wall| Bounds::of(wall.points()))
            .collect();
        boxes.sort_by(|a, b| a.middle().element_sum().total_cmp(&b.middle().element_sum()));
        let near = |own: &&Bounds| own.middle().distance(boxes[boxes.len() / 2].middle()) < FAR;
        let all = boxes.iter().filter(near).copied().fold(Bounds::EMPTY, Bounds::union);
        region.map_or(all, |region| all.intersection(region))
    }

    /// The doors whose sills are nearest to a floor, and within a body's height of it.
    fn doors_on(&self, floor: usize, heights: &[f64]) -> Vec<(u32, &Element)> {
        let off = |door: &Element, floor: usize| (door.heights[0] - heights[floor]).abs();
        let is_own = |door: &Element| {
            off(door, floor) < HEADROOM
                && (0..heights.len()).all(|other| off(door, other) >= off(door, floor))
        };
        let is_high = |door: &Element| door.heights[1] - door.heights[0] > 1.2;
        self.elements
            .iter()
            .filter(|(_, own)| own.kind == Kind::Door && is_high(own) && is_own(own))
            .map(|(&id, door)| (id, door))
            .collect()
    }

    /// The flights and landings of one stair are taken together, between each two floors.
    fn add_stairs(&self, building: &mut Building, heights: &[f64]) {
        let mut wholes = BTreeMap::<u32, Vec<&Element>>::new();
        for (&id, part) in self.elements.iter().filter(|(_, own)| {
            matches!(own.kind, Kind::Stair | Kind::Ramp) && !own.triangles.is_empty()
        }) {
            wholes
                .entry(
                    part.host
                        .filter(|&host| self.kind(Some(host)) == Some(part.kind))
                        .unwrap_or(id),
                )
                .or_default()
                .push(part);
        }
        for (floor, pair) in heights.windows(2).enumerate() {
            let (frame, rise, known) =
                (building.storeys[floor].frame, pair[1] - pair[0], building.stairs.len());
            let mut unjoined = 0;
            for parts in wholes.values().filter(|parts| {
                parts.iter().any(|part| part.reaches([pair[0] + 1.0, pair[1] - SAME_LEVEL]))
            }) {
                let (mut treads, is_ramp) = (Treads::new(), parts[0].kind == Kind::Ramp);
                for part in parts {
                    part.faces(&frame, if is_ramp { 0.9 } else { 0.99 }, |index, height| {
                        if (0.02..rise + 0.1).contains(&(height - pair[0])) {
                            let own = treads.entry(index).or_default();
                            *own = own.max(((height - pair[0]) * frame.unit) as f32);
                        }
                    });
                }
                unjoined += usize::from(!building.add_stair(
                    floor,
                    (rise * frame.unit) as f32,
                    treads,
                    is_ramp,
                ));
            }
            let [below, above] =
                [floor, floor + 1].map(|floor| building.storeys[floor].name.clone());
            if unjoined > 0 {
                building.doubt(format!("{} could not be followed from \"{below}\" to \"{above}\". Draw what is missing", counted(unjoined, "stair")));
            } else if building.stairs.len() == known {
                building.doubt(format!(
                    "the model has no stair between \"{below}\" and \"{above}\". Draw one"
                ));
            }
        }
    }

    fn note_omissions(&self, building: &mut Building) {
        let unread = self
            .unread
            .iter()
            .filter(|kind| {
                !matches!(
                    kind,
                    Kind::Furniture | Kind::Proxy | Kind::Space | Kind::Window | Kind::Roof
                )
            })
            .count();
        if unread > 0 {
            building.doubt(format!(
                "the shapes of {} could not be read, so walls, doors or stairs may be missing",
                counted(unread, "element")
            ));
        }
        if !self.lifts.is_empty() {
            let names =
                self.lifts.iter().map(|name| if name.is_empty() { "unnamed" } else { name });
            building.doubt(format!(
                "lifts and escalators are not read: {}. Nobody uses them, and they are in nobody's way",
                quoted(names)
            ));
        }
        let is_large = |proxy: &&Element| {
            proxy.heights[1] - proxy.heights[0] > HEADROOM && proxy.footprint().size.x > 1.0
        };
        let proxies = self.all(&[Kind::Proxy]).filter(is_large).count();
        if proxies > 0 {
            building.doubt(format!(
                "{} of no stated kind could be walls or stairs, and are only shown",
                counted(proxies, "large element")
            ));
        }
    }
}
