//! What each cell of a floor is for.

use crate::scenario::RegionKind;
use muster_plan::Surface;

/// What a cell is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(u16);

impl Role {
    /// What the role is to the rooms of a plan. `have_uses` says for each zone whether it is a room with a use.
    pub(crate) fn surface(self, have_uses: &[bool]) -> Surface {
        match self.region() {
            _ if self == Self::WALL => Surface::Wall,
            Some((
                RegionKind::Door | RegionKind::Stair | RegionKind::Lift | RegionKind::Exit,
                _,
            )) => Surface::Passage,
            Some((RegionKind::Zone, zone)) if have_uses[zone] => Surface::Room(zone as u16),
            _ => Surface::Floor,
        }
    }
}

impl Role {
    /// A cell that nobody can enter.
    pub const WALL: Self = Self(0);
    /// Plain floor.
    pub const FREE: Self = Self(1);
    const FIRST_EXIT: u16 = 0x8000;
    /// The number of the first role of each kind of region.
    const FIRSTS: [(RegionKind, u16); 6] = [
        (RegionKind::Zone, 2),
        (RegionKind::Stair, 0x2000),
        (RegionKind::Door, 0x4000),
        (RegionKind::Lift, 0x6000),
        (RegionKind::Area, 0x7000),
        (RegionKind::Exit, Self::FIRST_EXIT),
    ];

    /// Part of the region at this position in the scenario's list of its kind.
    pub fn of(kind: RegionKind, position: usize) -> Self {
        Self(Self::FIRSTS[kind as usize].1 + position as u16)
    }

    /// Part of a spawn zone.
    pub fn spawn(zone: usize) -> Self {
        Self::of(RegionKind::Zone, zone)
    }

    /// Part of an exit.
    pub fn exit(exit: usize) -> Self {
        Self::of(RegionKind::Exit, exit)
    }

    /// The region that the cell is part of.
    pub fn region(self) -> Option<(RegionKind, usize)> {
        Self::FIRSTS
            .into_iter()
            .rev()
            .find_map(|(kind, first)| Some((kind, self.0.checked_sub(first)?.into())))
    }

    /// The spawn zone that the cell is part of.
    pub fn as_spawn(self) -> Option<usize> {
        (2..Self::FIRSTS[1].1).contains(&self.0).then(|| usize::from(self.0 - 2))
    }

    /// The exit that the cell is part of.
    pub fn as_exit(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_EXIT).map(usize::from)
    }
}
