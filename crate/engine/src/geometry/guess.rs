//! Guesses the role of each colour of a picture that comes without a scenario.

use glam::IVec2;

use super::Role;
use super::legend::{order_is_plausible, unnamed_walls};
use crate::error::listed;
use crate::picture::{Patch, Patches, Picture};
use crate::scenario::{Colour, MAX_REGIONS};

/// The largest colour is floor if it is at least this light, as beige and cream are.
const PALE: f32 = 205.0;

/// The role of each palette entry. `ink` is the walls' colour, if they seem to be drawn in one.
/// `doubts` gets whatever the user should check.
pub fn roles(picture: &Picture, ink: Option<Colour>, doubts: &mut Vec<String>) -> Vec<Role> {
    let pixels = picture.pixel_counts();
    let used: Vec<usize> = (0..pixels.len()).filter(|&entry| pixels[entry] > 0).collect();
    let by_index = order_is_plausible(picture, &used);
    let colour = |entry: usize| picture.palette[entry];
    let has_plain_floor = used.iter().any(|&entry| {
        !colour(entry).is_marker()
            && !colour(entry).looks_like_wall()
            && pixels[entry] as usize > picture.indices.len() / 10
    });
    let largest = used
        .iter()
        .copied()
        .filter(|&entry| colour(entry).is_marker())
        .max_by_key(|&entry| pixels[entry]);
    let tinted_floor = largest.filter(|&entry| !has_plain_floor && colour(entry).luma() > PALE);
    let ink = used.iter().copied().find(|&entry| !by_index && Some(colour(entry)) == ink);
    // A plan of greys can only be meant by index. Beside colours, a grey is shading.
    let has_colours =
        used.iter().filter(|&&entry| entry > 1 && colour(entry).is_marker()).count() >= 2;
    let is_region = |&entry: &usize| match by_index {
        true => entry > 1 && !(has_colours && colour(entry).is_grey()),
        false => colour(entry).is_marker() && ![ink, tinted_floor].contains(&Some(entry)),
    };
    let (mut regions, plain): (Vec<usize>, Vec<usize>) = used.iter().copied().partition(is_region);

    // So many colours are a photograph's or a gradient's.
    if regions.len() > MAX_REGIONS {
        regions.clear();
    }

    let mut roles = vec![Role::FREE; pixels.len()];
    for entry in unnamed_walls(picture, &plain, by_index, 0, doubts) {
        roles[entry] = Role::WALL;
    }
    let shades: Vec<usize> = plain.iter().copied().filter(|&entry| by_index && entry > 1).collect();
    for &entry in shades.iter().filter(|&&entry| colour(entry).looks_like_wall()) {
        roles[entry] = Role::WALL;
    }
    if !shades.is_empty() {
        doubts.push(format!(
            "The shades {} are taken as wall if dark, and otherwise as floor. Check their roles.",
            listed(shades.iter().map(|&entry| colour(entry)))
        ));
    }
    if let Some(entry) = ink.filter(|&entry| roles[entry] != Role::WALL) {
        roles[entry] = Role::WALL;
        doubts.push(format!(
            "The walls are taken to be {}, for being drawn in lines. Check their role.",
            colour(entry)
        ));
    }
    if !by_index && !regions.is_empty() && !roles.contains(&Role::WALL) {
        doubts.push(
            "No colour was taken as wall. If the plan has walls, give their colour that role."
                .into(),
        );
    }
    let scores = exit_scores(picture, &roles, &regions, &pixels);
    let zones = if by_index {
        // The index rule leaves open only where the zones end and the exits begin.
        let agreement =
            |zones: &usize| regions[*zones..].iter().map(|&entry| scores[entry]).sum::<i32>();
        (1..regions.len()).rev().max_by_key(agreement).unwrap_or(regions.len())
    } else {
        let zones = regions.iter().filter(|&&entry| scores[entry] <= 0).count();
        let zones = if regions.len() > 1 { zones.clamp(1, regions.len() - 1) } else { zones };
        let mut ranked = regions.clone();
        ranked.sort_by_key(|&entry| scores[entry]);
        regions.sort_by_key(|entry| !ranked[..zones].contains(entry));
        zones
    };
    for (at, &entry) in regions.iter().enumerate() {
        roles[entry] = if at < zones { Role::spawn(at) } else { Role::exit(at - zones) };
    }

    let disagrees = (regions.len() == 2 && scores[regions[0]] > scores[regions[1]])
        || regions.iter().any(|&entry| colour(entry).is_grey());
    if regions.len() > 2 || (!regions.is_empty() && (disagrees || !by_index)) {
        let plural = |count: usize, what: &str| {
            format!("{count} {what}{}", if count == 1 { "" } else { "s" })
        };
        doubts.push(format!(
            "The colours were taken for {} and {}, by their {}. Check their roles.",
            plural(zones, "spawn zone"),
            plural(regions.len() - zones, "exit"),
            match (by_index, regions.len()) {
                (true, 2) => "order in the palette",
                (true, _) => "order, size, place and hue",
                _ => "size, place and hue",
            }
        ));
    }
    roles
}

