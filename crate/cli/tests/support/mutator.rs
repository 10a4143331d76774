//! Seeded damage to a text, mostly of a kind that gets past its parser.

/// Numbers at which sizes, counts and casts go wrong.
const EXTREMES: [&str; 20] = [
    "0",
    "-0",
    "-1",
    "0.001",
    "0.5",
    "1e-320",
    "1e-9",
    "255",
    "65536",
    "199999",
    "2147483648",
    "1e15",
    "-1e15",
    "1e19",
    "1e39",
    "1e308",
    "-1e308",
    "1e999",
    "NaN",
    "inf",
];

pub struct Mutator(u64);

impl Mutator {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// By Knuth's linear congruential generator for MMIX.
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    /// A text with up to four numbers changed, and at times more. `words` are those of its format.
    pub fn mutated(&mut self, text: &str, words: &[&str]) -> Vec<u8> {
        let mut tokens = tokens(text);
        for _ in 0..=self.below(4) {
            self.change_number(&mut tokens);
        }
        if self.below(3) == 0 {
            self.change_words(&mut tokens, words);
        }
        let mut bytes = tokens.concat().into_bytes();
        let at = self.below(bytes.len());
        match self.below(20) {
            0 => bytes.truncate(at),
            1 => bytes[at] = self.below(256) as u8,
            _ => {}
        }
        bytes
    }

    fn change_number(&mut self, tokens: &mut [String]) {
        let numbers = tokens.iter().enumerate();
        let numbers: Vec<(usize, f64)> =
            numbers.filter_map(|(at, token)| Some((at, token.parse().ok()?))).collect();
        let (number, value) = numbers[self.below(numbers.len())];
        match self.below(8) {
            0 | 1 => tokens[number] = EXTREMES[self.below(EXTREMES.len())].into(),
            2 | 3 => tokens[number] = numbers[self.below(numbers.len())].1.to_string(),
            4..=6 => tokens[number] = (value + (self.below(81) as f64 - 40.0) / 20.0).to_string(),
            // Each number of one value, so that rings stay closed and boxes stay in line.
            _ => {
                let extreme = EXTREMES[self.below(EXTREMES.len())];
                for (at, _) in numbers.iter().filter(|own| own.1 == value) {
                    tokens[*at] = extreme.into();
                }
            }
        }
    }

    fn change_words(&mut self, tokens: &mut Vec<String>, words: &[&str]) {
        let start = self.below(tokens.len());
        let span = start..tokens.len().min(start + 1 + self.below(24));
        match self.below(4) {
            0 => drop(tokens.drain(span)),
            1 => {
                let (copy, at) = (tokens[span].concat(), self.below(tokens.len()));
                tokens.insert(at, copy);
            }
            2 => tokens[start] = words[self.below(words.len())].into(),
            _ => tokens.insert(start, words[self.below(words.len())].into()),
        }
    }
}

/// Each word and each number, and each other sign by itself.
fn tokens(text: &str) -> Vec<String> {
    let is_joined = |letter: &char| letter.is_alphanumeric() || "._-".contains(*letter);
    let letters = Vec::from_iter(text.chars());
    letters.chunk_by(|a, b| is_joined(a) && is_joined(b)).map(String::from_iter).collect()
}
