//! Writes CSV in which a name can never be taken for a formula.

use std::fmt::Display;

/// One cell of a CSV table, as it is written.
pub struct Cell(String);

impl Cell {
    /// A cell of text. Spreadsheets run a cell that starts with one of `= + - @`, even after
    /// spaces. An apostrophe before it makes it text.
    pub fn text(text: impl Display) -> Self {
        let text = text.to_string();
        let is_risky = text.starts_with(['\t', '\r', '\n'])
            || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        // A spreadsheet that splits at semicolons or tabs would start a new cell after one.
        let text = ['=', '+', '-', '@'].into_iter().fold(text, |text, sign| {
            [';', '\t', '\n', '\r'].into_iter().fold(text, |text, split| {
                text.replace(&format!("{split}{sign}"), &format!("{split}'{sign}"))
            })
        });
        Self(if is_risky { format!("'{text}") } else { text })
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

/// A table as UTF-8.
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
    writer.into_inner().expect("writing to memory cannot fail")
}

#[cfg(test)]
mod tests {
    use super::*;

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
