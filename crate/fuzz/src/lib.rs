//! What is asked of each of Muster's readers, whatever its input: it refuses the input, or it gives
//! a project that runs, accounts for everyone, and comes back the same from a bundle.

mod seeds;

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use muster::internal::{Colour, Files, Picture, Raster, Runner, Study};
use muster::{Project, Run};

/// Larger inputs only take longer. Their limits have tests of their own.
const MOST_PIXELS: usize = 40_000;
const MOST_PEOPLE: u64 = 300;
const MOST_CASES: usize = 4;

/// Parts the files of a folder, each of which starts with a line that is its path.
const FILE_SEPARATOR: &[u8] = b"\n\x1c\x1c\x1c";

/// One way into Muster.
pub struct Reader {
    /// The name that `scripts/fuzz` takes, and that of the reader's folder of findings.
    pub name: &'static str,
    /// Panics if the reader misbehaves.
    pub read: fn(&[u8]),
    /// Sound inputs for the fuzzer to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// Every reader that is Muster's own.
pub static READERS: [Reader; 7] = [
    Reader { name: "keys", read: keys, seeds: seeds::keys },
    Reader { name: "conf", read: conf, seeds: seeds::confs },
    Reader { name: "matrix", read: matrix, seeds: seeds::matrices },
    Reader { name: "link", read: link, seeds: seeds::links },
    Reader { name: "bundle", read: bundle, seeds: seeds::bundles },
    Reader { name: "picture", read: picture, seeds: seeds::pictures },
    Reader { name: "fire", read: fire, seeds: seeds::fires },
];

/// Lines of `key=value`.
fn keys(input: &[u8]) {
    let mut project = seeds::building();
    for line in String::from_utf8_lossy(input).lines().take(8) {
        let (key, value) = line.split_once('=').unwrap_or((line, ""));
        let before = project.clone();
        if project.set(key, value).is_err() {
            assert_eq!(project, before, "a refused setting changed the project");
        }
    }
    if project != seeds::building() {
        exercise(&project);
    }
}

fn conf(input: &[u8]) {
    Project::open("a.conf", input, |_| Ok(seeds::plan().encode())).iter().for_each(exercise);
}

fn matrix(input: &[u8]) {
    let missing = |_: &str| Err(std::io::ErrorKind::NotFound.into());
    Project::open("a.txt", input, missing).iter().for_each(exercise);
}

fn link(input: &[u8]) {
    Project::from_link(&String::from_utf8_lossy(input)).iter().for_each(exercise);
    Files::from(vec![("link.txt".to_owned(), input.to_vec())]).unpacked().iter().for_each(open);
}

/// A zip, or the files of a folder. Changing those needs no checksum to be mended.
fn bundle(input: &[u8]) {
    if input.starts_with(b"PK") {
        return Files::from_bundle(input).iter().for_each(open);
    }
    let (mut rest, mut named) = (input, Vec::new());
    while !rest.is_empty() {
        let end = rest.windows(FILE_SEPARATOR.len()).position(|part| part == FILE_SEPARATOR);
        let file = &rest[..end.unwrap_or(rest.len())];
        rest = rest.get(file.len() + FILE_SEPARATOR.len()..).unwrap_or_default();
        let (path, content) =
            file.split_at(file.iter().position(|&byte| byte == b'\n').unwrap_or(0));
        let path = String::from_utf8_lossy(path).into_owned();
        let content = if path.ends_with("png") {
            seeds::plan().encode()
        } else {
            content.get(1..).unwrap_or_default().to_vec()
        };
        named.push((path, content));
    }
    Files::from(named).unpacked().iter().for_each(open);
}

fn open(files: &Files) {
    match Study::among(files) {
        Some(Ok(study)) if study.case_count() <= MOST_CASES => {
            let runs = (0..study.case_count()).map(|case| case * study.seeds().len());
            if runs.flat_map(|run| study.project_of_run(run)).all(|project| is_small(&project)) {
                drop(Runner::new(study).check());
            }
        }
        Some(_) => {}
        None => files.open(None).iter().for_each(exercise),
    }
}

/// A picture's file, or else a width, sixteen colours and pixels.
fn picture(input: &[u8]) {
    let file = match input {
        [kind @ 0..=1, width, rest @ ..] if rest.len() > 48 + usize::from(*width) => {
            let (colours, pixels) = rest.split_at(48);
            let (width, palette) =
                (usize::from(*width) + 1, colours.as_chunks().0.iter().copied().map(Colour));
            let indices =
                pixels[..pixels.len() / width * width].iter().map(|pixel| u16::from(pixel % 16));
            let (height, indexed) = (pixels.len() / width, *kind == 1);
            Picture {
                width,
                height,
                palette: palette.collect(),
                indices: indices.collect(),
                indexed,
            }
            .encode()
        }
        _ => input.to_vec(),
    };
    if Raster::size_of(&file).is_ok_and(|[width, height]| width * height > MOST_PIXELS) {
        return;
    }
    Project::open("a.png", &file, |_| unreachable!("a picture names no file"))
        .iter()
        .for_each(exercise);
    let Ok(project) = Project::open("a.toml", seeds::BY_COLOUR.as_bytes(), |_| Ok(file.clone()))
    else {
        return;
    };
    let (raster, picture) = (
        Raster::decode(&file, &mut Vec::new()).expect("it has just been read"),
        &project.pictures()[0],
    );
    for (&id, &index) in raster.pixels.iter().zip(&picture.indices) {
        let (Colour([red, green, blue]), flat) =
            (raster.colours[id as usize], picture.palette[usize::from(index)]);
        assert!(
            !(red == green && green == blue && flat == seeds::GREEN),
            "a grey pixel became the exit"
        );
    }
}

/// The index of an FDS run and the slice that stands for all its files, or else a compact copy before it is packed.
fn fire(input: &[u8]) {
    let end = input.windows(FILE_SEPARATOR.len()).position(|part| part == FILE_SEPARATOR);
    let (index, slice) = match end {
        Some(end) => (input[..end].to_vec(), &input[end + FILE_SEPARATOR.len()..]),
        None => {
            let mut packed = ZlibEncoder::new(seeds::FIRE_SIGN.to_vec(), Compression::fast());
            packed.write_all(input).expect("it writes to memory");
            (packed.finish().expect("it writes to memory"), &[][..])
        }
    };
    let mut project = seeds::building();
    let mut read = |name: &str| Ok(if name == "a.smv" { index.clone() } else { slice.to_vec() });
    if project.set_fire("a.smv", &mut read).is_ok() {
        exercise(&project);
    }
}

fn is_small(project: &Project) -> bool {
    let pixels: usize = project.pictures().iter().map(|picture| picture.indices.len()).sum();
    pixels <= MOST_PIXELS && project.scenario().head_count() <= MOST_PEOPLE
}

fn exercise(project: &Project) {
    let first_steps = |project: &Project| {
        let mut run = Run::new(project)?.analysed();
        (0..3).for_each(|_| run.step());
        Ok::<_, muster::Error>(run.summary())
    };
    let Some(Ok(summary)) = is_small(project).then(|| first_steps(project)) else { return };
    assert_eq!(
        summary.people,
        summary.evacuated + summary.injured + summary.inside + summary.not_placed
    );
    let bundle = project.to_bundle().expect("what runs can be stored");
    let stored = Files::from_bundle(&bundle)
        .and_then(|files| files.open(None))
        .expect("what is stored opens");
    let again = first_steps(&stored).expect("what is stored runs");
    assert_eq!((again.people, again.state_hash), (summary.people, summary.state_hash));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_and_every_finding_is_read_without_a_fault() {
        for reader in &READERS {
            let findings = std::fs::read_dir(format!(
                "{}/findings/{}",
                env!("CARGO_MANIFEST_DIR"),
                reader.name
            ));
            let findings = findings
                .into_iter()
                .flatten()
                .map(|file| std::fs::read(file.unwrap().path()).unwrap());
            (reader.seeds)().into_iter().chain(findings).for_each(|input| (reader.read)(&input));
        }
    }

    #[test]
    fn the_seeds_reach_a_run() {
        assert!(Run::new(&seeds::building()).is_ok());
        assert!(Run::new(&seeds::burning()).unwrap().finish().max_fed > 0.0);
        for conf in seeds::confs() {
            Run::new(&Project::open("a.conf", &conf, |_| Ok(seeds::plan().encode())).unwrap())
                .unwrap();
        }
    }
}
