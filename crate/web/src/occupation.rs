//! What people are doing, in as few kinds as colours can tell apart.

use muster::internal::{Activity, Person, Pursuit, Simulation};

/// The page lists its colours and their names in this order.
#[derive(Clone, Copy)]
pub enum Occupation {
    NotStarted,
    Going,
    WaitingForRoom,
    Waiting,
    Leaving,
    Sweeping,
    Directing,
    Leading,
    Stranded,
}

impl Occupation {
    pub fn of(person: Person) -> Self {
        match person.pursuit() {
            _ if person.activity() == Activity::Waiting => Self::NotStarted,
            Pursuit::Going => Self::Going,
            Pursuit::WaitingForRoom => Self::WaitingForRoom,
            Pursuit::Waiting | Pursuit::Remaining => Self::Waiting,
            Pursuit::Leaving => Self::Leaving,
            Pursuit::Sweeping => Self::Sweeping,
            Pursuit::Directing => Self::Directing,
            Pursuit::Leading => Self::Leading,
            Pursuit::Stranded => Self::Stranded,
        }
    }

    /// How many of those on their feet have each occupation.
    pub fn counts(simulation: &Simulation) -> Vec<u32> {
        let mut counts = vec![0; Self::Stranded as usize + 1];
        for person in simulation.frame().everyone().filter(|person| !person.is_incapacitated()) {
            counts[Self::of(person) as usize] += 1;
        }
        counts
    }
}
