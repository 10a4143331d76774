//! The verdict on a fire over many seeds.

use super::{CaseFindings, Outcome};
use crate::record::FireVerdict;

fn figure(run: &Outcome, key: &str) -> Option<f64> {
    run.figures.get(key).copied()
}

impl CaseFindings<'_> {
    /// That of the worst run; `None` without a fire.
    pub fn fire_verdict(&self) -> Option<FireVerdict> {
        self.outcomes.iter().filter_map(|run| run.fire_verdict).max()
    }

    pub fn runs_with(&self, verdict: FireVerdict) -> usize {
        self.outcomes.iter().filter(|run| run.fire_verdict == Some(verdict)).count()
    }

    /// The run with the worst verdict, then the most people left behind, and then the least margin.
    pub fn worst_in_fire(&self) -> Option<&Outcome> {
        let margin = |run: &Outcome| figure(run, "margin_s").unwrap_or(f64::MAX);
        self.outcomes.iter().filter(|run| run.fire_verdict.is_some()).max_by(|a, b| {
            (a.fire_verdict, a.left_behind())
                .cmp(&(b.fire_verdict, b.left_behind()))
                .then(margin(b).total_cmp(&margin(a)))
        })
    }

    /// The verdict as a sentence, and the sentences that give its grounds; `None` without a fire.
    pub fn fire_answer(&self) -> Option<[String; 2]> {
        let (verdict, all) = (self.fire_verdict()?, self.outcomes.len());
        let runs = self.runs_with(verdict);
        let lead = match verdict {
            FireVerdict::Pass => format!("It passes against the fire in all {all} runs."),
            FireVerdict::Partial => format!(
                "It passes in all {all} runs as far as the fire is known, but people cross floor where its smoke is not."
            ),
            FireVerdict::Unknown => format!(
                "There is no verdict on the fire, whose data ends too early or covers nobody's way in {runs} of {all} runs."
            ),
            FireVerdict::Fail => format!("It fails against the fire in {runs} of {all} runs."),
        };
        let values =
            |key: &'static str| self.outcomes.iter().filter_map(move |run| figure(run, key));
        let mut grounds = Vec::new();
        for (key, what) in
            [("incapacitated", "incapacitated"), ("above_dose_limit", "above the limit of dose")]
        {
            let (runs, most) = (
                values(key).filter(|&people| people > 0.0).count(),
                values(key).fold(0.0, f64::max),
            );
            grounds.extend(
                (runs > 0)
                    .then(|| format!("People were {what} in {runs} of them, {most} at most.")),
            );
        }
        match values("required_time_s").reduce(f64::max) {
            Some(longest) if values("required_time_s").count() == all => {
                grounds.push(format!("The longest required time is {longest:.0} s from ignition."));
                let least =
                    values("margin_s").reduce(f64::min).filter(|_| verdict != FireVerdict::Unknown);
                grounds.extend(least.map(|least| format!("The least margin is {least:.1} s.")));
            }
            _ => grounds
                .push("Not everyone got out in every run, so there is no required time.".into()),
        }
        Some([lead, grounds.join(" ")])
    }
}
