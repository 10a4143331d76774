//! Understands a drawing that is made of lines, whether it came as DXF, DWG, PDF or SVG.

mod chords;
mod clutter;
mod columns;
pub mod curves;
mod drawing;
mod flights;
mod floor;
mod gaps;
mod hanging;
mod names;
mod overview;
mod panels;
mod plans;
mod revolving;
mod roles;
mod stairs;
mod swingless;
mod swings;
mod units;

use std::collections::BTreeMap;

use glam::DVec2;

use drawing::Drawing;
pub use names::role_by_name;
pub use units::{POINT, Stated, printed_scales};

use crate::building::{Building, Guess};
use crate::frame::{Bounds, Frame};
use crate::refusal::{Refusal, Result, excerpt, quoted};
use crate::{Imported, Job, Role};

/// A furnished storey of 3,000 m² has about a tenth as many points.
const MOST_POINTS: usize = 6_000_000;
const MOST_LAYERS: usize = 10_000;
/// Two lines join if their ends are within this share of the shorter one, as after rounding.
const JOINT: f64 = 0.004;
/// No arc has so many points, and putting more before them would take long.
const LONGEST_PREPENDED: usize = 200;
/// How much of the outside is shown round a building, m.
const MARGIN: f64 = 1.5;

#[derive(Debug, Clone)]
pub struct Layer {
    pub name: String,
    /// The role that its name or its looks tell, if they do.
    pub role: Option<Role>,
}

/// A line through some points. A closed one ends where it starts.
#[derive(Debug, Clone)]
pub struct Stroke {
    pub layer: usize,
    pub points: Vec<DVec2>,
}

/// A filled shape: what lies within an odd number of its rings.
#[derive(Debug, Clone)]
pub struct Fill {
    pub layer: usize,
    pub rings: Vec<Vec<DVec2>>,
}

#[derive(Debug, Clone)]
pub struct Text {
    pub at: DVec2,
    pub words: String,
}

/// All that one file or page draws, in its own coordinates, with y upwards.
#[derive(Debug, Clone, Default)]
pub struct Linework {
    /// The file's name, without its extension.
    pub name: String,
    pub layers: Vec<Layer>,
    pub strokes: Vec<Stroke>,
    pub fills: Vec<Fill>,
    pub texts: Vec<Text>,
    pub unit: Stated,
    /// What could not be read.
    pub doubts: Vec<String>,
    /// The position of the layer of each name.
    positions: BTreeMap<String, usize>,
    points: usize,
}

impl Linework {
    pub fn named(name: &str) -> Self {
        Self { name: excerpt(name, 60), ..Self::default() }
    }

    /// The position of a layer, which is added with a role if it is new.
    pub fn layer(&mut self, name: &str, role: impl FnOnce() -> Option<Role>) -> usize {
        if let Some(&position) = self.positions.get(name) {
            return position;
        }
        self.positions.insert(name.to_owned(), self.layers.len());
        self.layers.push(Layer { name: excerpt(name, 255), role: role() });
        self.layers.len() - 1
    }

    /// Counts more points against the limit.
    pub fn spend(&mut self, points: usize) -> Result<()> {
        self.points += points;
        if self.points > MOST_POINTS || self.layers.len() > MOST_LAYERS {
            return Err(Refusal::too_large(
                "The drawing has over 6 million points, or over 10,000 layers.",
            ));
        }
        Ok(())
    }

    /// A line that goes on from the last one joins it, so that a curve of many pieces is seen whole.
    pub fn add_stroke(&mut self, layer: usize, mut points: Vec<DVec2>) -> Result<()> {
        self.spend(points.len())?;
        points.dedup();
        if points.len() < 2 || !points.iter().all(is_sound) {
            return Ok(());
        }
        let is_open = |points: &[DVec2]| points.first() != points.last();
        let ends = |points: &[DVec2]| {
            [[points[0], points[1]], [points[points.len() - 1], points[points.len() - 2]]]
        };
        let meet = |[one, inwards]: [DVec2; 2], [other, onwards]: [DVec2; 2]| {
            one.distance(other) <= JOINT * one.distance(inwards).min(other.distance(onwards))
        };
        let [start, end] = ends(&points);
        match self
            .strokes
            .last_mut()
            .filter(|last| last.layer == layer && is_open(&last.points) && is_open(&points))
        {
            Some(last) if meet(ends(&last.points)[1], start) => last.points.extend(&points[1..]),
            Some(last) if meet(ends(&last.points)[1], end) => {
                last.points.extend(points.iter().rev().skip(1))
            }
            Some(last)
                if meet(ends(&last.points)[0], end) && last.points.len() < LONGEST_PREPENDED =>
            {
                last.points.splice(..1, points);
            }
            _ => self.strokes.push(Stroke { layer, points }),
        }
        Ok(())
    }

