//! Reads the room matrix of Waldburger and Zehnder, as typed, pasted or saved by a spreadsheet.

mod cell_size;
mod rows;

use std::collections::BTreeSet;

use rows::Row;

use super::text::excerpt;
use crate::error::{Error, Result, listed};

/// What one number of the matrix stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Square {
    Wall,
    Free,
    Exit,
    Person,
}

const MEANINGS: &str = "-1 for a wall, 0 for floor, 1 for an exit and 2 for a person";

const SIZE_WORDS: [&str; 10] =
    ["cell", "cells", "cellsize", "dx", "dy", "spacing", "resolution", "m", "cm", "mm"];

impl Row {
    /// A title or a heading has few of the four numbers. A row with a slip in it has many.
    fn is_data(&self) -> bool {
        let valid = self.words().filter_map(square).count();
        valid >= 2 && 2 * valid > self.words().count() && !self.counts_columns()
    }

    /// Whether the row is a heading that numbers the columns, as pandas writes one.
    fn counts_columns(&self) -> bool {
        let counts_from = |first: usize| {
            self.words().zip(first..).all(|(word, column)| word.parse() == Ok(column))
        };
        self.words().count() > 3 && (counts_from(0) || counts_from(1))
    }

    fn has_numbers(&self) -> bool {
        self.words().any(|word| word.parse::<f64>().is_ok())
    }

    /// Whether the row seems to give a cell size other than our own 0.5 m. It has a number below 1, as `0.4x0.4` has, or
    /// any other number beside a word for a cell's size.
    fn could_give_cell_size(&self) -> bool {
        let text = self.words().collect::<Vec<_>>().join(" ").to_lowercase();
        let numbers = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let numbers: Vec<f64> = numbers.filter_map(|number| number.parse().ok()).collect();
        let mut words = text.split(|letter: char| !letter.is_alphabetic());
        let names_size = words.any(|word| SIZE_WORDS.contains(&word));
        // A decimal comma parts 0,5 into two numbers.
        let decimals = if let [.., 0.0, last] = numbers[..] { Some(last) } else { None };
        let is_ours = numbers.iter().any(|number| [0.5, 50.0, 500.0].contains(number))
            || decimals == Some(5.0);
        numbers.iter().any(|&number| number > 0.0 && number < 1.0 && number != 0.5)
            || (names_size && !numbers.is_empty() && !is_ours)
            || decimals.map_or_else(|| cell_size::states_another(&text), |_| !is_ours)
    }

    /// Whether the row is one letter, or the same letter several times, as "E" beside a door would be.
    fn could_mark_a_square(&self) -> bool {
        let is_letter =
            |word: &str| word.chars().count() == 1 && word.starts_with(char::is_alphabetic);
        let first = self.words().next();
        !self.is_code
            && first.is_some_and(is_letter)
            && self.words().all(|word| Some(word) == first)
    }

    /// Whether the row is code that its author may expect to change the matrix, which ends with the
    /// row `last`.
    fn is_statement(&self, last: &Self) -> bool {
        let has = |sign: char| self.words().any(|word| word.contains(sign));
        let has_name = self.words().any(|word| word.contains(char::is_alphabetic));
        let is_call = |word: &str| {
            word.split_once('(').is_some_and(|(name, _)| name.ends_with(char::is_alphabetic))
        };
        let is_later = self.line >= last.line && self.block >= last.block;
        let is_type = |word: &str| {
            word.contains("dtype")
                && word.rsplit(')').next().is_some_and(|end| !word.contains(')') || end.is_empty())
        };
        let gives_type = self.line == last.line && self.words().last().is_some_and(is_type);
        let has_operation = has_name
            || self.words().any(|word| word.contains(char::is_numeric))
            || "*/+-".chars().any(has);
        let is_part = last.is_code && self.is_code && has_operation;
        let is_code =
            (((is_later && has_name) || is_part) && !gives_type) || self.words().any(is_call);
        (has('(') && has('=')) || (last.block > 0 && is_code)
    }
}

/// Whether a text has rows of the four numbers, and so is meant as a matrix.
pub fn is_matrix(source: &str) -> bool {
    /// Holds two of the longest rows that a picture can have.
    const ENOUGH_BYTES: usize = 200_000;
    let end = (0..=ENOUGH_BYTES.min(source.len())).rfind(|&at| source.is_char_boundary(at));
    rows::split(&source[..end.unwrap_or_default()]).iter().filter(|row| row.is_data()).count() >= 2
}

