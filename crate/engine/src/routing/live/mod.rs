//! Live routes: the quickest way along each leg, given where the crowd is and how fast it moves.
//!
//! The travel time is solved on a coarse mesh, with a metre costing what it takes those who walk
//! there (after Hughes 2002, and Kretz and others 2011). The fine distance field stays the measure
//! of length and of the way through a door; the mesh only says what the crowd changes.

mod free_flow;
mod marching;
mod mesh;
mod queues;

use free_flow::FreeFlow;
use glam::Vec2;
use marching::Marcher;
pub use mesh::Mesh;
use queues::{QueueAhead, QueueFinder};

use super::Delays;
use crate::cores::Cores;
use crate::geometry::WallField;
use crate::numbers::Limited;

/// A leg is marched only if it delays someone by more than this, m.
const LEAST_DELAY: f32 = 0.5;
/// A detour may lead this much further from the end of its leg than anyone on that leg is, m.
const LONGEST_RETREAT: f32 = 25.0;
/// From this density on, people follow streamlines and not shortest paths, 1/m².
const STREAM_DENSITY: f32 = 0.3;
/// Two directions with a smaller cosine than this lead by different routes.
const SAME_ROUTE_COSINE: f32 = 0.3;
/// The mesh is too coarse to lead anyone past a wall. It gives way between these distances, m.
const NEAR_WALL: [f32; 2] = [0.4, 0.2];

/// Each core that solves legs needs memory for a whole floor.
const MOST_SOLVERS: usize = 4;

/// What the crowd makes of one place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    /// How many metres of free walking a metre here takes as long as.
    pub slowness: f32,
    /// People a square metre.
    pub density: f32,
    /// The factor of `slowness` that is due to smoke.
    pub smoke: f32,
}

impl Load {
    pub const EMPTY: Self = Self { slowness: 1.0, density: 0.0, smoke: 1.0 };
}

/// The costs of one leg from each place of its floor, in squares.
#[derive(Debug)]
struct LiveLeg {
    /// Whether the leg has been solved for the present loads.
    is_solved: bool,
    /// Whether `shortest_delays` holds. Otherwise nothing delays anyone.
    is_delayed: bool,
    /// Whether `quickest` holds. Otherwise the shortest path stands for the quickest.
    is_marched: bool,
    shortest_delays: Vec<f32>,
    quickest: Vec<f32>,
    queues_ahead: Vec<QueueAhead>,
}

impl LiveLeg {
    #[inline]
    fn knows_quickest(&self, place: usize) -> bool {
        self.is_marched && self.quickest[place].is_finite()
    }
}

/// How the quickest way from a place differs from the shortest.
#[derive(Debug, Clone, Copy, Default)]
pub struct Detour {
    /// The unit direction in which the quickest way sets off.
    pub direction: Vec2,
    /// The cosine between the directions in which the two set off.
    pub onwards: f32,
    /// Whether the quickest way only joins the same queue from another side.
    pub joins_same_queue: bool,
}

#[derive(Debug)]
pub struct LiveRoutes {
    loads: Vec<Load>,
    /// Whether any place of each floor is slow.
    slow_floors: Vec<bool>,
    legs: Vec<LiveLeg>,
    solvers: Vec<Solver>,
}

/// The working memory of one core.
#[derive(Debug)]
struct Solver {
    marcher: Marcher,
    queues: QueueFinder,
    /// How many places it has marched over.
    marched: usize,
}

/// What every leg is solved from.
#[derive(Clone, Copy)]
struct Loads<'a> {
    loads: &'a [Load],
    slow_floors: &'a [bool],
}

/// Solving.
impl LiveRoutes {
    pub fn new(mesh: &Mesh) -> Self {
        let leg = |free: &FreeFlow| LiveLeg {
            is_solved: false,
            is_delayed: false,
            is_marched: false,
            shortest_delays: vec![0.0; free.costs.len()],
            quickest: vec![0.0; free.costs.len()],
            queues_ahead: vec![QueueAhead::default(); free.costs.len()],
        };
        Self {
            loads: vec![Load::EMPTY; mesh.places.count()],
            slow_floors: vec![false; mesh.floors.len()],
            legs: mesh.free_flows.iter().map(leg).collect(),
            solvers: vec![Solver::new(mesh)],
        }
    }

