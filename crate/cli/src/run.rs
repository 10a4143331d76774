//! `muster run`: one evacuation, from start to end.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use muster::internal::{Site, TrajectoryWriter};
use muster::{Diagnosis, End, Project, Run, Summary};

use crate::input::Input;
use crate::observer::Terminal;
use crate::output::{cannot_write, create_folder, write_whole};
use crate::pacing::Pacing;
use crate::{print_warnings, printable};

/// Steps between two looks at the clock and the progress bar.
pub const STEPS_PER_BATCH: usize = 20;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Write everyone's positions to FILE, in the text format that PedPy reads
    #[arg(long, value_name = "FILE")]
    trajectories: Option<PathBuf>,
    /// Write the summary, CSV tables and trajectories to the folder DIR
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Frames a second in the trajectories
    #[arg(long, value_name = "N", default_value_t = 10.0)]
    fps: f64,
    /// How many cores the routes and a large crowd may use; the result is the same [default: all]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

type Trajectories = TrajectoryWriter<BufWriter<File>>;

pub fn run(options: &Options, out: &mut impl Write) -> Result<()> {
    ensure!(
        (0.001..=1000.0).contains(&options.fps),
        "--fps is {}, but must be from 0.001 to 1000.",
        options.fps
    );
    let project = options.input.open(&Terminal)?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs.map_or(0, NonZero::get))
        .build()?;
    let mut run = pool
        .install(|| on_all_cores(&project))
        .inspect_err(|_| print_warnings(&project.warnings()))?;
    print_warnings(run.warnings());

    if let Some(folder) = &options.out {
        create_folder(folder)?;
        run = run.analysed();
    }
    let trajectories = trajectory_files(options, project.scenario().floors.len())?;
    let stepping = pool
        .install(|| step_to_end(&mut run, trajectories))
        .context("The trajectories cannot be written")?;

    let mut summary = run.summary();
    summary.stepping_seconds = stepping.as_secs_f64();
    print_warnings(&summary.warnings[run.warnings().len()..]);
    let json = serde_json::to_string_pretty(&summary)? + "\n";
    if let Some(folder) = &options.out {
        write_whole(&folder.join("summary.json"), json.as_bytes())?;
        for name in Run::TABLES {
            write_whole(&folder.join(name), &run.table(name).unwrap_or_default())?;
        }
        let floors = project.scenario().floors.len();
        for floor in 0..floors {
            let name = if floors == 1 {
                "walkable-area.wkt".into()
            } else {
                format!("walkable-area-floor-{floor}.wkt")
            };
            write_whole(&folder.join(name), project.walkable_area(floor)?.as_bytes())?;
        }
    }
    if options.json {
        return Ok(write!(out, "{json}")?);
    }
    print_summary(&summary, project.scenario().target_time, out)
}

/// Starts a run, whose routes are solved on the cores of rayon's current pool.
pub fn on_all_cores(project: &Project) -> Result<Run, muster::Error> {
    let (scenario, pictures) = (project.scenario(), project.pictures());
    let site = Site::on_all_cores(scenario, pictures, project.fire(), None, &mut |_| {})?;
    Run::on_site(project, Arc::new(site))
}

/// One file of all floors, and with several floors also one for each beside it.
fn trajectory_files(options: &Options, floors: usize) -> Result<Vec<Trajectories>> {
    let in_folder = options.out.as_ref().map(|folder| folder.join("trajectories.txt"));
    let whole = options.trajectories.clone().or(in_folder.clone());
    let mut files = Vec::from_iter(whole.map(|path| (path, None)));
    match in_folder {
        _ if floors == 1 || files.is_empty() => {}
        Some(path) => files.extend((0..floors).map(|floor| {
            (path.with_file_name(format!("trajectories-floor-{floor}.txt")), Some(floor))
        })),
        None => print_warnings(&[
            "PedPy lays all floors of these trajectories on top of each other. --out writes a file for each.".into(),
        ]),
    }
    let create = |(path, floor): (PathBuf, Option<usize>)| {
        let file = File::create(&path).with_context(|| cannot_write(&path))?;
        Ok(TrajectoryWriter::new(BufWriter::new(file), options.fps)?.of_floor(floor))
    };
    files.into_iter().map(create).collect()
}

