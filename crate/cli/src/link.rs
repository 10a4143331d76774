//! `muster link`: the share link of a scenario.

use std::io::Write;

use anyhow::Result;
use clap::Args;
use muster::internal::LONG_LINK;

use crate::input::{Input, Opened};
use crate::print_warnings;

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    page: Page,
}

#[derive(Args)]
pub struct Page {
    /// The address of the Muster page that the link opens
    #[arg(long, value_name = "URL", default_value = "http://localhost:4173/")]
    pub page: String,
}

pub fn link(options: &Options, out: &mut impl Write) -> Result<()> {
    let page = &options.page.page;
    let (link, mut warnings) = match options.input.open_study_or_project()? {
        Opened::Study(study) => (study.to_link(page)?, study.variant_warnings()),
        Opened::Project(project, _) => (project.to_link(page)?, project.warnings()),
    };
    if link.len() > LONG_LINK {
        warnings.push(format!(
            "The link has {} characters, and mail and chat programs may cut one over \
             {LONG_LINK}. Send the files instead, or open the link and save a .muster file.",
            link.len()
        ));
    }
    print_warnings(&warnings);
    Ok(writeln!(out, "{link}")?)
}
