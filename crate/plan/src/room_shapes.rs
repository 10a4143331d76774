//! What a room's shape tells of its use.

/// A smaller room is a cupboard, m².
pub const SMALLEST_OCCUPIED: f64 = 2.5;
/// No body fits in a narrower room, m.
pub const NARROWEST_ROOM: f64 = 0.55;
/// A corridor is narrower than this, m.
const WIDEST_CORRIDOR: f64 = 2.45;

/// Whether a room is narrow, and long or with several doorways. Its `breadth` is that of the widest disc in it, m.
pub fn is_corridor(area: f64, breadth: f64, doorways: usize) -> bool {
    breadth < WIDEST_CORRIDOR && doorways >= 2 && (doorways >= 3 || area > 2.5 * breadth * breadth)
}
