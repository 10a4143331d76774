//! Generated architects' drawings, whose openings are known.

use glam::{Vec2, vec2};
use image::GrayImage;
use image::codecs::jpeg::JpegEncoder;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::numbers::direction_at;
use muster_plan::Opening;
use muster_plan::drawing::Kind;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Walls {
    Solid,
    Grey,
    Hollow,
    Hatched,
}

/// A habit of some draughtsmen, which makes a plan harder to read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quirk {
    /// Inner walls are one line, of the furniture's pen.
    ThinPartitions,
    /// Inner walls are two lines, whatever the outer ones are.
    HollowPartitions,
    /// A door is only a swing beside an unbroken wall.
    WallsThroughDoors,
    BoldLeaves,
    /// The glass stands out from the wall, and leaves the gap in that bare.
    BayWindows,
}

/// How a plan is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Manner {
    pub walls: Walls,
    /// The side of a pixel, m.
    pub pixel: f32,
    pub degrees: f32,
    /// The standard deviation of the blur, in pixels.
    pub blur: f32,
    pub is_jpeg: bool,
    pub has_swings: bool,
    pub quirk: Option<Quirk>,
}

/// Rooms on both sides of a corridor, in metres.
pub struct Blueprint {
    pub manner: Manner,
    size: Vec2,
    /// Each wall, as the opening that would take all of it.
    walls: Vec<Opening>,
    pub openings: Vec<(Opening, Kind)>,
    lines: Vec<[Vec2; 2]>,
    pub rooms: usize,
}

/// How a reading compares with the truth.
#[derive(Debug, Default)]
pub struct Tally {
    pub doorways: usize,
    pub found: usize,
    /// Those found with their width right to a pixel.
    pub right: usize,
    /// Doorways and exits that are none.
    pub false_ways: usize,
}

type Random = Xoshiro256PlusPlus;

impl Blueprint {
    pub fn generated(seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let manner = Manner {
            walls: [Walls::Solid, Walls::Hollow, Walls::Hatched, Walls::Grey][seed as usize % 4],
            pixel: random.random_range(0.012..0.022),
            degrees: if random.random() { 0.0 } else { random.random_range(1.0..89.0) },
            blur: if random.random() { 0.0 } else { random.random_range(0.4..0.9) },
            is_jpeg: random.random_bool(0.4),
            has_swings: random.random_bool(0.8),
            quirk: None,
        };
        Self::drawn(
            seed,
            manner,
            vec2(random.random_range(11.0..18.0), random.random_range(9.0..12.0)),
        )
    }

    pub fn drawn(seed: u64, manner: Manner, size: Vec2) -> Self {
        let random = &mut Random::seed_from_u64(seed + 1000);
        let mut plan = Self {
            manner,
            size,
            walls: Vec::new(),
            openings: Vec::new(),
            lines: Vec::new(),
            rooms: 1,
        };
        let (outer, inner) = (random.random_range(0.24..0.4), random.random_range(0.11..0.18));
        let inner = if plan.has(Quirk::ThinPartitions) { plan.pen() * manner.pixel } else { inner };
        let corridor = random.random_range(1.5..2.2);
        let sides = [size.y / 2.0 - corridor / 2.0, size.y / 2.0 + corridor / 2.0];
        for (y, side) in [(0.0, sides[0]), (size.y, sides[1])] {
            plan.wall([vec2(-outer / 2.0, y), vec2(size.x + outer / 2.0, y)], outer);
            plan.wall([vec2(0.0, side), vec2(size.x, side)], inner);
            let mut left = 0.0;
            while left < size.x {
                let right = left + random.random_range(2.8..5.0);
                let right = if right > size.x - 2.8 { size.x } else { right };
                plan.wall([vec2(right, y), vec2(right, side)], inner);
                plan.room([left, right], [y, side], [outer, inner], random);
                left = right;
            }
        }
        for (x, outwards) in [(0.0, -1.0), (size.x, 1.0)] {
            plan.wall([vec2(x, 0.0), vec2(x, size.y)], outer);
            let opening = Opening::about(
                vec2(x, size.y / 2.0),
                Vec2::Y,
                random.random_range(0.9..1.2),
                outer,
            );
            if x == 0.0 || random.random() {
                plan.door(opening, Kind::Exit, Vec2::X * outwards)
            } else {
                plan.window(opening)
            }
        }
        // A dimension, with its extension lines.
        plan.lines.push([vec2(-0.2, -1.2), vec2(size.x + 0.2, -1.2)]);
        plan.lines.extend([0.0, size.x].map(|x| [vec2(x, -1.4), vec2(x, -0.4)]));
        plan.word(vec2(size.x / 2.0, -1.6), random);
        plan
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.manner.quirk == Some(quirk)
    }

    /// The width of a line, in pixels.
    fn pen(&self) -> f32 {
        (0.018 / self.manner.pixel).max(1.0)
    }

