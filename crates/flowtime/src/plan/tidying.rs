//! Making any flow tidy: no circuits, no route that passes a node twice, and waiting at the sources.
//!
//! A round takes the queues home, splits the flow into paths, drops the circuits and cuts the loops out. Those cuts
//! leave new waits, but less flow, so the rounds end. No arc carries more than before, and nothing arrives later.
//!
//! Taking the last waits out of a large flow multiplies its rows, so they may stay. Circuits and loops never do.

use super::grid::Grid;
use super::hastening::hasten;
use super::journeys::{cut_loops, join_stretches};
use super::merging::merge_journeys;
use super::routed_flow::RoutedFlow;
use super::stretches::{Stretches, has_too_long_routes, split_into_stretches};
use crate::math::{Int, Number, Scalar, StepFunction};
use crate::model::{Control, Error, Piece, Settings, Stretch, with_int};
use crate::over_time::{Capacities, PathFlow, TimedGraph, remove_waits, shift_queues};
use crate::reduce::{Component, Inflows};

/// A flow with more breakpoints than this may keep queues of up to [`TOLERATED_QUEUE`] hundredths of all that moves.
const SMALL_FLOW: usize = 5000;
const TOLERATED_QUEUE: u8 = 4;
/// The last waits go if the searches for swaps take no more than this many steps.
const SWAP_STEPS: usize = 30_000;
/// A large flow must also gain no more than this many hundredths of its breakpoints. Swapping away the 0.4% that waits on
/// `porto-alegre-evacuate` doubles its rows.
const SWAP_GROWTH: usize = 5;
/// Splitting is given up after this many walks. A plan of so many rows is of no use, and would fill the memory.
pub(super) const WALKS: usize = 200_000;
/// It is not begun with more breakpoints than this: `chicago-evacuate` split into twice as many rows as it had of them.
const MOST_BREAKPOINTS: usize = 500_000;
/// After a stop it is given up once the walks have had this many more arcs, which takes about a second.
const LATE_ARCS: usize = 2_000_000;
const ROUNDS: usize = 8;
/// With more breakpoints than this a round takes seconds, so the waits that replace the loops stay.
const MOST_FOR_ROUNDS: usize = 200_000;

/// Tidies `flow`. If `settings` forbid waiting or fractions, `flow` has none, and neither has the result.
pub(crate) fn tidy(component: &Component, flow: Inflows, settings: &Settings, control: Control) -> RoutedFlow {
    tidy_to_obey(component, &flow, &[], settings, control).unwrap_or(RoutedFlow { inflows: flow, journeys: None })
}

/// [`tidy_with`] ever more effort, until the result obeys `settings`.
pub(super) fn tidy_to_obey(
    component: &Component,
    flow: &Inflows,
    hints: &[PathFlow<Number>],
    settings: &Settings,
    control: Control,
) -> Option<RoutedFlow> {
    let mut tries = [1, 4, 16, 64].into_iter().map(|effort| tidy_with(component, flow, hints, effort, control));
    tries.find(|routed| routed.obeys(settings))
}

/// Tidies `flow`, keeping what it can of the paths of `hints`. `effort` is a factor for the limits on work.
pub(super) fn tidy_with(
    component: &Component,
    flow: &Inflows,
    hints: &[PathFlow<Number>],
    effort: usize,
    control: Control,
) -> RoutedFlow {
    let on_grid = |grid: Grid| with_int!(grid.bits, I => Ok(split_on_grid::<I>(&grid, flow, hints, effort, control)));
    let graph = TimedGraph::in_steps(component);
    let (mut inflows, paths) =
        Grid::new(component, flow, hints).and_then(on_grid).unwrap_or_else(|_| (flow.clone(), None));
    let Some(paths) = paths else { return RoutedFlow { inflows, journeys: None } };
    let (mut journeys, mut last_visit) = (join_stretches(&graph, &paths), vec![0; graph.nodes()]);
    let mut changes = Vec::new();
    for journey in &mut journeys {
        if let Some(shorter) = cut_loops(&graph, journey, &mut last_visit) {
            let before = std::mem::replace(journey, shorter).into_iter().map(|stretch| (stretch, -Number::ONE));
            let stretches = before.chain(journey.iter().map(|stretch| (stretch.clone(), Number::ONE)));
            changes.extend(stretches.map(|(Stretch { arcs, departure: Piece { start, end, rate } }, sign)| PathFlow {
                arcs,
                departure: StepFunction::steady(start, end, rate * sign),
            }));
        }
    }
    for (inflow, change) in inflows.iter_mut().zip(graph.sum(&changes)).filter(|(_, change)| !change.is_zero()) {
        *inflow = StepFunction::from_changes(inflow.changes().chain(change.changes()).collect());
    }
    let mut journeys = merge_journeys(&graph, journeys);
    if component.changes.is_empty() {
        hasten(component, &graph, &mut inflows, &mut journeys);
    }
    RoutedFlow { inflows, journeys: Some(journeys) }
}

