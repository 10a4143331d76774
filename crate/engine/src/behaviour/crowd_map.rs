//! Where the crowd is and how fast it moves, as people judge it. Live routes are solved from this.

use super::congestion::{EACH_INCAPACITATED, IN_HAZARD};
use super::exit_choice::is_long_before_start;
use crate::agents::Crowd;
use crate::context::StepContext;
use crate::cores::Cores;
use crate::fire::Air;
use crate::numbers::Limited;
use crate::routing::{Load, Mesh, Router};
use crate::scenario::Scenario;

/// How long a place's crowd is remembered, s. It keeps people from swinging between two routes.
const MEMORY: f32 = 4.0;
/// Fewer remembered people than this are forgotten.
const FORGOTTEN: f32 = 0.01;
/// Each place counts as if so many people a square metre were walking freely in it besides.
const BENEFIT_OF_DOUBT: f32 = 0.05;
/// A crowd that stands is taken to be this many times as slow as free walking.
const STANDSTILL: f32 = 30.0;
/// A second lost in a crowd counts as this many. Otherwise a queue's flanks, which move last, would
/// be judged by its middle.
const IMPATIENCE: f32 = 1.6;
/// Someone who has just started is not yet slow because of others, s.
const STARTING_TIME: f32 = 1.5;
/// Routes may march over so many places for each simulated second, and so many more for each person who has started.
/// On a plan that needs more they are solved less often, but at least at the longest interval, s.
const PLACES_A_SECOND: f32 = 3000.0;
const PLACES_A_PERSON: f32 = 6.0;
const LONGEST_INTERVAL: f32 = 8.0;

/// The recent walkers of one place, as running means.
#[derive(Debug, Clone, Copy, Default)]
struct Walkers {
    people: f32,
    /// The sum of their speeds along their routes, each as a share of that person's free speed.
    progress: f32,
}

/// One entry for each place of the router's mesh.
#[derive(Debug, Clone)]
pub struct CrowdMap {
    avoids_hazards: bool,
    /// On journeys everyone may stand for long, and then no route need be solved.
    has_journeys: bool,
    /// When the latest survey was made, and when the next is due, s.
    surveyed_at: Option<f32>,
    next_survey: f32,
    walkers: Vec<Walkers>,
    loads: Vec<Load>,
    /// The same for each flight, of those who walk it between its seams.
    flight_walkers: Vec<Walkers>,
    flight_loads: Vec<Load>,
    /// For each leg that anyone follows, how far from its end they are at most, m.
    reaches: Vec<Option<f32>>,
}

impl CrowdMap {
    /// An empty floor, or `None` in a run without live routes.
    pub fn new(scenario: &Scenario, router: &Router) -> Option<Self> {
        scenario.has_live_routes().then(|| Self {
            avoids_hazards: scenario.avoids_hazards(),
            has_journeys: scenario.has_journeys(),
            surveyed_at: None,
            next_survey: 0.0,
            walkers: vec![Walkers::default(); router.mesh().places.count()],
            flight_walkers: vec![Walkers::default(); router.flights().len()],
            flight_loads: vec![Load::EMPTY; router.flights().len()],
            reaches: vec![None; router.leg_count()],
            loads: vec![Load::EMPTY; router.mesh().places.count()],
        })
    }

    /// Solves a router's live routes by the latest survey. Returns how many places that marched over.
    pub fn inform(&self, router: &mut Router, cores: Cores) -> usize {
        if self.has_journeys && self.reaches.iter().all(Option::is_none) {
            router.forget_loads();
            return 0;
        }
        router.set_loads(&self.loads, &self.flight_loads, &self.reaches, cores)
    }

    pub fn is_survey_due(&self, time: f32) -> bool {
        time >= self.next_survey
    }

    /// Sets the time of the next survey, by how many places the routes of the latest marched over.
    pub fn note_work(&mut self, places: usize, crowd: &Crowd, time: f32) {
        let started = crowd.standing().filter(|&slot| time >= crowd.start_time[slot]).count();
        let allowance = PLACES_A_SECOND + PLACES_A_PERSON * started as f32;
        self.next_survey = time + (places as f32 / allowance).at_most(LONGEST_INTERVAL);
    }

    pub fn survey(&mut self, crowd: &Crowd, context: StepContext) {
        let (mesh, time) = (context.router.mesh(), context.time);
        self.count_walkers(crowd, context.router, time);
        self.judge_loads(mesh);
        self.judge_flights(context.router);
        let is_smoky =
            context.hazards.avoided_air().is_some_and(|air| self.judge_smoke(air, context));
        self.measure_reaches(crowd, context, is_smoky);
        if self.avoids_hazards {
            for (load, &centre) in self.loads.iter_mut().zip(&mesh.places.centres) {
                if let Some(threat) = context.hazards.threat(centre, time) {
                    load.slowness += IN_HAZARD * threat.closeness.powi(3);
                }
            }
        }
        for slot in crowd.occupied().filter(|&slot| crowd.is_incapacitated(slot)) {
            if let Some(place) = mesh.places.at(crowd.position(slot)) {
                self.loads[place].slowness += EACH_INCAPACITATED;
            }
        }
    }

