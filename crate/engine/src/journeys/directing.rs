//! The duty of standing at a post, and sending those who pass elsewhere.

use super::turn::{Outcome, Turn};
use super::{Admission, Progress, Visit};
use crate::scenario::Task;

/// Nobody heeds more directions than this, or two posts could send them to and fro for ever.
const MOST_DIRECTIONS: u8 = 3;

impl Turn<'_, '_> {
    /// The duty ends when nobody is left to direct.
    pub fn direct(&mut self, slot: usize, own: &Progress, duty: &Task) -> Outcome {
        if self.is_glance {
            let post = (self.service.crowd.zone[slot] as usize, own.task);
            for other in self
                .others_near(slot, self.setting.scenario.crew.hailing_distance as f32 * self.unit)
            {
                self.hail(other, post, duty);
            }
        }
        let is_needed = match duty {
            Task::DirectToAreas(_) => self.census.is_anyone_to_assemble,
            _ => self.census.is_anyone_to_leave,
        };
        Outcome::done_if(!is_needed || self.is_hopeless)
    }

    /// Directions to areas are for those on their way to a station, and those to exits for those who leave
    /// without a leader. `post` is the director's zone and task.
    fn hail(&mut self, slot: usize, post: (usize, usize), duty: &Task) {
        let (crowd, drill) = (&*self.service.crowd, self.setting.drill);
        let own = &mut self.journeys.people[crowd.id[slot] as usize];
        if own.directions == MOST_DIRECTIONS || self.time < crowd.start_time[slot] {
            return;
        }
        let mut later = drill.itineraries.of(crowd.zone[slot] as usize).iter().skip(own.task);
        let has_own_post = later.any(Task::is_duty_at_a_post);
        match (duty, drill.task_of(crowd, slot, own)) {
            (Task::DirectToAreas(areas), Task::Go { is_to_station: true, .. })
                if !has_own_post && own.sent_by != Some(post) =>
            {
                let is_astray = |visit: &mut Visit| {
                    visit.admission == Admission::Bound && !areas.contains(&visit.area)
                };
                if own.visit.take_if(is_astray).is_some() {
                    (own.sent_by, own.timer, own.directions) =
                        (Some(post), Some(self.time), own.directions + 1);
                }
            }
            (&Task::DirectToExits(exits), Task::Leave(_))
                if own.leader.is_none() && own.sent_to != Some(exits) =>
            {
                (own.sent_to, own.directions) = (Some(exits), own.directions + 1);
            }
            _ => {}
        }
    }
}
