//! Who is near whom, who is near a wall, and who is near an exit.

use super::rows::{Found, Rows};
use super::{Crowd, LANES, slots_of};
use crate::cores::{Cores, PART};
use crate::field::Fields;
use crate::plan::Floor;
use crate::scenario::Bounded;

/// How a movement model finds the people within a gap between bodies, m.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Finding {
    /// From lists that serve for many short steps.
    Listed(f32),
    /// By a search each time, which is cheaper where steps are long and few people look.
    Searched(f32),
    /// In a way of its own.
    Own,
}

/// A pair that a wall may come between before the lists are made again.
#[derive(Debug, Clone, Copy)]
struct PairNearWall {
    slot: u32,
    other: u32,
    /// The pair's place in its part's lists.
    entry: u32,
}

/// The lists of [`PART`] people, laid out for blocks of [`LANES`].
#[derive(Debug, Clone, Default)]
struct Lists {
    /// Where each block's entries start, and a bit for each of its people who may be near a wall.
    blocks: Vec<(u32, u32)>,
    /// One neighbour for each lane of a block. Short lists are padded with a vacant slot.
    entries: Vec<[u32; LANES]>,
    pairs_near_walls: Vec<PairNearWall>,
    found: Found,
}

#[derive(Debug, Clone)]
pub struct Neighbours {
    finding: Finding,
    /// The gap between bodies, or to a wall, beyond which there is no force, m.
    range: f32,
    largest_radius: f32,
    is_stale: bool,
    rows: Rows,
    parts: Vec<Lists>,
    near_exits: Vec<u32>,
}

impl Neighbours {
    pub fn new(crowd: &Crowd, radius: Bounded, finding: Finding) -> Self {
        let (range, margin) = match finding {
            Finding::Listed(range) => (range, 0.8 * radius.max),
            Finding::Searched(range) => (range, 2.0 * radius.max),
            Finding::Own => (0.0, radius.max),
        };
        let (reach, slots) = (2.0 * radius.max + range, crowd.slot_count());
        let mut parts = Vec::new();
        if let Finding::Listed(_) = finding {
            // Room for a tightly packed crowd of one part. The lists of a larger one grow to fit.
            let people = if slots <= PART { slots } else { 0 };
            let each = (2 * ((reach + margin) / radius.min).powi(2) as usize).min(64).min(people);
            parts.push(Lists {
                blocks: Vec::with_capacity(people / LANES + 1),
                entries: Vec::with_capacity(people / LANES * each + LANES),
                pairs_near_walls: Vec::with_capacity(people * each),
                found: Found::default(),
            });
        }
        Self {
            finding,
            range,
            largest_radius: radius.max,
            is_stale: true,
            rows: Rows::new(crowd, reach, margin),
            parts,
            near_exits: Vec::with_capacity(slots.min(PART)),
        }
    }

    /// Call when someone has joined the crowd, or been put somewhere else.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Call when everyone has taken a step.
    pub fn note_moves(&mut self, crowd: &Crowd, cores: Cores) {
        self.is_stale |=
            self.finding != Finding::Own && self.rows.someone_left_the_margin(crowd, cores);
    }

    /// Brings all up to date, which may reorder the crowd.
    pub fn refresh(&mut self, crowd: &mut Crowd, floor: &Floor, fields: &Fields, cores: Cores) {
        if self.finding == Finding::Own {
            // Sorting still closes gaps, and keeps look-ups on the plan close together in memory.
            if self.rows.around(0).next().is_none() || 4 * crowd.slots_used() > 5 * crowd.inside() {
                self.rows.sort(crowd, cores);
            }
            return;
        }
        let is_stale = std::mem::take(&mut self.is_stale);
        if is_stale {
            self.rows.sort(crowd, cores);
            let is_near = |&slot: &usize| fields.is_near_an_exit(crowd.position(slot));
            self.near_exits.clear();
            self.near_exits.extend((0..crowd.slots_used()).filter(is_near).map(|slot| slot as u32));
        }
        if let Finding::Listed(_) = self.finding {
            let (mut parts, needed) =
                (std::mem::take(&mut self.parts), crowd.slots_used().div_ceil(PART));
            parts.resize_with(needed.max(1), Lists::default);
            cores.each(parts[..needed].iter_mut().enumerate(), |(part, lists)| {
                if is_stale {
                    self.list(crowd, fields, part, lists);
                }
                self.part_by_walls(crowd, floor, fields, lists);
            });
            self.parts = parts;
        }
    }

