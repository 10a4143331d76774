//! Turns the bytes of a text file into text, however an editor saved it.

use muster_files::ILLEGIBLE;
pub use muster_files::letters;

use crate::error::{Error, Result};

/// No scenario, study or room matrix comes near this size.
pub const MAX_BYTES: usize = 4 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Editors show a new line after each of these. For Shift and Return, TextEdit types the first and Word the second.
const SOFT_BREAKS: [char; 5] = ['\u{2028}', '\u{b}', '\u{c}', '\u{2029}', '\u{85}'];

/// Decodes UTF-8, UTF-16 or UTF-32, and ends every line with `\n`.
///
/// Bytes of a legacy code page become a placeholder. That does no harm in a comment; readers call
/// [`check_legible`] on the text that they use.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new("This file is too large to be a scenario; the limit is 4 MB."));
    }
    let text = letters(bytes);
    // Ctrl-Z ends files from old DOS tools.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') || has_narrow_row(bytes) {
        return Err(Error::new(
            "This is not a text file, or it mixes two encodings. Save it as plain UTF-8 text.",
        ));
    }
    if text.starts_with("{\\rtf") {
        return Err(Error::new(
            "This is rich text. Save it as plain text: in TextEdit, choose Format and Make Plain Text.",
        ));
    }
    Ok(with_plain_lines(text))
}

/// Whether a row of numbers in 8-bit text was appended to UTF-16, where it would pass for foreign letters.
fn has_narrow_row(bytes: &[u8]) -> bool {
    let is_wide = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..]);
    let is_row = |piece: &[u8]| {
        let count = |wanted: &[u8]| piece.iter().filter(|byte| wanted.contains(byte)).count();
        let [figures, gaps] = [count(b"0123456789-."), count(b" \t,;")];
        figures + gaps == piece.len() && figures >= 2 && gaps >= 2
    };
    is_wide && bytes.windows(7).any(is_row)
}

/// Without this, a comment would swallow the line that the user sees after it.
fn with_plain_lines(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let (mut open_quote, mut is_comment, mut before) = (None, false, '\n');
    for letter in text.chars() {
        let is_soft_break = SOFT_BREAKS.contains(&letter) && open_quote.is_none();
        match letter {
            '\n' if before == '\r' => {}
            // Files that were joined have a mark at the start of each part.
            BYTE_ORDER_MARK if plain.is_empty() || plain.ends_with('\n') => {}
            _ if is_soft_break || matches!(letter, '\r' | '\n') => {
                (open_quote, is_comment) = (None, false);
                plain.push('\n');
            }
            _ => {
                match (letter, open_quote) {
                    ('#' | '%', None) => is_comment = true,
                    ('"' | '\'', None) if !is_comment => open_quote = Some(letter),
                    _ if open_quote == Some(letter) => open_quote = None,
                    _ => {}
                }
                plain.push(letter);
            }
        }
        before = letter;
    }
    plain
}

/// Refuses text that was not Unicode, since its code page could only be guessed.
pub fn check_legible(key: &str, value: &str) -> Result<()> {
    if value.contains(ILLEGIBLE) {
        let message = format!("\"{}\" has letters in an unknown code page.", excerpt(value));
        return Err(Error::at_key(key, message + " Save the file as UTF-8."));
    }
    Ok(())
}

/// The start of some of the user's text, to show in a message.
pub fn excerpt(text: &str) -> String {
    const MOST_LETTERS: usize = 60;
    let shown = text.chars().take(MOST_LETTERS);
    let more = text.chars().nth(MOST_LETTERS).map(|_| '…');
    shown.map(|letter| if letter == ILLEGIBLE { '?' } else { letter }).chain(more).collect()
}
