//! What the rest of the library sees of this engine, whatever the width of its integers.

use std::ops::Range;

use crate::math::Number;
use crate::model::{Control, Error};
use crate::reduce::{Component, Inflows};

/// A flow over time that has delivered part of the supply, and delivers more in each phase. Times are in steps.
pub(crate) trait PartialFlow: Send + Sync {
    /// Moves the horizon later, to a whole tick. The next phase is no finer than the last.
    fn extend(&mut self, horizon: &Number);

    /// Runs the next phase. Unless it delivers everything, it returns the terminals that cannot reach a deficit.
    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error>;

    /// Makes the next phase as coarse as a first one.
    fn restart(&mut self);

    /// For each node, the time from which the last phase found no way from there to a deficit. After a maximum flow these
    /// are the minimum cut whose times are earliest. The phase must have left something undelivered.
    fn closings(&self) -> Vec<Number>;

    /// When the last flow leaves its arc.
    fn last_arrival(&self) -> Number;

    /// Whether the last phase proved that no more can be delivered by this horizon.
    fn is_maximum(&self) -> bool;

    /// Whether the last phase broke off because it had cost too much beside all before it. The next takes it up again.
    fn broke_off(&self) -> bool;

    /// What has yet to be delivered.
    fn stranded(&self) -> Number;

    /// The terminal with the most left to send, and the one with the most left to take.
    fn laggards(&self) -> [usize; 2];

    /// The inflow of the first `arcs` arcs, each cut down to the entry times that `window` gives, if any.
    fn inflows(&self, arcs: usize, window: &dyn Fn(usize) -> Option<Range<Number>>) -> Inflows;

    /// For each arc, whether it has flow.
    fn used(&self) -> Vec<bool>;

    fn duplicate(&self) -> Box<dyn PartialFlow>;

    /// This flow, which must count in whole steps, for a later `horizon` with as many ticks to a step as that needs.
    fn refine(&self, component: &Component, horizon: &Number) -> Result<Box<dyn PartialFlow>, Error>;
}
