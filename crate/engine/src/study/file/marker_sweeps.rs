//! Checks the sweeps that name indices or colours. A study is run from its bundle, whose pictures are
//! laid out by the index rule, so such a sweep could mark other pixels there.

use crate::error::{Error, Result};
use crate::project::Files;
use crate::study::{Study, Sweep, Variant};

impl Study {
    /// The first sweep that can change which pixels have which role.
    pub(super) fn marker_sweep(&self) -> Option<&Sweep> {
        const LISTS: [&str; 6] = ["spawns", "exits", "stairs", "doors", "lifts", "areas"];
        const MARKERS: [&str; 7] =
            ["index", "colour", "markers", "walls", "free", "floor", "floors"];
        self.sweeps.iter().find(|Sweep { key, .. }| {
            LISTS.contains(&key.as_str())
                || key.rsplit('.').next().is_some_and(|name| MARKERS.contains(&name))
        })
    }

    /// Refuses a study in which some case has another plan once it has been stored.
    pub(super) fn check_marker_sweeps(&self) -> Result<()> {
        let Some(sweep) = self.marker_sweep() else { return Ok(()) };
        for (position, variant) in self.variants.iter().enumerate() {
            let project = Files::from_bundle(&variant.project.to_bundle()?)?.open(None)?;
            let stored = Self {
                name: String::new(),
                variants: vec![Variant { name: String::new(), project, against: None }],
                sweeps: self.sweeps.clone(),
                seeds: Vec::new(),
                references: Vec::new(),
            };
            for case in 0..stored.case_count() {
                let own_case = position * stored.case_count() + case;
                let meant = self.project(own_case)?;
                if stored.project(case).is_ok_and(|project| project.has_plan_of(&meant)) {
                    continue;
                }
                // An index or a colour that the plan lacks has its own error.
                meant.to_bundle().map_err(|error| error.within(self.label(own_case)))?;
                return Err(Error::new(format!(
                    "The sweep of `{}` would not mark the pixels that it names, since a study stores \
                     its pictures with a new palette. Make a variant for each value instead.",
                    sweep.key
                )));
            }
        }
        Ok(())
    }
}
