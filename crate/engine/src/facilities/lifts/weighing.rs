//! Who waits for a lift, and who takes the stairs.
//!
//! People are assumed to know the wait, as a lobby's sign would show it. Each counts those who are
//! ahead of them, on their own floor and on the floors that are served first. If all went by one
//! figure, all would make for the lift at once, and then all give up.

use std::collections::BTreeSet;

use super::{Bank, Car, Trip};
use crate::agents::{Activity, Crowd};
use crate::facilities::Service;
use crate::routing::{Route, Router};

/// The lift must save this much for someone to make for it, s.
const CLEAR_GAIN: f32 = 5.0;
/// Someone who has settled on it stays until it takes this many times as long as the stairs, and so
/// many seconds more.
const STAYING: [f32; 2] = [1.2, 15.0];

/// Someone who could take one trip.
struct Candidate {
    slot: usize,
    by_lift: Route,
    /// The walk to the lift's door, m.
    to_door: f32,
    /// The quickest route by stairs, and its effort with the crowds on it, m; `None` for someone who
    /// needs the lift.
    by_stairs: Option<(Route, f32)>,
    has_settled: bool,
}

/// Sends to one lift those whom it brings out sooner, and to the stairs those who had better give up.
pub fn weigh(bank: &Bank, cars: &[Car], service: &mut Service) {
    let (router, lift) = (service.context.router, &bank.lift);
    let mut on_floors = vec![Vec::new(); router.geometry().floors.len()];
    for slot in service.crowd.standing().filter(|&slot| may_weigh(slot, service)) {
        on_floors[router.geometry().floor_at(service.crowd.position(slot))].push(slot);
    }
    // The seconds of work that each car has before it comes to a trip.
    let mut work: Vec<f64> = cars.iter().map(|car| car.busy_for(service.time())).collect();
    for &Trip { flight, from, to } in &bank.trips {
        let slots = on_floors[lift.floors[from]].iter();
        let mut candidates: Vec<_> =
            slots.filter_map(|&slot| Candidate::new(service.crowd, slot, flight, router)).collect();
        candidates
            .sort_by_key(|own| (own.by_stairs.is_some(), !own.has_settled, own.to_door.to_bits()));
        let own_cars: BTreeSet<usize> =
            router.flights()[flight].rides.iter().map(|ride| ride.on.car).collect();
        let cars = own_cars.len() as u32;
        let backlog = own_cars.iter().map(|&car| work[car]).sum::<f64>() / f64::from(cars);
        let coming = bank.travel_time(to, from);
        let carrying =
            lift.carrying_time(lift.capacity, bank.elevations[to] - bank.elevations[from]);
        let (round_trip, mut places) = (coming + carrying + lift.half_door_time(), 0);
        for Candidate { slot, by_lift, to_door, by_stairs, has_settled } in candidates {
            if let Some((route, effort)) = by_stairs {
                let (speed, loads_ahead) = (service.crowd.free_speed[slot], places / lift.capacity);
                let wait = backlog + f64::from(loads_ahead / cars) * round_trip + coming;
                let beyond = by_lift.distance - to_door - router.flights()[flight].effort;
                let time = (wait as f32).max(to_door / speed) + carrying as f32 + beyond / speed;
                let most = match has_settled {
                    true => STAYING[0] * effort / speed + STAYING[1],
                    false => effort / speed - CLEAR_GAIN,
                };
                if has_settled != (time < most) {
                    service.crowd.take_route(slot, Some(if has_settled { route } else { by_lift }));
                }
                if time >= most {
                    continue;
                }
            }
            places += bank.places_of(slot, service);
        }
        let share = f64::from(places.div_ceil(lift.capacity)) * round_trip / f64::from(cars);
        own_cars.iter().for_each(|&car| work[car] += share);
    }
}

/// Those who are bound for a lift count. Of the others, those who have left their floor keep to the
/// stairs, and so do groups, who would be parted.
fn may_weigh(slot: usize, service: &Service) -> bool {
    let (crowd, router) = (&*service.crowd, service.context.router);
    let (position, geometry) = (crowd.position(slot), router.geometry());
    let is_free = || {
        geometry.floor_at(position) == service.population.floor_of(crowd.zone[slot] as usize)
            && geometry.foothold(position).is_none()
            && crowd.group_of(slot).is_none()
            && crowd.follows_legs(slot)
            && !crowd.is_step_free(slot)
    };
    crowd.activity(slot, service.context.time) == Activity::Walking
        && (router.lift_ahead(crowd.leg[slot] as usize).is_some() || is_free())
}

impl Candidate {
    fn new(crowd: &Crowd, slot: usize, flight: usize, router: &Router) -> Option<Self> {
        let (traveller, goal, position) =
            (crowd.traveller(slot), crowd.goal.get(slot), crowd.position(slot));
        let (leg, bound_for) = (router.leg_to(flight), router.lift_ahead(crowd.leg[slot] as usize));
        let by_lift = router.route_by(leg, traveller, goal, position)?;
        let on_foot = router
            .routes(traveller, goal, position)
            .filter(|route| !traveller.is_step_free && router.lift_ahead(route.leg).is_none());
        let by_stairs = on_foot
            .map(|route| (route, route.distance + router.delays(route.leg, position).best))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let has_settled = bound_for == Some(flight);
        let to_door = router.left_of_leg(leg, traveller.radius, position)?;
        (has_settled || (bound_for.is_none() && by_stairs.is_some())).then_some(Self {
            slot,
            by_lift,
            to_door,
            by_stairs,
            has_settled,
        })
    }
}
