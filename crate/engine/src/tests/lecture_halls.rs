//! Room matrices, marked spots, and whole runs on a grid.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::drawing::{Drawing, example, finish, on_seeds, with_settings};
use super::generated::{MOVEMENTS, crowded_case, seeded};
use crate::{End, Project, Run};

const ROOM: &str = "-1 -1 -1 -1 -1\n1 0 2 2 -1\n-1 0 0 2 1\n";

fn open(name: &str, bytes: impl AsRef<[u8]>) -> Result<Project, crate::Error> {
    Project::open(name, bytes.as_ref(), |_| unreachable!())
}

#[test]
fn a_matrix_opens_however_it_was_typed_or_saved() {
    let plain = open("room.txt", ROOM).unwrap();
    assert_eq!((plain.scenario().head_count(), plain.scenario().exits.len()), (3, 2));
    let decimals = |point: &str| {
        ROOM.replace(' ', &format!("{point}0;")).replace('\n', &format!("{point}0\n"))
    };
    let spellings = [
        ROOM.replace(' ', "\t").replace('\n', "\r\n"),
        ROOM.replace(' ', ","),
        ROOM.replace(' ', ", "),
        ROOM.replace(' ', ";").replace('\n', ";\n;;;;\n"),
        ROOM.replace(' ', "\",\"").replace('\n', "\"\n\""),
        ROOM.replace('-', "−"),
        decimals("."),
        decimals(","),
        format!("\u{feff}Hall 2,,,,\n\n{ROOM}% as built\n"),
        format!("sep=;\nA;B;C;D;E\n{}", ROOM.replace(' ', ";")),
        format!("room = [{}];", ROOM.trim().replace('\n', "; ")),
        format!("room = [ ...\n{}];", ROOM.replace('\n', ";\n").replace("0 2 2", "0 ...\n 2 2")),
        format!("[[{}]]", ROOM.trim().replace(' ', ", ").replace('\n', "], ["))
            .replace("], [", "],\n ["),
    ];
    for text in spellings {
        assert_eq!(open("room.dat", &text).as_ref(), Ok(&plain), "{text}");
    }
    let utf16: Vec<u8> = ROOM.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(open("room.csv", utf16).unwrap(), plain);
    assert_eq!(open("room.csv", [b"H\xf6rsaal\n", ROOM.as_bytes()].concat()).unwrap(), plain);
}

#[test]
fn a_slip_in_a_matrix_is_named_by_its_row() {
    for (text, says) in [
        (
            format!("Title\n\n{}", ROOM.replace("0 2 2", "0 2")),
            "Row 2 (line 4) has 4 numbers, but most rows have 5",
        ),
        (ROOM.replacen("-1 -1", "-1 3", 1), "Row 1 (line 1) has \"3\" in column 2"),
        (ROOM.replace(' ', ",").replace("0,0", "0,"), "Row 3 (line 3) has an empty cell"),
        (ROOM.replacen("-1", "#N/A", 1), "Row 1 (line 1) has \"#N/A\""),
        ("Nothing here".into(), "no room matrix"),
    ] {
        let message = open("room.txt", text).unwrap_err().to_string();
        assert!(message.contains(says), "{message}");
    }
}

#[test]
fn the_authors_hall_empties_its_91_seats_in_every_model() {
    let Some(folder) = super::corpus::folder("auditorium") else { return };
    let hall = open("hall.txt", std::fs::read(folder.join("lecture-hall.txt")).unwrap()).unwrap();
    for model in MOVEMENTS {
        let mut run =
            Run::new(&with_settings(hall.clone(), &[format!("movement.model={model}")])).unwrap();
        let crowd = run.simulation().crowd();
        let is_seated = |slot| ((crowd.position(slot) * 2.0).fract() - 0.5).length() < 1e-3;
        assert_eq!(crowd.occupied().filter(|&slot| is_seated(slot)).count(), 91);
        let summary = run.finish();
        assert_eq!((summary.end, summary.evacuated), (Some(End::AllOut), 91), "{model}");
    }
    assert_eq!(
        Run::new(&Project::from_link(&hall.to_link("").unwrap()).unwrap())
            .unwrap()
            .finish()
            .evacuated,
        91
    );
}

#[test]
fn a_half_full_hall_takes_other_seats_on_each_seed() {
    let seats = |seed: &str| {
        let run = Run::new(&example("lecture-1", &["occupancy=0.5", seed])).unwrap();
        let crowd = run.simulation().crowd();
        crowd
            .occupied()
            .map(|slot| (crowd.position(slot) * 2.0).as_uvec2().to_array())
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(seats("seed=1").len(), 48);
    assert_ne!(seats("seed=1"), seats("seed=2"));
}

#[test]
fn more_doors_and_wider_aisles_cut_the_mean_exit_time() {
    let [two, wide, four, both] = [1, 2, 3, 4].map(|hall| {
        on_seeds(&example(&format!("lecture-{hall}"), &[]), 20)
            .iter()
            .map(|summary| summary.mean_exit_time.unwrap())
            .sum::<f64>()
    });
    assert!(
        (0.5..0.7).contains(&(four / two)) && (0.5..0.7).contains(&(both / wide)),
        "{two} {wide} {four} {both}"
    );
    assert!(wide < 0.95 * two && both < 0.95 * four, "{two} {wide} {four} {both}");
}

#[test]
fn a_grid_keeps_a_thin_wall_and_a_door_off_its_lines() {
    let hall = Drawing::open(10.0, 10.0, 0.05)
        .zone([0.0, 0.0, 1.0, 1.0], 1)
        .exit([9.5, 0.0, 10.0, 1.0], None)
        .wall([5.2, 0.0, 5.25, 8.77])
        .wall([5.2, 9.23, 5.25, 10.0]);
    let steps = |cell: &str| {
        finish(
            &hall,
            &["movement.model=grid", "movement.grid.stumbling=false", "people.radius=0.2", cell],
        )
        .time
            * 4.0
    };
    // 9 m across, and 8 m down and up again.
    assert!((48.0..=56.0).contains(&steps("movement.grid.cell=0.5")));
    assert!((24.0..=31.0).contains(&steps("movement.grid.cell=1")));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_cell_ever_holds_two(case in crowded_case(), at_once: bool) {
        let project = with_settings(case.project(), &["movement.model=grid".into(), format!("movement.grid.simultaneous={at_once}")]);
        let Ok(mut run) = Run::new(&project) else { return Err(TestCaseError::reject("no way out")) };
        while run.end().is_none() {
            let (crowd, site) = (run.simulation().crowd(), run.simulation().site());
            let cells: BTreeSet<_> = crowd.occupied().map(|slot| site.open.cell_graph().unwrap().nearest(site.geometry(), crowd.position(slot)).unwrap()).collect();
            prop_assert_eq!(cells.len(), crowd.standing_count());
            run.step();
        }
    }
}
