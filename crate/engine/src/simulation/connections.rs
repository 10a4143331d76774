//! Which zones lead to which exits, by way of which doors and stairs.

use std::collections::{BTreeMap, BTreeSet};

use crate::agents::SpawnArea;
use crate::picture::Patches;
use crate::routing::{Goal, Router};
use crate::scenario::RegionKind;

/// A door, a stair, a lift or an exit, by its kind and its position in the scenario's list.
pub type Facility = (RegionKind, usize);

/// The plan as a graph, for the smallest body. Its nodes are *parts*: each patch of a door, and each
/// stretch of floor between doors.
#[derive(Debug)]
pub struct Connections {
    parts: usize,
    /// From which part one can go to which, and through which door or stair.
    links: Vec<(usize, usize, Facility)>,
    /// For each zone, the parts where people start.
    zones: Vec<BTreeSet<usize>>,
    /// Each part that has an exit, with that exit.
    exits: BTreeSet<(usize, usize)>,
    /// For each zone whose people first go to an area, the parts that hold such an area.
    areas: Vec<Option<BTreeSet<usize>>>,
    /// Whether every flight has its link. People also step on a flight from beside it.
    is_complete: bool,
}

impl Connections {
    pub fn new(open: &Router, areas: &[SpawnArea]) -> Self {
        let (geometry, fits) = (open.geometry(), open.fits(0));
        let door_at = |index: usize| {
            geometry.roles[index].region().filter(|(kind, _)| *kind == RegionKind::Door)
        };
        // 0 is where no body fits, 1 is plain floor, and the doors follow.
        let key = |index: usize| {
            if fits[index] { door_at(index).map_or(1, |(_, door)| door as u16 + 2) } else { 0 }
        };
        let keys: Vec<u16> = (0..fits.len()).map(key).collect();
        let mut parts = 0;
        let of_cell = Patches::each(&keys, geometry.grid.stride(), |key| key > 0, |_| parts += 1);
        let part_at = |index: usize| fits[index].then_some(of_cell[index] as usize);

        let mut links = BTreeSet::new();
        for index in (0..keys.len()).filter(|&index| keys[index] > 1) {
            let (own, door) =
                (of_cell[index] as usize, (RegionKind::Door, usize::from(keys[index] - 2)));
            for other in geometry
                .grid
                .sides(index)
                .into_iter()
                .filter_map(part_at)
                .filter(|&other| other != own)
            {
                links.extend([(own, other, door), (other, own, door)]);
            }
        }
        let mut is_complete = true;
        for flight in open.flights() {
            // A lift's door lies against its car, where no body fits.
            let lobbies = flight.rides.iter().map(|ride| ride.on.landing[0]);
            let cells = flight
                .entrance
                .iter()
                .copied()
                .chain(lobbies.map(|spot| geometry.grid.index_at(spot)));
            let starts: BTreeSet<usize> = cells.filter_map(part_at).collect();
            let end = part_at(geometry.grid.index_at(flight.landing[0]));
            is_complete &= !starts.is_empty() && end.is_some();
            let kind = if flight.stair().is_some() { RegionKind::Stair } else { RegionKind::Lift };
            links.extend(
                starts.into_iter().filter_map(|start| Some((start, end?, (kind, flight.owner)))),
            );
        }
        let parts_of = |area: &SpawnArea| {
            let runs =
                area.starting_cells().chunk_by(|&a, &b| of_cell[a as usize] == of_cell[b as usize]);
            runs.filter_map(|run| part_at(run[0] as usize)).collect()
        };
        let mut parts_of_areas = BTreeMap::new();
        let first_areas = |zone: &SpawnArea| {
            let mut parts = BTreeSet::new();
            for goal in &zone.goals {
                let Goal::Area(area) = *goal else { return None };
                let find =
                    || open.areas()[area].indices().filter_map(part_at).collect::<BTreeSet<_>>();
                parts.extend(parts_of_areas.entry(area).or_insert_with(find).iter());
            }
            (!parts.is_empty()).then_some(parts)
        };
        let exits = open.thresholds().exit_cells().iter();
        Self {
            parts,
            links: links.into_iter().collect(),
            zones: areas.iter().map(parts_of).collect(),
            exits: exits
                .filter_map(|&(index, exit)| Some((part_at(index)?, exit.into())))
                .collect(),
            areas: areas.iter().map(first_areas).collect(),
            is_complete,
        }
    }

    /// The exits that can be reached from some zones with nothing shut; `None` if that is not known.
    pub fn exits_reached_from(
        &self,
        zones: impl Iterator<Item = usize>,
    ) -> Option<BTreeSet<usize>> {
        let starts = zones.flat_map(|zone| self.zones[zone].iter().copied());
        let is_reached = self.spread(starts, self.links.iter().map(|&(from, to, _)| (from, to)));
        let reached =
            self.exits.iter().filter(|&&(part, _)| is_reached[part]).map(|&(_, exit)| exit);
        self.is_complete.then(|| reached.collect())
    }

    /// The zones in some part of which people lose their way out when some facilities are shut.
    pub fn zones_cut_off_by(&self, shut: &BTreeSet<Facility>) -> Vec<usize> {
        let has_way_out = |shut: &BTreeSet<Facility>| {
            let exits =
                self.exits.iter().filter(|&&(_, exit)| !shut.contains(&(RegionKind::Exit, exit)));
            let links = self.links.iter().filter(|(.., through)| !shut.contains(through));
            self.spread(exits.map(|&(part, _)| part), links.map(|&(from, to, _)| (to, from)))
        };
        let (before, after) = (has_way_out(&BTreeSet::new()), has_way_out(shut));
        let is_cut_off =
            |&zone: &usize| self.zones[zone].iter().any(|&part| before[part] && !after[part]);
        (0..self.zones.len()).filter(is_cut_off).collect()
    }

    /// The zones in some part of which people lose the way to their first area when some facilities are shut.
    pub fn zones_parted_from_areas(&self, shut: &BTreeSet<Facility>) -> Vec<usize> {
        let links = self
            .links
            .iter()
            .filter(|(.., through)| !shut.contains(through))
            .map(|&(from, to, _)| (to, from));
        let all_links = self.links.iter().map(|&(from, to, _)| (to, from));
        let is_parted = |&zone: &usize| {
            let Some(areas) = &self.areas[zone] else { return false };
            let (before, after) = (
                self.spread(areas.iter().copied(), all_links.clone()),
                self.spread(areas.iter().copied(), links.clone()),
            );
            self.zones[zone].iter().any(|&part| before[part] && !after[part])
        };
        (0..self.zones.len()).filter(is_parted).collect()
    }

    /// Whether each part can be reached from some parts along some links.
    fn spread(
        &self,
        starts: impl Iterator<Item = usize>,
        links: impl Iterator<Item = (usize, usize)>,
    ) -> Vec<bool> {
        let links: BTreeSet<(usize, usize)> = links.collect();
        let (mut is_reached, mut frontier) = (vec![false; self.parts], Vec::from_iter(starts));
        while let Some(part) = frontier.pop() {
            if !std::mem::replace(&mut is_reached[part], true) {
                frontier.extend(links.range((part, 0)..(part + 1, 0)).map(|&(_, to)| to));
            }
        }
        is_reached
    }
}
