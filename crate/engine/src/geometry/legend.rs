//! Which role each entry of a picture's palette has in a scenario.

use super::Role;
use crate::error::{Error, Result};
use crate::picture::Picture;
use crate::scenario::{Colour, Marker, RegionKind, Scenario};

/// Regions and the floor's `walls` and `free` claim entries by index or by colour. Of the
/// others, index 0 is wall and the rest is floor, unless the palette's order cannot be trusted.
pub fn roles_by_index(
    scenario: &Scenario,
    floor: usize,
    picture: &Picture,
    warnings: &mut Vec<String>,
) -> Result<Vec<Role>> {
    let (declared, pixels) = (&scenario.floors[floor], picture.pixel_counts());
    let used = || (0..pixels.len()).filter(|&entry| pixels[entry] > 0);
    let mut claims: Vec<Option<(Role, &str)>> = vec![None; picture.palette.len()];
    let listed = |key: &str, role: Role, name: &'static str, markers: &Option<Vec<Marker>>| {
        markers
            .iter()
            .flatten()
            .map(|&marker| (format!("floors.{floor}.{key}"), role, name, marker))
            .collect::<Vec<_>>()
    };
    let regions = scenario.regions().into_iter().filter(|region| region.floor == floor);
    let regions = regions.map(|region| {
        (region.key(), Role::of(region.kind, region.position), region.name, region.marker())
    });
    let plain = [
        listed("walls", Role::WALL, "walls", &declared.walls),
        listed("free", Role::FREE, "free", &declared.free),
    ];

    let mut uses_indices = false;
    for (key, role, name, marker) in regions.chain(plain.into_iter().flatten()) {
        uses_indices |= matches!(marker, Marker::Index(_));
        let marked: Vec<usize> =
            used().filter(|&entry| marker.matches(entry, picture.palette[entry])).collect();
        if uses_indices && !picture.indexed {
            return Err(Error::at_key(
                &key,
                format!(
                    "\"{name}\" is given by {marker}, but the picture has no palette. Save it as \
                     an indexed PNG, or open it alone and give each colour its role. Its colours \
                     are {}.",
                    listing(picture, used())
                ),
            ));
        }
        if marked.is_empty() && role > Role::FREE {
            let is_pale =
                marker.colour().is_some_and(|colour| colour.difference(Colour::WHITE) < 64);
            return Err(Error::at_key(
                &key,
                format!(
                    "\"{name}\" is not on the plan: no pixel has {marker}. Paint it, or use one \
                     that the plan has: {}.{}",
                    listing(picture, used()),
                    if is_pale {
                        " In a JPEG, a pale colour runs into white: save the plan as PNG."
                    } else {
                        ""
                    }
                ),
            ));
        }
        if marked.is_empty() && role == Role::WALL && marker.colour().is_some() {
            warnings.push(format!(
                "No pixel has {marker}, which is named as wall. The plan has {}.",
                listing(picture, used())
            ));
        }
        if marked.is_empty()
            && role == Role::FREE
            && marker.colour().is_some_and(|own| !own.is_near_white())
        {
            warnings.push(format!(
                "No pixel has {marker}, which is named as floor. A thin line of it has been read as wall, unless the \
                 scenario file itself names it. The plan has {}.",
                listing(picture, used())
            ));
        }
        if role > Role::FREE
            && marker.colour().is_some_and(Colour::is_grey)
            && runs_along_walls(picture, &marked)
        {
            warnings.push(format!(
                "\"{name}\" has {marker}, and so have thin lines that may be walls or their soft edges. All \
                 count as part of it. Give it a colour that is not grey."
            ));
        }
        for entry in marked {
            if let Some((_, other)) =
                claims[entry].replace((role, name)).filter(|claim| claim.0 != role)
            {
                return Err(Error::at_key(
                    &key,
                    format!("\"{name}\" and \"{other}\" both use {marker}. Give each its own."),
                ));
            }
        }
    }

    // A colour that marks only smoke is floor, however dark it is.
    for marker in scenario.smoke_markers(floor) {
        let is_marked = |&entry: &usize| marker.matches(entry, picture.palette[entry]);
        for entry in used().filter(is_marked).filter(|&entry| entry > 0 || !picture.indexed) {
            claims[entry].get_or_insert((Role::FREE, "smoke"));
        }
    }

    warnings.extend(reordering_doubt(scenario, floor, picture));

    let unclaimed: Vec<usize> = used().filter(|&entry| claims[entry].is_none()).collect();
    let named_floor =
        used().filter(|&entry| claims[entry].is_some_and(|claim| claim.0 != Role::WALL));
    let named_floor: u32 = named_floor.map(|entry| pixels[entry]).sum();
    let walls = match declared.walls {
        Some(_) => Vec::new(),
        None => unnamed_walls(picture, &unclaimed, uses_indices, named_floor, warnings),
    };
    let mut floors: Vec<usize> =
        unclaimed.into_iter().filter(|entry| !walls.contains(entry)).collect();
    floors.sort_by_key(|&entry| (!(uses_indices && entry == 1), std::cmp::Reverse(pixels[entry])));
    let has_walls = !walls.is_empty() || declared.walls.is_some() || uses_indices;
    let darker = floors
        .first()
        .map(|&entry| picture.palette[entry])
        .filter(|own| own.difference(Colour::WHITE) > 80);
    if let (false, Some(colour), None) = (has_walls, darker, &declared.free) {
        warnings.push(format!(
            "No colour was taken as wall, and {colour} counts as floor. If it is the walls', name it in the \
             floor's `walls`; otherwise in its `free`."
        ));
    }
    // Where zones cover all the floor, the first of the others may be an exit that was forgotten.
    let has_plain_floor = declared.free.is_none()
        && (!has_walls
            || floors.first().is_some_and(|&entry| {
                let is_large = !uses_indices && pixels[entry] > named_floor / LEAST_FLOOR;
                (uses_indices && entry == 1) || looks_like_floor(picture.palette[entry], is_large)
            }));
    if let Some(extra) =
        floors.get(usize::from(has_plain_floor)..).filter(|extra| !extra.is_empty())
    {
        let extra = listing(picture, extra.iter().copied());
        warnings.push(format!(
            "Some colours are neither a spawn zone nor an exit, and count as floor: {extra}."
        ));
    }
    let role = |(entry, claim): (usize, &Option<(Role, &str)>)| match claim {
        Some((role, _)) => *role,
        None if walls.contains(&entry) => Role::WALL,
        None => Role::FREE,
    };
    Ok(claims.iter().enumerate().map(role).collect())
}

