//! Pressure, way times and conflicts, against cases worked by hand.

use glam::{Vec2, vec2};

use super::*;
use crate::tests::drawing::with_settings;
use crate::{Project, Run};

fn room(rows: &[&str], settings: &[&str]) -> Run {
    let number = |letter: char| ["-1 ", "0 ", "1 ", "2 "]["#.Eo".find(letter).unwrap()];
    let text: String = rows.iter().flat_map(|row| row.chars().map(number).chain(["\n"])).collect();
    let project = Project::open("room.txt", text.as_bytes(), |_| unreachable!()).unwrap();
    Run::new(&with_settings(project, &[&["movement.grid.stumbling=false"], settings].concat()))
        .unwrap()
}

fn place(column: u8, row: u8) -> Vec2 {
    (vec2(column.into(), row.into()) + 0.5) / 2.0
}

/// The column and row of each person after some steps, by id. Zeros for those who are out.
fn after(mut run: Run, steps: u32) -> Vec<[u32; 2]> {
    (0..steps).for_each(|_| run.step());
    let crowd = run.simulation().crowd();
    let place = |id: u32| {
        crowd.slot_of(id).map_or([0; 2], |slot| (crowd.position(slot) * 2.0).as_uvec2().into())
    };
    (0..run.simulation().people() as u32).map(place).collect()
}

fn pressures(rows: &[&str], settings: &[&str]) -> Vec<f32> {
    let mut run = room(rows, settings);
    run.step();
    let crowd = run.simulation().crowd();
    (0..crowd.standing_count() as u32)
        .map(|id| crowd.queue_pressure[crowd.slot_of(id).unwrap()])
        .collect()
}

#[test]
fn pressure_is_the_unbroken_queue_behind() {
    let queue = ["#########", "E.ooo.oo#"];
    assert_eq!(pressures(&queue, &[]), [2.0, 1.0, 0.0, 1.0, 0.0]);
    assert_eq!(pressures(&queue, &["movement.grid.pressure=false"]), [0.0; 5]);
}

#[test]
fn someone_with_two_ways_on_counts_half_towards_each() {
    // The lower two can go left or up; the upper two only left.
    assert_eq!(pressures(&["E.oo", "..oo"], &[]), [1.0 + 0.5, 0.5, 0.5, 0.0]);
}

#[test]
fn a_queue_starts_one_at_a_time_unless_people_take_turns() {
    let queue = ["########", "E..oooo#"];
    assert_eq!(after(room(&queue, &[]), 1), [[2, 1], [4, 1], [5, 1], [6, 1]]);
    let in_turn = ["movement.grid.simultaneous=false", "movement.grid.lots=false"];
    assert_eq!(after(room(&queue, &in_turn), 1), [[2, 1], [3, 1], [4, 1], [5, 1]]);
}

/// How many of 400 seeds the person who starts at `from` wins the cell below the exit in.
fn wins(rows: &[&str], from: Vec2, swap: bool, context: &str) -> usize {
    let won = |seed: &u32| {
        let mut run = room(rows, &[&format!("seed={seed}"), context]);
        if swap {
            let [first, second] = [0, 1].map(|slot| run.simulation().crowd().position(slot));
            run.put(0, second);
            run.put(1, first);
        }
        run.step();
        let crowd = run.simulation().crowd();
        crowd.occupied().all(|slot| crowd.position(slot).distance(from) > 0.01)
    };
    (0..400).filter(won).count()
}

#[test]
fn a_contested_cell_goes_by_pressure_and_then_by_lot_whatever_the_numbering() {
    let (even, uneven) = (["##E###", "#o.o.#"], ["##E###", "#o.oo#"]);
    let by_lot = wins(&even, place(1, 1), false, "name=a");
    assert!((170..=230).contains(&by_lot), "{by_lot}");
    assert_eq!(wins(&even, place(1, 1), true, "name=a"), by_lot);
    assert_eq!(wins(&uneven, place(3, 1), false, "name=a"), 400);
    assert!((170..=230).contains(&wins(
        &uneven,
        place(3, 1),
        false,
        "movement.grid.priority=false"
    )));
    assert_eq!(wins(&even, place(1, 1), false, "movement.grid.lots=false"), 400);
}

const BYPASS: [&str; 3] = ["E.oooo#", "#.###.#", "#.....#"];

#[test]
fn way_times_count_those_in_the_way_and_the_extra_walk() {
    let run = room(&BYPASS, &[]);
    let (site, crowd) = (run.simulation().site(), run.simulation().crowd());
    let mut model = Automaton::new(run.scenario(), crowd.slot_count(), &site.open, 0);
    model.set_up(crowd, run.simulation().context());
    let cells = cell_graph(&site.open);
    let cell = |column, row| cells.nearest(site.geometry(), place(column, row)).unwrap() as u32;
    model.board.walkers[0].state.down_for = 3;
    model.times.work_out(cells, &cells.static_fields[0], &model.board, true);
    assert_eq!([1, 2, 3, 4, 5].map(|column| model.times.direct(cell(column, 0))), [0, 4, 5, 6, 7]);
    // Two hops uphill, and then the floor is free.
    assert_eq!(model.times.detour(cells, &cells.static_fields[0], cell(5, 0), cell(5, 1)), 4);
}

#[test]
fn the_last_in_a_queue_goes_round_once_waiting_has_cost_more() {
    // The way round is two steps longer, and two are ahead, so one step of waiting decides.
    let short = ["E.....ooo#", "E#######.#", "E........#"];
    assert_eq!([1, 2].map(|steps| after(room(&short, &[]), steps)[2]), [[8, 0], [8, 1]]);
    let long = ["E.oooooo#", "#.#####.#", "#.......#"];
    assert_eq!(after(room(&long, &[]), 2)[5], [7, 2]);
    assert_eq!(after(room(&long, &["movement.grid.detours=false"]), 2)[5], [7, 0]);
    assert_eq!(after(room(&long, &["movement.grid.no_return=false"]), 2)[5], [7, 0]);
}

#[test]
fn stumbles_have_the_papers_chance() {
    assert!((stumble_chance(0.0, 0) - 0.367_88).abs() < 1e-5);
    assert!((stumble_chance(14.0, 4) - 0.606_53).abs() < 1e-5);
    let corridor = ["#".repeat(402), format!("E{}o", ".".repeat(400))];
    let summary = room(&[&corridor[0], &corridor[1]], &["movement.grid.stumbling=true"]).finish();
    // Alone, each stumble lasts one step, and about 0.57 of them come before each move.
    let lost = summary.queueing.unwrap().stumbling_time;
    assert_eq!(summary.time, 401.0 * 0.25 + lost);
    assert!((lost / 0.25 / 401.0 - 0.57).abs() < 0.1, "{lost}");
}
