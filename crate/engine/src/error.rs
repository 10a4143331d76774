//! The one error type: a message for the user that names the cause and the remedy.

/// Input that Muster cannot use.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    key: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), key: None }
    }

    pub(crate) fn at_key(key: &str, message: impl Into<String>) -> Self {
        Self { message: message.into(), key: Some(key.to_owned()) }
    }

    /// Puts a place, such as a file name and line, before the message.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), key: self.key }
    }

    /// Puts a likely cause, in whole sentences, before the message.
    pub(crate) fn preceded_by(self, cause: &str) -> Self {
        Self { message: format!("{cause} {}", self.message), key: self.key }
    }

    /// The dotted scenario key at fault, if the error is about one.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }
}

/// The known word that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The comparison takes time by the product of the two lengths.
    let start = |word: &str| word.chars().take(100).collect::<String>();
    let word = start(word);
    known
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&word, &start(candidate)), candidate))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// Items for a message, with commas between them. Those beyond the first few are only counted.
pub fn listed(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    const MOST_SHOWN: usize = 12;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(MOST_SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// The same for names, each in quotation marks.
pub fn quoted(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    listed(names.into_iter().map(|name| format!("\"{name}\"")))
}

/// A sentence, after a space, that offers the [`nearest`] known name; empty if none is known.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, known).map_or(String::new(), |name| format!(" Did you mean \"{name}\"?"))
}
