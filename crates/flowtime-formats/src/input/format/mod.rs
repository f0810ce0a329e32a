//! The file formats. Each brings its files into [`Tables`], and this module tells them apart.

mod folder;
mod graphml;
mod json;
mod tntp;
mod workbook;
mod xml;
mod zet;

use std::path::Path;

use super::account::Account;
use super::file::{File, Text};
use super::table::field::{self, Wanted};
use super::table::{Table, delimited};
use super::{LengthUnit, ReadError, ReadOptions, SpeedUnit, TimeUnit};

/// Whose conventions a network's tables follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Text tables or a workbook.
    Tables,
    Json,
    Tntp,
    Gmns,
    GraphMl,
    Zet,
}

/// A network as its files give it, with what they say outside their rows.
pub struct Tables {
    pub format: Format,
    pub arcs: Table,
    pub nodes: Option<Table>,
    pub trips: Option<Table>,
    /// The unit of the transit times in `arcs`.
    pub time_unit: Option<TimeUnit>,
    pub length_unit: Option<LengthUnit>,
    pub speed_unit: Option<SpeedUnit>,
    /// Nodes numbered below this carry no through traffic.
    pub first_through_node: usize,
}

impl Tables {
    fn new(format: Format, arcs: Table, nodes: Option<Table>) -> Tables {
        let (trips, time_unit, length_unit, speed_unit) = Default::default();
        Tables { format, arcs, nodes, trips, time_unit, length_unit, speed_unit, first_through_node: 0 }
    }
}

/// Reads the network at `path`, in the format that its content or else its extension shows.
pub fn read(path: &Path, options: &ReadOptions, account: &mut Account) -> Result<Tables, ReadError> {
    if path != Path::new("-") && path.is_dir() {
        return folder::read(path, options, account);
    }
    if let Some(folder) = folder::of_gmns_links(path) {
        return folder::read_gmns(folder, path, options, account);
    }
    let file = File::load(path, account)?;
    if file.is_zip() {
        return workbook::read(&file, options, account);
    }
    let text = file.decode(options, account)?;
    let tables = match text_format(path, &text) {
        Format::Json => json::read(&text, account),
        Format::GraphMl => graphml::read(&text),
        Format::Tntp => tntp::read_network(path, &text, options, account),
        Format::Zet => zet::read(&text, account),
        _ => delimited::read(&text, &field::of_arcs(options)).map(|arcs| Tables::new(Format::Tables, arcs, None)),
    };
    tables.map_err(|error| error.in_file(&text.name))
}

/// A file that comes beside the network.
#[derive(Clone, Copy)]
pub enum Companion {
    Supplies,
    Trips,
    Coordinates,
}

/// Reads the one table at `path`: text, a workbook's sheet, or TNTP's trips or nodes.
pub fn read_companion(
    path: &Path,
    companion: Companion,
    options: &ReadOptions,
    account: &mut Account,
) -> Result<Table, ReadError> {
    let (wanted, sheet): ([Wanted; 3], _) = match companion {
        Companion::Supplies => (field::of_supplies(options), options.nodes_sheet.as_deref()),
        Companion::Trips => (field::OF_TRIPS, None),
        Companion::Coordinates => (field::OF_COORDINATES, None),
    };
    let file = File::load(path, account)?;
    if file.is_zip() {
        return workbook::read_sheet(&file, &wanted, sheet, account);
    }
    let text = file.decode(options, account)?;
    let table = match (text_format(path, &text), companion) {
        (Format::Tntp, Companion::Trips) => tntp::read_trips(&text, account),
        (Format::Tntp, Companion::Coordinates) => tntp::read_nodes(&text),
        (Format::Tntp, Companion::Supplies) => Err(ReadError::option("is a TNTP file; give trip tables to --trips")),
        _ => delimited::read(&text, &wanted),
    };
    table.map_err(|error| error.in_file(&text.name))
}

fn text_format(path: &Path, text: &Text) -> Format {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let start = text.content.trim_start();
    let starts = |prefix: &str| start.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
    match extension.as_str() {
        "csv" | "tsv" => Format::Tables,
        "tntp" => Format::Tntp,
        "graphml" => Format::GraphMl,
        "json" => Format::Json,
        _ if starts("{") || starts("[") => Format::Json,
        _ if starts("<NUMBER OF") => Format::Tntp,
        _ if starts("<") => Format::GraphMl,
        _ if zet::recognizes(text) => Format::Zet,
        _ => Format::Tables,
    }
}
