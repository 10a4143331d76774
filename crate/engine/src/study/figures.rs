//! What a study keeps of each run besides its time.

use std::collections::BTreeMap;

use crate::record::Summary;

/// One number of a run.
pub struct Figure {
    /// Its column in CSV.
    pub key: &'static str,
    pub label: &'static str,
    read: fn(&Summary) -> Option<f64>,
}

pub const FIGURES: [Figure; 3] = [
    Figure { key: "injured", label: "Injured", read: |summary| Some(summary.injured.into()) },
    Figure {
        key: "peak_pressure_n_m",
        label: "Peak pressure, N/m",
        read: |summary| Some(summary.peak_pressure),
    },
    Figure {
        key: "changes_of_mind",
        label: "Changes of mind",
        read: |summary| Some(summary.changes_of_mind.into()),
    },
];

/// Those that the run has, by key.
pub fn of(summary: &Summary) -> BTreeMap<String, f64> {
    FIGURES
        .iter()
        .filter_map(|figure| Some((figure.key.to_owned(), (figure.read)(summary)?)))
        .collect()
}
