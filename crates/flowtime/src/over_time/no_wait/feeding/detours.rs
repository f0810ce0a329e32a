//! The nearest source that can get to a lane at a given tick, whatever the quotas say.
//!
//! Method: A* backwards from the lane. Each node is labelled once, at the first time that the search meets it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::links::{Feeder, Lane, Link, Opening, Wait};
use crate::math::Int;

/// What a way counts, as a share of the horizon, for each halving of its rectangle.
const HALVING: f32 = 0.02;
/// And for narrowing or shortening the rectangle at all.
const SPLIT: f32 = 0.004;

/// The search is at the start of `link` at `tick`, and `rate` can go on from there.
#[derive(Clone, Copy)]
struct Label<I> {
    link: Link<I>,
    /// The label that is nearer to the lane.
    parent: Option<usize>,
    tick: I,
    rate: I,
    length: f32,
}

pub(super) struct DetourSearch<I> {
    labels: Vec<Label<I>>,
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    is_settled: Vec<bool>,
    /// The least wait of the links that were closed.
    wait: Wait<I>,
}

impl<I: Int> DetourSearch<I> {
    pub fn new(nodes: usize) -> Self {
        DetourSearch { labels: Vec::new(), queue: BinaryHeap::new(), is_settled: vec![false; nodes], wait: I::MAX }
    }

    pub fn find(&mut self, opening: &Opening<I>, lane: &Lane<I>) -> Result<Feeder<I>, Wait<I>> {
        self.labels.drain(..).for_each(|label| self.is_settled[label.link.from] = false);
        self.queue.clear();
        self.wait = I::MAX;
        lane.joins.iter().for_each(|&join| self.offer(opening, join, None));
        let flow = opening.flow;
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let Label { link: Link { from: node, .. }, rate, .. } = self.labels[index];
            if node >= flow.first_hub {
                let indices = std::iter::successors(Some(index), |&index| self.labels[index].parent);
                let mut links: Vec<_> = indices.map(|index| self.labels[index].link).collect();
                links.reverse();
                return Ok(Feeder { links, rate });
            } else if !std::mem::replace(&mut self.is_settled[node], true) {
                for hop in flow.net.hops[flow.net.hops_from(node)].iter().filter(|hop| !hop.forward) {
                    self.offer(opening, Link::road(flow, hop.back_to(node as u32)), Some(index));
                }
            }
        }
        Err(self.wait)
    }

    /// Queues a label for `link`, which ends where `parent` starts, or else on the lane.
    fn offer(&mut self, opening: &Opening<I>, link: Link<I>, parent: Option<usize>) {
        if self.is_settled[link.from] {
            return;
        }
        let from_label = |index: usize| (self.labels[index].tick, self.labels[index].rate, self.labels[index].length);
        let (tick, wanted, length) = parent.map_or((opening.tick, opening.rate, 0.0), from_label);
        let rate = match opening.pass(&link, tick, wanted) {
            Ok(rate) => rate,
            Err(wait) => return self.wait = self.wait.min(wait),
        };
        let net = &opening.flow.net;
        let width = (opening.reserves.typical / rate).min(net.open[link.from].end + link.delay - tick);
        let loss = |kept: I, whole: I| if kept < whole { SPLIT - HALVING * kept.share_of(whole).log2() } else { 0.0 };
        let length = length
            + link.delay.share_of(net.horizon)
            + loss(rate, wanted)
            + loss(link.lasts(net, tick, rate, width), width);
        // A join goes back in time by less than the horizon, so this is positive, and its bits are in order.
        let estimate = 2.0 + length + opening.reserves.ready[link.from].share_of(net.horizon);
        self.queue.push(Reverse((estimate.to_bits(), self.labels.len())));
        self.labels.push(Label { link, parent, tick: tick - link.delay, rate, length });
    }
}
