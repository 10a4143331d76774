//! Hand-worked choices, with people standing on exact spots.

use glam::{Vec2, vec2};
use proptest::prelude::*;

use super::{ChoiceScratch, ExitChoice, ExitRoute, Goal, StepContext};
use crate::agents::{Crowd, Newcomer};
use crate::hazards::Hazards;
use crate::simulation::Site;
use crate::tests::drawing::Drawing;
use crate::tests::generated::{layout, seeded};

/// People who never move. Each walks at 1 m/s unless a test says otherwise.
struct Tableau {
    site: Site,
    crowd: Crowd,
    choice: ExitChoice,
    scratch: ChoiceScratch,
    hazards: Hazards,
    time: f32,
}

impl Tableau {
    fn new(drawing: &Drawing, settings: &[&str], positions: &[Vec2]) -> Self {
        let usual = [
            "choice.model=best-response",
            "choice.patience=0",
            "exits.*.flow=1",
            "people.radius=0.2",
        ];
        let project = drawing.project(&[&usual, settings].concat());
        let scenario = project.scenario();
        let site =
            Site::new(scenario, project.pictures(), project.fire(), None, &mut |_| {}).unwrap();
        let mut crowd = Crowd::new(scenario, 0);
        for (id, &position) in (0..).zip(positions) {
            crowd.add(Newcomer {
                id,
                zone: 0,
                position,
                radius: 0.2,
                speed: 1.0,
                start_time: 0.0,
                ..Newcomer::default()
            });
        }
        Self {
            choice: ExitChoice::new(scenario, &site.open, 0),
            scratch: ChoiceScratch::new(scenario),
            hazards: Hazards::new(scenario, site.geometry(), None),
            site,
            crowd,
            time: 0.0,
        }
    }

    fn review(&mut self, full: Option<usize>) -> Vec<Option<usize>> {
        let context = StepContext::new(&self.site.open, &self.hazards, 0, self.time);
        self.choice.choose(
            &mut self.crowd,
            context,
            crate::cores::Cores::One,
            |exit| Some(exit) == full,
            &mut self.scratch,
        );
        self.time += 1.0;
        self.crowd.occupied().map(|slot| self.crowd.exit(slot)).collect()
    }

    fn settled(&mut self) -> Vec<Option<usize>> {
        (0..10).map(|_| self.review(None)).last().unwrap()
    }
}

/// Exit 0 begins at x = 1 and exit 1 at x = 21.
fn corridor() -> Drawing {
    Drawing::open(22.0, 4.0, 0.1)
        .zone([5.0, 0.0, 15.0, 4.0], 50)
        .exit([0.0, 0.0, 1.0, 4.0], None)
        .exit([21.0, 0.0, 22.0, 4.0], None)
}

fn along(xs: &[f32]) -> Vec<Vec2> {
    xs.iter().map(|&x| vec2(x, 2.0)).collect()
}

#[test]
fn the_best_group_wins_however_far_its_exit() {
    // From (2, 2): exit 0 is near and visible, 1 near and hidden, 2 far and hidden, 3 far and visible.
    let hall = Drawing::open(30.0, 8.0, 0.1)
        .zone([1.0, 1.0, 3.0, 3.0], 1)
        .wall([0.0, 4.0, 3.5, 4.2])
        .wall([5.0, 4.0, 30.0, 4.2])
        .exit([0.0, 0.0, 1.0, 1.0], None)
        .exit([0.0, 7.0, 1.0, 8.0], None)
        .exit([20.0, 7.0, 21.0, 8.0], None)
        .exit([29.0, 1.5, 30.0, 2.5], None);
    for (known, expected) in [
        ([0, 1, 1, 1], 3),
        ([0, 1, 1, 0], 1),
        ([0, 0, 1, 0], 2),
        ([0, 0, 0, 0], 0),
        ([1, 1, 1, 1], 0),
    ] {
        let settings: Vec<String> =
            (0..4).map(|exit| format!("exits.{exit}.familiarity={}", known[exit])).collect();
        let settings: Vec<&str> = settings.iter().map(String::as_str).collect();
        assert_eq!(
            Tableau::new(&hall, &settings, &[vec2(2.0, 2.0)]).settled(),
            [Some(expected)],
            "{known:?}"
        );
    }
    let mut hidden = Tableau::new(
        &hall,
        &["exits.*.familiarity=0", "exits.1.capacity=0", "exits.2.capacity=0"],
        &[vec2(15.0, 6.0)],
    );
    assert!(hidden.settled() == [None] && hidden.crowd.is_searching(0));
}

