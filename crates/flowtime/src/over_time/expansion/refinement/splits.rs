//! The times at which the slots of each node are split.

use std::collections::BTreeMap;

use crate::math::Big;

/// A split is dropped once more than this many cuts have been added since a price last rose there. On a congested grid
/// that spared a quarter of the copies.
const MEMORY: usize = 3;

pub(super) struct Splits {
    /// For each node, its times, each with the number of cuts there had been when it was last of use.
    times: Vec<BTreeMap<Big, usize>>,
    cuts: usize,
}

impl Splits {
    pub fn new(nodes: usize) -> Splits {
        Splits { times: vec![BTreeMap::new(); nodes], cuts: 0 }
    }

    /// How many cuts have been added.
    pub fn cuts(&self) -> usize {
        self.cuts
    }

    /// In rising order.
    pub fn of(&self, node: u32) -> impl ExactSizeIterator<Item = &Big> {
        self.times[node as usize].keys()
    }

    /// Splits each node of `cut` at its time.
    pub fn add_cut(&mut self, cut: impl Iterator<Item = (u32, Big)>) {
        self.cuts += 1;
        for (node, time) in cut {
            self.times[node as usize].insert(time, self.cuts);
        }
    }

    /// Notes the `levels` of the price at `node`, and drops the splits that have long been idle.
    pub fn renew(&mut self, node: u32, levels: &[(Big, Big)]) {
        self.times[node as usize].retain(|time, used| {
            if levels.binary_search_by(|level| level.0.cmp(time)).is_ok() {
                *used = self.cuts;
            }
            self.cuts - *used <= MEMORY
        });
    }

    /// Gives `node` the splits of `other`, later by `delay`.
    pub fn inherit(&mut self, node: u32, other: u32, delay: &Big) {
        self.times[node as usize] =
            self.times[other as usize].iter().map(|(time, &used)| (time + delay, used)).collect();
    }
}
