//! What a search has found: the best so far, and in the end its proposals.

use std::collections::BTreeMap;

use serde::Serialize;

use super::racing::FEW_SEEDS;
use super::trials::{FRESH, built, seed_of};
use super::{Aim, Design, Search};
use crate::error::{Error, Result};
use crate::project::Project;
use crate::record::{FireVerdict, duration};
use crate::study::statistics::Statistics;
use crate::study::{Outcome, Study, Variant};

/// A gain of under this share of the baseline's time, or under so many seconds, is not worth a change.
const LEAST_GAIN: [f64; 2] = [0.02, 1.0];

/// The findings of a search.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "Improvements"))]
pub struct Findings {
    /// What the proposals are better in.
    pub aim: Aim,
    /// The answer, in sentences.
    pub conclusion: String,
    /// Whether the search is over. Until then, the one proposal is the best so far, and its figures are too good.
    pub is_confirmed: bool,
    /// The design as it is.
    pub baseline: Figures,
    /// The designs that help, the best first.
    pub proposals: Vec<Proposal>,
    /// A sentence on each finalist that did not hold up.
    pub rejected: Vec<String>,
    /// How many designs were tried.
    pub designs: usize,
    /// How many runs were done.
    pub runs: usize,
    /// About how many the whole search takes.
    #[serde(skip)]
    pub expected_runs: usize,
    /// The seeds that the figures are of.
    #[cfg_attr(feature = "typescript", ts(type = "number[]"))]
    pub seeds: Vec<u64>,
    /// What the user should know.
    pub warnings: Vec<String>,
}

/// The figures of one design, s. It has none if it strands anyone in any run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Figures {
    pub mean: Option<f64>,
    pub percentile_95: Option<f64>,
    /// The mean of the least margin against a fire; `None` also where nobody's way becomes untenable.
    pub margin: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Proposal {
    pub description: String,
    #[serde(flatten)]
    pub figures: Figures,
    /// The 95% interval of what it gains by the aim, s; `None` if either design has no figure for that.
    pub gain: Option<[f64; 2]>,
    /// The name of its scenario's file.
    pub scenario: String,
    /// Where the plan changes.
    pub marks: Vec<Mark>,
    #[serde(skip)]
    design: Design,
}

/// A place on the plan, with a few words.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Mark {
    pub label: String,
    pub floor: usize,
    /// Metres from the floor's bottom-left corner.
    pub at: [f64; 2],
}

fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

impl Figures {
    fn of(outcomes: Option<&[&Outcome]>) -> Self {
        let Some(outcomes) = outcomes else { return Self::default() };
        let times = Statistics::of(&Vec::from_iter(outcomes.iter().map(|own| own.time)));
        let margins = outcomes
            .iter()
            .map(|own| own.figures.get("margin_s").copied())
            .collect::<Option<Vec<f64>>>();
        Self {
            mean: times.map(|found| hundredths(found.mean.value)),
            percentile_95: times.map(|found| hundredths(found.percentile_95.value)),
            margin: margins
                .and_then(|margins| Some(hundredths(Statistics::of(&margins)?.mean.value))),
        }
    }

    /// The figure that an aim is about.
    pub fn by(&self, aim: Aim) -> Option<f64> {
        match aim {
            Aim::Mean => self.mean,
            Aim::P95 => self.percentile_95,
            Aim::Margin => self.margin,
        }
    }
}

impl Aim {
    /// The figure's name, for the middle of a sentence.
    pub fn figure(self) -> &'static str {
        match self {
            Self::Mean => "mean time",
            Self::P95 => "95th percentile of the time",
            Self::Margin => "least margin against the fire",
        }
    }
}

impl Search {
    /// The findings so far.
    pub fn findings(&self) -> Findings {
        let mut seeds_of = BTreeMap::<&Design, u32>::new();
        for (design, number) in self.trials.keys() {
            let seeds = seeds_of.entry(design).or_default();
            *seeds += u32::from(*number == *seeds);
        }
        let mut findings = Findings {
            aim: self.brief.aim,
            conclusion: String::new(),
            is_confirmed: false,
            baseline: Figures::default(),
            proposals: Vec::new(),
            rejected: Vec::new(),
            designs: seeds_of.keys().filter(|design| !design.is_empty()).count(),
            runs: self.trials.values().filter(|trial| trial.outcome.is_some()).count(),
            expected_runs: self.expected_runs(),
            seeds: Vec::new(),
            warnings: self.warnings.clone(),
        };
        match self.confirmed() {
            Ok((finalists, seeds)) => self.judge(&finalists, seeds, &mut findings),
            Err(_) => self.name_leader(&seeds_of, &mut findings),
        }
        findings
    }

