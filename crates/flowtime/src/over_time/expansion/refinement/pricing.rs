//! The cheapest way on from every node at every time, in the whole network, at given tolls and prices of the sinks.
//!
//! Method: Dijkstra's, back from the sinks, with several labels to a node. A label says that flow which is at the node
//! before some time can finish for some cost. Labels are taken by rising cost, and kept if they last longer than all
//! before. They are the levels of prices that charge no arc more than its toll, so they prove a bound.
//!
//! A way is of interest only if some source could take it for less than its own price. That *ceiling* cuts off the
//! labels, so most nodes get none.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use crate::graph::shortest_paths;
use crate::math::{Adjacency, Big, Int, NONE, bits};
use crate::model::{Control, Error, with_int};
use crate::over_time::expansion::found::Levels;
use crate::reduce::ScaledNetwork;

const LABELS_PER_CHECK: usize = 1 << 14;

/// What ways are priced with.
#[derive(Default)]
pub(super) struct Tariff {
    /// Each source and each sink, with its price.
    pub sources: Vec<(u32, Big)>,
    pub sinks: Vec<(u32, Big)>,
    /// For some arcs, windows in order, each with its toll.
    pub tolls: BTreeMap<u32, Vec<(Range<Big>, Big)>>,
}

pub(super) struct Priced {
    /// For each node, from time 0.
    pub levels: Vec<Levels>,
    /// The arcs of the ways that cost a source less than its price.
    pub gaining: Vec<u32>,
}

/// Flow that is at `node` before `until` can finish for `cost`, along `arc` to the label `next`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label<I> {
    cost: Reverse<I>,
    until: I,
    node: u32,
    arc: u32,
    next: u32,
}

pub(super) struct Pricing<'a> {
    scaled: &'a ScaledNetwork,
    cost: &'a [Big],
    deadline: &'a Big,
    entering: Adjacency,
    /// Of the largest cost or time.
    bits: usize,
}

impl<'a> Pricing<'a> {
    /// No `cost` may be negative.
    pub fn new(scaled: &'a ScaledNetwork, cost: &'a [Big], deadline: &'a Big) -> Self {
        let entering = Adjacency::new(scaled.supply.len(), scaled.arcs.iter().map(|arc| arc.head));
        let last_change = scaled.last_change();
        let times = scaled.arcs.iter().map(|arc| &arc.transit).chain([deadline, &last_change]);
        Pricing { scaled, cost, deadline, entering, bits: times.chain(cost).map(bits).max().unwrap_or(0) }
    }

    pub fn prices(&self, tariff: &Tariff, control: Control) -> Result<Priced, Error> {
        let tolls = tariff.tolls.values().flatten().map(|(_, toll)| toll);
        let values = tariff.sources.iter().chain(&tariff.sinks).map(|(_, price)| price).chain(tolls);
        with_int!(values.map(bits).fold(self.bits, usize::max) + 3, I => self.prices_in::<I>(tariff, control))
    }

    fn prices_in<I: Int>(&self, tariff: &Tariff, control: Control) -> Result<Priced, Error> {
        let ceiling = self.ceilings::<I>(tariff);
        let labels = self.labels(tariff, &ceiling, control)?;
        let (mut levels, mut covered) = (vec![Levels::new(); ceiling.len()], vec![Big::ZERO; ceiling.len()]);
        for label in &labels {
            let start = std::mem::replace(&mut covered[label.node as usize], label.until.to_big());
            levels[label.node as usize].push((start, label.cost.0.to_big()));
        }
        for ((levels, covered), ceiling) in levels.iter_mut().zip(covered).zip(ceiling) {
            levels.extend((covered < *self.deadline || levels.is_empty()).then(|| (covered, ceiling.to_big())));
            levels.dedup_by(|next, last| next.1 == last.1);
        }
        let mut price = vec![None; levels.len()];
        tariff.sources.iter().for_each(|(node, own)| price[*node as usize] = Some(I::from_big(own)));
        // A label comes after the one that it leads to.
        let (mut gaining, mut is_on_way) = (Vec::new(), vec![false; labels.len()]);
        for (index, label) in labels.iter().enumerate().rev().filter(|(_, label)| label.arc != NONE) {
            if is_on_way[index] || price[label.node as usize].is_some_and(|price| label.cost.0 < price) {
                is_on_way[label.next as usize] = true;
                gaining.push(label.arc);
            }
        }
        Ok(Priced { levels, gaining })
    }

