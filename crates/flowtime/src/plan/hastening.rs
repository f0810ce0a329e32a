//! Letting routes set out as early as there is room.
//!
//! Packing sends flow late, to leave the early times at the bottleneck to those who can use them. But nobody should sit
//! and wait until the horizon beside an empty road.

use super::journeys::Journey;
use crate::math::{Number, StepFunction};
use crate::model::{Piece, Stretch};
use crate::over_time::TimedGraph;
use crate::reduce::{Component, Inflows};

/// Routes with more arcs than this in all would take longer to move than they took to find.
const MOST_ARCS: usize = 2_000_000;
/// The work ends once the flow has gained this many breakpoints. Routes that share a long road would each add two on
/// every arc of it.
const MOST_GROWTH: isize = 50_000;

/// Moves each of the `journeys` that does not wait, the earliest first, to the first window in which it fits.
/// They add up to `inflows`. The capacities of `component` must not change, and all supplies be there from time 0.
pub(super) fn hasten(
    component: &Component,
    graph: &TimedGraph<Number>,
    inflows: &mut Inflows,
    journeys: &mut [Journey],
) {
    if journeys.iter().flatten().map(|stretch| stretch.arcs.len()).sum::<usize>() > MOST_ARCS {
        return;
    }
    let mut direct: Vec<_> =
        journeys.iter_mut().filter(|journey| journey.len() == 1).map(|journey| &mut journey[0]).collect();
    direct.sort_by(|a, b| a.departure.start.cmp(&b.departure.start));
    let mut growth = 0;
    for stretch in direct.into_iter().filter(|stretch| stretch.departure.start.is_positive()) {
        if growth > MOST_GROWTH {
            break;
        }
        growth += add_stretch(graph, inflows, stretch, &-Number::ONE);
        let Piece { start, end, rate } = &stretch.departure;
        let (length, mut first) = (end - start, Number::ZERO);
        let legs: Vec<_> = graph
            .delays(&stretch.arcs)
            .map(|(arc, delay)| (arc, delay, Number::from_big(component.capacity[arc].clone()) - rate))
            .collect();
        let mut fitting = 0;
        for (arc, delay, most) in legs.iter().cycle() {
            let free = first_gap(&inflows[*arc], &first + delay, &length, most) - delay;
            (fitting, first) = (if free == first { fitting + 1 } else { 1 }, free);
            if fitting == legs.len() || first >= *start {
                break;
            }
        }
        stretch.departure = stretch.departure.delayed(&(first - start).min(Number::ZERO));
        growth += add_stretch(graph, inflows, stretch, &Number::ONE);
    }
}

/// Adds `stretch`, times `factor`, to the `inflows` of its arcs. Returns how many breakpoints they gain.
fn add_stretch(graph: &TimedGraph<Number>, inflows: &mut Inflows, stretch: &Stretch<u32>, factor: &Number) -> isize {
    let Piece { start, end, rate } = &stretch.departure;
    let add = |(arc, delay): (usize, Number)| {
        let before = inflows[arc].breakpoints().len();
        inflows[arc].add_run(&(start + &delay), &(end + &delay), &(rate * factor));
        inflows[arc].breakpoints().len() as isize - before as isize
    };
    graph.delays(&stretch.arcs).map(add).sum()
}

/// The first time from `start` on from which `inflow` stays at or below `most` for `length`.
fn first_gap(inflow: &StepFunction<Number>, mut start: Number, length: &Number, most: &Number) -> Number {
    let (next, mut rate) = inflow.locate(&start);
    for (time, later) in &inflow.breakpoints()[next..] {
        if rate > *most {
            start = time.clone();
        } else if time - &start >= *length {
            break;
        }
        rate = later.clone();
    }
    start
}
