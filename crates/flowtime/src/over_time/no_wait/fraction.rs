//! The part of a step with which a horizon ends, for a packing that otherwise keeps to whole steps.
//!
//! In that part the lanes carry a few whole units. Sent last, each would shift many rows by a fraction of a step. So they
//! go first, while the roads are empty, and the rest of the flow leaves their steps alone.

use super::fitting::Fitter;
use super::hubs::HubFlow;
use super::search::WaveSearch;
use crate::math::{Big, Int, Number};
use crate::model::{Control, Error, with_int};
use crate::over_time::residual::{Hop, residual_bits};
use crate::over_time::timed_graph::{PathFlow, TimedGraph};
use crate::reduce::{Component, Cut, Inflows};

/// The searches may follow this many labels for each arc.
const LABELS_PER_ARC: usize = 3;
/// So many hundredths of a head's sources, the nearest, are the last to give.
const NEAREST: usize = 5;

/// A few units that are set aside, and a flow of them that fills the lanes in the last part of a step, or nearly.
pub(super) struct Fraction {
    pub inflows: Inflows,
    pub paths: Vec<PathFlow<Number>>,
    /// The supplies and the room that are left. The terminals are the same.
    pub rest: Component,
}

/// For the lanes of a tight `cut`, split into their `whole` steps and their `ends`. `None` if there are several sinks,
/// which would each get a fraction of a unit.
pub(super) fn send_fraction(
    component: &Component,
    cut: &Cut,
    [whole, ends]: &[Vec<PathFlow<Number>>; 2],
    control: Control,
) -> Result<Option<Fraction>, Error> {
    let Some(sink) = component.only_sink() else { return Ok(None) };
    let (ticks, graph) = (cut.horizon.denominator(), TimedGraph::in_steps(component));
    let beside_lanes = component.with_less_room(&graph.sum(whole));
    with_int!(residual_bits(component, &ticks, &cut.horizon.ceil().numerator()) + 2, I => {
        let mut flow = HubFlow::<I>::new(&beside_lanes, &cut.horizon, &ticks);
        flow.excess.fill(I::ZERO);
        flow.lay(ends);
        let sink_hub = flow.hub_of(sink);
        flow.excess[sink_hub] = I::ZERO;
        let givers = givers(&flow, |source| cut.inside[source] && component.supply[source] > Big::ONE);
        givers.iter().for_each(|&hub| flow.excess[hub] += flow.unit);
        flow.open(flow.net.open.clone());
        let search = WaveSearch::new(flow.excess.len(), LABELS_PER_ARC * flow.area.len());
        let mut fitter = Fitter { flow: &mut flow, search, is_late: true, has_lanes: true, control };
        fitter.follow_plan()?;
        fitter.send_the_rest()?;
        let inflows = flow.inflows();
        let mut rest = component.with_less_room(&inflows);
        rest.supply[sink] += givers.len();
        givers.into_iter().for_each(|hub| rest.supply[flow.terminal(hub)] -= Big::ONE);
        Ok(Some(Fraction { inflows, paths: flow.paths(), rest }))
    })
}

/// The hubs of sources that `may_give`, to make up for the deficits of the heads with one unit each.
///
/// A head is served by sources that are nearer to its lanes than to others. The very nearest are needed when the lanes
/// begin, and the farthest when they end, so the givers lie between.
fn givers<I: Int>(flow: &HubFlow<I>, may_give: impl Fn(usize) -> bool) -> Vec<usize> {
    let on_lane = |hop: &Hop<I>| (!flow.net.inflow[hop.arc as usize].is_zero()).then_some(0);
    let ways =
        flow.ways_to_deficits(|hop| if hop.forward { Some(flow.length[hop.arc as usize]) } else { on_lane(hop) });
    let (mut head_of, mut nearest) = ((0..flow.excess.len()).collect::<Vec<_>>(), vec![Vec::new(); flow.excess.len()]);
    for node in ways.order.iter().map(|&node| node as usize) {
        head_of[node] = flow.net.hops.get(ways.last_arc[node] as usize).map_or(node, |hop| head_of[hop.to as usize]);
        if node >= flow.first_hub && may_give(flow.terminal(node)) {
            nearest[head_of[node]].push(node);
        }
    }
    let (mut givers, mut lacking) = (Vec::new(), flow.unit / I::from_i64(2));
    for head in flow.receivers() {
        lacking -= flow.excess[head];
        let (near, others) = nearest[head].split_at(nearest[head].len() * NEAREST / 100);
        for &hub in others.iter().chain(near.iter().rev()) {
            if lacking >= flow.unit {
                lacking -= flow.unit;
                givers.push(hub);
            }
        }
    }
    givers
}
