//! A study's outcomes, gathered by case.

use super::metrics::{self, METRICS, Metric};
use super::statistics::{Comparison, Statistics};
use super::{Outcome, Study};

use crate::record::{Diagnosis, meets_target};
use crate::simulation::End;

/// The runs of one case. Times and their statistics are of those that ended all out; the others
/// have no evacuation time, and are counted apart.
#[derive(Debug)]
pub struct CaseFindings<'a> {
    pub outcomes: &'a [Outcome],
    pub times: Vec<f64>,
    pub statistics: Option<Statistics>,
    /// The case's target time, s.
    pub target_time: Option<f64>,
}

impl CaseFindings<'_> {
    pub fn count(&self, end: End) -> u32 {
        self.outcomes.iter().filter(|outcome| outcome.end == end).count() as u32
    }

    /// How many runs were complete within the target time, with nobody injured.
    pub fn within_target(&self) -> Option<usize> {
        let target = self.target_time?;
        let meets = |run: &&Outcome| {
            meets_target(target, run.end, run.time, run.has_injured()) == Some(true)
        };
        Some(self.outcomes.iter().filter(meets).count())
    }

    /// The all-out run of median time, or else any.
    pub fn typical(&self) -> Option<&Outcome> {
        let mut all_out: Vec<&Outcome> =
            self.outcomes.iter().filter(|outcome| outcome.end.is_complete()).collect();
        all_out.sort_by(|a, b| a.time.total_cmp(&b.time));
        all_out.get(all_out.len() / 2).copied().or(self.outcomes.first())
    }

    /// The mean diagnosis of the runs that kept theirs. The last people and the hand calculation are those
    /// of `example`, or else of the first run.
    pub fn diagnosis(&self, example: Option<&Diagnosis>) -> Option<Diagnosis> {
        let all = Vec::from_iter(self.outcomes.iter().filter_map(|run| run.diagnosis.as_deref()));
        Some(Diagnosis::pooled(&all, example.or(all.first().copied())?))
    }

    /// One figure of every run that has it.
    pub fn values(&self, figure: &Metric) -> Vec<f64> {
        self.outcomes
            .iter()
            .filter_map(|outcome| outcome.figures.get(figure.key).copied())
            .collect()
    }

    pub fn mean_of(&self, count: impl Fn(&Outcome) -> u32) -> Option<f64> {
        let sum: f64 = self.outcomes.iter().map(|outcome| f64::from(count(outcome))).sum();
        (!self.outcomes.is_empty()).then(|| sum / self.outcomes.len() as f64)
    }
}

/// What the runs so far say.
#[derive(Debug)]
pub struct StudyFindings<'a> {
    pub(crate) study: &'a Study,
    pub(crate) cases: Vec<CaseFindings<'a>>,
}

impl<'a> StudyFindings<'a> {
    /// `outcomes` are in the order of their runs, with none twice. Some may be missing.
    pub fn new(study: &'a Study, outcomes: &'a [Outcome]) -> Self {
        let first_of = |case: usize| {
            outcomes.partition_point(|outcome| outcome.run < case * study.seeds.len())
        };
        let case = |case: usize| {
            let outcomes = &outcomes[first_of(case)..first_of(case + 1)];
            let times: Vec<f64> = outcomes
                .iter()
                .filter(|outcome| outcome.end.is_complete())
                .map(|outcome| outcome.time)
                .collect();
            let target_time = study.choices(case).0.project.scenario().target_time_in_use();
            CaseFindings { outcomes, statistics: Statistics::of(&times), times, target_time }
        };
        Self { study, cases: (0..study.case_count()).map(case).collect() }
    }

    /// The case that another is compared with: at the same swept values, the variant that it is
    /// set against, or else the first.
    pub(crate) fn baseline(&self, case: usize) -> Option<usize> {
        let (study, against) = (self.study, &self.study.choices(case).0.against);
        let variant = study
            .variants
            .iter()
            .position(|variant| Some(&variant.name) == against.as_ref())
            .unwrap_or_default();
        Some(variant * study.cases_a_variant() + case % study.cases_a_variant())
            .filter(|&baseline| baseline != case)
    }

    /// The figures that are not nothing in every run.
    pub(crate) fn figures(&self) -> Vec<&'static Metric> {
        let is_telling = |figure: &&Metric| {
            self.cases.iter().any(|case| case.values(figure).iter().any(|&value| value != 0.0))
        };
        let is_meaningless =
            |figure: &&Metric| self.study.is_open_ended() && figure.key == "mean_exit_time_s";
        METRICS.iter().filter(is_telling).filter(|figure| !is_meaningless(figure)).collect()
    }

    /// Whether every run of these cases has an evacuation time.
    pub(crate) fn are_complete(&self, cases: [usize; 2]) -> bool {
        cases.iter().all(|&case| self.cases[case].times.len() == self.cases[case].outcomes.len())
    }

    pub(crate) fn comparison(&self, case: usize) -> Option<Comparison> {
        Comparison::of(&self.cases[self.baseline(case)?].times, &self.cases[case].times)
    }

    /// One figure's statistics in a case, and Mann-Whitney's p against the case's baseline.
    pub(crate) fn figure(&self, case: usize, figure: &Metric) -> (Option<Statistics>, Option<f64>) {
        let values = self.cases[case].values(figure);
        let compared = self
            .baseline(case)
            .and_then(|baseline| Comparison::of(&self.cases[baseline].values(figure), &values));
        (Statistics::of(&values), compared.map(|compared| compared.p))
    }

    pub(crate) fn seed(&self, outcome: &Outcome) -> u64 {
        self.study.seeds[outcome.run % self.study.seeds.len()]
    }

    /// One line for each case, for a terminal.
    pub fn lines(&self) -> Vec<String> {
        let line = |(position, case): (usize, &CaseFindings)| {
            let mean =
                |key: &str| Some(Statistics::of(&case.values(metrics::by_key(key)?))?.mean.value);
            if self.study.is_open_ended() {
                let [jammed, throughput, time] =
                    ["jammed", "throughput_per_s", "mean_travel_time_s"]
                        .map(|key| mean(key).unwrap_or_default());
                let (label, runs) = (self.study.label(position), case.outcomes.len());
                return format!(
                    "{label}: {:.0} of {runs} runs jam, {throughput:.2} people/s, {time:.1} s a person",
                    jammed * runs as f64
                );
            }
            let mut line = format!(
                "{}: {} of {} runs complete",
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
            if let Some((within, target)) = case.within_target().zip(case.target_time) {
                line += &format!("; {within} within the target of {target} s");
            }
            if let Some(Comparison { difference, p, .. }) = self.comparison(position) {
                let against = self
                    .baseline(position)
                    .map_or("", |baseline| &self.study.choices(baseline).0.name);
                line += &format!("; {:+.1} s against {against}, p = {p:.1e}", difference.value);
            }
            if let Some(time) = mean("assembly_time_s").filter(|_| case.count(End::Assembled) == 0)
            {
                line += &format!("; assembled in {time:.1} s on average");
            }
            if let Some(injured) = mean("injured").filter(|&injured| injured > 0.0) {
                line += &format!("; {injured:.1} injured on average");
            }
            if let Some(time) = mean("mean_queue_pressure").and(mean("mean_exit_time_s")) {
                line += &format!("; mean exit time {time:.1} s");
            }
            if let Some([verdict, grounds]) = case.fire_answer() {
                line += &format!(". {verdict} {grounds}");
            }
            line
        };
        self.cases.iter().enumerate().map(line).collect()
    }
}
