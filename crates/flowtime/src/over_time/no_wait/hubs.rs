//! A flow over time that never waits, but may not meet the supplies yet.
//!
//! Each terminal has a *hub*, a node without time, joined to it by an arc without transit time. Flow is conserved at
//! every other node in every tick, and a hub's excess is what its terminal has yet to send.

use std::ops::Range;

use super::ledger::PathLedger;
use crate::graph::{ShortestPaths, shortest_paths};
use crate::math::{Adjacency, Big, Checked, Int, Int64, Number, StepFunction};
use crate::over_time::residual::{Hop, Residual};
use crate::over_time::timed_graph::{PathFlow, TimedGraph};
use crate::reduce::{Component, Inflows};

/// A seed changes a length by up to this many hundredths.
const JITTER: i64 = 30;

/// The component's nodes and arcs, followed by the hubs and their arcs in the order of the terminals.
pub(super) struct HubFlow<I> {
    pub net: Residual<I>,
    pub graph: TimedGraph<I>,
    pub first_hub: usize,
    /// The ticks in a step, which is also the amount of one unit.
    pub unit: I,
    /// The least amount of which all supplies and all that a lane carries are multiples.
    pub grain: I,
    /// What all sources hold.
    pub supply: I,
    /// For each node; 0 except at hubs.
    pub excess: Vec<I>,
    /// For each arc, its length to a search: its transit time as a share of the horizon, in millionths, and a little.
    pub length: Vec<i64>,
    /// For each arc, how much more it can take in the open times, and how much can be taken back.
    pub area: Vec<[I; 2]>,
    pub ledger: PathLedger<I>,
    /// The positions of the hops that lead to each node.
    entering: Adjacency,
    scratch: Vec<(I, I)>,
}

impl<I: Int> HubFlow<I> {
    /// The empty flow, with `ticks` ticks to a step.
    pub fn new(component: &Component, horizon: &Number, ticks: &Big) -> Self {
        let (mut with_hubs, ample) = (component.clone(), component.total_supply() * ticks);
        for terminal in component.terminals() {
            let supply = std::mem::take(&mut with_hubs.supply[terminal]);
            let (is_source, hub) = (supply > Big::ZERO, with_hubs.add_node(supply));
            let (tail, head) = if is_source { (hub, terminal as u32) } else { (terminal as u32, hub) };
            with_hubs.add_arc(tail, head, ample.clone(), Big::ZERO);
        }
        let mut net = Residual::<I>::new(&with_hubs, ticks);
        net.extend(net.to_tick(horizon));
        let graph = TimedGraph::of(&with_hubs, |transit| I::from_big(&(transit * ticks)));
        let shares: Vec<i64> = graph
            .transit
            .iter()
            .map(|&transit| (transit.min(net.horizon).share_of(net.horizon) * 1e6) as i64)
            .collect();
        let per_hop = shares.iter().sum::<i64>() / shares.len() as i64 / 10 + 1;
        HubFlow {
            first_hub: component.supply.len(),
            unit: I::from_big(ticks),
            grain: I::from_big(&(ticks / horizon.denominator()).max(Big::ONE)),
            entering: Adjacency::new(graph.nodes(), net.hops.iter().map(|hop| hop.to)),
            supply: I::from_big(&ample),
            excess: with_hubs.supply.iter().map(|supply| I::from_big(&(supply * ticks))).collect(),
            length: shares.into_iter().map(|share| share + per_hop).collect(),
            area: Vec::new(),
            ledger: PathLedger::new(graph.tail.len()),
            scratch: Vec::new(),
            net,
            graph,
        }
    }

    /// Changes each length [a little](JITTER), at random.
    pub fn jitter_lengths(&mut self, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        self.length.iter_mut().for_each(|length| *length += *length * random.i64(-JITTER..=JITTER) / 100);
    }

    pub fn hubs(&self) -> Range<usize> {
        self.first_hub..self.excess.len()
    }

    pub fn source_hubs(&self) -> impl Iterator<Item = usize> {
        self.hubs().filter(|&hub| !self.graph.leaving.of(hub).is_empty())
    }

    /// The hubs that have a deficit.
    pub fn receivers(&self) -> impl Iterator<Item = usize> {
        self.hubs().filter(|&hub| self.excess[hub] < I::ZERO)
    }

    /// The hubs that have an excess.
    pub fn senders(&self) -> impl Iterator<Item = usize> {
        self.hubs().filter(|&hub| self.excess[hub] > I::ZERO)
    }

    /// The hop along `arc`, or against it.
    pub fn hop(&self, arc: usize, forward: bool) -> Hop<I> {
        let from = if forward { self.graph.tail[arc] } else { self.graph.head[arc] };
        self.net.hop(from as usize, arc as u32, forward)
    }

