//! `flowtime solve`: one schedule that moves all supplies, with cost or time first, or by a deadline.

use std::time::Instant;

use flowtime::Number;
use flowtime_formats::Answer;

use super::outputs::{Outputs, PartialFlags, RequestedFiles, ScheduleViews};
use super::solver;
use crate::exit::{Exit, Failure};
use crate::files::OpenedNetwork;
use crate::input::Input;
use crate::search::{ExpansionFlags, SearchFlags, not_negative};

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime solve examples/flood
  flowtime solve examples/flood -o solution.json --routes routes.csv --geojson map.geojson
  flowtime solve examples/flood --time-unit min --report plan.html
  flowtime solve examples/flood --deadline 120
  flowtime solve examples/flood --objective time-then-cost
  flowtime solve examples/causeway --partial --left-behind left.csv
  flowtime solve town.osm.pbf --people homes.csv --exits exits.csv --hazard fire.tif --hazard-unit h --partial
  flowtime solve big-city --gap 0.01 --time-limit 60
  flowtime solve big-city --deadline 7200 --gap 0.001

Ctrl-C stops with the best schedule so far. A deadline that is too early gives the least horizon and exit code 1.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Find the least cost that finishes by time T, which may be a fraction
    #[arg(long, value_name = "T", value_parser = not_negative, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["objective", "ignore_costs", "partial"])]
    deadline: Option<Number>,
    /// What to minimise first
    #[arg(long, value_enum, default_value = "cost-then-time")]
    objective: Objective,
    /// Treat all costs as 0: the plain quickest transshipment
    #[arg(long)]
    ignore_costs: bool,
    #[command(flatten)]
    delivery: PartialFlags,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    views: ScheduleViews,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    expansion: ExpansionFlags,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Objective {
    /// The quickest of the cheapest schedules
    CostThenTime,
    /// The cheapest of the quickest schedules
    TimeThenCost,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let start = Instant::now();
    args.check()?;
    let requested =
        RequestedFiles { left_behind: &args.delivery.left_behind, ..RequestedFiles::new(&args.outputs, &args.views) };
    let opened @ OpenedNetwork { network, .. } = &requested.open(&args.input, args.delivery.supplies())?;
    let (mut settings, expansion) =
        (args.expansion.memory.apply(args.search.settings(start)), args.expansion.settings());
    (settings.ignore_costs, settings.partial) = (args.ignore_costs, args.delivery.partial);
    let outcome = solver::run(network, |monitor| match (&args.deadline, args.objective) {
        (Some(deadline), _) => flowtime::solve_by_deadline(network, deadline, &expansion, &settings, monitor)
            .map(|outcome| Answer::of(outcome, |answer| Answer::ByDeadline(deadline.clone(), answer))),
        (None, Objective::TimeThenCost) => flowtime::time_then_cost(network, &expansion, &settings, monitor)
            .map(|outcome| Answer::of(outcome, Answer::TimeThenCost)),
        (None, Objective::CostThenTime) => {
            flowtime::solve_with(network, &settings, monitor).map(|outcome| Answer::of(outcome, Answer::Solution))
        }
    })?;
    requested.finish(opened, &outcome)
}

impl Args {
    /// The conflicts that depend on a flag's value.
    fn check(&self) -> Result<(), &'static str> {
        match self.objective {
            Objective::TimeThenCost if self.ignore_costs => {
                Err("--ignore-costs leaves no cost for --objective time-then-cost to minimise; drop one of them")
            }
            Objective::TimeThenCost if self.delivery.partial => {
                Err("--partial puts cost before time, so it does not go with --objective time-then-cost; \
                     for the quickest partial delivery, use --ignore-costs")
            }
            Objective::CostThenTime if self.deadline.is_none() && self.expansion.has_step() => {
                Err("--step can only go with --deadline or --objective time-then-cost; drop it")
            }
            _ => Ok(()),
        }
    }
}
