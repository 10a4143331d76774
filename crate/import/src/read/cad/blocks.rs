//! Walks a drawing's model space and the blocks that it inserts.

use std::collections::BTreeSet;

use acadrust::entities::Insert;
use acadrust::{CadDocument, EntityType};
use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::shapes::{self, Shape, plane, vector};
use crate::Role;
use crate::linework::curves::direction_at;
use crate::linework::{Linework, role_by_name};
use crate::refusal::{Refusal, Result, counted, excerpt, quoted};

/// Blocks lie at most so deep in each other.
const DEEPEST: usize = 40;

/// A block of more entities is no door and no window, whatever it is called.
const LARGEST_SYMBOL: usize = 200;

struct Walk<'a, 'b> {
    document: &'a CadDocument,
    linework: &'b mut Linework,
    /// The blocks that are being drawn, the outermost first.
    open: Vec<&'a str>,
    /// The blocks that are in other files, or nowhere.
    absent: BTreeSet<&'a str>,
    /// The frozen layers on which blocks are inserted.
    frozen: BTreeSet<&'a str>,
    /// How many things have no lines that can be read, by their layer's position.
    unread: Vec<usize>,
}

/// What an entity takes from the inserts that it is in.
#[derive(Clone, Copy)]
struct Context<'a> {
    to_model: DAffine3,
    /// The layer that stands for layer 0.
    layer: &'a str,
    /// The role that the name of a door's or a window's block tells.
    role: Option<Role>,
}

pub fn draw(document: &CadDocument, linework: &mut Linework) -> Result<()> {
    let mut walk = Walk {
        document,
        linework,
        open: Vec::new(),
        absent: BTreeSet::new(),
        frozen: BTreeSet::new(),
        unread: Vec::new(),
    };
    let context = Context { to_model: DAffine3::IDENTITY, layer: "0", role: None };
    document.model_space_entities().try_for_each(|entity| walk.entity(entity, context))?;
    walk.hide_what_is_off();
    let Walk { absent, mut unread, .. } = walk;
    if !absent.is_empty() {
        linework.doubts.push(format!("the drawing refers to {}, which it does not hold, so walls may be missing. Bind its references, and export it again", quoted(absent)));
    }
    unread
        .retain(|&layer| !matches!(linework.layers[layer].role, Some(Role::Shown | Role::Hidden)));
    if !unread.is_empty() {
        let layers =
            quoted(BTreeSet::from_iter(unread.iter().map(|&layer| &linework.layers[layer].name)));
        linework.doubts.push(format!("{} on {layers} are solids, pictures or another program's own, and are left out. If they are walls, export the plan as plain 2D lines", counted(unread.len(), "object")));
    }
    Ok(())
}

