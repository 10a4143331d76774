//! Finds the code that the page's first run reaches, by doing that run in Node.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use walrus::ir::{Const, GlobalGet, Instr, InstrLocId, MemArg, Store, StoreKind, Value};
use walrus::{ConstExpr, Module, ValType};

use super::code::{self, Placed};

const PAGE: u64 = 1 << 16;

/// What the first run did at each offset of the engine's file.
pub struct Trace {
    /// Marks from the calls that go the same way on each visit, and from those that depend on the screen.
    fixed: Vec<u8>,
    varying: Vec<u8>,
    empty_stacks: HashSet<u32>,
}

impl Trace {
    pub fn of_first_run(engine: &[u8], scratch: &Path) -> Result<Self> {
        marking(engine)?.emit_wasm_file(scratch)?;
        let mut node = Command::new("node");
        let run = node
            .arg("scripts/lib/first-run.js")
            .arg(scratch)
            .arg(engine.len().to_string())
            .output()?;
        ensure!(
            run.status.success(),
            "The first run failed: {}",
            String::from_utf8_lossy(&run.stderr)
        );
        let mut fixed = run.stdout;
        let varying = fixed.split_off(engine.len());
        Ok(Self { fixed, varying, empty_stacks: code::empty_stacks(engine)? })
    }

    /// It is known only at the [`leaders`].
    pub fn reached(&self, (_, offset): &Placed) -> bool {
        self.fixed[offset.data() as usize] | self.varying[offset.data() as usize] != 0
    }

    pub fn varies(&self, (_, offset): &Placed) -> bool {
        self.varying[offset.data() as usize] != 0
    }

    /// Whether the locals are all that a call needs to go on from here.
    pub fn can_enter(&self, (_, offset): &Placed) -> bool {
        self.empty_stacks.contains(&offset.data())
    }
}

/// The positions in a sequence that may be reached less often than the one before.
pub fn leaders(instrs: &[Placed]) -> impl DoubleEndedIterator<Item = usize> {
    (0..instrs.len()).filter(|&at| {
        at == 0
            || matches!(
                instrs[at - 1].0,
                Instr::BrIf(_) | Instr::Block(_) | Instr::Loop(_) | Instr::IfElse(_)
            )
    })
}

/// The engine, with each leader setting the byte at its offset from the exported address `marks`.
fn marking(engine: &[u8]) -> Result<Module> {
    let mut module = Module::from_buffer(engine)?;
    let memory = module.get_memory_id()?;
    // The allocator leaves alone the pages that the linker did not know of.
    let pages = &mut module.memories.get_mut(memory).initial;
    let first_free = ConstExpr::Value(Value::I32((*pages * PAGE).try_into()?));
    *pages += (2 * engine.len() as u64).div_ceil(PAGE);
    let global = module.globals.add_local(ValType::I32, true, false, first_free);
    module.exports.add("marks", global);
    for (_, function) in module.funcs.iter_local_mut() {
        for seq in code::sequences(function) {
            let instrs = &mut function.block_mut(seq).instrs;
            for at in leaders(instrs).rev().collect::<Vec<_>>() {
                let arg = MemArg { align: 1, offset: instrs[at].1.data().into() };
                let mark: [Instr; 3] = [
                    GlobalGet { global }.into(),
                    Const { value: Value::I32(1) }.into(),
                    Store { memory, kind: StoreKind::I32_8 { atomic: false }, arg }.into(),
                ];
                instrs.splice(at..at, mark.map(|instr| (instr, InstrLocId::default())));
            }
        }
    }
    Ok(module)
}
