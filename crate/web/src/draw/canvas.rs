//! Paints on a 2D canvas, for browsers without WebGL2.

use std::f64::consts::TAU;

use js_sys::Uint8ClampedArray;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d as Context};

use super::appearance::{Camera, Rgba};
use super::panes::{Panes, Piece};
use super::plan_raster::PlanRaster;
use super::{Painter, SMALLEST_RADIUS, Scene};

pub struct CanvasPainter {
    context: Context,
    plan: OffscreenCanvas,
}

impl CanvasPainter {
    pub fn new(canvas: &OffscreenCanvas) -> Result<Self, JsValue> {
        Ok(Self { context: context_of(canvas)?, plan: OffscreenCanvas::new(1, 1)? })
    }
}

impl Painter for CanvasPainter {
    fn longest_side(&self) -> usize {
        4096
    }

    fn set_plan_image(&mut self, raster: &PlanRaster, pixels: &[Rgba]) -> Result<(), JsValue> {
        self.plan = OffscreenCanvas::new(raster.width as u32, raster.height as u32)?;
        self.patch_plan_image(raster, 0, pixels)
    }

    fn patch_plan_image(
        &mut self,
        raster: &PlanRaster,
        first_row: usize,
        pixels: &[Rgba],
    ) -> Result<(), JsValue> {
        // An image cannot lie in memory that threads share.
        let copy = Uint8ClampedArray::from(pixels.as_flattened());
        let image = ImageData::new_with_js_u8_clamped_array(&copy, raster.width as u32)?;
        context_of(&self.plan)?.put_image_data(&image, 0.0, first_row as f64)
    }

    fn paint(&mut self, scene: &Scene, camera: &Camera) -> Result<(), JsValue> {
        let context = &self.context;
        context.reset_transform()?;
        context.set_fill_style_str(&css(scene.background));
        context.fill_rect(0.0, 0.0, camera.size[0].into(), camera.size[1].into());
        let [a, b, c, d, e, f] = camera.transform().to_cols_array().map(f64::from);
        context.set_transform(a, b, c, d, e, f)?;

        let PlanRaster { origin, pixel, .. } = *scene.raster;
        context.set_image_smoothing_enabled(pixel * camera.scale() < 2.0);
        for Piece { min, max, shift } in Panes(&camera.panes).pieces(origin, scene.raster.extent())
        {
            let [from, size, to, extent] =
                [(min - origin) / pixel, (max - min) / pixel, min + shift, max - min]
                    .map(|own| own.as_dvec2());
            context.draw_image_with_offscreen_canvas_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                &self.plan, from.x, from.y, size.x, size.y, to.x, to.y, extent.x, extent.y,
            )?;
        }

        let css_pixel = camera.density / camera.scale();
        for alike in scene.strokes.chunk_by(|a, b| (a.colour, a.width) == (b.colour, b.width)) {
            context.set_stroke_style_str(&css(alike[0].colour));
            context.set_line_width((alike[0].width * css_pixel).into());
            context.begin_path();
            for [from_x, from_y, to_x, to_y] in
                alike.iter().map(|stroke| stroke.ends.map(f64::from))
            {
                context.move_to(from_x, from_y);
                context.line_to(to_x, to_y);
            }
            context.stroke();
        }

        let people = &scene.people;
        for (slot, &colour) in people.colours.iter().enumerate() {
            if slot == 0 || colour != people.colours[slot - 1] {
                context.set_fill_style_str(&css(colour));
            }
            let radius = people.radius[slot].max(SMALLEST_RADIUS * css_pixel);
            context.begin_path();
            context.arc(people.x[slot].into(), people.y[slot].into(), radius.into(), 0.0, TAU)?;
            context.fill();
        }
        Ok(())
    }
}

fn context_of(canvas: &OffscreenCanvas) -> Result<Context, JsValue> {
    Ok(canvas.get_context("2d")?.ok_or("This browser cannot draw on a canvas.")?.unchecked_into())
}

fn css(colour: Rgba) -> String {
    format!("#{:08x}", u32::from_be_bytes(colour))
}
