//! The one error type: a message for the user that names the cause and the remedy.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::Overview;

/// Why files cannot be imported.
#[derive(Debug, Clone, Serialize)]
pub struct Refusal {
    /// The cause and the remedy.
    pub message: String,
    /// The sheet, if it could be read and other choices may help.
    pub overview: Option<Box<Overview>>,
}

pub type Result<T> = std::result::Result<T, Refusal>;

impl Refusal {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), overview: None }
    }

    pub(crate) fn damaged(cause: impl Display) -> Self {
        let cause = excerpt(&cause.to_string(), 160);
        Self::new(format!("The file is damaged or cut off ({cause}). Export or download it again."))
    }

    /// `what` is a whole sentence about what there is too much of.
    pub(crate) fn too_large(what: impl Display) -> Self {
        Self::new(format!("{what} Export only the floors and layers that you need."))
    }

    pub(crate) fn within(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// The start of a text from a file, on one line.
pub fn excerpt(text: &str, most_letters: usize) -> String {
    let is_break = |letter: char| letter.is_whitespace() || letter.is_control();
    let line = text.split(is_break).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let shown = line
        .chars()
        .take(most_letters)
        .map(|letter| if letter == muster_files::ILLEGIBLE { '?' } else { letter });
    shown.chain(line.chars().nth(most_letters).map(|_| '…')).collect()
}

/// Names for a message, each in quotation marks. Those beyond the first few are only counted.
pub fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> =
        names.by_ref().take(8).map(|name| format!("\"{}\"", excerpt(name.as_ref(), 60))).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A number with its noun, which takes an "s" unless the number is one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
