//! Decides which openings people may pass, and which lead out.

use super::{Building, Guess, Rooms};
use crate::refusal::counted;
use crate::storey::{Door, Evidence};

/// Rooms that are joined, as a forest whose roots stand for their groups. One more entry is the way out.
struct Joined(Vec<usize>);

impl Joined {
    fn root(&mut self, mut room: usize) -> usize {
        while self.0[room] != room {
            self.0[room] = self.0[self.0[room]];
            room = self.0[room];
        }
        room
    }

    fn join(&mut self, [one, other]: [usize; 2]) {
        let root = self.root(one);
        self.0[root] = self.root(other);
    }
}

impl Building {
    /// Opens what is surely a door, and of the rest what a room needs to get out. Returns for each floor
    /// whether each of its rooms has a way out.
    pub(super) fn open_ways(&mut self, rooms: &[Rooms]) -> Vec<Vec<bool>> {
        let firsts: Vec<usize> = rooms
            .iter()
            .scan(0, |next, own| Some(std::mem::replace(next, *next + own.patches.list.len())))
            .collect();
        let out = rooms.iter().map(|own| own.patches.list.len()).sum();
        let mut joined = Joined((0..=out).collect());
        for stair in &self.stairs {
            let room = |floor: usize, end: usize| {
                Some(firsts[floor] + rooms[floor].near(&self.storeys[floor], stair.landings[end])?)
            };
            room(stair.floor, 0)
                .zip(room(stair.to, 1))
                .into_iter()
                .for_each(|ends| joined.join(ends.into()));
        }
        let mut doubtful = Vec::new();
        for (floor, storey) in self.storeys.iter_mut().enumerate() {
            let marked = storey
                .exits
                .iter()
                .flat_map(|exit| &exit.pixels)
                .filter_map(|&index| rooms[floor].at(index));
            marked.for_each(|room| joined.join([firsts[floor] + room, out]));
            let cuts_exits = (0..storey.doors.len()).any(|number| {
                let door = storey.doors[number];
                storey.has_door(number) && door.is_outer && door.evidence <= Evidence::OnSill
            });
            for number in 0..storey.doors.len() {
                let sides =
                    storey.spaces_beside(&storey.doors[number].opening, &rooms[floor].patches);
                let ends = sides[0].zip(sides[1]).map(|ends| {
                    <[_; 2]>::from(ends).map(|room| room.map_or(out, |room| firsts[floor] + room))
                });
                let is_there = storey.has_door(number);
                let door = &mut storey.doors[number];
                let is_allowed = is_there && (!door.is_outer || floor == self.ground);
                let is_sure = match door.evidence {
                    Evidence::Certain | Evidence::OnSill | Evidence::InGlass | Evidence::Leaf => {
                        true
                    }
                    Evidence::InWall => !(door.is_outer && cuts_exits),
                    Evidence::Gap => !(door.is_outer && self.draws_openings),
                    Evidence::Swingless | Evidence::Lines => false,
                };
                door.is_open = is_allowed && is_sure;
                match ends {
                    Some(ends) if door.is_open => joined.join(ends),
                    Some(ends) if is_allowed => doubtful.push((floor, number, ends)),
                    _ => {}
                }
            }
        }
        let door = |&(floor, number, _): &(usize, usize, _)| self.storeys[floor].doors[number];
        let unlikeness = |door: Door| {
            (door.opening.width() / self.storeys[0].frame.pixels(1.0) - 1.0).abs().to_bits()
        };
        doubtful.sort_by_key(|own| (door(own).is_outer, door(own).evidence, unlikeness(door(own))));
        let mut opened = 0;
        for (floor, number, [one, other]) in doubtful {
            let door = &mut self.storeys[floor].doors[number];
            // Nobody is sent out through what may be a window.
            if joined.root(one) != joined.root(other)
                && !(door.is_outer && door.evidence >= Evidence::Lines)
            {
                joined.join([one, other]);
                door.is_open = true;
                opened += usize::from(door.evidence >= Evidence::Lines);
            }
        }
        self.note_ways(opened);
        let way_out = joined.root(out);
        let mut has_way_out = |room: usize| joined.root(room) == way_out;
        rooms
            .iter()
            .zip(firsts)
            .map(|(own, first)| {
                (first..first + own.patches.list.len()).map(&mut has_way_out).collect()
            })
            .collect()
    }

