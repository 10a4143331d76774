//! Where one person's time goes.

use glam::Vec2;

/// So many of a person's first passages are remembered, and as many of their latest.
const WAY_ENDS: usize = 3;
pub(super) const NO_SUSPECT: u32 = u32::MAX;

/// One person's times so far, s.
///
/// A *hold-up* lasts from when someone is slowed until they have walked freely for a while. Its *suspect*
/// is the most heavily loaded of the passages that they passed meanwhile.
#[derive(Debug, Clone, Copy)]
pub struct Account {
    pub(super) zone: u16,
    /// Where the person appeared, m on the sheet.
    pub(super) start: Vec2,
    pub(super) appeared: f32,
    /// When the pre-movement time ends.
    pub start_time: f32,
    pub(super) walked: f32,
    pub(super) queued: f32,
    /// The part of `queued` that belongs to the present hold-up.
    pub(super) unexplained: f32,
    /// For how long the person has walked freely.
    pub(super) free_for: f32,
    /// The tile where they were last slowed.
    pub(super) slowed_at: u32,
    pub(super) suspect: u32,
    pub(super) suspect_load: f32,
    /// The first passages and the latest, and how many there have been in all.
    way: [u16; 2 * WAY_ENDS],
    passages: u16,
}

impl Account {
    pub(super) fn new(zone: usize, start: Vec2, appeared: f32, start_time: f32) -> Self {
        Self {
            zone: zone as u16,
            start,
            appeared,
            start_time,
            walked: 0.0,
            queued: 0.0,
            unexplained: 0.0,
            free_for: 0.0,
            slowed_at: 0,
            suspect: NO_SUSPECT,
            suspect_load: 0.0,
            way: [0; 2 * WAY_ENDS],
            passages: 0,
        }
    }

    /// Time on a queue stair or an escalator counts as walking.
    pub fn ride(&mut self, seconds: f32) {
        self.walked += seconds;
    }

    /// The time lost before a lift is waiting, and no queueing.
    pub fn be_carried(&mut self) {
        self.queued -= std::mem::take(&mut self.unexplained);
    }

    pub(super) fn add_to_way(&mut self, passage: usize) {
        let passages = usize::from(self.passages);
        if passages >= self.way.len() {
            self.way[WAY_ENDS..].rotate_left(1);
        }
        self.way[passages.min(2 * WAY_ENDS - 1)] = passage.try_into().unwrap_or(u16::MAX);
        self.passages = self.passages.saturating_add(1);
    }

    /// Forgets the latest passage, which the person has passed again at once.
    pub fn turn_back(&mut self) {
        if usize::from(self.passages) > self.way.len() {
            self.way[WAY_ENDS..].rotate_right(1);
            self.way[WAY_ENDS] = u16::MAX;
        }
        self.passages = self.passages.saturating_sub(1);
    }

    /// The names of the passages, with a count in place of those that are not remembered.
    pub(super) fn way(&self, name_of: impl Fn(usize) -> Option<String>) -> Vec<String> {
        let passages = usize::from(self.passages);
        let known = self.way.iter().take(passages);
        let mut names: Vec<String> = known.filter_map(|&at| name_of(at.into())).collect();
        if passages > names.len() && names.len() > WAY_ENDS {
            names.insert(WAY_ENDS, format!("{} more", passages - names.len()));
        }
        names
    }
}