    fn wall(&mut self, jambs: [Vec2; 2], depth: f32) {
        self.walls.push(Opening { jambs, depth });
    }

    fn room(
        &mut self,
        [left, right]: [f32; 2],
        [back, front]: [f32; 2],
        [outer, inner]: [f32; 2],
        random: &mut Random,
    ) {
        let (inwards, middle) =
            ((back - front).signum(), vec2(left.midpoint(right), back.midpoint(front)));
        let width = if random.random_bool(0.15) { 1.6 } else { random.random_range(0.75..1.0) };
        let x = random.random_range(left + 0.35 + width / 2.0..right - 0.35 - width / 2.0);
        let along = if random.random() { Vec2::X } else { Vec2::NEG_X };
        self.door(
            Opening::about(vec2(x, front), along, width, inner),
            Kind::Doorway,
            Vec2::Y * inwards,
        );
        self.window(Opening::about(
            vec2(middle.x, back),
            Vec2::X,
            random.random_range(0.8..2.0),
            outer,
        ));
        self.word(middle - vec2(0.7, 0.0), random);
        // A desk against the side wall, and a chair.
        let desk = vec2(left + if left == 0.0 { outer } else { inner } / 2.0, back - inwards * 0.5);
        self.frame(desk, desk + vec2(1.4, -0.75 * inwards));
        self.frame(desk + vec2(1.55, -0.1 * inwards), desk + vec2(2.05, -0.6 * inwards));
        self.rooms += 1;
    }

    fn frame(&mut self, from: Vec2, to: Vec2) {
        let corners = [from, vec2(to.x, from.y), to, vec2(from.x, to.y)];
        self.lines.extend((0..4).map(|at| [corners[at], corners[(at + 1) % 4]]));
    }

    /// Letters are a few strokes between the points of a small grid.
    fn word(&mut self, start: Vec2, random: &mut Random) {
        for letter in 0..7_u8 {
            let mut point = || {
                start
                    + vec2(
                        f32::from(letter) * 0.2 + 0.06 * random.random_range(0..3) as f32,
                        0.1 * random.random_range(0..3) as f32,
                    )
            };
            let points = [point(), point(), point(), point()];
            self.lines.extend(points.windows(2).map(|pair| [pair[0], pair[1]]));
        }
    }

    fn door(&mut self, opening: Opening, kind: Kind, opens_to: Vec2) {
        self.openings.push((opening, kind));
        let leaves = if opening.width() > 1.3 { 2 } else { 1 };
        for jamb in (0..leaves).filter(|_| self.manner.has_swings) {
            let hinge = opening.jambs[jamb] + opens_to * (opening.depth / 2.0);
            let (shut, leaf) =
                (opening.along() * [1.0, -1.0][jamb], opening.width() / leaves as f32);
            let point = |step: u8| {
                let turn = direction_at(f32::from(step) * 7.5_f32.to_radians());
                hinge + (shut * turn.x + opens_to * turn.y) * leaf
            };
            self.lines.extend(
                (0..12).map(|step| [point(step), point(step + 1)]).chain([[hinge, point(12)]]),
            );
            if self.has(Quirk::BoldLeaves) {
                self.lines
                    .extend([0.015, 0.03].map(|by| [hinge, point(12)].map(|end| end + shut * by)));
            }
        }
    }

    fn window(&mut self, opening: Opening) {
        self.openings.push((opening, Kind::Window));
        let across = opening.along().perp() * opening.depth;
        if !self.has(Quirk::BayWindows) {
            let line = |share: f32| opening.jambs.map(|jamb| jamb + across * share);
            return self.lines.extend([-0.48, 0.0, 0.48].map(line));
        }
        let outwards = across.normalize() * across.dot(opening.middle() - self.size / 2.0).signum();
        for beyond in [0.0, 0.07, 0.14] {
            let [first, last] = [(0, -beyond), (1, beyond)].map(|(jamb, by)| {
                opening.jambs[jamb] + opening.along() * by + outwards * (opening.depth / 2.0)
            });
            let front =
                |share: f32| first.lerp(last, share) + outwards * (0.3 * opening.width() + beyond);
            let corners = [first, front(0.25), front(0.75), last];
            self.lines.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
        }
    }

    fn half_extent(&self) -> Vec2 {
        let (turn, half) = (direction_at(self.manner.degrees.to_radians()), self.size / 2.0 + 2.0);
        turn.abs() * half.x + turn.perp().abs() * half.y
    }

    /// A point of the plan in the picture, in pixels.
    pub fn in_picture(&self, point: Vec2) -> Vec2 {
        (direction_at(self.manner.degrees.to_radians()).rotate(point - self.size / 2.0)
            + self.half_extent())
            / self.manner.pixel
    }

    /// Whether a point of the picture is clear of the thickest outer wall.
    fn is_indoors(&self, point: Vec2) -> bool {
        let back = direction_at(-self.manner.degrees.to_radians());
        let off = back.rotate(point * self.manner.pixel - self.half_extent());
        off.abs().cmplt(self.size / 2.0 - 0.22).all()
    }

