//! Steps 1-3 of Skutella's algorithm as the paper states them, with the source × sink table that `solve` avoids.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::adjacency::Adjacency;
use crate::cheapest::{Cheapest, cheapest};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::plain::{Plain, PlainArc, Scaling};
use crate::static_flow::shortest_paths::shortest_paths;
use crate::{ArcId, Error, Monitor, Network, NodeId, Number, Outcome};

/// The table takes 48 bytes for each pair.
const MAX_PAIRS: usize = 20_000_000;

/// A source and a sink that a route joins.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// Where the route starts.
    pub source: NodeId,
    /// Where it ends.
    pub sink: NodeId,
    /// The cost of the cheapest route (step 1).
    pub cost: Number,
    /// What an optimal transportation plan sends from the source to the sink (step 2).
    pub amount: Number,
    /// Whether `dual[source] − dual[sink]` equals `cost`. Only active pairs exchange flow in a cheapest schedule.
    pub active: bool,
}

/// Which arcs a schedule of least cost may use, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The least cost.
    pub cost: Number,
    /// Every pair that a route joins, by source and then by sink.
    pub pairs: Vec<Pair>,
    /// An optimal dual of the transportation problem: a value for each terminal.
    pub dual: BTreeMap<NodeId, Number>,
    /// The arcs on cheapest routes of active pairs (step 3).
    pub admissible: Vec<ArcId>,
}

/// Shows the steps that lead from a network to its admissible arcs, for up to 20 million source-sink pairs.
///
/// ```
/// let mut builder = flowtime::Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// let cheap = builder.arc(depot, shop, 2, 5, 1)?;
/// builder.arc(depot, shop, 9, 1, 4)?;
/// builder.supply(depot, 7).supply(shop, -7);
///
/// let explanation = flowtime::explain(&builder.build()?, &())?.solved().unwrap();
/// assert_eq!(explanation.admissible, [cheap]);
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn explain(network: &Network, monitor: &dyn Monitor) -> Result<Outcome<Explanation>, Error> {
    let side = |sign: fn(&Number) -> bool| network.node_ids().filter(|&node| sign(&network[node].supply)).collect();
    let (sources, sinks): (Vec<_>, Vec<_>) = (side(Number::is_positive), side(Number::is_negative));
    if sources.len().saturating_mul(sinks.len()) > MAX_PAIRS {
        let (sources, sinks) = (sources.len(), sinks.len());
        return Err(Error::TooLarge(format!(
            "{sources} sources and {sinks} sinks make more than {MAX_PAIRS} pairs to explain; solving has no such limit"
        )));
    }
    let control = Control::new(monitor, None);
    let plain = Plain::new(network, Scaling::default())?;
    control.report("finding the least cost", None, None);
    cheapest(&plain, control)?.try_map(|cheapest| {
        let steps = Steps::new(&plain, &cheapest, &sources, &sinks);
        control.report("finding the cheapest routes", None, None);
        let pairs = with_int!(bits(&steps.reduced.iter().sum()) + 2, I => steps.pairs::<I>(control))?;
        Ok(Explanation {
            cost: pairs.iter().map(|pair| &pair.cost * &pair.amount).sum(),
            pairs,
            dual: sources
                .iter()
                .chain(&sinks)
                .map(|&node| (node, steps.price(steps.potential(node).clone())))
                .collect(),
            admissible: steps.admissible(),
        })
    })
}

struct Steps<'a> {
    plain: &'a Plain,
    cheapest: &'a Cheapest,
    sources: &'a [NodeId],
    sinks: &'a [NodeId],
    leaving: Adjacency,
    reduced: Vec<Big>,
}

impl<'a> Steps<'a> {
    fn new(plain: &'a Plain, cheapest: &'a Cheapest, sources: &'a [NodeId], sinks: &'a [NodeId]) -> Self {
        let potential = |node: u32| &cheapest.potential[node as usize];
        let reduced = plain.arcs.iter().map(|arc| &arc.cost - potential(arc.tail) + potential(arc.head)).collect();
        let leaving = Adjacency::new(plain.supply.len(), plain.arcs.iter().map(|arc| arc.tail));
        Steps { plain, cheapest, sources, sinks, leaving, reduced }
    }

    fn holder(&self, node: NodeId) -> usize {
        self.plain.holder[node.index()] as usize
    }

    fn potential(&self, node: NodeId) -> &Big {
        &self.cheapest.potential[self.holder(node)]
    }

    fn price(&self, cost: Big) -> Number {
        Number::from_big(cost) * &self.plain.units.cost
    }

