//! Result files of every kind, as `docs/results.md` describes them.

use std::io::{self, Read, Write};

use flowtime::{Network, Outcome};

use super::answer::Answer;
use super::fields::{Fields, Kind, Status};
use super::json_reader::{ResultError, find_arc, find_nodes, read_result, required};
use super::json_writer::write_outcome;
use super::{arrivals_json, bottlenecks_json, deadline_json, max_flow_json, solution_json};

/// Writes `outcome` with its proof as JSON.
pub fn write_answer(out: &mut dyn Write, network: &Network, outcome: &Outcome<Answer>) -> io::Result<()> {
    write_outcome(out, network, outcome, |file, answer| match answer {
        Answer::Solution(solution) => solution_json::write(file, solution),
        Answer::ByDeadline(deadline, answer) => deadline_json::write_by_deadline(file, deadline, answer),
        Answer::TimeThenCost(answer) => deadline_json::write_time_then_cost(file, answer),
        Answer::Tradeoff(curve) => deadline_json::write_tradeoff(file, curve),
        Answer::MaxFlow(flow) => max_flow_json::write(file, flow),
        Answer::EarliestArrival(answer) => arrivals_json::write(file, answer),
        Answer::Bottlenecks(answer) => bottlenecks_json::write(file, network, answer),
    })
}

/// Reads a result file of any kind and up to 4 GiB that was made for `network`. To check its claims, call
/// [`verify_answer`](crate::verify_answer).
pub fn read_answer(input: &mut dyn Read, network: &Network) -> Result<Outcome<Answer>, ResultError> {
    let file: Fields = read_result(input)?;
    required(file.format.as_ref(), "format")?;
    Ok(Outcome::Solved(match (file.status, file.kind) {
        (Status::Infeasible, _) => {
            return Ok(Outcome::Infeasible(find_nodes(network, &required(file.certificate.nodes, "nodes")?)?));
        }
        (Status::NegativeCycle, _) => {
            let arcs = required(file.certificate.arcs, "arcs")?.into_iter().map(|index| find_arc(network, index));
            return Ok(Outcome::NegativeCycle(arcs.collect::<Result<_, _>>()?));
        }
        (_, Kind::Explanation) => {
            return Err(ResultError::Unreadable("it is an explanation, which has no schedule; solve instead".into()));
        }
        (Status::Optimal | Status::Feasible | Status::TooEarly, Kind::Deadline) => {
            deadline_json::read_by_deadline(file, network)?
        }
        (Status::TooEarly | Status::Explained, _) => return Err(Status::misfit()),
        (_, Kind::Solution) => Answer::Solution(solution_json::read(file, network)?),
        (_, Kind::TimeThenCost) => Answer::TimeThenCost(deadline_json::read_time_then_cost(file, network)?),
        (_, Kind::Tradeoff) => Answer::Tradeoff(deadline_json::read_tradeoff(file, network)?),
        (_, Kind::MaxFlow) => Answer::MaxFlow(max_flow_json::read(file, network)?),
        (_, Kind::EarliestArrival) => Answer::EarliestArrival(arrivals_json::read(file, network)?),
        (_, Kind::Bottlenecks) => Answer::Bottlenecks(bottlenecks_json::read(file, network)?),
    }))
}
