//! The checks that need no plan.

use std::collections::BTreeSet;

use super::{
    LEAST_HUMAN, MAX_FLOORS, MAX_MEASURES, MAX_PEOPLE, MAX_REGIONS, Measure, MeasureShape, Region,
    Scenario,
};
use crate::error::{Error, Result, did_you_mean};

impl Scenario {
    /// Names what has no name, and checks every value. A scenario that passes may still lack a
    /// spawn zone or an exit, as one does while it is being set up.
    pub(crate) fn validated(mut self) -> Result<Self> {
        self.check_lists()?;
        name_the_nameless("Zone", self.spawns.iter_mut().map(|spawn| &mut spawn.name).collect());
        name_the_nameless("Exit", self.exits.iter_mut().map(|exit| &mut exit.name).collect());
        name_the_nameless(
            "Measure",
            self.measures.iter_mut().map(|measure| &mut measure.name).collect(),
        );
        name_the_nameless(
            "Danger",
            self.dangers.iter_mut().map(|danger| &mut danger.name).collect(),
        );
        name_the_nameless(
            "Profile",
            self.profiles.iter_mut().map(|profile| &mut profile.name).collect(),
        );
        name_the_nameless("Floor", self.floors.iter_mut().map(|floor| &mut floor.name).collect());
        name_the_nameless("Stair", self.stairs.iter_mut().map(|stair| &mut stair.name).collect());
        name_the_nameless("Door", self.doors.iter_mut().map(|door| &mut door.name).collect());
        name_the_nameless("Lift", self.lifts.iter_mut().map(|lift| &mut lift.name).collect());
        name_the_nameless("Area", self.areas.iter_mut().map(|area| &mut area.name).collect());
        name_the_nameless(
            "Signal",
            self.signals.iter_mut().map(|signal| &mut signal.name).collect(),
        );
        name_the_nameless("Smoke", self.smoke.iter_mut().map(|smoke| &mut smoke.name).collect());
        self.check_lift_floors()?;
        self.resolve_hosts()?;
        self.resolve_stairs();
        self.resolve_uses();
        self.resolve_mixes()?;
        self.check_lists()?;
        for (key, parameter, value) in self.values() {
            value.map_or(Ok(()), |value| parameter.check(&key, value))?;
        }
        self.check_head_count()?;
        self.check_traits()?;
        self.check_measures()?;
        self.check_fixed_walls()?;
        self.regions().iter().try_for_each(check_marker)?;
        self.check_polygons()?;
        self.check_exit_names()?;
        self.check_signals()?;
        self.check_journeys()?;
        self.check_building()?;
        self.check_ship()?;
        self.check_fire()?;
        Ok(self)
    }

    /// Checks that there is somewhere to start and somewhere to go.
    pub(crate) fn check_runnable(&self) -> Result<()> {
        let missing = |key: &str, what: &str| {
            let remedy = format!("Mark one on the plan, or add a [[{key}]] table to the scenario.");
            Err(Error::at_key(key, format!("There is no {what}. {remedy}")))
        };
        if self.spawns.is_empty() {
            return missing("spawns", "spawn zone, so nobody has a place to start");
        }
        if self.exits.is_empty() && self.anyone_leaves() {
            return missing("exits", "exit, so nobody can leave");
        }
        self.check_model_takes_journeys()
    }

    fn check_lists(&self) -> Result<()> {
        if self.floors.is_empty() {
            return Err(Error::at_key(
                "floors",
                "There is no floor. Add a [[floors]] table with an `image`.",
            ));
        }
        check_lengths(|list| match list {
            "floors" => self.floors.len(),
            "spawns" => self.spawns.len(),
            "exits" => self.exits.len(),
            "measures" => self.measures.len(),
            "fixed_walls" => self.fixed_walls.len(),
            "dangers" => self.dangers.len(),
            "profiles" => self.profiles.len(),
            "stairs" => self.stairs.len(),
            "lifts" => self.lifts.len(),
            "areas" => self.areas.len(),
            "doors" => self.doors.len(),
            "signals" => self.signals.len(),
            "smoke" => self.smoke.len(),
            _ => self.events.len(),
        })
    }

    fn check_head_count(&self) -> Result<()> {
        match self.head_count() {
            people if people > u64::from(MAX_PEOPLE) => Err(Error::at_key(
                "spawns",
                format!(
                    "The spawn zones hold {people} people in all; the limit is {MAX_PEOPLE}. \
                     Lower their `count` or `rate`."
                ),
            )),
            _ => Ok(()),
        }
    }

    /// The declared ranges reach down to ants; people need more.
    fn check_traits(&self) -> Result<()> {
        let (traits, unit) = (self.traits(), self.people.length_unit());
        if unit < 1.0 && self.swarm().is_none() {
            let message = format!(
                "`people.radius` is {}, but must be at least {LEAST_HUMAN} m. Only the swarm \
                 model takes smaller bodies.",
                self.people.radius
            );
            return Err(Error::at_key("people.radius", message));
        }
        for (key, least) in
            [("people.speed", traits.speed.min), ("people.radius", traits.radius.min)]
        {
            if least < (LEAST_HUMAN * unit) as f32 {
                return Err(Error::at_key(
                    key,
                    format!(
                        "`{key}` goes down to {least}, but for bodies of this size must be at least {}.",
                        (LEAST_HUMAN * unit) as f32
                    ),
                ));
            }
        }
        Ok(())
    }