/// Returns the time spent stepping.
fn step_to_end(run: &mut Run, mut trajectories: Vec<Trajectories>) -> Result<Duration> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} out, {msg}")?;
    let bar = ProgressBar::new(run.scenario().head_count()).with_style(style);
    let (mut stepping, mut pacing) = (Duration::ZERO, Pacing::default());
    loop {
        for writer in &mut trajectories {
            writer.write(run.simulation())?;
        }
        if run.end().is_some() {
            break;
        }
        let started = Instant::now();
        pacing.step(run, |run| {
            for _ in 0..STEPS_PER_BATCH {
                run.step();
                if trajectories.first().is_some_and(|writer| writer.is_due(run.simulation())) {
                    break;
                }
            }
        });
        stepping += started.elapsed();
        bar.set_position(run.record().evacuated().into());
        bar.set_message(format!("{:.0} s simulated", run.time()));
    }
    bar.finish_and_clear();
    trajectories.into_iter().try_for_each(|writer| writer.finish().map(drop))?;
    Ok(stepping)
}

fn print_summary(summary: &Summary, target_time: Option<f64>, out: &mut impl Write) -> Result<()> {
    let ending = match summary.end {
        Some(End::AllOut) if summary.injured > 0 => "All but the injured out",
        Some(End::AllOut) => "All out",
        Some(End::Assembled) if summary.injured > 0 => "All but the injured assembled",
        Some(End::Assembled) => "Assembled",
        Some(End::Incapacitated) => "Ended with people incapacitated",
        Some(End::CountReached) => "Enough out",
        Some(End::AwaitingRescue) => "People wait for rescue",
        Some(End::ExitsFull) => "Exits full",
        Some(End::Stalled) if summary.inside == 0 => "Everyone placed was out",
        Some(End::Stalled) => "Stalled",
        _ => "Time limit reached",
    };
    let (count, verb) = match summary.evacuated {
        0 if summary.assembled > 0 => (summary.assembled, "assembled"),
        evacuated => (evacuated, "evacuated"),
    };
    writeln!(
        out,
        "{ending} after {:.1} s: {count} of {} people {verb}.",
        summary.time, summary.people
    )?;
    print_drill(summary, out)?;
    for group in &summary.left_behind {
        writeln!(out, "{} {}", group.count, group.explanation)?;
    }
    print_fire(summary, out)?;
    if let Some((target, is_met)) = target_time.zip(summary.within_target) {
        writeln!(out, "The target of {target} s was {}.", if is_met { "met" } else { "missed" })?;
    }
    if let Some(traffic) = &summary.traffic {
        let jam =
            traffic.jam_at.map_or("no jam".to_owned(), |time| format!("a jam from {time:.0} s"));
        writeln!(
            out,
            "{:.1} people present and {:.2} out a second on average, with {jam}.",
            traffic.mean_present, traffic.throughput
        )?;
        if let Some((distance, time)) = traffic.mean_distance.zip(traffic.mean_travel_time) {
            let lanes = traffic
                .lane_order
                .map_or(String::new(), |order| format!(" Lane order {order:.2}."));
            writeln!(
                out,
                "{distance:.1} m and {time:.1} s a person, after waiting {:.1} s.{lanes}",
                traffic.mean_wait
            )?;
        }
    }
    if let Some((queueing, time)) = summary.queueing.as_ref().zip(summary.mean_exit_time) {
        writeln!(
            out,
            "Mean exit time {time:.1} s, of which {:.1} s stumbling. Mean queue pressure {:.2}.",
            queueing.stumbling_time, queueing.mean_pressure
        )?;
    }
    writeln!(out)?;
    let areas = summary.areas.iter().filter_map(|area| Some((area, area.capacity?)));
    let names = summary
        .exits
        .iter()
        .map(|exit| &exit.name)
        .chain(areas.clone().map(|(area, _)| &area.name));
    let width = names.map(|name| name.chars().count()).max().unwrap_or_default();
    for (area, capacity) in areas {
        let last = area.last_at.map_or(String::new(), |time| format!(", the last at {time:.1} s"));
        writeln!(
            out,
            "  {:width$}  {:>5} arrived, with room for {capacity}{last}",
            printable(&area.name),
            area.count
        )?;
    }
    for exit in &summary.exits {
        let seats = exit.capacity.map_or(String::new(), |seats| format!(" of {seats}"));
        let full = exit.full_at.map_or(String::new(), |time| format!(", full at {time:.1} s"));
        let closed =
            exit.closed_at.map_or(String::new(), |time| format!(", closed at {time:.1} s"));
        let launched =
            exit.launched_at.map_or(String::new(), |time| format!(", launched at {time:.1} s"));
        writeln!(
            out,
            "  {:width$}  {:>5}{seats}{full}{closed}{launched}",
            printable(&exit.name),
            exit.count
        )?;
    }
    if let Some(diagnosis) = &summary.diagnosis {
        print_diagnosis(diagnosis, out)?;
    }
    Ok(writeln!(out, "\nSeed {}, state hash {}", summary.seed, summary.state_hash)?)
}

