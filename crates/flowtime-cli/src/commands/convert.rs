//! `flowtime convert`: any input as a folder of two tables.

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;

use flowtime::Network;
use flowtime_formats::{Audience, looks_like_formula, write_folder};

use crate::console::{Console, complain};
use crate::files::Input;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flowtime convert City_net.tntp --trips City_trips.tntp --cost length -o city
  flowtime convert plan.xlsx        (only says what was read)")]
pub struct Args {
    /// Write arcs.csv and nodes.csv into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Write the tables for a spreadsheet, so that no name becomes a formula and no fraction a date
    #[arg(long, requires = "output")]
    spreadsheet: bool,
    #[command(flatten)]
    input: Input,
}

/// Reads the input, says what was read, and writes the folder.
pub fn run(args: &Args, out: &mut dyn Write) -> Result<(), Box<dyn Error + Send + Sync>> {
    if let Some(folder) = args.output.as_ref().filter(|folder| folder.is_dir()) {
        args.input.check_outputs(&[&Some(folder.join("arcs.csv")), &Some(folder.join("nodes.csv"))])?;
    }
    let network = args.input.read(Console::Output)?;
    let Some(folder) = &args.output else { return Ok(()) };
    let audience = if args.spreadsheet { Audience::Spreadsheets } else { Audience::Programs };
    write_folder(&network, folder, audience).map_err(|error| format!("cannot write {}: {error}", folder.display()))?;
    if let Some(name) = first_formula(&network).filter(|_| !args.spreadsheet) {
        complain(&format!(
            "warning: a spreadsheet would take {name:?} for a formula; write its copy with --spreadsheet"
        ));
    }
    Ok(writeln!(out, "{:13}arcs.csv and nodes.csv in {}", "Wrote:", folder.display())?)
}

fn first_formula(network: &Network) -> Option<&String> {
    let labels = network.arcs().iter().filter_map(|arc| arc.label.as_ref());
    network.nodes().iter().map(|node| &node.name).chain(labels).find(|name| looks_like_formula(name))
}
