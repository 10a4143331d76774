//! Finds the letters of a text, in whichever form of Unicode it was saved.

/// Stands for bytes that are no letter. Unicode sets it aside for a program's own use, so no real text has it.
pub const ILLEGIBLE: char = '\u{fdd0}';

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
