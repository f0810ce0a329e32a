//! A time expansion in which each node has slots of its own, of any length, and a cheapest flow in it.
//!
//! An arc has a copy for each window of time in which it leads from one slot of its tail to one of its head. Flow may
//! arrive late in a slot and leave early in it, so every schedule is a flow here, and some flows here are no schedule.
//! The potentials are the best prices among those that rise only between slots.

use std::ops::Range;

use crate::graph::{SimplexStatus, StaticArc, cost_bits, reoptimise};
use crate::math::{Big, Int, Number, bits};
use crate::model::{Control, Error, with_int};
use crate::over_time::expansion::found::Levels;
use crate::over_time::expansion::layout::TransitDistances;
use crate::reduce::{ScaledNetwork, ScaledPrices};

/// The copy of an arc for the flow that enters it during `window`.
pub(super) struct ArcCopy {
    pub arc: usize,
    pub window: Range<Big>,
    /// The copies of its tail and its head.
    ends: [usize; 2],
    /// `None` if it has room for more than all supplies.
    pub capacity: Option<Big>,
}

pub(super) struct CoarseExpansion<'a> {
    network: &'a ScaledNetwork,
    /// For each node, the times at which its slots start, and the time at which the last ends.
    times: Vec<Vec<Big>>,
    /// For each node, its first copy; and then the number of all.
    first: Vec<usize>,
    /// By arc and window.
    pub arcs: Vec<ArcCopy>,
}

/// An amount for each copy of an arc, and a price for each copy of a node.
pub(super) struct CoarseFlow {
    pub amount: Vec<Big>,
    pub price: Vec<Big>,
}

impl<'a> CoarseExpansion<'a> {
    /// A node's slots last from when flow can be there until it could no longer reach a sink by the `deadline`. It has
    /// at least one, which may be empty.
    pub fn new<'b, Times: Iterator<Item = &'b Big>>(
        network: &'a ScaledNetwork,
        deadline: &Big,
        splits: impl Fn(usize) -> Times,
    ) -> Result<Self, Error> {
        let reach = TransitDistances::new(network)?;
        let mut expansion = CoarseExpansion { network, times: Vec::new(), first: vec![0], arcs: Vec::new() };
        for (node, (earliest, remaining)) in reach.earliest.iter().zip(&reach.remaining).enumerate() {
            let start = earliest.as_ref().unwrap_or(deadline).min(deadline).clone();
            let end = remaining.as_ref().map_or(Big::ZERO, |remaining| deadline - remaining).max(start.clone());
            let inner = splits(node).filter(|&time| start < *time && *time < end).cloned();
            let times: Vec<Big> = [start.clone()].into_iter().chain(inner).chain([end.clone()]).collect();
            expansion.first.push(expansion.first[node] + times.len() - 1);
            expansion.times.push(times);
        }
        let ample = network.total_supply() + Big::ONE;
        let capacities = network.component(&ample);
        for (index, arc) in network.arcs.iter().enumerate() {
            let [from, to] = [arc.tail, arc.head].map(|node| &expansion.times[node as usize]);
            let (mut leaves, mut enters) = (0, 0);
            while leaves + 1 < from.len() && enters + 1 < to.len() {
                let (start, end) = (&to[enters] - &arc.transit, &to[enters + 1] - &arc.transit);
                let window = start.max(from[leaves].clone())..end.min(from[leaves + 1].clone());
                let ends = [expansion.first[arc.tail as usize] + leaves, expansion.first[arc.head as usize] + enters];
                *(if window.end == from[leaves + 1] { &mut leaves } else { &mut enters }) += 1;
                if let Some(room) =
                    capacities.room(index, &window.start, Some(&window.end)).filter(|room| !room.is_zero())
                {
                    expansion.arcs.push(ArcCopy { arc: index, window, ends, capacity: (room < ample).then_some(room) });
                }
            }
        }
        Ok(expansion)
    }

    /// For each copy of a node, the node and the start of its slot.
    pub fn slots(&self) -> impl Iterator<Item = (usize, &Big)> {
        self.times
            .iter()
            .enumerate()
            .flat_map(|(node, times)| times[..times.len() - 1].iter().map(move |time| (node, time)))
    }

    fn copies(&self, node: usize) -> Range<usize> {
        self.first[node]..self.first[node + 1]
    }

    /// The copy that has a terminal's amount: a source's first, or a sink's last.
    pub fn home(&self, node: usize) -> usize {
        if self.network.supply[node] > Big::ZERO { self.first[node] } else { self.first[node + 1] - 1 }
    }

