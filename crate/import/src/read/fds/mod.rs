//! The geometry of an FDS input file. Obstructions are not snapped to the meshes.

mod blocks;
mod records;

use std::collections::BTreeMap;

use blocks::{Block, Blocks};

use crate::Choices;
use crate::building::{Building, MOST_FLOORS};
use crate::frame::{Bounds, Frame, sides};
use crate::refusal::{Refusal, Result};
use crate::storey::{Barriers, Cell, Clues, Enclosed, Evidence, Storey, Threshold};
use crate::treads::Treads;

/// What is solid at this height above the floor is wall, m.
const HEAD: f64 = 1.5;
/// People step over what is lower, m.
const KERB: f64 = 0.3;
/// A floor has this much room above it, m.
const HEADROOM: f64 = 1.8;
/// What is lower than a head is a parapet if it is this high and at most this thick, m.
const PARAPET: [f64; 2] = [0.85, 0.26];
/// A floor covers this share of the meshes, or this area, m².
const LEAST_COVER: [f64; 2] = [0.15, 20.0];
/// A lintel starts below this, m.
const HIGHEST_LINTEL: f64 = 3.2;
/// A wider vent is the open side of the domain, m.
const WIDEST_DOOR: f64 = 6.0;

pub fn building(text: &str, choices: &Choices) -> Result<Building> {
    let records = records::read(text)?;
    let blocks = Blocks::of(&records)?;
    let bounds =
        blocks.meshes.iter().map(Block::plan).reduce(Bounds::union).ok_or(Refusal::new(
            "There is no &MESH with an XB. Give the file that FDS is run with.",
        ))?;
    let levels = blocks.levels(bounds);
    let frame = Frame::round(bounds, choices.metres_per_unit.unwrap_or(1.0), 0.6, levels.len())?;
    let mut building = Building::default();
    for (floor, &level) in levels.iter().enumerate() {
        let mut storey = blocks.storey(frame, level, floor == 0, &mut building);
        (storey.name, storey.elevation) = (format!("Floor at {level} m"), Some(level));
        building.storeys.push(storey);
    }
    for (floor, pair) in levels.windows(2).enumerate() {
        let stairs = blocks.stairs(frame, [pair[0], pair[1]]);
        if stairs
            .into_iter()
            .filter(|treads| {
                building.add_stair(floor, (pair[1] - pair[0]) as f32, treads.clone(), false)
            })
            .count()
            == 0
        {
            building
                .doubt(format!("no stair was found up to the floor at {} m. Draw one", pair[1]));
        }
    }
    for (floor, storey) in building.storeys.iter_mut().enumerate() {
        let is_open = storey.frame.inner().any(|index| {
            storey
                .frame
                .beside(index)
                .iter()
                .any(|&near| storey.frame.is_on_edge(near) && storey.cells[near] == Cell::Floor)
        });
        if floor > 0 || !is_open || storey.enclose(&Clues::default()) == Enclosed::Not {
            storey.part_rooms();
        }
    }
    let has = |kind: &str| records.iter().any(|record| record.kind == kind);
    let doubts = [
        (
            blocks.has_controlled,
            "obstructions and holes that come or go during the fire are all taken to be there",
        ),
        (has("GEOM"), "shapes that are given as &GEOM are left out, so walls may be missing"),
        (
            has("CATF"),
            "the files that &CATF names are not read, so walls may be missing. Join them into one",
        ),
    ];
    doubts.into_iter().filter(|doubt| doubt.0).for_each(|doubt| building.doubt(doubt.1));
    Ok(building)
}

