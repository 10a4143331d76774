//! A stair, a ramp or an escalator in space: its footprint, cut into treads where the plan draws their edges.

use muster::internal::{Stairway, Vec2};

use super::rings::{self, Ring};
use super::storeys::{Spot, Storey};

/// A ramp is made of pieces of about this length, m.
const RAMP_PIECE: f32 = 0.5;

/// A point of the walking line, and the unit direction up there.
type Cut = (Vec2, Vec2);

struct Tread {
    ring: Ring,
    /// The least and the greatest x and y of the ring.
    bounds: [Vec2; 2],
    /// The lower edge and the upper, and the share of the rise that is reached at each.
    cuts: [Cut; 2],
    shares: [f32; 2],
}

pub struct Steps {
    treads: Vec<Tread>,
    /// The lower floor and the upper.
    storeys: [Storey; 2],
    is_ramp: bool,
}

impl Steps {
    /// `footprint` lies on the sheet's lower floor.
    pub fn new(stairway: &Stairway, footprint: Ring, storeys: &[Storey]) -> Self {
        let (length, is_ramp) = (stairway.length(), stairway.risers == 0);
        let cuts: Vec<Cut> = if is_ramp {
            let pieces = (length / RAMP_PIECE).ceil() as usize;
            (1..pieces).map(|at| stairway.point_at(length * at as f32 / pieces as f32)).collect()
        } else {
            let cut = |[one, other]: [Vec2; 2]| {
                (one.midpoint(other), (other - one).perp().normalize_or(Vec2::X))
            };
            stairway.nosings().into_iter().map(cut).collect()
        };
        let head = stairway.point_at(length);
        let (mut rest, mut treads, mut lower) =
            (footprint, Vec::new(), (stairway.point_at(0.0), 0.0));
        for (at, &cut) in cuts.iter().enumerate() {
            let Some([behind, ahead]) = rings::split(&rest, cut.0, cut.1) else { continue };
            if rings::distance(&behind, head.0) < rings::distance(&ahead, head.0) {
                continue;
            }
            let upper = (cut, (at + 1) as f32 / (cuts.len() + 1) as f32);
            treads.push(Tread::new(behind, lower, upper));
            (rest, lower) = (ahead, upper);
        }
        treads.push(Tread::new(rest, lower, (head, 1.0)));
        Self { treads, storeys: stairway.floors.map(|floor| storeys[floor]), is_ramp }
    }

    fn on_tread(&self, tread: &Tread, position: Vec2) -> Spot {
        let Tread { cuts: [lower, upper], shares: [from, to], .. } = *tread;
        let share = if self.is_ramp {
            let [done, left] =
                [(position - lower.0).dot(lower.1), (upper.0 - position).dot(upper.1)]
                    .map(|metres| metres.max(0.0));
            from + (to - from) * done / (done + left).max(f32::MIN_POSITIVE)
        } else {
            to
        };
        self.storeys[0].spot_towards(&self.storeys[1], position, share)
    }

    /// Where someone stands whom the plan shows at a position.
    pub fn spot(&self, position: Vec2) -> Spot {
        let is_under = |tread: &&Tread| {
            position.clamp(tread.bounds[0], tread.bounds[1]) == position
                && rings::contains(&tread.ring, position)
        };
        let off = |tread: &&Tread| rings::distance(&tread.ring, position).to_bits();
        let tread =
            self.treads.iter().find(is_under).or_else(|| self.treads.iter().min_by_key(off));
        self.on_tread(tread.expect("a stair has a tread"), position)
    }

    /// The corners of each tread's top, anticlockwise, from the foot to the head.
    pub fn tops(&self) -> Vec<Vec<Spot>> {
        let top = |tread: &Tread| {
            tread.ring.iter().rev().map(|&corner| self.on_tread(tread, corner)).collect()
        };
        self.treads.iter().map(top).collect()
    }
}

impl Tread {
    fn new(ring: Ring, lower: (Cut, f32), upper: (Cut, f32)) -> Self {
        let widen = |[min, max]: [Vec2; 2], &corner: &Vec2| [min.min(corner), max.max(corner)];
        let bounds = ring.iter().fold([Vec2::MAX, Vec2::MIN], widen);
        Self { ring, bounds, cuts: [lower.0, upper.0], shares: [lower.1, upper.1] }
    }
}
