//! A flow at once, whatever horizon that takes: the answer if the work is stopped before there is any other.
//!
//! The quickest routes without capacities form a forest. Each of its arcs carries its amount at a steady rate, all for
//! the same length of time, and timed so that nothing waits. That is one piece for each arc.

use crate::graph::{Simplex, StaticArc, cost_bits};
use crate::math::{Big, Int, Number, StepFunction, bits};
use crate::model::{Control, Error, with_int};
use crate::reduce::{Component, Inflows};

/// Its rates are fractions.
pub(super) fn steady_flow(component: &Component) -> Result<Inflows, Error> {
    let longest = component.transit.iter().max().cloned().unwrap_or_default();
    let width = cost_bits(component.supply.len(), &longest).max(bits(&component.total_supply()) + 2);
    let (amounts, times) = with_int!(width, I => quickest_routes::<I>(component))?;
    let used = || (0..amounts.len()).filter(|&arc| !amounts[arc].is_zero());
    let needed = |arc: usize| Number::from_big_ratio(amounts[arc].clone(), component.capacity[arc].clone()).ceil();
    let (length, time) =
        (used().map(needed).max().unwrap_or_default(), |arc: usize| &times[component.tail[arc] as usize]);
    let (first, mut flow) =
        (used().map(time).min().cloned().unwrap_or_default(), vec![StepFunction::ZERO; amounts.len()]);
    for arc in used() {
        let (start, rate) = (Number::from_big(time(arc) - &first), Number::from_big(amounts[arc].clone()) / &length);
        flow[arc] = StepFunction::steady(start.clone(), start + &length, rate);
    }
    Ok(flow)
}

/// The amount on each arc, and times for the nodes that differ by the transit time along each arc in use.
fn quickest_routes<I: Int>(component: &Component) -> Result<(Vec<Big>, Vec<Big>), Error> {
    let Component { tail, head, transit, supply, .. } = component;
    let arc =
        |arc: usize| StaticArc { tail: tail[arc], head: head[arc], capacity: I::MAX, cost: I::from_big(&transit[arc]) };
    let (arcs, amounts): (Vec<_>, Vec<_>) =
        ((0..tail.len()).map(arc).collect(), supply.iter().map(I::from_big).collect());
    let mut simplex = Simplex::new(&arcs, &amounts, (0..supply.len()).filter(|&node| supply[node] < Big::ZERO));
    simplex.run(Control::UNWATCHED)?;
    let times = (0..supply.len()).map(|node| simplex.potential(node).to_big());
    Ok((simplex.flow().iter().map(|amount| amount.to_big()).collect(), times.collect()))
}
