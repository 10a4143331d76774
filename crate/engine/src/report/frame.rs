//! The axes of an SVG chart, and the mapping from values to its coordinates.

use maud::{Markup, html};

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 270.0;
const LEFT: f64 = 52.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = HEIGHT - 42.0;
const KEY_LINE: f64 = 16.0;

pub struct Axis {
    title: String,
    min: f64,
    max: f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers the values, and ends on round numbers at least `least_step` apart.
    pub fn over(title: &str, values: impl IntoIterator<Item = f64>, least_step: f64) -> Self {
        let (least, most) = values
            .into_iter()
            .fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
        let (least, most) = if least <= most { (least, most) } else { (0.0, 1.0) };
        let step = round_step(((most - least) / 7.0).max(least_step));
        let first = (least / step).floor() as i64;
        let last = ((most / step).ceil() as i64).max(first + 1);
        let tick =
            |at: i64| (at as f64 * step, ((at as f64 * step * 1e6).round() / 1e6).to_string());
        Self {
            title: title.to_owned(),
            min: tick(first).0,
            max: tick(last).0,
            ticks: (first..=last).map(tick).collect(),
        }
    }

    /// The labels stand at 0, 1, 2 and so on.
    pub fn of_labels(title: &str, labels: &[String]) -> Self {
        let ticks = (0..).map(f64::from).zip(labels.iter().cloned()).collect();
        Self { title: title.to_owned(), min: -0.5, max: labels.len() as f64 - 0.5, ticks }
    }

    fn place(&self, value: f64, start: f64, end: f64) -> f64 {
        ((start + (end - start) * (value - self.min) / (self.max - self.min)) * 10.0).round() / 10.0
    }
}

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    (-6..16)
        .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)))
        .find(|&step| step >= least)
        .unwrap_or(least)
}

pub struct Frame {
    pub across: Axis,
    pub up: Axis,
}

impl Frame {
    pub fn x(&self, value: f64) -> f64 {
        self.across.place(value, LEFT, RIGHT)
    }

    pub fn y(&self, value: f64) -> f64 {
        self.up.place(value, BOTTOM, TOP)
    }

    /// Data points as the `points` attribute of a polyline or polygon.
    pub fn points(&self, points: impl Iterator<Item = (f64, f64)>) -> String {
        points.map(|(x, y)| format!("{},{} ", self.x(x), self.y(y))).collect()
    }

    pub fn draw(&self, label: &str, marks: Markup) -> Markup {
        self.draw_with_key(label, marks, &[])
    }

    /// The key names each series below the chart, so that it is saved with it.
    pub fn draw_with_key(&self, label: &str, marks: Markup, series: &[String]) -> Markup {
        let (mut key, mut next) = (Vec::new(), [LEFT, HEIGHT + 12.0]);
        for name in series {
            let width = 30.0 + 6.5 * name.chars().count() as f64;
            if next[0] > LEFT && next[0] + width > WIDTH {
                next = [LEFT, next[1] + KEY_LINE];
            }
            key.push((next, name));
            next[0] += width;
        }
        html! {
            svg.chart-svg viewBox={ "0 0 " (WIDTH) " " (if key.is_empty() { HEIGHT } else { next[1] + 6.0 }) } role="img" aria-label=(label) {
                @for (value, text) in &self.up.ticks {
                    line.grid x1=(LEFT) x2=(RIGHT) y1=(self.y(*value)) y2=(self.y(*value)) {}
                    text x=(LEFT - 7.0) y=(self.y(*value)) dy="4" text-anchor="end" { (text) }
                }
                @for (value, text) in &self.across.ticks {
                    line.grid x1=(self.x(*value)) x2=(self.x(*value)) y1=(TOP) y2=(BOTTOM) {}
                    text x=(self.x(*value)) y=(BOTTOM + 16.0) text-anchor="middle" { (text) }
                }
                text x=((LEFT + RIGHT) / 2.0) y=(HEIGHT - 6.0) text-anchor="middle" { (self.across.title) }
                text transform={ "translate(12 " ((TOP + BOTTOM) / 2.0) ") rotate(-90)" } text-anchor="middle" { (self.up.title) }
                (marks)
                @for (position, ([x, y], name)) in key.into_iter().enumerate() {
                    rect class={ "swatch series-" (position % 8) } x=(x) y=(y - 9.0) width="10" height="10" rx="2" {}
                    text x=(x + 15.0) y=(y) { (name) }
                }
            }
        }
    }
}
