//! Hands the lanes over to the sources that must use them.
//!
//! A *lane* is a path of the repeated flow that fills the bottleneck's cut. At first its *head*, the source at its start,
//! sends all of it and is overdrawn. Other sources relieve the head by joining the lane, each for one rectangle.
//!
//! Every moment of a lane must be taken over, and the first are the hardest, as only near sources can be there by then.
//! So a [sweep](sweep::Sweep) fills the lanes forwards in time, in periods that double, and the gaps of each period are
//! closed by augmenting before the next can use up the sources that they need.

mod detours;
mod links;
mod quotas;
mod sweep;

use super::fitting::Fitter;
use super::hubs::HubFlow;
use crate::math::Int;
use crate::model::Error;
use sweep::Sweep;

/// The first period lasts one part in this many of the horizon.
const FIRST_PERIOD: i64 = 64;
/// The last begins by one part in this many. Later gaps have so many ways to be closed that the searches get slow.
const LAST_PERIOD: i64 = 3;
/// It begins from one part in this many on already, after a period that left no gap to speak of.
const EASY_PERIOD: i64 = 20;
/// Gaps of less than one part in this many of the supply are left for later.
const SMALL_GAPS: i64 = 100_000;

/// Lets the senders take over as much of the lanes as they can.
pub(super) fn feed_lanes<I: Int>(fitter: &mut Fitter<I>) -> Result<(), Error> {
    let (heads, horizon, step) = (overdrawn_heads(fitter.flow), fitter.flow.net.horizon, fitter.flow.unit);
    if heads.is_empty() {
        return Ok(());
    }
    let mut period = I::ZERO..(horizon / I::from_i64(FIRST_PERIOD) / step + I::ONE) * step;
    while period.end < horizon / I::from_i64(LAST_PERIOD) {
        Sweep::new(fitter.flow, &heads, period.clone()).run(fitter.control)?;
        let had_gaps = close_gaps(fitter, &heads, period.end)?;
        period = period.end..period.end + period.end;
        if !had_gaps && period.start > horizon / I::from_i64(EASY_PERIOD) {
            break;
        }
    }
    Sweep::new(fitter.flow, &heads, period.start..horizon).run(fitter.control)
}

/// The hubs of the sources that have sent more than they hold.
fn overdrawn_heads<I: Int>(flow: &HubFlow<I>) -> Vec<usize> {
    flow.source_hubs().filter(|&hub| flow.excess[hub] < I::ZERO).collect()
}

/// Relieves the `heads` of what they send before `end` and do not hold. Returns whether that was worth a search.
fn close_gaps<I: Int>(fitter: &mut Fitter<I>, heads: &[usize], end: I) -> Result<bool, Error> {
    // To the searches, the heads have sent nothing from `end` on, and cannot.
    let flow = &mut *fitter.flow;
    let hide = |&hub: &usize| {
        let (later, closes) =
            (flow.net.inflow[flow.hub_arc(hub)].clipped(end..I::MAX).amount(), flow.net.open[hub].end);
        flow.excess[hub] += later;
        flow.net.open[hub].end = closes.min(end);
        (hub, later, closes)
    };
    let hidden: Vec<_> = heads.iter().map(hide).collect();
    let lacking = overdrawn_heads(flow);
    let has_gaps =
        lacking.iter().fold(I::ZERO, |sum, &hub| sum - flow.excess[hub]) > flow.supply / I::from_i64(SMALL_GAPS);
    if has_gaps {
        fitter.settle(&lacking)?;
    }
    for (hub, later, closes) in hidden {
        fitter.flow.excess[hub] -= later;
        fitter.flow.net.open[hub].end = closes;
    }
    Ok(has_gaps)
}
