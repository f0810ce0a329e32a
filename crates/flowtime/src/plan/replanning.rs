//! From the first schedule of a quickest transshipment to one that people can follow.
//!
//! The engines are quick because they let flow queue and take any way. Once the horizon and its cut are known, the flow
//! is [packed](pack) afresh into few routes, and [tidied](tidy_with).

use rayon::prelude::*;

use super::routed_flow::RoutedFlow;
use super::stretches::{Stretches, split_with_loops};
use super::tidying::{tidy, tidy_with, walk_limit, without_waits};
use crate::graph::decompose;
use crate::math::{Number, StepFunction};
use crate::model::{Control, Error, Method, Piece, Settings, Stretch};
use crate::over_time::{
    BoundedFlow, FEW_TO_PACK, Packed, PackingTask, PathFlow, Style, Tidiness, TimedGraph, pack, send_in_overtime,
    set_bounds,
};
use crate::reduce::{
    Component, Cut, Inflows, common_unit, is_distribution, reverse_component, reverse_cut, reverse_flow,
};

/// Past this effort, packing is not tried again.
const MANY_TRIES: usize = 1024;
/// At the first effort, the searches for swaps may take this many steps for each arc, and [`FREE_STEPS`] more.
const STEPS_PER_ARC: usize = 400;
const FREE_STEPS: usize = 100_000;
/// Where packing has failed once, swaps get this many times the effort, and packing as many times less.
const HEAD_START: usize = 4;
/// With [few terminals](FEW_TO_PACK), waves are tried if rectangles leave a wait, or make more rows than this for each
/// terminal: on `sydney-depots` they made 19 rows and not 225.
const ROWS_PER_TERMINAL: usize = 4;
/// If rectangles make more rows than this, the roads are full, and other packings would take long to do no better.
const MOST_ROWS_TO_RETRY: usize = 1000;
/// A component of up to this many arcs packs in milliseconds, and its rows vary by a quarter with the order of ties.
const SMALL_COMPONENT: usize = 2000;
/// So it is packed with this many seeds too, if it has more than [`FEW_ROWS_PER_TERMINAL`].
const SEEDS: u64 = 6;
const FEW_ROWS_PER_TERMINAL: usize = 2;

