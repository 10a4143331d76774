//! Reads the index of an FDS run, its `.smv` file: the meshes, their obstacles, and the slices.

use std::ops::Range;
use std::str::FromStr;

use crate::error::{Error, Result};

const MOST_SLICES: usize = 20_000;

/// What Muster needs of an index.
#[derive(Debug, Default)]
pub struct Index {
    pub meshes: Vec<Mesh>,
    pub slices: Vec<Slice>,
    /// When the run was meant to end, s.
    pub planned_end: Option<f32>,
    /// Whether the run has solids that cut through cells.
    pub has_geom: bool,
}

#[derive(Debug, Default)]
pub struct Mesh {
    /// The cells along each axis.
    cells: [usize; 3],
    /// The coordinates of the nodes along each axis, rising, m.
    pub nodes: [Vec<f32>; 3],
    /// The cells of each obstacle along each axis, from 0. One without thickness has none.
    pub obstacles: Vec<[Range<usize>; 3]>,
}

/// One quantity on a box of one mesh's nodes.
#[derive(Debug, Clone)]
pub struct Slice {
    /// The mesh's position in the index.
    pub mesh: usize,
    pub is_cell_centred: bool,
    /// The first and the last node along each axis.
    pub bounds: [[usize; 2]; 3],
    /// The parts of one slice in several meshes share this.
    pub number: Option<u32>,
    pub file: String,
    /// FDS's name of the quantity, in capitals.
    pub label: String,
    pub unit: String,
}

impl Slice {
    /// How many values the file has along each axis.
    pub fn size(&self) -> [usize; 3] {
        self.bounds.map(|[first, last]| last - first + 1)
    }

    /// Whether the slice is a level plane or a volume.
    pub fn has_levels(&self) -> bool {
        self.size()[0] > 1 && self.size()[1] > 1
    }

    /// The nodes along an axis whose values count. In a cell-centred slice each stands for the cell before
    /// it, so the first is idle.
    pub fn counted(&self, axis: usize) -> Range<usize> {
        let [first, last] = self.bounds[axis];
        first + usize::from(self.is_cell_centred && last > first)..last + 1
    }

    /// The coordinate of the values at a node, m.
    pub fn coordinate(&self, mesh: &Mesh, axis: usize, node: usize) -> f32 {
        let before = node.saturating_sub(self.is_cell_centred.into());
        mesh.nodes[axis][before].midpoint(mesh.nodes[axis][node])
    }
}

struct Lines<'a> {
    lines: std::str::Lines<'a>,
    /// The number of the line that was last taken.
    number: usize,
}

impl<'a> Lines<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.number += 1;
        self.lines.next()
    }

    fn numbers<T: FromStr, const N: usize>(&mut self) -> Option<[T; N]> {
        numbers(self.next()?)
    }

    /// Reads a count, and passes over so many lines.
    fn skip_counted(&mut self) -> Option<usize> {
        let [count] = self.numbers()?;
        (0..count).try_for_each(|_| self.next().map(drop)).map(|()| count)
    }
}

/// The first numbers of a text.
fn numbers<T: FromStr, const N: usize>(text: &str) -> Option<[T; N]> {
    let words = text.split_whitespace().take(N).map(|word| word.parse().ok());
    words.collect::<Option<Vec<T>>>()?.try_into().ok()
}

impl Index {
    pub fn read(text: &str) -> Result<Self> {
        let (mut index, mut lines) = (Self::default(), Lines { lines: text.lines(), number: 0 });
        while let Some(line) = lines.next() {
            // A keyword starts in the first column.
            let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            if index.add(keyword, rest, &mut lines).is_none() {
                return Err(Error::new(format!(
                    "The index is cut off or damaged at line {}, under {keyword}. Copy it again from a run of FDS 6.",
                    lines.number
                )));
            }
            if index.slices.len() > MOST_SLICES {
                return Err(Error::new(format!(
                    "The index lists over {MOST_SLICES} slice files. Run FDS with fewer slices or meshes."
                )));
            }
        }
        if index.meshes.is_empty() {
            return Err(Error::new(
                "This is no index of an FDS run, since it lists no mesh. Name the run's .smv file.",
            ));
        }
        let is_unplaced = |slice: &&Slice| {
            index.meshes.get(slice.mesh).is_none_or(|mesh| {
                (0..3).any(|axis| slice.bounds[axis][1] >= mesh.nodes[axis].len())
            })
        };
        match index.slices.iter().find(is_unplaced) {
            Some(slice) => Err(Error::new(format!(
                "The index is damaged: \"{}\" lies outside its mesh. Copy it again from the run.",
                slice.file
            ))),
            None => Ok(index),
        }
    }

