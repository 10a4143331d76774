//! Only changes that could be built are tried, and each is what it says.

use glam::{DVec2, vec2};

use super::drawing::{Drawing, building, example, with_settings};
use super::pictures::site;
use super::walked_stairs::{DOORS, flight, stairwell};
use crate::improve::{Brief, Search};
use crate::project::{Alteration, backdrop};
use crate::simulation::Site;
use crate::{End, Project, Run};

const MEASURED: &str = "preset=measured";

/// A building of 16 × 10 m within walls of 0.3 m, with 3 m of floor round it. It has a pillar, a closed-off store in
/// its top-left corner, a stage against its right wall, and an exit in its bottom wall.
fn building_in_the_open() -> Drawing {
    Drawing::open(22.6, 16.6, 0.05)
        .wall([3.0, 3.0, 19.6, 13.6])
        .floor([3.3, 3.3, 19.3, 13.3])
        .zone([8.0, 4.0, 14.0, 12.0], 30)
        .wall([3.3, 3.3, 7.5, 7.5])
        .floor([3.3, 3.3, 7.3, 7.3])
        .wall([15.3, 6.0, 19.3, 10.6])
        .wall([10.0, 7.0, 12.0, 9.0])
        .exit([5.0, 13.3, 6.2, 13.6], None)
}

/// The same building, where all that is not its floor is solid.
fn building_in_solid() -> Drawing {
    let bands = [
        [0.0, 0.0, 22.6, 3.0],
        [0.0, 13.6, 22.6, 16.6],
        [0.0, 0.0, 3.0, 16.6],
        [19.6, 0.0, 22.6, 16.6],
    ];
    bands.into_iter().fold(building_in_the_open(), Drawing::wall)
}

fn sites(project: &Project) -> Vec<DVec2> {
    project.exit_sites(&site(project), 1.2).unwrap().iter().map(|site| site.at.into()).collect()
}

#[test]
fn a_new_exit_goes_through_an_outer_wall_and_nowhere_else() {
    let mut imported = building_in_the_open();
    imported.picture.palette.push(backdrop::OUTSIDE);
    let outside = imported.picture.palette.len() as u16 - 1;
    for pixel in imported.picture.patch_at(vec2(1.0, 1.0)) {
        imported.picture.indices[pixel] = outside;
    }
    let walls = format!("floors.0.walls=[0, {outside}]");
    for (drawing, settings) in
        [(building_in_the_open(), MEASURED), (building_in_solid(), MEASURED), (imported, &walls)]
    {
        for degrees in [0.0, 30.0, 45.0] {
            let turned =
                if degrees == 0.0 { drawing.clone() } else { drawing.turned(degrees, 0.1) };
            let on_plan = |x: f32, y: f32| match degrees {
                0.0 => DVec2::new(x.into(), (16.6 - y).into()),
                _ => drawing.turned_point(degrees, vec2(x, y)).as_dvec2(),
            };
            let outer_walls = [
                [(7.5, 3.3), (19.3, 3.3)],
                [(19.3, 3.3), (19.3, 6.0)],
                [(19.3, 10.6), (19.3, 13.3)],
                [(6.2, 13.3), (19.3, 13.3)],
                [(3.3, 13.3), (5.0, 13.3)],
                [(3.3, 7.5), (3.3, 13.3)],
            ]
            .map(|ends| ends.map(|(x, y)| on_plan(x, y)));
            let is_on = |[from, to]: &[DVec2; 2], site: &DVec2| {
                let along = (site - from).dot((to - from).normalize());
                (0.55..from.distance(*to) - 0.55).contains(&along)
                    && (site - from).perp_dot((to - from).normalize()).abs() < 0.2
            };
            let found = sites(&turned.project(&[settings]));
            let stray = found.iter().find(|site| !outer_walls.iter().any(|wall| is_on(wall, site)));
            assert_eq!(stray, None, "{settings} at {degrees}°");
            for wall in outer_walls.iter().filter(|[from, to]| from.distance(*to) > 2.5) {
                let places = found.iter().filter(|site| is_on(wall, site)).count() as f64;
                assert!(
                    places >= 2.0 * (wall[0].distance(wall[1]) - 2.0),
                    "{places} on {wall:?}, {settings} at {degrees}°"
                );
            }
        }
    }
}

