//! Where a person wants to go, and the route there.

/// Where a person wants to go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The person has nowhere to go, as when every exit within reach is known to be closed.
    None,
    /// The person is looking for an exit, having seen none and knowing none.
    Search,
    /// An exit, by its position in the scenario's list.
    Exit(usize),
    /// The end of an errand, such as a refuge or someone to fetch, by the index of its cell.
    Spot(usize),
    /// An area, by its position in the scenario's list.
    Area(usize),
    /// The person's waypoint, which they can walk straight to.
    Waypoint,
}

impl Goal {
    /// The exit, if the goal is one.
    #[inline]
    pub fn exit(self) -> Option<usize> {
        match self {
            Self::Exit(exit) => Some(exit),
            Self::None | Self::Search | Self::Spot(_) | Self::Area(_) | Self::Waypoint => None,
        }
    }

    /// Whether the goal has legs of its own, and so live routes and detours.
    #[inline]
    pub fn has_legs(self) -> bool {
        matches!(self, Self::Exit(_) | Self::Area(_))
    }
}

/// The way from one position to a goal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Route {
    /// The walk that is left, m. Stairs, and passing close to walls, count extra.
    pub distance: f32,
    /// Where the route ends. Among exits that share a distance field, that is the nearest.
    pub goal: Goal,
    /// The leg that the route starts with: to the goal itself, or to a stair.
    pub leg: usize,
}

/// What slow places add to a leg, in metres of free walking.
#[derive(Debug, Clone, Copy, Default)]
pub struct Delays {
    /// On the best path, which may go round them.
    pub best: f32,
    /// On the path that is shortest on an empty floor.
    pub shortest: f32,
}

/// What decides which ways a person can take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Traveller {
    /// The body's radius, m.
    pub radius: f32,
    /// Whether the person needs ways without steps.
    pub is_step_free: bool,
}

impl Traveller {
    /// Someone of a radius, m, who can use stairs.
    pub fn on_foot(radius: f32) -> Self {
        Self { radius, is_step_free: false }
    }
}
