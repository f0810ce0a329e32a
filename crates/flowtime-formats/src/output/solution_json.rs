//! The solution file, as `docs/results.md` describes it.

use std::io::{self, Read, Write};

use flowtime::{Network, Outcome, Solution};
use serde::Deserialize;

use super::json_reader::{Exact, Flow, Format, NodeMap, ResultError, find_arc, find_nodes, read_result, required};
use super::json_writer::{Object, write_result};

/// Writes `outcome` with its proof as JSON.
pub fn write_solution(out: &mut dyn Write, network: &Network, outcome: &Outcome) -> io::Result<()> {
    write_outcome(out, network, outcome, |file, solution| {
        file.text("status", if solution.horizon == solution.lower_bound { "optimal" } else { "feasible" })?;
        file.number("cost", &solution.cost)?;
        file.number("horizon", &solution.horizon)?;
        file.number("lower_bound", &solution.lower_bound)?;
        file.flag("ignore_costs", solution.ignores_costs)?;
        file.flag("integral", solution.integral)?;
        file.flow(&solution.schedule)?;
        file.object("certificate", |proof| {
            let certificate = &solution.certificate;
            proof.node_map("potentials", &certificate.potentials)?;
            proof.nodes("terminals", &certificate.terminals)?;
            proof.node_map("times", &certificate.times)?;
            if !certificate.departure_times.is_empty() {
                proof.node_map("departure_times", &certificate.departure_times)?;
            }
            Ok(())
        })
    })
}

/// Writes a result file: the fields that `solved` gives for an answer, or else the proof that there is none.
pub(super) fn write_outcome<T>(
    out: &mut dyn Write,
    network: &Network,
    outcome: &Outcome<T>,
    solved: impl FnOnce(&mut Object, &T) -> io::Result<()>,
) -> io::Result<()> {
    write_result(out, network, |file| match outcome {
        Outcome::Solved(answer) => solved(file, answer),
        Outcome::Infeasible(nodes) => {
            file.text("status", "infeasible")?;
            file.object("certificate", |proof| proof.nodes("nodes", nodes))
        }
        Outcome::NegativeCycle(arcs) => {
            file.text("status", "negative_cycle")?;
            file.object("certificate", |proof| proof.list("arcs", arcs, |out, arc| write!(out, "{}", arc.index())))
        }
        _ => Err(io::Error::other("this kind of outcome has no file format")),
    })
}

/// Reads a solution file of up to 4 GiB that was made for `network`. To check its claims, call [`flowtime::verify`].
pub fn read_solution(input: &mut dyn Read, network: &Network) -> Result<Outcome, ResultError> {
    let file: SolutionFile = read_result(input)?;
    match file.status {
        Status::Infeasible => {
            Ok(Outcome::Infeasible(find_nodes(network, &required(file.certificate.nodes, "nodes")?)?))
        }
        Status::NegativeCycle => {
            let arcs = required(file.certificate.arcs, "arcs")?.into_iter().map(|index| find_arc(network, index));
            Ok(Outcome::NegativeCycle(arcs.collect::<Result<_, _>>()?))
        }
        Status::Optimal | Status::Feasible => file.resolve(network).map(Outcome::Solved),
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a solution file")]
struct SolutionFile {
    #[serde(rename = "format")]
    _format: Format,
    status: Status,
    cost: Option<Exact>,
    horizon: Option<Exact>,
    lower_bound: Option<Exact>,
    #[serde(default)]
    ignore_costs: bool,
    #[serde(default)]
    integral: bool,
    flow: Option<Flow>,
    certificate: CertificateFields,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Status {
    Optimal,
    Feasible,
    Infeasible,
    NegativeCycle,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a certificate")]
struct CertificateFields {
    potentials: NodeMap,
    terminals: Vec<String>,
    times: NodeMap,
    departure_times: NodeMap,
    nodes: Option<Vec<String>>,
    arcs: Option<Vec<i64>>,
}

impl SolutionFile {
    fn resolve(self, network: &Network) -> Result<Solution, ResultError> {
        let mut solution = Solution::default();
        solution.cost = required(self.cost, "cost")?.0;
        solution.horizon = required(self.horizon, "horizon")?.0;
        solution.lower_bound = required(self.lower_bound, "lower_bound")?.0;
        if self.status == Status::Optimal && solution.horizon != solution.lower_bound {
            return Err(ResultError::Rejected(format!(
                "the status is \"optimal\", but the horizon {} is not the lower bound {}",
                solution.horizon, solution.lower_bound
            )));
        }
        (solution.ignores_costs, solution.integral) = (self.ignore_costs, self.integral);
        solution.schedule = required(self.flow, "flow")?.resolve(network)?;
        solution.certificate.potentials = self.certificate.potentials.resolve(network)?;
        solution.certificate.terminals = find_nodes(network, &self.certificate.terminals)?;
        solution.certificate.times = self.certificate.times.resolve(network)?;
        solution.certificate.departure_times = self.certificate.departure_times.resolve(network)?;
        Ok(solution)
    }
}
