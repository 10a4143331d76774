//! Notices words round a matrix that state another cell size than our own 0.5 m.

/// Our own size in metres, centimetres and millimetres.
const OURS: [f64; 3] = [0.5, 50.0, 500.0];
/// A longer length is the room's, m.
const LARGEST_CELL: f64 = 3.0;
/// A number after one of these is a cell's size.
const NAMES: [&str; 9] =
    ["cell", "cellsize", "gridsize", "dx", "dy", "spacing", "resolution", "scale", "step"];
/// So is a number after one of these and the word "size", "width" or "length".
const OWNERS: [&str; 5] = ["cell", "grid", "square", "tile", "pixel"];

/// Whether a text has a length that a cell could have, a number below 1, or one beside a name for its size.
pub fn states_another(text: &str) -> bool {
    let text = text.to_lowercase();
    let words = words(&text);
    let is_size = |(at, word): (usize, &&str)| {
        let Ok(number) = word.replace(',', ".").parse::<f64>() else { return false };
        let next = words.get(at + 1).copied().unwrap_or_default();
        // A unit may come first, as in "cell size in cm: 40".
        let (before, unit_before) = match &words[..at] {
            [rest @ .., "in", unit] | [rest @ .., unit] if metres_in(unit).is_some() => {
                (rest, metres_in(unit))
            }
            all => (all, None),
        };
        let is_named = match *before {
            [.., owner, "size" | "width" | "length"] => OWNERS.contains(&owner),
            [.., name] => NAMES.contains(&name),
            [] => false,
        };
        match metres_in(next).or(unit_before.filter(|_| is_named)) {
            Some(unit) => {
                let metres = number * unit;
                metres > 0.0
                    && (metres - OURS[0]).abs() > 1e-6
                    && (is_named || metres <= LARGEST_CELL)
            }
            None => number > 0.0 && !OURS.contains(&number) && (is_named || number < 1.0),
        }
    };
    words.iter().enumerate().any(is_size)
}

fn metres_in(unit: &str) -> Option<f64> {
    match unit {
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "cm" => Some(0.01),
        "mm" => Some(0.001),
        "inch" | "inches" => Some(0.0254),
        "ft" | "foot" | "feet" => Some(0.3048),
        _ => None,
    }
}

/// The runs of letters and those of figures, without what may stand between a name and its number.
fn words(text: &str) -> Vec<&str> {
    let is_figure = |letter: char| letter.is_ascii_digit() || ".,-".contains(letter);
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(start) = rest.find(|letter: char| letter.is_alphabetic() || is_figure(letter)) {
        rest = &rest[start..];
        let end = match rest.starts_with(is_figure) {
            true => rest.find(|letter: char| !is_figure(letter)),
            false => rest.find(|letter: char| !letter.is_alphabetic()),
        };
        let word;
        (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
        words.push(word.trim_end_matches(['.', ',', '-']));
    }
    words.retain(|word| !matches!(*word, "" | "is" | "of"));
    words
}
