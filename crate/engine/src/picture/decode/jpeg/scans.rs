//! Checks that each scan of a JPEG codes just as many blocks as its picture has. JPEG has no checksum,
//! and damage shifts all the blocks that follow it. The clauses cited are those of ITU-T T.81.

use std::ops::RangeInclusive;

use super::{BASELINE, EXTENDED, PROGRESSIVE, START_OF_SCAN};

const HUFFMAN_TABLES: u8 = 0xc4;
const RESTART_INTERVAL: u8 = 0xdd;
/// Some cameras leave this many bytes after a scan's last block.
const USUAL_SURPLUS: usize = 2;

/// The decoder takes no more, and a few bytes of scan can stand for a million blocks.
const MOST_SCANS: usize = 100;

/// What the segments so far have set up.
#[derive(Default)]
pub struct Scans<'a> {
    /// Whether any scan has data left over, other than padding.
    pub has_surplus: bool,
    count: usize,
    is_progressive: bool,
    size: [usize; 2],
    components: Vec<Component>,
    /// By class and number.
    tables: [[Option<Huffman<'a>>; 4]; 2],
    /// How many units lie between two restart markers; 0 for none.
    restart_interval: usize,
}

struct Component {
    id: u8,
    /// Its blocks in a unit, across and down.
    sampling: [usize; 2],
    /// For each block of a progressive picture, a bit for each coefficient that is not zero.
    known: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Huffman<'a> {
    /// How many codes have each length.
    counts: &'a [u8; 16],
    symbols: &'a [u8],
}

/// How one scan codes a block.
struct Coding {
    is_progressive: bool,
    /// The coefficients that it covers, from 0 to 63.
    band: RangeInclusive<u32>,
    /// Whether it adds a bit to coefficients that an earlier scan began.
    is_refinement: bool,
    /// How many more blocks have nothing new in the band.
    empty_blocks: u32,
}

impl<'a> Scans<'a> {
    /// Takes in one segment, which `rest` follows. `None` means damage.
    pub fn follow(&mut self, marker: u8, mut data: &'a [u8], rest: &[u8]) -> Option<()> {
        let pair = |high: u8, low: u8| usize::from(u16::from_be_bytes([high, low]));
        match (marker, data) {
            (BASELINE | EXTENDED | PROGRESSIVE, &[_, h1, h0, w1, w0, _, ref components @ ..])
                if self.components.is_empty() =>
            {
                (self.is_progressive, self.size) =
                    (marker == PROGRESSIVE, [pair(w1, w0), pair(h1, h0)]);
                let component = |&[id, both, _]: &[u8; 3]| Component {
                    id,
                    sampling: [both >> 4, both & 15].map(usize::from),
                    known: Vec::new(),
                };
                self.components = components.as_chunks().0.iter().take(4).map(component).collect();
            }
            (RESTART_INTERVAL, &[high, low]) => self.restart_interval = pair(high, low),
            (HUFFMAN_TABLES, _) => {
                while let Some((name, tail)) = data.split_first()
                    && let Some((counts, tail)) = tail.split_first_chunk()
                {
                    let symbols;
                    (symbols, data) = tail
                        .split_at_checked(counts.iter().map(|&count| usize::from(count)).sum())?;
                    self.tables[usize::from(name >> 4 & 1)][usize::from(name & 3)] =
                        Some(Huffman { counts, symbols });
                }
            }
            // Frames of a video leave out the tables, which are then the usual ones.
            (START_OF_SCAN, _) if self.tables[0].iter().all(Option::is_none) => {}
            (START_OF_SCAN, &[_, ref members @ .., first, last, bits]) => {
                let band =
                    if self.is_progressive { first.into()..=last.min(63).into() } else { 0..=63 };
                let is_refinement = self.is_progressive && bits >> 4 > 0;
                let coding = Coding {
                    is_progressive: self.is_progressive,
                    band,
                    is_refinement,
                    empty_blocks: 0,
                };
                self.scan(members.as_chunks().0, coding, rest)?;
            }
            _ => {}
        }
        Some(())
    }

    /// `members` have each component's id and its two tables (B.2.3).
    fn scan(&mut self, members: &[[u8; 2]], mut coding: Coding, coded: &[u8]) -> Option<()> {
        self.count = Some(self.count + 1).filter(|&count| count <= MOST_SCANS)?;
        let position =
            |&[id, _]: &[u8; 2]| self.components.iter().position(|component| component.id == id);
        let positions: Vec<usize> = members.iter().map(position).collect::<Option<_>>()?;
        // A unit of one component alone is one block (A.2).
        let alone = (members.len() == 1).then_some(*positions.first()?);
        let units_along = |axis: usize| {
            let finest =
                self.components.iter().map(|component| component.sampling[axis]).max().unwrap_or(1);
            (self.size[axis] * alone.map_or(1, |own| self.components[own].sampling[axis]))
                .div_ceil(8 * finest.max(1))
        };
        let units = units_along(0) * units_along(1);
        let mut bits = Bits { rest: coded, byte: 0, left: 0 };
        for unit in 0..units {
            if unit > 0 && self.restart_interval > 0 && unit % self.restart_interval == 0 {
                self.has_surplus |= bits.skip_to_marker();
                let expected = 0xd0 + ((unit / self.restart_interval - 1) % 8) as u8;
                bits.rest = bits.rest.strip_prefix(&[0xff, expected])?;
                coding.empty_blocks = 0;
            }
            for (&[_, names], &position) in members.iter().zip(&positions) {
                let tables = [
                    self.tables[0][usize::from(names >> 4 & 3)],
                    self.tables[1][usize::from(names & 3)],
                ];
                let Component { sampling, known, .. } = &mut self.components[position];
                if *coding.band.start() > 0 {
                    known.resize(known.len().max(units), 0);
                    coding.pass_block(&mut bits, tables, &mut known[unit])?;
                } else {
                    let blocks = if alone.is_some() { 1 } else { sampling[0] * sampling[1] };
                    (0..blocks).try_for_each(|_| coding.pass_block(&mut bits, tables, &mut 0))?;
                }
            }
        }
        self.has_surplus |= bits.skip_to_marker();
        Some(())
    }
}

impl Coding {
    /// Reads past one block (F.2.2 and G.2).
    fn pass_block(
        &mut self,
        bits: &mut Bits,
        [dc, ac]: [Option<Huffman>; 2],
        known: &mut u64,
    ) -> Option<()> {
        let (mut at, last) = (*self.band.start(), *self.band.end());
        if at == 0 {
            let length = if self.is_refinement { 1 } else { bits.symbol(dc?)? };
            bits.take(length)?;
            at = 1;
        }
        while at <= last && self.empty_blocks == 0 {
            let symbol = bits.symbol(ac?)?;
            let (mut zeros, length) = (symbol >> 4, symbol & 15);
            if length == 0 && zeros < 15 {
                self.empty_blocks =
                    if self.is_progressive { (1 << zeros) + bits.take(zeros)? } else { 1 };
                break;
            }
            bits.take(length)?;
            // A refinement has a bit for each known coefficient that it passes, and counts only others.
            while at <= last && (zeros > 0 || self.is_refinement && *known >> at & 1 == 1) {
                if self.is_refinement && *known >> at & 1 == 1 {
                    bits.take(1)?;
                } else {
                    zeros -= 1;
                }
                at += 1;
            }
            if length > 0 {
                *known |= 1_u64.checked_shl(at).filter(|_| at <= last)?;
            }
            at += 1;
        }
        if self.empty_blocks > 0 {
            self.empty_blocks -= 1;
            let mut refined = (at..=last).filter(|at| self.is_refinement && *known >> at & 1 == 1);
            refined.try_for_each(|_| bits.take(1).map(drop))?;
        }
        Some(())
    }
}

/// The coded bits of a scan, which end at a marker.
struct Bits<'a> {
    rest: &'a [u8],
    byte: u8,
    /// How many of `byte`'s bits are unread.
    left: u32,
}

