//! A run as CSV: a row for each person, for each exit, and for each moment.

use super::csv_text::{Cell, csv};
use super::summary::significant;
use super::{Analysis, AreaSummary, FireSummary, Margin, Passage, Record, RoomSummary};
use crate::scenario::{MAX_PEOPLE, MeasureShape, Scenario};
use crate::simulation::Simulation;

/// Positions are from the bottom-left corner of the plan, as in trajectories.
pub fn people(
    scenario: &Scenario,
    record: &Record,
    analysis: &Analysis,
    simulation: &Simulation,
) -> Vec<u8> {
    const HEADINGS: [&str; 22] = [
        "id",
        "outcome",
        "exit",
        "exit_time_s",
        "zone",
        "start_x_m",
        "start_y_m",
        "start_time_s",
        "radius_m",
        "free_speed_m_s",
        "distance_m",
        "held_up_s",
        "peak_pressure_n_m",
        "profile",
        "mean_queue_pressure",
        "stumbling_s",
        "start_floor",
        "station",
        "assembly_time_s",
        "fed",
        "heat_fed",
        "margin_s",
    ];
    let assessor = record.assessor(scenario, simulation);
    let doses = assessor.as_ref().map(|assessor| assessor.doses()).unwrap_or_default();

    let not_arrived = std::iter::repeat_n(&None, simulation.not_arrived().min(MAX_PEOPLE as usize));
    let rows = (1_u32..).zip(analysis.agents().iter().chain(not_arrived)).map(|(id, agent)| {
        let Some(agent) = agent else {
            return [id.into(), Cell::text("not-placed")]
                .into_iter()
                .chain((2..HEADINGS.len()).map(|_| Cell::text("")))
                .collect();
        };
        let (exit, time) = agent.departure.unzip();
        let story = [
            id.into(),
            Cell::text(
                exit.map(|_| "evacuated")
                    .or(agent.fell_at.map(|_| "injured"))
                    .unwrap_or(if agent.remains { "assembled" } else { "inside" }),
            ),
            Cell::text(exit.map_or("", |exit| &scenario.exits[exit].name)),
            Cell::number(time),
            Cell::text(&scenario.spawns[agent.zone].name),
        ];
        let (floor, start) = simulation.site().geometry().point_of(agent.start);
        let numbers = [
            start.x,
            start.y,
            agent.start_time,
            agent.radius,
            agent.free_speed,
            agent.distance,
            agent.held_up,
            agent.peak_pressure,
        ];
        let profile =
            agent.profile.checked_sub(1).map_or("", |profile| &scenario.profiles[profile].name);
        let (pressure, stumbling) = agent
            .queueing
            .figures(1)
            .map(|found| (found.mean_pressure, found.stumbling_time))
            .unzip();
        let [gases, heat] = doses.get(id as usize - 1).copied().unwrap_or_default();
        let has_finished = exit.is_some() || agent.remains;
        let more = [
            Cell::text(profile),
            Cell::number(pressure),
            Cell::number(stumbling),
            (floor as u32).into(),
            Cell::text(agent.assembly.map_or("", |(area, _)| &scenario.areas[area].name)),
            Cell::number(agent.assembly.map(|(_, time)| time)),
            Cell::number(Some(significant(gases))),
            Cell::number(Some(significant(heat))),
            Cell::number(
                assessor
                    .as_ref()
                    .filter(|_| has_finished)
                    .and_then(|own| own.margin_of(id as usize - 1)),
            ),
        ];
        story.into_iter().chain(numbers.map(Cell::from)).chain(more).collect()
    });
    csv(HEADINGS, rows)
}

pub fn passages(passages: &[Passage]) -> Vec<u8> {
    let row = |passage: &Passage| {
        let [one, other] =
            [0, 1].map(|side| Cell::text(passage.between.get(side).map_or("", String::as_str)));
        let words = [
            Cell::text(&passage.name),
            Cell::text(passage.kind),
            (passage.floor as u32).into(),
            one,
            other,
        ];
        let numbers = [
            Some(passage.at[0]),
            Some(passage.at[1]),
            Some(passage.width),
            Some(passage.count.into()),
            passage.mean_flow,
            Some(passage.delay),
        ];
        words.into_iter().chain(numbers.map(Cell::number)).collect()
    };
    let headings = [
        "name",
        "kind",
        "floor",
        "room",
        "other_room",
        "x_m",
        "y_m",
        "width_m",
        "count",
        "mean_flow_per_s",
        "delay_s",
    ];
    csv(headings, passages.iter().map(row))
}

pub fn rooms(rooms: &[RoomSummary]) -> Vec<u8> {
    let row = |room: &RoomSummary| {
        let numbers = [
            Some(room.at[0]),
            Some(room.at[1]),
            Some(room.area),
            Some(room.people.into()),
            room.cleared_at,
            room.longest_travel,
        ];
        [Cell::text(&room.name), (room.floor as u32).into()]
            .into_iter()
            .chain(numbers.map(Cell::number))
            .collect()
    };
    csv(
        ["name", "floor", "x_m", "y_m", "area_m2", "people", "cleared_at_s", "longest_travel_m"],
        rooms.iter().map(row),
    )
}

