//! The score of each heading. A heading is an angle off the route, positive to the right, and
//! its tangent is the paper's x.

use std::f32::consts::{LOG2_E, PI};
use std::sync::LazyLock;

use glam::Vec2;
use wide::f32x4;

use crate::simd::{exp2, log2};

/// The paper's range of x.
const WIDEST: f32 = 30.0;
/// Every eighth heading is scored, and then those around the best.
pub const HEADINGS: usize = 249;
const COARSE: usize = 8;
const PERSON_RAMP: f32 = PI / 14.0;
const WALL_RAMP: f32 = PI / 20.0;
const WALL_STRENGTH: f32 = 0.05;
/// A wall's term grows no further inside this gap, m.
const NEAREST_WALL: f32 = 0.01;
/// The most that walls may take from the route's own heading, so that they steer but never block.
const MOST_HINDRANCE: f32 = 0.5;
const MOST_WALL_POINTS: usize = 512;

/// Each heading's angle, x and score on an empty floor.
static TABLE: LazyLock<[[f32; 3]; HEADINGS]> = LazyLock::new(|| {
    std::array::from_fn(|at| {
        let angle = libm::atanf(WIDEST) * (at as f32 / (HEADINGS / 2) as f32 - 1.0);
        let x = libm::tanf(angle);
        [angle, x, if x.abs() < 10.0 { libm::expf(-x * x / 2.0) } else { 0.0 }]
    })
});

/// The angle of a heading off the route, rad.
pub fn angle_of(heading: usize) -> f32 {
    TABLE[heading][0]
}

/// The headings that would touch something.
#[derive(Debug, Clone, Copy)]
struct Cone {
    middle: f32,
    half_angle: f32,
}

impl Cone {
    /// `to` is in the walker's frame: x ahead, and y to the right.
    fn new(to: Vec2, contact: f32) -> Self {
        Self {
            middle: libm::atan2f(to.y, to.x),
            half_angle: libm::asinf((contact / to.length()).min(1.0)),
        }
    }

    /// 0 within the cone, rising to 1 over `ramp` beside it.
    #[inline]
    fn beside(self, angle: f32x4, ramp: f32) -> f32x4 {
        (((angle - self.middle).abs() - self.half_angle) * (1.0 / ramp))
            .fast_max(f32x4::ZERO)
            .fast_min(f32x4::ONE)
    }
}

#[derive(Debug, Clone, Copy)]
enum Term {
    /// `scale` · (|x − `at`|^`exponent` − `least`), up to `peak`, outside the cone.
    Avoid {
        cone: Cone,
        at: f32,
        exponent: f32,
        least: f32,
        scale: f32,
        peak: f32,
    },
    Follow {
        at: f32,
        sd: f32,
        height: f32,
    },
}

/// What one person sees.
#[derive(Debug, Clone)]
pub struct View {
    people: Vec<Term>,
    walls: Vec<(Cone, f32)>,
}

impl View {
    pub fn new(most_people: usize) -> Self {
        Self {
            people: Vec::with_capacity(most_people),
            walls: Vec::with_capacity(MOST_WALL_POINTS),
        }
    }

    pub fn clear(&mut self) {
        self.people.clear();
        self.walls.clear();
    }

    /// `contact` is the sum of the radii. A negative `delta` avoids, with `weight`, and a positive
    /// one follows.
    pub fn add_person(&mut self, to: Vec2, contact: f32, delta: f32, weight: f32) {
        let (at, closeness) =
            ((to.y / to.x).clamp(-WIDEST, WIDEST), (contact / to.length()).min(1.0));
        if delta > 0.0 {
            self.people.push(Term::Follow { at, sd: closeness, height: 0.8 * delta * closeness });
        } else if delta < -1e-3 {
            let (cone, exponent) = (Cone::new(to, contact), delta.max(-40.0) / 8.0);
            // The tangent is convex, so the cone's inner edge is the nearer one, and has the peak.
            let edge = libm::tanf(
                (cone.middle.abs() - cone.half_angle)
                    .clamp(-angle_of(HEADINGS - 1), angle_of(HEADINGS - 1)),
            );
            let [most, least] = [(at.abs() - edge).max(1e-3), WIDEST + at.abs()]
                .map(|apart| libm::powf(apart, exponent));
            let peak = 4.0 * closeness * closeness * weight;
            self.people.push(Term::Avoid {
                cone,
                at,
                exponent,
                least,
                scale: peak / (most - least).max(1e-6),
                peak,
            });
        }
    }

    /// `points` is how many of the paper's wall points it stands for.
    pub fn add_wall(&mut self, to: Vec2, radius: f32, points: f32) {
        if self.walls.len() < MOST_WALL_POINTS {
            self.walls.push((
                Cone::new(to, radius),
                points * WALL_STRENGTH / (to.length() - radius).max(NEAREST_WALL),
            ));
        }
    }

    /// Call after the last wall.
    pub fn limit_walls(&mut self) {
        let ahead = self.of_walls(f32x4::ZERO).to_array()[0];
        if ahead > MOST_HINDRANCE {
            self.walls.iter_mut().for_each(|(_, depth)| *depth *= MOST_HINDRANCE / ahead);
        }
    }

    #[inline]
    fn of_walls(&self, angle: f32x4) -> f32x4 {
        self.walls.iter().fold(f32x4::ZERO, |sum, (cone, depth)| {
            sum + (1.0 - cone.beside(angle, WALL_RAMP)) * *depth
        })
    }

    pub fn scores(&self, headings: [usize; 4]) -> [f32; 4] {
        let table = &*TABLE;
        let [angle, x, plain] =
            [0, 1, 2].map(|column| f32x4::from_array(headings.map(|at| table[at][column])));
        let exp2 = exp2();
        let of_person = |term: &Term| match *term {
            Term::Avoid { cone, at, exponent, least, scale, peak } => {
                let power = exp2(log2((x - at).abs().fast_max(f32x4::splat(1e-3))) * exponent);
                ((power - least) * scale).fast_min(f32x4::splat(peak))
                    * cone.beside(angle, PERSON_RAMP)
            }
            Term::Follow { at, sd, height } => {
                let off = (x - at) * (1.0 / sd);
                exp2((off * off * (-LOG2_E / 2.0)).fast_max(f32x4::splat(-40.0))) * height
            }
        };
        self.people
            .iter()
            .map(of_person)
            .fold(plain - self.of_walls(angle), |sum, term| sum + term)
            .to_array()
    }

    /// The heading with the highest score. Of equals it takes the one furthest right.
    pub fn best(&self) -> usize {
        let better = |best: (f32, usize), headings: [usize; 4]| {
            self.scores(headings)
                .into_iter()
                .zip(headings)
                .fold(best, |best, found| if found >= best { found } else { best })
        };
        let coarse = (0..HEADINGS)
            .step_by(4 * COARSE)
            .map(|first| [0, 1, 2, 3].map(|at| first + at * COARSE));
        let rough = coarse.fold((f32::MIN, 0), better);
        let around = [[-4, -3, -2, -1], [1, 2, 3, 4]]
            .map(|steps| steps.map(|step| rough.1.saturating_add_signed(step).min(HEADINGS - 1)));
        around.into_iter().fold(rough, better).1
    }
}
