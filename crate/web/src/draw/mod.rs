//! Draws the plan and the crowd, by WebGL2 or on a 2D canvas.

mod appearance;
mod canvas;
mod map;
mod marks;
mod outlines;
mod painted;
mod panes;
mod paths;
mod people;
mod plan_image;
mod plan_raster;
mod scene;
mod stairs;
mod webgl;

use std::sync::Arc;

pub use appearance::{Appearance, Camera};
use appearance::{Overlay, Rgba, opaque, with_alpha};
use map::Map;
use muster::Project;
use muster::internal::{Goal, Replay, Role, Route, Router, Simulation, Site, Traveller, Vec2};
use painted::Painted;
use panes::Panes;
use people::People;
use plan_raster::PlanRaster;
pub use scene::SceneFeed;
use stairs::StairLines;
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
    /// People are drawn where they were this long before the latest step, so that long steps glide, s.
    pub lag: f32,
}

impl<'a> Subject<'a> {
    fn simulation(&self) -> Option<&'a Simulation> {
        self.replay.map(Replay::shown)
    }

    fn is_closed(&self, role: Role) -> bool {
        self.simulation()
            .zip(role.region())
            .is_some_and(|(simulation, (kind, position))| simulation.is_closed(kind, position))
    }

    fn is_full(&self, role: Role) -> bool {
        let exit = self.simulation().zip(role.as_exit());
        exit.is_some_and(|(simulation, exit)| simulation.exits()[exit].is_full())
    }

    /// The routes as they stand at the moment shown.
    fn router(&self) -> &'a Router {
        self.simulation().map_or(&self.site.open, Simulation::router)
    }

    /// The route that the largest body would take, knowing every closed exit.
    fn nearest_open_route(&self, position: Vec2) -> Option<Route> {
        let exits = self.router().destinations().iter().map(|exits| exits[0]);
        exits
            .filter(|&exit| !self.is_closed(Role::exit(exit)))
            .filter_map(|exit| {
                self.router().route(Traveller::on_foot(f32::MAX), Goal::Exit(exit), position)
            })
            .min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

/// A straight line whose width does not change with the zoom.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Stroke {
    /// x and y of one end, then of the other, m.
    ends: [f32; 4],
    /// The width of the line, in CSS pixels.
    width: f32,
    colour: Rgba,
}

impl Stroke {
    fn new(from: Vec2, to: Vec2, width: f32, colour: Rgba) -> Self {
        Self { ends: [from.x, from.y, to.x, to.y], width, colour }
    }
}

/// Columns of equal length, borrowed from the frame itself where that can be done.
#[derive(Default)]
struct ColouredDiscs<'a> {
    x: &'a [f32],
    y: &'a [f32],
    radius: &'a [f32],
    colours: &'a [Rgba],
}

/// One frame, from the back to the front.
struct Scene<'a> {
    background: Rgba,
    raster: &'a PlanRaster,
    strokes: &'a [Stroke],
    people: ColouredDiscs<'a>,
}

trait Painter {
    /// The most pixels that a side of the plan's image may have.
    fn longest_side(&self) -> usize;
    fn set_plan_image(&mut self, raster: &PlanRaster, pixels: &[Rgba]) -> Result<(), JsValue>;
    /// Replaces whole rows of the plan's image, from `first_row` on.
    fn patch_plan_image(
        &mut self,
        raster: &PlanRaster,
        first_row: usize,
        pixels: &[Rgba],
    ) -> Result<(), JsValue>;
    fn paint(&mut self, scene: &Scene, camera: &Camera) -> Result<(), JsValue>;
}

/// A canvas, and what is kept between its frames.
pub struct View {
    canvas: OffscreenCanvas,
    painter: Box<dyn Painter>,
    painted: Option<(Painted, Vec<StairLines>)>,
    people: People,
    strokes: Vec<Stroke>,
}

impl View {
    pub fn new(canvas: OffscreenCanvas) -> Result<Self, JsValue> {
        let painter: Box<dyn Painter> = match webgl::WebGlPainter::new(&canvas)? {
            Some(painter) => Box::new(painter),
            None => Box::new(canvas::CanvasPainter::new(&canvas)?),
        };
        Ok(Self { canvas, painter, painted: None, people: People::default(), strokes: Vec::new() })
    }

    pub fn draw(
        &mut self,
        subject: Subject,
        camera: &Camera,
        mut appearance: Appearance,
        refresh: bool,
    ) -> Result<Option<f32>, JsValue> {
        let [width, height] = camera.size.map(|pixels| pixels.max(1));
        if (self.canvas.width(), self.canvas.height()) != (width, height) {
            self.canvas.set_width(width);
            self.canvas.set_height(height);
        }
        self.painted.take_if(|(painted, _)| !painted.is_of(subject));
        let (painted, stairs) = self.painted.get_or_insert_with(|| {
            let stairs = StairLines::all(subject.project.scenario(), subject.site);
            (Painted::new(subject, self.painter.longest_side()), stairs)
        });
        painted.update_map(subject, &mut appearance, refresh);
        let map = painted.map.as_ref();
        let panes = Panes(&camera.panes);
        self.strokes.clear();
        stairs.iter().for_each(|stair| stair.draw(camera, &appearance, &mut self.strokes));
        gather_strokes(subject, camera, &appearance, map, &mut self.strokes);
        panes.move_strokes(&mut self.strokes);
        let people = match subject.simulation() {
            Some(simulation) => self.people.discs(simulation, subject.lag, panes, &appearance, map),
            None => ColouredDiscs::default(),
        };

        let background = opaque(appearance.palette.background);
        for (rows, pixels) in painted.repaint(subject, appearance) {
            if rows.len() == painted.raster.height {
                self.painter.set_plan_image(&painted.raster, &pixels)?;
            } else {
                self.painter.patch_plan_image(&painted.raster, rows.start, &pixels)?;
            }
        }
        self.painter.paint(
            &Scene { background, raster: &painted.raster, strokes: &self.strokes, people },
            camera,
        )?;
        Ok(painted.map.as_ref().map(|map| map.top))
    }
}

fn gather_strokes(
    subject: Subject,
    camera: &Camera,
    appearance: &Appearance,
    map: Option<&Map>,
    strokes: &mut Vec<Stroke>,
) {
    let contour = with_alpha(opaque(appearance.palette.wall), 0.5);
    strokes.extend(
        map.iter()
            .flat_map(|map| &map.contours)
            .map(|&[from, to]| Stroke::new(from, to, 1.0, contour)),
    );
    outlines::polygons(subject, appearance, strokes);
    outlines::bulkheads(subject, camera, appearance, strokes);
    if appearance.overlay == Overlay::Routes {
        marks::route_arrows(subject, camera, appearance, strokes);
    }
    if subject.simulation().is_none_or(|simulation| simulation.steps() == 0) {
        marks::narrow_gaps(subject.site, camera, appearance, strokes);
    }
    let Some(replay) = subject.replay else { return };
    if appearance.trails {
        paths::trails(replay, appearance, strokes);
    }
    if let Some(id) = appearance.selected {
        paths::selected(replay, subject.lag, id, camera, appearance, strokes);
    }
    marks::fallen(replay.shown(), camera, appearance, strokes);
    marks::lift_cars(replay.shown(), camera, appearance, strokes);
    marks::awaiting_rescue(replay.shown(), subject.lag, camera, appearance, strokes);
    marks::mishaps(replay.shown(), subject.lag, appearance, strokes);
    marks::on_queue_stairs(replay.shown(), camera, appearance, strokes);
    if replay.shown().end().is_none() {
        marks::news_rings(replay.shown(), appearance, strokes);
    }
}
