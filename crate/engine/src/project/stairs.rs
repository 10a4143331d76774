//! Draws a walked stair, and repeats a stair or a lift on other floors.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::draft::Draft;
use super::{Paint, Project};
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::scenario::{RegionKind, Scenario, Stair};

/// The least gap between the two runs of a stair that turns back, in pixels.
const WELL: f32 = 1.5;

/// How a stair gets from its foot to its head.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum StairShape {
    /// One flight.
    Straight,
    /// Two runs side by side, as long as the steps need, with a half-landing. They lie to the left as
    /// one looks from the foot to the head.
    HalfTurn,
}

impl Scenario {
    /// The length on the plan that a new stair's steps need to reach the next floor, m.
    pub fn going_above(&self, floor: usize) -> Option<f64> {
        let [riser, tread] = Stair { foot: Some([0.0; 2]), ..Stair::default() }.step()?;
        let elevations = self.elevations();
        Some((elevations.get(floor + 1)? - elevations[floor]) / riser * tread)
    }
}

impl Draft {
    /// The ends are metres from the picture's top-left corner.
    pub(super) fn draw_stair(
        &mut self,
        [foot, head]: [Vec2; 2],
        width: f32,
        shape: StairShape,
    ) -> Result<()> {
        let (floor, pixel) = (self.floor, self.scenario.metres_per_pixel as f32);
        let Some(going) = self.scenario.going_above(floor) else {
            return Err(Error::new(
                "A stair is drawn on the floor at its foot, and there is no floor above this one. Add \
                 one, or go down a floor.",
            ));
        };
        let height = self.picture.height as f32 * pixel;
        let in_file = |point: Vec2| {
            Some([point.x, height - point.y].map(|own| (f64::from(own) * 1e3).round() / 1e3))
        };
        let (along, apart) = (head - foot).normalize_and_length();
        let apart =
            if shape == StairShape::HalfTurn { apart.max(width + WELL * pixel) } else { apart };
        let ends = (in_file(foot), in_file(foot + along * apart));
        let stair =
            Stair { floor, to: Some(floor + 1), foot: ends.0, head: ends.1, ..Stair::default() };
        let run = (going / 2.0) as f32;
        let covers = |point: Vec2| {
            let (x, y) = ((point - foot).dot(along), (foot - point).dot(along.perp()));
            let is_within =
                |middle: f32, own: f32| (-width / 2.0..width / 2.0).contains(&(own - middle));
            match shape {
                StairShape::Straight => (0.0..apart).contains(&x) && is_within(0.0, y),
                StairShape::HalfTurn => {
                    let is_landing = y >= run && (0.0..apart).contains(&x);
                    (0.0..run + width).contains(&y)
                        && (is_within(0.0, x) || is_within(apart, x) || is_landing)
                }
            }
        };
        let columns = self.picture.width;
        let centre = |index: usize| {
            (Vec2::new((index % columns) as f32, (index / columns) as f32) + 0.5) * pixel
        };
        let pixels: Vec<usize> =
            (0..self.picture.indices.len()).filter(|&index| covers(centre(index))).collect();
        if pixels.is_empty() {
            return Err(Error::new(
                "That covers no floor. Drag from the stair's foot to its head.",
            ));
        }
        self.scenario.stairs.push(stair);
        self.fill(&pixels, Role::of(RegionKind::Stair, self.scenario.stairs.len() - 1));
        Ok(())
    }

    fn fill(&mut self, pixels: &[usize], role: Role) {
        let entry = self.paint_entry(role);
        pixels.iter().for_each(|&pixel| self.picture.indices[pixel] = entry);
    }

    /// The pixels of this picture that lie over or under those of a role in another; `None` if any
    /// lies beyond it.
    fn pixels_in_line_with(&self, other: &Self, role: Role) -> Option<Vec<usize>> {
        let (own, theirs) = (&self.picture, &other.picture);
        let marked = (0..theirs.indices.len())
            .filter(|&at| other.roles[usize::from(theirs.indices[at])] == role);
        let in_line = |at: usize| {
            let row = (at / theirs.width + own.height).checked_sub(theirs.height)?;
            (at % theirs.width < own.width).then_some(row * own.width + at % theirs.width)
        };
        marked.map(in_line).collect()
    }
}

impl Project {
    /// Floors that have a stair or a lift there already are left as they are.
    pub(super) fn repeat(&mut self, floor: usize, paint: Paint) -> Result<()> {
        let mut source = self.draft(floor)?;
        let (floors, stair) = match paint {
            Paint::Lift { position: Some(_) } => (0..self.pictures.len(), None),
            Paint::Stair { position: Some(at) }
                if self.scenario.stairs.get(at).is_some_and(Stair::has_footprint) =>
            {
                (floor + 1..self.pictures.len() - 1, Some(self.scenario.stairs[at].clone()))
            }
            _ => return Err(Error::new("Only a walked stair or a lift can be repeated.")),
        };
        let (role, mut changed) = (source.role_for(paint)?, self.clone());
        for other in floors {
            let mut draft = changed.draft(other)?;
            let name = &draft.scenario.floors[other].name;
            let Some(pixels) = draft.pixels_in_line_with(&source, role) else {
                return Err(Error::new(format!("It would lie beyond the picture of \"{name}\".")));
            };
            let kind_at =
                |pixel: usize| draft.roles[usize::from(draft.picture.indices[pixel])].region();
            if pixels.iter().any(|&pixel| {
                matches!(kind_at(pixel), Some((RegionKind::Stair | RegionKind::Lift, _)))
            }) {
                continue;
            }
            let role = match &stair {
                Some(stair) => {
                    let name = format!("{}, {name}", stair.name);
                    draft.scenario.stairs.push(Stair {
                        name,
                        floor: other,
                        to: Some(other + 1),
                        ..stair.clone()
                    });
                    Role::of(RegionKind::Stair, draft.scenario.stairs.len() - 1)
                }
                None => draft.role_for(paint)?,
            };
            draft.fill(&pixels, role);
            let (scenario, picture) = draft.tidy()?;
            (changed.scenario, changed.pictures[other]) = (scenario, Arc::new(picture));
        }
        *self = changed;
        Ok(())
    }
}
