//! Gives the regions of a revised floor the names and settings of the old ones.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::overlay::Overlay;
use crate::geometry::Role;
use crate::project::backdrop::{THIN_STROKES, WINDOW};
use crate::project::draft::Draft;
use crate::scenario::{Colour, Door, Exit, RegionKind, Scenario, Spawn, Stair};

/// A door has stayed where it was if it has moved less than this, m.
const SAME_PLACE: f64 = 0.6;
/// An exit that has moved less than this is still the same exit, m.
const SAME_EXIT: f64 = 10.0;

/// Where each region of a floor lies, m, and how many pixels it has.
type Middles = BTreeMap<Role, (DVec2, u32)>;

fn middles(draft: &Draft) -> Middles {
    let mut sums = Middles::new();
    for index in (0..draft.picture.indices.len()).filter(|&index| draft.role_at(index) > Role::FREE)
    {
        let sum = sums.entry(draft.role_at(index)).or_default();
        *sum = (sum.0 + draft.place_of(index), sum.1 + 1);
    }
    sums.values_mut().for_each(|(sum, pixels)| *sum /= f64::from(*pixels));
    sums
}

fn kind_of(role: Role) -> Option<RegionKind> {
    role.region().map(|(kind, _)| kind)
}

/// What became of a floor's regions.
pub struct Carried {
    /// The new floor, whose roles are now those of the merged scenario.
    pub draft: Draft,
    /// The zones whose people follow from their use and their new area.
    pub recounted: Vec<usize>,
    /// The zones that keep their use, though the revision suggests one with more people.
    pub understated: Vec<String>,
}

/// One floor while its regions are carried over.
pub struct Carrier<'a> {
    pub overlay: Overlay<'a>,
    /// Where the old source proposed exits, m on the old floor.
    pub proposed: &'a [DVec2],
    /// Whether each old zone has the count that its use gives.
    pub are_by_use: &'a [bool],
}