/// A large area may be floor in any dull colour. A small one must be light too.
fn looks_like_floor(colour: Colour, is_large: bool) -> bool {
    let [least, most] =
        [colour.0.iter().min(), colour.0.iter().max()].map(|own| own.copied().unwrap_or_default());
    most - least < 128
        && (is_large || colour.luma() >= if colour.is_grey() { 150.0 } else { 200.0 })
}

/// Whether some entries of a palette make both a solid patch and long thin lines. A blurred line of one pixel
/// is two wide.
fn runs_along_walls(picture: &Picture, entries: &[usize]) -> bool {
    /// Fewer thin pixels than this may be a patch's own corners.
    const LONG: usize = 20;
    let has =
        |pixel: usize| picture.indices.get(pixel).is_some_and(|&own| entries.contains(&own.into()));
    let is_thin = |&pixel: &usize| {
        [1, picture.width].into_iter().any(|step| {
            let before = (1..4).take_while(|by| has(pixel.wrapping_sub(by * step))).count();
            before + (1..4).take_while(|by| has(pixel + by * step)).count() < 3
        })
    };
    let pixels = || (0..picture.indices.len()).filter(|&pixel| has(pixel));
    pixels().any(|pixel| !is_thin(&pixel)) && pixels().filter(is_thin).count() >= LONG
}

/// A warning if a region's index has the colour of wall or floor, while the index rule's own place
/// for that has another, or if a zone is green while an exit is red or magenta. Editors sort a palette when they save it.
pub fn reordering_doubt(scenario: &Scenario, floor: usize, picture: &Picture) -> Option<String> {
    if !picture.indexed || scenario.floors[floor].walls.is_some() {
        return None;
    }
    let colour = |index: u16| picture.palette.get(usize::from(index)).copied();
    let is_misplaced = |looks: fn(Colour) -> bool, own: Colour, by_rule: u16| {
        looks(own)
            && colour(by_rule).is_some_and(|colour| !looks(colour) && colour.difference(own) > 128)
    };
    let regions = scenario.regions().into_iter().filter(|region| region.floor == floor);
    let by_index: Vec<_> = regions
        .filter_map(|region| Some((region, region.index?, colour(region.index?)?)))
        .collect();
    let plain = by_index.iter().find(|&&(_, _, own)| {
        is_misplaced(Colour::is_near_black, own, 0)
            || is_misplaced(|own| looks_like_floor(own, false), own, 1)
    });
    let first = |kind: RegionKind, looks: fn([i16; 3]) -> bool| {
        by_index.iter().find(|(region, _, own)| region.kind == kind && looks(own.0.map(i16::from)))
    };
    let green_zone = first(RegionKind::Zone, |[red, green, blue]| green > red.max(blue) + 100);
    let red_exit = first(RegionKind::Exit, |[red, green, _]| red > green + 150);
    let (region, index, own) = plain.or(green_zone.and(red_exit))?;
    Some(format!(
        "The palette seems to have been reordered: \"{}\" is given as index {index}, which is {own}. \
         Give zones and exits by `colour`, which no editor changes.",
        region.name
    ))
}

/// Where the named floor is this many times as large as a colour's area, that may be no floor at all.
const LEAST_FLOOR: u32 = 3;

