//! Paths as files name them and as archives hold them, on any system.

use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use unicode_normalization::char::decompose_canonical;

/// The code pages in which Windows writes the names in a zip, by the language that it is set to.
const OEM_CODE_PAGES: [u16; 11] = [437, 720, 737, 775, 850, 852, 855, 857, 862, 866, 874];
/// From here on, letters take two bytes in the code pages of Chinese, Japanese and Korean.
const FIRST_WIDE_LETTER: char = '\u{2e80}';

/// A path from a TOML string, with the backslashes that TOML took for escapes: "plans\new.png".
pub fn unescaped(path: &str) -> String {
    const ESCAPES: [(char, &str); 6] = [
        ('\u{8}', "\\b"),
        ('\t', "\\t"),
        ('\n', "\\n"),
        ('\u{c}', "\\f"),
        ('\r', "\\r"),
        ('\u{1b}', "\\e"),
    ];
    ESCAPES.iter().fold(path.to_owned(), |path, &(letter, escape)| path.replace(letter, escape))
}

/// The folders and the name of a path, without empty parts and `.`.
pub fn parts(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.split(['/', '\\']).filter(|part| !matches!(*part, "" | "."))
}

/// A path with `/` between its parts, and with `..` only at its start.
pub fn tidy(path: &str) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for part in parts(path) {
        if part == ".." && kept.last().is_some_and(|last| *last != "..") {
            kept.pop();
        } else {
            kept.push(part);
        }
    }
    kept.join("/")
}

/// The last part of a path.
pub fn file_name(path: &str) -> &str {
    parts(path).next_back().unwrap_or_default()
}

/// The path of a file that is named in the file at `naming`.
pub fn beside(naming: &str, named: &str) -> String {
    let is_absolute = named.starts_with(['/', '\\']) || named.get(1..2) == Some(":");
    let folder = &naming[..naming.rfind(['/', '\\']).map_or(0, |at| at + 1)];
    if is_absolute { named.to_owned() } else { format!("{folder}{named}") }
}

/// The same for all spellings that Windows or macOS take for one name: in lower case, and with
/// accents apart from their letters.
pub fn folded(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for letter in name.chars() {
        decompose_canonical(letter, |part| folded.extend(part.to_lowercase()));
    }
    folded
}

/// Whether a file or folder is one that systems and editors add unasked.
pub fn is_clutter(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with('~')
        || name.ends_with("zone.identifier")
        || ["__macosx", "thumbs.db", "desktop.ini", "icon\r"].contains(&name.as_str())
}

/// A path from a zip that is not Unicode, and does not say what its code page is.
#[derive(Debug, Clone)]
pub(crate) struct LegacyPath(Vec<Vec<u8>>);

impl LegacyPath {
    pub fn new(bytes: &[u8]) -> Self {
        // In Japanese, the second byte of a letter may be that of a backslash.
        let mut before = 0;
        let is_separator = |&byte: &u8| {
            let is_second = std::mem::replace(&mut before, byte) > 0x7f;
            byte == b'/' || (byte == b'\\' && !is_second)
        };
        let parts = bytes.split(is_separator).filter(|part| !matches!(part, [] | [b'.']));
        Self(parts.map(<[u8]>::to_vec).collect())
    }

    /// The path in the code page that the zip format prescribes.
    pub fn shown(&self) -> String {
        let part = |bytes: &Vec<u8>| in_code_page(bytes, OEM_CODE_PAGES[0]).replace('\\', "_");
        self.0.iter().map(part).collect::<Vec<_>>().join("/")
    }

    /// Whether this is a tidy path in some code page.
    pub fn spells(&self, path: &str) -> bool {
        parts(path).count() == self.0.len()
            && parts(path).zip(&self.0).all(|(name, bytes)| spells(bytes, name))
    }

    /// Whether only the length of its wide letters says that this has a file name.
    pub fn only_resembles(&self, name: &str) -> bool {
        self.0.last().is_some_and(|bytes| !reads_as(bytes, name) && has_shape_of(bytes, name))
    }

    pub fn has_file_name(&self, name: &str) -> bool {
        self.0.last().is_some_and(|bytes| spells(bytes, name))
    }
}

fn in_code_page(bytes: &[u8], number: u16) -> String {
    DECODING_TABLE_CP_MAP[&number].decode_string_lossy(bytes)
}

fn spells(bytes: &[u8], name: &str) -> bool {
    reads_as(bytes, name) || has_shape_of(bytes, name)
}

fn reads_as(bytes: &[u8], name: &str) -> bool {
    let wanted = folded(name);
    let latin_1: String = bytes.iter().copied().map(char::from).collect();
    let mut readings =
        OEM_CODE_PAGES.iter().map(|&number| in_code_page(bytes, number)).chain([latin_1]);
    readings.any(|reading| folded(&reading.replace('\\', "_")) == wanted)
}

/// Whether the bytes have the name's Latin letters and digits, and a pair for each wide letter.
/// The tables that would tell those pairs apart are larger than the engine.
fn has_shape_of(mut bytes: &[u8], name: &str) -> bool {
    for letter in name.chars() {
        bytes = match bytes {
            [0x81..=0xfe, _, rest @ ..] if letter >= FIRST_WIDE_LETTER => rest,
            [byte @ 0..=0x7f, rest @ ..] if char::from(*byte).eq_ignore_ascii_case(&letter) => rest,
            _ => return false,
        };
    }
    bytes.is_empty()
}
