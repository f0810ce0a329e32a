//! The pruned time expansion of a network, as ranges of indices: no copy of a node or an arc is stored.
//!
//! For a deadline of K + f steps, time falls into slots of length f and 1 − f by turns, or of one step if f = 0.
//! Transit times are whole steps, so they take a slot to a slot of the same length, and averaging any schedule over
//! the slots loses nothing. Nothing waits on the way (Fleischer and Skutella; `lift` has the reason).
//!
//! A node has a copy for each slot in which a source can have reached it and a sink can still be reached. Copies are
//! numbered backwards from the last such slot. So a copy's number is the time that it has to spare, no arc leads to a
//! higher number, and a later deadline only adds copies.

use std::ops::Range;

use crate::graph::shortest_paths;
use crate::math::{Adjacency, Big, Int, Number, bits};
use crate::model::{Error, with_int};
use crate::reduce::{ScaledArc, ScaledNetwork};

/// The least transit times to and from each node, in steps; `None` where there is no route.
pub(super) struct TransitDistances {
    /// From the nearest source.
    pub earliest: Vec<Option<Big>>,
    /// To the nearest sink.
    pub remaining: Vec<Option<Big>>,
    /// The nodes that can reach a sink, nearest first.
    pub order: Vec<u32>,
}

impl TransitDistances {
    pub fn new(scaled: &ScaledNetwork) -> Result<TransitDistances, Error> {
        let width = bits(&scaled.arcs.iter().map(|arc| &arc.transit).sum()) + 2;
        with_int!(width, I => {
            let ((earliest, _), (remaining, order)) = (distances::<I>(scaled, true), distances::<I>(scaled, false));
            Ok(TransitDistances { earliest, remaining, order })
        })
    }
}

fn distances<I: Int>(scaled: &ScaledNetwork, forward: bool) -> (Vec<Option<Big>>, Vec<u32>) {
    let ends = |arc: &ScaledArc| if forward { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
    let leaving = Adjacency::new(scaled.supply.len(), scaled.arcs.iter().map(|arc| ends(arc).0));
    let terminals = (0..scaled.supply.len()).filter(|&node| !scaled.supply[node].is_zero());
    let roots = terminals.filter(|&node| (scaled.supply[node] > Big::ZERO) == forward);
    let cross = |arc: usize| Some((ends(&scaled.arcs[arc]).1, I::from_big(&scaled.arcs[arc].transit)));
    let paths = shortest_paths(&leaving, roots, cross);
    (paths.distance.iter().map(|&distance| (distance != I::MAX).then(|| distance.to_big())).collect(), paths.order)
}

/// The slots before a deadline.
pub(super) struct Slots {
    /// The deadline in steps.
    pub deadline: Number,
    /// The lengths in ticks of the even and the odd slots, counted from either end.
    pub lengths: [Big; 2],
    pub ticks_per_step: Big,
    per_step: usize,
    count: Big,
}

impl Slots {
    pub fn new(scaled: &ScaledNetwork, deadline: &Number, integral: bool) -> Slots {
        let deadline = deadline / &scaled.units.step;
        let (ticks, ticks_per_step) = (deadline.numerator(), deadline.denominator());
        let (whole, part) = (&ticks / &ticks_per_step, &ticks % &ticks_per_step);
        let (lengths, per_step, count) = if !integral && scaled.arcs.iter().all(|arc| arc.transit.is_zero()) {
            // Without transit times all moments are alike, but the rates of one long slot need not be whole.
            ([ticks.clone(), ticks], 1, Big::ONE)
        } else if part.is_zero() {
            ([Big::ONE, Big::ONE], 1, whole)
        } else {
            ([part.clone(), &ticks_per_step - part], 2, whole * 2 + 1)
        };
        Slots { deadline, lengths, ticks_per_step, per_step, count }
    }

    /// The length in ticks of `even` even slots and `odd` odd ones.
    pub fn length(&self, even: usize, odd: usize) -> Big {
        &self.lengths[0] * even + &self.lengths[1] * odd
    }

    /// How many copies lie between two places that are `transit` apart: at a node, or at the ends of an arc.
    fn copies(&self, reach: &TransitDistances, tail: usize, transit: &Big, head: usize) -> Big {
        let (Some(earliest), Some(remaining)) = (&reach.earliest[tail], &reach.remaining[head]) else {
            return Big::ZERO;
        };
        (&self.count - (earliest + transit + remaining) * self.per_step).max(Big::ZERO)
    }

    fn node_copies<'a>(&'a self, reach: &'a TransitDistances) -> impl Iterator<Item = Big> + 'a {
        (0..reach.earliest.len()).map(|node| self.copies(reach, node, &Big::ZERO, node))
    }

    /// A loop is only a way of waiting, so it has none.
    fn arc_copies<'a>(
        &'a self,
        scaled: &'a ScaledNetwork,
        reach: &'a TransitDistances,
    ) -> impl Iterator<Item = Big> + 'a {
        let ends = scaled.arcs.iter().map(|arc| (arc.tail as usize, &arc.transit, arc.head as usize));
        ends.map(|(tail, transit, head)| if tail == head { Big::ZERO } else { self.copies(reach, tail, transit, head) })
    }

    /// The copies of nodes and arcs. A terminal's count twice, for the arcs to its hub.
    pub fn size(&self, scaled: &ScaledNetwork, reach: &TransitDistances) -> Big {
        let nodes = self.node_copies(reach).zip(&scaled.supply);
        let nodes = nodes.map(|(copies, supply)| if supply.is_zero() { copies } else { copies * 2 });
        nodes.chain(self.arc_copies(scaled, reach)).sum()
    }
}

/// The copies of one arc. Copy `i` has the index `first + i`, and leads from the node copy `tail + i` to `head + i`.
#[derive(Clone, Copy, Default)]
pub(super) struct Bundle {
    pub first: usize,
    pub count: usize,
    pub tail: usize,
    pub head: usize,
    /// The slots that the arc loses against the quickest way to a sink. Copy `i` leaves its tail's copy `i + delay`.
    pub delay: usize,
}

/// Where the copies of each node and arc lie.
pub(super) struct Layout {
    pub slots: Slots,
    pub nodes: Vec<Range<usize>>,
    pub arcs: Vec<Bundle>,
    pub node_copies: usize,
    pub arc_copies: usize,
}

impl Layout {
    /// The [size](Slots::size) must have been checked.
    pub fn new(scaled: &ScaledNetwork, reach: &TransitDistances, slots: Slots) -> Layout {
        let (mut node_copies, mut arc_copies) = (0, 0);
        let take = |taken: &mut usize, copies: Big| {
            let first = *taken;
            *taken += usize::try_from(copies).expect("the size was checked");
            first..*taken
        };
        let nodes: Vec<_> = slots.node_copies(reach).map(|copies| take(&mut node_copies, copies)).collect();
        let bundles = scaled.arcs.iter().zip(slots.arc_copies(scaled, reach)).map(|(arc, copies)| {
            let (copies, tail) = (take(&mut arc_copies, copies), &nodes[arc.tail as usize]);
            let (first, count, head) = (copies.start, copies.len(), nodes[arc.head as usize].start);
            Bundle { first, count, tail: tail.end - count, head, delay: tail.len() - count }
        });
        let arcs = bundles.collect();
        Layout { slots, nodes, arcs, node_copies, arc_copies }
    }
}
