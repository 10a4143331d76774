//! A study's charts: sweep plots, histograms, and curves with bands.

use maud::{Markup, html};

use super::frame::{Axis, Frame, round_step};
use crate::study::statistics::{Estimate, Statistics, quantile, sorted};
use crate::study::{CURVE_SHARES, CaseFindings, StudyFindings, metrics};

const TIME: &str = "Evacuation time, s";

/// The class that gives a series its colour.
fn series(position: usize) -> String {
    format!("series-{}", position % 8)
}

fn figure(caption: &str, frame: &Frame, marks: Markup, labels: &[String]) -> Markup {
    html! {
        figure {
            figcaption { (caption) }
            (frame.draw_with_key(caption, marks, if labels.len() > 1 { labels } else { &[] }))
        }
    }
}

/// The time against the first swept key, or where there is no time, the figures of the traffic.
pub fn sweep_plots(findings: &StudyFindings) -> Markup {
    let plots: Vec<Markup> = if findings.study.is_open_ended() {
        let figures = ["jammed", "throughput_per_s", "mean_travel_time_s", "lane_order"]
            .into_iter()
            .filter_map(metrics::by_key);
        figures
            .filter_map(|figure| {
                sweep_plot(findings, figure.label, |case| findings.figure(case, figure).0)
            })
            .collect()
    } else {
        sweep_plot(findings, TIME, |case| findings.cases[case].statistics).into_iter().collect()
    };
    html! { @if !plots.is_empty() { div.figures { @for plot in plots { (plot) } } } }
}