/// The rows from the top down, all of one length, and a warning about any that were left out.
pub fn read(source: &str) -> Result<(Vec<Vec<Square>>, Vec<String>)> {
    let all = rows::split(source);
    let (Some(first), Some(last)) =
        (all.iter().position(Row::is_data), all.iter().rposition(Row::is_data))
    else {
        return Err(Error::new(format!(
            "There is no room matrix in this text. Give rows of {MEANINGS}."
        )));
    };
    let rows: Vec<&Row> = all[first..=last].iter().filter(|row| !row.is_blank()).collect();
    if let Some(second) = rows
        .chunk_by(|a, b| a.block == b.block)
        .filter(|block| block.iter().filter(|row| row.is_data()).count() > 1)
        .nth(1)
    {
        return Err(Error::new(format!(
            "A second matrix starts on line {}. Keep one room in each file.",
            second[0].line
        )));
    }
    if let Some(line) = side_by_side(source, &rows) {
        return Err(Error::new(format!(
            "Line {line} has brackets side by side, which MATLAB joins into one row. Save the joined matrix as a file."
        )));
    }
    // A spreadsheet's room may start in any column.
    let margin = rows.iter().map(|row| row.indent()).min().unwrap_or_default();
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len() - margin).collect();
    widths.sort_unstable();
    let width = widths.chunk_by(usize::eq).max_by_key(|same| same.len()).map_or(0, |same| same[0]);
    let squares = (1..).zip(&rows).map(|(number, row)| squares(number, row, margin, width));
    let squares: Vec<_> = squares.collect::<Result<_>>()?;

    let outside = all[..first].iter().chain(&all[last + 1..]);
    let warnings = [
        left_out(outside, &all[last], width),
        size_in_comment(source),
        closed_gaps(&all[first..=last]),
        joined_rows(&rows),
        stacked_rooms(&rows, &squares),
        numbering(&squares),
        transposition(source, &all[last]),
    ];
    Ok((squares, warnings.into_iter().flatten().collect()))
}

/// The first line with brackets that MATLAB would join into a row, and that Python would not have
/// written: it parts rows by commas and has no semicolons, or prints all rows on one line or one each.
fn side_by_side(source: &str, rows: &[&Row]) -> Option<usize> {
    let (first, last) = (rows.first()?.line, rows.last()?.line);
    let lines = (1..).zip(source.lines()).take(last).skip(first - 1);
    let code: Vec<(usize, &str)> =
        lines.map(|(line, text)| (line, text.split(['%', '#']).next().unwrap_or(text))).collect();
    let has_semicolons = code.iter().any(|(line, text)| {
        // One at the very end only closes the statement.
        text.rsplit_once(']').filter(|_| *line == last).map_or(*text, |parts| parts.0).contains(';')
    });
    let is_joined = |gap: &str| match gap.trim() {
        "" => has_semicolons || first < last,
        "," => has_semicolons,
        _ => false,
    };
    let has_join = |text: &str| {
        text.split(']')
            .skip(1)
            .filter_map(|after| after.split_once('['))
            // Brackets with a colon are Python's slice.
            .any(|(gap, within)| is_joined(gap) && !within.contains(':'))
    };
    code.iter().find(|(_, text)| has_join(text)).map(|(line, _)| *line)
}

/// A warning if single rows lie outside the brackets that hold the others.
fn joined_rows(rows: &[&Row]) -> Option<String> {
    let (single, whole): (Vec<_>, Vec<_>) =
        rows.chunk_by(|a, b| a.block == b.block).partition(|block| block.len() == 1);
    (!single.is_empty() && !whole.is_empty()).then(|| {
        format!(
            "The room is read with a row that is not within the brackets of the others, on line {}. \
             Remove it if it is no part of the room.",
            listed(single.iter().map(|block| block[0].line))
        )
    })
}

/// A warning if a comment stands between two outer walls, as when NumPy saves floors to one file.
fn stacked_rooms(rows: &[&Row], squares: &[Vec<Square>]) -> Option<String> {
    let is_outer =
        |at: usize| squares[at].iter().all(|square| matches!(square, Square::Wall | Square::Exit));
    let is_start = |&at: &usize| rows[at].follows_comment && is_outer(at - 1) && is_outer(at);
    let line = rows[(2..rows.len() - 1).find(is_start)?].line;
    Some(format!(
        "A second room seems to start on line {line}, and is read as lying beside the first. Keep one \
         room in each file."
    ))
}

/// A warning if a whole edge reads 0, 1, 2. A longer count cannot pass for squares.
fn numbering(squares: &[Vec<Square>]) -> Option<String> {
    const COUNT: [Square; 3] = [Square::Free, Square::Exit, Square::Person];
    (squares[0] == COUNT || squares.iter().map(|row| row[0]).eq(COUNT)).then(|| {
        "The first row or column is 0, 1, 2, and is read as floor, an exit and a person. Remove it if \
         it only numbers the others."
            .into()
    })
}

