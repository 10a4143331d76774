//! Reads and writes scenarios as TOML.

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::numerals::{self, DECIMAL_POINTS, line_at};
use super::text::{self, excerpt};
use super::{Distribution, FORMAT_VERSION, Scenario, preset, validate, version_1};
use crate::error::{Error, Result, nearest};

/// The key of the table in which a scenario file can hold its pictures, by name and in Base64.
pub const PICTURES: &str = "pictures";

/// What a scenario file holds.
#[derive(Debug, PartialEq)]
pub struct ScenarioFile {
    pub scenario: Scenario,
    pub warnings: Vec<String>,
    /// The table [`PICTURES`]; empty if the file has none.
    pub pictures: Table,
    /// The zones that have a `use` and no `count`.
    pub uncounted: Vec<usize>,
    /// The keys of `[people]` that the file sets to their defaults, unless it has every default written out.
    pub stated: Vec<String>,
}

/// No picture has so few letters in Base64.
const SHORTEST_PICTURE: usize = 80;

/// Reads a scenario file. Errors name the line.
pub fn read(source: &str) -> Result<ScenarioFile> {
    let mut file = read_with(source, |mut table| {
        let warnings = Vec::from_iter(version_1::update(&mut table));
        let pictures = match table.remove(PICTURES) {
            Some(Value::Table(pictures)) => pictures,
            None => Table::new(),
            Some(_) => {
                let message = "`pictures` must be a table. Name a floor's picture as its `image`.";
                return Err(Error::at_key(PICTURES, message));
            }
        };
        let uncounted = uncounted_zones(table.get("spawns"));
        let given = Value::Table(table.clone());
        let scenario = from_table(table)?;
        let stated = stated_defaults(&given, &scenario);
        let is_stray = |(name, value): &(&String, &Value)| {
            let is_picture = value.as_str().is_some_and(|digits| digits.len() > SHORTEST_PICTURE);
            !is_picture && scenario.floors.iter().all(|floor| floor.image != **name)
        };
        if let Some((name, _)) = pictures.iter().find(is_stray) {
            let message = format!(
                "`{name}` stands under `[{PICTURES}]`, and is no picture. Move it above the first table."
            );
            return Err(Error::at_key(&format!("{PICTURES}.{name}"), message));
        }
        Ok(ScenarioFile { scenario, warnings, pictures, uncounted, stated })
    })?;
    file.warnings.extend(numerals::doubtful_numerals(source));
    Ok(file)
}

fn stated_defaults(given: &Value, scenario: &Scenario) -> Vec<String> {
    if given.get("people").is_none() {
        return Vec::new();
    }
    let mut defaults = scenario.values();
    defaults.retain(|(key, parameter, value)| {
        value.is_some()
            && *value == parameter.default
            && (key.starts_with("people.") || key.starts_with("movement."))
    });
    let all = defaults.len();
    let stated: Vec<String> = defaults
        .into_iter()
        .map(|(key, ..)| key)
        .filter(|key| lookup(given, key).is_some())
        .collect();
    // A saved file has all that there were at the time. Nobody types a quarter of them.
    let is_saved = 4 * stated.len() > all;
    stated.into_iter().filter(|key| !is_saved && key.starts_with("people.")).collect()
}

/// The positions of the zones in a list that have a `use` and no `count`.
pub fn uncounted_zones(spawns: Option<&Value>) -> Vec<usize> {
    let spawns = spawns.and_then(Value::as_array).into_iter().flatten().enumerate();
    let uncounted =
        spawns.filter(|(_, spawn)| spawn.get("use").is_some() && spawn.get("count").is_none());
    uncounted.map(|(position, _)| position).collect()
}

/// Parses TOML and converts it, adding the line to any error that names its key.
pub fn read_with<T>(source: &str, convert: fn(Table) -> Result<T>) -> Result<T> {
    let place = |offset: usize| format!("line {}", line_at(source, offset));
    let table: Table = source.parse().map_err(|fault: toml::de::Error| {
        let offset = fault.span().map_or(0, |span| span.start);
        Error::new(syntax_advice(source, offset, fault.message())).within(place(offset))
    })?;
    convert(table).map_err(|error| match error.key().and_then(|key| locate(source, key)) {
        Some(offset) => error.within(place(offset)),
        None => error,
    })
}

/// Writes every resolved value, so that a later change of a default cannot alter the file unnoticed.
pub fn write(scenario: &Scenario) -> String {
    const IS_TOML: &str = "a scenario has only TOML's types";
    let mut text = toml::to_string(scenario).expect(IS_TOML);
    // These tables are left out while they have their defaults, which matter only to journeys or a fire.
    let tables = [
        (
            "crew",
            scenario.has_journeys() && scenario.crew.is_default(),
            toml::to_string(&scenario.crew),
        ),
        (
            "fire",
            scenario.has_fire() && scenario.fire.is_default(),
            toml::to_string(&scenario.fire),
        ),
        (
            "tenability",
            scenario.has_fire() && scenario.tenability.is_default(),
            toml::to_string(&scenario.tenability),
        ),
    ];
    for (name, _, table) in tables.into_iter().filter(|(_, is_lacking, _)| *is_lacking) {
        text += &format!("\n[{name}]\n{}", table.expect(IS_TOML));
    }
    text
}

