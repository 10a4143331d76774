//! The compact copy of a fire's data that a bundle holds.
//!
//! After a first line that names the format, all is one zlib stream: the length of a TOML header as four bytes,
//! little-endian; that header; a byte for each cell of each grid, 1 if it is solid; and for each plane the low and then
//! the high bytes of each code's change from the frame before.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::FireData;
use super::data::MOST_VALUES;
use crate::error::{Error, Result};

/// The extension of such a file.
pub const EXTENSION: &str = "fire";

const SIGN: &[u8] = b"Muster fire ";
const VERSION: &[u8] = b"1\n";
const MOST_HEADER_BYTES: u64 = 32 << 20;

/// Whether a file is a compact copy, by its first bytes.
pub fn is_stored(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGN)
}

impl FireData {
    /// The compact copy. It is written when it is first asked for.
    pub fn to_stored(&self) -> &[u8] {
        self.stored.get_or_init(|| self.write().expect("writing to memory cannot fail"))
    }

    fn write(&self) -> io::Result<Vec<u8>> {
        let mut out = ZlibEncoder::new([SIGN, VERSION].concat(), Compression::new(4));
        let header = toml::to_string(self).expect("the header has only TOML's types");
        out.write_all(&(header.len() as u32).to_le_bytes())?;
        out.write_all(header.as_bytes())?;
        for grid in &self.grids {
            out.write_all(bytemuck::cast_slice(&grid.solid))?;
        }
        for plane in &self.planes {
            let length = self.grids[plane.grid].frame_length();
            let before = std::iter::repeat_n(&0, length).chain(&plane.codes);
            let changes = plane.codes.iter().zip(before).map(|(code, &before)| {
                // Small changes of either sign become small numbers.
                let change = code.wrapping_sub(before) as i16;
                ((change << 1) ^ (change >> 15)).to_le_bytes()
            });
            for half in 0..2 {
                out.write_all(&changes.clone().map(|bytes| bytes[half]).collect::<Vec<u8>>())?;
            }
        }
        out.finish()
    }

    /// The reverse of [`Self::to_stored`].
    pub(crate) fn from_stored(bytes: Vec<u8>) -> Result<Self> {
        let Some(stream) = bytes[SIGN.len()..].strip_prefix(VERSION) else {
            return Err(Error::new("A newer Muster wrote this copy of a fire. Open it with that."));
        };
        let data = Self::read(&mut ZlibDecoder::new(stream)).ok_or_else(|| {
            Error::new(
                "This copy of a fire is cut off or damaged. Save it again, or name the .smv file.",
            )
        })?;
        Ok(Self { stored: bytes.into(), ..data })
    }

    fn read(stream: &mut impl Read) -> Option<Self> {
        let mut take = |count: u64| {
            let mut bytes = Vec::new();
            stream.take(count).read_to_end(&mut bytes).ok()?;
            (bytes.len() as u64 == count).then_some(bytes)
        };
        let length = u32::from_le_bytes(take(4)?.try_into().ok()?).into();
        let header = take(Some(length).filter(|&length| length <= MOST_HEADER_BYTES)?)?;
        let mut data = toml::from_slice::<Self>(&header).ok().filter(Self::is_sound)?;
        for grid in &mut data.grids {
            let cells = grid.size().iter().product::<usize>();
            grid.solid = take(cells as u64)?.into_iter().map(|byte| byte != 0).collect();
        }
        for plane in &mut data.planes {
            let length = data.grids[plane.grid].frame_length();
            let count = length * data.clocks[plane.clock].len();
            let (low, high) = (take(count as u64)?, take(count as u64)?);
            plane.codes.reserve_exact(count);
            for at in 0..count {
                let folded = u16::from_le_bytes([low[at], high[at]]);
                let before = at.checked_sub(length).map_or(0, |before| plane.codes[before]);
                plane.codes.push(before.wrapping_add((folded >> 1) ^ (folded & 1).wrapping_neg()));
            }
        }
        // Reading to the end checks the stream's sum.
        (stream.read(&mut [0]).ok()? == 0).then_some(data)
    }

    /// Whether a header can be used without further checks.
    fn is_sound(&self) -> bool {
        let rises = |values: &Vec<f32>, least: usize| {
            values.len() >= least
                && values.iter().all(|value| value.abs() < 1e9)
                && values.is_sorted_by(|a, b| a < b)
        };
        let points = |grid: usize| {
            Some(
                self.grids.get(grid)?.edges.iter().map(|edges| edges.len() as u64).product::<u64>(),
            )
        };
        let values = self.planes.iter().try_fold(0_u64, |sum, plane| {
            sum.checked_add(
                points(plane.grid)?.checked_mul(self.clocks.get(plane.clock)?.len() as u64)?,
            )
        });
        // Cell-centred grids have up to four corners for each value.
        values.is_some_and(|values| (1..=4 * MOST_VALUES).contains(&values))
            && self.grids.len() <= self.planes.len()
            && (0..self.grids.len()).filter_map(points).sum::<u64>() <= 4 * MOST_VALUES
            && self.clocks.iter().all(|clock| rises(clock, 1))
            && self.grids.iter().all(|grid| grid.edges.iter().all(|edges| rises(edges, 2)))
    }
}
