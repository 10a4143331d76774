//! The tables of the movement models.

use serde::{Deserialize, Serialize};

use super::Distribution;
use super::distribution::Normal;
use super::parameter::section;

/// The models of movement.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum MovementModel {
    /// Helbing, Farkas and Vicsek (2000).
    #[default]
    SocialForce,
    /// Zünd and Schmid's potential fields.
    Potential,
    /// Speckens's swarm, after Shiwakoti and others (2011).
    Swarm,
    /// Waldburger and Zehnder's automaton.
    Grid,
    /// Moser, Suter and Theiler's scored headings.
    LookAhead,
    /// Muster's own, calibrated to measured crowds.
    Anticipation,
}

impl MovementModel {
    /// Whether its bodies press on each other.
    pub fn has_pressure(self) -> bool {
        matches!(self, Self::SocialForce | Self::Swarm)
    }

    /// Whether it has no forces, and so its own step and its own way out of a standoff.
    pub(crate) fn has_own_step(self) -> bool {
        matches!(self, Self::Grid | Self::LookAhead)
    }

    /// Whether those who are blocked need to try other directions at random.
    pub(crate) fn jostles(self) -> bool {
        !self.has_own_step() && self != Self::Anticipation
    }
}

section! {
    /// How people move.
    Movement in "movement." {
        /// The model in use.
        model: MovementModel,
        /// The parameters of the social force model.
        social_force: SocialForce,
        /// The parameters of the potential model.
        potential: Potential,
        /// The parameters of the swarm model.
        swarm: Swarm,
        /// The parameters of the grid automaton.
        grid: Automaton,
        /// The parameters of the look-ahead model.
        look_ahead: LookAhead,
        /// The parameters of the anticipation model.
        anticipation: Anticipation,
    }
    /// The longest time step. It is divided into equal parts where stability needs that.
    dt: f64 = 0.01, "Time step", "s", 0.0001..=1;
    /// How far someone who is blocked tries other directions, as a share of their speed.
    jostle: f64 = 1.0, "Jostling", "", 0..=2;
}

section! {
    /// The constants of the social force model.
    SocialForce in "movement.social_force." {}
    /// The mass of a person, m.
    mass: f64 = 80.0, "Mass", "kg", 5..=500;
    /// How soon a person reaches the velocity they want, τ.
    relaxation_time: f64 = 0.5, "Relaxation time", "s", 0.01..=10;
    /// The repulsion between bodies that just touch, A.
    repulsion: f64 = 2000.0, "Repulsion", "N", 0..=100_000;
    /// The gap over which repulsion falls by a factor of e, B.
    repulsion_range: f64 = 0.08, "Repulsion range", "m", 0.01..=1;
    /// How hard a body resists compression, k.
    stiffness: f64 = 1.2e5, "Body stiffness", "kg/s²", 0..=10_000_000;
    /// Sliding friction between bodies that touch, and against walls, κ.
    friction: f64 = 2.4e5, "Sliding friction", "kg/(m·s)", 0..=10_000_000;
    /// A limit on the total force on a person. Walls stop people whatever it is.
    max_force: Option<f64> = None, "Force limit", "N", 1..=1_000_000_000;
    /// A limit on speed, however hard a person is pushed.
    max_speed: Option<f64> = None, "Speed limit", "m/s", 0.05..=1000;
}

section! {
    /// The constants of the potential model.
    Potential in "movement.potential." {}
    /// People repel each other with this over the square of their distance.
    people_strength: f64 = 15.85, "Repulsion of people", "m³/s²", 0..=10_000;
    /// The distance between centres beyond which they do not.
    people_range: f64 = 0.75, "Range of people", "m", 0.05..=5;
    /// Each 0.1 m of wall repels with this over the square of its distance.
    wall_strength: f64 = 5.0, "Repulsion of walls", "m³/s²", 0..=10_000;
    /// The distance beyond which it does not.
    wall_range: f64 = 1.5, "Range of walls", "m", 0.1..=5;
    /// The exit attracts with this times its distance plus the shift.
    door_strength: f64 = 60.0, "Attraction of the exit", "1/s²", 0.1..=10_000;
    /// Keeps the attraction from fading at the exit itself.
    door_shift: f64 = 4.0, "Shift", "m", 0.1..=1000;
    /// The limit on each component of the velocity.
    max_speed: f64 = 5.0, "Speed limit", "m/s", 0.05..=20;
    /// Off, the exit pulls straight through obstacles, as in the paper. That suits only open rooms.
    routes: bool = true, "Round obstacles", "", 0..=1;
}

