//! `.xlsx` workbooks. Sheets are told apart by their headers, and a number is its shortest decimal.

use std::fmt::Display;
use std::io::{BufReader, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};
use quick_xml::Decoder;
use quick_xml::events::{BytesStart, Event};

use super::{Format, Tables, xml};
use crate::input::account::{Account, listed, quoted};
use crate::input::file::File;
use crate::input::limits;
use crate::input::table::field::{self, Wanted};
use crate::input::table::{Notation, Table};
use crate::{ReadError, ReadOptions};

struct Sheet {
    name: String,
    table: Table,
}

pub fn read(file: &File, options: &ReadOptions, account: &mut Account) -> Result<Tables, ReadError> {
    let mut read = || {
        let mut sheets = sheets(file)?;
        let role = Role { name: "arcs", flag: "--arcs-sheet", chosen: options.arcs_sheet.as_deref(), least_fields: 3 };
        let arcs = role.take(&mut sheets, &field::of_arcs(options), true, account)?;
        let arcs = arcs.ok_or_else(|| ReadError::invalid("has no sheet with cells; is it the right workbook?"))?;
        let role = Role::nodes(options.nodes_sheet.as_deref());
        let nodes = match options.replaces_supplies() {
            true => None,
            false => role.take(&mut sheets, &field::of_supplies(options), false, account)?,
        };
        if nodes.is_none() && !options.replaces_supplies() && options.supply.is_empty() && !sheets.is_empty() {
            let others = names(&sheets);
            account.warn(format!(
                "none of the sheets {others} has columns node and supply; see --node-column and --supply-column"
            ));
        } else if !sheets.is_empty() {
            account.note(format!("sheets not read: {}", names(&sheets)));
        }
        Ok(Tables::new(Format::Tables, arcs, nodes))
    };
    read().map_err(|error: ReadError| error.in_file(&file.name))
}

/// The one sheet that has the `wanted` fields, or the `chosen` one.
pub fn read_sheet(
    file: &File,
    wanted: &[Wanted],
    chosen: Option<&str>,
    account: &mut Account,
) -> Result<Table, ReadError> {
    let table = sheets(file).and_then(|mut sheets| Role::nodes(chosen).take(&mut sheets, wanted, true, account));
    let table = table.and_then(|table| table.ok_or_else(|| ReadError::invalid("is empty; is it the right workbook?")));
    table.map_err(|error| error.in_file(&file.name))
}

/// What a sheet is sought for.
struct Role<'a> {
    name: &'static str,
    flag: &'static str,
    chosen: Option<&'a str>,
    /// A header with this many of the wanted fields makes a sheet a candidate.
    least_fields: usize,
}

impl Role<'_> {
    fn nodes(chosen: Option<&str>) -> Role<'_> {
        Role { name: "nodes", flag: "--nodes-sheet", chosen, least_fields: 2 }
    }

    /// Removes the sheet from `sheets`. If it `is_needed` and none fits, the closest one will say what it lacks.
    fn take(
        &self,
        sheets: &mut Vec<Sheet>,
        wanted: &[Wanted],
        is_needed: bool,
        account: &mut Account,
    ) -> Result<Option<Table>, ReadError> {
        let scores: Vec<usize> = sheets.iter().map(|sheet| sheet.table.likeliest_header(wanted).1).collect();
        let candidates: Vec<usize> = (0..sheets.len()).filter(|&index| scores[index] >= self.least_fields).collect();
        let named =
            sheets.iter().position(|sheet| sheet.name.trim().eq_ignore_ascii_case(self.chosen.unwrap_or(self.name)));
        let index = match (named, self.chosen, &candidates[..]) {
            (Some(index), ..) | (None, None, &[index]) => Some(index),
            (None, Some(chosen), _) => {
                let (chosen, present, flag) = (quoted(chosen), names(sheets), self.flag);
                return Err(ReadError::option(format!(
                    "has no sheet {chosen} among {present}; give {flag} one of these"
                )));
            }
            (None, None, []) => (0..sheets.len()).rev().max_by_key(|&index| scores[index]).filter(|_| is_needed),
            (None, None, _) => {
                let (all, Role { name, flag, .. }) =
                    (listed(candidates.iter().map(|&index| &*sheets[index].name)), self);
                return Err(ReadError::ambiguous(format!(
                    "the sheets {all} could each hold the {name}; choose with {flag}"
                )));
            }
        };
        let Some(Sheet { name, mut table }) = index.map(|index| sheets.remove(index)) else { return Ok(None) };
        account.note(format!("{} are from the sheet {}", self.name, quoted(&name)));
        table.take_header(wanted)?;
        Ok(Some(table))
    }
}

fn names(sheets: &[Sheet]) -> String {
    listed(sheets.iter().map(|sheet| sheet.name.as_str()))
}

