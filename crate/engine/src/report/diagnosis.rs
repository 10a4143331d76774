//! What held the crowd up, and the hand calculation, as HTML.

use maud::{Markup, html};

use crate::record::{Diagnosis, HandCalculation, TimeSpent};

const PARTS: [&str; 4] = ["Before moving, s", "Walking, s", "Queueing, s", "Waiting, s"];

/// The sentences, and then the result of the hand calculation.
pub fn sentences(diagnosis: &Diagnosis) -> Markup {
    html! {
        ul.diagnosis { @for sentence in &diagnosis.sentences { li { (sentence) } } }
    }
}

pub fn cross_check(by_hand: &HandCalculation) -> Markup {
    html! {
        p { (by_hand.explanation) }
        @if let Some(warning) = &by_hand.warning { p.warning { (warning) } }
    }
}

/// Where the time went, for the mean person and for the last ones.
pub fn time_spent(diagnosis: &Diagnosis) -> Markup {
    let cells = |spent: TimeSpent| html! { @for part in spent.parts() { td.number { (format!("{part:.0}")) } } };
    html! {
        @if let Some(mean) = diagnosis.time_spent {
            table.compact {
                caption { "Where the time went" }
                thead { tr { th { "Who" } @for part in PARTS { th.number { (part) } } } }
                tbody {
                    tr { th { "Everyone, on average" } (cells(mean)) }
                    @for last in &diagnosis.last_people {
                        tr { th { "The last at " (last.goal) ", from " (last.zone) } (cells(last.time_spent)) }
                    }
                }
            }
        }
    }
}

pub fn hand_calculation(by_hand: &HandCalculation) -> Markup {
    html! {
        (cross_check(by_hand))
        table.compact {
            caption { "The passages of the hand calculation that take longest" }
            thead { tr {
                th { "Passage" }
                @for heading in ["Effective width, m", "Flow, 1/s", "People", "Time to pass, s", "People, simulated", "Flow, simulated, 1/s"] {
                    th.number { (heading) }
                }
            } }
            tbody { @for line in &by_hand.passages { tr {
                th { (line.name) }
                td.number { (format!("{:.2}", line.effective_width)) }
                td.number { (format!("{:.2}", line.flow)) }
                td.number { (line.people) }
                td.number { (format!("{:.0}", line.time)) }
                td.number { (line.simulated_people) }
                td.number { (line.simulated_flow.map_or("–".into(), |flow| format!("{flow:.2}"))) }
            } } }
        }
        p.note {
            "The people of one run start where and when they did, and walk at 1.2 m/s. Each passage lets them through in turn: \
             a door 1.3 people a second for each metre of its width less 0.3 m, and a stair of the usual steps 1.01. The \
             figures are those of the SFPE Handbook, 5th edition, second-hand. Lifts are not used."
        }
    }
}
