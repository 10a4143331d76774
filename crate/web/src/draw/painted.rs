//! Keeps track of what the plan's image shows, so that only what has changed is painted again.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Weak};

use muster::internal::{Role, Site};

use super::appearance::{Appearance, Rgba};
use super::map::Map;
use super::plan_raster::PlanRaster;
use super::{Subject, plan_image};

/// What the plan's image was last painted from.
pub struct Painted {
    site: Weak<Site>,
    pub raster: PlanRaster,
    /// The appearance, and whether there was a run.
    appearance: Option<(Appearance, bool)>,
    /// The closed regions, each with whether it is full.
    pub closed: BTreeSet<(Role, bool)>,
    pub map: Option<Map>,
}

impl Painted {
    pub fn new(subject: Subject, longest_side: usize) -> Self {
        Self {
            site: Arc::downgrade(subject.site),
            raster: PlanRaster::new(subject.site, longest_side),
            appearance: None,
            closed: BTreeSet::new(),
            map: None,
        }
    }

    pub fn is_of(&self, subject: Subject) -> bool {
        self.site.as_ptr() == Arc::as_ptr(subject.site)
    }

    /// Brings the overlay's values up to date, and scales its ramp to them.
    pub fn update_map(&mut self, subject: Subject, appearance: &mut Appearance, refresh: bool) {
        if Map::update(&mut self.map, subject, appearance, refresh) {
            self.appearance = None;
        }
        appearance.overlay_ramp.top = self.map.as_ref().map_or(1.0, |map| map.top);
    }

    /// The rows that have changed, with their new pixels.
    pub fn repaint(
        &mut self,
        subject: Subject,
        appearance: Appearance,
    ) -> Vec<(Range<usize>, Vec<Rgba>)> {
        let (raster, wanted) = (&self.raster, (appearance.of_the_plan(), subject.replay.is_some()));
        let closed = raster.closable_rows.keys().filter(|&&role| subject.is_closed(role));
        let closed: BTreeSet<_> = closed.map(|&role| (role, subject.is_full(role))).collect();
        let paint = |rows: Range<usize>| {
            (rows.clone(), plan_image::paint(raster, rows, subject, &wanted.0, self.map.as_ref()))
        };
        let patches = if self.appearance.as_ref() == Some(&wanted) {
            let changed = closed.symmetric_difference(&self.closed);
            changed.map(|(role, _)| paint(raster.closable_rows[role].clone())).collect()
        } else {
            vec![paint(0..raster.height)]
        };
        (self.appearance, self.closed) = (Some(wanted), closed);
        patches
    }
}
