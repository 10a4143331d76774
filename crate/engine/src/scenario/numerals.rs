//! Notices numbers that were typed with a decimal comma, or with a point between thousands, and that
//! are valid with another meaning.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::text::excerpt;
use super::{DECLARATIONS, Parameter};

pub const DECIMAL_POINTS: &str =
    "Write numbers with a decimal point and no separators, like 1200.5.";

/// No more doubts than this are told about one file.
const MOST_DOUBTS: usize = 8;
/// A range of walking speeds is unlikely to reach this, m/s.
const RUNNING: f64 = 3.0;

/// A warning if a number such as 2.000 could as well be two thousand.
pub fn thousands_doubt(written: &str, parameter: &Parameter) -> Option<String> {
    let (whole, fraction) =
        written.split_once('.').filter(|&(_, fraction)| fraction.ends_with('0'))?;
    let (small, large): (f64, f64) =
        (written.parse().ok()?, format!("{whole}{fraction}").parse().ok()?);
    // Steps and intervals are small, although their limits are not.
    let could_be_large = large <= parameter.max && !matches!(parameter.unit, "m/s" | "1/s" | "m");
    (could_separate_thousands(whole, fraction) && could_be_large).then(|| {
        format!("{written} is read as {small}. If you meant {large}, write it without the point.")
    })
}

/// Whether the two parts of a number look like thousands and the rest.
pub fn could_separate_thousands(whole: &str, fraction: &str) -> bool {
    let has_digits = |part: &str| part.bytes().all(|digit| digit.is_ascii_digit());
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && fraction.len() == 3
        && has_digits(whole)
        && has_digits(fraction)
}

/// A warning for each such number in a scenario or a study file.
pub fn doubtful_numerals(source: &str) -> Vec<String> {
    let placed = |(offset, doubt)| format!("On line {}, {doubt}", line_at(source, offset));
    doubts(source).into_iter().map(placed).collect()
}

/// The same for a dotted key and its value.
pub fn doubtful_setting(key: &str, value: &str) -> Vec<String> {
    let source = format!("{} = {value}", key.rsplit('.').next().unwrap_or_default());
    doubts(&source).into_iter().map(|(_, doubt)| format!("For `{key}`, {doubt}")).collect()
}

/// Each doubt, after the offset of its number.
fn doubts(source: &str) -> Vec<(usize, String)> {
    let Ok(root) = DeTable::parse(source) else { return Vec::new() };
    let mut search = Search { source, doubts: Vec::new() };
    root.get_ref().iter().for_each(|(key, value)| search.visit(key.get_ref(), value));
    search.doubts
}

struct Search<'a> {
    source: &'a str,
    doubts: Vec<(usize, String)>,
}

impl Search<'_> {
    /// `key` is the last part of the key that the value belongs to.
    fn visit(&mut self, key: &str, value: &Spanned<DeValue>) {
        if self.doubts.len() == MOST_DOUBTS {
            return;
        }
        let written = &self.source[value.span()];
        let doubt = match value.get_ref() {
            DeValue::Float(_) if written.ends_with('0') => {
                declaration(key).and_then(|parameter| thousands_doubt(written, parameter))
            }
            DeValue::Array(items) => {
                items.iter().for_each(|item| self.visit(key, item));
                self.has_decimal_commas(key, items).then(|| {
                    let (shown, count) = (excerpt(written), items.len());
                    format!("{shown} is read as {count} numbers. {DECIMAL_POINTS}")
                })
            }
            DeValue::Table(table) => {
                // A sweep's values are those of its `key`.
                let swept = table.get("key").and_then(|key| key.get_ref().as_str());
                for (name, inner) in table.iter() {
                    let name = match name.get_ref().as_ref() {
                        "values" => swept.unwrap_or(key),
                        "mean" | "sd" | "max" | "shift" => key,
                        // A stage's times are not declared, and are like a pre-movement time.
                        "wait" | "wait_until" => "response",
                        name => name,
                    };
                    self.visit(name.rsplit('.').next().unwrap_or_default(), inner);
                }
                None
            }
            _ => None,
        };
        if let Some(doubt) = doubt.filter(|_| self.doubts.len() < MOST_DOUBTS) {
            self.doubts.push((value.span().start, doubt));
        }
    }

    /// Someone who types `[1,0, 1,5]` leaves a space between numbers, and none within one.
    fn has_decimal_commas(&self, key: &str, items: &[Spanned<DeValue>]) -> bool {
        let is_whole = |item: &Spanned<DeValue>| item.get_ref().is_integer();
        let is_tight = |pair: &[Spanned<DeValue>]| pair[1].span().start == pair[0].span().end + 1;
        if items.windows(2).any(|pair| is_tight(pair) && !pair.iter().all(is_whole)) {
            return false;
        }
        let tight: Vec<bool> = items.windows(2).map(is_tight).collect();
        match (items, &tight[..]) {
            ([_, last], [true]) => {
                key.starts_with("speed")
                    && self.source[last.span()].parse().is_ok_and(|top: f64| top >= RUNNING)
            }
            _ => {
                tight.contains(&true)
                    && tight.contains(&false)
                    && tight.windows(2).all(|gaps| gaps != [true; 2])
            }
        }
    }
}

/// The first parameter whose key ends in a name.
fn declaration(name: &str) -> Option<&'static Parameter> {
    DECLARATIONS.iter().find(|parameter| parameter.key.rsplit('.').next() == Some(name))
}

/// The number of the line that holds a byte.
pub fn line_at(source: &str, offset: usize) -> usize {
    source.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}