    /// `opened` is the number of openings with lines across them that were taken for doors.
    fn note_ways(&mut self, opened: usize) {
        let doors = self.storeys.iter().enumerate().flat_map(|(floor, storey)| {
            (0..storey.doors.len())
                .filter(|&number| storey.has_door(number))
                .map(move |number| (floor, &storey.doors[number]))
        });
        let count = |is_counted: &dyn Fn(usize, &Door) -> bool| -> usize {
            doors.clone().filter(|(floor, door)| door.is_outer && is_counted(*floor, door)).count()
        };
        let exits = count(&|_, door| door.is_open);
        let bare_exits = count(&|_, door| door.is_open && door.evidence == Evidence::Gap);
        let sliding_exits = count(&|_, door| door.is_open && door.evidence == Evidence::Leaf);
        let shut_gaps = count(&|floor, door| {
            floor == self.ground && !door.is_open && door.evidence == Evidence::Gap
        });
        let cut_exits = count(&|_, door| {
            door.is_open
                && matches!(door.evidence, Evidence::OnSill | Evidence::InGlass | Evidence::InWall)
        });
        let strays = count(&|floor, door| {
            floor == self.ground && !door.is_open && door.evidence == Evidence::InWall
        });
        let outer_swingless =
            count(&|floor, door| floor == self.ground && door.evidence == Evidence::Swingless);
        let inner_swingless = doors.clone().filter(|(_, door)| {
            !door.is_outer && !door.is_open && door.evidence == Evidence::Swingless
        });
        let inner_swingless = inner_swingless.count();
        let inner = doors.clone().filter(|(_, door)| !door.is_outer).map(|(_, door)| door.evidence);
        let certain = inner.clone().filter(|&evidence| evidence <= Evidence::OnSill).count();
        let cut = inner.filter(|&evidence| evidence == Evidence::InWall).count();
        let upstairs = count(&|floor, door| floor != self.ground && door.evidence < Evidence::Leaf);
        self.guesses.extend((exits > 0).then_some(Guess::Exits));
        let doubts = [
            (
                opened,
                "opening",
                "that may be a window is taken for a door, since a room has no other",
            ),
            (
                sliding_exits,
                "exit",
                "has no swing, and is as wide as its panels seem to open. Narrow it if more of it is fixed",
            ),
            (
                cut_exits,
                "exit",
                "is cut through a wall or glass that is drawn whole. Shut it if its swing is a stray",
            ),
            (
                strays,
                "swing",
                "at an outer wall that is drawn whole is taken for a stray, and is shut. It may be an exit",
            ),
            (
                // Where most doors are so, it is the drawing's manner.
                if cut < certain { cut } else { 0 },
                "inner door",
                "is cut through a wall that is drawn whole. Shut it if its swing is a stray",
            ),
            (bare_exits, "exit", "is only a gap in the outer wall, and may be a window"),
            (
                shut_gaps,
                "gap",
                "in the outer wall shows no door, and is shut as a window. It may be an exit",
            ),
            (
                outer_swingless,
                "opening",
                "in the outer wall may be a door that slides or revolves, and is shut as a window. Add an exit if it is one",
            ),
            (
                inner_swingless,
                "inner opening",
                "may be a door without a swing, and is shut as a window. Draw a doorway if it is one",
            ),
            (
                upstairs,
                "outer door",
                "is shut, as it is not on the ground floor. It may be an exit, on a slope or to an outer stair",
            ),
        ];
        for (count, noun, rest) in doubts.into_iter().filter(|doubt| doubt.0 > 0) {
            self.doubt(format!(
                "{}{} {rest}",
                if count > 1 { "each of " } else { "" },
                counted(count, noun)
            ));
        }
    }
}
