//! What the page is told about the selected person.

use muster::internal::{Activity, Goal, HeadingScores, Manoeuvre, Pursuit, Quantity, Replay};
use serde::Serialize;

use crate::figures::{Figure, car_of};

/// FDS takes air with this visibility for clear, m.
const CLEAR_VISIBILITY: f32 = 30.0;

/// One person at the moment shown.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Person {
    id: u32,
    zone: usize,
    profile: Option<usize>,
    doing: Doing,
    /// The position on the sheet, m; `None` when the person is not on the plan.
    position: Option<[f32; 2]>,
    /// The present speed, m/s; `None` for someone who is carried, or not on the plan.
    speed: Option<f32>,
    free_speed: f32,
    /// When the person starts to move, s.
    start_time: f32,
    /// The exit that the person is heading for, or has taken.
    exit: Option<usize>,
    /// The area that the person makes for or stays in.
    area: Option<usize>,
    /// When the person reached their assembly station, s.
    assembly_time: Option<f64>,
    /// When the person took their exit, s.
    exit_time: Option<f64>,
    /// The walk that is left, m.
    distance_left: Option<f32>,
    /// The exits that the person knows to be closed.
    knows_closed: Vec<usize>,
    changes_of_mind: u32,
    /// The pressure on the body, N/m.
    pressure: f32,
    /// The health and the level of panic, each from 0 to 1, where the run has them.
    health: Option<f32>,
    panic: Option<f32>,
    /// The dose of gases and that of heat, in a run with a fire. For someone who is out they are the last.
    doses: Option<[f32; 2]>,
    /// The visibility where the person is, m, if smoke limits it.
    visibility: Option<f32>,
    /// How many people queue behind the person, on the automaton's grid.
    queue_pressure: Option<f32>,
    /// How the person rates each heading, with the look-ahead model.
    headings: Option<HeadingScores>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
enum Doing {
    NotPlaced,
    Waiting,
    Walking,
    HeldUp,
    OnStairs,
    InLift,
    Helping,
    OnErrand,
    AwaitingRescue,
    Stumbled,
    Detouring,
    Fallen,
    Incapacitated,
    Lost,
    Stranded,
    NoWayToArea,
    WaitingForRoom,
    Standing,
    Remaining,
    Sweeping,
    Directing,
    Leading,
    /// The person is in a boat that they will have to leave again.
    InLostBoat,
    Out,
}

impl Person {
    pub fn new(replay: &Replay, id: u32) -> Option<Self> {
        let agent = (*replay.run().analysis()?.agents().get(id as usize)?)?;
        let simulation = replay.shown();
        let (exit, exit_time) =
            agent.departure.filter(|(_, time)| *time <= simulation.time()).unzip();
        let absent = Self {
            id,
            zone: agent.zone,
            profile: agent.profile.checked_sub(1),
            queue_pressure: None,
            headings: None,
            doing: match exit {
                Some(_) => Doing::Out,
                // The record forgets the boarding of someone who later steps back.
                None if replay.tracks().of(id, 0.0, simulation.time()).next().is_some() => {
                    Doing::InLostBoat
                }
                None => Doing::NotPlaced,
            },
            area: None,
            assembly_time: agent
                .assembly
                .map(|(_, time)| time)
                .filter(|&time| time <= simulation.time()),
            position: None,
            speed: None,
            free_speed: agent.free_speed,
            start_time: agent.start_time,
            exit,
            exit_time,
            distance_left: None,
            knows_closed: Vec::new(),
            changes_of_mind: 0,
            pressure: 0.0,
            health: None,
            panic: None,
            doses: exit.and_then(|_| replay.run().record().doses_on_leaving(id)),
            visibility: None,
        };
        let Some(person) = simulation.frame().person(id) else { return Some(absent) };
        let air = simulation.site().air.as_ref();
        let visibility = air.map(|air| {
            let conditions = air.at(person.sheet_position(), simulation.time() as f32);
            air.fire().sign_constant() / conditions[Quantity::Extinction]
        });
        let absent = Self {
            doses: air.map(|_| person.doses()),
            visibility: visibility.filter(|&own| own < CLEAR_VISIBILITY),
            ..absent
        };
        let position = Figure::of(simulation, id).map(|figure| figure.position.into());
        let (pursuit, area) = (person.pursuit(), person.area());
        let doing = match (person.activity(), person.goal(), person.manoeuvre()) {
            (Activity::Riding, goal, _) => {
                let doing = if simulation.frame().carried().all(|other| other.id() != id) {
                    Doing::OnStairs
                } else if car_of(simulation, person).is_some() {
                    Doing::InLift
                } else {
                    Doing::Helping
                };
                return Some(Self { doing, position, exit: goal.exit(), area, ..absent });
            }
            _ if person.is_overcome() => Doing::Incapacitated,
            (Activity::Incapacitated, ..) => Doing::Fallen,
            (Activity::Waiting, ..) => Doing::Waiting,
            _ if person.awaits_rescue() => Doing::AwaitingRescue,
            _ if pursuit == Pursuit::Stranded => Doing::NoWayToArea,
            _ if pursuit == Pursuit::WaitingForRoom => Doing::WaitingForRoom,
            _ if pursuit == Pursuit::Waiting => Doing::Standing,
            _ if pursuit == Pursuit::Remaining => Doing::Remaining,
            _ if pursuit == Pursuit::Sweeping => Doing::Sweeping,
            _ if pursuit == Pursuit::Directing => Doing::Directing,
            _ if pursuit == Pursuit::Leading => Doing::Leading,
            (_, Goal::Spot(_), _) if pursuit == Pursuit::Leaving || area.is_none() => {
                Doing::OnErrand
            }
            (_, Goal::Search, _) => Doing::Lost,
            (_, Goal::None, _) if pursuit == Pursuit::Leaving => Doing::Stranded,
            (.., Some(Manoeuvre::Stumbled)) => Doing::Stumbled,
            (.., Some(Manoeuvre::Detouring)) => Doing::Detouring,
            _ if person.is_held_up() => Doing::HeldUp,
            _ if person.stair().is_some() => Doing::OnStairs,
            _ => Doing::Walking,
        };
        Some(Self {
            doing,
            position,
            speed: Some(person.velocity().length()),
            changes_of_mind: person.changes_of_mind(),
            pressure: person.pressure(),
            health: person.health(),
            panic: person.panic(),
            queue_pressure: person.queue_pressure(),
            headings: person.heading_scores(),
            exit: person.goal().exit(),
            area: area.filter(|_| !matches!(pursuit, Pursuit::Leaving | Pursuit::Sweeping)),
            // A waypoint is only the next corner of a walk.
            distance_left: person
                .route()
                .filter(|route| route.goal != Goal::Waypoint)
                .map(|route| route.distance),
            knows_closed: (0..simulation.exits().len())
                .filter(|&exit| person.knows_closed(exit))
                .collect(),
            ..absent
        })
    }
}
