//! The answer to an earliest arrival flow.

use std::collections::BTreeMap;

use crate::math::Number;
use crate::model::ids::NodeId;
use crate::model::schedule::Schedule;

/// A schedule that has delivered the most possible at every moment, or at every multiple of a step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarliestArrival {
    /// What the schedule has delivered, as points `(time, amount)` joined by straight lines, from `(0, 0)` to the end.
    pub arrivals: Vec<(Number, Number)>,
    /// The flow on each arc.
    pub schedule: Schedule,
    /// If given, the schedule is proved best only at the multiples of this time.
    pub step: Option<Number>,
    /// The proof: a cut over time for every horizon, as the rises of each node's time from 0.
    pub rises: BTreeMap<NodeId, Vec<Rise>>,
    /// For a node with a capacity, the rises of the side that arcs leave from, where they differ from `rises`.
    pub departure_rises: BTreeMap<NodeId, Vec<Rise>>,
    /// At no time that counts has any schedule delivered more than this beyond the `arrivals`: 0 unless the work was
    /// stopped.
    pub shortfall: Number,
}

impl EarliestArrival {
    /// Whether no schedule has delivered more at any time that counts.
    pub fn is_optimal(&self) -> bool {
        self.shortfall.is_zero()
    }

    /// The time by which everything has arrived.
    pub fn horizon(&self) -> Number {
        self.arrivals.last().map(|(time, _)| time.clone()).unwrap_or_default()
    }
}

/// For each horizon θ after `start`, up to the next rise's start, the node's time in the cut is `min(θ, end) − lead`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rise {
    /// The horizon after which the rise holds.
    pub start: Number,
    /// The horizon at which the time stops rising.
    pub end: Number,
    /// How far the time lies before the horizon while it rises.
    pub lead: Number,
}
