//! DXF and DWG.

mod blocks;
mod shapes;

use std::io::Cursor;

use acadrust::{CadDocument, DwgReadOptions, DwgReader, DxfReader};

use super::jupedsim;
use crate::linework::{self, Linework, Stated};
use crate::refusal::{Refusal, Result, counted, excerpt};
use crate::{Format, Imported, Job, NamedFile, stem};

/// The most that a DWG may unpack to.
const MOST_UNPACKED_BYTES: usize = 600_000_000;

/// Reads DXF and DWG files, each of which holds one or more floors.
///
/// # Errors
/// When a file is damaged, or shows no plan.
pub fn cad(job: &Job) -> Result<Imported> {
    let mut lineworks = Vec::new();
    for file in &job.files {
        let read = linework_of(file);
        lineworks.push(read.map_err(|refusal| {
            if job.files.len() > 1 { refusal.within(&file.0) } else { refusal }
        })?);
        (job.progress)(0.5 * lineworks.len() as f32 / job.files.len() as f32);
    }
    if let [only] = &lineworks[..]
        && let Some(building) = jupedsim::from_layers(only, job)
    {
        return building?.into_scenario(job);
    }
    linework::import(&lineworks, job, [1, 1])
}

fn linework_of((name, bytes): &NamedFile) -> Result<Linework> {
    let mut linework = Linework::named(stem(name));
    let document = parse(name, bytes, &mut linework.doubts)?;
    linework.unit = Stated::Header(match document.header.insertion_units {
        1 => Some(0.0254),
        2 | 21 => Some(0.3048),
        4 => Some(0.001),
        5 => Some(0.01),
        6 => Some(1.0),
        10 => Some(0.9144),
        14 => Some(0.1),
        _ => None,
    });
    blocks::draw(&document, &mut linework)?;
    if linework.strokes.is_empty() && linework.fills.is_empty() {
        let causes =
            linework.doubts.iter().map(|doubt| format!(" Note that {doubt}.")).collect::<String>();
        return Err(Refusal::new(format!(
            "The drawing's model space has no lines. Export the plan as a 2D drawing.{causes}"
        )));
    }
    Ok(linework)
}

fn parse(name: &str, bytes: &[u8], doubts: &mut Vec<String>) -> Result<CadDocument> {
    let outcome = if Format::of(name, bytes) == Some(Format::Dwg) {
        if Format::by_content(bytes).is_none() && !bytes.starts_with(b"AC") {
            return Err(Refusal::new(
                "This is no DWG file, whatever its name says. Export it again.",
            ));
        }
        let options = DwgReadOptions::default().with_max_decompressed_bytes(MOST_UNPACKED_BYTES);
        DwgReader::from_stream_with_options(Cursor::new(bytes), options).read_with_stats()
    } else {
        // A cut-off drawing reads without an error, and lacks walls.
        let end = &bytes[bytes.len().saturating_sub(2048)..];
        if !end.windows(3).any(|word| word == b"EOF") {
            return Err(Refusal::damaged("it does not end as a DXF does"));
        }
        DxfReader::from_reader(Cursor::new(bytes.to_vec())).and_then(DxfReader::read_with_stats)
    };
    let outcome = outcome.map_err(|cause| match cause.to_string() {
        cause if ["crypt", "password"].iter().any(|word| cause.to_lowercase().contains(word)) => {
            Refusal::new("The drawing is locked with a password. Save it without one.")
        }
        cause if cause.to_lowercase().contains("version") => Refusal::new(format!(
            "This version cannot be read ({}). Save the drawing as DXF.",
            excerpt(&cause, 80)
        )),
        cause => Refusal::damaged(cause),
    })?;
    let unread = outcome.stats.skipped_source_records.max(outcome.stats.recovered_errors);
    doubts.extend((unread > 0).then(|| {
        format!(
            "{} of the file could not be read, so walls may be missing",
            counted(unread, "record")
        )
    }));
    Ok(outcome.document)
}
