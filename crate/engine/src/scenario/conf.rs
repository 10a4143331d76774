//! Reads the `.conf` files of Vartok and Weinbuch's MATLAB program, and of the multi-floor ones.

use std::collections::BTreeMap;

use toml::{Table, Value};

use super::numerals::{could_separate_thousands, thousands_doubt};
use super::text::{self, excerpt};
use super::{Colour, FORMAT_VERSION, MAX_FLOORS, MAX_REGIONS, Scenario, toml_file};
use crate::error::{Error, Result, listed};

/// `.conf` keys that are a scenario parameter under another name.
const RENAMED: [(&str, &str); 14] = [
    ("meter_per_pixel", "metres_per_pixel"),
    ("rseed", "seed"),
    ("duration", "duration"),
    ("dt", "movement.dt"),
    ("v0", "people.speed"),
    ("m", "movement.social_force.mass"),
    ("tau", "movement.social_force.relaxation_time"),
    ("a", "movement.social_force.repulsion"),
    ("b", "movement.social_force.repulsion_range"),
    ("k", "movement.social_force.stiffness"),
    ("kappa", "movement.social_force.friction"),
    ("f_max", "movement.social_force.max_force"),
    ("v_max", "movement.social_force.max_speed"),
    ("dfieldupdate_speed", "choice.news_speed"),
];

/// Keys about the MATLAB program's video output, which do not change a run.
const IGNORED: [&str; 3] = ["save_frames", "save_step", "frame_basename"];

/// Straight quotation marks, and those that word processors put in their place.
const QUOTES: [char; 7] = ['"', '\'', '“', '”', '„', '‘', '’'];

/// The colour of a second exit on a floor, in one variant of the multi-floor program.
pub const SECOND_EXIT: Colour = Colour([0, 255, 255]);

/// Reads a `.conf` file, and returns it with warnings about what had no effect or may be misread.
pub fn read(source: &str) -> Result<(Scenario, Vec<String>)> {
    let mut conf = Conf::parse(source)?;

    let table = conf.translate()?;
    let scenario = toml_file::from_table(table).map_err(|error| {
        match error.key().and_then(|key| conf.origins.get(key)) {
            Some(origin) => error.within(origin),
            None => error,
        }
    })?;
    Ok((scenario, conf.into_warnings()))
}

struct Entry {
    line: usize,
    /// The key in the letter case of the file.
    key: String,
    value: String,
}

impl Entry {
    fn place(&self) -> String {
        format!("line {} (`{}`)", self.line, self.key)
    }

    /// Accepts a decimal comma, except where it could as well separate thousands.
    fn number(&self) -> Result<f64> {
        let text = self.value.replace('−', "-");
        let fail = |problem: &str| {
            Error::new(format!("\"{}\" {problem}", excerpt(&text))).within(self.place())
        };
        if let Some((whole, fraction)) = text.trim_start_matches('+').split_once(',')
            && could_separate_thousands(whole, fraction)
        {
            return Err(fail(&format!(
                "could mean {whole}{fraction} or {whole}.{fraction}. Write one of those."
            )));
        }
        let number = text.replacen(',', ".", 1).parse();
        number.map_err(|_| fail("is not a number. Write it like 1.5 or 2e3."))
    }
}

#[derive(Default)]
struct Conf {
    /// The entries not yet used, by lower-case key.
    entries: BTreeMap<String, Entry>,
    /// Where in the file each scenario key came from.
    origins: BTreeMap<String, String>,
    warnings: Vec<String>,
}

impl Conf {
    fn parse(source: &str) -> Result<Self> {
        let (mut conf, mut repeated) = (Self::default(), Vec::new());
        let (mut is_in_block, mut in_blocks) = (false, Vec::new());
        for (line, content) in (1..).zip(source.lines()) {
            is_in_block = content.trim() == "%{" || (is_in_block && content.trim() != "%}");
            let content = without_comment(content).trim();
            if content.is_empty() || content.starts_with('#') {
                continue;
            }
            let Some((key, value)) = content.split_once('=') else {
                let shown = excerpt(content);
                return Err(Error::new(format!(
                    "line {line}: `{shown}` is not `key = value`. Start a comment with %."
                )));
            };
            let key = key.trim().to_owned();
            let rest = after_quotes(value).unwrap_or(value);
            if rest.split_once([';', ',']).is_some_and(|(_, next)| next.contains('=')) {
                return Err(Error::new(format!(
                    "line {line}: `{}` has more than one `key = value`. Give each its own line.",
                    excerpt(content)
                )));
            }
            let value = value.trim().trim_end_matches(';').trim_end().trim_matches(QUOTES);
            in_blocks.extend(is_in_block.then(|| format!("`{key}` on line {line}")));
            let entry = Entry { line, key: key.clone(), value: value.to_owned() };
            if let Some(earlier) = conf.entries.insert(key.to_lowercase(), entry) {
                repeated.push(format!("`{key}` on line {} and again on line {line}", earlier.line));
            }
        }
        conf.warnings.extend(
            (!repeated.is_empty())
                .then(|| format!("The file has {}; the later one is used.", listed(repeated))),
        );
        conf.warnings.extend((!in_blocks.is_empty()).then(|| {
            format!(
                "A .conf has no block comments, so {} still counts. Start each line with %.",
                listed(in_blocks)
            )
        }));
        Ok(conf)
    }

