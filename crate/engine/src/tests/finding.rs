//! A folder, its zip from any system, and loose files: which file opens, and which it names.

use proptest::prelude::*;

use super::bad_input::assert_says;
use super::drawing::Drawing;
use super::generated::seeded;
use super::pictures::{by_colour, hash, two_rooms};
use super::saving::{every_way, reordered};
use crate::project::{Files, NamedFile, archive};
use crate::study::Study;
use crate::{Error, Project};

fn room(door: f32) -> Drawing {
    Drawing::open(8.0, 6.0, 0.1)
        .wall([6.0, door, 6.2, 6.0])
        .zone([0.0, 0.0, 5.0, 6.0], 12)
        .exit([7.0, 0.0, 8.0, 6.0], None)
}

fn file(path: &str, bytes: impl Into<Vec<u8>>) -> NamedFile {
    (path.to_owned(), bytes.into())
}

fn plan(path: &str, door: f32) -> NamedFile {
    file(path, room(door).picture.encode())
}

fn scenario(path: &str, image: &str) -> NamedFile {
    file(path, room(1.0).toml().replace("plan.png", image))
}

fn zipped(files: &[NamedFile]) -> Result<Project, Error> {
    Project::open("a.zip", &archive::pack(files), |_| unreachable!())
}

#[track_caller]
fn assert_is_narrow_room(opened: Result<Project, Error>) {
    let project = opened.unwrap();
    assert_eq!(
        (hash(&project), project.warnings()),
        (hash(&room(1.0).project(&["seed=1"])), vec![])
    );
}

/// A zip with other bytes in place of a name's placeholder, which has their length.
fn with_raw_name(files: &[NamedFile], placeholder: &str, raw: &[u8]) -> Vec<u8> {
    let mut zip = archive::pack(files);
    while let Some(at) = zip.windows(raw.len()).position(|bytes| bytes == placeholder.as_bytes()) {
        zip[at..at + raw.len()].copy_from_slice(raw);
    }
    zip
}

const STUDY: &str = "version = 1\nseeds = 1\nvariants = [{ scenario = \"narrow/s.toml\" }, { scenario = \"wide/s.toml\" }]";

fn doors() -> Vec<NamedFile> {
    vec![
        file("doors/study.toml", STUDY),
        scenario("doors/narrow/s.toml", "plan.png"),
        scenario("doors/wide/s.toml", "plan.png"),
        plan("doors/narrow/plan.png", 1.0),
        plan("doors/wide/plan.png", 3.0),
    ]
}

#[test]
fn each_variant_of_a_zipped_study_gets_the_plan_beside_it() {
    let study = Study::from_bundle(&archive::pack(&doors())).unwrap();
    let hashes: Vec<_> = study.variants().iter().map(|variant| hash(&variant.project)).collect();
    assert_eq!(hashes, [1.0, 3.0].map(|door| hash(&room(door).project(&["seed=1"]))));
}

#[test]
fn two_files_of_one_name_in_a_zip_are_refused_if_they_differ_and_are_needed() {
    let with_second = |first: NamedFile, second: NamedFile| {
        let (name, placeholder) = (first.0.clone(), second.0.clone());
        let mut files = vec![scenario("s.toml", "plan.png"), plan("plan.png", 1.0), second];
        files.extend((!files.contains(&first)).then_some(first));
        let zip = with_raw_name(&files, &placeholder, name.as_bytes());
        Project::open("a.zip", &zip, |_| unreachable!())
    };
    for (first, second) in [
        (plan("plan.png", 1.0), plan("copy.png", 3.0)),
        (scenario("s.toml", "plan.png"), scenario("t.toml", "./plan.png")),
    ] {
        assert_says(with_second(first, second).unwrap_err(), &["two different files"]);
    }
    assert_is_narrow_room(with_second(plan("plan.png", 1.0), plan("copy.png", 1.0)));
    assert_is_narrow_room(with_second(file("old.md", "a"), file("new.md", "b")));
}

