//! `muster validate` and `muster calibrate`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use muster::internal::{Bench, CHECKS, Distribution, Scenario, calibration, validation_page};
use rayon::prelude::*;

use crate::examples;
use crate::output::write_whole;

/// The search scales each constant by these in turn, for as long as that helps.
const FACTORS: [f64; 3] = [1.25, 1.1, 1.04];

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
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    /// Also write them to FILE, as a web page with plots
    #[arg(long, value_name = "FILE")]
    page: Option<PathBuf>,
}

impl Trials {
    fn bench(&self) -> Bench {
        Bench { read: examples::read, seeds: self.seeds, settings: self.settings.clone() }
    }
}

pub fn validate(options: &Options, out: &mut impl Write) -> Result<ExitCode> {
    let is_named = |test: &str| {
        options.names.is_empty()
            || options.names.iter().any(|name| test.to_lowercase().contains(&name.to_lowercase()))
    };
    let checks: Vec<_> = CHECKS
        .into_iter()
        .filter(|check| (check.is_quick || !options.quick) && is_named(check.test))
        .collect();
    anyhow::ensure!(
        !checks.is_empty(),
        "No test has such a name. They are: {}.",
        CHECKS.map(|check| check.test).join("; ")
    );
    let (bench, bar) = (options.trials.bench(), ProgressBar::new(checks.len() as u64));
    let findings: Vec<_> = checks
        .par_iter()
        .with_max_len(1)
        .map(|check| check.on(&bench).inspect(|_| bar.inc(1)))
        .collect::<Result<_, _>>()?;
    bar.finish_and_clear();
    if let Some(path) = &options.page {
        write_whole(
            &std::path::absolute(path)?,
            validation_page(&findings, bench.seeds).as_bytes(),
        )?;
    }
    if options.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&findings)?)?;
    }
    for finding in findings.iter().filter(|_| !options.json) {
        writeln!(
            out,
            "{}  {:18}{}\n{:24}{}",
            if finding.passes { "pass" } else { "FAIL" },
            finding.test,
            finding.criterion,
            "",
            finding.result
        )?;
    }
    Ok(if findings.iter().all(|finding| finding.passes) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// A compass search for the least sum of squares, from the present defaults.
pub fn calibrate(trials: &Trials, out: &mut impl Write) -> Result<()> {
    let declared = Scenario::declarations();
    let default = |key: &str| match declared
        .iter()
        .find(|parameter| parameter.key == key)
        .and_then(|parameter| parameter.default)
    {
        Some(Distribution::Fixed(value)) => value,
        _ => unreachable!("the fitted constants are plain numbers"),
    };
    let settings = |values: [f64; 5]| {
        calibration::KEYS
            .iter()
            .zip(values)
            .map(|(key, value)| format!("{key}={value:.3}"))
            .collect::<Vec<_>>()
    };
    let misfit = |values: [f64; 5]| {
        let misfits = calibration::misfits(&Bench {
            settings: [settings(values), trials.settings.clone()].concat(),
            ..trials.bench()
        })?;
        anyhow::Ok((misfits.iter().map(|misfit| misfit * misfit).sum::<f64>(), values, misfits))
    };
    let mut best = misfit(calibration::KEYS.map(default))?;
    for factor in FACTORS {
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for key in 0..calibration::KEYS.len() {
                let scaled = |factor: f64| {
                    std::array::from_fn(|at| best.1[at] * if at == key { factor } else { 1.0 })
                };
                // A value out of its range is simply no better.
                let tried: Vec<_> = [factor, 1.0 / factor]
                    .par_iter()
                    .filter_map(|&factor| misfit(scaled(factor)).ok())
                    .collect();
                for found in tried {
                    if found.0 < best.0 - 0.01 {
                        eprintln!("{:.3?} is off by {:.2?} of each tolerance", found.1, found.2);
                        (best, has_improved) = (found, true);
                    }
                }
            }
        }
    }
    settings(best.1).iter().try_for_each(|setting| Ok(writeln!(out, "{setting}")?))
}