    /// Forgets all delays. Each leg is then to be solved, after those that it leads on to.
    pub fn set_loads(&mut self, mesh: &Mesh, loads: &[Load]) {
        self.loads.copy_from_slice(loads);
        for (is_slow, floor) in self.slow_floors.iter_mut().zip(&mesh.floors) {
            *is_slow = loads[floor.places.clone()].iter().any(|load| load.slowness > 1.0);
        }
        for leg in &mut self.legs {
            (leg.is_solved, leg.is_delayed, leg.is_marched) = (false, false, false);
        }
    }

    /// Solves some legs, none of which leads on to another. Each comes with how far from its end anyone follows
    /// it, m. Without that, only its shortest paths are timed. `onward` gives the delay beyond an exit or a flight where
    /// a leg ends, m. Returns how many places were marched over.
    pub fn solve(
        &mut self,
        mesh: &Mesh,
        legs: impl Fn(usize) -> Option<Option<f32>> + Send,
        onward: impl Fn(usize) -> f32 + Sync,
        cores: Cores,
    ) -> usize {
        let Self { loads, slow_floors, solvers, .. } = self;
        solvers.resize_with(
            solvers.len().max(cores.count().min(self.legs.len()).min(MOST_SOLVERS)),
            || Solver::new(mesh),
        );
        let jobs = self
            .legs
            .iter_mut()
            .enumerate()
            .filter_map(move |(leg, live)| Some((leg, live, legs(leg)?)));
        let crowd = Loads { loads, slow_floors };
        cores.each_with(solvers, jobs, |solver, (leg, live, reach)| {
            solver.marched +=
                crowd.solve(mesh, (&mesh.free_flows[leg], live), &onward, reach, solver);
        });
        solvers.iter_mut().map(|solver| std::mem::take(&mut solver.marched)).sum()
    }
}

impl Solver {
    fn new(mesh: &Mesh) -> Self {
        Self {
            marcher: Marcher::new(mesh),
            queues: QueueFinder::new(mesh.largest_floor()),
            marched: 0,
        }
    }
}

impl Loads<'_> {
    /// Returns how many places were marched over.
    fn solve(
        self,
        mesh: &Mesh,
        (free, live): (&FreeFlow, &mut LiveLeg),
        onward: impl Fn(usize) -> f32,
        reach: Option<f32>,
        Solver { marcher, queues, .. }: &mut Solver,
    ) -> usize {
        let floor = &mesh.floors[free.floor];
        let loads = &self.loads[floor.places.clone()];
        let ends = free.ends.iter().map(|&(place, label)| (place, onward(label) / mesh.square));
        live.is_solved = true;
        live.is_delayed = self.slow_floors[free.floor] || ends.clone().any(|end| end.1 > 0.0);
        if !live.is_delayed {
            return 0;
        }
        let delays = &mut live.shortest_delays;
        ends.clone().for_each(|(place, delay)| delays[place as usize] = delay);
        let mut worst = 0.0;
        for descent in &free.outwards {
            let (place, [across, along]) = (descent.place as usize, descent.shares.map(f32::from));
            // A neighbour without a share may hold anything.
            let share_of = |share: f32, next: u32| {
                if share > 0.0 { share * delays[next as usize] } else { 0.0 }
            };
            let onward = share_of(across, descent.next[0]) + share_of(along, descent.next[1]);
            let own = 255.0 * (loads[place].slowness - 1.0);
            delays[place] = (onward + own) / (across + along).at_least(1.0);
            worst = delays[place].at_least(worst);
        }
        let (Some(reach), true) = (reach, worst * mesh.square > LEAST_DELAY) else { return 0 };
        live.is_marched = true;
        let furthest = (reach + LONGEST_RETREAT) / mesh.square;
        let slowness =
            |place: usize| (free.costs[place] <= furthest).then_some(loads[place].slowness);
        marcher.march(floor, ends, slowness, &mut live.quickest);
        let centres = &mesh.places.centres[floor.places.clone()];
        queues.find(free, furthest, marcher, (loads, centres), &mut live.queues_ahead);
        marcher.order.len()
    }
}

/// Asking.
impl LiveRoutes {
    pub fn is_solved(&self, leg: usize) -> bool {
        self.legs[leg].is_solved
    }

