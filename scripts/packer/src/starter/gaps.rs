//! Chooses what the starter leaves out of a function, and puts calls to the continuation there.

use std::collections::BTreeSet;

use walrus::ir::{Const, Instr, InstrLocId, InstrSeqId, LocalSet, LocalTee, Value};
use walrus::{
    Function, FunctionBuilder, FunctionId, LocalFunction, LocalId, Module, RefType, TableId,
    ValType,
};

use super::code::{self, Placed};
use super::trace::{Trace, leaders};

/// A function can have no more parameters.
const MOST_PARAMETERS: usize = 1000;

/// Up to this many instructions cost little more than a gap.
const SLIGHT: usize = 24;

/// Any code that probes a hash table has this mask.
const HASH_PROBE: i64 = 0x8080_8080_8080_8080_u64 as i64;

pub enum Gaps {
    /// The function is never called, and is its own continuation.
    All,
    /// The offsets from which a sequence is left out, in ascending order. They are numbered from 1.
    From(Vec<u32>),
}

impl Gaps {
    /// Gives nothing if the function stays as it is.
    pub fn find(module: &Module, id: FunctionId, trace: &Trace) -> Option<Self> {
        let function = module.funcs.get(id).kind.unwrap_local();
        let first = function.block(function.entry_block()).first()?;
        if !trace.reached(first) {
            return Some(Self::All);
        }
        if trace.varies(first)
            || depends_on_addresses(module.funcs.get(id))
            || written_locals(module, function, &[]).len() >= MOST_PARAMETERS
        {
            return None;
        }
        let mut offsets = Vec::new();
        find_in(function, function.entry_block(), trace, &mut offsets);
        (!offsets.is_empty()).then_some(Self::From(offsets))
    }

    /// Makes the function of the starter pass its gap's number and its locals to its continuation.
    pub fn open(&self, starter: &mut Module, id: FunctionId, link: &Link) {
        let function = starter.funcs.get(id).kind.unwrap_local();
        let (mut ty, entry) = (function.ty(), function.entry_block());
        let mut passed = function.args.clone();
        if let Self::From(offsets) = self {
            passed = written_locals(starter, function, offsets);
            let results = starter.types.results(ty).to_vec();
            ty = starter.types.add(&parameters(starter, &passed), &results);
        }
        let function = starter.funcs.get_mut(id).kind.unwrap_local_mut();
        let sequences = code::sequences(function);
        let builder = function.builder_mut();
        if let Self::From(offsets) = self {
            let kept = builder.dangling_instr_seq(ValType::I32).id();
            for seq in sequences {
                let mut seq = builder.instr_seq(seq);
                if let Some((at, number)) = gap_in(seq.instrs(), offsets) {
                    seq.instrs_mut().truncate(at);
                    seq.i32_const(number).br(kept);
                }
            }
            let instrs = std::mem::take(builder.instr_seq(entry).instrs_mut());
            *builder.instr_seq(kept).instrs_mut() = instrs;
            builder.instr_seq(kept).return_();
            builder.func_body().instr(walrus::ir::Block { seq: kept });
        } else {
            builder.func_body().instrs_mut().clear();
        }
        let mut body = builder.func_body();
        for local in passed {
            body.local_get(local);
        }
        body.i32_const(0).call(link.fetch).call_indirect(ty, link.table);
    }
}

/// Addresses differ from one visit to the next, and they seed the hash tables.
fn depends_on_addresses(function: &Function) -> bool {
    function.name.as_ref().is_some_and(|name| name.contains("dlmalloc"))
        || code::instructions(function.kind.unwrap_local()).any(|(instr, _)| {
            matches!(instr, Instr::Const(Const { value: Value::I64(HASH_PROBE) }))
        })
}

