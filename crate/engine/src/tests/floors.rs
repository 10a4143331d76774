//! Several floors, and the stairs between them.

use glam::vec2;

use super::drawing::{Drawing, building, counts, example, on_seeds, trace};
use super::generated::MOVEMENTS;
use super::pictures::hash;
use crate::project::{Edit, Files, NamedFile, Paint, Stencil, archive};
use crate::record::TrajectoryWriter;
use crate::{End, Project, Run, Summary};

const STAIR: [f32; 4] = [10.0, 2.0, 12.0, 3.2];

fn room() -> Drawing {
    Drawing::open(12.0, 8.0, 0.1)
}

fn ground() -> Drawing {
    room().exit([0.0, 3.0, 0.5, 5.0], None)
}

fn upstairs(people: u32, keys: &str) -> Drawing {
    room().zone([0.0, 0.0, 8.0, 8.0], people).stair(STAIR, keys)
}

fn finish(floors: &[Drawing], settings: &[&str]) -> Summary {
    Run::new(&building(floors, settings)).unwrap().finish()
}

#[test]
fn every_model_and_choice_comes_down_two_floors() {
    let floors = [ground(), room().stair([1.0, 6.0, 3.0, 7.2], "to = 0"), upstairs(30, "to = 1")];
    for (model, choice) in MOVEMENTS
        .into_iter()
        .flat_map(|model| ["nearest", "best-response", "quickest"].map(|choice| (model, choice)))
    {
        let mut run = Run::new(&building(
            &floors,
            &[&format!("movement.model={model}"), &format!("choice.model={choice}")],
        ))
        .unwrap();
        let mut traits = [None; 30];
        while run.end().is_none() {
            let crowd = run.simulation().crowd();
            for slot in crowd.occupied() {
                let now = (crowd.radius[slot], crowd.free_speed[slot], crowd.goal.get(slot));
                assert_eq!(*traits[crowd.id[slot] as usize].get_or_insert(now), now);
            }
            assert_eq!(
                run.simulation().frame().head_counts().iter().sum::<u32>()
                    + run.record().evacuated(),
                30
            );
            run.step();
        }
        assert_eq!(run.end(), Some(End::AllOut), "{model}, {choice}");
    }
}

#[test]
fn a_stair_takes_its_length_at_its_speed_for_that_direction() {
    let time = |floors: &[Drawing], length: &str| {
        finish(floors, &["stairs.0.speed_down=1", "stairs.0.speed_up=0.5", length]).time
    };
    let down = [ground(), upstairs(1, "to = 0")];
    let up = [room().zone([0.0, 0.0, 8.0, 8.0], 1), ground().stair(STAIR, "to = 0")];
    for (floors, seconds) in [(down, 10.0), (up, 20.0)] {
        assert!(
            (time(&floors, "stairs.0.length=15") - time(&floors, "stairs.0.length=5") - seconds)
                .abs()
                < 0.2
        );
    }
}

#[test]
fn a_one_way_stair_cannot_be_taken_backwards() {
    let up =
        [room().zone([0.0, 0.0, 8.0, 8.0], 1), ground().stair(STAIR, "to = 0\ntwo_way = false")];
    assert!(Run::new(&building(&up, &[])).unwrap_err().to_string().contains("add a stair"));
}

#[test]
fn a_stair_has_imos_flow_and_a_full_landing_backs_it_up() {
    let mut run = Run::new(&building(
        &[ground(), upstairs(90, "to = 0")],
        &["people={ speed = 1.2, radius = 0.2 }"],
    ))
    .unwrap();
    run.finish();
    let left = run.record().departures();
    let flow = 70.0 / (left[80].time - left[10].time) / 1.2;
    assert!((0.9..1.2).contains(&flow), "{flow}");

    let closet = room()
        .wall([0.0, 0.0, 9.0, 8.0])
        .wall([9.0, 4.0, 12.0, 8.0])
        .exit([9.0, 0.0, 9.5, 1.0], None);
    let mut run = Run::new(&building(
        &[closet, upstairs(90, "to = 0")],
        &["exits.0.opens=500", "duration=120"],
    ))
    .unwrap();
    run.finish();
    let (on_stair, by_floor) =
        (run.simulation().frame().on_stairs().count(), run.simulation().frame().head_counts());
    assert!((22..=26).contains(&on_stair) && by_floor[1] > 40, "{on_stair}, {by_floor:?}");
}

#[test]
fn people_on_different_floors_never_interact() {
    for model in MOVEMENTS {
        let path = |below| {
            let floors = [
                ground().zone([1.0, 0.0, 12.0, 8.0], below),
                ground().zone([9.0, 7.0, 12.0, 8.0], 1),
            ];
            let danger = "dangers=[{ at = [11, 8], radius = 2, notice = 30 }]";
            trace(
                &mut Run::new(&building(
                    &floors,
                    &[
                        &format!("movement.model={model}"),
                        "contagion.enabled=true",
                        "contagion.reach=30",
                        danger,
                    ],
                ))
                .unwrap(),
            )
        };
        assert_eq!(path(0), path(80), "{model}");
    }
}

