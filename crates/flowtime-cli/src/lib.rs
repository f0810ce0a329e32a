//! The `flowtime` command as a function, so that other programs can offer it too.

mod commands;
mod console;
mod exit;
mod files;
mod input;
mod interrupt;
mod map_flags;
mod progress;
mod search;

use std::ffi::OsString;

use clap::Parser;

use commands::Command;
use exit::Exit;

const AFTER_HELP: &str = "\
Examples:
  flowtime solve town.osm.pbf --people homes.csv --exits exits.csv --report plan.html
  flowtime solve examples/flood -o solution.json --routes routes.csv
  flowtime verify examples/flood solution.json
  flowtime solve examples/flood --deadline 120
  flowtime tradeoff examples/flood --report curve.html
  flowtime max-flow examples/flood --horizon 30
  flowtime bottlenecks examples/flood
  flowtime solve examples/causeway --partial
  flowtime margin examples/causeway

Exit codes:
  0  a schedule was found (verify: proved)
  1  there is none, or none by the deadline (verify: rejected)
  2  bad input or usage, work past a limit on size or memory, or the output could not be written
  3  stopped before there was a schedule";

/// Exact flows over time: the cheapest way to move supplies to demands, as quickly as possible, with a proof.
#[derive(Parser)]
#[command(name = "flowtime", bin_name = "flowtime", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command line `args`, of which the first is the program's name, and returns the exit code.
///
/// It prints to standard output and standard error, and takes over Ctrl-C for the rest of the process.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = match Arguments::try_parse_from(args) {
        Ok(Arguments { command }) => {
            interrupt::install();
            command.run().unwrap_or_else(|failure| {
                console::complain(&format!("error: {failure}"));
                Exit::of_failure(&failure)
            })
        }
        Err(usage) => {
            // There is nowhere left to report a failure to print.
            usage.print().ok();
            if usage.use_stderr() { Exit::BadInput } else { Exit::Success }
        }
    };
    exit as u8
}