    fn translate(&mut self) -> Result<Table> {
        let mut root = Table::new();
        root.insert("version".into(), FORMAT_VERSION.into());
        if self.entries.contains_key("floor_count") {
            self.translate_floors(&mut root)?;
        } else {
            root.insert("floors".into(), vec![self.floor("floor_build", 0)?].into());
            self.translate_regions(&mut root)?;
        }
        if !self.entries.contains_key("meter_per_pixel") {
            return Err(missing("meter_per_pixel"));
        }
        let switch = self.number("dfieldupdate_enable", "")?;
        if switch.is_none_or(|on| on == 0.0) {
            let is_dropped =
                self.entries.remove("dfieldupdate_speed").is_some() && switch.is_none();
            self.warnings.extend(is_dropped.then(|| {
                "`dfieldupdate_speed` has no effect without `dfieldupdate_enable = 1`.".to_owned()
            }));
        } else if !self.entries.contains_key("dfieldupdate_speed") {
            return Err(missing("dfieldupdate_speed"));
        }
        for (old, new) in RENAMED {
            // MATLAB's `Inf` lifts a limit.
            let is_lifted = |number: &f64| *number == f64::INFINITY && old.ends_with("_max");
            if let Some(number) = self.number(old, new)?.filter(|number| !is_lifted(number)) {
                insert(&mut root, new, toml_number(number));
            }
        }
        match (self.number("r_min", "people.radius")?, self.number("r_max", "people.radius")?) {
            (Some(min), Some(max)) => insert(&mut root, "people.radius", vec![min, max].into()),
            (Some(only), None) | (None, Some(only)) => {
                insert(&mut root, "people.radius", only.into())
            }
            (None, None) => {}
        }
        Ok(root)
    }

    /// The palette holds wall, floor, the spawn zones and then the exits.
    fn translate_regions(&mut self, root: &mut Table) -> Result<()> {
        let mut index = 1;
        for (list, length_key, item_key, field) in [
            ("spawns", "num_spawn_zones", "spawn_count", "count"),
            ("exits", "num_exits", "exit_capacity", "capacity"),
        ] {
            let count = self.whole(length_key, list, 0..=MAX_REGIONS)?;
            let mut regions = Vec::new();
            for position in 0..count {
                index += 1;
                let mut region = Table::from_iter([("index".to_owned(), index.into())]);
                let key = format!("{item_key}_{}", position + 1);
                let number = self.number(&key, &format!("{list}.{position}.{field}"))?;
                let number = number.ok_or(missing(&key))?;
                if list == "spawns" || number != f64::INFINITY {
                    region.insert(field.into(), toml_number(number));
                }
                regions.push(region);
            }
            root.insert(list.into(), regions.into());
        }
        Ok(())
    }

