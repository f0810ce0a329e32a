//! The flows that the engine starts from: nothing, a flow for another horizon, or a tight cut filled in advance.
//!
//! At the least horizon the bottleneck's cut must be full to the last instant. Augmenting would fill it by ever smaller
//! amounts, whereas the cut's repeated flow fills it at once. That overdraws some sources and overfills some sinks, but
//! putting those right never crosses the cut. So the times before the cut and the times after it are independent
//! problems, and each has slack unless another cut is tight as well.

use super::flow::QueueingFlow;
use super::partial_flow::PartialFlow;
use super::phases::Phases;
use super::stock::Stock;
use crate::math::{Big, Int, Number, StepFunction};
use crate::model::{Control, Error, with_int};
use crate::over_time::repeated::repeated_paths;
use crate::over_time::residual::residual_bits;
use crate::over_time::timed_graph::TimedGraph;
use crate::reduce::{Component, Cut, Inflows, common_unit};

/// The empty flow in whole steps, for horizons up to `longest`.
pub(crate) fn start_empty(component: &Component, longest: &Big) -> Result<Box<dyn PartialFlow>, Error> {
    with_int!(residual_bits(component, &Big::ONE, longest), I => Ok(Phases::boxed(QueueingFlow::<I>::new(component, &Big::ONE))))
}

/// The fewest ticks to a step with which `flow` changes only at ticks.
pub(super) fn ticks_for(flow: &Inflows) -> Result<Big, Error> {
    let times = flow.iter().flat_map(StepFunction::breakpoints).map(|(time, _)| time.clone());
    Ok(common_unit(times.chain([Number::ONE]))?.denominator())
}

/// `flow`, which has whole rates, for the whole `horizon`. What would arrive later is taken back to the sources.
pub(crate) fn start_from(
    component: &Component,
    flow: &Inflows,
    horizon: &Number,
    control: Control,
) -> Result<Box<dyn PartialFlow>, Error> {
    let (ticks, longest) = (ticks_for(flow)?, component.last_arrival(flow).max(horizon.clone()).ceil().numerator());
    with_int!(residual_bits(component, &ticks, &longest), I => {
        let mut cut_short = QueueingFlow::<I>::with_queues(component, &ticks, horizon, flow);
        // Only the sources take what is left on the way.
        for (excess, &supply) in cut_short.excess.iter_mut().zip(&cut_short.supply) {
            *excess = if supply > I::ZERO { *excess - supply } else { I::ZERO.max(*excess) };
        }
        let mut returning = Phases::boxed(cut_short);
        while returning.phase(control)?.is_some() {
            assert!(!returning.is_maximum(), "flow can go back the way that it came");
        }
        let flow = returning.inflows(flow.len(), &|_| None);
        Ok(Phases::boxed(QueueingFlow::<I>::with_queues(component, &ticks, horizon, &flow)))
    })
}

/// The tidy `flow`, which counts in whole steps and ends before `horizon`, with as many ticks to a step as that needs.
pub(super) fn start_with_queues(
    component: &Component,
    flow: &Inflows,
    horizon: &Number,
) -> Result<Box<dyn PartialFlow>, Error> {
    let ticks = horizon.denominator();
    with_int!(residual_bits(component, &ticks, &horizon.ceil().numerator()), I => {
        Ok(Phases::boxed(QueueingFlow { waits_at_home: true, ..QueueingFlow::<I>::with_queues(component, &ticks, horizon, flow) }))
    })
}

/// A flow in whole steps for `horizon` rounded up, which starts as `static_flow` repeated until a step before.
pub(in crate::over_time) fn start_rounded_up(
    component: &Component,
    horizon: &Number,
    static_flow: Vec<Big>,
) -> Result<Box<dyn PartialFlow>, Error> {
    let last = horizon.ceil().numerator();
    with_int!(residual_bits(component, &Big::ONE, &last), I => {
        let mut flow = repeat::<I>(component, static_flow, &(horizon.ceil() - Number::ONE));
        flow.net.extend(I::from_big(&last));
        Ok(Phases::boxed(flow))
    })
}

/// The problem before a tight `cut`, for the terminals outside its set, and the problem after it, for those inside.
/// The repetition of `static_flow` fills the cut.
pub(super) fn start_split(
    component: &Component,
    cut: &Cut,
    static_flow: Vec<Big>,
) -> Result<Vec<Box<dyn PartialFlow>>, Error> {
    with_int!(residual_bits(component, &cut.horizon.denominator(), &cut.horizon.ceil().numerator()), I => {
        Ok(split_at_cut(repeat::<I>(component, static_flow, &cut.horizon), cut).map(Phases::boxed).into())
    })
}

fn repeat<I: Int>(component: &Component, static_flow: Vec<Big>, horizon: &Number) -> QueueingFlow<I> {
    let ticks = horizon.denominator();
    let graph = TimedGraph::of(component, |transit| I::from_big(&(transit * &ticks)));
    let paths = repeated_paths(&graph, static_flow, &I::from_big(&horizon.numerator()));
    QueueingFlow::with_flow(component, &ticks, horizon, &graph, graph.sum(&paths))
}

/// `flow`, which fills `cut`, as the problems before and after it.
pub(super) fn split_at_cut<I: Int>(flow: QueueingFlow<I>, cut: &Cut) -> [QueueingFlow<I>; 2] {
    let (mut early, mut late) = (flow.clone(), flow);
    for (node, (&inside, time)) in cut.inside.iter().zip(&cut.times).enumerate() {
        let tick = late.net.to_tick(time);
        early.net.open[node].end = early.net.open[node].end.min(tick);
        late.net.open[node].start = tick;
        let other = if inside { &mut early } else { &mut late };
        other.excess[node] = I::ZERO;
        if other.supply[node] > I::ZERO {
            let debt = other.debt_hop(node).arc as usize;
            (other.stock[node], other.net.inflow[debt]) = (Stock::new(I::ZERO), StepFunction::ZERO);
        }
    }
    let lender = early.lender();
    early.excess[lender] = I::ZERO;
    [early, late]
}
