//! How a scenario points at a part of its picture.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Area, Colour, Door, Exit, Lift, Scenario, Spawn, Stair};

/// A palette index or a colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged, expecting = "expected a palette index, or a colour like \"#000000\"")]
pub enum Marker {
    /// Every pixel with this index.
    Index(u16),
    /// Every pixel of this colour.
    Colour(Colour),
}

impl Marker {
    pub(crate) fn index(self) -> Option<u16> {
        if let Self::Index(index) = self { Some(index) } else { None }
    }

    pub(crate) fn colour(self) -> Option<Colour> {
        if let Self::Colour(colour) = self { Some(colour) } else { None }
    }

    pub(crate) fn matches(self, index: usize, colour: Colour) -> bool {
        self.index().map(usize::from) == Some(index) || self.colour() == Some(colour)
    }

    /// Validation has made sure that exactly one is given.
    fn of(index: Option<u16>, colour: Option<Colour>) -> Self {
        colour.map_or(Self::Index(index.unwrap_or_default()), Self::Colour)
    }
}

/// The things that a scenario marks on its pictures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the names say it all")]
pub enum RegionKind {
    Zone,
    Stair,
    Door,
    Lift,
    Area,
    Exit,
}

impl RegionKind {
    /// Whether events can act on such a region.
    pub fn can_close(self) -> bool {
        !matches!(self, Self::Zone | Self::Area)
    }
}

/// What every zone, exit, stair, door and area has, and a lift on each of its floors.
#[derive(Debug, Clone, Copy)]
pub struct Region<'a> {
    pub kind: RegionKind,
    /// The region's position in the scenario's list of its kind.
    pub position: usize,
    pub name: &'a str,
    pub floor: usize,
    pub index: Option<u16>,
    pub colour: Option<Colour>,
}

impl Region<'_> {
    pub fn marker(&self) -> Marker {
        Marker::of(self.index, self.colour)
    }

    pub fn key(&self) -> String {
        let list = ["spawns", "stairs", "doors", "lifts", "areas", "exits"][self.kind as usize];
        format!("{list}.{}", self.position)
    }
}

impl Spawn {
    pub(crate) fn marker(&self) -> Marker {
        Marker::of(self.index, self.colour)
    }
}

impl Scenario {
    /// The zones, exits, stairs, doors, areas and lifts that are painted.
    pub(crate) fn regions(&self) -> Vec<Region<'_>> {
        let mut regions = Vec::new();
        macro_rules! gather {
            ($($list:ident: $kind:ident),*) => {$(
                regions.extend(self.$list.iter().enumerate().map(|(position, own)| {
                    let (name, floor, index, colour) = (&own.name, own.floor, own.index, own.colour);
                    Region { kind: RegionKind::$kind, position, name, floor, index, colour }
                }));
            )*};
        }
        gather!(spawns: Zone, exits: Exit, stairs: Stair, doors: Door, areas: Area);
        regions.retain(|region| self.is_painted(region.kind, region.position));
        for (position, lift) in self.lifts.iter().enumerate() {
            regions.extend(lift.floors.iter().enumerate().map(|(stop, &floor)| {
                let (index, colour) = lift.marker_on(stop);
                Region { kind: RegionKind::Lift, position, name: &lift.name, floor, index, colour }
            }));
        }
        regions
    }

    /// A zone may lie within something else, and an area may be a polygon.
    fn is_painted(&self, kind: RegionKind, position: usize) -> bool {
        match kind {
            RegionKind::Zone => self.spawns[position].within.is_none(),
            RegionKind::Area => self.areas[position].polygon.is_none(),
            _ => true,
        }
    }

    /// Gives each painted region the floor and the marker that `change` finds for it, or drops it.
    pub(crate) fn remark(&mut self, change: impl Fn(Region) -> Option<(usize, Marker)>) {
        let mut changes = self.regions().into_iter().map(change).collect::<Vec<_>>().into_iter();
        macro_rules! apply {
            ($($list:ident $(unless $unpainted:ident)?),*) => {$(
                self.$list.retain_mut(|own| {
                    $(if own.$unpainted.is_some() {
                        return true;
                    })?
                    let Some((floor, marker)) = changes.next().flatten() else { return false };
                    (own.floor, own.index, own.colour) = (floor, marker.index(), marker.colour());
                    true
                });
            )*};
        }
        apply!(spawns unless within, exits, stairs, doors, areas unless polygon);
        self.lifts.retain_mut(|lift| {
            let kept = lift.floors.iter().filter_map(|&floor| Some((changes.next()??, floor)));
            let (stops, before): (Vec<_>, Vec<_>) = kept.unzip();
            lift.remark(&stops, &before);
            !stops.is_empty()
        });
        self.drop_dangling_names();
    }

    /// Adds a region to a floor, and returns its position. A new stair leads down, or from the
    /// lowest floor up.
    pub(crate) fn add_region(&mut self, kind: RegionKind, floor: usize) -> usize {
        let to = floor.checked_sub(1).or((self.floors.len() > 1).then_some(1));
        match kind {
            RegionKind::Zone => self.spawns.push(Spawn { floor, ..Spawn::default() }),
            RegionKind::Exit => self.exits.push(Exit { floor, ..Exit::default() }),
            RegionKind::Stair => self.stairs.push(Stair { floor, to, ..Stair::default() }),
            RegionKind::Door => self.doors.push(Door { floor, ..Door::default() }),
            RegionKind::Area => self.areas.push(Area { floor, ..Area::default() }),
            RegionKind::Lift => {
                self.lifts.push(Lift { floors: vec![floor], ..Lift::default() });
                return self.lifts.len() - 1;
            }
        }
        let regions = self.regions().into_iter().filter(|region| region.kind == kind);
        regions.map(|region| region.position).max().unwrap_or_default()
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(out, "palette index {index}"),
            Self::Colour(colour) => write!(out, "the colour {colour}"),
        }
    }
}
