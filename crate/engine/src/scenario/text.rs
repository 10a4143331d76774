//! Turns the bytes of a text file into text, however an editor saved it.

use crate::error::{Error, Result};

/// No scenario comes near this size.
const MAX_BYTES: usize = 4 << 20;

/// A code point that Unicode sets aside for a program's own use, so no real text has it.
const ILLEGIBLE: char = '\u{fdd0}';

/// Decodes UTF-8 or UTF-16, and ends every line with `\n`.
///
/// Bytes of a legacy code page become a placeholder. That does no harm in a comment; readers call
/// [`check_legible`] on the text that they use.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::new("This file is too large to be a scenario; the limit is 4 MB."));
    }
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    // Ctrl-Z ends files from old DOS tools.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(Error::new("This is not a text file. Save the scenario as plain UTF-8 text."));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf8(bytes: &[u8]) -> String {
    let letters = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| ILLEGIBLE)));
    letters.collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Refuses text that was not Unicode, since its code page could only be guessed.
pub fn check_legible(key: &str, value: &str) -> Result<()> {
    if value.contains(ILLEGIBLE) {
        let value = value.replace(ILLEGIBLE, "?");
        let message = format!("\"{value}\" has letters in an unknown code page.");
        return Err(Error::at_key(key, message + " Save the file as UTF-8."));
    }
    Ok(())
}
