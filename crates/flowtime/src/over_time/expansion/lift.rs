//! From a flow and potentials in the expansion to a schedule and a proof in continuous time.
//!
//! The expansion has no waiting arcs, so its potentials may fall with time, and would prove nothing about schedules
//! that wait. Sorting each node's values over time mends that. An arc's toll is a convex function of the difference of
//! the potentials at its ends, and the sum of such a function is least when both lists are sorted. So the bound does
//! not fall, which also shows that waiting never saves cost.
//!
//! Before a source can reach a node it has the lowest price, and once it can reach no sink the highest. Then no arc
//! that was pruned has a toll.

use std::collections::BTreeMap;

use super::expanded::ArcFlow;
use super::layout::{Layout, TransitDistances};
use crate::math::{Big, Int, Number, StepFunction};
use crate::reduce::{Inflows, ScaledNetwork};

/// The flow with its times in ticks. `flows` is sorted by arc and copy.
pub(super) fn lift_expanded_flow(
    scaled: &ScaledNetwork,
    reach: &TransitDistances,
    layout: &Layout,
    flows: &[ArcFlow],
) -> Inflows {
    let (slots, mut inflows) = (&layout.slots, vec![StepFunction::ZERO; scaled.arcs.len()]);
    for flows in flows.chunk_by(|a, b| a.arc == b.arc) {
        let arc = &scaled.arcs[flows[0].arc];
        let Some(remaining) = &reach.remaining[arc.head as usize] else { continue };
        let last = slots.deadline.numerator() - (&arc.transit + remaining) * &slots.ticks_per_step;
        let end = |copy: usize| Number::from_big(&last - slots.length(copy.div_ceil(2), copy / 2));
        let length = |flow: &ArcFlow| &slots.lengths[flow.copy % 2];
        let continues =
            |a: &ArcFlow, b: &ArcFlow| a.copy + 1 == b.copy && &a.amount * length(b) == &b.amount * length(a);
        for run in flows.chunk_by(continues).rev() {
            let rate = Number::from_big_ratio(run[0].amount.clone(), length(&run[0]).clone());
            inflows[flows[0].arc].append(end(run[0].copy + run.len()), end(run[0].copy), rate);
        }
    }
    inflows
}

/// A node's potentials in rising order, each with the tick at which it starts.
///
/// They are held between the lowest and the highest price, which raises no toll because no cost is negative.
pub(super) fn rising_levels<I: Int>(
    reach: &TransitDistances,
    layout: &Layout,
    potential: &[I],
    [lowest, highest]: [I; 2],
    node: usize,
) -> Vec<(Big, Big)> {
    let mut levels = vec![(Big::ZERO, lowest)];
    if let Some(earliest) = &reach.earliest[node] {
        let mut slots: BTreeMap<I, [usize; 2]> = BTreeMap::from([(highest, [0, 0])]);
        let mut number = 0;
        for run in potential[layout.nodes[node].clone()].chunk_by(|a, b| a == b) {
            let counts = slots.entry(run[0].clamp(lowest, highest)).or_default();
            counts[number % 2] += run.len().div_ceil(2);
            counts[1 - number % 2] += run.len() / 2;
            number += run.len();
        }
        let mut start = earliest * &layout.slots.ticks_per_step;
        for (value, [even, odd]) in slots {
            if start < layout.slots.deadline.numerator() && value > lowest {
                levels.retain(|_| !start.is_zero());
                levels.push((start.clone(), value));
            }
            start += layout.slots.length(even, odd);
        }
    }
    levels.into_iter().map(|(start, value)| (start, value.to_big())).collect()
}
