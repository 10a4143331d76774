//! The designs that send zones to other exits, stations or boats. The first share the people out by a rough
//! estimate. The best are varied by moving a zone from the goal that is in use longest.

use glam::Vec2;

use super::{Change, Design, Mark, Space, Trial};
use crate::project::Alteration;
use crate::record::in_a_row;
use crate::routing::{Goal, Traveller};
use crate::scenario::{Names, Scenario, Spawn};
use crate::simulation::Site;

pub const LACK: &str =
    "No zone has a choice of exits, stations or boats, so none can be sent elsewhere.";

/// The rough estimate's walking speed, m/s, its flow at an exit, 1/(m·s), and that into a station, 1/s.
const SPEED: f32 = 1.2;
const EXIT_FLOW: f32 = 1.5;
const STATION_FLOW: f32 = 3.0;
/// What a second of walking counts as against a second of queueing, in each of the first designs.
const WEIGHTS_OF_WALKING: [f32; 4] = [1.0, 0.3, 3.0, 1000.0];
/// A variation moves one of so many zones to one of so many goals.
const MOVES: [usize; 2] = [3, 2];
/// A description names so many goals' zones, and so many zones for each.
const MOST_NAMED: [usize; 2] = [8, 6];

const FREE: &str = "the goal of their own choice";

/// An exit or an area, which count in that order.
#[derive(Debug)]
struct Target {
    name: String,
    seats: u32,
    /// 1/s
    flow: f32,
}

/// A choice that the people of one zone make.
#[derive(Debug)]
struct Choice {
    zone: usize,
    /// Which stage of their journey; `None` without one.
    stage: Option<usize>,
    name: String,
    people: u32,
    /// Where the zone is: a floor, and metres from its bottom-left corner.
    place: (usize, Vec2),
    /// Each target that they can reach, with the walk, s.
    options: Vec<(usize, f32)>,
    /// The targets that they have in the baseline; none for a free choice.
    present: Vec<usize>,
}

#[derive(Debug)]
pub struct Assignments {
    targets: Vec<Target>,
    choices: Vec<Choice>,
}

/// The stages in which a zone's people pick a station or an exit, with the names that they have there.
fn stages_with_choice<'a>(
    scenario: &Scenario,
    spawn: &'a Spawn,
) -> Vec<(Option<usize>, bool, &'a [String])> {
    if spawn.stages().is_empty() {
        return vec![(None, false, spawn.exit.as_slice())];
    }
    let is_station =
        |name: &String| scenario.areas.iter().any(|area| area.name == *name && area.is_station());
    let has_duties = spawn
        .stages()
        .iter()
        .any(|own| own.sweep.is_some() || own.direct.is_some() || own.lead.is_some());
    let choice = |(at, stage): (usize, &'a crate::scenario::Stage)| match (
        stage.go.as_ref().map(Names::as_slice),
        &stage.leave,
    ) {
        (Some(names), _) => names.iter().all(is_station).then_some((Some(at), true, names)),
        (_, leave) => Some((Some(at), false, leave.as_ref()?.as_slice())),
    };
    spawn.stages().iter().enumerate().filter(|_| !has_duties).filter_map(choice).collect()
}

