//! Reading networks.

mod error;

use std::path::Path;

pub use error::{ReadError, ReadErrorKind};
use flowtime::{Balance, Capacity, Network, Number};

/// How to read a network.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What to do when supplies do not sum to zero.
    pub balance: Balance,
}

/// A network and an account of how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The network.
    pub network: Network,
    /// What was read: first the counts, then units and every assumption.
    pub notes: Vec<String>,
    /// What looks wrong but did not stop the reading.
    pub warnings: Vec<String>,
}

/// Reads the folder at `path`, which holds `arcs.csv` and `nodes.csv`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    let mut builder = Network::builder();
    each_row(
        &path.join("arcs.csv"),
        ["from", "to", "capacity", "transit", "cost"],
        |[from, to, capacity, transit, cost]| {
            let (from, to) = (builder.node(from), builder.node(to));
            let capacity = if capacity == "inf" { Capacity::Unlimited } else { number(capacity)?.into() };
            builder.arc(from, to, capacity, number(transit)?, number(cost)?).map(drop).map_err(invalid)
        },
    )?;
    each_row(&path.join("nodes.csv"), ["node", "supply"], |[node, supply]| {
        let node = builder.node(node);
        builder.supply(node, number(supply)?);
        Ok(())
    })?;
    builder.balance(options.balance);
    let network = builder.build().map_err(invalid)?;
    let notes = vec![format!("{} nodes, {} arcs", network.nodes().len(), network.arcs().len())];
    Ok(Instance { network, notes, warnings: Vec::new() })
}

fn invalid(error: impl ToString) -> ReadError {
    ReadError::invalid(error.to_string())
}

fn number(text: &str) -> Result<Number, ReadError> {
    text.parse().map_err(|error| invalid(format!("{text:?} {error}")))
}

fn each_row<const N: usize>(
    path: &Path,
    names: [&str; N],
    mut visit: impl FnMut([&str; N]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut read = || {
        let mut reader = csv::Reader::from_path(path).map_err(invalid)?;
        let header = reader.headers().map_err(invalid)?.clone();
        let mut columns = [0; N];
        for (column, name) in columns.iter_mut().zip(names) {
            *column =
                header.iter().position(|cell| cell == name).ok_or_else(|| invalid(format!("no column {name}")))?;
        }
        reader.records().enumerate().try_for_each(|(index, record)| {
            let record = record.map_err(invalid)?;
            visit(columns.map(|column| &record[column])).map_err(|error| error.at_line(index + 2))
        })
    };
    read().map_err(|error: ReadError| error.in_file(&path.display().to_string()))
}
