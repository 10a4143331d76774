//! Splits a text into rows of cells, as a spreadsheet, MATLAB or Python means them.

/// The cells of one row up to its last word, and the line that it starts on.
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// How many outermost brackets were opened before the row, or inner ones closed round several rows.
    pub block: usize,
    /// Whether the row stands within brackets, or on a line that opens some.
    pub is_code: bool,
    /// Whether a line of comment stands just above the row.
    pub follows_comment: bool,
}

impl Row {
    /// The cells that are not empty.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty()
    }

    /// How many empty cells come before the first word.
    pub fn indent(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_empty()).count()
    }
}

/// Every row, with blank ones but without comments.
pub fn split(source: &str) -> Vec<Row> {
    let source = source.replace(['−', '–', '‑'], "-");
    let mut splitter = Splitter::default();
    for (line, whole, is_in_block) in lines(&source) {
        let (text, comment) = at_comment(whole);
        let is_comment = (!comment.is_empty() && text.trim().is_empty())
            || (whole.trim_start().starts_with('#')
                && whole.trim_start_matches([' ', '\t', '#']).starts_with('['));
        if !is_in_block && !is_comment {
            splitter.add_line(line, &unquoted(text));
        }
        splitter.follows_comment = is_comment;
    }
    splitter.rows
}

/// Each line that has a comment, with that comment.
pub fn comments(source: &str) -> impl Iterator<Item = (usize, &str)> {
    let comments = lines(source).map(|(line, whole, is_in_block)| {
        (line, if is_in_block { whole } else { at_comment(whole).1 })
    });
    comments.filter(|(_, comment)| !comment.is_empty())
}

/// Each line with its number, and whether it lies within MATLAB's `%{` and `%}`.
fn lines(source: &str) -> impl Iterator<Item = (usize, &str, bool)> {
    let mut open_comments = 0_usize;
    (1..).zip(source.lines()).map(move |(line, whole)| {
        open_comments += usize::from(whole.trim() == "%{");
        open_comments = open_comments.saturating_sub((whole.trim() == "%}").into());
        (line, whole, open_comments > 0)
    })
}

/// Parts a line where its comment starts. A spreadsheet's #N/A is no comment.
fn at_comment(line: &str) -> (&str, &str) {
    let start = ["%", "# ", "//"].iter().filter_map(|sign| line.find(sign)).min();
    line.split_at(start.unwrap_or(line.len()))
}

/// A comma within a quoted number is its decimal point. A whole row in quotation marks has more.
fn unquoted(text: &str) -> String {
    let piece = |(at, piece): (usize, &str)| match at % 2 == 1
        && piece.matches(',').count() == 1
        && piece.trim() != ","
    {
        true => piece.replace(',', "."),
        false => piece.replace('\'', " "),
    };
    text.split('"').enumerate().map(piece).collect::<Vec<_>>().join(" ")
}

#[derive(Default)]
struct Splitter {
    rows: Vec<Row>,
    /// For each square bracket that is open, how many rows came before it.
    open: Vec<usize>,
    block: usize,
    follows_comment: bool,
    /// Whether the latest row goes on.
    is_continued: bool,
}

impl Splitter {
    fn add_line(&mut self, line: usize, text: &str) {
        // MATLAB carries a long row on with three dots. NumPy leaves numbers out with them.
        let (text, goes_on) = match text.split_once("...") {
            Some((before, after)) if !before.trim().is_empty() && !starts_with_number(after) => {
                (before, true)
            }
            _ => (text, false),
        };
        if self.open.is_empty() && !text.contains('[') {
            self.add_rows(line, text, false);
        } else {
            self.add_code(line, text);
        }
        // Python has brackets round each row, and may break its line anywhere.
        self.is_continued &= goes_on || self.open.len() > 1;
    }

