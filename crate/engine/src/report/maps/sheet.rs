//! Some floors side by side as one SVG, with labels that keep off each other and a scale bar. Its unit is the metre.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec2;
use maud::{Markup, html};

use super::Shading;
use crate::geometry::{Geometry, Role};
use crate::project::Project;
use crate::report::frame::round_step;

/// The most pixels across a sheet.
const MOST_PIXELS: f32 = 1600.0;
/// The mean width of a letter, in its heights.
const LETTER_WIDTH: f32 = 0.64;

const FEW_FLOORS: usize = 4;

/// How much of the page a sheet takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Whole,
    /// Half its width, if the sheet has few floors.
    Half,
}

pub struct Sheet<'a> {
    project: &'a Project,
    geometry: &'a Geometry,
    /// Each floor, with its top-left corner.
    panes: Vec<(usize, Vec2)>,
    /// A tall plan is turned a quarter to the left, to suit the page.
    is_turned: bool,
    /// The size without the foot, which has the scale bar and the key.
    size: Vec2,
    /// The height of a letter.
    pub letter: f32,
    is_whole: bool,
    /// The boxes that labels have taken.
    taken: Vec<[Vec2; 2]>,
}

impl<'a> Sheet<'a> {
    pub fn new(project: &'a Project, geometry: &'a Geometry, floors: &[usize], size: Size) -> Self {
        let extent =
            floors.iter().map(|&floor| geometry.floors[floor].extent).fold(Vec2::ZERO, Vec2::max);
        let is_turned = extent.y > 2.0 * extent.x;
        let pane = if is_turned { Vec2::new(extent.y, extent.x) } else { extent };
        let is_whole = size == Size::Whole || floors.len() > FEW_FLOORS;
        // The letters across the sheet, and its greatest height as a share of its width.
        let (letters, tallest) = match (is_whole, floors.len()) {
            (true, 1) if pane.y > pane.x => (72.0, 1.0),
            (true, 1) => (72.0, 0.62),
            (true, _) => (72.0, 1.05),
            (false, 1) => (38.0, 0.8),
            (false, _) => (38.0, 1.3),
        };
        let heading = if floors.len() > 1 { 2.0 / letters } else { 0.0 };
        let width_with = |columns: usize| {
            let rows = floors.len().div_ceil(columns) as f32;
            (columns as f32 * pane.x * 1.03)
                .max(rows * pane.y / (tallest - rows * heading).max(0.1))
        };
        let columns =
            (1..=floors.len()).min_by_key(|&columns| width_with(columns).to_bits()).unwrap_or(1);
        let width = width_with(columns);
        let cell = Vec2::new(width / columns as f32, pane.y + heading * width);
        let corner = |at: usize| {
            Vec2::new((at % columns) as f32, (at / columns) as f32 + 1.0) * cell
                + Vec2::new((cell.x - pane.x) / 2.0, -pane.y)
        };
        Self {
            project,
            geometry,
            panes: floors.iter().enumerate().map(|(at, &floor)| (floor, corner(at))).collect(),
            is_turned,
            size: Vec2::new(width, floors.len().div_ceil(columns) as f32 * cell.y),
            letter: width / letters,
            is_whole,
            taken: Vec::new(),
        }
    }

    /// Where a point of a floor lies, if the floor is shown. The point is in metres from its bottom-left corner.
    pub fn place(&self, floor: usize, [x, y]: [f64; 2]) -> Option<Vec2> {
        let (corner, extent) =
            (self.panes.iter().find(|pane| pane.0 == floor)?.1, self.geometry.floors[floor].extent);
        let (x, down) = (x as f32, extent.y - y as f32);
        Some(
            corner
                + if self.is_turned { Vec2::new(down, extent.x - x) } else { Vec2::new(x, down) },
        )
    }

    /// Keeps labels off a square about a point.
    pub fn reserve(&mut self, point: Vec2, reach: f32) {
        self.taken.push([point - reach, point + reach]);
    }

