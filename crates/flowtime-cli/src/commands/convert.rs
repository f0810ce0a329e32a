//! `flowtime convert`: any input as a folder of two tables.

use std::error::Error;
use std::io::Write;

use crate::input::InputArgs;

/// The arguments of `flowtime convert`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
}

/// Reads the input and says what was read.
pub fn run(args: &Args, out: &mut dyn Write) -> Result<(), Box<dyn Error + Send + Sync>> {
    for note in args.input.read()?.notes {
        writeln!(out, "{note}")?;
    }
    Ok(())
}