#[test]
fn only_those_nearer_and_bound_for_the_exit_are_its_queue() {
    // At x = 9 the walks are 8 s and 12 s, and each person ahead adds 1 s.
    let choice = |others: &[f32]| {
        Tableau::new(&corridor(), &[], &along(&[&[9.0], others].concat())).settled()[0]
    };
    assert_eq!(choice(&[2.0, 3.0, 4.0]), Some(0));
    assert_eq!(choice(&[2.0, 3.0, 4.0, 5.0, 6.0]), Some(1));
    assert_eq!(choice(&[2.0, 3.0, 4.0, 5.0, 6.0, 19.0, 20.0]), Some(0));
    assert_eq!(choice(&[2.0, 3.0, 4.0, 9.2, 9.4]), Some(0));
}

#[test]
fn a_queue_out_of_sight_does_not_count() {
    let screened = corridor()
        .wall([7.0, 0.0, 7.2, 2.6])
        .wall([6.0, 1.4, 6.2, 4.0])
        .wall([15.0, 0.0, 15.2, 2.6])
        .wall([16.0, 1.4, 16.2, 4.0]);
    let people = along(&[9.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0]);
    assert_eq!(Tableau::new(&screened, &[], &people).settled()[0], Some(0));
}

#[test]
fn a_switch_must_save_more_than_the_patience() {
    // Six ahead make it 14 s against 12 s.
    for (patience, expected) in
        [("choice.patience=1.8", (Some(1), 1)), ("choice.patience=2.2", (Some(0), 0))]
    {
        let mut tableau =
            Tableau::new(&corridor(), &[patience], &along(&[9.0, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5]));
        tableau.review(None);
        (0..7).for_each(|slot| tableau.crowd.goal.set(slot, Goal::Exit(0)));
        tableau.choice.known.set_off_for = vec![7, 0];
        assert_eq!((tableau.settled()[0], tableau.choice.changes_of_mind), expected);
    }
}

#[test]
fn a_zone_overrides_how_many_know_an_exit() {
    let screened = corridor().wall([3.0, 0.0, 3.2, 2.6]).wall([2.0, 1.4, 2.2, 4.0]);
    let knowing = |context: &str| {
        let settings =
            ["exits.0.familiarity=0.3", "exits.1.familiarity=0", "exits.0.name=West", context];
        Tableau::new(&screened, &settings, &[vec2(12.0, 2.0); 1000])
            .review(None)
            .iter()
            .filter(|&&exit| exit == Some(0))
            .count()
    };
    assert!((260..340).contains(&knowing("seed=1")));
    assert!((760..840).contains(&knowing("spawns.0.familiarity.West=0.8")));
}

#[test]
fn an_exits_width_is_its_doors_however_it_is_painted() {
    let room = || Drawing::open(20.0, 12.0, 0.1).zone([1.0, 1.0, 5.0, 5.0], 1);
    let with_door = || room().wall([16.0, 0.0, 16.3, 5.0]).wall([16.0, 6.2, 16.3, 12.0]);
    for (drawing, expected) in [
        (with_door().exit([16.0, 5.0, 16.3, 6.2], None), 1.2),
        (with_door().exit([19.0, 0.0, 20.0, 12.0], None), 1.2),
        (room().exit([19.9, 0.0, 20.0, 12.0], None), 12.0),
        (room().exit([19.9, 4.0, 20.0, 6.0], None), 2.3),
    ] {
        let site = Tableau::new(&drawing, &[], &[]).site;
        let width = site.open.doorways()[0].width;
        assert!((width / expected - 1.0).abs() < 0.2, "{width} for {expected}");
    }
}

#[test]
fn the_yard_round_a_hall_is_no_part_of_the_way_to_its_door() {
    let hall = || {
        Drawing::open(30.0, 22.0, 0.05)
            .wall([4.0, 4.0, 26.0, 4.25])
            .wall([4.0, 4.0, 4.25, 18.0])
            .wall([25.75, 4.0, 26.0, 18.0])
            .wall([4.0, 17.75, 20.0, 18.0])
            .wall([21.2, 17.75, 26.0, 18.0])
            .zone([8.0, 5.0, 25.0, 17.0], 1)
    };
    for (drawing, expected) in [
        (hall().exit([19.5, 18.1, 21.7, 19.0], None), vec![1.2]),
        (hall().exit([19.0, 20.0, 23.0, 21.0], None), vec![1.2]),
        (
            hall().exit([19.5, 18.1, 21.7, 19.0], None).exit([10.0, 3.7, 11.0, 4.35], None),
            vec![1.2, 1.0],
        ),
    ] {
        let widths = Tableau::new(&drawing, &[], &[]).site.exit_widths();
        let is_near = |(width, expected): (&f32, &f32)| (width / expected - 1.0).abs() < 0.08;
        assert!(widths.iter().zip(&expected).all(is_near), "{widths:?} for {expected:?}");
    }
}