/// The closest call in each room and on each route. Without a fire there are no rows.
pub fn margins(fire: Option<&FireSummary>) -> Vec<u8> {
    let row = |(kind, margin): (&str, &Margin)| {
        let [x, y] = [0, 1].map(|axis| margin.at.map(|point| point[axis]));
        let numbers = [
            margin.floor.map(|floor| floor as f64),
            x,
            y,
            margin.available_time,
            margin.required_time,
            margin.margin,
        ];
        let words = [Cell::word(margin.is_at_least), Cell::word(margin.verdict)];
        [Cell::text(kind), Cell::text(&margin.name)]
            .into_iter()
            .chain(numbers.map(Cell::number))
            .chain(words)
            .collect()
    };
    let rows = fire.into_iter().flat_map(|fire| {
        fire.rooms
            .iter()
            .map(|own| ("room", own))
            .chain(fire.routes.iter().map(|own| ("route", own)))
    });
    csv(
        [
            "kind",
            "name",
            "floor",
            "x_m",
            "y_m",
            "available_s",
            "required_s",
            "margin_s",
            "is_at_least",
            "verdict",
        ],
        rows.map(row),
    )
}

pub fn areas(areas: &[AreaSummary]) -> Vec<u8> {
    let row = |area: &AreaSummary| {
        let numbers = [
            Some(area.area),
            area.capacity.map(f64::from),
            Some(area.count.into()),
            area.first_at,
            area.last_at,
        ];
        [Cell::text(&area.name), (area.floor as u32).into(), Cell::word(area.station)]
            .into_iter()
            .chain(numbers.map(Cell::number))
            .collect()
    };
    csv(
        ["name", "floor", "station", "area_m2", "capacity", "count", "first_s", "last_s"],
        areas.iter().map(row),
    )
}

pub fn exits(scenario: &Scenario, record: &Record) -> Vec<u8> {
    let mut times = vec![Vec::new(); scenario.exits.len()];
    record
        .departures()
        .iter()
        .for_each(|departure| times[departure.exit as usize].push(departure.time));
    let rows = scenario.exits.iter().zip(&times).enumerate().map(|(position, (exit, times))| {
        let (first, last) = (times.first().copied(), times.last().copied());
        let flow = first
            .zip(last)
            .filter(|(first, last)| last > first)
            .map(|(first, last)| (times.len() - 1) as f64 / (last - first));
        let counts =
            [Cell::text(&exit.name), (times.len() as u32).into(), Cell::number(exit.capacity)];
        counts
            .into_iter()
            .chain([first, last, record.filled_at(position), flow].map(Cell::number))
            .collect()
    });
    csv(["exit", "count", "capacity", "first_s", "last_s", "full_at_s", "mean_flow_per_s"], rows)
}

pub fn timeline(scenario: &Scenario, record: &Record, analysis: &Analysis) -> Vec<u8> {
    let mut headings = [
        "time_s",
        "evacuated",
        "inside",
        "not_placed",
        "held_up",
        "mean_speed_m_s",
        "changes_of_mind",
        "injured",
        "peak_pressure_n_m",
        "lane_order",
    ]
    .map(String::from)
    .to_vec();
    headings.extend(scenario.exits.iter().map(|exit| format!("count:{}", exit.name)));
    for measure in &scenario.measures {
        let flow = if measure.shape == MeasureShape::Line { "flow_per_s" } else { "flow_per_m_s" };
        headings.extend(
            ["people", flow, "density_per_m2", "speed_m_s"]
                .map(|quantity| format!("{quantity}:{}", measure.name)),
        );
    }
    let areas = 0..if scenario.has_journeys() { scenario.areas.len() } else { 0 };
    headings.extend(areas.clone().map(|area| format!("arrived:{}", scenario.areas[area].name)));
    let times: Vec<f64> = analysis.samples().iter().map(|sample| sample.time).collect();
    let occupancy = record.occupancy(&times);
    let rows = analysis.samples().iter().enumerate().map(|(at, sample)| {
        let evacuated: u32 = occupancy.iter().map(|counts| counts[at]).sum();
        let mut row = vec![
            sample.time.into(),
            evacuated.into(),
            sample.inside.into(),
            sample.not_placed.into(),
            sample.held_up.into(),
            Cell::number(sample.mean_speed),
            sample.changes_of_mind.into(),
            sample.injured.into(),
            sample.peak_pressure.into(),
            Cell::number(sample.lane_order),
        ];
        row.extend(occupancy.iter().map(|counts| Cell::from(counts[at])));
        for reading in analysis.measurements().iter().map(|measurement| measurement.reading(at)) {
            row.extend([
                reading.people.into(),
                reading.flow.into(),
                reading.density.into(),
                Cell::number(reading.speed),
            ]);
        }
        let arrived =
            |area: usize| record.arrivals(area).partition_point(|&time| time <= sample.time) as u32;
        row.extend(areas.clone().map(arrived).map(Cell::from));
        row
    });
    csv(headings, rows)
}
