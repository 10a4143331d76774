//! Reads files and folders.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use muster::internal::{Files, paths};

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
                files.add(&format!("{folder}{name}"), found.len(), move || read(&path));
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

/// Reads a file that one in `folder` names. It may be named with backslashes, in other letter case,
/// or with its accents composed in another way.
pub fn read_beside(folder: &Path, named: &str) -> io::Result<Vec<u8>> {
    let mut path = folder.join(named);
    if !path.exists() {
        path = Path::new(".").join(if named.starts_with('/') { Path::new("/") } else { folder });
        for part in paths::parts(named) {
            path = path.join(spelling_in(&path, part)?);
        }
    }
    read(&path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            io::Error::other("it is missing. Put it beside the file that names it")
        }
        _ => error,
    })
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
