//! Hands people over between a floor and a walked stair.

use super::{State, World};
use crate::geometry::Surface;
use crate::routing::Router;

/// Moves whoever has passed a seam to the same spot of the stair's other surface. All else about them
/// stays, their velocity too.
pub fn cross_seams(world: &World, state: &mut State, router: &Router) {
    let (State { crowd, last_sort, merging, .. }, geometry) = (state, router.geometry());
    if !geometry.has_stairways() {
        return;
    }
    for slot in 0..crowd.slots_used() {
        if crowd.is_dormant(slot) {
            continue;
        }
        let Some(foothold) = geometry.foothold(crowd.position(slot)) else { continue };
        let (Some(surface), stairway) = (foothold.passed_to(), foothold.stairway) else { continue };
        let mut position =
            crowd.position(slot) + (stairway.origin(surface) - stairway.origin(foothold.surface));
        if geometry.role_at(position) != geometry.role_at(crowd.position(slot)) {
            // A stub can lose a cell at its side to the stair beside it.
            let (on_line, _) = stairway.point_at(foothold.depth(0));
            position = on_line + (stairway.origin(surface) - stairway.origin(Surface::Lower));
        }
        crowd.set_position(slot, position);
        last_sort.invalidate();
        let (leg, goal) = (crowd.leg[slot] as usize, crowd.goal.get(slot));
        crowd.take_route(
            slot,
            router.route_beyond_seam(leg, stairway.stair, crowd.traveller(slot), goal, position),
        );
        if let Some(flight) = router.flight_walked(crowd.leg[slot] as usize) {
            merging.note_turn(flight, crowd, slot, &world.population, router);
        }
    }
}
