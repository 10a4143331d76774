//! Studies that are made from one scenario: as it is, and with each exit or stairwell lost in turn.

use super::{Study, Variant};
use crate::error::{Error, Result};
use crate::project::Project;
use crate::scenario::{Action, Event};
use crate::simulation::Site;

impl Study {
    /// One scenario on the seeds from 1 up.
    pub fn of_one(project: Project, runs: u64) -> Result<Self> {
        let name = project.scenario().name.clone();
        let variant = Variant { name: name.clone(), project, against: None };
        Self::new(name, vec![variant], Vec::new(), (1..=runs).collect())
    }

    /// The scenario as it is, and then without each exit and each stairwell, from the start and for good.
    pub fn of_losses(project: &Project, runs: u64) -> Result<Self> {
        let scenario = project.scenario();
        let site = Site::new(scenario, project.pictures(), project.fire(), None, &mut |_| {})?;
        let exits = scenario.exits.iter().map(|exit| (exit.name.clone(), vec![exit.name.clone()]));
        let stairwells = site.stairwells(scenario).into_iter().map(|well| {
            (
                well.name,
                well.stairs.iter().map(|&stair| scenario.stairs[stair].name.clone()).collect(),
            )
        });
        let mut variants =
            vec![Variant { name: "Nothing lost".into(), project: project.clone(), against: None }];
        for (name, targets) in exits.chain(stairwells) {
            let mut without = scenario.clone();
            without.events.retain_mut(|event| {
                event.targets.retain(|target| !targets.contains(target));
                !event.targets.is_empty() || event.side.is_some()
            });
            let closing = Event { action: Action::Close, targets, ..Event::default() };
            // An event that opens all exits of a side would bring it back.
            let reopenings = without
                .events
                .iter()
                .filter(|event| event.action == Action::Open && event.side.is_some());
            let times = Vec::from_iter([0.0].into_iter().chain(reopenings.map(|event| event.time)));
            without.events.extend(times.into_iter().map(|time| Event { time, ..closing.clone() }));
            let project = project.with_scenario(without)?;
            variants.push(Variant { name: format!("Without {name}"), project, against: None });
        }
        if variants.len() == 1 {
            return Err(Error::new("The plan has no exit and no stair to lose. Paint one."));
        }
        let name = format!("{}: each way out lost in turn", scenario.name);
        Self::new(name, variants, Vec::new(), (1..=runs).collect())
    }
}
