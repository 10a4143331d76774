//! Carries a new name to all that referred to the old one.

use toml::Value;

use crate::scenario::toml_file::lookup;

/// Whatever names an exit, a door, a stair, a lift, a zone, an area or a signal goes on naming it under its
/// new name. `before` is the scenario as it was.
pub fn follow_renaming(root: &mut Value, before: &Value, key: &str) {
    let list = key.split('.').next().unwrap_or_default();
    let referring: &[&str] = match list {
        "exits" => &["targets", "exit", "familiarity", "direct", "lead", "leave"],
        "doors" | "lifts" => &["targets"],
        "stairs" => &["targets", "lost_stairs"],
        "spawns" => &["within", "sweep", "go_to_furthest"],
        "areas" => &["within", "go", "direct"],
        "signals" => &["signal", "wait_for"],
        _ => return,
    };
    let name_in = |root: &Value| lookup(root, key).and_then(Value::as_str).map(String::from);
    if let Some((old, new)) = name_in(before).zip(name_in(root)) {
        rename(root, referring, &old, &new);
    }
}

/// Replaces a name wherever it stands under one of some keys: alone, in a list, or as a table's key.
fn rename(value: &mut Value, keys: &[&str], old: &str, new: &str) {
    let replace = |name: &mut Value| {
        if name.as_str() == Some(old) {
            *name = new.into();
        }
    };
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rename(item, keys, old, new)),
        Value::Table(table) => {
            for (key, value) in table.iter_mut() {
                match value {
                    _ if !keys.contains(&key.as_str()) => rename(value, keys, old, new),
                    Value::Array(names) => names.iter_mut().for_each(replace),
                    Value::Table(shares) => {
                        let share = shares.remove(old);
                        shares.extend(share.map(|share| (new.to_owned(), share)));
                    }
                    name => replace(name),
                }
            }
        }
        _ => {}
    }
}