impl Bits<'_> {
    fn next_byte(&mut self) -> Option<u8> {
        let byte;
        (byte, self.rest) = match self.rest {
            [0xff, 0, rest @ ..] => (0xff, rest),
            [byte @ 0..=0xfe, rest @ ..] => (*byte, rest),
            _ => return None,
        };
        Some(byte)
    }

    fn take(&mut self, count: u32) -> Option<u32> {
        (0..count).try_fold(0, |value: u32, _| {
            if self.left == 0 {
                (self.byte, self.left) = (self.next_byte()?, 8);
            }
            self.left -= 1;
            Some(value << 1 | u32::from(self.byte >> self.left & 1))
        })
    }

    /// The codes of each length count on from those of the length before (annex C).
    fn symbol(&mut self, table: Huffman) -> Option<u32> {
        let (mut beyond_shorter, mut shorter) = (0, 0);
        for count in table.counts.map(usize::from) {
            beyond_shorter = 2 * beyond_shorter + self.take(1)? as usize;
            if beyond_shorter < count {
                return Some(table.symbols[shorter + beyond_shorter].into());
            }
            (beyond_shorter, shorter) = (beyond_shorter - count, shorter + count);
        }
        None
    }

    /// Returns whether that passed over more than padding.
    fn skip_to_marker(&mut self) -> bool {
        let surplus = std::iter::from_fn(|| self.next_byte())
            .filter(|byte| !matches!(byte, 0 | 0xff))
            .count();
        while let [0xff, 0xff, ..] = self.rest {
            self.rest = &self.rest[1..];
        }
        self.left = 0;
        surplus > USUAL_SURPLUS
    }
}
