//! When refining should leave a deadline to a full expansion that fits in memory. Only counts of work decide.

use super::size::ExpansionSize;
use crate::math::Big;

/// With one copy for every this many of the full expansion, prices change at nearly every step. The dozens of rounds
/// still to come took up to five times as long as the full expansion on congested grids.
const FULL_COPIES_PER_COARSE: usize = 32;
/// That counts only once splits have multiplied the copies by this. Costs with many ties need few splits, however short
/// the deadline, and they make column generation slow.
const LEAST_GROWTH: usize = 3;
/// A check may send flow tick by tick, whereas the full expansion has this many slots to a step, however fine the ticks.
const SLOTS_PER_STEP: u8 = 2;
/// The first phase of a check to break off takes about as long as this many copies of the full expansion for each of its own.
const FULL_COPIES_PER_STALLED: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Handover<'a> {
    pub full: &'a ExpansionSize,
    pub ticks_per_step: &'a Big,
}

impl Handover<'_> {
    /// Before a round on `copies` copies, which would be `least_copies` without splits.
    pub fn is_due(&self, copies: usize, least_copies: usize) -> bool {
        let ratio = self.full.ratio_to(copies);
        let is_dense = copies >= LEAST_GROWTH * least_copies && ratio < FULL_COPIES_PER_COARSE;
        is_dense || Big::from(ratio.max(FULL_COPIES_PER_COARSE)) < self.ticks_per_step / SLOTS_PER_STEP
    }

    /// How many phases of that round's check may break off, if each doubles its time, before the full expansion is quicker.
    pub fn patience(&self, copies: usize) -> usize {
        (self.full.ratio_to(copies) / FULL_COPIES_PER_STALLED).max(2).ilog2() as usize
    }
}
