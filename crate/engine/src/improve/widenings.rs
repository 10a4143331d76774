//! The designs that share a budget of width out among the busiest doorways, exits and stairwells.

use glam::Vec2;
use muster_plan::Opening;

use super::{Change, Design, Mark, Space, Trial};
use crate::error::Result;
use crate::project::{Alteration, OpeningShape, Project};
use crate::record::{Bottleneck, Passage, Summary, in_a_row};
use crate::scenario::RegionKind;
use crate::simulation::Site;

pub const LACK: &str = "No busy doorway, exit or stair can be widened. Each needs wall beside it that is not fixed, \
    and the width to share out must be at least one pixel of the plan.";

/// The budget is shared out in so many equal steps, whichever leaves least of it over.
const STEPS: std::ops::RangeInclusive<u32> = 4..=9;
const MOST_PASSAGES: usize = 8;
/// A passage is tried if it has this share of the load of the busiest.
const LEAST_LOAD: f64 = 0.3;
/// A metre of stair passes this share of what a metre of doorway does.
const STAIR_SHARE: f64 = 0.6;
/// A doorway this near to an exit or a stair, and as wide, is only its mouth, m.
const MOUTH: f64 = 1.0;
const MOST_VARIATIONS: usize = 8;

#[derive(Debug, Clone)]
enum Kind {
    Opening(OpeningShape),
    Stairwell(Vec<usize>),
}

/// A passage that could be widened.
#[derive(Debug, Clone)]
struct Candidate {
    kind: Kind,
    /// Its figures in the baseline. For a stairwell they are those of its most loaded flight.
    passage: Passage,
    /// Its share of the baseline's queueing.
    blame: f64,
    most_steps: u32,
}

#[derive(Debug)]
pub struct Widenings {
    /// The likeliest first.
    candidates: Vec<Candidate>,
    /// The width of a step, which is a whole number of pixels, m.
    step: f32,
    /// How many steps the budget holds.
    steps: u32,
}

impl Candidate {
    /// Its people for each metre, once it is wider `by` some.
    fn load(&self, by: f32) -> f64 {
        let share = if matches!(self.kind, Kind::Stairwell(_)) { STAIR_SHARE } else { 1.0 };
        f64::from(self.passage.count) / (share * (self.passage.width + f64::from(by)).max(0.1))
    }
}

fn candidates(project: &Project, site: &Site, summary: &Summary) -> Vec<Candidate> {
    let (scenario, geometry) = (project.scenario(), site.geometry());
    let passage = |kind: &str, name: &str| {
        summary.passages.iter().find(|own| own.kind == kind && own.name == name).cloned()
    };
    let shape = |opening: &Opening| {
        let top = geometry.floors[geometry.floor_at(opening.middle())].top;
        Kind::Opening(OpeningShape::of(opening, 1.0, Vec2::NEG_Y * top))
    };
    let mut all = Vec::new();
    for (doorway, name) in site.places().doorways.iter().zip(site.places().doorway_names(scenario))
    {
        let is_exit = matches!(doorway.region, Some((RegionKind::Exit, _)));
        let Some(own) = passage("doorway", &name).filter(|_| !is_exit) else { continue };
        all.push((shape(&doorway.opening), own));
    }
    for (exit, doorway) in
        scenario.exits.iter().zip(site.open.doorways()).filter(|(exit, _)| !exit.is_boat())
    {
        for face in doorway.faces.iter().filter(|face| face.inwards != Vec2::ZERO) {
            let Some(own) = passage("exit", &exit.name) else { continue };
            let (along, cell) = (face.inwards.perp(), geometry.grid.cell_size);
            let (middle, width) = (
                face.ends[0].midpoint(face.ends[1]),
                (face.ends[1] - face.ends[0]).dot(along).abs(),
            );
            // The wall to cut may lie before the exit's face, as where the exit is painted beyond a doorway.
            let shifted = |cells: f32| {
                Opening::about(middle + face.inwards * (cells * cell), along, width, cell)
            };
            let can_widen = |opening: &Opening| {
                let Kind::Opening(own) = shape(opening) else { return false };
                project.room_to_widen(exit.floor, &own, 2.0 * cell).is_ok_and(|room| room > 0.0)
            };
            let is_busy = own.count > 0;
            let Some(opening) =
                [0.5, 0.0, -0.7].map(shifted).into_iter().filter(|_| is_busy).find(can_widen)
            else {
                continue;
            };
            let (at, count) = (
                geometry.point_of(middle).1.as_dvec2().into(),
                own.count / doorway.faces.len() as u32,
            );
            // The exit's own figure is more exact, unless it is that of a doorway before it, or of several faces.
            let width = Some(own.width)
                .filter(|own| (own - f64::from(width)).abs() < 1.5 * f64::from(cell))
                .unwrap_or(width.into());
            all.push((shape(&opening), Passage { at, count, width, ..own }));
        }
    }
    for well in site.stairwells(scenario) {
        if well.stairs.iter().any(|&stair| scenario.stairs[stair].escalator.is_some()) {
            continue;
        }
        let flights = Vec::from_iter(
            well.stairs.iter().filter_map(|&stair| passage("stair", &scenario.stairs[stair].name)),
        );
        let load = |own: &&Passage| (f64::from(own.count) / own.width).to_bits();
        let Some(busiest) = flights.iter().max_by_key(load) else { continue };
        // A flight that is narrower than the rest of its well is widened alone.
        let is_as_narrow = |stair: &usize| {
            passage("stair", &scenario.stairs[*stair].name)
                .is_some_and(|own| own.width < busiest.width + 0.05)
        };
        let stairs = Vec::from_iter(well.stairs.iter().copied().filter(is_as_narrow));
        all.push((Kind::Stairwell(stairs), busiest.clone()));
    }
    let bottlenecks = || summary.diagnosis.iter().flat_map(|own| &own.bottlenecks);
    for (own, narrowing) in (1..).zip(site.narrowings()).filter_map(|(number, narrowing)| {
        Some((bottlenecks().find(|own| own.name == format!("Narrowing {number}"))?, narrowing))
    }) {
        if let ([gap], Some(width)) = (&narrowing.gaps[..], own.width) {
            all.push((
                shape(gap),
                Passage {
                    name: own.name.clone(),
                    kind: "narrowing",
                    floor: own.floor,
                    at: own.at,
                    between: Vec::new(),
                    width,
                    count: own.people,
                    mean_flow: None,
                    delay: own.delay,
                },
            ));
        }
    }
    let candidate = |(kind, passage): (Kind, Passage)| {
        let blame = bottlenecks().filter(|own| own.name == passage.name).map(|own| own.share).sum();
        Candidate { kind, passage, blame, most_steps: 0 }
    };
    all.into_iter().map(candidate).filter(|own| own.passage.count > 0).collect()
}

