//! Where a new exit could go: through an outer wall, to the outside.

use glam::{Vec2, Vec2Swizzles};
use muster_plan::{Contour, Mask, Opening, Patch, Patches, STEP};

use super::is_plain_floor;
use crate::error::Result;
use crate::geometry::Role;
use crate::project::backdrop::is_outside;
use crate::project::draft::Draft;
use crate::project::{OpeningShape, Paint, Project};
use crate::scenario::RegionKind;
use crate::simulation::Site;

/// Sites lie this far apart along a wall, m.
const SPACING: f32 = 0.25;
/// The wall must run straight on for so far on each side of an exit, m.
const JAMB: f32 = 0.1;
/// The free floor that an exit needs before it, and the open air behind it, m.
const APPROACH: [f32; 2] = [0.6, 1.0];
/// A thicker wall is a solid part of the building, unless the picture has nothing but solid beyond it, m.
const THICKEST: f32 = 1.5;
/// An exit is cut this deep into such a solid outside, m.
const USUAL_DEPTH: f32 = 0.3;
/// The face of a curved or rough wall may stray this far from a straight line, m.
const CROOKED: f32 = 0.08;
/// If every exit lies further than this from the building, people walk through the grounds to them, m.
const IN_THE_GROUNDS: f32 = 3.0;

/// A place in an outer wall that could take an exit.
#[derive(Debug, Clone)]
pub struct ExitSite {
    pub floor: usize,
    pub shape: OpeningShape,
    /// Its middle, m from the floor's bottom-left corner.
    pub at: [f64; 2],
    /// The room before it.
    pub room: Option<usize>,
    /// Whether it would be a doorway into grounds that people cross to the exits.
    pub is_doorway: bool,
    /// Whether the solid behind it may be a part of the building, and not a corner of the outside.
    pub is_unsure: bool,
    /// The exit that it would touch, so that the two are one wider opening.
    pub adjoins: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ground {
    /// Floor that people can be on, within the outer walls.
    Indoors,
    /// The open air: floor round the building, or what an import has marked as outside.
    Outdoors,
    Solid,
    /// An exit, or a room or a yard that is closed off.
    Other,
}

struct Survey<'a> {
    draft: &'a Draft,
    ground: Vec<Ground>,
    /// Pixels a metre.
    scale: f32,
}

impl Project {
    /// Every site for an exit of a width, m, in the order of the walls. They are on the floor nearest to the ground
    /// that has an exit already, boats aside.
    pub(crate) fn exit_sites(&self, site: &Site, width: f32) -> Result<Vec<ExitSite>> {
        let (scenario, geometry) = (&self.scenario, site.geometry());
        let elevations = scenario.elevations();
        let floors = scenario.exits.iter().filter(|exit| !exit.is_boat()).map(|exit| exit.floor);
        let Some(floor) = floors.min_by_key(|&floor| elevations[floor].abs().to_bits()) else {
            return Ok(Vec::new());
        };
        let (draft, pixel) = (self.draft(floor)?, scenario.metres_per_pixel as f32);
        let room_at = |point: Vec2| {
            let position = point * pixel + Vec2::Y * geometry.floors[floor].top;
            site.places().room_at(geometry.grid.index_at(position))
        };
        let (ground, is_framed) = ground_of(&draft, |point| {
            room_at(point).map(|room| (room, site.places().rooms[room].is_outside))
        });
        let survey = Survey { ground, draft: &draft, scale: 1.0 / pixel };
        let indoors = Mask::of(&survey.ground, draft.picture.width, |own| own == Ground::Indoors);
        let is_doorway = is_framed
            || indoors.distances_to(true).iter().enumerate().all(|(at, &distance)| {
                draft.role_of(at).as_exit().is_none()
                    || f32::from(distance / STEP) * pixel > IN_THE_GROUNDS
            });
        let mut sites = Vec::new();
        for contour in Contour::all(&indoors, 0.8) {
            for face in straight_faces(&contour, width / pixel, survey.scale) {
                let (face, adjoins) = survey
                    .against_an_exit(&face)
                    .map_or((face, None), |(face, exit)| (face, Some(exit)));
                let Some((opening, is_unsure)) = survey.through(&face) else { continue };
                sites.push(ExitSite {
                    floor,
                    shape: OpeningShape::of(&opening, pixel, Vec2::ZERO),
                    at: draft.in_file(face.middle()),
                    room: room_at(face.middle() + face.along().perp() * (APPROACH[0] / pixel)),
                    is_doorway,
                    is_unsure,
                    adjoins,
                });
            }
        }
        sites.dedup_by(|next, kept| {
            next.adjoins.is_some()
                && next.adjoins == kept.adjoins
                && (next.at[0] - kept.at[0]).abs() + (next.at[1] - kept.at[1]).abs()
                    < SPACING.into()
        });
        Ok(sites)
    }
}

