//! What may be an opening in a drawing, and how wide its doors usually are.

use super::Ink;
use super::doors::{self, Door};
use super::solid::Walls;
use super::symbols::{self, Lines, Swing};
use crate::gaps::{self, Gap, Jamb, Stop};
use crate::mask::quantile;
use crate::{Mask, Opening};

/// More places where walls stop than this are the texture of a photograph.
const MOST_STOPS: usize = 40_000;
/// A door is from the first to the second of these many usual walls wide.
const DOOR_IN_WALLS: [f32; 2] = [1.6, 24.0];
/// A share of the usual wall's thickness.
const SLIGHT: f32 = 0.3;
/// Without any door to go by, one is taken to be so many walls wide.
const USUAL_DOOR_IN_WALLS: f32 = 4.5;

/// A gap, with what is drawn in it.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub opening: Opening,
    pub jambs: [Jamb; 2],
    pub swing: Option<Swing>,
    pub lines: Lines,
}

/// What a candidate is taken for at first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A door's swing is drawn there.
    Swung,
    /// Two walls end on either side.
    BetweenEnds,
    /// One wall ends there.
    AtAnEnd,
    /// It counts only if it closes a building that would lie open to the outside.
    Envelope,
}

/// The usual width of a door, in pixels, and how many doors that rests on.
#[derive(Debug, Clone, Copy)]
pub struct DoorWidth {
    /// The width.
    pub pixels: f32,
    /// How many doors it was found from.
    pub doors: usize,
}

/// `strokes` are those of the `ink` that are not wall.
pub fn find(walls: &Walls, ink: &Ink, strokes: &Mask, doors: &[Door]) -> Vec<Candidate> {
    let stops = gaps::stops(&walls.mask, &walls.contours, walls.sizes);
    if stops.len() > MOST_STOPS {
        return Vec::new();
    }
    let longest = 8.0 * DOOR_IN_WALLS[1] * walls.sizes.usual;
    let mut found = Vec::new();
    for (stop, gap) in stops.iter().zip(gaps::beyond(&walls.mask, &stops, longest)) {
        let read = gap.map(|Gap { opening, jambs }| {
            let may_swing = opening.width() < 3.0 * DOOR_IN_WALLS[1] * walls.sizes.usual;
            let swing = may_swing.then(|| swing_at(&opening, strokes, doors)).flatten();
            let lines = symbols::lines(strokes, &opening);
            // Blur runs the lines of a window together into a pale band.
            let is_band = lines.count == 0 && swing.is_none() && ink.is_tinted(&opening);
            Candidate {
                opening,
                jambs,
                swing,
                lines: if is_band { Lines { count: 1, has_pane: true } } else { lines },
            }
        });
        // Most of what is so thin is a fitting or a bold line, whose end makes no opening by itself.
        let is_slight = stop.thickness < SLIGHT * walls.sizes.usual;
        let read = read.filter(|read| {
            !is_slight
                || read.swing.is_some_and(|swing| swing.fills(&read.opening))
                || (read.jambs == [Jamb::End; 2] && read.lines.count == 0)
        });
        if read.is_none_or(|read| read.lines.count == 0) {
            found.extend(glazing_from(
                stop,
                strokes,
                gap.map_or(longest, |gap| gap.opening.width()),
            ));
        }
        found.extend(read);
    }
    // Jambs that are not in line leave no gap, but a door between them shows its doorway.
    for opening in doors.iter().filter_map(|door| door.between(&walls.mask)) {
        found.push(Candidate {
            opening,
            jambs: [Jamb::Face; 2],
            swing: doors::swing(doors, &opening),
            lines: symbols::lines(strokes, &opening),
        });
    }
    found
}

/// The search from the jambs finds fainter swings, and the `doors` hold those that are hung elsewhere.
fn swing_at(opening: &Opening, strokes: &Mask, doors: &[Door]) -> Option<Swing> {
    let hung = symbols::swing(strokes, opening);
    hung.filter(|own| own.is_plain).or_else(|| doors::swing(doors, opening)).or(hung)
}

/// Glazing that leaves the end of a wall and meets no other, as at a corner window.
fn glazing_from(stop: &Stop, strokes: &Mask, longest: f32) -> Option<Candidate> {
    let stride = stop.thickness.max(4.0) / 2.0;
    let is_glazed = |step: usize| {
        let point = stop.tip + stop.onwards * (step as f32 * stride);
        symbols::lines_at(strokes, point, stop.onwards, stop.thickness).count >= 2
    };
    let mut steps = 1..(longest / stride) as usize;
    let length = steps.find(|&step| !(step..step + 3).any(is_glazed))? as f32 * stride;
    let jambs = [stop.tip, stop.tip + stop.onwards * (length + stop.thickness)];
    (stop.jamb >= Jamb::Block && length > 2.0 * stop.thickness + 4.0).then_some(Candidate {
        opening: Opening { jambs, depth: stop.thickness },
        jambs: [Jamb::Corner, Jamb::Face],
        swing: None,
        lines: Lines { count: 2, has_pane: true },
    })
}

