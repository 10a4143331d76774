//! The stated limits hold, and what is past them is refused before memory is taken.

use std::io::{Cursor, Write};
use std::sync::Arc;

use glam::vec2;

use super::bad_input::assert_says;
use super::drawing::{Drawing, finish};
use super::pictures::{hash, site};
use super::saving::{gif, raw_png};
use crate::geometry::Role;
use crate::project::{Edit, Reach};
use crate::study::Study;
use crate::{End, Project, Run};

fn assert_refused_cheaply(name: &str, bytes: &[u8], says: &str) {
    let mut message = String::new();
    let memory = allocation_counter::measure(|| {
        message = Project::open(name, bytes, |_| unreachable!()).unwrap_err().to_string()
    });
    assert!(message.contains(says), "{message}");
    assert!(memory.bytes_max < 1 << 20, "{name} took {} bytes", memory.bytes_max);
}

#[test]
fn a_small_file_that_declares_a_huge_picture_is_refused() {
    assert_refused_cheaply("a.png", &raw_png(60_000, 60_000, false, &[0; 1000]), "60000 × 60000");
    assert_refused_cheaply("a.png", &raw_png(8193, 8192, false, &[0; 1000]), "8192 × 8192");
    let mut huge_gif = gif(&Drawing::open(1.0, 1.0, 0.1).picture);
    huge_gif[6..10].fill(0xff);
    assert_refused_cheaply("a.gif", &huge_gif, "65535 × 65535");
}

#[test]
fn a_bundle_that_unpacks_to_too_much_is_refused() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("plan.png", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![0; 8 << 20]).unwrap();
    let honest = zip.finish().unwrap().into_inner();
    let size_field = honest.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    for (declared, says) in [(4_000_000_000_u32, "would unpack to"), (1000, "damaged")] {
        let mut bytes = honest.clone();
        bytes[size_field..][..4].copy_from_slice(&declared.to_le_bytes());
        assert_refused_cheaply("a.muster", &bytes, says);
    }
}

#[test]
fn the_largest_picture_is_simulated_on_a_coarser_grid_that_keeps_its_walls() {
    let hall = Drawing::open(40.96, 40.96, 0.005)
        .zone([1.0, 1.0, 8.0, 8.0], 20)
        .exit([40.955, 2.0, 40.96, 4.0], None)
        .hairline(vec2(10.0, 0.0), vec2(30.0, 30.0));
    let mut run = Run::new(&hall.project(&["people.speed=3"])).unwrap();
    let grid = run.simulation().site().geometry().grid;
    assert_eq!((hall.picture.width, grid.width, grid.extent().x), (8192, 820, 40.96));
    let summary = run.finish();
    assert_eq!((summary.end, summary.warnings.len()), (Some(End::AllOut), 0));
    // Straight through the wall would take 14 s.
    assert!(summary.time > 20.0);
}

#[test]
fn over_256_zones_and_exits_run_and_travel_in_a_link() {
    let mut hall = Drawing::open(60.0, 52.0, 0.2).zone([0.0; 4], 300).exit([0.0; 4], None);
    for cell in 0..300 {
        let (x, y) = ((cell % 20) as f32 * 3.0, (cell / 20) as f32 * 3.4);
        hall.picture.draw(
            crate::picture::Shape::Rectangle(
                vec2(x + 0.4, y + 0.4) * 5.0,
                vec2(x + 1.4, y + 1.4) * 5.0,
            ),
            2,
        );
        hall = hall.patch([x + 2.0, y + 2.0, x + 2.6, y + 2.6]);
    }
    let mut project = hall.project(&["seed=1"]);
    project.edit(0, &Edit::Split { entry: 3 }).unwrap();
    project.edit(0, &Edit::Split { entry: 2 }).unwrap();
    assert_eq!(site(&project).geometry().role_at(vec2(59.3, 49.9)), Role::exit(299));
    assert_eq!(Run::new(&project).unwrap().finish().evacuated, 300);
    assert_eq!(hash(&Project::from_link(&project.to_link("").unwrap()).unwrap()), hash(&project));
}

#[test]
fn a_million_people_are_placed_and_one_more_is_refused() {
    let field = Drawing::open(1000.0, 1000.0, 0.5)
        .zone([0.0, 0.0, 990.0, 1000.0], 1_000_000)
        .exit([998.0, 0.0, 1000.0, 1000.0], None);
    let summary = finish(&field, &["duration=0.02"]);
    assert_eq!((summary.inside, summary.person_steps), (1_000_000, 2_000_000));
    let error = field.project(&["seed=1"]).set("spawns.0.count", "1000001").unwrap_err();
    assert!(error.to_string().contains("1000000"));
}

/// What `open` gives, and the most memory that it took.
fn measured<T>(open: impl FnOnce() -> T) -> (T, u64) {
    let mut opened = None;
    let memory = allocation_counter::measure(|| opened = Some(open()));
    (opened.unwrap(), memory.bytes_max)
}

fn floors(count: usize, scale: f64) -> String {
    let floors: String =
        (0..count).map(|floor| format!("[[floors]]\nimage = \"{floor}\"\n")).collect();
    format!("version = 1\nmetres_per_pixel = {scale}\n{floors}")
}

