//! The proof that there is no schedule, which is the same for every problem. Python raises it as an exception.

use std::io::{self, Write};

use flowtime::{Network, Outcome};
use flowtime_formats::{describe_infeasible, describe_negative_cycle, describe_outcome, write_solution};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;

pub struct NoSchedule(Outcome);

impl NoSchedule {
    pub fn of<T>(outcome: &Outcome<T>) -> Option<NoSchedule> {
        match outcome {
            Outcome::Infeasible(nodes) => Some(NoSchedule(Outcome::Infeasible(nodes.clone()))),
            Outcome::NegativeCycle(arcs) => Some(NoSchedule(Outcome::NegativeCycle(arcs.clone()))),
            _ => None,
        }
    }
}

impl Answer for NoSchedule {
    fn kind(&self) -> &'static str {
        if matches!(self.0, Outcome::Infeasible(_)) { "infeasible" } else { "negative_cycle" }
    }

    fn figures(&self, _network: &Network, figures: &Bound<'_, PyDict>) -> PyResult<()> {
        match &self.0 {
            Outcome::Infeasible(nodes) => {
                figures.set_item("nodes", nodes.iter().map(|node| node.index()).collect::<Vec<_>>())
            }
            Outcome::NegativeCycle(arcs) => {
                figures.set_item("arcs", arcs.iter().map(|arc| arc.index()).collect::<Vec<_>>())
            }
            _ => Ok(()),
        }
    }

    fn describe(&self, network: &Network) -> String {
        match &self.0 {
            Outcome::Infeasible(nodes) => describe_infeasible(network, nodes),
            Outcome::NegativeCycle(arcs) => describe_negative_cycle(network, arcs),
            outcome => describe_outcome(network, outcome),
        }
    }

    fn write_json(&self, network: &Network, out: &mut dyn Write) -> io::Result<()> {
        write_solution(out, network, &self.0)
    }
}
