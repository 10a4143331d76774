//! Finds pairs of people who would do better in each other's boats.
//!
//! Where every seat is spoken for, someone whom the crowd has swept the wrong way would otherwise
//! fight back against it. A trade changes no boat's count.

/// For each two exits, the person bound for the first who gains most by the second.
#[derive(Debug, Clone)]
pub struct Offers {
    exits: usize,
    /// The gain in seconds, which may be a loss, and the slot.
    best: Vec<(f32, u32)>,
}

const NO_OFFER: (f32, u32) = (f32::NEG_INFINITY, 0);

impl Offers {
    pub fn new(exits: usize) -> Self {
        Self { exits, best: vec![NO_OFFER; exits * exits] }
    }

    pub fn clear(&mut self) {
        self.best.fill(NO_OFFER);
    }

    pub fn add(&mut self, slot: usize, from: usize, to: usize, gain: f32) {
        let best = &mut self.best[from * self.exits + to];
        if gain > best.0 {
            *best = (gain, slot as u32);
        }
    }

    /// Each pair who gain in sum, as slots with their present exits.
    pub fn matches(&self) -> impl Iterator<Item = [(usize, usize); 2]> {
        let pairs = (0..self.exits).flat_map(|one| (0..one).map(move |other| (one, other)));
        pairs.filter_map(|(one, other)| {
            let [first, second] =
                [one * self.exits + other, other * self.exits + one].map(|at| self.best[at]);
            (first.0 + second.0 > 0.0)
                .then_some([(first.1 as usize, one), (second.1 as usize, other)])
        })
    }
}