/// Above 0 for an entry that looks like an exit: small, at the edge of the plan, or green.
fn exit_scores(picture: &Picture, roles: &[Role], regions: &[usize], pixels: &[u32]) -> Vec<i32> {
    let mut is_region = vec![false; pixels.len()];
    regions.iter().for_each(|&entry| is_region[entry] = true);
    let mut largest_patches: Vec<Option<Patch<u16>>> = vec![None; pixels.len()];
    let is_region = |entry: u16| is_region[usize::from(entry)];
    Patches::each(&picture.indices, picture.width, is_region, |patch| {
        let largest = &mut largest_patches[usize::from(patch.value)];
        *largest = Some(largest.filter(|largest| largest.pixels >= patch.pixels).unwrap_or(patch));
    });
    let largest_area = regions.iter().map(|&entry| pixels[entry]).max().unwrap_or_default();
    let score = |(entry, patch): (usize, Option<Patch<u16>>)| {
        let [red, green, blue] = picture.palette[entry].0.map(i32::from);
        let is_magenta = red.min(blue) > green + 150;
        let hue = 3 * i32::from(green > red.max(blue) + 40)
            - 4 * i32::from(red > green + 40)
            - 4 * i32::from(is_magenta);
        let size = 4
            * (i32::from(pixels[entry] < largest_area / 15)
                - i32::from(pixels[entry] > largest_area / 4));
        let place =
            if patch.is_some_and(|patch| is_at_edge(picture, roles, patch)) { 3 } else { -3 };
        hue + size + place
    };
    largest_patches.into_iter().enumerate().map(score).collect()
}

/// Whether, looking out from one side of a patch, there is no room beyond the nearest wall.
fn is_at_edge(picture: &Picture, roles: &[Role], patch: Patch<u16>) -> bool {
    let (min, max) = (patch.min.as_ivec2(), patch.max.as_ivec2());
    let size = IVec2::new(picture.width as i32, picture.height as i32);
    [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].into_iter().any(|outwards| {
        let start = (min + max) / 2 + outwards * ((max - min) / 2 + 1);
        let line = (0..)
            .map(|step| start + outwards * step)
            .take_while(|at| at.cmpge(IVec2::ZERO).all() && at.cmplt(size).all());
        let is_wall = |at: IVec2| {
            roles[usize::from(picture.indices[(at.y * size.x + at.x) as usize])] == Role::WALL
        };
        let walls: Vec<bool> = line.map(is_wall).collect();
        let gap = walls.iter().take_while(|&&wall| !wall).count() as i32;
        gap <= (max - min).min_element()
            && walls.chunk_by(bool::eq).filter(|run| run[0]).count() <= 1
    })
}
