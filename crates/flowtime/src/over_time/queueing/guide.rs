//! The backward search: from where, and until when, a given amount can still reach a deficit.
//!
//! Flow may wait, so a node that is of use at some tick is of use at every earlier one, and a single tick for each
//! node says it all. A node is marked again whenever a longer path lets it start later. Its marks then give the
//! distance to a deficit as a function of time, which steers many forward searches, and the nodes without marks are
//! the source side of a cut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flow::{QueueingFlow, Thresholds};
use super::push::Pusher;
use crate::math::{Int, NONE, count_leading};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// A node with this many marks may lie on a cycle that gains time. At 8, `padang-evacuate` took half as long
/// again.
const LAPS: u32 = 64;

/// The amount can reach a deficit from `node` if it is there by `tick`.
#[derive(Clone, Copy)]
struct Mark<I> {
    node: u32,
    tick: I,
    distance: f32,
    /// How many marks the node has with this one.
    count: u32,
    /// The next mark on the way to the deficit, and the position of the hop from there to here.
    parent: u32,
    hop: u32,
}

#[derive(Clone)]
pub(super) struct Guide<I> {
    marks: Vec<Mark<I>>,
    /// For each node, the tick after its latest mark's (0 without one), and that mark.
    latest: Vec<(I, u32)>,
    /// The ticks of the marks, by node and then rising, each with the least distance of that mark and the later ones.
    distances: Vec<(I, f32)>,
    /// Where each node's `distances` start.
    first_distance: Vec<u32>,
    queue: BinaryHeap<Reverse<u64>>,
    /// For each node, when the look for a cycle last passed it, and after how many hops.
    passed: Vec<(usize, usize)>,
    looks: usize,
    /// How many marks the search followed.
    pub work: usize,
}

impl<I: Int> Guide<I> {
    pub fn new(nodes: usize) -> Self {
        Guide {
            marks: Vec::new(),
            latest: vec![(I::ZERO, NONE); nodes],
            distances: Vec::new(),
            first_distance: vec![0; nodes + 1],
            queue: BinaryHeap::new(),
            passed: vec![(0, 0); nodes],
            looks: 0,
            work: 0,
        }
    }

    /// The first tick at which `node` is of no use.
    pub fn closing(&self, node: usize) -> I {
        self.latest[node].0
    }

    /// The length of the shortest known path to a deficit from `node` at `tick`, if there is one.
    pub fn distance(&self, node: usize, tick: I) -> Option<f32> {
        let distances = &self.distances[self.first_distance[node] as usize..self.first_distance[node + 1] as usize];
        distances.get(count_leading(distances, |entry| entry.0 < tick)).map(|entry| entry.1)
    }

    /// Searches afresh, cancelling the cycles that it meets. Returns whether the flow is unchanged, and the marks
    /// therefore exact.
    pub fn refresh(
        &mut self,
        flow: &mut QueueingFlow<I>,
        thresholds: Thresholds<I>,
        pusher: &mut Pusher<I>,
        control: Control,
    ) -> Result<bool, Error> {
        self.search_from(flow, &deficits(flow, thresholds.amount), thresholds, pusher, control)
    }

    /// [`refresh`](Self::refresh), for `targets` that each take flow until a tick.
    pub fn search_from(
        &mut self,
        flow: &mut QueueingFlow<I>,
        targets: &[(usize, I)],
        thresholds: Thresholds<I>,
        pusher: &mut Pusher<I>,
        control: Control,
    ) -> Result<bool, Error> {
        self.marks.clear();
        self.queue.clear();
        self.latest.fill((I::ZERO, NONE));
        self.work = 0;
        for &(node, tick) in targets {
            self.mark(
                flow,
                Mark { node: node as u32, tick, distance: 0.0, count: 0, parent: NONE, hop: NONE },
                thresholds.amount,
            );
        }
        let mut exact = true;
        while let Some(Reverse(key)) = self.queue.pop() {
            let (index, mark) = (key as u32, self.marks[key as u32 as usize]);
            if self.latest[mark.node as usize].1 != index {
                continue;
            }
            self.work += 1;
            if self.work.is_multiple_of(1024) {
                control.check()?;
            }
            if mark.count >= LAPS && mark.count.is_power_of_two() {
                exact &= !self.cancel_cycle(flow, index, thresholds.amount, pusher);
            }
            self.follow(flow, index, thresholds);
        }
        self.tabulate_distances();
        Ok(exact)
    }

