//! The smoke of one moment, as a picture of the sheet.

use js_sys::Uint8Array;
use muster::internal::{Air, Geometry, Role, vec2};
use serde::Serialize;

use crate::draw::plan_image::veil;

const MOST_PIXELS: f32 = 120_000.0;

/// `Smoke` in `www/engine/scene.ts` describes it.
#[derive(Serialize)]
pub struct Smoke {
    size: [usize; 2],
    pixel: f32,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    veils: Uint8Array,
}

impl Smoke {
    pub fn new(air: &Air, geometry: &Geometry, time: f32, longest_side: usize) -> Self {
        let grid = geometry.grid;
        let cells = ((grid.width * grid.height) as f32 / MOST_PIXELS).sqrt().ceil() as usize;
        let cells = cells.max(grid.width.max(grid.height).div_ceil(longest_side));
        let [width, height] = [grid.width, grid.height].map(|side| side.div_ceil(cells));
        let pixel = grid.cell_size * cells as f32;
        let veil_at = |at: usize| {
            let centre = (vec2((at % width) as f32, (at / width) as f32) + 0.5) * pixel;
            match geometry.role_at(centre) {
                Role::WALL => 0,
                _ => (255.0 * veil(air.extinction(centre, time))).round() as u8,
            }
        };
        let veils: Vec<u8> = (0..width * height).map(veil_at).collect();
        Self { size: [width, height], pixel, veils: veils[..].into() }
    }
}
