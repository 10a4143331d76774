//! How the engine gets the files that another file names, whole or a part at a time.

use std::io;

/// Fetches files by the names that another file gives them. A missing one is `NotFound`.
pub trait Fetch {
    /// All of a file.
    fn whole(&mut self, named: &str) -> io::Result<Vec<u8>>;

    /// A file that may be too large to hold.
    fn in_parts(&mut self, named: &str) -> io::Result<Parts> {
        self.whole(named).map(Parts::from)
    }
}

impl<F: FnMut(&str) -> io::Result<Vec<u8>>> Fetch for F {
    fn whole(&mut self, named: &str) -> io::Result<Vec<u8>> {
        self(named)
    }
}

/// A file of which any part can be read.
pub struct Parts {
    /// The file's size in bytes.
    pub length: u64,
    /// Reads so many bytes from an offset. They lie within the file.
    pub read: Box<dyn Fn(u64, usize) -> io::Result<Vec<u8>>>,
}

impl From<Vec<u8>> for Parts {
    fn from(bytes: Vec<u8>) -> Self {
        Self {
            length: bytes.len() as u64,
            read: Box::new(move |offset, count| Ok(bytes[offset as usize..][..count].to_vec())),
        }
    }
}
