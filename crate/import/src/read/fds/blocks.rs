//! The boxes that an FDS file is made of.

use std::collections::BTreeMap;

use glam::DVec3;

use super::records::Record;
use crate::frame::Bounds;
use crate::refusal::{Refusal, Result};

const MOST_BLOCKS: usize = 200_000;

/// An upright box, m.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub min: DVec3,
    pub max: DVec3,
    /// Whether a device or a control makes it come or go during the fire.
    pub is_controlled: bool,
    /// Whether the box is what a hole has left below itself, as a sill is.
    pub is_under_hole: bool,
}

impl Block {
    pub fn plan(&self) -> Bounds {
        Bounds { min: self.min.truncate(), max: self.max.truncate() }
    }

    /// Whether the box has some height, or reaches up to it.
    pub fn has_height(&self, height: f64) -> bool {
        (self.min.z..=self.max.z).contains(&height)
    }

    /// What is left of the box round a hole.
    fn without(mut self, hole: &Self) -> Vec<Self> {
        let is_cut = (0..3).all(|axis| match self.min[axis] == self.max[axis] {
            true => (hole.min[axis]..=hole.max[axis]).contains(&self.min[axis]),
            false => hole.min[axis] < self.max[axis] && hole.max[axis] > self.min[axis],
        });
        if !is_cut {
            return vec![self];
        }
        let mut rest = Vec::new();
        for axis in 0..3 {
            let (mut before, mut after) = (self, self);
            (before.max[axis], after.min[axis]) = (hole.min[axis], hole.max[axis]);
            before.is_under_hole |= axis == 2;
            rest.extend([before, after].into_iter().filter(|part| part.min[axis] < part.max[axis]));
            (self.min[axis], self.max[axis]) =
                (self.min[axis].max(hole.min[axis]), self.max[axis].min(hole.max[axis]));
        }
        rest
    }
}

/// The meshes, what is solid in them, and the vents to the open air.
pub struct Blocks {
    pub meshes: Vec<Block>,
    pub solids: Vec<Block>,
    pub vents: Vec<Block>,
    pub has_controlled: bool,
}

impl Blocks {
    pub fn of(records: &[Record]) -> Result<Self> {
        let multipliers: BTreeMap<&str, &Record> = records
            .iter()
            .filter(|own| own.kind == "MULT")
            .filter_map(|own| Some((own.text("ID")?, own)))
            .collect();
        let all = |is_wanted: &dyn Fn(&Record) -> bool| -> Result<Vec<Block>> {
            let mut blocks = Vec::new();
            for record in records.iter().filter(|record| is_wanted(record)) {
                blocks.extend(copies(record, &multipliers, MOST_BLOCKS - blocks.len())?);
            }
            Ok(blocks)
        };
        let is_open =
            |record: &Record| record.kind == "VENT" && record.text("SURF_ID") == Some("OPEN");
        let (meshes, holes) = (all(&|own| own.kind == "MESH")?, all(&|own| own.kind == "HOLE")?);
        let permits_holes = |own: &Record| {
            own.text("PERMIT_HOLE").is_none_or(|value| value.to_uppercase().contains('T'))
        };
        let mut solids = all(&|own| own.kind == "OBST" && permits_holes(own))?;
        if solids.len().saturating_mul(holes.len()) > 500 * MOST_BLOCKS {
            return Err(too_many());
        }
        let has_controlled = solids.iter().chain(&holes).any(|block| block.is_controlled);
        for hole in &holes {
            solids = solids.into_iter().flat_map(|solid| solid.without(hole)).collect();
            (solids.len() <= MOST_BLOCKS).then_some(()).ok_or_else(too_many)?;
        }
        solids.extend(all(&|own| own.kind == "OBST" && !permits_holes(own))?);
        let mut vents = all(&is_open)?;
        for side in records
            .iter()
            .filter(|own| is_open(own))
            .filter_map(|own| own.text("MB").or(own.text("DB")))
        {
            vents.extend(whole_side(&meshes, side));
        }
        for record in records.iter().filter(|own| is_open(own)) {
            for (axis, (key, side)) in [("PBX", "XMIN"), ("PBY", "YMIN")].into_iter().enumerate() {
                if let Some((at, mut vent)) = record.number(key)?.zip(whole_side(&meshes, side)) {
                    (vent.min[axis], vent.max[axis]) = (at, at);
                    vents.push(vent);
                }
            }
        }
        Ok(Self { meshes, solids, vents, has_controlled })
    }
}

