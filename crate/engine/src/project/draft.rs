//! A picture with the role of every palette entry spelt out: the form in which plans are edited
//! and stored, so that reading them back needs no guess.

use std::collections::BTreeSet;

use super::backdrop::{OUTSIDE, WINDOW, is_outside};
use crate::error::{Error, Result};
use crate::geometry::{Role, legend};
use crate::picture::Picture;
use crate::scenario::{Colour, Marker, Scenario, Smoke};

/// One floor while it is being edited, with the scenario that it belongs to.
#[derive(Debug, Clone)]
pub struct Draft {
    pub scenario: Scenario,
    /// The position of the floor that the picture is of.
    pub floor: usize,
    pub picture: Picture,
    /// The role of each palette entry.
    pub roles: Vec<Role>,
}

impl Draft {
    pub fn new(scenario: &Scenario, floor: usize, picture: &Picture) -> Result<Self> {
        let roles = legend::roles_by_index(scenario, floor, picture, &mut Vec::new())?;
        Ok(Self { scenario: scenario.clone(), floor, picture: picture.clone(), roles })
    }

    pub fn add_entry(&mut self, colour: Colour, role: Role) -> u16 {
        self.picture.palette.push(colour);
        self.roles.push(role);
        self.roles.len() as u16 - 1
    }

    /// The entry that paints a role: the darkest wall, or the lightest of anything else.
    pub fn entry_for(&self, role: Role) -> Option<u16> {
        let is_backdrop =
            |colour: Colour| role == Role::WALL && (colour == WINDOW || is_outside(colour));
        let entries = (0..self.roles.len()).filter(|&entry| {
            self.roles[entry] == role && !is_backdrop(self.picture.palette[entry])
        });
        let luma = |&entry: &usize| self.picture.palette[entry].luma() as u8;
        let entry = if role == Role::WALL {
            entries.min_by_key(luma)
        } else {
            entries.rev().max_by_key(luma)
        };
        entry.map(|entry| entry as u16)
    }

    /// The entry that paints wall or floor, added if there is none.
    pub fn plain_entry(&mut self, role: Role) -> u16 {
        let colour = if role == Role::WALL { Colour::BLACK } else { Colour::WHITE };
        self.entry_for(role).unwrap_or_else(|| self.add_entry(colour, role))
    }

    /// Makes every wall black and all floor white, but for windows and the outside, and unless shades mark smoke.
    pub fn merge_plain_colours(&mut self) {
        if self.scenario.smoke_markers(self.floor).next().is_some() {
            return;
        }
        for (colour, &role) in self.picture.palette.iter_mut().zip(&self.roles) {
            *colour = match role {
                Role::WALL if *colour == WINDOW => WINDOW,
                Role::WALL if is_outside(*colour) => OUTSIDE,
                Role::WALL => Colour::BLACK,
                Role::FREE => Colour::WHITE,
                _ => *colour,
            };
        }
    }

    /// Lays the palette out by the index rule, with further wall and floor colours last, and
    /// names every entry in the scenario. Regions without a pixel are dropped.
    pub fn tidy(mut self) -> Result<(Scenario, Picture)> {
        let firsts = [Role::WALL, Role::FREE].map(|role| usize::from(self.plain_entry(role)));
        let pixels = self.picture.pixel_counts();
        let mut rest: Vec<usize> = (0..pixels.len()).filter(|&entry| pixels[entry] > 0).collect();
        rest.sort_by_key(|&entry| (self.roles[entry] <= Role::FREE, self.roles[entry]));

        let marks =
            |marker: Marker, entry: usize| marker.matches(entry, self.picture.palette[entry]);
        let smoke_in = |entry: usize| {
            self.scenario.smoke_markers(self.floor).map(move |marker| marks(marker, entry))
        };
        // The role and the colour of each new entry, with the first old one that it stands for.
        let mut entries: Vec<(Role, Colour, usize)> = Vec::new();
        let mut new_index = vec![0; pixels.len()];
        for entry in firsts.into_iter().chain(rest) {
            let (role, colour) = (self.roles[entry], self.picture.palette[entry]);
            let same = entries.iter().position(|other| {
                other.0 == role
                    && (role > Role::FREE
                        || (other.1 == colour && smoke_in(other.2).eq(smoke_in(entry))))
            });
            new_index[entry] = same.unwrap_or(entries.len()) as u16;
            entries.extend(same.is_none().then_some((role, colour, entry)));
        }
        let smoke_entries = |marker: Marker| -> BTreeSet<u16> {
            let marked =
                (0..pixels.len()).filter(|&entry| pixels[entry] > 0 && marks(marker, entry));
            marked.map(|entry| new_index[entry]).collect()
        };
        let on_floor = |smoke: &Smoke| smoke.marker().filter(|_| smoke.floor == self.floor);
        let smoke_entries: Vec<_> =
            self.scenario.smoke.iter().map(|smoke| on_floor(smoke).map(smoke_entries)).collect();
        let Self { mut scenario, mut picture, floor, .. } = self;
        picture.indices.iter_mut().for_each(|index| *index = new_index[usize::from(*index)]);
        picture.palette = distinct(entries.iter().map(|entry| entry.1));
        picture.indexed = true;

        // A palette too long for a PNG is stored by colour.
        let marker = |index: usize| {
            if picture.encodes_indices() {
                Marker::Index(index as u16)
            } else {
                Marker::Colour(picture.palette[index])
            }
        };
        let markers = |role: Role| {
            (0..entries.len())
                .filter(|&index| entries[index].0 == role)
                .map(marker)
                .collect::<Vec<_>>()
        };
        scenario.remark(|region| match region.floor == floor {
            true => {
                markers(Role::of(region.kind, region.position)).pop().map(|marker| (floor, marker))
            }
            false => Some((region.floor, region.marker())),
        });
        let smoke = scenario.smoke.iter().zip(smoke_entries).map(|(smoke, entries)| match entries {
            None => Ok(vec![smoke.clone()]),
            Some(entries) if entries.is_empty() => Err(Error::new(format!(
                "\"{}\" would have no pixel left on the plan. Remove that smoke first, or give it another place.",
                smoke.name
            ))),
            Some(entries) => Ok(entries.into_iter().map(|index| smoke.marked_by(marker(index.into()))).collect()),
        });
        scenario.smoke = smoke.collect::<Result<Vec<_>>>()?.concat();
        scenario.floors[floor].walls = Some(markers(Role::WALL));
        scenario.floors[floor].free = Some(markers(Role::FREE));
        Ok((super::with_spots_counted(scenario, floor, &picture).validated()?, picture))
    }
}

/// Moves each repeated colour to the nearest free one.
fn distinct(colours: impl Iterator<Item = Colour>) -> Vec<Colour> {
    let mut taken = BTreeSet::new();
    let unique = |Colour([red, green, blue]): Colour| {
        let nudged = |step: u16| {
            Colour([
                red ^ (step >> 8) as u8,
                green ^ (step >> 4 & 15) as u8,
                blue ^ (step & 15) as u8,
            ])
        };
        (0..=u16::MAX).map(nudged).find(|&colour| taken.insert(colour)).unwrap_or(Colour::BLACK)
    };
    colours.map(unique).collect()
}