impl Carrier<'_> {
    /// `scenario` has the old regions, in their old order.
    pub fn carry(&self, scenario: Scenario, floor: usize) -> Carried {
        let Overlay { old, new, shift } = self.overlay;
        let (old_middles, new_middles) = (middles(old), middles(new));
        let mut overlaps = BTreeMap::<(Role, Role), u32>::new();
        for index in (0..new.picture.indices.len()).filter(|&index| new.role_at(index) > Role::FREE)
        {
            *overlaps.entry((new.role_at(index), self.overlay.role_under(index))).or_default() += 1;
        }
        let heirs = self.heirs(&old_middles, &new_middles, &overlaps);
        let mut draft = Draft { scenario, floor, ..new.clone() };
        let (mut roles, mut recounted, mut understated) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (&role, &(middle, pixels)) in &new_middles {
            let under =
                overlaps.range((role, Role::WALL)..).take_while(|((own, _), _)| *own == role);
            let mostly = under
                .filter(|(_, shared)| 2 * **shared > pixels)
                .map(|((_, under), _)| *under)
                .next();
            let merged = match heirs.get(&role) {
                Some(&before) => self.inherit(&mut draft.scenario, role, before),
                None if role.as_exit().is_some() && self.was_proposed(middle + shift) => Role::WALL,
                None => self.add(&mut draft, role, mostly),
            };
            let is_by_use =
                |zone: &usize| self.are_by_use.get(*zone).is_none_or(|&is_by_use| is_by_use);
            recounted.extend(merged.as_spawn().filter(is_by_use));
            if let Some((own, kept)) = role.as_spawn().zip(merged.as_spawn().filter(is_by_use)) {
                let (own, kept) = (&new.scenario.spawns[own], &draft.scenario.spawns[kept]);
                understated.extend(
                    (own.r#use != kept.r#use && own.count > kept.count).then(|| kept.name.clone()),
                );
            }
            roles.insert(role, merged);
        }
        for (role, colour) in draft.roles.iter_mut().zip(&mut draft.picture.palette) {
            match roles.get(role) {
                Some(&Role::WALL) => (*role, *colour) = (Role::WALL, WINDOW),
                Some(&Role::FREE) => (*role, *colour) = (Role::FREE, Colour::WHITE),
                Some(&merged) => *role = merged,
                None => {}
            }
        }
        let inherited: BTreeSet<Role> = heirs.into_values().collect();
        let is_own = |(role, (middle, _)): &(&Role, &(DVec2, u32))| {
            !inherited.contains(role) && self.is_users(**role, *middle)
        };
        self.repaint(
            &mut draft,
            &old_middles.iter().filter(is_own).map(|(&role, _)| role).collect(),
        );
        Carried { draft, recounted, understated }
    }

    fn was_proposed(&self, place: DVec2) -> bool {
        self.proposed.iter().any(|proposed| proposed.distance(place) < SAME_PLACE)
    }

    /// Whether an old region stays where it was, if the revision has nothing in its place.
    fn is_users(&self, role: Role, middle: DVec2) -> bool {
        match role.region() {
            Some((RegionKind::Zone, zone)) => !self.are_by_use[zone],
            Some((RegionKind::Exit, _)) => !self.was_proposed(middle),
            Some((RegionKind::Stair, _)) => self.overlay.new.scenario.stairs.is_empty(),
            Some((RegionKind::Door, _)) | None => false,
            Some((RegionKind::Lift | RegionKind::Area, _)) => true,
        }
    }

    /// The old region that each new one is.
    fn heirs(
        &self,
        old: &Middles,
        new: &Middles,
        overlaps: &BTreeMap<(Role, Role), u32>,
    ) -> BTreeMap<Role, Role> {
        let is_room = |scenario: &Scenario, role: Role| {
            role.as_spawn().map(|zone| scenario.spawns[zone].r#use.is_some())
        };
        let mut pairs: Vec<(f64, Role, Role)> = Vec::new();
        for (&(own, before), &pixels) in overlaps {
            let is_alike = kind_of(own) == kind_of(before)
                && is_room(&self.overlay.new.scenario, own)
                    == is_room(&self.overlay.old.scenario, before);
            if is_alike
                && matches!(kind_of(own), Some(RegionKind::Zone | RegionKind::Stair))
                && 5 * pixels > new[&own].1
            {
                pairs.push((-f64::from(pixels), own, before));
            }
        }
        for ((&own, &(middle, _)), (&before, &(old_middle, _))) in
            new.iter().flat_map(|own| old.iter().map(move |before| (own, before)))
        {
            let apart = old_middle.distance(middle + self.overlay.shift);
            let is_same = match (kind_of(own), kind_of(before)) {
                // The user may have made a door an exit, or the reverse.
                (
                    Some(RegionKind::Door | RegionKind::Exit),
                    Some(RegionKind::Door | RegionKind::Exit),
                ) if apart < SAME_PLACE => true,
                (Some(RegionKind::Exit), Some(RegionKind::Exit)) => {
                    apart < SAME_EXIT
                        && self.was_proposed(old_middle)
                        && !self.was_proposed(middle + self.overlay.shift)
                }
                _ => false,
            };
            pairs.extend(is_same.then_some((apart, own, before)));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut heirs, mut taken) = (BTreeMap::new(), BTreeSet::new());
        for (_, own, before) in pairs {
            if !heirs.contains_key(&own) && taken.insert(before) {
                heirs.insert(own, before);
            }
        }
        heirs
    }

    /// An old stair takes the new one's shape. All else stays as it was.
    fn inherit(&self, scenario: &mut Scenario, role: Role, before: Role) -> Role {
        if let (Some((RegionKind::Stair, own)), Some((_, position))) =
            (role.region(), before.region())
        {
            let (new, old) =
                (&self.overlay.new.scenario.stairs[own], &mut scenario.stairs[position]);
            (old.foot, old.head, old.riser, old.tread) = (new.foot, new.head, new.riser, new.tread);
            (old.ramp, old.length, old.width, old.offset) =
                (new.ramp, new.length, new.width, new.offset);
        }
        before
    }

    /// Adds a region that is new. `mostly` is what lay under most of it.
    fn add(&self, draft: &mut Draft, role: Role, mostly: Option<Role>) -> Role {
        let (theirs, floor) = (&self.overlay.new.scenario, draft.floor);
        let Some((kind, own)) = role.region() else { return role };
        let scenario = &mut draft.scenario;
        let taken: BTreeSet<String> =
            scenario.regions().iter().map(|region| region.name.to_owned()).collect();
        let unused = |name: &String| {
            let numbered = (2..).map(|number: u32| format!("{name} ({number})"));
            [name.clone()]
                .into_iter()
                .chain(numbered)
                .find(|name| !taken.contains(name))
                .unwrap_or_default()
        };
        let position = match kind {
            RegionKind::Zone => {
                let parent = mostly.and_then(Role::as_spawn);
                // The user's own people stay where they were put.
                if parent.is_some_and(|zone| !self.are_by_use[zone]) {
                    return Role::FREE;
                }
                let model = parent
                    .map_or(&theirs.spawns[own], |zone| &self.overlay.old.scenario.spawns[zone]);
                scenario.spawns.push(Spawn {
                    name: unused(&theirs.spawns[own].name),
                    floor,
                    ..model.clone()
                });
                scenario.spawns.len()
            }
            RegionKind::Exit => {
                let exit = &theirs.exits[own];
                scenario.exits.push(Exit { name: unused(&exit.name), floor, ..exit.clone() });
                scenario.exits.len()
            }
            RegionKind::Door => {
                let door = &theirs.doors[own];
                scenario.doors.push(Door { name: unused(&door.name), floor, ..door.clone() });
                scenario.doors.len()
            }
            RegionKind::Stair => {
                let stair = &theirs.stairs[own];
                let to = stair.to.map(|to| (to + floor).saturating_sub(stair.floor));
                scenario.stairs.push(Stair {
                    name: unused(&stair.name),
                    floor,
                    to,
                    ..stair.clone()
                });
                scenario.stairs.len()
            }
            RegionKind::Lift | RegionKind::Area => return Role::FREE,
        };
        Role::of(kind, position - 1)
    }

    /// Paints old regions where they were. Only an exit may replace wall, since it may have been cut through one.
    fn repaint(&self, draft: &mut Draft, kept: &BTreeSet<Role>) {
        let entries: BTreeMap<Role, u16> =
            kept.iter().map(|&role| (role, draft.paint_entry(role))).collect();
        for index in 0..draft.picture.indices.len() {
            let (role, over) = (self.overlay.role_under(index), draft.role_at(index));
            let Some(&entry) = entries.get(&role) else { continue };
            let is_stroke =
                draft.picture.palette[usize::from(draft.picture.indices[index])] == THIN_STROKES;
            let is_allowed = match kind_of(role) {
                Some(RegionKind::Exit) => !draft.is_outside_at(index),
                Some(RegionKind::Zone) => {
                    (over == Role::FREE && !is_stroke) || over.as_spawn().is_some()
                }
                _ => over != Role::WALL,
            };
            if is_allowed {
                draft.picture.indices[index] = entry;
            }
        }
    }
}
