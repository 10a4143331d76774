//! The narrow places on people's routes that are no doorways: a neck in a corridor, a funnel, a row of gates.

use glam::Vec2;
use muster_plan::Opening;

use crate::geometry::Role;
use crate::places::Places;
use crate::routing::{Goal, Router, Traveller};
use crate::scenario::RegionKind;

/// A wider gap is open floor, m.
const WIDEST: f32 = 4.0;
/// Two walls face each other when their normals are over 120° apart.
const FACING: f32 = -0.5;
/// A way has narrowed, or widened again, when its width has changed by this factor.
const MARKEDLY: f32 = 1.25;
/// A doorway, a stair or an exit accounts for a gap if it is at most so many times as wide.
const AS_NARROW: f32 = 1.15;
/// Gaps are side by side if what parts them is no thicker than this, m, and people can go round it within the second.
const DIVIDER: [f32; 2] = [1.5, 3.0];
/// A gap this near to a doorway is that doorway, m.
const SAME_PLACE: f32 = 0.5;
const MOST_SIDE_BY_SIDE: usize = 24;
/// From each start, so many of the shortest routes are followed.
const ROUTES: usize = 3;

/// One gap between two walls, or several side by side that a crowd shares. Positions are metres on the sheet.
#[derive(Debug, Clone)]
pub struct Narrowing {
    pub gaps: Vec<Opening>,
}

impl Narrowing {
    /// The clear width of all gaps together, m.
    pub fn width(&self) -> f32 {
        self.gaps.iter().map(Opening::width).sum()
    }

    pub fn middle(&self) -> Vec2 {
        self.gaps.iter().map(Opening::middle).sum::<Vec2>() / self.gaps.len() as f32
    }
}

/// The narrowings on the routes from some starts to some goals.
pub fn find(
    router: &Router,
    places: &Places,
    starts: impl Iterator<Item = Vec2>,
    goals: &[Goal],
) -> Vec<Narrowing> {
    let mut survey = Survey { router, places, found: Vec::new() };
    for start in starts {
        let routes =
            goals.iter().flat_map(|&goal| router.routes(Traveller::on_foot(0.0), goal, start));
        let mut routes = Vec::from_iter(routes);
        routes.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut legs = Vec::new();
        for route in routes {
            if legs.len() < ROUTES && !legs.contains(&route.leg) {
                legs.push(route.leg);
                survey.follow(route.leg, route.goal, start);
            }
        }
    }
    survey.found
}

struct Survey<'a> {
    router: &'a Router,
    places: &'a Places,
    found: Vec<Narrowing>,
}

fn is_crossed(opening: &Opening, path: &[Vec2]) -> bool {
    let (line, reach) = (opening.jambs[1] - opening.jambs[0], opening.width() / 2.0 + 0.3);
    path.windows(2).any(|ends| {
        let [before, after] =
            [ends[0], ends[1]].map(|point| line.perp_dot(point - opening.jambs[0]));
        (before > 0.0) != (after > 0.0)
            && ends[0].lerp(ends[1], before / (before - after)).distance(opening.middle()) < reach
    })
}

