//! What a person may go by when they choose. It holds who knows an exit to be closed, but not
//! which exits are.

use super::detours::Detours;
use super::queues::Queues;
use super::{News, Setting};
use crate::crowd::Crowd;
use crate::field::Way;

#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    pub setting: Setting<'a>,
    pub news: &'a News,
    pub queues: &'a Queues,
    pub detours: Option<&'a Detours>,
    /// The exit that each zone's people are sent to.
    pub assigned: &'a [Option<usize>],
    /// For each exit, how many have set off for it and not given it up. Boarding is not seen.
    pub set_off_for: &'a [u32],
    /// An exit further than this is not noticed, m.
    pub observing_radius: f32,
}

impl Outlook<'_> {
    /// The way to each exit that the person can reach and does not know to be closed.
    pub fn open_ways(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = Way> {
        let fields = self.setting.fields;
        let exits = fields.destinations.iter().map(|exits| exits[0]);
        exits
            .filter(move |&exit| !self.news.knows_full(crowd, slot, exit))
            .filter_map(move |exit| self.way_to(crowd, slot, exit))
    }

    /// By whichever leg takes the least effort.
    pub fn way_to(self, crowd: &Crowd, slot: usize, exit: usize) -> Option<Way> {
        let ways = self.setting.fields.ways(crowd.radius[slot], exit, crowd.position(slot));
        ways.min_by(|&a, &b| self.effort(crowd, slot, a).total_cmp(&self.effort(crowd, slot, b)))
    }

    /// Those of them that the person notices.
    pub fn known_ways(self, crowd: &Crowd, slot: usize) -> impl Iterator<Item = Way> {
        self.open_ways(crowd, slot).filter(move |way| {
            way.distance <= self.observing_radius || crowd.exit(slot) == Some(way.exit)
        })
    }

    /// A way's length with what hinders it, in metres of free walking.
    pub fn effort(self, crowd: &Crowd, slot: usize, way: Way) -> f32 {
        way.distance
            + self.detours.map_or(0.0, |detours| {
                detours.delays(way.leg, crowd.position(slot), self.setting)[0]
            })
    }

    /// s
    pub fn walking_time(self, crowd: &Crowd, slot: usize, way: Way) -> f32 {
        self.effort(crowd, slot, way) / crowd.free_speed[slot]
    }
}
