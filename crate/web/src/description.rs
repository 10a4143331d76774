//! What the page is told about the open scenario.

use muster::internal::{
    CURVE_SOURCES, Colour, Distribution, FIRE_SOURCES, Paint, Patch, Reach, RegionKind, Role,
    Scenario, Side, Site, Stairway, Tracing, Use, UseNote, Vec2,
};
use serde::Serialize;

use crate::review::{self, GuessView, OpeningView, RoomView};
use crate::workspace::Workspace;

/// The open scenario.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Description<'a> {
    scenario: &'a Scenario,
    /// The dotted key and value of every parameter that the chosen models use.
    values: Vec<(String, Option<Distribution>)>,
    /// Where a parameter is reset to, if the preset has a say.
    preset_values: Vec<(String, Option<Distribution>)>,
    /// The width and height of the sheet, m.
    extent: [f32; 2],
    /// The width and height of the lowest floor alone, m.
    floor_size: [f32; 2],
    /// Whether lengths are better read in millimetres.
    is_tiny: bool,
    zones: Vec<Place>,
    exits: Vec<Place>,
    stairs: Vec<Place>,
    doors: Vec<Place>,
    lifts: Vec<Place>,
    areas: Vec<Place>,
    /// How many people each area takes at once, if a journey leads there.
    area_capacities: Vec<Option<u32>>,
    /// Each zone's journey in words.
    journeys: Vec<Option<String>>,
    /// How a slope slows people, and what the default curves rest on.
    curves: Vec<CurveView<'a>>,
    curve_sources: &'static str,
    /// What was found of the fire, a sentence each, and what its laws rest on.
    fire_notes: &'a [String],
    fire_sources: &'static str,
    /// For each stair, the unit directions out of its foot and its head, if it has a usable footprint.
    stair_mouths: Vec<Option<[[f32; 2]; 2]>>,
    /// For each lift and each of its floors, the left, top, right and bottom of all its cars, m.
    lift_stops: Vec<Vec<[f32; 4]>>,
    /// What the engine has understood of each stair, and of each lift.
    stair_notes: Vec<String>,
    lift_notes: Vec<String>,
    /// The height of each floor, m.
    elevations: Vec<f64>,
    /// For each floor but the highest, the length that the steps of a new stair need, m.
    goings: Vec<f64>,
    /// The exits in each half of the picture.
    sides: Vec<(Side, Vec<usize>)>,
    /// The left, top, right and bottom of each floor, m.
    floors: Vec<[f32; 4]>,
    /// How many flights and lifts lead nowhere.
    dead_ends: usize,
    warnings: Vec<String>,
    /// Why the scenario cannot run.
    blocking_error: Option<String>,
    /// How far the last change reached.
    reach: Reach,
    editing: bool,
    /// How many people there are, with the arrivals that are expected.
    head_count: u32,
    is_open_ended: bool,
    has_traffic: bool,
    /// The names of the profiles that a mix can use.
    profile_names: Vec<String>,
    legend: Vec<Swatch>,
    /// While editing, the clear width that leads to each exit, m.
    exit_widths: Vec<f32>,
    /// How many changes can be undone, and how many redone.
    history: [usize; 2],
    /// How the walls were traced, if the plan was made from a drawing.
    tracing: Option<Tracing>,
    scale_is_guessed: bool,
    guesses: Vec<GuessView>,
    /// While editing, the openings and the rooms.
    openings: Vec<OpeningView>,
    rooms: Vec<RoomView>,
    /// The uses that a room can have.
    uses: Vec<UseNote>,
    /// Whether nobody has a pre-movement time.
    is_movement_only: bool,
    narrow_gaps: usize,
    /// The area of the spawn zones that has no way out, m².
    area_left_out: f32,
}

/// One colour of the picture.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Swatch {
    floor: usize,
    /// The colour's position in the palette of its floor.
    entry: usize,
    colour: Colour,
    paint: Paint,
    /// The area that has this colour, m².
    area: f64,
}

