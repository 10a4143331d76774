//! How the page wants things drawn.

use muster::internal::{Affine2, Colour, FireMap, Goal, HeatKind, Person, Pursuit, Vec2};
use serde::Deserialize;

use super::panes::Pane;

/// What part of the plan the canvas shows.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Camera {
    /// The transform from metres to CSS pixels, as the six numbers of a CSS `matrix()`.
    matrix: [f32; 6],
    /// The canvas in device pixels.
    pub size: [u32; 2],
    /// Device pixels a CSS pixel.
    pub density: f32,
    /// Where each floor is moved to, if they are side by side.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<Pane>>", optional))]
    pub panes: Vec<Pane>,
}

impl Camera {
    /// The transform from metres to device pixels.
    pub fn transform(&self) -> Affine2 {
        Affine2::from_scale(Vec2::splat(self.density)) * Affine2::from_cols_array(&self.matrix)
    }

    /// Device pixels a metre.
    pub fn scale(&self) -> f32 {
        self.transform().matrix2.x_axis.length()
    }
}

/// What people's colours mean.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Colouring {
    Exit,
    Speed,
    Pressure,
    Health,
    Panic,
    Behaviour,
    QueuePressure,
    Profile,
    Occupation,
}

/// What the floor's colours mean.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Overlay {
    None,
    Routes,
    WallDistance,
    PeakDensity,
    Congestion,
    Crowding,
    ExitTime,
    PeakPressure,
    Sight,
    Potential,
    PotentialWithPeople,
    Temperature,
    AvailableTime,
    RequiredTime,
    Margin,
    /// FDS's obstacles, and the floor that its data lacks.
    FireCover,
}

impl Overlay {
    pub fn fire_map(self) -> Option<FireMap> {
        match self {
            Self::AvailableTime => Some(FireMap::Available),
            Self::RequiredTime => Some(FireMap::Required),
            Self::Margin => Some(FireMap::Margin),
            _ => None,
        }
    }

    pub fn heat(self) -> Option<HeatKind> {
        match self {
            Self::PeakDensity => Some(HeatKind::PeakDensity),
            Self::Congestion => Some(HeatKind::Congestion),
            Self::Crowding => Some(HeatKind::Crowding),
            Self::PeakPressure => Some(HeatKind::PeakPressure),
            Self::ExitTime => Some(HeatKind::ExitTime),
            _ => None,
        }
    }
}

/// Colours for the values from 0 to `top`. The page draws the legend from the same stops.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Ramp {
    stops: Vec<Colour>,
    pub top: f32,
}

impl Ramp {
    pub fn at(&self, value: f32) -> Rgba {
        let last = self.stops.len() - 1;
        let along = (value / self.top).clamp(0.0, 1.0) * last as f32;
        let stop = (along as usize).min(last - 1);
        blend(opaque(self.stops[stop]), opaque(self.stops[stop + 1]), along - stop as f32)
    }
}

/// The colours of the page's theme.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Palette {
    pub background: Colour,
    /// The edge of a wall.
    pub wall: Colour,
    /// The inside of a thick wall.
    pub solid: Colour,
    pub floor: Colour,
    pub zone: Colour,
    pub stair: Colour,
    pub door: Colour,
    pub lift: Colour,
    /// An area, and a person who makes for one, stays in one or fetches someone.
    pub area: Colour,
    /// A full exit, and a person with nowhere to go.
    pub closed: Colour,
    /// What the user should look at: a zone with no way out, or a gap that is too narrow.
    pub fault: Colour,
    /// The colour that the legend is pointing at.
    pub highlight: Colour,
    /// The thickest smoke.
    pub smoke: Colour,
    /// The colours of the exits, which are used in turn.
    exits: Vec<Colour>,
}

impl Palette {
    pub fn exit(&self, exit: usize) -> Rgba {
        opaque(self.exits[exit % self.exits.len()])
    }

    /// The colour of the exit that a person is heading for.
    pub fn of_goal(&self, person: Person) -> Rgba {
        match person.goal() {
            Goal::Exit(exit) => self.exit(exit),
            Goal::Spot(_) | Goal::Area(_) | Goal::Waypoint => opaque(self.area),
            Goal::None if person.pursuit() != Pursuit::Leaving => opaque(self.area),
            Goal::None | Goal::Search => opaque(self.closed),
        }
    }
}

/// Everything that the user or the theme decides about the picture.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Appearance {
    pub palette: Palette,
    pub colouring: Colouring,
    pub people_ramp: Ramp,
    pub overlay: Overlay,
    pub overlay_ramp: Ramp,
    /// The exit that the sight and potential overlays are about.
    pub exit: usize,
    /// The floor and the palette entry to light up.
    pub highlighted: Option<(usize, u16)>,
    pub trails: bool,
    /// The id of the person who is being followed.
    pub selected: Option<u32>,
}

impl Appearance {
    /// The appearance without what only concerns people, so that changing that does not repaint the
    /// plan.
    pub fn of_the_plan(self) -> Self {
        Self {
            colouring: Colouring::Exit,
            people_ramp: self.overlay_ramp.clone(),
            trails: false,
            selected: None,
            ..self
        }
    }
}

pub type Rgba = [u8; 4];

pub fn opaque(Colour([red, green, blue]): Colour) -> Rgba {
    [red, green, blue, 255]
}

pub fn with_alpha([red, green, blue, _]: Rgba, alpha: f32) -> Rgba {
    [red, green, blue, (alpha * 255.0) as u8]
}

pub fn blend(from: Rgba, to: Rgba, share: f32) -> Rgba {
    std::array::from_fn(|at| {
        (f32::from(from[at]) * (1.0 - share) + f32::from(to[at]) * share + 0.5) as u8
    })
}
