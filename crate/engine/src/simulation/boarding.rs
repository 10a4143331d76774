//! Seats, boarding rates, and the seats that a group keeps for its members.

use super::{Event, Simulation};

use crate::scenario::Exit;

/// People learn this far from a boat that its free seats are too few for them, or kept, m.
const HAILING_DISTANCE: f32 = 20.0;

/// One exit during a run.
#[derive(Debug, Clone)]
pub struct ExitState {
    /// How many people have taken the exit.
    pub taken: u32,
    /// Whether a danger or an event has closed it with seats to spare.
    pub is_shut: bool,
    /// Seats kept for those whose group has begun to board.
    kept: u32,
    capacity: Option<u32>,
    /// The least time between two people, s.
    headway: f64,
    next_boarding: f64,
}

impl ExitState {
    pub(super) fn new(exit: &Exit) -> Self {
        let headway = exit.rate.map_or(0.0, |rate| 1.0 / rate);
        Self {
            taken: 0,
            is_shut: false,
            kept: 0,
            capacity: exit.capacity,
            headway,
            next_boarding: exit.opens,
        }
    }

    /// Whether every seat is taken.
    pub fn is_full(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.taken >= capacity)
    }

    /// Whether it takes nobody more, for any reason.
    pub fn is_closed(&self) -> bool {
        self.is_shut || self.is_full()
    }

    fn free_seats(&self) -> u32 {
        if self.is_shut {
            0
        } else {
            self.capacity.map_or(u32::MAX, |seats| seats - self.taken - self.kept)
        }
    }

    /// Takes one person if there is a seat and it is their turn.
    fn admit(&mut self, time: f64, time_step: f64) -> bool {
        if self.is_closed() || time < self.next_boarding {
            return false;
        }
        // A queue keeps to the rate exactly, whatever the step; an idle exit saves up no turns.
        let was_waited_for = time - self.next_boarding < time_step;
        self.next_boarding = self.headway + if was_waited_for { self.next_boarding } else { time };
        self.taken += 1;
        true
    }
}

/// One group during a run.
#[derive(Debug, Clone, Copy)]
pub struct Party {
    /// How many have yet to board.
    pub to_board: u32,
    /// The exit that keeps seats for them.
    pub boat: Option<usize>,
}

impl Simulation {
    pub(super) fn board(&mut self) {
        let (time, time_step) = (self.time(), self.time_step());
        for at in 0..self.neighbours.near_exits().map_or(self.crowd.slots_used(), <[u32]>::len) {
            let slot = self.neighbours.near_exits().map_or(at, |slots| slots[at] as usize);
            let Some(exit) = self.site.fields.exit_at(self.crowd.position(slot)) else { continue };
            if self.exits[exit].is_closed() || !self.has_seat(slot, exit) {
                self.crowd.knows_full.insert(slot, exit);
            } else if time >= self.crowd.start_time[slot].into()
                && self.until_stop > 0
                && !self.crowd.has_fallen(slot)
                && self.chooser.would_take(&self.crowd, slot, exit)
                && self.exits[exit].admit(time, time_step)
            {
                self.keep_seats(slot, exit);
                self.events.push(Event::Evacuated {
                    slot,
                    id: self.crowd.id[slot],
                    exit,
                    position: self.crowd.position(slot),
                });
                self.crowd.remove(slot);
                self.until_stop -= 1;
                self.last_progress = self.last_progress.max(self.exits[exit].next_boarding);
                if self.exits[exit].is_full() {
                    self.events.push(Event::ExitFilled { exit });
                    self.chooser.refusals.note_filled(exit);
                    self.chooser.announce_closed(exit, self.site.exit_centroids[exit], time as f32);
                }
            }
        }
    }

    /// A group passes over a boat without room for all, unless no boat has that.
    fn has_seat(&self, slot: usize, exit: usize) -> bool {
        let (party, free) = (
            self.crowd.group_of(slot).map(|group| self.parties[group]),
            self.exits[exit].free_seats(),
        );
        match party {
            Some(Party { boat: Some(boat), .. }) if boat == exit => true,
            Some(Party { to_board, boat: None }) if (1..to_board).contains(&free) => {
                let has_room = |(other, state): (usize, &ExitState)| {
                    state.free_seats() >= to_board
                        && self
                            .phase
                            .fields
                            .way(self.crowd.radius[slot], other, self.crowd.position(slot))
                            .is_some()
                };
                !self.exits.iter().enumerate().any(has_room)
            }
            _ => free > 0,
        }
    }

    /// Call when someone has boarded.
    fn keep_seats(&mut self, slot: usize, exit: usize) {
        let Some(party) = self.crowd.group_of(slot).map(|group| &mut self.parties[group]) else {
            return;
        };
        party.to_board -= 1;
        match party.boat {
            Some(boat) => self.exits[boat].kept -= 1,
            None if self.exits[exit].free_seats() >= party.to_board => {
                party.boat = Some(exit);
                self.exits[exit].kept += party.to_board;
            }
            None => {}
        }
    }

    /// People hear on their way that a boat has no room for them, and think of it again once it has.
    pub(super) fn reconsider_boats(&mut self) {
        for slot in (0..self.crowd.slots_used()).take_while(|_| !self.parties.is_empty()) {
            let is_near = |&exit: &usize| {
                self.crowd.position(slot).distance(self.site.exit_centroids[exit])
                    < HAILING_DISTANCE
            };
            if let Some(exit) = self
                .crowd
                .exit(slot)
                .filter(is_near)
                .filter(|&exit| !self.exits[exit].is_closed() && !self.has_seat(slot, exit))
            {
                self.crowd.knows_full.insert(slot, exit);
            }
            for exit in 0..self.exits.len() {
                if self.crowd.is_occupied(slot)
                    && self.crowd.knows_full.contains(slot, exit)
                    && !self.exits[exit].is_closed()
                    && self.has_seat(slot, exit)
                {
                    self.crowd.knows_full.remove(slot, exit);
                }
            }
        }
    }
}
