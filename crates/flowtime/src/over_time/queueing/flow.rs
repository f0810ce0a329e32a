//! A flow over time that respects capacities, stocks and the horizon, but may not have delivered everything yet.

use super::stock::Stock;
use crate::math::{Big, Int, Number, StepFunction};
use crate::over_time::residual::{Hop, Residual};
use crate::over_time::timed_graph::TimedGraph;
use crate::reduce::{Component, Inflows};

/// How coarsely a phase searches.
#[derive(Clone, Copy)]
pub(super) struct Thresholds<I> {
    /// A path must be able to carry this much.
    pub amount: I,
    /// A node is labelled again only if that gains more than this many ticks.
    pub gain: I,
}

/// A component in ticks, with a flow that may wait at every node.
///
/// One node is added, the *lender*, with a closed arc to each source. Flow on such an arc is a debt: the source has
/// sent more than it holds. The lender's deficit is the sum of the debts, and taking that flow back repays them.
#[derive(Clone)]
pub(in crate::over_time) struct QueueingFlow<I> {
    pub net: Residual<I>,
    pub supply: Vec<I>,
    pub(super) stock: Vec<Stock<I>>,
    /// What each node holds at the horizon, less its demand.
    pub excess: Vec<I>,
    /// Whether augmenting sends flow only as soon as it can go on. That leaves a fifth of the queues and fewer rows, but
    /// more changes of rate, so it suits a flow that is nearly complete and will be handed out.
    pub waits_at_home: bool,
}

impl<I: Int> QueueingFlow<I> {
    /// The empty flow with horizon 0, and `ticks` ticks to a step.
    pub fn new(component: &Component, ticks: &Big) -> Self {
        let mut extended = component.clone();
        let lender = extended.add_node(Big::ZERO);
        for source in component.terminals().filter(|&node| component.supply[node] > Big::ZERO) {
            extended.add_arc(lender, source as u32, Big::ZERO, Big::ZERO);
        }
        let mut net = Residual::new(&extended, ticks);
        net.to_sink[lender as usize] = I::ZERO;
        let supply: Vec<I> = extended.supply.iter().map(|supply| I::from_big(&(supply * ticks))).collect();
        let stock = supply.iter().map(|&supply| Stock::new(supply.max(I::ZERO))).collect();
        QueueingFlow { net, stock, excess: supply.clone(), supply, waits_at_home: false }
    }

    /// With `inflow` on the arcs. `graph` is the component in the same ticks. A source owes what it sends while it has
    /// nothing, and no other node may do so.
    pub fn with_flow(
        component: &Component,
        ticks: &Big,
        horizon: &Number,
        graph: &TimedGraph<I>,
        inflow: Vec<StepFunction<I>>,
    ) -> Self {
        let mut flow = QueueingFlow::new(component, ticks);
        flow.net.extend(flow.net.to_tick(horizon));
        flow.load(graph, inflow);
        flow
    }

    /// With as much of `flow` as can still reach a sink by the horizon. It changes only at ticks and to whole rates.
    pub fn with_queues(component: &Component, ticks: &Big, horizon: &Number, flow: &Inflows) -> Self {
        let mut queueing = QueueingFlow::new(component, ticks);
        let (net, graph) = (&mut queueing.net, TimedGraph::of(component, |transit| I::from_big(&(transit * ticks))));
        net.extend(net.to_tick(horizon));
        let in_time = |(arc, inflow): (usize, _)| {
            let hop = net.hop(graph.tail[arc] as usize, arc as u32, true);
            net.function_in_ticks(inflow).clipped(I::ZERO..net.deadline(&hop))
        };
        let inflow = flow.iter().enumerate().map(in_time).collect();
        queueing.load(&graph, inflow);
        queueing
    }

    fn load(&mut self, graph: &TimedGraph<I>, inflow: Vec<StepFunction<I>>) {
        (0..graph.nodes()).for_each(|node| self.book(node, graph.net_inflow(&inflow, node)));
        self.net.fill(inflow);
    }

    /// This flow, which counts in whole steps, with `ticks` ticks to a step. It has yet to be given a horizon.
    pub fn refined<J: Int>(&self, component: &Component, ticks: &Big) -> QueueingFlow<J> {
        let (parts, mut refined) = (J::from_big(ticks), QueueingFlow::new(component, ticks));
        let refine = |&(tick, rate): &(I, I)| (tick.convert::<J>() * parts, rate.convert());
        refined.net.fill(self.net.inflow.iter().map(|inflow| inflow.converted(refine)).collect());
        refined.stock = self.stock.iter().map(|stock| stock.refined(parts)).collect();
        refined.excess = self.excess.iter().map(|excess| excess.convert::<J>() * parts).collect();
        refined
    }

    pub fn lender(&self) -> usize {
        self.supply.len() - 1
    }

    /// The hop by which `source` repays its debt.
    pub fn debt_hop(&self, source: usize) -> Hop<I> {
        self.net.hops[self.net.hops_from(source).end - 1]
    }

    /// Books the net `gain` of `node` from a flow that was put on the arcs directly.
    pub fn book(&mut self, node: usize, mut gain: StepFunction<I>) {
        if self.supply[node] > I::ZERO {
            let (arc, lender, debt) =
                (self.debt_hop(node).arc as usize, self.lender(), gain.overdraft(self.supply[node]));
            gain.combine(&debt, |gain, lent| gain + lent, &mut Vec::new());
            self.excess[lender] -= debt.amount();
            self.net.inflow[arc] = debt;
        }
        self.stock[node].book(&gain, &StepFunction::ZERO, &mut Vec::new());
        self.excess[node] += gain.amount();
    }
}
