//! A flow over time in ticks, and the room that it leaves: the residual network of a time expansion that is never built.
//!
//! Each arc holds its inflow as a step function. An amount is a rate times a number of ticks. A capacity that changes is
//! its highest value, with the difference blocked as if by flow that cannot be taken back.

use std::ops::Range;

use crate::graph::shortest_paths;
use crate::math::{Adjacency, Big, Int, Number, StepFunction, bits};
use crate::reduce::Component;

/// The share of the horizon that each hop counts beyond its transit time, so that paths have few hops. With a hundredth
/// of this, the evacuations took 1.4 times as long and had a fifth more pieces.
const HOP_LENGTH: f32 = 0.01;

/// An arc or its reverse, as seen from the node that it leaves.
#[derive(Clone, Copy)]
pub(super) struct Hop<I> {
    pub to: u32,
    pub arc: u32,
    /// Whether the hop adds flow to its arc. Otherwise it takes flow back, and so goes back in time.
    pub forward: bool,
    /// Whether the arc's capacity changes over time. `capacity` is then the highest.
    pub changes: bool,
    /// What the hop adds to the length of a path. It only steers the searches.
    pub length: f32,
    pub transit: I,
    pub capacity: I,
}

impl<I: Int> Hop<I> {
    /// How long after the arc's entry tick the hop starts, and how long after it the hop ends.
    pub fn delays(&self) -> (I, I) {
        if self.forward { (I::ZERO, self.transit) } else { (self.transit, I::ZERO) }
    }

    /// How much later `hops` end than they start.
    pub fn delay_along(hops: &[Hop<I>]) -> I {
        hops.iter().map(Hop::delays).fold(I::ZERO, |sum, (before, after)| sum + after - before)
    }

    /// What the hop can take while its [`rates`](Residual::rates) are at `rate`: the spare capacity, or the flow to take back.
    pub fn room(&self, rate: I) -> I {
        if self.forward { self.capacity - rate } else { rate }
    }

    /// The hop that comes back to `node`, which this one leaves.
    pub fn back_to(&self, node: u32) -> Hop<I> {
        Hop { to: node, forward: !self.forward, ..*self }
    }
}

#[derive(Clone)]
pub(super) struct Residual<I> {
    /// The ticks in a step.
    pub ticks: Big,
    first_hop: Vec<u32>,
    /// By the node that they leave; there the forward hops first, and each kind in the order of the arcs.
    pub hops: Vec<Hop<I>>,
    /// The least transit time from each node to a sink.
    pub to_sink: Vec<I>,
    pub horizon: I,
    /// The ticks in which each node may be used.
    pub open: Vec<Range<I>>,
    pub inflow: Vec<StepFunction<I>>,
    /// For the arcs whose capacity changes, the inflow and what is blocked.
    occupied: Vec<StepFunction<I>>,
}

impl<I: Int> Residual<I> {
    /// The empty flow with horizon 0.
    pub fn new(component: &Component, ticks: &Big) -> Self {
        let (nodes, arcs) = (component.supply.len(), component.tail.len());
        let transit: Vec<I> = component.transit.iter().map(|transit| I::from_big(&(transit * ticks))).collect();
        // No arc needs to take more than the whole supply in one tick.
        let enough = component.total_supply() * ticks;
        let rate = |_, capacity: &Big| I::from_big(capacity.min(&enough));
        let occupied = component.blocked(|step| I::from_big(&(step * ticks)), rate, I::MAX / I::from_i64(2));
        let hop = |&position: &u32| {
            let (arc, forward) = (position as usize % arcs, (position as usize) < arcs);
            let to = if forward { component.head[arc] } else { component.tail[arc] };
            let (capacity, changes) =
                (rate(arc, &component.capacity[arc]), occupied.get(arc).is_some_and(|blocked| !blocked.is_zero()));
            Hop { to, arc: arc as u32, forward, changes, length: 0.0, transit: transit[arc], capacity }
        };
        let by_node = Adjacency::new(nodes, component.tail.iter().chain(&component.head).copied());
        let (mut first_hop, mut hops) = (vec![0], Vec::new());
        for node in 0..nodes {
            hops.extend(by_node.of(node).iter().map(hop));
            first_hop.push(hops.len() as u32);
        }
        let entering = Adjacency::new(nodes, component.head.iter().copied());
        let sinks = (0..nodes).filter(|&node| component.supply[node] < Big::ZERO);
        let to_sink = shortest_paths(&entering, sinks, |arc| Some((component.tail[arc], transit[arc]))).distance;
        let (open, inflow) = (vec![I::ZERO..I::ZERO; nodes], vec![StepFunction::ZERO; arcs]);
        Residual { ticks: ticks.clone(), first_hop, hops, to_sink, horizon: I::ZERO, open, inflow, occupied }
    }

    /// Puts `inflow` on the first arcs, which must be empty.
    pub fn fill(&mut self, inflow: Vec<StepFunction<I>>) {
        for (occupied, inflow) in self.occupied.iter_mut().zip(&inflow).filter(|(blocked, _)| !blocked.is_zero()) {
            occupied.combine(inflow, |blocked, rate| blocked + rate, &mut Vec::new());
        }
        self.inflow.splice(..inflow.len(), inflow);
    }

