//! Turns a study's `set` into dotted keys and values.

use toml::de::DeValue;
use toml::{Table, Value};

/// Dotted keys, whether or not they were quoted.
pub fn settings(prefix: &str, table: &Table) -> Vec<(String, String)> {
    let flattened = |(key, value): (&String, &Value)| match value {
        Value::Table(inner) if !inner.contains_key("mean") && !inner.contains_key("log_mean") => {
            settings(&format!("{prefix}{key}."), inner)
        }
        _ => vec![(format!("{prefix}{key}"), as_setting(value))],
    };
    table.iter().flat_map(flattened).collect()
}

/// Those of the study's settings that are for the items of a list that a variant gives, one for each item that has
/// no such key of its own.
pub fn for_own_list(
    (list, items): &(String, String),
    shared: &[(String, String)],
) -> Vec<(String, String)> {
    let Ok(Value::Array(items)) = items.parse() else { return Vec::new() };
    let mut settings = Vec::new();
    for (key, value) in shared {
        let below = key.strip_prefix(list.as_str()).and_then(|rest| rest.strip_prefix('.'));
        let Some((which, name)) = below.and_then(|rest| rest.split_once('.')) else { continue };
        for (position, item) in items.iter().enumerate() {
            let has_own = name.split('.').try_fold(item, |value, part| value.get(part)).is_some();
            if !has_own && (which == "*" || which.parse() == Ok(position)) {
                settings.push((format!("{list}.{position}.{name}"), value.clone()));
            }
        }
    }
    settings
}

/// A value as it would be typed after `--set`.
pub fn as_setting(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Makes each `mix = { … }` or `familiarity = { … }`, or such a table under a header, one value, which replaces the scenario's as it
/// does after `--set`. A dotted key below them changes one share, and only the `source` tells the
/// two apart. `parsed` is the table as it stands there.
pub fn keep_shares_whole(table: &mut Table, parsed: &DeValue, source: &str) {
    for (key, value) in table.iter_mut() {
        let (Value::Table(inner), Some(parsed)) = (&mut *value, parsed.get(key.as_str())) else {
            continue;
        };
        let holds_shares = matches!(key.rsplit('.').next(), Some("mix" | "familiarity"));
        if holds_shares && source[parsed.span()].starts_with(['{', '[']) {
            *value = as_setting(value).into();
        } else {
            keep_shares_whole(inner, parsed.get_ref(), source);
        }
    }
}
