//! Reads the elements of an IFC file that matter to people on foot, as triangles in metres.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3};
use ifc_lite_core::{DecodedEntity, EntityDecoder, EntityScanner, build_entity_index};
use ifc_lite_geometry::GeometryRouter;

use super::operation::{Operation, carries_people};
use crate::refusal::{Refusal, Result, excerpt};

const MOST_TRIANGLES: usize = 8_000_000;

/// What an element is to people on foot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Wall,
    Column,
    Railing,
    Glass,
    Slab,
    Roof,
    Door,
    Window,
    /// A hole in a wall or a slab.
    Opening,
    Space,
    Stair,
    Ramp,
    Furniture,
    /// An element of no stated kind.
    Proxy,
}

pub type Triangle = [DVec3; 3];

#[derive(Debug, Clone)]
pub struct Element {
    pub kind: Kind,
    pub name: String,
    /// The lowest and the highest point.
    pub heights: [f64; 2],
    pub triangles: Vec<Triangle>,
    /// The id of what it is a part of, or a hole in.
    pub host: Option<u32>,
    /// The id of the door or the window in an opening.
    pub filling: Option<u32>,
    /// The stated width of a door.
    pub width: Option<f64>,
    pub operation: Operation,
}

pub struct Model {
    /// The length of the file's unit, m.
    pub unit: f64,
    /// The name and the height of each storey.
    pub storeys: Vec<(String, f64)>,
    /// By their ids.
    pub elements: BTreeMap<u32, Element>,
    /// The kinds of the elements whose shapes could not be read.
    pub unread: Vec<Kind>,
    /// The names of the lifts and escalators.
    pub lifts: BTreeSet<String>,
}

fn kind_of(keyword: &str) -> Option<Kind> {
    let own = keyword.strip_prefix("IFC")?;
    Some(match own.trim_end_matches("STANDARDCASE").trim_end_matches("ELEMENTEDCASE") {
        "WALL" => Kind::Wall,
        "COLUMN" | "CHIMNEY" => Kind::Column,
        "RAILING" => Kind::Railing,
        "CURTAINWALL" => Kind::Glass,
        "SLAB" => Kind::Slab,
        "ROOF" => Kind::Roof,
        "DOOR" => Kind::Door,
        "WINDOW" => Kind::Window,
        "OPENINGELEMENT" | "OPENING" => Kind::Opening,
        "SPACE" => Kind::Space,
        "STAIR" | "STAIRFLIGHT" => Kind::Stair,
        "RAMP" | "RAMPFLIGHT" => Kind::Ramp,
        "FURNISHINGELEMENT" | "FURNITURE" | "SANITARYTERMINAL" => Kind::Furniture,
        "BUILDINGELEMENTPROXY" => Kind::Proxy,
        _ => return None,
    })
}