impl Blocks {
    /// The height of each floor: the bottom of the meshes, and the top of each large slab with room above it.
    fn levels(&self, bounds: Bounds) -> Vec<f64> {
        let millimetres = |height: f64| (height * 1e3).round() as i64;
        let bottom = self.meshes.iter().map(|mesh| mesh.min.z).fold(f64::MAX, f64::min);
        let mut areas = BTreeMap::from([(millimetres(bottom), f64::MAX)]);
        for solid in self.solids.iter().filter(|solid| solid.plan().size().min_element() > 0.7) {
            *areas.entry(millimetres(solid.max.z)).or_default() +=
                solid.plan().intersection(bounds).area();
        }
        let covered = |blocks: &[Block], height: f64| -> f64 {
            blocks
                .iter()
                .filter(|block| block.has_height(height))
                .map(|block| block.plan().area())
                .sum()
        };
        let mut levels: Vec<f64> = Vec::new();
        for (level, area) in
            areas.into_iter().map(|(level, area)| (level as f64 / 1e3, area)).filter(|own| {
                own.0 >= bottom - 1e-3
                    && own.1 >= (LEAST_COVER[0] * bounds.area()).min(LEAST_COVER[1])
            })
        {
            let has_room = covered(&self.meshes, level + HEADROOM) > 0.0
                && covered(&self.solids, level + 0.05) < 0.7 * area.min(bounds.area());
            // A roof has no walls on it.
            let is_built_on = levels.is_empty()
                || covered(&self.solids, level + HEAD) > 0.0
                || self.vents.iter().all(|vent| vent.min.z < level);
            if has_room
                && is_built_on
                && levels.last().is_none_or(|below| level - below >= HEADROOM)
            {
                levels.push(level);
            }
        }
        levels.truncate(MOST_FLOORS + 1);
        if levels.is_empty() { vec![bottom] } else { levels }
    }

    fn storey(&self, frame: Frame, level: f64, is_lowest: bool, building: &mut Building) -> Storey {
        let mut storey = Storey::filled(frame, Cell::Outside);
        let mut in_mesh = frame.mask();
        for mesh in self.meshes.iter().filter(|mesh| mesh.has_height(level + HEAD)) {
            frame.fill(&[mesh.plan().ring()], |index| in_mesh.pixels[index] = true);
        }
        let is_underfoot =
            |block: &&Block| (block.max.z - level).abs() <= KERB && block.min.z <= level;
        let ground = self.meshes.iter().filter(|mesh| is_lowest && mesh.min.z >= level - KERB);
        for block in self.solids.iter().filter(is_underfoot).chain(ground) {
            frame.fill(&[block.plan().ring()], |index| {
                if in_mesh.pixels[index] {
                    storey.cells[index] = Cell::Floor
                }
            });
        }
        let mut overhead = frame.mask();
        for lintel in self.solids.iter().filter(|solid| {
            solid.min.z > level + HEAD
                && solid.min.z < level + HIGHEST_LINTEL
                && solid.plan().size().min_element() <= 0.6
        }) {
            frame.fill(&[lintel.plan().grown(2.0 * frame.pixel).ring()], |index| {
                overhead.pixels[index] = true
            });
        }
        let mut barriers = Barriers::default();
        for solid in self
            .solids
            .iter()
            .filter(|solid| solid.min.z <= level + HEAD && solid.max.z > level + KERB)
        {
            let (ring, size) = (solid.plan().ring(), solid.plan().size());
            let is_under_lintel = ring.iter().all(|&corner| {
                frame.index_at(frame.at(corner)).is_some_and(|index| overhead.pixels[index])
            });
            let is_parapet = solid.max.z >= level + PARAPET[0] && size.min_element() <= PARAPET[1];
            let cell = match () {
                () if solid.has_height(level + HEAD) => Cell::Wall,
                () if solid.is_under_hole || (is_under_lintel && size.min_element() <= 0.6) => {
                    Cell::Glass
                }
                () if is_parapet => Cell::Wall,
                () => {
                    sides(&ring).for_each(|ends| {
                        frame.line(ends, |index, _| storey.strokes.pixels[index] = true)
                    });
                    building.doubt("obstructions lower than 1.5 m are taken for furniture, and are in nobody's way unless they are thin as a parapet");
                    continue;
                }
            };
            barriers.lines.extend(
                sides(&ring).filter(|_| size.min_element() < frame.pixel).map(|ends| (ends, cell)),
            );
            barriers.shapes.push((sides(&ring).collect(), cell));
        }
        storey.draw(&barriers);
        storey.rim();
        self.open_vents(&mut storey, level, is_lowest);
        storey
    }

