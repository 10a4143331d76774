//! The results as one page that needs no other file.

use maud::{Markup, html};

use super::crowds::{BOTTLENECKS, JUPEDSIM, ONE_WAY, TWO_WAY, weidmann};
use super::paths::beside_real;
use super::{CHECKS, CheckResult, Figure};
use crate::report::document;
use crate::report::frame::{Axis, Frame};

/// One row for each figure, under the name of its experiment.
fn figure_table(figures: &[Figure]) -> Markup {
    html! { div.scroll { table.compact {
        thead { tr { th { "Set-up" } th { "Figure" } th.number { "Real" } th.number { "Muster" } th.number { "Off by" } } }
        @for own in figures.chunk_by(|a, b| a.experiment == b.experiment) { tbody {
            @for (position, figure) in own.iter().enumerate() { tr {
                @if position == 0 { th rowspan=(own.len()) { (figure.experiment) } }
                td { (figure.quantity) }
                td.number { (format!("{:.2}", figure.measured)) }
                td.number { (format!("{:.2}", figure.simulated)) }
                @let error = format!("{:+.0}%", 100.0 * figure.error());
                td.number { @if figure.error().abs() > 0.2 { mark { (error) } } @else { (error) } }
            } }
        } }
    } } }
}

fn plot(caption: &str, [across, up]: [&str; 2], curves: &[(&str, &[[f64; 2]])]) -> Markup {
    let values = |axis: usize| {
        curves.iter().flat_map(|curve| curve.1).map(move |point| point[axis]).chain([0.0])
    };
    let frame =
        Frame { across: Axis::over(across, values(0), 0.0), up: Axis::over(up, values(1), 0.0) };
    let marks = html! {
        @for (position, (_, points)) in curves.iter().enumerate() { g class={ "series-" (position) } {
            polyline.curve points=(frame.points(points.iter().map(|&[x, y]| (x, y)))) {}
            @for &[x, y] in points.iter().filter(|_| points.len() < 10) { circle cx=(frame.x(x)) cy=(frame.y(y)) r="3" {} }
        } }
    };
    html! { figure {
        figcaption { (caption) }
        (frame.draw(caption, marks))
        ul.key { @for (position, (name, _)) in curves.iter().enumerate() { li class={ "series-" (position) } { (name) } } }
    } }
}

/// `seeds` is how many runs each result is the mean of.
pub fn validation_page(results: &[CheckResult], seeds: u32) -> String {
    let ours = |test: &str| {
        results
            .iter()
            .find(|checked| checked.test == test)
            .map_or(&[][..], |checked| &checked.points)
    };
    let curve: Vec<[f64; 2]> = (2..=54)
        .map(|tenths| f64::from(tenths) / 10.0)
        .map(|density| [density, weidmann(density)])
        .collect();
    let by_density = ["People a square metre", "Speed, m/s"];
    let plots = [
        plot(
            "Flow through a passage 1 m long",
            ["Width, m", "People a second"],
            &[
                ("Muster", ours("Bottleneck flow")),
                ("Measured", &BOTTLENECKS),
                ("JuPedSim 1.4.2, collision-free speed", &JUPEDSIM),
            ],
        ),
        plot(
            "One way, in a corridor of 1.8 m",
            by_density,
            &[
                ("Muster", ours("One-way speed")),
                ("Measured", &ONE_WAY),
                ("Weidmann", &curve),
                ("Muster, 10 m wide", ours("RiMEA 4")),
            ],
        ),
        plot(
            "Two ways, in a corridor of 3.6 m",
            by_density,
            &[("Muster", ours("Two-way speed")), ("Measured", &TWO_WAY), ("Weidmann", &curve)],
        ),
    ];
    let example_of = |test: &str| {
        CHECKS.iter().find(|check| check.test == test).map_or("", |check| check.example)
    };
    let passed = results.iter().filter(|checked| checked.passes).count();
    let markup = html! {
        h1 { "Validation" }
        p {
            "Written by " code { "muster validate --page" } " of Muster " (crate::VERSION) ", from means of " (seeds) " seeds. "
            b { (passed) " of " (results.len()) " tests pass." }
            " The tests of IMO use the preset " code { "imo" } ", and the others " code { "measured" } ". Each is an example that you can open and watch."
        }
        h2 { "Beside measured crowds" }
        div.figures {
            @for figure in plots { (figure) }
        }
        p.note {
            "Flows are means of Kretz (2006), Seyfried (2009) and a further Jülich series, as \
             JuPedSim's repository tabulates them. Speeds are from trajectories of \
             Forschungszentrum Jülich. "
            "The constants were fitted to the widths 0.8, 1 and 2 m, to one way at 1.14, 1.56 and 2.46 \
             people a square metre, and to two ways at 0.45, 0.99 and 1.61."
        }
        @for compared in results.iter().filter(|checked| !checked.figures.is_empty()) {
            h2 { (compared.test) }
            p { (compared.result) "." }
            div.figures { @for paths in compared.paths.iter().filter_map(beside_real) { (paths) } }
            (figure_table(&compared.figures))
        }
        p.note {
            "The real paths and figures are from the Pedestrian Dynamics Data Archive of \
             Forschungszentrum Jülich (doi:10.34735/ped.da), under CC BY 4.0, by way of public copies: \
             the series ped.2009.6, 2009.14, 2013.5, 2013.6, 2018.1 and 2021.5, and two of the HERMES \
             project whose own identifiers are unconfirmed. The figures for doors of 2.4, 3.6 and 4.4 m \
             are from JuPedSim's calibration repository. Each is from one run, and the paths are thinned. \
             What lay outside the cameras' view is reconstructed. No constant was fitted to a set-up \
             that is held out, but most of them were in view while the model's form was chosen."
        }
        h2 { "Every test" }
        div.scroll { table {
            thead { tr { th { "Test" } th { "Passes when" } th { "Result" } th { "Verdict" } } }
            tbody { @for checked in results { tr {
                th { (checked.test) br; small { (example_of(checked.test)) } }
                td style="white-space:normal" { (checked.criterion) }
                td style="white-space:normal" { (checked.result) }
                td { @if checked.passes { "Passes" } @else { mark { "Fails" } } }
            } } }
        } }
        h2 { "What Muster is not validated for" }
        ul {
            li { "Certification. The tests are second-hand, from the FDS+Evac manual, excerpts \
             of IMO's circulars and descriptions of RiMEA, NIST TN 1822 and ISO 20414 by the users of JuPedSim and others. Where they give no \
             tolerance, it is ours. IMO 12 and the set-ups of the lift and the escalator are unconfirmed." }
            li { "Real emergencies. The measured crowds were calm, mostly young and fit, and in a laboratory." }
            li { "Crowds that push. The people at the wide doors passed more a metre than those at \
             the narrow ones, and Muster keeps to the lower flow. Its calm queue at a gate is looser than the real one." }
            li { "Junctions, crossing streams, two streams through one door, and the choice between \
             routes. They look plausible and are tested against judgement, but not against measurements." }
            li { "Stairs, escalators, lifts and helpers, beyond agreeing with handbook figures. The flow \
             on stairs and the turns at a landing are set to those, and not fitted to trajectories." }
            li { "Smoke, beyond following its published laws of speed and dose. How people avoid it is an assumption." }
            li { "Groups, following others, panic and injury." }
            li { "A ship's list, which only slows people, and its motion, which is not modelled." }
            li { "The five papers' models, which keep their own constants." }
        }
    };
    document("Validation of Muster", &markup)
}
