//! What the names of layers and of floors tell.
//!
//! The words are those of the AIA's layer guidelines, and of English, German, French, Spanish, Italian,
//! Portuguese, Dutch, Swedish, Polish, Russian, Chinese and Japanese. A word that ends in `*` stands for
//! all that start so, and one that starts with it for all that end so.

use crate::Role;

/// Notes, and what lies above or below the floor. These go before any other word.
const OFF_THE_FLOOR: &str = "dim dims dimension* anno* note* text* txt iden tag tags label* defpoints ttlb title* viewport* vport* demo demol* \
    abbruch bemass* bemaß* beschrift* cota* cote cotes stem footer* footing* footprint* found* fndn fundament* header* head ovhd overhead above below \
    roof* dach dachstuhl toit* clng ceil* decke* beam* sturz* lintel*";
const WALLS: &str = "wall* *wall *walls partition* prtn col cols colu* colonn* pillar* pier* bulkhead* hull hral rail* handrail* balustr* \
    *wand *wände *waende wand* mauer* stütze* stuetze* *geländer mur murs muro* muri cloison* poteau* pared* paret* tabique* pilar* pilastr* \
    alvenaria* muur muren kolom* *vägg* *vegg* ścian* scian* стен* перегород* колонн* 墙* *墙 *壁 壁* 柱*";
const GLASS: &str = "glaz* glas* win wind wndw window* curtain* curtainwall cwmg crystal* cristal* vidri* vidro* vitr* verre vetr* *fenster fenster* \
    fenêtre* fenetre* ventan* finestr* janela* raam ramen fönster okn* окн* витраж* 窗* *窗 窓* mullion*";
const DOORS: &str = "door* *door *doors tür* *tür *türen tuer* *tuer *tueren porte portes puerta* porta portas deur* *dörr* drzwi двер* 门* *门 扉* ドア";
const OPENINGS: &str = "opening* opng öffnung* oeffnung* ouverture* menuiserie* carpinter* hueco* infiss* esquadria* kozijn* проем* 建具";
const STAIRS: &str =
    "stair* strs step* *treppe *treppen escal* escada* trap trappen trapp* schody лестн* 楼梯 階段";
const FURNISHINGS: &str = "furn* case* eqpm equip* fixt* sanit* plumb* appl* möbel* moebel* möbl* *einricht* mobil* mueble* arred* meub* мебел* 家具 \
    plant plants planting tree trees car cars people elec electrical lite light lights lighting";
const OUTLINES: &str = "area* boma gros gross rm room* raum* räume space* zone* unit units outline* grid* axis axes achse* raster construction* \
    projection* floor* flor slab* tile* hatch* patt* schraff* border* frame site temp";

/// The words of a name, in lower case. A bound reference puts its file's name before that of each layer.
fn words(name: &str) -> Vec<String> {
    let bound = name
        .rmatch_indices('$')
        .nth(1)
        .and_then(|(at, _)| name[at + 1..].split_once('$'))
        .filter(|(number, _)| number.parse::<u32>().is_ok());
    let own = bound.map_or(name, |(_, own)| own).rsplit('|').next().unwrap_or_default();
    let (mut spaced, mut before) = (String::new(), ' ');
    for letter in own.chars() {
        spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        before = letter;
    }
    spaced
        .split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn has_any(words: &[String], patterns: &str) -> bool {
    let fits =
        |word: &String, pattern: &str| match (pattern.strip_prefix('*'), pattern.strip_suffix('*'))
        {
            (Some(_), Some(_)) => word.contains(pattern.trim_matches('*')),
            (Some(end), None) => word.ends_with(end),
            (None, Some(start)) => word.starts_with(start),
            (None, None) => word == pattern,
        };
    patterns.split_whitespace().any(|pattern| words.iter().any(|word| fits(word, pattern)))
}

/// The role that the name of a layer or a block tells, if it does.
pub fn role_by_name(name: &str) -> Option<Role> {
    let mut words = words(name);
    words.retain(|word| !["indoor", "outdoor", "indoors", "outdoors"].contains(&word.as_str()));
    let has = |patterns: &str| has_any(&words, patterns);
    Some(match () {
        () if has(OFF_THE_FLOOR) => Role::Hidden,
        () if has(DOORS) && has("glass glas") => Role::Door,
        () if has(OPENINGS) || (has(DOORS) && has(GLASS)) => Role::Opening,
        () if has(DOORS) => Role::Door,
        () if has(GLASS) => Role::Glass,
        () if has(WALLS) && !has(FURNISHINGS) => Role::Wall,
        () if has(STAIRS) => Role::Stair,
        () if has(FURNISHINGS) => Role::Shown,
        () if has(OUTLINES) => Role::Hidden,
        () => return None,
    })
}

/// Whether a name has a word for a wall, whatever else it says.
pub fn speaks_of_walls(name: &str) -> bool {
    has_any(&words(name), WALLS)
}

/// Which way a stair leads from the floor on which a text stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Climb {
    Up,
    Down,
}