    /// Reads what follows a keyword; `None` if that is damaged. Other keywords are passed over.
    fn add(&mut self, keyword: &str, rest: &str, lines: &mut Lines) -> Option<()> {
        match keyword {
            "VIEWTIMES" => self.planned_end = lines.numbers().map(|[_, end]| end),
            "GEOM" | "CGEOM" => self.has_geom = true,
            "GRID" => self.meshes.push(Mesh { cells: lines.numbers()?, ..Mesh::default() }),
            "TRNX" => self.meshes.last_mut()?.read_nodes(0, lines)?,
            "TRNY" => self.meshes.last_mut()?.read_nodes(1, lines)?,
            "TRNZ" => self.meshes.last_mut()?.read_nodes(2, lines)?,
            "OBST" => self.meshes.last_mut()?.read_obstacles(lines)?,
            "SLCF" | "SLCC" => self.slices.extend(read_slice(keyword == "SLCC", rest, lines)?),
            _ => {}
        }
        Some(())
    }
}

impl Mesh {
    fn read_nodes(&mut self, axis: usize, lines: &mut Lines) -> Option<()> {
        // The stretching's own points come first.
        lines.skip_counted()?;
        let node = |number: usize| {
            let [given, coordinate]: [f32; 2] = lines.numbers()?;
            (given == number as f32 && coordinate.abs() < 1e8).then_some(coordinate)
        };
        self.nodes[axis] = (0..=self.cells[axis]).map(node).collect::<Option<_>>()?;
        self.nodes[axis].is_sorted_by(|a, b| a < b).then_some(())
    }

    fn read_obstacles(&mut self, lines: &mut Lines) -> Option<()> {
        // Each is given in metres first, and then by its nodes.
        for _ in 0..lines.skip_counted()? {
            let nodes: [i64; 6] = lines.numbers()?;
            let node = |at: usize| nodes[at].clamp(0, i32::MAX.into()) as usize;
            self.obstacles.push([0, 2, 4].map(|at| node(at)..node(at + 1)));
        }
        Some(())
    }
}

/// `rest` is `mesh # TYPE %id & bounds ! number`. The inner value is `None` for a slice on cut cells.
fn read_slice(is_cell_centred: bool, rest: &str, lines: &mut Lines) -> Option<Option<Slice>> {
    let (head, tail) = rest.rsplit_once('&')?;
    let (bounds, after) = tail.split_once('!').unwrap_or((tail, ""));
    let (nodes, [mesh]): ([usize; 6], [usize; 1]) = (numbers(bounds)?, numbers(head)?);
    let bounds = [0, 2, 4].map(|at| [nodes[at], nodes[at + 1]]);
    let [file, label, _, unit] = [lines.next()?, lines.next()?, lines.next()?, lines.next()?];
    let kind = head.split('%').next()?.split_once('#').map(|parts| parts.1.trim());
    let slice = Slice {
        mesh: mesh.checked_sub(1)?,
        is_cell_centred,
        bounds,
        number: numbers(after).map(|[number]| number),
        file: file.trim().to_owned(),
        label: label.trim().to_ascii_uppercase(),
        unit: unit.trim().to_owned(),
    };
    (bounds.iter().all(|[first, last]| first <= last)
        && slice.file.to_ascii_lowercase().ends_with(".sf"))
    .then(|| kind.is_none_or(|kind| kind == "STRUCTURED").then_some(slice))
}
