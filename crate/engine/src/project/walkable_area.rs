//! A floor's walkable area as well-known text, in the coordinates of the trajectories.

use std::collections::BTreeMap;

use muster_plan::{Contour, Mask};

use super::Project;
use crate::error::Result;
use crate::geometry::Role;

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// The parts of a floor that have a zone, an exit, a stair or a lift, or else all its parts. One part is
    /// a `POLYGON`, as PedPy needs it. Several are a `MULTIPOLYGON`.
    pub fn walkable_area(&self, floor: usize) -> Result<String> {
        let draft = self.draft(floor)?;
        let (width, height) = (draft.picture.width + 2, draft.picture.height + 2);
        // A frame of wall closes the outlines.
        let mut roles = vec![Role::WALL; width * height];
        for (row, indices) in
            roles[width + 1..].chunks_mut(width).zip(draft.picture.indices.chunks(width - 2))
        {
            row.iter_mut()
                .zip(indices)
                .for_each(|(role, &index)| *role = draft.roles[usize::from(index)]);
        }
        let walls = Mask::of(&roles, width, |role| role == Role::WALL);
        let parts = walls.patches(false);
        let mut is_used = vec![false; parts.list.len()];
        for (&part, _) in parts.of_pixel.iter().zip(&roles).filter(|(_, role)| **role > Role::FREE)
        {
            is_used[part as usize] = true;
        }
        let takes_all = !is_used.contains(&true);

        let mut rings = BTreeMap::<u32, Vec<String>>::new();
        let mut contours = Contour::all(&walls, 0.01);
        // A hole in the walls is the outer ring of a part.
        contours.sort_by_key(|contour| contour.area > 0.0);
        for contour in contours.iter().filter(|contour| contour.pixel >= width) {
            let part = parts.of_pixel[contour.pixel - width];
            let corners = contour.edges.iter().chain(contour.edges.first()).map(|edge| {
                let [x, y] = [edge.from.x - 1.0, height as f32 - 1.0 - edge.from.y].map(|pixels| {
                    (f64::from(pixels) * self.scenario.metres_per_pixel * 1e6).round() / 1e6
                });
                format!("{x} {y}")
            });
            if takes_all || is_used[part as usize] {
                rings
                    .entry(part)
                    .or_default()
                    .push(format!("({})", Vec::from_iter(corners).join(", ")));
            }
        }
        let polygons: Vec<String> =
            rings.values().map(|rings| format!("({})", rings.join(", "))).collect();
        Ok(match &polygons[..] {
            [] => "POLYGON EMPTY\n".into(),
            [only] => format!("POLYGON {only}\n"),
            _ => format!("MULTIPOLYGON ({})\n", polygons.join(", ")),
        })
    }
}
