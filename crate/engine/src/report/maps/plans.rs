//! The plan of each floor with its names and widths, and the plans that show a diagnosis or a proposal.

use std::collections::BTreeSet;

use glam::Vec2;
use maud::{Markup, html};

use super::sheet::{Sheet, Size};
use super::{AREA, STAIR, ZONE};
use crate::geometry::{Geometry, Role};
use crate::improve::Mark;
use crate::project::Project;
use crate::record::{Diagnosis, Summary, Tracks, in_a_row};
use crate::run::Run;
use crate::scenario::RegionKind;

/// A report draws so many floors that differ, and a diagnosis or a proposal so many.
const MOST_FLOORS: [usize; 2] = [24, 6];
/// A floor's plan has the widths of so many of its busiest doorways, and the names of the second number.
const MOST_DOORWAYS: [usize; 2] = [60, 16];

pub(super) fn by_role(_: Vec2, role: Role) -> Option<u16> {
    match role.region()?.0 {
        RegionKind::Zone => Some(ZONE),
        RegionKind::Stair | RegionKind::Lift => Some(STAIR),
        _ => None,
    }
}

/// One plan for each floor. Floors that are drawn alike share one. `summary` is that of the `run`.
pub fn floors(project: &Project, run: &Run, summary: &Summary) -> Markup {
    let (pictures, floors) = (project.pictures(), &project.scenario().floors);
    let first_alike = |floor: usize| {
        (0..floor)
            .find(|&other| pictures[other].indices == pictures[floor].indices)
            .unwrap_or(floor)
    };
    let firsts = Vec::from_iter((0..floors.len()).map(first_alike));
    let distinct = Vec::from_iter((0..floors.len()).filter(|&floor| firsts[floor] == floor));
    let caption = |floor: usize| {
        let alike =
            Vec::from_iter((floor + 1..floors.len()).filter(|&other| firsts[other] == floor));
        let name = |floor: usize| floors[floor].name.clone();
        match alike[..] {
            _ if floors.len() == 1 => "Plan".to_owned(),
            [] => format!("Plan of {}", name(floor)),
            [first, _, .., last] if last - first + 1 == alike.len() => {
                format!(
                    "Plan of {}, which holds for {} to {} too",
                    name(floor),
                    name(first),
                    name(last)
                )
            }
            _ => format!(
                "Plan of {}, which holds for {} too",
                name(floor),
                in_a_row(alike.into_iter().map(name))
            ),
        }
    };
    html! {
        @for &floor in distinct.iter().take(MOST_FLOORS[0]) { (floor_plan(project, run, summary, floor, &caption(floor))) }
        @if distinct.len() > MOST_FLOORS[0] { p.note { "These are the lowest " (MOST_FLOORS[0]) " of " (distinct.len()) " different floors." } }
    }
}

fn floor_plan(
    project: &Project,
    run: &Run,
    summary: &Summary,
    floor: usize,
    caption: &str,
) -> Markup {
    let (geometry, areas) = (run.simulation().site().geometry(), run.simulation().router().areas());
    let mut sheet = Sheet::new(project, geometry, &[floor], Size::Whole);
    let here = || summary.passages.iter().filter(|passage| passage.floor == floor);
    // A label must not hide its exit.
    for point in Vec::from_iter(
        here().filter(|own| own.kind == "exit").filter_map(|exit| sheet.place(floor, exit.at)),
    ) {
        sheet.reserve(point, sheet.letter / 2.0);
    }
    let mut labels = Vec::new();
    let mut add = |at: [f64; 2], text: [&str; 2], class: &str, share: f32| {
        labels.extend(sheet.place(floor, at).map(|point| sheet.label(point, text, class, share)));
    };
    for passage in here().filter(|passage| passage.kind != "doorway") {
        add(passage.at, [&passage.name, &format!("{:.2} m", passage.width)], passage.kind, 1.0);
    }
    for (area, cells) in
        run.scenario().areas.iter().zip(areas).filter(|(area, _)| area.floor == floor)
    {
        add(
            geometry.point_of(cells.middle(geometry)).1.as_dvec2().into(),
            [&area.name, ""],
            "room",
            1.0,
        );
    }
    let mut doorways =
        Vec::from_iter(here().filter(|passage| passage.kind == "doorway" && passage.count > 0));
    doorways.sort_by_key(|passage| std::cmp::Reverse(passage.count));
    // The doorway just before an exit or a stair would repeat its width.
    doorways.retain(|doorway| {
        let repeats = |other: &&crate::record::Passage| {
            other.kind == "exit" && glam::DVec2::from(other.at).distance(doorway.at.into()) < 1.0
        };
        !here().any(|other| repeats(&other))
    });
    for (rank, passage) in doorways.iter().enumerate().take(MOST_DOORWAYS[0]) {
        let width = format!("{:.2} m", passage.width);
        add(
            passage.at,
            if rank < MOST_DOORWAYS[1] { [&passage.name, &width] } else { [&width, ""] },
            "doorway",
            0.7,
        );
    }
    let mut rooms = Vec::from_iter(
        summary.rooms.iter().filter(|room| room.floor == floor && room.cleared_at != Some(0.0)),
    );
    rooms.sort_by(|a, b| b.area.total_cmp(&a.area));
    for room in rooms
        .iter()
        .filter(|room| room.area.sqrt() as f32 > geometry.floors[floor].extent.max_element() / 18.0)
    {
        add(room.at, [&room.name, ""], "room", 0.85);
    }
    let key = [
        Some("People start on yellow. Exits are green."),
        (geometry.floors.len() > 1).then_some(" Stairs and lifts are blue."),
        (!areas.is_empty()).then_some(" Areas are violet."),
        Some(" Widths are clear."),
    ];
    let marks = html! { @for label in labels { (label) } (sheet.key(&String::from_iter(key.into_iter().flatten()))) };
    let shade = |position: Vec2, role: Role| {
        let is_in_area =
            areas.iter().any(|cells| cells.floor == floor && cells.contains(geometry, position));
        is_in_area.then_some(AREA).or(by_role(position, role))
    };
    sheet.figure(caption, marks, shade)
}

