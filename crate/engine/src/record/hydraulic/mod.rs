//! A hand calculation by SFPE's hydraulic method (SFPE Handbook, 5th edition, second-hand).
//!
//! The people of a run start where and when they did. They walk at SFPE's free speeds, and each passage lets them
//! through in turn at its greatest flow. No movement model plays a part.

mod parties;
mod ways;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use parties::Parties;
use parties::Party;
use serde::{Deserialize, Serialize};
use ways::{Network, Way};

use super::diagnosis::tenths;
use super::passages::NARROWING;
use super::{Passage, Record, duration};
use crate::routing::Goal;
use crate::scenario::{ChoiceModel, Scenario, Stair};
use crate::simulation::Simulation;

/// SFPE's speed is k (1 − a D) at a density D. This is k on the level, m/s, and a, m².
const LEVEL_K: f32 = 1.4;
const A: f32 = 0.266;
/// Below this density nobody is slowed, 1/m².
const FREE_DENSITY: f32 = 0.54;
/// The greatest flow through a door for each metre of effective width, 1/(m·s), as SFPE rounds it.
const DOOR_FLOW: f32 = 1.3;
/// The boundary layers of both sides of a door or a stair, m.
const BOUNDARY_LAYERS: f32 = 0.3;
/// The least effective width, m. The method is not meant for passages so narrow.
const NARROWEST: f32 = 0.15;
/// A party chooses among so many of the shortest routes.
const MOST_ROUTES: usize = 4;
/// The two times disagree widely if one is so many times the other, and so many seconds longer.
const WIDELY: [f64; 2] = [1.5, 15.0];
/// A doorway this near to an exit, and as wide, gets no line of its own, m.
const MOUTH: f64 = 1.0;
const MOST_LISTED: usize = 8;

/// The time by SFPE's hydraulic method, beside the simulation's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct HandCalculation {
    /// When the last person is out, or with journeys at their station, s.
    pub time: f64,
    /// The same time in the simulation, s; `None` unless everyone got there.
    pub simulated_time: Option<f64>,
    /// The passages that take longest to pass their people, the longest first.
    pub passages: Vec<HandPassage>,
    /// The result in plain sentences.
    pub explanation: String,
    /// Given where the two times disagree widely.
    pub warning: Option<String>,
}

/// One line of a hand calculation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct HandPassage {
    /// The name of the doorway, the stair, the exit or the narrowing.
    pub name: String,
    /// The clear width less the boundary layers, m.
    pub effective_width: f64,
    /// The most people that it passes in a second.
    pub flow: f64,
    /// How many people the calculation sends through it.
    pub people: u32,
    /// Their number over the flow, s.
    pub time: f64,
    /// How many passed it in the simulation.
    pub simulated_people: u32,
    /// Their mean flow there, 1/s.
    pub simulated_flow: Option<f64>,
}

fn free_speed(k: f32) -> f32 {
    k * (1.0 - A * FREE_DENSITY)
}

/// SFPE's k of a stair, m/s. It is 1.08 for the usual steps.
fn stair_k(stair: &Stair) -> f32 {
    if stair.ramp { LEVEL_K } else { 1.08 * stair.ease() }
}

/// The effective width of a passage, m, and its greatest flow, 1/s.
fn capacity(network: &Network, at: usize, passage: &Passage) -> [f32; 2] {
    let effective = |width: f32| (width - BOUNDARY_LAYERS).max(NARROWEST);
    if let Some(narrowing) = at.checked_sub(network.first_exit() + network.scenario.exits.len()) {
        let width: f32 = network.site.narrowings()[narrowing]
            .gaps
            .iter()
            .map(|gap| effective(gap.width()))
            .sum();
        return [width, DOOR_FLOW * width];
    }
    let width = effective(passage.width as f32);
    let flow = if let Some(exit) = at.checked_sub(network.first_exit()) {
        let rate = network.scenario.exits[exit].rate;
        (DOOR_FLOW * width).min(rate.map_or(f32::MAX, |rate| rate as f32))
    } else if let Some(stair) = at.checked_sub(network.first_stair()) {
        stair_k(&network.scenario.stairs[stair]) / (4.0 * A) * width
    } else {
        DOOR_FLOW * width
    };
    [width, flow]
}

