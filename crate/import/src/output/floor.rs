//! Paints one floor, and lists its zones, doors, exits and stairs.

use std::collections::BTreeMap;

use glam::Vec2;
use muster_plan::backdrop::{OUTSIDE, OUTSIDE_STROKES, THIN_STROKES, WINDOW};
use toml::{Table, Value};

use super::{Lists, picture, rounded, value};
use crate::building::{Building, Rooms};
use crate::storey::{Cell, Storey, Use};

/// The most entries of one list of a scenario.
const MOST_REGIONS: usize = 1024;
/// So many zones are kept for rooms that have to share one.
const SHARED_ZONES: usize = 400;

/// The colours of every floor, which come first in its palette.
const PLAIN: [[u8; 3]; 6] =
    [[0, 0, 0], [255, 255, 255], THIN_STROKES, WINDOW, OUTSIDE, OUTSIDE_STROKES];
const WALL: u16 = 0;
const FLOOR: u16 = 1;
const FLOOR_STROKE: u16 = 2;
const GLASS: u16 = 3;
const OPEN_AIR: u16 = 4;
const OPEN_AIR_STROKE: u16 = 5;

/// One floor while it is painted.
struct Painter<'a> {
    storey: &'a Storey,
    lists: &'a mut Lists,
    palette: Vec<[u8; 3]>,
    /// The list and the keys of the region that each further entry of the palette marks.
    regions: Vec<(&'static str, Table)>,
}

/// Adds a floor to the lists, and returns its picture, which has the name `image`.
pub fn write(
    building: &Building,
    floor: usize,
    rooms: &Rooms,
    image: &str,
    lists: &mut Lists,
) -> Vec<u8> {
    let storey = &building.storeys[floor];
    let mut painter = Painter { storey, lists, palette: PLAIN.to_vec(), regions: Vec::new() };
    let (zones, doors) = (painter.zones(rooms), painter.doors());
    let mut stairs = BTreeMap::new();
    for (number, stair) in (0..).zip(&building.stairs).filter(|(_, stair)| stair.floor == floor) {
        stairs.insert(number, painter.add("stairs", "Stair", stair.keys(&storey.frame)));
    }
    let entry = |(index, cell): (usize, &Cell)| match (*cell, storey.strokes.pixels[index]) {
        (Cell::Wall, _) => WALL,
        (Cell::Glass, _) => GLASS,
        (Cell::Outside, is_stroke) => {
            if is_stroke {
                OPEN_AIR_STROKE
            } else {
                OPEN_AIR
            }
        }
        (Cell::Door(number), _) => doors[usize::from(number)],
        (Cell::Stair(number), _) => stairs.get(&number).copied().unwrap_or(FLOOR),
        (Cell::Floor, true) => FLOOR_STROKE,
        (Cell::Floor, false) => {
            rooms.at(index).and_then(|room| zones.get(room).copied()).unwrap_or(FLOOR)
        }
    };
    let mut indices: Vec<u16> = storey.cells.iter().enumerate().map(entry).collect();
    painter.marked(&mut indices);
    painter.finish(floor, image, &indices)
}

