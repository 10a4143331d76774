//! Reads files and folders.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use muster::internal::{Fetch, Files, Parts, paths};

/// Links among folders could lead on for ever.
const MOST_LEVELS: usize = 16;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = File::open(path)?;
    if file.metadata()?.len() <= Files::LARGEST_BYTES {
        // A device or a pipe has no length to check beforehand.
        file.take(Files::LARGEST_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= Files::LARGEST_BYTES {
            return Ok(bytes);
        }
    }
    Err(Files::too_large())
}

/// Opens a file for reading in parts.
fn open(path: &Path) -> io::Result<Parts> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let read = move |offset: u64, count: usize| {
        let (mut file, mut bytes) = (&file, vec![0; count]);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(&mut bytes).map(|()| bytes)
    };
    Ok(Parts { length, read: Box::new(read) })
}

/// The files in a folder and below it, none of them read yet. Hidden folders are passed over, and so
/// is any below the top that would bring too many files.
pub fn list(top: &Path) -> io::Result<Files> {
    let (mut files, mut count) = (Files::default(), 0);
    let mut folders = VecDeque::from([String::new()]);
    while let Some(folder) = folders.pop_front() {
        let entries = match fs::read_dir(top.join(&folder)) {
            Ok(entries) => entries.flatten().take(Files::MOST + 1).collect::<Vec<_>>(),
            Err(error) if folder.is_empty() => return Err(error),
            Err(_) => continue,
        };
        if !folder.is_empty() && count + entries.len() > Files::MOST {
            continue;
        }
        count += entries.len();
        for entry in entries {
            let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
            let Ok(found) = fs::metadata(&path) else { continue };
            if found.is_file() {
                let again = path.clone();
                files.add_large(
                    &format!("{folder}{name}"),
                    found.len(),
                    move || read(&path),
                    move || open(&again),
                );
            } else if found.is_dir()
                && !paths::is_clutter(&name)
                && folder.matches('/').count() < MOST_LEVELS
            {
                folders.push_back(format!("{folder}{name}/"));
            }
        }
    }
    Ok(files)
}

/// The files that one in a folder names. They may be named with backslashes, in other letter case,
/// or with their accents composed in another way.
pub struct Folder<'a>(pub &'a Path);

impl Folder<'_> {
    fn path_of(&self, named: &str) -> io::Result<PathBuf> {
        let mut path = self.0.join(named);
        if !path.exists() {
            path =
                Path::new(".").join(if named.starts_with('/') { Path::new("/") } else { self.0 });
            for part in paths::parts(named) {
                path = path.join(spelling_in(&path, part)?);
            }
        }
        Ok(path)
    }
}

impl Fetch for Folder<'_> {
    fn whole(&mut self, named: &str) -> io::Result<Vec<u8>> {
        read(&self.path_of(named)?).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                io::Error::new(error.kind(), "it is missing. Put it beside the file that names it")
            }
            _ => error,
        })
    }

    fn in_parts(&mut self, named: &str) -> io::Result<Parts> {
        open(&self.path_of(named)?)
    }
}

/// The name that a folder has for a file or a folder.
fn spelling_in(folder: &Path, name: &str) -> io::Result<String> {
    if folder.join(name).exists() {
        return Ok(name.to_owned());
    }
    let names = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok());
    let wanted = paths::folded(name);
    let mut alike: Vec<String> = names.filter(|other| paths::folded(other) == wanted).collect();
    if alike.len() > 1 {
        alike.sort();
        return Err(io::Error::other(format!(
            "it could be any of \"{}\". Spell it as one of them",
            alike.join("\", \"")
        )));
    }
    Ok(alike.pop().unwrap_or(name.to_owned()))
}