/// A tidy flow of the same component that ends no later than `flow`.
///
/// If the work is stopped, and `settings` forbid waiting or ask for whole units, it may end later after all.
pub(crate) fn replan(
    component: &Component,
    BoundedFlow { flow, tidiness, cut }: &BoundedFlow,
    settings: &Settings,
    control: Control,
) -> Result<RoutedFlow, Error> {
    let (horizon, used): (_, Vec<_>) =
        (component.last_arrival(flow), flow.iter().map(|inflow| !inflow.is_zero()).collect());
    if !used.contains(&true) {
        return Ok(RoutedFlow::of_paths(component, &[]));
    }
    let task = PackingTask::new(component, &horizon, cut, &used, settings.integral);
    // The submodular method promises not to wait.
    let settings = settings.clone().with_no_wait(settings.no_wait || settings.method == Method::Submodular);
    let mut best = match tidiness {
        Tidiness::Raw => packed_and_tidy(task, control)?,
        Tidiness::Unpackable => None,
        Tidiness::Packed(paths) => Some(tidy_with(component, flow, paths, 1, control)),
    };
    if component.terminals().nth(FEW_TO_PACK).is_none() {
        best = packed_otherwise(task, best, control)?;
    }
    if settings.no_wait && best.as_ref().is_none_or(|best| !best.obeys(&settings)) {
        // Platoons and steady flows never wait, though cutting their loops out makes them.
        let direct = match tidiness {
            Tidiness::Packed(paths) if never_waits(component, flow) => Ok((flow.clone(), paths.clone())),
            _ => direct_flow(task, flow, control),
        };
        match direct {
            Ok((inflows, paths)) => return Ok(route_directly(task, inflows, paths, control)),
            Err(Error::Stopped | Error::NumbersTooLong { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    best.take_if(|best| best.journeys.is_none() && matches!(tidiness, Tidiness::Raw));
    match best.unwrap_or_else(|| tidy_with(component, flow, &[], 1, control)) {
        best if best.obeys(&settings) => Ok(best),
        // That method's own flow is as it should be, though it has no routes yet.
        _ if settings.method == Method::Submodular => Ok(RoutedFlow { inflows: flow.clone(), journeys: None }),
        best if settings.no_wait => in_overtime(component, best, settings.integral),
        _ => Ok(tidy(component, flow.clone(), &settings, control)),
    }
}

/// The tidiest of `best` and of packings with other seeds and styles, as far as it leaves them something to gain.
fn packed_otherwise(
    task: PackingTask,
    mut best: Option<RoutedFlow>,
    control: Control,
) -> Result<Option<RoutedFlow>, Error> {
    let terminals = task.component.terminals().count();
    let untidiness = |best: &Option<RoutedFlow>| best.as_ref().map_or((true, 0), RoutedFlow::untidiness);
    let try_all = |best: Option<RoutedFlow>, tasks: Vec<PackingTask>| {
        let others: Vec<_> =
            tasks.into_par_iter().map(|task| packed_and_tidy(task, control)).collect::<Result<_, _>>()?;
        Ok::<_, Error>(best.into_iter().chain(others.into_iter().flatten()).min_by_key(RoutedFlow::untidiness))
    };
    let worth_seeds = FEW_ROWS_PER_TERMINAL * terminals + 1..=MOST_ROWS_TO_RETRY;
    if task.component.tail.len() <= SMALL_COMPONENT && worth_seeds.contains(&untidiness(&best).1) {
        best = try_all(best, (1..=SEEDS).map(|seed| PackingTask { seed: Some(seed), ..task }).collect())?;
    }
    for style in [Style::RectanglesThenWaves, Style::Waves] {
        let (waits, rows) = untidiness(&best);
        if rows <= MOST_ROWS_TO_RETRY && (waits || (style == Style::Waves && rows > ROWS_PER_TERMINAL * terminals)) {
            best = try_all(best, vec![PackingTask { style, ..task }])?;
        }
    }
    Ok(best)
}

/// A flow in which nothing waits, with ever more effort: packed and finished in waves, or else `flow`, and in either case
/// with its last waits swapped away. It comes with paths that make up most of it.
fn direct_flow(task: PackingTask, flow: &Inflows, control: Control) -> Result<(Inflows, Vec<PathFlow<Number>>), Error> {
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
fn never_waits(component: &Component, flow: &Inflows) -> bool {
    let graph = TimedGraph::in_steps(component);
    component.supply.iter().enumerate().all(|(node, supply)| {
        let supply = Number::from_big(supply.clone());
        graph.net_inflow(flow, node).runs().all(|run| (run.rate * &supply).is_negative())
    })
}

/// The routes of `inflows`, which never wait. They keep the loops that only waiting could replace.
fn route_directly(task: PackingTask, inflows: Inflows, paths: Vec<PathFlow<Number>>, control: Control) -> RoutedFlow {
    let (component, settings) = (task.component, Settings::default().with_no_wait(true).with_integral(task.integral));
    let routed = tidy_with(component, &inflows, &paths, 1, control);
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

/// `None` if packing fails or is stopped.
fn packed(task: PackingTask, control: Control) -> Result<Option<Packed>, Error> {
    match control.check().and_then(|()| pack_either_way(task, control)) {
        Err(Error::Stopped | Error::NumbersTooLong { .. }) => Ok(None),
        packed => packed,
    }
}

fn packed_and_tidy(task: PackingTask, control: Control) -> Result<Option<RoutedFlow>, Error> {
    let routed =
        packed(task, control)?.map(|packed| tidy_with(task.component, &packed.inflows, &packed.paths, 1, control));
    Ok(routed.filter(|routed| routed.obeys(&Settings::default().with_integral(task.integral))))
}

/// [`replan`] for a `flow` that moves only a part of the supplies. The terminals `inside` may be its bottleneck.
pub(crate) fn replan_part(
    component: &Component,
    flow: Inflows,
    inside: &[bool],
    control: Control,
) -> Result<RoutedFlow, Error> {
    let Some(moved) = moved_by(component, &flow) else {
        return Ok(tidy(component, flow, &Settings::default(), control));
    };
    let inside: Vec<bool> =
        inside.iter().zip(&moved.supply).map(|(&inside, supply)| inside && !supply.is_zero()).collect();
    let cut = set_bounds(&moved)?.improve(&inside, &Number::ZERO, Control::UNWATCHED)?;
    replan(
        &moved,
        &BoundedFlow { flow, tidiness: Tidiness::Raw, cut: cut.unwrap_or_default() },
        &Settings::default(),
        control,
    )
}

/// [`replan`] for a component that changes over time. `flow` may move only a part of its supplies.
pub(crate) fn replan_changing(
    component: &Component,
    flow: Inflows,
    settings: &Settings,
    control: Control,
) -> Result<RoutedFlow, Error> {
    let Some(moved) = moved_by(component, &flow) else { return Ok(tidy(component, flow, settings, control)) };
    let horizon = component.last_arrival(&flow);
    let used: Vec<bool> = flow.iter().map(|inflow| !inflow.is_zero()).collect();
    let cut = Cut::default();
    let task = PackingTask::new(&moved, &horizon, &cut, &used, settings.integral);
    let routed = if used.contains(&true) { packed_and_tidy(task, control)? } else { None };
    let routed = routed.filter(|routed| routed.journeys.is_some());
    Ok(routed.unwrap_or_else(|| tidy(component, flow, settings, control)))
}

/// `component` with the amounts that `flow` moves. `None` unless all are whole, as packing needs.
fn moved_by(component: &Component, flow: &Inflows) -> Option<Component> {
    let graph = TimedGraph::in_steps(component);
    let sent = (0..graph.nodes()).map(|node| -graph.net_inflow(flow, node).amount());
    let supply = sent.map(|amount| amount.is_integer().then(|| amount.numerator())).collect::<Option<_>>()?;
    Some(Component { supply, ..component.clone() })
}

/// A distribution from a few depots is packed as the collection that it is in reverse, unless capacities change.
fn pack_either_way(task: PackingTask, control: Control) -> Result<Option<Packed>, Error> {
    if !is_distribution(task.component) || !task.component.changes.is_empty() {
        return pack(task, control);
    }
    let (mut reversed, mut cut) = (task.component.clone(), task.cut.clone());
    reverse_component(&mut reversed);
    reverse_cut(task.component, &mut cut);
    let mut packed = pack(PackingTask { component: &reversed, cut: &cut, is_mirrored: true, ..task }, control)?;
    if let Some(Packed { inflows, paths, .. }) = &mut packed {
        let end = reversed.last_arrival(inflows);
        reverse_flow(&reversed, inflows);
        for PathFlow { arcs, departure } in paths {
            arcs.reverse();
            departure.mirror();
            departure.shift(&end - Number::from_big(arcs.iter().map(|&arc| &reversed.transit[arc as usize]).sum()));
        }
    }
    Ok(packed)
}

/// Keeps the journeys that do not wait, and sends the rest of each arc's amount wherever there is room.
fn in_overtime(component: &Component, routed: RoutedFlow, integral: bool) -> Result<RoutedFlow, Error> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Big;

    #[test]
    fn fractions_at_both_sources_and_sinks_are_all_delivered() {
        let mut component = Component { supply: [2, 2, -2, -2].map(Big::from).into(), ..Component::default() };
        component.add_arc(0, 2, Big::ONE, Big::ONE);
        component.add_arc(1, 3, Big::ONE, Big::ONE);
        let amounts = [Number::ratio(3, 2), Number::ratio(1, 2)];
        let flow = amounts.iter().map(|end| StepFunction::steady(Number::ZERO, end.clone(), Number::ONE)).collect();
        let routed = replan_changing(&component, flow, &Settings::default(), Control::UNWATCHED).unwrap();
        assert_eq!(routed.inflows.iter().map(StepFunction::amount).collect::<Vec<_>>(), amounts);
    }
}
