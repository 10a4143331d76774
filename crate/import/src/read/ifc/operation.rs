//! Tells how a door opens, and what is a lift or an escalator.

use ifc_lite_core::DecodedEntity;

/// The stems by which names tell each, in English, German, French, Spanish and Italian.
const REVOLVES: [&str; 5] = ["revolving", "karussel", "tambour", "giratori", "girevol"];
const SLIDES: [&str; 5] = ["sliding", "schiebe", "coulissant", "correder", "scorrevol"];
const CARRIES: [&str; 7] =
    ["elevator", "lift", "escalator", "aufzug", "rolltreppe", "fahrtreppe", "ascens"];

/// How a door opens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Whole,
    /// It slides, or has a fixed panel.
    Partly,
    Revolving,
}

/// The name of an element or a type, and its object type or its like.
fn names(entity: &DecodedEntity) -> String {
    [2, 4]
        .map(|attribute| entity.get_string(attribute).unwrap_or_default())
        .join(" ")
        .to_lowercase()
}

impl Operation {
    /// What a door or its type says. Each schema has the operation type in another place, and many files
    /// leave it undefined.
    pub fn of(entity: &DecodedEntity) -> Self {
        let stated = (8..12).filter_map(|attribute| entity.get(attribute)?.as_enum());
        let words = stated.fold(names(entity), |words, own| words + " " + &own.to_lowercase());
        let has = |stems: &[&str]| stems.iter().any(|stem| words.contains(stem));
        match () {
            () if has(&REVOLVES) => Self::Revolving,
            () if has(&SLIDES) || has(&["swing_fixed"]) => Self::Partly,
            () => Self::Whole,
        }
    }
}

/// Whether an element of no stated kind is named as a lift or an escalator.
pub fn carries_people(entity: &DecodedEntity) -> bool {
    let names = names(entity);
    let mut words = names.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| CARRIES.iter().any(|stem| word.starts_with(stem) || word.ends_with(stem)))
}