    fn check_measures(&self) -> Result<()> {
        if let Some(position) = self
            .dangers
            .iter()
            .position(|danger| !danger.at.iter().all(|coordinate| coordinate.abs() < 1e6))
        {
            let key = format!("dangers.{position}.at");
            return Err(Error::at_key(
                &key,
                format!("`{key}` is not on the plan. Give x and y in metres."),
            ));
        }
        for (position, Measure { name, shape, from, to, .. }) in self.measures.iter().enumerate() {
            let sides = [0, 1].map(|axis| (to[axis] - from[axis]).abs());
            let size = if *shape == MeasureShape::Line {
                sides[0].max(sides[1])
            } else {
                sides[0].min(sides[1])
            };
            if size < 1e-3 * self.people.length_unit()
                || !from.iter().chain(to).all(|coordinate| coordinate.abs() < 1e6)
            {
                let message = format!(
                    "\"{name}\" has no size, or is not on the plan. Give two points apart, in metres."
                );
                return Err(Error::at_key(&format!("measures.{position}"), message));
            }
        }
        Ok(())
    }

    fn check_exit_names(&self) -> Result<()> {
        let mut names = BTreeSet::new();
        for (position, exit) in self.exits.iter().enumerate() {
            if !names.insert(exit.name.as_str()) {
                return Err(Error::at_key(
                    &format!("exits.{position}.name"),
                    format!("Two exits are named \"{}\". Give each its own name.", exit.name),
                ));
            }
        }
        let zones = (0..).zip(&self.spawns).map(|(at, spawn): (u32, _)| {
            (format!("spawns.{at}"), &spawn.name, spawn.exit.as_ref(), &spawn.familiarity)
        });
        let profiles = (0..).zip(&self.profiles).map(|(at, profile): (u32, _)| {
            (format!("profiles.{at}"), &profile.name, None, &profile.familiarity)
        });
        for (table, owner, sent_to, familiarity) in zones.chain(profiles) {
            let check = |key: &str, verb: &str, wanted: &str| {
                if names.contains(wanted) {
                    return Ok(());
                }
                let hint = did_you_mean(wanted, names.iter().copied());
                Err(Error::at_key(
                    &format!("{table}.{key}"),
                    format!("\"{}\" {verb} \"{wanted}\", but no exit has that name.{hint}", owner),
                ))
            };
            sent_to.iter().try_for_each(|exit| check("exit", "is sent to", exit))?;
            for (exit, share) in familiarity.iter().flatten() {
                check("familiarity", "has a familiarity for", exit)?;
                if !(0.0..=1.0).contains(share) {
                    let key = format!("{table}.familiarity");
                    return Err(Error::at_key(
                        &key,
                        format!(
                            "`{key}` is {share} for \"{exit}\", but must be a number from 0 to 1."
                        ),
                    ));
                }
            }
        }
        Ok(())
    }
}

/// The most items in each of a scenario's lists.
const LONGEST_LISTS: [(&str, usize); 14] = [
    ("floors", MAX_FLOORS),
    ("spawns", MAX_REGIONS),
    ("exits", MAX_REGIONS),
    ("measures", MAX_MEASURES),
    ("fixed_walls", 256),
    ("dangers", MAX_MEASURES),
    ("profiles", MAX_REGIONS),
    ("stairs", MAX_REGIONS),
    ("lifts", MAX_MEASURES),
    ("areas", MAX_REGIONS),
    ("doors", MAX_REGIONS),
    ("signals", MAX_MEASURES),
    ("smoke", 256),
    ("events", MAX_REGIONS),
];

/// Call before any work on the lists' items. `length_of` is given the key of each list.
pub(super) fn check_lengths(length_of: impl Fn(&str) -> usize) -> Result<()> {
    match LONGEST_LISTS.into_iter().find(|&(list, limit)| length_of(list) > limit) {
        Some((list, limit)) => Err(Error::at_key(
            list,
            format!(
                "There are {} {list}; the limit is {limit}. Merge or remove some.",
                length_of(list)
            ),
        )),
        None => Ok(()),
    }
}

fn check_marker(region @ Region { name, index, colour, .. }: &Region) -> Result<()> {
    if index.is_some() == colour.is_some() {
        let message = format!("\"{name}\" needs either an `index` or a `colour`, and not both.");
        return Err(Error::at_key(&region.key(), message));
    }
    Ok(())
}

fn name_the_nameless(kind: &str, names: Vec<&mut String>) {
    let mut taken: BTreeSet<String> = names.iter().map(|name| name.to_string()).collect();
    for (position, name) in names.into_iter().enumerate() {
        if name.trim().is_empty() {
            let mut numbered = (position + 1..).map(|number| format!("{kind} {number}"));
            *name = numbered.find(|name| taken.insert(name.clone())).unwrap_or_default();
        }
    }
}
