//! What opens and closes when, and the plan as it is after each change.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;

use crate::error::{Error, Result};
use crate::field::Fields;
use crate::plan::Floor;
use crate::plan::resolution::{MOST_BYTES, ROUTE_BYTES};
use crate::scenario::{Action, RegionKind, Scenario};

/// What the plan and its walls take in each state, beside the routes.
const KEPT_CELL_BYTES: u64 = 10;

/// The plan with some doors shut and some stairs blocked.
#[derive(Debug, Clone)]
pub struct Phase {
    pub floor: Arc<Floor>,
    pub fields: Arc<Fields>,
}

/// One exit, door or stair opening or closing.
#[derive(Debug, Clone)]
pub struct Change {
    /// s
    pub time: f64,
    pub kind: RegionKind,
    pub position: usize,
    pub opens: bool,
    /// From then on.
    pub phase: Phase,
}

/// Every change, earliest first. All fields are worked out here, so that a run never pauses.
pub fn changes(scenario: &Scenario, open: &Phase, exit_centroids: &[Vec2]) -> Result<Vec<Change>> {
    let mut changes = listed(scenario, open, exit_centroids);
    let (mut closed, mut apart) = (BTreeSet::new(), false);
    let mut known = vec![((Vec::new(), false), open.clone())];
    let bytes = open.floor.roles.len() as u64
        * (KEPT_CELL_BYTES
            + ROUTE_BYTES * (open.fields.bodies[0].routes.len() / open.floor.storeys.len()) as u64);
    for moment in changes.chunk_by_mut(|a, b| a.time == b.time) {
        for &Change { kind, position, opens, .. } in &*moment {
            if opens {
                closed.remove(&(kind, position))
            } else {
                closed.insert((kind, position))
            };
            // Routes are split only from here on, so that adding an event leaves its past as it was.
            apart |= kind == RegionKind::Exit
                && open.fields.destinations[open.fields.destination_of[position]].len() > 1;
        }
        let [doors, stairs] = [RegionKind::Door, RegionKind::Stair].map(|wanted| {
            closed
                .iter()
                .filter(|(kind, _)| *kind == wanted)
                .map(|(_, position)| *position)
                .collect::<Vec<_>>()
        });
        let state = (doors, apart);
        if known.iter().all(|(other, _)| *other != state) {
            if known.len() as u64 * bytes > MOST_BYTES / 2 {
                return Err(Error::at_key(
                    "events",
                    "The doors take more different states than fit in memory. Let more of them \
                     change at the same time.",
                ));
            }
            let floor = Arc::new(open.floor.with_doors_shut(&state.0));
            let fields = Arc::new(Fields::new(
                scenario,
                &floor,
                Some((&open.floor, &open.fields)),
                apart,
                &mut |_| {},
            ));
            known.push((state.clone(), Phase { floor, fields }));
        }
        let mut phase = known
            .iter()
            .find(|(other, _)| *other == state)
            .map_or(open, |(_, phase)| phase)
            .clone();
        if !stairs.is_empty() {
            phase.fields = Arc::new(phase.fields.with_stairs_blocked(&stairs));
        }
        moment.iter_mut().for_each(|change| change.phase = phase.clone());
    }
    Ok(changes)
}

fn listed(scenario: &Scenario, open: &Phase, exit_centroids: &[Vec2]) -> Vec<Change> {
    let change = |time: f64, (kind, position), opens: bool| Change {
        time,
        kind,
        position,
        opens,
        phase: open.clone(),
    };
    let shut = (0..)
        .zip(&scenario.doors)
        .filter(|(_, door)| !door.open)
        .map(|(door, _)| change(0.0, (RegionKind::Door, door), false));
    let closing = (0..)
        .zip(&scenario.exits)
        .filter_map(|(exit, own)| Some(change(own.closes?, (RegionKind::Exit, exit), false)));
    let mut changes: Vec<Change> = shut.chain(closing).collect();
    for event in &scenario.events {
        let on_side =
            event.side.into_iter().flat_map(|side| open.floor.on_side(side, exit_centroids));
        let targets = event
            .targets
            .iter()
            .flat_map(|name| scenario.closable(name))
            .chain(on_side.map(|exit| (RegionKind::Exit, exit)));
        changes
            .extend(targets.map(|target| change(event.time, target, event.action == Action::Open)));
    }
    changes.sort_by(|a, b| a.time.total_cmp(&b.time));
    changes
}
