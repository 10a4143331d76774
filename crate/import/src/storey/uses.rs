//! Tells a room's use from its name.

use serde::Serialize;

/// The uses of a scenario that a name can tell, the emptiest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Use {
    Unoccupied,
    Storage,
    Dwelling,
    Office,
    Shop,
    Classroom,
    Dining,
    Assembly,
}

/// The starts of words, in English, German, French, Spanish, Italian and Dutch. One that ends in a space is a
/// whole word.
const WORDS: [(Use, &[&str]); 8] = [
    (
        Use::Assembly,
        &[
            "auditori", "lecture", "theatre", "theater", "cinema", "aula ", "hörsaal", "amphi",
            "assembly",
        ],
    ),
    (
        Use::Dining,
        &[
            "conf",
            "meeting",
            "boardroom",
            "cafe",
            "café",
            "canteen",
            "restaurant",
            "dining",
            "besprech",
            "kantine",
            "mensa",
            "réunion",
            "comedor",
            "vergader",
        ],
    ),
    (Use::Classroom, &["class", "klass", "seminar", "unterricht", "training"]),
    (Use::Shop, &["retail", "sales", "verkauf", "boutique", "tienda", "negozio", "winkel"]),
    (Use::Office, &["office", "büro", "buero", "bureau", "oficina", "ufficio", "kantoor"]),
    (
        Use::Dwelling,
        &["bedroom", "bed ", "living", "schlaf", "wohn", "chambre", "séjour", "dormitori", "slaap"],
    ),
    (
        Use::Storage,
        &[
            "storage",
            "store ",
            "storeroom",
            "lager",
            "abstell",
            "archiv",
            "almac",
            "magazzino",
            "garage",
            "mech ",
            "mechanical",
            "elec ",
            "electrical",
            "technik",
            "utility",
        ],
    ),
    (
        Use::Unoccupied,
        &[
            "corr", "hallway", "stair", "closet", "shaft", "elevator", "lift ", "wc ", "toilet",
            "bath", "flur", "trepp", "schacht", "aufzug", "bad ", "couloir", "escal", "pasillo",
            "gang ",
        ],
    ),
];

impl Use {
    /// The use that a name tells, if it does.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let words: Vec<String> = name
            .split(|letter: char| !letter.is_alphabetic())
            .map(|word| format!("{word} "))
            .collect();
        let is_meant = |starts: &[&str]| {
            words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
        };
        WORDS.iter().find(|(_, starts)| is_meant(starts)).map(|&(own, _)| own)
    }
}
