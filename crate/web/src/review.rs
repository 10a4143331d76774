//! What the page is told about a plan's openings and rooms, while it is edited.

use muster::Project;
use muster::internal::{Guess, OpeningKind, OpeningShape, RegionKind, Site, Vec2};
use serde::Serialize;

/// A doorway, an exit in a wall, or a window.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct OpeningView {
    name: String,
    floor: usize,
    kind: OpeningKind,
    /// Where it is on its floor, as edits take it.
    shape: OpeningShape,
    /// Its position in the scenario's doors or exits, if it is one of them.
    position: Option<usize>,
    /// Whether the outside lies on one side, so that only an exit would lead anywhere.
    is_outer: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RoomView {
    name: String,
    floor: usize,
    /// A point near the middle, m from the top-left corner of its floor.
    middle: [f32; 2],
    /// The area, m².
    area: f32,
    /// The position of the zone that is painted in it.
    zone: Option<usize>,
}

/// A guess that has yet to be confirmed, with its warning.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct GuessView {
    key: Guess,
    warning: String,
}

pub fn guesses(project: &Project) -> Vec<GuessView> {
    let warnings = project.scenario().guess_warnings().into_iter();
    warnings.map(|(key, warning)| GuessView { key, warning }).collect()
}

pub fn openings(project: &Project, site: &Site) -> Vec<OpeningView> {
    let (scenario, geometry, places) = (project.scenario(), site.geometry(), site.places());
    let view = |name: String,
                floor: usize,
                kind: OpeningKind,
                shape: OpeningShape,
                position: Option<usize>| OpeningView {
        is_outer: project.is_in_outer_wall(floor, &shape),
        name,
        floor,
        kind,
        shape,
        position,
    };
    let doorways =
        places.doorways.iter().zip(places.doorway_names(scenario)).map(|(doorway, name)| {
            let floor = geometry.floor_at(doorway.opening.middle());
            let kind = match doorway.region {
                Some((RegionKind::Exit, _)) => OpeningKind::Exit,
                Some((_, door)) if !scenario.doors[door].open => OpeningKind::Shut,
                _ => OpeningKind::Doorway,
            };
            let shape =
                OpeningShape::of(&doorway.opening, 1.0, Vec2::NEG_Y * geometry.floors[floor].top);
            view(name, floor, kind, shape, doorway.region.map(|(_, position)| position))
        });
    let windows = geometry.floors.iter().enumerate().flat_map(|(floor, own)| {
        project.windows(floor, &own.legend).into_iter().map(move |shape| (floor, shape))
    });
    let windows = (1..).zip(windows).map(|(number, (floor, shape)): (u32, _)| {
        view(format!("Window {number}"), floor, OpeningKind::Window, shape, None)
    });
    doorways.chain(windows).collect()
}

/// The rooms, without the outside.
pub fn rooms(project: &Project, site: &Site) -> Vec<RoomView> {
    let named = site.places().rooms.iter().zip(site.places().room_names(project.scenario()));
    let rooms = named.filter(|(room, _)| !room.is_outside).map(|(room, name)| RoomView {
        name,
        floor: room.floor,
        middle: (room.middle - Vec2::Y * site.geometry().floors[room.floor].top).into(),
        area: room.area,
        zone: room.zone,
    });
    rooms.collect()
}
