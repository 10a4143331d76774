//! Warns, before the first step, of what will keep a run from ending with everyone out.

use std::collections::BTreeSet;

use super::connections::Facility;
use super::{Simulation, World};
use crate::error::{listed, quoted};
use crate::routing::Goal;
use crate::scenario::{Exit, RegionKind, Scenario, Spawn};

impl Simulation {
    /// The warnings that depend on times and events, which a site does not know.
    pub(crate) fn outlook(&self) -> Vec<String> {
        let scenario = &self.world.scenario;
        let (shut, idle_commands) = self.shut_at_the_end();
        [
            self.unreached_exits(),
            self.zones_cut_off(&shut),
            self.zones_parted_from_areas(&shut),
            self.exits_on_the_way(),
            steep_slope(scenario),
            exits_never_open(scenario),
            idle_commands,
            self.empty_sides(),
            self.without_step_free_way(),
            self.without_helpers(),
            self.barred_from_lifts(),
            self.too_large_for_lifts(),
            uncalibrated_stairs(scenario),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// A warning if the time limit will cut the run short. A run says so itself when it ends.
    pub fn time_limit_warning(&self) -> Option<String> {
        too_late(&self.world.scenario).or_else(|| self.longest_walk())
    }

    /// A warning if someone who is there at the start cannot be out by the time limit, even alone.
    fn longest_walk(&self) -> Option<String> {
        let (scenario, open) = (&self.world.scenario, &self.site().open);
        let top_speed = self.cache.movement.own_speed().unwrap_or(scenario.top_speed());
        let exits: Vec<Goal> =
            open.destinations().iter().map(|exits| Goal::Exit(exits[0])).collect();
        let least_times = self.frame().on_floors().filter_map(|person| {
            let goals = match &self.site().spawn_areas[person.zone()].goals[..] {
                areas @ [Goal::Area(_), ..] => areas,
                _ => &exits,
            };
            let routes = goals
                .iter()
                .filter_map(|&goal| open.route(person.traveller(), goal, person.sheet_position()));
            Some(
                person.start_time()
                    + routes.map(|route| route.distance).reduce(f32::min)? / top_speed,
            )
        });
        let needs_everyone = scenario.stop_after.is_none() && !scenario.is_open_ended();
        let least = least_times
            .reduce(f32::max)
            .filter(|&time| needs_everyone && f64::from(time) > scenario.duration)?;
        Some(format!(
            "The time limit of {} s is too short: someone needs about {least:.0} s even with the way clear. Raise `duration`.",
            scenario.duration
        ))
    }

    /// What is shut when the time is up, and a warning about events that find their work done.
    fn shut_at_the_end(&self) -> (BTreeSet<Facility>, Option<String>) {
        let scenario = &self.world.scenario;
        let (mut shut, mut needless) = (BTreeSet::new(), BTreeSet::new());
        for command in
            self.world.schedule.commands.iter().filter(|command| command.time <= scenario.duration)
        {
            let facility = (command.kind, command.position);
            if !command.opens {
                shut.insert(facility);
            } else if !shut.remove(&facility) {
                needless.insert(facility);
            }
        }
        let exits = scenario.exits.iter().enumerate();
        let useless = exits.filter(|(_, exit)| exit.capacity == Some(0));
        shut.extend(useless.map(|(exit, _)| (RegionKind::Exit, exit)));
        let warning = (!needless.is_empty()).then(|| {
            let regions = scenario.regions().into_iter();
            let names = regions.filter(|region| needless.contains(&(region.kind, region.position)));
            format!(
                "An event opens {}, which is not shut then. To have it shut until then, close it at 0 s.",
                quoted(names.map(|region| region.name))
            )
        });
        (shut, warning)
    }

    fn unreached_exits(&self) -> Option<String> {
        let scenario = &self.world.scenario;
        let reached = self.site().connections.exits_reached_from(0..scenario.spawns.len())?;
        let exits = scenario.exits.iter().enumerate();
        let unreached = exits
            .filter(|(position, exit)| !reached.contains(position) && exit.capacity != Some(0));
        let names: Vec<_> = unreached.map(|(_, exit)| &exit.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "No zone has a way to {} that is wide enough for a body, so nobody leaves there.",
                quoted(names)
            )
        })
    }

