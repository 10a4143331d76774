//! Cuts a small starter out of the compiled engine, so that the first run need not wait for all of it.
//!
//! The starter has the data, and the functions that the page's first run calls. It imports the
//! others. The whole engine has all functions and no state: it takes over the starter's memory.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use walrus::ir::{Call, Const, Value};
use walrus::{
    ExportItem, FunctionId, FunctionKind, GlobalKind, ImportedFunction, Module, RefType, ValType,
};

/// Turns the module at `engine` into the whole engine, and writes the starter.
pub fn split(engine: &Path, starter_path: &Path) -> Result<()> {
    let called = called_in_first_run(engine, starter_path)?;
    let (mut starter, mut whole) = (Module::from_file(engine)?, Module::from_file(engine)?);
    for (number, id) in own_functions(&starter) {
        let ty = starter.funcs.get(id).ty();
        let (parameters, results) = starter.types.params_results(ty);
        // A call out of the starter passes through JavaScript, which has no vectors.
        if !called.contains(&number)
            && !parameters.iter().chain(results).any(|&ty| ty == ValType::V128)
        {
            let import = starter.imports.add("whole", &number.to_string(), id);
            starter.funcs.get_mut(id).kind = FunctionKind::Import(ImportedFunction { import, ty });
        }
    }
    for (name, item) in state(&starter) {
        starter.exports.add(&name, item);
    }
    walrus::passes::gc::run(&mut starter);

    for (number, id) in own_functions(&whole) {
        if starter.imports.find("whole", &number.to_string()).is_some() {
            whole.exports.add(&number.to_string(), id);
        }
    }
    import_state(&mut whole);
    starter.emit_wasm_file(starter_path)?;
    whole.emit_wasm_file(engine)
}

/// Lets every function report its number, and does the first run in Node.
fn called_in_first_run(engine: &Path, scratch: &Path) -> Result<BTreeSet<i32>> {
    let mut module = Module::from_file(engine)?;
    let ty = module.types.add(&[ValType::I32], &[]);
    let (func, _) = module.add_import_func("trace", "called", ty);
    for (number, id) in own_functions(&module) {
        let mut body = module.funcs.get_mut(id).kind.unwrap_local_mut().builder_mut().func_body();
        body.instr_at(0, Const { value: Value::I32(number) }).instr_at(1, Call { func });
    }
    module.emit_wasm_file(scratch)?;
    let run = Command::new("node").arg("scripts/lib/first-run.js").arg(scratch).output()?;
    ensure!(run.status.success(), "The first run failed: {}", String::from_utf8_lossy(&run.stderr));
    Ok(String::from_utf8(run.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}

fn own_functions(module: &Module) -> Vec<(i32, FunctionId)> {
    (0..).zip(module.funcs.iter_local().map(|(id, _)| id)).collect()
}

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

fn import_state(module: &mut Module) {
    for (name, item) in state(module) {
        match item {
            ExportItem::Memory(id) => {
                let memory = module.memories.get_mut(id);
                memory.import = Some(module.imports.add("starter", &name, id));
                std::mem::take(&mut memory.data_segments)
                    .into_iter()
                    .for_each(|data| module.data.delete(data));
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
