//! Reading networks as people have them.
//!
//! Data goes one way: `file` decodes bytes, a reader in `format` brings them into the shape of `table`, and `assemble`
//! makes the network. So every format has the same numbers, names, units and messages.

mod account;
mod assemble;
mod convert;
mod error;
mod file;
mod format;
mod limits;
mod options;
mod street;
mod table;
mod units;

use std::path::{Path, PathBuf};

use flowtime::Network;

pub use convert::{Audience, looks_like_formula, write_folder};
pub use error::{ReadError, ReadErrorKind};
pub use options::{DecimalMark, ReadOptions};
pub use street::{StreetArc, street_arc};
pub use units::{LengthUnit, SpeedUnit, TimeUnit};

/// A network and an account of how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The network. Its first arcs are the file's, in order.
    pub network: Network,
    /// What was read: first the counts, then the units and every assumption.
    pub notes: Vec<String>,
    /// What looks wrong but did not stop the reading.
    pub warnings: Vec<String>,
    /// Every file that was read, whether it was named or found beside another.
    pub files: Vec<PathBuf>,
    /// The refusal that [`ReadOptions::allow_imbalance`] held back.
    pub imbalance: Option<ReadError>,
}

/// Reads the network at `path`, or on standard input for `-`.
///
/// It may be a folder with `arcs.csv` and `nodes.csv`, a GMNS folder, a table of arcs, an `.xlsx` workbook, a JSON
/// instance, or a TNTP, GraphML or ZET file.
///
/// ```
/// use flowtime_formats::{ReadOptions, read};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("roads.csv");
/// std::fs::write(&path, "Source;Target;Capacity;Travel time\ndepot;shop;2;7,5\n")?;
///
/// let mut options = ReadOptions::default();
/// options.supply = vec![("depot".into(), 10.into())];
/// options.sinks = vec!["shop".into()];
/// let instance = read(&path, &options)?;
/// assert_eq!(instance.network.arcs()[0].transit.to_string(), "15/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read(path: &Path, options: &ReadOptions) -> Result<Instance, ReadError> {
    options.check()?;
    let mut account = account::Account::default();
    let tables = format::read(path, options, &mut account)?;
    assemble::instance(&tables, options, account)
}
