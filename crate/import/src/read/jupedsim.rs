//! JuPedSim's geometry: well-known text, the projects of its web page, and its DXF layers.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use glam::DVec2;
use serde::Deserialize;
use serde_json::Value;
use wkt::Wkt;

use super::areas::{Areas, Polygon};
use crate::building::{Building, Guess};
use crate::linework::{Linework, Stated};
use crate::refusal::{Refusal, Result, excerpt};
use crate::{Job, file_name};

/// Collections lie at most so deep in each other.
const DEEPEST: usize = 16;

/// The parts of a web project's `config.json` that are read.
#[derive(Deserialize)]
struct Project {
    exits: BTreeMap<String, Place>,
    #[serde(default)]
    distributions: BTreeMap<String, Place>,
    #[serde(default)]
    journeys: Vec<Journey>,
    #[serde(default)]
    checkpoints: BTreeMap<String, Value>,
    #[serde(default)]
    zones: BTreeMap<String, Value>,
}

#[derive(Deserialize)]
struct Place {
    coordinates: Vec<[f64; 2]>,
    #[serde(default)]
    enable_throughput_throttling: bool,
    max_throughput: Option<f64>,
    /// A table, or one that is written as a text.
    #[serde(default)]
    parameters: Value,
}

#[derive(Deserialize)]
struct Journey {
    #[serde(default)]
    stages: Vec<String>,
}

/// The area in a text, with the exits and people of a web project if that came with it.
pub fn from_wkt(text: &str, job: &Job) -> Result<Building> {
    let mut areas = Areas { walkable: polygons(text)?, ..Areas::default() };
    let mut doubts = Vec::new();
    let projects =
        job.others.iter().filter(|(_, bytes)| muster_files::letters(bytes).contains("\"exits\""));
    match projects.collect::<Vec<_>>()[..] {
        [] => {}
        [(name, bytes)] => {
            let project: Project =
                serde_json::from_str(muster_files::letters(bytes).trim_start_matches('\u{feff}'))
                    .map_err(|cause| Refusal::damaged(cause).within(file_name(name)))?;
            doubts = project.add_to(&mut areas, file_name(name));
        }
        _ => {
            return Err(Refusal::new(
                "Several projects come with this area. Give it with the one that is meant.",
            ));
        }
    }
    let mut building = areas.into_building(job.choices.metres_per_unit.unwrap_or(1.0))?;
    doubts.into_iter().for_each(|doubt| building.doubt(doubt));
    Ok(building)
}

/// Every polygon of a text, which may hold several geometries one after another.
fn polygons(text: &str) -> Result<Vec<Polygon>> {
    let (mut polygons, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        match letter {
            '(' if depth < DEEPEST => depth += 1,
            ')' if depth > 1 => depth -= 1,
            ')' if depth == 1 => {
                let geometry = text[start..=at].trim_start_matches(|letter: char| {
                    letter.is_whitespace() || ",;".contains(letter)
                });
                gather(&Wkt::from_str(geometry).map_err(Refusal::damaged)?, &mut polygons)?;
                (depth, start) = (0, at + 1);
            }
            '(' | ')' => return Err(Refusal::damaged("its brackets do not pair")),
            _ => {}
        }
    }
    let rest = text[start..].trim_matches(|letter: char| letter.is_whitespace() || letter == ';');
    if !rest.is_empty() && !rest.to_uppercase().ends_with("EMPTY") {
        return Err(Refusal::damaged(format!("\"{}\" is no whole geometry", excerpt(rest, 40))));
    }
    Some(polygons).filter(|polygons| !polygons.is_empty()).ok_or(Refusal::new(
        "There is no polygon in this text. Give the walkable area as a POLYGON.",
    ))
}

fn gather(geometry: &Wkt<f64>, polygons: &mut Vec<Polygon>) -> Result<()> {
    let own = match geometry {
        Wkt::Polygon(polygon) => std::slice::from_ref(polygon),
        Wkt::MultiPolygon(several) => several.polygons(),
        Wkt::GeometryCollection(all) => {
            return all.geometries().iter().try_for_each(|own| gather(own, polygons));
        }
        _ => {
            return Err(Refusal::new(
                "The text has points or lines, which bound no area. Give the walkable area as polygons alone.",
            ));
        }
    };
    for polygon in own.iter().filter(|polygon| !polygon.rings().is_empty()) {
        let rings = polygon
            .rings()
            .iter()
            .map(|ring| closed(ring.coords().iter().map(|point| DVec2::new(point.x, point.y))));
        polygons.push(rings.collect());
    }
    let is_sound = polygons.iter().flatten().flatten().all(|point| point.is_finite());
    is_sound.then_some(()).ok_or(Refusal::damaged("a coordinate is no number"))
}

fn closed(points: impl IntoIterator<Item = DVec2>) -> Vec<DVec2> {
    let mut ring = Vec::from_iter(points);
    ring.extend(ring.first().copied().filter(|first| Some(first) != ring.last()));
    ring
}

