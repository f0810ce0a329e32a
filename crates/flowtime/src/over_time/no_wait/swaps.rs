//! Taking the waiting out of a flow, by swapping rates between two times.
//!
//! Say more reaches a node than leaves it at time t, and less at t + Δ. Then some arc into the node carries more at the
//! first time than at the second, or some arc out of it carries less. Moving that difference from the one time to the
//! other mends the node and passes the same fault on to the arc's other end. So it travels, until it reaches a source,
//! which just sends later, or a sink, which gets its flow sooner, or a node with the opposite fault. This is the
//! exchange argument of Fleischer and Skutella, carried out on rectangles. A search finds each a short way on which it
//! stays whole, for each arc on the way gets new changes of rate.
//!
//! Invariant: each arc keeps its amount, and its rates stay between two that it had. So the cost, the capacities and the
//! horizon hold at every point, nothing arrives later, and the work may end whenever it must.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use crate::graph::shortest_paths;
use crate::math::{Checked, Int, Int64, StepFunction};
use crate::over_time::timed_graph::TimedGraph;

/// What a walk counts, in arcs, for leaving a part of its fault behind, and for each halving of the fault.
const SPLIT: f32 = 20.0;
const HALVING: f32 = 10.0;
/// What it counts for ending at a node that is no terminal, which may then have a wait of its own.
const HANDING_ON: f32 = 20.0;
/// What it counts for coming back to its first node at a later time, which only moves the wait there. It comes back at
/// an earlier time only if it must, or the wait could go to and fro for ever.
const RETURNING: f32 = 200.0;
/// What it counts for a swap that an earlier one of its own may prevent, as where flow laps a cycle.
const UNDOING: f32 = 1000.0;
/// How many of its last steps a walk looks through for that.
const MEMORY: usize = 200;
/// How much more an arc ahead counts than one already gone.
const AHEAD: f32 = 1.5;
/// A wait is made of two among this many runs on each side of the moment at which a queue is longest.
const NEAR_RUNS: usize = 16;

/// At `node`, `rate` too much is there during [`start`, `start + width`), and as much too little `lag` later.
#[derive(Clone, Copy)]
struct Fault<T> {
    node: usize,
    start: T,
    width: T,
    rate: T,
}

#[derive(Clone, Copy, PartialEq)]
enum Remedy {
    /// The node keeps it.
    Stay,
    /// The flow on this arc into the node enters later.
    Delay(u32),
    /// The flow on this arc out of the node enters sooner.
    Advance(u32),
}

/// A step of a search: the `fault` that is left after `remedy` was applied to that of the step before.
#[derive(Clone, Copy)]
struct Step<T> {
    fault: Fault<T>,
    remedy: Remedy,
    before: usize,
    cost: f32,
}

struct Swapper<'a, T> {
    graph: &'a TimedGraph<T>,
    flow: &'a mut [StepFunction<T>],
    /// For each node, the rate at which flow arrives less that at which it leaves.
    net: Vec<StepFunction<T>>,
    /// For each node, the amount that arrives less that which leaves.
    balance: Vec<T>,
    /// For each node, the fewest arcs in use from a source or to a sink.
    to_terminal: Vec<f32>,
    lag: T,
    steps: Vec<Step<T>>,
    queue: BinaryHeap<Reverse<(u32, Reverse<usize>)>>,
    seen: HashSet<(usize, T)>,
}

/// Swaps until no flow waits, and returns whether it got there. `go_on` is told of the steps that the searches take.
pub(crate) fn remove_waits<T: Int>(
    graph: &TimedGraph<T>,
    flow: &mut [StepFunction<T>],
    go_on: &mut dyn FnMut(usize) -> bool,
) -> bool {
    let net: Vec<_> = (0..graph.nodes()).map(|node| graph.net_inflow(flow, node)).collect();
    let balance: Vec<T> = net.iter().map(StepFunction::amount).collect();
    let [depth, height] =
        [(&graph.leaving, &graph.head, -T::ONE), (&graph.entering, &graph.tail, T::ONE)].map(|(arcs, ends, sign)| {
            let terminals = (0..graph.nodes()).filter(|&node| balance[node] * sign > T::ZERO);
            shortest_paths::<Int64>(arcs, terminals, |arc| (!flow[arc].is_zero()).then_some((ends[arc], Checked(1))))
                .distance
        });
    let to_terminal =
        depth.iter().zip(&height).map(|(depth, height)| depth.min(height).0.min(1 << 20) as f32).collect();
    let (steps, queue, seen) = Default::default();
    let mut swapper = Swapper { graph, flow, net, balance, to_terminal, lag: T::ZERO, steps, queue, seen };
    loop {
        let mut is_clean = true;
        for node in 0..graph.nodes() {
            while let Some(wait) = swapper.first_wait(node) {
                is_clean = false;
                // The parts keep the lag, so that they meet the same changes of rate.
                let mut parts = vec![wait];
                while let Some(part) = parts.pop() {
                    let Some(walk) = swapper.find_walk(part, go_on) else { return false };
                    let Fault { rate, width, .. } = walk[0].fault;
                    if swapper.swap_along(Fault { rate, width, ..part }, &walk) {
                        parts.extend((width < part.width).then_some(Fault {
                            start: part.start + width,
                            width: part.width - width,
                            ..part
                        }));
                        parts.extend((rate < part.rate).then_some(Fault { rate: part.rate - rate, width, ..part }));
                    } else {
                        parts.clear();
                    }
                }
            }
        }
        if is_clean {
            return true;
        }
    }
}

