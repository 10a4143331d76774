//! Changes a scenario by a dotted key, as `--set`, a study and the page's forms do.

mod mixes;
mod renaming;

use renaming::follow_renaming;
use toml::{Table, Value};

use super::smoke::LEVELS;
use super::text::excerpt;
use super::toml_file::from_table;
use super::{Scenario, Spawn, Use, imo, preset};
use crate::error::{Error, Result, nearest};

/// The longest key, `spawns.0.familiarity.NAME`, has four parts, and a name may have full stops.
const MOST_PARTS: usize = 16;

/// A copy of `scenario` with one dotted key changed. `text` is a TOML value, a bare word, or
/// `none` to remove the key. `*` for a position changes every item of a list of regions.
pub fn with_setting(scenario: &Scenario, key: &str, text: &str) -> Result<Scenario> {
    if key.split('.').nth(MOST_PARTS).is_some() {
        return Err(not_a_key(key));
    }
    let mut root = Value::try_from(scenario).expect("a scenario has only TOML's types");
    let keys = match key.split_once(".*.") {
        Some((
            list @ ("spawns" | "exits" | "stairs" | "doors" | "lifts" | "areas" | "signals"
            | "smoke"),
            name,
        )) => {
            let length = root.get(list).and_then(Value::as_array).map_or(0, Vec::len);
            (0..length).map(|position| format!("{list}.{position}.{name}")).collect()
        }
        _ => vec![key.to_owned()],
    };
    let before = key.ends_with(".name").then(|| root.clone());
    keys.iter().try_for_each(|key| assign(&mut root, scenario, key, text.trim()))?;
    if let ([key], Some(before)) = (&keys[..], before) {
        follow_renaming(&mut root, &before, key);
    }
    let zones = root.get("spawns").and_then(Value::as_array).into_iter().flatten();
    let has_count: Vec<bool> = zones.map(|zone| zone.get("count").is_some()).collect();
    let changed = from_table(root.try_into().expect("the root stays a table"))?;
    check_counts(scenario, &changed, &has_count).map(|()| changed)
}

/// Refuses to take the count from a zone that keeps its use. Only a new use is counted on the plan, so
/// the zone would be empty.
fn check_counts(before: &Scenario, after: &Scenario, has_count: &[bool]) -> Result<()> {
    let is_emptied = |((old, new), &has_count): ((&Spawn, &Spawn), &bool)| {
        let needs_count = !new.spots && new.r#use.is_some_and(|own| own != Use::Unoccupied);
        needs_count && !has_count && (&old.name, old.r#use) == (&new.name, new.r#use)
    };
    let emptied = before.spawns.iter().zip(&after.spawns).zip(has_count).position(is_emptied);
    emptied.map_or(Ok(()), |zone| {
        let key = format!("spawns.{zone}.count");
        let message = format!(
            "A setting cannot leave out `{key}`. Give a number, or leave it out in the scenario \
             file to count the people by the zone's `use`."
        );
        Err(Error::at_key(&key, message))
    })
}

/// Whether setting one key replaces all that another sets, as `exits.*.rate` does for
/// `exits.0.rate`, `people` for `people.speed`, and `preset` for `movement.model`.
pub fn key_covers(key: &str, other: &str) -> bool {
    let mut others = other.split('.');
    key.split('.').all(|part| others.next().is_some_and(|other| part == other || part == "*"))
        || (key == "preset" && matches!(other, "movement" | "movement.model"))
}

fn assign(root: &mut Value, scenario: &Scenario, key: &str, text: &str) -> Result<()> {
    let (parents, name) = key.rsplit_once('.').unwrap_or(("", key));
    let mut parent = root;
    for part in parents.split('.').filter(|part| !part.is_empty()) {
        parent = child(parent, part, key)?;
    }
    let table = parent.as_table_mut().ok_or_else(|| not_a_key(key))?;
    let is_text = matches!(
        name,
        "name" | "exit" | "image" | "colour" | "within" | "signal" | "wait_for" | "fds"
    ) || parents == "report";
    if parents.ends_with(".mix") {
        mixes::take_out(table, name);
    }
    if matches!(text, "none" | "") && name != "name" {
        let is_known = table.remove(name).is_some()
            || is_text
            || matches!(name, "preset" | "to" | "offset" | "side" | "order")
            || matches!(name, "foot" | "head" | "escalator" | "elevation")
            || matches!(
                name,
                "journey"
                    | "polygon"
                    | "signals"
                    | "crew"
                    | "ship"
                    | "curves"
                    | "bulkheads"
                    | "lost_stairs"
            )
            || parents == "ship.curves"
            || matches!(
                key,
                "fire"
                    | "fire.origin"
                    | "fire.speed_law"
                    | "smoke"
                    | "tenability"
                    | "report"
                    | "fixed_walls"
            )
            || (parents.starts_with("smoke.")
                && (matches!(name, "index" | "room")
                    || LEVELS.iter().any(|level| level.0 == name)))
            || (parents.starts_with("spawns.") && names_shares(scenario, parents, name))
            || Scenario::declaration_of(key).is_some();
        return if is_known { Ok(()) } else { Err(not_a_key(key)) };
    }
    if key == "preset" {
        preset::make_way(table, scenario.preset);
        mixes::keep_own(table, scenario);
    }
    let value = text.parse().ok().filter(|value: &Value| !is_text || value.is_str());
    let number = || if is_text { None } else { text.parse().ok().map(Value::Float) };
    table.insert(name.into(), value.or_else(number).unwrap_or_else(|| text.into()));
    Ok(())
}

/// Whether a key below a zone is that of a table of shares, or of a share that the table could have.
fn names_shares(scenario: &Scenario, parents: &str, name: &str) -> bool {
    match parents.rsplit('.').next() {
        Some("mix") => {
            imo::is_group(name) || scenario.profile_names().iter().any(|own| own == name)
        }
        Some("familiarity") => scenario.exits.iter().any(|exit| exit.name == name),
        _ => matches!(name, "mix" | "familiarity"),
    }
}

fn child<'a>(parent: &'a mut Value, part: &str, key: &str) -> Result<&'a mut Value> {
    match parent {
        Value::Table(table) => Ok(table.entry(part).or_insert_with(|| Table::new().into())),
        Value::Array(items) => {
            let length = items.len();
            part.parse().ok().and_then(|position: usize| items.get_mut(position)).ok_or_else(|| {
                let message = format!("`{key}` names item `{part}` of a list of {length}.");
                Error::at_key(key, message + " Give a position, counting from 0.")
            })
        }
        _ => Err(not_a_key(key)),
    }
}

fn not_a_key(key: &str) -> Error {
    let declarations = Scenario::declarations();
    let known = nearest(key, declarations.iter().map(|parameter| parameter.key.as_str()));
    let hint = known.unwrap_or_default().replace('*', "0");
    Error::at_key(key, format!("Unknown key `{}`. Did you mean `{hint}`?", excerpt(key)))
}