/// `flow` without any waiting, if the searches for swaps get there in `steps`. Its routes may have loops.
pub(crate) fn without_waits(
    component: &Component,
    flow: &Inflows,
    mut steps: usize,
    control: Control,
) -> Result<Option<Inflows>, Error> {
    let grid = Grid::new(component, flow, &[])?;
    with_int!(grid.bits, I => {
        // Shifting the queues first would leave more waits, each smaller: on `padang-evacuate`, three times the pieces.
        let (graph, _, mut flow) = grid.place::<I>(flow);
        let go_on = &mut |taken: usize| {
            steps = steps.saturating_sub(taken);
            steps > 0 && control.check().is_ok()
        };
        Ok(remove_waits(&graph, &mut flow, go_on).then(|| flow.iter().map(|inflow| grid.unscale(inflow)).collect()))
    })
}

fn size<T: Scalar>(flow: &[StepFunction<T>]) -> usize {
    flow.iter().map(|inflow| inflow.breakpoints().len()).sum()
}

/// Ends a split after [`WALKS`] times the `effort`, or [`LATE_ARCS`] after a stop.
pub(super) fn walk_limit(effort: usize, control: Control) -> impl FnMut(usize) -> Result<(), Error> {
    let (mut walks, mut late_arcs) = (WALKS.saturating_mul(effort), LATE_ARCS);
    move |arcs| {
        walks = walks.checked_sub(1).ok_or(Error::Stopped)?;
        late_arcs = late_arcs.checked_sub(if control.check().is_ok() { 0 } else { arcs }).ok_or(Error::Stopped)?;
        Ok(())
    }
}

/// [`split_in_rounds`] in integers. Also returns the flow.
fn split_on_grid<I: Int>(
    grid: &Grid,
    flow: &Inflows,
    hints: &[PathFlow<Number>],
    effort: usize,
    control: Control,
) -> (Inflows, Option<Vec<PathFlow<Number>>>) {
    let (component, (graph, capacities, mut flow)) = (grid.component, grid.place::<I>(flow));
    let (scale, unscale) = (|rates: &_| grid.scale(rates), |rates: &_| grid.unscale(rates));
    let from_home = |mut hint: PathFlow<I>| {
        hint.arcs.retain(|arc| component.releases.binary_search(arc).is_err());
        Some(hint).filter(|hint| !hint.arcs.is_empty())
    };
    let hints = hints.iter().filter_map(|hint| from_home(hint.converted(scale))).collect();
    let paths = split_in_rounds(&graph, &capacities, &mut flow, hints, effort, control);
    (flow.iter().map(unscale).collect(), paths.map(|paths| paths.iter().map(|path| path.converted(unscale)).collect()))
}

/// Makes `flow` better, and returns the paths that add up to it, unless there are too many.
fn split_in_rounds<I: Int>(
    graph: &TimedGraph<I>,
    capacities: &Capacities<I>,
    flow: &mut Vec<StepFunction<I>>,
    mut hints: Vec<PathFlow<I>>,
    effort: usize,
    control: Control,
) -> Option<Vec<PathFlow<I>>> {
    let is_large = size(flow) > SMALL_FLOW;
    // Shifting the few queues of a packed flow would splinter it, and leave the swaps more to do.
    let tolerated = if is_large && (effort == 1 || !hints.is_empty()) { TOLERATED_QUEUE } else { 0 };
    let (tick, mut last_visit) = (&mut walk_limit(effort, control), vec![0; graph.nodes()]);
    let mut round = 0;
    loop {
        shift_queues(graph, capacities, flow, tolerated);
        if hints.is_empty() && (size(flow) > MOST_BREAKPOINTS || has_too_long_routes(graph, flow)) {
            return None;
        }
        let (mut direct, mut swaps) = (flow.clone(), 0_usize);
        let go_on = &mut |steps: usize| {
            swaps += steps;
            swaps < SWAP_STEPS.saturating_mul(effort.saturating_mul(effort))
                && (swaps < SWAP_STEPS || control.check().is_ok())
        };
        // Swaps need capacities that are the same at all times.
        let is_direct = capacities.blocked.is_empty() && remove_waits(graph, &mut direct, go_on);
        let is_direct =
            is_direct && (!is_large || effort > 1 || size(&direct) * 100 <= size(flow) * (100 + SWAP_GROWTH));
        if is_direct {
            *flow = direct;
        }
        let Stretches { paths, circuits } = split_into_stretches(graph, flow.clone(), hints, tick).ok()?;
        hints = paths.iter().flat_map(|path| path.without_loops(graph, &mut last_visit)).collect();
        let length = |paths: &[PathFlow<I>]| paths.iter().map(|path| path.arcs.len()).sum::<usize>();
        let is_tidy = circuits.is_empty() && length(&hints) == length(&paths);
        round += 1;
        let may_wait = !is_direct && (is_large || capacities.blocked.is_empty());
        if is_tidy
            || may_wait
            || round >= ROUNDS.saturating_mul(effort)
            || size(flow) > MOST_FOR_ROUNDS.saturating_mul(effort)
        {
            if !circuits.is_empty() {
                *flow = graph.sum(&paths);
            }
            return Some(paths);
        }
        *flow = graph.sum(&hints);
    }
}
