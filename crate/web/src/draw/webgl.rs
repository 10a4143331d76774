//! Paints by WebGL2. People are instances, uploaded straight from the crowd's columns.

use bytemuck::cast_slice;
use js_sys::{Object, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    OffscreenCanvas, WebGl2RenderingContext as Gl, WebGlBuffer, WebGlProgram, WebGlUniformLocation,
    WebGlVertexArrayObject,
};

use super::appearance::{Camera, Rgba};
use super::panes::{Panes, Piece};
use super::plan_raster::PlanRaster;
use super::{Painter, SMALLEST_RADIUS, Scene, Stroke};

const NO_RESOURCE: &str = "The graphics driver refused a resource.";

/// One input of a vertex shader: how many components, and their type.
type Attribute = (i32, u32);
const NUMBER: Attribute = (1, Gl::FLOAT);
const TWO_POINTS: Attribute = (4, Gl::FLOAT);
const COLOUR: Attribute = (4, Gl::UNSIGNED_BYTE);

macro_rules! shaders {
    ($name:literal) => {
        [
            concat!(
                include_str!("shaders/common.glsl"),
                include_str!(concat!("shaders/", $name, ".vert"))
            ),
            concat!(
                include_str!("shaders/common.glsl"),
                include_str!(concat!("shaders/", $name, ".frag"))
            ),
        ]
    };
}

pub struct WebGlPainter {
    gl: Gl,
    plan: Pass,
    strokes: Pass,
    discs: Pass,
}

impl WebGlPainter {
    /// `None` where the browser has no WebGL2.
    pub fn new(canvas: &OffscreenCanvas) -> Result<Option<Self>, JsValue> {
        let options = Object::new();
        for unneeded in ["alpha", "antialias", "depth"] {
            Reflect::set(&options, &unneeded.into(), &false.into())?;
        }
        let Ok(Some(context)) = canvas.get_context_with_context_options("webgl2", &options) else {
            return Ok(None);
        };
        let gl: Gl = context.unchecked_into();
        gl.blend_func(Gl::ONE, Gl::ONE_MINUS_SRC_ALPHA);
        gl.bind_texture(Gl::TEXTURE_2D, gl.create_texture().as_ref());
        gl.tex_parameteri(Gl::TEXTURE_2D, Gl::TEXTURE_MIN_FILTER, Gl::LINEAR_MIPMAP_LINEAR as i32);
        gl.tex_parameteri(Gl::TEXTURE_2D, Gl::TEXTURE_WRAP_S, Gl::CLAMP_TO_EDGE as i32);
        gl.tex_parameteri(Gl::TEXTURE_2D, Gl::TEXTURE_WRAP_T, Gl::CLAMP_TO_EDGE as i32);
        Ok(Some(Self {
            plan: Pass::new(&gl, shaders!("plan"), &[])?,
            strokes: Pass::new(&gl, shaders!("stroke"), &[&[TWO_POINTS, NUMBER, COLOUR]])?,
            discs: Pass::new(&gl, shaders!("disc"), &[&[NUMBER], &[NUMBER], &[NUMBER], &[COLOUR]])?,
            gl,
        }))
    }
}

impl Painter for WebGlPainter {
    fn longest_side(&self) -> usize {
        let limit = self.gl.get_parameter(Gl::MAX_TEXTURE_SIZE).ok().and_then(|size| size.as_f64());
        limit.unwrap_or(2048.0) as usize
    }

    fn set_plan_image(&mut self, raster: &PlanRaster, pixels: &[Rgba]) -> Result<(), JsValue> {
        self.gl.tex_image_2d_with_i32_and_i32_and_i32_and_format_and_type_and_opt_u8_array(
            Gl::TEXTURE_2D,
            0,
            Gl::RGBA8 as i32,
            raster.width as i32,
            raster.height as i32,
            0,
            Gl::RGBA,
            Gl::UNSIGNED_BYTE,
            Some(pixels.as_flattened()),
        )?;
        self.gl.generate_mipmap(Gl::TEXTURE_2D);
        Ok(())
    }

    fn patch_plan_image(
        &mut self,
        raster: &PlanRaster,
        first_row: usize,
        pixels: &[Rgba],
    ) -> Result<(), JsValue> {
        self.gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_opt_u8_array(
            Gl::TEXTURE_2D,
            0,
            0,
            first_row as i32,
            raster.width as i32,
            (pixels.len() / raster.width) as i32,
            Gl::RGBA,
            Gl::UNSIGNED_BYTE,
            Some(pixels.as_flattened()),
        )?;
        self.gl.generate_mipmap(Gl::TEXTURE_2D);
        Ok(())
    }