fn damaged(cause: impl Display) -> ReadError {
    ReadError::invalid(format!(
        "is not a readable .xlsx workbook: {}; save it again as .xlsx or CSV",
        quoted(&cause.to_string())
    ))
}

/// The sheets that have any cells.
fn sheets(file: &File) -> Result<Vec<Sheet>, ReadError> {
    check_archive(&file.bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(&file.bytes[..])).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if names.len() > limits::SHEETS {
        return Err(ReadError::too_large(format!("has more than {} sheets; copy the two tables out", limits::SHEETS)));
    }
    let (mut sheets, mut cells, mut bytes) = (Vec::new(), 0, 0);
    for name in names {
        let mut table = Table::new(&format!("{}, sheet {}", file.name, quoted(&name)), Notation::Local);
        fill(&mut table, &mut workbook, &name)?;
        (cells, bytes) = (cells + table.cell_count(), bytes + table.byte_count());
        if cells > limits::CELLS || bytes > limits::FILE_BYTES {
            return Err(Table::overfull());
        }
        if table.rows().len() > 0 {
            sheets.push(Sheet { name, table });
        }
    }
    Ok(sheets)
}

/// Streams the cells, so that a far-off cell does not make a grid of the sheet's whole extent.
fn fill(table: &mut Table, workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<(), ReadError> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut line = 1;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        if row as usize + 1 != line {
            table.end_row(line);
            line = row as usize + 1;
        }
        if (column as usize) < table.open_cells() {
            return Err(damaged("cells are out of order"));
        }
        (table.open_cells()..column as usize).try_for_each(|_| table.push_cell(""))?;
        match cell.get_value() {
            DataRef::Int(value) => table.push_cell(&value.to_string()),
            DataRef::Float(value) => table.push_number(*value),
            DataRef::String(text) => table.push_cell(text),
            DataRef::SharedString(text) => table.push_cell(text),
            DataRef::Bool(value) => table.push_cell(&value.to_string()),
            DataRef::Error(error) => table.push_cell(&error.to_string()),
            // The serial number of a date is not what was typed: 1/2 becomes a day in January or February.
            DataRef::DateTime(moment) => table.push_cell(&format!("date or time {}", moment.as_f64())),
            DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => table.push_cell(text),
            DataRef::Empty => Ok(()),
        }?;
    }
    table.end_row(line);
    Ok(())
}

/// Reads every XML part once within the limits, because `calamine` trusts the sizes and addresses that it finds.
fn check_archive(bytes: &[u8]) -> Result<(), ReadError> {
    let size = limits::WORKBOOK_BYTES >> 20;
    let too_large = || ReadError::too_large(format!("unpacks to more than {size} MiB; save its tables as CSV"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|claimed| claimed > limits::WORKBOOK_BYTES.into()) {
        return Err(too_large());
    }
    let mut allowance = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = part.name().to_ascii_lowercase();
        let mut part = part.take(allowance);
        let checked = match name.ends_with(".xml") || name.ends_with(".rels") {
            true => check_part(&mut part),
            false => std::io::copy(&mut part, &mut std::io::sink()).map(drop).map_err(damaged),
        };
        allowance = Some(part.limit()).filter(|&left| left > 0).ok_or_else(too_large)?;
        checked?;
    }
    Ok(())
}

fn check_part(part: impl Read) -> Result<(), ReadError> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    let (mut buffer, mut depth) = (Vec::new(), 0);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        xml::guard(&event, &mut depth)?;
        match event {
            Event::Start(element) | Event::Empty(element) => check_element(&element, reader.decoder())?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn check_element(element: &BytesStart, decoder: Decoder) -> Result<(), ReadError> {
    let name = match element.local_name().as_ref() {
        b"sst" => "uniqueCount",
        b"dimension" => "ref",
        b"c" | b"row" => "r",
        _ => return Ok(()),
    };
    let Some(value) = xml::attribute(element, name, decoder)? else { return Ok(()) };
    if name == "uniqueCount" {
        let is_possible =
            value.parse().is_ok_and(|texts: u64| texts <= limits::WORKBOOK_BYTES / "<si><t></t></si>".len() as u64);
        return if is_possible { Ok(()) } else { Err(damaged(format!("it claims to hold {value} texts"))) };
    }
    let (first, last) = value.split_once(':').unwrap_or((&value, &value));
    match (address(first), address(last)) {
        (Some(first), Some(last)) if first.0 <= last.0 && first.1 <= last.1 => Ok(()),
        _ => Err(damaged(format!("no cell has the address {value}"))),
    }
}

/// The column and row of an address like `AB12`, in a form that sorts.
fn address(text: &str) -> Option<((usize, String), u32)> {
    let (letters, digits) = text.split_at(text.find(|letter: char| !letter.is_ascii_alphabetic())?);
    let row = digits.parse().ok().filter(|_| letters.len() <= 3 && digits.len() <= 7)?;
    Some(((letters.len(), letters.to_ascii_uppercase()), row))
}
