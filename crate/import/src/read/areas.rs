//! Makes a floor of a walkable area that is given as polygons.

use glam::DVec2;

use crate::building::Building;
use crate::frame::{Bounds, Frame, sides};
use crate::refusal::{Refusal, Result, quoted};
use crate::storey::{Barriers, Cell, Group, MarkedExit, Storey};

/// Room for the wall round the area, m.
const MARGIN: f64 = 0.5;

/// What lies within an odd number of some rings, each of which ends where it starts.
pub type Polygon = Vec<Vec<DVec2>>;

/// A floor as another simulator has it.
#[derive(Default)]
pub struct Areas {
    pub walkable: Vec<Polygon>,
    pub obstacles: Vec<Polygon>,
    /// Each exit with its name, and the most people who pass it in a second.
    pub exits: Vec<(String, Polygon, Option<f64>)>,
    /// Each group of people with its name, and further keys of its zone.
    pub groups: Vec<(String, Polygon, toml::Table)>,
}

impl Areas {
    /// `unit` is the length of the coordinates' unit, m.
    pub fn into_building(self, unit: f64) -> Result<Building> {
        let bounds = Bounds::of(self.walkable.iter().flatten().flatten().copied());
        let frame = Frame::round(bounds, unit, MARGIN, 1)?;
        let mut storey = Storey::filled(frame, Cell::Outside);
        for polygon in &self.walkable {
            frame.fill(&polygon[..1], |index| {
                if storey.cells[index] == Cell::Outside {
                    storey.cells[index] = Cell::Wall
                }
            });
            frame.fill(polygon, |index| storey.cells[index] = Cell::Floor);
        }
        self.obstacles
            .iter()
            .for_each(|polygon| frame.fill(polygon, |index| storey.cells[index] = Cell::Wall));
        self.keep_thin_walls(&mut storey);
        if !storey.cells.contains(&Cell::Floor) {
            return Err(Refusal::new("The walkable area is empty. Check its polygons."));
        }
        let mut off_floor = Vec::new();
        let mut pixels_of = |name: &str, polygon: &Polygon| {
            let mut pixels = Vec::new();
            frame.fill(polygon, |index| pixels.push(index));
            if pixels.is_empty() {
                polygon
                    .iter()
                    .flat_map(|ring| sides(ring))
                    .for_each(|ends| frame.line(ends, |index, _| pixels.push(index)));
            }
            pixels.retain(|&index| storey.cells[index] == Cell::Floor);
            off_floor.extend(pixels.is_empty().then(|| name.to_owned()));
            Some(pixels).filter(|pixels| !pixels.is_empty())
        };
        let exits: Vec<MarkedExit> = self
            .exits
            .into_iter()
            .filter_map(|(name, polygon, rate)| {
                Some(MarkedExit {
                    pixels: pixels_of(&name, &polygon)?,
                    name,
                    rate,
                    is_chosen: false,
                })
            })
            .collect();
        let groups: Vec<Group> = self
            .groups
            .into_iter()
            .filter_map(|(name, polygon, settings)| {
                Some(Group { pixels: pixels_of(&name, &polygon)?, name, settings })
            })
            .collect();
        if !off_floor.is_empty() {
            return Err(Refusal::new(format!(
                "There is no walkable area under {}. Move it on to the floor, or remove it.",
                quoted(off_floor)
            )));
        }
        if groups.is_empty() {
            storey.part_rooms();
        }
        (storey.exits, storey.groups) = (exits, groups);
        Ok(Building { storeys: vec![storey], ..Building::default() })
    }

    /// A wall that is thinner than a pixel would otherwise be lost. The edge between two walkable polygons is
    /// no wall.
    fn keep_thin_walls(&self, storey: &mut Storey) {
        let is_within = |point: DVec2, polygon: &Polygon| {
            let crosses = |[from, to]: &[DVec2; 2]| {
                (from.y > point.y) != (to.y > point.y)
                    && point.x < from.x + (to.x - from.x) * (point.y - from.y) / (to.y - from.y)
            };
            polygon.iter().flat_map(|ring| sides(ring)).filter(crosses).count() % 2 == 1
        };
        let is_shared = |own: usize, [from, to]: [DVec2; 2]| {
            let aside = (to - from).normalize_or_zero().perp() * (1e-6 / storey.frame.unit);
            let mut others = self.walkable.iter().enumerate().filter(|(other, _)| *other != own);
            others.any(|(_, other)| {
                [aside, -aside].iter().any(|&aside| is_within(from.midpoint(to) + aside, other))
            })
        };
        let edges =
            |polygon: &'_ Polygon| polygon.iter().flat_map(|ring| sides(ring)).collect::<Vec<_>>();
        let outer = self.walkable.iter().enumerate().flat_map(|(own, polygon)| {
            edges(polygon).into_iter().filter(move |&ends| !is_shared(own, ends))
        });
        let lines = outer
            .chain(self.obstacles.iter().flat_map(edges))
            .map(|ends| (ends, Cell::Wall))
            .collect();
        let barriers = Barriers { lines, shapes: Vec::new() };
        storey.draw(&barriers);
        storey.trim(&barriers.lines);
    }
}