    fn count_walkers(&mut self, crowd: &Crowd, router: &Router, time: f32) {
        let elapsed = self.surveyed_at.replace(time).map(|before| time - before);
        let renewal = elapsed.map_or(1.0, |elapsed| elapsed / (elapsed + MEMORY.at_most(time)));
        for walkers in self.walkers.iter_mut().chain(&mut self.flight_walkers) {
            let kept = if walkers.people < FORGOTTEN { 0.0 } else { 1.0 - renewal };
            walkers.people *= kept;
            walkers.progress *= kept;
        }
        for slot in crowd.standing().filter(|&slot| time >= crowd.start_time[slot]) {
            let Some(place) = router.mesh().places.at(crowd.position(slot)) else { continue };
            let walkers = match router.flight_walked(crowd.leg[slot] as usize) {
                Some(flight) => &mut self.flight_walkers[flight],
                None => &mut self.walkers[place],
            };
            // Those who mean to walk slowly, as with their group, are not held up.
            let desired = crowd.desired(slot);
            let share = if time < crowd.start_time[slot] + STARTING_TIME {
                1.0
            } else {
                crowd.velocity(slot).dot(desired) / desired.length_squared().at_least(1e-6)
            };
            walkers.people += renewal;
            walkers.progress += renewal * share.clamp(0.0, 1.0);
        }
    }

    /// Makes each second in smoke count for more, whether it is walked or queued. Returns whether there is any smoke.
    fn judge_smoke(
        &mut self,
        air: &Air,
        StepContext { router, time, geometry, .. }: StepContext,
    ) -> bool {
        let on_floors =
            router.mesh().places.centres.iter().map(|&centre| air.route_cost(centre, time));
        let on_flights = router.flights().iter().map(|flight| {
            let (sum, count) =
                flight.waypoints(geometry).fold((0.0, 0.0_f32), |(sum, count), point| {
                    (sum + air.route_cost(point, time), count + 1.0)
                });
            (sum / count.at_least(1.0)).at_least(1.0)
        });
        let mut is_smoky = false;
        for (load, cost) in
            self.loads.iter_mut().chain(&mut self.flight_loads).zip(on_floors.chain(on_flights))
        {
            (load.slowness, load.smoke) = (load.slowness * cost, cost);
            is_smoky |= cost > 1.0;
        }
        is_smoky
    }

    fn measure_reaches(
        &mut self,
        crowd: &Crowd,
        StepContext { router, time, .. }: StepContext,
        is_smoky: bool,
    ) {
        // A hazard or smoke can bar the shortest path of an exit that is the best by another way, so every leg
        // is marched in full.
        if self.avoids_hazards || is_smoky {
            return self.reaches.fill(Some(f32::MAX));
        }
        self.reaches.fill(None);
        let is_under_way =
            |&slot: &usize| crowd.follows_legs(slot) && !is_long_before_start(crowd, slot, time);
        for slot in crowd.standing().filter(is_under_way) {
            let leg = crowd.leg[slot] as usize;
            if let Some(left) = router.left_of_leg(leg, crowd.radius[slot], crowd.position(slot)) {
                self.reaches[leg] = Some(self.reaches[leg].unwrap_or_default().at_least(left));
            }
        }
    }

    fn judge_flights(&mut self, router: &Router) {
        let flights = router.flights().iter().zip(&self.flight_walkers);
        for (load, (flight, walkers)) in self.flight_loads.iter_mut().zip(flights) {
            let area = (flight.length * flight.width).at_least(1.0);
            *load = load_of(walkers.people / area, walkers.progress / area);
        }
    }

    /// Each place counts twice, and its neighbours once.
    fn judge_loads(&mut self, mesh: &Mesh) {
        for floor in &mesh.floors {
            let (walkers, loads) =
                (&self.walkers[floor.places.clone()], &mut self.loads[floor.places.clone()]);
            let fullness = &mesh.places.fullness[floor.places.clone()];
            loads.fill(Load::EMPTY);
            let has_people = |&place: &usize| walkers[place].people > 0.0;
            for centre in (0..walkers.len()).filter(has_people) {
                let around = |place: usize| floor.sides(place).iter().map(|side| side.to as usize);
                for place in around(centre).chain([centre]) {
                    if loads[place].density > 0.0 {
                        continue;
                    }
                    let (mut people, mut progress, mut squares) = (0.0, 0.0, 0.0);
                    for near in around(place).chain([place, place]) {
                        people += walkers[near].people;
                        progress += walkers[near].progress;
                        squares += fullness[near].at_least(0.5);
                    }
                    let area = squares * mesh.square * mesh.square;
                    loads[place] = load_of(people / area, progress / area);
                }
            }
        }
    }

    /// The memory that a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.walkers)
            + size_of_val(&*self.loads)
            + 2 * size_of_val(&*self.flight_loads)
    }
}

/// `progress` is the density, with each person counted by the share of their speed that they keep.
fn load_of(density: f32, progress: f32) -> Load {
    let lost = density - progress;
    let slowness = (density + BENEFIT_OF_DOUBT) / (progress + lost / STANDSTILL + BENEFIT_OF_DOUBT);
    Load { slowness: 1.0 + IMPATIENCE * (slowness - 1.0).at_least(0.0), density, smoke: 1.0 }
}
