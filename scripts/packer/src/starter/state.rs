//! The state that the starter owns, and the whole engine shares.

use walrus::{ExportItem, GlobalKind, Module, RefType};

/// All that changes while the engine runs. The table of functions does not.
fn state(module: &Module) -> Vec<(String, ExportItem)> {
    let memories = module.memories.iter().map(|memory| memory.id().into());
    let globals =
        module.globals.iter().filter(|global| global.mutable).map(|global| global.id().into());
    let tables = module
        .tables
        .iter()
        .filter(|table| table.element_ty == RefType::EXTERNREF)
        .map(|table| table.id().into());
    (0..)
        .map(|number| format!("state{number}"))
        .zip(memories.chain(globals).chain(tables))
        .collect()
}

pub fn export(module: &mut Module) {
    for (name, item) in state(module) {
        module.exports.add(&name, item);
    }
}

pub fn import(module: &mut Module) {
    for (name, item) in state(module) {
        match item {
            ExportItem::Memory(id) => {
                module.memories.get_mut(id).import = Some(module.imports.add("starter", &name, id));
            }
            ExportItem::Global(id) => {
                module.globals.get_mut(id).kind =
                    GlobalKind::Import(module.imports.add("starter", &name, id));
            }
            ExportItem::Table(id) => {
                module.tables.get_mut(id).import = Some(module.imports.add("starter", &name, id));
            }
            _ => {}
        }
    }
}