impl Widenings {
    /// `summary` is of a run of the baseline, and `budget` in m.
    pub fn new(
        project: &Project,
        site: &Site,
        summary: &Summary,
        budget: f32,
    ) -> Result<Option<Self>> {
        let pixel = project.scenario().metres_per_pixel as f32;
        let pixels = (budget / pixel + 1e-3) as u32;
        let steps = STEPS
            .min_by_key(|steps| pixels % steps)
            .filter(|_| pixels > *STEPS.end())
            .unwrap_or(pixels);
        if steps == 0 {
            return Ok(None);
        }
        let step = (pixels / steps) as f32 * pixel;
        let mut all = candidates(project, site, summary);
        let busiest = all.iter().map(|own| own.load(0.0)).fold(0.0, f64::max);
        all.retain(|own| own.blame > 0.0 || own.load(0.0) >= LEAST_LOAD * busiest);
        let likelihood = |own: &Candidate| own.blame + own.load(0.0) / busiest;
        all.sort_by(|a, b| likelihood(b).total_cmp(&likelihood(a)));

        let mut kept = Vec::<Candidate>::new();
        for mut own in all.into_iter().take(4 * MOST_PASSAGES) {
            own.most_steps = match &own.kind {
                Kind::Opening(shape) => {
                    (project.room_to_widen(own.passage.floor, shape, budget)? / step + 1e-3) as u32
                }
                Kind::Stairwell(stairs) => {
                    let can_be = |&steps: &u32| {
                        project
                            .altered(&Alteration::WiderStairs {
                                stairs: stairs.clone(),
                                by: steps as f32 * step,
                            })
                            .is_ok()
                    };
                    [steps, steps.div_ceil(2), 1].into_iter().find(can_be).unwrap_or(0)
                }
            };
            // Widening the doorway before an exit widens the exit too.
            let is_same = |other: &Candidate| {
                let [one, other] = [&own.passage, &other.passage];
                let apart = glam::DVec2::from(one.at).distance(other.at.into());
                one.floor == other.floor
                    && one.kind != other.kind
                    && apart < MOUTH
                    && (one.width - other.width).abs() < 0.15
            };
            if own.most_steps > 0 && !kept.iter().any(is_same) {
                kept.push(own);
            }
            if kept.len() == MOST_PASSAGES {
                break;
            }
        }
        Ok((!kept.is_empty()).then_some(Self { candidates: kept, step, steps }))
    }

    /// Whether a passage is among those that are tried, or is the mouth of one.
    pub fn has(&self, bottleneck: &Bottleneck) -> bool {
        self.candidates.iter().any(|Candidate { passage, .. }| {
            passage.name == bottleneck.name
                || passage.floor == bottleneck.floor
                    && glam::DVec2::from(passage.at).distance(bottleneck.at.into()) < MOUTH
        })
    }