fn find_in(function: &LocalFunction, seq: InstrSeqId, trace: &Trace, offsets: &mut Vec<u32>) {
    let instrs = function.block(seq);
    let end = leaders(instrs).find(|&at| !trace.reached(&instrs[at])).unwrap_or(instrs.len());
    let (reached, rest) = instrs.split_at(end);
    for placed in reached {
        if let Some(inner) = code::inner(&placed.0).filter(|_| trace.can_enter(placed)) {
            find_in(function, inner, trace, offsets);
        }
    }
    if rest.first().is_some_and(|first| trace.can_enter(first)) && !is_slight(function, rest) {
        offsets.push(rest[0].1.data());
    }
}

/// Short code without calls stays.
fn is_slight(function: &LocalFunction, instrs: &[Placed]) -> bool {
    let nested = code::nested(function, instrs);
    let mut all = instrs.iter().chain(nested.iter().flat_map(|&seq| function.block(seq).iter()));
    all.clone().count() <= SLIGHT
        && !all.any(|(instr, _)| instr.is_call() || instr.is_call_indirect())
}

/// The position and the number of the gap that begins among these instructions.
pub fn gap_in(instrs: &[Placed], offsets: &[u32]) -> Option<(usize, i32)> {
    let number = |offset: &InstrLocId| offsets.binary_search(&offset.data()).ok();
    instrs.iter().enumerate().find_map(|(at, (_, offset))| Some((at, number(offset)? as i32 + 1)))
}

/// The locals that may be other than zero at a gap, in an order that compresses well.
pub fn written_locals(module: &Module, function: &LocalFunction, offsets: &[u32]) -> Vec<LocalId> {
    let (mut written, mut pending) = (BTreeSet::new(), vec![function.entry_block()]);
    while let Some(seq) = pending.pop() {
        let instrs = function.block(seq);
        for (instr, _) in &instrs[..gap_in(instrs, offsets).map_or(instrs.len(), |(at, _)| at)] {
            match instr {
                Instr::LocalSet(LocalSet { local }) | Instr::LocalTee(LocalTee { local }) => {
                    written.insert((module.locals.get(*local).ty(), *local));
                }
                Instr::IfElse(fork) => pending.extend([fork.consequent, fork.alternative]),
                _ => pending.extend(code::inner(instr)),
            }
        }
    }
    let others = written.into_iter().map(|(_, local)| local);
    let others = others.filter(|local| !function.args.contains(local));
    function.args.iter().copied().chain(others).collect()
}

/// Those of a continuation: the gap's number, and the locals.
pub fn parameters(module: &Module, locals: &[LocalId]) -> Vec<ValType> {
    let types = locals.iter().map(|&local| module.locals.get(local).ty());
    [ValType::I32].into_iter().chain(types).collect()
}

/// The starter's way to the continuations. They are called through a table, since JavaScript can pass
/// neither vectors nor every bit of a NaN.
pub struct Link {
    table: TableId,
    /// Puts the continuation of a number in the table, and gives its place.
    fetch: FunctionId,
}

impl Link {
    pub fn add_to(starter: &mut Module) -> Self {
        let table = starter.tables.add_local(false, 1, Some(1), RefType::FUNCREF);
        let ty = starter.types.add(&[ValType::I32], &[ValType::Ref(RefType::FUNCREF)]);
        let (import, _) = starter.add_import_func("whole", "continuation", ty);
        let number = starter.locals.add(ValType::I32);
        let mut fetch = FunctionBuilder::new(&mut starter.types, &[ValType::I32], &[ValType::I32]);
        fetch.func_body().i32_const(0).local_get(number).call(import).table_set(table).i32_const(0);
        Self { table, fetch: fetch.finish(vec![number], &mut starter.funcs) }
    }
}

/// Tells a function whose gaps are open which continuation is its own.
pub fn set_continuation(starter: &mut Module, id: FunctionId, number: usize) {
    let mut body = starter.funcs.get_mut(id).kind.unwrap_local_mut().builder_mut().func_body();
    if let [.., (argument, _), _fetch, _call] = &mut body.instrs_mut()[..] {
        *argument = Const { value: Value::I32(number as i32) }.into();
    }
}
