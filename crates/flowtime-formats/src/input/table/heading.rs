//! Finding a table's header and the columns in it.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::field::{Field, Wanted};
use super::{Row, Table};
use crate::ReadError;
use crate::input::account::{listed, quoted};

/// The header is among this many rows with text.
const TITLE_ROWS: usize = 50;
/// Longer text is a title or data, and only its start is compared.
const HEADING_LETTERS: usize = 200;

/// A cell of the header, such as `Travel time (min)`.
pub struct Heading {
    text: String,
    /// The words before any bracket, in lower case. A slash is the word `per`.
    words: Vec<String>,
    bracket: String,
}

/// A column that was found.
#[derive(Clone, Debug)]
pub struct Column {
    pub(super) index: usize,
    pub heading: String,
    /// The unit in the heading, in lower case. It may be empty, or no unit at all.
    pub unit: String,
}

impl fmt::Display for Column {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain =
            self.heading.len() < 40 && self.heading.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if is_plain { out.write_str(&self.heading) } else { out.write_str(&quoted(&self.heading)) }
    }
}

impl Heading {
    pub fn new(text: &str) -> Heading {
        let plain = text.chars().take(HEADING_LETTERS).nfkc().collect::<String>().to_lowercase();
        let (name, bracket) = plain.split_once(['(', '[']).unwrap_or((&plain, ""));
        let name = name.replace('/', " per ");
        let words = name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let bracket = bracket.trim_end_matches([')', ']']).trim().trim_start_matches("in ").to_owned();
        Heading { text: text.to_owned(), words: words.map(str::to_owned).collect(), bracket }
    }

    /// How well the heading fits, 0 being best, and the unit it states.
    fn fit(&self, (field, chosen): (&Field, Option<&Heading>)) -> Option<(usize, String)> {
        let Some(chosen) = chosen else { return self.fit_name(field) };
        let unit = || self.fit_name(field).map_or_else(|| self.trailing_unit(field), |(_, unit)| unit);
        if self.text == chosen.text {
            return Some((0, unit()));
        }
        let is_alike = self.words.concat() == chosen.words.concat() && !self.words.is_empty();
        (is_alike && (chosen.bracket.is_empty() || chosen.bracket == self.bracket)).then(|| (1, unit()))
    }

    fn fit_name(&self, field: &Field) -> Option<(usize, String)> {
        (1..=self.words.len().min(4)).rev().find_map(|length| {
            let (name, rest) = self.words.split_at(length);
            let name = name.concat();
            let rank = field.names.iter().position(|known| *known == name)?;
            let unit = rest.join(" ").trim_start_matches("in ").to_owned();
            if rest.is_empty() {
                Some((rank, self.bracket.clone()))
            } else {
                (field.is_unit)(&unit).then_some((rank, unit))
            }
        })
    }

    /// The unit of a heading that the user chose, such as `walk_minutes`.
    fn trailing_unit(&self, field: &Field) -> String {
        let endings = (0..self.words.len()).rev().map(|start| self.words[start..].join(" "));
        std::iter::once(self.bracket.clone()).chain(endings).find(|unit| (field.is_unit)(unit)).unwrap_or_default()
    }
}

/// How many of the `wanted` fields `header` has.
fn score(header: &[Heading], wanted: &[Wanted]) -> usize {
    let is_present = |&&(field, chosen): &&Wanted| {
        let chosen = chosen.map(Heading::new);
        header.iter().any(|heading| heading.fit((field, chosen.as_ref())).is_some())
    };
    wanted.iter().filter(is_present).count()
}

impl Table {
    /// The first of the rows that name most of the `wanted` fields, and how many it names.
    pub fn likeliest_header(&self, wanted: &[Wanted]) -> (usize, usize) {
        let mut best = (0, 0);
        for (index, row) in self.rows().take(TITLE_ROWS).enumerate() {
            let worded = row.cells().filter(|cell| cell.chars().any(char::is_alphabetic));
            let score = score(&worded.map(Heading::new).collect::<Vec<_>>(), wanted);
            if score > best.1 {
                best = (index, score);
            }
        }
        best
    }

