//! Where and when people appear.

use super::drawing::{Drawing, finish, start};
use super::invariants::wall_distance;
use crate::End;

fn room(people: u32) -> Drawing {
    Drawing::open(12.0, 6.0, 0.1)
        .zone([0.0, 0.0, 4.0, 6.0], people)
        .exit([11.0, 0.0, 12.0, 6.0], None)
}

#[test]
fn people_start_in_their_zone_clear_of_walls_and_of_each_other() {
    let room = room(40).pillar(glam::vec2(2.0, 3.0), 0.5);
    let run = start(&room, &["people.radius=[0.2, 0.3]"]);
    let crowd = run.simulation().crowd();
    assert_eq!(crowd.standing_count(), 40);
    for slot in crowd.occupied() {
        let (position, radius) = (crowd.position(slot), crowd.radius[slot]);
        assert!(
            position.x < 4.0 && wall_distance(&room.picture, 0.1, position, 1.0) > radius - 0.002
        );
        assert!(
            (0..slot)
                .all(|other| position.distance(crowd.position(other))
                    >= radius + crowd.radius[other])
        );
    }
}

#[test]
fn those_who_do_not_fit_are_carried_over() {
    let mut run = start(&room(200), &[]);
    let first = run.summary();
    assert!((35..55).contains(&first.inside) && first.not_placed == 200 - first.inside);
    assert!(first.warnings[0].contains("\"Zone 1\" has more people than fit: 200"));
    assert_eq!(run.finish().end, Some(End::AllOut));
}

#[test]
fn those_who_never_found_room_are_reported() {
    let summary = finish(&room(200), &["duration=1"]);
    assert_eq!(
        (summary.left_behind[1].reason, summary.left_behind[1].count),
        ("no-room", summary.not_placed)
    );
}

#[test]
fn nobody_is_placed_in_a_sealed_part_of_a_zone() {
    let summary = finish(&room(20).wall([1.0, 0.0, 1.2, 6.0]), &[]);
    assert_eq!(summary.end, Some(End::AllOut));
    assert_eq!(
        summary.warnings,
        ["6.0 m² of the 22.8 m² of \"Zone 1\" has no way out, so nobody is placed there."]
    );
}

#[test]
fn those_too_wide_for_the_only_door_are_not_placed_and_the_rest_leave() {
    let summary = finish(&room(20).wall([5.0, 0.0, 5.1, 2.7]).wall([5.0, 3.3, 5.1, 6.0]), &[]);
    assert!(summary.warnings[0].starts_with("People over 0.60 m wide"), "{summary:?}");
    assert_eq!((summary.inside, summary.left_behind[0].reason), (0, "too-large"));
    assert!((5..15).contains(&summary.evacuated));
}

#[test]
fn a_scenario_of_nobody_ends_at_once() {
    let summary = finish(&room(0), &[]);
    assert_eq!((summary.end, summary.time), (Some(End::AllOut), 0.0));
}
