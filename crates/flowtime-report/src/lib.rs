//! Self-contained HTML pages that show a flow over time.
//!
//! A page works offline and requests nothing from any host. Its headline figures are exact; its map and charts are
//! drawn with floats and, for a large schedule, sampled in time.
//!
//! ```
//! use flowtime::{Network, Settings};
//!
//! let mut builder = Network::builder();
//! let (depot, shop) = (builder.node("depot"), builder.node("shop"));
//! builder.arc(depot, shop, 2, 5, 1)?;
//! builder.supply(depot, 7).supply(shop, -7);
//! let network = builder.build()?;
//! let solution = flowtime::solve(&network, &Settings::default())?.solved().unwrap();
//!
//! let mut page = Vec::new();
//! flowtime_report::plan(&network, &solution, &Default::default(), &mut page)?;
//! assert!(String::from_utf8(page)?.contains("Everything arrives by time 8.5"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every function fails with [`io::ErrorKind::InvalidInput`] if a number that it must draw is above 10¹⁵⁰,
//! and panics if it is given a schedule or an arc of another network.

mod curves;
mod figure;
mod headline;
mod html;
mod layout;
mod obstacle;
mod paths;
mod picture;
mod stock;

use std::io::{self, Write};

use flowtime::{ArcId, Network, Number, Schedule, Solution};

pub use headline::Headline;
use picture::Plan;

/// What a page says beyond the result itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The name of the network, shown above the headline and in the browser's tab.
    pub title: String,
}

/// Writes the page of a schedule of least cost, with its bottleneck and admissible arcs.
///
/// The page repeats what `solution` claims. Pass one from elsewhere through [`flowtime::verify`] first.
pub fn plan(network: &Network, solution: &Solution, options: &Options, out: &mut dyn Write) -> io::Result<()> {
    let headline = Headline::of_solution(network, solution);
    let mut plan = Plan::new(network, &solution.schedule, &solution.horizon, &headline);
    plan.admissible = (!solution.ignores_costs && headline::has_costs(network)).then(|| admissible(network, solution));
    plan.write(options, out)
}

/// Writes the page of any valid `schedule` that ends by `horizon`, such as a deadline plan or a maximum flow.
pub fn schedule(
    network: &Network,
    schedule: &Schedule,
    horizon: &Number,
    headline: &Headline,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<()> {
    Plan::new(network, schedule, horizon, headline).write(options, out)
}

/// Writes the page of an earliest-arrival `schedule` with its curve of `(time, amount)` breakpoints.
///
/// With a `step`, the page claims that the schedule is best only at the multiples of that step.
pub fn earliest_arrival(
    network: &Network,
    schedule: &Schedule,
    arrivals: &[(Number, Number)],
    step: Option<&Number>,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (horizon, amount) = arrivals.last().cloned().unwrap_or_default();
    let headline = Headline::of_arrivals(network, &horizon, &amount, step);
    let mut plan = Plan::new(network, schedule, &horizon, &headline);
    plan.arrivals = Some(arrivals);
    plan.write(options, out)
}

/// Writes the page of a curve of cost against deadline, from `(horizon, cost)` points in the order of time.
///
/// With a `step`, the page says that transit times were rounded up to it, and calls no cost least.
pub fn tradeoff(
    network: &Network,
    points: &[(Number, Number)],
    step: Option<&Number>,
    options: &Options,
    out: &mut dyn Write,
) -> io::Result<()> {
    points.iter().try_for_each(|(horizon, cost)| picture::check_drawable([horizon, cost]))?;
    let data = serde_json::json!({
        "unit": network.time_unit().map(Number::to_f64),
        "points": curves::Curve::from(points).0,
    });
    let (headline, body) = (Headline::of_tradeoff(network, points, step), html::tradeoff_body(network, points));
    html::write(network, &headline, options, &body, &data, out)
}

/// The open arcs whose reduced cost is 0.
fn admissible(network: &Network, solution: &Solution) -> Vec<ArcId> {
    let potential = |node| solution.certificate.potentials.get(&node).unwrap_or(const { &Number::ZERO });
    let is_tight = |arc: &flowtime::Arc| potential(arc.from) - potential(arc.to) == arc.cost;
    network.arc_ids().filter(|&arc| network.is_open(arc) && is_tight(&network[arc])).collect()
}
