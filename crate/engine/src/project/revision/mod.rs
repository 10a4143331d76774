//! Puts a new revision of the architect's file in place of the old, and keeps the people, exits and settings.

mod overlay;
mod regions;

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;
use overlay::Overlay;
use regions::Carrier;

use super::backdrop::OUTSIDE;
use super::draft::Draft;
use super::{Guesses, Project, rooms};
use crate::error::{Error, Result, quoted};
use crate::geometry::Role;
use crate::numbers::direction_at;
use crate::picture::{Picture, check_size};
use crate::scenario::{Colour, Guess, Marker, RegionKind, Scenario};

/// Two plans are of one building if they share this much of their walls.
const LEAST_LIKENESS: f32 = 0.6;

/// Where a new plan lies on an old one.
struct Fit {
    /// The old floor that the lowest new one is. It is negative if floors were added below.
    first_floor: isize,
    /// What is added to a place on the new plan to give it on the old one, m.
    shift: DVec2,
    likeness: f32,
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// Whether another imported plan shows the same building.
    pub fn is_revised_by(&self, new: &Self) -> bool {
        let fit = || Some(Fit::best(&self.drafts().ok()?, &new.drafts().ok()?));
        self.scenario.source.is_some() && fit().is_some_and(|fit| fit.likeness >= LEAST_LIKENESS)
    }

