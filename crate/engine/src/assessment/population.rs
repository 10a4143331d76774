//! Who is where in the cases by night and by day (FSS Code, chapter 13, and MSC.1/Circ.1238, annex 2).

use serde::Serialize;

use super::ship::{Kind, Ship};

/// The share of its capacity that a public space holds by day.
const PUBLIC_BY_DAY: f64 = 0.75;
/// The people a square metre of open deck.
const ON_OPEN_DECK: f64 = 0.5;
/// An open deck needs its own case beyond this area, m², or this capacity.
const LARGE_OPEN_DECK: (f64, u32) = (400.0, 200);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    Night,
    Day,
    DayWithOpenDecks,
}

/// How many people one case has, by where they start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Population {
    pub passengers_in_cabins: u32,
    pub passengers_in_public_spaces: u32,
    pub passengers_on_open_decks: u32,
    pub crew_in_cabins: u32,
    pub crew_in_public_spaces: u32,
    pub crew_in_service_spaces: u32,
    /// These start at the stations, and walk against the flow.
    pub crew_in_counterflow: u32,
    /// These are at their emergency stations, and are not simulated.
    pub crew_left_out: u32,
}

impl Population {
    /// The people of an occasion, scaled down to the ship's certificate.
    pub fn of(ship: &Ship, occasion: Occasion) -> Self {
        let public = PUBLIC_BY_DAY * f64::from(ship.capacity_of(Kind::Public));
        let open: f64 = ship.spaces_of(Kind::OpenDeck).map(|space| ON_OPEN_DECK * space.area).sum();
        let (passengers, twelfths) = match occasion {
            Occasion::Night => (
                [ship.capacity_of(Kind::PassengerCabins).into(), 0.0, 0.0],
                [8.0, 0.0, 2.0, 1.0, 1.0],
            ),
            Occasion::Day => ([0.0, public, 0.0], [4.0, 4.0, 2.0, 1.0, 1.0]),
            Occasion::DayWithOpenDecks => ([0.0, public, open], [4.0, 4.0, 2.0, 1.0, 1.0]),
        };
        let crew = twelfths.map(|twelfths| twelfths / 12.0 * f64::from(ship.crew()));
        let wanted = [&passengers[..], &crew].concat();
        let total = (wanted.iter().sum::<f64>().round() as u32)
            .min(ship.given.ship.certified.unwrap_or(u32::MAX));
        let counts = share_out(total, &wanted);
        Self {
            passengers_in_cabins: counts[0],
            passengers_in_public_spaces: counts[1],
            passengers_on_open_decks: counts[2],
            crew_in_cabins: counts[3],
            crew_in_public_spaces: counts[4],
            crew_in_service_spaces: counts[5],
            crew_in_counterflow: counts[6],
            crew_left_out: counts[7],
        }
    }

    pub fn passengers(&self) -> u32 {
        self.passengers_in_cabins + self.passengers_in_public_spaces + self.passengers_on_open_decks
    }

    pub fn crew(&self) -> u32 {
        self.crew_in_cabins
            + self.crew_in_public_spaces
            + self.crew_in_service_spaces
            + self.crew_in_counterflow
            + self.crew_left_out
    }

    /// For each of the ship's spaces, its passengers and its crew. Crew whose kind of space the ship lacks are
    /// put in the first kind that it has.
    pub fn by_space(&self, ship: &Ship) -> Vec<[u32; 2]> {
        use Kind::{CrewCabins, OpenDeck, PassengerCabins, Public, Service};
        let mut people = vec![[0; 2]; ship.spaces.len()];
        for (count, kind, is_crew) in [
            (self.passengers_in_cabins, PassengerCabins, false),
            (self.passengers_in_public_spaces, Public, false),
            (self.passengers_on_open_decks, OpenDeck, false),
            (self.crew_in_cabins, CrewCabins, true),
            (self.crew_in_public_spaces, Public, true),
            (self.crew_in_service_spaces, Service, true),
        ] {
            let has_room = |&kind: &Kind| kind == OpenDeck || ship.capacity_of(kind) > 0;
            let kind =
                [kind, CrewCabins, Service, Public, PassengerCabins].into_iter().find(has_room);
            let weights = ship.spaces.iter().map(|space| match space.kind {
                own if Some(own) != kind => 0.0,
                OpenDeck => space.area,
                _ => space.capacity.into(),
            });
            for (own, share) in
                people.iter_mut().zip(share_out(count, &weights.collect::<Vec<_>>()))
            {
                own[usize::from(is_crew)] += share;
            }
        }
        people
    }
}

/// Whether the ship's open decks are large enough for a case of their own.
pub fn has_large_open_deck(ship: &Ship) -> bool {
    let area: f64 = ship.spaces_of(Kind::OpenDeck).map(|space| space.area).sum();
    area > LARGE_OPEN_DECK.0 || ship.capacity_of(Kind::OpenDeck) > LARGE_OPEN_DECK.1
}

/// Whole numbers in proportion to some weights, which add up to a total unless all weights are zero.
pub fn share_out(total: u32, weights: &[f64]) -> Vec<u32> {
    let whole = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let (mut sum, mut given) = (0.0, 0);
    let share = |weight: &f64| {
        sum += weight;
        let until_here = (sum / whole * f64::from(total)).round() as u32;
        until_here - std::mem::replace(&mut given, until_here)
    };
    weights.iter().map(share).collect()
}