/// A warning if MATLAB's sign for the transpose follows the matrix, which ends with the row `last`.
fn transposition(source: &str, last: &Row) -> Option<String> {
    let mut lines = source.lines().skip(last.line - 1).filter_map(|line| line.split('%').next());
    let (_, after) = lines.find_map(|line| line.rsplit_once(']'))?;
    after.trim_start_matches('.').starts_with('\'').then(|| {
        "The matrix is read as it is written, and not transposed. Save the transposed one to turn the room.".into()
    })
}

fn squares(number: usize, row: &Row, margin: usize, width: usize) -> Result<Vec<Square>> {
    let (place, cells) = (format!("Row {number} (line {})", row.line), &row.cells[margin..]);
    let read = |(column, word): (usize, &String)| {
        square(word).ok_or_else(|| {
            Error::new(match word.as_str() {
                "" => format!(
                    "{place} has an empty cell in column {column}, which is not a 0. Use {MEANINGS}."
                ),
                "..." | "…" => format!(
                    "{place} leaves out numbers at its three dots. Save the whole matrix as a file."
                ),
                _ => format!(
                    "{place} has \"{}\" in column {column}. Use {MEANINGS}.",
                    excerpt(word)
                ),
            })
        })
    };
    let squares = (1..).zip(cells).map(read).collect::<Result<Vec<_>>>()?;
    if squares.len() != width {
        return Err(Error::new(format!(
            "{place} has {} numbers, but most rows have {width}. Fill in or remove the odd ones; \
             an empty cell is not a 0.",
            squares.len()
        )));
    }
    Ok(squares)
}

/// The lines above and below the matrix that could have been meant as part of it.
fn left_out<'a>(
    outside: impl Iterator<Item = &'a Row>,
    last: &Row,
    width: usize,
) -> Option<String> {
    let is_heading = |row: &Row| {
        let is_label = |word: &str| word.starts_with(char::is_alphabetic);
        let words: Vec<&str> = row.words().collect();
        // Letters that stand for squares repeat, and headings do not.
        let has_labels = words.iter().all(|word| is_label(word))
            && words.iter().collect::<BTreeSet<_>>().len() == words.len().max(2);
        let is_title = words.len() != width && words.first().is_some_and(|word| is_label(word));
        row.counts_columns()
            || has_labels
            || (is_title && words.iter().filter_map(|word| square(word)).count() < 2)
    };
    let is_doubtful = |row: &&Row| {
        row.is_statement(last)
            || row.could_give_cell_size()
            || row.could_mark_a_square()
            || !is_heading(row) && (row.has_numbers() || row.words().count() == width)
    };
    let shown = |row: &Row| {
        format!("line {} (\"{}\")", row.line, excerpt(&row.words().collect::<Vec<_>>().join(" ")))
    };
    let lines: Vec<String> = outside.filter(is_doubtful).map(shown).collect();
    (!lines.is_empty()).then(|| {
        format!("The room is read without {}. A row of the room has {MEANINGS}.", listed(lines))
    })
}

/// A warning if a comment states another cell size, as a header that NumPy writes may.
fn size_in_comment(source: &str) -> Option<String> {
    let (line, comment) =
        rows::comments(source).find(|(_, text)| cell_size::states_another(text))?;
    Some(format!(
        "The comment on line {line} (\"{}\") seems to give a cell size, but every cell is read as 0.5 m wide. \
         If yours differ, redraw the room in cells of 0.5 m.",
        excerpt(comment.trim())
    ))
}

/// A blank row may stand for an aisle, or part two rooms. One after every row is only spacing.
fn closed_gaps(rows: &[Row]) -> Option<String> {
    let blank: Vec<usize> = rows.iter().filter(|row| row.is_blank()).map(|row| row.line).collect();
    let is_spacing = rows.windows(2).all(|pair| pair[0].is_blank() || pair[1].is_blank());
    (!blank.is_empty() && !is_spacing).then(|| {
        format!(
            "The room is read without its blank rows, on line {}. Fill in any that stand for floor.",
            listed(blank)
        )
    })
}

fn square(word: &str) -> Option<Square> {
    let number: f64 = word.parse().ok()?;
    [(-1.0, Square::Wall), (0.0, Square::Free), (1.0, Square::Exit), (2.0, Square::Person)]
        .into_iter()
        .find_map(|(value, square)| (number == value).then_some(square))
}
