//! Tells what a file is, by its name where that is clear and otherwise by its content.

use muster_files::Format;

use super::{archive, link, paths};
use crate::scenario::{matrix, text};

/// The kinds of file that Muster opens.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// A study's `.toml`.
    Study,
    /// A scenario's `.toml`.
    Scenario,
    /// A legacy `.conf`.
    Conf,
    /// A `.muster` bundle, or any other zip.
    Bundle,
    /// A text that holds a share link.
    Link,
    /// A room matrix.
    Matrix,
    /// An architect's file or another simulator's, which has to be imported.
    Source,
    /// A picture, or something that Muster does not read.
    Picture,
}

impl FileKind {
    /// The kind of a file with this name and content.
    pub fn of(name: &str, bytes: &[u8]) -> Self {
        let extension = extension(name);
        if extension == "muster" || archive::is_zip(bytes) {
            return Self::Bundle;
        }
        let source = text::decode(bytes).unwrap_or_default();
        match (extension.as_str(), Self::by_keys(&source, &extension)) {
            (_, Some(kind)) => kind,
            ("toml", _) => Self::Scenario,
            ("conf", _) => Self::Conf,
            _ if image::guess_format(bytes).is_ok() && source.is_empty() => Self::Picture,
            _ if Format::by_content(bytes).is_some() => Self::Source,
            _ if matrix::is_matrix(&source) => Self::Matrix,
            _ if link::is_link(&text::letters(&bytes[..bytes.len().min(1 << 16)])) => Self::Link,
            _ if image::guess_format(bytes).is_err() && Format::by_name(name).is_some() => {
                Self::Source
            }
            ("txt" | "csv" | "tsv" | "m", _) => Self::Matrix,
            _ => Self::Picture,
        }
    }

    /// The kind of a text that has the keys of a study, a scenario or a `.conf`. Notes may have such a key
    /// too, so under a foreign extension it takes a `version` as well.
    pub(super) fn by_keys(source: &str, extension: &str) -> Option<Self> {
        let is_header = |line: &str| line.trim_start().starts_with('[') && !line.contains(',');
        let first_table = source.lines().position(is_header).unwrap_or(usize::MAX);
        let has_any = |wanted: &[&str]| {
            source.lines().enumerate().any(|(at, line)| {
                let key = line.split(['=', '#']).next().unwrap_or_default();
                let key = key.trim_matches(|letter: char| {
                    letter.is_whitespace() || "[]\"'".contains(letter)
                });
                (is_header(line) || (line.contains('=') && (at < first_table || key != "floors")))
                    && wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(key))
            })
        };
        let has_version = has_any(&["version"]);
        let is_toml = has_version || matches!(extension, "toml" | "conf");
        if is_toml && has_any(&["floors"]) {
            Some(Self::Scenario)
        } else if has_any(&["floor_build", "floor_1_build"]) {
            Some(Self::Conf)
        } else if is_toml && has_any(&["seeds", "scenario", "variants", "sweeps"]) {
            Some(Self::Study)
        } else {
            (has_version && has_any(&["metres_per_pixel"])).then_some(Self::Scenario)
        }
    }
}

/// A file's name without its extension, and that extension. Notepad adds `.txt` to any name.
fn split(name: &str) -> (&str, &str) {
    let name = paths::file_name(name);
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let is_own = |inner: &str| ["toml", "conf"].iter().any(|own| own.eq_ignore_ascii_case(inner));
    let inner = stem
        .rsplit_once('.')
        .filter(|(_, inner)| extension.eq_ignore_ascii_case("txt") && is_own(inner));
    inner.unwrap_or((stem, extension))
}

pub fn stem(name: &str) -> &str {
    split(name).0
}

/// In lower case.
pub fn extension(name: &str) -> String {
    split(name).1.to_lowercase()
}
