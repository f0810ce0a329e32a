//! Letting routes set out as early as there is room.
//!
//! Packing sends flow late, to leave the early times at the bottleneck to those who can use them. But nobody should sit
//! and wait until the horizon beside an empty road.

use super::journeys::Journey;
use crate::math::{Number, StepFunction};
use crate::model::{Piece, Stretch};
use crate::over_time::TimedGraph;
use crate::reduce::{Component, Inflows};

/// More routes than this keep the roads too full to gain much, and moving them all would take as long as finding them.
const MOST_ROUTES: usize = 2000;
/// Routes with more arcs than this in all share long roads, which would get a piece for each of them.
const MOST_ARCS: usize = 500_000;

/// Moves each of the `journeys` that does not wait, the earliest first, to the first window in which it fits.
/// They add up to `inflows`. The capacities of `component` must not change, and all supplies be there from time 0.
pub(super) fn hasten(
    component: &Component,
    graph: &TimedGraph<Number>,
    inflows: &mut Inflows,
    journeys: &mut [Journey],
) {
    if journeys.len() > MOST_ROUTES
        || journeys.iter().flatten().map(|stretch| stretch.arcs.len()).sum::<usize>() > MOST_ARCS
    {
        return;
    }
    let mut direct: Vec<_> =
        journeys.iter_mut().filter(|journey| journey.len() == 1).map(|journey| &mut journey[0]).collect();
    direct.sort_by(|a, b| a.departure.start.cmp(&b.departure.start));
    for stretch in direct.into_iter().filter(|stretch| stretch.departure.start.is_positive()) {
        add_stretch(graph, inflows, stretch, &-Number::ONE);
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
        add_stretch(graph, inflows, stretch, &Number::ONE);
    }
}

/// Adds `stretch`, times `factor`, to the `inflows` of its arcs.
fn add_stretch(graph: &TimedGraph<Number>, inflows: &mut Inflows, stretch: &Stretch<u32>, factor: &Number) {
    let Piece { start, end, rate } = &stretch.departure;
    for (arc, delay) in graph.delays(&stretch.arcs) {
        inflows[arc].add_run(&(start + &delay), &(end + &delay), &(rate * factor));
    }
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
