//! Which role each entry of a picture's palette has in a scenario.

use super::{Picture, Role};
use crate::error::{Error, Result};
use crate::scenario::{Colour, Scenario};

/// Index 0 is wall and 1 is free; zones and exits claim theirs by index or by colour.
pub fn roles_by_index(
    scenario: &Scenario,
    picture: &Picture,
    warnings: &mut Vec<String>,
) -> Result<Vec<Role>> {
    let pixels = picture.pixel_counts();
    let mut claims: Vec<Option<(Role, &str)>> = vec![None; picture.palette.len()];
    let spawns = scenario.spawns.iter().enumerate().map(|(position, spawn)| {
        (
            format!("spawns.{position}"),
            Role::spawn(position),
            &spawn.name,
            spawn.index,
            spawn.colour,
        )
    });
    let exits = scenario.exits.iter().enumerate().map(|(position, exit)| {
        (format!("exits.{position}"), Role::exit(position), &exit.name, exit.index, exit.colour)
    });
    for (key, role, name, index, colour) in spawns.chain(exits) {
        let marked: Vec<usize> = (0..pixels.len())
            .filter(|&entry| index == Some(entry as u16) || colour == Some(picture.palette[entry]))
            .filter(|&entry| pixels[entry] > 0)
            .collect();
        if marked.is_empty() {
            return Err(Error::at_key(&key, not_on_plan(name, index, colour, picture, &pixels)));
        }
        for entry in marked {
            if let Some((_, other)) = claims[entry].replace((role, name)) {
                let message = format!("\"{name}\" and \"{other}\" both use palette index {entry}.");
                return Err(Error::at_key(&key, message + " Give each its own."));
            }
        }
    }
    let role = |(entry, claim): (usize, &Option<(Role, &str)>)| match claim {
        Some((role, _)) => *role,
        None if entry == 0 => Role::WALL,
        None => {
            if entry > 1 && pixels[entry] > 0 {
                warnings.push(format!(
                    "Palette index {entry} ({}) is neither a spawn zone nor an exit, so it counts as floor.",
                    picture.palette[entry]
                ));
            }
            Role::FREE
        }
    };
    Ok(claims.iter().enumerate().map(role).collect())
}

fn not_on_plan(
    name: &str,
    index: Option<u16>,
    colour: Option<Colour>,
    picture: &Picture,
    pixels: &[u32],
) -> String {
    const MOST_LISTED: usize = 16;
    let marker = match (index, colour) {
        (_, Some(colour)) => format!("the colour {colour}"),
        (index, None) => format!("palette index {}", index.unwrap_or_default()),
    };
    let used = (0..pixels.len()).filter(|&entry| pixels[entry] > 0).take(MOST_LISTED);
    let used: Vec<String> =
        used.map(|entry| format!("{entry} ({})", picture.palette[entry])).collect();
    format!(
        "\"{name}\" is not on the plan: no pixel has {marker}. Paint it, or use one that the plan has: {}.",
        used.join(", ")
    )
}
