//! `muster study` and `muster merge`: many runs, on all cores or on many machines.

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::ProgressStyle;
use muster::internal::{Outcome, Runner, Study, StudyFindings};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::batch::{Batch, Shard};
use crate::journal::{self, Journal};
use crate::link::Page;
use crate::observer::Terminal;
use crate::output::{create_folder, write_whole};
use crate::{improve, input, printable, report};

/// The study itself, kept beside its results.
const BUNDLE: &str = "study.muster";
const SEEDS_FOR_LOSSES: u32 = 10;

#[derive(Args)]
pub struct Options {
    /// A study .toml, its bundle or link, or example:NAME. With --seeds or --lose-each, a scenario
    study: String,
    /// Run a scenario on the seeds from 1 to N [default with --lose-each: 10]
    #[arg(long, value_name = "N")]
    seeds: Option<NonZero<u32>>,
    /// Run a scenario as it is, and with each exit and each stairwell lost in turn
    #[arg(long)]
    lose_each: bool,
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

fn open(options: &Options) -> Result<Study> {
    if options.seeds.is_none() && !options.lose_each {
        return input::open_study(&options.study, &Terminal);
    }
    let runs = options.seeds.map_or(SEEDS_FOR_LOSSES, NonZero::get);
    ensure!(runs <= 1_000_000, "--seeds is {runs}, but a study has at most a million runs.");
    let project = input::open_project(&options.study, &Terminal)?;
    Ok(if options.lose_each {
        Study::of_losses(&project, runs.into())
    } else {
        Study::of_one(project, runs.into())
    }?)
}

pub fn study(options: &Options, out: &mut impl Write) -> Result<()> {
    let batch = Batch::in_terminal(&options.out, options.jobs, &options.page);
    conduct(open(options)?, options.shard.unwrap_or(Shard::WHOLE), batch, out)
}

/// Does those of a shard's runs that the folder lacks, and writes the results if that is all of them.
pub fn conduct(given: Study, shard: Shard, batch: Batch, out: &mut impl Write) -> Result<()> {
    let Batch { folder, observer, .. } = batch;
    let mut warnings = given.variant_warnings();
    observer.warn(&warnings);
    // Read back as a merge will read it, so that both write the same bytes.
    let bundle = given.to_bundle()?;
    drop(given);
    let runner = Runner::new(Study::from_bundle(&bundle)?);
    warnings = runner.check()?.into_iter().filter(|warning| !warnings.contains(warning)).collect();
    observer.warn(&warnings);

    let (folders, fingerprint) = (&[folder.to_owned()], runner.study().fingerprint()?);
    let Shard { first, count } = shard;
    create_folder(folder)?;
    let journal = Journal::open(folder, &shard.name(), &fingerprint)?;
    let done = read_journals(folders, &fingerprint)?;
    write_whole(&folder.join(BUNDLE), &bundle)?;

    let own = (first..runner.study().run_count()).step_by(count);
    let wanted: Vec<usize> = own
        .clone()
        .filter(|run| done.binary_search_by_key(run, |outcome| outcome.run).is_err())
        .collect();
    if wanted.len() < own.len() {
        let done = own.len() - wanted.len();
        observer.note(&format!("Resuming: {done} of {} runs are done already.", own.len()));
    }
    run_all(&runner, &wanted, journal, batch)?;
    if count > 1 {
        return Ok(writeln!(
            out,
            "This shard's {} runs are done. Join the shards with `muster merge`.",
            own.len()
        )?);
    }
    write_results(&runner, &read_journals(folders, &fingerprint)?, batch, out)
}

fn read_journals(folders: &[PathBuf], fingerprint: &str) -> Result<Vec<Outcome>> {
    journal::read(folders, fingerprint, |outcome: &Outcome| outcome.run)
}

fn run_all(runner: &Runner, runs: &[usize], journal: Journal, batch: Batch) -> Result<()> {
    let bar = batch
        .observer
        .progress_bar(runs.len())
        .with_style(ProgressStyle::with_template("{bar:40} {pos}/{len} runs, about {eta} left")?);
    let journal = Mutex::new(journal);
    let run = |&run: &usize| {
        batch.observer.go_on()?;
        let outcome = runner.run_unless(run, batch.observer.stop())?;
        bar.inc(1);
        journal.lock().unwrap_or_else(PoisonError::into_inner).add(outcome)
    };
    let pool = batch.pool(runner.most_runs_at_once())?;
    // The bridge hands runs out in order, so all threads work on one case's site.
    pool.install(|| runs.iter().par_bridge().try_for_each(run))?;
    bar.finish_and_clear();
    Ok(())
}

pub fn merge(options: &MergeOptions, out: &mut impl Write) -> Result<()> {
    let first = &options.folders[0];
    let folder = options.out.as_ref().unwrap_or(first);
    let batch = Batch::in_terminal(folder, None, &options.page);
    if first.join(improve::BRIEF).exists() {
        return improve::merge(&options.folders, batch, out);
    }
    let study = input::open_study(&first.join(BUNDLE).to_string_lossy(), &Terminal)
        .context("Give the folders that `muster study` wrote")?;
    let outcomes = read_journals(&options.folders, &study.fingerprint()?)?;
    ensure!(
        outcomes.iter().map(|outcome| outcome.run).eq(0..study.run_count()),
        "Only {} of the study's {} runs are here. Add the other shards' folders, or run the \
         unfinished shards again.",
        outcomes.len(),
        study.run_count()
    );
    create_folder(folder)?;
    write_whole(&folder.join(BUNDLE), &study.to_bundle()?)?;
    write_results(&Runner::new(study), &outcomes, batch, out)
}

fn write_results(
    runner: &Runner,
    outcomes: &[Outcome],
    Batch { folder, page, .. }: Batch,
    out: &mut impl Write,
) -> Result<()> {
    let findings = StudyFindings::new(runner.study(), outcomes);
    write_whole(&folder.join("runs.csv"), &findings.runs_csv())?;
    write_whole(&folder.join("cases.csv"), &findings.cases_csv())?;
    let title = report::dated(runner.study().title_block());
    let report = report::write(folder, &findings.report(runner, page, &title)?)?;
    for line in findings.lines() {
        writeln!(out, "{}", printable(&line))?;
    }
    Ok(writeln!(out, "\nThe report is {}", report.display())?)
}
