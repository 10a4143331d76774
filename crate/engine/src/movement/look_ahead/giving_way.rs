//! Stepping aside or back out of a standoff, which the authors wished for.

use std::f32::consts::PI;

use glam::Vec2;
use rand::RngExt;

use super::LookAhead;
use crate::choice::Setting;
use crate::crowd::Crowd;
use crate::random::{self, Purpose};

/// Less than this share of a stride towards the exit is being blocked.
const BLOCKED: f32 = 0.2;
/// How long someone stands before trying another way, s.
const PATIENCE: f32 = 0.3;
/// And how long they keep to it, s.
const YIELDING: f32 = 0.6;
/// Someone wedged among their own side yields about once in this time, s.
const WEDGED: f32 = 4.0;
/// Those who yield walk at this share of their speed.
const PACE: f32 = 0.6;
/// The turns that are tried, in order: on past the other, aside, and back. All keep right, so that
/// two streams part.
const TURNS: [f32; 6] = [0.17 * PI, 0.33 * PI, 0.5 * PI, 0.67 * PI, 0.83 * PI, PI];
/// Someone ahead this close is in the way, in sums of radii.
const IN_THE_WAY: f32 = 1.5;

/// Both in seconds.
#[derive(Debug, Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Standoff {
    blocked_for: f32,
    yields_until: f32,
}

impl LookAhead {
    /// Where a person goes who wants to make `stride`, and whose best heading leads to `best`.
    pub(super) fn give_way(
        &self,
        crowd: &mut Crowd,
        slot: usize,
        stride: Vec2,
        best: Vec2,
        setting: Setting,
    ) -> Vec2 {
        let (position, step, time) =
            (crowd.position(slot), self.constants.step as f32, setting.time);
        let mut standoff: Standoff = crowd.recall(slot);
        let is_blocked = (best - position).dot(stride) < BLOCKED * stride.length_squared();
        standoff.blocked_for = if is_blocked { standoff.blocked_for + step } else { 0.0 };
        if standoff.blocked_for > PATIENCE
            && time >= standoff.yields_until
            && self.should_yield(crowd, slot, stride, time)
        {
            standoff.yields_until = time + YIELDING;
        }
        crowd.remember(slot, standoff);
        let first_free = |turns: &[f32]| {
            let ends = turns.iter().map(|&turn| {
                self.walk(crowd, slot, Vec2::from_angle(turn).rotate(stride) * PACE, setting)
            });
            ends.into_iter().find(|end| end.distance(position) > 0.4 * PACE * stride.length())
        };
        if time < standoff.yields_until {
            first_free(&TURNS).unwrap_or(best)
        } else if standoff.blocked_for > PATIENCE {
            first_free(&[0.0, TURNS[0], -TURNS[0], TURNS[1], -TURNS[1]]).unwrap_or(best)
        } else {
            best
        }
    }

    fn should_yield(&self, crowd: &Crowd, slot: usize, stride: Vec2, time: f32) -> bool {
        let priority = |slot: usize| self.priorities[crowd.kind_of(slot)];
        let in_the_way = self.seen.iter().filter(|&&(distance, other)| {
            distance < IN_THE_WAY * (crowd.radius[slot] + crowd.radius[other])
        });
        let faces_one = in_the_way.into_iter().any(|&(_, other)| {
            crowd.heading(other).dot(stride) < 0.0 && priority(other) >= priority(slot)
        });
        let mut random =
            random::stream(self.seed, Purpose::GivingWay, random::person_at(crowd.id[slot], time));
        faces_one || random.random::<f32>() < self.constants.step as f32 / WEDGED
    }
}
