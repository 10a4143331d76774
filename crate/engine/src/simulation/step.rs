//! The step, as a list of stages.
//!
//! The stages follow the usual three levels of pedestrian behaviour (Hoogendoorn and Bovy 2004):
//! the strategic level chooses goals, the tactical level gives routes and desired velocities, and
//! the operational level moves the bodies. A step moves first and decides last, so that every state
//! between two steps shows what people are about to do.

use super::cache::Cache;
use super::seams::cross_seams;
use super::trapped::{free_from_nooks, shrink_the_trapped};
use super::{State, World, breathing, termination};
use crate::behaviour::{Congestion, CrowdMap};
use crate::context::Surroundings;
use crate::facilities::{self, Facilities, Occurrence, Service};
use crate::journeys::Setting;
use crate::movement;

pub fn step(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) {
    move_people(world, state, cache);
    cross_seams(world, state, &cache.router);
    update_health(world, state, occurrences);
    breathing::breathe(world, state, &cache.router, occurrences);
    serve_facilities(world, state, cache, occurrences);
    prepare_move(world, state, cache, occurrences);
}

/// The stages that prepare the next move. They also run once before the first.
pub fn prepare_move(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) {
    let has_changed = apply_commands(world, state, cache, occurrences);
    spawn(world, state, cache, occurrences);
    if has_changed || world.clock.is_decision_step(state.step) {
        inform_people(world, state, cache, occurrences);
        follow_journeys(world, state, cache, occurrences);
        shrink_the_trapped(&mut state.crowd, &world.site.open);
        if world.scenario.is_calibrated() {
            free_from_nooks(
                &mut state.crowd,
                &mut state.last_sort,
                &cache.router,
                world.clock.time_at(state.step) as f32,
            );
        }
        decide(world, state, cache);
    }
    termination::check(world, state, &cache.router);
}

pub fn decide(world: &World, state: &mut State, cache: &mut Cache) {
    perceive(world, state, cache);
    refresh_routes(world, state, cache);
    choose_goals(world, state, cache);
    set_desired_velocities(world, state, cache);
}

/// Moves the bodies: the operational level.
fn move_people(world: &World, state: &mut State, cache: &mut Cache) {
    let State { crowd, last_sort, facilities, step, person_steps, .. } = state;
    let Cache { router, neighbours, movement, cores, .. } = cache;
    let (context, cores) = (world.context(router, *step), cores.for_crowd(crowd.slots_used()));
    neighbours.refresh(crowd, last_sort, router, cores);
    let (leavers, opening_times) = (facilities.exits.leavers(), facilities.exits.opening_times());
    movement.advance(crowd, Surroundings { context, neighbours, leavers, opening_times, cores });
    neighbours.note_moves(crowd, last_sort, cores);
    if !crowd.walked.is_empty() {
        for slot in 0..crowd.slots_used() {
            crowd.walked[slot] += crowd.velocity(slot).length() * world.clock.time_step as f32;
        }
    }
    *person_steps += crowd.standing_count() as u64;
    *step += 1;
}

fn update_health(world: &World, state: &mut State, occurrences: &mut Vec<Occurrence>) {
    let State { crowd, peak_pressure, .. } = state;
    if !world.scenario.is_calibrated() {
        *peak_pressure = peak_pressure.max(crowd.highest_pressure());
    }
    if let Some(injuries) = &world.injuries {
        injuries.apply(crowd, world.clock.time_step as f32, |crowd, slot| {
            occurrences.push(Occurrence::Fell { id: crowd.id[slot] });
        });
    }
}

fn serve_facilities(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) {
    let (facilities, mut service) = service(world, state, cache, occurrences);
    for facility in facilities.all_mut() {
        facility.serve(&mut service);
    }
}

fn inform_people(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) {
    let (facilities, mut service) = service(world, state, cache, occurrences);
    for facility in facilities.all_mut() {
        facility.inform(&mut service);
    }
    facilities.rescue.serve(&mut service);
}

/// Sends people to areas, lets them wait, and gives the crew their duties.
fn follow_journeys(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) {
    let Some((mut journeys, drill)) = state.journeys.take().zip(world.site.drill.as_ref()) else {
        return;
    };
    let are_more_to_come = !state.spawner.have_all_appeared();
    let (facilities, mut service) = service(world, state, cache, occurrences);
    let (scenario, places) = (&world.scenario, world.site.places());
    journeys.serve(
        Setting { scenario, drill, places, exits: &mut facilities.exits, are_more_to_come },
        &mut service,
    );
    state.journeys = Some(journeys);
}

/// Carries out the commands that are due, and lets the routes follow whatever they or the
/// facilities have closed. Returns whether there was anything to do.
fn apply_commands(
    world: &World,
    state: &mut State,
    cache: &mut Cache,
    occurrences: &mut Vec<Occurrence>,
) -> bool {
    let mut has_changed = state.closures != *cache.router.closures();
    if has_changed {
        follow_closures(world, state, cache);
    }
    for moment in world.schedule.moments_after(state.commands_done) {
        if !world.clock.has_reached(state.step, moment[0].time) {
            break;
        }
        let (facilities, mut service) = service(world, state, cache, occurrences);
        for command in moment {
            for facility in facilities.all_mut() {
                if facility.kind() == command.kind {
                    facility.set_open(command.position, command.opens, &mut service);
                }
            }
        }
        state.commands_done += moment.len();
        has_changed = true;
        // While a stair is blocked, any command makes everyone take their route anew.
        let is_any_stair_blocked = state.closures.blocked_stairs.contains(&true);
        if state.closures != *cache.router.closures() || is_any_stair_blocked {
            follow_closures(world, state, cache);
        }
    }
    has_changed
}

