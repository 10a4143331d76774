//! The designs with one more exit. The first are spread over the outer walls, and the best are moved along them.

use glam::DVec2;

use super::{Change, Design, Mark, Space, Trial};
use crate::error::Result;
use crate::project::{Alteration, ExitSite, Project};
use crate::record::Summary;
use crate::simulation::Site;

pub const LACK: &str = "No outer wall has room for a new exit. One is tried only on the lowest floor with an exit \
    that is no boat, where the plan shows the outside behind the wall. Try a narrower exit, or fewer fixed walls.";

/// The first designs lie about so far apart, m, and there are between so many of them.
const SPACING: f64 = 3.0;
const STARTS: [usize; 2] = [12, 36];
const MOST_BESIDE_EXITS: usize = 6;
/// A site in another room counts as so much further away, m.
const OTHER_ROOM: f64 = 6.0;
/// A room that nobody passes is tried with this share of the density of the busiest.
const LEAST_WEIGHT: f64 = 0.15;
/// The best designs are moved by no less than this, m.
const FINEST_MOVE: f64 = 0.6;
/// Two proposals lie at least so far apart, m.
const APART: f64 = 5.0;

#[derive(Debug)]
pub struct Exits {
    sites: Vec<ExitSite>,
    /// For each site, where it is in words.
    places: Vec<String>,
    width: f32,
    starts: Vec<usize>,
    /// About how far the first designs lie apart, m.
    spacing: f64,
}

fn distance(one: &ExitSite, other: &ExitSite) -> f64 {
    DVec2::from(one.at).distance(other.at.into())
        + if one.room == other.room { 0.0 } else { OTHER_ROOM }
}

impl Exits {
    /// `summary` is of a run of the baseline.
    pub fn new(
        project: &Project,
        site: &Site,
        summary: &Summary,
        width: f32,
    ) -> Result<Option<Self>> {
        let (scenario, sites) = (project.scenario(), project.exit_sites(site, width)?);
        let Some(first) = sites.first() else { return Ok(None) };
        let room_names = site.places().room_names(scenario);
        let traffic = |name: &String| {
            let started =
                summary.rooms.iter().filter(|room| room.name == *name).map(|room| room.people);
            let passed = summary
                .passages
                .iter()
                .filter(|own| own.between.contains(name))
                .map(|own| own.count);
            f64::from(started.sum::<u32>().max(passed.sum::<u32>() / 2))
        };
        let traffic = Vec::from_iter(room_names.iter().map(traffic));
        let traffic_at = |own: &ExitSite| own.room.map_or(0.0, |room| traffic[room]);
        let busiest = sites.iter().map(traffic_at).fold(1.0, f64::max);
        let weights = Vec::from_iter(
            sites.iter().map(|own| (traffic_at(own) / busiest).sqrt().max(LEAST_WEIGHT)),
        );

        // Each next start is the site furthest from those before, and from the present exits.
        let exits =
            summary.passages.iter().filter(|own| own.kind == "exit" && own.floor == first.floor);
        let from_exits = |own: &ExitSite| {
            let distances = exits.clone().map(|exit| DVec2::from(exit.at).distance(own.at.into()));
            distances.fold(f64::MAX, f64::min) + SPACING
        };
        let mut gaps = Vec::from_iter(sites.iter().map(from_exits));
        let (mut starts, mut spacing) = (Vec::new(), SPACING);
        while starts.len() < STARTS[1] {
            let gap = |at: usize| gaps[at] * weights[at];
            let next =
                (0..sites.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
            spacing = 1.5 * gap(next);
            if spacing < if starts.len() < STARTS[0] { FINEST_MOVE } else { SPACING } {
                break;
            }
            starts.push(next);
            gaps.iter_mut()
                .zip(&sites)
                .for_each(|(gap, own)| *gap = gap.min(distance(own, &sites[next])));
        }

        // One wide opening passes more than two narrow ones, which no site near by would show.
        let beside_exits =
            (0..sites.len()).filter(|&at| sites[at].adjoins.is_some() && !starts.contains(&at));
        let mut beside_exits = Vec::from_iter(beside_exits);
        beside_exits.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        starts.extend(beside_exits.into_iter().take(MOST_BESIDE_EXITS));

        let place = |own: &ExitSite| {
            let room = own.room.map_or(String::new(), |room| format!(" of {}", room_names[room]));
            let floor = if scenario.floors.len() > 1 {
                format!(" on {}", scenario.floors[own.floor].name)
            } else {
                String::new()
            };
            let adjoining = own.adjoins.map_or(String::new(), |exit| {
                format!(
                    ". It makes one wider opening with {}, and so is no second way out",
                    scenario.exits[exit].name
                )
            });
            format!(
                "in the outer wall{room}{floor}, at x = {:.1} m, y = {:.1} m{adjoining}",
                own.at[0], own.at[1]
            )
        };
        let places = sites.iter().map(place).collect();
        Ok(Some(Self { sites, places, width, starts, spacing: spacing.max(2.0 * FINEST_MOVE) }))
    }
}

fn site_of(design: &Design) -> Option<usize> {
    design
        .iter()
        .find_map(|change| if let Change::Exit(site) = change { Some(*site) } else { None })
}

impl Space for Exits {
    fn starts(&self) -> Vec<Design> {
        self.starts.iter().map(|&site| vec![Change::Exit(site)]).collect()
    }

    fn rounds(&self) -> usize {
        (1..6)
            .take_while(|&round| self.spacing / f64::from(1 << round) >= FINEST_MOVE)
            .count()
            .max(2)
    }

    /// The sites at half the last step on either side.
    fn variations(&self, design: &Design, round: usize, _: &Trial) -> Vec<Design> {
        let Some(own) = site_of(design) else { return Vec::new() };
        let (step, count) = (self.spacing / f64::from(2 << round), self.sites.len());
        let along = |stride: usize| {
            let sites = (1..count).map(|gone| (own + gone * stride) % count);
            let mut near =
                sites.map(|other| (other, distance(&self.sites[own], &self.sites[other])));
            near.find(|&(_, apart)| apart >= 0.9 * step)
                .filter(|&(_, apart)| apart < step + OTHER_ROOM)
        };
        [1, count - 1]
            .into_iter()
            .filter_map(along)
            .map(|(site, _)| vec![Change::Exit(site)])
            .collect()
    }

    fn differ(&self, one: &Design, other: &Design) -> bool {
        site_of(one)
            .zip(site_of(other))
            .is_some_and(|(one, other)| distance(&self.sites[one], &self.sites[other]) > APART)
    }

    fn alteration(&self, change: &Change) -> Option<Alteration> {
        let Change::Exit(site) = change else { return None };
        let &ExitSite { floor, shape, is_doorway, .. } = self.sites.get(*site)?;
        Some(Alteration::NewExit { floor, shape, is_doorway })
    }

    fn describe(&self, design: &Design) -> Option<(String, Vec<Mark>)> {
        let (position, width) = (site_of(design)?, self.width);
        let site = &self.sites[position];
        let doubt = if site.is_unsure {
            " The plan is solid behind that wall, so check that it is the outside."
        } else {
            ""
        };
        let mark = Mark {
            label: "New exit".into(),
            floor: site.floor,
            at: site.at.map(|metres| (metres * 100.0).round() / 100.0),
        };
        Some((format!("Add an exit {width} m wide {}.{doubt}", self.places[position]), vec![mark]))
    }
}