/// The first few different floors of a list, from the lowest up.
fn few_floors(floors: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut few = BTreeSet::new();
    floors.for_each(|floor| _ = few.len() < MOST_FLOORS[1] && few.insert(floor));
    few.into_iter().collect()
}

/// A numbered or an empty ring about a place, with a label beside it.
fn ring(
    sheet: &mut Sheet,
    (floor, at): (usize, [f64; 2]),
    class: &str,
    number: Option<usize>,
    label: &str,
) -> Markup {
    let Some(point) = sheet.place(floor, at) else { return html! {} };
    let radius = 0.85 * sheet.letter;
    sheet.reserve(point, radius);
    html! {
        circle class=(class) cx=(point.x) cy=(point.y) r=(radius) {}
        @if let Some(number) = number { text.number x=(point.x) y=(point.y) dy="0.35em" text-anchor="middle" { (number) } }
        (sheet.label(point, [label, ""], class, 1.0))
    }
}

/// `tracks` are those of the run that the last people are of.
pub fn diagnosis(
    project: &Project,
    geometry: &Geometry,
    diagnosis: &Diagnosis,
    tracks: &Tracks,
) -> Markup {
    let Diagnosis { bottlenecks, idle_exits, last_people, .. } = diagnosis;
    let paths = Vec::from_iter(last_people.iter().map(|last| {
        Vec::from_iter(
            tracks.of(last.id, 0.0, last.time).map(|position| geometry.point_of(position)),
        )
    }));
    let ends =
        paths.iter().flat_map(|path| [path.first(), path.last()]).flatten().map(|point| point.0);
    let floors = bottlenecks
        .iter()
        .map(|own| own.floor)
        .chain(ends)
        .chain(idle_exits.iter().map(|own| own.floor));
    let floors = few_floors(floors.chain(paths.iter().flatten().map(|point| point.0)));
    if floors.is_empty() {
        return html! {};
    }
    let mut sheet = Sheet::new(project, geometry, &floors, Size::Whole);
    let mut marks = Vec::new();
    for (rank, path) in paths.iter().enumerate() {
        for stretch in path.chunk_by(|a, b| a.0 == b.0) {
            let mut points = Vec::from_iter(
                stretch
                    .iter()
                    .filter_map(|&(floor, point)| sheet.place(floor, point.as_dvec2().into())),
            );
            points.dedup_by(|next, kept| next.distance(*kept) < sheet.letter / 3.0);
            let points = String::from_iter(
                points.iter().map(|point| format!("{:.2},{:.2} ", point.x, point.y)),
            );
            marks.push(html! { @if !points.is_empty() { polyline.path.later[rank > 0] points=(points) {} } });
        }
    }
    for (number, own) in (1..).zip(bottlenecks) {
        let label = format!("{}, {:.0}%", own.name, 100.0 * own.share);
        marks.push(ring(&mut sheet, (own.floor, own.at), "bottleneck", Some(number), &label));
    }
    for own in idle_exits {
        marks.push(ring(
            &mut sheet,
            (own.floor, own.at),
            "idle",
            None,
            &format!("{} idle", own.name),
        ));
    }
    for (rank, last) in last_people.iter().enumerate() {
        let Some(point) = sheet.place(last.floor, last.at) else { continue };
        sheet.reserve(point, sheet.letter / 3.0);
        marks.push(html! { circle.start cx=(point.x) cy=(point.y) r=(sheet.letter / 3.0) {} });
        marks.extend((rank == 0).then(|| sheet.label(point, ["Last person", ""], "path", 1.0)));
    }
    marks.push(sheet.key("Numbers rank the bottlenecks, with their shares of all queueing. Lines are the last people's paths."));
    sheet.figure("What holds the crowd up", html! { @for mark in marks { (mark) } }, by_role)
}

/// The floors that a proposal changes, as they would be.
pub fn proposal(project: &Project, geometry: &Geometry, caption: &str, marks: &[Mark]) -> Markup {
    let mut sheet = Sheet::new(
        project,
        geometry,
        &few_floors(marks.iter().map(|mark| mark.floor)),
        Size::Whole,
    );
    let rings = Vec::from_iter(
        marks
            .iter()
            .map(|mark| ring(&mut sheet, (mark.floor, mark.at), "change", None, &mark.label)),
    );
    sheet.figure(caption, html! { @for ring in rings { (ring) } }, by_role)
}
