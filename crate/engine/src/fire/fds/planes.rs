//! Turns one level of a slice into a plane: masked, in Muster's units, and thinned if the run is large.

use std::cmp::Reverse;
use std::ops::Range;

use super::choice::Choice;
use super::index::{Index, Mesh, Slice};
use super::slice_file::SliceFile;
use crate::error::Result;
use crate::fire::data::PlaneGrid;

/// How far a run's data is thinned.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thinning {
    /// Frames are left out until the rest are at most so far apart, s.
    pub interval: f32,
    /// Cells are merged until they are at most so wide, m. A merged cell has the worst of its values.
    pub cell: f32,
}

impl Thinning {
    /// Each keeps less than the one before. Frames 5 s apart change a dose by under 1%.
    pub fn all() -> impl Iterator<Item = Self> {
        let in_time = [0.0, 1.0, 2.0, 3.0, 5.0].map(|interval| Self { interval, cell: 0.0 });
        let in_space = [0.2, 0.3, 0.4, 0.5].map(|cell| Self { interval: 5.0, cell });
        let beyond = [10.0, 15.0, 20.0, 30.0].map(|interval| Self { interval, cell: 0.5 });
        in_time.into_iter().chain(in_space).chain(beyond)
    }

    /// The frames that are kept. The last is always among them.
    fn frames(self, Choice { extent, .. }: &Choice) -> impl Iterator<Item = usize> {
        let stride = 1.01 * self.interval * (extent.frames - 1) as f32 / extent.duration.max(1e-3);
        (0..extent.frames - 1).step_by((stride as usize).max(1)).chain([extent.frames - 1])
    }

    /// How many of a slice's cells are merged along x and along y.
    fn merged(self, slice: &Slice, mesh: &Mesh) -> [usize; 2] {
        [0, 1].map(|axis| {
            let [first, last] = slice.bounds[axis];
            let mean = (mesh.nodes[axis][last] - mesh.nodes[axis][first]) / (last - first) as f32;
            ((1.01 * self.cell / mean) as usize).clamp(1, last - first)
        })
    }

    /// How many values are kept of a plane, at most.
    pub fn values(self, index: &Index, choice: &Choice) -> u64 {
        let slice = &index.slices[choice.slice];
        let merged = self.merged(slice, &index.meshes[slice.mesh]);
        let points = [0, 1].map(|axis| (slice.size()[axis] - 1).div_ceil(merged[axis]) as u64 + 1);
        points[0] * points[1] * self.frames(choice).count() as u64
    }
}

/// A plane's grid, the times of its frames, and its codes.
pub fn read(
    file: &mut SliceFile,
    index: &Index,
    choice: &Choice,
    thinning: Thinning,
) -> Result<(PlaneGrid, Vec<f32>, Vec<u16>)> {
    let (slice, quantity) = (&index.slices[choice.slice], choice.measure.quantity);
    let mesh = &index.meshes[slice.mesh];
    let (merged, solid) = (thinning.merged(slice, mesh), solid_cells(slice, mesh, choice.node));
    let [columns, rows, _] = slice.size();
    let cells = || (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| [column, row]));
    let mut grid = PlaneGrid {
        edges: [0, 1].map(|axis| {
            let [first, last] = slice.bounds[axis];
            let kept = (first..last).step_by(merged[axis]).chain([last]);
            kept.map(|node| mesh.nodes[axis][node]).collect()
        }),
        z: choice.z,
        is_cell_centred: slice.is_cell_centred || merged != [1, 1],
        solid: Vec::new(),
        thin_walls: thin_walls(mesh, choice.node),
    };
    let ([width, height], length) = (grid.size(), grid.frame_length());
    let kept_cell = |[column, row]: [usize; 2]| row / merged[1] * width + column / merged[0];
    grid.solid = vec![false; width * height];
    // Each value in the gas, with the place that it goes to in a frame.
    let mut moves: Vec<[u32; 2]> = Vec::new();
    for (cell, &is_solid) in cells().zip(&solid) {
        grid.solid[kept_cell(cell)] |= is_solid;
        let first = cell[1] * columns + cell[0];
        let corners = [first + columns + 1, first + columns, first + 1, first];
        let count = if is_solid {
            0
        } else if slice.is_cell_centred {
            1
        } else {
            4
        };
        moves.extend(corners[..count].iter().map(|&from| {
            [from, if grid.is_cell_centred { kept_cell(cell) } else { from }].map(|at| at as u32)
        }));
    }
    moves.sort_unstable();
    moves.dedup();

    let mut times = Vec::new();
    let mut codes = Vec::with_capacity(length * thinning.frames(choice).count());
    for frame in thinning.frames(choice).filter(|&frame| frame < choice.extent.frames) {
        let time = file.time(frame)?;
        if times.last().is_some_and(|&last| time < last) {
            return Err(file.damage(&format!("its time runs backwards at frame {}", frame + 1)));
        }
        // A run that was restarted writes a moment twice.
        times.pop_if(|last| *last == time);
        codes.truncate(times.len() * length);
        let (values, mut kept) = (file.level(frame, choice.node)?, vec![f32::NAN; length]);
        for &[from, to] in &moves {
            let Some(value) = choice.measure.convert(values[from as usize]) else {
                let value = values[from as usize];
                return Err(file.damage(&format!("it has the value {value:e} at {time} s")));
            };
            let own = &mut kept[to as usize];
            *own = if own.is_nan() { value } else { quantity.worse(*own, value) };
        }
        codes.extend(kept.into_iter().map(|value| quantity.encode(value)));
        times.push(time);
    }
    Ok((grid, times, codes))
}