/// What a short text such as "UP" or "DN 17R" says of a stair.
pub fn climb_by_name(text: &str) -> Option<Climb> {
    let words = words(text);
    match () {
        () if words.len() > 2 => None,
        () if has_any(&words, "up auf aufwärts montée monte sube sobe sale upp вверх 上") => {
            Some(Climb::Up)
        }
        () if has_any(
            &words,
            "dn dwn down ab abwärts descente descend baja desce scende ned вниз 下",
        ) =>
        {
            Some(Climb::Down)
        }
        () => None,
    }
}

/// The storey that a title or a file's name tells, with the ground floor as 0. Only their order is sure,
/// since countries count differently.
pub fn level_by_name(name: &str) -> Option<i32> {
    const FLOOR: &str = "floor level lvl storey story deck etage étage geschoss* *geschoss og ug planta piso piano verdieping l f";
    const ORDINALS: [&str; 6] = [
        "first premier primer* primo",
        "second segund* deuxième",
        "third",
        "fourth",
        "fifth",
        "sixth",
    ];
    let words = words(name);
    let has = |patterns: &str| has_any(&words, patterns);
    let number = number_in(name);
    let ordinal = (1..).zip(ORDINALS).find(|(_, ordinal)| has(ordinal)).map(|(level, _)| level);
    match () {
        () if has("basement cellar keller* untergeschoss ug kg sótano sotano kelder") => {
            Some(-number.unwrap_or(1).abs())
        }
        () if has("ground gf erdgeschoss eg rez rdc baja terra begane") => {
            Some(-i32::from(has("lower")))
        }
        () if has("attic dachgeschoss dg") => Some(200),
        () => {
            ordinal.or(number.filter(|_| has(FLOOR))).or(has("upper og obergeschoss").then_some(1))
        }
    }
}

/// The first number of a name that could count storeys, with its sign. One in a scale does not.
fn number_in(name: &str) -> Option<i32> {
    let words = name.split([' ', '_', ',', '(']).filter(|word| !word.contains([':', '/', '=']));
    words
        .flat_map(|word| {
            let sign = if word.starts_with(['-', '−']) { -1 } else { 1 };
            let numbers = word
                .split(|letter: char| !letter.is_ascii_digit())
                .filter_map(|digits| digits.parse::<i32>().ok());
            numbers.filter(|&number| number < 200).map(move |number| sign * number)
        })
        .next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layer_is_told_by_its_own_words() {
        for (name, role) in [
            ("A-WALL-EXST", Some(Role::Wall)),
            ("xref-Door-Factory$0$A-WALL", Some(Role::Wall)),
            ("Außenwände", Some(Role::Wall)),
            ("InteriorWalls", Some(Role::Wall)),
            ("S-STEM-WALL", Some(Role::Hidden)),
            ("A-DOOR-IDEN", Some(Role::Hidden)),
            ("Doors & Windows", Some(Role::Opening)),
            ("Curtain wall", Some(Role::Glass)),
            ("Outdoor furniture", Some(Role::Shown)),
            ("PLANTA BAJA - TABIQUES", Some(Role::Wall)),
            ("Lightweight Partitions", Some(Role::Wall)),
            ("Layer 1", None),
        ] {
            assert_eq!(role_by_name(name), role, "{name}");
        }
    }

    #[test]
    fn floors_are_ordered_by_their_names() {
        let levels = [
            "2. Keller",
            "Lower ground floor",
            "GROUND FLOOR PLAN",
            "1. OG",
            "Second floor 1:100",
            "Level 10",
            "Attic",
        ]
        .map(level_by_name);
        assert!(levels.is_sorted_by(|a, b| a < b) && levels[0].is_some(), "{levels:?}");
        assert_eq!(
            ["Office 12", "Level -1", "level-1"].map(level_by_name),
            [None, Some(-1), Some(1)]
        );
    }
}
