//! Reads the Fortran namelist records of an FDS input file.

use std::collections::BTreeMap;

use crate::refusal::{Refusal, Result, excerpt};

/// No place on Earth has so large a coordinate, m, and a box that reaches much further cannot be drawn.
const LARGEST_NUMBER: f64 = 1e9;

/// One record, from its `&` to its `/`.
pub struct Record {
    /// In capitals, as "OBST".
    pub kind: String,
    pub line: usize,
    /// By its name in capitals, the values of each parameter.
    values: BTreeMap<String, Vec<String>>,
}

/// A record starts with a line whose first mark is `&`. All else is comment, as is all after `&TAIL`.
pub fn read(text: &str) -> Result<Vec<Record>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut records, mut rest, mut line) = (Vec::new(), text.as_str(), 1);
    while !rest.is_empty() {
        let mut length = 0;
        if let Some(body) = rest.trim_start_matches([' ', '\t']).strip_prefix('&') {
            let (words, used) = words(body).ok_or_else(|| {
                Refusal::damaged(format!("the record on line {line} has no closing /"))
            })?;
            let record = Record::of(&words, line);
            if record.kind == "TAIL" {
                break;
            }
            records.push(record);
            length = rest.len() - body.len() + used;
        }
        length += rest[length..].find('\n').map_or(rest.len() - length, |end| end + 1);
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(records)
}

/// The words of a record, and its length. A quoted word keeps its first mark, to tell it from an equals sign.
fn words(body: &str) -> Option<(Vec<String>, usize)> {
    let (mut words, mut letters, mut depth) = (vec![String::new()], body.char_indices(), 0);
    loop {
        let (at, letter) = letters.next()?;
        match letter {
            '/' => {
                break Some((words.into_iter().filter(|word| !word.is_empty()).collect(), at + 1));
            }
            '&' => break None,
            '!' => drop(letters.find(|own| own.1 == '\n')),
            '\'' | '"' => words.extend([
                ['\'']
                    .into_iter()
                    .chain(letters.by_ref().map(|own| own.1).take_while(|&own| own != letter))
                    .collect(),
                String::new(),
            ]),
            '=' => words.extend(["=".into(), String::new()]),
            _ if (letter == ',' || letter.is_whitespace()) && depth == 0 => {
                words.push(String::new())
            }
            _ => {
                depth += i32::from(letter == '(') - i32::from(letter == ')');
                words.last_mut()?.push(letter);
            }
        }
    }
}

impl Record {
    fn of(words: &[String], line: usize) -> Self {
        let (mut values, mut name) = (BTreeMap::<String, Vec<String>>::new(), String::new());
        let mut next = 0;
        for (position, word) in words.iter().enumerate().skip(1).filter(|(_, word)| *word != "=") {
            if words.get(position + 1).is_some_and(|after| after == "=") {
                let (own, subscript) = word.split_once('(').unwrap_or((word, ""));
                name = own.to_uppercase();
                // XB(3:4) gives the third value and the fourth, wherever it stands in the record.
                let first = subscript
                    .split([':', ')'])
                    .next()
                    .and_then(|own| own.trim().parse::<u8>().ok());
                next = match first {
                    Some(first) => usize::from(first.saturating_sub(1)),
                    None => values.get(&name).map_or(0, Vec::len),
                };
                continue;
            }
            // Fortran writes three zeros as 3*0.
            let repeated = word
                .split_once('*')
                .and_then(|(times, value)| Some((times.parse::<u8>().ok()?, value)));
            let (times, value) = repeated.unwrap_or((1, word.trim_start_matches('\'')));
            let (own, end) = (values.entry(name.clone()).or_default(), next + usize::from(times));
            own.resize(own.len().max(end), String::new());
            own[next..end].fill(value.to_owned());
            next = end;
        }
        Self {
            kind: words.first().map(|kind| kind.to_uppercase()).unwrap_or_default(),
            line,
            values,
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.values.get(name)?.first().map(String::as_str)
    }

    /// A parameter of so many numbers, if the record has it.
    pub fn numbers<const N: usize>(&self, name: &str) -> Result<Option<[f64; N]>> {
        let Some(values) = self.values.get(name) else { return Ok(None) };
        let number = |value: &String| {
            value
                .replace(['d', 'D'], "e")
                .parse()
                .ok()
                .filter(|number: &f64| number.abs() <= LARGEST_NUMBER)
        };
        let numbers = values
            .iter()
            .map(number)
            .collect::<Option<Vec<f64>>>()
            .and_then(|numbers| numbers.try_into().ok());
        numbers.map(Some).ok_or_else(|| {
            Refusal::new(format!(
                "Line {}: {name} is \"{}\", and needs {N} numbers. Correct it.",
                self.line,
                excerpt(&values.join(","), 60)
            ))
        })
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        Ok(self.numbers(name)?.map(|[number]| number))
    }
}
