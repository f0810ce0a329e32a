//! The answer to a maximum flow over time.

use super::solution::CutOverTime;
use crate::math::Number;
use crate::model::schedule::Schedule;

/// A maximum flow over time, with a minimum cut over time as its proof.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The amount that reaches the sinks by `cut.horizon`. No schedule delivers more than this and the `shortfall`.
    pub value: Number,
    /// The flow on each arc.
    pub schedule: Schedule,
    /// The horizon, and the proof of `value`. Within supplies, a source with a time after 0 or a sink with a time
    /// before the horizon adds its whole amount to the cut.
    pub cut: CutOverTime,
    /// Whether the terminals' amounts are limits. Otherwise they are ignored.
    pub within_supplies: bool,
    /// How much more the cut lets across: 0 unless the work was stopped.
    pub shortfall: Number,
}

impl MaxFlow {
    /// Whether no schedule delivers more.
    pub fn is_optimal(&self) -> bool {
        self.shortfall.is_zero()
    }
}
