//! Draws the plan and the crowd, by WebGL2 or on a 2D canvas.

mod canvas;
mod look;
mod marks;
mod masonry;
mod paths;
mod plan_image;
mod webgl;

use std::sync::{Arc, Weak};

pub use look::{Camera, Look};
use look::{Overlay, Rgba, opaque};
use masonry::Masonry;
use muster::internal::{HeatKind, HeatMap, Replay, Route, Simulation, Site, Vec2};
use muster::{Project, Run};
use wasm_bindgen::JsValue;
use web_sys::OffscreenCanvas;

/// However far out the view is, a person stays this large, in CSS pixels.
const SMALLEST_RADIUS: f32 = 1.1;

/// What there is to draw.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub project: &'a Project,
    pub site: &'a Arc<Site>,
    pub replay: Option<&'a Replay>,
}

impl<'a> Subject<'a> {
    fn simulation(&self) -> Option<&'a Simulation> {
        self.replay.map(Replay::shown)
    }

    fn is_full(&self, exit: usize) -> bool {
        self.simulation().is_some_and(|simulation| simulation.exits()[exit].is_full())
    }

    /// The route that the largest body would take knowing every full exit, and its length in m.
    fn nearest_open_route(&self, position: Vec2) -> Option<(&'a Route, f32)> {
        let routes = self.site.fields.bodies.last()?.routes.iter();
        let ways = routes.filter_map(|route| Some((route, route.way_from(position)?)));
        let open = ways
            .filter(|(_, way)| !self.is_full(way.exit))
            .map(|(route, way)| (route, way.distance));
        open.min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// A straight line whose width does not change with the zoom.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Stroke {
    /// x and y of one end, then of the other, m.
    ends: [f32; 4],
    /// CSS pixels.
    width: f32,
    colour: Rgba,
}

impl Stroke {
    fn new(from: Vec2, to: Vec2, width: f32, colour: Rgba) -> Self {
        Self { ends: [from.x, from.y, to.x, to.y], width, colour }
    }
}

/// Columns of equal length, borrowed from the crowd itself.
#[derive(Default)]
struct Discs<'a> {
    x: &'a [f32],
    y: &'a [f32],
    radius: &'a [f32],
    colours: &'a [Rgba],
}

/// One frame, from the back to the front.
struct Scene<'a> {
    background: Rgba,
    masonry: &'a Masonry,
    strokes: &'a [Stroke],
    people: Discs<'a>,
}

trait Painter {
    /// The most pixels that a side of the plan's image may have.
    fn longest_side(&self) -> usize;
    fn set_plan_image(&mut self, masonry: &Masonry, pixels: &[Rgba]) -> Result<(), JsValue>;
    fn paint(&mut self, scene: &Scene, camera: &Camera) -> Result<(), JsValue>;
}

/// What the plan's image was last painted from.
struct Painted {
    site: Weak<Site>,
    masonry: Masonry,
    look_and_full_exits: Option<(Look, Option<Vec<bool>>)>,
    /// With its kind, and the time that the run had reached.
    heat: Option<((HeatKind, f64), HeatMap)>,
}

/// A canvas, and what is kept between its frames.
pub struct View {
    canvas: OffscreenCanvas,
    painter: Box<dyn Painter>,
    painted: Option<Painted>,
    colours: Vec<Rgba>,
    strokes: Vec<Stroke>,
}

impl View {
    pub fn new(canvas: OffscreenCanvas) -> Result<Self, JsValue> {
        let painter: Box<dyn Painter> = match webgl::WebGlPainter::new(&canvas)? {
            Some(painter) => Box::new(painter),
            None => Box::new(canvas::CanvasPainter::new(&canvas)?),
        };
        Ok(Self { canvas, painter, painted: None, colours: Vec::new(), strokes: Vec::new() })
    }

    pub fn draw(
        &mut self,
        subject: Subject,
        camera: &Camera,
        mut look: Look,
        refresh: bool,
    ) -> Result<Option<f32>, JsValue> {
        let [width, height] = camera.size.map(|pixels| pixels.max(1));
        if (self.canvas.width(), self.canvas.height()) != (width, height) {
            self.canvas.set_width(width);
            self.canvas.set_height(height);
        }
        self.strokes.clear();
        if look.overlay == Overlay::Routes {
            marks::route_arrows(subject, camera, &look, &mut self.strokes);
        }
        if subject.simulation().is_none_or(|simulation| simulation.steps() == 0) {
            marks::narrow_gaps(subject.site, camera, &look, &mut self.strokes);
        }
        if let Some(replay) = subject.replay.filter(|_| look.trails) {
            paths::trails(replay, &look, &mut self.strokes);
        }
        if let Some((replay, id)) = subject.replay.zip(look.selected) {
            paths::selected(replay, id, camera, &look, &mut self.strokes);
        }
        let mut people = Discs::default();
        if let Some(simulation) = subject.simulation() {
            marks::news_rings(simulation, &look, &mut self.strokes);
            marks::colour_people(simulation, &look, &mut self.colours);
            let (crowd, slots) = (simulation.crowd(), ..self.colours.len());
            people = Discs {
                x: &crowd.x[slots],
                y: &crowd.y[slots],
                radius: &crowd.radius[slots],
                colours: &self.colours,
            };
        }

        let background = opaque(look.palette.background);
        self.painted.take_if(|painted| painted.site.as_ptr() != Arc::as_ptr(subject.site));
        let painted = self.painted.get_or_insert_with(|| Painted {
            site: Arc::downgrade(subject.site),
            masonry: Masonry::new(subject.site.floor(), self.painter.longest_side()),
            look_and_full_exits: None,
            heat: None,
        });
        painted.update_heat(subject, &look, refresh);
        let heat = painted.heat.as_ref().map(|(_, map)| map);
        let heat_top = heat.map(HeatMap::scale_top);
        look.overlay_ramp.top = heat_top.unwrap_or(look.overlay_ramp.top);
        let wanted = (
            look,
            subject
                .simulation()
                .map(|simulation| simulation.exits().iter().map(|exit| exit.is_full()).collect()),
        );
        if painted.look_and_full_exits.as_ref() != Some(&wanted) {
            self.painter.set_plan_image(
                &painted.masonry,
                &plan_image::paint(&painted.masonry, subject, &wanted.0, heat),
            )?;
            painted.look_and_full_exits = Some(wanted);
        }
        self.painter.paint(
            &Scene { background, masonry: &painted.masonry, strokes: &self.strokes, people },
            camera,
        )?;
        Ok(heat_top)
    }
}

impl Painted {
    fn update_heat(&mut self, subject: Subject, look: &Look, refresh: bool) {
        let run = subject.replay.map(Replay::run);
        let wanted = look.overlay.heat().zip(run.map(Run::time));
        let held = self.heat.as_ref().map(|(held, _)| *held);
        let is_same_kind = wanted.map(|(kind, _)| kind) == held.map(|(kind, _)| kind);
        if wanted != held && (refresh || !is_same_kind) {
            let sources = wanted.zip(run.and_then(Run::analysis));
            self.heat = sources.map(|(wanted, analysis)| (wanted, analysis.heat_map(wanted.0)));
            self.look_and_full_exits = None;
        }
    }
}
