//! Writes a building as a scenario file and its pictures.

mod floor;
pub mod picture;

use std::collections::BTreeMap;

use glam::DVec2;
use toml::{Table, Value, toml};

use crate::building::{Building, Guess, MOST_FLOORS, Stair, StairShape};
use crate::frame::{Bounds, Frame};
use crate::refusal::{Refusal, Result, excerpt};
use crate::storey::{Cell, MarkedExit};
use crate::{Job, NamedFile, Overview, file_name, stem};

/// What an import has made.
#[derive(Debug, Clone, Default)]
pub struct Imported {
    /// A scenario file and then its pictures, or else one picture of a scanned drawing.
    pub files: Vec<NamedFile>,
    /// The side of a pixel of such a picture, m, if it is known.
    pub metres_per_pixel: Option<f64>,
    /// What the user should know now. Lasting doubts are in the scenario.
    pub warnings: Vec<String>,
    /// The sheet, for a file that has layers or pages.
    pub overview: Option<Overview>,
}

/// The lists of a scenario, while floors are added.
#[derive(Default)]
struct Lists {
    by_key: BTreeMap<&'static str, Vec<Table>>,
    /// How often each name has been given.
    names: BTreeMap<String, usize>,
    /// The middle of each exit, in the file's coordinates.
    exits: Vec<[f64; 2]>,
}

impl Lists {
    /// A name that nothing else has. One that only says what kind of thing it is always gets a number.
    fn unique(&mut self, name: &str) -> String {
        let is_kind = ["Room", "Corridor", "Door", "Exit", "Stair"].contains(&name);
        loop {
            let count = self.names.entry(name.to_owned()).or_default();
            *count += 1;
            let numbered = match *count {
                count if is_kind => format!("{name} {count}"),
                1 => return name.to_owned(),
                count => format!("{name} ({count})"),
            };
            if self.names.insert(numbered.clone(), 1).is_none() {
                return numbered;
            }
        }
    }
}

impl Building {
    /// Finishes the building, and writes it.
    pub fn into_scenario(mut self, job: &Job) -> Result<Imported> {
        if self.storeys.len() > MOST_FLOORS {
            return Err(Refusal::too_large(format!("There are over {MOST_FLOORS} floors.")));
        }
        self.add_chosen_exits(&job.choices.exits)?;
        self.storeys.iter_mut().for_each(|storey| storey.rim());
        let doubts: Vec<&str> =
            self.storeys.iter().flat_map(|storey| storey.doubts.clone()).collect();
        doubts.into_iter().for_each(|doubt| self.doubt(doubt));
        let rooms = self.furnish();
        let (frame, mut lists, mut files) = (self.storeys[0].frame, Lists::default(), Vec::new());
        for (position, rooms) in rooms.iter().enumerate() {
            let name = if position == 0 {
                "plan.png".to_owned()
            } else {
                format!("plan-floor-{position}.png")
            };
            files.push((name.clone(), floor::write(&self, position, rooms, &name, &mut lists)));
        }
        self.guesses.extend((!self.doubts.is_empty()).then_some(Guess::Source));
        let (name, metres_per_pixel) = (excerpt(stem(&job.files[0].0), 80), frame.pixel);
        let mut scenario = toml! { version = 1  name = name  preset = "measured"  metres_per_pixel = metres_per_pixel };
        scenario.insert("unconfirmed".into(), value(&self.guesses));
        scenario.insert("source".into(), self.source(job, &lists.exits).into());
        scenario.extend(lists.by_key.into_iter().map(|(key, list)| (key.to_owned(), list.into())));
        scenario.extend(self.settings);
        files.insert(0, ("scenario.toml".into(), scenario.to_string().into()));
        Ok(Imported { files, ..Imported::default() })
    }

    fn add_chosen_exits(&mut self, exits: &[[f64; 4]]) -> Result<()> {
        let storey = &mut self.storeys[self.ground];
        for &corners in exits {
            let mut pixels = Vec::new();
            storey.frame.fill(&[Bounds::between(corners).ring()], |index| pixels.push(index));
            pixels.retain(|&index| matches!(storey.cells[index], Cell::Floor | Cell::Door(_)));
            if pixels.is_empty() {
                let [left, bottom, right, top] = storey.frame.bounds().to_array();
                return Err(Refusal::new(format!(
                    "The exit {corners:?} covers no floor. In the file's units, the plan runs from {left:.1}, {bottom:.1} to {right:.1}, {top:.1}."
                )));
            }
            storey.exits.push(MarkedExit {
                name: "Exit".into(),
                pixels,
                rate: None,
                is_chosen: true,
            });
        }
        Ok(())
    }

    fn source(&self, job: &Job, exits: &[[f64; 2]]) -> Table {
        let frame = self.storeys[0].frame;
        let files: Vec<String> =
            job.files.iter().map(|file| excerpt(file_name(&file.0), 200)).collect();
        let mut source = Table::new();
        source.insert("files".into(), files.into());
        source.insert("origin".into(), value(frame.origin.to_array()));
        source.insert("pixel".into(), (frame.pixel / frame.unit).into());
        source.insert("exits".into(), value(exits));
        source.insert("doubts".into(), value(&self.doubts));
        source.insert("layers".into(), value(&job.choices.layers));
        source.extend(job.choices.page.map(|page| ("page".into(), page.into())));
        source.extend(job.choices.region.map(|region| ("region".into(), value(region))));
        source
    }
}

impl Stair {
    /// The stair's own keys.
    fn keys(&self, frame: &Frame) -> Table {
        let point = |metres: DVec2| value(metres.to_array().map(rounded));
        let mut keys = Table::from_iter([("to".to_owned(), value(self.to))]);
        let own = match self.shape {
            StairShape::Walked { foot, head, steps } => {
                let ends = [
                    ("foot", point(frame.in_metres(foot))),
                    ("head", point(frame.in_metres(head))),
                ];
                let steps = steps.map_or(vec![("ramp", true.into())], |[riser, tread]| {
                    vec![("riser", rounded(riser).into()), ("tread", rounded(tread).into())]
                });
                [ends.to_vec(), steps].concat()
            }
            StairShape::Queue { length, width } => {
                vec![
                    ("length", rounded(length).into()),
                    ("width", rounded(width.clamp(0.3, 100.0)).into()),
                ]
            }
        };
        keys.extend(own.into_iter().map(|(key, value)| (key.to_owned(), value)));
        keys
    }
}

/// To a thousandth.
fn rounded(number: f64) -> f64 {
    (number * 1e3).round() / 1e3
}

fn value(own: impl serde::Serialize) -> Value {
    Value::try_from(own).expect("it has only TOML's types")
}