#[test]
fn floors_beyond_the_budget_are_refused_before_any_is_decoded() {
    for (count, scale, sizes) in [
        (64, 0.01, [[8192, 8192]; 2]),
        (8, 0.2, [[16_000, 1], [1, 16_000]]),
        (64, 0.000_001, [[9, 9]; 2]),
    ] {
        let read = |name: &str| {
            let [width, height] = sizes[name.parse::<usize>().unwrap() % 2];
            Ok(raw_png(width, height, false, name.as_bytes()))
        };
        let (opened, bytes) =
            measured(|| Project::open("a.toml", floors(count, scale).as_bytes(), read));
        assert_says(opened.unwrap_err(), &["GB of memory", "the limit is 3"]);
        assert!(bytes < 1 << 20, "{bytes}");
    }
}

fn study_of(variants: &str, picture: impl Fn(&str) -> Vec<u8>) -> crate::error::Result<Study> {
    let source = format!("version = 1\nseeds = 1\nscenario = \"a.toml\"\nvariants = [{variants}]");
    let mut read = |name: &str| {
        Ok(if name.ends_with(".toml") { floors(1, 0.02).into() } else { picture(name) })
    };
    Study::open("s.toml", source.as_bytes(), &mut read)
}

#[test]
fn variants_share_one_picture_also_in_their_bundle() {
    let picture = Drawing::open(20.0, 20.0, 0.02).picture.encode();
    let variants: String = (1..=30)
        .map(|number| format!("{{ set.people.speed = {} }},", f64::from(number) / 10.0))
        .collect();
    let study = study_of(&variants, |_| picture.clone()).unwrap();
    for study in [Study::from_bundle(&study.to_bundle().unwrap()).unwrap(), study] {
        let pictures = || study.variants().iter().map(|variant| &variant.project.pictures()[0]);
        assert!(pictures().all(|picture| Arc::ptr_eq(picture, pictures().next().unwrap())));
    }
}

#[test]
fn variants_beyond_the_budget_or_their_count_are_refused_before_any_is_decoded() {
    let variants: String = (0..300).map(|number| format!("{{ image = \"{number}\" }},")).collect();
    let (opened, bytes) =
        measured(|| study_of(&variants, |name| raw_png(4000, 3000, false, name.as_bytes())));
    assert_says(opened.unwrap_err(), &["variants", "GB of memory"]);
    assert!(bytes < 2 << 20, "{bytes}");
    assert_says(study_of(&"{},".repeat(2001), |_| unreachable!()).unwrap_err(), &["2001 variants"]);
}

fn hall_with_exits(side: f32, count: u32) -> Drawing {
    let hall = Drawing::open(side, side, 0.2).zone([10.0, 10.0, 20.0, 20.0], 5);
    (0..count).fold(hall, |hall, exit| {
        hall.exit([0.4 * exit as f32, 0.0, 0.4 * exit as f32 + 0.4, 1.0], None)
    })
}

#[test]
fn the_routes_that_closing_an_exit_adds_are_in_the_budget() {
    let open = hall_with_exits(400.0, 250).project(&["seed=1"]);
    for closing in [
        "events=[{ time = 5, targets = ['Exit 1'] }]",
        "events=[{ side = 'left' }]",
        "exits.7.closes=5",
    ] {
        let closing = super::drawing::with_settings(open.clone(), &[closing]);
        let (run, bytes) = measured(|| Run::new(&closing));
        assert_says(run.unwrap_err(), &["250 separate routes", "close during the run"]);
        assert!(bytes < 1 << 20, "{bytes}");
        assert_eq!(open.reach_of_change_to(&closing), Reach::Run);
    }
}

#[test]
fn the_estimate_covers_what_a_run_takes() {
    for settings in [
        &["preset=measured", "exits.*.capacity=9"][..],
        &["preset=measured", "exits.0.closes=0"],
        &["choice.model=quickest"],
        &["movement.model=grid", "exits.*.capacity=9"],
        &["movement.model=potential"],
        &["movement.model=look-ahead"],
    ] {
        let project = hall_with_exits(100.0, 12).project(&[settings, &["duration=1"]].concat());
        let estimate = crate::geometry::Geometry::footprint(project.scenario(), project.pictures())
            .unwrap()
            .bytes;
        let (_, bytes) = measured(|| Run::new(&project).unwrap().finish());
        assert!(
            bytes <= estimate && estimate < 4 * bytes,
            "{settings:?}: {bytes} against {estimate}"
        );
    }
}

#[test]
fn setting_every_exit_takes_work_in_proportion_to_their_number() {
    let allocations = |exits: u32| {
        let mut project = hall_with_exits(100.0, exits).project(&["seed=1"]);
        allocation_counter::measure(|| project.set("exits.*.rate", "1").unwrap()).count_total
    };
    assert!(allocations(200) < 11 * allocations(20));
}

#[test]
fn nesting_of_any_depth_is_refused() {
    let (mut project, deep) = (hall_with_exits(30.0, 1).project(&["seed=1"]), "a.".repeat(30_000));
    assert_says(project.set(&format!("{deep}a"), "1").unwrap_err(), &["Unknown key `a.a.a"]);
    assert!(project.set("people.speed", &"[".repeat(30_000)).is_err());
    for source in
        [format!("{deep}a = 1"), format!("[{deep}a]"), format!("a = {}", "{ a = [".repeat(30_000))]
    {
        assert!(Project::open("a.toml", source.as_bytes(), |_| unreachable!()).is_err());
    }
}
