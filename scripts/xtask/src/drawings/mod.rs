//! The plans of the bundled examples, drawn in metres.

mod ants;
mod cruise;
mod doors;
mod experiments;
mod hall;
mod hallway;
mod lecture;
mod panic;
mod school;
mod ship;
mod stadium;
mod stairs;
mod tower;
mod trials;

use muster::internal::{Colour, Picture, Shape, Vec2, vec2};

const WALL: u16 = 0;
const FLOOR: u16 = 1;

/// Each example's image file, and what belongs in it.
pub fn all() -> Vec<(String, Picture)> {
    let folders = [
        (
            "showcase",
            vec![("ship", ship::draw()), ("hall", hall::draw()), ("stadium", stadium::draw())],
        ),
        ("showcase", cruise::all()),
        ("showcase", school::all()),
        ("showcase", tower::all()),
        (
            "showcase/panic",
            vec![("panic-room", panic::room()), ("panic-festival", panic::festival())],
        ),
        ("papers/vartok-weinbuch", vec![("ship-social-force", ship::draw())]),
        ("papers/zuend-schmid", doors::all()),
        ("papers/speckens", ants::all()),
        ("papers/waldburger-zehnder", lecture::all()),
        ("papers/moser-suter-theiler", hallway::all()),
        ("validation", trials::all()),
        ("validation", stairs::all()),
        ("validation", experiments::all()),
    ];
    let mut files = Vec::new();
    for (folder, drawings) in folders {
        for (name, drawing) in drawings {
            files.push((format!("examples/{folder}/{name}.png"), drawing.picture));
        }
    }
    files
}

struct Drawing {
    picture: Picture,
    /// The side of a pixel, m.
    pixel: f32,
    /// Whether everything is also drawn reflected in the horizontal centre line.
    mirrored: bool,
}

impl Drawing {
    /// Solid wall, with a palette that follows the index rule.
    fn new(width: f32, height: f32, zones: u8, exits: u8) -> Self {
        Self::at_scale(0.1, width, height, zones, exits)
    }

    fn at_scale(pixel: f32, width: f32, height: f32, zones: u8, exits: u8) -> Self {
        let zones = (0..zones).map(|zone| Colour([255, 200 - 20 * zone, 120 + 15 * zone]));
        let exits = (0..exits).map(|exit| Colour([0, 230 - 12 * (exit % 16), 40 + 10 * exit]));
        let palette =
            [Colour([0; 3]), Colour([255; 3])].into_iter().chain(zones).chain(exits).collect();
        let size = (vec2(width, height) / pixel).round().as_usizevec2();
        Self { picture: Picture::filled(size.x, size.y, palette, WALL), pixel, mirrored: false }
    }

    /// Adds a colour after those of the zones and exits, and gives its index.
    fn add_colour(&mut self, colour: [u8; 3]) -> u16 {
        self.picture.palette.push(Colour(colour));
        self.picture.palette.len() as u16 - 1
    }

    /// Left, top, right and bottom.
    fn rectangle(&mut self, [left, top, right, bottom]: [f32; 4], index: u16) {
        self.shape(
            |pixels| Shape::Rectangle(pixels(vec2(left, top)), pixels(vec2(right, bottom))),
            index,
        );
    }

    fn disc(&mut self, centre: Vec2, radius: f32, index: u16) {
        self.shape(
            |pixels| Shape::Ellipse(pixels(centre - radius), pixels(centre + radius)),
            index,
        );
    }

    /// Draws a lifeboat with its gangway. `outwards` is 1 below the rail, and -1 above it.
    fn lifeboat(&mut self, x: f32, rail: f32, outwards: f32, index: u16) {
        self.shade(|point, _| {
            let from_middle = (point - vec2(x, rail + outwards * 1.9)).abs() / vec2(4.6, 1.4);
            (from_middle.x.powi(3) + from_middle.y.powi(2) < 1.0).then_some(index)
        });
        self.rectangle([x - 0.9, rail, x + 0.9, rail + outwards * 0.6], FLOOR);
    }

    /// A stair that turns back, between the sides `left` and `right`. Its two runs start at `y`, go up
    /// the picture for `run`, and have a wall of 0.2 m between them.
    fn half_turn(&mut self, [left, right]: [f32; 2], y: f32, run: f32, index: u16) {
        let (middle, width) = (left.midpoint(right), ((right - left).abs() - 0.2) / 2.0);
        self.rectangle([left, y - run - width, right, y], index);
        self.rectangle([middle - 0.1, y - run, middle + 0.1, y], WALL);
    }

    /// A floor with a wall drawn round the outside of it.
    fn room(&mut self, [left, top, right, bottom]: [f32; 4], index: u16) {
        self.rectangle([left - 0.2, top - 0.2, right + 0.2, bottom + 0.2], WALL);
        self.rectangle([left, top, right, bottom], index);
    }

    fn shape(&mut self, shape: impl Fn(&dyn Fn(Vec2) -> Vec2) -> Shape, index: u16) {
        let height = self.picture.height as f32;
        let pixel = self.pixel;
        let pixels = |point: Vec2| (point / pixel).round();
        self.picture.draw(shape(&pixels), index);
        if self.mirrored {
            self.picture
                .draw(shape(&|point| vec2(pixels(point).x, height - pixels(point).y)), index);
        }
    }

    /// Lets `paint` give a new index to any pixel, from its centre and its present index.
    fn shade(&mut self, paint: impl Fn(Vec2, u16) -> Option<u16>) {
        let width = self.picture.width;
        for (pixel, index) in self.picture.indices.iter_mut().enumerate() {
            let centre = (vec2((pixel % width) as f32, (pixel / width) as f32) + 0.5) * self.pixel;
            *index = paint(centre, *index).unwrap_or(*index);
        }
    }
}

/// `count` evenly spaced numbers.
fn every(first: f32, step: f32, count: u16) -> impl Iterator<Item = f32> {
    (0..count).map(move |at| first + step * f32::from(at))
}
