//! Who is near whom, who is near a wall, and who is near an exit.

use glam::Vec2;

use wide::f32x4;

use super::buckets::Buckets;
use super::candidates::{Candidates, lanes};
use super::permutation::MOVED_AT_ONCE;
use super::rows::Rows;
use super::{Crowd, LANES, VACANT};
use crate::cores::{Cores, Flag, PART, SMALL_CROWD};
use crate::routing::Router;
use crate::scenario::Bounded;

/// How a movement model finds the people near each other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NeighbourSearch {
    /// The model reads lists of those within a gap between bodies, m, which serve for many short steps.
    VerletList(f32),
    /// The model searches each time, up to a distance between centres, m. That is cheaper where steps
    /// are long and few people look.
    CellList(f32),
    /// The model finds neighbours in a way of its own.
    None,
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
    found: Candidates,
}

/// The crowd as it was when it was last sorted.
///
/// The order of slots fixes the order of sums, so the moment of each sort is part of a run's state.
/// [`Neighbours`] can be made again from this.
#[derive(Debug, Clone)]
pub struct LastSort {
    is_stale: bool,
    /// Everyone's x, y and radius at the last sort, for whole blocks.
    pub(super) x: Vec<f32>,
    pub(super) y: Vec<f32>,
    radius: Vec<f32>,
    /// How many people there were on floors.
    people: usize,
}

impl LastSort {
    /// The record of a crowd that has not been sorted yet.
    pub fn new(slots: usize) -> Self {
        let column = || Vec::with_capacity(slots);
        Self { is_stale: true, x: column(), y: column(), radius: column(), people: 0 }
    }

    /// Call when someone has joined a floor or been put somewhere else, or the walls have changed.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        3 * size_of_val(&*self.x)
    }

    /// Whether anyone has moved further than some distance since, m.
    fn has_anyone_moved(&self, crowd: &Crowd, distance: f32, cores: Cores) -> bool {
        /// The test is so quick that it is shared in larger parts than other work.
        const AT_ONCE: usize = 16 * PART;
        let (limit, mut anyone) = (f32x4::splat(distance * distance), Flag::default());
        cores.each((0..self.x.len()).step_by(AT_ONCE), |first| {
            let now = lanes(&crowd.x[first..]).zip(lanes(&crowd.y[first..]));
            let then = lanes(&self.x[first..]).zip(lanes(&self.y[first..]));
            let mut too_far = f32x4::ZERO;
            for ((x, y), (sorted_x, sorted_y)) in now.zip(then).take(AT_ONCE / LANES) {
                let moved = (x - sorted_x) * (x - sorted_x) + (y - sorted_y) * (y - sorted_y);
                too_far |= moved.simd_gt(limit) & x.simd_ne(f32x4::splat(VACANT));
            }
            anyone.raise_if(too_far.any());
        });
        anyone.take()
    }

    fn note(&mut self, crowd: &Crowd) {
        self.people = crowd.slots_used();
        for (then, now) in
            [(&mut self.x, &crowd.x), (&mut self.y, &crowd.y), (&mut self.radius, &crowd.radius)]
        {
            then.clear();
            then.extend_from_slice(&now[..crowd.blocks() * LANES]);
        }
    }
}

/// Lists are made for all at once, from rows. A search for one person is quicker in buckets.
#[derive(Debug)]
enum Sorting {
    Rows(Rows),
    Buckets(Buckets),
}

#[derive(Debug)]
pub struct Neighbours {
    neighbour_search: NeighbourSearch,
    /// The gap between bodies, or to a wall, beyond which there is no force, m.
    range: f32,
    largest_radius: f32,
    /// One sort serves until someone has moved by half of this, m.
    margin: f32,
    sorting: Sorting,
    spare: Vec<u32>,
    parts: Vec<Lists>,
    near_exits: Vec<u32>,
}

impl Neighbours {
    /// Has room for a crowd as large as this one without allocating.
    pub fn new(
        crowd: &Crowd,
        router: &Router,
        radius: Bounded,
        neighbour_search: NeighbourSearch,
    ) -> Self {
        let slots = crowd.slot_count();
        let (range, margin) = match neighbour_search {
            NeighbourSearch::VerletList(range) => (range, 0.8 * radius.max),
            NeighbourSearch::CellList(reach) => (reach - 2.0 * radius.max, 3.0 * radius.max),
            NeighbourSearch::None => (0.0, radius.max),
        };
        let reach = 2.0 * radius.max + range;
        let mut parts = Vec::new();
        if let NeighbourSearch::VerletList(_) = neighbour_search {
            // Room for a small crowd that is tightly packed.
            let people = if slots <= SMALL_CROWD { slots } else { 0 };
            let each = (2 * ((reach + margin) / radius.min).powi(2) as usize).min(64).min(people);
            let part = people.min(PART);
            parts.resize_with(people.div_ceil(PART), || Lists {
                blocks: Vec::with_capacity(part / LANES + 1),
                entries: Vec::with_capacity(part / LANES * each + LANES),
                pairs_near_walls: Vec::with_capacity(part * each),
                found: Candidates::roomy(),
            });
        }
        Self {
            neighbour_search,
            range,
            largest_radius: radius.max,
            margin,
            sorting: match neighbour_search {
                NeighbourSearch::CellList(_) => {
                    let extent = router.geometry().grid.extent();
                    Sorting::Buckets(Buckets::new(slots, extent, 0.55 * reach, margin / 2.0))
                }
                _ => Sorting::Rows(Rows::new(slots, reach, margin)),
            },
            spare: Vec::with_capacity(slots.min(SMALL_CROWD) * MOVED_AT_ONCE),
            parts,
            near_exits: Vec::with_capacity(slots.min(SMALL_CROWD)),
        }
    }

