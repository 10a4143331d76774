//! Copies a function so that it can be entered at any of the starter's gaps.
//!
//! WebAssembly cannot jump into a block. The copy therefore skips each stretch of code that lies before
//! the gap, until it arrives there and sets the gap's number to zero. The original keeps its speed.

use std::collections::HashMap;

use walrus::ir::{BinaryOp, Block, Br, BrIf, BrTable, IfElse, Instr, InstrSeqId, Loop};
use walrus::{FunctionBuilder, FunctionId, LocalFunction, LocalId, Module, ValType};

use super::code;
use super::gaps::{self, Gaps};

pub fn add(whole: &mut Module, id: FunctionId, gaps: &Gaps) -> FunctionId {
    let Gaps::From(offsets) = gaps else { return id };
    let gap = whole.locals.add(ValType::I32);
    let original = whole.funcs.get(id).kind.unwrap_local();
    let mut locals = gaps::written_locals(whole, original, offsets);
    let parameters = gaps::parameters(whole, &locals);
    let results = whole.types.results(original.ty()).to_vec();
    let mut builder = FunctionBuilder::new(&mut whole.types, &parameters, &results);
    let copies = copy(original, &mut builder);
    Entrances { original, copies, offsets, gap, builder: &mut builder }.add(original.entry_block());
    locals.insert(0, gap);
    builder.finish(locals, &mut whole.funcs)
}

/// Gives the copy of each sequence.
fn copy(
    original: &LocalFunction,
    builder: &mut FunctionBuilder,
) -> HashMap<InstrSeqId, InstrSeqId> {
    let entry = original.entry_block();
    let mut copies = HashMap::from([(entry, builder.func_body_id())]);
    for seq in code::nested(original, original.block(entry)) {
        copies.insert(seq, builder.dangling_instr_seq(original.block(seq).ty).id());
    }
    for (&seq, &copy) in &copies {
        let mut instrs = original.block(seq).instrs.clone();
        for (instr, _) in &mut instrs {
            labels(instr).into_iter().for_each(|label| *label = copies[label]);
        }
        *builder.instr_seq(copy).instrs_mut() = instrs;
    }
    copies
}

fn labels(instr: &mut Instr) -> Vec<&mut InstrSeqId> {
    match instr {
        Instr::Block(Block { seq }) | Instr::Loop(Loop { seq }) => vec![seq],
        Instr::Br(Br { block }) | Instr::BrIf(BrIf { block }) => vec![block],
        Instr::IfElse(IfElse { consequent, alternative }) => vec![consequent, alternative],
        Instr::BrTable(BrTable { blocks, default }) => blocks.iter_mut().chain([default]).collect(),
        _ => Vec::new(),
    }
}

struct Entrances<'a> {
    original: &'a LocalFunction,
    copies: HashMap<InstrSeqId, InstrSeqId>,
    offsets: &'a [u32],
    /// The number of the gap that is still to be reached.
    gap: LocalId,
    builder: &'a mut FunctionBuilder,
}

impl Entrances<'_> {
    /// Leads the way to each gap within a sequence, and gives the number of the first.
    fn add(&mut self, seq: InstrSeqId) -> Option<i32> {
        let instrs = self.original.block(seq);
        let own_gap = gaps::gap_in(instrs, self.offsets);
        let kept = instrs[..own_gap.map_or(instrs.len(), |(at, _)| at)].iter().enumerate();
        let mut stops: Vec<_> = kept
            .filter_map(|(at, (instr, _))| Some((at, self.add(code::inner(instr)?)?)))
            .collect();
        stops.extend(own_gap);

        let copy = self.copies[&seq];
        let mut rest = std::mem::take(self.builder.instr_seq(copy).instrs_mut()).into_iter();
        let mut done = 0;
        for &(at, number) in stops.iter().filter(|(at, _)| *at > 0) {
            let mut stretch = self.builder.dangling_instr_seq(None);
            let skipped = stretch.id();
            stretch.local_get(self.gap).i32_const(number).binop(BinaryOp::I32GeU).br_if(skipped);
            stretch.instrs_mut().extend(rest.by_ref().take(at - done));
            self.builder.instr_seq(copy).instr(Block { seq: skipped });
            done = at;
        }
        let mut copy = self.builder.instr_seq(copy);
        if own_gap.is_some() {
            copy.i32_const(0).local_set(self.gap);
        }
        copy.instrs_mut().extend(rest);
        stops.first().map(|&(_, number)| number)
    }
}
