//! The report of a search for a better design.

use maud::{Markup, html};

use super::maps;
use super::study::Proposals;
use crate::error::Result;
use crate::geometry::Building;
use crate::improve::{Aim, Figures, Findings, Search};
use crate::scenario::TitleBlock;
use crate::study::{Runner, StudyFindings};

impl Search {
    /// The report of the baseline and the proposals on the fresh seeds. `page` is the address that its link opens.
    pub fn report(&self, page: &str, title: &TitleBlock) -> Result<String> {
        let findings = self.findings();
        let (study, outcomes) = self.as_study(&findings)?;
        let mut plans = Vec::new();
        for (variant, proposal) in study.variants()[1..].iter().zip(&findings.proposals) {
            let project = &variant.project;
            let geometry =
                Building::new(project.scenario(), project.pictures(), &mut Vec::new())?.painted;
            plans.push(html! {
                h3 { (variant.name) }
                p.keep { (proposal.description) }
                (maps::plans::proposal(project, &geometry, &format!("{}, as it would be built", variant.name), &proposal.marks))
            });
        }
        let proposals = Proposals {
            answer: html! { p.answer { b { @if findings.proposals.is_empty() { "Changes:" } @else { "The change that helps most:" } } " " (findings.conclusion) } },
            section: html! { (table(&findings)) (method(&findings)) @for plan in plans { (plan) } },
            warnings: findings.warnings.clone(),
        };
        let runner = Runner::new(study);
        StudyFindings::new(runner.study(), &outcomes).report_with(
            &runner,
            page,
            title,
            Some(proposals),
        )
    }
}

fn table(findings: &Findings) -> Markup {
    let has_margin = findings.aim == Aim::Margin || findings.baseline.margin.is_some();
    let seconds = |value: Option<f64>| html! { td.number { (value.map_or("–".into(), |own| format!("{own:.1}").replace('-', "−"))) } };
    let cells = |figures: &Figures| html! { (seconds(figures.mean)) (seconds(figures.percentile_95)) @if has_margin { (seconds(figures.margin)) } };
    html! {
        table {
            caption { "The designs on fresh seeds, with the 95% interval of the gain in the " (findings.aim.figure()) }
            thead { tr {
                th { "Design" } th.number { "Mean, s" } th.number { "95th percentile, s" }
                @if has_margin { th.number { "Least margin, s" } }
                th.number { "Gain from, s" } th.number { "Gain to, s" }
            } }
            tbody {
                tr { th { "Present design" } (cells(&findings.baseline)) (seconds(None)) (seconds(None)) }
                @for (number, proposal) in (1..).zip(&findings.proposals) { tr {
                    th { "Proposal " (number) }
                    (cells(&proposal.figures))
                    @for end in 0..2 { (seconds(proposal.gain.map(|gain| gain[end]))) }
                } }
            }
        }
    }
}

fn method(findings: &Findings) -> Markup {
    html! {
        @if !findings.rejected.is_empty() {
            p.keep { "These changes were among the best of their kind, and did not hold up:" }
            ul { @for sentence in &findings.rejected { li { (sentence) } } }
        }
        p.note {
            "The search took " (findings.runs) " runs of " (findings.designs + 1) " designs. The best were then run on " (findings.seeds.len())
            " seeds that had played no part in choosing them, and each was set against the present design seed by seed. A design \
             that left anyone behind in any run was dropped. The search knows the plan alone: it has checked no structure, no \
             services and no building code."
        }
    }
}