impl Survey<'_> {
    /// Looks at the narrowest point of each stretch of a leg over which the way narrows and widens again.
    fn follow(&mut self, leg: usize, goal: Goal, start: Vec2) {
        let Some(path) = self.router.path_along(leg, start) else { return };
        let gaps = Vec::from_iter(path.iter().map(|&point| self.gap_at(point)));
        let width = |at: usize| gaps[at].map_or(f32::INFINITY, |gap| gap.width());
        let mut order = Vec::from_iter((0..path.len()).filter(|&at| gaps[at].is_some()));
        order.sort_by(|&a, &b| width(a).total_cmp(&width(b)));
        let mut is_seen = vec![false; path.len()];
        for narrowest in order {
            let is_beyond = |&at: &usize| width(at) > MARKEDLY * width(narrowest);
            let first = (0..narrowest).rfind(is_beyond).unwrap_or(0);
            let last = (narrowest..path.len()).find(is_beyond).unwrap_or(path.len() - 1);
            let is_new = !is_seen[first + usize::from(first < narrowest)..last.max(narrowest + 1)]
                .contains(&true);
            is_seen[narrowest] = true;
            let Some(gap) = gaps[narrowest].filter(|_| is_new) else { continue };
            // Whoever starts in a gap does not have to pass it.
            let is_entered = first > 0 || width(0) > MARKEDLY * gap.width();
            let most = AS_NARROW * gap.width() + self.router.geometry().grid.cell_size / 2.0;
            let is_the_goal = last + 4 >= path.len() && self.width_at_end(leg, goal) <= most;
            let stretch = &path[first.saturating_sub(1)..(last + 2).min(path.len())];
            let known = self.places.doorways.iter().map(|doorway| &doorway.opening);
            let mut known = known.chain(self.found.iter().flat_map(|own| &own.gaps));
            if is_entered
                && !is_the_goal
                && !known.any(|own| {
                    own.width() <= most
                        && (own.middle().distance(gap.middle()) < SAME_PLACE
                            || is_crossed(own, stretch))
                })
            {
                self.found.extend(self.with_those_beside(gap).map(|gaps| Narrowing { gaps }));
            }
        }
    }

    /// The width of the stair or the exit that a leg ends at, m.
    fn width_at_end(&self, leg: usize, goal: Goal) -> f32 {
        match (self.router.flight_ahead(leg), goal.exit()) {
            (Some(flight), _) => self.router.flights()[flight].width,
            (None, Some(exit)) => self.router.doorways()[exit].mouth,
            (None, None) => f32::INFINITY,
        }
    }

    /// The gap between the wall nearest to a point and one that faces it.
    fn gap_at(&self, point: Vec2) -> Option<Opening> {
        let (walls, geometry) = (self.router.walls(), self.router.geometry());
        let role = geometry.role_at(point);
        if role == Role::WALL
            || matches!(role.region(), Some((RegionKind::Stair | RegionKind::Exit, _)))
        {
            return None;
        }
        let near = walls.nearest(point);
        let jamb = point - near.normal * near.distance;
        // The nearest wall changes in the middle of the gap.
        let is_past_middle = |reach: f32| {
            walls.nearest(jamb + near.normal * reach).distance
                < reach - geometry.grid.cell_size / 2.0
        };
        let reaches = (1_u8..).map(|step| near.distance + 0.1 * f32::from(step));
        let past = reaches
            .take_while(|&reach| reach <= WIDEST / 2.0 + 0.1)
            .find(|&reach| is_past_middle(reach))?;
        let (beyond, far) = (jamb + near.normal * past, walls.nearest(jamb + near.normal * past));
        let gap = Opening {
            jambs: [jamb, beyond - far.normal * far.distance],
            depth: geometry.grid.cell_size,
        };
        (far.normal.dot(near.normal) < FACING && gap.width() <= WIDEST).then_some(gap)
    }

    /// A gap with those that lie in one line with it, past posts or pillars. `None` if open floor lies there.
    fn with_those_beside(&self, gap: Opening) -> Option<Vec<Opening>> {
        let geometry = self.router.geometry();
        let (step, mut gaps) = (geometry.grid.cell_size / 2.0, vec![gap]);
        for (mut jamb, aside) in [(gap.jambs[0], -gap.along()), (gap.jambs[1], gap.along())] {
            let run = |from: Vec2, is_wall: bool, most: f32| {
                let reaches = (2..(most / step) as u32).map(|steps| steps as f32 * step);
                reaches.into_iter().find(|&reach| {
                    (geometry.role_at(from + aside * reach) == Role::WALL) != is_wall
                })
            };
            while gaps.len() < MOST_SIDE_BY_SIDE {
                let Some(divider) = run(jamb, true, DIVIDER[0]) else { break };
                let next = jamb + aside * (divider - step / 2.0);
                let width = run(next, false, WIDEST).map(|width| width - step / 2.0);
                let lanes = [jamb - aside * 0.2, next + aside * 0.2];
                let are_joined = |side: f32| {
                    let offsets = (1..=(DIVIDER[1] / 0.25) as u8)
                        .map(|steps| aside.perp() * (side * 0.25 * f32::from(steps)));
                    let mut open = offsets.take_while(|&off| {
                        lanes.iter().all(|&lane| !geometry.wall_between(lane, lane + off))
                    });
                    open.any(|off| !geometry.wall_between(lanes[0] + off, lanes[1] + off))
                };
                if width < Some(2.0 * self.router.body_radius(0)) && width.is_some()
                    || !are_joined(1.0)
                    || !are_joined(-1.0)
                {
                    break;
                }
                jamb = next + aside * width?;
                gaps.push(Opening { jambs: [next, jamb], ..gap });
            }
        }
        Some(gaps)
    }
}
