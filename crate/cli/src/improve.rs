//! `muster improve`: the search for a better design, on all cores or on many machines.

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use indicatif::ProgressStyle;
use muster::Project;
use muster::internal::{Aim, Brief, Files, Improvements, Search, Trial, TrialJob, TrialRunner};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::batch::{Batch, Shard};
use crate::input::Input;
use crate::journal::{self, Journal};
use crate::link::Page;
use crate::observer::{Observer, Terminal};
use crate::output::{create_folder, write_whole};
use crate::{printable, report};

/// The design as it is, and what the search may change, with the warnings about its files. With them, the folder is all that a merge needs.
const BASELINE: &str = "baseline.muster";
pub const BRIEF: &str = "brief.json";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// The folder for the proposals and the report. Runs that it already holds are not done again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print the findings as one JSON object
    #[arg(long)]
    json: bool,
    /// Find the best place for one more exit, WIDTH metres wide
    #[arg(long, value_name = "WIDTH")]
    add_exit: Option<f64>,
    /// Share out so much more width among doorways, exits and stairs
    #[arg(long, value_name = "METRES")]
    widen: Option<f64>,
    /// Send zones to other exits, stations or boats. With none of these three, all are tried, with 1.2 m and 1 m
    #[arg(long)]
    assign: bool,
    /// What to make better
    #[arg(long, value_enum, default_value_t = AimFlag::Mean)]
    aim: AimFlag,
    /// Do only part I of N of the runs that can be done so far; `muster merge` does the rest
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many runs to do at once [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    page: Page,
}

#[derive(Clone, Copy, ValueEnum)]
enum AimFlag {
    /// The mean time
    Mean,
    /// The 95th percentile of the time
    P95,
    /// The least margin against a fire
    Margin,
}

pub fn improve(options: &Options, out: &mut impl Write) -> Result<()> {
    let aim = match options.aim {
        AimFlag::Mean => Aim::Mean,
        AimFlag::P95 => Aim::P95,
        AimFlag::Margin => Aim::Margin,
    };
    let brief =
        Brief { add_exit: options.add_exit, widen: options.widen, assign: options.assign, aim };
    let batch = Batch::in_terminal(&options.out, options.jobs, &options.page);
    let shard = options.shard.unwrap_or(Shard::WHOLE);
    let search = conduct(&options.input.open(&Terminal)?, brief, shard, batch)?;
    if shard.count > 1 {
        let done = "This shard's runs are done. `muster merge` joins the shards, and does the runs that follow from theirs.";
        return Ok(if options.json {
            writeln!(out, "{}", serde_json::json!({ "conclusion": done }))
        } else {
            writeln!(out, "{done}")
        }?);
    }
    write_results(&search, batch, options.json, out)
}

/// Does those of a shard's runs that the folder lacks.
pub fn conduct(given: &Project, brief: Brief, shard: Shard, batch: Batch) -> Result<Search> {
    let Batch { folder, observer, .. } = batch;
    let bundle = given.to_bundle()?;
    let mut search =
        open(&bundle, brief, observer).inspect_err(|_| observer.warn(&given.warnings()))?;
    search.warn(given.warnings());
    observer.warn(&search.findings().warnings);
    create_folder(folder)?;
    resume(&mut search, &[folder.to_owned()], observer)?;
    write_whole(&folder.join(BASELINE), &bundle)?;
    write_whole(&folder.join(BRIEF), &serde_json::to_vec(&(brief, given.warnings()))?)?;
    work(&mut search, shard, batch)?;
    Ok(search)
}

/// Joins the shards' runs, and finishes the search.
pub fn merge(folders: &[PathBuf], batch: Batch, out: &mut impl Write) -> Result<()> {
    let folder = batch.folder;
    let read = |name: &str| {
        std::fs::read(folders[0].join(name)).context("Give the folders that `muster improve` wrote")
    };
    let (bundle, brief) = (read(BASELINE)?, read(BRIEF)?);
    let (asked, warnings) =
        serde_json::from_slice(&brief).with_context(|| format!("{BRIEF} is damaged"))?;
    let mut search = open(&bundle, asked, batch.observer)?;
    search.warn(warnings);
    create_folder(folder)?;
    resume(&mut search, &[folders, &[folder.to_owned()]].concat(), batch.observer)?;
    write_whole(&folder.join(BASELINE), &bundle)?;
    write_whole(&folder.join(BRIEF), &brief)?;
    work(&mut search, Shard::WHOLE, batch)?;
    write_results(&search, batch, false, out)
}

