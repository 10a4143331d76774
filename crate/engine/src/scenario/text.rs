//! Turns the bytes of a text file into text, however an editor saved it.

use crate::error::{Error, Result};

/// No scenario, study or room matrix comes near this size.
pub const MAX_BYTES: usize = 4 << 20;

/// A code point that Unicode sets aside for a program's own use, so no real text has it.
const ILLEGIBLE: char = '\u{fdd0}';
const BYTE_ORDER_MARK: char = '\u{feff}';
/// Editors show a new line after each of these. TextEdit types the first for Shift and Return.
const SOFT_BREAKS: [char; 3] = ['\u{2028}', '\u{2029}', '\u{85}'];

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
    if text.contains('\0') {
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

/// The letters of a text of any size, as they are.
pub fn letters(bytes: &[u8]) -> String {
    // Without a mark, the place of the zeros in Latin letters and digits tells the encoding.
    let zeros = |from: usize| {
        bytes.iter().skip(from).step_by(2).take(200).filter(|&&byte| byte == 0).count()
    };
    let is_wide = |high: usize| 2 * zeros(high) > (bytes.len() / 2).min(200) + zeros(1 - high);
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ if is_wide(1) => utf16(bytes, u16::from_le_bytes),
        _ if is_wide(0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> String {
    let letters = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| ILLEGIBLE)));
    letters.collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let letters = char::decode_utf16(units.iter().copied().map(unit));
    letters.map(|letter| letter.unwrap_or(ILLEGIBLE)).chain(cut_letter(rest)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    let letters = units.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or(ILLEGIBLE));
    letters.chain(cut_letter(rest)).collect()
}

/// Half a letter at the end may have been a number's last digit.
fn cut_letter(rest: &[u8]) -> Option<char> {
    rest.iter().any(|&byte| byte > b' ').then_some(ILLEGIBLE)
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
