//! The manual's commands and sample scenarios work as they are written, and its links lead somewhere.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::{files_in, root};
use tempfile::TempDir;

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
    let corpus = std::env::var_os("MUSTER_CORPUS")
        .map(|corpus| files_in(Path::new(&corpus).join("ship-deck")));
    for file in files_in("examples").into_iter().chain(corpus.unwrap_or_default()) {
        fs::copy(&file, desk.path().join(file.file_name().unwrap())).unwrap();
    }
    for name in ["hall-two-doors.png", "drawing.png"] {
        fs::copy(desk.path().join("hall.png"), desk.path().join(name)).unwrap();
    }
    fs::write(desk.path().join("office.dxf"), support::drawings::OFFICE.dxf()).unwrap();
    fs::write(desk.path().join("liner.toml"), support::SMALL_SHIP).unwrap();
    desk
}

fn assert_works(desk: &TempDir, arguments: &[&str], page: &Path) {
    let output = support::command(arguments).current_dir(desk).output().unwrap();
    assert!(
        output.status.success(),
        "{page:?} {arguments:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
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
fn every_command_runs() {
    let mut commands = 0;
    for (path, page) in pages() {
        let desk = desk();
        for line in blocks(&page, "sh").flat_map(str::lines) {
            // The recipes for shards are run whole by tests/interop.
            if !line.starts_with("muster ") || line.starts_with("muster merge") {
                continue;
            }
            let mut words = shlex::split(line).unwrap().split_off(1);
            if words[1..].iter().any(|word| word.ends_with(".conf"))
                && std::env::var_os("MUSTER_CORPUS").is_none()
            {
                eprintln!("skipped: MUSTER_CORPUS is not set");
                continue;
            }
            // What takes minutes is cut down to one run.
            match words[0].as_str() {
                "study" | "improve" => words.extend(["--shard".into(), "1/9999".into()]),
                "imo" => words.extend(["--runs".into(), "1".into()]),
                "validate" => words.push("RiMEA 7".into()),
                _ => {}
            }
            fs::create_dir_all(desk.path().join("docs")).unwrap();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            _ = fs::remove_dir_all(desk.path().join("results"));
            assert_works(&desk, &words, &path);
            commands += 1;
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
