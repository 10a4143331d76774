//! The manual's commands and sample scenarios work as they are written, and its links lead somewhere.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::{files_in, root};
use tempfile::TempDir;

/// Every page in every folder of the manual, and the README.
fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in("docs").into_iter().chain([root().join("README.md")]);
    let paths = paths.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// The examples, with the concert hall standing in for the pictures that a reader would bring.
fn desk() -> TempDir {
    let desk = tempfile::tempdir().unwrap();
    let copy = |from: &Path, to: &str| {
        let folder = desk.path().join(to);
        fs::create_dir_all(&folder).unwrap();
        for file in files_in(from) {
            fs::copy(&file, folder.join(file.file_name().unwrap())).unwrap();
        }
    };
    copy(Path::new("examples"), "");
    if let Some(corpus) = std::env::var_os("MUSTER_CORPUS").map(PathBuf::from) {
        copy(&corpus.join("ship-deck"), "");
        copy(&corpus.join("fire/room"), "fds");
    }
    for name in ["hall-two-doors.png", "drawing.png"] {
        fs::copy(desk.path().join("hall.png"), desk.path().join(name)).unwrap();
    }
    fs::write(desk.path().join("office.dxf"), support::drawings::OFFICE.dxf()).unwrap();
    fs::write(desk.path().join("house.ifc"), support::model::house(0.0)).unwrap();
    fs::write(desk.path().join("liner.toml"), support::SMALL_SHIP).unwrap();
    desk
}

/// Returns what the command printed.
fn assert_works(desk: &TempDir, arguments: &[&str], page: &Path) -> String {
    let output = support::command(arguments).current_dir(desk).output().unwrap();
    assert!(
        output.status.success(),
        "{page:?} {arguments:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_sample_opens_whole_or_as_part_of_the_concert_hall() {
    let (desk, mut samples) = (desk(), 0);
    for (path, page) in pages() {
        for sample in blocks(&page, "toml") {
            let base = if sample.contains("version =") {
                ""
            } else {
                include_str!("../../../examples/showcase/hall.toml")
            };
            let mut whole: toml::Table = base.parse().unwrap();
            whole.extend(sample.parse::<toml::Table>().unwrap());
            fs::write(desk.path().join("sample.toml"), whole.to_string()).unwrap();
            assert_works(&desk, &["check", "sample.toml"], &path);
            samples += 1;
        }
    }
    assert!(samples >= 6);
}

#[test]
fn every_command_runs_and_prints_what_its_page_quotes() {
    let mut commands = 0;
    for (path, page) in pages() {
        let (desk, mut printed) = (desk(), String::new());
        // A sample that starts with a file's name is one that the reader is told to save.
        for sample in blocks(&page, "toml") {
            if let Some(name) = sample.lines().next().and_then(|line| line.strip_prefix("# ")) {
                fs::write(desk.path().join(name), sample).unwrap();
            }
        }
        for line in blocks(&page, "sh").flat_map(str::lines) {
            // The recipes for shards are run whole by tests/interop.
            if !line.starts_with("muster ") || line.starts_with("muster merge") {
                continue;
            }
            let mut words = shlex::split(line).unwrap().split_off(1);
            if words[1..].iter().any(|word| word.ends_with(".conf") || word.contains("fds/"))
                && std::env::var_os("MUSTER_CORPUS").is_none()
            {
                eprintln!("skipped: MUSTER_CORPUS is not set");
                continue;
            }
            // What takes minutes is cut down to one run. For a whole ship even that is too long.
            match words[0].as_str() {
                "study" | "improve" => words.extend(["--shard".into(), "1/9999".into()]),
                "imo" if words[1].starts_with("example:") => {
                    words = vec!["check".into(), words.remove(1)]
                }
                "imo" => words.extend(["--runs".into(), "1".into()]),
                "validate" => words.push("RiMEA 7".into()),
                _ => {}
            }
            fs::create_dir_all(desk.path().join("docs")).unwrap();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            _ = fs::remove_dir_all(desk.path().join("results"));
            printed += &assert_works(&desk, &words, &path);
            commands += 1;
        }
        for quoted in blocks(&page, "text").flat_map(str::lines) {
            assert!(printed.contains(quoted), "{path:?} quotes {quoted:?}, but not from {printed}");
        }
    }
    assert!(commands >= 12);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let slug = |heading: &str| {
        heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && !" -".contains(c), "")
            .replace(' ', "-")
    };
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = fs::read(&file).unwrap_or_else(|_| panic!("{path:?}: {target}"));
            let is_there = String::from_utf8_lossy(&text)
                .lines()
                .any(|line| line.starts_with('#') && slug(line) == heading);
            assert!(heading.is_empty() || is_there, "{path:?}: {target}");
        }
    }
}

#[test]
fn every_example_starts_with_the_question_that_it_answers() {
    for file in files_in("examples").iter().filter(|file| file.extension().unwrap() == "toml") {
        let text = fs::read_to_string(file).unwrap();
        assert!(text.starts_with("# ") && text.lines().next().unwrap().ends_with('?'), "{file:?}");
    }
}