fn exit_width(project: &Project, name: &str) -> f64 {
    let summary = Run::new(project).unwrap().finish();
    assert_eq!(summary.end, Some(End::AllOut));
    summary.passages.iter().find(|passage| passage.name == name).unwrap().width
}

#[test]
fn a_new_exit_has_its_width_in_any_wall_and_opens_no_way_round_it() {
    let mut round = Drawing::open(14.0, 14.0, 0.1).wall([0.0, 0.0, 14.0, 14.0]);
    round.picture.draw(crate::picture::Shape::Ellipse(vec2(10.0, 10.0), vec2(130.0, 130.0)), 1);
    let round = round.zone([4.0, 4.0, 10.0, 10.0], 20).exit([6.5, 0.5, 7.5, 1.1], None);
    let bare = Drawing::open(10.0, 8.0, 0.1)
        .zone([1.0, 1.0, 9.0, 7.0], 20)
        .exit([0.0, 3.0, 0.2, 4.0], None);
    for drawing in [
        building_in_the_open(),
        building_in_the_open().turned(30.0, 0.1),
        building_in_solid(),
        round,
        bare,
    ] {
        let project = drawing.project(&[MEASURED]);
        let designs =
            Search::new(project.clone(), Brief { add_exit: Some(1.2), ..Brief::default() })
                .unwrap()
                .every_exit()
                .collect::<Vec<_>>();
        assert!(designs.len() > 50);
        let area = |project: &Project| {
            Run::new(project)
                .unwrap()
                .summary()
                .rooms
                .iter()
                .filter(|room| room.people > 0)
                .map(|room| room.area)
                .sum::<f64>()
        };
        for design in designs.iter().step_by(designs.len() / 4) {
            let width = exit_width(design, "New exit");
            assert!(
                (width - 1.2).abs() < 0.13 && (area(design) - area(&project)).abs() < 1.5,
                "{width}"
            );
        }
    }
}

#[test]
fn fixed_walls_upper_floors_and_hulls_get_no_exit() {
    let fixed =
        ["fixed_walls=[{ from = [0, 13.4], to = [22, 13.4] }, { from = [18, 0], to = [22, 16] }]"];
    let found = sites(&building_in_the_open().project(&fixed));
    assert!(
        found.len() > 30 && found.iter().all(|site| site.y < 12.7 && site.x < 17.4),
        "{found:?}"
    );

    let school = example("school", &[]);
    assert!(school.exit_sites(&site(&school), 1.2).unwrap().iter().all(|site| site.floor == 0));
    let ship = Search::new(
        building_in_the_open().project(&["exits.0.capacity=99"]),
        Brief { add_exit: Some(1.2), ..Brief::default() },
    );
    assert!(
        ship.unwrap()
            .findings()
            .warnings
            .iter()
            .any(|warning| warning.starts_with("No outer wall"))
    );
}

#[test]
fn where_people_cross_the_grounds_a_new_way_out_is_a_doorway_into_them() {
    let grounds =
        Drawing::open(30.0, 16.0, 0.1).wall([2.0, 2.0, 14.0, 14.0]).floor([2.3, 2.3, 13.7, 13.7]);
    let grounds = grounds
        .zone([3.0, 3.0, 13.0, 13.0], 20)
        .floor([13.7, 7.0, 14.0, 8.2])
        .exit([28.0, 6.0, 29.0, 10.0], None);
    let search = Search::new(
        grounds.project(&[MEASURED]),
        Brief { add_exit: Some(1.2), ..Brief::default() },
    );
    let design = search.unwrap().every_exit().next().unwrap();
    assert_eq!((design.scenario().exits.len(), &*design.scenario().doors[0].name), (1, "New exit"));
}

