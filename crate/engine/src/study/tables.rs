//! A study's findings as CSV.

use std::collections::BTreeSet;

use super::metrics::{EARLY_COLUMNS, METRICS, Metric};
use super::statistics::Estimate;
use super::{CaseFindings, Outcome, StudyFindings};
use crate::record::FireVerdict;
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
        let (early, late) = METRICS.split_at(EARLY_COLUMNS);
        headings.extend(early.iter().map(|figure| figure.key.to_owned()));
        headings.extend(exits.iter().map(|name| format!("count:{name}")));
        headings.extend(late.iter().map(|figure| figure.key.to_owned()));
        headings.push("fire_verdict".into());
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
            let value = |figure: &Metric| Cell::number(outcome.figures.get(figure.key).copied());
            row.extend(early.iter().map(value));
            let count = |name: &&str| {
                exits_of(self.study.choices(case).0)
                    .zip(&outcome.exits)
                    .find(|exit| exit.0 == *name)
                    .map(|exit| *exit.1)
            };
            row.extend(exits.iter().map(count).map(Cell::number));
            row.extend(late.iter().map(value));
            row.push(outcome.fire_verdict.map_or(Cell::text(""), Cell::word));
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
        let (early, late) = METRICS.split_at(EARLY_COLUMNS);
        let parts =
            |figure: &Metric| ["mean", "sd", "p"].map(|part| format!("{part}:{}", figure.key));
        headings.extend(early.iter().flat_map(parts));
        headings.extend(["awaiting_rescue", "ended_assembled"].map(String::from));
        headings.extend(late.iter().flat_map(parts));
        headings.extend(["ended_incapacitated", "fire_verdict", "fire_failures"].map(String::from));
        let row = |(position, case): (usize, &CaseFindings)| {
            let (statistics, comparison) = (case.statistics, self.comparison(position));
            let mut row = self.case_cells(position);
            row.push((case.outcomes.len() as u32).into());
            let ends =
                [End::AllOut, End::ExitsFull, End::Stalled, End::TimeLimit, End::CountReached];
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
            let cells = |figure: &Metric| {
                let (found, p) = self.figure(position, figure);
                let [mean, sd] = [found.map(|found| found.mean), found.and_then(|found| found.sd)]
                    .map(|estimate| Cell::number(estimate.map(|estimate| estimate.value)));
                [mean, sd, Cell::probability(p)]
            };
            row.extend(early.iter().flat_map(cells));
            row.extend(
                [End::AwaitingRescue, End::Assembled].map(|end| Cell::from(case.count(end))),
            );
            row.extend(late.iter().flat_map(cells));
            row.extend([
                case.count(End::Incapacitated).into(),
                case.fire_verdict().map_or(Cell::text(""), Cell::word),
                Cell::number(case.fire_verdict().map(|_| case.runs_with(FireVerdict::Fail) as u32)),
            ]);
            row
        };
        csv(headings, self.cases.iter().enumerate().map(row))
    }
}