fn print_diagnosis(diagnosis: &Diagnosis, out: &mut impl Write) -> Result<()> {
    writeln!(out)?;
    let by_hand = diagnosis.hand_calculation.iter();
    let by_hand = by_hand.flat_map(|own| [&own.explanation].into_iter().chain(&own.warning));
    for sentence in diagnosis.sentences.iter().chain(by_hand) {
        writeln!(out, "{}", printable(sentence))?;
    }
    Ok(())
}

/// The times of the assembly, the sweep, the signals and the launch, where there are any.
fn print_drill(summary: &Summary, out: &mut impl Write) -> Result<()> {
    if let Some(time) = summary.assembly_time {
        writeln!(out, "The last of {} people assembled at {time:.1} s.", summary.assembled)?;
    }
    if let Some(sweep) = &summary.sweep {
        let finished =
            sweep.finished_at.map_or(String::new(), |time| format!(", the last at {time:.1} s"));
        writeln!(out, "{} of {} rooms were searched{finished}.", sweep.searched, sweep.rooms)?;
    }
    for signal in &summary.signals {
        let given =
            signal.given_at.map_or("not given".to_owned(), |time| format!("given at {time:.1} s"));
        writeln!(out, "The signal \"{}\" was {given}.", printable(&signal.name))?;
    }
    if let Some(time) = summary.launch_time {
        writeln!(out, "The last boat was in the water at {time:.1} s.")?;
    }
    Ok(())
}

/// The verdict on a fire, the parts of the required time, and the doses.
fn print_fire(summary: &Summary, out: &mut impl Write) -> Result<()> {
    let Some(fire) = &summary.fire else { return Ok(()) };
    writeln!(out, "{}", printable(&fire.explanation))?;
    if let (Some(required), Some(pre_movement), Some(travel)) =
        (fire.required_time, fire.pre_movement_time, fire.travel_time)
    {
        writeln!(
            out,
            "The required time is {required:.1} s: detection {:.1}, warning {:.1}, pre-movement {pre_movement:.1} and travel {travel:.1}.",
            fire.detection_time, fire.warning_time
        )?;
    }
    Ok(writeln!(
        out,
        "The largest dose of gases is {:.3}, and that of heat {:.3}.",
        summary.max_fed, fire.max_heat_fed
    )?)
}
