//! `muster study` and `muster merge`: many runs, on all cores or on many machines.

use std::io::Write;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use muster::internal::{Outcome, Runner, Study, StudyFindings};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::journal::{self, Journal};
use crate::link::Page;
use crate::output::{create_folder, write_whole};
use crate::{input, print_warnings, printable};

/// The study itself, kept beside its results.
const BUNDLE: &str = "study.muster";

#[derive(Args)]
pub struct Options {
    /// A study .toml, its bundle or link, or example:NAME
    study: String,
    /// The folder for the results. Runs that it already holds are not done again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Do only part I of N, counting from 0 or from 1; `muster merge` joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many runs to do at once [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    page: Page,
}

#[derive(Args)]
pub struct MergeOptions {
    /// The folders that the shards wrote
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The folder for the results [default: the first one]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    page: Page,
}

/// Every `count`th run, from the `first`.
#[derive(Clone, Copy)]
struct Shard {
    first: usize,
    count: usize,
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

pub fn study(options: &Options, out: &mut impl Write) -> Result<()> {
    let given = input::open_study(&options.study)?;
    let mut warnings = given.variant_warnings();
    print_warnings(&warnings);
    // Read back as a merge will read it, so that both write the same bytes.
    let bundle = given.to_bundle()?;
    drop(given);
    let runner = Runner::new(Study::from_bundle(&bundle)?);
    warnings = runner.check()?.into_iter().filter(|warning| !warnings.contains(warning)).collect();
    print_warnings(&warnings);

    let (folders, fingerprint) =
        (std::slice::from_ref(&options.out), runner.study().fingerprint()?);
    let Shard { first, count } = options.shard.unwrap_or(Shard { first: 0, count: 1 });
    create_folder(&options.out)?;
    let journal = Journal::open(&options.out, &format!("shard-{first}-of-{count}"), &fingerprint)?;
    let done = read_journals(folders, &fingerprint)?;
    write_whole(&options.out.join(BUNDLE), &bundle)?;

    let own = (first..runner.study().run_count()).step_by(count);
    let wanted: Vec<usize> = own
        .clone()
        .filter(|run| done.binary_search_by_key(run, |outcome| outcome.run).is_err())
        .collect();
    if wanted.len() < own.len() {
        eprintln!("Resuming: {} of {} runs are done already.", own.len() - wanted.len(), own.len());
    }
    run_all(&runner, &wanted, journal, options.jobs)?;
    if count > 1 {
        return Ok(writeln!(
            out,
            "This shard's {} runs are done. Join the shards with `muster merge`.",
            own.len()
        )?);
    }
    write_results(&runner, &read_journals(folders, &fingerprint)?, &options.out, &options.page, out)
}

fn read_journals(folders: &[PathBuf], fingerprint: &str) -> Result<Vec<Outcome>> {
    journal::read(folders, fingerprint, |outcome: &Outcome| outcome.run)
}

fn run_all(
    runner: &Runner,
    runs: &[usize],
    journal: Journal,
    jobs: Option<NonZero<usize>>,
) -> Result<()> {
    let bar = ProgressBar::new(runs.len() as u64)
        .with_style(ProgressStyle::with_template("{bar:40} {pos}/{len} runs, about {eta} left")?);
    let journal = Mutex::new(journal);
    let run = |&run: &usize| {
        let outcome = runner.run(run)?;
        bar.inc(1);
        journal.lock().unwrap_or_else(PoisonError::into_inner).add(outcome)
    };
    let jobs =
        jobs.map_or_else(rayon::current_num_threads, NonZero::get).min(runner.most_runs_at_once());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build()?;
    // The bridge hands runs out in order, so all threads work on one case's site.
    pool.install(|| runs.iter().par_bridge().try_for_each(run))?;
    bar.finish_and_clear();
    Ok(())
}

pub fn merge(options: &MergeOptions, out: &mut impl Write) -> Result<()> {
    let first = &options.folders[0];
    let study = input::open_study(&first.join(BUNDLE).to_string_lossy())
        .context("Give the folders that `muster study` wrote")?;
    let outcomes = read_journals(&options.folders, &study.fingerprint()?)?;
    ensure!(
        outcomes.iter().map(|outcome| outcome.run).eq(0..study.run_count()),
        "Only {} of the study's {} runs are here. Add the other shards' folders, or run the \
         unfinished shards again.",
        outcomes.len(),
        study.run_count()
    );
    let folder = options.out.as_ref().unwrap_or(first);
    create_folder(folder)?;
    write_whole(&folder.join(BUNDLE), &study.to_bundle()?)?;
    write_results(&Runner::new(study), &outcomes, folder, &options.page, out)
}

fn write_results(
    runner: &Runner,
    outcomes: &[Outcome],
    folder: &Path,
    page: &Page,
    out: &mut impl Write,
) -> Result<()> {
    let findings = StudyFindings::new(runner.study(), outcomes);
    write_whole(&folder.join("runs.csv"), &findings.runs_csv())?;
    write_whole(&folder.join("cases.csv"), &findings.cases_csv())?;
    let report = folder.join("report.html");
    write_whole(&report, findings.report(runner, &page.page)?.as_bytes())?;
    for line in findings.lines() {
        writeln!(out, "{}", printable(&line))?;
    }
    Ok(writeln!(out, "\nThe report is {}", report.display())?)
}
