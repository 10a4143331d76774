//! Notices a scale, a mass or a place that cannot be right.

use super::{Geometry, Role};
use crate::error::{listed, quoted};
use crate::picture::Patch;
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

/// People leave wherever a pixel has an exit's colour, so stray ones shorten the time. `patches` have
/// bounds that count the grid's ring.
pub fn speck_warning(
    scenario: &Scenario,
    geometry: &Geometry,
    patches: &[Patch<Role>],
) -> Option<String> {
    /// No doorway is as narrow as this, m.
    const SPECK: f32 = 0.25;
    /// A speck this near to the rest of its exit is its ragged edge, m.
    const NEAR: f32 = 0.5;
    /// Bounds the search, which compares each speck with every other patch.
    const MOST_SPECKS: usize = 1000;
    let grid = geometry.grid;
    let [speck, near] = [SPECK, NEAR].map(|metres| metres * grid.unit / grid.cell_size);
    let exits = patches.iter().filter(|patch| patch.value.as_exit().is_some());
    let (specks, solid): (Vec<&Patch<Role>>, Vec<_>) =
        exits.partition(|patch| ((patch.max - patch.min).max_element() as f32) < speck);
    let is_apart = |speck: &Patch<Role>, other: &Patch<Role>| {
        other.min.saturating_sub(speck.max).max(speck.min.saturating_sub(other.max)).max_element()
            as f32
            > near
    };
    // A thin slanting exit is all specks, and has no solid patch.
    let is_stray = |speck: &&Patch<Role>| {
        let mut own = solid.iter().filter(|patch| patch.value == speck.value).peekable();
        own.peek().is_some() && own.all(|patch| is_apart(speck, patch))
    };
    let place = |speck: &Patch<Role>| {
        let (_, point) = geometry.point_of((speck.first.as_vec2() - 0.5) * grid.cell_size);
        let exit = &scenario.exits[speck.value.as_exit().unwrap_or_default()].name;
        format!("\"{exit}\" at x = {:.1} m, y = {:.1} m", point.x, point.y)
    };
    let places: Vec<String> =
        specks.into_iter().take(MOST_SPECKS).filter(is_stray).map(place).collect();
    (!places.is_empty()).then(|| {
        format!(
            "Stray pixels have the colour of an exit, and people can leave by them: {}. Paint them over.",
            listed(places)
        )
    })
}

/// A measure off its floor measures nothing, and a danger there may never be noticed.
pub fn off_plan_warning(scenario: &Scenario, geometry: &Geometry) -> Option<String> {
    let is_off = |floor: usize, from: [f64; 2], to: [f64; 2]| {
        let extent = geometry.floors[floor].extent.as_dvec2().to_array();
        (0..2).any(|axis| from[axis].max(to[axis]) < 0.0 || from[axis].min(to[axis]) > extent[axis])
    };
    let measures =
        scenario.measures.iter().filter(|measure| is_off(measure.floor, measure.from, measure.to));
    let dangers =
        scenario.dangers.iter().filter(|danger| is_off(danger.floor, danger.at, danger.at));
    let fixed = scenario
        .fixed_walls
        .iter()
        .enumerate()
        .filter(|(_, own)| is_off(own.floor, own.from, own.to));
    let names = measures.map(|measure| &measure.name).chain(dangers.map(|danger| &danger.name));
    let names: Vec<_> =
        names.cloned().chain(fixed.map(|(at, _)| format!("fixed_walls.{at}"))).collect();
    (!names.is_empty()).then(|| {
        format!(
            "The plan does not hold {}. Give x and y in metres from the picture's bottom-left corner.",
            quoted(names)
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
