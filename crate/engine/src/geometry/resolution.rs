//! Samples each picture on the cells that its plan is simulated on, without losing a wall.

use std::sync::Arc;

use super::footprint::{FloorSize, Footprint};
use super::{Floor, Geometry, Grid, Role};
use crate::error::Result;
use crate::picture::Picture;
use crate::scenario::Scenario;

/// One floor for each picture. A legend gives the role of each palette index.
pub fn sample(
    scenario: &Scenario,
    pictures: &[Arc<Picture>],
    legends: Vec<Vec<Role>>,
    Footprint { pixels_a_cell, is_coarsened, .. }: Footprint,
    warnings: &mut Vec<String>,
) -> Vec<Geometry> {
    if is_coarsened {
        let cell = pixels_a_cell as f64 * scenario.metres_per_pixel;
        warnings.push(format!(
            "To fit in memory, the plan is simulated on cells of {cell:.2} m. Every wall is \
             kept, so doors may be up to {:.2} m narrower.",
            2.0 * (cell - scenario.metres_per_pixel)
        ));
    }
    pictures
        .iter()
        .zip(&legends)
        .map(|(picture, legend)| sample_one(scenario, picture, legend, pixels_a_cell))
        .collect()
}

pub fn footprint(
    scenario: &Scenario,
    pictures: &[Arc<Picture>],
    legends: &[Vec<Role>],
) -> Result<Footprint> {
    let size = |(picture, legend): (&Arc<Picture>, &Vec<Role>)| {
        let counts = picture.pixel_counts().into_iter().zip(legend);
        let walkable =
            counts.filter(|(_, role)| **role != Role::WALL).map(|(pixels, _)| u64::from(pixels));
        FloorSize {
            width: picture.width as u64,
            height: picture.height as u64,
            walkable: walkable.sum(),
        }
    };
    Footprint::of(scenario, &pictures.iter().zip(legends).map(size).collect::<Vec<_>>())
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
    let mut geometry = Geometry {
        grid,
        floors: vec![floor],
        roles: vec![Role::WALL; grid.cell_count()],
        stairways: None,
    };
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
