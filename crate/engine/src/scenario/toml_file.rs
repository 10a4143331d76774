//! Reads, changes and writes scenarios as TOML.

use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::{Distribution, FORMAT_VERSION, Region, RegionKind, Scenario, preset, text, version_1};
use crate::error::{Error, Result, nearest};

/// Reads a scenario file, with any warnings about it. Errors name the line.
pub fn read(source: &str) -> Result<(Scenario, Vec<String>)> {
    read_with(source, |mut table| {
        let warning = version_1::update(&mut table);
        Ok((from_table(table)?, Vec::from_iter(warning)))
    })
}

/// Parses TOML and converts it, adding the line to any error that names its key.
pub fn read_with<T>(source: &str, convert: fn(Table) -> Result<T>) -> Result<T> {
    let line_at = |offset: usize| {
        let breaks = source.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("line {}", breaks + 1)
    };
    let table: Table = source.parse().map_err(|fault: toml::de::Error| {
        let offset = fault.span().map_or(0, |span| span.start);
        Error::new(syntax_advice(source, offset, fault.message())).within(line_at(offset))
    })?;
    convert(table).map_err(|error| match error.key().and_then(|key| locate(source, key)) {
        Some(offset) => error.within(line_at(offset)),
        None => error,
    })
}

/// Writes every resolved value, so that a later change of a default cannot alter the file unnoticed.
pub fn write(scenario: &Scenario) -> String {
    toml::to_string(scenario).expect("a scenario has only TOML's types")
}

/// A copy of `scenario` with one dotted key changed. `text` is a TOML value, a bare word, or
/// `none` to remove the key. `*` for a position changes every zone, exit, stair or door.
pub fn with_setting(scenario: &Scenario, key: &str, text: &str) -> Result<Scenario> {
    if let Some((list @ ("spawns" | "exits" | "stairs" | "doors"), name)) = key.split_once(".*.") {
        let length =
            scenario.regions().iter().filter(|region| region.key().starts_with(list)).count();
        return (0..length).try_fold(scenario.clone(), |changed, at| {
            with_setting(&changed, &format!("{list}.{at}.{name}"), text)
        });
    }
    let mut root = Value::try_from(scenario).expect("a scenario has only TOML's types");
    let (parents, name) = key.rsplit_once('.').unwrap_or(("", key));
    let mut parent = &mut root;
    for part in parents.split('.').filter(|part| !part.is_empty()) {
        parent = child(parent, part, key)?;
    }
    let table = parent.as_table_mut().ok_or_else(|| not_a_key(key))?;
    if key == "preset" && !matches!(text.trim(), "none" | "") {
        preset::make_way(table, scenario.preset);
    }
    let is_text = matches!(name, "name" | "exit" | "image" | "colour");
    match text.trim() {
        "none" | "" if name != "name" => {
            let is_known = table.remove(name).is_some()
                || is_text
                || matches!(name, "preset" | "to" | "offset" | "side")
                || (parents.starts_with("spawns.")
                    && [".familiarity", ".mix"].iter().any(|table| key.contains(table)))
                || scenario.values().iter().any(|(known, ..)| known == key);
            if !is_known {
                return Err(not_a_key(key));
            }
        }
        text => {
            let value = text.parse().ok().filter(|value: &Value| !is_text || value.is_str());
            let number = || if is_text { None } else { text.parse().ok().map(Value::Float) };
            table.insert(name.into(), value.or_else(number).unwrap_or_else(|| text.into()));
        }
    }
    if name == "name" {
        follow_renaming(&mut root, scenario, key);
    }
    from_table(root.try_into().expect("the root stays a table"))
}

