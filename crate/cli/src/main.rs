//! The `muster` command.

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use muster_cli::{
    check, examples, imo, import, improve, input, link, printable, run, study, validate,
};

/// The status for input that cannot be used. clap uses the same for bad flags.
const BAD_INPUT: u8 = 2;

const LICENCES: &str = include_str!("../../../THIRD-PARTY-LICENCES.txt");

/// Simulates how a crowd leaves a ship or a building.
#[derive(Parser)]
#[command(name = "muster", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run an evacuation to its end and print the result
    Run(run::Options),
    /// Print what was understood, and every warning, without running
    Check(input::Input),
    /// Find the rooms, doorways and exits in a drawing or a CAD file, and write it as a scenario
    Import(import::Options),
    /// Print a link that holds the whole scenario
    Link(link::Options),
    /// Run a study on all cores, and write its tables and report
    Study(study::Options),
    /// Search for the exit, the widening or the assignment that helps most, and write the proposals and a report
    Improve(improve::Options),
    /// Join the shards of a study or a search, and write its results
    Merge(study::MergeOptions),
    /// Build a ship's cases by IMO MSC.1/Circ.1533, run them until they converge, and write the assessment
    Imo(imo::Options),
    /// Run the tests of IMO and RiMEA, and compare with measured crowds
    Validate(validate::Options),
    /// Fit the anticipation model to measured crowds, and print its constants
    Calibrate(validate::Trials),
    /// List the bundled examples
    Examples,
    /// Print the licences of the libraries that Muster is built from
    Licences,
}

fn main() -> ExitCode {
    let out = &mut std::io::stdout().lock();
    let mut status = ExitCode::SUCCESS;
    let result = match Cli::parse().command {
        Command::Validate(options) => validate::validate(&options, out).map(|found| status = found),
        Command::Calibrate(trials) => validate::calibrate(&trials, out),
        Command::Run(options) => run::run(&options, out),
        Command::Check(input) => check::check(&input, out),
        Command::Import(options) => import::import(&options, out),
        Command::Link(options) => link::link(&options, out),
        Command::Study(options) => study::study(&options, out),
        Command::Improve(options) => improve::improve(&options, out),
        Command::Merge(options) => study::merge(&options, out),
        Command::Imo(options) => imo::imo(&options, out),
        Command::Examples => examples::list(out),
        Command::Licences => out.write_all(LICENCES.as_bytes()).map_err(Into::into),
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            eprintln!("error: {}", printable(&format!("{error:#}")));
            ExitCode::from(BAD_INPUT)
        }
        _ => status,
    }
}

/// Whether the reader, such as `head`, has seen enough.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}
