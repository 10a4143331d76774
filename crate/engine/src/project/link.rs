//! Share links: a bundle in the fragment of a URL, where no server sees it.
//!
//! The fragment is `muster`, the version, a full stop, and then in URL-safe Base64 the bundle's
//! length and CRC-32 (four bytes each, big-endian) and the bundle.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;

use super::Project;
use crate::error::{Error, Result};

/// Beyond this many characters, a link is too long for common use.
pub const LONG_LINK: usize = 8000;

/// The most data of fires that a link carries. Browsers refuse addresses from about 1 MB on.
const MOST_FIRE_BYTES: usize = 300_000;

const PREFIX: &str = "muster";
const VERSION: &str = "1";
const HEADER_BYTES: usize = 8;
const HEADER_DIGITS: usize = 12;

/// Refuses a link for fires that it cannot carry. One without them would open as a safe building.
pub fn check_fires<'a>(projects: impl IntoIterator<Item = &'a Project>) -> Result<()> {
    let mut fires: Vec<&[u8]> =
        projects.into_iter().filter_map(|project| Some(project.fire()?.to_stored())).collect();
    fires.sort_unstable();
    fires.dedup();
    match fires.iter().map(|fire| fire.len()).sum() {
        ..=MOST_FIRE_BYTES => Ok(()),
        bytes => Err(Error::new(format!(
            "A link cannot carry the fire's data, which takes {:.1} MB. Save a .muster file in the page and send \
             that, or send the scenario with FDS's folder.",
            bytes as f64 / 1e6
        ))),
    }
}

/// Writes a link with all the shades of walls and floor, such as a drawing's lettering, unless they
/// make the link long. `bundle` is told whether to leave them out.
pub fn write_fitting(page: &str, bundle: impl Fn(bool) -> Result<Vec<u8>>) -> Result<String> {
    // For the page's address and a view.
    const SPARE: usize = 400;
    let detailed = bundle(false)?;
    let fits = write("", &detailed).len() + SPARE <= LONG_LINK;
    Ok(write(page, &if fits { detailed } else { bundle(true)? }))
}

/// A link to the Muster page at the address `page`.
pub fn write(page: &str, bundle: &[u8]) -> String {
    let page = page.split('#').next().unwrap_or_default();
    let header = [bundle.len() as u32, crc32fast::hash(bundle)].map(u32::to_be_bytes);
    format!(
        "{page}#{PREFIX}{VERSION}.{}",
        URL_SAFE_NO_PAD.encode([header.as_flattened(), bundle].concat())
    )
}

/// Whether a text is meant as a link, whole or not.
pub fn is_link(text: &str) -> bool {
    let text = unescaped(text);
    text.contains(&format!("#{PREFIX}"))
        || text.starts_with("http://")
        || text.starts_with("https://")
}

/// Finds the bundle in a link, however a chat or mail program has treated it: percent-encoded,
/// wrapped over lines, quoted, or followed by punctuation.
pub fn read(text: &str) -> Result<Vec<u8>> {
    let (text, start) = (unescaped(text), format!("#{PREFIX}"));
    // Markdown has a link twice, and may shorten the first.
    let mut fragments: Vec<&str> = text.split(&start).skip(1).collect();
    let last = fragments.pop().unwrap_or_default();
    let bundle = bundle_in(last)?;
    // The header tells another link even if that is cut off.
    let is_another = |other: &str| {
        let digits = other.strip_prefix(VERSION).and_then(|rest| rest.strip_prefix('.'));
        let header = digits.unwrap_or_default().bytes().take(HEADER_DIGITS).take_while(is_digit);
        header.zip(last.bytes().skip(VERSION.len() + 1).filter(is_digit)).any(|(a, b)| a != b)
    };
    if fragments.into_iter().any(is_another) {
        return Err(Error::new(
            "The link comes with another in the same text. Keep the one to open.",
        ));
    }
    Ok(bundle)
}

fn is_digit(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-_".contains(byte)
}

/// `fragment` is what follows the prefix.
fn bundle_in(fragment: &str) -> Result<Vec<u8>> {
    const ASK_AGAIN: &str = "Copy the whole link, or ask for the .muster file instead.";
    let Some((version, payload)) = fragment.split_once('.') else {
        return Err(Error::new(format!(
            "The link holds no scenario: it is cut off at or near its #. {ASK_AGAIN}"
        )));
    };
    if version != VERSION {
        return Err(Error::new(match version.parse::<u32>() {
            Ok(2..) => format!(
                "The link has version {version}, and this Muster reads up to {VERSION}. Open it \
                 with a newer Muster."
            ),
            _ => format!("The link is damaged at its start. {ASK_AGAIN}"),
        }));
    }
    let digits: Vec<u8> = payload.bytes().filter(is_digit).collect();
    let header = digits.get(..HEADER_DIGITS).and_then(|digits| URL_SAFE_NO_PAD.decode(digits).ok());
    let Some([length, checksum]) = header.map(|bytes| {
        [0, 4].map(|at| u32::from_be_bytes([0, 1, 2, 3].map(|byte| bytes[at + byte])))
    }) else {
        return Err(Error::new(format!("The link is cut off near its start. {ASK_AGAIN}")));
    };
    let needed = ((HEADER_BYTES as u64 + u64::from(length)) * 4).div_ceil(3);
    if (digits.len() as u64) < needed {
        let have = digits.len();
        return Err(Error::new(format!(
            "The link is cut off: it has {have} of its {needed} characters. {ASK_AGAIN}"
        )));
    }
    let bundle = URL_SAFE_NO_PAD
        .decode(&digits[..needed as usize])
        .ok()
        .map(|mut bytes| bytes.split_off(HEADER_BYTES));
    bundle.filter(|bundle| crc32fast::hash(bundle) == checksum).ok_or(Error::new(format!(
        "The link is damaged: some of its characters were changed. {ASK_AGAIN}"
    )))
}

/// Undoes percent-encoding, also where it was applied again and again, and line breaks.
fn unescaped(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..4 {
        text.retain(|letter| {
            !letter.is_whitespace() && !matches!(letter, '<' | '>' | '\\' | '\u{feff}')
        });
        text = percent_decode_str(&text).decode_utf8_lossy().into_owned();
    }
    text
}