    /// Every floor gets every colour that it might have. [`super::Scenario::remark`] drops the rest.
    fn translate_floors(&mut self, root: &mut Table) -> Result<()> {
        let count = self.whole("floor_count", "floors", 1..=MAX_FLOORS)?;
        let floors = (0..count)
            .map(|floor| self.floor(&format!("floor_{}_build", floor + 1), floor))
            .collect::<Result<Vec<_>>>()?;
        let people = self.whole("agents_per_floor", "spawns.0.count", 0..=1_000_000)? as i64;
        let region = |name: String, floor: usize, colour: &str, more: &[(&str, Value)]| {
            let own = [
                ("name", name.into()),
                ("floor", (floor as i64).into()),
                ("colour", colour.into()),
            ];
            own.iter()
                .chain(more)
                .map(|(key, value)| ((*key).to_owned(), value.clone()))
                .collect::<Table>()
        };
        let (mut spawns, mut stairs, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for floor in 0..count {
            spawns.push(region(
                format!("People on {}", floor + 1),
                floor,
                "#ff00ff",
                &[("count", people.into())],
            ));
            for (way, colour, to) in
                [("Up", "#ff0000", floor as i64 + 1), ("Down", "#0000ff", floor as i64 - 1)]
            {
                let ends = [("two_way", false.into()), ("to", to.into())];
                let known = if (0..count as i64).contains(&to) { 2 } else { 1 };
                stairs.push(region(
                    format!("{way} from {}", floor + 1),
                    floor,
                    colour,
                    &ends[..known],
                ));
            }
        }
        if self.entries.contains_key("exit_count") {
            let floor = self.whole("floor_exit", "exits", 1..=count)? - 1;
            for boat in 1..=self.whole("exit_count", "exits", 1..=255)? {
                let seats =
                    self.whole(&format!("exit_{boat}_nr"), "exits.0.capacity", 0..=1_000_000_000)?
                        as i64;
                exits.push(region(
                    format!("Boat {boat}"),
                    floor,
                    &format!("#00{:02x}00", 256 - boat),
                    &[("capacity", seats.into())],
                ));
            }
        } else {
            for floor in 0..count {
                for (name, colour) in
                    [("Exit", "#00ff00".into()), ("Second exit", SECOND_EXIT.to_string())]
                {
                    exits.push(region(format!("{name} on {}", floor + 1), floor, &colour, &[]));
                }
            }
        }
        let lists = [("floors", floors), ("spawns", spawns), ("stairs", stairs), ("exits", exits)];
        root.extend(lists.map(|(key, list)| (key.to_owned(), list.into())));
        Ok(())
    }

    fn floor(&mut self, key: &str, position: usize) -> Result<Table> {
        let scenario_key = format!("floors.{position}.image");
        let image = self.take(key, &scenario_key).ok_or(missing(key))?;
        text::check_legible(&scenario_key, &image.value).map_err(|e| e.within(image.place()))?;
        Ok(Table::from_iter([("image".to_owned(), image.value.into())]))
    }

    fn whole(
        &mut self,
        key: &str,
        scenario_key: &str,
        allowed: std::ops::RangeInclusive<usize>,
    ) -> Result<usize> {
        let entry = self.take(key, scenario_key).ok_or(missing(key))?;
        let number = self.number_in(&entry, scenario_key)?;
        if number as usize as f64 != number || !allowed.contains(&(number as usize)) {
            let message = format!(
                "{number} is not a whole number from {} to {}.",
                allowed.start(),
                allowed.end()
            );
            return Err(Error::new(message).within(entry.place()));
        }
        Ok(number as usize)
    }

    fn take(&mut self, key: &str, scenario_key: &str) -> Option<Entry> {
        let entry = self.entries.remove(key)?;
        self.origins.entry(scenario_key.to_owned()).or_insert(entry.place());
        Some(entry)
    }

    fn number(&mut self, key: &str, scenario_key: &str) -> Result<Option<f64>> {
        self.take(key, scenario_key).map(|entry| self.number_in(&entry, scenario_key)).transpose()
    }

    fn number_in(&mut self, entry: &Entry, scenario_key: &str) -> Result<f64> {
        let parameter = Scenario::declaration_of(scenario_key);
        let doubt = parameter.and_then(|parameter| thousands_doubt(&entry.value, parameter));
        self.warnings.extend(doubt.map(|doubt| format!("On {}, {doubt}", entry.place())));
        entry.number()
    }

    fn into_warnings(mut self) -> Vec<String> {
        self.entries.retain(|key, _| !IGNORED.contains(&key.as_str()));
        let mut unused: Vec<Entry> = self.entries.into_values().collect();
        unused.sort_by_key(|entry| entry.line);
        let is_numbered = |entry: &Entry| {
            let key = entry.key.to_lowercase().replace(|letter: char| letter.is_ascii_digit(), "");
            ["spawn_count_", "exit_capacity_", "exit__nr", "floor__build"].contains(&key.as_str())
        };
        let (surplus, unknown): (Vec<_>, Vec<_>) = unused.into_iter().partition(is_numbered);
        let places = |entries: &[Entry]| {
            listed(
                entries
                    .iter()
                    .map(|entry| format!("`{}` on line {}", excerpt(&entry.key), entry.line)),
            )
        };
        self.warnings.extend((!surplus.is_empty()).then(|| {
            format!(
                "The file's number of zones, exits or floors leaves out {}. Raise it if they should count.",
                places(&surplus)
            )
        }));
        self.warnings.extend(match unknown.len() {
            0 => None,
            1 => Some(format!("The unknown key {} was ignored.", places(&unknown))),
            _ => Some(format!("The unknown keys {} were ignored.", places(&unknown))),
        });
        self.warnings
    }
}

/// A comment starts at % or at a # that stands alone, unless that is within a quoted value.
fn without_comment(line: &str) -> &str {
    let entry = line.split_once('=').filter(|(key, _)| !key.contains('%'));
    let rest = entry.and_then(|(_, value)| after_quotes(value)).unwrap_or(line);
    let comment = ["%", " # ", "\t#"].iter().filter_map(|sign| rest.find(sign)).min();
    &line[..line.len() - rest.len() + comment.unwrap_or(rest.len())]
}

/// What follows a value, if that is quoted.
fn after_quotes(value: &str) -> Option<&str> {
    Some(value.trim_start().strip_prefix(QUOTES)?.split_once(QUOTES)?.1)
}

fn missing(key: &str) -> Error {
    Error::new(format!("`{key}` is missing. Add a line `{key} = …`."))
}

/// MATLAB has one kind of number, where TOML has two.
fn toml_number(number: f64) -> Value {
    if (number as i64) as f64 == number { Value::Integer(number as i64) } else { number.into() }
}

fn insert(table: &mut Table, key: &str, value: Value) {
    match key.split_once('.') {
        None => drop(table.insert(key.into(), value)),
        Some((first, rest)) => {
            if let Value::Table(inner) = table.entry(first).or_insert(Table::new().into()) {
                insert(inner, rest, value);
            }
        }
    }
}
