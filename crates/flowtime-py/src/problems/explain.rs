//! The steps from a network to its admissible arcs.

use std::io::{self, Write};

use flowtime::{Explanation, Pair};
use flowtime_formats::{describe_explanation, write_explanation};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::{Answer, Outcome, Solved};
use crate::monitor::Monitor;
use crate::network::Network;
use crate::numbers::Exact;
use crate::table::{Measure, add_column, add_measures};

const MEASURES: [Measure<Pair>; 2] = [("cost", |pair| pair.cost.clone()), ("amount", |pair| pair.amount.clone())];

#[pyfunction]
pub fn explain(py: Python<'_>, network: &Network, monitor: &Monitor) -> PyResult<Outcome> {
    Outcome::of(py, network, |network| flowtime::explain(network, monitor))
}

impl Answer for Solved<Explanation> {
    fn kind(&self) -> &'static str {
        "explanation"
    }

    fn figures(&self, _network: &flowtime::Network, figures: &Bound<'_, PyDict>) -> PyResult<()> {
        let dual = self.dual.iter().map(|(node, value)| (node.index(), Exact::from(value)));
        figures.set_item("cost", Exact::from(&self.cost))?;
        figures.set_item("dual", dual.collect::<Vec<_>>())?;
        figures.set_item("admissible", self.admissible.iter().map(|arc| arc.index()).collect::<Vec<_>>())
    }

    fn details(&self, _network: &flowtime::Network, table: &Bound<'_, PyDict>, exact: bool) -> PyResult<()> {
        let pairs: Vec<_> = self.pairs.iter().collect();
        add_column(table, "source", &pairs, |pair| Ok(pair.source.index()))?;
        add_column(table, "sink", &pairs, |pair| Ok(pair.sink.index()))?;
        add_measures(table, &MEASURES, &pairs, exact)?;
        add_column(table, "active", &pairs, |pair| Ok(pair.active))
    }

    fn describe(&self, network: &flowtime::Network) -> String {
        describe_explanation(network, self.outcome())
    }

    fn write_json(&self, network: &flowtime::Network, out: &mut dyn Write) -> io::Result<()> {
        write_explanation(out, network, self.outcome())
    }
}
