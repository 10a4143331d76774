//! Frees those whom the crowd has pressed to where no route starts.

use glam::IVec2;

use crate::agents::{Crowd, Intent, LastSort};
use crate::routing::Router;

/// If pressure pushes a person through a gap that is narrower than their body, they have no route
/// out. Their radius then shrinks, for the rest of the run, to the largest body size that has one.
pub fn shrink_the_trapped(crowd: &mut Crowd, open: &Router) {
    if open.body_sizes() == 1 {
        return;
    }
    for slot in 0..crowd.slots_used() {
        if crowd.has_goal(slot)
            || crowd.is_dormant(slot)
            || crowd.intent_of(slot) == Intent::Stay
            || !crowd.is_standing(slot)
            || crowd.is_step_free(slot)
            || crowd.is_helpless(slot)
        {
            continue;
        }
        let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
        let mut sizes = 0..=open.body_size(radius);
        if let Some(body) = sizes.rfind(|&body| open.has_any_route(body, position)) {
            crowd.radius[slot] = radius.min(open.body_radius(body));
        }
    }
}

/// A crowd can press a centre into a cell at a wall from which no route starts, although one starts
/// beside it, or right on to a wall's face, from which no step is clear. Forces would push the
/// person out again; without them they are stepped out.
pub fn free_from_nooks(crowd: &mut Crowd, last_sort: &mut LastSort, router: &Router, time: f32) {
    /// Someone with a goal is looked at once they have made no progress for this long, s.
    const LONG_STILL: f32 = 10.0;
    /// A centre this near to a wall is on its face, in cells.
    const ON_THE_FACE: f32 = 1e-3;
    let geometry = router.geometry();
    for slot in 0..crowd.slots_used() {
        let is_still = match crowd.has_goal(slot) {
            true => time - crowd.last_progress[slot] > LONG_STILL,
            false => crowd.intent_of(slot) != Intent::Stay,
        };
        if !is_still || crowd.is_dormant(slot) || !crowd.is_standing(slot) {
            continue;
        }
        let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
        if router.walls().is_clear_by(position, radius + geometry.grid.cell_size) {
            continue;
        }
        let body = router.body_size(radius);
        let is_on_face =
            router.walls().nearest(position).distance < ON_THE_FACE * geometry.grid.cell_size;
        if !is_on_face && (crowd.has_goal(slot) || router.has_any_route(body, position)) {
            continue;
        }
        let steps = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];
        let steps = is_on_face.then_some((0, 0)).into_iter().chain(steps);
        let cell = geometry.grid.cell(geometry.grid.index_at(position));
        let mut beside =
            steps.map(|step| geometry.grid.centre(geometry.grid.index(cell + IVec2::from(step))));
        if let Some(spot) = beside.find(|&spot| {
            !geometry.wall_between(position, spot) && router.has_any_route(body, spot)
        }) {
            crowd.set_position(slot, spot);
            last_sort.invalidate();
        }
    }
}
