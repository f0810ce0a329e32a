//! A cheapest flow in a time expansion, by column generation.
//!
//! A cheapest flow uses a small part of the expansion. Each round optimises over the part generated so far, which
//! gives prices for the terminals and tolls on full arcs, and then finds every copy's cheapest way to a sink in the
//! whole expansion. Each way that costs a source less than its price joins the part. When there is none, the flow is
//! cheapest; until then, the best of those ways fall short of the prices by no more than the flow can still gain.
//! Every round but the last adds a copy, and tens of rounds are typical.

use super::layout::Layout;
use super::pricing::{Prices, Pricing};
use super::restricted::Restricted;
use crate::Error;
use crate::int::{Big, Int};
use crate::monitor::Control;
use crate::plain::Plain;
use crate::static_flow::NONE;

/// An expansion with its numbers. An amount of 1 is the unit rate for one tick.
pub(super) struct Problem<'a, I> {
    pub plain: &'a Plain,
    pub layout: &'a Layout,
    /// The nodes that can reach a sink, nearest first.
    pub order: &'a [u32],
    /// The nodes whose supply is not 0.
    pub terminals: Vec<usize>,
    pub supply: Vec<I>,
    /// For each arc, what its even and its odd copies can carry; at most `ample`.
    pub capacity: Vec<[I; 2]>,
    /// More than the total supply. Some cheapest flow fills no arc of this capacity, so none of them gets a toll.
    pub ample: I,
    /// For each arc, its cost reduced by the static potentials: never negative.
    pub cost: Vec<I>,
    /// The cost of a unit that does not arrive; above every arc's.
    pub penalty: I,
}

/// The amount on one copy of an arc.
pub(super) struct ArcFlow {
    pub arc: usize,
    pub copy: usize,
    pub amount: Big,
}

/// The state after a round.
pub(super) struct Generation<'a, I> {
    problem: &'a Problem<'a, I>,
    pricing: Pricing<'a, I>,
    pub part: Restricted<'a, I>,
    pub prices: Prices<I>,
}

impl<'a, I: Int> Generation<'a, I> {
    /// Starts from `flows`, on their copies and all copies of the arcs in `seeds`.
    pub fn new(problem: &'a Problem<'a, I>, flows: &[ArcFlow], seeds: &[usize]) -> Generation<'a, I> {
        let layout = problem.layout;
        let mut part = Restricted::new(problem, flows);
        for &arc in seeds {
            (0..layout.arcs[arc].count).for_each(|copy| part.add(arc, copy));
        }
        let prices = Prices {
            toll: vec![I::ZERO; layout.arc_copies],
            terminal: vec![I::ZERO; problem.supply.len()],
            lowest: I::ZERO,
            highest: I::ZERO,
            potential: vec![I::ZERO; layout.node_copies],
            next_arc: vec![NONE; layout.node_copies],
        };
        Generation { problem, pricing: Pricing::new(problem), part, prices }
    }

    /// Runs one round, and returns the most that the flow can still gain: 0 if it is cheapest.
    ///
    /// If it is stopped, the flow and the prices are those of the round before.
    pub fn round(&mut self, control: Control) -> Result<Big, Error> {
        self.part.optimise(&mut self.prices, control)?;
        let t0 = std::time::Instant::now();
        self.pricing.sweep(&mut self.prices);
        let mut gain = Big::ZERO;
        for &source in self.problem.terminals.iter().filter(|&&node| self.problem.supply[node] > I::ZERO) {
            let price = self.prices.terminal[source];
            gain += (price - self.least_price(source)).to_big() * self.problem.supply[source].to_big();
            self.add_ways(source);
        }
        if crate::knob!("DV", 0.0) > 0.0 { eprintln!("price {:?} cost {} gain {gain} over {}", t0.elapsed(), self.part.cost(), self.part.overflows()); }
        Ok(gain)
    }

    /// A terminal's price in a dual solution of the whole expansion.
    pub fn least_price(&self, node: usize) -> I {
        let (price, copies) = (self.prices.terminal[node], self.problem.layout.nodes[node].clone());
        let ways = self.prices.potential[copies].iter().filter(|_| self.problem.supply[node] > I::ZERO);
        ways.copied().fold(price, I::min)
    }

    fn add_ways(&mut self, source: usize) {
        let (layout, prices) = (self.problem.layout, &self.prices);
        for mut at in layout.nodes[source].clone().filter(|&at| prices.potential[at] < prices.terminal[source]) {
            while prices.next_arc[at] != NONE {
                let arc = prices.next_arc[at] as usize;
                let copy = at - layout.arcs[arc].tail;
                self.part.add(arc, copy);
                at = layout.arcs[arc].head + copy;
            }
        }
    }
}