    /// The arc that joins `hub` to its terminal.
    pub fn hub_arc(&self, hub: usize) -> usize {
        self.net.hops[self.net.hops_from(hub).start].arc as usize
    }

    pub fn terminal(&self, hub: usize) -> usize {
        self.net.hops[self.net.hops_from(hub).start].to as usize
    }

    /// The hub of `terminal`.
    pub fn hub_of(&self, terminal: usize) -> usize {
        let hops = &self.net.hops[self.net.hops_from(terminal)];
        hops.iter().map(|hop| hop.to as usize).max().expect("a terminal has a hub")
    }

    /// Opens each node at the times of `open`, as far as a source can have reached it, and measures the areas.
    pub fn open(&mut self, open: Vec<Range<I>>) {
        let earliest = self.earliest(self.source_hubs());
        let narrowed = |(open, earliest): (Range<I>, I)| open.start.max(earliest).min(open.end)..open.end;
        self.net.open = open.into_iter().zip(earliest).map(narrowed).collect();
        let area = |arc| [true, false].map(|forward| self.area_from(arc, forward, I::ZERO));
        self.area = (0..self.graph.tail.len()).map(area).collect();
    }

    /// The first tick at which flow from one of `hubs` can be at each node, without taking any back.
    pub fn earliest(&self, hubs: impl Iterator<Item = usize>) -> Vec<I> {
        let graph = &self.graph;
        shortest_paths(&graph.leaving, hubs, |arc| Some((graph.head[arc], graph.transit[arc]))).distance
    }

    /// The ways from each node to a deficit, whatever the time, by the hops that have a `length`. Its arcs are the
    /// positions of hops.
    pub fn ways_to_deficits(&self, length: impl Fn(&Hop<I>) -> Option<i64>) -> ShortestPaths<Int64> {
        let cross = |position: usize| {
            let hop = &self.net.hops[position];
            Some((self.origin(hop) as u32, Checked(length(hop)?)))
        };
        shortest_paths(&self.entering, self.receivers(), cross)
    }

    /// How much the hop along `arc`, or against it, has room for in the open times from `start` on; up to the supply.
    pub fn area_from(&self, arc: usize, forward: bool, start: I) -> I {
        let (hop, mut room) = (self.hop(arc, forward), StepFunction::ZERO);
        let open = &self.net.open[self.origin(&hop)];
        self.net.cross(&hop, &mut StepFunction::steady(open.start.max(start), open.end, I::MAX), &mut room);
        room.amount_up_to(self.supply + self.supply)
    }

    /// The node that `hop` leaves.
    pub fn origin(&self, hop: &Hop<I>) -> usize {
        (if hop.forward { &self.graph.tail } else { &self.graph.head })[hop.arc as usize] as usize
    }

    /// Whether `hop` has room for `amount` at all open times together.
    pub fn may_take(&self, hop: &Hop<I>, amount: I) -> bool {
        self.area[hop.arc as usize][usize::from(!hop.forward)] >= amount
    }

    /// Any rate at any time.
    pub fn always(&self) -> StepFunction<I> {
        StepFunction::steady(I::ZERO, self.net.horizon, I::MAX)
    }

    /// The flow on the component's arcs, in steps.
    pub fn inflows(&self) -> Inflows {
        let arcs = self.net.inflow.len() - self.hubs().len();
        self.net.inflow[..arcs].iter().map(|inflow| self.net.function_in_steps(inflow)).collect()
    }

    /// The ledger's paths on the component's arcs, in steps.
    pub fn paths(&self) -> Vec<PathFlow<Number>> {
        let without_hubs = |PathFlow { arcs, departure }: &PathFlow<I>| PathFlow {
            arcs: arcs[1..arcs.len() - 1].to_vec(),
            departure: self.net.function_in_steps(departure),
        };
        let paths = self.ledger.paths.iter().filter(|path| path.arcs.len() > 2 && !path.departure.is_zero());
        paths.map(without_hubs).collect()
    }

    /// Sends `paths` of the component from their first terminal to their last, whatever the supplies.
    pub fn lay(&mut self, paths: &[PathFlow<Number>]) {
        for PathFlow { arcs, departure } in paths {
            let [first, last] = self.graph.ends(arcs).map(|terminal| self.hub_arc(self.hub_of(terminal)));
            let arcs = [first].into_iter().chain(arcs.iter().map(|&arc| arc as usize)).chain([last]);
            self.send(&arcs.map(|arc| self.hop(arc, true)).collect::<Vec<_>>(), self.net.function_in_ticks(departure));
        }
    }

    /// Sends `wave` along `hops`, which lead from a hub to a hub and have room for it.
    pub fn send(&mut self, hops: &[Hop<I>], wave: StepFunction<I>) {
        self.ledger.record(&self.graph, hops, wave.clone());
        self.carry(hops, wave);
    }