    fn proposal(&self, design: &Design, outcomes: &[&Outcome], gain: Option<[f64; 2]>) -> Proposal {
        let (description, marks) = self.describe(design);
        let figures = Figures::of(Some(outcomes));
        Proposal {
            description,
            figures,
            gain,
            scenario: String::new(),
            marks,
            design: design.clone(),
        }
    }

    /// `seeds_of` has how many of its first runs each design has had.
    fn name_leader(&self, seeds_of: &BTreeMap<&Design, u32>, findings: &mut Findings) {
        let changed = || seeds_of.iter().filter(|(design, _)| !design.is_empty());
        let seeds =
            changed().map(|(_, &seeds)| seeds).max().unwrap_or_default().clamp(1, FEW_SEEDS);
        let scored = changed().filter_map(|(&design, &own)| {
            self.safe_outcomes(design, 0..own)?;
            Some((self.score(design, seeds)?, design))
        });
        let baseline = self.score(&Design::new(), seeds).unwrap_or(f64::INFINITY);
        let leader =
            scored.filter(|(score, _)| *score < baseline).min_by(|a, b| a.0.total_cmp(&b.0));
        findings.baseline = Figures::of(self.safe_outcomes(&Design::new(), 0..seeds).as_deref());
        findings.seeds = (0..seeds).map(|number| seed_of(&self.project, number)).collect();
        findings.proposals.extend(leader.and_then(|(_, design)| {
            let proposal = self.proposal(design, &self.safe_outcomes(design, 0..seeds)?, None);
            Some(Proposal { scenario: "best-so-far.muster".into(), ..proposal })
        }));
        findings.conclusion = match leader {
            Some(_) => "This is the best so far. It is not yet confirmed, and its figures are likely to be too good.",
            None => "Nothing has helped so far.",
        }
        .into();
    }

    fn judge(&self, finalists: &[Design], seeds: u32, findings: &mut Findings) {
        let (aim, baseline) = (self.brief.aim, self.fresh_outcomes(&Design::new(), seeds));
        findings.is_confirmed = true;
        findings.baseline = Figures::of(baseline.as_deref());
        findings.seeds =
            (FRESH..FRESH + seeds).map(|number| seed_of(&self.project, number)).collect();
        let failures = |runs: &[&Outcome]| {
            runs.iter().filter(|run| run.fire_verdict == Some(FireVerdict::Fail)).count()
        };
        let mut helpful = Vec::new();
        for design in finalists {
            let mut reject = |reason: String| {
                findings.rejected.push(format!("{} {reason}", self.describe(design).0))
            };
            let Some(outcomes) = self.fresh_outcomes(design, seeds) else {
                reject("On fresh seeds it left someone behind.".into());
                continue;
            };
            let cost = Statistics::of(&Vec::from_iter(outcomes.iter().map(|own| self.cost(own))));
            let cost = cost.map_or(
                0.0,
                |own| if aim == Aim::P95 { own.percentile_95 } else { own.mean }.value,
            );
            match baseline
                .as_ref()
                .and_then(|baseline| Some((baseline, self.gain(baseline, &outcomes)?)))
            {
                None => helpful.push((cost, self.proposal(design, &outcomes, None))),
                Some((baseline, _)) if failures(&outcomes) > failures(baseline) => {
                    reject("It fails against the fire more often.".into());
                }
                Some((_, [gain, low, high]))
                    if low <= 0.0
                        || gain < LEAST_GAIN[1]
                        || Some(gain / LEAST_GAIN[0]) < findings.baseline.mean =>
                {
                    let [low, high] = [low, high].map(|end| {
                        format!("{:.1}", (end * 10.0).round() / 10.0 + 0.0).replace('-', "−")
                    });
                    reject(format!(
                        "It gains from {low} to {high} s, which is too little to tell or to matter."
                    ));
                }
                Some((_, [_, low, high])) => {
                    let mut proposal =
                        self.proposal(design, &outcomes, Some([low, high].map(hundredths)));
                    proposal.gain.take_if(|_| {
                        proposal.figures.by(aim).and(findings.baseline.by(aim)).is_none()
                    });
                    helpful.push((cost, proposal));
                }
            }
        }
        helpful.sort_by(|a, b| a.0.total_cmp(&b.0));
        let named = |(number, (_, proposal)): (u32, (f64, Proposal))| Proposal {
            scenario: format!("proposal-{number}.muster"),
            ..proposal
        };
        findings.proposals = (1..).zip(helpful).map(named).collect();
        findings.conclusion = findings.conclude();
        if findings
            .proposals
            .first()
            .is_some_and(|best| best.figures.margin.is_some_and(|margin| margin < 0.0))
        {
            findings.conclusion += " Even so, the margin against the fire is negative.";
        }
    }

