//! `flowtime earliest-arrival`: one schedule that has delivered the most possible at every moment.

use std::path::PathBuf;
use std::time::Instant;

use flowtime::Number;
use flowtime_formats::Answer;

use super::outputs::{Outputs, RequestedFiles, ScheduleViews};
use super::solver;
use crate::exit::{Exit, Failure};
use crate::files::{OpenedNetwork, Supplies};
use crate::input::Input;
use crate::search::{ResourceFlags, positive};

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime earliest-arrival school --csv arrivals.csv --report plan.html
  flowtime earliest-arrival town --sink north-gate --sink harbour -o plan.json
  flowtime earliest-arrival big-city --step 60

There must be one sink, or exits of unlimited room (--sink). Costs play no part.
Ctrl-C stops with a quick schedule, and says how far it may lag behind the best.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Be best only at every multiple of D, which is quicker for thousands of sources; no transit time is rounded
    #[arg(long, value_name = "D", value_parser = positive, allow_negative_numbers = true)]
    step: Option<Number>,
    #[command(flatten)]
    outputs: Outputs,
    /// Write the arrival curve as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    views: ScheduleViews,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let start = Instant::now();
    let requested = RequestedFiles { curve: &args.csv, ..RequestedFiles::new(&args.outputs, &args.views) };
    let opened @ OpenedNetwork { network, .. } = &requested.open(&args.input, Supplies::Balanced)?;
    let settings = args.resources.settings(start);
    let outcome =
        solver::run(network, |monitor| flowtime::earliest_arrival(network, args.step.as_ref(), &settings, monitor))?;
    requested.finish(opened, &Answer::of(outcome, Answer::EarliestArrival))
}
