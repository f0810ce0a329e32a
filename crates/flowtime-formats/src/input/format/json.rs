//! The JSON instance, format 1. Numbers are taken from their text, so they are exact.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Format, Tables};
use crate::ReadError;
use crate::input::account::{Account, listed, quoted};
use crate::input::file::{LineCounter, Text};
use crate::input::limits;
use crate::input::table::Table;

const KEYS: [&str; 4] = ["format", "arcs", "nodes", "time_unit"];

/// An object's members in order, repeated keys included.
struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Object<'a>, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Object<'a>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut members: M) -> Result<Object<'a>, M::Error> {
        while let Some(member) = members.next_entry()? {
            if self.0.len() == limits::COLUMNS {
                return Err(serde::de::Error::custom("an object has too many keys"));
            }
            self.0.push(member);
        }
        Ok(self)
    }
}

pub fn read(text: &Text, account: &mut Account) -> Result<Tables, ReadError> {
    check_size(text)?;
    let Object(members) = parse(text, &text.content)?;
    let member =
        |key: &str| match members.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key)).collect::<Vec<_>>()[..] {
            [_, (_, second), ..] => Err(repeated(key).at_line(line_of(text, second.get()))),
            ref found => Ok(found.first().map(|(_, value)| *value).filter(|value| value.get() != "null")),
        };
    let missing =
        |key, example| ReadError::invalid(format!("has no \"{key}\"; an instance needs \"{key}\": {example}"));
    let version = member("format")?.ok_or_else(|| missing("format", "1"))?;
    if scalar(text, version)?.parse() != Ok(flowtime::Number::ONE) {
        let message = format!("format {} is unknown; this version of flowtime reads format 1", quoted(version.get()));
        return Err(ReadError::invalid(message).at_line(line_of(text, version.get())));
    }
    let arcs = member("arcs")?.ok_or_else(|| missing("arcs", "[{\"from\": …}, …]"))?;
    let arcs = table(text, arcs, &["from", "to", "capacity", "transit"])?;
    let nodes = member("nodes")?.map(|nodes| table(text, nodes, &["node"])).transpose()?;
    let mut tables = Tables::new(Format::Json, arcs, nodes);
    if let Some(unit) = member("time_unit")? {
        let locate = |error: ReadError| error.at_line(line_of(text, unit.get()));
        tables.time_unit = Some(scalar(text, unit)?.parse().map_err(locate)?);
    }
    let is_unknown = |name: &&str| !KEYS.iter().any(|key| name.eq_ignore_ascii_case(key));
    let unknown = listed(members.iter().map(|(name, _)| name.as_str()).filter(is_unknown));
    if !unknown.is_empty() {
        account.warn(format!("{} has keys that were ignored: {unknown}", text.name));
    }
    Ok(tables)
}

/// An array of objects as a table with a column for each key. An empty array has the columns `usual`.
fn table(text: &Text, array: &RawValue, usual: &[&str]) -> Result<Table, ReadError> {
    let mut table = Table::with_header(&text.name, usual.iter().copied());
    let (mut keys, mut columns, mut lines) = (Vec::new(), HashMap::new(), LineCounter::default());
    for item in parse::<Vec<&RawValue>>(text, array.get())? {
        let line = lines.line_at(text, offset(text, item.get()));
        let mut cells = vec![None; keys.len()];
        for (key, value) in parse::<Object>(text, item.get())?.0 {
            let column = *columns.entry(key).or_insert_with_key(|key| {
                keys.push(key.clone());
                cells.push(None);
                keys.len() - 1
            });
            if cells[column].replace(scalar(text, value)?).is_some() {
                return Err(repeated(&keys[column]).at_line(line));
            }
        }
        table.push_row(line, cells.iter().map(|cell| cell.as_deref().unwrap_or_default()))?;
    }
    if !keys.is_empty() {
        table.set_header(keys.iter().map(String::as_str));
    }
    Ok(table)
}

fn repeated(key: &str) -> ReadError {
    ReadError::ambiguous(format!("an object has the key {} twice; keep one", quoted(key)))
}

/// A string's content, nothing for `null`, and any other value as it is written.
fn scalar<'a>(text: &Text, value: &'a RawValue) -> Result<Cow<'a, str>, ReadError> {
    Ok(match value.get() {
        "null" => Cow::Borrowed(""),
        string if string.starts_with('"') => Cow::Owned(parse(text, string)?),
        other => Cow::Borrowed(other),
    })
}

/// Parses `part`, which is a slice of `text`.
fn parse<'a, T: Deserialize<'a>>(text: &Text, part: &'a str) -> Result<T, ReadError> {
    serde_json::from_str(part).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause: String = cause.chars().take(120).collect();
        let message = if error.is_data() {
            format!("{cause}; an instance is an object whose \"arcs\" and \"nodes\" are arrays of objects")
        } else {
            let hint =
                if cause == "expected value" { " (JSON has no comments, NaN or Infinity; write \"inf\")" } else { "" };
            format!("is not valid JSON at column {}: {cause}; correct it{hint}", error.column())
        };
        ReadError::invalid(message).at_line(line_of(text, part) + error.line().saturating_sub(1))
    })
}

fn offset(text: &Text, part: &str) -> usize {
    part.as_ptr().addr() - text.content.as_ptr().addr()
}

fn line_of(text: &Text, part: &str) -> usize {
    text.line_at(offset(text, part))
}

/// Refuses deep nesting and too many values before anything is built.
fn check_size(text: &Text) -> Result<(), ReadError> {
    let (mut depth, mut values, mut in_string, mut is_escaped) = (0_usize, 0, false, false);
    for (at, byte) in text.content.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' if in_string => is_escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b',' if values == limits::CELLS => return Err(Table::overfull()),
            b',' => values += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'[' | b'{' => {
                depth += 1;
                limits::check_depth(depth).map_err(|error| error.at_line(text.line_at(at)))?;
            }
            _ => {}
        }
    }
    Ok(())
}