/// The longest of the upright obstacles without thickness that reach a node along z.
fn thin_walls(mesh: &Mesh, node: usize) -> Vec<[[f32; 2]; 2]> {
    const MOST: usize = 100;
    let point = |x: usize, y: usize| Some([*mesh.nodes[0].get(x)?, *mesh.nodes[1].get(y)?]);
    let thin = mesh.obstacles.iter().filter(|[xs, ys, zs]| {
        xs.is_empty() != ys.is_empty() && zs.contains(&node.saturating_sub(1))
    });
    let mut thin = Vec::from_iter(thin);
    thin.sort_by_key(|[xs, ys, _]| Reverse(xs.len() + ys.len()));
    let ends = |[xs, ys, _]: &[Range<usize>; 3]| {
        Some([point(xs.start, ys.start)?, point(xs.end, ys.end)?])
    };
    thin.into_iter().take(MOST).filter_map(ends).collect()
}

/// Whether each of a slice's cells is solid at a node along z. A node has the gas of the cells above and below it.
fn solid_cells(slice: &Slice, mesh: &Mesh, node: usize) -> Vec<bool> {
    let top = mesh.nodes[2].len().saturating_sub(2);
    let below = solid_layer(slice, mesh, node.saturating_sub(1));
    if slice.is_cell_centred {
        return below;
    }
    let above = solid_layer(slice, mesh, node.min(top));
    below.into_iter().zip(above).map(|(below, above)| below && above).collect()
}

/// Each obstacle marks only its corners, and sums over those count the obstacles in each cell.
fn solid_layer(slice: &Slice, mesh: &Mesh, layer: usize) -> Vec<bool> {
    let [columns, rows, _] = slice.size();
    let mut counts = vec![0_i32; columns * rows];
    let within = |cells: &Range<usize>, axis: usize| {
        let [first, last] = slice.bounds[axis];
        [cells.start, cells.end.max(cells.start)].map(|node| node.clamp(first, last) - first)
    };
    for [xs, ys, _] in mesh.obstacles.iter().filter(|obstacle| obstacle[2].contains(&layer)) {
        let ([left, right], [near, far]) = (within(xs, 0), within(ys, 1));
        for (column, row, sign) in
            [(left, near, 1), (right, near, -1), (left, far, -1), (right, far, 1)]
        {
            counts[row * columns + column] += sign;
        }
    }
    // Each row's marks add up to nothing, so one sum can run on through all rows.
    (1..counts.len()).for_each(|at| counts[at] += counts[at - 1]);
    (columns..counts.len()).for_each(|at| counts[at] += counts[at - columns]);
    let rows = counts.chunks(columns).take(rows - 1);
    rows.flat_map(|row| row[..columns - 1].iter().map(|&count| count > 0)).collect()
}