impl<T: Int> Swapper<'_, T> {
    /// The largest rectangle of the first queue at `node`, if it has one, as a fault. Sets the lag.
    ///
    /// Taking the nearest two runs instead could wear a long wait down by one tick at a time.
    fn first_wait(&mut self, node: usize) -> Option<Fault<T>> {
        let mut runs = self.net[node].runs().skip_while(|run| run.rate < T::ZERO).peekable();
        let gains: Vec<_> = std::iter::from_fn(|| runs.next_if(|run| run.rate > T::ZERO)).collect();
        let losses = runs.take_while(|run| run.rate < T::ZERO).take(NEAR_RUNS);
        let pairs = losses.flat_map(|loss| {
            gains.iter().rev().take(NEAR_RUNS).map(move |gain| {
                let (width, rate) = ((gain.end - gain.start).min(loss.end - loss.start), gain.rate.min(-loss.rate));
                (Fault { node, start: gain.end - width, width, rate }, loss.start - gain.end + width)
            })
        });
        let (fault, lag) = pairs.min_by_key(|(fault, _)| Reverse(fault.rate * fault.width))?;
        self.lag = lag;
        Some(fault)
    }

    /// The steps by which most of `fault` gets to a node that can keep it, in few arcs. The last step comes first.
    ///
    /// A search may follow flow round a cycle for as long as that lasts, so `go_on` can end it.
    fn find_walk(&mut self, fault: Fault<T>, go_on: &mut dyn FnMut(usize) -> bool) -> Option<Vec<Step<T>>> {
        self.steps.clear();
        self.queue.clear();
        self.seen = HashSet::new();
        self.steps.push(Step { fault, remedy: Remedy::Stay, before: 0, cost: 0.0 });
        let mut index = 0;
        loop {
            if self.seen.insert((self.steps[index].fault.node, self.steps[index].fault.start)) {
                let known = self.steps.len();
                self.follow(index);
                go_on(self.steps.len() - known).then_some(())?;
            }
            Reverse((_, Reverse(index))) = self.queue.pop().expect("the difference between two times is conserved");
            if matches!(self.steps[index].remedy, Remedy::Stay) {
                return Some(self.walk_back(index).copied().collect());
            }
        }
    }

    /// The steps that lead to the step `index`, the last first.
    fn walk_back(&self, index: usize) -> impl Iterator<Item = &Step<T>> {
        let indices = std::iter::successors(Some(index), |&index| Some(self.steps[index].before));
        indices.take_while(|&index| index > 0).map(|index| &self.steps[index])
    }

    /// Queues a step for each remedy that takes a part of the fault of the step `before`.
    fn follow(&mut self, before: usize) {
        let (graph, Step { fault, cost, .. }) = (self.graph, self.steps[before]);
        let origin = self.steps[0].fault;
        let delays = graph.entering.of(fault.node).iter().map(|&arc| Remedy::Delay(arc));
        let advances = graph.leaving.of(fault.node).iter().map(|&arc| Remedy::Advance(arc));
        for remedy in delays.chain(advances).chain([Remedy::Stay]) {
            let (rate, width) = self.reach(&fault, remedy);
            if width == T::ZERO {
                continue;
            }
            let (kept, next) = (
                rate.share_of(fault.rate) * width.share_of(fault.width),
                self.passed_on(Fault { rate, width, ..fault }, remedy),
            );
            let is_split = (rate, width) != (fault.rate, fault.width);
            let cost = cost + 1.0 + if is_split { SPLIT + HALVING * -kept.log2() } else { 0.0 };
            let cost = if self.undoes(before, remedy) { cost + UNDOING } else { cost };
            let ahead = match remedy {
                Remedy::Stay if fault.node == origin.node && fault.start < origin.start => f32::INFINITY,
                Remedy::Stay if fault.node == origin.node => RETURNING,
                Remedy::Stay if self.balance[fault.node] == T::ZERO => HANDING_ON,
                Remedy::Stay => 0.0,
                _ => AHEAD * self.to_terminal[next.node],
            };
            self.queue.push(Reverse(((cost + ahead).to_bits(), Reverse(self.steps.len()))));
            self.steps.push(Step { fault: next, remedy, before, cost });
        }
    }

    /// Whether the walk to the step `index` has crossed the arc of `remedy` the other way, at times that the two swaps
    /// share. The second would then find the rates changed.
    fn undoes(&self, index: usize, remedy: Remedy) -> bool {
        let reverse = match remedy {
            Remedy::Stay => return false,
            Remedy::Delay(arc) => Remedy::Advance(arc),
            Remedy::Advance(arc) => Remedy::Delay(arc),
        };
        let Fault { start, width, .. } = self.steps[index].fault;
        self.walk_back(index).take(MEMORY).any(|step| {
            let apart = || (step.fault.start - start).max(start - step.fault.start);
            step.remedy == reverse && apart() < self.lag + width && (apart() < width || apart() + width > self.lag)
        })
    }

    /// Where `remedy` takes `fault`.
    fn passed_on(&self, fault: Fault<T>, remedy: Remedy) -> Fault<T> {
        let TimedGraph { tail, head, transit, .. } = self.graph;
        match remedy {
            Remedy::Stay => fault,
            Remedy::Delay(arc) => {
                Fault { node: tail[arc as usize] as usize, start: fault.start - transit[arc as usize], ..fault }
            }
            Remedy::Advance(arc) => {
                Fault { node: head[arc as usize] as usize, start: fault.start + transit[arc as usize], ..fault }
            }
        }
    }

    /// Moves `fault` along `walk`. A walk that takes an arc twice may have to leave a part on the way. Returns whether
    /// the rest of the first node's wait is as it was.
    fn swap_along(&mut self, mut fault: Fault<T>, walk: &[Step<T>]) -> bool {
        let (origin, mut is_apart) = (fault.node, true);
        self.keep(fault, -T::ONE);
        for step in walk[1..].iter().rev() {
            let (rate, width) = self.reach(&fault, step.remedy);
            if width == T::ZERO {
                break;
            }
            let moved = Fault { rate, width, ..fault };
            if (rate, width) != (fault.rate, fault.width) {
                is_apart &= fault.node != origin;
                self.keep(fault, T::ONE);
                self.keep(moved, -T::ONE);
            }
            let next = self.passed_on(moved, step.remedy);
            match step.remedy {
                Remedy::Delay(arc) => move_later(&mut self.flow[arc as usize], next.start, width, self.lag, rate),
                Remedy::Advance(arc) => move_later(&mut self.flow[arc as usize], fault.start, width, self.lag, -rate),
                Remedy::Stay => {}
            }
            fault = next;
        }
        self.keep(fault, T::ONE);
        is_apart && fault.node != origin
    }

    /// Books `fault`, times `factor`, at its node.
    fn keep(&mut self, fault: Fault<T>, factor: T) {
        move_later(&mut self.net[fault.node], fault.start, fault.width, self.lag, -(fault.rate * factor));
    }

    /// The rate and the width of the part of `fault`, from its start, that `remedy` can take.
    fn reach(&self, fault: &Fault<T>, remedy: Remedy) -> (T, T) {
        let (rates, mut time) = match remedy {
            Remedy::Stay => (&self.net[fault.node], fault.start),
            Remedy::Delay(arc) => (&self.flow[arc as usize], fault.start - self.graph.transit[arc as usize]),
            Remedy::Advance(arc) => (&self.flow[arc as usize], fault.start),
        };
        if rates.is_zero() {
            return (fault.rate, T::ZERO);
        }
        let room = |first: T, second: T| match (remedy, self.balance[fault.node].cmp(&T::ZERO)) {
            (Remedy::Delay(_), _) => first - second,
            (Remedy::Stay, std::cmp::Ordering::Less) => second.max(T::ZERO) - first,
            (Remedy::Stay, std::cmp::Ordering::Greater) => second - first.min(T::ZERO),
            _ => second - first,
        };
        let (start, end, mut rate) = (time, time + fault.width, fault.rate);
        while time < end {
            let ((next, first), (later, second)) = (rates.locate(&time), rates.locate(&(time + self.lag)));
            let room = room(first, second);
            if room <= T::ZERO || (room < rate && time > start) {
                break;
            }
            let change = |position: usize| rates.breakpoints().get(position).map(|&(time, _)| time);
            let changes = change(next).into_iter().chain(change(later).map(|time| time - self.lag));
            (rate, time) = (rate.min(room), changes.fold(end, T::min));
        }
        (rate, time - start)
    }
}

/// Takes `rate` off `rates` for `width` from `start`, and puts it on `lag` later.
fn move_later<T: Int>(rates: &mut StepFunction<T>, start: T, width: T, lag: T, rate: T) {
    let end = start + width;
    rates.add_run(&start, &end, &-rate);
    rates.add_run(&(start + lag), &(end + lag), &rate);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_wait_with_a_ragged_edge_takes_few_swaps() {
        let graph = TimedGraph::new(3, vec![0, 1], vec![1, 2], vec![Checked(0); 2]);
        let function = |values: &[(i64, i64)]| {
            StepFunction::from_values(values.iter().map(|&(tick, rate)| (Checked(tick), Checked(rate))))
        };
        let leaving = function(&[(1_000_000, 48), (1_000_001, 300), (2_000_000, 252), (2_000_001, 0)]);
        let (mut flow, mut swaps) = ([function(&[(0, 300), (1_000_000, 0)]), leaving], 0..30);
        assert!(remove_waits(&graph, &mut flow, &mut |_| swaps.next().is_some()));
        assert_eq!(flow[0], flow[1]);
    }
}