section! {
    /// The constants of the swarm model. Those marked "ant's" are scaled to the mean mass.
    Swarm in "movement.swarm." {}
    /// The mass of a body. An ant's is 4.8e-7.
    mass: Distribution = Distribution::Normal(Normal { mean: 70.0, sd: 8.0 }), "Mass", "kg", 0.000_000_05..=500;
    /// Whether people are drawn to an exit.
    egress: bool = true, "Egress", "", 0..=1;
    /// Whether they flee danger.
    negative_egress: bool = true, "Negative egress", "", 0..=1;
    /// Whether they keep from near neighbours and are drawn to far ones.
    swarming: bool = true, "Swarming", "", 0..=1;
    /// Whether bodies collide. Walls hold them in either case.
    avoidance: bool = true, "Avoidance", "", 0..=1;
    /// Whether collisions take the panic form. Off, only contagion brings it on.
    panic: bool = true, "Panic", "", 0..=1;
    /// Whether walls have Helbing's force. Off, they act as bodies do.
    helbing_walls: bool = true, "Helbing's walls", "", 0..=1;
    /// The time in which egress brings a body up to speed, σ.
    relaxation_time: f64 = 0.25, "Relaxation time", "s", 0.01..=10;
    /// The limit on acceleration, as a multiple of that of egress.
    max_acceleration: f64 = 50.0, "Acceleration limit", "", 1..=10_000;
    /// The size of the random acceleration ξ, as a share of that of egress.
    noise: f64 = 0.5, "Noise", "", 0..=10;
    /// The repulsion of a neighbour who just touches, as a share of egress. It sets φR.
    repulsion: f64 = 0.3, "Repulsion", "", 0..=100;
    /// The strongest attraction of one neighbour, as a share of egress. It sets φA.
    attraction: f64 = 0.003, "Attraction", "", 0..=100;
    /// An ant's gap within which others repel, λR.
    repulsion_range: f64 = 0.0005, "Ant's repulsion range", "m", 0.000_01..=0.002;
    /// An ant's gap within which others attract, λA.
    attraction_range: f64 = 0.008, "Ant's attraction range", "m", 0.0001..=0.1;
    /// An ant's walk within which it notices an exit.
    observing_radius: f64 = 0.04, "Ant's observing radius", "m", 0.0001..=100;
    /// An ant's damping in a collision, α1.
    damping: f64 = 1e-5, "Ant's damping", "kg/s", 0..=0.01;
    /// An ant's stiffness, α2.
    stiffness: f64 = 8e-3, "Ant's stiffness", "kg/s²", 0.000_01..=1;
    /// An ant's friction by sliding speed, μ1.
    friction: f64 = 6e-5, "Ant's friction", "kg/s", 0..=0.01;
    /// An ant's friction by overlap, μ2.
    shear: f64 = 6e-5, "Ant's shear", "kg/s²", 0..=0.01;
}

impl Swarm {
    /// kg
    pub(crate) const ANT_MASS: f64 = 4.8e-7;

    /// How many times an ant's a length is, by the law S = ψ·M^0.38.
    pub(crate) fn scale(&self) -> f64 {
        libm::pow(self.mass.mean() / Self::ANT_MASS, 0.38)
    }
}