impl Model {
    /// `progress` is told what share of the elements has been read.
    pub fn read(bytes: &[u8], progress: &dyn Fn(f32)) -> Result<Self> {
        let mut decoder = EntityDecoder::with_index(bytes, build_entity_index(bytes));
        let unit = decoder.length_unit_scale();
        // Each mesh then has an origin of its own, and is the same natively and in wasm.
        let router = GeometryRouter::with_scale_and_local_frame(unit, true);
        let (mut keywords, mut hosts, mut fillings, mut storeys) =
            (BTreeMap::new(), BTreeMap::new(), BTreeMap::new(), Vec::new());
        let (mut types, mut lifts) = (BTreeMap::new(), BTreeSet::new());
        let mut scanner = EntityScanner::new(bytes);
        while let Some((id, keyword, ..)) = scanner.next_entity() {
            let keyword = keyword.to_ascii_uppercase();
            let mut decoded = || decoder.decode_by_id(id).map_err(Refusal::damaged);
            match keyword.as_str() {
                "IFCBUILDINGSTOREY" => storeys.push(decoded()?),
                "IFCRELAGGREGATES" => hosts.extend(related(&decoded()?, 5, 4)),
                "IFCRELDEFINESBYTYPE" => types.extend(related(&decoded()?, 4, 5)),
                "IFCTRANSPORTELEMENT" => drop(lifts.insert(text(&decoded()?, 2))),
                "IFCRELVOIDSELEMENT" => {
                    hosts.extend(decoded().map(|own| own.get_ref(5).zip(own.get_ref(4)))?)
                }
                "IFCRELFILLSELEMENT" => {
                    fillings.extend(decoded().map(|own| own.get_ref(4).zip(own.get_ref(5)))?)
                }
                "IFCPLATE"
                | "IFCPLATESTANDARDCASE"
                | "IFCMEMBER"
                | "IFCMEMBERSTANDARDCASE"
                | "IFCBUILDINGELEMENTPART" => drop(keywords.insert(id, (None, keyword))),
                _ => keywords.extend(kind_of(&keyword).map(|kind| (id, (Some(kind), keyword)))),
            }
        }
        let mut model = Self {
            unit,
            storeys: Vec::new(),
            elements: BTreeMap::new(),
            unread: Vec::new(),
            lifts,
        };
        for storey in storeys {
            let placed = storey
                .get_ref(5)
                .and_then(|_| router.resolve_scaled_placement(&storey, &mut decoder).ok())
                .map(|matrix| matrix[14]);
            let stated = storey.get_float(9).map(|elevation| elevation * unit);
            // Some programs place every storey at the origin.
            let height = placed.filter(|&placed| placed != 0.0).or(stated).unwrap_or(0.0);
            model.storeys.extend(height.is_finite().then(|| (text(&storey, 2), height)));
        }
        let mut triangles = 0;
        for (position, (&id, (own, keyword))) in keywords.iter().enumerate() {
            let host = hosts.get(&id).copied();
            let kind = match (*own, host.and_then(|host| keywords.get(&host)?.0)) {
                (Some(Kind::Slab), Some(whole @ (Kind::Stair | Kind::Ramp | Kind::Roof))) => whole,
                (Some(own), _) => own,
                (
                    None,
                    Some(
                        whole @ (Kind::Wall
                        | Kind::Glass
                        | Kind::Slab
                        | Kind::Column
                        | Kind::Railing),
                    ),
                ) => whole,
                (None, Some(Kind::Stair)) if keyword == "IFCBUILDINGELEMENTPART" => Kind::Stair,
                (None, None) if keyword.starts_with("IFCPLATE") => Kind::Glass,
                (None, _) => continue,
            };
            let entity = decoder.decode_by_id(id).map_err(Refusal::damaged)?;
            let is_roof =
                kind == Kind::Slab && entity.get(8).and_then(|own| own.as_enum()) == Some("ROOF");
            let mut element = Element::of(
                &entity,
                if is_roof { Kind::Roof } else { kind },
                &router,
                &mut decoder,
            );
            (element.host, element.filling) = (host, fillings.get(&id).copied());
            element.width = entity
                .get_float(9)
                .filter(|&width| kind == Kind::Door && width > 0.0)
                .map(|width| width * unit);
            if kind == Kind::Door {
                let own_type = types.get(&id).and_then(|&own| decoder.decode_by_id(own).ok());
                element.operation =
                    own_type.iter().map(Operation::of).fold(Operation::of(&entity), Ord::max);
            }
            model
                .lifts
                .extend((kind == Kind::Proxy && carries_people(&entity)).then(|| text(&entity, 2)));
            model.unread.extend(
                (element.triangles.is_empty()
                    && entity.get_ref(6).is_some()
                    && !hosts.values().any(|&host| host == id && kind != Kind::Wall))
                .then_some(kind),
            );
            triangles += element.triangles.len();
            if triangles > MOST_TRIANGLES {
                return Err(Refusal::too_large("The model has over 8 million triangles."));
            }
            model.elements.insert(id, element);
            if position % 64 == 0 {
                progress(position as f32 / keywords.len() as f32);
            }
        }
        Ok(model)
    }

    /// The elements of some kinds that have a shape.
    pub fn all<'a>(&'a self, kinds: &'a [Kind]) -> impl Iterator<Item = &'a Element> + Clone {
        self.elements
            .values()
            .filter(|element| kinds.contains(&element.kind) && !element.triangles.is_empty())
    }

    pub fn kind(&self, id: Option<u32>) -> Option<Kind> {
        Some(self.elements.get(&id?)?.kind)
    }
}

/// Each entity that one attribute of a relation lists, with the one that another attribute names.
fn related(relation: &DecodedEntity, many: usize, one: usize) -> Vec<(u32, u32)> {
    let listed = relation.get_refs(many).into_iter().flatten();
    listed.filter_map(|own| Some((own, relation.get_ref(one)?))).collect()
}

fn text(entity: &DecodedEntity, attribute: usize) -> String {
    excerpt(entity.get_string(attribute).unwrap_or_default(), 60)
}

impl Element {
    fn of(
        entity: &DecodedEntity,
        kind: Kind,
        router: &GeometryRouter,
        decoder: &mut EntityDecoder,
    ) -> Self {
        let meshes = entity
            .get_ref(6)
            .and_then(|_| router.process_element_parts(entity, decoder).ok())
            .unwrap_or_default();
        let mut triangles = Vec::new();
        for mesh in meshes {
            let corner = |index: u32| {
                Some(
                    DVec3::from(mesh.origin)
                        + DVec3::from(
                            mesh.positions.as_chunks().0.get(index as usize)?.map(f64::from),
                        ),
                )
                .filter(|point| point.is_finite())
            };
            triangles.extend(
                mesh.indices
                    .as_chunks()
                    .0
                    .iter()
                    .filter_map(|&[a, b, c]| Some([corner(a)?, corner(b)?, corner(c)?])),
            );
        }
        let heights = triangles
            .iter()
            .flatten()
            .fold([f64::MAX, f64::MIN], |[low, high], point| [low.min(point.z), high.max(point.z)]);
        // A space has its number as its name, and what it is called as its long name.
        let name = if kind == Kind::Space {
            format!("{} {}", text(entity, 7), text(entity, 2)).trim().to_owned()
        } else {
            String::new()
        };
        Self {
            kind,
            name,
            heights,
            triangles,
            host: None,
            filling: None,
            width: None,
            operation: Operation::Whole,
        }
    }

    /// The corners of all triangles, seen from above.
    pub fn points(&self) -> impl Iterator<Item = DVec2> + Clone {
        self.triangles.iter().flatten().map(|point| point.truncate())
    }

    pub fn reaches(&self, [low, high]: [f64; 2]) -> bool {
        self.heights[0] < high && self.heights[1] > low
    }
}
