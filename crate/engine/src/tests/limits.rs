//! The stated limits hold, and what is past them is refused before memory is taken.

use std::io::{Cursor, Write};

use glam::vec2;

use super::drawing::{Drawing, finish};
use super::pictures::{hash, site};
use super::saving::{gif, raw_png};
use crate::geometry::Role;
use crate::project::Edit;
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
