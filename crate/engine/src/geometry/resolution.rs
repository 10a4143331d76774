//! Chooses the cells that a picture is simulated on, and samples it without losing a wall.

use super::{Floor, Geometry, Grid, Role};
use crate::error::{Error, Result};
use crate::picture::Picture;
use crate::scenario::Scenario;

/// A picture with at most this many pixels is simulated as it is, if it fits in memory.
const SMALL_PICTURE: usize = 4 << 20;
/// Cells smaller than this share of the smallest body's radius add nothing.
const NEEDLESSLY_FINE: f64 = 0.2;
/// To fit in memory, cells may grow to this share of the smallest body's radius.
const COARSEST: f64 = 0.8;
/// The memory for preparing a plan: cells grow to stay within the first, and a plan that still
/// exceeds the second is refused. Both are the same on every machine, so that results are too.
const WISHED_BYTES: u64 = 1 << 30;
pub const MOST_BYTES: u64 = 3 << 30;
/// What a cell costs while its fields are worked out, and what each route adds for a walkable one.
pub const CELL_BYTES: u64 = 36;
pub const ROUTE_BYTES: u64 = 4;

/// One floor for each picture. A legend gives the role of each palette index.
pub fn sample(
    scenario: &Scenario,
    pictures: &[Picture],
    legends: Vec<Vec<Role>>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Geometry>> {
    let pixels_a_cell = pixels_a_cell(scenario, pictures, &legends, warnings)?;
    Ok(pictures
        .iter()
        .zip(&legends)
        .map(|(picture, legend)| sample_one(scenario, picture, legend, pixels_a_cell))
        .collect())
}

fn sample_one(
    scenario: &Scenario,
    picture: &Picture,
    legend: &[Role],
    pixels_a_cell: usize,
) -> Geometry {
    let mut grid =
        Grid::over_pixels(picture.width, picture.height, scenario.metres_per_pixel, pixels_a_cell);
    grid.unit = scenario.people.length_unit() as f32;
    let floor =
        Floor { top: 0.0, extent: grid.extent(), legend: legend.to_vec(), rows: 0..grid.height };
    let mut geometry =
        Geometry { grid, floors: vec![floor], roles: vec![Role::WALL; grid.cell_count()] };
    let role = |column: usize, row: usize| {
        let is_inside = column < picture.width && row < picture.height;
        if is_inside {
            legend[usize::from(picture.indices[row * picture.width + column])]
        } else {
            Role::WALL
        }
    };
    let pixels_of = |index: usize| {
        let corner = (grid.cell(index) - 1).as_usizevec2() * pixels_a_cell;
        (0..pixels_a_cell).flat_map(move |row| {
            (0..pixels_a_cell).map(move |column| (corner.x + column, corner.y + row))
        })
    };
    if pixels_a_cell == 1 {
        grid.indices()
            .zip(&picture.indices)
            .for_each(|(cell, &index)| geometry.roles[cell] = legend[usize::from(index)]);
        return geometry;
    }

    // Any wall pixel makes a wall; then exits go before zones, and zones before plain floor.
    let mut swallowed_exits = Vec::new();
    for index in grid.indices() {
        let roles = pixels_of(index).map(|(column, row)| role(column, row));
        let (least, most) = roles.fold((Role::exit(0), Role::WALL), |(least, most), role| {
            (least.min(role), most.max(role))
        });
        geometry.roles[index] = if least == Role::WALL { least } else { most };
        if least == Role::WALL && most.as_exit().is_some() {
            swallowed_exits.push(index);
        }
    }
    // An exit that shares its cell with a wall moves to the open cell that its pixels lead to.
    for index in swallowed_exits {
        for (column, row) in
            pixels_of(index).filter(|&(column, row)| role(column, row).as_exit().is_some())
        {
            for (side, (across, down)) in
                grid.sides(index).into_iter().zip([(-1, 0), (1, 0), (0, -1), (0, 1)])
            {
                let line = (1..=pixels_a_cell as isize).map(|step| {
                    role(
                        column.wrapping_add_signed(across * step),
                        row.wrapping_add_signed(down * step),
                    )
                });
                if geometry.roles[side] != Role::WALL
                    && geometry.roles[side].as_exit().is_none()
                    && line.min() != Some(Role::WALL)
                {
                    geometry.roles[side] = role(column, row);
                }
            }
        }
    }
    geometry
}

fn pixels_a_cell(
    scenario: &Scenario,
    pictures: &[Picture],
    legends: &[Vec<Role>],
    warnings: &mut Vec<String>,
) -> Result<usize> {
    let radius = f64::from(scenario.traits().radius.min);
    let within = |share: f64| ((share * radius / scenario.metres_per_pixel + 1e-4) as usize).max(1);
    let groups = scenario.exit_groups();
    let routes = groups.len() + scenario.stairs.len();
    let bytes_of = |(floor, (picture, legend)): (usize, (&Picture, &Vec<Role>))| {
        let counts =
            picture.pixel_counts().into_iter().zip(legend).filter(|(_, role)| **role != Role::WALL);
        let walkable: u64 = counts.map(|(pixels, _)| u64::from(pixels)).sum();
        let stairs =
            scenario.stairs.iter().filter(|stair| stair.floor == floor || stair.to == Some(floor));
        let routes = groups.iter().filter(|exits| scenario.exits[exits[0]].floor == floor).count()
            + stairs.count();
        picture.indices.len() as u64 * CELL_BYTES + walkable * routes as u64 * ROUTE_BYTES
    };
    let in_full: u64 = pictures.iter().zip(legends).enumerate().map(bytes_of).sum();
    let bytes = |side: usize| in_full / (side * side) as u64;
    let finest = if pictures.iter().any(|picture| picture.indices.len() > SMALL_PICTURE) {
        within(NEEDLESSLY_FINE)
    } else {
        1
    };
    let side = (finest..within(COARSEST))
        .find(|&side| bytes(side) <= WISHED_BYTES)
        .unwrap_or(within(COARSEST));
    if bytes(side) > MOST_BYTES {
        return Err(Error::new(format!(
            "This plan with its {routes} separate routes needs {:.1} GB, and the limit is 3. \
             Crop it, or give fewer exits a number of seats: those without share one route.",
            bytes(side) as f64 / f64::from(1 << 30)
        )));
    }
    if side > finest {
        let cell = side as f64 * scenario.metres_per_pixel;
        warnings.push(format!(
            "To fit in memory, the plan is simulated on cells of {cell:.2} m. Every wall is \
             kept, so doors may be up to {:.2} m narrower.",
            2.0 * (cell - scenario.metres_per_pixel)
        ));
    }
    Ok(side)
}
