//! What a study keeps of each run besides its time.

use std::collections::BTreeMap;

use crate::record::Summary;

/// One number of a run.
pub struct Metric {
    /// The metric's column in CSV.
    pub key: &'static str,
    pub label: &'static str,
    read: fn(&Summary) -> Option<f64>,
}

/// So many of the metrics have their columns before the exits' counts. New columns come last, for programs
/// that count them.
pub const EARLY_COLUMNS: usize = 14;

pub const METRICS: [Metric; 23] = [
    Metric { key: "injured", label: "Injured", read: |summary| Some(summary.injured.into()) },
    Metric {
        key: "peak_pressure_n_m",
        label: "Peak pressure, N/m",
        read: |summary| Some(summary.peak_pressure),
    },
    Metric {
        key: "changes_of_mind",
        label: "Changes of mind",
        read: |summary| Some(summary.changes_of_mind.into()),
    },
    Metric {
        key: "mean_exit_time_s",
        label: "Mean exit time, s",
        read: |summary| summary.mean_exit_time,
    },
    Metric {
        key: "jammed",
        label: "Share of runs that jam",
        read: |summary| Some(summary.traffic.as_ref()?.jam_at.map_or(0.0, |_| 1.0)),
    },
    Metric {
        key: "jam_at_s",
        label: "Jam begins, s",
        read: |summary| summary.traffic.as_ref()?.jam_at,
    },
    Metric {
        key: "mean_present",
        label: "People present",
        read: |summary| Some(summary.traffic.as_ref()?.mean_present),
    },
    Metric {
        key: "throughput_per_s",
        label: "Throughput, 1/s",
        read: |summary| Some(summary.traffic.as_ref()?.throughput),
    },
    Metric {
        key: "mean_distance_m",
        label: "Distance a person, m",
        read: |summary| summary.traffic.as_ref()?.mean_distance,
    },
    Metric {
        key: "mean_travel_time_s",
        label: "Time a person, s",
        read: |summary| summary.traffic.as_ref()?.mean_travel_time,
    },
    Metric {
        key: "mean_wait_s",
        label: "Wait to enter, s",
        read: |summary| Some(summary.traffic.as_ref()?.mean_wait),
    },
    Metric {
        key: "lane_order",
        label: "Lane order",
        read: |summary| summary.traffic.as_ref()?.lane_order,
    },
    Metric {
        key: "mean_queue_pressure",
        label: "Mean queue pressure",
        read: |summary| Some(summary.queueing.as_ref()?.mean_pressure),
    },
    Metric {
        key: "stumbling_s",
        label: "Stumbling a person, s",
        read: |summary| Some(summary.queueing.as_ref()?.stumbling_time),
    },
    Metric { key: "assembled", label: "Assembled", read: |summary| Some(summary.assembled.into()) },
    Metric {
        key: "assembly_time_s",
        label: "Assembly time, s",
        read: |summary| summary.assembly_time,
    },
    Metric {
        key: "launch_time_s",
        label: "Last boat launched, s",
        read: |summary| summary.launch_time,
    },
    Metric {
        key: "incapacitated",
        label: "Incapacitated",
        read: |summary| summary.fire.as_ref().map(|_| summary.incapacitated.into()),
    },
    Metric {
        key: "above_dose_limit",
        label: "Above the limit of dose",
        read: |summary| Some(summary.fire.as_ref()?.above_dose_limit.into()),
    },
    Metric {
        key: "max_fed",
        label: "Largest dose of gases",
        read: |summary| summary.fire.as_ref().map(|_| summary.max_fed),
    },
    Metric {
        key: "max_heat_fed",
        label: "Largest dose of heat",
        read: |summary| Some(summary.fire.as_ref()?.max_heat_fed),
    },
    Metric {
        key: "required_time_s",
        label: "Required time (RSET), s",
        read: |summary| summary.fire.as_ref()?.required_time,
    },
    Metric {
        key: "margin_s",
        label: "Least margin, s",
        read: |summary| summary.fire.as_ref()?.least_margin.margin,
    },
];

pub fn by_key(key: &str) -> Option<&'static Metric> {
    METRICS.iter().find(|figure| figure.key == key)
}

/// The metrics that a run has, by key.
pub fn of(summary: &Summary) -> BTreeMap<String, f64> {
    METRICS
        .iter()
        .filter_map(|figure| Some((figure.key.to_owned(), (figure.read)(summary)?)))
        .collect()
}
