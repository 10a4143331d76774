//! Notices a scale that cannot be right.

use super::{Geometry, Role};
use crate::scenario::Scenario;

/// A plan smaller than this suggests a wrong scale, m.
const SMALLEST_PLAN: f32 = 3.0;
const ANT_RADIUS: f64 = 0.0005;
const LARGEST_PLAN: f32 = 2500.0;
const THICKEST_THIN_WALLS: f32 = 1.2;
/// Fewer crossings than this are a few pillars, and say nothing of the walls.
const LEAST_CROSSINGS: usize = 300;

pub fn scale_warning(scenario: &Scenario, geometry: &Geometry) -> Option<String> {
    let (extent, scale) = (geometry.grid.extent(), scenario.metres_per_pixel);
    let oddity =
        if !(SMALLEST_PLAN..=LARGEST_PLAN).contains(&(extent.max_element() / geometry.grid.unit)) {
            format!("the whole plan is {:.1} × {:.1} m", extent.x, extent.y)
        } else if scale as f32 > 2.0 * scenario.traits().radius.max {
            "one pixel is wider than a person".to_owned()
        } else {
            let thickness = thin_wall_thickness(geometry)
                .filter(|&thickness| thickness > THICKEST_THIN_WALLS * geometry.grid.unit)?;
            format!("even the thin walls are {thickness:.1} m thick")
        };
    Some(format!("The scale looks wrong: at {scale} m a pixel, {oddity}. Measure a known length."))
}

/// The swarm's ranges go by mass, so that must suit the radius.
pub fn mass_warning(scenario: &Scenario) -> Option<String> {
    let (swarm, radius) = (scenario.swarm()?, scenario.people.radius.mean());
    let in_ants = radius / swarm.scale() / ANT_RADIUS;
    (!(0.05..20.0).contains(&in_ants)).then(|| {
        format!(
            "A mass of {} kg does not suit a radius of {radius} m, so the swarm's ranges \
             will not suit the plan. Set `movement.swarm.mass`.",
            swarm.mass.mean()
        )
    })
}

/// The thickness that a tenth of all walls between two floors, crossed along a row, are below.
fn thin_wall_thickness(geometry: &Geometry) -> Option<f32> {
    let mut crossings = Vec::new();
    for row in geometry.roles.chunks(geometry.grid.stride()) {
        let runs: Vec<&[Role]> =
            row.chunk_by(|a, b| (*a == Role::WALL) == (*b == Role::WALL)).collect();
        // Rows begin and end in the wall round the picture.
        crossings.extend(runs[..runs.len() - 1].iter().step_by(2).skip(1).map(|run| run.len()));
    }
    if crossings.len() < LEAST_CROSSINGS {
        return None;
    }
    let tenth = crossings.len() / 10;
    Some(*crossings.select_nth_unstable(tenth).1 as f32 * geometry.grid.cell_size)
}
