//! The two ways in which a flow changes: along an augmenting path, and round a cycle that gains time.

use super::flow::QueueingFlow;
use super::stock::Bend;
use crate::math::{Int, StepFunction};
use crate::over_time::residual::Hop;

/// One stop of an augmenting path: a node, the tick that the search had there, and the position of the next hop.
#[derive(Clone, Copy)]
pub(super) struct Stop<I> {
    pub node: u32,
    pub tick: I,
    pub hop: u32,
}

/// Changes flows, and keeps the buffers for doing so.
#[derive(Clone)]
pub(super) struct Pusher<I> {
    /// What enters each hop of the path.
    entered: Vec<StepFunction<I>>,
    arriving: StepFunction<I>,
    ready: StepFunction<I>,
    breakpoints: Vec<(I, I)>,
    bends: Vec<Bend<I>>,
    /// For each node of the path, its last stop.
    last_stop: Vec<usize>,
    /// For each stop, whether the path has taken its hop before.
    is_repeat: Vec<bool>,
}

impl<I: Int> Pusher<I> {
    pub fn new(nodes: usize) -> Self {
        let (arriving, ready, last_stop) = (StepFunction::ZERO, StepFunction::ZERO, vec![0; nodes]);
        Pusher {
            entered: Vec::new(),
            arriving,
            ready,
            breakpoints: Vec::new(),
            bends: Vec::new(),
            last_stop,
            is_repeat: Vec::new(),
        }
    }

    /// Sends as much as it can from the excess at the start of `path` to the deficit at its end.
    pub fn augment(&mut self, flow: &mut QueueingFlow<I>, path: &[Stop<I>]) {
        let (source, target) = (path[0].node as usize, flow.net.hops[path[path.len() - 1].hop as usize].to as usize);
        let amount = self.rehearse(flow, path, flow.excess[source].min(-flow.excess[target]));
        // The first units of each packet form a valid flow by themselves.
        self.entered[..path.len()].iter_mut().for_each(|packet| packet.truncate(amount));
        if flow.waits_at_home {
            self.put_off(flow, path);
        }
        self.arriving.clear();
        for (stop, packet) in path.iter().zip(&mut self.entered) {
            let hop = flow.net.hops[stop.hop as usize];
            let (before, after) = hop.delays();
            flow.net.load(&hop, packet, &mut self.breakpoints);
            packet.shift(before);
            flow.stock[stop.node as usize].book(&self.arriving, packet, &mut self.bends);
            packet.shift(after - before);
            std::mem::swap(&mut self.arriving, packet);
        }
        flow.stock[target].book(&self.arriving, &StepFunction::ZERO, &mut self.bends);
        flow.excess[source] -= amount;
        flow.excess[target] += amount;
    }

    /// Lets the packets take each hop as late as the next allows, so that they wait at home and not on the way.
    fn put_off(&mut self, flow: &QueueingFlow<I>, path: &[Stop<I>]) {
        // A hop that is taken again must keep to the ticks before its first use.
        for index in (0..path.len() - 1).rev().filter(|&index| !self.is_repeat[index]) {
            let [hop, next] = [index, index + 1].map(|stop| flow.net.hops[path[stop].hop as usize]);
            self.ready.copy_from(&self.entered[index + 1]);
            self.ready.shift(next.delays().0 - hop.delays().1);
            let packet = &mut self.entered[index];
            if self.ready == *packet {
                continue;
            }
            packet.later_of(&self.ready, &mut self.arriving);
            let (&start, &end) = packet.start().zip(self.arriving.end()).expect("an augmenting path carries flow");
            self.arriving.mirror();
            flow.net.rates(&hop).mirror_part(start..end, &mut self.ready);
            self.ready.queue(&self.arriving, -start, |rate| hop.room(rate), packet);
            packet.mirror();
        }
    }

    /// Lets `amount` take each hop as early as it can, queueing where it must, and returns how much gets through.
    ///
    /// A path may come back to a node at an earlier tick. Each visit then keeps to its own stretch of time, so that
    /// no stock or capacity counts twice. The first unit is never later than the search's ticks, so it gets through.
    fn rehearse(&mut self, flow: &QueueingFlow<I>, path: &[Stop<I>], mut amount: I) -> I {
        if self.entered.len() < path.len() {
            self.entered.resize(path.len(), StepFunction::ZERO);
        }
        for (index, stop) in path.iter().enumerate() {
            self.last_stop[stop.node as usize] = index;
        }
        self.arriving.clear();
        self.is_repeat.clear();
        let mut revisited: Vec<&Stop<I>> = Vec::new();
        for (index, (stop, entered)) in path.iter().zip(&mut self.entered).enumerate() {
            let (node, hop) = (stop.node as usize, flow.net.hops[stop.hop as usize]);
            let (before, after) = hop.delays();
            let earlier = || revisited.iter().rev().filter(|other| other.node == stop.node);
            let until = earlier().next().map_or(flow.net.horizon, |other| other.tick);
            let shared = earlier().find(|other| other.hop == stop.hop).map_or(I::MAX, |other| other.tick - before);
            self.is_repeat.push(shared < I::MAX);
            let is_last = self.last_stop[node] == index;
            if !is_last {
                revisited.push(stop);
            }
            let from = if is_last { I::ZERO } else { stop.tick };
            flow.stock[node].release(&self.arriving, amount, from..until, &mut self.ready);
            self.ready.shift(-before);
            flow.net.rates(&hop).queue(
                &self.ready,
                flow.net.deadline(&hop).min(shared),
                |rate| hop.room(rate),
                entered,
            );
            amount = entered.amount();
            assert!(amount > I::ZERO, "an augmenting path carries flow");
            self.arriving.copy_from(entered);
            self.arriving.shift(after);
        }
        amount
    }

    /// Sends flow round the simple `cycle` at every tick at which it has room, if the cycle ends earlier than it
    /// starts and at least `least` fits. The time gained becomes stock at its last node. Returns whether it did.
    ///
    /// A search would otherwise follow such a cycle lap after lap, as often as the horizon allows.
    pub fn cancel(&mut self, flow: &mut QueueingFlow<I>, cycle: &[Hop<I>], least: I) -> bool {
        let gain = -Hop::delay_along(cycle);
        if gain <= I::ZERO {
            return false;
        }
        let node = cycle[cycle.len() - 1].to as usize;
        let packet = &mut flow.net.room_along(cycle, flow.net.open[node].start);
        if packet.amount_up_to(least) < least {
            return false;
        }
        let returning = packet.clone();
        packet.shift(gain);
        flow.stock[node].book(&returning, packet, &mut self.bends);
        flow.net.send(cycle, packet, &mut self.breakpoints);
        true
    }
}