/// One of the curves of speed against slope, which a scenario at its defaults leaves out.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct CurveView<'a> {
    key: &'static str,
    /// Degrees, and the share of the speed that is kept.
    points: &'a [[f64; 2]],
    is_default: bool,
}

/// Where a zone or an exit is.
#[derive(Serialize, Clone, Default)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
struct Place {
    /// The left, top, right and bottom of the region's largest patch, m.
    bounds: [f32; 4],
    /// The area of all of the region's patches, m².
    area: f32,
    /// How many patches are painted. A polygon has none, nor has a zone that lies within something.
    patches: u32,
}

fn curves(scenario: &Scenario) -> Vec<CurveView<'_>> {
    let usual = Scenario::default().ship.curves;
    let pairs = scenario.ship.curves.named().into_iter().zip(usual.named());
    pairs
        .map(|((key, points), (_, usual))| CurveView { key, points, is_default: points == usual })
        .collect()
}

fn polygon_place(site: &Site, area: usize) -> Place {
    let (cells, geometry) = (&site.open.areas()[area], site.geometry());
    let ([min, max], half) = (cells.bounds(geometry), geometry.grid.cell_size / 2.0);
    Place {
        bounds: [min.x - half, min.y - half, max.x + half, max.y + half],
        area: cells.size(geometry),
        patches: 0,
    }
}

fn mouths(stairway: &Stairway) -> [[f32; 2]; 2] {
    [-stairway.point_at(0.0).1, stairway.point_at(stairway.length()).1].map(Into::into)
}

fn lift_stops(scenario: &Scenario, site: &Site, patches: &[Patch<Role>]) -> Vec<Vec<[f32; 4]>> {
    let geometry = site.geometry();
    let stop = |lift: usize, floor: usize| {
        let own = patches.iter().filter(|patch| patch.value == Role::of(RegionKind::Lift, lift));
        let boxes = own.map(|patch| {
            [patch.min, patch.max].map(|cell| cell.as_vec2() * geometry.grid.cell_size)
        });
        let [min, max] = boxes
            .filter(|[min, max]| geometry.floor_at(min.midpoint(*max)) == floor)
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or([Vec2::ZERO; 2]);
        [min.x, min.y, max.x, max.y]
    };
    let lifts = scenario.lifts.iter().enumerate();
    lifts.map(|(at, lift)| lift.floors.iter().map(|&floor| stop(at, floor)).collect()).collect()
}