/// The ground at each pixel, and whether the outdoors was taken to end at a frame. `room_at` gives the room at a point,
/// and whether that is known to lie round the building.
fn ground_of(
    draft: &Draft,
    room_at: impl Fn(Vec2) -> Option<(usize, bool)>,
) -> (Vec<Ground>, bool) {
    let (picture, width) = (&draft.picture, draft.picture.width);
    let roles = Vec::from_iter((0..picture.indices.len()).map(|pixel| draft.role_of(pixel)));
    let floor = Mask::of(&roles, width, |role| role != Role::WALL && role.as_exit().is_none());
    let is_in_use = |role: Role| {
        role.region().is_some_and(|(kind, _)| !matches!(kind, RegionKind::Door | RegionKind::Exit))
    };
    let parts = floor.patches(true);
    let mut is_peopled = vec![false; parts.list.len()];
    let in_use = (0..roles.len()).filter(|&pixel| is_in_use(roles[pixel]));
    in_use.for_each(|pixel| is_peopled[parts.of_pixel[pixel] as usize] = true);
    let first_guess = |pixel: usize| {
        let room = floor.pixels[pixel].then(|| room_at(floor.centre(pixel))).flatten();
        let ground = match is_peopled.get(parts.of_pixel[pixel] as usize) {
            Some(true) if room.is_none_or(|(_, is_grounds)| !is_grounds) => Ground::Indoors,
            Some(_) => Ground::Outdoors,
            None if roles[pixel] != Role::WALL => Ground::Other,
            None if is_outside(picture.palette[usize::from(picture.indices[pixel])]) => {
                Ground::Outdoors
            }
            None => Ground::Solid,
        };
        (ground, room.map_or(u16::MAX, |(room, _)| room as u16))
    };
    let guesses = Vec::from_iter((0..roles.len()).map(first_guess));

    // The open air reaches the picture's edge, or goes round all that is in use. A neighbour's room does neither.
    let used = Patches::find(&roles, width, is_in_use).list;
    let surrounds = |patch: &Patch<(Ground, u16)>| {
        used.iter().all(|own| patch.min.cmplt(own.min).all() && patch.max.cmpgt(own.max).all())
    };
    let rooms = Patches::find(&guesses, width, |(ground, _)| {
        matches!(ground, Ground::Indoors | Ground::Outdoors)
    });
    let mut is_framed = false;
    let settled = |patch: &Patch<(Ground, u16)>| {
        let is_at_edge = patch.min.min_element() == 0
            || patch.max.x as usize == width
            || patch.max.y as usize == picture.height;
        let fills_box =
            2 * u64::from(patch.pixels) >= (patch.max - patch.min).as_u64vec2().element_product();
        let holds_people = |room: u16| {
            (0..roles.len()).any(|pixel| guesses[pixel].1 == room && is_in_use(roles[pixel]))
        };
        match patch.value {
            (Ground::Outdoors, _) if is_at_edge || surrounds(patch) => Ground::Outdoors,
            (Ground::Outdoors, _) => Ground::Other,
            // Grounds within a frame differ from a corridor round a hall only by their size.
            (_, room) if !is_at_edge && fills_box && surrounds(patch) && !holds_people(room) => {
                is_framed = true;
                Ground::Outdoors
            }
            _ => Ground::Indoors,
        }
    };
    let settled = Vec::from_iter(rooms.list.iter().map(settled));
    let ground = guesses
        .iter()
        .zip(&rooms.of_pixel)
        .map(|(guess, &patch)| settled.get(patch as usize).copied().unwrap_or(guess.0));
    (ground.collect(), is_framed)
}

