//! A flow over time that never waits but may not meet the supplies yet, and the room that it leaves.
//!
//! Each terminal has a *hub*, a node without time, joined to it by an arc without transit time. Flow is conserved at
//! every other node in every tick, and a hub's excess is what its terminal has yet to send.

use super::profile::{Profile, Span, Wave};
use crate::adjacency::Adjacency;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::static_flow::shortest_paths::shortest_paths;

/// An arc `a` taken forwards (`2a`) or backwards (`2a + 1`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hop(u32);

impl Hop {
    pub fn arc(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn reversed(self) -> Hop {
        Hop(self.0 ^ 1)
    }
}

/// An arc and its flow.
struct Link<I> {
    capacity: I,
    transit: I,
    /// Flow can enter from `opens` until `closes`: earlier none is there, later it would reach no sink.
    opens: I,
    closes: I,
    inflow: Profile<I>,
}

/// The component's nodes and arcs, followed by the hubs and their arcs in the order of the terminals.
/// Time counts in ticks.
pub(super) struct Residual<I> {
    pub horizon: I,
    first_hub: usize,
    /// For each node; 0 except at hubs.
    pub excess: Vec<I>,
    /// The node that each hop starts from.
    origin: Vec<u32>,
    leaving: Adjacency,
    links: Vec<Link<I>>,
}

impl<I: Int> Residual<I> {
    /// The empty flow, with `ticks` ticks to a step and `horizon` in ticks.
    pub fn new(component: &Component, ticks: &Big, horizon: &Big) -> Self {
        // No arc needs to take more than the whole supply in one tick.
        let ample = component.total_supply() * ticks;
        let link = |capacity: &Big, transit: &Big| Link {
            capacity: I::from_big(capacity.min(&ample)),
            transit: I::from_big(&(transit * ticks)),
            opens: I::ZERO,
            closes: I::ZERO,
            inflow: Profile::ZERO,
        };
        let mut links: Vec<_> = component.capacity.iter().zip(&component.transit).map(|(c, t)| link(c, t)).collect();
        let mut origin: Vec<u32> = component.tail.iter().zip(&component.head).flat_map(|(&t, &h)| [t, h]).collect();
        let mut excess = vec![I::ZERO; component.supply.len()];
        for (terminal, supply) in (0..).zip(&component.supply).filter(|(_, supply)| !supply.is_zero()) {
            let hub = excess.len() as u32;
            origin.extend(if *supply > Big::ZERO { [hub, terminal] } else { [terminal, hub] });
            links.push(link(&ample, &Big::ZERO));
            excess.push(I::from_big(&(supply * ticks)));
        }
        let leaving = Adjacency::new(excess.len(), origin.iter().copied());
        let (horizon, first_hub) = (I::from_big(horizon), component.supply.len());
        let mut residual = Residual { horizon, first_hub, excess, origin, leaving, links };
        residual.set_windows();
        residual
    }

    fn set_windows(&mut self) {
        let [from_source, to_sink] = [true, false].map(|forward| {
            let roots = self.hubs().filter(|&hub| (self.excess[hub] > I::ZERO) == forward);
            self.distances(roots, |hop| (hop.is_forward() == forward).then(|| self.transit(hop)))
        });
        for (link, ends) in self.links.iter_mut().zip(self.origin.chunks(2)) {
            link.opens = from_source[ends[0] as usize].min(self.horizon);
            link.closes = self.horizon - to_sink[ends[1] as usize].min(self.horizon) - link.transit;
        }
    }

    /// The distance of each node from `roots`, over the hops that have a `length`; `I::MAX` if there is no path.
    pub fn distances(&self, roots: impl Iterator<Item = usize>, length: impl Fn(Hop) -> Option<I>) -> Vec<I> {
        let cross = |hop| Some((self.target(Hop(hop as u32)) as u32, length(Hop(hop as u32))?));
        shortest_paths(&self.leaving, roots, cross).distance
    }

    pub fn hubs(&self) -> std::ops::Range<usize> {
        self.first_hub..self.excess.len()
    }

    pub fn is_hub(&self, node: usize) -> bool {
        node >= self.first_hub
    }

    pub fn hops_from(&self, node: usize) -> impl Iterator<Item = Hop> {
        self.leaving.of(node).iter().map(|&hop| Hop(hop))
    }

    pub fn origin(&self, hop: Hop) -> usize {
        self.origin[hop.0 as usize] as usize
    }

    pub fn target(&self, hop: Hop) -> usize {
        self.origin(hop.reversed())
    }

    pub fn transit(&self, hop: Hop) -> I {
        self.links[hop.arc()].transit
    }

    /// How much later `hop` ends than it starts.
    pub fn delay(&self, hop: Hop) -> I {
        if hop.is_forward() { self.transit(hop) } else { -self.transit(hop) }
    }

    pub fn inflow(&self, arc: usize) -> &Profile<I> {
        &self.links[arc].inflow
    }

    /// False only if `hop` has no room at any time.
    pub fn may_have_room(&self, hop: Hop) -> bool {
        let link = &self.links[hop.arc()];
        if hop.is_forward() { link.opens < link.closes } else { !link.inflow.is_zero() }
    }

    /// Makes `arriving` the part of `leaving` that `hop` has room for, as it arrives.
    pub fn cross(&self, hop: Hop, leaving: &Wave<I>, arriving: &mut Wave<I>) {
        let link = &self.links[hop.arc()];
        if hop.is_forward() {
            let open =
                |span: &Span<I>| Span { start: span.start.max(link.opens), end: span.end.min(link.closes), ..*span };
            link.inflow.limit(leaving.0.iter().map(open), |rate| link.capacity - rate, arriving);
            arriving.delay(link.transit);
        } else {
            let entry =
                |span: &Span<I>| Span { start: span.start - link.transit, end: span.end - link.transit, ..*span };
            link.inflow.limit(leaving.0.iter().map(entry), |rate| rate, arriving);
        }
    }

    /// Sends `wave` along `hops`, which lead from a hub to a hub and have room for it.
    pub fn send(&mut self, hops: &[Hop], mut wave: Wave<I>) {
        let amount = wave.amount_up_to(I::MAX);
        for &hop in hops {
            let link = &mut self.links[hop.arc()];
            if hop.is_forward() {
                link.inflow.merge(&wave, |old, rate| old + rate);
                wave.delay(link.transit);
            } else {
                wave.delay(-link.transit);
                link.inflow.merge(&wave, |old, rate| old - rate);
            }
        }
        let (from, to) = (self.origin(hops[0]), self.target(hops[hops.len() - 1]));
        self.excess[from] -= amount;
        self.excess[to] += amount;
    }
}
