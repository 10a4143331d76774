//! Tells which doorway or narrowing a short move goes through.

use std::ops::Range;

use glam::Vec2;
use muster_plan::Opening;

use crate::scenario::RegionKind;
use crate::simulation::Site;

/// The side of the tiles by which doorways are looked up, m. Nobody goes further between two samples.
const TILE: f32 = 2.0;
/// Tiles of at least so many cells take little memory beside the plan's own.
const LEAST_TILE_CELLS: f32 = 8.0;
/// Between two samples a path may seem to cut a jamb by this much, m.
const CUT_CORNER: f32 = 0.35;

/// The doorways that lie near each tile of the sheet.
#[derive(Debug)]
pub struct Nearby {
    tile: f32,
    /// [`CUT_CORNER`] in the plan's unit of length.
    cut_corner: f32,
    columns: usize,
    /// Where each tile's doorways start in `doorways`.
    starts: Vec<u32>,
    doorways: Vec<(u32, Opening)>,
}

impl Nearby {
    /// Nobody passes an exit: they leave there.
    pub fn doorways(site: &Site) -> Self {
        let doorways = site.places().doorways.iter().enumerate();
        let passed =
            doorways.filter(|(_, doorway)| !matches!(doorway.region, Some((RegionKind::Exit, _))));
        Self::new(site, &mut passed.map(|(at, doorway)| (at, doorway.opening)))
    }

    /// The narrowings, counted from `first`.
    pub fn narrowings(site: &Site, first: usize) -> Self {
        let all = (first..).zip(site.narrowings());
        Self::new(site, &mut all.flat_map(|(at, own)| own.gaps.iter().map(move |&gap| (at, gap))))
    }

    fn new(site: &Site, openings: &mut dyn Iterator<Item = (usize, Opening)>) -> Self {
        let grid = site.geometry().grid;
        let tile = (TILE * grid.unit).max(LEAST_TILE_CELLS * grid.cell_size);
        let size = (grid.extent() / tile).as_usizevec2() + 1;
        let mut entries = Vec::new();
        for (at, opening) in openings {
            let [one, other] = opening.jambs;
            let [min, max] = [one.min(other) - tile, one.max(other) + tile]
                .map(|corner| (corner / tile).as_usizevec2().min(size - 1));
            let tiles = (min.y..=max.y)
                .flat_map(|row| (min.x..=max.x).map(move |column| row * size.x + column));
            entries.extend(tiles.map(|tile| (tile, at as u32, opening)));
        }
        entries.sort_by_key(|entry| entry.0);
        let starts = (0..=size.element_product())
            .map(|tile| entries.partition_point(|entry| entry.0 < tile) as u32);
        Self {
            tile,
            cut_corner: CUT_CORNER * grid.unit,
            columns: size.x,
            starts: starts.collect(),
            doorways: entries.iter().map(|entry| (entry.1, entry.2)).collect(),
        }
    }

    /// The doorway that a straight path goes through.
    #[inline(always)]
    pub fn crossed(&self, from: Vec2, to: Vec2) -> Option<u32> {
        if self.doorways.is_empty() {
            return None;
        }
        let tile = (to / self.tile).as_ivec2().as_uvec2().as_usizevec2();
        let tile = tile.y.saturating_mul(self.columns).saturating_add(tile.x);
        let &[start, end] = self.starts.get(tile..)?.first_chunk()?;
        if start == end {
            return None;
        }
        self.first_crossed(start as usize..end as usize, from, to)
    }

    #[inline(never)]
    fn first_crossed(&self, near: Range<usize>, from: Vec2, to: Vec2) -> Option<u32> {
        let beyond_jamb = |&(at, opening): &(u32, Opening)| {
            let line = opening.jambs[1] - opening.jambs[0];
            let [before, after] = [from, to].map(|point| line.perp_dot(point - opening.jambs[0]));
            if (before > 0.0) == (after > 0.0) || before.is_nan() {
                return None;
            }
            let beyond = from.lerp(to, before / (before - after)).distance(opening.middle())
                - opening.width() / 2.0;
            (beyond < self.cut_corner.min(from.distance(to))).then_some((beyond, at))
        };
        let crossed = self.doorways[near].iter().filter_map(beyond_jamb);
        crossed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
    }
}
