//! Helpers who fetch people, and refuges for those who have no way out.
//!
//! Helpers who have reached someone ride with them, so the team moves as one body of that person's
//! size and speed. At an exit or a refuge they let go, and fetch the next.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;

use super::doors::cells_outwards;
use super::{Occurrence, Service};
use crate::agents::{Activity, Intent, RiderSlot};
use crate::geometry::Role;
use crate::routing::{Goal, Route, Router};
use crate::scenario::{RegionKind, Scenario};

/// A helper has reached someone within this walk of them, m, beyond their two radii.
const ARMS_LENGTH: f32 = 0.5;
/// Someone in a refuge stops this near to its middle, m, or when they have been held up this long, s.
const SETTLED: [f32; 2] = [0.3, 2.0];
/// In choosing whom to fetch, a floor up or down counts as this far, m.
const FLOOR_APART: f32 = 20.0;
/// A helper who waits for a way to open looks again after this long, s.
const LOOKING_AGAIN: f32 = 1.0;
/// Helpers who let go look for room in so many cells around them.
const CELLS_TRIED: usize = 2000;

/// The helpers of one person.
#[derive(Debug, Clone)]
struct Team {
    /// The person's id, and the cell where they wait.
    person: u32,
    spot: usize,
    /// How many helpers they need.
    size: usize,
    /// The helpers who are with them.
    holding: Vec<RiderSlot>,
    /// Where the person last was on a floor or a stair, m.
    position: Vec2,
    stage: Stage,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Gathering,
    UnderWay,
    /// The helpers wait only for room to stand in.
    LettingGo,
}

#[derive(Debug, Clone)]
pub struct Rescue {
    /// The cell in the middle of each patch of refuge.
    refuges: Arc<[usize]>,
    /// The positions of the areas that are refuges.
    areas: Arc<[usize]>,
    has_helpers: bool,
    teams: Vec<Team>,
}

impl Rescue {
    pub fn new(scenario: &Scenario, open: &Router) -> Self {
        let (is_used, geometry) =
            (scenario.has_errands() && scenario.has_step_free_people(), open.geometry());
        let areas: Arc<[usize]> = (0..scenario.areas.len())
            .filter(|&area| scenario.areas[area].refuge && is_used)
            .collect();
        let is_refuge = |role: Role| matches!(role.region(), Some((RegionKind::Area, area)) if areas.contains(&area));
        let mut refuges =
            if areas.is_empty() { Vec::new() } else { geometry.middle_cells(is_refuge) };
        let polygons = areas.iter().filter(|&&area| scenario.areas[area].polygon.is_some());
        refuges.extend(
            polygons.map(|&area| geometry.grid.index_at(open.areas()[area].middle(geometry))),
        );
        let has_helpers = scenario.has_errands() && scenario.has_people_to_fetch();
        Self { refuges: refuges.into(), areas, has_helpers, teams: Vec::new() }
    }

    /// The helpers who are with someone.
    pub fn riders(&self) -> impl Iterator<Item = RiderSlot> {
        self.teams.iter().flat_map(|team| team.holding.iter().copied())
    }

    /// Gives errands, and ends them. It is called before people choose their exits.
    pub fn serve(&mut self, service: &mut Service) {
        if self.has_helpers {
            self.follow_teams(service);
            self.send_helpers(service);
        }
        if !self.refuges.is_empty() {
            self.shelter(service);
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.teams) + self.riders().count() * size_of::<RiderSlot>()
    }

    fn is_in_refuge(&self, slot: usize, service: &Service) -> bool {
        let (router, position) = (service.context.router, service.crowd.position(slot));
        self.areas.iter().any(|&area| router.areas()[area].contains(router.geometry(), position))
    }

