//! The part of an expansion that has been generated so far, and a cheapest flow on it.
//!
//! Supplies that the part cannot carry pass from hub to hub through an *overflow* node at the penalty, so there is
//! always a flow. With that node's potential at 0, every hub's lies between 0 and the penalty.

use super::pricing::Prices;
use super::series::{Column, SeriesNetwork};
use crate::graph::StaticArc;
use crate::math::{Big, Int, NONE};
use crate::model::{Control, Error};
use crate::over_time::expansion::expanded::{ArcFlow, Expanded};

/// The overflow node. The hubs follow it, and then the copies of nodes.
const OVERFLOW: u32 = 0;

pub(super) struct RestrictedProblem<'a, I> {
    expanded: &'a Expanded<'a, I>,
    /// First the arc between each hub and the overflow node, in the order of the hubs.
    columns: Vec<Column<I>>,
    /// For each copy of an arc, whether it has a column.
    has_column: Vec<bool>,
    /// For each copy of a node, its index here, or [`NONE`].
    local: Vec<u32>,
    /// The copies that have an index here, in its order.
    copies: Vec<u32>,
    /// For each terminal, by node, the index of its hub.
    hub: Vec<u32>,
}

impl<'a, I: Int> RestrictedProblem<'a, I> {
    /// Starts from the copies that `flows` uses, with everything else in the overflow.
    pub fn new(expanded: &'a Expanded<'a, I>, flows: &[ArcFlow]) -> RestrictedProblem<'a, I> {
        let mut part = RestrictedProblem {
            expanded,
            columns: Vec::new(),
            has_column: vec![false; expanded.layout.arc_copies],
            local: vec![NONE; expanded.layout.node_copies],
            copies: Vec::new(),
            hub: vec![NONE; expanded.supply.len()],
        };
        for (hub, &node) in (1..).zip(&expanded.terminals) {
            part.hub[node] = hub;
            if expanded.supply[node] > I::ZERO {
                part.join(hub, OVERFLOW, expanded.penalty);
            } else {
                part.join(OVERFLOW, hub, I::ZERO);
            }
        }
        for ArcFlow { arc, copy, amount } in flows {
            part.add(*arc, *copy);
            part.columns.last_mut().expect("a column was just added").flow = I::from_big(amount);
        }
        part.balance();
        part
    }

    /// Gives the arcs at the hubs the flows that balance those on the copies of arcs.
    fn balance(&mut self) {
        let mut excess = vec![I::ZERO; self.nodes()];
        for &node in &self.expanded.terminals {
            excess[self.hub[node] as usize] = self.expanded.supply[node];
        }
        // A copy's arcs come after its hub's arc to it, and that after the hub's arc to the overflow.
        for Column { link, flow, arc, .. } in self.columns.iter_mut().rev() {
            let (tail, head) = (link.tail as usize, link.head as usize);
            if *arc == NONE {
                *flow = if tail > head { excess[tail] } else { -excess[head] };
            }
            excess[tail] -= *flow;
            excess[head] += *flow;
        }
    }

    fn nodes(&self) -> usize {
        1 + self.expanded.terminals.len() + self.copies.len()
    }

    /// Adds a copy of an arc unless it is here already.
    pub fn add(&mut self, arc: usize, copy: usize) {
        let (bundle, ends) = (&self.expanded.layout.arcs[arc], &self.expanded.scaled.arcs[arc]);
        if !std::mem::replace(&mut self.has_column[bundle.first + copy], true) {
            let (tail, head) = (self.node(ends.tail, bundle.tail + copy), self.node(ends.head, bundle.head + copy));
            let (capacity, cost) = (self.expanded.capacity[arc][copy % 2], self.expanded.cost[arc]);
            let link = StaticArc { tail, head, capacity, cost };
            self.columns.push(Column { link, flow: I::ZERO, arc: arc as u32, copy: copy as u32 });
        }
    }

    /// The index here of `copy`, a copy of `node`. A new one is joined to its hub.
    fn node(&mut self, node: u32, copy: usize) -> u32 {
        if self.local[copy] == NONE {
            let (local, hub) = (self.nodes() as u32, self.hub[node as usize]);
            self.local[copy] = local;
            self.copies.push(copy as u32);
            if hub != NONE {
                let (tail, head) =
                    if self.expanded.supply[node as usize] > I::ZERO { (hub, local) } else { (local, hub) };
                self.join(tail, head, I::ZERO);
            }
        }
        self.local[copy]
    }

    fn join(&mut self, tail: u32, head: u32, cost: I) {
        let link = StaticArc { tail, head, capacity: self.expanded.ample, cost };
        self.columns.push(Column { link, flow: I::ZERO, arc: NONE, copy: 0 });
    }

    /// Makes the flow cheapest, and sets the terminals' prices and the tolls that prove it so within this part.
    pub fn optimise(&mut self, prices: &mut Prices<I>, control: Control) -> Result<(), Error> {
        let Expanded { terminals, supply, penalty, layout, .. } = self.expanded;
        let kept = 1 + terminals.len();
        let mut network = SeriesNetwork::new(&self.columns, self.nodes(), kept, *penalty + I::ONE);
        let hubs = terminals.iter().map(|&node| prices.terminal[node]);
        let copies = network.junctions[kept..].iter().map(|&node| prices.potential[self.copies[node - kept] as usize]);
        let mut potential: Vec<I> = [I::ZERO].into_iter().chain(hubs).chain(copies).collect();
        let sinks = terminals.iter().filter(|&&node| supply[node] < I::ZERO).map(|&node| self.hub[node] as usize);
        network.optimise(&mut potential, &sinks.collect::<Vec<_>>(), control)?;

        for (&node, &price) in terminals.iter().zip(&potential[1..]) {
            prices.terminal[node] = price;
        }
        prices.highest = potential[..kept].iter().copied().fold(I::ZERO, I::max);
        let lowest = potential[1..kept].iter().copied().fold(prices.highest, I::min);
        let at = |node: u32| potential[node as usize].clamp(lowest, prices.highest);
        for series in &network.all_series {
            let toll = (at(series.link.tail) - at(series.link.head) - series.link.cost).max(I::ZERO);
            for &member in network.members(series) {
                let column = &mut self.columns[member as usize];
                column.flow = series.flow;
                if let Some(bundle) = layout.arcs.get(column.arc as usize) {
                    let share = if member == series.narrowest { toll } else { I::ZERO };
                    prices.toll[bundle.first + column.copy as usize] = share;
                }
            }
        }
        Ok(())
    }

    /// Whether some supply has not found a real way.
    pub fn overflows(&self) -> bool {
        self.columns[..self.expanded.terminals.len()].iter().any(|column| column.flow > I::ZERO)
    }

    /// The copies of arcs that carry flow, by arc and copy.
    pub fn flows(&self) -> Vec<ArcFlow> {
        let used = self.columns.iter().filter(|column| column.arc != NONE && column.flow > I::ZERO);
        let flow = |Column { flow, arc, copy, .. }: &Column<I>| ArcFlow {
            arc: *arc as usize,
            copy: *copy as usize,
            amount: flow.to_big(),
        };
        let mut flows: Vec<_> = used.map(flow).collect();
        flows.sort_unstable_by_key(|flow| (flow.arc, flow.copy));
        flows
    }

    /// What the flow costs, penalties included.
    pub fn cost(&self) -> Big {
        let paid = self.columns.iter().filter(|column| column.flow > I::ZERO && column.link.cost > I::ZERO);
        paid.map(|column| column.flow.to_big() * column.link.cost.to_big()).sum()
    }
}
