//! A schedule from a flow that is nearly one, by augmenting paths that ignore costs. Little is left to send, so the cost
//! rises little.
//!
//! The flow may leave some at a node, and may send from a node what has not arrived. Such a *shortage* becomes a source
//! that has already made up for it, and a sink that must get the same back at the same times.

use crate::math::{Big, Int, Number, StepFunction, bits};
use crate::model::{Control, Error, with_int};
use crate::over_time::queueing::attempt::{Attempt, Verdict};
use crate::over_time::queueing::flow::QueueingFlow;
use crate::over_time::residual::residual_bits;
use crate::over_time::timed_graph::TimedGraph;
use crate::reduce::{Component, Inflows, ScaledNetwork};

/// Each phase looks for paths a quarter as wide as the last. This many more are allowed for those that break off.
const SPARE_PHASES: usize = 3;

/// A flow on `network` that meets its supplies by the `deadline`, if one is found. `nearly` must keep to the capacities
/// and the deadline, and have whole times and rates.
pub(super) fn complete(
    network: &ScaledNetwork,
    nearly: &Inflows,
    deadline: &Big,
    control: Control,
) -> Result<Option<Inflows>, Error> {
    let supply = network.total_supply();
    // The engine allows no higher rate, and only flow that circles has one.
    if nearly.iter().flat_map(StepFunction::breakpoints).any(|(_, rate)| rate.numerator() > supply) {
        return Ok(None);
    }
    let (mut component, mut flow) = (network.component(&supply), nearly.clone());
    let (graph, most) = (TimedGraph::in_steps(&component), &supply * (nearly.len() + 1) * (deadline + 1));
    for node in 0..graph.nodes() {
        let mut net_inflow = graph.net_inflow(nearly, node);
        if network.supply[node] > Big::ZERO {
            // The supply moves to a node of its own, and has all come from there in the first tick.
            let (amount, whole) =
                (std::mem::take(&mut component.supply[node]), Number::from_big(network.supply[node].clone()));
            let holder = component.add_node(amount.clone());
            component.add_arc(holder, node as u32, amount, Big::ZERO);
            net_inflow.add_run(&Number::ZERO, &Number::ONE, &whole);
            flow.push(StepFunction::steady(Number::ZERO, Number::ONE, whole));
        }
        let lacking = with_int!(bits(&most) + 1, I => Ok(shortage::<I>(&net_inflow)))?;
        if !lacking.is_zero() {
            let mut timetable: Vec<_> =
                lacking.breakpoints().iter().map(|(time, rate)| (time.numerator(), rate.numerator())).collect();
            timetable.splice(..0, (!timetable[0].0.is_zero()).then(Default::default));
            let [source, sink] =
                [lacking.amount(), -lacking.amount()].map(|amount| component.add_node(amount.numerator()));
            component.add_changing_arc(source, node as u32, timetable.clone(), Big::ZERO);
            component.add_changing_arc(node as u32, sink, timetable, Big::ZERO);
            flow.extend([lacking, StepFunction::ZERO]);
        }
    }
    let mut attempt =
        with_int!(residual_bits(&component, &Big::ONE, deadline), I => Ok(resume::<I>(&component, &flow, deadline)))?;
    // These arcs may be too few for any schedule, so no set is taken to refute one, and none to allow one.
    let undecided = |_: &[bool]| Ok(Number::ONE);
    for _ in 0..bits(&supply) / 2 + SPARE_PHASES {
        if let Verdict::Met(mut whole) = attempt.advance(&component, control, undecided)? {
            whole.truncate(nearly.len());
            return Ok(Some(whole));
        }
    }
    Ok(None)
}

fn in_integers<I: Int>(rates: &StepFunction<Number>) -> StepFunction<I> {
    rates.converted(|(time, rate)| (I::from_big(&time.numerator()), I::from_big(&rate.numerator())))
}

/// What a node must be given, as late as can be, if it is never to send more than it holds.
fn shortage<I: Int>(net_inflow: &StepFunction<Number>) -> StepFunction<Number> {
    let number = |value: I| Number::from_big(value.to_big());
    in_integers::<I>(net_inflow).overdraft(I::ZERO).converted(|&(time, rate)| (number(time), number(rate)))
}

/// The attempt that goes on from `flow`.
fn resume<I: Int>(component: &Component, flow: &Inflows, deadline: &Big) -> Attempt {
    let (graph, horizon) = (TimedGraph::of(component, I::from_big), Number::from_big(deadline.clone()));
    let begun = QueueingFlow::with_flow(component, &Big::ONE, &horizon, &graph, flow.iter().map(in_integers).collect());
    Attempt::of_flow(begun, None)
}