    /// A label on or beside a point, of a share of the usual size, with any `figure` on a second line. It is left
    /// out if there is no room.
    pub fn label(
        &mut self,
        point: Vec2,
        [text, figure]: [&str; 2],
        class: &str,
        share: f32,
    ) -> Markup {
        let (letters, lines) =
            (text.chars().count().max(figure.len()), if figure.is_empty() { 1.0 } else { 2.0 });
        let half =
            Vec2::new(LETTER_WIDTH * letters as f32, 1.1 * lines) * (share * self.letter / 2.0);
        let steps = [
            Vec2::ZERO,
            Vec2::NEG_Y,
            Vec2::Y,
            Vec2::X,
            Vec2::NEG_X,
            Vec2::NEG_Y * 2.0,
            Vec2::Y * 2.0,
        ];
        let middles =
            steps.map(|step| (point + step * (half + self.letter)).min(self.size - half).max(half));
        let is_free = |middle: &Vec2| {
            !self.taken.iter().any(|[min, max]| {
                (middle + half).cmpgt(*min).all() && (middle - half).cmplt(*max).all()
            })
        };
        let Some(middle) = middles.into_iter().find(is_free) else { return html! {} };
        self.taken.push([middle - half, middle + half]);
        html! { text class=(class) x=(middle.x) y=(middle.y) font-size=(share * self.letter) dy={ (0.9 - 0.55 * lines) "em" } text-anchor="middle" {
            (text) @if !figure.is_empty() { " " tspan x=(middle.x) dy="1.1em" { (figure) } }
        } }
    }

    /// Where the key starts, to the right of the scale bar.
    pub fn key_corner(&self) -> Vec2 {
        Vec2::new(self.size.x * if self.is_whole { 0.25 } else { 0.3 }, self.size.y + self.letter)
    }

    /// Words in the foot of the sheet.
    pub fn key(&self, words: &str) -> Markup {
        let corner = self.key_corner();
        html! { text.key x=(corner.x) y=(corner.y) dy="0.7em" { (words) } }
    }

    /// `shade` gives the palette entry of a cell of floor, by its position on the engine's sheet.
    pub fn figure(
        &self,
        caption: &str,
        marks: Markup,
        shade: impl Fn(Vec2, Role) -> Option<u16>,
    ) -> Markup {
        let (letter, bar) = (self.letter, round_step(f64::from(self.size.x) / 18.0));
        let (shading, floors) =
            (Shading::new(self.project, self.geometry), &self.project.scenario().floors);
        let pane = |&(floor, corner): &(usize, Vec2)| {
            let extent = self.geometry.floors[floor].extent;
            let png = shading.picture(floor, self.size.x / MOST_PIXELS, &shade).encode();
            let turn = if self.is_turned {
                format!(" translate(0 {}) rotate(-90)", extent.x)
            } else {
                String::new()
            };
            html! {
                image width=(extent.x) height=(extent.y) transform={ "translate(" (corner.x) " " (corner.y) ")" (turn) }
                    preserveAspectRatio="none" href={ "data:image/png;base64," (STANDARD.encode(png)) } {}
                @if self.panes.len() > 1 { text.key x=(corner.x) y=(corner.y - 0.4 * letter) { (floors[floor].name) } }
            }
        };
        let foot = self.size.y + letter;
        html! {
            figure.map.whole[self.is_whole] {
                figcaption { (caption) @if self.is_turned { " (turned a quarter to the left)" } }
                svg.map-svg viewBox={ "0 0 " (self.size.x) " " (foot + 1.4 * letter) } font-size=(letter) stroke-width=(letter / 4.0) role="img" aria-label=(caption) {
                    @for own in &self.panes { (pane(own)) }
                    (marks)
                    rect.scale x=(letter / 2.0) y=(foot + 0.2 * letter) width=(bar) height=(0.3 * letter) {}
                    text.key.metres x=(bar as f32 + letter) y=(foot) dy="0.7em" { (bar) " m" }
                }
            }
        }
    }
}
