//! Finds walls among solid strokes: those that are thick enough, and shaped like walls.

use super::doors::{Door, usual_leaf};
use crate::Mask;
use crate::contours::{Contour, Edge};
use crate::gaps::WallSizes;
use crate::mask::{STEP, quantile};

/// A piece that is at most so many usual thicknesses long may be a letter or a symbol.
const SMALL: f32 = 7.0;
/// A block or a pillar fills this share of its box. A disc fills 0.79, and an arrow about half.
const BLOCK: f32 = 0.72;
/// This share of a wall's outline runs along or across its box.
const SQUARE: f32 = 0.8;
/// A letter is shorter than the first of these, and its pen thinner than the second, in doors.
const LETTER: [f32; 2] = [0.4, 0.05];
/// An arrow's outline has so many edges, and the cosine of its turns at the head is below this.
const ARROW_EDGES: std::ops::RangeInclusive<usize> = 6..=16;
const SHARP: f32 = -0.15;

/// Solid strokes, with their thickness.
pub struct Solid {
    mask: Mask,
    disc_widths: Vec<u8>,
    /// The length of the strokes of each thickness.
    lengths: [u32; 256],
}

/// What may be a drawing's walls.
pub struct Walls {
    pub mask: Mask,
    pub contours: Vec<Contour>,
    pub sizes: WallSizes,
}

impl Walls {
    /// Walls that have been traced, beside others of some `sizes`.
    pub fn traced(mut mask: Mask, sizes: WallSizes, doors: &[Door]) -> Self {
        /// The outlines stray so far, in pixels, which smooths the steps of a slanting line.
        const TOLERANCE: f32 = 1.3;
        doors.iter().for_each(|door| door.cut_through(&mut mask));
        Self { contours: Contour::all(&mask, TOLERANCE), mask, sizes }
    }

    pub fn corners(&self) -> usize {
        self.contours.iter().map(|contour| contour.edges.len()).sum()
    }
}

impl Solid {
    pub fn new(mask: Mask) -> Self {
        let (disc_widths, mut lengths) = (mask.disc_widths(), [0; 256]);
        let at = |index: usize| disc_widths.get(index).copied().unwrap_or(0);
        for (index, &own) in disc_widths.iter().enumerate().filter(|(_, own)| **own > 0) {
            let is_peak =
                |step: usize| own > at(index.wrapping_sub(step)) && own >= at(index + step);
            let is_highest = |step: usize| {
                own.saturating_add(1) >= at(index.wrapping_sub(step)).max(at(index + step))
            };
            let (across, down) = (1, mask.width);
            lengths[usize::from(own)] += u32::from(
                (is_peak(across) && is_highest(down)) || (is_peak(down) && is_highest(across)),
            );
        }
        Self { mask, disc_widths, lengths }
    }

    fn thickness(&self, from: u8, share: f32) -> Option<f32> {
        let lengths =
            (from..=255).map(|own| (f32::from(own), self.lengths[usize::from(own)] as f32));
        quantile(lengths.filter(|own| own.1 > 0.0), share)
    }

    /// The cores of what is far thicker than nearly all walls, if there is any, and from which thickness on.
    pub fn masses(&self) -> Option<(Mask, u8)> {
        let least = (2.2 * self.thickness(4, 0.85)?) as u8;
        let cores = Mask::of(&self.disc_widths, self.mask.width, |width| width >= least);
        cores.pixels.contains(&true).then_some((cores, least))
    }

    /// The thicknesses from which strokes may be walls, rising. Each leaves out notably more than the last.
    pub fn cuts(&self) -> Vec<u8> {
        const MOST_CUTS: usize = 5;
        let length_from = |cut: u8| self.lengths[usize::from(cut)..].iter().sum::<u32>() as f32;
        let (mut cuts, mut cut) = (vec![1_u8], 1_u8);
        while cut < 100 {
            cut += 1 + cut / 4;
            let (last, own) = (length_from(cuts[cuts.len() - 1]), length_from(cut));
            // Within a spread of thicknesses, the cut waits for its end.
            let is_settled = length_from(cut + 1 + cut / 4) > 0.75 * own || cut <= 4;
            if own < 0.93 * last && own > 0.03 * length_from(1) && is_settled {
                cuts.push(cut);
            }
        }
        // Of too many, those go that are nearest to their neighbours.
        while cuts.len() > MOST_CUTS {
            let span = |at: &usize| 100 * usize::from(cuts[at + 1]) / usize::from(cuts[at - 1]);
            cuts.remove((1..cuts.len() - 1).min_by_key(span).unwrap_or(1));
        }
        cuts
    }