/// For each passage, its greatest flow, 1/s, and from when it is free, s.
#[derive(Clone)]
struct Queues {
    flows: Vec<f32>,
    free_at: Vec<f32>,
}

impl Queues {
    /// When the first and the last of a party get through a passage that they reach at those two times, s.
    fn passing(&self, passage: usize, people: u32, [first, last]: [f32; 2]) -> [f32; 2] {
        let begins = first.max(self.free_at[passage]);
        [begins, last.max(begins + people as f32 / self.flows[passage])]
    }

    /// Takes a party through a passage.
    fn serve(&mut self, passage: usize, people: u32, times: [f32; 2]) -> [f32; 2] {
        let passed = self.passing(passage, people, times);
        self.free_at[passage] = passed[0] + people as f32 / self.flows[passage];
        passed
    }

    /// When a party would be at the end of a way, behind all who have been served, s.
    fn estimate(&self, party: &Party, way: &Way) -> f32 {
        let pass = |times: [f32; 2], &(passage, walk): &(usize, f32)| {
            self.passing(passage, party.people, times.map(|time| time + walk))
        };
        way.stages.iter().fold([party.start_time; 2], pass)[1] + way.rest
    }

    /// When the last party is at the end of its way, if each passage takes them as they come, s.
    fn finish(mut self, plan: &[(Party, Way)]) -> f32 {
        let mut times = Vec::from_iter(plan.iter().map(|(party, _)| [party.start_time; 2]));
        let arrival = |party: usize, stage: usize, left: f32| {
            let (_, walk) = plan[party].1.stages.get(stage)?;
            Some(Reverse(((left + walk).to_bits(), party, stage)))
        };
        let firsts = (0..plan.len()).filter_map(|party| arrival(party, 0, times[party][0]));
        let mut arrivals = BinaryHeap::from_iter(firsts);
        while let Some(Reverse((_, party, stage))) = arrivals.pop() {
            let (passage, walk) = plan[party].1.stages[stage];
            times[party] =
                self.serve(passage, plan[party].0.people, times[party].map(|time| time + walk));
            arrivals.extend(arrival(party, stage + 1, times[party][0]));
        }
        times.iter().zip(plan).map(|(times, (_, way))| times[1] + way.rest).fold(0.0, f32::max)
    }
}