    /// The new plan's walls, doorways and stairs, with this project's people, exits and settings.
    pub fn revised_by(&self, new: &Self) -> Result<Self> {
        if let Some(smoke) = self.scenario.smoke.iter().find(|smoke| smoke.marker().is_some()) {
            return Err(Error::new(format!(
                "\"{}\" is marked by a colour, which the revision does not have. Give it a `room` or a `polygon` first.",
                smoke.name
            )));
        }
        let (old_floors, new_floors) = (self.drafts()?, new.drafts()?);
        let Fit { first_floor, shift, .. } = Fit::best(&old_floors, &new_floors);
        let below = first_floor.min(0).unsigned_abs();
        let count =
            (old_floors.len() + below).max(new_floors.len() + first_floor.max(0).unsigned_abs());
        let mut scenario = moved(&self.scenario, below, -shift);
        scenario.metres_per_pixel = new.scenario.metres_per_pixel;
        let by_use = rooms::counted(self.scenario.clone(), &self.pictures, |_| true)?;
        let are_by_use: Vec<bool> = (self.scenario.spawns.iter().zip(&by_use.spawns))
            .map(|(own, counted)| own.r#use.is_some() && own.count == counted.count)
            .collect();
        let proposed = proposed_exits(&self.scenario);

        let (mut drafts, mut recounted, mut floors, mut absent) =
            (Vec::new(), BTreeSet::new(), Vec::new(), Vec::new());
        let mut understated = Vec::new();
        for floor in 0..count {
            let old = floor.checked_sub(below).and_then(|floor| old_floors.get(floor));
            let revised = floor
                .checked_sub(first_floor.max(0).unsigned_abs())
                .and_then(|floor| new_floors.get(floor));
            let own = |draft: &Draft| draft.scenario.floors[draft.floor].clone();
            let mut entry = own(old.or(revised).expect("each floor is in one of the plans"));
            entry.elevation =
                revised.and_then(|revised| own(revised).elevation).or(entry.elevation);
            let blank = Draft::blank(&self.scenario);
            let overlay = Overlay {
                old: old.unwrap_or(&blank),
                new: revised.unwrap_or(&new_floors[0]),
                shift,
            };
            let draft = if revised.is_some() {
                let carrier = Carrier { overlay, proposed: &proposed, are_by_use: &are_by_use };
                let carried = carrier.carry(scenario, floor);
                recounted.extend(carried.recounted);
                understated.extend(carried.understated);
                carried.draft
            } else {
                absent.push(entry.name.clone());
                Draft { scenario, floor, ..kept_floor(&overlay, &entry.name)? }
            };
            floors.push(entry);
            scenario = draft.scenario;
            drafts.push((draft.picture, draft.roles));
        }
        scenario.floors = floors;
        let mut revised = Self::from_floors(scenario, drafts, &recounted)?;
        revised.fire.clone_from(&self.fire);
        revised.note_revision(self, new, &absent, &understated);
        Ok(revised)
    }

    fn drafts(&self) -> Result<Vec<Draft>> {
        (0..self.pictures.len()).map(|floor| self.draft(floor)).collect()
    }

    /// Each picture comes with the roles of its palette, which count the regions as `scenario` does.
    fn from_floors(
        mut scenario: Scenario,
        floors: Vec<(Picture, Vec<Role>)>,
        recounted: &BTreeSet<usize>,
    ) -> Result<Self> {
        // Until its floor is tidied, a region needs a marker that no other has.
        scenario.remark(|region| {
            let [high, low] = (region.position as u16).to_be_bytes();
            Some((region.floor, Marker::Colour(Colour([region.kind as u8, high, low]))))
        });
        scenario.floors.iter_mut().for_each(|floor| (floor.walls, floor.free) = (None, None));
        let (all, mut pictures) = (scenario.clone(), Vec::new());
        for (floor, (picture, mut roles)) in floors.into_iter().enumerate() {
            // Tidying a floor drops regions, and so moves those of the floors above.
            let position_now = |kind: RegionKind, before: usize| {
                let here = |own: &Scenario| -> Vec<usize> {
                    let regions = own
                        .regions()
                        .into_iter()
                        .filter(|own| own.kind == kind && own.floor == floor);
                    regions.map(|own| own.position).collect()
                };
                here(&all)
                    .into_iter()
                    .zip(here(&scenario))
                    .find(|&(own, _)| own == before)
                    .map(|(_, now)| now)
            };
            let mut zones = BTreeSet::new();
            for role in &mut roles {
                let Some((kind, before)) = role.region() else { continue };
                *role = position_now(kind, before).map_or(Role::FREE, |now| Role::of(kind, now));
                zones.extend(role.as_spawn().filter(|_| recounted.contains(&before)));
            }
            let mut draft = Draft { scenario, floor, picture, roles };
            draft.count_by_use(|zone| zones.contains(&zone));
            let picture;
            (scenario, picture) = draft.tidy()?;
            pictures.push(Arc::new(picture));
        }
        Ok(Self {
            scenario,
            pictures,
            fire: None,
            warnings: Vec::new(),
            guesses: Guesses::default(),
        })
    }

    /// Takes over the new plan's source and guesses, and adds what the revision has changed.
    fn note_revision(
        &mut self,
        old: &Self,
        new: &Self,
        absent_floors: &[String],
        understated: &[String],
    ) {
        let names = |scenario: &Scenario| -> BTreeSet<String> {
            let matters = |kind: RegionKind, position: usize| match kind {
                RegionKind::Zone => scenario.spawns[position].count > 0,
                RegionKind::Door => {
                    let door = &scenario.doors[position];
                    !door.open
                        || scenario.events.iter().any(|event| event.targets.contains(&door.name))
                }
                _ => true,
            };
            let regions =
                scenario.regions().into_iter().filter(|own| matters(own.kind, own.position));
            regions.map(|own| own.name.to_owned()).collect()
        };
        let (before, now) = (names(&old.scenario), names(&self.scenario));
        let [people, were] = [&self.scenario, &old.scenario].map(Scenario::head_count);
        let mut doubts = vec![format!(
            "the people, exits and settings were carried over to the new revision, but no edit of a wall or a \
             doorway. There are {people} people, where there were {were}"
        )];
        let changes = [
            ("the revision has no place for", Vec::from_iter(before.difference(&now))),
            (
                "these rooms keep their use, though the revision suggests one with more people:",
                Vec::from_iter(understated),
            ),
            ("the revision adds", Vec::from_iter(now.difference(&before))),
            (
                "the revision lacks these floors, which stay as they were:",
                Vec::from_iter(absent_floors),
            ),
        ];
        for (change, names) in changes.into_iter().filter(|(_, names)| !names.is_empty()) {
            doubts.push(format!("{change} {}", quoted(names)));
        }
        let mut source = new.scenario.source.clone().unwrap_or_default();
        source.doubts.splice(0..0, doubts);
        let is_settled = |guess: &Guess| {
            *guess == Guess::Uses
                && now.is_subset(&before)
                && !old.scenario.unconfirmed.contains(guess)
        };
        let guesses = new.scenario.unconfirmed.iter().copied().filter(|guess| !is_settled(guess));
        self.scenario.unconfirmed =
            Vec::from_iter(BTreeSet::from_iter(guesses.chain([Guess::Source])));
        self.scenario.source = Some(source);
        (self.warnings, self.guesses.is_plain_drawing) = (new.warnings.clone(), true);
    }
}

impl Fit {
    /// The plans are laid together by their files' coordinates or, as a plan may have been moved on its
    /// sheet, by a corner of their walls.
    fn best(old: &[Draft], new: &[Draft]) -> Self {
        let origin = |draft: &Draft| {
            let unit = draft.scenario.metres_per_unit()?;
            Some(DVec2::from(draft.scenario.source.as_ref()?.origin) * unit)
        };
        let by_origins = origin(&new[0]).zip(origin(&old[0])).map(|(new, old)| new - old);
        let mut best =
            Self { first_floor: 0, shift: by_origins.unwrap_or_default(), likeness: -1.0 };
        let spare = old.len() as isize - new.len() as isize;
        let mut firsts = Vec::from_iter(spare.min(0)..=spare.max(0));
        firsts.sort_by_key(|first| first.abs());
        let name = |draft: &Draft| draft.scenario.floors[draft.floor].name.clone();
        let pair =
            |first: isize| (&old[first.max(0).unsigned_abs()], &new[first.min(0).unsigned_abs()]);
        // Storeys are often alike, so their names go first, and then where their exits are.
        let is_named = |&&first: &&isize| {
            name(pair(first).0) == name(pair(first).1) && name(pair(first).0) != "Floor 1"
        };
        let ground =
            |draft: &Draft| draft.scenario.exits.iter().map(|exit| exit.floor as isize).min();
        let by_exits = ground(&old[0])
            .zip(ground(&new[0]))
            .map(|(old, new)| old - new)
            .filter(|first| firsts.contains(first));
        if let Some(first) = firsts.iter().find(is_named).copied().or(by_exits) {
            firsts = vec![first];
        }
        for first_floor in firsts {
            let (old, new) = pair(first_floor);
            let (from, to) = (new.bounds(), old.bounds());
            let corners = [[0, 0], [1, 1], [0, 1], [1, 0]]
                .map(|[x, y]| DVec2::new(to[x].x - from[x].x, to[y].y - from[y].y));
            for shift in by_origins.into_iter().chain(corners).filter(|shift| shift.is_finite()) {
                let likeness = Overlay { old, new, shift }.likeness();
                if likeness > best.likeness + 0.05 {
                    best = Self { first_floor, shift, likeness };
                }
            }
        }
        best
    }
}

impl Draft {
    fn blank(scenario: &Scenario) -> Self {
        let picture = Picture::filled(1, 1, vec![OUTSIDE], 0);
        Self { scenario: scenario.clone(), floor: 0, picture, roles: vec![Role::WALL] }
    }
}

/// An old floor that the revision lacks, on a picture that starts at the revision's corner.
fn kept_floor(Overlay { old, new, shift }: &Overlay, name: &str) -> Result<Draft> {
    let pixel = old.scenario.metres_per_pixel;
    if pixel != new.scenario.metres_per_pixel || (old.bounds()[0] - *shift).min_element() < 0.0 {
        return Err(Error::new(format!(
            "The revision lacks the floor \"{name}\", which does not fit on its plan. Import the files of all floors together."
        )));
    }
    let size =
        DVec2::new(old.picture.width as f64, old.picture.height as f64) - (*shift / pixel).round();
    let mut kept = (*old).clone();
    let outside = kept.add_entry(OUTSIDE, Role::WALL);
    let (width, height) = ((size.x as usize).max(1), (size.y as usize).max(1));
    check_size(width as u64, height as u64)?;
    kept.picture = Picture::filled(width, height, kept.picture.palette, outside);
    let overlay = Overlay { old, new: &kept, shift: *shift };
    let under =
        |index: usize| overlay.under(index).map_or(outside, |under| old.picture.indices[under]);
    kept.picture.indices = (0..width * height).map(under).collect();
    Ok(kept)
}

/// Where the source proposed exits, m from the bottom-left corner.
fn proposed_exits(scenario: &Scenario) -> Vec<DVec2> {
    let Some((source, unit)) = scenario.source.as_ref().zip(scenario.metres_per_unit()) else {
        return Vec::new();
    };
    source
        .exits
        .iter()
        .map(|&exit| (DVec2::from(exit) - DVec2::from(source.origin)) * unit)
        .collect()
}

/// A scenario with all that it has so many floors higher, and its points moved by a distance, m.
fn moved(scenario: &Scenario, floors: usize, by: DVec2) -> Scenario {
    let mut moved = scenario.clone();
    moved.remark(|region| Some((region.floor + floors, region.marker())));
    let shift = |point: &mut [f64; 2]| {
        *point = ((DVec2::from(*point) + by) * 1e6).round().to_array().map(|own| own / 1e6)
    };
    for stair in &mut moved.stairs {
        stair.to = stair.to.map(|to| to + floors);
        stair.foot.iter_mut().chain(&mut stair.head).for_each(shift);
    }
    for measure in &mut moved.measures {
        measure.floor += floors;
        [&mut measure.from, &mut measure.to].into_iter().for_each(shift);
    }
    for fixed in &mut moved.fixed_walls {
        fixed.floor += floors;
        [&mut fixed.from, &mut fixed.to].into_iter().for_each(shift);
    }
    for danger in &mut moved.dangers {
        danger.floor += floors;
        shift(&mut danger.at);
    }
    for smoke in &mut moved.smoke {
        smoke.floor += floors;
        smoke.points_mut().for_each(shift);
    }
    if moved.fire.fds.is_some() {
        let along = direction_at(moved.fire.rotation.to_radians() as f32).as_dvec2();
        let origin = DVec2::from(moved.fire.origin) - along.rotate(by);
        moved.fire.origin = (origin * 1e3).round().to_array().map(|own| own / 1e3);
    }
    for area in &mut moved.areas {
        let Some(corners) = &mut area.polygon else { continue };
        corners.iter_mut().for_each(shift);
        area.floor += floors;
    }
    moved
        .spawns
        .iter_mut()
        .filter(|spawn| spawn.within.is_some())
        .for_each(|spawn| spawn.floor += floors);
    moved.ship.bulkheads.iter_mut().for_each(|x| *x = ((*x + by.x) * 1e6).round() / 1e6);
    moved
}
