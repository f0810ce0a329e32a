//! The forward search: a path on which a given amount can get from one excess to a deficit.
//!
//! A label is the tick by which the whole amount has arrived at a node. A node is labelled again when a path gets
//! there earlier, by taking back flow or by borrowing stock, so a path may visit a node more than once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flow::{QueueingFlow, Thresholds};
use super::guide::Guide;
use super::push::Stop;
use crate::math::{Int, NONE};

/// How much more the distance ahead counts than the way already gone. Above 1 the search heads for the goal and
/// does not insist on a shortest path. The evacuations took 1.8 times as long at 1, and 1.5 times at 4.
const GREED: f32 = 2.0;

#[derive(Clone, Copy)]
struct Label<I> {
    node: u32,
    tick: I,
    length: f32,
    parent: u32,
    hop: u32,
    /// The node's tick before this label.
    replaced: I,
}

pub(super) enum SearchEnd<'a, I> {
    Path(&'a [Stop<I>]),
    NoPath,
    OutOfBudget,
}

#[derive(Clone)]
pub(super) struct ForwardSearch<I> {
    /// The earliest tick of each node in this search or a failed one, whose labels lead nowhere and so are kept.
    reached: Vec<I>,
    labels: Vec<Label<I>>,
    queue: BinaryHeap<Reverse<u64>>,
    path: Vec<Stop<I>>,
    /// How many more labels the searches may follow.
    budget: usize,
}

impl<I: Int> ForwardSearch<I> {
    pub fn new(nodes: usize) -> Self {
        ForwardSearch {
            reached: vec![I::MAX; nodes],
            labels: Vec::new(),
            queue: BinaryHeap::new(),
            path: Vec::new(),
            budget: 0,
        }
    }

    /// Forgets all failures.
    pub fn reset(&mut self, budget: usize) {
        self.reached.fill(I::MAX);
        self.budget = budget;
    }

    /// Searches from `source`, only where `guide` knows a way on. `insist` goes on past the budget.
    pub fn find(
        &mut self,
        flow: &QueueingFlow<I>,
        source: usize,
        thresholds: Thresholds<I>,
        guide: Option<&Guide<I>>,
        insist: bool,
    ) -> SearchEnd<'_, I> {
        let tick = flow.stock[source].earliest_loan(flow.net.horizon, thresholds.amount);
        self.search(flow, (source, tick), thresholds, guide, insist)
    }

    fn search(
        &mut self,
        flow: &QueueingFlow<I>,
        (source, tick): (usize, I),
        thresholds: Thresholds<I>,
        guide: Option<&Guide<I>>,
        insist: bool,
    ) -> SearchEnd<'_, I> {
        self.labels.clear();
        self.queue.clear();
        if tick < self.reached[source] {
            self.label(
                flow,
                guide,
                Label { node: source as u32, tick, length: 0.0, parent: NONE, hop: NONE, replaced: tick },
            );
        }
        while let Some(Reverse(key)) = self.queue.pop() {
            let (index, label) = (key as u32, self.labels[key as u32 as usize]);
            if label.tick > self.reached[label.node as usize] {
                continue;
            }
            if self.budget == 0 && !insist {
                return SearchEnd::OutOfBudget;
            }
            self.budget = self.budget.saturating_sub(1);
            if let Some(hop) = self.follow(flow, index, thresholds, guide) {
                self.trace(index, hop);
                return SearchEnd::Path(&self.path);
            }
        }
        SearchEnd::NoPath
    }

    /// Labels what a unit can reach from `source` at tick 0, in a flow without deficits, within a `budget` of labels.
    pub fn flood(&mut self, flow: &QueueingFlow<I>, source: usize, budget: usize) {
        self.reset(budget);
        self.search(flow, (source, I::ZERO), Thresholds { amount: I::ONE, gain: I::ZERO }, None, false);
    }

    /// The earliest tick at which a search in vain has come to `node`; `I::MAX` if none has.
    pub fn reached(&self, node: usize) -> I {
        self.reached[node]
    }

    /// Labels the nodes one hop from the label `index`, unless a hop reaches a deficit: that one is returned.
    fn follow(
        &mut self,
        flow: &QueueingFlow<I>,
        index: u32,
        thresholds: Thresholds<I>,
        guide: Option<&Guide<I>>,
    ) -> Option<u32> {
        let label = self.labels[index as usize];
        for position in flow.net.hops_from(label.node as usize) {
            let hop = &flow.net.hops[position];
            let (rates, to) = (flow.net.rates(hop), hop.to as usize);
            if !hop.forward && rates.is_zero() {
                continue;
            }
            let (before, after) = hop.delays();
            let window = label.tick - before..flow.net.deadline(hop).min(self.reached[to] - thresholds.gain - after);
            let amount = if to == flow.lender() { rates.amount_up_to(thresholds.amount) } else { thresholds.amount };
            let Some(entry) = hop.last_entry(rates, window, amount) else { continue };
            if flow.excess[to] < I::ZERO {
                return Some(position as u32);
            }
            let (tick, length) = (flow.stock[to].earliest_loan(entry + after, amount), label.length + hop.length);
            self.label(
                flow,
                guide,
                Label { node: hop.to, tick, length, parent: index, hop: position as u32, replaced: tick },
            );
        }
        None
    }

    fn label(&mut self, flow: &QueueingFlow<I>, guide: Option<&Guide<I>>, mut label: Label<I>) {
        let node = label.node as usize;
        let rest = match guide {
            Some(guide) => guide.distance(node, label.tick),
            None => Some(flow.net.to_sink[node].min(flow.net.horizon).share_of(flow.net.horizon)),
        };
        let Some(rest) = rest else { return };
        label.replaced = std::mem::replace(&mut self.reached[node], label.tick);
        self.queue.push(Reverse(u64::from((label.length + GREED * rest).to_bits()) << 32 | self.labels.len() as u64));
        self.labels.push(label);
    }

    /// Collects the path that ends with `hop` after the label `index`, and takes this search's labels back.
    fn trace(&mut self, mut index: u32, mut hop: u32) {
        self.path.clear();
        while let Some(label) = self.labels.get(index as usize) {
            self.path.push(Stop { node: label.node, tick: label.tick, hop });
            (index, hop) = (label.parent, label.hop);
        }
        self.path.reverse();
        for label in self.labels.iter().rev() {
            self.reached[label.node as usize] = label.replaced;
        }
    }
}
