//! The values behind an overlay, kept from frame to frame.

use muster::internal::{HeatMap, Lattice, Quantity, Vec2, round_up};

use super::Subject;
use super::appearance::{Appearance, Overlay};

/// An overlay is drawn in this many bands.
pub const BANDS: f32 = 20.0;

/// The top of the scale of temperature, °C. It stays, so that the colours can be compared through the run.
const HOT: f32 = 200.0;

enum Values {
    Heat(HeatMap),
    Lattice(Lattice),
}

pub struct Map {
    /// The overlay, and the exit that it is about.
    kind: (Overlay, usize),
    /// Changes when the values do: the time of the run, or the number of full exits.
    moment: f64,
    values: Values,
    /// The potential without the people, which never changes.
    still: Option<Lattice>,
    /// The top of the colour scale.
    pub top: f32,
    pub contours: Vec<[Vec2; 2]>,
}

impl Map {
    /// Brings `held` up to date, and returns whether it changed. Values that are only out of date
    /// are renewed if `refresh` is true.
    pub fn update(
        held: &mut Option<Self>,
        subject: Subject,
        appearance: &Appearance,
        refresh: bool,
    ) -> bool {
        let kind = (appearance.overlay, appearance.exit);
        let moment = subject.replay.map(|replay| match appearance.overlay {
            Overlay::Routes => {
                replay.shown().exits().iter().filter(|exit| exit.is_closed()).count() as f64
            }
            Overlay::PotentialWithPeople | Overlay::Temperature => replay.shown().time(),
            Overlay::None if subject.site.air.is_some() => replay.shown().time(),
            overlay if overlay.heat().is_some() || overlay.fire_map().is_some() => {
                replay.run().time()
            }
            _ => 0.0,
        });
        let had_one = held.is_some();
        held.take_if(|map| map.kind != kind || moment.is_none());
        if held.as_ref().is_some_and(|map| Some(map.moment) == moment || !refresh) {
            return false;
        }
        let still = held.take().and_then(|map| map.still);
        *held = moment.and_then(|moment| Self::new(subject, kind, moment, still));
        had_one || held.is_some()
    }

    fn new(
        subject: Subject,
        kind: (Overlay, usize),
        moment: f64,
        still: Option<Lattice>,
    ) -> Option<Self> {
        let (replay, geometry) = (subject.replay?, subject.site.geometry());
        let map = |top: f32, values: Values| Self {
            kind,
            moment,
            values,
            still: None,
            top,
            contours: Vec::new(),
        };
        let scaled =
            |lattice: Lattice| map(round_up(lattice.quantile(0.98)), Values::Lattice(lattice));
        Some(match kind {
            (Overlay::Routes, _) => scaled(Lattice::over(geometry, |point| {
                subject.nearest_open_route(point).map(|route| route.distance)
            })),
            (Overlay::WallDistance, _) => scaled(Lattice::over(geometry, |point| {
                Some(subject.site.open.walls().nearest(point).distance)
            })),
            (Overlay::Sight, exit) => scaled(Lattice::sight(replay.shown(), exit)),
            (overlay @ (Overlay::Potential | Overlay::PotentialWithPeople), exit) => {
                let still = still.unwrap_or_else(|| Lattice::still_potential(replay.shown(), exit));
                let top = round_up(still.quantile(0.9));
                let whole = if overlay == Overlay::Potential {
                    still.clone()
                } else {
                    still.clone().with_people(replay.shown())
                };
                Self {
                    still: Some(still),
                    contours: whole.contours(top / BANDS, top),
                    ..map(top, Values::Lattice(whole))
                }
            }
            // Without an overlay, the smoke lies over the plan.
            (overlay @ (Overlay::None | Overlay::Temperature), _) => {
                let (air, time) = (subject.site.air.as_ref()?, replay.shown().time() as f32);
                let value = |point: Vec2| match overlay {
                    Overlay::None => Some(air.extinction(point, time)),
                    _ => Some(air.at(point, time)[Quantity::Temperature]),
                };
                map(HOT, Values::Lattice(Lattice::over(geometry, value)))
            }
            (overlay @ (Overlay::AvailableTime | Overlay::RequiredTime | Overlay::Margin), _) => {
                let (kind, run) = (overlay.fire_map()?, replay.run());
                let lattice = Lattice::over(geometry, |point| {
                    run.record().fire_map(kind, run.simulation(), point)
                });
                map(round_up(lattice.quantile(1.0)), Values::Lattice(lattice))
            }
            (overlay, _) => {
                let heat = replay.run().analysis()?.heat_map(overlay.heat()?);
                map(heat.scale_top(), Values::Heat(heat))
            }
        })
    }

    pub fn at(&self, position: Vec2) -> Option<f32> {
        match &self.values {
            Values::Heat(map) => map.at(position),
            Values::Lattice(lattice) => lattice.at(position),
        }
    }
}