impl<'a> Description<'a> {
    pub fn new(workspace: &'a Workspace) -> Self {
        let (project, site) = (workspace.project(), workspace.site());
        let (scenario, grid) = (project.scenario(), site.geometry().grid);
        let mut patches = site.geometry().patches();
        patches.sort_by_key(|patch| patch.pixels);
        let place = |role: Role| {
            let add = |place: Place, patch: &Patch<Role>| Place {
                bounds: [patch.min.x, patch.min.y, patch.max.x, patch.max.y]
                    .map(|cells| cells as f32 * grid.cell_size),
                area: place.area + patch.pixels as f32 * grid.cell_size * grid.cell_size,
                patches: place.patches + 1,
            };
            patches.iter().filter(|patch| patch.value == role).fold(Place::default(), add)
        };
        let swatches = |floor: usize| {
            let picture = &project.pictures()[floor];
            let used = picture.pixel_counts().into_iter().enumerate().filter(|entry| entry.1 > 0);
            used.map(move |(entry, pixels)| Swatch {
                floor,
                entry,
                colour: picture.palette[entry],
                paint: site.geometry().floors[floor].legend[entry].into(),
                area: f64::from(pixels) * scenario.metres_per_pixel.powi(2),
            })
        };
        let places = |kind: RegionKind, count: usize| {
            (0..count).map(|position| place(Role::of(kind, position))).collect()
        };
        let area_place = |area: usize| match scenario.areas[area].polygon {
            Some(_) => polygon_place(site, area),
            None => place(Role::of(RegionKind::Area, area)),
        };
        let zone_place = |zone: usize| match scenario.host_of(&scenario.spawns[zone]) {
            Some((RegionKind::Area, area)) => Place { patches: 0, ..area_place(area) },
            Some((kind, host)) => Place { patches: 0, ..place(Role::of(kind, host)) },
            None => place(Role::of(RegionKind::Zone, zone)),
        };
        Self {
            editing: workspace.is_editing(),
            head_count: scenario.head_count() as u32,
            is_open_ended: scenario.is_open_ended(),
            has_traffic: scenario.has_traffic(),
            profile_names: scenario.profile_names(),
            legend: if workspace.is_editing() {
                (0..scenario.floors.len()).flat_map(swatches).collect()
            } else {
                Vec::new()
            },
            floors: site
                .geometry()
                .floors
                .iter()
                .map(|floor| [0.0, floor.top, floor.extent.x, floor.top + floor.extent.y])
                .collect(),
            exit_widths: if workspace.is_editing() && site.blocking_error.is_none() {
                site.exit_widths()
            } else {
                Vec::new()
            },
            dead_ends: site.dead_ends.len(),
            history: workspace.history().steps(),
            tracing: project.tracing(),
            scale_is_guessed: project.scale_is_guessed(),
            guesses: review::guesses(project),
            openings: if workspace.is_editing() {
                review::openings(project, site)
            } else {
                Vec::new()
            },
            rooms: if workspace.is_editing() { review::rooms(project, site) } else { Vec::new() },
            uses: Use::ALL.map(Use::note).into(),
            is_movement_only: scenario.is_movement_only(),
            narrow_gaps: site.open.narrow_gaps().len(),
            area_left_out: site.spawn_areas.iter().map(|zone| zone.area_left_out).sum(),
            scenario,
            values: scenario
                .values_in_use()
                .into_iter()
                .map(|(key, _, value)| (key, value))
                .collect(),
            preset_values: scenario.preset.map(|preset| preset.values()).unwrap_or_default(),
            extent: grid.extent().into(),
            floor_size: site.geometry().floors[0].extent.into(),
            is_tiny: scenario.is_tiny(),
            zones: (0..scenario.spawns.len()).map(zone_place).collect(),
            exits: places(RegionKind::Exit, scenario.exits.len()),
            stairs: places(RegionKind::Stair, scenario.stairs.len()),
            doors: places(RegionKind::Door, scenario.doors.len()),
            lifts: places(RegionKind::Lift, scenario.lifts.len()),
            areas: (0..scenario.areas.len()).map(area_place).collect(),
            area_capacities: (0..scenario.areas.len())
                .map(|area| site.area_capacity(area))
                .collect(),
            journeys: scenario.spawns.iter().map(|spawn| spawn.describe_journey()).collect(),
            curves: curves(scenario),
            curve_sources: CURVE_SOURCES,
            fire_notes: site.air.as_ref().map_or(&[], |air| &air.description),
            fire_sources: FIRE_SOURCES,
            stair_mouths: (0..scenario.stairs.len())
                .map(|stair| site.open.geometry().stairway(stair).map(mouths))
                .collect(),
            lift_stops: lift_stops(scenario, site, &patches),
            stair_notes: (0..scenario.stairs.len())
                .map(|stair| site.describe_stair(scenario, stair))
                .collect(),
            lift_notes: (0..scenario.lifts.len())
                .map(|lift| site.describe_lift(scenario, lift))
                .collect(),
            elevations: scenario.elevations(),
            goings: (0..).map_while(|floor| scenario.going_above(floor)).collect(),
            sides: [Side::Top, Side::Bottom, Side::Left, Side::Right]
                .map(|side| (side, site.geometry().on_side(side, &site.exit_centroids)))
                .into(),
            warnings: workspace.replay().map_or_else(
                || [project.warnings(), site.warnings.clone()].concat(),
                |replay| replay.run().warnings().to_vec(),
            ),
            reach: workspace.reach(),
            blocking_error: site.blocking_error.as_ref().map(ToString::to_string),
        }
    }
}
