//! Writes CSV in which numbers stay numbers, and a name is never taken for a formula or a value.

use std::fmt::Display;

/// One cell of a CSV table, as it is written.
pub struct Cell(String);

impl Cell {
    /// A cell of the user's text. Spreadsheets run a cell that starts with one of `= + - @`, even after
    /// spaces, and make a date of 3/4. An apostrophe before it makes it text.
    pub fn text(text: impl Display) -> Self {
        let text = text.to_string();
        let is_risky = text.starts_with(['\t', '\r', '\n'])
            || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            || would_be_altered(&text);
        // A spreadsheet that splits at semicolons or tabs would start a new cell after one.
        let text = ['=', '+', '-', '@'].into_iter().fold(text, |text, sign| {
            [';', '\t', '\n', '\r'].into_iter().fold(text, |text, split| {
                text.replace(&format!("{split}{sign}"), &format!("{split}'{sign}"))
            })
        });
        Self(if is_risky { format!("'{text}") } else { text })
    }

    /// A cell of our own making, such as a seed or a fixed word.
    pub fn word(word: impl Display) -> Self {
        Self(word.to_string())
    }

    /// The value of a setting: a number or a switch as it is, and anything else as text.
    pub fn value(value: &str) -> Self {
        match value.parse::<f64>() {
            Ok(number) if number.is_finite() => Self::word(value.trim_start_matches('+')),
            _ if matches!(value, "true" | "false") => Self::word(value),
            _ => Self::text(value),
        }
    }

    /// A number to three decimals, or three significant digits where that is finer; empty for
    /// `None`.
    pub fn number(number: Option<impl Into<f64>>) -> Self {
        Self(number.map_or(String::new(), |number| {
            let number: f64 = number.into();
            let scale = (3..12)
                .map(|decimals| 10_f64.powi(decimals))
                .find(|scale| number.abs() * scale >= 100.0)
                .unwrap_or(1e9);
            ((number * scale).round() / scale + 0.0).to_string()
        }))
    }

    /// A probability to three significant digits, however small.
    pub fn probability(probability: Option<f64>) -> Self {
        Self(probability.map_or(String::new(), |probability| format!("{probability:.2e}")))
    }
}

/// Whether Excel or pandas would read a name as a number, a date, a truth or a gap, and so show it
/// otherwise. A plain whole number comes out as it went in.
fn would_be_altered(name: &str) -> bool {
    const WORDS: [&str; 11] =
        ["na", "n/a", "<na>", "nan", "null", "none", "inf", "infinity", "true", "false", "#na"];
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    let name = name.trim().to_lowercase();
    let is_plain = name.parse::<u32>().is_ok_and(|number| number.to_string() == name);
    let is_part_of_value = |word: &str| {
        matches!(word, "" | "e" | "am" | "pm")
            || MONTHS.iter().any(|month| word.len() >= 3 && month.starts_with(word))
    };
    let mut words =
        name.split(|letter: char| letter.is_ascii_digit() || " .,:/-+%$€£()".contains(letter));
    // Neither 2E nor E2 is a number, and both are common names for a door.
    let is_lettered = name.starts_with('e') || name.ends_with('e') && !name.ends_with("june");
    let is_value = name.contains(|letter: char| letter.is_ascii_digit())
        && !is_lettered
        && words.all(is_part_of_value);
    (is_value && !is_plain) || WORDS.contains(&name.as_str()) || name.starts_with("#n/a")
}

macro_rules! number_cells {
    ($($type:ty),*) => {$(
        impl From<$type> for Cell {
            fn from(number: $type) -> Self {
                Self::number(Some(number))
            }
        }
    )*};
}
number_cells!(f64, f32, u32, i32);

/// A table as UTF-8. Excel needs a byte-order mark to see that, and some programs stumble on one, so
/// only a table with letters beyond ASCII has it.
pub fn csv(
    headings: impl IntoIterator<Item = impl Display>,
    rows: impl Iterator<Item = Vec<Cell>>,
) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in std::iter::once(headings.into_iter().map(Cell::text).collect()).chain(rows) {
        writer
            .write_record(row.iter().map(|cell| &cell.0))
            .expect("every row has a cell for each heading");
    }
    let table = writer.into_inner().expect("writing to memory cannot fail");
    if table.is_ascii() { table } else { ["\u{feff}".as_bytes(), &table].concat() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_a_reader_would_alter_stay_text() {
        for name in
            ["007", "1.10", "3/4", "1-2", "1E5", "12:30", "Mar 3", "NA", "None", "TRUE", "5%"]
        {
            assert_eq!(Cell::text(name).0, format!("'{name}"));
        }
        for name in ["12", "E2", "2E", "Deck 1.10", "March", "Nave", ""] {
            assert_eq!(Cell::text(name).0, name);
        }
    }

    #[test]
    fn a_swept_number_stays_a_number() {
        let cells =
            ["-0.2", "1.0", "true", "[1, 2]", "=x", "nan"].map(|value| Cell::value(value).0);
        assert_eq!(cells, ["-0.2", "1.0", "true", "[1, 2]", "'=x", "'nan"]);
    }

    #[test]
    fn a_table_with_accents_has_the_mark_that_excel_needs() {
        let table = |name: &str| csv(["exit"], [vec![Cell::text(name)]].into_iter());
        assert_eq!(table("Tür Süd"), "\u{feff}exit\nTür Süd\n".as_bytes());
        assert_eq!(table("South"), b"exit\nSouth\n");
    }

    #[test]
    fn names_cannot_become_formulas_and_numbers_stay_numbers() {
        let names = ["=1+1", " @SUM(A1)", "-2", "+x", "\tx", "a;=1", "Boat \"1\", port", "B-2"];
        let table = csv(
            ["=name", "n"],
            names.into_iter().map(|name| vec![Cell::text(name), (-1.23456).into()]),
        );
        let expected = [
            "'=name,n",
            "'=1+1",
            "' @SUM(A1)",
            "'-2",
            "'+x",
            "'\tx",
            "a;'=1",
            "\"Boat \"\"1\"\", port\"",
            "B-2",
        ];
        assert_eq!(
            String::from_utf8(table).unwrap().replace(",-1.235", "").lines().collect::<Vec<_>>(),
            expected
        );
    }
}