/// The search starts from the bundle, as the page and a merge do, so that all find the same.
fn open(bundle: &[u8], brief: Brief, observer: &dyn Observer) -> Result<Search> {
    Ok(Search::new_unless(Files::from_bundle(bundle)?.open(None)?, brief, observer.stop())?)
}

fn resume(search: &mut Search, folders: &[PathBuf], observer: &dyn Observer) -> Result<()> {
    let done = journal::read(folders, &search.fingerprint()?, |trial: &Trial| {
        (trial.design.clone(), trial.number)
    })?;
    if !done.is_empty() {
        observer.note(&format!("Resuming: {} runs are done already.", done.len()));
    }
    done.into_iter().for_each(|trial| search.add(trial));
    Ok(())
}

/// Does a shard's runs, until the search is over or waits for those of other shards.
fn work(search: &mut Search, shard: Shard, batch: Batch) -> Result<()> {
    let journal = Mutex::new(Journal::open(batch.folder, &shard.name(), &search.fingerprint()?)?);
    let runner = TrialRunner::new(search.project().clone())?;
    let pool = batch.pool(runner.most_runs_at_once()?)?;
    let bar = batch.observer.progress_bar(0).with_style(ProgressStyle::with_template(
        "{bar:40} {pos} of about {len} runs\n{wide_msg}",
    )?);
    loop {
        let (findings, mut jobs) = (search.findings(), search.jobs());
        jobs.retain(|job| job.shard(shard.count) == shard.first);
        if jobs.is_empty() {
            bar.finish_and_clear();
            return Ok(());
        }
        bar.set_length(findings.expected_runs.max(findings.runs + jobs.len()) as u64);
        bar.set_position(findings.runs as u64);
        if let Some(best) = findings.proposals.first() {
            bar.set_message(format!("Best so far: {}", printable(&best.description)));
        }
        let run = |job: &TrialJob| {
            batch.observer.go_on()?;
            let trial = runner.run_unless(job, batch.observer.stop())?;
            journal.lock().unwrap_or_else(PoisonError::into_inner).add(&trial)?;
            bar.inc(1);
            Ok(trial)
        };
        let trials: Vec<Trial> =
            pool.install(|| jobs.iter().par_bridge().map(run).collect::<Result<_>>())?;
        trials.into_iter().for_each(|trial| search.add(trial));
    }
}

pub fn write_results(
    search: &Search,
    Batch { folder, page, .. }: Batch,
    is_json: bool,
    out: &mut impl Write,
) -> Result<()> {
    let findings = search.findings();
    for (position, proposal) in findings.proposals.iter().enumerate() {
        write_whole(
            &folder.join(&proposal.scenario),
            &search.proposed(&findings, position)?.to_bundle()?,
        )?;
    }
    let json = serde_json::to_string_pretty(&findings)? + "\n";
    write_whole(&folder.join("improvements.json"), json.as_bytes())?;
    let title = report::dated(&search.project().scenario().report);
    let report = report::write(folder, &search.report(page, &title)?)?;
    if is_json {
        return Ok(write!(out, "{json}")?);
    }
    print_findings(&findings, out)?;
    Ok(writeln!(out, "\nThe report is {}", report.display())?)
}

fn print_findings(findings: &Improvements, out: &mut impl Write) -> Result<()> {
    writeln!(out, "{}\n", printable(&findings.conclusion))?;
    let figure = |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.1} s"));
    writeln!(
        out,
        "As it is: {} {}",
        findings.aim.figure(),
        figure(findings.baseline.by(findings.aim))
    )?;
    for proposal in &findings.proposals {
        let gain = proposal
            .gain
            .map_or(String::new(), |[low, high]| format!(", a gain of {low:.1} to {high:.1} s"));
        writeln!(
            out,
            "{}: {}{gain}",
            proposal.scenario,
            figure(proposal.figures.by(findings.aim))
        )?;
        writeln!(out, "  {}", printable(&proposal.description))?;
    }
    for sentence in &findings.rejected {
        writeln!(out, "Not proposed: {}", printable(sentence))?;
    }
    let Improvements { designs, runs, seeds, .. } = findings;
    Ok(writeln!(
        out,
        "Designs tried: {designs}. Runs: {runs}. The figures are of {} fresh seeds.",
        seeds.len()
    )?)
}
