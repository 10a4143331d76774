//! IMO's assessment as HTML: the verdict first, then the ship, the populations, the times and the congestion.

use maud::{Markup, html};

use super::{basis, charts, document, journeys, maps};
use crate::assessment::standard::centile;
use crate::assessment::{
    Assessment, AssessmentFindings, CaseFindings, CaseRunner, Place, Population, Verdict,
};
use crate::error::Result;
use crate::project::Project;
use crate::record::HeatKind;
use crate::record::clock;
use crate::scenario::TitleBlock;

type PopulationRow = (&'static str, fn(&Population) -> u32);

const POPULATION_ROWS: [PopulationRow; 8] = [
    ("Passengers in cabins", |own| own.passengers_in_cabins),
    ("Passengers in public spaces", |own| own.passengers_in_public_spaces),
    ("Passengers on open decks", |own| own.passengers_on_open_decks),
    ("Crew in their cabins", |own| own.crew_in_cabins),
    ("Crew in public spaces", |own| own.crew_in_public_spaces),
    ("Crew in service spaces", |own| own.crew_in_service_spaces),
    ("Crew in counterflow", |own| own.crew_in_counterflow),
    ("Crew at emergency stations, not simulated", |own| own.crew_left_out),
];

impl Assessment {
    /// The findings so far, for the page.
    pub fn panel(&self) -> String {
        let findings = self.findings();
        let markup = html! {
            (verdict(&findings))
            h3 { "Population" }
            (populations(&findings))
            @for case in findings.cases.iter().filter(|case| !case.times.is_empty()) { (case_section(case)) }
            h3 { "Assumptions" }
            (assumptions(&findings))
        };
        markup.into_string()
    }

    /// One HTML file that needs no other. One run of each case is run again for its maps. `link` holds the ship.
    pub fn report(&self, link: &str, block: &TitleBlock) -> Result<String> {
        let findings = self.findings();
        let (mut plan, mut sections) = (None, Vec::new());
        for ((_, project), case) in self.cases().zip(&findings.cases) {
            let Some(seed) = telling_seed(case) else { continue };
            let (own_plan, section) = rerun(project, case, seed)?;
            plan.get_or_insert(own_plan);
            sections.push(section);
        }
        let title = format!("Evacuation analysis of {}", findings.ship);
        let markup = html! {
            (basis::title(&title, "IMO assessment", block))
            p {
                "An advanced evacuation analysis after IMO MSC.1/Circ.1533, by Muster " (crate::VERSION) ". The times are a \
                 model's estimates, and certify nothing by themselves."
            }
            h2 { "1. Verdict" }
            (verdict(&findings))
            h2 { "2. The ship" }
            (spaces(&findings))
            @if let Some(plan) = plan { (plan) }
            h2 { "3. Population" }
            (populations(&findings))
            p.note {
                "Speeds are those of the circular's ten groups of passengers and two of crew. Response times are \
                 lognormal, from 400 to 700 s by night and from 0 to 300 s by day. Each run draws a new population."
            }
            h2 { "4. Assembly times and congestion" }
            @for section in &sections { (section) }
            h2 { "5. Assumptions" }
            (assumptions(&findings))
            h2 { "6. Reproducing it" }
            p { a href=(link) { "This link" } " holds the ship. Open it in a Muster page, or give it to " code { "muster imo" } "." }
            p.link { (link) }
        };
        Ok(document(&title, &markup))
    }
}

/// The seed of the first run that failed, or else of the one that gives the centile.
fn telling_seed(case: &CaseFindings) -> Option<u32> {
    Some(case.times.iter().position(|&time| time == case.centile)? as u32 + 1)
}

/// The plan, and the case's section with the curves and the map of one run.
fn rerun(project: &Project, case: &CaseFindings, seed: u32) -> Result<(Markup, Markup)> {
    let mut run = CaseRunner::new(project.clone())?.start(seed)?.analysed();
    let summary = run.finish();
    let density = run.analysis().expect("it was analysed").heat_map(HeatKind::PeakDensity);
    let section = html! {
        (case_section(case))
        p.note {
            "The arrivals and the map are those of seed " (seed)
            @if case.centile.is_some() { ", which gives the 95th centile." } @else { ", which left people behind." }
        }
        div.figures { (convergence(case)) (journeys::arrival_curves(&run, &summary)) }
        (maps::heat(project, run.simulation().site().geometry(), HeatKind::PeakDensity, &density, density.scale_top().max(4.0)))
    };
    Ok((maps::plans::floors(project, &run, &summary), section))
}

fn seconds(time: Option<f64>) -> Markup {
    html! { td.number { (time.map_or("–".into(), |time| format!("{time:.0}"))) } }
}

fn verdict(findings: &AssessmentFindings) -> Markup {
    html! {
        p.answer { @if findings.verdict == Verdict::Met { b { (findings.conclusion) } } @else { mark { (findings.conclusion) } } }
        @for warning in &findings.warnings { p { mark { (warning) } } }
        div.scroll { table {
            thead { tr {
                th { "Case" }
                @for heading in ["People", "Runs", "Mean, s", "95th centile, s", "Result, s", "Allowed, s"] { th.number { (heading) } }
                th { "Converged" } th { "Congested places" } th { "Standard" }
            } }
            tbody { @for case in &findings.cases { tr {
                th { (case.title) }
                td.number { (case.people) }
                td.number { (case.times.len()) }
                @for time in [case.mean, case.centile, case.travel_time, Some(case.longest_time)] { (seconds(time)) }
                td { @if case.converged { "Yes" } @else { "No" } }
                td { @if case.times.is_empty() { "–" } @else if case.congestion.is_empty() { "None" } @else { mark { (case.congestion.len()) } } }
                td { @match case.verdict {
                    Verdict::Met => "Met",
                    Verdict::Open => mark { "Open" },
                    Verdict::NotMet => mark { "Not met" },
                } }
            } } }
        } }
        p.note {
            "The standard is 1.25 T + ⅔ (E + L) ≤ n, where T is the longest result of cases 1 to 5, with response times. \
             Embarkation and launching, E + L, are taken as " (format!("{:.0}", findings.embarkation_min)) " min. The ship has "
            (findings.vertical_zones) " main vertical zone" @if findings.vertical_zones > 1 { "s" } ", and n is " (findings.limit_min)
            " min: it is 60 for ro-ro ships and those with up to three zones, and otherwise 80."
        }
    }
}

fn case_headings(findings: &AssessmentFindings) -> Markup {
    html! { @for case in &findings.cases { th.number { "Case " (case.number) } } }
}

fn spaces(findings: &AssessmentFindings) -> Markup {
    html! {
        div.scroll { table.compact {
            thead { tr {
                th { "Space" } th { "Deck" } th { "Use" } th { "Vertical zones" } th.number { "m²" } th.number { "Berths or seats" }
                (case_headings(findings))
            } }
            tbody { @for space in &findings.spaces { tr {
                th { (space.name) } td { (space.deck) } td { (space.kind) }
                td { (space.vertical_zones.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")) }
                td.number { (space.area) } td.number { (space.capacity) }
                @for people in &space.people { td.number { (people) } }
            } } }
        } }
    }
}

fn populations(findings: &AssessmentFindings) -> Markup {
    let is_embarkation = |case: &CaseFindings| case.number == 6;
    let aboard = |case: &CaseFindings| case.population.passengers() + case.population.crew();
    let is_full = |case: &CaseFindings| findings.certified == Some(aboard(case));
    html! {
        div.scroll { table.compact {
            thead { tr { th { "Who starts where" } (case_headings(findings)) } }
            tbody {
                @for (label, count) in POPULATION_ROWS { tr {
                    th { (label) }
                    @for case in &findings.cases { td.number { @if is_embarkation(case) { "–" } @else { (count(&case.population)) } } }
                } }
                tr.chosen { th { "Simulated" } @for case in &findings.cases { td.number { (case.people) } } }
            }
        } }
        @if findings.cases.iter().any(is_embarkation) { p.note { "In case 6 everyone aboard starts at the stations." } }
        @for case in findings.cases.iter().filter(|case| !is_embarkation(case) && is_full(case)) {
            p.note {
                "Case " (case.number) " has all the " (aboard(case)) " people that the ship is certified for. Where its \
                 spaces would hold more, every group is scaled down alike, the crew too."
            }
        }
    }
}

fn case_section(case: &CaseFindings) -> Markup {
    let zones = case.vertical_zones.iter().enumerate().filter(|(_, time)| **time > 0.0);
    let zones: Vec<String> =
        zones.map(|(zone, &time)| format!("zone {} at {}", zone + 1, clock(time, None))).collect();
    html! {
        h3 { (case.title) }
        @if let Some(degradation) = &case.degradation { p { (degradation) } }
        @if let Some(failure) = &case.failure { p { mark { (failure) } } }
        @if let Some([mean, range]) = case.settled_centile {
            p {
                (format!("Over the last 50 runs the 95th centile was {mean:.0} s on average, and varied by {range:.0} s. "))
                (format!("That is {:.0} s from the {:.0} s that are allowed.", (case.longest_time - mean).abs(), case.longest_time))
            }
        }
        @if zones.len() > 1 { p { "On average, the last had assembled from main vertical " (zones.join(", from ")) "." } }
        @if case.number <= 2 && is_near_tie(&case.vertical_zones) {
            p.note {
                "The slowest two zones are so close that other runs may choose the other to degrade. Name its stairs in "
                code { "ship.lost_stairs" } " to try it too."
            }
        }
        @if !case.stations.is_empty() {
            div.scroll { table.compact {
                thead { tr { th { "Station" } @for heading in ["People", "Last arrival on average, s", "At the latest, s"] { th.number { (heading) } } } }
                tbody { @for station in &case.stations { tr {
                    th { (station.name) }
                    @for figure in [station.people, station.mean_time, station.longest_time] { (seconds(Some(figure))) }
                } } }
            } }
        }
        @if case.congestion.is_empty() {
            p { "In no run was any place above 4 people/m² for over a tenth of the time." }
        } @else {
            (places("Above 4 people/m² for over a tenth of the time", "Seconds", &case.congestion))
            @if case.number == 6 { p.note { "That time ends when the last person has boarded, and so before the last launch." } }
        }
        @if !case.queues.is_empty() { (places("The longest queues", "Delay, person-s", &case.queues)) }
    }
}

/// Whether the two longest of some times lie within 5% of each other.
fn is_near_tie(times: &[f64]) -> bool {
    let mut times = times.to_vec();
    times.sort_by(f64::total_cmp);
    matches!(times[..], [.., second, longest] if second > 0.95 * longest)
}

fn places(caption: &str, figure: &str, places: &[Place]) -> Markup {
    html! {
        div.scroll { table.compact {
            thead { tr { th { (caption) } th { "Deck" } @for heading in ["x, m", "y, m", "Runs", figure] { th.number { (heading) } } } }
            tbody { @for place in places { tr {
                th { (place.name) } td { (place.deck) }
                @for value in [place.at[0], place.at[1], place.runs.into(), place.seconds] { (seconds(Some(value))) }
            } } }
        } }
    }
}

fn convergence(case: &CaseFindings) -> Markup {
    let Some(times) = case.times.iter().copied().collect::<Option<Vec<f64>>>() else {
        return html! {};
    };
    let line = |value: &dyn Fn(usize) -> f64| {
        (1..=times.len()).map(|runs| (runs as f64, value(runs))).collect()
    };
    let lines = [
        ("The 95th centile so far".to_owned(), line(&|runs| centile(&times[..runs]))),
        ("Each run".to_owned(), line(&|runs| times[runs - 1])),
    ];
    charts::lines("Convergence", ["Runs", "Time, s"], &lines)
}

fn assumptions(findings: &AssessmentFindings) -> Markup {
    html! { ul { @for assumption in &findings.assumptions { li { (assumption) } } } }
}
