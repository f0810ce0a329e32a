//! Folders of tables: our own `arcs.csv` and `nodes.csv`, and GMNS.
//!
//! Source for GMNS: the General Modeling Network Specification, `spec/link.schema.json`.

use std::path::Path;
use std::str::FromStr;

use super::{Format, Tables};
use crate::input::account::Account;
use crate::input::file::{File, find_in};
use crate::input::table::field::{self, Field, Wanted};
use crate::input::table::{Table, delimited};
use crate::{ReadError, ReadErrorKind, ReadOptions};

pub fn read(folder: &Path, options: &ReadOptions, account: &mut Account) -> Result<Tables, ReadError> {
    let first_of = |names: &[&str]| names.iter().find_map(|name| find_in(folder, name));
    let Some(arcs) = first_of(&["arcs.csv", "link.csv", "edges.csv", "links.csv"]) else {
        let message = "no such file; a folder needs arcs.csv and nodes.csv, or GMNS's link.csv and node.csv";
        return Err(ReadError::new(ReadErrorKind::Io, message).in_file(&folder.join("arcs.csv").display().to_string()));
    };
    if is_gmns_links(&arcs) {
        return read_gmns(folder, &arcs, options, account);
    }
    let arcs = table(&arcs, &field::of_arcs(options), options, account)?;
    let nodes = match first_of(&["nodes.csv"]) {
        None if options.replaces_supplies() || !options.supply.is_empty() => None,
        path => Some(nodes_table(&path.unwrap_or_else(|| folder.join("nodes.csv")), options, account)?),
    };
    Ok(Tables::new(Format::Tables, arcs, nodes))
}

/// The GMNS folder whose `link.csv` is at `path`.
pub fn of_gmns_links(path: &Path) -> Option<&Path> {
    path.parent().filter(|folder| is_gmns_links(path) && find_in(folder, "node.csv").is_some())
}

fn is_gmns_links(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("link.csv"))
}

pub fn read_gmns(
    folder: &Path,
    links: &Path,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Tables, ReadError> {
    let arcs = table(links, &field::of_arcs(options), options, account)?;
    let nodes = find_in(folder, "node.csv").map(|path| nodes_table(&path, options, account)).transpose()?;
    let mut tables = Tables::new(Format::Gmns, arcs, nodes);
    if let Some(path) = find_in(folder, "demand.csv").filter(|_| !options.replaces_supplies()) {
        tables.trips = Some(table(&path, &field::OF_TRIPS, options, account)?);
    }
    for table in std::iter::once(&mut tables.arcs).chain(&mut tables.nodes).chain(&mut tables.trips) {
        table.has_numbered_nodes = true;
    }
    if let Some(path) = find_in(folder, "config.csv") {
        let config = table(&path, &[(&field::LENGTH_UNIT, None), (&field::SPEED_UNIT, None)], options, account)?;
        if options.length_unit.is_none() {
            tables.length_unit = unit(&config, &field::LENGTH_UNIT)?;
        }
        if options.speed_unit.is_none() {
            tables.speed_unit = unit(&config, &field::SPEED_UNIT)?;
        }
    }
    Ok(tables)
}

fn unit<Unit: FromStr<Err = ReadError>>(config: &Table, field: &Field) -> Result<Option<Unit>, ReadError> {
    let column = config.column(field, None)?;
    let Some(row) = config.rows().next() else { return Ok(None) };
    row.value(column.as_ref()).map(|text| text.parse().map_err(|error| row.locate(error))).transpose()
}

fn nodes_table(path: &Path, options: &ReadOptions, account: &mut Account) -> Result<Table, ReadError> {
    table(path, &[field::of_supplies(options), field::OF_COORDINATES].concat(), options, account)
}

fn table(path: &Path, wanted: &[Wanted], options: &ReadOptions, account: &mut Account) -> Result<Table, ReadError> {
    delimited::read(&File::load(path, account)?.decode(options, account)?, wanted)
}