/// Gives each party a way. Where the simulation's people avoid queues, each takes the quickest behind those before
/// it. Otherwise it takes the shortest that has seats. `None` if a party has no way on foot.
fn choose_ways(
    network: &mut Network,
    parties: Vec<Party>,
    exits: &[Goal],
    mut queues: Queues,
) -> Option<Vec<(Party, Way)>> {
    let (scenario, site) = (network.scenario, network.site);
    let avoids_queues = scenario.has_live_routes() || scenario.choice.model != ChoiceModel::Nearest;
    let mut taken = vec![0; scenario.exits.len() + scenario.areas.len()];
    let seats = |goal: Goal| match goal {
        Goal::Area(area) => (scenario.exits.len() + area, site.area_capacity(area)),
        _ => goal.exit().map_or((0, None), |exit| (exit, scenario.exits[exit].capacity)),
    };
    let with_routes = |party: Party| {
        let goals = &site.spawn_areas[party.zone].goals;
        let own = network.routes(party.start, if goals.is_empty() { exits } else { goals });
        let alone = party.start_time + own.first()?.distance / free_speed(LEVEL_K);
        Some((alone, party, own))
    };
    let mut parties = parties.into_iter().map(with_routes).collect::<Option<Vec<_>>>()?;
    parties.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut plan = Vec::new();
    for (_, party, routes) in parties {
        let has_seat = |goal: Goal| {
            party.people == 0 || seats(goal).1.is_none_or(|most| taken[seats(goal).0] < most)
        };
        let is_free = site.spawn_areas[party.zone].goals.is_empty();
        let is_open = |goal: Goal| has_seat(goal) && (!is_free || exits.contains(&goal));
        let mut routes: Vec<_> = routes.into_iter().filter(|route| is_open(route.goal)).collect();
        if routes.is_empty() {
            routes = network.routes(party.start, exits);
            routes.retain(|route| has_seat(route.goal) && exits.contains(&route.goal));
        }
        let ways = routes.iter().filter_map(|&route| network.follow(route, party.start));
        let mut ways: Vec<Way> = ways.take(if avoids_queues { MOST_ROUTES } else { 1 }).collect();
        if avoids_queues && is_free {
            let others = network.ways_out_of_room(party.start, exits);
            ways.extend(others.into_iter().filter(|way| is_open(way.goal)));
        }
        let way = ways.into_iter().min_by_key(|way| queues.estimate(&party, way).to_bits())?;
        taken[seats(way.goal).0] += party.people;
        way.stages.iter().fold([party.start_time; 2], |times, &(passage, walk)| {
            queues.serve(passage, party.people, times.map(|time| time + walk))
        });
        plan.push((party, way));
    }
    Some(plan)
}

/// Whatever is shut at the end of the run counts as shut throughout, unless that leaves someone without a way.
pub fn calculate(
    scenario: &Scenario,
    simulation: &Simulation,
    record: &Record,
) -> Option<HandCalculation> {
    let (site, recorder) = (simulation.site(), &record.passages);
    let goes_to_a_station = |party: &Party| {
        let is_station =
            |goal: &Goal| matches!(goal, Goal::Area(area) if scenario.areas[*area].is_station());
        scenario.spawns[party.zone].stages().first().is_some_and(|stage| stage.go.is_some())
            && site.spawn_areas[party.zone].goals.iter().any(is_station)
    };
    let mut parties: Vec<Party> = recorder.ledger.parties.all().collect();
    let is_assembly = parties.iter().any(goes_to_a_station);
    parties.retain(|party| !is_assembly || goes_to_a_station(party));
    if parties.is_empty() || scenario.stop_after.is_some() {
        return None;
    }
    let passages = recorder.figures(scenario, site);
    let attempt = |is_as_at_end: bool| {
        let router = if is_as_at_end { simulation.router() } else { &site.open };
        let mut network = Network::new(scenario, site, router, recorder.nearby());
        let capacities = Vec::from_iter(passages.iter().enumerate().map(|(at, passage)| {
            passage.as_ref().map_or([0.0, f32::MAX], |passage| capacity(&network, at, passage))
        }));
        let mut queues = Queues {
            flows: capacities.iter().map(|own| own[1]).collect(),
            free_at: vec![0.0; network.first_exit()],
        };
        let opening = |exit| scenario.latest_opening(exit).unwrap_or_default() as f32;
        queues.free_at.extend(scenario.exits.iter().map(opening));
        queues.free_at.resize(passages.len(), 0.0);
        let is_open = |&exit: &usize| !is_as_at_end || !simulation.exits()[exit].is_shut;
        let exits = Vec::from_iter((0..scenario.exits.len()).filter(is_open).map(Goal::Exit));
        let plan = choose_ways(&mut network, parties.clone(), &exits, queues.clone())?;
        Some((queues.finish(&plan), plan, capacities))
    };
    let (time, plan, capacities) = attempt(true).or_else(|| attempt(false))?;

    let mut people = vec![0; passages.len()];
    for (party, way) in &plan {
        way.stages.iter().for_each(|stage| people[stage.0] += party.people);
    }
    let line = |at: usize| {
        let (passage, [width, flow]) = (passages[at].as_ref()?, capacities[at]);
        let is_its_mouth = |exit: &Passage| {
            let apart = glam::DVec2::from(exit.at).distance(passage.at.into());
            exit.kind == "exit"
                && exit.floor == passage.floor
                && apart < MOUTH
                && (exit.width - passage.width).abs() < 0.05
        };
        let is_repeat = passage.kind == "doorway" && passages.iter().flatten().any(is_its_mouth);
        (people[at] > 0 && !is_repeat).then(|| HandPassage {
            name: match passage.kind {
                NARROWING => format!(
                    "{} (x = {:.0} m, y = {:.0} m)",
                    passage.name, passage.at[0], passage.at[1]
                ),
                _ => passage.name.clone(),
            },
            effective_width: (f64::from(width) * 100.0).round() / 100.0,
            flow: (f64::from(flow) * 1e3).round() / 1e3,
            people: people[at],
            time: tenths(people[at] as f32 / flow),
            simulated_people: passage.count,
            simulated_flow: passage.mean_flow,
        })
    };
    // Of two that are as good as equal, an exit or a stair comes first, since the user named it.
    let rank = |at: usize| {
        let is_doorway =
            passages[at].as_ref().is_some_and(|own| !["exit", "stair"].contains(&own.kind));
        people[at] as f32 / capacities[at][1] * if is_doorway { 0.97 } else { 1.0 }
    };
    let mut order = Vec::from_iter(0..passages.len());
    order.sort_by(|&a, &b| rank(b).total_cmp(&rank(a)));
    let lines = order.into_iter().filter_map(line).take(MOST_LISTED).collect();
    let is_complete = simulation.end().is_some_and(|end| end.is_complete());
    let simulated = if is_assembly {
        simulation.assembly_time()
    } else {
        is_complete.then(|| record.result_time(simulation))
    };
    let mut calculation =
        HandCalculation::new(tenths(time), simulated.map(tenths), lines, is_assembly);
    if simulation.site().air.is_some() {
        calculation.explanation +=
            " It takes no account of smoke, which slows people and turns them away.";
    }
    Some(calculation)
}

