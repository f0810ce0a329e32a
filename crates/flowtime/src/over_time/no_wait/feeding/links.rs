//! The lanes, the links by which a source gets to one, and the room on a link.

use crate::math::{Int, StepFunction};
use crate::over_time::no_wait::hubs::HubFlow;
use crate::over_time::residual::{Hop, Residual};

/// Room counts only if it lasts for one part in this many of a typical source's amount. Slivers would each make a row.
const LEAST_ROW: i64 = 30;

/// A path of the repeated flow. Its times are those at which flow leaves its head.
pub(super) struct Lane<I> {
    /// Its number in the ledger.
    pub path: usize,
    /// The links that join it, one at each of its nodes.
    pub joins: Vec<Link<I>>,
    /// What has yet to be taken over.
    pub free: StepFunction<I>,
    /// How far the sweep has got.
    pub now: I,
}

impl<I: Int> Lane<I> {
    /// The part of the ledger's `path` from `start` on.
    pub fn new(flow: &HubFlow<I>, path: usize, start: I) -> Self {
        let lane = &flow.ledger.paths[path];
        let join = |(position, (arc, delay))| Link {
            way: Way::Join(position),
            from: flow.graph.tail[arc] as usize,
            delay: I::ZERO - delay,
        };
        let joins = flow.graph.delays(&lane.arcs).enumerate().skip(1).map(join).collect();
        Lane { path, joins, free: lane.departure.clipped(start..I::MAX), now: start }
    }

    /// When the flow that leaves the head now gets to the sink.
    pub fn arrival(&self) -> I {
        self.now - self.joins[self.joins.len() - 1].delay
    }
}

#[derive(Clone, Copy)]
pub(super) enum Way<I> {
    Road(Hop<I>),
    /// Onto a lane, before the arc at this position.
    Join(usize),
}

/// A move towards a lane. The searches follow it backwards, so its times are those at its end.
#[derive(Clone, Copy)]
pub(super) struct Link<I> {
    pub way: Way<I>,
    pub from: usize,
    /// How much later it ends than it starts. A join ends in the lane's own time, and so earlier.
    pub delay: I,
}

impl<I: Int> Link<I> {
    /// Along `hop`, which is forward.
    pub fn road(flow: &HubFlow<I>, hop: Hop<I>) -> Self {
        Link { way: Way::Road(hop), from: flow.origin(&hop), delay: hop.transit }
    }

    pub fn hop(&self) -> Option<Hop<I>> {
        match self.way {
            Way::Road(hop) => Some(hop),
            Way::Join(_) => None,
        }
    }

    /// The room at `tick`, and the tick at which that changes.
    fn room(&self, net: &Residual<I>, tick: I) -> (I, I) {
        let (start, end) = (net.open[self.from].start + self.delay, net.open[self.from].end + self.delay);
        if tick >= end {
            return (I::ZERO, I::MAX);
        } else if tick < start {
            return (I::ZERO, start);
        }
        let Way::Road(hop) = &self.way else { return (I::MAX, end) };
        let rates = net.rates(hop);
        let (next, rate) = rates.locate(&(tick - self.delay));
        (hop.room(rate), rates.breakpoints().get(next).map_or(end, |next| end.min(next.0 + self.delay)))
    }

    /// For how long from `tick` there is room for `rate`, up to `width`.
    pub fn lasts(&self, net: &Residual<I>, tick: I, rate: I, width: I) -> I {
        let mut end = tick;
        while end - tick < width
            && let (room, until) = self.room(net, end)
            && room >= rate
        {
            end = until;
        }
        width.min(end - tick)
    }
}

/// What the sources have for the lanes.
pub(super) struct Reserves<I> {
    /// For each node, its excess; for a head, what it has left if it sends nothing more into its lanes.
    pub held: Vec<I>,
    /// For each node, the first tick at which any of that can be there.
    pub ready: Vec<I>,
    /// The median of what the sources hold.
    pub typical: I,
}

/// A place on a lane for which a source is sought.
pub(super) struct Opening<'a, I> {
    pub flow: &'a HubFlow<I>,
    pub reserves: &'a Reserves<I>,
    pub tick: I,
    pub rate: I,
    /// Room that lasts this long is no sliver, however little it carries.
    pub long_enough: I,
}

/// The links from a lane back to a hub, and the rate that they have room for.
pub(super) struct Feeder<I> {
    pub links: Vec<Link<I>>,
    pub rate: I,
}

/// For how many ticks something will stay impossible; `I::MAX` if for good.
pub(super) type Wait<I> = I;

/// The wait from `tick` until `end`, which may be `I::MAX`.
pub(super) fn wait_until<I: Int>(end: I, tick: I) -> Wait<I> {
    if end == I::MAX { end } else { end - tick }
}

impl<I: Int> Opening<'_, I> {
    /// How much of `rate` a source may be able to bring through `link` at `tick`.
    pub fn pass(&self, link: &Link<I>, tick: I, rate: I) -> Result<I, Wait<I>> {
        let (flow, ready) = (self.flow, self.reserves.ready[link.from]);
        if link.from >= flow.first_hub && self.reserves.held[link.from] < flow.unit {
            return Err(I::MAX);
        } else if tick - link.delay < ready {
            return Err(wait_until(ready, tick - link.delay));
        }
        let (room, until) = link.room(&flow.net, tick);
        let rate = rate.min(room);
        let is_roomy = rate > I::ZERO && {
            let least = (self.reserves.typical / I::from_i64(LEAST_ROW)).max(flow.unit);
            let width = (least / rate).min(self.long_enough);
            until - tick >= width || link.lasts(&flow.net, tick, rate, width) == width
        };
        if is_roomy { Ok(rate) } else { Err(wait_until(until, tick)) }
    }
}
