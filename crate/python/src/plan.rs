//! A project's floors as pixels with their meanings, for drawing.

use muster::internal::{RegionKind, Role, Scenario, Site};
use pyo3::prelude::*;

use crate::project::Project;
use crate::waiting::wait_for;

/// One floor, as a dictionary.
#[derive(IntoPyObject)]
pub struct Floor {
    width: usize,
    /// Each pixel's entry in the legend as two bytes, the lower first, row by row from the top.
    pixels: Vec<u8>,
    /// The kind of each entry, and its name if it can close.
    legend: Vec<(&'static str, Option<String>)>,
}

/// The exits, doors, stairs and lifts, with their names.
pub fn closables(scenario: &Scenario) -> Vec<(RegionKind, usize, &str)> {
    let names: [(RegionKind, Vec<&str>); 4] = [
        (RegionKind::Exit, scenario.exits.iter().map(|own| &*own.name).collect()),
        (RegionKind::Door, scenario.doors.iter().map(|own| &*own.name).collect()),
        (RegionKind::Stair, scenario.stairs.iter().map(|own| &*own.name).collect()),
        (RegionKind::Lift, scenario.lifts.iter().map(|own| &*own.name).collect()),
    ];
    let of_kind = |(kind, names): (_, Vec<_>)| {
        names.into_iter().enumerate().map(move |(position, name)| (kind, position, name))
    };
    names.into_iter().flat_map(of_kind).collect()
}

fn kind_of(role: Role) -> &'static str {
    match role.region().map(|(kind, _)| kind) {
        None if role == Role::WALL => "wall",
        None => "floor",
        Some(RegionKind::Zone) => "zone",
        Some(RegionKind::Stair) => "stair",
        Some(RegionKind::Door) => "door",
        Some(RegionKind::Lift) => "lift",
        Some(RegionKind::Area) => "area",
        Some(RegionKind::Exit) => "exit",
    }
}

pub fn floors(project: &muster::Project, site: &Site) -> Vec<Floor> {
    let closables = closables(project.scenario());
    let entry = |&role: &Role| {
        let own = closables.iter().find(|own| role.region() == Some((own.0, own.1)));
        (kind_of(role), own.map(|own| own.2.to_owned()))
    };
    let floors = project.pictures().iter().zip(&site.geometry().floors);
    let floors = floors.map(|(picture, floor)| Floor {
        width: picture.width,
        pixels: picture.indices.iter().flat_map(|index| index.to_le_bytes()).collect(),
        legend: floor.legend.iter().map(entry).collect(),
    });
    floors.collect()
}

/// The floors of a project, which need not be able to run.
#[pyfunction]
pub fn plan(listener: &Bound<PyAny>, project: &Project) -> PyResult<Vec<Floor>> {
    let project = project.shared();
    wait_for(listener, move |_| {
        let (scenario, pictures) = (project.scenario(), project.pictures());
        Ok(floors(&project, &Site::new(scenario, pictures, project.fire(), None, &mut |_| {})?))
    })
}
