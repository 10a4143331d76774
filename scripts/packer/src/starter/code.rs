//! Ways about a module's code.

use std::collections::HashSet;

use anyhow::Result;
use walrus::ir::{Block, IfElse, Instr, InstrLocId, InstrSeqId, Loop};
use walrus::{FunctionId, LocalFunction, Module};
use wasmparser::{Parser, ValidPayload, Validator};

/// An instruction, with its offset in the engine's file. That is the same in each copy of the module.
pub type Placed = (Instr, InstrLocId);

pub fn own_functions(module: &Module) -> Vec<FunctionId> {
    module.funcs.iter_local().map(|(id, _)| id).collect()
}

/// The body of a block or a loop.
pub fn inner(instr: &Instr) -> Option<InstrSeqId> {
    match instr {
        Instr::Block(Block { seq }) | Instr::Loop(Loop { seq }) => Some(*seq),
        _ => None,
    }
}

/// The sequences that these instructions hold, at any depth.
pub fn nested(function: &LocalFunction, instrs: &[Placed]) -> Vec<InstrSeqId> {
    let (mut found, mut pending) = (Vec::new(), vec![instrs]);
    while let Some(instrs) = pending.pop() {
        let before = found.len();
        for (instr, _) in instrs {
            match instr {
                Instr::IfElse(IfElse { consequent, alternative }) => {
                    found.extend([*consequent, *alternative]);
                }
                _ => found.extend(inner(instr)),
            }
        }
        pending.extend(found[before..].iter().map(|&seq| &function.block(seq)[..]));
    }
    found
}

pub fn sequences(function: &LocalFunction) -> Vec<InstrSeqId> {
    let mut all = nested(function, function.block(function.entry_block()));
    all.push(function.entry_block());
    all
}

pub fn instructions(function: &LocalFunction) -> impl Iterator<Item = &Placed> {
    sequences(function).into_iter().flat_map(|seq| function.block(seq).iter())
}

/// The offsets of the instructions before which the operand stack is empty.
pub fn empty_stacks(wasm: &[u8]) -> Result<HashSet<u32>> {
    let (mut validator, mut offsets) = (Validator::new(), HashSet::new());
    for payload in Parser::new(0).parse_all(wasm) {
        let ValidPayload::Func(function, body) = validator.payload(&payload?)? else { continue };
        let mut function = function.into_validator(Default::default());
        function.read_locals(&mut body.get_binary_reader())?;
        for operator in body.get_operators_reader()?.into_iter_with_offsets() {
            let (operator, offset) = operator?;
            if function.operand_stack_height() == 0 {
                offsets.insert(offset as u32);
            }
            function.op(offset, &operator)?;
        }
    }
    Ok(offsets)
}