    fn add_code(&mut self, line: usize, text: &str) {
        for piece in text.split_inclusive(['[', ']']) {
            let content = piece.trim_end_matches(['[', ']']);
            // A factor, or a function other than NumPy's `array`, could change the matrix, so it stays as a row.
            let value = content.rsplit('=').next().unwrap_or_default().trim();
            // So could an assignment to a part of it, which with `[]` deletes that part.
            let target = content.rsplit(';').next().and_then(|statement| statement.split_once('='));
            let is_part = !self.rows.is_empty() && target.is_some_and(|own| own.0.contains('('));
            let is_name = self.open.is_empty()
                && !is_part
                && piece.ends_with('[')
                && !has_numbers(value)
                && !value.ends_with(['*', '-'])
                && (!value.contains('(')
                    || (value.ends_with("array(") && value.matches('(').count() == 1));
            if !is_name {
                self.add_rows(line, content, true);
            } else if let Some((earlier_statements, _)) = content.rsplit_once(';') {
                self.add_rows(line, earlier_statements, true);
            }
            if piece.ends_with(['[', ']']) {
                self.is_continued = false;
                self.block += usize::from(self.open.is_empty());
                if piece.ends_with('[') {
                    self.open.push(self.rows.len());
                } else if let Some(first) = self.open.pop() {
                    // A list of rooms, or an array with a room for each floor.
                    self.block += usize::from(!self.open.is_empty() && self.rows.len() > first + 1);
                }
            }
        }
    }

    /// In code, empty cells are only layout.
    fn add_rows(&mut self, line: usize, text: &str, is_code: bool) {
        // Semicolons part cells in a spreadsheet's file, and rows in MATLAB.
        let rows = match cells_between(text, ';').filter(|_| !is_code) {
            Some(cells) => vec![cells],
            None => text.split(';').map(cells).collect(),
        };
        let has_one = rows.len() == 1;
        for (at, mut cells) in rows.into_iter().enumerate() {
            self.is_continued &= at == 0;
            cells.retain(|cell| !is_code || !cell.is_empty());
            cells.truncate(
                cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            );
            match self.rows.last_mut() {
                Some(row) if self.is_continued => {
                    row.cells.extend(cells.into_iter().filter(|cell| !cell.is_empty()));
                }
                _ if cells.is_empty() && (is_code || !has_one) => {}
                _ => {
                    self.is_continued = !cells.is_empty();
                    let (block, follows_comment) = (self.block, self.follows_comment && at == 0);
                    self.rows.push(Row { line, cells, block, is_code, follows_comment });
                }
            }
        }
    }
}

fn starts_with_number(text: &str) -> bool {
    text.trim_start_matches([' ', '\t', ',', ';', '-'])
        .starts_with(|letter: char| letter.is_ascii_digit())
}

fn has_numbers(text: &str) -> bool {
    cells(text).iter().any(|cell| cell.parse::<f64>().is_ok())
}

fn cells(text: &str) -> Vec<String> {
    if let Some(cells) = cells_between(text, '\t').or_else(|| cells_between(text, '|')) {
        return cells;
    }
    let is_gap = |letter: char| letter.is_whitespace() || letter == '|';
    let words = |text: &str| -> Vec<String> {
        text.split(is_gap).filter(|word| !word.is_empty()).map(String::from).collect()
    };
    let has_only_zeros_after_comma = |word: &String| {
        word.split_once(',').is_none_or(|(whole, zeros)| {
            !whole.is_empty() && !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0')
        })
    };
    if words(text).iter().all(has_only_zeros_after_comma) {
        return words(&text.replace(',', "."));
    }
    let cell_or_words =
        |part: &str| if part.trim().is_empty() { vec![String::new()] } else { words(part) };
    text.split(',').flat_map(cell_or_words).collect()
}

/// The cells of a line that has one number or nothing between any two separators.
fn cells_between(text: &str, separator: char) -> Option<Vec<String>> {
    let cell = |part: &str| {
        let part = part.trim();
        let is_list = part.contains(char::is_whitespace)
            || part.matches(',').count() > 1
            || part.ends_with(',')
            || part.starts_with(',');
        (!is_list).then(|| part.replace(',', "."))
    };
    text.contains(separator).then(|| text.split(separator).map(cell).collect())?
}
