//! `flowtime verify`: the exact check of a solution file.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use flowtime::{Network, Outcome};
use flowtime_formats::{ResultError, describe_outcome, read_solution};

use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::files::Input;

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime verify examples/flood solution.json
  flowtime solve examples/flood --no-wait -o - | flowtime verify examples/flood - --no-wait

Give the same reading flags as for solving. The exit code is 0 if the file is proved, and 1 if it is rejected.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Do not require the least cost
    #[arg(long)]
    ignore_costs: bool,
    /// Also require that no flow waits on the way
    #[arg(long)]
    no_wait: bool,
    /// Also require whole units at whole times
    #[arg(long)]
    integral: bool,
    #[command(flatten)]
    input: Input,
    /// The file that `solve -o` wrote, or - for standard input
    #[arg(help_heading = None)]
    solution: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let network = args.input.read(Console::Output)?;
    let verdict = match read(&args.solution, &network) {
        Ok(outcome) => check(args, &network, outcome),
        Err(ResultError::Rejected(reason)) => Err(reason.into()),
        Err(error) => return Err(format!("cannot read {}: {error}", args.solution.display()).into()),
    };
    let (text, exit) = match verdict {
        Ok(outcome) => (describe_outcome(&network, &outcome) + "\nVerified:    the proof holds", Exit::Success),
        Err(reason) => (format!("Rejected:    {reason}"), Exit::Refuted),
    };
    Console::Output.say(&text)?;
    Ok(exit)
}

fn read(path: &Path, network: &Network) -> Result<Outcome, ResultError> {
    if path == Path::new("-") {
        return read_solution(&mut io::stdin(), network);
    }
    read_solution(&mut File::open(path).map_err(|error| ResultError::Unreadable(error.to_string()))?, network)
}

/// The outcome as it is proved, or the reason why it is not.
fn check(args: &Args, network: &Network, mut outcome: Outcome) -> Result<Outcome, Failure> {
    match &mut outcome {
        Outcome::Solved(solution) => {
            solution.ignores_costs |= args.ignore_costs;
            solution.integral |= args.integral;
        }
        Outcome::NegativeCycle(_) if args.ignore_costs => {
            return Err("no cycle is negative when costs are ignored".into());
        }
        _ => {}
    }
    flowtime::verify(network, &outcome)?;
    if let (Outcome::Solved(solution), true) = (&outcome, args.no_wait) {
        flowtime::verify_no_wait(network, &solution.schedule)?;
    }
    Ok(outcome)
}
