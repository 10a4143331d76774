//! Tells apart the formats that have to be imported.

use crate::letters;

/// The format of an architect's file, or of another simulator's. Those that say more of a building come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    /// Industry Foundation Classes, as STEP text.
    Ifc,
    /// A polygon as well-known text.
    Wkt,
    /// AutoCAD's own format.
    Dwg,
    /// AutoCAD's exchange format, as text or binary.
    Dxf,
    /// An input file of the Fire Dynamics Simulator.
    Fds,
    /// A PDF document.
    Pdf,
    /// A Scalable Vector Graphic.
    Svg,
}

impl Format {
    /// A file's format by its content, or else by its name.
    pub fn of(name: &str, bytes: &[u8]) -> Option<Self> {
        Self::by_content(bytes).or(Self::by_name(name))
    }

    /// The format that a name's extension stands for.
    pub fn by_name(name: &str) -> Option<Self> {
        Some(match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "ifc" => Self::Ifc,
            "wkt" => Self::Wkt,
            "dwg" => Self::Dwg,
            "dxf" => Self::Dxf,
            "fds" => Self::Fds,
            "pdf" => Self::Pdf,
            "svg" => Self::Svg,
            _ => return None,
        })
    }

    /// The format that a file's first bytes announce.
    pub fn by_content(bytes: &[u8]) -> Option<Self> {
        if let [b'A', b'C', b'1', b'0', b'0'..=b'9', b'0'..=b'9', ..] = bytes {
            return Some(Self::Dwg);
        }
        let start = letters(&bytes[..bytes.len().min(2048)]).to_ascii_uppercase();
        let start = start.trim_start_matches('\u{feff}').trim_start();
        let starts = |marks: &[&str]| marks.iter().any(|mark| start.starts_with(mark));
        let first_words: Vec<&str> = start.split_whitespace().take(2).collect();
        Some(match () {
            () if starts(&["%PDF-"]) => Self::Pdf,
            () if starts(&["ISO-10303-21"]) => Self::Ifc,
            () if starts(&["AUTOCAD BINARY DXF"]) || first_words == ["0", "SECTION"] => Self::Dxf,
            () if starts(&["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"]) => Self::Wkt,
            () if starts(&["&HEAD", "&MESH"]) => Self::Fds,
            () if starts(&["<SVG"]) || (starts(&["<?XML"]) && start.contains("<SVG")) => Self::Svg,
            () => return None,
        })
    }

    /// The name of the reader that opens the format. The page fetches each reader by itself.
    pub fn reader(self) -> &'static str {
        match self {
            Self::Ifc => "ifc",
            Self::Dwg | Self::Dxf => "cad",
            Self::Wkt | Self::Fds => "simulators",
            Self::Pdf => "pdf",
            Self::Svg => "svg",
        }
    }
}
