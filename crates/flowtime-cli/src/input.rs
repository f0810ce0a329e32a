//! The arguments that say what network to read, shared by every command.

use std::path::PathBuf;

use flowtime::Balance;
use flowtime_formats::{Instance, ReadError, ReadOptions};

/// The input of a command.
#[derive(clap::Args)]
pub struct InputArgs {
    /// The network: a folder with arcs.csv and nodes.csv
    input: PathBuf,
}

impl InputArgs {
    /// Reads the network.
    pub fn read(&self) -> Result<Instance, ReadError> {
        self.read_with(Balance::Exact)
    }

    /// Reads the network for a command that ignores amounts, so supplies need not balance.
    pub fn read_unbalanced(&self) -> Result<Instance, ReadError> {
        self.read_with(Balance::AtMost)
    }

    fn read_with(&self, balance: Balance) -> Result<Instance, ReadError> {
        let mut options = ReadOptions::default();
        options.balance = balance;
        flowtime_formats::read(&self.input, &options)
    }
}
