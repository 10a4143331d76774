//! `muster validate` and `muster calibrate`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use muster::internal::calibration::{self, Calibration};
use muster::internal::{Bench, CHECKS, Check, Figure, validation_page};
use rayon::prelude::*;

use crate::examples;
use crate::output::write_whole;

#[derive(Args)]
pub struct Trials {
    /// How many runs each result is the mean of
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    seeds: u32,
    /// Change a dotted key in every scenario
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
}

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    trials: Trials,
    /// Leave out the tests that take minutes
    #[arg(long)]
    quick: bool,
    /// Run only the tests whose names hold one of these
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Also write them to FILE, as a web page with plots
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
}

impl Trials {
    fn bench(&self) -> Bench {
        Bench::new(examples::read, self.seeds, self.settings.clone())
    }
}

pub fn validate(options: &Options, out: &mut impl Write) -> Result<ExitCode> {
    let is_named = |check: &Check| {
        options.names.is_empty() || options.names.iter().any(|name| check.is_called(name))
    };
    let checks: Vec<_> = CHECKS
        .into_iter()
        .filter(|check| (check.is_quick || !options.quick) && is_named(check))
        .collect();
    anyhow::ensure!(
        !checks.is_empty(),
        "No test has such a name. They are: {}.",
        CHECKS.map(|check| check.test).join("; ")
    );
    let (bench, bar) = (options.trials.bench(), ProgressBar::new(checks.len() as u64));
    let results: Vec<_> = checks
        .par_iter()
        .with_max_len(1)
        .map(|check| check.on(&bench).inspect(|_| bar.inc(1)))
        .collect::<Result<_, _>>()?;
    bar.finish_and_clear();
    if let Some(path) = &options.page {
        write_whole(
            &std::path::absolute(path)?,
            validation_page(&results, options.trials.seeds).as_bytes(),
        )?;
    }
    if options.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&results)?)?;
    }
    for checked in results.iter().filter(|_| !options.json) {
        writeln!(
            out,
            "{}  {:25}{}\n{:31}{}",
            if checked.passes { "pass" } else { "FAIL" },
            checked.test,
            checked.criterion,
            "",
            checked.result
        )?;
    }
    Ok(if results.iter().all(|checked| checked.passes) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// Prints the constants, and reports how they fare on standard error.
pub fn calibrate(trials: &Trials, out: &mut impl Write) -> Result<()> {
    /// With fewer pairs of trials than constants, a round could not tell their effects apart.
    const PAIRS: u32 = 16;
    let (mut bench, mut search) = (trials.bench(), Calibration::default());
    for round in 1..=calibration::ROUNDS {
        let results = search.trials(PAIRS).into_par_iter().with_max_len(1).map(|trial| {
            let figures = trial.run(&bench)?;
            anyhow::Ok((trial, figures))
        });
        let misfit = search.learn(results.collect::<Result<_>>()?);
        eprintln!(
            "Round {round} of {}: off by {misfit:.2} tolerances on average",
            calibration::ROUNDS
        );
    }
    bench.settings.splice(0..0, search.settings());
    let (fitted, held_out) =
        rayon::join(|| calibration::figures(&bench, true), || calibration::figures(&bench, false));
    for (title, figures) in [("Fitted", fitted?), ("Held out", held_out?)] {
        let errors = figures.iter().map(|figure| figure.error().abs());
        let mean = 100.0 * errors.sum::<f64>() / figures.len() as f64;
        eprintln!("\n{title}: off by {mean:.1}% on average\n{:62}{:>7}{:>8}", "", "Real", "Muster");
        for figure in &figures {
            let Figure { experiment, quantity, measured, simulated, .. } = figure;
            let error = 100.0 * figure.error();
            eprintln!("{experiment:37}{quantity:25}{measured:7.2}{simulated:8.2}{error:+6.0}%");
        }
    }
    search.settings().iter().try_for_each(|setting| Ok(writeln!(out, "{setting}")?))
}