impl Assignments {
    pub fn new(scenario: &Scenario, site: &Site) -> Option<Self> {
        let (geometry, exits) = (site.geometry(), scenario.exits.len());
        let of_exits = scenario.exits.iter().zip(site.exit_widths()).map(|(exit, width)| Target {
            name: exit.name.clone(),
            seats: exit.capacity.unwrap_or(u32::MAX),
            flow: (EXIT_FLOW * width).min(exit.rate.map_or(f32::MAX, |rate| rate as f32)).max(1e-3),
        });
        let of_areas = scenario.areas.iter().enumerate().map(|(at, area)| Target {
            name: area.name.clone(),
            seats: site.area_capacity(at).or(area.capacity).unwrap_or(u32::MAX),
            flow: STATION_FLOW,
        });
        let targets = Vec::from_iter(of_exits.chain(of_areas));
        let middle = |target: usize| match target.checked_sub(exits) {
            Some(area) => site.open.areas()[area].middle(geometry),
            None => site.exit_centroids[target],
        };
        // Exits may share their routes, and a station that nobody goes to has none.
        let walk = |from: Vec2, target: usize| {
            let goal = target.checked_sub(exits).map_or(Goal::Exit(target), Goal::Area);
            let route = site.open.route(Traveller::on_foot(0.0), goal, from);
            let straight = geometry.point_of(from).1.distance(geometry.point_of(middle(target)).1);
            let metres = route
                .map(|route| route.distance.max(straight))
                .or((target >= exits).then_some(2.0 * straight));
            Some((target, metres? / SPEED))
        };
        let mut choices = Vec::new();
        for (zone, spawn) in
            scenario.spawns.iter().enumerate().filter(|(_, spawn)| scenario.people_in(spawn) > 0)
        {
            let cells = site.spawn_areas[zone].starting_cells();
            let centres = || cells.iter().map(|&cell| geometry.grid.centre(cell as usize));
            let mean = (centres().map(|own| own.as_dvec2()).sum::<glam::DVec2>()
                / cells.len() as f64)
                .as_vec2();
            let Some(start) = centres().min_by_key(|own| own.distance_squared(mean).to_bits())
            else {
                continue;
            };
            let mut from = start;
            for (stage, is_to_station, names) in stages_with_choice(scenario, spawn) {
                let is_option = |&target: &usize| match target.checked_sub(exits) {
                    Some(area) => is_to_station && scenario.areas[area].is_station(),
                    None => !is_to_station,
                };
                let options = Vec::from_iter(
                    (0..targets.len()).filter(is_option).filter_map(|target| walk(from, target)),
                );
                let present = Vec::from_iter(
                    (0..targets.len())
                        .filter(is_option)
                        .filter(|&at| names.contains(&targets[at].name)),
                );
                let likely =
                    options.iter().filter(|own| present.is_empty() || present.contains(&own.0));
                from = likely.min_by_key(|own| own.1.to_bits()).map_or(from, |own| middle(own.0));
                let (name, people, place) =
                    (spawn.name.clone(), scenario.people_in(spawn), geometry.point_of(start));
                choices.extend((options.len() > 1).then_some(Choice {
                    zone,
                    stage,
                    name,
                    people,
                    place,
                    options,
                    present,
                }));
            }
        }
        (!choices.is_empty()).then_some(Self { targets, choices })
    }

    /// The design in which each choice has some targets.
    fn design_of(&self, sent: Vec<Vec<usize>>) -> Design {
        let changed =
            sent.into_iter().enumerate().filter(|(at, own)| *own != self.choices[*at].present);
        changed.map(|(at, own)| Change::Send(at, own)).collect()
    }

    fn sent_in(&self, design: &Design) -> Vec<Vec<usize>> {
        let mut sent = Vec::from_iter(self.choices.iter().map(|choice| choice.present.clone()));
        for change in design {
            if let Change::Send(at, own) = change {
                sent[*at].clone_from(own);
            }
        }
        sent
    }

    /// The largest zone first, each goes where it would be done soonest. A journey names further targets until
    /// their seats suffice; without one, a zone that fits nowhere keeps a free choice.
    fn shared_out(&self, weight_of_walking: f32) -> Design {
        let (mut taken, mut sent) =
            (vec![0_u32; self.targets.len()], vec![Vec::new(); self.choices.len()]);
        let mut order = Vec::from_iter(0..self.choices.len());
        order.sort_by_key(|&at| std::cmp::Reverse(self.choices[at].people));
        for at in order {
            let (choice, mut left) = (&self.choices[at], self.choices[at].people);
            while left > 0 {
                let free = |target: usize| self.targets[target].seats - taken[target];
                let needed = if choice.stage.is_some() { 1 } else { left };
                let done_at = |&&(target, walk): &&(usize, f32)| {
                    let time = weight_of_walking * walk
                        + (taken[target] + left) as f32 / self.targets[target].flow;
                    (free(target) < left, time.to_bits())
                };
                let Some(&(target, _)) =
                    choice.options.iter().filter(|own| free(own.0) >= needed).min_by_key(done_at)
                else {
                    sent[at].clear();
                    break;
                };
                let people = left.min(free(target));
                (taken[target], left) = (taken[target] + people, left - people);
                sent[at].push(target);
            }
            sent[at].sort_unstable();
        }
        self.design_of(sent)
    }
}

