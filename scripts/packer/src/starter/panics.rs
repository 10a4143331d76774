//! Shortens the starter's panics. In WebAssembly a panic is a trap, and nobody sees its message.

use std::collections::HashSet;

use walrus::Module;
use walrus::ir::{Call, Instr};

use super::code;

/// Their functions that never return all trap. Those of wasm-bindgen throw an error.
const TRAPPING: [&str; 2] = ["core", "alloc"];

/// Drops each call that can only end in a trap, with the making of its arguments.
pub fn shorten(module: &mut Module) {
    let traps =
        |name: &str| name.split(['[', ':']).next().is_some_and(|own| TRAPPING.contains(&own));
    let trapping =
        module.funcs.iter().filter(|function| function.name.as_deref().is_some_and(traps));
    let trapping: HashSet<_> = trapping.map(walrus::Function::id).collect();
    for (_, function) in module.funcs.iter_local_mut() {
        for seq in code::sequences(function) {
            let instrs = &mut function.block_mut(seq).instrs;
            if let [before @ .., (Instr::Call(Call { func }), _), (Instr::Unreachable(_), _)] =
                &instrs[..]
                && trapping.contains(func)
            {
                let start =
                    before.iter().rposition(|(instr, _)| !is_plain(instr)).map_or(0, |at| at + 1);
                // The trap keeps the offset of what it stands for, at which the trace knows it.
                instrs.truncate(start + 1);
                instrs[start].0 = walrus::ir::Unreachable {}.into();
            }
        }
    }
}

/// Writes to locals stay, since a function and its continuation must agree on those.
fn is_plain(instr: &Instr) -> bool {
    matches!(
        instr,
        Instr::Const(_)
            | Instr::LocalGet(_)
            | Instr::Load(_)
            | Instr::Store(_)
            | Instr::Unop(_)
            | Instr::Binop(_)
    )
}