    fn pairs<I: Int>(&self, control: Control) -> Result<Vec<Pair>, Error> {
        let (plan, unit) = (self.plan(), &self.plain.units.rate * &self.plain.units.step);
        let arcs = self.plain.arcs.iter().zip(&self.reduced);
        let arcs: Vec<(u32, I)> = arcs.map(|(arc, reduced)| (arc.head, I::from_big(reduced))).collect();
        let row = |&source: &NodeId| {
            control.check()?;
            let distance = shortest_paths(&self.leaving, [self.holder(source)], |arc| Some(arcs[arc])).distance;
            let pair = |&sink: &NodeId| {
                let reduced = Some(distance[self.holder(sink)]).filter(|&reduced| reduced != I::MAX)?;
                let amount = plan.get(&(self.holder(source), self.holder(sink)));
                Some(Pair {
                    source,
                    sink,
                    cost: self.price(reduced.to_big() + self.potential(source) - self.potential(sink)),
                    amount: amount.map_or(Number::ZERO, |amount| Number::from_big(amount.clone()) * &unit),
                    active: reduced == I::ZERO,
                })
            };
            Ok(self.sinks.iter().filter_map(pair).collect())
        };
        let rows: Vec<Vec<Pair>> = self.sources.par_iter().map(row).collect::<Result<_, Error>>()?;
        Ok(rows.into_iter().flatten().collect())
    }

    /// Splits the static flow, which lies on a forest, into amounts between pairs of holders.
    fn plan(&self) -> BTreeMap<(usize, usize), Big> {
        let (mut flow, mut excess) = (self.cheapest.flow.clone(), self.plain.supply.clone());
        let mut plan = BTreeMap::new();
        for source in 0..excess.len() {
            while excess[source] > Big::ZERO {
                let (mut node, mut path) = (source, Vec::new());
                while excess[node] >= Big::ZERO {
                    let arc = self.leaving.of(node).iter().find(|&&arc| !flow[arc as usize].is_zero());
                    let arc = *arc.expect("what enters a node without demand leaves it") as usize;
                    path.push(arc);
                    node = self.plain.arcs[arc].head as usize;
                }
                let amount = path.iter().map(|&arc| &flow[arc]).fold(&excess[source], Ord::min).clone();
                let amount = amount.min(-&excess[node]);
                path.iter().for_each(|&arc| flow[arc] -= &amount);
                excess[source] -= &amount;
                excess[node] += &amount;
                *plan.entry((source, node)).or_insert(Big::ZERO) += amount;
            }
        }
        plan
    }

    /// The tight arcs that tight paths join to a source and to a sink.
    fn admissible(&self) -> Vec<ArcId> {
        let arcs = &self.plain.arcs;
        let reach = |adjacency: &Adjacency, roots: &[NodeId], end: fn(&PlainArc) -> u32| {
            let roots = roots.iter().map(|&node| self.holder(node));
            shortest_paths(adjacency, roots, |arc| self.reduced[arc].is_zero().then(|| (end(&arcs[arc]), 0_i64)))
                .distance
        };
        let entering = Adjacency::new(self.plain.supply.len(), arcs.iter().map(|arc| arc.head));
        let from_source = reach(&self.leaving, self.sources, |arc| arc.head);
        let to_sink = reach(&entering, self.sinks, |arc| arc.tail);
        let tight = arcs.iter().zip(&self.reduced).filter(|(_, reduced)| reduced.is_zero()).map(|(arc, _)| arc);
        let joined = tight.filter(|arc| from_source[arc.tail as usize] == 0 && to_sink[arc.head as usize] == 0);
        joined.filter_map(|arc| arc.origin).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_figure_2_has_its_costs_plan_dual_and_subnetwork() {
        let mut builder = Network::builder();
        let [s1, s2, v, t1, t2] = ["s1", "s2", "v", "t1", "t2"].map(|name| builder.node(name));
        let arcs = [(s1, v, 0, 0), (s2, v, 0, 1), (s2, t2, 1, 0), (v, t1, 0, 0), (v, t2, 0, 0)]
            .map(|(from, to, transit, cost)| builder.arc(from, to, 1, transit, cost).unwrap());
        builder.supply(s1, 1).supply(s2, Number::ratio(3, 2)).supply(t1, Number::ratio(-3, 2)).supply(t2, -1);
        let explanation = explain(&builder.build().unwrap(), &()).unwrap().solved().unwrap();

        let table: Vec<_> = explanation.pairs.iter().map(|p| format!("{} {} {}", p.cost, p.amount, p.active)).collect();
        assert_eq!(table, ["0 1 true", "0 0 false", "1 1/2 true", "0 1 true"]);
        assert_eq!(explanation.dual.values().map(Number::to_string).collect::<Vec<_>>(), ["0", "1", "0", "1"]);
        assert_eq!(explanation.admissible, arcs[..4]);
        assert_eq!(explanation.cost, Number::ratio(1, 2));
    }
}
