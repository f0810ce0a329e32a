//! The kind of each outcome and its few main values, in the order in which a `repr` shows them.

use flowtime::{Bottlenecks, ByDeadline, Explanation, Network, Outcome, Plan, Solution};
use flowtime_formats::Answer;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::numbers::Exact;

type Figures<'py> = PyResult<Bound<'py, PyDict>>;

macro_rules! figures {
    ($dictionary:expr; $($name:ident: $value:expr),* $(,)?) => {{
        let dictionary = $dictionary;
        $(dictionary.set_item(stringify!($name), $value)?;)*
        Ok(dictionary)
    }};
}

pub fn of_outcome<'py>(py: Python<'py>, network: &Network, outcome: &Outcome<Answer>) -> Figures<'py> {
    match outcome {
        Outcome::Solved(answer) => of_answer(py, network, answer),
        Outcome::Infeasible(nodes) => {
            figures!(PyDict::new(py); kind: "infeasible", nodes: Vec::from_iter(nodes.iter().map(|node| node.index())))
        }
        Outcome::TooLate(shortfall) => {
            figures!(PyDict::new(py); kind: "infeasible", shortfall: Exact::from(&shortfall.amount))
        }
        Outcome::NegativeCycle(arcs) => {
            figures!(PyDict::new(py); kind: "negative_cycle", arcs: Vec::from_iter(arcs.iter().map(|arc| arc.index())))
        }
        _ => unreachable!("the crates are released together"),
    }
}

pub fn of_explanation<'py>(py: Python<'py>, explanation: &Explanation) -> Figures<'py> {
    figures!(PyDict::new(py);
        kind: "explanation",
        cost: Exact::from(&explanation.cost),
        dual: Vec::from_iter(explanation.dual.iter().map(|(node, value)| (node.index(), Exact::from(value)))),
        admissible: Vec::from_iter(explanation.admissible.iter().map(|arc| arc.index())),
    )
}

fn of_answer<'py>(py: Python<'py>, network: &Network, answer: &Answer) -> Figures<'py> {
    match answer {
        Answer::Solution(solution) => of_solution(py, "solution", solution),
        Answer::Bottlenecks(Bottlenecks { solution, .. }) => of_solution(py, "bottlenecks", solution),
        Answer::Orders(orders) => figures!(of_solution(py, "orders", &orders.solution)?;
            lower_bound: Exact::from(&orders.lower_bound),
            is_optimal: orders.is_optimal(),
            most_deliverable: orders.most_deliverable(network).map(Exact),
            schedule_bound: Exact::from(&orders.solution.lower_bound),
            slowest_source: orders.slowest_source.map(|node| node.index()),
            split_sources: Vec::from_iter(orders.split_sources.iter().map(|node| node.index())),
            per_source: orders.rules.per_source,
            convergent: orders.rules.convergent,
            step: orders.rules.step.as_ref().map(Exact::from),
        ),
        Answer::ByDeadline(_, ByDeadline::Met(plan)) => {
            figures!(of_plan(py, "deadline", plan)?; is_optimal: plan.is_optimal())
        }
        Answer::ByDeadline(deadline, ByDeadline::TooEarly(_)) => {
            figures!(PyDict::new(py); kind: "too_early", deadline: Exact::from(deadline))
        }
        Answer::TimeThenCost(answer) => figures!(of_plan(py, "time_then_cost", &answer.plan)?;
            lower_bound: Exact::from(&answer.quickest.lower_bound),
            is_optimal: answer.is_optimal(),
        ),
        Answer::Tradeoff(curve) => figures!(PyDict::new(py); kind: "tradeoff", is_optimal: curve.is_optimal()),
        Answer::MaxFlow(flow) => figures!(PyDict::new(py);
            kind: "max_flow",
            value: Exact::from(&flow.value),
            horizon: Exact::from(&flow.cut.horizon),
            within_supplies: flow.within_supplies,
            shortfall: Exact::from(&flow.shortfall),
        ),
        Answer::EarliestArrival(answer) => figures!(PyDict::new(py);
            kind: "earliest_arrival",
            amount: Exact(answer.arrivals.last().map(|(_, amount)| amount.clone()).unwrap_or_default()),
            horizon: Exact(answer.horizon()),
            step: answer.step.as_ref().map(Exact::from),
            shortfall: Exact::from(&answer.shortfall),
        ),
        Answer::Margin(margin) => match &margin.solution {
            None => figures!(PyDict::new(py); kind: "infeasible"),
            Some(solution) => figures!(PyDict::new(py);
                kind: "margin",
                latest: margin.latest().map(Exact::from),
                delay: Exact::from(&margin.delay),
                horizon: Exact::from(&solution.horizon),
            ),
        },
        _ => unreachable!("the crates are released together"),
    }
}

fn of_solution<'py>(py: Python<'py>, kind: &str, solution: &Solution) -> Figures<'py> {
    figures!(PyDict::new(py);
        kind: kind,
        delivered: solution.delivered.as_ref().map(Exact::from),
        cost: Exact::from(&solution.cost),
        horizon: Exact::from(&solution.horizon),
        lower_bound: Exact::from(&solution.lower_bound),
        is_optimal: solution.is_optimal(),
    )
}

fn of_plan<'py>(py: Python<'py>, kind: &str, plan: &Plan) -> Figures<'py> {
    figures!(PyDict::new(py);
        kind: kind,
        cost: Exact::from(&plan.cost),
        horizon: Exact::from(&plan.horizon),
        deadline: Exact::from(&plan.deadline),
        cost_bound: Exact::from(&plan.cost_bound),
        step: plan.step.as_ref().map(Exact::from),
    )
}