impl Project {
    /// Returns the doubts about what was not carried over.
    fn add_to(self, areas: &mut Areas, file: &str) -> Vec<String> {
        let polygon =
            |place: &Place| vec![closed(place.coordinates.iter().map(|&point| point.into()))];
        let mut lost = BTreeSet::from(["its model", "its speeds and sizes of people"]);
        lost.extend(
            (!self.checkpoints.is_empty()).then_some("its checkpoints, with their waiting times"),
        );
        lost.extend((!self.zones.is_empty()).then_some("its slow zones"));
        for (name, exit) in &self.exits {
            let rate =
                exit.max_throughput.filter(|&rate| exit.enable_throughput_throttling && rate > 0.0);
            areas.exits.push((excerpt(name, 80), polygon(exit), rate));
        }
        for (name, group) in &self.distributions {
            let parameters = group
                .parameters
                .as_str()
                .and_then(|text| serde_json::from_str(text).ok())
                .unwrap_or(group.parameters.clone());
            let mut settings = settings(&parameters, &mut lost);
            let journeys = self.journeys.iter().filter(|journey| journey.stages.contains(name));
            let exits: BTreeSet<&String> = journeys
                .flat_map(|journey| &journey.stages)
                .filter(|stage| self.exits.contains_key(*stage))
                .collect();
            lost.extend((exits.len() > 1).then_some("its shares among several exits"));
            settings.extend(
                exits
                    .first()
                    .filter(|_| exits.len() == 1)
                    .map(|exit| ("exit".to_owned(), excerpt(exit, 80).into())),
            );
            areas.groups.push((excerpt(name, 80), polygon(group), settings));
        }
        vec![format!(
            "the exits and the people are those of \"{file}\". Not carried over are {}",
            Vec::from_iter(lost).join("; ")
        )]
    }
}

/// The keys of a spawn zone for a distribution's parameters. What they cannot say is added to `lost`.
fn settings(parameters: &Value, lost: &mut BTreeSet<&str>) -> toml::Table {
    let (number, is_on) =
        (|key: &str| parameters[key].as_f64(), |key: &str| parameters[key] == true);
    let mut settings = toml::Table::new();
    let is_by_number =
        parameters["distribution_mode"].as_str().is_none_or(|mode| mode == "by_number");
    let count = number("number").filter(|_| is_by_number);
    lost.extend(
        count
            .is_none()
            .then_some("its ways of filling an area, whose people are counted as an office's"),
    );
    settings.extend(count.map(|count| ("count".to_owned(), (count.round() as i64).into())));
    let mut response = None;
    if is_on("use_premovement") {
        response = match (
            parameters["premovement_distribution"].as_str(),
            number("premovement_param_a").zip(number("premovement_param_b")),
        ) {
            (Some("uniform"), Some((from, to))) => Some(toml::Value::from(vec![from, to])),
            (Some("lognormal"), Some((log_mean, log_sd))) => {
                Some(toml::toml! { log_mean = log_mean  log_sd = log_sd }.into())
            }
            _ => None,
        };
        lost.extend(
            response.is_none().then_some("its pre-movement times, so give each zone a `response`"),
        );
    }
    lost.extend(
        (is_on("use_flow_spawning")
            || parameters["flow_schedule"].as_array().is_some_and(|own| !own.is_empty()))
        .then_some("its times of arrival, so all are there at the start"),
    );
    settings.extend(response.map(|response| ("response".to_owned(), response)));
    settings
}

/// The building of a drawing with JuPedSim's layers, if it has those.
pub fn from_layers(linework: &Linework, job: &Job) -> Option<Result<Building>> {
    let on_layer = |wanted: &str| -> Vec<Polygon> {
        let is_own = |layer: usize| {
            let name: String = linework.layers[layer]
                .name
                .to_lowercase()
                .chars()
                .filter(char::is_ascii_alphabetic)
                .collect();
            name.strip_prefix("jps") == Some(wanted)
        };
        let rings = linework
            .strokes
            .iter()
            .filter(|stroke| is_own(stroke.layer) && stroke.points.len() > 3);
        rings.map(|stroke| vec![closed(stroke.points.iter().copied())]).collect()
    };
    let walkable = Some(on_layer("walkablearea")).filter(|walkable| !walkable.is_empty())?;
    let numbered = |kind: &'static str, polygons: Vec<Polygon>| {
        (1..)
            .zip(polygons)
            .map(move |(number, polygon): (u32, _)| (format!("{kind} {number}"), polygon))
    };
    let areas = Areas {
        walkable,
        obstacles: on_layer("obstacles"),
        exits: numbered("Exit", on_layer("exits"))
            .map(|(name, polygon)| (name, polygon, None))
            .collect(),
        groups: numbered("Zone", on_layer("distributions"))
            .map(|(name, polygon)| (name, polygon, toml::Table::new()))
            .collect(),
    };
    // JuPedSim takes the numbers for metres, whatever the header says.
    let building = areas.into_building(job.choices.metres_per_unit.unwrap_or(1.0)).map(|mut building| {
        building.guesses.insert(Guess::Uses);
        building.guesses.extend((!matches!(linework.unit, Stated::Header(Some(1.0))) && job.choices.metres_per_unit.is_none()).then_some(Guess::Scale));
        if linework.layers.iter().any(|layer| ["journeys", "waypoints"].iter().any(|own| layer.name.to_lowercase().ends_with(own))) {
            building.doubt("JuPedSim's journeys and waypoints are not followed. People choose their own exits");
        }
        building
    });
    Some(building)
}