    /// The strokes that are at least so many pixels thick, without letters, symbols and doors.
    pub fn walls(&self, thinnest: u8, doors: &[Door]) -> Walls {
        let mut mask = self.mask.clone();
        if thinnest > 1 {
            let cores = Mask::of(&self.disc_widths, mask.width, |width| width >= thinnest);
            // Half a diagonal brings back the corners that a disc does not reach.
            let reach = (u16::from(thinnest) / 2 * 7).max(STEP + 2);
            let distances = cores.distances_to(true);
            mask.pixels
                .iter_mut()
                .zip(distances)
                .for_each(|(own, distance)| *own &= distance <= reach);
        }
        for door in doors {
            door.erase(&mut mask);
            door.cut_through(&mut mask);
        }
        let usual = self.thickness(thinnest, 0.5).unwrap_or(thinnest.into());
        let thickest = 1.5 * self.thickness(thinnest, 0.95).unwrap_or(usual) + 2.0;
        let mut contours = Contour::all(&mask, 0.72 + 0.3 * f32::from(thinnest - 1));
        let small = SMALL * usual.max(3.0).max(mask.width.max(mask.height()) as f32 / 400.0);
        // A pier between two windows is short too, but as thick as its wall.
        let crumb = (2.0 * f32::from(thinnest) + 1.0).min((0.7 * usual).max(3.0));
        let leaf = usual_leaf(doors).unwrap_or(0.0);
        let is_no_wall = |contour: &&Contour| {
            is_symbol(contour, small, crumb) || is_lettering(contour, leaf) || is_arrow(contour)
        };
        for contour in contours.iter().filter(is_no_wall) {
            erase(&mut mask, contour.pixel);
        }
        contours.retain(|contour| mask.pixels[contour.pixel]);
        Walls { mask, contours, sizes: WallSizes { usual, thickest } }
    }
}

fn is_symbol(contour: &Contour, small: f32, crumb: f32) -> bool {
    let (size, along) = contour.smallest_box();
    if contour.area <= 0.0 || size.x > small {
        return false;
    }
    let square = contour.edges.iter().filter(|edge| {
        edge.direction.dot(along).abs().max(edge.direction.perp_dot(along).abs()) > 0.95
    });
    let is_square = square.map(|edge| edge.length).sum::<f32>() >= SQUARE * contour.perimeter();
    size.x < crumb || !(is_square || contour.area >= BLOCK * size.element_product())
}

/// Whether a piece is too short and too thin for a pier or a pillar, beside doors with such a `leaf`.
fn is_lettering(contour: &Contour, leaf: f32) -> bool {
    let thickness = 2.0 * contour.area / contour.perimeter();
    contour.area > 0.0
        && thickness < LETTER[1] * leaf
        && contour.smallest_box().0.x < LETTER[0] * leaf
}

/// Whether a piece ends in a head with two barbs, as the routes of an escape plan do.
fn is_arrow(contour: &Contour) -> bool {
    // The points are a little blunt.
    let thickness = 2.0 * contour.area / contour.perimeter();
    let edges: Vec<Edge> =
        contour.edges.iter().copied().filter(|edge| edge.length > 0.8 * thickness).collect();
    let is_head = |first: usize| {
        let [back, one, other, next] = [0, 1, 2, 3].map(|by| edges[(first + by) % edges.len()]);
        let is_sharp = |from: Edge, to: Edge| {
            from.direction.perp_dot(to.direction) > 0.0 && from.direction.dot(to.direction) < SHARP
        };
        is_sharp(back, one)
            && is_sharp(one, other)
            && is_sharp(other, next)
            && (0.75..1.33).contains(&(one.length / other.length))
    };
    contour.area > 0.0 && ARROW_EDGES.contains(&edges.len()) && (0..edges.len()).any(is_head)
}

/// Takes out the piece that holds a pixel, with all that touches it by a corner.
pub fn erase(mask: &mut Mask, pixel: usize) {
    let (width, mut frontier) = (mask.width, vec![pixel]);
    while let Some(index) = frontier.pop() {
        if mask.pixels.get_mut(index).is_some_and(std::mem::take) {
            let columns = (index % width).saturating_sub(1)..(index % width + 2).min(width);
            let rows = (index / width).saturating_sub(1)..index / width + 2;
            frontier.extend(
                rows.flat_map(|row| columns.clone().map(move |column| row * width + column)),
            );
        }
    }
}
