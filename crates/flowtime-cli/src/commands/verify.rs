//! `flowtime verify`: the exact check of a result file.

use std::path::PathBuf;

use flowtime::Outcome;
use flowtime_formats::{Answer, Checks, describe_answer};

use crate::exit::{Exit, Failure};
use crate::files::{self, Supplies};
use crate::input::Input;

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime verify examples/flood solution.json
  flowtime verify examples/flood curve.json
  flowtime solve examples/flood --no-wait -o - | flowtime verify examples/flood - --no-wait

Give the same reading flags as for solving. The exit code is 0 if the file is proved, and 1 if it is rejected.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Do not require the least cost of a plain solution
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
    /// The file that -o wrote, or - for standard input
    #[arg(help_heading = None)]
    result: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let opened = files::open(&args.input, Supplies::Any, &[])?;
    let mut checks = Checks::default();
    (checks.ignore_costs, checks.no_wait, checks.integral) = (args.ignore_costs, args.no_wait, args.integral);
    let (text, exit) = match files::read_proved(&args.result, &opened, &checks)? {
        Ok(outcome) => {
            let is_ranking = matches!(outcome, Outcome::Solved(Answer::Bottlenecks(_)));
            let scope = if is_ranking { ": no saving is larger than stated, but one may be smaller" } else { "" };
            (
                format!("{}\nVerified:    the proof holds{scope}", describe_answer(&opened.network, &outcome)),
                Exit::Success,
            )
        }
        Err(reason) => (format!("Rejected:    {reason}"), Exit::Refuted),
    };
    opened.console.say(&text)?;
    Ok(exit)
}
