//! The changes to a design that a search can propose. Each is one that could be built.

mod outer_walls;
mod wider_openings;
mod wider_stairs;

use std::sync::Arc;

use glam::Vec2;
pub use outer_walls::ExitSite;
use serde::{Deserialize, Serialize};

use super::draft::Draft;
use super::{OpeningShape, Project};
use crate::error::Result;
use crate::geometry::Role;
use crate::scenario::Names;

/// One change to a design.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the fields are named in each variant's line")]
pub enum Alteration {
    /// Cuts an exit through an outer wall, or a doorway where people walk on to exits in the grounds.
    NewExit { floor: usize, shape: OpeningShape, is_doorway: bool },
    /// Makes a doorway or an exit wider `by` some metres.
    WiderOpening { floor: usize, shape: OpeningShape, by: f32 },
    /// Makes the `stairs` of one stairwell wider `by` some metres.
    WiderStairs { stairs: Vec<usize>, by: f32 },
    /// Sends a zone to some exits or stations, in one `stage` of its journey if it has one. No `targets` leave the choice free.
    Send { zone: usize, stage: Option<usize>, targets: Vec<String> },
}

impl Project {
    /// Fails if the change cannot be built.
    pub(crate) fn altered(&self, alteration: &Alteration) -> Result<Self> {
        let mut project = self.clone();
        match alteration {
            Alteration::NewExit { floor, shape, is_doorway } => {
                project.redraw(*floor, |draft| draft.cut_exit(shape, *is_doorway))?;
            }
            Alteration::WiderOpening { floor, shape, by } => {
                project.redraw(*floor, |draft| draft.widen(shape, *by))?;
            }
            Alteration::WiderStairs { stairs, by } => return self.with_wider_stairs(stairs, *by),
            Alteration::Send { zone, stage, targets } => {
                let spawn = &mut project.scenario.spawns[*zone];
                match stage.zip(spawn.journey.as_mut()) {
                    Some((stage, journey)) => {
                        let own = &mut journey[stage];
                        let names = if own.go.is_some() { &mut own.go } else { &mut own.leave };
                        *names = Some(Names::Several(targets.clone()));
                    }
                    None => spawn.exit = targets.first().cloned(),
                }
                project.scenario = project.scenario.validated()?;
            }
        }
        Ok(project)
    }

    fn redraw(
        &mut self,
        floor: usize,
        change: impl FnOnce(&mut Draft) -> Result<()>,
    ) -> Result<()> {
        let mut draft = self.draft(floor)?;
        change(&mut draft)?;
        let (scenario, picture) = draft.tidy()?;
        (self.scenario, self.pictures[floor]) = (scenario, Arc::new(picture));
        Ok(())
    }
}

/// Points are in pixels from the picture's top-left corner.
impl Draft {
    fn pixel_at(&self, point: Vec2) -> Option<usize> {
        let size = Vec2::new(self.picture.width as f32, self.picture.height as f32);
        let is_within = point.cmpge(Vec2::ZERO).all() && point.cmplt(size).all();
        is_within.then(|| point.y as usize * self.picture.width + point.x as usize)
    }

    fn role_of(&self, pixel: usize) -> Role {
        self.roles[usize::from(self.picture.indices[pixel])]
    }

    /// Beyond the picture is wall.
    fn role_under(&self, point: Vec2) -> Role {
        self.pixel_at(point).map_or(Role::WALL, |pixel| self.role_of(pixel))
    }

    /// The point as a scenario file gives it.
    fn in_file(&self, point: Vec2) -> [f64; 2] {
        [point.x, self.picture.height as f32 - point.y]
            .map(|pixels| f64::from(pixels) * self.scenario.metres_per_pixel)
    }

    fn is_fixed(&self, point: Vec2) -> bool {
        self.scenario.fixed_walls.iter().any(|fixed| fixed.holds(self.floor, self.in_file(point)))
    }
}

fn is_plain_floor(role: Role) -> bool {
    role == Role::FREE || role.as_spawn().is_some()
}