/// Converts and validates. Every error carries the dotted key that it is about.
pub(super) fn from_table(mut table: Table) -> Result<Scenario> {
    validate::check_lengths(|list| table.get(list).and_then(Value::as_array).map_or(0, Vec::len))?;
    preset::fill_in(&mut table);
    let root = Value::Table(table.clone());
    let scenario: Scenario = deserialize(table)?;
    let counted = scenario
        .spawns
        .iter()
        .enumerate()
        .filter(|(_, spawn)| spawn.rate.is_none() && !spawn.spots && spawn.r#use.is_none());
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
pub fn deserialize<T: DeserializeOwned + Serialize>(table: Table) -> Result<T> {
    check_version(&table)?;
    let root = Value::Table(table);
    check_texts(&root, "")?;
    let read: T = serde_path_to_error::deserialize(root.clone()).map_err(|fault| {
        let key = fault.path().to_string().replace('[', ".").replace(']', "");
        explain(&root, &key, fault.inner().message())
    })?;
    let understood = Value::try_from(&read).map_err(|cause| Error::new(format!("{cause}.")))?;
    match misread_list(&root, &understood) {
        Some(key) => Err(explain(&root, &key, "a list cannot stand here. Name each value")),
        None => Ok(read),
    }
}

/// The key of a list that serde took for a table, by filling its fields in turn, or of which it
/// read only the start.
fn misread_list(given: &Value, understood: &Value) -> Option<String> {
    let below = |part: &dyn std::fmt::Display, given: &Value, understood: &Value| {
        let rest = misread_list(given, understood)?;
        Some(if rest.is_empty() { part.to_string() } else { format!("{part}.{rest}") })
    };
    match (given, understood) {
        (Value::Array(given), Value::Array(understood)) if given.len() == understood.len() => {
            let mut items = given.iter().zip(understood).enumerate();
            items.find_map(|(position, (given, understood))| below(&position, given, understood))
        }
        // An empty list sets nothing, whatever it is taken for.
        (Value::Array(given), _) if !given.is_empty() => Some(String::new()),
        (Value::Table(given), Value::Table(understood)) => {
            given.iter().find_map(|(key, given)| below(key, given, understood.get(key)?))
        }
        _ => None,
    }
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

pub(super) fn lookup<'a>(root: &'a Value, key: &str) -> Option<&'a Value> {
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
            format!("Unknown key `{}`. Did you mean `{hint}`?", excerpt(key))
        }
        Some((unknown, known)) if message.starts_with("unknown variant") => {
            format!("`{key}` is \"{unknown}\", but must be one of: {}.", known.join(", "))
        }
        _ => value
            .and_then(|value| wrong_type(key, value))
            .unwrap_or_else(|| format!("`{key}`: {message}.")),
    };
    let has_commas = value.is_some_and(|value| match value {
        Value::Array(items) => items.len() > 2 && items.iter().all(Value::is_integer),
        Value::String(text) => has_comma_between_digits(text),
        _ => false,
    });
    Error::at_key(
        key,
        if has_commas { format!("{explanation} {DECIMAL_POINTS}") } else { explanation },
    )
}

fn has_comma_between_digits(text: &str) -> bool {
    text.as_bytes().windows(3).any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']))
}

/// What to say when a declared parameter holds something other than its kind of number.
fn wrong_type(key: &str, value: &Value) -> Option<String> {
    let (parameter, shown) = (Scenario::declaration_of(key)?, excerpt(&value.to_string()));
    if parameter.switch {
        return Some(format!("`{key}` is {shown}, but must be true or false."));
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
    Some(format!("`{key}` is {shown}, but must be {kind}."))
}

fn syntax_advice(source: &str, offset: usize, message: &str) -> String {
    let start = source.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let line = source[start..].lines().next().unwrap_or_default().trim();
    if let Err(error) = text::check_legible("", line) {
        return error.to_string();
    }
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let starts_with_digit = value.starts_with(|letter: char| letter.is_ascii_digit());
    let advice = if line.contains(['“', '”', '‘', '’', '„']) {
        "Use straight quotation marks."
    } else if line.contains(['\u{a0}', '\u{202f}', '\u{200b}']) {
        "The line has a no-break space, or an invisible one; type a plain one."
    } else if line.contains('\\') {
        "Write paths with / instead of \\."
    } else if has_comma_between_digits(value) || (starts_with_digit && value.contains(',')) {
        DECIMAL_POINTS
    } else {
        ""
    };
    format!("`{}` is not valid TOML: {message}. {advice}", excerpt(line)).trim_end().to_owned()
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