/// Whatever names an exit, a door or a stair goes on naming it under its new name.
fn follow_renaming(root: &mut Value, before: &Scenario, key: &str) {
    let region = before
        .regions()
        .into_iter()
        .find(|region| region.kind != RegionKind::Zone && region.key() + ".name" == key);
    let new = lookup(root, key).and_then(Value::as_str).map(String::from);
    let (Some(Region { kind, name: old, .. }), Some(new)) = (region, new) else { return };
    let lists: &[&str] =
        if kind == RegionKind::Exit { &["events", "spawns", "profiles"] } else { &["events"] };
    for list in lists {
        for table in
            root[*list].as_array_mut().into_iter().flatten().filter_map(Value::as_table_mut)
        {
            for (key, value) in table.iter_mut() {
                match (key.as_str(), value) {
                    ("exit", Value::String(name)) if name == old => name.clone_from(&new),
                    ("targets", Value::Array(names)) => names
                        .iter_mut()
                        .filter(|name| name.as_str() == Some(old))
                        .for_each(|name| *name = new.as_str().into()),
                    ("familiarity", Value::Table(shares)) => {
                        let share = shares.remove(old);
                        shares.extend(share.map(|share| (new.clone(), share)));
                    }
                    _ => {}
                }
            }
        }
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
    Error::at_key(key, format!("Unknown key `{key}`. Did you mean `{hint}`?"))
}

/// Converts and validates. Every error carries the dotted key that it is about.
pub(super) fn from_table(mut table: Table) -> Result<Scenario> {
    preset::fill_in(&mut table);
    let root = Value::Table(table.clone());
    let scenario: Scenario = deserialize(table)?;
    let counted = scenario
        .spawns
        .iter()
        .enumerate()
        .filter(|(_, spawn)| spawn.rate.is_none() && !spawn.spots);
    let counts = counted.map(|(position, _)| format!("spawns.{position}.count"));
    let places = (0..scenario.dangers.len()).map(|position| format!("dangers.{position}.at"));
    for key in counts.chain(places).chain(["metres_per_pixel".to_owned()]) {
        if lookup(&root, &key).is_none() {
            return Err(Error::at_key(&key, format!("`{key}` is missing. It has no default.")));
        }
    }
    scenario.validated()
}

/// Checks the version, and gives each key its type.
pub fn deserialize<T: DeserializeOwned>(table: Table) -> Result<T> {
    check_version(&table)?;
    let root = Value::Table(table);
    check_texts(&root, "")?;
    serde_path_to_error::deserialize(root.clone()).map_err(|fault| {
        let key = fault.path().to_string().replace('[', ".").replace(']', "");
        explain(&root, &key, fault.inner().message())
    })
}

fn check_version(table: &Table) -> Result<()> {
    let message = match table.get("version").and_then(Value::as_integer) {
        Some(version) if version == i64::from(FORMAT_VERSION) => return Ok(()),
        Some(version) if version > i64::from(FORMAT_VERSION) => format!(
            "This file has format version {version}, and this Muster reads up to \
             {FORMAT_VERSION}. Open it with a newer Muster."
        ),
        _ => format!("The file must start with `version = {FORMAT_VERSION}`."),
    };
    Err(Error::at_key("version", message))
}

fn check_texts(value: &Value, key: &str) -> Result<()> {
    let below = |part: &str| format!("{key}.{part}").trim_start_matches('.').to_owned();
    match value {
        Value::String(string) => text::check_legible(key, string),
        Value::Table(table) => table.iter().try_for_each(|(k, v)| check_texts(v, &below(k))),
        Value::Array(items) => (0..)
            .zip(items)
            .try_for_each(|(at, item): (u32, _)| check_texts(item, &below(&at.to_string()))),
        _ => Ok(()),
    }
}

fn lookup<'a>(root: &'a Value, key: &str) -> Option<&'a Value> {
    key.split('.').try_fold(root, |value, part| match part.parse::<usize>() {
        Ok(position) => value.get(position),
        Err(_) => value.get(part),
    })
}

/// Rewords serde's message for someone who has never heard of serde.
fn explain(root: &Value, key: &str, message: &str) -> Error {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let value = lookup(root, key);
    let explanation = match quoted.split_first() {
        Some((unknown, known)) if message.starts_with("unknown field") => {
            let hint = nearest(unknown, known.iter().copied()).unwrap_or_default();
            format!("Unknown key `{key}`. Did you mean `{hint}`?")
        }
        Some((unknown, known)) if message.starts_with("unknown variant") => {
            format!("`{key}` is \"{unknown}\", but must be one of: {}.", known.join(", "))
        }
        _ => value
            .and_then(|value| wrong_type(key, value))
            .unwrap_or_else(|| format!("`{key}`: {message}.")),
    };
    Error::at_key(key, explanation)
}

/// What to say when a declared parameter holds something other than its kind of number.
fn wrong_type(key: &str, value: &Value) -> Option<String> {
    let generic = key.split('.').map(|part| if part.parse::<u32>().is_ok() { "*" } else { part });
    let generic = generic.collect::<Vec<_>>().join(".");
    let parameter = Scenario::declarations().into_iter().find(|known| known.key == generic)?;
    if parameter.switch {
        return Some(format!("`{key}` is {value}, but must be true or false."));
    }
    let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
    if let Some(Err(error)) = number.map(|n| parameter.check(key, Distribution::Fixed(n))) {
        return Some(error.to_string());
    }
    let kind = match (parameter.whole, parameter.varies) {
        (true, _) => "a whole number, written without a decimal point",
        (_, true) => {
            "a number, [min, max] or { mean = …, sd = … }, or a lognormal { log_mean = …, log_sd = … }"
        }
        _ => "a number",
    };
    Some(format!("`{key}` is {value}, but must be {kind}."))
}

fn syntax_advice(source: &str, offset: usize, message: &str) -> String {
    let start = source.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let line = source[start..].lines().next().unwrap_or_default().trim();
    if let Err(error) = text::check_legible("", line) {
        return error.to_string();
    }
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let advice = if value.starts_with(|c: char| c.is_ascii_digit()) && value.contains(',') {
        " Write numbers with a decimal point and no separators, like 1200.5."
    } else if line.contains(['“', '”', '‘', '’']) {
        " Use straight quotation marks."
    } else if line.contains('\u{a0}') {
        " The line has a no-break space; type a plain one."
    } else if line.contains('\\') {
        " Write paths with / instead of \\."
    } else {
        ""
    };
    let shown: String = line.chars().take(60).collect();
    format!("`{shown}` is not valid TOML: {message}.{advice}")
}

/// Where `key`, or the nearest table above it, stands in the source.
fn locate(source: &str, key: &str) -> Option<usize> {
    let root = DeValue::Table(DeTable::parse(source).ok()?.into_inner());
    let (mut value, mut offset) = (&root, None);
    for part in key.split('.') {
        let found = match part.parse::<usize>() {
            Ok(position) => value.get(position),
            Err(_) => value.get(part),
        };
        let Some(found) = found else { break };
        (value, offset) = (found.get_ref(), Some(found.span().start));
    }
    offset
}
