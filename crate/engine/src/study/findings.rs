//! A study's outcomes, gathered by case.

use std::collections::BTreeSet;

use super::statistics::{Comparison, Estimate, Statistics};
use super::{Outcome, Study};
use crate::record::csv_text::{Cell, csv};
use crate::simulation::End;

/// The runs of one case. Times and their statistics are of those that ended all out; the others
/// have no evacuation time, and are counted apart.
#[derive(Debug)]
pub struct CaseFindings<'a> {
    pub outcomes: &'a [Outcome],
    pub times: Vec<f64>,
    pub statistics: Option<Statistics>,
}

impl CaseFindings<'_> {
    pub fn count(&self, end: End) -> u32 {
        self.outcomes.iter().filter(|outcome| outcome.end == end).count() as u32
    }

    /// The all-out run of median time, or else any.
    pub fn typical(&self) -> Option<&Outcome> {
        let mut all_out: Vec<&Outcome> =
            self.outcomes.iter().filter(|outcome| outcome.end == End::AllOut).collect();
        all_out.sort_by(|a, b| a.time.total_cmp(&b.time));
        all_out.get(all_out.len() / 2).copied().or(self.outcomes.first())
    }

    pub fn mean_of(&self, count: impl Fn(&Outcome) -> u32) -> Option<f64> {
        let sum: f64 = self.outcomes.iter().map(|outcome| f64::from(count(outcome))).sum();
        (!self.outcomes.is_empty()).then(|| sum / self.outcomes.len() as f64)
    }
}

/// What the runs so far say.
#[derive(Debug)]
pub struct Findings<'a> {
    pub(crate) study: &'a Study,
    pub(crate) cases: Vec<CaseFindings<'a>>,
}

impl<'a> Findings<'a> {
    /// `outcomes` are in the order of their runs, with none twice. Some may be missing.
    pub fn new(study: &'a Study, outcomes: &'a [Outcome]) -> Self {
        let first_of = |case: usize| {
            outcomes.partition_point(|outcome| outcome.run < case * study.seeds.len())
        };
        let case = |case: usize| {
            let outcomes = &outcomes[first_of(case)..first_of(case + 1)];
            let times: Vec<f64> = outcomes
                .iter()
                .filter(|outcome| outcome.end == End::AllOut)
                .map(|outcome| outcome.time)
                .collect();
            CaseFindings { outcomes, statistics: Statistics::of(&times), times }
        };
        Self { study, cases: (0..study.case_count()).map(case).collect() }
    }

    /// The case that another is compared with: the first variant at the same swept values.
    pub(crate) fn baseline(&self, case: usize) -> Option<usize> {
        Some(case % self.study.cases_a_variant()).filter(|&baseline| baseline != case)
    }

    pub(crate) fn comparison(&self, case: usize) -> Option<Comparison> {
        Comparison::of(&self.cases[self.baseline(case)?].times, &self.cases[case].times)
    }

    pub(crate) fn seed(&self, outcome: &Outcome) -> u64 {
        self.study.seeds[outcome.run % self.study.seeds.len()]
    }

    /// One line for each case, for a terminal.
    pub fn lines(&self) -> Vec<String> {
        let line = |(position, case): (usize, &CaseFindings)| {
            let mut line = format!(
                "{}: {} of {} runs all out",
                self.study.label(position),
                case.times.len(),
                case.outcomes.len()
            );
            if let Some(Statistics { mean, percentile_95, .. }) = case.statistics {
                let reach =
                    mean.high.map_or(String::new(), |high| format!(" ± {:.1}", high - mean.value));
                line += &format!(
                    ", mean {:.1}{reach} s, 95th percentile {:.1} s",
                    mean.value, percentile_95.value
                );
            }
            if let Some(Comparison { difference, p, .. }) = self.comparison(position) {
                line +=
                    &format!("; {:+.1} s against the first variant, p = {p:.1e}", difference.value);
            }
            line
        };
        self.cases.iter().enumerate().map(line).collect()
    }

    fn headings(&self, own: &str) -> Vec<String> {
        let keys = self.study.sweeps.iter().map(|sweep| sweep.key.as_str());
        ["variant"]
            .into_iter()
            .chain(keys)
            .chain(own.split_whitespace())
            .map(String::from)
            .collect()
    }

    fn case_cells(&self, case: usize) -> Vec<Cell> {
        let (variant, values) = self.study.choices(case);
        [variant.name.as_str()].into_iter().chain(values).map(Cell::text).collect()
    }

    /// A row for each run.
    pub fn runs_csv(&self) -> Vec<u8> {
        let exits_of = |variant: &'a super::Variant| {
            variant.project.scenario().exits.iter().map(|exit| exit.name.as_str())
        };
        let mut seen = BTreeSet::new();
        let exits: Vec<&str> = self
            .study
            .variants
            .iter()
            .flat_map(exits_of)
            .filter(|name| seen.insert(*name))
            .collect();
        let mut headings = self.headings("seed end time_s people evacuated state_hash");
        headings.extend(exits.iter().map(|name| format!("count:{name}")));
        let row = |(case, outcome): (usize, &Outcome)| {
            let mut row = self.case_cells(case);
            row.extend([
                Cell::text(self.seed(outcome)),
                Cell::text(outcome.end),
                outcome.time.into(),
                outcome.people.into(),
                outcome.evacuated.into(),
                Cell::text(&outcome.state_hash),
            ]);
            let count = |name: &&str| {
                exits_of(self.study.choices(case).0)
                    .zip(&outcome.exits)
                    .find(|exit| exit.0 == *name)
                    .map(|exit| *exit.1)
            };
            row.extend(exits.iter().map(count).map(Cell::number));
            row
        };
        csv(
            headings,
            self.cases
                .iter()
                .enumerate()
                .flat_map(|(at, case)| case.outcomes.iter().map(move |outcome| (at, outcome)))
                .map(row),
        )
    }

    /// A row for each case.
    pub fn cases_csv(&self) -> Vec<u8> {
        let mut headings =
            self.headings("runs all_out exits_full stalled time_limit mean_evacuated");
        for figure in ["mean", "sd", "median", "p95", "difference"] {
            headings.extend(["s", "low_s", "high_s"].map(|part| format!("{figure}_{part}")));
        }
        headings.extend(
            ["mann_whitney_u", "mann_whitney_p", "mean_converged", "p95_converged"]
                .map(String::from),
        );
        let row = |(position, case): (usize, &CaseFindings)| {
            let (statistics, comparison) = (case.statistics, self.comparison(position));
            let mut row = self.case_cells(position);
            row.push((case.outcomes.len() as u32).into());
            row.extend(End::ALL.map(|end| Cell::from(case.count(end))));
            row.push(Cell::number(case.mean_of(|outcome| outcome.evacuated)));
            let estimates = statistics.map_or([None; 4], |found| {
                [Some(found.mean), found.sd, Some(found.median), Some(found.percentile_95)]
            });
            for estimate in
                estimates.into_iter().chain([comparison.map(|comparison| comparison.difference)])
            {
                row.extend(
                    estimate
                        .map_or([None; 3], |Estimate { value, low, high }| [Some(value), low, high])
                        .map(Cell::number),
                );
            }
            row.extend([
                Cell::number(comparison.map(|comparison| comparison.u)),
                Cell::probability(comparison.map(|comparison| comparison.p)),
            ]);
            row.extend(
                statistics
                    .map_or([false; 2], |found| [found.mean_converged, found.percentile_converged])
                    .map(Cell::text),
            );
            row
        };
        csv(headings, self.cases.iter().enumerate().map(row))
    }
}