    fn tabulate_distances(&mut self) {
        for (node, &(_, latest)) in self.latest.iter().enumerate() {
            let count = self.marks.get(latest as usize).map_or(0, |mark| mark.count);
            self.first_distance[node + 1] = self.first_distance[node] + count;
        }
        self.distances.resize(self.marks.len(), (I::ZERO, 0.0));
        for mark in self.marks.iter().rev() {
            let node = mark.node as usize;
            let (at, end) = (self.first_distance[node] + mark.count - 1, self.first_distance[node + 1]);
            let later = if at + 1 < end { self.distances[at as usize + 1].1 } else { f32::INFINITY };
            self.distances[at as usize] = (mark.tick, mark.distance.min(later));
        }
    }

    /// Marks the nodes from which one hop leads to the mark `index` in time.
    fn follow(&mut self, flow: &QueueingFlow<I>, index: u32, thresholds: Thresholds<I>) {
        let mark = self.marks[index as usize];
        for position in flow.net.hops_from(mark.node as usize) {
            let (from, hop) = (flow.net.hops[position].to as usize, flow.net.hops[position].back_to(mark.node));
            let rates = flow.net.rates(&hop);
            if from == flow.lender() || (!hop.forward && rates.is_zero()) {
                continue;
            }
            let ((before, after), (known, previous), open) = (hop.delays(), self.latest[from], &flow.net.open[from]);
            let start = if previous == NONE { open.start } else { known + thresholds.gain };
            let window = start - before..(mark.tick + I::ONE - after).min(open.end - before);
            if let Some(entry) = hop.first_entry(rates, window, thresholds.amount) {
                let (tick, distance) = (entry + before, mark.distance + hop.length);
                let mark = Mark { node: from as u32, tick, distance, count: 0, parent: index, hop: position as u32 };
                self.mark(flow, mark, thresholds.amount);
            }
        }
    }

    /// Records `mark`, as much later as the node's stock can stand in for the amount.
    fn mark(&mut self, flow: &QueueingFlow<I>, mut mark: Mark<I>, amount: I) {
        let (node, index) = (mark.node as usize, self.marks.len() as u32);
        mark.tick = flow.stock[node].latest_repayment(mark.tick, amount).min(flow.net.open[node].end - I::ONE);
        mark.count = self.marks.get(self.latest[node].1 as usize).map_or(1, |previous| previous.count + 1);
        self.marks.push(mark);
        self.latest[node] = (mark.tick + I::ONE, index);
        // Short paths first keep the flow simple; late marks first spare marking a node again.
        let key = mark.distance + (flow.net.horizon - mark.tick).share_of(flow.net.horizon);
        self.queue.push(Reverse(u64::from(key.to_bits()) << 32 | u64::from(index)));
    }

    /// Cancels the first cycle on the way from the mark `index` to its deficit. Returns whether it did.
    fn cancel_cycle(&mut self, flow: &mut QueueingFlow<I>, mut index: u32, amount: I, pusher: &mut Pusher<I>) -> bool {
        self.looks += 1;
        let mut hops: Vec<Hop<I>> = Vec::new();
        loop {
            let mark = self.marks[index as usize];
            let (look, position) = std::mem::replace(&mut self.passed[mark.node as usize], (self.looks, hops.len()));
            if look == self.looks {
                let cancelled = pusher.cancel(flow, &hops[position..], amount);
                if cancelled {
                    let latest = self.latest[mark.node as usize].1;
                    self.mark(flow, self.marks[latest as usize], amount);
                }
                return cancelled;
            }
            let Some(parent) = self.marks.get(mark.parent as usize) else { return false };
            hops.push(flow.net.hops[mark.hop as usize].back_to(parent.node));
            index = mark.parent;
        }
    }
}

/// The sinks that lack something and the sources in debt, each with the last tick at which it can take `amount`.
fn deficits<I: Int>(flow: &QueueingFlow<I>, amount: I) -> Vec<(usize, I)> {
    let last_tick = |node: usize| {
        if flow.excess[node] < I::ZERO {
            Some(flow.net.horizon - I::ONE)
        } else if flow.supply[node] > I::ZERO {
            let hop = flow.debt_hop(node);
            let debt = Some(&flow.net.inflow[hop.arc as usize]).filter(|debt| !debt.is_zero())?;
            hop.first_entry(debt, I::ZERO..flow.net.horizon, debt.amount_up_to(amount))
        } else {
            None
        }
    };
    (0..flow.lender()).filter_map(|node| Some((node, last_tick(node)?))).collect()
}
