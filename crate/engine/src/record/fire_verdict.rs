//! The verdict of a run with a fire, in plain words.

use super::{FireSummary, FireVerdict, Margin};
use crate::fire::Quantity;
use crate::scenario::Scenario;
use crate::simulation::Simulation;

/// Empty while the run goes on. `cause` is what makes the place of the least margin untenable.
/// `overtaken` has a time for each person who stays in a place that is untenable from then on, s.
pub fn explanation(
    summary: &FireSummary,
    cause: Option<Quantity>,
    overtaken: &[f32],
    scenario: &Scenario,
    simulation: &Simulation,
) -> String {
    let Some(verdict) = summary.verdict else { return String::new() };
    let lead = match verdict {
        FireVerdict::Pass => "The run passes.",
        FireVerdict::Partial => {
            "The run passes as far as the fire is known, but people cross floor where its smoke is not."
        }
        FireVerdict::Unknown if summary.least_margin.at.is_none() => {
            "There is no verdict, since the fire's data covers nobody's way."
        }
        FireVerdict::Unknown => "There is no verdict, since the fire's data ends too early.",
        FireVerdict::Fail => "The run fails.",
    };
    let outcome = match simulation.overcome() {
        0 if summary.required_time.is_none() => {
            Some("Not everyone got out, so there is no required time.".into())
        }
        0 => closest_call(&summary.least_margin, cause, scenario),
        count => Some(format!(
            "{} incapacitated, so there is no required time.",
            people(count, "was", "were")
        )),
    };
    let doses = (summary.above_dose_limit > 0).then(|| {
        format!(
            "{} a dose above {}.",
            people(summary.above_dose_limit, "has", "have"),
            scenario.tenability.dose
        )
    });
    let staying = overtaken.iter().copied().reduce(f32::min).map(|first| {
        format!(
            "{} in an area that is untenable from {first:.1} s. Let their journey go on to an exit.",
            people(overtaken.len() as u32, "stays", "stay")
        )
    });
    [Some(lead.into()), outcome, staying, doses]
        .into_iter()
        .flatten()
        .collect::<Vec<String>>()
        .join(" ")
}

fn people(count: u32, singular: &str, plural: &str) -> String {
    if count == 1 { format!("1 person {singular}") } else { format!("{count} people {plural}") }
}

fn closest_call(least: &Margin, cause: Option<Quantity>, scenario: &Scenario) -> Option<String> {
    if least.at.is_none() && least.verdict == FireVerdict::Pass {
        return Some("No place that anyone passes becomes untenable.".into());
    }
    let (margin, available, required, [x, y]) =
        (least.margin?, least.available_time?, least.required_time?, least.at?);
    if least.is_at_least {
        return Some(format!(
            "The margin is at least {margin:.0} s, since the fire's data ends at {available:.0} s."
        ));
    }
    let room = if least.name.is_empty() { String::new() } else { format!(" in {}", least.name) };
    let floor = if scenario.floors.len() > 1 {
        format!(" on {}", scenario.floors[least.floor?].name)
    } else {
        String::new()
    };
    let needed = match scenario.tenability.margin {
        0.0 => String::new(),
        needed => format!(", where {needed} s are asked for"),
    };
    let cause = cause.map_or(String::new(), |quantity| {
        let name = if quantity == Quantity::Extinction { "visibility" } else { quantity.name() };
        format!(" The limit of {name} is passed there first.")
    });
    Some(format!(
        "The least margin is {margin:.1} s{needed}: the place at ({x}, {y}){room}{floor} is untenable from \
         {available:.1} s, and is last left at {required:.1} s.{cause}"
    ))
}
