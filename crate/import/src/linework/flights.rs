//! Follows a stair of one or two straight flights from its foot to its head, where two plans tell which is which.

use std::ops::{Range, RangeInclusive};

use glam::Vec2;
use muster_plan::Mask;

use super::names::{Climb, climb_by_name};
use super::plans::Plan;
use crate::frame::Frame;
use crate::treads::Treads;

/// The depth of a tread, m.
const GOINGS: Range<f32> = 0.2..0.4;
/// The lines of one flight agree in their middles and their lengths to within this, m.
const PLAY: f32 = 0.12;
/// A flight has at least so many risers, and a storey so many.
const FEWEST_RISERS: usize = 3;
const RISERS: RangeInclusive<usize> = 13..=26;
/// The height of a storey that a plan does not tell, m. More steps mean a higher one, and not lower risers.
pub const RISE: f32 = 3.0;
const LOWEST_RISER: f32 = 0.17;
/// "Up" and "down" stand within this of their end of a stair, m.
const LABEL_REACH: f32 = 1.5;
/// The gap between two flights is at most so many of their widths.
const LONGEST_LANDING: f32 = 2.0;

/// A line across a stair, in the frame.
pub type Riser = [Vec2; 2];

/// Risers in an even row.
#[derive(Debug, Clone, Copy)]
struct Flight {
    /// The middles of the first riser and of the last.
    ends: [Vec2; 2],
    width: f32,
    risers: usize,
}

impl Flight {
    fn along(&self) -> Vec2 {
        (self.ends[1] - self.ends[0]).normalize_or(Vec2::X)
    }

    fn going(&self) -> f32 {
        self.ends[0].distance(self.ends[1]) / (self.risers - 1) as f32
    }

    fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ..self }
    }

    /// The corners of the square beyond the last riser.
    fn landing(&self) -> [Vec2; 4] {
        let (onwards, aside) =
            (self.along() * self.width, self.along().perp() * (self.width / 2.0));
        [aside, -aside, onwards + aside, onwards - aside].map(|off| self.ends[1] + off)
    }

    /// Whether one of some risers lies at the first end.
    fn starts_with_any(&self, risers: &[Riser]) -> bool {
        risers.iter().any(|[from, to]| {
            let second = self.ends[0] + self.along() * self.going();
            from.midpoint(*to).distance(second) < self.going() / 2.0
                && (*to - *from).normalize().dot(self.along()).abs() < 0.05
        })
    }
}

/// The rows among some lines.
fn flights(risers: &[Riser], frame: &Frame) -> Vec<Flight> {
    let (play, mut flights) = (frame.pixels(PLAY), Vec::<Flight>::new());
    for &[from, to] in risers {
        let (middle, (across, width)) = (from.midpoint(to), (to - from).normalize_and_length());
        let mut row: Vec<f32> = risers
            .iter()
            .filter(|[one, other]| {
                (one.distance(*other) - width).abs() < play
                    && (*other - *one).perp_dot(across).abs() < 0.02 * width
                    && (one.midpoint(*other) - middle).dot(across).abs() < play
            })
            .map(|[one, other]| (one.midpoint(*other) - middle).dot(across.perp()))
            .collect();
        row.sort_by(f32::total_cmp);
        // A nosing is a second line just beside its riser.
        row.dedup_by(|later, first| *later - *first < play / 2.0);
        let is_step = |a: &f32, b: &f32| GOINGS.contains(&((b - a) * frame.pixel as f32));
        for own in row.chunk_by(is_step).filter(|own| own.len() >= FEWEST_RISERS) {
            let ends = [own[0], own[own.len() - 1]].map(|off| middle + across.perp() * off);
            let is_new = flights.iter().all(|known| {
                known.ends[0].midpoint(known.ends[1]).distance(ends[0].midpoint(ends[1]))
                    > 2.0 * play
            });
            flights.extend(is_new.then_some(Flight { ends, width, risers: own.len() }));
        }
    }
    flights
}

