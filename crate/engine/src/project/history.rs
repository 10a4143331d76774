//! Undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Project;
use crate::picture::Picture;

const MOST_STEPS: usize = 200;
const MOST_RUNS: usize = 16 << 20;

/// A project whose pixels are packed into runs of one index.
#[derive(Debug)]
struct Snapshot {
    without_pixels: Project,
    runs: Vec<Vec<(u16, u32)>>,
}

impl Snapshot {
    fn new(project: &Project) -> Self {
        let hollow = |picture: &Picture| Picture {
            indices: Vec::new(),
            palette: picture.palette.clone(),
            ..*picture
        };
        let runs = |picture: &Picture| {
            picture.indices.chunk_by(u16::eq).map(|run| (run[0], run.len() as u32)).collect()
        };
        Self {
            without_pixels: Project {
                pictures: project.pictures.iter().map(hollow).collect(),
                ..project.clone()
            },
            runs: project.pictures.iter().map(runs).collect(),
        }
    }

    fn restore(&self) -> Project {
        let filled = |(picture, runs): (&Picture, &Vec<(u16, u32)>)| Picture {
            indices: runs
                .iter()
                .flat_map(|&(index, length)| std::iter::repeat_n(index, length as usize))
                .collect(),
            ..picture.clone()
        };
        let pictures: Arc<[Picture]> =
            self.without_pixels.pictures.iter().zip(&self.runs).map(filled).collect();
        Project { pictures, ..self.without_pixels.clone() }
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
            snapshots.iter().flat_map(|snapshot| &snapshot.runs).map(Vec::len).sum::<usize>()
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

    fn shift(
        from: &mut VecDeque<Snapshot>,
        to: &mut VecDeque<Snapshot>,
        present: &Project,
    ) -> Option<Project> {
        let restored = from.pop_back()?.restore();
        to.push_back(Snapshot::new(present));
        Some(restored)
    }
}
