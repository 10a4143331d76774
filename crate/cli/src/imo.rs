//! `muster imo`: the cases of IMO's MSC.1/Circ.1533 for one ship, run until they converge.

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use clap::Args;
use indicatif::ProgressStyle;
use muster::Project;
use muster::internal::{Assessment, AssessmentFindings, CaseRun, CaseRunner, Job, Verdict};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::batch::Batch;
use crate::input::Input;
use crate::journal::{self, Journal};
use crate::link::Page;
use crate::observer::{Observer, Terminal};
use crate::output::{create_folder, write_whole};
use crate::{printable, report};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// The folder for the cases and the assessment. Runs that it already holds are not done again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print the assessment as one JSON object
    #[arg(long)]
    json: bool,
    /// Give no case more than N runs. Under 50 is a first look, with no verdict
    #[arg(long, value_name = "N")]
    runs: Option<NonZero<usize>>,
    /// How many runs to do at once [default: one a core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    page: Page,
}

pub fn imo(options: &Options, out: &mut impl Write) -> Result<()> {
    let batch = Batch::in_terminal(&options.out, options.jobs, &options.page);
    assess(&options.input.open(&Terminal)?, options.runs, batch, options.json, out)
}

/// Does the runs that the folder lacks, at most so many for a case, and writes the results.
pub fn assess(
    ship: &Project,
    most_runs: Option<NonZero<usize>>,
    batch: Batch,
    is_json: bool,
    out: &mut impl Write,
) -> Result<()> {
    let Batch { folder, page, observer, .. } = batch;
    let mut assessment = Assessment::new(ship, most_runs.map(NonZero::get))?;
    let early_warnings = assessment.findings().warnings;
    observer.warn(&early_warnings);
    let fingerprint = assessment.fingerprint()?;
    create_folder(folder)?;
    let journal = Mutex::new(Journal::open(folder, "assessment", &fingerprint)?);
    let done =
        journal::read(&[folder.to_owned()], &fingerprint, |run: &CaseRun| (run.job, run.digest))?;
    if !done.is_empty() {
        observer.note(&format!("Resuming: {} runs are done already.", done.len()));
    }
    done.into_iter().try_for_each(|run| assessment.add(run))?;

    let pool = batch.pool(usize::MAX)?;
    while let Some(jobs) = assessment.jobs().chunk_by(|a, b| a.case == b.case).next() {
        let runs = pool.install(|| run_case(&assessment, jobs, &journal, observer))?;
        runs.into_iter().try_for_each(|run| assessment.add(run))?;
    }

    for (number, project) in assessment.cases() {
        write_whole(&folder.join(format!("case-{number}.muster")), &project.to_bundle()?)?;
    }
    let findings = assessment.findings();
    let late_warnings = findings.warnings.iter().filter(|own| !early_warnings.contains(own));
    observer.warn(&Vec::from_iter(late_warnings.cloned()));
    let json = serde_json::to_string_pretty(&findings)? + "\n";
    write_whole(&folder.join("assessment.json"), json.as_bytes())?;
    write_whole(&folder.join("runs.csv"), &assessment.runs_csv())?;
    let title = report::dated(&ship.scenario().report);
    let report = report::write(folder, &assessment.report(&ship.to_link(page)?, &title)?)?;
    if is_json {
        return Ok(write!(out, "{json}")?);
    }
    print_findings(&findings, out)?;
    Ok(writeln!(out, "\nThe report is {}", report.display())?)
}

/// The jobs are all of one case.
fn run_case(
    assessment: &Assessment,
    jobs: &[Job],
    journal: &Mutex<Journal>,
    observer: &dyn Observer,
) -> Result<Vec<CaseRun>> {
    let (_, project) =
        assessment.cases().find(|case| case.0 == jobs[0].case).expect("a job's case is built");
    let runner = CaseRunner::new(project.clone())?;
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} runs, about {eta} left: {msg}")?;
    let bar = observer
        .progress_bar(jobs.len())
        .with_style(style)
        .with_message(project.scenario().name.clone());
    let run = |&job: &Job| {
        observer.go_on()?;
        let run = runner.run_unless(job, observer.stop())?;
        journal.lock().unwrap_or_else(PoisonError::into_inner).add(&run)?;
        bar.inc(1);
        Ok(run)
    };
    let runs = jobs.iter().par_bridge().map(run).collect();
    bar.finish_and_clear();
    runs
}

fn print_findings(findings: &AssessmentFindings, out: &mut impl Write) -> Result<()> {
    for case in &findings.cases {
        let result = match (case.travel_time, &case.failure) {
            (Some(time), _) => format!("{time:.0} s of the {:.0} s allowed", case.longest_time),
            (None, failure) => printable(failure.as_deref().unwrap_or_default()),
        };
        let verdict = match case.verdict {
            Verdict::Met => "met",
            Verdict::Open => "too few runs",
            Verdict::NotMet => "not met",
        };
        writeln!(
            out,
            "{}\n  {} people, {} runs, {verdict}: {result}",
            case.title,
            case.people,
            case.times.len()
        )?;
    }
    Ok(writeln!(out, "\n{}", findings.conclusion)?)
}
