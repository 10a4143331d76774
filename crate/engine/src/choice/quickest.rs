//! The least expected time: with the jams on the way, the queue, and the seats that those ahead
//! will take.

use super::trading::Offers;
use super::{Model, Outlook};
use crate::crowd::Crowd;
use crate::field::Way;
use crate::scenario::Scenario;

/// A change must also save this share of the time that is left.
const SWITCHING_SHARE: f32 = 0.1;
/// Before anyone moves, people settle their plans in so many rounds.
const OPENING_ROUNDS: u32 = 12;

#[derive(Debug, Clone)]
pub struct Quickest {
    /// s
    patience: f32,
    seats: Vec<Option<u32>>,
    offers: Offers,
}

impl Quickest {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            patience: scenario.choice.patience as f32,
            seats: scenario.exits.iter().map(|exit| exit.capacity).collect(),
            offers: Offers::new(scenario.exits.len()),
        }
    }

    fn gather_offers(&mut self, crowd: &Crowd, outlook: Outlook) {
        self.offers.clear();
        for slot in crowd.occupied().filter(|&slot| {
            outlook.assigned[crowd.zone[slot] as usize].is_none() && crowd.group_of(slot).is_none()
        }) {
            let own = crowd.exit(slot).filter(|&exit| !outlook.news.knows_full(crowd, slot, exit));
            let Some(own) = own.and_then(|_| crowd.way(slot, outlook.setting.fields)) else {
                continue;
            };
            let to_beat = outlook.walking_time(crowd, slot, own)
                - self.patience * (1 + crowd.changes_of_mind[slot]) as f32;
            for other in outlook
                .known_ways(crowd, slot)
                .filter(|other| self.seats[own.exit].or(self.seats[other.exit]).is_some())
            {
                self.offers.add(
                    slot,
                    own.exit,
                    other.exit,
                    to_beat - outlook.walking_time(crowd, slot, other),
                );
            }
        }
    }
}

impl Model for Quickest {
    fn trade(&mut self, crowd: &mut Crowd, outlook: Outlook) -> u32 {
        if self.seats.iter().all(Option::is_none) {
            return 0;
        }
        self.gather_offers(crowd, outlook);
        let mut traders = 0;
        for [one, other] in self.offers.matches() {
            // One person may be in several matches.
            if [one, other].iter().all(|&(slot, exit)| crowd.exit(slot) == Some(exit)) {
                for (slot, exit) in [(one.0, other.1), (other.0, one.1)] {
                    crowd.target[slot] = exit as u32;
                    crowd.changes_of_mind[slot] += 1;
                    (crowd.closest_approach[slot], crowd.leg[slot]) = outlook
                        .way_to(crowd, slot, exit)
                        .map_or((0.0, 0), |way| (way.distance, way.leg as u32));
                }
                traders += 2;
            }
        }
        traders
    }

    fn is_open_to_passers_by(&self, exit: usize) -> bool {
        self.seats[exit].is_none()
    }

    fn opening_rounds(&self) -> u32 {
        OPENING_ROUNDS
    }

    fn pick(
        &self,
        crowd: &Crowd,
        slot: usize,
        current: Option<Way>,
        outlook: Outlook,
    ) -> Option<Way> {
        // At first the nearest get the seats. Later, all who set off for a boat earlier are ahead.
        let will_fill = |way: Way| {
            let is_joining = outlook.setting.time > 0.0 && crowd.exit(slot) != Some(way.exit);
            let ahead =
                if is_joining { outlook.set_off_for[way.exit] } else { outlook.queues.ahead(way) };
            self.seats[way.exit].is_some_and(|seats| ahead >= seats)
        };
        let judge = |way: Way| {
            (
                will_fill(way),
                outlook.walking_time(crowd, slot, way).max(outlook.queues.wait(way)),
                way,
            )
        };
        let (is_hopeless, time, best) = outlook
            .known_ways(crowd, slot)
            .map(judge)
            .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        let stays = |&(was_hopeless, so_far, _): &(bool, f32, Way)| {
            // Each change of mind makes the next one harder, so nobody dithers.
            let margin = (self.patience + SWITCHING_SHARE * so_far)
                * (1 + crowd.changes_of_mind[slot]) as f32;
            was_hopeless == is_hopeless && time + margin >= so_far
        };
        Some(current.map(judge).filter(stays).map_or(best, |(.., way)| way))
    }

    fn bytes(&self) -> usize {
        self.offers.bytes()
    }
}
