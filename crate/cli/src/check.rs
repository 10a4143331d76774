//! `muster check`: what was understood, without running.

use std::io::Write;

use anyhow::Result;
use muster::Run;
use muster::internal::Runner;

use crate::input::Input;
use crate::{print_warnings, printable};

/// Prints the findings as comments above the resolved scenario, so the output is itself a
/// scenario file.
pub fn check(input: &Input, out: &mut impl Write) -> Result<()> {
    if let Some(study) = input.open_if_study()? {
        let runner = Runner::new(study);
        print_warnings(&runner.check()?);
        let study = runner.study();
        writeln!(
            out,
            "{}: {} runs, on {} seeds for each of",
            printable(study.name()),
            study.run_count(),
            study.seeds().len()
        )?;
        return (0..study.case_count())
            .try_for_each(|case| Ok(writeln!(out, "  {}", printable(&study.label(case)))?));
    }
    let project = input.open()?;
    let run = Run::new(&project).inspect_err(|_| print_warnings(&project.warnings()))?;
    print_warnings(&run.summary().warnings);

    let (scenario, site) = (project.scenario(), run.simulation().site());
    for (picture, floor) in project.pictures().iter().zip(&site.geometry().floors) {
        writeln!(
            out,
            "# Plan: {} × {} pixels, {:.1} × {:.1} m",
            picture.width, picture.height, floor.extent.x, floor.extent.y
        )?;
    }
    writeln!(out, "# People: {}", scenario.head_count())?;
    for (spawn, area) in scenario.spawns.iter().zip(&site.spawn_areas) {
        writeln!(
            out,
            "#   {}: {} on {:.1} m²{}",
            printable(&spawn.name),
            scenario.people_in(spawn),
            area.area,
            spawn.rate.map_or(String::new(), |_| format!(
                ", and {} more a second",
                scenario.rate_in(spawn)
            ))
        )?;
    }
    writeln!(out, "# Exits: {}", scenario.exits.len())?;
    for exit in &scenario.exits {
        let seats = exit.capacity.map_or("no limit".to_owned(), |seats| format!("{seats} seats"));
        writeln!(out, "#   {}: {seats}", printable(&exit.name))?;
    }
    writeln!(out, "# Time step in use: {:.4} s\n", run.simulation().time_step())?;
    Ok(write!(out, "{}", project.to_toml())?)
}
