//! The tables of danger, injury and contagion.

use super::parameter::section;

section! {
    /// A circle that people flee and route around. It grows through walls.
    Danger in "dangers.*." {
        /// A name for people to read.
        name: String,
        /// The position of the floor that the danger is on, and stays on.
        floor: usize,
        /// x and y in metres from the picture's bottom-left corner, as in trajectories.
        at: [f64; 2],
    }
    /// When the danger appears.
    start: f64 = 0.0, "Start", "s", 0..=86_400;
    /// The danger's size when it appears. An exit whose middle it covers closes.
    radius: f64 = 1.0, "Radius", "m", 0..=10_000;
    /// How fast the danger's radius grows.
    growth: f64 = 0.0, "Growth", "m/s", 0..=1000;
    /// How far beyond the danger's edge people shy away from it.
    notice: f64 = 6.0, "Noticed within", "m", 0.0001..=10_000;
}

section! {
    /// How pressure injures people.
    Injury in "injury." {}
    /// Whether health falls under pressure.
    enabled: bool = false, "Injuries", "", 0..=1;
    /// The pressure above which health falls.
    threshold: f64 = 1600.0, "Harmful pressure", "N/m", 0.000_000_001..=1_000_000_000;
    /// How long a healthy person bears 2.5 times the harmful pressure.
    endurance: f64 = 2.0, "Endurance", "s", 0.001..=86_400;
    /// How long it takes to regain all health, free of harmful pressure.
    recovery: f64 = 30.0, "Recovery", "s", 0.001..=86_400;
    /// The radius of someone who has fallen, as a share of their own.
    fallen_size: f64 = 0.2, "Size of the fallen", "", 0.05..=1;
}

section! {
    /// How panic arises, spreads and fades, and what it does. Its level is from 0 to 1.
    Contagion in "contagion." {}
    /// Whether people have a level of panic.
    enabled: bool = false, "Contagion", "", 0..=1;
    /// The rate at which panic rises at a danger's edge.
    from_danger: f64 = 2.0, "From danger", "1/s", 0..=1000;
    /// The rate at which panic rises under harmful pressure.
    from_pressure: f64 = 0.5, "From pressure", "1/s", 0..=1000;
    /// The rate at which panic rises towards that of more panicked neighbours in sight.
    spread: f64 = 4.0, "From others", "1/s", 0..=1000;
    /// How far away others are still neighbours. It shrinks with ant-sized bodies.
    reach: f64 = 3.0, "Reach", "m", 0.1..=50;
    /// The time in which panic fades by a factor of e.
    fading: f64 = 30.0, "Fading", "s", 0.01..=86_400;
    /// What full panic adds to the desired speed, as a share of it.
    haste: f64 = 1.0, "Haste", "", 0..=10;
    /// What full panic adds to the driving force, as a share of it.
    pushing: f64 = 0.5, "Pushing", "", 0..=2;
    /// The weight that full panic gives to the neighbours' direction against one's own.
    herding: f64 = 0.4, "Herding", "", 0..=1;
}
