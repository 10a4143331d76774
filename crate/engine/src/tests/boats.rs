//! Boats that are prepared, boarded, launched and lost.

use super::drawing::{Drawing, counts, finish, start};
use crate::End;

/// One boat on the side at the top of the picture, and one further away at the bottom.
fn deck() -> Drawing {
    Drawing::open(20.0, 12.0, 0.1)
        .zone([0.0, 2.0, 5.0, 10.0], 40)
        .with("journey = [{ go = [] }, { wait_for = 'Abandon' }, { leave = ['Port'] }]")
        .area([7.0, 3.0, 13.0, 9.0], "Station")
        .exit([9.0, 0.0, 11.0, 0.5], Some(40))
        .with("name = 'Port'\nsignal = 'Abandon'\nopens = 60\nrate = 0.5\nlaunch = 120")
        .exit([17.0, 11.5, 19.0, 12.0], Some(60))
        .with("name = 'Starboard'\nsignal = 'Abandon'\nopens = 60\nlaunch = 90")
        .with("[[signals]]\nname = 'Abandon'\nafter_assembly = 100")
}

#[test]
fn a_boat_is_prepared_after_its_signal_boarded_at_its_rate_and_launched() {
    let mut run = start(&deck(), &["preset=measured"]);
    let summary = run.finish();
    let given = summary.signals[0].given_at.unwrap();
    assert!((given - summary.assembly_time.unwrap() - 100.0).abs() < 0.25);
    assert!((0.0..3.0).contains(&(run.record().departures()[0].time - given - 60.0)));
    assert!((78.0..84.0).contains(&(summary.time - given - 60.0)), "{}", summary.time);
    assert_eq!(
        summary.exits.iter().map(|exit| exit.launched_at.is_some()).collect::<Vec<_>>(),
        [true, false]
    );
    assert!((summary.launch_time.unwrap() - summary.time - 120.0).abs() < 1e-5);
}

#[test]
fn those_aboard_a_boat_that_is_lost_step_back_and_are_sent_on() {
    let mut run = start(
        &deck(),
        &["preset=measured", "events=[{ time = 210, action = 'close', side = 'top' }]"],
    )
    .analysed();
    let mut most_aboard = 0;
    while run.end().is_none() {
        run.step();
        most_aboard = most_aboard.max(run.simulation().exits()[0].taken);
        assert_eq!(run.record().evacuated() as usize + run.simulation().inside(), 40);
    }
    let summary = run.summary();
    assert_eq!(
        (summary.end, counts(&summary), summary.exits[0].launched_at),
        (Some(End::AllOut), vec![0, 40], None)
    );
    assert!(most_aboard > 10 && summary.time > 210.0 + f64::from(most_aboard - 1) / 0.5);
    assert!(
        run.analysis()
            .unwrap()
            .agents()
            .iter()
            .all(|agent| agent.unwrap().departure.unwrap().0 == 1)
    );
}

#[test]
fn a_boat_that_closes_casts_off_with_those_aboard() {
    let summary = finish(&deck(), &["preset=measured", "exits.0.closes=210"]);
    assert!(summary.exits[0].count > 10 && summary.exits[1].count > 10);
    assert_eq!((summary.end, summary.exits[0].launched_at), (Some(End::AllOut), Some(330.0)));
}

#[test]
fn the_boats_of_the_high_side_are_lost_as_the_heel_grows() {
    for (heel, closed) in [(16, [Some(75.0), None]), (-16, [None, Some(75.0)]), (11, [None, None])]
    {
        let ship = format!("ship={{ final_heel = {heel}, growth_time = 100, boats_lost_at = 12 }}");
        let summary = finish(&deck(), &["preset=measured", &ship]);
        assert_eq!(summary.exits.iter().map(|exit| exit.closed_at).collect::<Vec<_>>(), closed);
        assert_eq!(
            (summary.end, summary.exits[0].count),
            (Some(End::AllOut), if heel == 16 { 0 } else { 40 })
        );
    }
}
