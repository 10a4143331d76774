//! Where and how the many runs of a study, a search or an assessment are done.

use std::num::NonZero;
use std::path::Path;
use std::str::FromStr;

use anyhow::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::link::Page;
use crate::observer::{Observer, Terminal};

#[derive(Clone, Copy)]
pub struct Batch<'a> {
    /// The folder for the journal and the results.
    pub folder: &'a Path,
    /// How many runs to do at once, if not one a core.
    pub jobs: Option<NonZero<usize>>,
    /// The address of the page that the report's links open.
    pub page: &'a str,
    pub observer: &'a dyn Observer,
}

impl<'a> Batch<'a> {
    pub(crate) fn in_terminal(
        folder: &'a Path,
        jobs: Option<NonZero<usize>>,
        page: &'a Page,
    ) -> Self {
        Self { folder, jobs, page: &page.page, observer: &Terminal }
    }

    /// `most` is how many runs the memory allows at once.
    pub(crate) fn pool(&self, most: usize) -> Result<ThreadPool> {
        let jobs = self.jobs.map_or_else(rayon::current_num_threads, NonZero::get);
        Ok(ThreadPoolBuilder::new().num_threads(jobs.min(most)).build()?)
    }
}

/// Every `count`th run, from the `first`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub first: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { first: 0, count: 1 };

    /// The name of the shard's journal.
    pub fn name(self) -> String {
        format!("shard-{}-of-{}", self.first, self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(part, count)| (part.parse::<usize>(), count.parse())) {
            Some((Ok(part), Ok(count @ 1..))) if part <= count => {
                Ok(Self { first: part % count, count })
            }
            _ => Err("write it like 3/8, for the third of eight parts"),
        }
    }
}