/// A mean against the first swept key, with a line for each combination of everything else.
fn sweep_plot(
    findings: &StudyFindings,
    title: &str,
    of_case: impl Fn(usize) -> Option<Statistics>,
) -> Option<Markup> {
    let (study, sweep) = (findings.study, findings.study.sweeps().first()?);
    let stride = study.cases_a_variant() / sweep.values.len();
    let firsts: Vec<usize> =
        (0..study.case_count()).filter(|case| case % study.cases_a_variant() < stride).collect();
    let numbers: Option<Vec<f64>> = sweep.values.iter().map(|value| value.parse().ok()).collect();
    let line = |first: &usize| {
        let point = |at: usize| {
            Some((
                numbers.as_ref().map_or(at as f64, |numbers| numbers[at]),
                of_case(first + at * stride)?.mean,
            ))
        };
        let mut points: Vec<(f64, Estimate)> = (0..sweep.values.len()).filter_map(point).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    let lines: Vec<_> = firsts.iter().map(line).collect();
    let frame = Frame {
        across: numbers.clone().map_or_else(
            || Axis::of_labels(&sweep.key, &sweep.values),
            |numbers| Axis::over(&sweep.key, numbers, 0.0),
        ),
        up: Axis::over(
            title,
            lines.iter().flatten().map(|(_, mean)| mean.high.unwrap_or(mean.value)).chain([0.0]),
            0.0,
        ),
    };
    let marks = html! {
        @for (position, points) in lines.iter().enumerate() {
            g class=(series(position)) {
                polyline.curve points=(frame.points(points.iter().map(|(x, mean)| (*x, mean.value)))) {}
                @for (x, Estimate { value, low, high }) in points {
                    polyline.curve points=(frame.points([low, high].into_iter().flatten().map(|end| (*x, end.max(0.0))))) {}
                    circle cx=(frame.x(*x)) cy=(frame.y(*value)) r="3" { title { (format!("{value:.2}")) } }
                }
            }
        }
    };
    let caption = format!(
        "{} against {}: the mean, with its 95% interval",
        title.split(',').next()?,
        sweep.key
    );
    let labels: Vec<String> = firsts.iter().map(|&case| study.partial_label(case, 1)).collect();
    Some(figure(&caption, &frame, marks, &labels))
}

pub fn histogram(findings: &StudyFindings, cases: &[usize]) -> Markup {
    const CAPTION: &str = "How the times are spread";
    let all = sorted(
        &cases.iter().flat_map(|&case| findings.cases[case].times.clone()).collect::<Vec<_>>(),
    );
    let (least, most) = (all.first().copied().unwrap_or(0.0), all.last().copied().unwrap_or(1.0));
    let width =
        round_step(((most - least) / (4.0 + 2.0 * (all.len() as f64).sqrt()).min(40.0)).max(0.1));
    let bars = |&case: &usize| {
        let bins = sorted(
            &findings.cases[case]
                .times
                .iter()
                .map(|time| (time / width).floor())
                .collect::<Vec<_>>(),
        );
        bins.chunk_by(f64::eq).map(|bin| (bin[0] * width, bin.len() as f64)).collect::<Vec<_>>()
    };
    let bars: Vec<_> = cases.iter().map(bars).collect();
    let frame = Frame {
        across: Axis::over(
            TIME,
            bars.iter().flatten().flat_map(|bar| [bar.0, bar.0 + width]),
            width,
        ),
        up: Axis::over("Runs", bars.iter().flatten().map(|bar| bar.1).chain([0.0]), 1.0),
    };
    let marks = html! {
        @for (position, bars) in bars.iter().enumerate() {
            @for &(from, runs) in bars {
                polygon class={ "bar " (series(position)) } points=(frame.points([(from, 0.0), (from, runs), (from + width, runs), (from + width, 0.0)].into_iter())) {}
            }
        }
    };
    figure(CAPTION, &frame, marks, &labels(findings, cases))
}

pub fn curves(findings: &StudyFindings, cases: &[usize]) -> Markup {
    let mut outcomes = cases.iter().flat_map(|&case| findings.cases[case].outcomes);
    let only_assemble =
        outcomes.clone().any(|run| run.remaining > 0) && outcomes.all(|run| run.evacuated == 0);
    let subject = if only_assemble { "People assembled" } else { "People out" };
    let caption = &format!("{subject}: the median run, and the band of 90% of runs");
    let bands: Vec<_> = cases.iter().map(|&case| band(&findings.cases[case])).collect();
    let frame = Frame {
        across: Axis::over(
            "Time, s",
            bands.iter().flatten().map(|(_, times)| times[2]).chain([0.0]),
            0.0,
        ),
        up: Axis::over(&format!("{subject}, %"), [0.0, 100.0], 0.0),
    };
    let marks = html! {
        @for (position, band) in bands.iter().enumerate() {
            @let edge = |which: usize| band.iter().map(move |(percent, times)| (times[which], *percent));
            g class=(series(position)) {
                polygon.band points=(frame.points(edge(0).chain(edge(2).rev()))) {}
                polyline.curve points=(frame.points(edge(1))) {}
            }
        }
    };
    figure(caption, &frame, marks, &labels(findings, cases))
}

/// Lines that each have a label and points. `titles` are those of the two axes.
pub fn lines(caption: &str, titles: [&str; 2], lines: &[(String, Vec<(f64, f64)>)]) -> Markup {
    let points = || lines.iter().flat_map(|(_, points)| points);
    let frame = Frame {
        across: Axis::over(titles[0], points().map(|point| point.0).chain([0.0]), 1.0),
        up: Axis::over(titles[1], points().map(|point| point.1), 1.0),
    };
    let marks = html! {
        @for (position, (_, points)) in lines.iter().enumerate() {
            g class=(series(position)) { polyline.curve points=(frame.points(points.iter().copied())) {} }
        }
    };
    let labels: Vec<String> = lines.iter().map(|(label, _)| label.clone()).collect();
    figure(caption, &frame, marks, &labels)
}

/// For each percentage out, the 5th, 50th and 95th percentile of its time. Where no run ended all
/// out, the band goes as far as all runs came.
fn band(case: &CaseFindings) -> Vec<(f64, [f64; 3])> {
    let outcomes = || {
        case.outcomes.iter().filter(|outcome| outcome.end.is_complete() || case.times.is_empty())
    };
    let point = |share: usize| {
        let times = sorted(
            &outcomes()
                .map(|outcome| outcome.curve.get(share).copied())
                .collect::<Option<Vec<_>>>()?,
        );
        times.first()?;
        Some((
            100.0 * (share + 1) as f64 / CURVE_SHARES as f64,
            [0.05, 0.5, 0.95].map(|level| quantile(&times, level)),
        ))
    };
    (0..CURVE_SHARES).map_while(point).collect()
}

fn labels(findings: &StudyFindings, cases: &[usize]) -> Vec<String> {
    cases.iter().map(|&case| findings.study.label(case)).collect()
}
