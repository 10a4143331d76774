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
}

impl Goal {
    /// The exit, if the goal is one.
    #[inline]
    pub fn exit(self) -> Option<usize> {
        match self {
            Self::Exit(exit) => Some(exit),
            Self::None | Self::Search => None,
        }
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