#[test]
fn one_file_never_serves_for_two() {
    for missing in 1..5 {
        let mut files = doors();
        files.remove(missing);
        assert_says(
            Study::from_bundle(&archive::pack(&files)).unwrap_err(),
            &["would have to serve as both"],
        );
    }
}

#[test]
fn an_old_copy_in_another_folder_is_not_taken() {
    let old = [plan("top/old/plan.png", 3.0), scenario("top/old/s.toml", "plan.png")];
    assert_is_narrow_room(zipped(
        &[&old[..], &[plan("top/plan.png", 1.0), scenario("top/s.toml", "plan.png")]].concat(),
    ));
}

#[test]
fn a_file_elsewhere_is_used_with_a_warning_and_two_are_refused() {
    let mut files = vec![scenario("s.toml", "C:/Users/me/plan.png"), plan("a/plan.png", 1.0)];
    assert_says(
        &zipped(&files).unwrap().warnings()[0],
        &["\"a/plan.png\" for \"C:/Users/me/plan.png\""],
    );
    files.push(plan("b/plan.png", 3.0));
    assert_says(zipped(&files).unwrap_err(), &["any of \"a/plan.png\", \"b/plan.png\""]);
    let cased = [scenario("s.toml", "plan.png"), plan("Plan.png", 1.0), plan("PLAN.png", 3.0)];
    assert_says(zipped(&cased).unwrap_err(), &["any of"]);
}

#[test]
fn two_studies_are_refused() {
    let files = Files::from([doors(), vec![file("doors/other.toml", STUDY)]].concat());
    assert_says(
        Study::anywhere_among(&files).unwrap_err(),
        &["doors/other.toml, doors/study.toml"],
    );
    assert!(Study::among(&files).is_none() && files.open(None).is_err());
}

#[test]
fn the_open_plan_serves_only_a_scenario_that_comes_alone() {
    let open = room(3.0).project(&["seed=1"]);
    let alone = Files::from(vec![scenario("s.toml", "plan.png")]).open(Some(&open)).unwrap();
    assert_says(&alone.warnings()[0], &["the plan that was open"]);
    let folder = Files::from(vec![scenario("a/s.toml", "plan.png"), plan("a/other.png", 1.0)]);
    assert_says(folder.open(Some(&open)).unwrap_err(), &["not among the files"]);
}

#[test]
fn names_in_a_zip_are_found_in_any_code_page() {
    for (name, raw) in [
        ("Første", &b"F\x9brste"[..]),
        ("Łódź-1", b"\x9d\xa2d\xab-1"),
        ("Первый", b"\x8f\xa5\xe0\xa2\xeb\xa9"),
        ("Bühne1", b"B\xfchne1"),
        ("1階表x", b"1\x8aK\x95\\x"),
    ] {
        let files = [
            scenario("top/s.toml", &format!("{name}.png")),
            plan("top/QQQQQQ.png", 1.0),
            plan("top/other.png", 3.0),
        ];
        let zip = with_raw_name(&files, "QQQQQQ", raw);
        let project = Project::open("a.zip", &zip, |_| unreachable!()).unwrap();
        assert_eq!(hash(&project), hash(&room(1.0).project(&["seed=1"])));
        // Only wide letters are matched by their number.
        assert_eq!(project.warnings().len(), usize::from(name.contains('階')), "{name}");
        let files = [scenario("QQQQQQ/s.toml", "plan.png"), plan("QQQQQQ/plan.png", 1.0)];
        assert_is_narrow_room(Project::open(
            "a.zip",
            &with_raw_name(&files, "QQQQQQ", raw),
            |_| unreachable!(),
        ));
    }
}

