//! `flowtime max-flow`: the most that can arrive by a horizon.

use std::time::Instant;

use flowtime::{Number, Outcome};
use flowtime_formats::Answer;

use super::outputs::{Outputs, RequestedFiles, ScheduleViews};
use super::solver;
use crate::exit::{Exit, Failure};
use crate::files::{OpenedNetwork, Supplies};
use crate::input::Input;
use crate::search::{ResourceFlags, not_negative};

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime max-flow examples/flood --horizon 30
  flowtime max-flow examples/flood --horizon 30 --within-supplies -o flow.json --routes routes.csv
  flowtime max-flow roads.csv --supply town=1 --sink hill --horizon 3600

Supplies say which nodes are sources and sinks, and need not balance. Costs play no part.
Ctrl-C stops with the most so far, and says how much more might arrive.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The time by which flow must have arrived, which may be a fraction
    #[arg(long, value_name = "T", value_parser = not_negative, allow_negative_numbers = true)]
    horizon: Number,
    /// Let no source send more than its supply, and no sink take more than its demand
    #[arg(long)]
    within_supplies: bool,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    views: ScheduleViews,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let start = Instant::now();
    let requested = RequestedFiles::new(&args.outputs, &args.views);
    let opened @ OpenedNetwork { network, .. } = &requested.open(&args.input, Supplies::Any)?;
    let solve = if args.within_supplies { flowtime::max_flow_within_supplies } else { flowtime::max_flow };
    let flow = solver::run(network, |monitor| solve(network, &args.horizon, &args.resources.settings(start), monitor))?;
    requested.finish(opened, &Outcome::Solved(Answer::MaxFlow(flow)))
}