    /// Makes the rows and lists again that were made at the last sort, for a run that is restored.
    pub fn restore(&mut self, crowd: &Crowd, last_sort: &LastSort, router: &Router) {
        if last_sort.is_stale {
            return;
        }
        let mut then = crowd.as_sorted(last_sort.people);
        then.x[..last_sort.x.len()].copy_from_slice(&last_sort.x);
        then.y[..last_sort.y.len()].copy_from_slice(&last_sort.y);
        then.radius[..last_sort.radius.len()].copy_from_slice(&last_sort.radius);
        self.refresh(&mut then, &mut LastSort::new(0), router, Cores::One);
    }

    /// Call when everyone has taken a step.
    pub fn note_moves(&self, crowd: &Crowd, last_sort: &mut LastSort, cores: Cores) {
        if self.neighbour_search != NeighbourSearch::None
            && last_sort.has_anyone_moved(crowd, self.margin / 2.0, cores)
        {
            last_sort.invalidate();
        }
    }

    /// Brings the rows and lists up to date, which may sort the crowd.
    pub fn refresh(
        &mut self,
        crowd: &mut Crowd,
        last_sort: &mut LastSort,
        router: &Router,
        cores: Cores,
    ) {
        if self.neighbour_search == NeighbourSearch::None {
            // Sorting still closes gaps, and keeps look-ups on the plan close together in memory.
            if last_sort.people == 0 || 4 * crowd.slots_used() > 5 * crowd.standing_count() {
                self.sort(crowd, last_sort, cores);
            }
            return;
        }
        let is_stale = std::mem::take(&mut last_sort.is_stale);
        if is_stale {
            self.sort(crowd, last_sort, cores);
            let is_near = |&slot: &usize| router.thresholds().is_near_an_exit(crowd.position(slot));
            self.near_exits.clear();
            self.near_exits.extend((0..crowd.slots_used()).filter(is_near).map(|slot| slot as u32));
        }
        if let NeighbourSearch::VerletList(_) = self.neighbour_search {
            let mut parts = std::mem::take(&mut self.parts);
            let needed = crowd.slots_used().div_ceil(PART);
            parts.resize_with(needed.max(parts.len()), Lists::default);
            cores.each(parts[..needed].iter_mut().enumerate(), |(part, lists)| {
                if is_stale {
                    self.list(crowd, router, part, lists);
                }
                self.part_by_walls(crowd, router, lists);
            });
            self.parts = parts;
        }
    }

    fn sort(&mut self, crowd: &mut Crowd, last_sort: &mut LastSort, cores: Cores) {
        match &mut self.sorting {
            Sorting::Rows(rows) => rows.sort(crowd, &mut self.spare, cores),
            Sorting::Buckets(buckets) => buckets.sort(crowd, &mut self.spare, cores),
        }
        last_sort.note(crowd);
    }

    /// The listed neighbours of one block of people. No wall stands between a person and theirs.
    #[inline]
    pub fn of_block(&self, block: usize) -> &[[u32; LANES]] {
        let (lists, at) = (&self.parts[block / (PART / LANES)], block % (PART / LANES));
        &lists.entries[lists.blocks[at].0 as usize..lists.blocks[at + 1].0 as usize]
    }

    /// The listed neighbours of one person, some of which may be vacant.
    #[inline]
    pub fn of(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.of_block(slot / LANES).iter().map(move |others| others[slot % LANES] as usize)
    }

    /// A bit for each person of a listed block who may be within range of a wall.
    #[inline]
    pub fn near_walls(&self, block: usize) -> u32 {
        self.parts[block / (PART / LANES)].blocks[block % (PART / LANES)].1
    }