impl Space for Assignments {
    fn starts(&self) -> Vec<Design> {
        let free = self.design_of(vec![Vec::new(); self.choices.len()]);
        WEIGHTS_OF_WALKING
            .map(|weight| self.shared_out(weight))
            .into_iter()
            .chain([free, Design::new()])
            .collect()
    }

    fn rounds(&self) -> usize {
        self.choices.len().clamp(2, 6)
    }

    fn variations(&self, design: &Design, _: usize, trial: &Trial) -> Vec<Design> {
        let (sent, last_at) = (self.sent_in(design), &trial.last_at);
        // A zone with a free choice is taken to go to its nearest.
        let busiest = |at: usize| {
            let nearest =
                self.choices[at].options.iter().min_by_key(|own| own.1.to_bits()).map(|own| own.0);
            sent[at].iter().copied().max_by_key(|&target| last_at[target].to_bits()).or(nearest)
        };
        let mut moves = Vec::new();
        for (at, choice) in self.choices.iter().enumerate() {
            let Some(from) = busiest(at) else { continue };
            let own_walk = choice.options.iter().find(|own| own.0 == from).map_or(0.0, |own| own.1);
            let lateness = |&(to, walk): &(usize, f32)| {
                let queue = last_at[to] as f32 + choice.people as f32 / self.targets[to].flow;
                (queue.max(walk) + (walk - own_walk).max(0.0) - last_at[from] as f32, to)
            };
            let mut others = Vec::from_iter(
                choice.options.iter().filter(|own| sent[at] != [own.0]).map(lateness),
            );
            others.sort_by(|a, b| a.0.total_cmp(&b.0));
            moves.extend(
                others
                    .into_iter()
                    .take(MOVES[1])
                    .map(|(lateness, to)| (lateness - last_at[from] as f32, at, to)),
            );
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let moved = |(_, at, to): (f32, usize, usize)| {
            let mut sent = sent.clone();
            sent[at] = vec![to];
            self.design_of(sent)
        };
        moves.into_iter().take(MOVES[0] * MOVES[1]).map(moved).collect()
    }

    /// One assignment is enough to propose.
    fn differ(&self, _: &Design, _: &Design) -> bool {
        false
    }

    fn alteration(&self, change: &Change) -> Option<Alteration> {
        let Change::Send(at, targets) = change else { return None };
        let targets = targets.iter().map(|&target| self.targets[target].name.clone()).collect();
        Some(Alteration::Send {
            zone: self.choices[*at].zone,
            stage: self.choices[*at].stage,
            targets,
        })
    }

    fn describe(&self, design: &Design) -> Option<(String, Vec<Mark>)> {
        let (mut groups, mut marks) = (Vec::<(String, Vec<String>)>::new(), Vec::new());
        for change in design {
            let Change::Send(at, targets) = change else { continue };
            let (Choice { name, place, .. }, names) =
                (&self.choices[*at], targets.iter().map(|&own| self.targets[own].name.as_str()));
            let goal =
                if targets.is_empty() { FREE.into() } else { Vec::from_iter(names).join(" or ") };
            let at = place.1.to_array().map(|metres| (f64::from(metres) * 100.0).round() / 100.0);
            marks.push(Mark { label: format!("To {goal}"), floor: place.0, at });
            match groups.iter_mut().find(|group| group.0 == goal) {
                Some(group) => group.1.extend((!group.1.contains(name)).then(|| name.clone())),
                None => groups.push((goal, vec![name.clone()])),
            }
        }
        let in_words = |(goal, zones): &(String, Vec<String>)| {
            let more = (zones.len() > MOST_NAMED[1])
                .then(|| format!("{} more zones", zones.len() - MOST_NAMED[1]));
            format!("{} to {goal}", in_a_row(zones.iter().take(MOST_NAMED[1]).cloned().chain(more)))
        };
        let more = (groups.len() > MOST_NAMED[0])
            .then(|| "others as the proposal's scenario says".to_owned());
        let parts = Vec::from_iter(groups.iter().take(MOST_NAMED[0]).map(in_words).chain(more));
        let caveat = if groups.iter().all(|group| group.0 == FREE) {
            ""
        } else {
            " Everyone is assumed to obey."
        };
        (!groups.is_empty()).then(|| (format!("Send {}.{caveat}", parts.join("; ")), marks))
    }
}