    fn zones_cut_off(&self, shut: &BTreeSet<Facility>) -> Option<String> {
        let scenario = &self.world.scenario;
        let zones = if shut.is_empty() {
            Vec::new()
        } else {
            self.site().connections.zones_cut_off_by(shut)
        };
        let zones = zones.into_iter().map(|zone| &scenario.spawns[zone]);
        let peopled = zones.filter(|spawn| scenario.is_peopled(spawn) && !spawn.ends_at_an_area());
        let names: Vec<_> = peopled.map(|spawn| &spawn.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "Doors, stairs or exits that stay shut leave all or part of {} with no way out. \
                 Whoever is still there by then is left behind.",
                quoted(names)
            )
        })
    }

    fn zones_parted_from_areas(&self, shut: &BTreeSet<Facility>) -> Option<String> {
        let scenario = &self.world.scenario;
        let zones = if shut.is_empty() {
            Vec::new()
        } else {
            self.site().connections.zones_parted_from_areas(shut)
        };
        let peopled = zones
            .into_iter()
            .map(|zone| &scenario.spawns[zone])
            .filter(|spawn| scenario.is_peopled(spawn));
        let names: Vec<_> = peopled.map(|spawn| &spawn.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "Doors or stairs that stay shut leave all or part of {} with no way to its area. Its people go to \
                 another station if they can, and are otherwise left behind.",
                quoted(names)
            )
        })
    }

    /// On a journey an exit is plain floor, so its rules hold nobody back.
    fn exits_on_the_way(&self) -> Option<String> {
        let World { scenario, schedule, site, .. } = &*self.world;
        let has_rules = |&(position, _): &(usize, usize)| {
            let (exit, mut commands) = (&scenario.exits[position], schedule.commands.iter());
            exit.is_boat()
                || exit.rate.is_some()
                || scenario.expected_opening(exit) > 0.0
                || !scenario.dangers.is_empty()
                || commands
                    .any(|command| (command.kind, command.position) == (RegionKind::Exit, position))
        };
        let (exits, areas): (BTreeSet<usize>, BTreeSet<usize>) =
            site.drill.as_ref()?.exits_crossed().filter(has_rules).unzip();
        (!exits.is_empty()).then(|| {
            format!(
                "The way to {} leads over {}. People on a journey walk over an exit even if it is closed, full or slow. \
                 Paint it as a door to shut it.",
                quoted(areas.iter().map(|&area| &scenario.areas[area].name)),
                quoted(exits.iter().map(|&exit| &scenario.exits[exit].name))
            )
        })
    }

    /// Whether someone has a way to the first goal of their zone, with nothing shut.
    fn has_first_way(&self, slot: usize) -> bool {
        let (crowd, site) = (&self.state.crowd, self.site());
        match &site.spawn_areas[crowd.zone[slot] as usize].goals[..] {
            areas @ [Goal::Area(_), ..] => areas.iter().any(|&area| {
                site.open.route(crowd.traveller(slot), area, crowd.position(slot)).is_some()
            }),
            _ => self.state.choice.knows_way_out(crowd, slot, &site.open),
        }
    }

    fn without_step_free_way(&self) -> Option<String> {
        let crowd = &self.state.crowd;
        let waiting = crowd
            .standing()
            .filter(|&slot| crowd.is_step_free(slot) && !self.has_first_way(slot))
            .count();
        (waiting > 0).then(|| {
            format!(
                "{waiting} of the people cannot use stairs and have no other way out, so they will wait \
                 for rescue. Give their floor a lift or a ramp."
            )
        })
    }

    fn barred_from_lifts(&self) -> Option<String> {
        let crowd = &self.state.crowd;
        let lifts = self.world.scenario.lifts.iter().filter(|lift| !lift.for_everyone);
        let names: Vec<_> = lifts.map(|lift| &lift.name).collect();
        let is_barred = |&slot: &usize| !crowd.is_step_free(slot) && !self.has_first_way(slot);
        let barred = if names.is_empty() { 0 } else { crowd.standing().filter(is_barred).count() };
        (barred > 0).then(|| {
            format!(
                "{barred} of the people have no way out by stairs, and may not take {}. Add a stair, or set \
                 `for_everyone`.",
                quoted(names)
            )
        })
    }

    fn too_large_for_lifts(&self) -> Option<String> {
        let (crowd, World { scenario, population, .. }) = (&self.state.crowd, &*self.world);
        let places =
            crowd.standing().map(|slot| population.profile_of(crowd, slot).lift_places).max()?;
        let small = scenario.lifts.iter().filter(|lift| lift.capacity < places);
        let names: Vec<_> = small.map(|lift| &lift.name).collect();
        (!names.is_empty()).then(|| {
            format!(
                "Someone takes {places} places in a lift, which is more than the `capacity` of {}. They are \
                 assumed to get in with nobody else. Check that the car is large enough.",
                quoted(names)
            )
        })
    }

    fn without_helpers(&self) -> Option<String> {
        let (crowd, World { scenario, population, .. }) = (&self.state.crowd, &*self.world);
        let profiles = || {
            crowd.standing().chain(crowd.riders()).map(|slot| population.profile_of(crowd, slot))
        };
        let needed = profiles().map(|profile| profile.helpers as usize).max()?;
        let helpers =
            profiles().filter(|profile| profile.assists && scenario.has_errands()).count();
        let remedy = match scenario.has_errands() {
            true => "Mix the profile \"helper\" into a zone, or one that `assists`.",
            false => "This movement model has none: use the preset `measured`.",
        };
        (helpers < needed).then(|| {
            format!("Some people need {needed} helpers, but {helpers} are there at the start, so they may wait for rescue. {remedy}")
        })
    }

    fn empty_sides(&self) -> Option<String> {
        let site = self.site();
        let sides = self.world.scenario.events.iter().filter_map(|event| event.side);
        let empty =
            sides.filter(|&side| site.geometry().on_side(side, &site.exit_centroids).is_empty());
        let names: BTreeSet<String> = empty.map(|side| side.to_string()).collect();
        (!names.is_empty())
            .then(|| format!("An event acts on the {} side, which has no exit.", listed(names)))
    }
}