    /// The route to the nearest refuge on the floor of the person in a slot.
    fn route_to_refuge(&self, slot: usize, service: &Service) -> Option<Route> {
        let (crowd, router, geometry) =
            (&*service.crowd, service.context.router, service.context.geometry);
        let (traveller, position) = (crowd.traveller(slot), crowd.position(slot));
        let is_on_floor = |&&cell: &&usize| {
            geometry.floor_at(geometry.grid.centre(cell)) == geometry.floor_at(position)
        };
        let near = self.refuges.iter().filter(is_on_floor).filter(|_| traveller.is_step_free);
        let routes = near.filter_map(|&cell| router.route(traveller, Goal::Spot(cell), position));
        routes.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// Whether there is anywhere better for the person in a slot to be.
    fn has_somewhere_to_go(&self, slot: usize, service: &Service) -> bool {
        if service.crowd.intent_of(slot) == Intent::Stay {
            return false;
        }
        service.choice.knows_way_out(service.crowd, slot, service.context.router)
            || (!self.is_in_refuge(slot, service) && self.route_to_refuge(slot, service).is_some())
    }

    /// Sends to a refuge those who have no way out, and stops them there.
    fn shelter(&self, service: &mut Service) {
        let (router, time) = (service.context.router, service.context.time);
        for slot in 0..service.crowd.slots_used() {
            let crowd = &*service.crowd;
            if !crowd.is_standing(slot) || !crowd.is_step_free(slot) || crowd.is_helpless(slot) {
                continue;
            }
            let (is_in, has_way_out) = (
                self.is_in_refuge(slot, service),
                service.choice.knows_way_out(crowd, slot, router),
            );
            if crowd.errand(slot).is_some() {
                let has_arrived = |route: Route| {
                    route.distance < SETTLED[0]
                        || (is_in && time - crowd.last_progress[slot] > SETTLED[1])
                };
                if has_way_out || crowd.route(slot, router).is_none_or(has_arrived) {
                    service.crowd.goal.set(slot, Goal::None);
                }
            } else if !is_in && !has_way_out {
                let route = self
                    .route_to_refuge(slot, service)
                    .filter(|route| route.distance >= SETTLED[0]);
                route.into_iter().for_each(|route| service.crowd.set_off(slot, route, time));
            }
        }
    }

    /// Lets helpers join their teams, and teams set off and break up.
    fn follow_teams(&mut self, service: &mut Service) {
        let mut teams = std::mem::take(&mut self.teams);
        let (crowd, population) = (&*service.crowd, service.population);
        let fetched = crowd
            .occupied()
            .chain(crowd.riders())
            .filter(|&slot| population.profile_of(crowd, slot).helpers > 0);
        // Someone who rides has no floor slot.
        let slots: BTreeMap<u32, Option<usize>> = fetched
            .map(|slot| (crowd.id[slot], (slot < crowd.slot_count()).then_some(slot)))
            .collect();
        let mut coming = helpers_by_spot(service);
        for team in &mut teams {
            match slots.get(&team.person) {
                Some(None) => continue,
                Some(&Some(slot)) if service.crowd.is_standing(slot) => {
                    self.follow(team, slot, coming.remove(&team.spot).unwrap_or_default(), service);
                }
                _ => team.stage = Stage::LettingGo,
            }
            if team.stage == Stage::LettingGo {
                let_go(team, service);
            }
        }
        // Those whose team is gone.
        coming.into_values().flatten().for_each(|slot| service.crowd.goal.set(slot, Goal::None));
        teams.retain(|team| team.stage != Stage::LettingGo || !team.holding.is_empty());
        self.teams = teams;
    }

    /// `slot` is that of the team's person, and `coming` has those of the helpers on their way.
    fn follow(&self, team: &mut Team, slot: usize, mut coming: Vec<usize>, service: &mut Service) {
        let (router, time) = (service.context.router, service.context.time);
        team.position = service.crowd.position(slot);
        let crowd = &mut *service.crowd;
        coming.retain(|&helper| {
            let reach = ARMS_LENGTH + crowd.radius[slot] + crowd.radius[helper];
            let left = crowd.route(helper, router).map(|route| route.distance);
            let is_coming = team.stage == Stage::Gathering && left.is_some_and(|left| left > reach);
            if !is_coming {
                crowd.goal.set(helper, Goal::None);
                if left.is_some() && team.stage == Stage::Gathering {
                    team.holding.push(crowd.start_riding(helper));
                }
            }
            is_coming
        });
        for &rider in &team.holding {
            crowd
                .set_position(crowd.slot_of_rider(rider), router.geometry().on_plan(team.position));
        }
        if team.stage == Stage::Gathering && team.holding.len() >= team.size {
            let ready = time + service.population.profile_of(crowd, slot).preparation;
            (crowd.helpless[slot], crowd.start_time[slot]) = (0, crowd.start_time[slot].max(ready));
            team.stage = Stage::UnderWay;
            router.forget_spot(team.spot);
            return;
        }
        let is_over = match team.stage {
            Stage::Gathering => coming.is_empty() && team.holding.is_empty(),
            _ => !crowd.has_goal(slot) && !self.has_somewhere_to_go(slot, service),
        };
        if is_over {
            (service.crowd.helpless[slot], team.stage) = (1, Stage::LettingGo);
        }
    }

    /// Each helper without an errand joins a team that is short of one, or else goes to the nearest
    /// who waits. One who can do nothing stays for as long as a way may still open.
    fn send_helpers(&mut self, service: &mut Service) {
        let (crowd, population, geometry) =
            (&*service.crowd, service.population, service.context.geometry);
        let assists = |&slot: &usize| population.profile_of(crowd, slot).assists;
        let is_free = |&slot: &usize| {
            crowd.activity(slot, service.context.time) == Activity::Walking
                && crowd.errand(slot).is_none()
                && crowd.intent_of(slot) != Intent::Approach
        };
        let free: Vec<usize> = crowd.standing().filter(assists).filter(is_free).collect();
        if free.is_empty() {
            return;
        }
        let helpers = crowd.standing().chain(crowd.riders()).filter(assists).count();
        let needs_team = |&slot: &usize| {
            crowd.is_helpless(slot)
                && population.profile_of(crowd, slot).helpers as usize <= helpers
                && self.teams.iter().all(|team| team.person != crowd.id[slot])
        };
        let (mut waiting, without_way): (Vec<usize>, Vec<usize>) = crowd
            .standing()
            .filter(needs_team)
            .partition(|&slot| self.has_somewhere_to_go(slot, service));
        let mut coming = helpers_by_spot(service);
        for helper in free {
            let crowd = &*service.crowd;
            let route_to = |spot: usize| {
                service.context.router.route(
                    crowd.traveller(helper),
                    Goal::Spot(spot),
                    crowd.position(helper),
                )
            };
            let is_short = |team: &&Team| {
                team.stage == Stage::Gathering
                    && team.holding.len() + coming.get(&team.spot).map_or(0, Vec::len) < team.size
            };
            let joined = self
                .teams
                .iter()
                .filter(is_short)
                .find_map(|team| Some((team.spot, route_to(team.spot)?)));
            let errand = joined.or_else(|| {
                let place = |slot: usize| geometry.point_of(geometry.on_plan(crowd.position(slot)));
                let (floor, point) = place(helper);
                waiting.sort_by_cached_key(|&slot| {
                    let (own_floor, own) = place(slot);
                    (own.distance(point) + FLOOR_APART * own_floor.abs_diff(floor) as f32).to_bits()
                });
                let spot_of = |slot: usize| geometry.grid.index_at(crowd.position(slot));
                let reachable = waiting
                    .iter()
                    .enumerate()
                    .filter(|&(_, &slot)| !geometry.is_in_annex(crowd.position(slot)));
                let (at, route) = reachable
                    .into_iter()
                    .find_map(|(at, &slot)| Some((at, route_to(spot_of(slot))?)))?;
                let slot = waiting.remove(at);
                self.teams.push(Team {
                    person: crowd.id[slot],
                    spot: spot_of(slot),
                    size: population.profile_of(crowd, slot).helpers as usize,
                    holding: Vec::new(),
                    position: crowd.position(slot),
                    stage: Stage::Gathering,
                });
                Some((spot_of(slot), route))
            });
            if let Some((spot, route)) = errand {
                coming.entry(spot).or_default().push(helper);
                service.crowd.set_off(helper, route, service.context.time);
            } else if service.time() < service.last_opening
                && !(waiting.is_empty() && without_way.is_empty())
                && service.crowd.intent_of(helper).wants_exit()
                && geometry.foothold(service.crowd.position(helper)).is_none()
            {
                service.crowd.start_time[helper] = service.context.time + LOOKING_AGAIN;
            }
        }
    }
}

/// The slots of the helpers who are on their way to each spot.
fn helpers_by_spot(service: &Service) -> BTreeMap<usize, Vec<usize>> {
    let (crowd, mut by_spot) = (&*service.crowd, BTreeMap::<_, Vec<_>>::new());
    for slot in crowd.standing().filter(|&slot| service.population.profile_of(crowd, slot).assists)
    {
        if let Some(spot) = crowd.errand(slot) {
            by_spot.entry(spot).or_default().push(slot);
        }
    }
    by_spot
}

/// Sets down those of a team's helpers who find room.
fn let_go(team: &mut Team, service: &mut Service) {
    let (router, grid) = (service.context.router, service.context.geometry.grid);
    let cells = cells_outwards(router, grid.index_at(team.position)).take(CELLS_TRIED);
    let spots: Vec<Vec2> = cells.map(|index| grid.centre(index)).collect();
    service.occupancy.fill(service.crowd);
    team.holding.retain(|&rider| {
        let Some(spot) = service.vacancy_for(rider, &spots) else { return true };
        let slot = service.set_down(rider, spot);
        service.occurrences.push(Occurrence::Landed { slot, length: 0.0 });
        false
    });
}
