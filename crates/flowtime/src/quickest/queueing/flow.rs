//! A flow over time that may not have delivered everything yet, and how it is pushed along a path.

use super::rates::{Packet, Rates, Room};
use super::stock::{Bend, Stock};
use crate::adjacency::Adjacency;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::static_flow::shortest_paths::shortest_paths;

/// An arc or its reverse, as seen from the node it leaves.
#[derive(Clone, Copy)]
pub(super) struct Hop<I> {
    pub to: u32,
    pub arc: u32,
    pub room: Room<I>,
    pub transit: I,
}

impl<I: Int> Hop<I> {
    /// How long after the arc's entry tick the hop starts, and how long after it the hop ends.
    pub fn delays(&self) -> (I, I) {
        match self.room {
            Room::Spare { .. } => (I::ZERO, self.transit),
            Room::Used => (self.transit, I::ZERO),
        }
    }
}

/// One stop of an augmenting path: a node, the earliest tick that the search had there, and the hop that follows.
#[derive(Clone, Copy)]
pub(super) struct Stop<I> {
    pub node: u32,
    pub tick: I,
    pub hop: u32,
}

/// A component in ticks, with a flow that respects all capacities, stocks and the horizon.
#[derive(Clone)]
pub(super) struct Flow<I> {
    first_hop: Vec<u32>,
    pub hops: Vec<Hop<I>>,
    pub supply: Vec<I>,
    /// The least transit time from each node to a sink.
    pub to_sink: Vec<I>,
    pub horizon: I,
    pub rates: Vec<Rates<I>>,
    pub stock: Vec<Stock<I>>,
    /// What each node holds at the horizon, less its demand.
    pub excess: Vec<I>,
}

/// Buffers that pushes reuse.
pub(super) struct Scratch<I> {
    entered: Vec<Packet<I>>,
    arriving: Packet<I>,
    ready: Packet<I>,
    steps: Vec<(I, I)>,
    bends: Vec<Bend<I>>,
    /// For each node, the last stop of the current path there, or `usize::MAX`.
    last_stop: Vec<usize>,
}

impl<I: Int> Scratch<I> {
    pub fn new(nodes: usize) -> Self {
        let (arriving, ready) = (Packet(Vec::new()), Packet(Vec::new()));
        let last_stop = vec![usize::MAX; nodes];
        Scratch { entered: Vec::new(), arriving, ready, steps: Vec::new(), bends: Vec::new(), last_stop }
    }
}

impl<I: Int> Flow<I> {
    /// The empty flow, with `ticks` ticks to a step.
    pub fn new(component: &Component, ticks: &Big) -> Self {
        let (nodes, arcs) = (component.supply.len(), component.tail.len());
        // No arc needs to take more than the whole supply in one tick.
        let enough = component.total_supply() * ticks;
        let supply: Vec<I> = component.supply.iter().map(|supply| I::from_big(&(supply * ticks))).collect();
        let transit: Vec<I> = component.transit.iter().map(|transit| I::from_big(&(transit * ticks))).collect();
        let by_node = Adjacency::new(nodes, component.tail.iter().chain(&component.head).copied());
        let (mut first_hop, mut hops) = (vec![0], Vec::with_capacity(2 * arcs));
        for node in 0..nodes {
            hops.extend(by_node.of(node).iter().map(|&position| {
                let arc = position as usize % arcs;
                let capacity = I::from_big((&component.capacity[arc]).min(&enough));
                let forward = (position as usize) < arcs;
                let (to, room) = if forward {
                    (component.head[arc], Room::Spare { capacity })
                } else {
                    (component.tail[arc], Room::Used)
                };
                Hop { to, arc: arc as u32, room, transit: transit[arc] }
            }));
            first_hop.push(hops.len() as u32);
        }
        let entering = Adjacency::new(nodes, component.head.iter().copied());
        let sinks = (0..nodes).filter(|&node| supply[node] < I::ZERO);
        Flow {
            first_hop,
            hops,
            to_sink: shortest_paths(&entering, sinks, |arc| Some((component.tail[arc], transit[arc]))).distance,
            horizon: I::ZERO,
            rates: vec![Rates::new(); arcs],
            stock: supply.iter().map(|&supply| Stock::new(supply.max(I::ZERO))).collect(),
            excess: supply.clone(),
            supply,
        }
    }

