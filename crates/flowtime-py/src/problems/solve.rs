//! The quickest minimum cost transshipment.

use std::io::{self, Write};

use flowtime::{ArcId, Bottleneck, Side, Solution};
use flowtime_formats::{describe_bottleneck, describe_outcome, write_solution};
use flowtime_report::Options;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::settings::settings;
use crate::answer::{Answer, Outcome, Solved};
use crate::monitor::Monitor;
use crate::network::Network;
use crate::numbers::Exact;
use crate::schedule::piece;

#[pyfunction]
pub fn solve(network: &Network, keywords: &Bound<'_, PyDict>, monitor: &Monitor) -> PyResult<Outcome> {
    let settings = settings(keywords)?;
    Outcome::of(keywords.py(), network, |network| flowtime::solve_with(network, &settings, monitor))
}

impl Answer for Solved<Solution> {
    fn kind(&self) -> &'static str {
        "solution"
    }

    fn figures(&self, _network: &flowtime::Network, figures: &Bound<'_, PyDict>) -> PyResult<()> {
        figures.set_item("cost", Exact::from(&self.cost))?;
        figures.set_item("horizon", Exact::from(&self.horizon))?;
        figures.set_item("lower_bound", Exact::from(&self.lower_bound))?;
        figures.set_item("is_optimal", self.is_optimal())
    }

    fn details(&self, network: &flowtime::Network, details: &Bound<'_, PyDict>, _exact: bool) -> PyResult<()> {
        let Some(bottleneck) = Bottleneck::of(network, self) else { return Ok(()) };
        let arcs = bottleneck.arcs.iter().map(|arc| (arc.id.index(), piece(&arc.window)));
        let nodes = bottleneck.nodes.iter().map(|node| (node.id.index(), piece(&node.window)));
        details.set_item("side", if bottleneck.side == Side::Sending { "sending" } else { "receiving" })?;
        details.set_item("terminals", bottleneck.terminals.iter().map(|node| node.index()).collect::<Vec<_>>())?;
        details.set_item("amount", Exact::from(&bottleneck.amount))?;
        details.set_item("arcs", arcs.collect::<Vec<_>>())?;
        details.set_item("nodes", nodes.collect::<Vec<_>>())?;
        details.set_item("description", describe_bottleneck(network, &bottleneck))
    }

    fn describe(&self, network: &flowtime::Network) -> String {
        describe_outcome(network, self.outcome())
    }

    fn write_json(&self, network: &flowtime::Network, out: &mut dyn Write) -> io::Result<()> {
        write_solution(out, network, self.outcome())
    }

    fn write_report(&self, network: &flowtime::Network, options: &Options, out: &mut dyn Write) -> io::Result<()> {
        flowtime_report::plan(network, self, options, out)
    }

    fn schedule(&self) -> Option<&flowtime::Schedule> {
        Some(&self.schedule)
    }

    fn cut_arcs(&self, network: &flowtime::Network) -> Vec<ArcId> {
        Bottleneck::of(network, self).into_iter().flat_map(|bottleneck| bottleneck.arcs).map(|arc| arc.id).collect()
    }
}
