//! Explains an edge pixel as a mixture of the flat colours around it and the ink of the walls.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::scenario::Colour;

/// A mixture with ink must fit better than one without by this much, at full coverage.
const INK_PENALTY: f32 = 24.0;

/// Luma and chroma (ITU-R BT.601), from 0 to 255.
pub fn luma_chroma(colour: Colour) -> Vec3 {
    let [red, _, blue] = colour.0.map(f32::from);
    let luma = colour.luma();
    Vec3::new(luma, 0.564 * (blue - luma), 0.713 * (red - luma))
}

/// The colour nearest to a luma and chroma, channel by channel.
pub fn colour_at_place(place: Vec3) -> Colour {
    let (red, blue) = (place.x + place.z / 0.713, place.x + place.y / 0.564);
    let green = (place.x - 0.299 * red - 0.114 * blue) / 0.587;
    Colour([red, green, blue].map(|channel| channel.round() as u8))
}

pub fn chroma(colour: Colour) -> Vec2 {
    luma_chroma(colour).yz()
}

/// Whether a pixel has some of a flat colour's tint, or is nearly the same shade if that has none.
pub fn resembles(pixel: Colour, flat: Colour) -> bool {
    /// A corner pixel in a JPEG keeps about a quarter of its area's chroma.
    const LEAST_SHARE: f32 = 0.15;
    /// Noise alone gives a grey this much chroma, and changes its shade by twice as much.
    const NOISE: f32 = 3.0;
    let tint = chroma(flat).length();
    if tint < 2.0 * NOISE {
        return f32::from(pixel.difference(flat)) <= 2.0 * NOISE;
    }
    chroma(pixel).dot(chroma(flat)) / tint >= (LEAST_SHARE * tint).max(NOISE)
}

/// Whether two hues are more than 45° apart.
pub fn is_other_hue(a: Colour, b: Colour) -> bool {
    chroma(a).normalize_or_zero().dot(chroma(b).normalize_or_zero()) < 0.7
}

/// One explanation of a pixel.
#[derive(Debug, Clone, Copy)]
pub struct Mixture {
    /// The flat colour with the largest share.
    pub entry: u16,
    /// The ink's share, from 0 to 1.
    pub ink: f32,
    /// How far the mixture is from the pixel.
    pub error: f32,
}

/// The best mixture of the ink and one or two of `flats`. `three_way` allows both at once, which
/// finds a thin wall between two colours, but needs a picture whose chroma is not blurred.
pub fn explain(pixel: Vec3, ink: Vec3, flats: &[(u16, Vec3)], three_way: bool) -> Option<Mixture> {
    let mut best: Option<Mixture> = None;
    let mut consider = |entry: u16, ink: f32, mixed: Vec3| {
        let mixture = Mixture { entry, ink, error: mixed.distance(pixel) };
        let cost = |mixture: &Mixture| mixture.error + INK_PENALTY * mixture.ink;
        if best.as_ref().is_none_or(|best| cost(&mixture) < cost(best)) {
            best = Some(mixture);
        }
    };
    let share_of = |end: Vec3, start: Vec3| {
        ((pixel - start).dot(end - start) / start.distance_squared(end).max(1.0)).clamp(0.0, 1.0)
    };
    for (at, &(entry, flat)) in flats.iter().enumerate() {
        let inked = share_of(ink, flat);
        consider(entry, inked, flat.lerp(ink, inked));
        for &(other_entry, other) in &flats[..at] {
            let share = share_of(other, flat);
            consider(if share > 0.5 { other_entry } else { entry }, 0.0, flat.lerp(other, share));
            if three_way
                && let Some([a, b]) = shares_in_triangle(pixel - ink, flat - ink, other - ink)
            {
                consider(
                    if b > a { other_entry } else { entry },
                    1.0 - a - b,
                    ink + a * (flat - ink) + b * (other - ink),
                );
            }
        }
    }
    best
}

/// The least-squares shares of `a` and `b` in `point`, if they lie in the triangle with the origin.
fn shares_in_triangle(point: Vec3, a: Vec3, b: Vec3) -> Option<[f32; 2]> {
    let (aa, ab, bb) = (a.dot(a), a.dot(b), b.dot(b));
    let determinant = aa * bb - ab * ab;
    let shares = [bb * a.dot(point) - ab * b.dot(point), aa * b.dot(point) - ab * a.dot(point)]
        .map(|share| share / determinant);
    (determinant > 0.02 * aa * bb
        && shares[0].min(shares[1]) >= 0.0
        && shares[0] + shares[1] <= 1.0)
        .then_some(shares)
}