    #[inline]
    pub fn delays(&self, mesh: &Mesh, leg: usize, position: Vec2) -> Delays {
        let live = &self.legs[leg];
        if !live.is_delayed {
            return Delays::default();
        }
        let Some(place) = place_on_path(mesh, leg, position) else { return Delays::default() };
        let shortest = live.shortest_delays[place];
        let best = if live.knows_quickest(place) {
            (live.quickest[place] - mesh.free_flows[leg].costs[place]).at_most(shortest)
        } else {
            shortest
        };
        Delays { best: best * mesh.square, shortest: shortest * mesh.square }
    }

    /// How the quickest way from a position differs from the shortest.
    pub fn detour(&self, mesh: &Mesh, leg: usize, position: Vec2) -> Detour {
        let (free, live) = (&mesh.free_flows[leg], &self.legs[leg]);
        let place = place_on_path(mesh, leg, position).filter(|&place| live.knows_quickest(place));
        let Some(place) = place else { return Detour::default() };
        let quickest = mesh.floors[free.floor].downhill(&live.quickest, place);
        Detour {
            direction: quickest,
            onwards: quickest.dot(free.directions(place)[0]),
            joins_same_queue: live.queues_ahead[place].is_on_quickest_way,
        }
    }

    /// Turns the unit direction of the shortest route, `exact`, for someone among others: onto the
    /// streamline, and onto the quickest way if they are on a detour.
    #[inline]
    pub fn direction(
        &self,
        mesh: &Mesh,
        walls: &WallField,
        leg: usize,
        position: Vec2,
        exact: Vec2,
        is_on_detour: bool,
    ) -> Vec2 {
        let Some(place) = place_on_path(mesh, leg, position) else { return exact };
        let (free, live) = (&mesh.free_flows[leg], &self.legs[leg]);
        let (floor, [shortest, streamline]) = (&mesh.floors[free.floor], free.directions(place));
        let is_on_detour = is_on_detour && live.knows_quickest(place);
        let makes_for_queue =
            !is_on_detour && live.knows_quickest(place) && live.queues_ahead[place].is_far;
        let density =
            if makes_for_queue { 0.0 } else { self.loads[floor.places.start + place].density };
        let is_same_route = exact.dot(shortest) > SAME_ROUTE_COSINE;
        if !is_on_detour && (density == 0.0 || !is_same_route) {
            return exact;
        }
        let route = if is_on_detour { floor.downhill(&live.quickest, place) } else { shortest };
        if route == Vec2::ZERO || exact == Vec2::ZERO {
            return exact;
        }
        // Streamlines and the fine field both know only the shortest route.
        let agreement = route.dot(shortest).at_least(0.0);
        let streaming = (density / STREAM_DENSITY).at_most(1.0)
            * (streamline.dot(shortest) / SAME_ROUTE_COSINE).clamp(0.0, 1.0);
        let mut direction =
            (route + (streamline - shortest) * streaming * agreement).normalize_or(route);
        if is_same_route {
            direction = (direction + (exact - shortest) * agreement).normalize_or(exact);
        }

        let [far, near] = NEAR_WALL;
        if walls.is_clear_by(position, far) {
            return direction;
        }
        let wall = walls.nearest(position);
        let closeness = ((far - wall.distance) / (far - near)).clamp(0.0, 1.0);
        let blocked = closeness * (-3.0 * direction.dot(wall.normal)).clamp(0.0, 1.0);
        if blocked == 0.0 {
            return direction;
        }
        let past_wall = if exact.dot(route) > 0.2 {
            exact
        } else {
            let way_out = floor.way_out(&live.quickest, place);
            way_out.map_or(exact, |point| (point - position).normalize_or(exact))
        };
        direction.lerp(past_wall, blocked).normalize_or(past_wall)
    }
}

/// The place at a position, counted from the first of the leg's floor, if the leg passes it.
#[inline]
fn place_on_path(mesh: &Mesh, leg: usize, position: Vec2) -> Option<usize> {
    let free = &mesh.free_flows[leg];
    let place = mesh.places.at(position)?.checked_sub(mesh.floors[free.floor].places.start)?;
    free.costs.get(place)?.is_finite().then_some(place)
}
