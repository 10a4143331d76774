//! Leaves out of the starter the texts and tables that its code cannot name.
//!
//! It goes by the linker's relocations, as the linker does when it drops unused data, and not by what the
//! first run read. So no path through the starter reads a blank without passing a gap first.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use walrus::ir::{Const, Instr, Load, LoadSimd, Value};
use walrus::{ConstExpr, DataId, DataKind, FunctionBuilder, Module};
use wasmparser::{KnownCustom, Linking, Operator, Parser, Payload, RelocationEntry, SymbolInfo};

use super::code;

/// The addresses of one text, table or other object.
type Object = Range<u32>;

pub struct Constants {
    /// The segment that is only read.
    addresses: Range<u32>,
    objects: Vec<Object>,
    /// What a number in the code may stand for. It can lie outside the object, as for a table that starts at 1.
    named: HashMap<u32, Vec<Object>>,
    /// What the pointer at an address points to.
    pointers: BTreeMap<u32, Object>,
}

/// A data segment, and where it lies within its section.
struct Segment {
    addresses: Range<u32>,
    offset: u32,
}

impl Constants {
    pub fn read(linked: &[u8]) -> Result<Self> {
        let (mut segments, mut symbols, mut read_only) = (Vec::new(), Vec::new(), None);
        let mut relocations: HashMap<&str, Vec<RelocationEntry>> = HashMap::new();
        for payload in Parser::new(0).parse_all(linked) {
            match payload? {
                Payload::DataSection(section) => segments = read_segments(section)?,
                Payload::CustomSection(section) => match section.as_known() {
                    KnownCustom::Reloc(list) => {
                        let entries = list.entries().into_iter().collect::<Result<_, _>>()?;
                        relocations.insert(section.name(), entries);
                    }
                    KnownCustom::Linking(linking) => (symbols, read_only) = read_linking(&linking)?,
                    _ => {}
                },
                _ => {}
            }
        }
        let read_only = read_only.context("The engine was linked without --emit-relocs.")?;
        let object = |symbol: &SymbolInfo| match symbol {
            SymbolInfo::Data { symbol: Some(data), .. } if data.index as usize == read_only => {
                let start = segments[read_only].addresses.start + data.offset;
                Some(start..start + data.size)
            }
            _ => None,
        };
        let to_objects = |section: &str| {
            // The index of a relocation of a type is no symbol's.
            let entries = relocations[section]
                .iter()
                .filter(|entry| entry.ty.addend_kind() != wasmparser::RelocAddendKind::None);
            entries.filter_map(|entry| Some((entry, object(&symbols[entry.index as usize])?)))
        };

        let mut named: HashMap<u32, Vec<Object>> = HashMap::new();
        for (entry, object) in to_objects("reloc.CODE") {
            named.entry(object.start.wrapping_add(entry.addend as u32)).or_default().push(object);
        }
        let mut pointers = BTreeMap::new();
        for (entry, object) in to_objects("reloc.DATA") {
            let segment = segments.iter().rfind(|segment| segment.offset <= entry.offset);
            let segment = segment.context("A relocation lies outside the data.")?;
            pointers.insert(segment.addresses.start + entry.offset - segment.offset, object);
        }
        let objects = symbols.iter().filter_map(object).collect();
        Ok(Self { addresses: segments[read_only].addresses.clone(), objects, named, pointers })
    }

    /// Zeros take next to no room once they are compressed.
    pub fn blank_unnamed(&self, starter: &mut Module) -> Result<()> {
        let within = |object: &Object| {
            (object.start - self.addresses.start) as usize
                ..(object.end - self.addresses.start) as usize
        };
        let kept = self.nameable(starter);
        let bytes = &mut starter.data.get_mut(self.segment(starter)?).value;
        let full = bytes.clone();
        self.objects.iter().for_each(|object| bytes[within(object)].fill(0));
        for object in kept {
            bytes[within(object)].copy_from_slice(&full[within(object)]);
        }
        Ok(())
    }