#[test]
fn quickest_passes_over_a_boat_that_those_ahead_will_fill() {
    let settings = ["choice.model=quickest", "exits.0.capacity=2", "exits.*.flow=100"];
    let mut tableau = Tableau::new(&corridor(), &settings, &along(&[5.0, 2.0, 4.0, 3.0]));
    assert_eq!(tableau.settled(), [1, 0, 1, 0].map(Some));
    // The first two board, and the others do not turn back for the seats that they took.
    [1, 3].into_iter().for_each(|slot| tableau.crowd.remove(slot));
    assert_eq!((tableau.settled(), tableau.choice.changes_of_mind), (vec![Some(1); 2], 0));
}

#[test]
fn two_who_were_swept_past_each_other_trade_boats() {
    let mut tableau = Tableau::new(
        &corridor(),
        &["choice.model=quickest", "exits.*.capacity=1"],
        &along(&[9.0, 13.0]),
    );
    assert_eq!(tableau.settled(), [0, 1].map(Some));
    tableau.crowd.x.swap(0, 1);
    assert_eq!((tableau.settled(), tableau.choice.changes_of_mind), (vec![Some(1), Some(0)], 2));
}

#[test]
fn no_model_knows_of_a_full_boat_before_the_news_has_come() {
    for model in ["choice.model=nearest", "choice.model=best-response", "choice.model=quickest"] {
        let mut tableau = Tableau::new(
            &corridor(),
            &[model, "exits.0.capacity=5", "choice.news_speed=1"],
            &along(&[6.0]),
        );
        tableau.choice.announce_closed(0, vec2(0.5, 2.0), 0.0);
        let targets: Vec<_> = (0..8).map(|_| tableau.review(Some(0))[0].unwrap()).collect();
        assert_eq!(targets, [0, 0, 0, 0, 0, 0, 1, 1], "{model}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn with_positions_frozen_best_response_reaches_an_equilibrium(
        layout in layout(),
        people in prop::collection::vec((0.3..13.0_f32, 0.3..8.7_f32, 0.5..2.0_f32), 2..300),
        familiarity in prop::sample::select(vec!["exits.*.familiarity=1", "exits.*.familiarity=0.5"]),
    ) {
        let drawing = layout.drawing().zone([0.0, 3.0, 3.0, 6.0], 300).exit([0.0, 0.0, 1.0, 1.0], None).exit([0.0, 8.0, 1.0, 9.0], None).exit([13.0, 4.0, 14.0, 5.0], None);
        let positions: Vec<Vec2> = people.iter().map(|&(x, y, _)| vec2(x, y)).collect();
        let mut tableau = Tableau::new(&drawing, &[familiarity], &positions);
        people.iter().enumerate().for_each(|(slot, person)| tableau.crowd.free_speed[slot] = person.2);
        (0..100).for_each(|_| drop(tableau.review(None)));
        let changes = tableau.choice.changes_of_mind;
        tableau.settled();
        prop_assert_eq!(tableau.choice.changes_of_mind, changes);
    }

    #[test]
    fn the_queue_count_is_that_of_comparing_pairs(decimetres in prop::collection::vec(15..200_u16, 1..200)) {
        let xs: Vec<f32> = decimetres.iter().map(|&x| f32::from(x) / 10.0 + 0.05).collect();
        let mut tableau = Tableau::new(&corridor(), &[], &along(&xs));
        let targets = tableau.review(None);
        for (slot, x) in xs.iter().enumerate() {
            let route = tableau.site.open.route(tableau.crowd.traveller(slot), Goal::Exit(0), tableau.crowd.position(slot)).and_then(ExitRoute::of).unwrap();
            let nearer = xs.iter().zip(&targets).filter(|(other, exit)| *other <= x && **exit == Some(0));
            prop_assert_eq!(tableau.choice.known.queues.ahead(route) as usize, nearer.count());
        }
    }
}
