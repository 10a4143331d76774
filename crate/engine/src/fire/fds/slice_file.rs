//! Reads a `.sf` file a part at a time. It is a row of little-endian Fortran records, each between two copies of its
//! length: three names, the bounds, and then a time and the values for each frame.

use super::index::Slice;
use crate::error::{Error, Result};
use crate::fetch::Parts;

const NAME_BYTES: usize = 30;
const BOUNDS_AT: usize = 3 * (NAME_BYTES + 8);
const HEADER_BYTES: usize = BOUNDS_AT + 32;
/// The record of a frame's time, and the first length of its values.
const FRAME_HEAD_BYTES: usize = 16;
/// The most values in one level of a slice.
const MOST_POINTS: u64 = 16_000_000;
/// Less than this is not worth a read of its own.
const LEAST_READ: u64 = 32 << 10;

pub struct SliceFile<'a> {
    slice: &'a Slice,
    parts: Parts,
    /// The bytes that were last read, with their offset.
    window: (u64, Vec<u8>),
    /// The bytes of a frame's values.
    value_bytes: u64,
    /// How many whole frames there are. A run that is not finished may end within another.
    pub frames: usize,
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

impl<'a> SliceFile<'a> {
    /// Checks that the file is the one that the index describes.
    pub fn open(slice: &'a Slice, parts: Parts) -> Result<Self> {
        let [columns, rows, levels] = slice.size().map(|count| count as u64);
        let value_bytes = (4 * columns * rows).saturating_mul(levels);
        let frames = parts.length.saturating_sub(HEADER_BYTES as u64)
            / value_bytes.saturating_add(FRAME_HEAD_BYTES as u64 + 4);
        let mut file =
            Self { slice, parts, window: (0, Vec::new()), value_bytes, frames: frames as usize };
        if file.parts.length < HEADER_BYTES as u64 {
            return Err(file.damage("it ends within its header"));
        }
        let header = file.bytes(0, HEADER_BYTES)?.to_vec();
        let is_record = |at: usize, length: usize| {
            [at, at + 4 + length].iter().all(|&end| word(&header, end) as usize == length)
        };
        if !(0..3).all(|name| is_record(name * (NAME_BYTES + 8), NAME_BYTES))
            || !is_record(BOUNDS_AT, 24)
        {
            return Err(file.damage("it does not start as a slice does"));
        }
        let label = String::from_utf8_lossy(&header[4..4 + NAME_BYTES]).trim().to_ascii_uppercase();
        let bounds = (0..6).map(|at| word(&header, BOUNDS_AT + 4 + 4 * at) as usize);
        if label.is_empty() || !slice.label.starts_with(&label) || !bounds.eq(slice.bounds.concat())
        {
            return Err(file.damage("it holds another slice than the index says"));
        }
        if columns * rows > MOST_POINTS {
            return Err(Error::new(format!(
                "The slice \"{}\" has over 16 million cells in a level. Run FDS with smaller meshes.",
                slice.file
            )));
        }
        if frames == 0 {
            return Err(file.damage("it has no whole frame"));
        }
        Ok(file)
    }

    pub fn damage(&self, cause: &str) -> Error {
        Error::new(format!(
            "The slice \"{}\" is damaged: {cause}. Copy it again from the run that wrote the .smv file.",
            self.slice.file
        ))
    }

    /// The time of a frame, s.
    pub fn time(&mut self, frame: usize) -> Result<f32> {
        let head = self.bytes(self.start_of(frame), FRAME_HEAD_BYTES)?;
        let [opening, time, closing, length] = [0, 4, 8, 12].map(|at| word(head, at));
        let time = f32::from_bits(time);
        let is_sound = [opening, closing] == [4; 2] && u64::from(length) == self.value_bytes;
        if is_sound && time.abs() < 1e8 { Ok(time) } else { Err(self.broken(frame)) }
    }

    /// The values of a frame at a node along z, row by row.
    pub fn level(&mut self, frame: usize, node: usize) -> Result<Vec<f32>> {
        let ([columns, rows, _], start) =
            (self.slice.size(), self.start_of(frame) + FRAME_HEAD_BYTES as u64);
        let length = 4 * columns * rows;
        let offset = start + (node - self.slice.bounds[2][0]) as u64 * length as u64;
        let bytes = self.bytes(offset, length)?;
        let values = (0..length).step_by(4).map(|at| f32::from_bits(word(bytes, at))).collect();
        let closing = word(self.bytes(start + self.value_bytes, 4)?, 0);
        if u64::from(closing) == self.value_bytes { Ok(values) } else { Err(self.broken(frame)) }
    }

    fn broken(&self, frame: usize) -> Error {
        self.damage(&format!("its frame {} of {} is broken", frame + 1, self.frames))
    }

    fn start_of(&self, frame: usize) -> u64 {
        HEADER_BYTES as u64 + frame as u64 * (self.value_bytes + FRAME_HEAD_BYTES as u64 + 4)
    }

    fn bytes(&mut self, offset: u64, count: usize) -> Result<&[u8]> {
        let (start, held) = (self.window.0, self.window.1.len() as u64);
        if offset < start || offset + count as u64 > start + held {
            let wanted =
                (count as u64 + 4).max(LEAST_READ).min(self.parts.length - offset) as usize;
            let bytes = (self.parts.read)(offset, wanted).map_err(|cause| {
                Error::new(format!("The slice \"{}\" cannot be read: {cause}.", self.slice.file))
            })?;
            if bytes.len() < count {
                return Err(self.damage("it became shorter while it was read"));
            }
            self.window = (offset, bytes);
        }
        Ok(&self.window.1[(offset - self.window.0) as usize..][..count])
    }
}
