//! A pass over the crowd in which people read anyone's columns, and then write their own.

use std::ops::Range;

use super::crowd::{Crowd, CrowdPart};
use crate::cores::{Cores, PART};

/// Several cores work on so many parts before they store them. It bounds the working memory.
const PARTS_AT_ONCE: usize = 256;

/// The working memory of a pass: a `Work` for each part that is in hand.
#[derive(Debug, Clone, Default)]
pub struct Pass<Work>(Vec<Work>);

impl<Work: Default + Send> Pass<Work> {
    /// One core needs no other memory than `first`.
    pub fn new(first: Work) -> Self {
        Self(vec![first])
    }

    /// For each part of the floor slots, `find` fills a `Work` and `store` writes that to the crowd.
    /// `find` must not read what `store` writes for another slot.
    #[inline]
    pub fn run(
        &mut self,
        crowd: &mut Crowd,
        cores: Cores,
        find: impl Fn(&Crowd, Range<usize>, &mut Work) + Sync,
        store: impl Fn(&mut CrowdPart, &Work) + Sync,
    ) {
        let used = crowd.slots_used();
        let parts = if cores == Cores::One { 1 } else { used.div_ceil(PART).min(PARTS_AT_ONCE) };
        self.0.resize_with(self.0.len().max(parts), Work::default);
        for first in (0..used).step_by(parts.max(1) * PART) {
            let end = used.min(first + parts * PART);
            let jobs = (first..end).step_by(PART).zip(&mut self.0);
            cores.each(jobs, |(first, work)| find(crowd, first..end.min(first + PART), work));
            let jobs = crowd.parts(first..end).zip(&mut self.0);
            cores.each(jobs, |(mut part, work)| store(&mut part, work));
        }
    }
}

impl Crowd {
    /// The columns of some slots, in parts that cores can write at once.
    #[inline]
    pub fn parts(&mut self, slots: Range<usize>) -> impl Iterator<Item = CrowdPart<'_>> + Send {
        let mut rest = self.whole();
        rest.split_off_first(slots.start);
        slots
            .clone()
            .step_by(PART)
            .map(move |first| rest.split_off_first(PART.min(slots.end - first)))
    }
}
