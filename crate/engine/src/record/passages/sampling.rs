//! Follows everyone over one interval. Most pass nothing in it, and cores share that work. The few who change
//! a tally are seen to afterwards, in the order of their slots.

use super::{PassageRecorder, Track};
use crate::record::diagnosis::Ledger;
use crate::record::nearby::Nearby;
use crate::record::shards::visit_by_id;
use crate::simulation::{Person, Simulation};

/// What is left to do for one person, who is given by their slot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Leftover {
    slot: u32,
    /// Whether only the end of a hold-up is left. Otherwise all is.
    is_booked: bool,
}

/// What one core finds for one range of ids.
#[derive(Debug, Clone, Default)]
pub struct Shard {
    leftovers: Vec<Leftover>,
    queueing: u32,
}

impl Shard {
    pub fn with_room(people: usize) -> Self {
        Self { leftovers: Vec::with_capacity(people), queueing: 0 }
    }
}

/// All that a shard reads.
#[derive(Clone, Copy)]
struct Sample<'a> {
    simulation: &'a Simulation,
    nearby: &'a [Nearby; 2],
    ledger: &'a Ledger,
    /// The time since the last sample, s.
    interval: f32,
}

impl PassageRecorder {
    /// Follows everyone over the last `interval`, s.
    pub fn sample(&mut self, simulation: &Simulation, interval: f32) {
        let (frame, time) = (simulation.frame(), simulation.time() as f32);
        let mut shards = std::mem::take(&mut self.shards);
        let sample = Sample { simulation, nearby: &self.nearby, ledger: &self.ledger, interval };
        let tracks = (self.tracks.first_id, self.tracks.list.make_contiguous());
        visit_by_id(simulation, tracks, &mut shards, Track::ends, |person, track, shard| {
            sample.follow(person, track, shard)
        });

        let [all, others @ ..] = &mut shards;
        for other in others {
            all.leftovers.append(&mut other.leftovers);
            all.queueing += std::mem::take(&mut other.queueing);
        }
        all.leftovers.sort_unstable();
        for Leftover { slot, is_booked } in all.leftovers.drain(..) {
            let person = frame.in_slot(slot as usize);
            if !is_booked {
                match person.stair() {
                    Some(stair) => self.climb(person, stair, time),
                    None => self.walk_to(
                        person.id(),
                        person.sheet_position(),
                        time,
                        simulation.site().geometry(),
                    ),
                }
            }
            let sample =
                Sample { simulation, nearby: &self.nearby, ledger: &self.ledger, interval };
            let track = &mut self.tracks[person.id()];
            if is_booked || sample.book(person, track, &mut all.queueing) {
                self.ledger.settle(&mut track.account);
            }
        }
        self.ledger.note_idle_exits(simulation, std::mem::take(&mut all.queueing), interval);
        self.shards = shards;

        for (person, flight, _) in frame.on_stairs() {
            self.climb(person, simulation.router().flights()[flight].owner, time);
            self.tracks[person.id()].account.ride(interval);
        }
        // A wait for a lift is no doorway's fault.
        for person in frame.carried() {
            let track = &mut self.tracks[person.id()];
            track.lost = 0.0;
            track.account.be_carried();
        }
    }
}

impl Sample<'_> {
    #[inline]
    fn follow(self, person: Person, track: &mut Track, shard: &mut Shard) {
        let slot = person.slot() as u32;
        if person.is_incapacitated() {
            return;
        }
        if self.has_passed_anything(person, track) {
            return shard.leftovers.push(Leftover { slot, is_booked: false });
        }
        track.position = person.sheet_position();
        if self.book(person, track, &mut shard.queueing) {
            shard.leftovers.push(Leftover { slot, is_booked: true });
        }
    }

    #[inline]
    fn has_passed_anything(self, person: Person, track: &Track) -> bool {
        let (from, to, [doorways, narrowings]) =
            (track.position, person.sheet_position(), self.nearby);
        from.is_nan()
            || person.stair().is_some()
            || doorways.crossed(from, to).is_some()
            || narrowings.crossed(from, to).is_some_and(|own| own != track.narrowing)
    }

    /// Books the time that someone has lost, and counts them if they are `queueing`. Returns whether their
    /// hold-up is over.
    #[inline]
    fn book(self, person: Person, track: &mut Track, queueing: &mut u32) -> bool {
        let Some(share_lost) = person.share_lost() else { return false };
        track.lost += share_lost * self.interval;
        self.ledger.walk(
            &mut track.account,
            person,
            (share_lost, self.interval),
            self.simulation,
            queueing,
        )
    }
}
