//! The people of one moment, as drawing, trajectories and results read them.

use glam::Vec2;

use super::Simulation;
use crate::agents::{Activity, Crowd, Manoeuvre, Occupancy};
use crate::behaviour::is_barred_by_hazard;
use crate::facilities::{Facilities, Phase};
use crate::journeys::Pursuit;
use crate::movement::HeadingScores;
use crate::routing::{Goal, Route, Router, Traveller};

/// Someone who gains on their goal at less than this share of their free speed is held up.
const HELD_UP_SHARE: f32 = 0.5;
/// Nobody counts as held up while they are still getting going, s.
const STARTING_TIME: f32 = 1.0;

/// Everyone who has appeared and not yet left, at one moment.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    simulation: &'a Simulation,
}

/// One person of a [`Frame`].
#[derive(Clone, Copy)]
pub struct Person<'a> {
    simulation: &'a Simulation,
    slot: usize,
}

/// A place as scenarios and results give it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Location {
    /// The floor's position in the scenario's list.
    pub floor: usize,
    /// Metres from that floor's bottom-left corner, with y upwards.
    pub point: Vec2,
}

/// One car of a lift, in a [`Frame`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LiftCar {
    /// The lift's position in the scenario's list.
    pub lift: usize,
    /// The car's middle on the sheet, at the floor where it is or last was, m.
    pub middle: Vec2,
    /// The height of the car's floor, m.
    pub elevation: f32,
    /// What the car is doing.
    pub phase: Phase,
    /// How many people are in it.
    pub riders: usize,
}

/// The bodies on the sheet, as columns of equal length that can be drawn without copying. A disc
/// that stands for nobody lies far off the sheet.
#[derive(Clone, Copy, Default)]
pub struct Discs<'a> {
    /// The centres' x and y, m.
    pub centres: [&'a [f32]; 2],
    /// The velocities' x and y, m/s.
    pub velocities: [&'a [f32]; 2],
    /// The radii, m.
    pub radii: &'a [f32],
}

impl<'a> Frame<'a> {
    pub(super) fn of(simulation: &'a Simulation) -> Self {
        Self { simulation }
    }

    #[inline]
    fn crowd(self) -> &'a Crowd {
        &self.simulation.state.crowd
    }

    /// The person in the slot that an occurrence or an [`Occupancy`] names.
    #[inline]
    pub(crate) fn in_slot(self, slot: usize) -> Person<'a> {
        Person { simulation: self.simulation, slot }
    }

    /// The people who are on a floor or a walked stair, with the incapacitated.
    pub fn on_floors(self) -> impl Iterator<Item = Person<'a>> {
        self.crowd().occupied().map(move |slot| self.in_slot(slot))
    }

    /// Every slot from this one on is vacant, or a rider's.
    #[inline]
    pub(crate) fn floor_slots(self) -> usize {
        self.crowd().slots_used()
    }

    /// The people on a floor who are not incapacitated.
    pub fn standing(self) -> impl Iterator<Item = Person<'a>> {
        self.crowd().standing().map(move |slot| self.in_slot(slot))
    }

    /// Those whom the plan shows: the people of [`Self::on_floors`], and the riders on a stair or an
    /// escalator that has a footprint.
    pub fn on_plan(self) -> impl Iterator<Item = Person<'a>> {
        self.on_floors().chain(self.riders_on_plan())
    }

    pub(crate) fn standing_count(self) -> usize {
        self.crowd().standing_count()
    }

    pub(crate) fn riders_on_plan(self) -> impl Iterator<Item = Person<'a>> {
        let router = self.simulation.router();
        let has_footprint = move |flight: usize| {
            router.geometry().stairway(router.flights()[flight].owner).is_some()
        };
        let riders = self.on_stairs().filter(move |&(_, flight, _)| has_footprint(flight));
        riders.map(|(person, ..)| person)
    }

    /// The cars of all lifts.
    pub fn lift_cars(self) -> impl Iterator<Item = LiftCar> {
        let (lifts, time) = (&self.simulation.state.facilities.lifts, self.simulation.time());
        lifts.cars().map(move |(lift, car)| LiftCar {
            lift,
            middle: car.middle,
            elevation: lifts.elevation_of(lift, car, time) as f32,
            phase: car.phase,
            riders: car.riders().count(),
        })
    }

    /// Each person in a lift, and each helper who is with the person that they fetch.
    pub fn carried(self) -> impl Iterator<Item = Person<'a>> {
        let Facilities { lifts, rescue, .. } = &self.simulation.state.facilities;
        let riders = lifts.cars().flat_map(|(_, car)| car.riders()).chain(rescue.riders());
        riders.map(move |rider| self.in_slot(self.crowd().slot_of_rider(rider)))
    }

    /// Each person on a queue stair or a running escalator, with their flight and how far along it they are, m.
    pub fn on_stairs(self) -> impl Iterator<Item = (Person<'a>, usize, f32)> {
        self.simulation.state.facilities.stairs.rides().map(move |ride| {
            (self.in_slot(self.crowd().slot_of_rider(ride.rider)), ride.flight, ride.progress)
        })
    }

    /// The people on floors, and then the riders.
    pub fn everyone(self) -> impl Iterator<Item = Person<'a>> {
        self.on_floors().chain(self.crowd().riders().map(move |slot| self.in_slot(slot)))
    }

    /// The person with an id, unless they have yet to appear or have left.
    pub fn person(self, id: u32) -> Option<Person<'a>> {
        Some(self.in_slot(self.crowd().slot_of(id)?))
    }

    /// How many people are on their feet on each floor, as their [`Person::location`] has it.
    pub fn head_counts(self) -> Vec<u32> {
        let mut counts = vec![0; self.simulation.site().geometry().floors.len()];
        for person in self.everyone().filter(|person| !person.is_incapacitated()) {
            counts[person.location().floor] += 1;
        }
        counts
    }

    /// The bodies of those on floors.
    pub fn discs(self) -> Discs<'a> {
        let (crowd, used) = (self.crowd(), ..self.crowd().slots_used());
        Discs {
            centres: [&crowd.x[used], &crowd.y[used]],
            velocities: [&crowd.velocity_x[used], &crowd.velocity_y[used]],
            radii: &crowd.radius[used],
        }
    }

    /// The person that each of [`Self::discs`] stands for.
    pub fn disc_owners(self) -> impl Iterator<Item = Option<Person<'a>>> {
        let crowd = self.crowd();
        (0..crowd.slots_used()).map(move |slot| crowd.is_occupied(slot).then(|| self.in_slot(slot)))
    }

    /// Puts those on floors into a grid, for finding who is near whom.
    pub(crate) fn fill(self, occupancy: &mut Occupancy) {
        occupancy.fill(self.crowd());
    }
}