    /// This flow, which counts in steps, with `ticks` ticks to a step.
    pub fn refined<J: Int>(&self, component: &Component, ticks: &Big) -> Flow<J> {
        let parts = J::from_big(ticks);
        Flow {
            horizon: self.horizon.convert::<J>() * parts,
            rates: self.rates.iter().map(|rates| rates.refined(parts)).collect(),
            stock: self.stock.iter().map(|stock| stock.refined(parts)).collect(),
            excess: self.excess.iter().map(|excess| excess.convert::<J>() * parts).collect(),
            ..Flow::new(component, ticks)
        }
    }

    pub fn hops_from(&self, node: usize) -> std::ops::Range<usize> {
        self.first_hop[node] as usize..self.first_hop[node + 1] as usize
    }

    /// The entry tick from which `hop` is of no use, as no sink could be reached in time.
    pub fn deadline(&self, hop: &Hop<I>) -> I {
        self.horizon
            - hop.transit
            - self.to_sink[hop.to as usize] * I::from_i64(matches!(hop.room, Room::Spare { .. }).into())
    }

    /// Moves the horizon. Flow that would now be late stays where it last could have gone on from.
    pub fn set_horizon(&mut self, horizon: I, scratch: &mut Scratch<I>) {
        if std::mem::replace(&mut self.horizon, horizon) <= horizon {
            return;
        }
        let mut late = Vec::new();
        let none = Packet(Vec::new());
        for tail in 0..self.supply.len() {
            for hop in self.hops_from(tail).map(|hop| self.hops[hop]) {
                if matches!(hop.room, Room::Spare { .. }) {
                    let mut packet = self.rates[hop.arc as usize].tail_from(self.deadline(&hop));
                    self.rates[hop.arc as usize].add(&packet, -I::ONE, &mut scratch.steps);
                    self.stock[tail].book(&packet, &none, &mut scratch.bends);
                    self.excess[tail] += packet.amount();
                    packet.shift(hop.transit);
                    late.push((hop.to as usize, packet));
                }
            }
        }
        // Arrivals go only once all departures are back, so that no stock is ever negative.
        for (head, packet) in late {
            self.stock[head].book(&none, &packet, &mut scratch.bends);
            self.excess[head] -= packet.amount();
        }
    }

    /// Sends as much as it can from the first stop's excess to the deficit at `target`, and returns the amount.
    ///
    /// The flow takes each hop as early as it can and queues where it must. A path may come back to a node at an
    /// earlier tick; each visit then keeps to its own stretch of time, so that nothing is counted twice.
    pub fn push(&mut self, path: &[Stop<I>], target: usize, limit: I, scratch: &mut Scratch<I>) -> I {
        let Scratch { entered, arriving, ready, steps, bends, last_stop } = scratch;
        if entered.len() < path.len() {
            entered.resize(path.len(), Packet(Vec::new()));
        }
        let source = path[0].node as usize;
        let mut amount = self.excess[source].min(-self.excess[target]).min(limit);
        for (index, stop) in path.iter().enumerate() {
            last_stop[stop.node as usize] = index;
        }
        arriving.0.clear();
        let mut revisited: Vec<&Stop<I>> = Vec::new();
        for (index, stop) in path.iter().enumerate() {
            let (node, hop) = (stop.node as usize, self.hops[stop.hop as usize]);
            let (before, after) = hop.delays();
            let earlier = || revisited.iter().rev().filter(|other| other.node == stop.node);
            let until = earlier().next().map_or(self.horizon, |other| other.tick);
            let shared =
                earlier().find(|other| other.hop == stop.hop).map_or(self.horizon, |other| other.tick - before);
            let from = if last_stop[node] == index { I::ZERO } else { stop.tick };
            if last_stop[node] != index {
                revisited.push(stop);
            }
            self.stock[node].release(arriving, amount, from, until, ready);
            ready.shift(-before);
            self.rates[hop.arc as usize].queue(hop.room, ready, self.deadline(&hop).min(shared), &mut entered[index]);
            amount = entered[index].amount();
            if amount == I::ZERO {
                return amount;
            }
            arriving.0.clone_from(&entered[index].0);
            arriving.shift(after);
        }

        arriving.0.clear();
        for (stop, packet) in path.iter().zip(entered) {
            let hop = self.hops[stop.hop as usize];
            let (before, after) = hop.delays();
            packet.truncate(amount);
            let sign = if matches!(hop.room, Room::Used) { -I::ONE } else { I::ONE };
            self.rates[hop.arc as usize].add(packet, sign, steps);
            packet.shift(before);
            self.stock[stop.node as usize].book(arriving, packet, bends);
            packet.shift(after - before);
            std::mem::swap(arriving, packet);
        }
        ready.0.clear();
        self.stock[target].book(arriving, ready, bends);
        self.excess[source] -= amount;
        self.excess[target] += amount;
        amount
    }
}