/// Each stretch of an outline that is straight for a `width` and two jambs, as an opening without depth. The floor lies
/// towards `along().perp()`. `scale` is the pixels a metre.
fn straight_faces(contour: &Contour, width: f32, scale: f32) -> Vec<Opening> {
    let ends = Vec::from_iter(contour.edges.iter().scan(0.0, |sum, edge| {
        *sum += edge.length;
        Some(*sum)
    }));
    let Some(&perimeter) = ends.last().filter(|&&length| length > 2.0 * width) else {
        return Vec::new();
    };
    let point = |along: f32| {
        let along = along.rem_euclid(perimeter);
        let edge = ends.partition_point(|&end| end < along).min(ends.len() - 1);
        contour.edges[edge].to - contour.edges[edge].direction * (ends[edge] - along)
    };
    let (half, crooked) = (width / 2.0 + JAMB * scale, (CROOKED * scale).max(1.2));
    let spacing = (SPACING * scale).max(1.0);
    let face = |step: u32| {
        let middle = step as f32 * spacing;
        let (from, to) = (point(middle - half), point(middle + half));
        let is_on_chord = |eighths: u8| {
            let share = f32::from(eighths) / 8.0;
            point(middle + (2.0 * share - 1.0) * half).distance(from.lerp(to, share)) <= crooked
        };
        let is_straight = from.distance(to) >= 1.97 * half && (1..8).all(is_on_chord);
        // The outline strays from a wall by up to a pixel, which must not tilt the cut.
        let edge = &contour.edges[ends.partition_point(|&end| end < middle).min(ends.len() - 1)];
        let run = if edge.length >= width { edge.to - edge.from } else { to - from };
        let along = Vec2::select(
            run.abs().cmplt(Vec2::splat(1.7)) & run.abs().cmplt(run.abs().yx() / 10.0),
            Vec2::ZERO,
            run,
        )
        .normalize();
        let is_along = (to - from).perp_dot(along).abs() <= crooked;
        (is_straight && is_along).then(|| Opening::about(from.midpoint(to), along, width, 0.0))
    };
    (0..(perimeter / spacing) as u32).filter_map(face).collect()
}