/// Gets the routes for the closures as they now are, and puts everyone on them.
fn follow_closures(world: &World, state: &mut State, cache: &mut Cache) {
    let before = std::mem::replace(&mut cache.router, world.site.router(&state.closures));
    let (crowd, router) = (&mut state.crowd, &cache.router);
    (0..crowd.slots_used()).for_each(|slot| crowd.reroute(slot, router));
    state.congestion = Congestion::new(&world.scenario, router);
    state.crowd_map = CrowdMap::new(&world.scenario, router);
    state.choice.call_review();
    if !state.closures.has_doors_of(before.closures()) {
        state.doors_changed_at = state.step;
        cache.movement = movement::model(&world.scenario, router, state.step);
        crowd.wake_all();
        state.last_sort.invalidate();
        facilities::clear_doorways(crowd, &before, router, &mut cache.occupancy);
    }
}

fn spawn(world: &World, state: &mut State, cache: &mut Cache, occurrences: &mut Vec<Occurrence>) {
    let (time, first_new) = (world.clock.time_at(state.step), state.crowd.slots_used());
    let State { spawner, crowd, .. } = state;
    if spawner.place(crowd, world.spawn_rules(), &cache.router, &mut cache.occupancy, time) {
        occurrences.extend((first_new..crowd.slots_used()).map(|slot| Occurrence::Placed { slot }));
        breathing::welcome(world, crowd, first_new..crowd.slots_used(), time as f32);
        state.last_sort.invalidate();
        state.progress.note(time);
        state.progress.anyone_has_a_goal = true;
    } else if state.spawner.waiting() == 0 && (state.inside() == 0 || all_stand_for_more(state)) {
        // A place that waits for its next arrival has not stalled.
        state.progress.note(time);
    }
}

/// Whether everyone stands on their journey while more are to arrive.
fn all_stand_for_more(state: &State) -> bool {
    state.journeys.is_some()
        && !state.progress.anyone_has_a_goal
        && !state.spawner.have_all_appeared()
}

/// Finds who sees whom, and lets panic spread among them.
fn perceive(world: &World, state: &mut State, cache: &mut Cache) {
    let Cache { visible: Some(visible), panic, router, .. } = cache else { return };
    visible.gather(&state.crowd);
    if let Some(panic) = panic {
        panic.spread(&mut state.crowd, visible, world.context(router, state.step));
    }
}

/// Before each review of goals, tells the router what slows each place.
fn refresh_routes(world: &World, state: &mut State, cache: &mut Cache) {
    let context = world.context(&cache.router, state.step);
    let time = context.time;
    if !state.choice.is_review_due(time) {
        return;
    }
    if let Some(congestion) = &mut state.congestion {
        congestion.survey(&state.crowd, context);
        cache.router.set_slowness(congestion.slowness());
    } else if let Some(crowd_map) = &mut state.crowd_map
        && crowd_map.is_survey_due(time)
    {
        crowd_map.survey(&state.crowd, context);
        let work = crowd_map.inform(&mut cache.router, cache.cores);
        crowd_map.note_work(work, &state.crowd, time);
    }
}

/// Lets people choose their exits: the strategic level.
fn choose_goals(world: &World, state: &mut State, cache: &mut Cache) {
    let State { crowd, choice, facilities, step, .. } = state;
    let is_closed = |exit: usize| facilities.exits.states()[exit].is_closed();
    let (context, cores) =
        (world.context(&cache.router, *step), cache.cores.for_crowd(crowd.slots_used()));
    choice.choose(crowd, context, cores, is_closed, &mut cache.choice_scratch);
}

/// Steers people along their routes: the tactical level.
fn set_desired_velocities(world: &World, state: &mut State, cache: &mut Cache) {
    let State { crowd, facilities, merging, progress, step, .. } = state;
    let Cache { router, neighbours, steering, visible, movement, cores, .. } = cache;
    let (context, cores) = (world.context(router, *step), cores.for_crowd(crowd.slots_used()));
    let (leavers, opening_times) = (facilities.exits.leavers(), facilities.exits.opening_times());
    let around = Surroundings { context, neighbours, leavers, opening_times, cores };
    merging.defer(crowd, &world.population, router, context.time);
    let anyone_advances = steering.steer(crowd, around, visible.as_ref());
    movement.look_around(crowd, context);
    progress.anyone_has_a_goal = anyone_advances.is_some();
    if anyone_advances == Some(true) {
        progress.note(context.time.into());
    }
}

fn service<'a>(
    world: &'a World,
    state: &'a mut State,
    cache: &'a mut Cache,
    occurrences: &'a mut Vec<Occurrence>,
) -> (&'a mut Facilities, Service<'a>) {
    let service = Service {
        context: world.context(&cache.router, state.step),
        clock: world.clock,
        last_opening: world.schedule.last_opening,
        population: &world.population,
        exit_centroids: &world.site.exit_centroids,
        neighbours: &cache.neighbours,
        crowd: &mut state.crowd,
        last_sort: &mut state.last_sort,
        closures: &mut state.closures,
        choice: &mut state.choice,
        occupancy: &mut cache.occupancy,
        occurrences,
        last_progress: &mut state.progress.latest,
    };
    (&mut state.facilities, service)
}
