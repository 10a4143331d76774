//! `muster check`: what was understood, without running.

use std::io::{ErrorKind, Write};

use anyhow::Result;
use muster::internal::{CURVE_SOURCES, FIRE_SOURCES, RegionKind, Runner, Scenario, Site, Study};
use muster::{Project, Run};

use crate::input::{Input, Opened};
use crate::{disk, print_warnings, printable};

/// Prints the findings as comments above the resolved scenario, so the output is itself a
/// scenario file.
pub fn check(input: &Input, out: &mut impl Write) -> Result<()> {
    let (project, source) = match input.open_study_or_project()? {
        Opened::Study(study) => return check_study(study, out),
        Opened::Project(project, source) => (project, source),
    };
    let run = Run::new(&project).inspect_err(|_| print_warnings(&project.warnings()))?;
    print_warnings(run.warnings());
    print_warnings(run.simulation().time_limit_warning().as_slice());
    let site = run.simulation().site();
    let mut lines = plan(&project, site);
    lines.extend(people(project.scenario(), site));
    lines.extend(facilities(project.scenario(), site));
    let scenario = project.scenario();
    lines.push(format!(
        "Models: {} movement, {} exit choice",
        scenario.movement.model, scenario.choice.model
    ));
    lines.push(format!("Time step in use: {:.4} s", run.simulation().time_step()));
    drop(run);
    let runnable = match source.folder() {
        Some(folder) => project.to_runnable_toml(&mut disk::Folder(folder)),
        None => project.to_runnable_toml(&mut |_: &str| Err(ErrorKind::NotFound.into())),
    };
    let toml = runnable.unwrap_or_else(|error| {
        print_warnings(&[format!("The scenario below does not run by itself. {error}")]);
        project.to_toml()
    });
    lines.iter().try_for_each(|line| writeln!(out, "# {}", printable(line)))?;
    Ok(write!(out, "\n{toml}")?)
}

fn check_study(study: Study, out: &mut impl Write) -> Result<()> {
    let runner = Runner::new(study);
    print_warnings(&runner.check()?);
    let study = runner.study();
    let (name, runs, seeds) = (printable(study.name()), study.run_count(), study.seeds().len());
    writeln!(out, "{name}: {runs} runs, on {seeds} seeds for each of")?;
    (0..study.case_count())
        .try_for_each(|case| Ok(writeln!(out, "  {}", printable(&study.label(case)))?))
}

fn plan(project: &Project, site: &Site) -> Vec<String> {
    let floors = project.pictures().iter().zip(&site.geometry().floors);
    let lines = floors.map(|(picture, floor)| {
        format!(
            "Plan: {} × {} pixels, {:.1} × {:.1} m",
            picture.width, picture.height, floor.extent.x, floor.extent.y
        )
    });
    lines.collect()
}

fn people(scenario: &Scenario, site: &Site) -> Vec<String> {
    let mut lines = vec![format!("People: {}", scenario.head_count())];
    for (spawn, area) in scenario.spawns.iter().zip(&site.spawn_areas) {
        let arrivals = spawn
            .rate
            .map_or(String::new(), |_| format!(", and {} more a second", scenario.rate_in(spawn)));
        lines.push(format!(
            "  {}: {} on {:.1} m²{arrivals}",
            spawn.name,
            scenario.people_in(spawn),
            area.area
        ));
        lines.extend(spawn.describe_journey().map(|journey| format!("    They {journey}.")));
    }
    if scenario.is_movement_only() {
        lines.push(
            "Nobody has a pre-movement time, so the result is the time of movement alone.".into(),
        );
    }
    lines
}

fn facilities(scenario: &Scenario, site: &Site) -> Vec<String> {
    let mut lines = vec![format!("Exits: {}", scenario.exits.len())];
    for (exit, width) in scenario.exits.iter().zip(site.exit_widths()) {
        let seats = exit.capacity.map_or("no limit".to_owned(), |seats| format!("{seats} seats"));
        lines.push(format!("  {}: {seats}, {width:.2} m clear", exit.name));
    }
    for (position, (area, cells)) in scenario.areas.iter().zip(site.open.areas()).enumerate() {
        let room = site
            .area_capacity(position)
            .map_or(String::new(), |capacity| format!(", with room for {capacity}"));
        lines.push(format!("Area {}: {:.1} m²{room}", area.name, cells.size(site.geometry())));
    }
    if scenario.ship.lists() {
        let [[heel, trim], [last_heel, last_trim]] =
            [0.0, f64::INFINITY].map(|time| scenario.ship.angles_at(time));
        lines.push(format!("Heel: {heel}° at the start and {last_heel}° in the end. Trim: {trim}° and {last_trim}°."));
        lines.push(format!("{CURVE_SOURCES} `ship.curves` replaces them."));
    }
    if let Some(air) = &site.air {
        let fire = &scenario.fire;
        lines.push(format!(
            "Fire: the run starts {} s after ignition, and smoke slows people by the law {}",
            fire.start(),
            fire.speed_law
        ));
        lines.extend(air.description.iter().map(|line| format!("  {line}")));
        lines.push(format!("  {FIRE_SOURCES}"));
    }
    lines.extend(site.describe_flights(scenario));
    let places = site.places();
    let outside = usize::from(places.rooms.iter().any(|room| room.is_outside));
    lines.push(format!(
        "Rooms: {}, doorways: {}",
        places.rooms.len() - outside,
        places.doorways.len()
    ));
    for (position, door) in scenario.doors.iter().enumerate() {
        let own =
            places.doorways.iter().filter(|own| own.region == Some((RegionKind::Door, position)));
        let width: f32 = own.map(|own| own.opening.width()).sum();
        let state = if door.open { "open" } else { "shut" };
        lines.push(format!("Door {}: {state} at the start, {width:.2} m clear", door.name));
    }
    for event in &scenario.events {
        let side = event.side.map(|side| format!("the exits on the {side} side"));
        let targets: Vec<String> = event.targets.iter().cloned().chain(side).collect();
        lines.push(format!("At {} s: {} {}", event.time, event.action, targets.join(", ")));
    }
    lines
}