impl Survey<'_> {
    /// The ground at every half pixel along a ray, up to the picture's edge.
    fn ray(&self, from: Vec2, direction: Vec2) -> impl Iterator<Item = Ground> {
        let pixels = (0_u32..)
            .map(move |step| self.draft.pixel_at(from + direction * (step as f32 / 2.0 + 0.25)));
        pixels.map_while(|pixel| Some(self.ground[pixel?]))
    }

    /// How far it is from a point of a face to the open air, in pixels; infinite if all beyond is solid. `None` if
    /// something else lies there.
    fn thickness(&self, point: Vec2, outwards: Vec2) -> Option<f32> {
        let slack = (CROOKED * self.scale).max(1.2) + 1.0;
        let mut ray = self.ray(point - outwards * slack, outwards).peekable();
        let mut run_of = |wanted: Ground, most: f32| {
            let steps = std::iter::from_fn(|| ray.next_if_eq(&wanted)).take((2.0 * most) as usize);
            (steps.count() as f32 / 2.0, ray.peek().copied())
        };
        let (before, _) = run_of(Ground::Indoors, 2.0 * slack);
        let (wall, beyond) = run_of(Ground::Solid, f32::MAX);
        let (thickness, is_thin) = (before + wall - slack, wall <= THICKEST * self.scale);
        if beyond.is_none() {
            return Some(if is_thin { thickness } else { f32::INFINITY });
        }
        let needed = (APPROACH[1] * self.scale).floor();
        let (air, end) = run_of(Ground::Outdoors, needed);
        (is_thin && wall > 0.0 && air > 0.0 && (air >= needed || end.is_none()))
            .then_some(thickness)
    }

    /// The face slid up against an exit, with that exit, if one begins within a spacing of either end. A
    /// sliver of wall between the two could not be built.
    fn against_an_exit(&self, face: &Opening) -> Option<(Opening, usize)> {
        let (in_wall, play) = (-face.along().perp() * 0.6, (SPACING * self.scale).ceil() as i32);
        [(face.jambs[0], -face.along()), (face.jambs[1], face.along())].into_iter().find_map(
            |(end, onwards)| {
                let exit_at = |quarters: i32| {
                    self.draft
                        .role_under(end + in_wall + onwards * (quarters as f32 / 4.0))
                        .as_exit()
                };
                let first = (-2 * play..=4 * play)
                    .find(|&quarters| exit_at(quarters).is_some())
                    .filter(|&own| own > -2 * play)?;
                Some((face.mapped(1.0, onwards * ((first as f32 - 0.5) / 4.0)), exit_at(first)?))
            },
        )
    }

    /// The opening from a face to the outside, and whether that is unsure.
    fn through(&self, face: &Opening) -> Option<(Opening, bool)> {
        let (along, outwards) = (face.along(), -face.along().perp());
        let reach = face.width() / 2.0 - 0.4;
        let steps = (reach / (0.05 * self.scale).max(1.0)).ceil() as i32;
        let mut depth = 0.0_f32;
        for step in -steps..=steps {
            let point = face.middle() + along * (reach * step as f32 / steps as f32);
            let is_clear = |share: f32| {
                let role = self
                    .draft
                    .role_under(point - outwards * (share * APPROACH[0] * self.scale).max(2.0));
                is_plain_floor(role) || matches!(role.region(), Some((RegionKind::Area, _)))
            };
            if ![0.4, 0.7, 1.0].into_iter().all(is_clear) {
                return None;
            }
            depth = depth.max(self.thickness(point, outwards)?);
        }
        // A recess of solid with floor on both sides is a stage or a core. With floor on one, it may be either.
        let behind = face.middle() + outwards * (THICKEST * self.scale);
        let meets_floor =
            |side: &f32| self.ray(behind, along * *side).any(|own| own == Ground::Indoors);
        let enclosing_sides = if depth.is_finite() {
            0
        } else {
            [-1.0, 1.0].iter().filter(|side| meets_floor(side)).count()
        };
        let depth =
            if depth.is_finite() { depth.max(0.0) } else { (USUAL_DEPTH * self.scale).max(2.0) };
        let opening =
            Opening { depth, ..*face }.mapped(1.0, outwards * (depth / 2.0)).in_whole_pixels();
        let is_fixed = |step: i32| {
            let point = face.middle() + along * (face.width() / 2.0 * step as f32 / steps as f32);
            [0.0, 0.5, 1.0]
                .iter()
                .any(|share| self.draft.is_fixed(point + outwards * (share * depth)))
        };
        (enclosing_sides < 2 && !(-steps..=steps).any(is_fixed))
            .then_some((opening, enclosing_sides == 1))
    }
}

impl Draft {
    /// The new exit is as little known as the least known of the others.
    pub(super) fn cut_exit(&mut self, shape: &OpeningShape, is_doorway: bool) -> Result<()> {
        let opening = shape.in_pixels(self.pixel());
        let is_wall = |entry: u16| {
            self.roles[usize::from(entry)] == Role::WALL
                && !is_outside(self.picture.palette[usize::from(entry)])
        };
        let (walls, mut pixels) =
            (Mask::of(&self.picture.indices, self.picture.width, is_wall), Vec::new());
        let margin = Vec2::new(0.0, (CROOKED / self.pixel()).max(1.2));
        opening.each_pixel(&walls, margin, |pixel| pixels.push(pixel));
        // Where the picture's edge is the wall, the exit lies along it.
        if pixels.iter().any(|&pixel| walls.pixels[pixel]) {
            pixels.retain(|&pixel| walls.pixels[pixel]);
        }
        let familiarity =
            self.scenario.exits.iter().map(|exit| exit.familiarity).fold(1.0, f64::min);
        let taken =
            Vec::from_iter(self.scenario.regions().iter().map(|region| region.name.to_owned()));
        let numbered = (2..).map(|number: u32| format!("New exit {number}"));
        let name =
            ["New exit".to_owned()].into_iter().chain(numbered).find(|name| !taken.contains(name));
        let role = self.role_for(if is_doorway {
            Paint::Door { position: None }
        } else {
            Paint::Exit { position: None }
        })?;
        match (role.region(), name) {
            (Some((RegionKind::Exit, exit)), Some(name)) => {
                (self.scenario.exits[exit].name, self.scenario.exits[exit].familiarity) =
                    (name, familiarity);
            }
            (Some((_, door)), Some(name)) => self.scenario.doors[door].name = name,
            _ => {}
        }
        let entry = self.paint_entry(role);
        pixels.into_iter().for_each(|pixel| self.picture.indices[pixel] = entry);
        Ok(())
    }
}
