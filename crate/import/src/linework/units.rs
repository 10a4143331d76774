//! Finds the length of a drawing's unit. Headers and printed scales are checked against the doors.

use std::ops::RangeInclusive;

use super::Text;
use crate::building::{Building, Guess};

/// A typographic point, m.
pub const POINT: f64 = 0.0254 / 72.0;
/// The leaves of nearly all doors, m.
const LEAVES: RangeInclusive<f64> = 0.55..=1.3;
/// The usual leaf, m.
const USUAL_LEAF: f64 = 0.87;
/// The longer side of a building, m, and what it is taken to be where nothing tells.
const BUILDINGS: RangeInclusive<f64> = 2.0..=600.0;
const USUAL_BUILDING: f64 = 30.0;

const UNITS: [(f64, &str); 5] = [
    (0.001, "millimetres"),
    (1.0, "metres"),
    (0.01, "centimetres"),
    (0.0254, "inches"),
    (0.3048, "feet"),
];

/// What a file says of its unit.
#[derive(Debug, Clone)]
pub enum Stated {
    /// It is drawn at full size, in a unit of so many metres if its header says so.
    Header(Option<f64>),
    /// It is drawn on paper. Each of the scales that are printed there gives a length of its unit, m.
    Printed(Vec<f64>),
}

impl Default for Stated {
    fn default() -> Self {
        Self::Header(None)
    }
}

fn name_of(unit: f64) -> String {
    UNITS
        .iter()
        .find(|own| (own.0 / unit - 1.0).abs() < 1e-3)
        .map_or(format!("units of {unit:.4} m"), |own| own.1.into())
}

/// The length of the unit, m. `leaves` has the width of each door, and `extent` the plan's longer side.
pub fn judge(stated: &Stated, leaves: &[f64], extent: f64, building: &mut Building) -> f64 {
    let doors = |unit: f64| leaves.iter().filter(|&&leaf| LEAVES.contains(&(leaf * unit))).count();
    let by_doors = usual_leaf(leaves).map(|leaf| USUAL_LEAF / leaf);
    let fits = |&unit: &f64| match by_doors {
        Some(by_doors) => 2 * doors(unit) >= doors(by_doors),
        None => BUILDINGS.contains(&(extent * unit)),
    };
    let off = |unit: &f64| {
        let ratio = unit / by_doors.unwrap_or(USUAL_BUILDING / extent);
        ratio.max(1.0 / ratio)
    };
    let nearest =
        |units: &[f64]| units.iter().copied().filter(fits).min_by(|a, b| off(a).total_cmp(&off(b)));
    let (unit, is_sure) = match stated {
        Stated::Header(Some(header)) if fits(header) => (Some(*header), by_doors.is_some()),
        Stated::Header(header) => {
            let unit = nearest(&UNITS.map(|own| own.0));
            let said = header.map_or("no unit".into(), name_of);
            let by = if by_doors.is_some() { "its doors" } else { "its size" };
            unit.into_iter().for_each(|unit| {
                building.doubt(format!(
                    "the file states {said}. By {by}, it is taken to be in {}",
                    name_of(unit)
                ))
            });
            (unit, by_doors.is_some())
        }
        // A sheet may have been printed at half its size, or hold details at other scales.
        Stated::Printed(units) => (
            nearest(units).filter(|unit| by_doors.is_none() || off(unit) < 1.3),
            by_doors.is_some(),
        ),
    };
    if unit.is_none() && matches!(stated, Stated::Printed(units) if !units.is_empty()) {
        building.doubt("the printed scale does not agree with the doors, and is not used");
    }
    building.guesses.extend((unit.is_none() || !is_sure).then_some(Guess::Scale));
    let guess = by_doors.unwrap_or(USUAL_BUILDING / extent);
    unit.or(format!("{guess:.2e}").parse().ok().filter(|guess: &f64| guess.is_normal()))
        .unwrap_or(1.0)
}

/// The middle one of the largest group of leaves that are alike. A wider leaf counts for more, since
/// furniture has many small arcs.
fn usual_leaf(leaves: &[f64]) -> Option<f64> {
    const ALIKE: f64 = 1.6;
    let mut sorted = leaves.to_vec();
    sorted.sort_by(f64::total_cmp);
    let groups = (0..sorted.len()).map(|first| {
        &sorted[first..sorted.partition_point(|&leaf| leaf <= ALIKE * sorted[first]).max(first + 1)]
    });
    let weight = |group: &&[f64]| group.len() as f64 * group[0].sqrt();
    groups.max_by(|a, b| weight(a).total_cmp(&weight(b))).map(|group| group[group.len() / 2])
}

/// The scales that some texts state, as 100 for "1:100", "1/100" or 1/8" = 1'-0".
pub fn printed_scales(texts: &[Text]) -> Vec<f64> {
    let mut scales: Vec<f64> = texts
        .iter()
        .filter_map(|text| imperial(&text.words).or(ratio(&text.words)))
        .filter(|scale| (5.0..=5000.0).contains(scale))
        .collect();
    scales.sort_by(f64::total_cmp);
    scales.dedup();
    scales
}

fn ratio(text: &str) -> Option<f64> {
    let text = text.replace(' ', "").to_lowercase();
    let is_named = ["scale", "chelle", "escala", "stab"].iter().any(|word| text.contains(word));
    let (at, _) = text
        .match_indices("1:")
        .chain(text.match_indices("1/").filter(|_| is_named))
        .find(|(at, _)| !text[..*at].ends_with(|letter: char| letter.is_ascii_digit()))?;
    let rest = &text[at + 2..];
    let after = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    rest[..rest.len() - after.len()]
        .parse()
        .ok()
        .filter(|_| !after.starts_with([':', '/', '"']) && !after.starts_with("in"))
}

fn imperial(text: &str) -> Option<f64> {
    let text = text
        .to_lowercase()
        .replace(['”', '″'], "\"")
        .replace(['’', '′'], "'")
        .replace("inch", "\"")
        .replace(" to ", "=");
    let (paper, world) = text.split_once('=')?;
    let inches = paper
        .trim_end()
        .strip_suffix('"')?
        .trim_end()
        .rsplit(|letter: char| !letter.is_ascii_digit() && letter != '/')
        .next()?;
    let inches = inches.split_once('/').map_or(inches.parse().ok(), |(above, below)| {
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
    })?;
    let (feet, _) = world.split_once(['\'', 'f'])?;
    Some(12.0 * feet.trim().parse::<f64>().ok()? / inches)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_are_read_as_they_are_printed() {
        let read =
            |words: &str| printed_scales(&[Text { at: glam::DVec2::ZERO, words: words.into() }]);
        for (words, scale) in [
            ("M 1 : 100", 100.0),
            ("Scale 1/50", 50.0),
            ("1/8\" = 1'-0\"", 96.0),
            ("1/4 inch to 1 ft", 48.0),
            ("1\" = 20'", 240.0),
        ] {
            assert_eq!(read(words), [scale], "{words}");
        }
        assert!(["11:50 am", "1:30:15", "1/20 of it"].iter().all(|words| read(words).is_empty()));
    }
}
