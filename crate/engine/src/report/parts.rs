//! A report's figures and tables as files of their own.
//!
//! They are cut from the report's markup, in which all of the user's text is escaped. So a `<` always starts one of our tags.

use crate::project::{NamedFile, archive};
use crate::record::csv_text::{Cell, csv};

const STYLE: &str = concat!(include_str!("colours.css"), include_str!("findings.css"));
/// A file's name has at most so many letters of its caption.
const LONGEST_NAME: usize = 48;

/// Each figure as SVG and each table as CSV, numbered as in the report.
pub fn report_parts(report: &str) -> Vec<NamedFile> {
    let figure = |(number, figure): (u32, &str)| {
        let drawing = elements(figure, "svg").next()?;
        let (attributes, content) = drawing.split_once('>')?;
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\"{attributes}><style>{STYLE}</style>{content}</svg>\n"
        );
        Some((
            name("figure", number, elements(figure, "figcaption").next(), "svg"),
            svg.into_bytes(),
        ))
    };
    let table = |(number, table): (u32, &str)| {
        let mut rows = elements(table, "tr").map(cells);
        let headings = rows.next()?;
        let row = |mut texts: Vec<String>| {
            texts.resize(headings.len(), String::new());
            texts.iter().enumerate().map(|(column, text)| cell(column, text)).collect()
        };
        Some((
            name("table", number, elements(table, "caption").next(), "csv"),
            csv(&headings, rows.map(row)),
        ))
    };
    let figures = (1..).zip(elements(report, "figure")).filter_map(figure);
    figures.chain((1..).zip(elements(report, "table")).filter_map(table)).collect()
}

/// The same as one zip.
pub fn zipped_report_parts(report: &str) -> Vec<u8> {
    archive::pack(&report_parts(report))
}

/// Each element of a name that does not nest, from after that name up to its closing tag.
fn elements<'a>(markup: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    let starts =
        markup.match_indices('<').filter_map(move |(at, _)| markup[at + 1..].strip_prefix(name));
    let starts = starts.filter(|rest| rest.starts_with([' ', '>']));
    starts.filter_map(move |rest| Some(&rest[..rest.find(&format!("</{name}>"))?]))
}

/// The text of something that [`elements`] gave.
fn text(element: &str) -> String {
    let text =
        String::from_iter(element.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)));
    text.trim()
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&")
}

fn cells(row: &str) -> Vec<String> {
    let closed = row.replace("</th>", "</td>").replace("<th", "<td");
    elements(&closed, "td").map(text).collect()
}

/// The first column has names.
fn cell(column: usize, text: &str) -> Cell {
    match text {
        _ if column == 0 => Cell::text(text),
        "–" => Cell::word(""),
        _ if text.replace('−', "-").parse::<f64>().is_ok() => {
            Cell::value(&text.replace('−', "-"))
        }
        _ => Cell::text(text),
    }
}

fn name(kind: &str, number: u32, caption: Option<&str>, ending: &str) -> String {
    let caption = caption.map(text).unwrap_or_default().to_ascii_lowercase();
    let mut name = format!("{kind}-{number:02}");
    for word in caption
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        if name.len() + word.len() > LONGEST_NAME {
            break;
        }
        name = format!("{name}-{word}");
    }
    format!("{name}.{ending}")
}