/// Each way in which some flights could be climbed one after the other.
fn climbs(flights: &[Flight]) -> Vec<Vec<Flight>> {
    let both_ways = |flight: Flight| [flight, flight.reversed()];
    match *flights {
        [only] => both_ways(only).map(|own| vec![own]).into(),
        [one, other] => [[one, other], [other, one]]
            .into_iter()
            .flat_map(|[first, second]| {
                both_ways(first)
                    .into_iter()
                    .flat_map(move |first| both_ways(second).map(|second| vec![first, second]))
            })
            .filter(|own| {
                // The second flight starts from the landing of the first, and leads away from it.
                let landing = own[0].ends[1] + own[0].along() * (own[0].width / 2.0);
                let gap = own[1].ends[0] - landing;
                gap.length() < LONGEST_LANDING * own[0].width && gap.dot(own[1].along()) > 0.0
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// A stair between two plans, as each of them draws it.
pub struct DrawnStair<'a> {
    pub plans: [&'a Plan<'a>; 2],
    pub frames: [Frame; 2],
    pub risers: [Vec<Riser>; 2],
    /// Where people could stand on each floor, before any stair was added.
    pub floors: [&'a Mask; 2],
}

impl DrawnStair<'_> {
    /// The heights of the treads and the whole rise, m, if there is no doubt about the foot and the head.
    pub fn treads(&self) -> Option<(Treads, f32)> {
        /// More lines are no single stair, and would take long.
        const MOST_LINES: usize = 400;
        if self.risers[1].len() > MOST_LINES {
            return None;
        }
        let flights = flights(&self.risers[1], &self.frames[1]);
        let risers = flights.iter().map(|flight| flight.risers).sum();
        let climbs = climbs(&flights);
        let mut told = self.by_labels(&climbs).into_iter().chain(self.by_cut(&climbs));
        let first = told.next()?;
        let climb = &climbs[first];
        let is_open = |floor: usize, flight: Flight| {
            self.floors[floor].has(flight.ends[1] + flight.along() * self.frames[0].pixels(0.4))
        };
        let is_sure = RISERS.contains(&risers)
            && told.all(|other| other == first)
            && is_open(0, climb[0].reversed())
            && is_open(1, climb[climb.len() - 1]);
        let riser = (RISE / risers as f32).max(LOWEST_RISER);
        is_sure.then(|| (self.heights(climb, riser), riser * risers as f32))
    }

    /// The climb that each "up" on the lower plan starts, and each "down" on the upper one ends.
    fn by_labels(&self, climbs: &[Vec<Flight>]) -> Vec<usize> {
        let mut told = Vec::new();
        for (floor, wanted) in [Climb::Up, Climb::Down].into_iter().enumerate() {
            let (texts, frame) = (&self.plans[floor].drawing.linework.texts, self.frames[floor]);
            let end = |climb: &[Flight]| [climb[0].ends[0], climb[climb.len() - 1].ends[1]][floor];
            for text in texts.iter().filter(|text| climb_by_name(&text.words) == Some(wanted)) {
                let distances = climbs.iter().map(|climb| end(climb).distance(frame.at(text.at)));
                let nearest = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
                told.extend(
                    nearest.filter(|own| own.1 < frame.pixels(LABEL_REACH)).map(|own| own.0),
                );
            }
        }
        told
    }

    /// The one climb of which the lower plan, which is cut at eye level, shows the start and not the end.
    fn by_cut(&self, climbs: &[Vec<Flight>]) -> Option<usize> {
        let mut cut = (0..climbs.len()).filter(|&own| {
            let climb = &climbs[own];
            climb[0].starts_with_any(&self.risers[0])
                && !climb[climb.len() - 1].reversed().starts_with_any(&self.risers[0])
        });
        cut.next().filter(|_| cut.next().is_none())
    }

    fn heights(&self, climb: &[Flight], riser: f32) -> Treads {
        let mut heights = Treads::new();
        let mut lay = |middle: Vec2, along: Vec2, size: Vec2, steps: usize| {
            self.floors[0].each_within(middle, along, size / 2.0, |index| {
                if self.floors.iter().all(|floor| floor.pixels[index]) {
                    heights.insert(index, riser * steps as f32);
                }
            });
        };
        if let [first, second] = *climb {
            let along = first.along();
            let corners = [first.landing(), second.reversed().landing()];
            let turned = corners
                .as_flattened()
                .iter()
                .map(|&corner| Vec2::new(along.x, -along.y).rotate(corner));
            let (min, max) =
                (turned.clone().fold(Vec2::MAX, Vec2::min), turned.fold(Vec2::MIN, Vec2::max));
            lay(along.rotate(min.midpoint(max)), along, max - min + 1.0, first.risers);
        }
        let mut below = 0;
        for flight in climb {
            for tread in 1..flight.risers {
                let middle =
                    flight.ends[0] + flight.along() * (flight.going() * (tread as f32 - 0.5));
                lay(middle, flight.along(), Vec2::new(flight.going(), flight.width), below + tread);
            }
            below += flight.risers;
        }
        heights
    }
}