impl HandCalculation {
    fn new(
        time: f64,
        simulated_time: Option<f64>,
        passages: Vec<HandPassage>,
        is_assembly: bool,
    ) -> Self {
        let governing = passages.first().filter(|slowest| slowest.time > time / 2.0);
        let explanation = format!(
            "A hand calculation by SFPE's hydraulic method gives {}{}{}. {}",
            duration(time),
            if is_assembly { " for the assembly" } else { "" },
            simulated_time
                .map_or(String::new(), |own| format!(", against {} simulated", duration(own))),
            governing.map_or("Pre-movement and walking decide it.".into(), |own| format!(
                "{} decides it: {} people at {:.2} a second take {}.",
                own.name,
                own.people,
                own.flow,
                duration(own.time)
            ))
        );
        let is_far_above =
            |one: f64, other: f64| one > WIDELY[0] * other && one > other + WIDELY[1];
        let warning = simulated_time.and_then(|simulated| {
            if is_far_above(time, simulated) {
                let cause = governing.and_then(|own| Some(format!(
                    " In the simulation {} passed {} people at {:.2} a second.",
                    own.name, own.simulated_people, own.simulated_flow?
                )));
                Some(format!(
                    "The hand calculation is {:.1} times as long as the simulation.{} SFPE's figures are cautious \
                     ones for design. Use the longer time unless you can defend the shorter.",
                    time / simulated,
                    cause.unwrap_or_default()
                ))
            } else {
                is_far_above(simulated, time).then(|| format!(
                    "The simulation is {:.1} times as long as the hand calculation, which leaves out slow walkers, smoke, \
                     counterflow, waits and exits that people do not know. If none of those explains it, look on the plan for a jam or a narrow place that the calculation has missed.",
                    simulated / time.max(0.1)
                ))
            }
        });
        Self { time, simulated_time, passages, explanation, warning }
    }
}
