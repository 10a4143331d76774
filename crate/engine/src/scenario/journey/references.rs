//! Keeps what journeys name in step with a plan that is edited.

use std::collections::BTreeSet;

use super::{Names, Stage};
use crate::scenario::{RegionKind, Scenario};

/// Takes unknown names out of a list. Returns whether it still says anything.
fn keep_known(names: &mut Option<Names>, is_known: impl Fn(&String) -> bool) -> bool {
    let Some(listed) = names.as_ref().map(Names::as_slice) else { return true };
    if listed.iter().all(&is_known) {
        return true;
    }
    let kept: Vec<String> = listed.iter().filter(|name| is_known(name)).cloned().collect();
    let says_anything = !kept.is_empty();
    *names = Some(Names::Several(kept));
    says_anything
}

impl Scenario {
    /// Drops the zones whose host is gone, and the names of all that is gone. A stage that loses all its
    /// areas or exits then means the nearest, and one that loses its zones goes.
    pub(in crate::scenario) fn drop_dangling_stages(&mut self) {
        let are_housed: Vec<bool> = self
            .spawns
            .iter()
            .map(|spawn| spawn.within.is_none() || self.host_of(spawn).is_some())
            .collect();
        let mut are_housed = are_housed.into_iter();
        self.spawns.retain(|_| are_housed.next() == Some(true));
        let areas: BTreeSet<String> = self.areas.iter().map(|area| area.name.clone()).collect();
        let zones: BTreeSet<String> = self.spawns.iter().map(|spawn| spawn.name.clone()).collect();
        let exits: BTreeSet<String> = self.exits.iter().map(|exit| exit.name.clone()).collect();
        let has_stations = !self.stations().is_empty();
        let stays = |stage: &mut Stage| {
            keep_known(&mut stage.go, |name| areas.contains(name));
            keep_known(&mut stage.lead, |name| exits.contains(name));
            keep_known(&mut stage.leave, |name| exits.contains(name));
            (has_stations || stage.go.as_ref().is_none_or(|names| !names.as_slice().is_empty()))
                && keep_known(&mut stage.sweep, |name| zones.contains(name))
                && keep_known(&mut stage.go_to_furthest, |name| zones.contains(name))
                && keep_known(&mut stage.direct, |name| {
                    areas.contains(name) || exits.contains(name)
                })
        };
        for journey in self.spawns.iter_mut().filter_map(|spawn| spawn.journey.as_mut()) {
            journey.retain_mut(stays);
        }
    }

    /// Makes the journeys that name a zone or an exit name its parts too. Those are the last of its list.
    pub(crate) fn refer_to_parts(&mut self, (kind, whole): (RegionKind, usize), parts: usize) {
        let names: Vec<String> = match kind {
            RegionKind::Zone => self.spawns.iter().map(|spawn| spawn.name.clone()).collect(),
            RegionKind::Exit => self.exits.iter().map(|exit| exit.name.clone()).collect(),
            _ => return,
        };
        let (whole, parts) = (&names[whole], &names[names.len() - parts..]);
        for spawn in &mut self.spawns {
            if kind == RegionKind::Zone && spawn.within.as_ref() == Some(whole) {
                spawn.within = parts.first().cloned();
            }
            for stage in spawn.journey.iter_mut().flatten() {
                let lists = match kind {
                    RegionKind::Zone => vec![&mut stage.sweep, &mut stage.go_to_furthest],
                    _ => vec![&mut stage.direct, &mut stage.lead, &mut stage.leave],
                };
                for list in
                    lists.into_iter().flatten().filter(|list| list.as_slice().contains(whole))
                {
                    *list = Names::Several([list.as_slice(), parts].concat());
                }
            }
        }
    }
}