impl Person<'_> {
    #[inline]
    fn crowd(&self) -> &Crowd {
        &self.simulation.state.crowd
    }

    pub(crate) fn slot(self) -> usize {
        self.slot
    }

    /// The person's number, which counts from 0 and stays with them.
    #[inline]
    pub fn id(self) -> u32 {
        self.crowd().id[self.slot]
    }

    /// The spawn zone that the person came from.
    pub fn zone(self) -> usize {
        self.crowd().zone[self.slot] as usize
    }

    /// 0 for `[people]`, or one more than the position of the person's profile.
    pub fn profile(self) -> usize {
        self.crowd().profile_of(self.slot)
    }

    /// The body's radius, m.
    #[inline]
    pub fn radius(self) -> f32 {
        self.crowd().radius[self.slot]
    }

    /// What decides which ways the person can take.
    pub fn traveller(self) -> Traveller {
        self.crowd().traveller(self.slot)
    }

    /// Whether the person waits for helpers or in a refuge, or cannot use stairs and has no other way out.
    pub fn awaits_rescue(self) -> bool {
        let Simulation { world, state, .. } = self.simulation;
        self.activity() != Activity::Riding
            && state.awaits_rescue(world, self.slot, self.simulation.router())
    }

    /// Whether the person has stood quite still on their journey since they last looked round.
    #[inline]
    pub(crate) fn is_dormant(self) -> bool {
        self.crowd().is_dormant(self.slot)
    }

    /// False for a floor slot that is vacant.
    #[inline]
    pub(crate) fn is_on_a_floor(self) -> bool {
        self.crowd().is_occupied(self.slot)
    }

    /// The position of the stair that the person walks on.
    #[inline]
    pub fn stair(self) -> Option<usize> {
        let foothold = self.simulation.site().open.geometry().foothold(self.sheet_position())?;
        (self.slot < self.crowd().slot_count()).then_some(foothold.stairway.stair)
    }

    /// The speed when walking alone, m/s.
    pub fn free_speed(self) -> f32 {
        self.crowd().free_speed[self.slot]
    }

    /// When the pre-movement time ends, s.
    pub fn start_time(self) -> f32 {
        self.crowd().start_time[self.slot]
    }

    /// Where the person is. A stair with a footprint counts as part of its lower floor. Someone on a
    /// queue stair is where they got on, and someone in a lift where it last stopped.
    pub fn location(self) -> Location {
        self.location_before(0.0)
    }

    /// Where the person was a moment ago, within the latest step.
    pub fn location_before(self, seconds: f32) -> Location {
        let geometry = self.simulation.site().geometry();
        let (floor, point) = geometry.point_of(self.plan_position() - self.velocity() * seconds);
        Location { floor, point }
    }

    /// The person's location on the sheet that holds all floors, m from its top-left corner.
    #[inline]
    pub fn plan_position(self) -> Vec2 {
        if self.slot >= self.crowd().slot_count() {
            return self.sheet_position();
        }
        self.simulation.site().open.geometry().on_plan(self.sheet_position())
    }

    /// The position that routes and walls go by, m. On a walked stair it is not the plan's.
    #[inline]
    pub fn sheet_position(self) -> Vec2 {
        self.crowd().position(self.slot)
    }

    /// The velocity on the sheet, m/s.
    #[inline]
    pub fn velocity(self) -> Vec2 {
        self.crowd().velocity(self.slot)
    }

    /// The unit direction of the route on the sheet; zero while standing.
    #[inline]
    pub fn heading(self) -> Vec2 {
        self.crowd().heading(self.slot)
    }

    /// What the person is doing.
    #[inline]
    pub fn activity(self) -> Activity {
        self.crowd().activity(self.slot, self.simulation.time() as f32)
    }

    /// Whether the person's activity is [`Activity::Incapacitated`].
    #[inline]
    pub fn is_incapacitated(self) -> bool {
        self.crowd().is_incapacitated(self.slot)
    }

    /// Where the person wants to go.
    #[inline]
    pub fn goal(self) -> Goal {
        self.crowd().goal.get(self.slot)
    }

    /// What the person's journey has them do, once their pre-movement time is over.
    #[inline]
    pub fn pursuit(self) -> Pursuit {
        let journeys = self.simulation.journeys().zip(self.simulation.site().drill.as_ref());
        journeys.map_or(Pursuit::Leaving, |(journeys, drill)| {
            journeys.pursuit(drill, self.crowd(), self.slot)
        })
    }

    /// The area that the person makes for or stays in.
    pub fn area(self) -> Option<usize> {
        self.simulation.journeys()?.area_of(self.crowd(), self.slot)
    }

    /// Where [`Goal::Waypoint`] lies on the sheet, m, if that is the person's goal.
    pub fn waypoint(self) -> Option<Vec2> {
        (self.goal() == Goal::Waypoint).then(|| self.crowd().waypoint.get(self.slot))
    }

    /// What is left of the route of someone on a floor.
    pub fn route(self) -> Option<Route> {
        if self.activity() == Activity::Riding {
            return None;
        }
        self.crowd().route(self.slot, self.simulation.router())
    }

    /// Whether the person wants to walk, but is getting on at under half their free speed.
    #[inline]
    pub fn is_held_up(self) -> bool {
        self.goal() != Goal::None
            && self.activity() == Activity::Walking
            && self.simulation.time() as f32 >= self.start_time() + STARTING_TIME
            && self.velocity().dot(self.heading()) < HELD_UP_SHARE * self.speed_wanted()
    }

    /// The share of their time that someone who wants to walk is losing, from 0 to 1. `None` for anyone else.
    #[inline]
    pub(crate) fn share_lost(self) -> Option<f32> {
        if self.goal() == Goal::None || self.activity() != Activity::Walking {
            return None;
        }
        let is_under_way = self.simulation.time() as f32 >= self.start_time() + STARTING_TIME;
        let wanted =
            self.simulation.cache.movement.own_speed().unwrap_or_else(|| self.speed_wanted());
        Some(if is_under_way && wanted > 0.0 {
            (1.0 - self.velocity().dot(self.heading()) / wanted).clamp(0.0, 1.0)
        } else {
            0.0
        })
    }

    /// The free speed in the air there, or on a stair, a slope or a journey the speed that the person tries for there, m/s.
    #[inline]
    fn speed_wanted(self) -> f32 {
        let holds_back =
            self.crowd().restraint.get(self.slot).is_some_and(|share| (1e-3..1.0).contains(share));
        if self.stair().is_some() || holds_back || self.simulation.world.lists {
            self.crowd().desired(self.slot).length()
        } else {
            self.crowd().attainable_speed(self.slot)
        }
    }

    /// When the person last came nearer to their goal, s.
    pub(crate) fn last_progress(self) -> f32 {
        self.crowd().last_progress[self.slot]
    }

    /// Whether the best route of someone on a floor leads through a hazard, or shut doors and
    /// blocked stairs leave them none to an exit that is open, or to their area.
    pub fn is_cut_off(self) -> bool {
        let Self { simulation, slot } = self;
        let has_route = |router: &Router| {
            simulation.exits().iter().enumerate().any(|(exit, state)| {
                !state.is_closed()
                    && router
                        .route(self.traveller(), Goal::Exit(exit), self.sheet_position())
                        .is_some()
            })
        };
        let has_lost_way = match self.pursuit() {
            Pursuit::Leaving => {
                (has_route(&simulation.site().open) && !has_route(simulation.router()))
                    || (simulation.journeys().is_some()
                        && !simulation.router().has_way_out(0, self.sheet_position(), &[]))
            }
            pursuit => pursuit == Pursuit::Stranded,
        };
        has_lost_way
            || (simulation.world.scenario.avoids_hazards()
                && is_barred_by_hazard(self.crowd(), slot, simulation.router()))
    }

    /// Whether the person knows that an exit is closed.
    pub fn knows_closed(self, exit: usize) -> bool {
        self.simulation.state.choice.knows_closed(self.crowd(), self.slot, exit)
    }

    /// How often the person has given up one exit for another.
    pub fn changes_of_mind(self) -> u32 {
        self.crowd().changes_of_mind[self.slot]
    }

    /// The sum of the forces that compress the body, over its circumference, N/m.
    #[inline]
    pub fn pressure(self) -> f32 {
        self.crowd().pressure[self.slot]
    }

    /// The person's health, from 1 down to 0, in a run with injuries.
    pub fn health(self) -> Option<f32> {
        self.crowd().harm.get(self.slot).map(|harm| 1.0 - harm)
    }

    /// The person's dose of gases and that of heat. Either incapacitates at 1.
    #[inline]
    pub fn doses(self) -> [f32; 2] {
        self.crowd().doses.get(self.slot)
    }

    /// Whether gases or heat have incapacitated the person.
    pub fn is_overcome(self) -> bool {
        self.is_incapacitated() && self.crowd().is_overcome(self.slot)
    }

    /// The person's level of panic, from 0 to 1, in a run with contagion.
    pub fn panic(self) -> Option<f32> {
        self.crowd().panic.get(self.slot).copied()
    }

    /// When the person appeared, s, and how far they have walked, m, in a run with traffic.
    pub(crate) fn passage(self) -> Option<(f32, f32)> {
        Some((*self.crowd().appeared.get(self.slot)?, self.crowd().walked[self.slot]))
    }

    /// How many people queue behind the person, on the automaton's grid.
    pub fn queue_pressure(self) -> Option<f32> {
        self.crowd().queue_pressure.get(self.slot).copied()
    }

    /// In a swarm, the strongest of egress, swarming and collision, as 0, 1 or 2. On the automaton's
    /// grid, 0 or the number of a [`Manoeuvre`].
    pub fn behaviour(self) -> u32 {
        self.crowd().behaviour.get(self.slot).copied().unwrap_or_default()
    }

    /// What the person does on the automaton's grid, besides walking the shortest way.
    pub fn manoeuvre(self) -> Option<Manoeuvre> {
        self.queue_pressure()?;
        let all = [Manoeuvre::Stumbled, Manoeuvre::Detouring];
        all.into_iter().find(|&manoeuvre| manoeuvre as u32 == self.behaviour())
    }

    /// How someone on a floor rates each heading, if the movement model has scores.
    pub fn heading_scores(self) -> Option<HeadingScores> {
        let simulation = self.simulation;
        simulation.cache.movement.heading_scores(self.crowd(), self.slot, simulation.context())
    }
}