impl DoorWidth {
    /// By the candidates, unless the `doors` that were found without them say otherwise.
    pub fn of(candidates: &[Candidate], doors: &[Door], wall: f32) -> Self {
        let by_gaps = Self::by_gaps(candidates, wall);
        let disagrees = |leaf: &f32| !(0.75..1.33).contains(&(by_gaps.pixels / leaf));
        doors::usual_leaf(doors)
            .filter(|&leaf| leaf > DOOR_IN_WALLS[0] * wall)
            .filter(disagrees)
            .map_or(by_gaps, |pixels| Self { pixels, doors: doors.len() })
    }

    /// By the leaves of single doors, or else by the commonest of the gaps without glass.
    fn by_gaps(candidates: &[Candidate], wall: f32) -> Self {
        let is_plausible =
            |width: &f32| (DOOR_IN_WALLS[0] * wall..DOOR_IN_WALLS[1] * wall).contains(width);
        let gaps = candidates.iter().filter(|own| own.jambs[0] != Jamb::Face);
        let swings = gaps.filter_map(|own| {
            own.swing.filter(|swing| swing.fills(&own.opening)).map(|swing| (own, swing))
        });
        // A gap between two ends is found from both.
        let weight = |own: &Candidate| if own.jambs[1] == Jamb::Face { 1.0 } else { 0.5 };
        let leaves = swings.map(|(own, swing)| {
            (swing.leaf, weight(own) * if swing.is_double { 0.5 } else { 1.0 })
        });
        let clear = candidates
            .iter()
            .filter(|own| own.jambs[0] == Jamb::End && !own.lines.has_pane && own.lines.count < 3);
        let gaps = clear
            .map(|own| (own.opening.width(), if own.jambs[1] == Jamb::Face { 0.3 } else { 0.5 }));
        let [leaves, gaps] = [leaves.collect::<Vec<_>>(), gaps.collect()].map(|mut widths| {
            widths.retain(|(width, _)| is_plausible(width));
            commonest(&widths)
        });
        match (leaves, gaps) {
            (Some(leaves), Some(gaps)) if gaps.doors > 3 * leaves.doors + 2 => gaps,
            _ => leaves.or(gaps).unwrap_or(Self { pixels: USUAL_DOOR_IN_WALLS * wall, doors: 0 }),
        }
    }
}

/// The median of the widths that have most others within a quarter of them. Narrow ones count for a
/// little more, since wide gaps are often no doors.
fn commonest(widths: &[(f32, f32)]) -> Option<DoorWidth> {
    let near = |width: f32| {
        widths.iter().copied().filter(move |(other, _)| (0.8..1.25).contains(&(other / width)))
    };
    let support = |width: f32| near(width).map(|(_, weight)| weight).sum::<f32>();
    let tried = widths.iter().step_by(widths.len().div_ceil(200).max(1));
    let best = tried
        .map(|&(width, _)| (width, support(width) / width.sqrt()))
        .max_by(|a, b| a.1.total_cmp(&b.1))?
        .0;
    Some(DoorWidth { pixels: quantile(near(best), 0.5)?, doors: support(best).ceil() as usize })
}

impl Candidate {
    /// `None` for a gap that is no opening. `door` is the usual width of one.
    pub fn standing(&self, door: f32) -> Option<Standing> {
        let (doors, Lines { count, has_pane }) = (self.opening.width() / door, self.lines);
        let is_glazed = count >= 2 || has_pane;
        Some(match self.jambs {
            _ if self.has_door(door) => Standing::Swung,
            [Jamb::End, Jamb::End] if doors <= 3.2 || count > 0 => Standing::BetweenEnds,
            [Jamb::End, Jamb::Corner | Jamb::Block] if doors <= 2.4 || is_glazed => {
                Standing::AtAnEnd
            }
            [Jamb::End, Jamb::Face] if doors <= 1.7 || (count > 0 && doors <= 2.4) => {
                Standing::AtAnEnd
            }
            [Jamb::End, Jamb::End] if doors <= 9.0 => Standing::Envelope,
            [Jamb::End, _] | [_, Jamb::End]
                if count > 0 && self.jambs[1] != Jamb::Block && self.jambs[0] != Jamb::Block =>
            {
                Standing::Envelope
            }
            _ if is_glazed => Standing::Envelope,
            [Jamb::Block, Jamb::Block] | [Jamb::Corner, Jamb::Corner] if doors <= 2.4 => {
                Standing::Envelope
            }
            _ => return None,
        })
    }

    /// Whether a swing is drawn that is of a door's size.
    pub fn has_door(&self, door: f32) -> bool {
        self.swing.is_some_and(|swing| {
            let least = if swing.fills(&self.opening) { 0.5 } else { 0.75 };
            (least..1.7).contains(&(swing.leaf / door))
                && (swing.fills(&self.opening) || self.lines.count > 0)
        })
    }
}
