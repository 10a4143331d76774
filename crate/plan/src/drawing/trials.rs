//! Tries the styles in which walls may be drawn, and keeps the one that looks most like a building.

use super::doors::{self, Door};
use super::enclosure::Enclosure;
use super::hollow::Cells;
use super::solid::{Solid, Walls};
use super::{Ink, Style, partitions};
use crate::gaps::WallSizes;

/// Once a reading has this merit, none is tried that has so many times its corners.
const SOUND_MERIT: f32 = 0.25;
const MOST_RAGGEDNESS: usize = 6;
/// If it also has so many doors between rooms, its walls are not hollow.
const SOUND_DOORS: usize = 5;
/// Solid walls give way to hollow ones only for so many times their merit, since filling hides windows.
const CLEARLY_BETTER: f32 = 1.06;
/// A stroke up to this thickness may be a mere line, in pixels.
const BOLDEST_LINE: u8 = 2;

/// One style, as it turned out.
pub struct Trial {
    pub style: Style,
    pub enclosure: Enclosure,
    merit: f32,
}

/// The best trial, if any shows rooms, and the drawing's cells if hollow walls were tried. With
/// `thinnest`, only walls from so many pixels on are.
pub fn best<'a>(
    ink: &'a Ink,
    doors: &[Door],
    thinnest: Option<u8>,
) -> Option<(Trial, Option<Cells<'a>>)> {
    let mut trials = Trials { ink, doors, best: None };
    let cuts = |solid: &Solid| thinnest.map_or_else(|| solid.cuts(), |given| vec![given.max(1)]);
    let solid = Solid::new(ink.firm());
    for thinnest in cuts(&solid).into_iter().rev() {
        trials.make(solid.walls(thinnest, doors), Style { thinnest, hollow: None });
    }
    drop(solid);
    let cells = (!trials.is_settled()).then(|| Cells::of(&ink.strokes));
    if let Some(cells) = &cells {
        for widest in cells.cuts() {
            let solid = cells.filled(widest);
            for thinnest in cuts(&solid).into_iter().filter(|&cut| cut > BOLDEST_LINE).take(2) {
                trials.make(solid.walls(thinnest, doors), Style { thinnest, hollow: Some(widest) });
            }
        }
    }
    if let Some((walls, style)) = trials.with_partitions() {
        trials.make(walls, style);
    }
    Some((trials.best.filter(|best| best.merit > 0.0)?, cells))
}

struct Trials<'a> {
    ink: &'a Ink<'a>,
    doors: &'a [Door],
    best: Option<Trial>,
}

impl Trials<'_> {
    /// Tries some walls, and keeps them if they are the best so far.
    fn make(&mut self, walls: Walls, style: Style) {
        let is_hopeless = |best: &Trial| {
            best.merit > SOUND_MERIT
                && walls.corners() > MOST_RAGGEDNESS * best.enclosure.walls.corners()
        };
        if self.best.as_ref().is_some_and(is_hopeless) {
            return;
        }
        let enclosure = Enclosure::new(walls, self.ink, self.doors);
        // A door that hangs in no wall shows that a wall was missed.
        let unplaced = enclosure.unplaced(self.doors) as f32 / (self.doors.len() + 1) as f32;
        let merit = enclosure.merit() * (1.0 - unplaced).sqrt();
        let to_beat = |best: &Trial| {
            let would_fill = style.hollow.is_some() && best.style.hollow.is_none();
            best.merit * if would_fill { CLEARLY_BETTER } else { 1.0 }
        };
        if self.best.as_ref().is_none_or(|best| merit > to_beat(best)) {
            self.best = Some(Trial { style, enclosure, merit });
        }
    }

    /// Whether solid walls explain the drawing so well that none can be hollow.
    fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|Trial { style, enclosure, merit }| {
            *merit > SOUND_MERIT
                && style.thinnest > BOLDEST_LINE
                && enclosure.inner_doors() >= SOUND_DOORS
                && enclosure.unplaced(self.doors) < doors::SEVERAL
        })
    }

    /// The best walls with the thin lines that hold doors, unless every door has its wall already.
    fn with_partitions(&self) -> Option<(Walls, Style)> {
        let Trial { style, enclosure, merit } = self.best.as_ref()?;
        let leaf = doors::usual_leaf(self.doors)?;
        // A reading that takes every line for a wall has the furniture among them.
        if style.thinnest > 1 && enclosure.unplaced(self.doors) == 0 {
            return None;
        }
        let (known, thickest) = if style.thinnest > BOLDEST_LINE && *merit > 0.0 {
            (enclosure.walls.mask.clone(), enclosure.walls.sizes.thickest)
        } else {
            let bold = Solid::new(self.ink.dark.clone()).walls(2 * BOLDEST_LINE, self.doors);
            (bold.mask, bold.sizes.thickest)
        };
        let mask = partitions::traced(known, self.ink, self.doors, leaf);
        let sizes = WallSizes { usual: partitions::THICKNESS, thickest };
        Some((Walls::traced(mask, sizes, self.doors), *style))
    }
}