#[test]
fn a_neighbours_rooms_are_not_the_outside_and_grounds_within_a_frame_are() {
    let solid = Drawing::open(24.0, 12.0, 0.1)
        .wall([0.0, 0.0, 24.0, 12.0])
        .zone([1.0, 1.0, 11.0, 11.0], 20);
    let units = solid
        .floor([11.2, 1.0, 23.0, 11.0])
        .exit([0.5, 5.0, 1.0, 6.0], None)
        .exit([23.0, 5.0, 23.5, 6.0], None);
    let found = sites(&units.project(&[MEASURED]));
    assert!(found.len() > 50 && found.iter().all(|site| site.x < 10.6), "{found:?}");

    let framed =
        Drawing::open(20.0, 16.0, 0.1).wall([0.0, 0.0, 20.0, 16.0]).floor([0.2, 0.2, 19.8, 15.8]);
    let house = framed
        .wall([4.0, 4.0, 14.0, 12.0])
        .zone([4.2, 4.2, 13.8, 11.8], 20)
        .floor([13.8, 7.0, 14.0, 8.0]);
    let project = house.exit([18.0, 6.0, 19.0, 8.0], None).project(&[MEASURED]);
    let found = project.exit_sites(&site(&project), 1.2).unwrap();
    assert!(
        found.len() > 50
            && found.iter().all(|site| site.is_doorway
                && (4.0..14.0).contains(&site.at[0])
                && (4.0..12.0).contains(&site.at[1]))
    );
}

#[test]
fn a_stair_does_not_grow_into_a_corridor_that_it_would_choke() {
    let with_corridor = |width: f32| {
        let solid = || Drawing::open(20.0, 8.0, 0.1).wall([0.0, 0.0, 20.0, 8.0]);
        let lower = solid()
            .floor([1.0, 6.8 - width, 19.0, 8.0])
            .wall([6.8, 6.8, 12.0, 8.0])
            .exit([19.0, 6.0, 19.5, 8.0], None);
        let lower = lower.stair([7.0, 7.0, 12.0, 8.0], "to = 1\nfoot = [12, 0.5]\nhead = [7, 0.5]");
        let project = building(&[lower, solid().zone([1.0, 1.0, 7.0, 8.0], 5)], &[MEASURED]);
        project.altered(&Alteration::WiderStairs { stairs: vec![0], by: 0.6 }).is_ok()
    };
    assert_eq!([1.0, 2.0].map(with_corridor), [false, true]);
}

/// Each of the first designs of a search that widens one passage alone.
fn widened(project: &Project, by: f64) -> Vec<Project> {
    let search =
        Search::new(project.clone(), Brief { widen: Some(by), ..Brief::default() }).unwrap();
    let alone = search.jobs().into_iter().filter(|job| job.alterations.len() == 1);
    alone.map(|job| project.altered(&job.alterations[0]).unwrap()).collect()
}

#[test]
fn every_way_of_painting_an_exit_is_widened_by_the_budget() {
    let room = || {
        Drawing::open(12.0, 10.0, 0.05).zone([0.5, 0.5, 9.0, 9.5], 40).wall([10.0, 0.0, 10.3, 10.0])
    };
    let ways = [
        room().exit([10.0, 4.5, 10.3, 5.5], None),
        room()
            .wall([10.0, 0.0, 12.0, 10.0])
            .floor([10.0, 4.5, 10.3, 5.5])
            .exit([10.3, 4.5, 11.3, 5.5], None),
        room().floor([10.0, 4.5, 10.3, 5.5]).exit([11.5, 0.0, 12.0, 10.0], None),
        room().door([10.0, 4.5, 10.3, 5.5]).exit([11.5, 0.0, 12.0, 10.0], None),
        room().exit([9.7, 4.5, 10.0, 5.5], None),
        room().exit([9.9, 4.5, 10.0, 5.5], None),
        room().floor([10.0, 4.5, 10.3, 5.5]).exit([10.3, 4.5, 11.0, 5.5], None),
        room().floor([10.0, 4.5, 10.3, 5.5]).exit([10.3, 2.0, 11.0, 8.0], None),
        // In a corner, only one jamb can move.
        room().exit([10.0, 0.0, 10.3, 1.0], None),
    ];
    for (way, drawing) in ways.iter().enumerate() {
        for degrees in [0.0, 30.0] {
            let project = drawing.turned(degrees, 0.05).project(&[MEASURED]);
            let narrowest = |project: &Project| site(project).exit_widths()[0];
            let gains = Vec::from_iter(
                widened(&project, 0.6).iter().map(|wider| narrowest(wider) - narrowest(&project)),
            );
            assert!(
                gains.iter().any(|gain| (gain - 0.6).abs() < 0.11),
                "{way} at {degrees}°: {gains:?}"
            );
        }
    }
    let fixed = ways[0].project(&[MEASURED, "fixed_walls=[{ from = [9, 0], to = [11, 10] }]"]);
    assert!(widened(&fixed, 0.6).is_empty());
}