impl Painter<'_> {
    fn count(&self, list: &str) -> usize {
        self.lists.by_key.get(list).map_or(0, Vec::len)
            + self.regions.iter().filter(|region| region.0 == list).count()
    }

    /// Adds a region, and returns the entry that paints it.
    fn add(&mut self, list: &'static str, name: &str, keys: Table) -> u16 {
        let number = self.regions.len();
        let [low, high] = [number % 64, number / 64 % 64].map(|part| part as u8);
        self.palette.push(match list {
            "spawns" => [255 - low, 2 * high, 255 - low],
            "exits" => [2 * high, 230 - low, 0],
            "stairs" => [2 * high, low, 255],
            _ => [255 - high, 130 + low, 0],
        });
        let mut table = Table::from_iter([("name".to_owned(), self.lists.unique(name).into())]);
        table.extend(keys);
        self.regions.push((list, table));
        (self.palette.len() - 1) as u16
    }

    /// The entry of each room. Once zones run short, the rooms of one use share one.
    fn zones(&mut self, rooms: &Rooms) -> Vec<u16> {
        let mut shared = BTreeMap::<Use, u16>::new();
        let entry = |zone: &Option<(String, Use)>| {
            let Some((name, own)) = zone else { return FLOOR };
            let keys = Table::from_iter([("use".to_owned(), value(own))]);
            if self.count("spawns") < MOST_REGIONS - SHARED_ZONES {
                return self.add("spawns", name, keys);
            }
            *shared.entry(*own).or_insert_with(|| self.add("spawns", "Further rooms", keys))
        };
        rooms.zones.iter().map(entry).collect()
    }

    /// The entry of each door.
    fn doors(&mut self) -> Vec<u16> {
        let storey = self.storey;
        let mut order: Vec<usize> = (0..storey.doors.len()).collect();
        order.sort_by_key(|&number| storey.frame.index_at(storey.doors[number].opening.middle()));
        let mut entries = vec![GLASS; order.len()];
        for number in order.into_iter().filter(|&number| storey.doors[number].is_open) {
            let door = &storey.doors[number];
            entries[number] = match door.is_outer {
                true => self.add_exit("Exit", Table::new(), Some(door.opening.middle())),
                false if self.count("doors") < MOST_REGIONS => {
                    self.add("doors", "Door", Table::new())
                }
                false => FLOOR,
            };
        }
        entries
    }

    /// An exit with a `middle` is noted as the file's own, so that a revision may move or remove it.
    fn add_exit(&mut self, name: &str, keys: Table, middle: Option<Vec2>) -> u16 {
        self.lists.exits.extend(
            middle.map(|middle| self.storey.frame.point_at(middle).to_array().map(rounded)),
        );
        self.add("exits", name, keys)
    }

    /// Paints the people and the exits that the file marks.
    fn marked(&mut self, indices: &mut [u16]) {
        let storey = self.storey;
        for group in &storey.groups {
            let mut keys = group.settings.clone();
            keys.extend(
                (!keys.contains_key("count")).then(|| ("use".to_owned(), value(Use::Office))),
            );
            let entry = self.add("spawns", &group.name, keys);
            group.pixels.iter().for_each(|&index| indices[index] = entry);
        }
        for exit in &storey.exits {
            let middle = exit.pixels.iter().map(|&index| storey.frame.centre(index)).sum::<Vec2>()
                / exit.pixels.len() as f32;
            let entry = self.add_exit(
                &exit.name,
                Table::from_iter(exit.rate.map(|rate| ("rate".to_owned(), rate.into()))),
                (!exit.is_chosen).then_some(middle),
            );
            exit.pixels.iter().for_each(|&index| indices[index] = entry);
        }
    }

    fn finish(self, floor: usize, image: &str, indices: &[u16]) -> Vec<u8> {
        let mut is_used = vec![false; self.palette.len()];
        indices.iter().for_each(|&entry| is_used[usize::from(entry)] = true);
        // A palette too long for a PNG is stored by colour.
        let is_indexed = self.palette.len() <= picture::LONGEST_PALETTE;
        let marker = |entry: usize| match self.palette[entry] {
            _ if is_indexed => value(entry),
            [red, green, blue] => format!("#{red:02x}{green:02x}{blue:02x}").into(),
        };
        let markers = |entries: &[u16]| -> Value {
            let used =
                entries.iter().map(|&entry| usize::from(entry)).filter(|&entry| is_used[entry]);
            used.map(marker).collect::<Vec<_>>().into()
        };
        let mut own = Table::from_iter([
            ("name".to_owned(), self.storey.name.clone().into()),
            ("image".to_owned(), image.into()),
        ]);
        own.extend(
            self.storey
                .elevation
                .map(|elevation| ("elevation".to_owned(), rounded(elevation).into())),
        );
        own.insert("walls".into(), markers(&[WALL, GLASS, OPEN_AIR, OPEN_AIR_STROKE]));
        own.insert("free".into(), markers(&[FLOOR, FLOOR_STROKE]));
        self.lists.by_key.entry("floors").or_default().push(own);
        for (entry, (list, mut keys)) in
            (PLAIN.len()..).zip(self.regions).filter(|(entry, _)| is_used[*entry])
        {
            keys.insert("floor".into(), value(floor));
            keys.insert(if is_indexed { "index" } else { "colour" }.into(), marker(entry));
            self.lists.by_key.entry(list).or_default().push(keys);
        }
        picture::indexed(self.storey.frame.width, &self.palette, indices)
    }
}