section! {
    /// The rules of the grid automaton.
    Automaton in "movement.grid." {}
    /// The side of a cell, which holds one person.
    cell: f64 = 0.5, "Cell", "m", 0.2..=2;
    /// The time in which a person moves one cell.
    step: f64 = 0.25, "Step", "s", 0.01..=5;
    /// Whether all move at once. Off, they take turns by lot, and may follow into a cell just left.
    simultaneous: bool = true, "Simultaneous moves", "", 0..=1;
    /// Whether the queue behind a person presses on them.
    pressure: bool = true, "Queue pressure", "", 0..=1;
    /// Whether a contested cell goes to whoever is pressed harder towards it.
    priority: bool = true, "Pressure wins", "", 0..=1;
    /// Whether equals draw lots for it. Off, it goes to whoever is first on the plan.
    lots: bool = true, "Lots", "", 0..=1;
    /// Whether the blocked take a longer way that promises to be quicker.
    detours: bool = true, "Detours", "", 0..=1;
    /// Whether people stumble, the more so under pressure.
    stumbling: bool = true, "Stumbling", "", 0..=1;
    /// Whether stepping straight back is ruled out.
    no_return: bool = true, "No stepping back", "", 0..=1;
}

section! {
    /// The constants of the look-ahead model.
    LookAhead in "movement.look_ahead." {}
    /// The time between two choices of heading.
    step: f64 = 0.1, "Step", "s", 0.01..=0.5;
    /// How far ahead people heed others and walls.
    sight: f64 = 2.5, "Sight radius", "m", 0.5..=10;
    /// How keenly people overtake. Below 0 they fall in behind, which makes lanes.
    dispersion: f64 = 0.7, "Dispersion", "", -2..=5;
    /// Whether those in a standoff step aside or back. Off, they jam as in the paper.
    give_way: bool = true, "Giving way", "", 0..=1;
}

section! {
    /// The constants of the calibrated model. `muster calibrate` fits all but the last five.
    Anticipation in "movement.anticipation." {}
    /// The time that people keep behind whoever is in their path, where they can walk abreast.
    time_gap: f64 = 0.235, "Time gap", "s", 0.05..=5;
    /// The time that they keep in a passage too narrow to walk abreast in.
    file_time_gap: f64 = 0.846, "Time gap in single file", "s", 0.05..=5;
    /// The gap that people close up to in a queue that moves.
    queueing_gap: f64 = 0.0978, "Queueing gap", "m", 0..=1;
    /// The share of the speed of whoever is ahead that people keep up with, whatever the gap.
    keeping_up: f64 = 0.33, "Keeping up", "", 0..=0.9;
    /// The density ahead at which people have lost half of the speed that crowding can take.
    half_speed_density: f64 = 1.63, "Half-speed density", "1/m²", 0.2..=20;
    /// The share of their speed that crowding alone leaves them.
    least_pace: f64 = 0.162, "Least pace", "", 0.02..=1;
    /// How fully walls at the side count as more of the same crowd.
    wall_crowding: f64 = 1.42, "Crowding by walls", "", 0..=3;
    /// What someone oncoming adds to the density, against someone going the same way.
    oncoming: f64 = 0.919, "Weight of the oncoming", "", 0..=5;
    /// Someone who draws away this much faster no longer counts as crowding.
    release: f64 = 3.12, "Release", "m/s", 0.1..=100;
    /// How much others at their heels make people put up with the crowd ahead.
    urging: f64 = 0.243, "Urging", "", 0..=5;
    /// How sharply people turn aside from someone in their path.
    avoidance: f64 = 0.701, "Avoidance", "", 0..=10;
    /// How sharply they turn towards the emptier side.
    spreading: f64 = 0.952, "Spreading", "m²", 0..=20;
    /// How sharply they turn from the side where others come towards them, which makes lanes.
    lane_keeping: f64 = 0.0524, "Keeping to lanes", "", 0..=5;
    /// How much they slow down to turn.
    bend_slowing: f64 = 4.1, "Slowing in bends", "", 0..=50;
    /// The gap that people leave before them in a crowd that stands.
    standing_gap: f64 = 0.32, "Standing gap", "m", 0..=1;
    /// The speed at which they edge past those who stand idle or come the other way.
    edging: f64 = 0.42, "Edging speed", "m/s", 0.05..=1;
    /// The share of their speed that people gain in a crowd when all around come the other way.
    squeezing: f64 = 0.58, "Squeezing through", "", 0..=2;
    /// How far ahead people foresee a meeting.
    foresight: f64 = 1.5, "Foresight", "s", 0..=5;
    /// The time in which they turn. Gathering speed takes a third longer.
    reaction: f64 = 0.3, "Reaction time", "s", 0.1..=5;
}