fn uncalibrated_stairs(scenario: &Scenario) -> Option<String> {
    let stair =
        scenario.stairs.iter().find(|stair| stair.has_footprint() && !stair.is_running())?;
    let manner = match scenario.is_walked(stair) {
        true => "only walk slower on them, and their flow can be far from measured ones",
        false => "pass them in files, as on a queue stair",
    };
    (!scenario.is_calibrated()).then(|| {
        format!(
            "The {} model has no rules for stairs, so people {manner}. The presets `measured` and `imo` are \
             calibrated on stairs.",
            scenario.movement.model
        )
    })
}

fn steep_slope(scenario: &Scenario) -> Option<String> {
    /// Trials of walking on a listing deck end at about this angle, in degrees.
    const STEEPEST_TRIAL: f64 = 20.0;
    let angles = [0.0, scenario.duration].map(|time| scenario.ship.angles_at(time));
    let steepest = angles.iter().map(|[heel, trim]| libm::hypot(*heel, *trim)).fold(0.0, f64::max);
    (steepest > STEEPEST_TRIAL + 1e-6).then(|| {
        format!(
            "The decks slope by up to {steepest:.0}°, and trials of walking end near {STEEPEST_TRIAL}°. The speeds \
             beyond are an assumption. Where they fall to nothing, people are left behind."
        )
    })
}

fn exits_never_open(scenario: &Scenario) -> Option<String> {
    let is_too_late =
        |exit: &&Exit| exit.opens > 0.0 && exit.closes.is_some_and(|closes| exit.opens >= closes);
    let names: Vec<_> = scenario.exits.iter().filter(is_too_late).map(|exit| &exit.name).collect();
    (!names.is_empty()).then(|| {
        format!("Boarding at {} never begins: `opens` is not before `closes`.", quoted(names))
    })
}

fn too_late(scenario: &Scenario) -> Option<String> {
    let arrives_late =
        |spawn: &Spawn| scenario.rate_in(spawn) > 0.0 && spawn.until > Some(scenario.duration);
    let what = if f64::from(scenario.traits().response.max) > scenario.duration {
        "Some people may not have started to move"
    } else if scenario.spawns.iter().any(arrives_late) {
        "Some people have not arrived"
    } else if scenario
        .exits
        .iter()
        .any(|exit| scenario.latest_opening(exit).unwrap_or(exit.opens) > scenario.duration)
    {
        "An exit has not opened"
    } else if scenario.spawns.iter().any(|spawn| scenario.least_wait(spawn) > scenario.duration) {
        "Some people are still waiting on their journey"
    } else if scenario.lifts.iter().any(|lift| lift.opens > scenario.duration) {
        "A lift has not come into service"
    } else {
        return None;
    };
    Some(format!("{what} by the time limit of {} s. Raise `duration`.", scenario.duration))
}
