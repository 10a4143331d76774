//! Writes the results of a made-up run of FDS.

use std::fmt::Write;

pub const EXTINCTION: [&str; 2] = ["SOOT EXTINCTION COEFFICIENT", "1/m"];
pub const CO: [&str; 2] = ["CARBON MONOXIDE VOLUME FRACTION", "mol/mol"];

/// The nodes along each axis, and the obstacles by their nodes.
type Mesh = ([Vec<f32>; 3], Vec<[usize; 6]>);

#[derive(Clone)]
pub struct FdsRun {
    meshes: Vec<Mesh>,
    times: Vec<f32>,
    slices: String,
    slice_files: Vec<(String, Vec<u8>)>,
}

pub fn nodes(from: f32, to: f32, cells: usize) -> Vec<f32> {
    (0..=cells).map(|node| from + (to - from) * node as f32 / cells as f32).collect()
}

fn record(bytes: &[u8]) -> Vec<u8> {
    let length = (bytes.len() as u32).to_le_bytes();
    [&length, bytes, &length].concat()
}

impl FdsRun {
    pub fn new(times: Vec<f32>) -> Self {
        Self { meshes: Vec::new(), times, slices: String::new(), slice_files: Vec::new() }
    }

    pub fn mesh(mut self, nodes: [Vec<f32>; 3], obstacles: &[[usize; 6]]) -> Self {
        self.meshes.push((nodes, obstacles.to_vec()));
        self
    }

    /// A slice over all of each mesh, from one node along z to another. `value` is given x, y, z and the time.
    pub fn slice(
        mut self,
        keyword: &str,
        [label, unit]: [&str; 2],
        levels: [usize; 2],
        value: impl Fn([f32; 3], f32) -> f32,
    ) -> Self {
        let number = self.slice_files.len() / self.meshes.len() + 1;
        for (mesh, (nodes, _)) in (1..).zip(&self.meshes) {
            let bounds = [0, nodes[0].len() - 1, 0, nodes[1].len() - 1, levels[0], levels[1]];
            let (name, listed) =
                (format!("run_{mesh}_{number}.sf"), bounds.map(|node| node.to_string()).join(" "));
            write!(self.slices, "{keyword} {mesh} # STRUCTURED %A & B & {listed} ! {number} 0 3\n {name}\n {label}\n x\n {unit}\n").unwrap();
            let mut bytes =
                [label, "x", unit].map(|text| record(format!("{text:30.30}").as_bytes())).concat();
            bytes.extend(record(bounds.map(|node| (node as u32).to_le_bytes()).as_flattened()));
            let at = |axis: usize, node: usize| match keyword {
                "SLCC" => nodes[axis][node.saturating_sub(1)].midpoint(nodes[axis][node]),
                _ => nodes[axis][node],
            };
            for &time in &self.times {
                let mut values = Vec::new();
                for z in levels[0]..=levels[1] {
                    for y in 0..=bounds[3] {
                        values.extend((0..=bounds[1]).flat_map(|x| {
                            value([at(0, x), at(1, y), at(2, z)], time).to_le_bytes()
                        }));
                    }
                }
                bytes.extend(record(&time.to_le_bytes()));
                bytes.extend(record(&values));
            }
            self.slice_files.push((name, bytes));
        }
        self
    }

    /// The index, `run.smv`, and then the slices.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        let mut index = format!("VIEWTIMES\n 0 {} 1000\n", self.times[self.times.len() - 1]);
        for (nodes, obstacles) in &self.meshes {
            let [x, y, z] = [0, 1, 2].map(|axis| nodes[axis].len() - 1);
            writeln!(index, "GRID M\n {x} {y} {z} 0").unwrap();
            for (axis, nodes) in ["X", "Y", "Z"].into_iter().zip(nodes) {
                writeln!(index, "TRN{axis}\n 1\n 0 1.0 2.0").unwrap();
                nodes
                    .iter()
                    .enumerate()
                    .for_each(|(node, at)| writeln!(index, " {node} {at}").unwrap());
            }
            write!(
                index,
                "OBST\n {}\n{}",
                obstacles.len(),
                " 0 0 0 0 0 0\n".repeat(obstacles.len())
            )
            .unwrap();
            obstacles.iter().for_each(|own| {
                writeln!(index, " {} -1", own.map(|node| node.to_string()).join(" ")).unwrap()
            });
        }
        [vec![("run.smv".into(), (index + &self.slices).into_bytes())], self.slice_files.clone()]
            .concat()
    }
}