    /// The design that gives one step at a time to the most loaded of some candidates that has room.
    fn shared_among(&self, chosen: &[usize]) -> Design {
        let mut steps = vec![0; self.candidates.len()];
        for _ in 0..self.steps {
            let open =
                chosen.iter().copied().filter(|&at| steps[at] < self.candidates[at].most_steps);
            let load =
                |&at: &usize| self.candidates[at].load(steps[at] as f32 * self.step).to_bits();
            let Some(next) = open.rev().max_by_key(load) else { break };
            steps[next] += 1;
        }
        design_of(&steps)
    }

    fn steps_in(&self, design: &Design) -> Vec<u32> {
        let mut steps = vec![0; self.candidates.len()];
        for change in design {
            if let Change::Widen(at, own) = change {
                steps[*at] = *own;
            }
        }
        steps
    }
}

fn design_of(steps: &[u32]) -> Design {
    steps
        .iter()
        .enumerate()
        .filter(|(_, steps)| **steps > 0)
        .map(|(at, &steps)| Change::Widen(at, steps))
        .collect()
}

impl Space for Widenings {
    /// The budget shared among all, given to each alone, and shared by each pair of the likeliest.
    fn starts(&self) -> Vec<Design> {
        let count = self.candidates.len();
        let pairs =
            (0..count.min(4)).flat_map(|second| (0..second).map(move |first| vec![first, second]));
        let groups = [Vec::from_iter(0..count)]
            .into_iter()
            .chain((0..count).map(|at| vec![at]))
            .chain(pairs);
        groups.map(|chosen| self.shared_among(&chosen)).collect()
    }

    fn rounds(&self) -> usize {
        3
    }

    /// Two steps moved from one passage to another, and in later rounds one.
    fn variations(&self, design: &Design, round: usize, _: &Trial) -> Vec<Design> {
        let (steps, count) = (self.steps_in(design), self.candidates.len());
        let spare = self.steps - steps.iter().sum::<u32>();
        let moved = |(from, to): (usize, usize)| {
            let mut steps = steps.clone();
            let taken = if spare > 0 { 0 } else { steps[from].min(if round == 0 { 2 } else { 1 }) };
            let given =
                (taken + spare).min(self.candidates[to].most_steps.saturating_sub(steps[to]));
            (steps[from], steps[to]) = (steps[from] - taken, steps[to] + given);
            (from != to && given > 0).then(|| design_of(&steps))
        };
        let givers = || (0..count).filter(|&from| steps[from] > 0);
        (0..count)
            .flat_map(|to| givers().map(move |from| (from, to)))
            .filter_map(moved)
            .take(MOST_VARIATIONS)
            .collect()
    }

    fn differ(&self, one: &Design, other: &Design) -> bool {
        let moved = self
            .steps_in(one)
            .into_iter()
            .zip(self.steps_in(other))
            .map(|(one, other)| one.abs_diff(other));
        moved.sum::<u32>() >= self.steps
    }

    fn alteration(&self, change: &Change) -> Option<Alteration> {
        let Change::Widen(at, steps) = change else { return None };
        let (own, by) = (&self.candidates[*at], *steps as f32 * self.step);
        Some(match &own.kind {
            Kind::Opening(shape) => {
                Alteration::WiderOpening { floor: own.passage.floor, shape: *shape, by }
            }
            Kind::Stairwell(stairs) => Alteration::WiderStairs { stairs: stairs.clone(), by },
        })
    }

    fn describe(&self, design: &Design) -> Option<(String, Vec<Mark>)> {
        let widened = Vec::from_iter(
            self.candidates.iter().zip(self.steps_in(design)).filter(|(_, steps)| *steps > 0),
        );
        let in_words = |&(own, steps): &(&Candidate, u32)| {
            let (Passage { name, width, between, floor, at, .. }, by) =
                (&own.passage, steps as f32 * self.step);
            let what = match (&own.kind, &between[..]) {
                (Kind::Stairwell(stairs), _) if stairs.len() > 1 => {
                    format!("{name} and the rest of its stairwell")
                }
                (_, [one, other]) if own.passage.kind == "doorway" => {
                    format!("{name} (between {one} and {other})")
                }
                _ => name.clone(),
            };
            let mark = Mark {
                label: format!("{name} +{by:.2} m"),
                floor: *floor,
                at: at.map(|metres| (metres * 100.0).round() / 100.0),
            };
            (format!("{what} from {width:.2} to {:.2} m", width + f64::from(by)), mark)
        };
        let (parts, marks): (Vec<String>, Vec<Mark>) = widened.iter().map(in_words).unzip();
        let has_stairs = widened.iter().any(|(own, _)| matches!(own.kind, Kind::Stairwell(_)));
        let caveat = if has_stairs {
            " A wall along the stair has to move, so check that there is room."
        } else {
            ""
        };
        (!parts.is_empty()).then(|| (format!("Widen {}.{caveat}", in_a_row(parts)), marks))
    }
}