    /// One of the present proposals as a scenario, by its position.
    pub fn proposed(&self, findings: &Findings, position: usize) -> Result<Project> {
        let proposal =
            findings.proposals.get(position).ok_or(Error::new("There is no such proposal."))?;
        let mut project = built(&self.project, &self.alterations(&proposal.design))?;
        let mut scenario = project.scenario().clone();
        scenario.name += &if findings.is_confirmed {
            format!(", proposal {}", position + 1)
        } else {
            ", best so far".into()
        };
        project = project.with_scenario(scenario)?;
        Ok(project)
    }

    /// The baseline and the proposals as a study on the fresh seeds, with its outcomes.
    pub(crate) fn as_study(&self, findings: &Findings) -> Result<(Study, Vec<Outcome>)> {
        if !findings.is_confirmed {
            return Err(Error::new("The search is not over. Let it finish first."));
        }
        let mut variants = vec![Variant {
            name: "Present design".into(),
            project: self.project.clone(),
            against: None,
        }];
        for position in 0..findings.proposals.len() {
            let project = self.proposed(findings, position)?;
            variants.push(Variant {
                name: format!("Proposal {}", position + 1),
                project,
                against: None,
            });
        }
        let designs = [Design::new()]
            .into_iter()
            .chain(findings.proposals.iter().map(|own| own.design.clone()));
        let keys = designs.flat_map(|design| {
            (FRESH..).take(findings.seeds.len()).map(move |number| (design.clone(), number))
        });
        let outcomes = keys.enumerate().filter_map(|(run, key)| {
            Some(Outcome { run, ..self.trials.get(&key)?.outcome.clone()? })
        });
        let name = self.project.scenario().name.clone();
        Ok((Study::new(name, variants, Vec::new(), findings.seeds.clone())?, outcomes.collect()))
    }
}

impl Findings {
    fn conclude(&self) -> String {
        let (figure, before) = (self.aim.figure(), self.baseline.by(self.aim));
        let stranded = if self.baseline.mean.is_none() {
            "As it is, the design leaves people behind. "
        } else {
            ""
        };
        let Some(best) = self.proposals.first() else {
            return match (self.designs, stranded) {
                (0, _) => format!("{stranded}Nothing can be proposed: there was no change to try."),
                (designs, "") => format!(
                    "Nothing helps. No design that was tried, of {designs}, clearly improves the {figure}."
                ),
                (designs, _) => format!(
                    "{stranded}Nothing helps: so did every design that was tried, of {designs}."
                ),
            };
        };
        let seconds = |value: f64| {
            if self.aim == Aim::Margin {
                format!("{value:.0} s").replace('-', "−")
            } else {
                duration(value)
            }
        };
        let effect = match (before, best.figures.by(self.aim), best.gain) {
            (Some(before), Some(after), Some([low, high])) => format!(
                "The {figure} then goes from {} to {}, a gain of {low:.1} to {high:.1} s.",
                seconds(before),
                seconds(after)
            ),
            (_, Some(after), _) => {
                format!("Everyone then gets out, and the {figure} is {}.", seconds(after))
            }
            (_, None, _) => {
                "Everyone then gets out, and in some or all runs nobody's way becomes untenable."
                    .into()
            }
        };
        format!("{stranded}{} {effect}", best.description)
    }
}
