//! Feeds the page's 3D view: the building once, the plan's image as it changes, and the crowd in each frame.

mod building;
mod contours;
mod crowd;
mod fabric;
mod queues;
mod rings;
mod smoke;
mod steps;
mod storeys;

use std::ops::Range;

use building::{Building, Model, named};
use crowd::Crowd;
use js_sys::{Float32Array, Uint8Array};
use serde::Serialize;
use smoke::Smoke;
use storeys::Spot;
use wasm_bindgen::JsValue;

use super::Subject;
use super::appearance::{Appearance, Overlay, Rgba, opaque, with_alpha};
use super::painted::Painted;
use super::people::colourer;
use super::plan_raster::Surface;
use crate::boundary::to_js;

/// What the page has been sent so far.
pub struct SceneFeed {
    /// The most pixels that a side of a texture may have.
    longest_side: usize,
    built: Option<(Painted, Building)>,
    /// The time of the smoke, s.
    smoke_time: Option<f64>,
    crowd: Crowd,
}

/// `SceneFrame` in `www/engine/scene.ts` describes it.
#[derive(Serialize)]
struct SceneFrame<'a> {
    model: Option<Model>,
    image: Option<Image>,
    smoke: Option<Smoke>,
    has_smoke: bool,
    overlay_top: Option<f32>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    places: Float32Array,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    looks: Uint8Array,
    cars: &'a [Spot],
    selected: Option<Spot>,
}

#[derive(Serialize)]
struct Image {
    size: [usize; 2],
    origin: [f32; 2],
    pixel: f32,
    patches: Vec<Patch>,
    closed: Vec<Closed>,
}

#[derive(Serialize)]
struct Patch {
    first_row: usize,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pixels: Uint8Array,
}

#[derive(Serialize)]
struct Closed {
    kind: &'static str,
    position: usize,
    is_full: bool,
}

impl SceneFeed {
    pub fn new(longest_side: usize) -> Self {
        Self { longest_side, built: None, smoke_time: None, crowd: Crowd::default() }
    }

    /// An overlay and the smoke are brought up to date only if `refresh` is true.
    pub fn next(&mut self, subject: Subject, mut appearance: Appearance, refresh: bool) -> JsValue {
        self.built.take_if(|(painted, _)| !painted.is_of(subject));
        let mut model = None;
        let (painted, building) = self.built.get_or_insert_with(|| {
            let (building, new) = Building::new(subject);
            (model, self.smoke_time) = (Some(new), None);
            (Painted::new(subject, self.longest_side), building)
        });
        // Here smoke fills the rooms, and does not lie on the floor as it does on the plan.
        let is_plain = appearance.overlay == Overlay::None;
        let of_overlay = Subject { replay: subject.replay.filter(|_| !is_plain), ..subject };
        painted.update_map(of_overlay, &mut appearance, refresh);

        self.crowd.clear();
        if let Some(simulation) = subject.simulation() {
            let colour = colourer(simulation, &appearance, painted.map.as_ref());
            self.crowd.fill(subject, simulation, building, colour);
        }
        let fire = subject.site.air.as_ref().zip(subject.simulation()).filter(|_| is_plain);
        let mut smoke = None;
        if let Some((air, simulation)) = fire
            && self.smoke_time.is_none_or(|time| refresh && time != simulation.time())
        {
            let (geometry, time) = (subject.site.geometry(), simulation.time());
            smoke = Some(Smoke::new(air, geometry, time as f32, self.longest_side));
            self.smoke_time = Some(time);
        }
        to_js(&SceneFrame {
            model,
            smoke,
            has_smoke: fire.is_some(),
            overlay_top: painted.map.as_ref().map(|map| map.top),
            places: self.crowd.places.as_flattened().into(),
            looks: self.crowd.looks.as_flattened().into(),
            cars: &self.crowd.cars,
            selected: appearance.selected.and_then(|id| self.crowd.spot_of(id)),
            image: Image::new(painted, subject, appearance),
        })
    }
}

impl Image {
    /// `None` if the last one still stands.
    fn new(painted: &mut Painted, subject: Subject, appearance: Appearance) -> Option<Self> {
        let under_walls = with_alpha(opaque(appearance.palette.floor), 0.0);
        let patches = painted.repaint(subject, appearance);
        if patches.is_empty() {
            return None;
        }
        let raster = &painted.raster;
        let patch = |(rows, mut pixels): (Range<usize>, Vec<Rgba>)| {
            let surfaces = &raster.surfaces[rows.start * raster.width..];
            for (pixel, surface) in pixels.iter_mut().zip(surfaces) {
                if !matches!(surface, Surface::Walkable(_)) {
                    *pixel = under_walls;
                }
            }
            Patch { first_row: rows.start, pixels: pixels.as_flattened().into() }
        };
        let closed = painted.closed.iter().filter_map(|&(role, is_full)| {
            named(role).map(|(kind, position)| Closed { kind, position, is_full })
        });
        Some(Self {
            size: [raster.width, raster.height],
            origin: raster.origin.into(),
            pixel: raster.pixel,
            patches: patches.into_iter().map(patch).collect(),
            closed: closed.collect(),
        })
    }
}