    /// For each node, the most that a source has left of its price on getting there; at least the lowest price.
    fn ceilings<I: Int>(&self, Tariff { sources, sinks, .. }: &Tariff) -> Vec<I> {
        let (arcs, nodes) = (&self.scaled.arcs, self.scaled.supply.len());
        let prices = || sources.iter().chain(sinks).map(|(_, price)| I::from_big(price));
        let [lowest, highest] = [I::min, I::max].map(|pick| prices().reduce(pick).unwrap_or(I::ZERO));
        // The search starts at an added node, with an arc to each source.
        let tails = arcs.iter().map(|arc| arc.tail).chain(sources.iter().map(|_| nodes as u32));
        let leaving = Adjacency::new(nodes + 1, tails);
        let cross = |arc: usize| match arc.checked_sub(arcs.len()) {
            Some(source) => Some((sources[source].0, highest - I::from_big(&sources[source].1))),
            None => Some((arcs[arc].head, I::from_big(&self.cost[arc]))),
        };
        let distances = shortest_paths(&leaving, [nodes], cross).distance;
        distances[..nodes].iter().map(|&distance| highest - distance.min(highest - lowest)).collect()
    }

    /// All labels below the `ceiling`, by rising cost.
    fn labels<I: Int>(&self, tariff: &Tariff, ceiling: &[I], control: Control) -> Result<Vec<Label<I>>, Error> {
        let until = I::from_big(self.deadline);
        let end = |(node, price): &(u32, Big)| Label {
            cost: Reverse(I::from_big(price)),
            until,
            node: *node,
            arc: NONE,
            next: NONE,
        };
        let ends = tariff.sinks.iter().map(end).filter(|label| label.cost.0 < ceiling[label.node as usize]);
        let (mut queue, mut labels, mut covered) =
            (BinaryHeap::from_iter(ends), Vec::new(), vec![I::ZERO; ceiling.len()]);
        while let Some(label) = queue.pop() {
            if label.until <= covered[label.node as usize] {
                continue;
            } else if labels.len().is_multiple_of(LABELS_PER_CHECK) {
                control.check()?;
            }
            covered[label.node as usize] = label.until;
            for &arc in self.entering.of(label.node as usize) {
                let (node, transit) = (self.scaled.arcs[arc as usize].tail, &self.scaled.arcs[arc as usize].transit);
                let (base, last) =
                    (label.cost.0 + I::from_big(&self.cost[arc as usize]), label.until - I::from_big(transit));
                let mut offer = |window: Range<I>, toll: I| {
                    let (cost, until) = (base + toll, self.open_until(arc, window.end.min(last)));
                    if window.start.max(covered[node as usize]) < until && cost < ceiling[node as usize] {
                        queue.push(Label { cost: Reverse(cost), until, node, arc, next: labels.len() as u32 });
                    }
                };
                let mut free_from = I::ZERO;
                for (window, toll) in tariff.tolls.get(&arc).into_iter().flatten() {
                    let [start, end] = [&window.start, &window.end].map(I::from_big);
                    offer(std::mem::replace(&mut free_from, end)..start, I::ZERO);
                    offer(start..end, I::from_big(toll));
                }
                offer(free_from..until, I::ZERO);
            }
            labels.push(label);
        }
        Ok(labels)
    }

    /// The end of the last moment before `end` at which `arc` is open; at most 0 if there is none.
    fn open_until<I: Int>(&self, arc: u32, end: I) -> I {
        let Some(periods) = self.scaled.periods.get(&arc) else { return end };
        let begun = &periods[..periods.partition_point(|(start, _)| I::from_big(start) < end)];
        let closed = begun.iter().rev().take_while(|(_, capacity)| *capacity == Some(Big::ZERO));
        closed.last().map_or(end, |(start, _)| I::from_big(start))
    }
}
