//! Names the rooms, and gives each a use.

use glam::Vec2;
use muster_plan::room_shapes::{NARROWEST_ROOM, SMALLEST_OCCUPIED, is_corridor};
use muster_plan::{Patches, STEP};

use super::{Building, Guess};
use crate::refusal::excerpt;
use crate::storey::{Cell, Storey, Use};

/// A name tells the use of a room up to this area, m², also among other names. A larger one is open-plan.
const LARGEST_NAMED: f64 = 60.0;
/// A room that is wider than this, m, has people whatever it is called.
const WIDEST_EMPTY: f32 = 5.0;

/// The patches of a floor between its walls, doors and stairs.
pub struct Rooms {
    pub patches: Patches<bool>,
    /// The name and the use of each patch that is a room with a way out.
    pub zones: Vec<Option<(String, Use)>>,
}

impl Rooms {
    pub fn of(storey: &Storey) -> Self {
        Self { patches: storey.mask(|cell| cell == Cell::Floor).patches(true), zones: Vec::new() }
    }

    pub fn at(&self, index: usize) -> Option<usize> {
        Some(self.patches.of_pixel[index] as usize).filter(|&room| room < self.patches.list.len())
    }

    /// The room at a position, or within a stride of it.
    pub fn near(&self, storey: &Storey, position: Vec2) -> Option<usize> {
        let offsets = [0.0, 0.1, 0.3, 0.6].into_iter().flat_map(|off| {
            [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| side * storey.frame.pixels(off))
        });
        offsets.into_iter().find_map(|off| self.at(storey.frame.index_at(position + off)?))
    }

    /// Wipes the lines from each room that they fill, as those of small tiles do. Nobody starts on a line.
    fn clear_patterns(&self, storey: &mut Storey) {
        /// Someone can start this far from a wall, m.
        const CLEARANCE: f32 = 0.27;
        let least = (storey.frame.pixels(CLEARANCE) * f32::from(STEP)) as u16;
        let clearances = storey.mask(|cell| cell == Cell::Floor).distances_to(false);
        let (mut blank, mut has_spot) =
            (vec![0; self.patches.list.len()], vec![false; self.patches.list.len()]);
        for (index, room) in
            (0..clearances.len()).filter_map(|index| Some((index, self.at(index)?)))
        {
            blank[room] += u32::from(!storey.strokes.pixels[index]);
            has_spot[room] |= !storey.strokes.pixels[index] && clearances[index] >= least;
        }
        for (index, is_stroke) in storey.strokes.pixels.iter_mut().enumerate() {
            *is_stroke &= self.at(index).is_none_or(|room| {
                has_spot[room] && 2 * blank[room] > self.patches.list[room].pixels
            });
        }
    }

    /// `usual` is the use of a room of which nothing is known.
    fn furnish(&mut self, storey: &Storey, is_wanted: impl Fn(usize) -> bool, usual: Use) {
        let mut doorways = vec![0; self.patches.list.len()];
        for door in storey.doors.iter().filter(|door| door.is_open) {
            storey
                .spaces_beside(&door.opening, &self.patches)
                .into_iter()
                .flatten()
                .flatten()
                .for_each(|room| doorways[room] += 1);
        }
        let mut labels = vec![Vec::new(); self.patches.list.len()];
        for label in &storey.labels {
            let room = storey.frame.index_at(label.at).and_then(|index| self.at(index));
            room.into_iter().for_each(|room| labels[room].push(label.text.as_str()));
        }
        let breadths = storey.breadths(&self.patches);
        let zone = |room: usize| {
            let (area, breadth, labels) =
                (storey.frame.area(self.patches.list[room].pixels), breadths[room], &labels[room]);
            let is_corridor = is_corridor(area, breadth.into(), doorways[room]);
            let is_one_room = area <= LARGEST_NAMED || labels.len() <= 3;
            let named = labels.iter().filter_map(|label| Use::named(label)).max();
            let own = match named.filter(|&named| {
                is_one_room && (named != Use::Unoccupied || breadth <= WIDEST_EMPTY)
            }) {
                _ if area < SMALLEST_OCCUPIED => Use::Unoccupied,
                Some(named) if usual != Use::Dwelling || named < usual => named,
                None if is_corridor => Use::Unoccupied,
                _ => usual,
            };
            let name = if is_one_room { name_among(labels) } else { None };
            (name.unwrap_or(if is_corridor { "Corridor" } else { "Room" }.into()), own)
        };
        self.zones = (0..breadths.len())
            .map(|room| {
                (is_wanted(room) && f64::from(breadths[room]) >= NARROWEST_ROOM).then(|| zone(room))
            })
            .collect();
    }
}

/// A room's name and number, from the texts that stand in it.
fn name_among(labels: &[&str]) -> Option<String> {
    // A shorter run of letters is the code of a finish or a door.
    let is_word = |label: &&&str| {
        let is_long =
            label.split(|letter: char| !letter.is_alphabetic()).any(|word| word.len() >= 4);
        (is_long || Use::named(label).is_some()) && label.len() <= 40
    };
    let is_number = |label: &&&str| {
        label.len() <= 8
            && label.contains(|letter: char| letter.is_ascii_digit())
            && label.chars().all(|letter| letter.is_alphanumeric() || ".-".contains(letter))
    };
    let word = labels
        .iter()
        .find(|label| is_word(label) && Use::named(label).is_some())
        .or(labels.iter().find(is_word));
    let number = labels.iter().find(|label| is_number(label) && Some(*label) != word);
    let name = word.into_iter().chain(number).copied().collect::<Vec<_>>().join(" ");
    (!name.is_empty()).then(|| excerpt(&name, 48))
}

impl Building {
    /// Opens the doors and finds the rooms. Unless the file has people of its own, each room with a way out
    /// gets a use.
    pub fn furnish(&mut self) -> Vec<Rooms> {
        let mut rooms: Vec<Rooms> = self.storeys.iter().map(Rooms::of).collect();
        rooms
            .iter()
            .zip(&mut self.storeys)
            .for_each(|(rooms, storey)| rooms.clear_patterns(storey));
        let ways_out = self.open_ways(&rooms);
        if self.storeys.iter().any(|storey| !storey.groups.is_empty()) {
            return rooms;
        }
        let named = self
            .storeys
            .iter()
            .flat_map(|storey| &storey.labels)
            .filter_map(|label| Use::named(&label.text));
        let (homely, others): (Vec<Use>, Vec<Use>) =
            named.filter(|&own| own >= Use::Dwelling).partition(|&own| own == Use::Dwelling);
        let usual = if !homely.is_empty() && homely.len() >= others.len() {
            Use::Dwelling
        } else {
            Use::Office
        };
        for ((storey, rooms), ways_out) in self.storeys.iter().zip(&mut rooms).zip(ways_out) {
            // A floor without any way out keeps its people, so that no run can pass for whole without them.
            let is_cut_off = !ways_out.contains(&true);
            rooms.furnish(storey, |room| is_cut_off || ways_out[room], usual);
            let is_sealed = |room: usize| {
                rooms.zones[room].is_none()
                    && storey.frame.area(rooms.patches.list[room].pixels) > SMALLEST_OCCUPIED
            };
            self.guesses.extend((0..ways_out.len()).any(is_sealed).then_some(Guess::SealedRooms));
        }
        self.guesses.insert(Guess::Uses);
        rooms
    }
}
