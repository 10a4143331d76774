//! A plan of plain lines in metres, as DXF in several manners.

use super::drawings::{dxf, line};

pub type Point = [f64; 2];

/// How a sketch is put in its file.
#[derive(Clone, Copy, Debug)]
pub struct Manner {
    /// The length of the file's unit, m, and the header's code for it.
    pub unit: (f64, u8),
    pub degrees: f64,
    pub is_mirrored: bool,
    pub has_layers: bool,
    pub is_large: bool,
}

/// Those with layers, and then the same on layer 0.
pub fn manners() -> impl Iterator<Item = Manner> {
    let placings = [
        ((0.001, 4), 0.0, false, false),
        ((0.0254, 1), 31.0, true, false),
        ((1.0, 6), 225.0, false, true),
        ((0.01, 5), 90.0, true, true),
    ];
    [true, false].into_iter().flat_map(move |has_layers| {
        placings.map(|(unit, degrees, is_mirrored, is_large)| Manner {
            unit,
            degrees,
            is_mirrored,
            has_layers,
            is_large,
        })
    })
}

#[derive(Clone, Default)]
pub struct Sketch {
    strokes: Vec<(&'static str, Vec<Point>)>,
    texts: Vec<(Point, &'static str)>,
}

impl Sketch {
    /// Two rooms, 12 × 6 m within, whose outer walls have some thickness. The partition has a door 0.9 m wide,
    /// and the west room one 0.8 m wide to the north. The east room's south wall has a `gap` from x = 6 m.
    pub fn rooms(thickness: f64, gap: f64) -> Self {
        let [left, bottom, right, top] =
            [-thickness, -thickness, 12.0 + thickness, 6.0 + thickness];
        let south = match gap {
            0.0 => vec![[left, bottom, right, 0.0]],
            _ => vec![[left, bottom, 6.0, 0.0], [6.0 + gap, bottom, right, 0.0]],
        };
        let others = [
            [left, 6.0, 1.0, top],
            [1.8, 6.0, right, top],
            [left, 0.0, 0.0, 6.0],
            [12.0, 0.0, right, 6.0],
            [4.0, 0.0, 4.15, 1.0],
            [4.0, 1.9, 4.15, 6.0],
        ];
        let walls = south.into_iter().chain(others);
        walls
            .fold(Self::default(), |sketch, own| sketch.boxed("A-WALL", own))
            .swing([1.0, 6.0], 0.8, [0.0, -90.0])
            .swing([4.0, 1.0], 0.9, [90.0, 180.0])
    }

    pub fn line(mut self, layer: &'static str, points: &[Point]) -> Self {
        self.strokes.push((layer, points.into()));
        self
    }

    pub fn boxed(self, layer: &'static str, [left, bottom, right, top]: [f64; 4]) -> Self {
        self.line(
            layer,
            &[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]],
        )
    }

    pub fn arc(
        self,
        layer: &'static str,
        middle: Point,
        radius: f64,
        [from, to]: [f64; 2],
    ) -> Self {
        let sides = ((to - from).abs() / 7.5).ceil() as u32;
        let angles =
            (0..=sides).map(|side| from + (to - from) * f64::from(side) / f64::from(sides));
        self.line(layer, &Vec::from_iter(angles.map(|degrees| towards(middle, radius, degrees))))
    }

    /// A door by the directions in which it is shut and drawn open, in degrees.
    pub fn swing(self, hinge: Point, leaf: f64, [shut, open]: [f64; 2]) -> Self {
        self.line("A-DOOR", &[hinge, towards(hinge, leaf, open)]).arc(
            "A-DOOR",
            hinge,
            leaf,
            [open, shut],
        )
    }

    pub fn text(mut self, at: Point, words: &'static str) -> Self {
        self.texts.push((at, words));
        self
    }

    pub fn dxf(&self, manner: Manner) -> String {
        let (sine, cosine) = manner.degrees.to_radians().sin_cos();
        let place = |[x, y]: Point| {
            let x = if manner.is_mirrored { -x } else { x };
            [x * cosine - y * sine, x * sine + y * cosine].map(|own| own / manner.unit.0)
        };
        // A long garden wall makes the pixels 5 cm.
        let garden = manner.is_large.then(|| ("A-WALL", vec![[0.0, 6.1], [0.0, 60.0]]));
        let lines = self.strokes.iter().chain(&garden).flat_map(|(layer, points)| {
            let layer = if manner.has_layers { layer } else { "0" };
            points.windows(2).map(move |ends| line(layer, [place(ends[0]), place(ends[1])]))
        });
        let texts = self.texts.iter().map(|&(at, words)| {
            let [x, y] = place(at);
            format!("0\nTEXT\n8\n0\n10\n{x}\n20\n{y}\n40\n1\n1\n{words}\n")
        });
        dxf(manner.unit.1, "", &String::from_iter(lines.chain(texts)))
    }
}

pub fn towards([x, y]: Point, distance: f64, degrees: f64) -> Point {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    [x + distance * cosine, y + distance * sine]
}