    pub fn add_fill(&mut self, layer: usize, mut rings: Vec<Vec<DVec2>>) -> Result<()> {
        self.spend(rings.iter().map(Vec::len).sum())?;
        rings.retain(|ring| ring.len() > 2 && ring.iter().all(is_sound));
        rings
            .iter_mut()
            .filter(|ring| ring.first() != ring.last())
            .for_each(|ring| ring.push(ring[0]));
        self.fills.extend((!rings.is_empty()).then_some(Fill { layer, rings }));
        Ok(())
    }

    pub fn add_text(&mut self, at: DVec2, words: &str) {
        let words = excerpt(words, 120);
        self.texts.extend((!words.is_empty() && is_sound(&at)).then_some(Text { at, words }));
    }

    /// The box round all lines and shapes.
    pub fn bounds(&self) -> Bounds {
        let rings = self.fills.iter().flat_map(|fill| &fill.rings);
        Bounds::of(self.strokes.iter().map(|stroke| &stroke.points).chain(rings).flatten().copied())
    }

    /// How many doors are drawn with a leaf and its swing, at whatever size.
    pub fn doors(&self) -> usize {
        swings::find(self).iter().filter(|swing| swing.has_leaf()).count()
    }
}

/// Whether a point is a number, and nearer than the stars.
fn is_sound(point: &DVec2) -> bool {
    point.abs().max_element() < 1e13 && point.is_finite()
}

/// Makes a building of the drawings of one or more files. `pages` has the page that was read, and how many
/// there are.
pub fn import(lineworks: &[Linework], job: &Job, pages: [u32; 2]) -> Result<Imported> {
    let mut building = Building::default();
    let mut drawings: Vec<Drawing> = lineworks
        .iter()
        .map(|linework| Drawing::new(linework, job.choices, &mut building))
        .collect();
    for drawing in &mut drawings {
        drawing.guess_roles(job.progress);
    }
    let plans = plans::find(&drawings, &mut building);
    let overview = overview::of(&drawings, &plans, pages);
    let unknown = job
        .choices
        .layers
        .keys()
        .filter(|name| overview.layers.iter().all(|layer| layer.name != **name));
    let unknown = quoted(unknown);
    (job.progress)(0.8);
    match build(building, &plans).and_then(|building| building.into_scenario(job)) {
        Ok(mut imported) => {
            imported.warnings.extend((!unknown.is_empty()).then(|| {
                format!(
                    "The file has no layer {unknown}, so the role that was given has no effect."
                )
            }));
            Ok(Imported { overview: Some(overview), ..imported })
        }
        Err(refusal) => Err(Refusal { overview: Some(overview.into()), ..refusal }),
    }
}

fn build(mut building: Building, plans: &[plans::Plan]) -> Result<Building> {
    let no_plan = || {
        Refusal::new(
            "No rooms with doors were found, so this may be no floorplan. If it is one, say which layers are its walls.",
        )
    };
    let first = plans.first().ok_or_else(no_plan)?;
    let bounds =
        plans.iter().map(|plan| plan.bounds_on_first(first)).fold(Bounds::EMPTY, Bounds::union);
    let frame = Frame::round(bounds, first.drawing.unit, MARGIN, plans.len())?;
    building.guesses.insert(Guess::Walls);
    for plan in plans {
        let (mut storey, enclosed) = plan.drawing.storey(plan.frame(frame, first), plan.bounds);
        storey.name.clone_from(&plan.name);
        building.storeys.push(storey);
        building.note_enclosure(enclosed);
        building.draws_openings |= plan.drawing.draws_openings();
    }
    let has_doors = building
        .storeys
        .iter()
        .any(|storey| (0..storey.doors.len()).any(|door| storey.has_door(door)));
    if !has_doors && first.drawing.are_walls_guessed() {
        return Err(no_plan());
    }
    building.ground = plans.iter().position(|plan| plan.level >= Some(0)).unwrap_or(0);
    stairs::join_floors(&mut building, plans);
    building.storeys.iter_mut().for_each(|storey| storey.fill_shafts());
    Ok(building)
}
