//! Which exit each person heads for, and what each knows of full exits.

mod news;

pub use news::{News, NewsCircle};

use crate::crowd::{Crowd, NO_EXIT};
use crate::field::{Fields, Way};
use crate::scenario::Scenario;

/// Someone this short a walk from a full exit sees that it is full, m.
const SEEING_DISTANCE: f32 = 1.0;
/// How often people whose exit is still good look for a nearer one, s.
const REVIEW_INTERVAL: f32 = 1.0;
/// Another exit must be nearer by this much, so that a jostled person does not dither, m.
const SWITCHING_GAIN: f32 = 0.5;

/// The `nearest` model: the shortest walk to an exit that the person does not know to be full.
#[derive(Debug, Clone)]
pub struct Chooser {
    pub news: News,
    /// The exit that each zone's people are sent to.
    assigned: Vec<Option<usize>>,
    next_review: f32,
}

impl Chooser {
    pub fn new(scenario: &Scenario, news: News) -> Self {
        let assigned = scenario.spawns.iter().map(|spawn| scenario.assigned_exit(spawn)).collect();
        Self { news, assigned, next_review: 0.0 }
    }

    /// Whether a person who steps on an exit takes it. Those sent to one exit pass others by.
    pub fn would_take(&self, crowd: &Crowd, slot: usize, exit: usize) -> bool {
        self.own_exit(crowd, slot).is_none_or(|own| own == exit)
    }

    /// Spreads the news, and gives a new target to everyone who needs one.
    pub fn choose(
        &mut self,
        crowd: &mut Crowd,
        fields: &Fields,
        is_full: impl Fn(usize) -> bool,
        time: f32,
    ) {
        self.news.spread(crowd, time);
        let is_review = time >= self.next_review;
        if is_review {
            self.next_review = time + REVIEW_INTERVAL;
        }
        for slot in 0..crowd.slots_used() {
            if !crowd.is_occupied(slot) {
                continue;
            }
            let target = Some(crowd.target[slot])
                .filter(|&target| target != NO_EXIT)
                .map(|target| target as usize);
            if !is_review && target.is_some_and(|target| !is_full(target)) {
                continue;
            }
            let mut current = target.and_then(|target| way_to(crowd, fields, slot, target));
            if let Some(way) = current.filter(|way| is_full(way.exit)) {
                if way.distance <= SEEING_DISTANCE {
                    News::learn(crowd, slot, way.exit);
                }
                current = current.filter(|_| !self.news.knows_full(crowd, slot, way.exit));
            }
            if current.is_some() && !is_review {
                continue;
            }
            let best = self.best_way(crowd, fields, slot);
            let is_clearly_better = |best: &Way| {
                current.is_none_or(|way| best.distance + SWITCHING_GAIN < way.distance)
            };
            let chosen = best.filter(is_clearly_better).or(current);
            if current.is_none() && chosen.is_some() {
                crowd.closest_approach[slot] = f32::INFINITY;
            }
            crowd.target[slot] = chosen.map_or(NO_EXIT, |way| way.exit as u32);
        }
    }

    fn own_exit(&self, crowd: &Crowd, slot: usize) -> Option<usize> {
        self.assigned[crowd.zone[slot] as usize]
            .filter(|&exit| !self.news.knows_full(crowd, slot, exit))
    }

    fn best_way(&self, crowd: &Crowd, fields: &Fields, slot: usize) -> Option<Way> {
        let own = self.own_exit(crowd, slot).and_then(|exit| way_to(crowd, fields, slot, exit));
        own.or_else(|| {
            let exits = fields.destinations.iter().map(|exits| exits[0]);
            exits
                .filter(|&exit| !self.news.knows_full(crowd, slot, exit))
                .filter_map(|exit| way_to(crowd, fields, slot, exit))
                .min_by(|a, b| a.distance.total_cmp(&b.distance))
        })
    }
}

fn way_to(crowd: &Crowd, fields: &Fields, slot: usize, exit: usize) -> Option<Way> {
    fields.route(crowd.radius[slot], exit).way_from(crowd.position(slot))
}