    /// Makes `flow` a cheapest one, and returns whether it meets the supplies. If it cannot, the prices are far higher
    /// where supplies are left over than where they are missing. Any amounts that are not negative will do as a start.
    pub fn optimise(&self, flow: &mut CoarseFlow, control: Control) -> Result<bool, Error> {
        let costs = self.network.arcs.iter().map(|arc| &arc.cost).chain(&flow.price);
        let largest = Big::ONE << (costs.map(bits).max().unwrap_or(0) + 2);
        let amounts: Big = self.arcs.iter().filter_map(|copy| copy.capacity.as_ref()).chain(&flow.amount).sum();
        // An amount may wait through all slots of a node.
        let slots = self.times.iter().map(Vec::len).max().unwrap_or(1);
        let width =
            cost_bits(flow.price.len(), &largest).max(bits(&((amounts + self.network.total_supply()) * slots)) + 2);
        with_int!(width, I => self.optimise_in::<I>(flow, control))
    }

    fn optimise_in<I: Int>(&self, flow: &mut CoarseFlow, control: Control) -> Result<bool, Error> {
        let (mut arcs, mut amount, mut excess) = (Vec::new(), Vec::new(), vec![I::ZERO; flow.price.len()]);
        for (copy, start) in self.arcs.iter().zip(&flow.amount) {
            let ([tail, head], capacity) = (copy.ends, copy.capacity.as_ref().map_or(I::MAX, I::from_big));
            let (cost, carried) = (I::from_big(&self.network.arcs[copy.arc].cost), I::from_big(start).min(capacity));
            arcs.push(StaticArc { tail: tail as u32, head: head as u32, capacity, cost });
            amount.push(carried);
            excess[tail] -= carried;
            excess[head] += carried;
        }
        let mut sinks = Vec::new();
        for (node, supply) in self.network.supply.iter().enumerate() {
            excess[self.home(node)] += I::from_big(supply);
            sinks.extend((*supply < Big::ZERO).then(|| self.home(node)));
            let later = self.copies(node).skip(1).map(|head| head as u32);
            arcs.extend(later.map(|head| StaticArc { tail: head - 1, head, capacity: I::MAX, cost: I::ZERO }));
            amount.extend(keep_for_later(&mut excess[self.copies(node)]));
        }
        let mut price: Vec<I> = flow.price.iter().map(I::from_big).collect();
        let status = reoptimise(&arcs, &mut amount, &excess, &mut price, &sinks, control)?;
        flow.amount = amount[..self.arcs.len()].iter().map(|amount| amount.to_big()).collect();
        flow.price = price.iter().map(|&own| (own - price[0]).to_big()).collect();
        Ok(status == SimplexStatus::Optimal)
    }

    /// What a unit must pay on `copy`, beyond its cost, for `price` to hold. Only a full copy has a toll.
    pub fn toll(&self, copy: &ArcCopy, price: &[Big]) -> Option<Big> {
        Some(&price[copy.ends[0]] - &price[copy.ends[1]] - &self.network.arcs[copy.arc].cost)
            .filter(|toll| *toll > Big::ZERO)
    }

    /// The price of `node` over its slots.
    pub fn levels(&self, node: usize, price: &[Big]) -> Levels {
        let mut levels: Levels =
            self.times[node].iter().cloned().zip(price[self.copies(node)].iter().cloned()).collect();
        levels.dedup_by(|next, last| next.1 == last.1);
        levels
    }

    /// The prices up to the `deadline`. Before its slots a node has a lower one than any, and after them a higher one,
    /// so they admit no flow there.
    pub fn prices(&self, price: &[Big], deadline: &Big) -> ScaledPrices {
        let lowest = price.iter().min().cloned().unwrap_or_default() - Big::ONE;
        let highest = price.iter().max().cloned().unwrap_or_default() + Big::ONE;
        let over_time = |(node, times): (usize, &Vec<Big>)| {
            let own = self.levels(node, price).into_iter().chain([(times[times.len() - 1].clone(), highest.clone())]);
            let mut levels = vec![(Big::ZERO, Number::from_big(lowest.clone()))];
            for (start, value) in own.filter(|(start, _)| start < deadline) {
                levels.pop_if(|last| last.0 == start);
                levels.push((start, Number::from_big(value)));
            }
            levels
        };
        self.times.iter().enumerate().map(over_time).collect()
    }
}

/// Lets the `excess` of each slot of a node wait as far as later slots lack it, and returns what passes from each to the next.
fn keep_for_later<I: Int>(excess: &mut [I]) -> Vec<I> {
    let (mut kept, mut lacking) = (vec![I::ZERO; excess.len() - 1], I::ZERO);
    for slot in (0..kept.len()).rev() {
        lacking = (lacking - excess[slot + 1]).max(I::ZERO);
        kept[slot] = lacking;
    }
    for slot in 0..kept.len() {
        kept[slot] = excess[slot].clamp(I::ZERO, kept[slot]);
        excess[slot] -= kept[slot];
        excess[slot + 1] += kept[slot];
    }
    kept
}