    /// The listed neighbours of one block of people. No wall stands between a person and theirs.
    #[inline]
    pub fn of_block(&self, block: usize) -> &[[u32; LANES]] {
        let (lists, at) = (&self.parts[block / (PART / LANES)], block % (PART / LANES));
        &lists.entries[lists.blocks[at].0 as usize..lists.blocks[at + 1].0 as usize]
    }

    /// Those of one person, some of which may be vacant.
    #[inline]
    pub fn of(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.of_block(slot / LANES).iter().map(move |others| others[slot % LANES] as usize)
    }

    /// A bit for each person of a listed block who may be within range of a wall.
    #[inline]
    pub fn near_walls(&self, block: usize) -> u32 {
        self.parts[block / (PART / LANES)].blocks[block % (PART / LANES)].1
    }

    /// Finds the neighbours of four slots, as they are now.
    #[inline]
    pub fn search(
        &self,
        crowd: &Crowd,
        (floor, fields): (&Floor, &Fields),
        slots: [u32; LANES],
        found: &mut Found,
    ) {
        self.rows.search(crowd, slots, self.range, found);
        for (lane, slot) in slots.into_iter().map(|slot| slot as usize).enumerate() {
            let reach = crowd.radius[slot] + self.range + self.largest_radius;
            if !found.of(lane).is_empty() && !fields.walls.is_clear_by(crowd.position(slot), reach)
            {
                found.retain(lane, |other| !is_hidden(crowd, floor, fields, slot, other));
            }
        }
    }

    /// Everyone within range of a person and some beyond it, walls or not, if the model has a range.
    pub fn around(&self, slot: usize) -> impl Iterator<Item = usize> {
        (self.finding != Finding::Own).then(|| self.rows.around(slot)).into_iter().flatten()
    }

    /// The slots of everyone who may have reached an exit, in order; `None` if anyone may have.
    pub fn near_exits(&self) -> Option<&[u32]> {
        (!self.is_stale).then_some(&self.near_exits)
    }

    fn list(&self, crowd: &Crowd, fields: &Fields, part: usize, lists: &mut Lists) {
        let Lists { blocks, entries, pairs_near_walls, found } = lists;
        let (drift, walls) = (self.rows.margin / 2.0, &fields.walls);
        let range = self.range + self.rows.margin;
        blocks.clear();
        entries.clear();
        pairs_near_walls.clear();
        for block in (part * PART / LANES..crowd.blocks()).take(PART / LANES) {
            self.rows.search(crowd, slots_of(block), range, found);
            let (start, mut near_walls) = (entries.len() as u32, 0);
            for (lane, slot) in (0..LANES).zip(block * LANES..crowd.slots_used()) {
                let from = crowd.position(slot);
                let reach = crowd.radius[slot] + drift;
                if walls.is_clear_by(from, reach + range + self.largest_radius) {
                    continue;
                }
                near_walls |= u32::from(!walls.is_clear_by(from, reach + self.range)) << lane;
                for (entry, &other) in (start..).zip(found.of(lane)) {
                    let to = crowd.position(other as usize);
                    if !walls.box_is_clear(from.min(to) - drift, from.max(to) + drift)
                        && !walls.line_is_clear_by(from, to, drift)
                    {
                        pairs_near_walls.push(PairNearWall { slot: slot as u32, other, entry });
                    }
                }
            }
            blocks.push((start, near_walls));
            found.append_to(entries, crowd.vacant_slot());
        }
        blocks.push((entries.len() as u32, 0));
    }

    /// Takes the pairs that a wall stands between out of the lists, and puts the others back.
    fn part_by_walls(&self, crowd: &Crowd, floor: &Floor, fields: &Fields, lists: &mut Lists) {
        for &PairNearWall { slot, other, entry } in &lists.pairs_near_walls {
            let (slot, second) = (slot as usize, other as usize);
            let reach = crowd.radius[slot] + crowd.radius[second] + self.range;
            let interact = crowd.is_occupied(slot)
                && crowd.position(slot).distance_squared(crowd.position(second)) <= reach * reach
                && !is_hidden(crowd, floor, fields, slot, second);
            lists.entries[entry as usize][slot % LANES] =
                if interact { other } else { crowd.vacant_slot() };
        }
    }
}

#[inline]
fn is_hidden(crowd: &Crowd, floor: &Floor, fields: &Fields, one: usize, other: usize) -> bool {
    // Both people of a pair must get the same answer, so the line starts at the same end.
    let (from, to) = (crowd.position(one.min(other)), crowd.position(one.max(other)));
    !fields.walls.box_is_clear(from.min(to), from.max(to)) && floor.wall_between(from, to)
}