    /// Makes the likeliest row the header, and drops the titles above it and the comments below.
    pub fn take_header(&mut self, wanted: &[Wanted]) -> Result<(), ReadError> {
        let (index, _) = self.likeliest_header(wanted);
        let Some(row) = self.rows().nth(index) else {
            return Err(self.locate(ReadError::invalid("is empty; it needs a header row and the rows below it")));
        };
        (self.header, self.header_line) = (row.cells().map(Heading::new).collect(), Some(row.line()));
        self.rows = self.rows().skip(index + 1).filter(|&row| !is_comment(row)).map(|row| row.span).collect();
        Ok(())
    }

    pub fn has(&self, wanted: Wanted) -> bool {
        score(&self.header, &[wanted]) == 1
    }

    /// The column of `field`. One that the user has `chosen` must exist.
    pub fn column(&self, field: &Field, chosen: Option<&str>) -> Result<Option<Column>, ReadError> {
        let choice = chosen.map(Heading::new);
        let fits = self.header.iter().enumerate().filter_map(|(index, heading)| {
            let (rank, unit) = heading.fit((field, choice.as_ref()))?;
            Some((rank, Column { index, heading: heading.text.clone(), unit }))
        });
        let mut fits: Vec<(usize, Column)> = fits.collect();
        fits.sort_by_key(|(rank, column)| (*rank, column.heading != field.names[0]));
        match fits.as_slice() {
            [] if chosen.is_some() => Err(self.lacks(field, chosen)),
            [(rank, first), (next_rank, second), ..]
                if (first.heading != field.names[0] || second.heading == first.heading)
                    && (rank == next_rank || (field.is_exclusive && *rank > 0)) =>
            {
                let remedy =
                    field.flag.map_or("rename one".to_owned(), |flag| format!("rename one or choose with {flag}"));
                let (both, name) = (listed([&*first.heading, &second.heading]), field.names[0]);
                Err(self.locate(ReadError::ambiguous(format!("two columns could be {name}: {both}; {remedy}"))))
            }
            _ => Ok(fits.into_iter().next().map(|(_, column)| column)),
        }
    }

    pub fn required(&self, field: &Field, chosen: Option<&str>) -> Result<Column, ReadError> {
        self.column(field, chosen)?.ok_or_else(|| self.lacks(field, None))
    }

    /// The column whose heading is exactly `name`, in any letter case.
    pub fn named(&self, name: &str) -> Option<Column> {
        let index = self.header.iter().position(|heading| heading.text.eq_ignore_ascii_case(name))?;
        Some(Column { index, heading: name.to_owned(), unit: String::new() })
    }

    /// The headings other than those of `used`.
    pub fn other_headings<'a>(&'a self, used: &'a [&Column]) -> impl Iterator<Item = &'a str> {
        let is_other = |(index, _): &(usize, _)| used.iter().all(|column| column.index != *index);
        self.header
            .iter()
            .enumerate()
            .filter(is_other)
            .map(|(_, heading)| &*heading.text)
            .filter(|text| !text.is_empty())
    }

    /// The error for a missing column.
    pub fn lacks(&self, field: &Field, chosen: Option<&str>) -> ReadError {
        let remedy = match (field.flag, chosen) {
            (Some(flag), Some(_)) => format!("give {flag} one of these"),
            (Some(flag), None) => format!("add it, or name it with {flag}"),
            (None, _) => "add it".to_owned(),
        };
        let (name, present) = (quoted(chosen.unwrap_or(field.names[0])), listed(self.other_headings(&[])));
        self.locate(ReadError::invalid(format!("there is no column {name} among {present}; {remedy}")))
    }
}

/// A lone cell that starts with `#`, or the fence around text copied from Markdown.
fn is_comment(row: Row) -> bool {
    (row.cell(0).starts_with('#') || row.cell(0).starts_with("```")) && row.cells().skip(1).all(str::is_empty)
}
