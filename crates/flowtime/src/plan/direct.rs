//! Schedules in which nothing waits on the way: at the same horizon, or later if the work was stopped.

use super::repacking::packed;
use super::routed_flow::RoutedFlow;
use super::stretches::{Stretches, split_with_loops};
use super::tidying::{tidy_with, walk_limit, without_waits};
use crate::graph::decompose;
use crate::math::{Number, StepFunction};
use crate::model::{Control, Error, Piece, Settings, Stretch};
use crate::over_time::{Packed, PackingTask, PathFlow, Style, TimedGraph, send_in_overtime};
use crate::reduce::{Component, Inflows, common_unit};

/// Past this effort, packing is not tried again.
const MANY_TRIES: usize = 1024;
/// At the first effort, the searches for swaps may take this many steps for each arc, and [`FREE_STEPS`] more.
const STEPS_PER_ARC: usize = 400;
const FREE_STEPS: usize = 100_000;
/// Where packing has failed once, swaps get this many times the effort, and packing as many times less.
const HEAD_START: usize = 4;
/// The effort of tidying: the waits that replace a city's loops must all be swapped away again.
const LOOP_EFFORT: usize = 4;

/// A flow in which nothing waits, with ever more effort: packed and finished in waves, or else `flow`, and in either case
/// with its last waits swapped away. It comes with paths that make up most of it.
pub(super) fn direct_flow(
    task: PackingTask,
    flow: &Inflows,
    control: Control,
) -> Result<(Inflows, Vec<PathFlow<Number>>), Error> {
    let (component, mut effort, mut head_start) = (task.component, 1_usize, 1);
    loop {
        control.check()?;
        let style = Style::RectanglesThenWaves;
        let packing = Some(effort / head_start).filter(|effort| (1..=MANY_TRIES).contains(effort));
        let packed =
            packing.map(|effort| packed(PackingTask { style, effort, ..task }, control)).transpose()?.flatten();
        let steps = effort.saturating_mul(STEPS_PER_ARC * component.tail.len() + FREE_STEPS);
        let direct = match packed {
            Some(Packed { inflows, paths, is_direct: true }) => Some((inflows, paths)),
            Some(Packed { inflows, paths, .. }) => {
                without_waits(component, &inflows, steps, control)?.map(|flow| (flow, paths))
            }
            None => {
                head_start = HEAD_START;
                without_waits(component, flow, steps.saturating_mul(HEAD_START), control)?
                    .map(|flow| (flow, Vec::new()))
            }
        };
        match direct {
            Some(direct) => return Ok(direct),
            None => effort = effort.saturating_mul(2),
        }
    }
}

/// Whether, at every moment, sources only give off flow, sinks only take it in, and all other nodes pass it on.
pub(super) fn never_waits(component: &Component, flow: &Inflows) -> bool {
    let graph = TimedGraph::in_steps(component);
    component.supply.iter().enumerate().all(|(node, supply)| {
        let supply = Number::from_big(supply.clone());
        graph.net_inflow(flow, node).runs().all(|run| (run.rate * &supply).is_negative())
    })
}

/// The routes of `inflows`, which never wait. They keep the loops that only waiting could replace.
pub(super) fn route_directly(
    task: PackingTask,
    inflows: Inflows,
    paths: Vec<PathFlow<Number>>,
    control: Control,
) -> RoutedFlow {
    let (component, settings) = (task.component, Settings::default().with_no_wait(true).with_integral(task.integral));
    let routed = tidy_with(component, &inflows, &paths, LOOP_EFFORT, control);
    if routed.obeys(&settings) {
        return routed;
    }
    let graph = TimedGraph::in_steps(component);
    let split = || split_with_loops(&graph, inflows.clone(), paths, &mut walk_limit(1, control)).ok();
    // Without a circuit that takes time, the flow would wait.
    let is_direct = |split: &Stretches<Number>| split.circuits.iter().all(|lap| graph.duration(&lap.arcs).is_zero());
    match routed.journeys.is_some().then(split).flatten().filter(is_direct) {
        Some(split) => {
            let paths: Vec<_> = split.paths.into_iter().map(|path| without_instant_loops(&graph, path)).collect();
            RoutedFlow::of_paths(component, &paths)
        }
        None => RoutedFlow { inflows, journeys: None },
    }
}

/// `path` without its loops that take no time.
fn without_instant_loops(graph: &TimedGraph<Number>, path: PathFlow<Number>) -> PathFlow<Number> {
    let mut arcs: Vec<u32> = Vec::new();
    for arc in path.arcs {
        arcs.push(arc);
        let instant = arcs.iter().rev().take_while(|&&last| graph.transit[last as usize].is_zero());
        let mut tails = instant.map(|&last| graph.tail[last as usize]);
        if let Some(back) = tails.position(|tail| tail == graph.head[arc as usize]) {
            arcs.truncate(arcs.len() - back - 1);
        }
    }
    PathFlow { arcs, ..path }
}

/// Keeps the journeys that do not wait, and sends the rest of each arc's amount wherever there is room.
pub(super) fn in_overtime(component: &Component, routed: RoutedFlow, integral: bool) -> Result<RoutedFlow, Error> {
    let mut amounts: Vec<Number> = routed.inflows.iter().map(StepFunction::amount).collect();
    let mut kept = Vec::new();
    for journey in routed.journeys.into_iter().flatten() {
        if let Ok([Stretch { arcs, departure: Piece { start, end, rate } }]) = <[_; 1]>::try_from(journey)
            && (!integral || start.is_integer() && end.is_integer())
        {
            let departure = StepFunction::steady(start, end, rate);
            arcs.iter().for_each(|&arc| amounts[arc as usize] -= departure.amount());
            kept.push(PathFlow { arcs, departure });
        }
    }
    send_amounts(component, kept, &amounts)
}

/// Adds to `kept` a flow without waiting that puts these `amounts` on the arcs, less their cycles.
pub(crate) fn send_amounts(
    component: &Component,
    kept: Vec<PathFlow<Number>>,
    amounts: &[Number],
) -> Result<RoutedFlow, Error> {
    let unit = common_unit(amounts.iter().cloned())?;
    let paths = decompose(
        component.supply.len(),
        &component.tail,
        &component.head,
        amounts.iter().map(|amount| (amount / &unit).numerator()).collect(),
    );
    let rest = paths
        .into_iter()
        .map(|(arcs, count)| (arcs.into_iter().map(|arc| arc as u32).collect(), Number::from_big(count) * &unit));
    Ok(RoutedFlow::of_paths(component, &send_in_overtime(component, kept, rest.collect())?))
}