#[test]
fn news_of_a_full_boat_reaches_other_floors_at_its_speed() {
    let boats = ground().zone([1.0, 3.0, 2.0, 5.0], 1).exit([11.0, 7.0, 12.0, 8.0], None);
    let waiting = room().zone([0.0, 3.5, 0.9, 4.5], 1).stair([3.0, 3.0, 4.0, 5.0], "to = 0");
    let profile = "profiles=[{ name = \"late\", response = 100 }]";
    let mut run = Run::new(&building(
        &[boats, waiting],
        &["exits.0.capacity=1", "choice.news_speed=0.5", profile, "spawns.1.mix.late=1"],
    ))
    .unwrap();
    while !run.simulation().frame().person(0).unwrap().knows_closed(0) {
        run.step();
    }
    // Three metres up.
    assert!((run.time() - run.record().filled_at(0).unwrap() - 6.0).abs() < 0.4);
    assert_eq!(counts(&run.finish()), [1, 1]);
}

#[test]
fn trajectories_give_each_floor_its_own_coordinates() {
    let mut run = Run::new(&building(&[ground(), upstairs(1, "to = 0")], &[])).unwrap();
    let mut writer = TrajectoryWriter::new(Vec::new(), 1.0).unwrap();
    while run.end().is_none() {
        writer.write(run.simulation()).unwrap();
        run.step();
    }
    let text = String::from_utf8(writer.finish().unwrap()).unwrap();
    let rows: Vec<Vec<f32>> = text
        .lines()
        .skip(2)
        .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect())
        .collect();
    assert!(rows.iter().all(|row| (0.0..8.0).contains(&row[3])));
    assert_eq!((rows[0][4], rows[rows.len() - 1][4]), (1.0, 0.0));
}

#[test]
fn floors_are_added_joined_shared_and_removed() {
    let mut project = ground().zone([2.0, 0.0, 4.0, 8.0], 3).project(&["seed=1"]);
    let paint = |corners, paint| Edit::Draw {
        stencil: Stencil::Rectangle { corners, outline: None },
        paint,
    };
    project.edit(0, &Edit::CopyFloor).unwrap();
    project.edit(1, &paint([[0.0, 0.0], [4.0, 4.0]], Paint::Zone { position: None })).unwrap();
    project.edit(1, &paint([[10.0, 2.0], [12.0, 3.2]], Paint::Stair { position: None })).unwrap();
    assert_eq!(Run::new(&project).unwrap().finish().evacuated, 3 + 8);
    assert_eq!(hash(&Project::from_link(&project.to_link("").unwrap()).unwrap()), hash(&project));

    project.edit(0, &paint([[9.0, 1.0], [12.0, 4.0]], Paint::Wall)).unwrap();
    let site = super::pictures::site(&project);
    assert!(site.warnings[0].contains("\"Stair 1\" lead nowhere") && site.blocking_error.is_some());
    assert!(site.open.dead_ends()[0].position.distance(vec2(11.0, 2.6)) < 1.1);
    project.edit(1, &Edit::RemoveFloor).unwrap();
    assert_eq!(Run::new(&project).unwrap().finish().evacuated, 3);
}

#[test]
fn the_school_empties_although_a_stair_is_blocked() {
    assert_eq!(on_seeds(&example("school", &[]), 1)[0].end, Some(End::AllOut));
}

fn corpus_files(name: &str) -> Option<Vec<NamedFile>> {
    let entries = std::fs::read_dir(super::corpus::folder(name)?).unwrap().flatten();
    let file = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())
    };
    Some(entries.map(file).collect())
}

#[test]
fn the_authors_two_floors_open_from_a_zip_and_empty() {
    let Some(mut files) = corpus_files("two-floors") else { return };
    let mut project =
        Project::open("floors.zip", &archive::pack(&files), |_| unreachable!()).unwrap();
    // The file's own limit of 60 s is shorter than the walk.
    project.set("duration", "900").unwrap();
    let summary = Run::new(&project).unwrap().finish();
    assert_eq!((summary.end, summary.evacuated), (Some(End::AllOut), 200));
    files.retain(|(name, _)| name != "config1_2_build.png");
    assert!(
        Files::from(files)
            .open(None)
            .unwrap_err()
            .to_string()
            .contains("\"config1_2_build.png\" cannot be read")
    );
}

fn empty_the_eleven_decks(seeds: u32, settings: &[&str]) {
    let Some(files) = corpus_files("ship-11-decks") else { return };
    for summary in on_seeds(
        &super::drawing::with_settings(Files::from(files).open(None).unwrap(), settings),
        seeds,
    ) {
        assert_eq!(
            (summary.end, summary.evacuated, summary.exits.len()),
            (Some(End::AllOut), 4400, 26)
        );
        assert!(summary.exits.iter().all(|boat| boat.count <= 180));
    }
}

#[test]
fn the_ship_of_eleven_decks_empties() {
    empty_the_eleven_decks(1, &[]);
}

#[test]
#[ignore = "takes minutes"]
fn the_ship_of_eleven_decks_empties_with_measured() {
    empty_the_eleven_decks(1, &["preset=measured"]);
}

#[test]
#[ignore = "takes minutes"]
fn the_ship_of_eleven_decks_empties_on_ten_seeds() {
    empty_the_eleven_decks(10, &[]);
}
