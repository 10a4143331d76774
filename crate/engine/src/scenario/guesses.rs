//! What was guessed from a drawing, and the user has yet to confirm.

use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::error::{listed, quoted};

/// One kind of guess about a drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Guess {
    /// The scale.
    Scale,
    /// Which strokes are walls, and which openings are doorways or windows.
    Walls,
    /// Where the outside begins, if the outer wall seems to have holes.
    Outside,
    /// That the rooms in which no door was found are empty.
    SealedRooms,
    /// Which openings are exits.
    Exits,
    /// What the rooms are used for.
    Uses,
    /// Whatever was doubtful in the files that the plan was imported from.
    Source,
}

impl Scenario {
    /// The warnings of the guesses that stand.
    pub fn guess_warnings(&self) -> Vec<(Guess, String)> {
        let warnings = |&guess: &Guess| {
            let doubts = self.doubts(guess).into_iter();
            doubts.map(move |doubt| {
                (guess, format!("Not confirmed: {}.", doubt.trim_end_matches('.')))
            })
        };
        self.unconfirmed.iter().flat_map(warnings).collect()
    }

    fn doubts(&self, guess: Guess) -> Vec<String> {
        vec![match guess {
            Guess::Source => return self.source.iter().flat_map(|own| own.doubts.clone()).collect(),
            Guess::Exits if self.exits.is_empty() => "no opening seemed to lead outside".into(),
 Guess::Walls if self.source.is_some() => {
                "walls, doorways and windows were told by the file's layers and shapes. Windows are shut, and \
                 furniture is no obstacle"
                    .into()
            }
            Guess::Scale => format!(
                "the scale of {} m a pixel is a guess from the drawing. Measure a known length",
                self.metres_per_pixel
            ),
            Guess::Walls => {
                "walls, doorways and windows were told apart by their looks. Windows are shut, and \
                             furniture is no obstacle"
                    .into()
            }
            Guess::Outside => {
                "walls seem to have holes or to be missing, so where the outside begins is unsure. Rooms \
                               may be missing, and exits may be missed or too near"
                    .into()
            }
            Guess::SealedRooms => {
                "some rooms have no door that was found, so nobody is in them".into()
            }
            Guess::Exits => format!(
                "{} seemed to lead outside. A door to a balcony, a yard or a stair is no exit",
                quoted(self.exits.iter().map(|exit| &exit.name))
            ),
            Guess::Uses => {
                let uses: std::collections::BTreeSet<_> = self
                    .spawns
                    .iter()
                    .filter(|spawn| spawn.count > 0)
                    .filter_map(|spawn| spawn.r#use)
                    .collect();
                let is_changed = self.occupancy != 1.0
                    || (self.spawns.iter()).any(|zone| zone.r#use.is_some_and(|own| own.response() != zone.response));
                format!(
                    "the use of the rooms ({}){} gives {} people and their pre-movement times",
                    listed(uses.into_iter().map(|own| own.note().label.to_lowercase())),
 if is_changed { ", with the changes made since," } else { "" },
                    self.starting_count()
                )
            }
        }]
    }
}