/// Which of the `unclaimed` entries are wall. `named_floor` counts the pixels of zones and of other
/// floor that is named. Warns unless index and colour agree.
pub fn unnamed_walls(
    picture: &Picture,
    unclaimed: &[usize],
    trust_indices: bool,
    named_floor: u32,
    warnings: &mut Vec<String>,
) -> Vec<usize> {
    const REMEDY: &str =
        "If that is wrong, change the roles of the colours, or name the `walls` in the scenario.";
    let colour = |entry: usize| picture.palette[entry];
    let lightest =
        unclaimed.iter().copied().max_by(|&a, &b| colour(a).luma().total_cmp(&colour(b).luma()));
    if picture.indexed && (trust_indices || order_is_plausible(picture, unclaimed)) {
        let others_look_like_walls =
            unclaimed.iter().any(|&entry| entry > 0 && colour(entry).is_near_black());
        if unclaimed.contains(&0)
            && !colour(0).is_near_black()
            && (others_look_like_walls || (lightest == Some(0) && unclaimed.len() > 1))
        {
            warnings.push(format!(
                "Palette index 0 ({}) is taken as wall, although it looks more \
                 like floor. {REMEDY}",
                colour(0)
            ));
        }
        return unclaimed.iter().copied().filter(|&entry| entry == 0).collect();
    }

    let mut walls: Vec<usize> =
        unclaimed.iter().copied().filter(|&entry| colour(entry).looks_like_wall()).collect();
    if unclaimed.len() > 1 {
        // The lightest is the floor, unless zones cover all of that and it is a second shade of wall.
        let dark = lightest.filter(|entry| walls.contains(entry));
        if dark.is_none_or(|entry| picture.pixel_counts()[entry] > named_floor / LEAST_FLOOR) {
            walls.retain(|&entry| Some(entry) != lightest);
            warnings.extend(dark.map(|entry| {
                format!("{} is taken as floor, although it is dark. {REMEDY}", colour(entry))
            }));
        }
        let darkest = unclaimed
            .iter()
            .copied()
            .min_by(|&a, &b| colour(a).luma().total_cmp(&colour(b).luma()));
        walls.extend(darkest.filter(|&entry| walls.is_empty() && colour(entry).luma() < 200.0));
    }
    let named = listing(picture, walls.iter().copied());
    if picture.indexed && !walls.is_empty() && !walls.contains(&0) {
        warnings.push(format!(
            "The palette seems to have been reordered, so the walls are taken \
             to be {named}, not index 0. {REMEDY}"
        ));
    } else if !walls.iter().all(|&entry| colour(entry).is_near_black()) {
        warnings.push(format!("The walls are taken to be {named}, for being darkest. {REMEDY}"));
    }
    walls
}

/// Whether nothing speaks against index 0 being wall and index 1 floor.
pub fn order_is_plausible(picture: &Picture, candidates: &[usize]) -> bool {
    let has = |test: fn(Colour) -> bool, elsewhere_than: usize| {
        candidates.iter().any(|&entry| entry != elsewhere_than && test(picture.palette[entry]))
    };
    let [wall, floor] = [0, 1].map(|entry| picture.palette.get(entry).copied());
    let wall_is_elsewhere =
        !wall.is_some_and(Colour::is_near_black) && has(Colour::is_near_black, 0);
    let floor_is_elsewhere = !floor
        .is_some_and(|colour| colour.is_grey() && !colour.looks_like_wall())
        && has(Colour::is_near_white, 1);
    picture.indexed && (!(wall_is_elsewhere || floor_is_elsewhere) || has_light_walls(picture))
}

/// Whether index 0 is drawn in lines and index 1 in areas, as white walls on black are.
fn has_light_walls(picture: &Picture) -> bool {
    let mut runs = [(0_u64, 0_u64); 2];
    for run in picture.indices.chunks(picture.width).flat_map(|row| row.chunk_by(u16::eq)) {
        if let Some((count, pixels)) = runs.get_mut(usize::from(run[0])) {
            (*count, *pixels) = (*count + 1, *pixels + run.len() as u64);
        }
    }
    let [wall, floor] = runs.map(|(count, pixels)| pixels as f32 / count.max(1) as f32);
    let is_inverted = picture
        .palette
        .get(..2)
        .is_some_and(|pair| pair[0].is_near_white() && pair[1].is_near_black());
    is_inverted && floor > 3.0 * wall
}

fn listing(picture: &Picture, entries: impl Iterator<Item = usize>) -> String {
    const MOST_LISTED: usize = 16;
    let name = |entry: usize| match picture.palette[entry] {
        colour if picture.indexed => format!("index {entry} ({colour})"),
        colour => colour.to_string(),
    };
    let mut names: Vec<String> = entries.take(MOST_LISTED + 1).map(name).collect();
    names.iter_mut().skip(MOST_LISTED).for_each(|name| *name = "and more".into());
    names.join(", ")
}