    fn placed(&self, opening: &Opening) -> Opening {
        Opening {
            jambs: opening.jambs.map(|jamb| self.in_picture(jamb)),
            depth: opening.depth / self.manner.pixel,
        }
    }

    pub fn shades(&self) -> GrayImage {
        let size = (2.0 * self.half_extent() / self.manner.pixel).as_uvec2();
        let each_near = |shape: &Opening, visit: &mut dyn FnMut(usize, f32)| {
            let (half, along) = (vec2(shape.width(), shape.depth) / 2.0, shape.along());
            let reach = along.abs() * half.x + along.perp().abs() * half.y + 4.0;
            let [min, max] = [shape.middle() - reach, shape.middle() + reach]
                .map(|corner| corner.as_uvec2().min(size));
            for (x, y) in (min.y..max.y).flat_map(|y| (min.x..max.x).map(move |x| (x, y))) {
                let off = vec2(x as f32, y as f32) + 0.5 - shape.middle();
                visit(
                    (y * size.x + x) as usize,
                    (half - vec2(off.dot(along), off.perp_dot(along)).abs()).min_element(),
                );
            }
        };
        // How deep each pixel lies in a wall, in pixels; negative outside.
        let mut depths = vec![-9.0_f32; size.element_product() as usize];
        for wall in &self.walls {
            each_near(&self.placed(wall), &mut |pixel, depth| {
                depths[pixel] = depths[pixel].max(depth)
            });
        }
        let is_cut = |(_, kind): &&(Opening, Kind)| {
            *kind == Kind::Window || !self.has(Quirk::WallsThroughDoors)
        };
        for (opening, _) in self.openings.iter().filter(is_cut) {
            let cut = Opening { depth: opening.depth + 8.0 * self.manner.pixel, ..*opening };
            each_near(&self.placed(&cut), &mut |pixel, depth| {
                depths[pixel] = depths[pixel].min(-depth)
            });
        }
        let cover = |depth: f32| (depth + 0.5).clamp(0.0, 1.0);
        let pen = self.pen();
        let hatching = direction_at((self.manner.degrees + 45.0).to_radians());
        let ink_at = |(pixel, &depth): (usize, &f32)| {
            let point = vec2((pixel % size.x as usize) as f32, (pixel / size.x as usize) as f32);
            let spacing = 0.11 / self.manner.pixel;
            let within = match self.manner.walls {
                _ if self.has(Quirk::HollowPartitions) && self.is_indoors(point) => 0.0,
                Walls::Solid => 1.0,
                Walls::Grey => 0.35,
                Walls::Hollow => 0.0,
                Walls::Hatched => {
                    cover(0.5 - (point.dot(hatching).rem_euclid(spacing) - spacing / 2.0).abs())
                }
            };
            cover(depth) * cover(1.3 * pen - depth).max(within)
        };
        let mut inks: Vec<f32> = depths.iter().enumerate().map(ink_at).collect();
        for line in &self.lines {
            let shape = self.placed(&Opening { jambs: *line, depth: pen * self.manner.pixel });
            let shape = Opening::about(shape.middle(), shape.along(), shape.width() + pen, pen);
            each_near(&shape, &mut |pixel, depth| inks[pixel] = inks[pixel].max(cover(depth)));
        }
        let shades = inks.iter().map(|ink| (255.0 * (1.0 - ink)) as u8).collect();
        let sharp = GrayImage::from_raw(size.x, size.y, shades).unwrap();
        let picture = if self.manner.blur > 0.0 {
            image::imageops::blur(&sharp, self.manner.blur)
        } else {
            sharp
        };
        if !self.manner.is_jpeg {
            return picture;
        }
        let mut jpeg = Vec::new();
        JpegEncoder::new_with_quality(&mut jpeg, 70).encode_image(&picture).unwrap();
        image::load_from_memory(&jpeg).unwrap().to_luma8()
    }

    /// `found` is in pixels.
    pub fn tally(&self, found: &[(Opening, Kind)]) -> Tally {
        let is_way = |(_, kind): &&(Opening, Kind)| matches!(kind, Kind::Doorway | Kind::Exit);
        let mut tally =
            Tally { false_ways: found.iter().filter(is_way).count(), ..Tally::default() };
        for (truth, kind) in self.openings.iter().filter(is_way) {
            let truth = self.placed(truth);
            let is_it = |(own, own_kind): &&(Opening, Kind)| {
                own_kind == kind && own.middle().distance(truth.middle()) < truth.width() / 4.0
            };
            tally.doorways += 1;
            if let Some((own, _)) = found.iter().find(is_it) {
                tally.found += 1;
                tally.false_ways -= 1;
                tally.right += usize::from((own.width() - truth.width()).abs() <= 1.0);
            }
        }
        tally
    }
}
