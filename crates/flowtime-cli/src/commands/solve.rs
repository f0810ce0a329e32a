//! `flowtime solve`: the quickest minimum cost transshipment.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use flowtime::{Bottleneck, Method, Network, Number, Outcome, Settings, Solution};
use flowtime_formats::{describe_outcome, write_geojson, write_routes, write_solution};

use super::report::Page;
use crate::console::complain;
use crate::exit::{Exit, Failure};
use crate::files::{self, Input};
use crate::progress;

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime solve examples/flood
  flowtime solve examples/flood -o solution.json --routes routes.csv --geojson map.geojson
  flowtime solve examples/flood --time-unit min --report plan.html
  flowtime solve examples/flood --ignore-costs
  flowtime solve big-city --gap 0.01 --time-limit 60

Ctrl-C stops with the best schedule so far. An output named - goes to standard output.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Write the schedule and its proof as JSON
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the plan as CSV, with a row for each route and departure window
    #[arg(long, value_name = "FILE")]
    routes: Option<PathBuf>,
    /// Write the arcs in use as GeoJSON; nodes need x and y
    #[arg(long, value_name = "FILE")]
    geojson: Option<PathBuf>,
    /// Write one HTML page, with a map that plays the plan
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    page: Page,
    /// Treat all costs as 0: the plain quickest transshipment
    #[arg(long)]
    ignore_costs: bool,
    /// Stop once the horizon is at most (1 + G) times its lower bound; 0.01 is 1%
    #[arg(long, value_name = "G", value_parser = not_negative, allow_negative_numbers = true)]
    gap: Option<Number>,
    /// Stop after this long, with the best schedule so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// How to find the least horizon; every method gives the same cost and horizon
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// The most threads to use; the answer does not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Send whole units at whole times; needs whole capacities, transit times and supplies
    #[arg(long)]
    integral: bool,
    /// Let no flow wait on the way; the cost and the horizon stay the same
    #[arg(long)]
    no_wait: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Whatever suits the network
    Auto,
    /// Submodular minimisation, for up to about 100 terminals
    Submodular,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let start = Instant::now();
    let console = args.input.check_outputs(&[&args.output, &args.routes, &args.geojson, &args.report])?;
    let network = args.input.read(console)?;
    if args.geojson.is_some() && network.nodes().iter().all(|node| node.position.is_none()) {
        return Err("--geojson needs coordinates, but no node has any; give the nodes x and y columns".into());
    }
    let settings = args.settings(start.elapsed());
    let outcome = progress::watch(|monitor| flowtime::solve_with(&network, &settings, monitor))?;

    // Whichever of these fails, the user gets the others.
    let saved = files::write(&args.output, |out| write_solution(out, &network, &outcome));
    let said = console.say(&describe_outcome(&network, &outcome));
    if let Outcome::Solved(solution) = &outcome {
        write_views(args, &network, solution)?;
    } else {
        for path in [&args.routes, &args.geojson, &args.report].into_iter().flatten() {
            complain(&format!("warning: {} was not written, as there is no schedule", path.display()));
        }
    }
    saved.and(said).map(|()| Exit::of_outcome(&outcome))
}

fn write_views(args: &Args, network: &Network, solution: &Solution) -> Result<(), Failure> {
    let map = files::write(&args.geojson, |out| {
        let crossings = Bottleneck::of(network, solution).into_iter().flat_map(|bottleneck| bottleneck.arcs);
        write_geojson(out, network, &solution.schedule, &crossings.map(|arc| arc.id).collect::<Vec<_>>())
    });
    let page = files::write(&args.report, |out| flowtime_report::plan(network, solution, &args.page.0, out));
    map.and(page).and(files::write(&args.routes, |out| {
        write_routes(out, network, &flowtime::routes(network, &solution.schedule))
    }))
}

impl Args {
    /// The time that was `spent` reading counts towards the limit.
    fn settings(&self, spent: Duration) -> Settings {
        let mut settings = Settings::default();
        settings.ignore_costs = self.ignore_costs;
        settings.gap = self.gap.clone().unwrap_or_default();
        settings.time_limit = self.time_limit.map(|limit| limit.saturating_sub(spent));
        settings.method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Submodular => Method::Submodular,
        };
        settings.threads = self.threads.unwrap_or_default();
        settings.integral = self.integral;
        settings.no_wait = self.no_wait;
        settings
    }
}

fn not_negative(text: &str) -> Result<Number, String> {
    match text.parse::<Number>() {
        Ok(number) if number.is_negative() => Err("it must be 0 or more".to_owned()),
        parsed => parsed.map_err(|error| format!("it {error}")),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    not_negative(text).map(|seconds| Duration::try_from_secs_f64(seconds.to_f64()).unwrap_or(Duration::MAX))
}