    /// Sends `wave` from a hub along `hops`, and on in the place of the ledger's `path` from its arc at `position`.
    /// Returns whether the flow [held](Self::carry_if_held) that part of the path.
    pub fn take_over(&mut self, path: usize, position: usize, hops: &[Hop<I>], wave: StepFunction<I>) -> bool {
        let arcs: Vec<u32> = hops.iter().map(|hop| hop.arc).collect();
        let back = self.ledger.paths[path].arcs[..position].iter().rev().map(|&arc| self.hop(arc as usize, false));
        let hops: Vec<_> = hops.iter().copied().chain(back).collect();
        let is_held = self.carry_if_held(&hops, wave.clone());
        if is_held {
            self.ledger.take_over(&self.graph, (path, position), &arcs, wave);
        }
        is_held
    }

    /// Takes back the paths that pass a node twice, and returns how many there were.
    pub fn take_back_loops(&mut self) -> usize {
        let (mut last_visit, mut count) = (vec![0; self.excess.len()], 0);
        for index in 0..self.ledger.paths.len() {
            let PathFlow { arcs, departure } = &self.ledger.paths[index];
            if departure.is_zero() || self.graph.loop_free(arcs, &mut last_visit) == [0..arcs.len(); 1] {
                continue;
            }
            let (hops, mut arrival): (Vec<_>, _) =
                (arcs.iter().rev().map(|&arc| self.hop(arc as usize, false)).collect(), departure.clone());
            arrival.shift(self.graph.duration(arcs));
            count += usize::from(self.carry_if_held(&hops, arrival));
            self.ledger.paths[index].departure.clear();
        }
        count
    }

    /// Whether each arc's rates lie between 0 and its capacity.
    pub fn is_within_capacities(&self) -> bool {
        let fits = |hop: &Hop<I>| self.net.rates(hop).runs().all(|run| hop.room(run.rate) >= I::ZERO);
        (0..self.graph.tail.len()).all(|arc| fits(&self.hop(arc, true)) && fits(&self.hop(arc, false)))
    }

    /// Carries `wave` unless that takes back more than an arc has, and returns whether it did. The ledger is only a hint,
    /// so the flow may not hold all of a path.
    fn carry_if_held(&mut self, hops: &[Hop<I>], mut wave: StepFunction<I>) -> bool {
        self.carry(hops, wave.clone());
        let is_negative =
            |hop: &Hop<I>| self.net.inflow[hop.arc as usize].breakpoints().iter().any(|at| at.1 < I::ZERO);
        let is_overdrawn = hops.iter().filter(|hop| !hop.forward).any(is_negative);
        if is_overdrawn {
            wave.shift(Hop::delay_along(hops));
            self.carry(
                &hops.iter().rev().map(|hop| self.hop(hop.arc as usize, !hop.forward)).collect::<Vec<_>>(),
                wave,
            );
        }
        !is_overdrawn
    }

    fn carry(&mut self, hops: &[Hop<I>], mut wave: StepFunction<I>) {
        let amount = wave.amount();
        let from = self.origin(&hops[0]);
        self.excess[from] -= amount;
        self.excess[hops[hops.len() - 1].to as usize] += amount;
        for hop in hops {
            if let Some(area) = self.area.get_mut(hop.arc as usize) {
                area[usize::from(!hop.forward)] -= amount;
                area[usize::from(hop.forward)] += amount;
            }
        }
        self.net.send(hops, &mut wave, &mut self.scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_that_only_the_ledger_has_is_not_taken_over() {
        let mut component = Component { supply: [4, 4, 0, -8].map(Big::from).into(), ..Component::default() };
        [(0, 2), (1, 2), (2, 3)].into_iter().for_each(|(tail, head)| component.add_arc(tail, head, Big::ONE, Big::ONE));
        let mut flow = HubFlow::<Int64>::new(&component, &Number::from(10), &Big::ONE);
        flow.lay(&[PathFlow { arcs: vec![0, 2], departure: StepFunction::steady(0.into(), 8.into(), Number::ONE) }]);
        let feeder = [flow.hub_arc(flow.hub_of(1)), 1].map(|arc| flow.hop(arc, true));
        let row = |start, end| StepFunction::steady(Checked(start), Checked(end), Checked(1));
        flow.net.inflow[0] = row(0, 6);
        let before = (flow.inflows(), flow.excess.clone());
        assert!(!flow.take_over(0, 2, &feeder, row(4, 8)));
        assert_eq!((flow.inflows(), flow.excess.clone()), before);
        assert!(flow.take_over(0, 2, &feeder, row(2, 6)));
        assert!(flow.is_within_capacities() && flow.excess[flow.hub_of(1)] == Checked(0));
    }
}