    /// What decides the [room](Hop::room) of `hop`: the inflow of its arc, and on the way forward what is blocked too.
    #[inline]
    pub fn rates(&self, hop: &Hop<I>) -> &StepFunction<I> {
        &(if hop.changes && hop.forward { &self.occupied } else { &self.inflow })[hop.arc as usize]
    }

    /// Moves the horizon later. A node stays open for as long as a sink can be reached from it in time.
    pub fn extend(&mut self, horizon: I) {
        self.horizon = horizon;
        for (open, &distance) in self.open.iter_mut().zip(&self.to_sink) {
            open.end = (horizon - distance).max(I::ZERO);
        }
        for hop in &mut self.hops {
            hop.length = hop.transit.min(horizon).share_of(horizon) + HOP_LENGTH;
        }
    }

    /// The tick in which `time`, in steps, lies.
    pub fn to_tick(&self, time: &Number) -> I {
        I::from_big(&(time * Number::from_big(self.ticks.clone())).floor().numerator())
    }

    /// A number of ticks, or an amount, in steps.
    pub fn in_steps(&self, value: I) -> Number {
        Number::from_big_ratio(value.to_big(), self.ticks.clone())
    }

    pub fn function_in_steps(&self, function: &StepFunction<I>) -> StepFunction<Number> {
        function.converted(|&(tick, rate)| (self.in_steps(tick), Number::from_big(rate.to_big())))
    }

    /// `function` must change only at ticks, and have whole values.
    pub fn function_in_ticks(&self, function: &StepFunction<Number>) -> StepFunction<I> {
        function.converted(|(time, rate)| (self.to_tick(time), I::from_big(&rate.numerator())))
    }

    /// The positions in `hops` of the hops that leave `node`.
    pub fn hops_from(&self, node: usize) -> Range<usize> {
        self.first_hop[node] as usize..self.first_hop[node + 1] as usize
    }

    /// The hop from `node` along `arc`, or against it.
    pub fn hop(&self, node: usize, arc: u32, forward: bool) -> Hop<I> {
        let hops = &self.hops[self.hops_from(node)];
        hops[hops.partition_point(|hop| (!hop.forward, hop.arc) < (!forward, arc))]
    }

    /// The entry tick from which `hop` would arrive at a closed node.
    pub fn deadline(&self, hop: &Hop<I>) -> I {
        self.open[hop.to as usize].end - hop.delays().1
    }

    /// Makes `arriving` the part of `leaving` that `hop` has room for without waiting, as it arrives.
    pub fn cross(&self, hop: &Hop<I>, leaving: &mut StepFunction<I>, arriving: &mut StepFunction<I>) {
        self.cross_with(hop, leaving, hop, arriving);
    }

    /// [`cross`](Self::cross), with the room of `taken`, which is `hop` or its reverse.
    pub fn cross_with(
        &self,
        hop: &Hop<I>,
        leaving: &mut StepFunction<I>,
        taken: &Hop<I>,
        arriving: &mut StepFunction<I>,
    ) {
        let (before, after) = hop.delays();
        let window = self.open[hop.to as usize].start - after..self.deadline(hop);
        leaving.shift(-before);
        self.rates(taken).limit(leaving, window, |rate| taken.room(rate), arriving);
        leaving.shift(before);
        arriving.shift(after);
    }

    /// The most that can go along `hops` without waiting if it sets out from `start` on, as it arrives.
    pub fn room_along(&self, hops: &[Hop<I>], start: I) -> StepFunction<I> {
        let (mut wave, mut next) = (StepFunction::steady(start, self.horizon, I::MAX), StepFunction::ZERO);
        for hop in hops {
            self.cross(hop, &mut wave, &mut next);
            std::mem::swap(&mut wave, &mut next);
        }
        wave
    }

    /// Puts `entering` on the arc of `hop`, or takes it off. Its times are entry ticks.
    pub fn load(&mut self, hop: &Hop<I>, entering: &StepFunction<I>, scratch: &mut Vec<(I, I)>) {
        let change = |old, rate| if hop.forward { old + rate } else { old - rate };
        self.inflow[hop.arc as usize].combine(entering, change, scratch);
        if hop.changes {
            self.occupied[hop.arc as usize].combine(entering, change, scratch);
        }
    }

    /// Sends `wave` along `hops` without waiting, and leaves it as it arrives.
    pub fn send(&mut self, hops: &[Hop<I>], wave: &mut StepFunction<I>, scratch: &mut Vec<(I, I)>) {
        for hop in hops {
            let (before, after) = hop.delays();
            wave.shift(-before);
            self.load(hop, wave, scratch);
            wave.shift(after);
        }
    }
}

/// The bits that a [`Residual`] needs for horizons up to `longest` steps. Ticks stay within the horizon and a transit
/// time of it. Stocks and the amounts on a path stay within the supply.
pub(super) fn residual_bits(component: &Component, ticks: &Big, longest: &Big) -> usize {
    residual_bits_by_ticks(component, longest)(ticks)
}

/// [`residual_bits`] as a function of the ticks, for trying many.
pub(super) fn residual_bits_by_ticks(component: &Component, longest: &Big) -> impl Fn(&Big) -> usize + use<> {
    let steps = component.ample_horizon() + longest;
    move |ticks| bits(&(&steps * ticks)) + 3
}