    /// Takes the whole engine's data away, but for the constants, which its `write_constants` writes.
    pub fn offer(&self, whole: &mut Module) -> Result<()> {
        let (data, memory) = (self.segment(whole)?, whole.get_memory_id()?);
        let all: Vec<_> = whole.data.iter().map(walrus::Data::id).collect();
        all.into_iter().filter(|&id| id != data).for_each(|id| whole.data.delete(id));
        whole.memories.get_mut(memory).data_segments.clear();
        whole.data.get_mut(data).kind = DataKind::Passive;
        let mut write = FunctionBuilder::new(&mut whole.types, &[], &[]);
        let (start, length) = (self.addresses.start as i32, self.addresses.len() as i32);
        write.func_body().i32_const(start).i32_const(0).i32_const(length).memory_init(memory, data);
        whole.exports.add("write_constants", write.finish(Vec::new(), &mut whole.funcs));
        Ok(())
    }

    fn nameable(&self, starter: &Module) -> HashSet<&Object> {
        let instrs =
            starter.funcs.iter_local().flat_map(|(_, function)| code::instructions(function));
        let numbers = instrs.filter_map(|(instr, _)| match instr {
            Instr::Const(Const { value: Value::I32(number) }) => Some(*number as u32),
            Instr::Load(Load { arg, .. }) | Instr::LoadSimd(LoadSimd { arg, .. }) => {
                Some(arg.offset as u32)
            }
            _ => None,
        });
        let mut pending: Vec<_> =
            numbers.filter_map(|number| self.named.get(&number)).flatten().collect();
        let variables =
            self.pointers.iter().filter(|(address, _)| !self.addresses.contains(address));
        pending.extend(variables.map(|(_, object)| object));
        let mut found = HashSet::new();
        while let Some(object) = pending.pop() {
            if found.insert(object) {
                pending.extend(self.pointers.range(object.clone()).map(|(_, object)| object));
            }
        }
        found
    }

    fn segment(&self, module: &Module) -> Result<DataId> {
        let is_own = |data: &&walrus::Data| {
            matches!(data.kind, DataKind::Active { offset: ConstExpr::Value(Value::I32(start)), .. }
                if start as u32 == self.addresses.start)
        };
        let data = module.data.iter().find(is_own).context("The constants have moved.")?;
        ensure!(data.value.len() == self.addresses.len(), "The constants have changed in length.");
        Ok(data.id())
    }
}

fn read_segments(section: wasmparser::DataSectionReader) -> Result<Vec<Segment>> {
    let (section_start, mut segments) = (section.range().start, Vec::new());
    for data in section {
        let data = data?;
        let wasmparser::DataKind::Active { offset_expr, .. } = data.kind else {
            bail!("A data segment is passive.");
        };
        let Operator::I32Const { value } = offset_expr.get_operators_reader().read()? else {
            bail!("A data segment has no fixed address.");
        };
        segments.push(Segment {
            addresses: value as u32..value as u32 + data.data.len() as u32,
            offset: (data.range.end - data.data.len() - section_start) as u32,
        });
    }
    Ok(segments)
}

/// The symbols, and the position of the segment that is only read.
fn read_linking<'a>(
    linking: &wasmparser::LinkingSectionReader<'a>,
) -> Result<(Vec<SymbolInfo<'a>>, Option<usize>)> {
    let (mut symbols, mut read_only) = (Vec::new(), None);
    for part in linking.subsections() {
        match part? {
            Linking::SymbolTable(table) => symbols = table.into_iter().collect::<Result<_, _>>()?,
            Linking::SegmentInfo(segments) => {
                let mut segments = segments.into_iter();
                read_only = segments.position(|own| own.is_ok_and(|own| own.name == ".rodata"));
            }
            _ => {}
        }
    }
    Ok((symbols, read_only))
}
