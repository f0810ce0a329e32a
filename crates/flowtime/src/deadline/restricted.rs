//! The part of an expansion that has been generated so far, and a cheapest flow on it.
//!
//! Each terminal has a *hub* without time, joined to all its copies. Supplies that the part cannot carry pass from hub
//! to hub through an *overflow* node at a penalty, so there is always a flow. Each optimisation runs the network
//! simplex on the residual network of the last flow, with costs reduced by the last potentials: its first tree is
//! then close to the last one, whatever has been added since.

use super::generation::{ArcFlow, Problem};
use super::pricing::Prices;
use crate::Error;
use crate::int::{Big, Int};
use crate::monitor::Control;
use crate::static_flow::NONE;
use crate::static_flow::simplex::{Simplex, StaticArc};

/// The overflow node. The hubs follow it, and then the copies of nodes.
const OVERFLOW: u32 = 0;

/// A copy of an arc; or, where `arc` is [`NONE`], an arc at a hub.
struct Column<I> {
    link: StaticArc<I>,
    flow: I,
    arc: u32,
    copy: u32,
}

pub(super) struct Restricted<'a, I> {
    problem: &'a Problem<'a, I>,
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

impl<'a, I: Int> Restricted<'a, I> {
    /// Starts from the copies that `flows` uses, with everything else in the overflow.
    pub fn new(problem: &'a Problem<'a, I>, flows: &[ArcFlow]) -> Restricted<'a, I> {
        let mut part = Restricted {
            problem,
            columns: Vec::new(),
            has_column: vec![false; problem.layout.arc_copies],
            local: vec![NONE; problem.layout.node_copies],
            copies: Vec::new(),
            hub: vec![NONE; problem.supply.len()],
        };
        for (hub, &node) in (1..).zip(&problem.terminals) {
            part.hub[node] = hub;
            if problem.supply[node] > I::ZERO {
                part.join(hub, OVERFLOW, problem.penalty);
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
        for &node in &self.problem.terminals {
            excess[self.hub[node] as usize] = self.problem.supply[node];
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

    pub fn nodes(&self) -> usize {
        1 + self.problem.terminals.len() + self.copies.len()
    }

    /// Adds a copy of an arc unless it is here already.
    pub fn add(&mut self, arc: usize, copy: usize) {
        let (bundle, ends) = (&self.problem.layout.arcs[arc], &self.problem.plain.arcs[arc]);
        if !std::mem::replace(&mut self.has_column[bundle.first + copy], true) {
            let (tail, head) = (self.node(ends.tail, bundle.tail + copy), self.node(ends.head, bundle.head + copy));
            let (capacity, cost) = (self.problem.capacity[arc][copy % 2], self.problem.cost[arc]);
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
                let (tail, head) = if self.problem.supply[node as usize] > I::ZERO { (hub, local) } else { (local, hub) };
                self.join(tail, head, I::ZERO);
            }
        }
        self.local[copy]
    }

    fn join(&mut self, tail: u32, head: u32, cost: I) {
        let link = StaticArc { tail, head, capacity: self.problem.ample, cost };
        self.columns.push(Column { link, flow: I::ZERO, arc: NONE, copy: 0 });
    }

    /// Makes the flow cheapest, and sets the terminals' prices and the tolls that prove it so within this part.
    pub fn optimise(&mut self, prices: &mut Prices<I>, control: Control) -> Result<(), Error> {
        let hubs = self.problem.terminals.iter().map(|&node| prices.terminal[node]);
        let copies = self.copies.iter().map(|&copy| prices.potential[copy as usize]);
        let mut potential: Vec<I> = [I::ZERO].into_iter().chain(hubs).chain(copies).collect();

        let sinks = self.problem.terminals.iter().filter(|&&node| self.problem.supply[node] < I::ZERO);
        let targets = sinks.map(|&node| self.hub[node] as usize);
        let t0 = std::time::Instant::now();
        let mut simplex = Simplex::new(&self.residual(&potential), &vec![I::ZERO; potential.len()], targets);
        let t1 = t0.elapsed();
        simplex.run(control)?;
        if crate::knob!("DV", 0.0) > 0.0 { eprint!("cols {} used {} new {t1:?} run {:?} ", self.columns.len(), self.columns.iter().filter(|c| c.flow > I::ZERO).count(), t0.elapsed() - t1); }

        let mut changes = simplex.flow().iter().copied();
        for Column { link, flow, .. } in &mut self.columns {
            let mut change = |exists: bool| if exists { changes.next().unwrap_or(I::ZERO) } else { I::ZERO };
            *flow = *flow + change(*flow < link.capacity) - change(*flow > I::ZERO);
        }
        for (node, potential) in potential.iter_mut().enumerate() {
            *potential -= simplex.potential(node) - simplex.potential(OVERFLOW as usize);
        }
        self.set_prices(&potential, prices);
        Ok(())
    }

    /// For each column, the arc along it if it has room, and then the arc against it if it has flow.
    fn residual(&self, potential: &[I]) -> Vec<StaticArc<I>> {
        let mut arcs = Vec::with_capacity(self.columns.len());
        for &Column { link: StaticArc { tail, head, capacity, cost }, flow, .. } in &self.columns {
            let cost = cost - potential[tail as usize] + potential[head as usize];
            if flow < capacity {
                arcs.push(StaticArc { tail, head, capacity: capacity - flow, cost });
            }
            if flow > I::ZERO {
                arcs.push(StaticArc { tail: head, head: tail, capacity: flow, cost: -cost });
            }
        }
        arcs
    }

    /// With the overflow node at 0, every hub lies between 0 and the penalty.
    fn set_prices(&self, potential: &[I], prices: &mut Prices<I>) {
        let hubs = &potential[1..=self.problem.terminals.len()];
        for (&node, &price) in self.problem.terminals.iter().zip(hubs) {
            prices.terminal[node] = price;
        }
        prices.lowest = hubs.iter().copied().min().unwrap_or(I::ZERO);
        prices.highest = hubs.iter().copied().max().unwrap_or(I::ZERO);
        let at = |node: u32| potential[node as usize].clamp(prices.lowest, prices.highest);
        for Column { link, arc, copy, .. } in self.arc_columns() {
            let index = self.problem.layout.arcs[*arc as usize].first + *copy as usize;
            prices.toll[index] = (at(link.tail) - at(link.head) - link.cost).max(I::ZERO);
        }
    }

    fn arc_columns(&self) -> impl Iterator<Item = &Column<I>> {
        self.columns.iter().filter(|column| column.arc != NONE)
    }

    /// Whether some supply has not found a real way.
    pub fn overflows(&self) -> bool {
        self.columns[..self.problem.terminals.len()].iter().any(|column| column.flow > I::ZERO)
    }

    /// The copies of arcs that carry flow, by arc and copy.
    pub fn flows(&self) -> Vec<ArcFlow> {
        let used = self.arc_columns().filter(|column| column.flow > I::ZERO);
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
