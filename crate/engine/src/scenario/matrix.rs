//! Reads the room matrix of Waldburger and Zehnder, as typed, pasted or saved by a spreadsheet.

use crate::error::{Error, Result};

/// What one number of the matrix stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Square {
    Wall,
    Free,
    Exit,
    Person,
}

const MEANINGS: &str = "-1 for a wall, 0 for floor, 1 for an exit and 2 for a person";

/// The words of one row, and the line that it is on.
struct Row {
    line: usize,
    words: Vec<String>,
}

impl Row {
    /// A title or a heading has few of the four numbers. A row with a slip in it has many.
    fn is_data(&self) -> bool {
        let valid = self.words.iter().filter_map(|word| square(word)).count();
        valid >= 2 && 2 * valid > self.words.len()
    }
}

/// Whether a text has rows of the four numbers, and so is meant as a matrix.
pub fn is_matrix(source: &str) -> bool {
    rows(source).iter().filter(|row| row.is_data()).count() >= 2
}

/// The rows from the top down, all of one length.
pub fn read(source: &str) -> Result<Vec<Vec<Square>>> {
    let all = rows(source);
    let (Some(first), Some(last)) =
        (all.iter().position(Row::is_data), all.iter().rposition(Row::is_data))
    else {
        return Err(Error::new(format!(
            "There is no room matrix in this text. Give rows of {MEANINGS}."
        )));
    };
    let rows = &all[first..=last];
    let mut widths: Vec<usize> = rows.iter().map(|row| row.words.len()).collect();
    widths.sort_unstable();
    let width = widths.chunk_by(usize::eq).max_by_key(|same| same.len()).map_or(0, |same| same[0]);
    let squares = |(number, Row { line, words }): (usize, &Row)| {
        let place = format!("Row {number} (line {line})");
        let read = |(column, word): (usize, &String)| {
            let shown: String = word.chars().take(20).collect();
            square(word).ok_or_else(|| {
                Error::new(format!("{place} has \"{shown}\" in column {column}. Use {MEANINGS}."))
            })
        };
        let squares = (1..).zip(words).map(read).collect::<Result<Vec<_>>>()?;
        if squares.len() != width {
            return Err(Error::new(format!(
                "{place} has {} numbers, but most rows have {width}. Fill in or remove the odd \
                 ones; an empty cell is not a 0.",
                squares.len()
            )));
        }
        Ok(squares)
    };
    (1..).zip(rows).map(squares).collect()
}

fn square(word: &str) -> Option<Square> {
    let number: f64 = word.parse().ok()?;
    [(-1.0, Square::Wall), (0.0, Square::Free), (1.0, Square::Exit), (2.0, Square::Person)]
        .into_iter()
        .find_map(|(value, square)| (number == value).then_some(square))
}

fn rows(source: &str) -> Vec<Row> {
    let source = source.replace(['−', '–', '‑'], "-").replace("],", "];");
    let mut rows: Vec<Row> = Vec::new();
    let mut is_continued = false;
    for (line, text) in (1..).zip(source.lines()) {
        // A spreadsheet's #N/A is no comment.
        let text = text.split('%').flat_map(|before| before.split("# ")).next().unwrap_or_default();
        // MATLAB names its matrix, and carries a long row on with three dots.
        let text = text.split_once('[').map_or(text, |(_, rest)| rest);
        let (text, goes_on) =
            text.split_once("...").map_or((text, false), |(before, _)| (before, true));
        let mut parts: Vec<Vec<String>> = text.split(';').map(words).collect();
        // Semicolons part cells in a spreadsheet's file, and rows in MATLAB.
        if parts.iter().all(|part| part.len() <= 1) {
            parts = vec![parts.concat()];
        }
        for words in parts.into_iter().filter(|words| !words.is_empty()) {
            if let Some(row) = rows.last_mut()
                && is_continued
            {
                row.words.extend(words);
                is_continued = false;
            } else {
                rows.push(Row { line, words });
            }
        }
        is_continued = goes_on && !text.trim_end().ends_with(';');
    }
    rows
}

fn words(text: &str) -> Vec<String> {
    let pieces = || {
        text.split(|letter: char| letter.is_whitespace() || "\"'[]|".contains(letter))
            .filter(|piece| piece.contains(|letter| letter != ','))
    };
    let is_decimal = |piece: &str| {
        piece.split_once(',').is_none_or(|(whole, zeros)| {
            !whole.is_empty() && !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0')
        })
    };
    if pieces().all(is_decimal) {
        return pieces().map(|piece| piece.replace(',', ".")).collect();
    }
    pieces()
        .flat_map(|piece| piece.split(','))
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}
