//! Which way each terminal should send, when only the totals on the arcs count.
//!
//! Taken one by one, far sources would use up the exits and roads that nearer ones depend on. One static minimum cost
//! flow shares them out first. Time is ignored, so it is only advice.

use super::hubs::HubFlow;
use crate::graph::{Simplex, StaticArc, decompose};
use crate::math::{Big, Checked, Int, Int64, bits};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// A road is crowded past this many hundredths of its room.
const EASY_SHARE: i64 = 80;
/// The flow of a crowded road is hard to fit in time, so it costs this many times its length.
const CROWDED: i64 = 10;
/// And this many millionths of the horizon, or a short arc would be filled to save the least detour.
const CROWDED_EXTRA: i64 = 30_000;

/// A minimum cost flow from excesses to deficits. It moves as much as it can.
pub(super) struct StaticProblem<I> {
    /// The amount that counts as 1: the grain, which keeps the amounts divisible, or a multiple that keeps them in 64 bits.
    unit: I,
    /// More than all excesses, in those units.
    plenty: I,
    /// The last node takes in what meets the deficits.
    supply: Vec<Int64>,
    arcs: Vec<StaticArc<Int64>>,
    /// For each arc that is not to the last node, what the caller knows it by.
    labels: Vec<Option<usize>>,
}

impl<I: Int> StaticProblem<I> {
    /// With this many `nodes`, of which the first have an `excess` or a deficit. All amounts are multiples of `grain`.
    pub fn new(excess: &[I], nodes: usize, grain: I) -> Self {
        let total: Big = excess.iter().map(|&excess| excess.max(I::ZERO).to_big()).sum();
        let unit = grain.to_big() << bits(&(&total / grain.to_big())).saturating_sub(40);
        let (plenty, supply) = (I::from_big(&(total / &unit * 2 + 2)), vec![Checked(0); nodes + 1]);
        let mut problem =
            StaticProblem { unit: I::from_big(&unit), plenty, supply, arcs: Vec::new(), labels: Vec::new() };
        for (node, &excess) in excess.iter().enumerate() {
            let count = problem.count(excess.max(I::ZERO));
            problem.supply[node] = count;
            problem.supply[nodes] -= count;
            problem.add_deficit(node, I::ZERO.max(-excess));
        }
        problem
    }

    fn count(&self, amount: I) -> Int64 {
        (amount / self.unit).min(self.plenty).convert()
    }

    fn push(&mut self, [tail, head]: [usize; 2], capacity: Int64, cost: i64, label: Option<usize>) {
        if capacity > Checked(0) {
            self.arcs.push(StaticArc { tail: tail as u32, head: head as u32, capacity, cost: Checked(cost) });
            self.labels.push(label);
        }
    }

    pub fn add_deficit(&mut self, node: usize, amount: I) {
        self.push([node, self.supply.len() - 1], self.count(amount + self.unit - I::ONE), 0, None);
    }

    /// An arc that takes up to `amount`.
    pub fn add(&mut self, ends: [usize; 2], amount: I, cost: i64, label: usize) {
        self.push(ends, self.count(amount), cost, Some(label));
    }

    /// An arc that takes up to `spare`, and is dear once it is crowded.
    pub fn add_road(&mut self, ends: [usize; 2], spare: I, length: i64, label: usize) {
        let easy = self.count(spare) * Checked(EASY_SHARE) / Checked(100);
        self.push(ends, easy, length, Some(label));
        self.push(ends, self.count(spare) - easy, CROWDED * length + CROWDED_EXTRA, Some(label));
    }

    /// The labels of the arcs that have flow, each with its amount.
    pub fn solve(self, control: Control) -> Result<Vec<(usize, I)>, Error> {
        let (mut simplex, mut amounts) = (Simplex::new(&self.arcs, &self.supply, [self.supply.len() - 1]), Vec::new());
        simplex.run(control)?;
        for (label, count) in self.labels.into_iter().zip(simplex.flow()).filter(|(_, count)| count.0 > 0) {
            let Some(label) = label else { continue };
            // The two parts of a road count as one, so that no way is split between them.
            let before = amounts.pop_if(|(last, _)| *last == label).map_or(I::ZERO, |(_, amount)| amount);
            amounts.push((label, before + I::from_i64(count.0) * self.unit));
        }
        Ok(amounts)
    }
}

/// Hops from hub to hub, and the amount for them.
type Way<I> = (Vec<Hop<I>>, I);

/// Ways from the hubs with an excess to those with a deficit, each with its amount.
pub(super) fn static_plan<I: Int>(flow: &HubFlow<I>, control: Control) -> Result<Vec<Way<I>>, Error> {
    let (nodes, ready) = (flow.excess.len(), flow.earliest(flow.senders()));
    let mut problem = StaticProblem::new(&flow.excess, nodes, flow.grain);
    for (arc, &[spare, used]) in flow.area.iter().enumerate() {
        let (tail, head, length) = (flow.graph.tail[arc] as usize, flow.graph.head[arc] as usize, flow.length[arc]);
        // Flow can be taken back only once a sender can be there.
        let used = if used > I::ZERO && ready[head] < I::MAX { flow.area_from(arc, false, ready[head]) } else { used };
        problem.add_road([tail, head], spare, length, 2 * arc);
        problem.add([head, tail], used, length / 10 + 1, 2 * arc + 1);
    }
    let planned = problem.solve(control)?.into_iter();
    let (hops, amounts): (Vec<_>, _) =
        planned.map(|(label, amount)| (flow.hop(label / 2, label % 2 == 0), amount.to_big())).unzip();
    let (tail, head): (Vec<_>, Vec<_>) = hops.iter().map(|hop| (flow.origin(hop) as u32, hop.to)).unzip();
    let way =
        |(arcs, amount): (Vec<usize>, Big)| (arcs.into_iter().map(|arc| hops[arc]).collect(), I::from_big(&amount));
    Ok(decompose(nodes, &tail, &head, amounts).into_iter().map(way).collect())
}
