//! A flow over time that respects capacities, stocks and the horizon, but may not have delivered everything yet.

use std::ops::Range;

use super::rates::{Packet, Rates, Room};
use super::stock::Stock;
use crate::adjacency::Adjacency;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::static_flow::shortest_paths::shortest_paths;

/// An arc or its reverse, as seen from the node that it leaves.
#[derive(Clone, Copy)]
pub(super) struct Hop<I> {
    pub to: u32,
    pub arc: u32,
    /// Whether the hop adds flow to its arc. Otherwise it takes flow back, and so goes back in time.
    pub forward: bool,
    /// What the hop adds to the length of a path. It only steers the searches.
    pub length: f32,
    pub transit: I,
    pub capacity: I,
}

impl<I: Int> Hop<I> {
    /// How long after the arc's entry tick the hop starts, and how long after it the hop ends.
    pub fn delays(&self) -> (I, I) {
        if self.forward { (I::ZERO, self.transit) } else { (self.transit, I::ZERO) }
    }

    pub fn room(&self) -> Room<I> {
        if self.forward { Room::Spare { capacity: self.capacity } } else { Room::Used }
    }

    /// The hop that comes back to `node`, which this one leaves.
    pub fn back_to(&self, node: u32) -> Hop<I> {
        Hop { to: node, forward: !self.forward, ..*self }
    }
}

/// The share of the horizon that each hop counts beyond its transit time, so that paths have few hops.
const HOP_LENGTH: f32 = 0.01;

/// A component in ticks, with its flow.
///
/// One node is added, the *lender*, with a closed arc to each source. Flow on such an arc is a debt: the source has
/// sent more than it holds. The lender's deficit is the sum of the debts, and taking that flow back repays them.
#[derive(Clone)]
pub(super) struct Flow<I> {
    first_hop: Vec<u32>,
    pub hops: Vec<Hop<I>>,
    pub supply: Vec<I>,
    /// The least transit time from each node to a sink.
    pub to_sink: Vec<I>,
    pub horizon: I,
    /// The ticks in which each node may be used.
    pub open: Vec<Range<I>>,
    pub rates: Vec<Rates<I>>,
    pub stock: Vec<Stock<I>>,
    /// What each node holds at the horizon, less its demand.
    pub excess: Vec<I>,
}

impl<I: Int> Flow<I> {
    /// The empty flow with horizon 0, and `ticks` ticks to a step. An amount is a rate times a number of ticks.
    pub fn new(component: &Component, ticks: &Big) -> Self {
        let (lender, arcs) = (component.supply.len(), component.tail.len());
        let in_ticks = |value: &Big| I::from_big(&(value * ticks));
        let supply: Vec<I> = component.supply.iter().map(in_ticks).chain([I::ZERO]).collect();
        let transit: Vec<I> = component.transit.iter().map(in_ticks).collect();
        // No arc needs to take more than the whole supply in one tick.
        let enough = component.total_supply() * ticks;
        let hop = |&position: &u32| {
            let (arc, forward) = (position as usize % arcs, (position as usize) < arcs);
            let to = if forward { component.head[arc] } else { component.tail[arc] };
            let capacity = I::from_big((&component.capacity[arc]).min(&enough));
            Hop { to, arc: arc as u32, forward, length: 0.0, transit: transit[arc], capacity }
        };
        let by_node = Adjacency::new(lender + 1, component.tail.iter().chain(&component.head).copied());
        let (mut first_hop, mut hops, mut rates) = (vec![0], Vec::new(), vec![Rates::new(); arcs]);
        for (node, &supply) in supply.iter().enumerate() {
            hops.extend(by_node.of(node).iter().map(hop));
            if supply > I::ZERO {
                let (to, arc) = (lender as u32, rates.len() as u32);
                hops.push(Hop { to, arc, forward: false, length: 0.0, transit: I::ZERO, capacity: I::ZERO });
                rates.push(Rates::new());
            }
            first_hop.push(hops.len() as u32);
        }
        let entering = Adjacency::new(lender + 1, component.head.iter().copied());
        let sinks = (0..lender).filter(|&node| supply[node] < I::ZERO);
        let mut to_sink = shortest_paths(&entering, sinks, |arc| Some((component.tail[arc], transit[arc]))).distance;
        to_sink[lender] = I::ZERO;
        Flow {
            first_hop,
            hops,
            to_sink,
            horizon: I::ZERO,
            open: vec![I::ZERO..I::ZERO; lender + 1],
            rates,
            stock: supply.iter().map(|&supply| Stock::new(supply.max(I::ZERO))).collect(),
            excess: supply.clone(),
            supply,
        }
    }

    /// This flow, which counts in whole steps, with `ticks` ticks to a step. It has yet to be given a horizon.
    pub fn refined<J: Int>(&self, component: &Component, ticks: &Big) -> Flow<J> {
        let parts = J::from_big(ticks);
        Flow {
            rates: self.rates.iter().map(|rates| rates.refined(parts)).collect(),
            stock: self.stock.iter().map(|stock| stock.refined(parts)).collect(),
            excess: self.excess.iter().map(|excess| excess.convert::<J>() * parts).collect(),
            ..Flow::new(component, ticks)
        }
    }

    /// Moves the horizon later. A node stays open for as long as a sink can be reached from it in time.
    pub fn extend(&mut self, horizon: I) {
        self.horizon = horizon;
        for (open, &distance) in self.open.iter_mut().zip(&self.to_sink) {
            open.end = (horizon - distance).max(I::ZERO);
        }
        for hop in &mut self.hops {
            hop.length = hop.transit.min(horizon).share_of(horizon) + HOP_LENGTH;
        }
    }

    pub fn lender(&self) -> usize {
        self.supply.len() - 1
    }

    /// The arc that holds the debt of `source`.
    pub fn debt_arc(&self, source: usize) -> usize {
        self.hops[self.hops_from(source).end - 1].arc as usize
    }

    /// The positions in `hops` of the hops that leave `node`.
    pub fn hops_from(&self, node: usize) -> Range<usize> {
        self.first_hop[node] as usize..self.first_hop[node + 1] as usize
    }

    /// The entry tick from which `hop` would arrive at a closed node.
    pub fn deadline(&self, hop: &Hop<I>) -> I {
        self.open[hop.to as usize].end - hop.delays().1
    }

    /// Puts `packet` on the arc of `hop`, or takes it off. Its times are entry ticks.
    pub fn load(&mut self, hop: &Hop<I>, packet: &Packet<I>, scratch: &mut Vec<(I, I)>) {
        self.rates[hop.arc as usize].add(packet, if hop.forward { I::ONE } else { -I::ONE }, scratch);
    }
}
