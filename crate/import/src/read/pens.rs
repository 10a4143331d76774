//! Layers for files that have none: the lines of one pen, or the shapes of one colour.

use glam::DVec2;

use crate::Role;
use crate::frame::Bounds;
use crate::linework::{Linework, curves, role_by_name};
use crate::refusal::Result;

/// Each channel of a colour is rounded to this, so that a shaded picture does not make a layer of each shade.
const SHADES: u8 = 8;

/// How a path is painted.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    /// `None` for a pattern or a gradient.
    pub colour: Option<[u8; 3]>,
    /// The width of a line in the file's units, and whether it is dashed. A filled shape has none.
    pub line: Option<(f64, bool)>,
}

/// A path, while it is cut into straight pieces.
#[derive(Debug, Clone, Default)]
pub struct Path(pub Vec<Vec<DVec2>>);

impl Path {
    pub fn move_to(&mut self, point: DVec2) {
        self.0.push(vec![point]);
    }

    /// Goes on along a Bézier curve with so many further control points, or along a line to one.
    pub fn curve_to(&mut self, points: &[DVec2]) {
        let Some((own, from)) =
            self.0.last_mut().and_then(|own| own.last().copied().map(|from| (own, from)))
        else {
            return;
        };
        match *points {
            [one, other, to] => own.extend(curves::bezier([from, one, other, to])),
            [control, to] => own.extend(curves::bezier([from, control, to])),
            _ => own.extend(points),
        }
    }

    pub fn close(&mut self) {
        self.0.last_mut().into_iter().for_each(|own| own.push(own[0]));
    }
}

impl Pen {
    fn name(&self) -> String {
        let rounded = |channel: u8| {
            if channel > u8::MAX - SHADES { u8::MAX } else { channel / SHADES * SHADES }
        };
        let colour = match self.colour.map(|colour| colour.map(rounded)) {
            Some([0, 0, 0]) => "black".into(),
            Some([255, 255, 255]) => "white".into(),
            Some([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
            None => "patterned".into(),
        };
        match self.line {
            Some((width, is_dashed)) => {
                let width: f64 = format!("{width:.1e}").parse().unwrap_or(width);
                format!("Lines, {colour}, {width} wide{}", if is_dashed { ", dashed" } else { "" })
            }
            None => format!("Shapes, {colour}"),
        }
    }

    /// White hides what is under it, and a dashed line lies overhead.
    fn role(&self) -> Option<Role> {
        let is_white = self
            .colour
            .is_some_and(|colour| colour.iter().all(|&channel| channel > u8::MAX - SHADES));
        match self.line {
            Some((_, true)) => Some(Role::Shown),
            _ => is_white.then_some(Role::Hidden),
        }
    }
}

impl Linework {
    /// Adds the part of a path that is within `clip`. `group` is the layer that the file has it in, if any.
    pub(super) fn add_path(
        &mut self,
        Path(parts): Path,
        pen: Pen,
        group: Option<&str>,
        clip: Bounds,
    ) -> Result<()> {
        let layer = match group.and_then(|group| Some((group, role_by_name(group)?))) {
            Some((group, role)) if pen.role() != Some(Role::Hidden) => {
                self.layer(group, || Some(role))
            }
            _ => self.layer(&pen.name(), || pen.role()),
        };
        if pen.line.is_none() {
            let clamped = |ring: Vec<DVec2>| {
                ring.into_iter().map(|point| point.min(clip.max).max(clip.min)).collect()
            };
            let is_seen =
                !Bounds::of(parts.iter().flatten().copied()).intersection(clip).is_empty();
            return if is_seen {
                self.add_fill(layer, parts.into_iter().map(clamped).collect())
            } else {
                self.spend(1)
            };
        }
        for points in parts {
            if points.iter().all(|&point| clip.holds(point)) {
                self.add_stroke(layer, points)?;
                continue;
            }
            self.spend(points.len())?;
            crate::frame::sides(&points)
                .filter_map(|ends| clip.clipped(ends))
                .try_for_each(|ends| self.add_stroke(layer, ends.into()))?;
        }
        Ok(())
    }
}
