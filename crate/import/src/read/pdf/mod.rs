//! PDF, drawn as lines or scanned.

mod page;
mod scan;

use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};

use page::Sheet;

use crate::frame::Bounds;
use crate::linework::{self, Linework};
use crate::refusal::{Refusal, Result, counted};
use crate::{Imported, Job, stem};

/// Only so many pages are searched for the plan.
const MOST_SEARCHED: usize = 12;

/// Reads one page of each PDF file: the chosen one, or else that with most doors.
///
/// # Errors
/// When a file is damaged or locked, or shows no plan.
pub fn pdf(job: &Job) -> Result<Imported> {
    let (mut lineworks, mut warnings, mut shown) = (Vec::<Linework>::new(), Vec::new(), None);
    for (name, bytes) in &job.files {
        // The reader mends a cut-off file in silence, and may then lack part of a page.
        if !bytes[bytes.len().saturating_sub(4096)..].windows(5).any(|mark| mark == b"%%EOF") {
            return Err(Refusal::damaged("it does not end as a PDF does"));
        }
        let document = Pdf::new(bytes.clone()).map_err(|cause| match cause {
            LoadPdfError::Decryption(_) => Refusal::new(
                "The file is locked with a password. Save or print a copy without one.",
            ),
            LoadPdfError::Invalid => Refusal::damaged("it has no pages that can be read"),
        })?;
        let pages: &[Page] = document.pages();
        let (position, sheet) = chosen(pages, stem(name), job)?;
        let numbers = *shown.get_or_insert([position as u32 + 1, pages.len() as u32]);
        if pages.len() > 1 && job.choices.page.is_none() {
            warnings.push(format!(
                "Page {} of {} is imported, as the one most like a plan. You can choose another.",
                position + 1,
                pages.len()
            ));
        }
        if sheet.is_scan() {
            job.only_file().map_err(|_| {
                Refusal::new("A scanned page opens alone. Open one, and add the others as floors.")
            })?;
            let region = job
                .choices
                .region
                .map_or(sheet.bounds, |region| Bounds::between(region).intersection(sheet.bounds));
            return Ok(Imported {
                warnings,
                ..scan::import(&pages[position], &sheet, region, numbers, job)?
            });
        }
        lineworks.push(sheet.linework);
    }
    let mut imported = linework::import(&lineworks, job, shown.unwrap_or([1, 1]))?;
    imported.warnings.extend(warnings);
    Ok(imported)
}

fn chosen(pages: &[Page], name: &str, job: &Job) -> Result<(usize, Sheet)> {
    if let Some(number) = job.choices.page {
        let position = (number as usize).wrapping_sub(1);
        let page = pages.get(position).ok_or(Refusal::new(format!(
            "There is no page {number}: the file has {}.",
            counted(pages.len(), "page")
        )))?;
        return Ok((position, Sheet::of(page, name)?));
    }
    let mut best: Option<((usize, bool, usize), usize, Sheet)> = None;
    for (position, page) in pages.iter().enumerate().take(MOST_SEARCHED) {
        let sheet = Sheet::of(page, name)?;
        let promise = (sheet.linework.doors(), sheet.is_scan(), sheet.linework.strokes.len());
        if best.as_ref().is_none_or(|best| promise > best.0) {
            best = Some((promise, position, sheet));
        }
        (job.progress)(0.5 * (position + 1) as f32 / pages.len().min(MOST_SEARCHED) as f32);
    }
    best.map(|(_, position, sheet)| (position, sheet))
        .ok_or(Refusal::new("The file has no pages. Export it again."))
}