fn too_many() -> Refusal {
    Refusal::too_large(format!(
        "There are over {MOST_BLOCKS} obstructions, or too many holes in them."
    ))
}

/// A side of the domain, by a name such as "XMIN".
fn whole_side(meshes: &[Block], side: &str) -> Option<Block> {
    let mut block = meshes.iter().copied().reduce(|all, mesh| Block {
        min: all.min.min(mesh.min),
        max: all.max.max(mesh.max),
        ..all
    })?;
    let axis = ["X", "Y", "Z"].iter().position(|axis| side.starts_with(axis))?;
    if side.ends_with("MIN") {
        block.max[axis] = block.min[axis]
    } else {
        block.min[axis] = block.max[axis]
    }
    Some(block)
}

/// A record's box, and the copies that its multiplier makes, of which there may be at `most` so many.
fn copies(
    record: &Record,
    multipliers: &BTreeMap<&str, &Record>,
    most: usize,
) -> Result<Vec<Block>> {
    let Some(sides) = record.numbers::<6>("XB")? else {
        return match record.kind.as_str() {
            "OBST" | "HOLE" => Err(Refusal::new(format!(
                "Line {}: the {} has no XB to say where it is. Add one.",
                record.line, record.kind
            ))),
            _ => Ok(Vec::new()),
        };
    };
    let is_controlled = record.text("DEVC_ID").or(record.text("CTRL_ID")).is_some();
    let block = |shift: [f64; 6]| {
        let [one, other] = [0, 1]
            .map(|end| DVec3::from([0, 2, 4].map(|axis| sides[axis + end] + shift[axis + end])));
        Block { min: one.min(other), max: one.max(other), is_controlled, is_under_hole: false }
    };
    let Some(name) = record.text("MULT_ID") else {
        return (most > 0).then(|| vec![block([0.0; 6])]).ok_or_else(too_many);
    };
    let multiplier = multipliers.get(name).ok_or_else(|| {
        Refusal::new(format!(
            "Line {}: no MULT has the ID that this record names. Add it.",
            record.line
        ))
    })?;
    let number = |name: String| Ok(multiplier.number(&name)?.unwrap_or(0.0));
    let range = |letter: char| -> Result<Vec<f64>> {
        let [lower, upper] =
            [number(format!("{letter}_LOWER"))?, number(format!("{letter}_UPPER"))?]
                .map(f64::trunc);
        (upper - lower < most as f64)
            .then(|| (lower as i64..=upper as i64).map(|step| step as f64).collect())
            .ok_or_else(too_many)
    };
    let of_axes = |suffix: &str| -> Result<DVec3> {
        Ok(DVec3::new(
            number(format!("DX{suffix}"))?,
            number(format!("DY{suffix}"))?,
            number(format!("DZ{suffix}"))?,
        ))
    };
    let (first, step) = (of_axes("0")?, of_axes("")?);
    if let Some(step) = multiplier.numbers::<6>("DXB")? {
        return Ok(range('N')?
            .iter()
            .map(|times| block(std::array::from_fn(|side| first[side / 2] + times * step[side])))
            .collect());
    }
    let (columns, rows, levels) = (range('I')?, range('J')?, range('K')?);
    let count = Some(columns.len().saturating_mul(rows.len()).saturating_mul(levels.len()))
        .filter(|&count| count <= most)
        .ok_or_else(too_many)?;
    let copy = |at: usize| {
        let shift = first
            + step
                * DVec3::new(
                    columns[at % columns.len()],
                    rows[at / columns.len() % rows.len()],
                    levels[at / columns.len() / rows.len()],
                );
        block(std::array::from_fn(|side| shift[side / 2]))
    };
    Ok((0..count).map(copy).collect())
}
