//! What the page is told about the open scenario and its run.

use muster::internal::{Distribution, Patch, Role, Scenario, Site};
use muster::{End, Project, Run};
use serde::Serialize;

/// The open scenario.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Description<'a> {
    scenario: &'a Scenario,
    /// Every parameter's dotted key and value.
    values: Vec<(String, Option<Distribution>)>,
    /// Width and height, m.
    extent: [f32; 2],
    zones: Vec<Place>,
    exits: Vec<Place>,
    warnings: Vec<String>,
    /// Why the scenario cannot run.
    obstacle: Option<String>,
}

/// Where a zone or an exit is.
#[derive(Serialize, Clone, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Place {
    /// Left, top, right and bottom of its largest patch, m.
    bounds: [f32; 4],
    /// m²
    area: f32,
    patches: u32,
}

impl<'a> Description<'a> {
    pub fn new(project: &'a Project, site: &Site) -> Self {
        let (scenario, grid) = (project.scenario(), site.floor().grid);
        let mut patches = site.floor().patches();
        patches.sort_by_key(|patch| patch.pixels);
        let place = |role: Role| {
            let add = |place: Place, patch: &Patch<Role>| Place {
                bounds: [patch.min.x, patch.min.y, patch.max.x, patch.max.y]
                    .map(|cells| cells as f32 * grid.cell_size),
                area: place.area + patch.pixels as f32 * grid.cell_size * grid.cell_size,
                patches: place.patches + 1,
            };
            patches.iter().filter(|patch| patch.value == role).fold(Place::default(), add)
        };
        Self {
            scenario,
            values: scenario.values().into_iter().map(|(key, _, value)| (key, value)).collect(),
            extent: grid.extent().into(),
            zones: (0..scenario.spawns.len()).map(Role::spawn).map(place).collect(),
            exits: (0..scenario.exits.len()).map(Role::exit).map(place).collect(),
            warnings: [project.warnings(), &site.warnings].concat(),
            obstacle: site.obstacle.as_ref().map(ToString::to_string),
        }
    }
}

/// The run at this moment.
#[derive(Serialize, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Status {
    /// s
    time: f64,
    evacuated: usize,
    inside: usize,
    /// How many have taken each exit.
    taken: Vec<u32>,
    end: Option<End>,
}

impl Status {
    pub fn new(run: &Run) -> Self {
        Self {
            time: run.time(),
            evacuated: run.record().departures().len(),
            inside: run.simulation().crowd().inside(),
            taken: run.simulation().exits().iter().map(|exit| exit.taken).collect(),
            end: run.end(),
        }
    }
}

/// The run so far, thinned for a chart.
#[derive(Serialize, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Series {
    /// s
    times: Vec<f64>,
    /// For each exit, how many had taken it at each time.
    taken: Vec<Vec<u32>>,
}

impl Series {
    pub fn new(run: &Run) -> Self {
        const MOST_POINTS: f64 = 400.0;
        // Doubling keeps the points that are already drawn where they are.
        let mut interval = 0.125;
        while run.time() > interval * MOST_POINTS {
            interval *= 2.0;
        }
        let regular =
            (0..).map(|point| f64::from(point) * interval).take_while(|&time| time < run.time());
        let times: Vec<f64> = regular.chain([run.time()]).collect();
        Self { taken: run.record().occupancy(&times), times }
    }
}