    /// A vent as high as a door is one. A wide one lets the floor run on to the frame's edge, as the outside.
    fn open_vents(&self, storey: &mut Storey, level: f64, is_lowest: bool) {
        let frame = storey.frame;
        for vent in self
            .vents
            .iter()
            .filter(|vent| vent.min.z <= level + KERB && vent.max.z >= level + HEADROOM - 0.1)
        {
            let plan = vent.plan();
            let across =
                if plan.size().x < plan.size().y { glam::DVec2::X } else { glam::DVec2::Y };
            let is_whole_side = self.meshes.iter().any(|mesh| {
                vent.max.z >= mesh.max.z
                    && plan.size().max_element() >= (mesh.plan().size() * across.perp()).length()
            });
            let reach = frame.pixels(0.15);
            if is_whole_side || plan.size().max_element() > WIDEST_DOOR {
                let beyond = Bounds { min: plan.min - across, max: plan.max + across };
                let is_beyond = |index: usize| {
                    self.meshes
                        .iter()
                        .all(|mesh| !mesh.plan().holds(frame.point_at(frame.centre(index))))
                };
                frame.fill(&[beyond.ring()], |index| {
                    if is_lowest && is_beyond(index) {
                        storey.cells[index] = Cell::Floor
                    }
                });
            } else if [-1.0, 1.0].iter().any(|&side| {
                storey.at(frame.at(plan.middle() + across * (0.05 * side))) == Cell::Floor
            }) {
                storey.add_door(
                    &Threshold {
                        ends: [plan.min, plan.max].map(|end| frame.at(end)),
                        reach: [-reach, reach],
                    },
                    Evidence::Certain,
                );
            }
        }
    }

    /// The tops of the obstructions that lead down from a floor to the one below, step by step.
    fn stairs(&self, frame: Frame, [low, high]: [f64; 2]) -> Vec<Treads> {
        let mut heights = vec![0.0_f32; frame.len()];
        let between = |solid: &&Block| solid.max.z > low + 0.02 && solid.max.z < high - 0.02;
        for solid in self.solids.iter().filter(between) {
            frame.fill(&[solid.plan().ring()], |index| {
                heights[index] = heights[index].max((solid.max.z - low) as f32)
            });
        }
        for solid in
            self.solids.iter().filter(|solid| solid.max.z > low && solid.min.z < high + HEADROOM)
        {
            let is_in_the_way = |height: f64| {
                solid.max.z > low + height + 0.02 && solid.min.z < low + height + HEAD
            };
            frame.fill(&[solid.plan().ring()], |index| {
                if is_in_the_way(heights[index].into()) {
                    heights[index] = 0.0
                }
            });
        }
        let mut stairs = Vec::new();
        for top in frame.inner() {
            if f64::from(heights[top]) < high - low - 0.45 {
                continue;
            }
            let mut treads = Treads::from([(top, std::mem::take(&mut heights[top]))]);
            let mut front = vec![top];
            while let Some(index) = front.pop().filter(|&index| !frame.is_on_edge(index)) {
                for near in frame.beside(index) {
                    if heights[near] > 0.0
                        && (heights[near] - treads[&index]).abs() <= KERB as f32 + 0.01
                    {
                        treads.insert(near, std::mem::take(&mut heights[near]));
                        front.push(near);
                    }
                }
            }
            stairs.extend(
                treads.values().any(|&height| f64::from(height) <= KERB + 0.01).then_some(treads),
            );
        }
        stairs
    }
}