#[test]
fn a_name_that_is_matched_only_by_its_length_gets_a_warning() {
    let files = [scenario("s.toml", "新図面.png"), plan("QQQQQQ.png", 1.0)];
    let zip = with_raw_name(&files, "QQQQQQ", b"\x8b\x8c\x90\x7d\x96\xca");
    let project = Project::open("a.zip", &zip, |_| unreachable!()).unwrap();
    assert_says(project.warnings().concat(), &["新図面.png", "not Unicode"]);
}

#[test]
fn a_path_whose_backslash_toml_took_for_an_escape_is_found() {
    assert_is_narrow_room(zipped(&[
        scenario("s.toml", "plans\\new.png"),
        plan("plans/new.png", 1.0),
    ]));
}

#[test]
fn a_lone_picture_opens_among_clutter_and_notes() {
    let others = [
        "top/Thumbs.db",
        "top/notes.txt",
        "top/._plan.png",
        "__MACOSX/top/._plan.png",
        "top/film.mp4",
    ];
    let files =
        [others.map(|path| file(path, "Dear all")).to_vec(), vec![plan("top/plan.png", 1.0)]]
            .concat();
    assert_eq!(
        hash(&zipped(&files).unwrap()),
        hash(&super::pictures::bare(&room(1.0).picture.encode()))
    );
}

#[test]
fn a_file_that_is_not_needed_is_not_read() {
    let mut files = Files::from(vec![scenario("s.toml", "plan.png"), plan("plan.png", 1.0)]);
    files.add("film.mp4", 450_000_000, || unreachable!());
    files.add("results/trajectories.txt", 450_000_000, || unreachable!());
    assert_is_narrow_room(files.open(None));
    files.add("huge.png", 450_000_000, || unreachable!());
    files.add("a/t.toml", 1, || unreachable!());
    assert_is_narrow_room(files.open(None));
}

#[test]
fn a_zipped_bundle_opens_and_endless_zips_do_not() {
    let wrapped = |inner: Vec<u8>| archive::pack(&[file("mail/a.muster", inner)]);
    let once = wrapped(room(1.0).project(&["seed=1"]).to_bundle().unwrap());
    assert_is_narrow_room(Project::open("a.zip", &once, |_| unreachable!()));
    let deep = (0..6).fold(once, |inner, _| wrapped(inner));
    assert_says(Project::open("a.zip", &deep, |_| unreachable!()).unwrap_err(), &["deep"]);
}

#[test]
fn a_zip_that_cannot_be_read_is_refused_for_its_own_cause() {
    let with_byte = |offset: usize, byte: u8| {
        let mut zip = archive::pack(&[plan("plan.png", 1.0)]);
        let directory = zip.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
        zip[directory + offset] = byte;
        Project::open("a.zip", &zip, |_| unreachable!()).unwrap_err()
    };
    assert_says(with_byte(8, 1), &["password"]);
    assert_says(with_byte(10, 14), &["does not read", "Unpack it"]);
    assert_says(zipped(&[]).unwrap_err(), &["no files"]);
    assert_says(zipped(&[file("[Content_Types].xml", "")]).unwrap_err(), &["spreadsheet", "CSV"]);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn format_palette_order_and_folder_layout_change_no_hash(
        way in 0..13_usize,
        order in Just((0..5).collect::<Vec<u16>>()).prop_shuffle(),
        top in prop::sample::select(vec!["", "./", "Projekt 7/", "a/b/", ".hidden/"]),
        (folder, named, stored) in prop::sample::select(vec![
            ("", "plan.png", "plan.png"),
            ("", "./Plan.PNG", "plan.png"),
            ("", "img\\\\B\u{fc}hne.png", "img/Bu\u{308}hne.png"),
            ("cases/", "../img/plan.png", "img/plan.png"),
        ]),
        name in prop::sample::select(vec!["s.toml", "S.TOML", "s.toml.txt"]),
        [has_backslashes, is_zipped, is_reversed] in any::<[bool; 3]>(),
    ) {
        let (rooms, expected) = (two_rooms(), two_rooms().project(&["seed=1"]));
        let picture = every_way(&rooms.picture).into_iter().nth(way).map_or_else(|| reordered(&rooms.picture, &order).encode(), |way| way.1);
        let source = by_colour(&expected, &picture).to_toml().replace("plan.png", named);
        let mut files = vec![
            file(&format!("{folder}{name}"), source),
            file(stored, picture),
            plan("old/plan.png", 3.0),
            file("._s.toml", [0, 5, 22, 7]),
            file("Thumbs.db", ""),
        ];
        for (path, _) in &mut files {
            *path = format!("{top}{path}").replace('/', if has_backslashes { "\\" } else { "/" });
        }
        if is_reversed { files.reverse() }
        let project = if is_zipped { zipped(&files) } else { Files::from(files).open(None) }.unwrap();
        prop_assert_eq!((hash(&project), project.warnings()), (hash(&expected), vec![]));
    }
}

