//! Results from their JSON files, checked as `flowtime verify` checks them.

use flowtime_formats::read_solution;
use pyo3::prelude::*;

use crate::answer::Outcome;
use crate::errors::{self, RejectedError};
use crate::network::Network;

/// The keywords of `verify`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Checks {
    ignore_costs: bool,
    no_wait: bool,
    integral: bool,
}

/// The outcome in the `bytes` of a result file. Without `checks` it is taken on trust, as a pickle is.
#[pyfunction]
pub fn load(py: Python<'_>, network: &Network, mut bytes: &[u8], checks: Option<Checks>) -> PyResult<Outcome> {
    py.detach(|| {
        let mut outcome = read_solution(&mut bytes, &network.0).map_err(errors::of_result)?;
        checks.map_or(Ok(()), |checks| checks.apply(&network.0, &mut outcome))?;
        Ok(Outcome::new(network, outcome))
    })
}

impl Checks {
    fn apply(&self, network: &flowtime::Network, outcome: &mut flowtime::Outcome) -> PyResult<()> {
        match outcome {
            flowtime::Outcome::Solved(solution) => {
                solution.ignores_costs |= self.ignore_costs;
                solution.integral |= self.integral;
            }
            flowtime::Outcome::NegativeCycle(_) if self.ignore_costs => {
                return Err(RejectedError::new_err("no cycle is negative when costs are ignored"));
            }
            _ => {}
        }
        flowtime::verify(network, outcome).map_err(errors::of_rejection)?;
        if let (flowtime::Outcome::Solved(solution), true) = (&outcome, self.no_wait) {
            flowtime::verify_no_wait(network, &solution.schedule).map_err(errors::of_rejection)?;
        }
        Ok(())
    }
}
