//! Health that falls under pressure and recovers without it: Speckens's rule, stated per second.

use super::Crowd;
use crate::scenario::Injury;

/// The threshold as a share of Speckens's limit, the pressure at which people fall.
const HARMLESS: f32 = 0.4;
/// Beyond the threshold, harm doubles with each tenth of the limit, up to so many times.
const MOST_DOUBLINGS: f32 = 40.0;

#[derive(Debug, Clone)]
pub struct Injuries(pub Injury);

impl Injuries {
    /// The share of health lost in a second; negative while recovering.
    pub fn harm_rate(&self, pressure: f32) -> f32 {
        let excess =
            |share: f32| libm::exp2f((10.0 * (share - HARMLESS)).min(MOST_DOUBLINGS)) - 1.0;
        match HARMLESS * pressure / self.0.threshold as f32 {
            ..=HARMLESS => -1.0 / self.0.recovery as f32,
            share => excess(share) / excess(1.0) / self.0.endurance as f32,
        }
    }

    /// `on_fall` gets the slot of each person who falls.
    pub fn apply(&self, crowd: &mut Crowd, seconds: f32, mut on_fall: impl FnMut(&Crowd, usize)) {
        for slot in 0..crowd.slots_used() {
            if !crowd.is_standing(slot) {
                continue;
            }
            crowd.harm[slot] =
                (crowd.harm[slot] + self.harm_rate(crowd.pressure[slot]) * seconds).clamp(0.0, 1.0);
            if crowd.harm[slot] == 1.0 {
                crowd.incapacitate(slot, self.0.fallen_size as f32);
                on_fall(crowd, slot);
            }
        }
    }
}
