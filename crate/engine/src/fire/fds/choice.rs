//! Chooses the planes to read, and opens only their files. An index lists many that the user may not have brought.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;

use super::index::{Index, Slice};
use super::measure::Measure;
use super::slice_file::SliceFile;
use crate::error::{Error, Result};
use crate::fetch::Fetch;
use crate::fire::Height;

/// One level of one slice.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    /// The slice's position in the index.
    pub slice: usize,
    /// The node along z, and the height of its values, m.
    pub node: usize,
    pub z: f32,
    pub measure: Measure,
    pub extent: Extent,
}

/// How far a file goes.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub frames: usize,
    /// The time from the first frame to the last, s.
    pub duration: f32,
}

pub struct Chooser<'a> {
    index: &'a Index,
    pub fetch: &'a mut dyn Fetch,
    /// The slices with levels of a quantity that Muster uses, by position, but for those that are absent.
    usable: BTreeMap<usize, Measure>,
    /// The files that have been looked for; `None` for one that is missing.
    extents: BTreeMap<usize, Option<Extent>>,
    /// A file of each slice that was wanted and is absent from all meshes.
    pub absent: BTreeSet<usize>,
}

impl<'a> Chooser<'a> {
    pub fn new(index: &'a Index, fetch: &'a mut dyn Fetch) -> Self {
        let level = index.slices.iter().enumerate().filter(|(_, slice)| slice.has_levels());
        let usable = level.filter_map(|(at, slice)| Some((at, Measure::of(slice)?))).collect();
        Self { index, fetch, usable, extents: BTreeMap::new(), absent: BTreeSet::new() }
    }

    /// The heights of all levels that could be read, rising, m. Those of volumes count if `with_volumes`.
    pub fn heights(&self, with_volumes: bool) -> Vec<f32> {
        let slices = self.usable.keys().map(|&at| &self.index.slices[at]);
        let slices = slices.filter(|slice| with_volumes || slice.size()[2] == 1);
        let centimetres: BTreeSet<i64> = slices
            .flat_map(|slice| self.levels(slice).map(|(_, z)| (z * 100.0).round() as i64))
            .collect();
        centimetres.into_iter().map(|z| z as f32 / 100.0).collect()
    }

    fn levels(&self, slice: &'a Slice) -> impl Iterator<Item = (usize, f32)> + use<'a> {
        let mesh = &self.index.meshes[slice.mesh];
        slice.counted(2).map(move |node| (node, slice.coordinate(mesh, 2, node)))
    }

    /// For each mesh and quantity, the planes that suit a height best.
    pub fn nearest(&mut self, height: &Height) -> Result<Vec<Choice>> {
        let mut ranked: Vec<(f32, usize, usize, f32)> = Vec::new();
        for (&at, measure) in &self.usable {
            let levels = self.levels(&self.index.slices[at]);
            let fits =
                levels.filter_map(|(node, z)| Some((height.misfit(z, measure.rank)?, at, node, z)));
            ranked.extend(fits.min_by(|a, b| a.0.total_cmp(&b.0)));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut chosen: BTreeMap<_, Vec<Choice>> = BTreeMap::new();
        for (_, at, node, z) in ranked {
            let (slices, Some(&measure)) = (&self.index.slices, self.usable.get(&at)) else {
                continue;
            };
            let rivals = chosen.entry((measure.quantity, slices[at].mesh)).or_default();
            if !rivals.iter().any(|rival| covers(&slices[rival.slice], &slices[at]))
                && let Some(extent) = self.find(at)?
            {
                rivals.push(Choice { slice: at, node, z, measure, extent });
            }
        }
        Ok(chosen.into_values().flatten().collect())
    }

    /// `None` if the slice is absent from all meshes. To lack only a part of it is an error.
    fn find(&mut self, at: usize) -> Result<Option<Extent>> {
        if let Some(extent) = self.extent(at)? {
            return Ok(Some(extent));
        }
        let slices = &self.index.slices;
        let key = |at: usize| {
            let slice = &slices[at];
            // An old index has no numbers, and then the height tells.
            let first = self.levels(slice).next().map(|(_, z)| (z * 4.0).round() as i32);
            (&slice.label, slice.number, first.filter(|_| slice.number.is_none()))
        };
        let siblings: Vec<usize> =
            self.usable.keys().copied().filter(|&other| key(other) == key(at)).collect();
        for sibling in siblings {
            if self.extent(sibling)?.is_some() {
                return Err(Error::new(format!(
                    "The slice \"{}\" is missing, which has the {} of mesh {}. Put it beside the .smv file, or \
                     drop the whole folder.",
                    slices[at].file,
                    slices[at].label,
                    slices[at].mesh + 1
                )));
            }
            self.usable.remove(&sibling);
        }
        self.absent.insert(at);
        Ok(None)
    }

    fn extent(&mut self, at: usize) -> Result<Option<Extent>> {
        if let Some(&known) = self.extents.get(&at) {
            return Ok(known);
        }
        let mut extent = None;
        if let Some(mut file) = self.open(at)? {
            let duration = file.time(file.frames - 1)? - file.time(0)?;
            extent = Some(Extent { frames: file.frames, duration });
        }
        self.extents.insert(at, extent);
        Ok(extent)
    }

    /// `None` if the file is missing.
    pub fn open(&mut self, at: usize) -> Result<Option<SliceFile<'a>>> {
        let slice = &self.index.slices[at];
        match self.fetch.in_parts(&slice.file) {
            Ok(parts) => SliceFile::open(slice, parts).map(Some),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
            Err(cause) => {
                Err(Error::new(format!("The slice \"{}\" cannot be read: {cause}.", slice.file)))
            }
        }
    }
}

/// Whether one slice of a mesh lies over all of another, seen from above.
fn covers(one: &Slice, other: &Slice) -> bool {
    (0..2).all(|axis| {
        one.bounds[axis][0] <= other.bounds[axis][0] && one.bounds[axis][1] >= other.bounds[axis][1]
    })
}