    fn paint(&mut self, scene: &Scene, camera: &Camera) -> Result<(), JsValue> {
        let gl = &self.gl;
        let [red, green, blue, _] = scene.background.map(|channel| f32::from(channel) / 255.0);
        gl.viewport(0, 0, camera.size[0] as i32, camera.size[1] as i32);
        gl.clear_color(red, green, blue, 1.0);
        gl.clear(Gl::COLOR_BUFFER_BIT);

        let (origin, extent) = (scene.raster.origin, scene.raster.extent());
        gl.disable(Gl::BLEND);
        self.plan.begin(gl, camera);
        let [place, piece, moved] =
            ["place", "piece", "shift"].map(|name| self.plan.uniform(gl, name));
        gl.uniform4f(place.as_ref(), origin.x, origin.y, extent.x, extent.y);
        for Piece { min, max, shift } in Panes(&camera.panes).pieces(origin, extent) {
            gl.uniform4f(piece.as_ref(), min.x, min.y, max.x, max.y);
            gl.uniform2f(moved.as_ref(), shift.x, shift.y);
            self.plan.draw(gl, &[], 1);
        }

        gl.enable(Gl::BLEND);
        self.strokes.begin(gl, camera);
        self.strokes.draw(gl, &[cast_slice::<Stroke, u8>(scene.strokes)], scene.strokes.len());

        let people = &scene.people;
        let columns = [
            cast_slice(people.x),
            cast_slice(people.y),
            cast_slice(people.radius),
            people.colours.as_flattened(),
        ];
        self.discs.begin(gl, camera);
        gl.uniform1f(self.discs.uniform(gl, "smallest_radius").as_ref(), SMALLEST_RADIUS);
        self.discs.draw(gl, &columns, people.colours.len());
        Ok(())
    }
}

/// A program that draws one square for each instance.
struct Pass {
    program: WebGlProgram,
    layout: WebGlVertexArrayObject,
    buffers: Vec<WebGlBuffer>,
}

impl Pass {
    /// `buffers` lists the attributes that each buffer interleaves, in the order of their locations.
    fn new(gl: &Gl, sources: [&str; 2], buffers: &[&[Attribute]]) -> Result<Self, JsValue> {
        let program = gl.create_program().ok_or(NO_RESOURCE)?;
        for (stage, source) in [Gl::VERTEX_SHADER, Gl::FRAGMENT_SHADER].into_iter().zip(sources) {
            let shader = gl.create_shader(stage).ok_or(NO_RESOURCE)?;
            gl.shader_source(&shader, source);
            gl.compile_shader(&shader);
            gl.attach_shader(&program, &shader);
        }
        gl.link_program(&program);
        if gl.get_program_parameter(&program, Gl::LINK_STATUS).is_falsy() {
            return Err(gl.get_program_info_log(&program).into());
        }

        let mut pass = Self {
            program,
            layout: gl.create_vertex_array().ok_or(NO_RESOURCE)?,
            buffers: Vec::new(),
        };
        gl.bind_vertex_array(Some(&pass.layout));
        let bytes =
            |&(components, kind): &Attribute| components * if kind == Gl::FLOAT { 4 } else { 1 };
        let mut location = 0;
        for attributes in buffers {
            pass.buffers.push(gl.create_buffer().ok_or(NO_RESOURCE)?);
            gl.bind_buffer(Gl::ARRAY_BUFFER, pass.buffers.last());
            let (stride, mut offset) = (attributes.iter().map(bytes).sum(), 0);
            for attribute @ &(components, kind) in *attributes {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_with_i32(
                    location,
                    components,
                    kind,
                    kind != Gl::FLOAT,
                    stride,
                    offset,
                );
                gl.vertex_attrib_divisor(location, 1);
                (location, offset) = (location + 1, offset + bytes(attribute));
            }
        }
        Ok(pass)
    }

    fn uniform(&self, gl: &Gl, name: &str) -> Option<WebGlUniformLocation> {
        gl.get_uniform_location(&self.program, name)
    }

    fn begin(&self, gl: &Gl, camera: &Camera) {
        gl.use_program(Some(&self.program));
        gl.bind_vertex_array(Some(&self.layout));
        gl.uniform_matrix3x2fv_with_f32_array(
            self.uniform(gl, "transform").as_ref(),
            false,
            &camera.transform().to_cols_array(),
        );
        gl.uniform3f(
            self.uniform(gl, "screen").as_ref(),
            camera.size[0] as f32,
            camera.size[1] as f32,
            camera.density,
        );
    }

    fn draw(&self, gl: &Gl, contents: &[&[u8]], instances: usize) {
        for (buffer, bytes) in self.buffers.iter().zip(contents) {
            gl.bind_buffer(Gl::ARRAY_BUFFER, Some(buffer));
            gl.buffer_data_with_u8_array(Gl::ARRAY_BUFFER, bytes, Gl::STREAM_DRAW);
        }
        gl.draw_arrays_instanced(Gl::TRIANGLE_STRIP, 0, 4, instances as i32);
    }
}