    /// Lists in a lane of `found` whom a person sees in a disc, given as its centre and radius, m. No wall
    /// is within `clearance` of the person, m. The model must have asked for a cell list.
    #[inline]
    pub fn search(
        &self,
        crowd: &Crowd,
        router: &Router,
        (slot, clearance): (usize, f32),
        (centre, radius): (Vec2, f32),
        (found, lane): (&mut Candidates, usize),
    ) {
        /// A clearance is known only as far as the view reaches, and rounding must not make it fall short of that.
        const ROUNDED_UP: f32 = 1.001;
        let Sorting::Buckets(buckets) = &self.sorting else {
            unreachable!("only lists were asked for")
        };
        found.search::<false>(lane, crowd, slot, (centre, radius), buckets.runs((centre, radius)));
        let (position, spare) = (crowd.position(slot), clearance - radius);
        if found.of(lane).is_empty()
            || (spare > 0.0 && position.distance_squared(centre) < ROUNDED_UP * spare * spare)
        {
            return;
        }
        // In a plain room or a straight corridor, one test serves for all.
        let [min, max] = bounds(crowd, slot, found.of(lane));
        if !router.walls().box_is_clear(min, max) {
            let in_the_clear = clearance * clearance.abs();
            found.retain(lane, |other| {
                position.distance_squared(crowd.position(other)) < in_the_clear
                    || !is_hidden(crowd, router, slot, other)
            });
        }
    }

    /// Visits everyone within range of a person and some beyond it, walls or not, if the model has a range.
    pub fn for_each_around(&self, crowd: &Crowd, slot: usize, visit: impl FnMut(usize)) {
        match &self.sorting {
            _ if self.neighbour_search == NeighbourSearch::None => {}
            Sorting::Rows(rows) => rows.runs(slot).flatten().for_each(visit),
            Sorting::Buckets(buckets) => {
                buckets.runs((crowd.position(slot), self.range)).flatten().for_each(visit)
            }
        }
    }

    /// The slots of everyone who may have reached an exit, in order; `None` if anyone may have.
    pub fn near_exits(&self, last_sort: &LastSort) -> Option<&[u32]> {
        (!last_sort.is_stale).then_some(&self.near_exits)
    }

    fn list(&self, crowd: &Crowd, router: &Router, part: usize, lists: &mut Lists) {
        let Lists { blocks, entries, pairs_near_walls, found } = lists;
        let (drift, walls) = (self.margin / 2.0, router.walls());
        let Sorting::Rows(rows) = &self.sorting else { return };
        let range = self.range + self.margin;
        blocks.clear();
        entries.clear();
        pairs_near_walls.clear();
        for block in (part * PART / LANES..crowd.blocks()).take(PART / LANES) {
            (0..LANES).for_each(|lane| found.clear(lane));
            let (start, mut near_walls) = (entries.len() as u32, 0);
            for (lane, slot) in (0..LANES).zip(block * LANES..crowd.slots_used()) {
                let from = crowd.position(slot);
                let disc = (from, crowd.radius[slot] + range);
                found.search::<true>(lane, crowd, slot, disc, rows.runs(slot));
                let reach = crowd.radius[slot] + drift;
                if walls.is_clear_by(from, reach + range + self.largest_radius) {
                    continue;
                }
                near_walls |= u32::from(!walls.is_clear_by(from, reach + self.range)) << lane;
                let [min, max] = bounds(crowd, slot, found.of(lane));
                if walls.box_is_clear(min - drift, max + drift) {
                    continue;
                }
                for (entry, &other) in (start..).zip(found.of(lane)) {
                    let to = crowd.position(other as usize);
                    if !walls.box_is_clear(from.min(to) - drift, from.max(to) + drift) {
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
    fn part_by_walls(&self, crowd: &Crowd, router: &Router, lists: &mut Lists) {
        for &PairNearWall { slot, other, entry } in &lists.pairs_near_walls {
            let (slot, second) = (slot as usize, other as usize);
            let reach = crowd.radius[slot] + crowd.radius[second] + self.range;
            let interact = crowd.is_occupied(slot)
                && crowd.position(slot).distance_squared(crowd.position(second)) <= reach * reach
                && !is_hidden(crowd, router, slot, second);
            lists.entries[entry as usize][slot % LANES] =
                if interact { other } else { crowd.vacant_slot() };
        }
    }
}

/// The corners of the rectangle round a person and some others, m.
#[inline]
fn bounds(crowd: &Crowd, slot: usize, others: &[u32]) -> [Vec2; 2] {
    let (xs, ys) = (&crowd.x[..], &crowd.y[..crowd.x.len()]);
    // Browsers branch on a single number's minimum, and guess wrongly. On a vector's they do not.
    let position = |slot: usize| f32x4::from_array([xs[slot], ys[slot], 0.0, 0.0]);
    let positions = others.iter().map(|&other| position(other as usize));
    let corners = positions
        .fold([position(slot); 2], |[min, max], own| [min.fast_min(own), max.fast_max(own)]);
    corners.map(|corner| Vec2::from_slice(std::hint::black_box(corner).as_array()))
}

#[inline]
fn is_hidden(crowd: &Crowd, router: &Router, one: usize, other: usize) -> bool {
    // Both people of a pair must get the same answer, so the line starts at the same end.
    let (from, to) = (crowd.position(one.min(other)), crowd.position(one.max(other)));
    !router.walls().box_is_clear(from.min(to), from.max(to))
        && router.geometry().wall_between(from, to)
}