#[test]
fn a_scenario_in_a_folder_below_names_a_plan_that_it_passes_over() {
    let old = [scenario("old/s.toml", "plan.png"), plan("old/plan.png", 3.0)];
    let passed_over = zipped(&[&old[..], &[plan("new.png", 1.0)]].concat()).unwrap();
    assert_says(&passed_over.warnings()[0], &["\"old/s.toml\" is opened, and not \"new.png\""]);
}

#[test]
fn a_name_in_a_code_page_that_is_unicode_by_chance_gives_way_to_no_other_floor() {
    let files = [scenario("s.toml", "一楼.png"), plan("AAAA.png", 1.0), plan("BBBB.png", 3.0)];
    let mut zip = with_raw_name(&files, "AAAA", &[0xd2, 0xbb, 0xc2, 0xa5]);
    while let Some(at) = zip.windows(8).position(|bytes| bytes == b"BBBB.png") {
        zip[at..at + 4].copy_from_slice(&[0xb6, 0xfe, 0xc2, 0xa5]);
    }
    assert_says(
        Project::open("a.zip", &zip, |_| unreachable!()).unwrap_err(),
        &["could be any of"],
    );
}

#[test]
fn a_scenario_in_a_folder_goes_before_a_bundle_or_a_foreign_toml_above_it() {
    let old = file("old.muster", room(3.0).project(&["seed=1"]).to_bundle().unwrap());
    for above in [old, file("pyproject.toml", "[project]\nname = 'a'")] {
        let name = above.0.clone();
        let project =
            zipped(&[above, scenario("hall/s.toml", "p.png"), plan("hall/p.png", 1.0)]).unwrap();
        assert_eq!(hash(&project), hash(&room(1.0).project(&["seed=1"])));
        assert_says(project.warnings().concat(), &["is opened, and not", &name]);
    }
    let notes = file("notes.txt", "Scenario = night\nfloors = 2");
    assert_is_narrow_room(zipped(&[notes, scenario("s.toml", "p.png"), plan("p.png", 1.0)]));
}

#[test]
fn an_architects_files_are_imported_only_where_nothing_opens_as_it_is() {
    let sources = |files: &[NamedFile]| {
        let found = Files::from(files.to_vec()).sources().unwrap();
        found.into_iter().flatten().map(|(name, _)| name).collect::<Vec<_>>()
    };
    let (drawing, picture) = (file("a.dxf", "0\nSECTION"), plan("p.png", 1.0));
    assert_eq!(sources(&[file("no name", "%PDF-1.7")]), ["no name"]);
    assert_eq!(
        sources(&[file("b.DWG", ""), drawing.clone(), file("old/c.dwg", "")]),
        ["a.dxf", "b.DWG"]
    );
    assert_eq!(
        sources(&[file("g.wkt", ""), file("c.json", ""), picture.clone()]),
        ["c.json", "g.wkt"]
    );
    assert!(sources(&[drawing, picture]).is_empty() && sources(&[plan("p.pdf", 1.0)]).is_empty());
}