impl<'a> Walk<'a, '_> {
    fn entity(&mut self, entity: &'a EntityType, mut context: Context<'a>) -> Result<()> {
        self.linework.spend(1)?;
        let common = entity.common();
        if common.invisible {
            return Ok(());
        }
        if common.layer != "0" {
            context.layer = &common.layer;
        }
        if let EntityType::Insert(insert) = entity {
            // Freezing a layer hides the whole of each block that is inserted on it.
            if self.document.layers.get(context.layer).is_some_and(|layer| layer.flags.frozen)
                && role_by_name(context.layer).is_none_or(|role| role >= Role::Stair)
            {
                self.frozen.insert(context.layer);
                return Ok(());
            }
            return self.insert(insert, context);
        }
        let placed = |points: Vec<DVec3>| -> Vec<DVec2> {
            points
                .into_iter()
                .map(|point| context.to_model.transform_point3(point).truncate())
                .collect()
        };
        let layer = self.layer(context);
        for shape in shapes::of(entity) {
            match shape {
                Shape::Stroke(points) => self.linework.add_stroke(layer, placed(points))?,
                Shape::Fill(rings) => {
                    self.linework.add_fill(layer, rings.into_iter().map(placed).collect())?
                }
                Shape::Text(at, words) if !self.is_off(context.layer) => {
                    self.linework.add_text(placed(vec![at])[0], &words)
                }
                Shape::Text(..) => {}
                Shape::Unread => self.unread.push(layer),
            }
        }
        Ok(())
    }

    fn is_off(&self, layer: &str) -> bool {
        self.document.layers.get(layer).is_some_and(|layer| layer.flags.frozen || layer.flags.off)
    }

    /// A layer that is off or frozen is hidden, unless no other has its role.
    fn hide_what_is_off(&mut self) {
        let Linework { strokes, fills, layers, .. } = &*self.linework;
        let drawn: BTreeSet<usize> = strokes
            .iter()
            .map(|stroke| stroke.layer)
            .chain(fills.iter().map(|fill| fill.layer))
            .collect();
        let (off, on): (Vec<usize>, Vec<usize>) =
            drawn.into_iter().partition(|&layer| self.is_off(&layers[layer].name));
        let shown: BTreeSet<Option<Role>> = on.iter().map(|&layer| layers[layer].role).collect();
        let mut left_out: Vec<String> = self
            .frozen
            .iter()
            .filter(|layer| role_by_name(layer).is_none())
            .map(|&layer| layer.into())
            .collect();
        for layer in off {
            let layer = &mut self.linework.layers[layer];
            let is_built = layer.role.is_some_and(|role| role < Role::Stair);
            if !is_built || shown.contains(&layer.role) {
                left_out.extend(is_built.then(|| layer.name.clone()));
                layer.role = Some(Role::Hidden);
            }
        }
        self.linework.doubts.extend((!left_out.is_empty()).then(|| {
            format!(
                "what is on {} is switched off in the drawing, and is left out",
                quoted(left_out)
            )
        }));
    }

    /// Doors and windows that are blocks on another kind of layer get one of their own.
    fn layer(&mut self, Context { layer, role, .. }: Context) -> usize {
        let own = self.linework.layer(layer, || role_by_name(layer));
        match (role.filter(|_| !self.is_off(layer)), self.linework.layers[own].role) {
            (Some(role), None | Some(Role::Wall | Role::Opening)) => {
                let kind = if role == Role::Door { "doors" } else { "windows" };
                self.linework.layer(&format!("{layer} ({kind})"), || Some(role))
            }
            _ => own,
        }
    }

    fn insert(&mut self, insert: &'a Insert, context: Context<'a>) -> Result<()> {
        let name = insert.block_name.as_str();
        if self.open.iter().any(|open| open.eq_ignore_ascii_case(name)) {
            return Err(Refusal::new(format!(
                "The block \"{}\" holds itself. Audit the drawing, and export it again.",
                excerpt(name, 60)
            )));
        }
        if self.open.len() >= DEEPEST {
            return Err(Refusal::new(format!(
                "Blocks lie over {DEEPEST} deep in each other. Explode them, and export the drawing again."
            )));
        }
        let block = self.document.block_records.get(name);
        let Some(block) = block.filter(|block| {
            !block.entity_handles.is_empty()
                || !(block.flags.is_xref || block.flags.is_xref_overlay)
        }) else {
            self.absent.insert(name);
            return Ok(());
        };
        for attribute in &insert.attributes {
            self.linework.add_text(
                context.to_model.transform_point3(vector(attribute.insertion_point)).truncate(),
                &attribute.value,
            );
        }
        let half = direction_at(insert.rotation / 2.0);
        let placed = context.to_model
            * plane(insert.normal)
            * DAffine3::from_rotation_translation(
                DQuat::from_xyzw(0.0, 0.0, half.y, half.x),
                vector(insert.insert_point),
            );
        let own =
            DAffine3::from_scale(DVec3::new(insert.x_scale(), insert.y_scale(), insert.z_scale()))
                * DAffine3::from_translation(-vector(block.base_point));
        let is_wall =
            |entity: &EntityType| role_by_name(&entity.common().layer) == Some(Role::Wall);
        let is_symbol = block.entity_handles.len() <= LARGEST_SYMBOL
            && role_by_name(name).is_some()
            && !self.document.entities_in_block(name).any(is_wall);
        let role = role_by_name(name)
            .filter(|role| matches!(role, Role::Door | Role::Glass) && is_symbol)
            .or(context.role);
        self.open.push(name);
        for (row, column) in (0..insert.row_count.max(1))
            .flat_map(|row| (0..insert.column_count.max(1)).map(move |column| (row, column)))
        {
            self.linework.spend(1)?;
            let step = DVec3::new(
                f64::from(column) * insert.column_spacing,
                f64::from(row) * insert.row_spacing,
                0.0,
            );
            let context = Context {
                to_model: placed * DAffine3::from_translation(step) * own,
                role,
                ..context
            };
            self.document
                .entities_in_block(name)
                .try_for_each(|entity| self.entity(entity, context))?;
        }
        self.open.pop();
        Ok(())
    }
}
