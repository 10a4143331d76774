//! A study's findings as CSV.

use std::collections::BTreeSet;

use super::metrics::METRICS;
use super::statistics::Estimate;
use super::{CaseFindings, Outcome, StudyFindings};
use crate::record::csv_text::{Cell, csv};
use crate::simulation::End;

impl<'a> StudyFindings<'a> {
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
        [Cell::text(&variant.name)].into_iter().chain(values.into_iter().map(Cell::value)).collect()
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
        headings.extend(METRICS.map(|figure| figure.key.to_owned()));
        headings.extend(exits.iter().map(|name| format!("count:{name}")));
        let row = |(case, outcome): (usize, &Outcome)| {
            let mut row = self.case_cells(case);
            row.extend([
                Cell::word(self.seed(outcome)),
                Cell::word(outcome.end),
                outcome.time.into(),
                outcome.people.into(),
                outcome.evacuated.into(),
                Cell::word(&outcome.state_hash),
            ]);
            row.extend(
                METRICS.map(|figure| Cell::number(outcome.figures.get(figure.key).copied())),
            );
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
        let mut headings = self
            .headings("runs all_out exits_full stalled time_limit count_reached mean_evacuated");
        for figure in ["mean", "sd", "median", "p95", "difference"] {
            headings.extend(["s", "low_s", "high_s"].map(|part| format!("{figure}_{part}")));
        }
        headings.extend(
            [
                "mann_whitney_u",
                "mann_whitney_p",
                "mean_converged",
                "p95_converged",
                "within_target",
            ]
            .map(String::from),
        );
        headings.extend(
            METRICS.iter().flat_map(|figure| {
                ["mean", "sd", "p"].map(|part| format!("{part}:{}", figure.key))
            }),
        );
        // New columns come last, for programs that count them.
        headings.push("awaiting_rescue".into());
        let row = |(position, case): (usize, &CaseFindings)| {
            let (statistics, comparison) = (case.statistics, self.comparison(position));
            let mut row = self.case_cells(position);
            row.push((case.outcomes.len() as u32).into());
            let ends = End::ALL.into_iter().filter(|&end| end != End::AwaitingRescue);
            row.extend(ends.map(|end| Cell::from(case.count(end))));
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
                    .map(Cell::word),
            );
            row.push(Cell::number(case.within_target().map(|runs| runs as u32)));
            for figure in &METRICS {
                let (found, p) = self.figure(position, figure);
                let [mean, sd] = [found.map(|found| found.mean), found.and_then(|found| found.sd)]
                    .map(|estimate| Cell::number(estimate.map(|estimate| estimate.value)));
                row.extend([mean, sd, Cell::probability(p)]);
            }
            row.push(case.count(End::AwaitingRescue).into());
            row
        };
        csv(headings, self.cases.iter().enumerate().map(row))
    }
}
