//! Undo and redo.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::sync::Arc;

use super::{Files, Project};
use crate::picture::Picture;

const MOST_STEPS: usize = 200;
const MOST_RUNS: usize = 16 << 20;
/// The most that is stored of the steps in either direction.
const MOST_STORED_BYTES: usize = 8 << 20;

/// One state of a project.
#[derive(Debug)]
struct Snapshot {
    /// `None` for a state from an earlier visit, which has only its bundle.
    packed: Option<Packed>,
    /// Written when the history is first stored; empty if the project cannot be.
    bundle: OnceCell<Vec<u8>>,
}

/// A project whose pixels are packed into runs of one index.
#[derive(Debug)]
struct Packed {
    without_pixels: Project,
    runs: Vec<Vec<(u16, u32)>>,
}

impl Snapshot {
    fn new(project: &Project) -> Self {
        let hollow = |picture: &Arc<Picture>| {
            Arc::new(Picture { indices: Vec::new(), palette: picture.palette.clone(), ..**picture })
        };
        let runs = |picture: &Arc<Picture>| {
            picture.indices.chunk_by(u16::eq).map(|run| (run[0], run.len() as u32)).collect()
        };
        let packed = Packed {
            without_pixels: Project {
                pictures: project.pictures.iter().map(hollow).collect(),
                ..project.clone()
            },
            runs: project.pictures.iter().map(runs).collect(),
        };
        Self { packed: Some(packed), bundle: OnceCell::new() }
    }

    /// `None` if a stored bundle has been damaged.
    fn restore(&self) -> Option<Project> {
        let Some(Packed { without_pixels, runs }) = &self.packed else {
            return Files::from_bundle(self.bundle.get()?).and_then(|files| files.open(None)).ok();
        };
        let filled = |(picture, runs): (&Arc<Picture>, &Vec<(u16, u32)>)| {
            let indices = runs
                .iter()
                .flat_map(|&(index, length)| std::iter::repeat_n(index, length as usize));
            Arc::new(Picture { indices: indices.collect(), ..Picture::clone(picture) })
        };
        let pictures = without_pixels.pictures.iter().zip(runs).map(filled).collect();
        Some(Project { pictures, ..without_pixels.clone() })
    }

    fn bundle(&self) -> &[u8] {
        self.bundle.get_or_init(|| {
            self.restore().and_then(|project| project.to_bundle().ok()).unwrap_or_default()
        })
    }

    fn run_count(&self) -> usize {
        self.packed.iter().flat_map(|packed| &packed.runs).map(Vec::len).sum()
    }
}

/// The states of a project before and after the present one.
#[derive(Debug, Default)]
pub struct History {
    earlier: VecDeque<Snapshot>,
    later: VecDeque<Snapshot>,
}

impl History {
    /// Call with the project as it was before a change.
    pub fn remember(&mut self, project: &Project) {
        self.later.clear();
        self.earlier.push_back(Snapshot::new(project));
        let runs = |snapshots: &VecDeque<Snapshot>| {
            snapshots.iter().map(Snapshot::run_count).sum::<usize>()
        };
        while self.earlier.len() > MOST_STEPS
            || (self.earlier.len() > 1 && runs(&self.earlier) > MOST_RUNS)
        {
            self.earlier.pop_front();
        }
    }

    /// The state before `present`, if there is one.
    pub fn undo(&mut self, present: &Project) -> Option<Project> {
        Self::shift(&mut self.earlier, &mut self.later, present)
    }

    /// The state that the last undo left, if there is one.
    pub fn redo(&mut self, present: &Project) -> Option<Project> {
        Self::shift(&mut self.later, &mut self.earlier, present)
    }

    /// How many steps can be undone, and how many redone.
    pub fn steps(&self) -> [usize; 2] {
        [self.earlier.len(), self.later.len()]
    }

    /// A bundle for each step that can be undone, and for each that can be redone, the nearest first.
    pub fn to_bundles(&self) -> [Vec<&[u8]>; 2] {
        [&self.earlier, &self.later].map(|snapshots| {
            let mut bytes = 0;
            let fits = |bundle: &&[u8]| {
                let has_room = bytes < MOST_STORED_BYTES;
                bytes += bundle.len();
                has_room && !bundle.is_empty()
            };
            snapshots.iter().rev().map(Snapshot::bundle).take_while(fits).collect()
        })
    }

    /// The reverse of [`Self::to_bundles`]. A bundle is opened only when its step is taken.
    pub fn from_bundles(bundles: [Vec<Vec<u8>>; 2]) -> Self {
        let stored = |bundle: Vec<u8>| Snapshot { packed: None, bundle: bundle.into() };
        let [earlier, later] =
            bundles.map(|bundles| bundles.into_iter().rev().map(stored).collect());
        Self { earlier, later }
    }

    fn shift(
        from: &mut VecDeque<Snapshot>,
        to: &mut VecDeque<Snapshot>,
        present: &Project,
    ) -> Option<Project> {
        let restored = from.pop_back()?.restore()?;
        to.push_back(Snapshot::new(present));
        Some(restored)
    }
}