#[test]
fn a_doorway_is_not_widened_into_the_next_room() {
    let rooms =
        Drawing::open(12.0, 10.0, 0.1).zone([0.5, 4.0, 5.5, 6.0], 20).wall([6.0, 0.0, 6.2, 10.0]);
    let rooms =
        rooms.wall([0.0, 3.8, 6.0, 4.0]).wall([0.0, 6.0, 6.0, 6.2]).floor([6.0, 4.3, 6.2, 5.7]);
    let project = rooms.exit([11.5, 0.0, 12.0, 10.0], None).project(&[MEASURED]);
    let wider = widened(&project, 3.0);
    assert!(wider.iter().all(|wider| exit_width(wider, "Doorway 1") <= 2.0));
    let wider = widened(&project, 0.4);
    assert!((exit_width(&wider[0], "Doorway 1") - 1.8).abs() < 0.01);
}

#[test]
fn a_stairwell_is_widened_whole_with_its_wall_and_passes_more() {
    let widths =
        |site: &Site| Vec::from_iter(site.open.flights().iter().map(|flight| flight.width));
    let time = |project: &Project| {
        let summary = Run::new(project).unwrap().finish();
        assert_eq!(summary.end, Some(End::AllOut));
        summary.time
    };
    for (project, stairs) in [
        (flight(1.0, [0, 60], 0.0, &[]), vec![0]),
        (flight(1.0, [0, 60], 30.0, &[]), vec![0]),
        (example("school", &["occupancy=0.6"]), vec![0, 2]),
    ] {
        let wider =
            project.altered(&Alteration::WiderStairs { stairs: stairs.clone(), by: 0.5 }).unwrap();
        let gains = widths(&site(&wider))
            .into_iter()
            .zip(widths(&site(&project)))
            .map(|(after, before)| after - before);
        assert_eq!(gains.filter(|gain| (gain - 0.5).abs() < 0.12).count(), 2 * stairs.len());
        let [before, after] = [&project, &wider].map(time);
        assert!(after < 0.95 * before, "{after} s against {before} s");
        let fixed = with_settings(project, &["fixed_walls=[{ from = [0, 0], to = [99, 99] }]"]);
        assert!(fixed.altered(&Alteration::WiderStairs { stairs, by: 0.5 }).is_err());
    }
    // Its half-landing lies against the edge of the picture.
    let cornered = stairwell(&[0, 10], DOORS[0], &[]);
    assert!(cornered.altered(&Alteration::WiderStairs { stairs: vec![0], by: 1.0 }).is_err());

    let floor = || Drawing::open(10.0, 6.0, 0.1);
    let floors = [
        floor().exit([9.5, 0.0, 10.0, 6.0], None),
        floor().zone([3.0, 0.0, 9.0, 6.0], 9).stair([0.0, 2.0, 0.4, 3.0], "to = 0"),
    ];
    let queue = building(&floors, &[MEASURED])
        .altered(&Alteration::WiderStairs { stairs: vec![0], by: 0.5 });
    assert_eq!(queue.unwrap().scenario().stairs[0].width, Some(1.5));
}

#[test]
fn a_change_on_one_floor_takes_the_fields_of_the_others_over_and_runs_the_same() {
    let school = example("school", &["occupancy=0.1"]);
    let before = site(&school);
    let design = Search::new(school, Brief { add_exit: Some(1.2), ..Brief::default() })
        .unwrap()
        .every_exit()
        .next()
        .unwrap();
    let after =
        Site::new(design.scenario(), design.pictures(), None, Some(&before), &mut |_| {}).unwrap();
    let shared = after.fields.shared_with(&before.fields);
    assert!(
        shared.len() > 4 && shared.iter().all(|&(floor, is_shared)| is_shared == (floor > 0)),
        "{shared:?}"
    );
    let hash = |mut run: Run| run.finish().state_hash;
    assert_eq!(
        hash(Run::on_site(&design, after.into()).unwrap()),
        hash(Run::new(&design).unwrap())
    );
}
