//! Which page shows each kind of answer, and what its headline says.

use std::io::{self, Write};

use flowtime::{
    ArcId, ByDeadline, EarliestArrival, Network, NodeId, Number, Place, Plan, Solution, TimeThenCost, Tradeoff,
};
use flowtime_formats::{Answer, describe_number};
use flowtime_report::{Headline, Options};

const LAST_ARRIVAL: &str = "When the last unit arrives";

pub(crate) fn write(out: &mut dyn Write, network: &Network, answer: &Answer, options: &Options) -> io::Result<()> {
    let (schedule, horizon, headline) = match answer {
        Answer::Solution(solution) => return flowtime_report::plan(network, solution, options, out),
        Answer::Tradeoff(curve) => return tradeoff(out, network, curve, options),
        Answer::ByDeadline(_, ByDeadline::Met(plan)) => (&plan.schedule, &plan.horizon, by_deadline(plan)),
        Answer::ByDeadline(deadline, ByDeadline::TooEarly(quickest)) => {
            (&quickest.schedule, &quickest.horizon, too_early(deadline, quickest))
        }
        Answer::TimeThenCost(answer) => (&answer.plan.schedule, &answer.plan.horizon, time_then_cost(answer)),
        Answer::MaxFlow(flow) => (&flow.schedule, &flow.cut.horizon, Headline::of_max_flow(network, flow)),
        Answer::EarliestArrival(EarliestArrival { schedule, arrivals, step, .. }) => {
            return flowtime_report::earliest_arrival(network, schedule, arrivals, step.as_ref(), options, out);
        }
        Answer::Bottlenecks(found) => {
            (&found.solution.schedule, &found.solution.horizon, Headline::of_bottlenecks(network, found))
        }
        _ => return Err(io::Error::other("this kind of result has no page")),
    };
    let headline = match (bottleneck(network, answer), answer) {
        ((arcs, nodes), _) if arcs.is_empty() && nodes.is_empty() => headline,
        ((arcs, nodes), Answer::Bottlenecks(_)) => {
            headline.bottleneck("These hold the plan up, those worth most first.", &arcs, &nodes)
        }
        ((arcs, nodes), _) => headline.bottleneck("No more can get through these in the time.", &arcs, &nodes),
    };
    flowtime_report::schedule(network, schedule, horizon, &headline, options, out)
}

/// The arcs and the nodes that a map marks.
pub(crate) fn bottleneck(network: &Network, answer: &Answer) -> (Vec<ArcId>, Vec<NodeId>) {
    let (mut arcs, mut nodes) = (Vec::new(), Vec::new());
    for place in answer.bottleneck(network) {
        match place {
            Place::Arc(arc) => arcs.push(arc),
            Place::Node(node) => nodes.push(node),
        }
    }
    (arcs, nodes)
}

fn by_deadline(plan: &Plan) -> Headline {
    let headline = if plan.is_optimal() {
        Headline::new(format!("The cheapest {} that meets the deadline", noun(plan.integral)))
    } else {
        Headline::new("A plan that meets the deadline")
    };
    let headline = headline.time("Deadline", &plan.deadline, "").number("Cost", &plan.cost, &cost_remark(plan));
    let proved = format!("No cheaper {} meets the deadline", noun(plan.integral));
    with_status(headline.time("Horizon", &plan.horizon, LAST_ARRIVAL), plan, plan.is_optimal(), &proved)
}

fn too_early(deadline: &Number, quickest: &Solution) -> Headline {
    let noun = noun(quickest.integral);
    let headline = Headline::new(format!("No {noun} meets the deadline")).time("Deadline", deadline, "Too early");
    if quickest.is_optimal() {
        return headline.time("Least horizon", &quickest.horizon, &format!("Of the {noun} below, which ignores costs"));
    }
    let headline = headline.time("Lower bound", &quickest.lower_bound, "No plan ends earlier");
    headline.time("Horizon", &quickest.horizon, "Of the plan below, which ignores costs")
}

fn time_then_cost(answer: &TimeThenCost) -> Headline {
    let (plan, noun) = (&answer.plan, noun(answer.plan.integral));
    let headline = if answer.is_optimal() {
        Headline::new(format!("The cheapest of the quickest {noun}s")).time("Horizon", &plan.horizon, LAST_ARRIVAL)
    } else {
        let headline = Headline::new("A plan that puts time before cost").time("Horizon", &plan.horizon, LAST_ARRIVAL);
        headline.time("Lower bound", &answer.quickest.lower_bound, "No plan ends earlier")
    };
    let proved = format!("No {noun} is quicker, and none as quick is cheaper");
    with_status(headline.number("Cost", &plan.cost, &cost_remark(plan)), plan, answer.is_optimal(), &proved)
}

fn tradeoff(out: &mut dyn Write, network: &Network, curve: &Tradeoff, options: &Options) -> io::Result<()> {
    let points: Vec<_> = curve.points.iter().map(|plan| (plan.deadline.clone(), plan.cost.clone())).collect();
    let step = curve.points.iter().find_map(|plan| plan.step.as_ref());
    if step.is_none() && !curve.is_optimal() {
        return Err(io::Error::other("the page is for a proved curve, and this one was stopped early; use --csv"));
    }
    flowtime_report::tradeoff(network, &points, step, options, out)
}

fn cost_remark(plan: &Plan) -> String {
    if plan.is_optimal() {
        "The least possible in this time".to_owned()
    } else {
        format!("The least is {} or more", describe_number(&plan.cost_bound))
    }
}

fn with_status(headline: Headline, plan: &Plan, is_optimal: bool, proved: &str) -> Headline {
    match &plan.step {
        _ if is_optimal => headline.text("Status", "Proved optimal", proved),
        Some(step) => headline.text(
            "Status",
            "Not proved optimal",
            &format!("Transit times were rounded up to multiples of {step}"),
        ),
        None => headline.text("Status", "Not proved optimal", "The search stopped early"),
    }
}

fn noun(is_integral: bool) -> &'static str {
    if is_integral { "whole-step plan" } else { "plan" }
}
