//! Cuts a small starter out of the compiled engine, so that the first run need not wait for all of it.
//!
//! The starter has the state, the code that the page's first run reaches, and the constants that this
//! code can name. The whole engine has all code and no state: it takes over the starter's memory.
//!
//! Where the starter lacks code it has a gap. There it fetches a continuation from the whole engine,
//! which does the rest of that one call.

mod code;
mod constants;
mod continuation;
mod gaps;
mod panics;
mod state;
mod trace;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use anyhow::Result;
use walrus::ir::Value;
use walrus::{ConstExpr, ElementItems, ElementKind, FunctionId, Module, ModuleConfig, RefType};

use constants::Constants;
use gaps::{Gaps, Link};
use trace::Trace;

/// Turns the engine in `folder` into the whole engine, and writes the starter beside it. `linked` is
/// the engine as the linker left it.
pub fn split(linked: &Path, folder: &Path) -> Result<()> {
    let (whole_path, starter_path) =
        (folder.join("muster_web_bg.wasm"), folder.join("starter.wasm"));
    let engine = fs::read(&whole_path)?;
    let trace = Trace::of_first_run(&engine, &starter_path)?;
    let constants = Constants::read(&fs::read(linked)?)?;
    // wasm-opt sorts the starter's functions by their names, and then drops those.
    let (mut starter, mut whole) = (parse(&engine, true)?, parse(&engine, false)?);
    let originals = code::own_functions(&whole);
    let functions = code::own_functions(&starter);

    panics::shorten(&mut starter);
    state::export(&mut starter);
    let link = Link::add_to(&mut starter);
    let mut opened = Vec::new();
    for (&own, original) in functions.iter().zip(originals) {
        if let Some(gaps) = Gaps::find(&starter, own, &trace) {
            gaps.open(&mut starter, own, &link);
            opened.push((own, original, gaps));
        }
    }
    walrus::passes::gc::run(&mut starter);
    constants.blank_unnamed(&mut starter)?;

    // Most functions have gone with their callers, and the numbers of the rest close up.
    let left: HashSet<_> = code::own_functions(&starter).into_iter().collect();
    opened.retain(|(own, ..)| left.contains(own));
    let mut continuations = Vec::new();
    for (own, original, gaps) in opened {
        gaps::set_continuation(&mut starter, own, continuations.len());
        continuations.push(continuation::add(&mut whole, original, &gaps));
    }
    state::import(&mut whole);
    export_table(&mut whole, continuations);
    constants.offer(&mut whole)?;
    starter.emit_wasm_file(starter_path)?;
    whole.emit_wasm_file(whole_path)
}

/// Leaves out the linker's notes.
fn parse(engine: &[u8], with_names: bool) -> Result<Module> {
    let mut config = ModuleConfig::new();
    config.generate_name_section(with_names).generate_producers_section(false);
    let mut module = config.parse(engine)?;
    for section in ["linking", "reloc.CODE", "reloc.DATA"] {
        module.customs.remove_raw(section);
    }
    Ok(module)
}

fn export_table(whole: &mut Module, continuations: Vec<FunctionId>) {
    let size = continuations.len() as u64;
    let table = whole.tables.add_local(false, size, Some(size), RefType::FUNCREF);
    let kind = ElementKind::Active { table, offset: ConstExpr::Value(Value::I32(0)) };
    whole.elements.add(kind, ElementItems::Functions(continuations));
    whole.exports.add("continuations", table);
}
