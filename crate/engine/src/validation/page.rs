//! The findings as one page that needs no other file.

use maud::{Markup, html};

use super::crowds::{BOTTLENECKS, JUPEDSIM, ONE_WAY, TWO_WAY};
use super::{CHECKS, CheckResult};
use crate::report::document;
use crate::report::frame::{Axis, Frame};

/// Weidmann's speed at a density.
fn weidmann(density: f64) -> [f64; 2] {
    [density, 1.34 * (1.0 - libm::exp(-1.913 * (1.0 / density - 1.0 / 5.4)))]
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
pub fn validation_page(findings: &[CheckResult], seeds: u32) -> String {
    let ours = |test: &str| {
        findings
            .iter()
            .find(|finding| finding.test == test)
            .map_or(&[][..], |finding| &finding.points)
    };
    let curve: Vec<[f64; 2]> = (2..=54).map(|tenths| weidmann(f64::from(tenths) / 10.0)).collect();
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
    let passed = findings.iter().filter(|finding| finding.passes).count();
    let markup = html! {
        h1 { "Validation" }
        p {
            "Written by " code { "muster validate --page" } " of Muster " (crate::VERSION) ", from means of " (seeds) " seeds. "
            b { (passed) " of " (findings.len()) " tests pass." }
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
            "Five constants were fitted to five points: the widths 0.8 and 2 m, one way at 1.14 \
             and 2.46 people a square metre, and two ways at 1.61. The other ten were not \
             fitted, but were in view while the model's form and its other constants were chosen."
        }
        h2 { "Every test" }
        div.scroll { table {
            thead { tr { th { "Test" } th { "Passes when" } th { "Result" } th { "Verdict" } } }
            tbody { @for finding in findings { tr {
                th { (finding.test) br; small { (example_of(finding.test)) } }
                td style="white-space:normal" { (finding.criterion) }
                td style="white-space:normal" { (finding.result) }
                td { @if finding.passes { "Passes" } @else { mark { "Fails" } } }
            } } }
        } }
        h2 { "What Muster is not validated for" }
        ul {
            li { "Certification. The tests are second-hand, from the FDS+Evac manual, excerpts \
             of IMO's circulars and JuPedSim's descriptions of RiMEA. Where they give no \
             tolerance, it is ours. IMO 12 is unconfirmed." }
            li { "Real emergencies. The measured crowds were calm, mostly young and fit, and in a laboratory." }
            li { "Densities above about 3 a square metre, doors wider than 2 m, and crossing streams." }
            li { "A large crowd turning a corner in a wide space. With exit \
             choice " code { "nearest" } " it queues at the inner corner as at a narrow door, \
             and takes over twice too long. \
             Use " code { "quickest" } " there, which goes round jams." }
            li { "Stairs beyond their speed and nominal flow, exit choice, groups, panic and injury." }
            li { "Smoke, heat, and a ship's list or motion, none of which is modelled." }
            li { "The five papers' models, which keep their own constants." }
        }
    };
    document("Validation of Muster", &markup)
}
