//! The way to an exit across floors. Routes cover one floor each, and are called legs; a table
//! gives the rest of the way from the foot of each flight.

use glam::Vec2;

use super::{Fields, Route, Way};

/// A metre of stair takes about as long as this many on the flat.
const STAIR_EFFORT: f32 = 1.8;
/// Someone this near to a flight can step on it, m.
pub const STAIR_REACH: f32 = 0.3;

impl Fields {
    /// Works out the table for the stairs that are open (Bellman and Ford).
    pub(super) fn plan_onwards(&mut self, blocked_stairs: &[usize]) {
        let (destinations, flights) = (self.destinations.len(), self.flights.clone());
        self.onwards = vec![None; self.bodies.len() * flights.len() * destinations];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for at in 0..self.onwards.len() {
                let (body, flight) = (
                    at / destinations / flights.len(),
                    &flights[at / destinations % flights.len()],
                );
                let best = shortest(self.ways_of(body, at % destinations, flight.landing[0]))
                    .filter(|_| !blocked_stairs.contains(&flight.stair));
                let found =
                    best.map(|way| (way.distance + STAIR_EFFORT * flight.length, way.exit as u16));
                has_changed |= std::mem::replace(&mut self.onwards[at], found) != found;
            }
        }
    }

    #[inline(always)]
    fn by_leg(&self, body: usize, leg: usize, destination: usize, position: Vec2) -> Option<Way> {
        let way = self.bodies[body].routes[leg].way_from(position)?;
        if leg < self.destinations.len() {
            return (leg == destination).then_some(way);
        }
        let (rest, exit) = self.onwards
            [(body * self.flights.len() + way.exit) * self.destinations.len() + destination]?;
        Some(Way { distance: way.distance + rest, exit: exit.into(), leg })
    }

    #[inline]
    fn ways_of(
        &self,
        body: usize,
        destination: usize,
        position: Vec2,
    ) -> impl Iterator<Item = Way> {
        let storey = self.storey_tops.partition_point(|&top| top > position.y);
        let stairs = self.stair_legs.get(storey).into_iter().flatten().copied();
        [destination]
            .into_iter()
            .chain(stairs)
            .filter_map(move |leg| self.by_leg(body, leg, destination, position))
    }

    /// Each way to an exit for a person of this radius: directly, and by each stair of their floor.
    #[inline]
    pub fn ways(&self, radius: f32, exit: usize, position: Vec2) -> impl Iterator<Item = Way> {
        self.ways_of(self.body_size(radius), self.destination_of[exit], position)
    }

    /// The shortest of those.
    #[inline]
    pub fn way(&self, radius: f32, exit: usize, position: Vec2) -> Option<Way> {
        shortest(self.ways(radius, exit, position))
    }

    /// The one that starts with a given leg.
    #[inline(always)]
    pub fn way_by(&self, leg: usize, radius: f32, exit: usize, position: Vec2) -> Option<Way> {
        self.by_leg(self.body_size(radius), leg, self.destination_of[exit], position)
    }

    /// The route of a leg, for a person of this radius.
    #[inline]
    pub fn route(&self, radius: f32, leg: usize) -> &Route {
        &self.bodies[self.body_size(radius)].routes[leg]
    }

    /// The flight that someone on this leg has reached.
    #[inline]
    pub(crate) fn flight_at(&self, radius: f32, leg: usize, position: Vec2) -> Option<usize> {
        let way = (leg >= self.destinations.len())
            .then(|| self.route(radius, leg).way_from(position))??;
        (way.distance <= STAIR_REACH).then_some(way.exit)
    }

    /// Whether a way leads from a position to `exit`, or to any exit if none is named.
    pub(crate) fn has_way_out(&self, body: usize, position: Vec2, exit: Option<usize>) -> bool {
        let own = exit.map(|exit| self.destination_of[exit]..self.destination_of[exit] + 1);
        own.unwrap_or(0..self.destinations.len())
            .any(|destination| self.ways_of(body, destination, position).next().is_some())
    }
}

#[inline]
fn shortest(ways: impl Iterator<Item = Way>) -> Option<Way> {
    ways.min_by(|a, b| a.distance.total_cmp(&b.distance))
}
