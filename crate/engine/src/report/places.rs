//! The passages and rooms of a run, and the uses that its people follow from.

use std::collections::BTreeSet;

use maud::{Markup, html};

use crate::record::Summary;
use crate::scenario::Scenario;

/// A longer table is cut to so many rows. The CSV files of a run have all.
const MOST_ROWS: usize = 20;

/// The passages that cost most time, and the rooms that cleared last.
pub fn tables(summary: &Summary, scenario: &Scenario) -> Markup {
    let mut passages: Vec<_> =
        summary.passages.iter().filter(|passage| passage.count > 0).collect();
    passages.sort_by(|a, b| b.delay.total_cmp(&a.delay));
    let mut rooms: Vec<_> =
        summary.rooms.iter().filter(|room| room.cleared_at != Some(0.0)).collect();
    rooms.sort_by(|a, b| {
        b.cleared_at.unwrap_or(f64::MAX).total_cmp(&a.cleared_at.unwrap_or(f64::MAX))
    });
    let number = |value: Option<f64>, digits: usize| {
        value.map_or("–".into(), |value| format!("{value:.digits$}"))
    };
    let floor = |floor: usize| html! { @if scenario.floors.len() > 1 { ", " (scenario.floors[floor].name) } };
    let cut = |rows: usize| html! { @if rows > MOST_ROWS { p.note { "These are the first " (MOST_ROWS) " of " (rows) "." } } };
    html! {
        div.scroll { table.compact {
            caption { "The passages, by the time lost on the way to each" }
            thead { tr {
                th { "Passage" } th { "Between" } th.number { "Width, m" } th.number { "People" }
                th.number { "Flow, 1/s" } th.number { "Delay, person-s" }
            } }
            tbody { @for passage in passages.iter().take(MOST_ROWS) { tr {
                th { (passage.name) (floor(passage.floor)) }
                td { (passage.between.join(" and ")) }
                td.number { (number(Some(passage.width), 2)) }
                td.number { (passage.count) }
                td.number { (number(passage.mean_flow, 2)) }
                td.number { (number(Some(passage.delay), 0)) }
            } } }
        } }
        (cut(passages.len()))
        @if rooms.len() > 1 {
            div.scroll { table.compact {
                caption { "The rooms, by when they cleared" }
                thead { tr {
                    th { "Room" } th.number { "Area, m²" } th.number { "People" }
                    th.number { "Cleared at, s" } th.number { "Longest travel, m" }
                } }
                tbody { @for room in rooms.iter().take(MOST_ROWS) { tr {
                    th { (room.name) (floor(room.floor)) }
                    td.number { (number(Some(room.area), 1)) }
                    td.number { (room.people) }
                    td.number { (room.cleared_at.map_or("never".into(), |time| format!("{time:.0}"))) }
                    td.number { (number(room.longest_travel, 1)) }
                } } }
            } }
            (cut(rooms.len()))
        }
    }
}

/// The figures and the sources of the uses that any of the scenarios has.
pub fn uses<'a>(scenarios: impl Iterator<Item = &'a Scenario>) -> Markup {
    let uses: BTreeSet<_> =
        scenarios.flat_map(|scenario| &scenario.spawns).filter_map(|spawn| spawn.r#use).collect();
    let notes: Vec<_> =
        uses.into_iter().map(|own| own.note()).filter(|note| !note.sources.is_empty()).collect();
    html! { @for note in notes { p.note { (note.label) ", where nothing else is set for this project: " (note.figures) ". " (note.sources) } } }
}
