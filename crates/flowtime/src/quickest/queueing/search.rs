//! The search for augmenting paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flow::{Flow, Stop};
use super::rates::Room;
use crate::int::Int;
use crate::knob;
use crate::static_flow::NONE;

#[derive(Clone, Copy)]
struct Label<I> {
    node: u32,
    tick: I,
    parent: u32,
    hop: u32,
    length: f32,
}

pub(super) struct Search<I> {
    /// The earliest tick at which each node has been reached, by this search or by a failed one.
    pub reached: Vec<I>,
    labels: Vec<Label<I>>,
    undo: Vec<(u32, I)>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    pub path: Vec<Stop<I>>,
    pub work: u64,
    pub guide: Vec<f32>,
}

impl<I: Int> Search<I> {
    pub fn new(nodes: usize) -> Self {
        Search {
            reached: vec![I::MAX; nodes],
            labels: Vec::new(),
            undo: Vec::new(),
            queue: BinaryHeap::new(),
            path: Vec::new(),
            work: 0,
            guide: vec![0.0; nodes],
        }
    }

    pub fn find(&mut self, flow: &Flow<I>, source: usize, amount: I, gain: I) -> Option<usize> {
        self.labels.clear();
        self.undo.clear();
        self.queue.clear();
        let tick = flow.stock[source].earliest_loan(flow.horizon, amount);
        if tick >= self.reached[source] {
            return None;
        }
        let (wl, wt, wg, wh) = (
            knob!("WL", 1.0) as f32,
            knob!("WT", 0.0) as f32,
            knob!("WG", 0.0) as f32,
            knob!("WH", 0.001) as f32 * flow.horizon.to_f64() as f32,
        );
        self.label(Label { node: source as u32, tick, parent: NONE, hop: NONE, length: 0.0 }, 0.0);
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let label = self.labels[index as usize];
            if label.tick > self.reached[label.node as usize] {
                continue;
            }
            self.work += 1;
            for position in flow.hops_from(label.node as usize) {
                let hop = &flow.hops[position];
                let (rates, to) = (&flow.rates[hop.arc as usize], hop.to as usize);
                if matches!(hop.room, Room::Used) && rates.is_empty() {
                    continue;
                }
                let (before, after) = hop.delays();
                let window = label.tick - before..flow.deadline(hop).min(self.reached[to] - gain - after);
                if window.is_empty() {
                    continue;
                }
                let Some(entry) = rates.last_entry(hop.room, window, amount) else { continue };
                if flow.excess[to] < I::ZERO {
                    self.trace(index, position as u32);
                    return Some(to);
                }
                let tick = flow.stock[to].earliest_loan(entry + after, amount);
                let length = label.length + wl * hop.transit.to_f64() as f32 + wh;
                let key = length + wt * tick.to_f64() as f32 + wg * flow.to_sink[to].to_f64() as f32;
                self.label(Label { node: hop.to, tick, parent: index, hop: position as u32, length }, key);
            }
        }
        None
    }

    fn label(&mut self, label: Label<I>, key: f32) {
        self.undo.push((label.node, std::mem::replace(&mut self.reached[label.node as usize], label.tick)));
        self.queue.push(Reverse((key.to_bits(), self.labels.len() as u32)));
        self.labels.push(label);
    }

    fn trace(&mut self, mut index: u32, mut hop: u32) {
        self.path.clear();
        while index != NONE {
            let label = self.labels[index as usize];
            self.path.push(Stop { node: label.node, tick: label.tick, hop });
            (index, hop) = (label.parent, label.hop);
        }
        self.path.reverse();
        for &(node, tick) in self.undo.iter().rev() {
            self.reached[node as usize] = tick;
        }
    }
}
