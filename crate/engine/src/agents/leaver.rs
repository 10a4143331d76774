//! People who are out, but whom those behind them still follow through the exit.

use glam::Vec2;

/// A leaver is followed for this far beyond the exit, m.
const FOLLOWED_FOR: f32 = 2.2;
/// A leaver gathers their free speed in about this time, s, and so many time gaps more. That is how
/// a stream draws apart beyond a real doorway.
const GATHERING_SPEED: f32 = 0.8;
const TIME_GAPS: f32 = 3.0;
/// Broad bodies are slower to sort themselves between jambs. They take that time once more for each
/// such step of radius beyond this one, m. Both are set so that the ways of painting an exit agree.
const RADIUS_STEP: f32 = 0.08;
const USUAL_RADIUS: f32 = 0.18;

/// Someone who has been counted out, and walks straight on, through whatever is drawn there.
///
/// If they vanished, the next person would see an empty floor, and an exit in a doorway would pass
/// more than the same doorway with its exit painted further on.
#[derive(Debug, Clone, Copy)]
pub struct Leaver {
    /// The exit's position in the scenario's list.
    pub exit: usize,
    /// On the sheet, m.
    pub position: Vec2,
    /// A unit vector.
    pub direction: Vec2,
    /// The present speed and the free speed, m/s.
    pub speed: f32,
    pub free_speed: f32,
    /// The body's radius, m.
    pub radius: f32,
    /// The distance from the exit, m.
    pub walked: f32,
}

impl Leaver {
    /// How many leavers a crowd of this size has room for without allocating.
    pub fn room_for(people: usize) -> usize {
        people.min(512)
    }

    /// Walks on for a time, s, in a crowd with the model's `time_gap`, s.
    /// Returns whether the leaver is still followed.
    pub fn walk_on(&mut self, seconds: f32, time_gap: f32) -> bool {
        let breadth = (1.0 + (self.radius - USUAL_RADIUS) / RADIUS_STEP).clamp(1.0, 3.0);
        let gathering = (GATHERING_SPEED + TIME_GAPS * time_gap) * breadth;
        self.speed += (self.free_speed - self.speed) * seconds / (seconds + gathering);
        self.position += self.direction * self.speed * seconds;
        self.walked += self.speed * seconds;
        self.walked < FOLLOWED_FOR
    }
}
