//! Maximum flow on the time-expanded network without building it, by augmenting paths on which flow may queue.
//!
//! Each arc holds its inflow rate as a step function and each node its stock as a piecewise linear one, so the work
//! depends on how often rates change and not on the horizon. A *phase* looks for paths that can carry a threshold
//! amount ([`search`], steered by [`guide`]) and sends along each all that it can take at any time ([`push`]). The
//! threshold then falls by a factor of 4. A phase at threshold 1 misses nothing: it leaves a maximum flow.
//!
//! Every phase ends with the terminals that can no longer reach a deficit. Early on that is a guess at the
//! bottleneck. At threshold 1 it is a set that cannot send its supply in time.

mod filler;
mod flow;
mod guide;
mod lookup;
mod push;
mod rates;
mod search;
pub(crate) mod sides;
mod split;
mod stock;
mod strip;

use std::ops::Range;

use self::filler::Filler;
use self::flow::Flow;
pub(crate) use self::strip::Strip;
use crate::component::{Component, Cut};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// A flow over time that is being filled up. Times are in steps.
pub(crate) trait Filling: Send + Sync {
    /// Moves the horizon later, to a whole tick. The next phase is no finer than the last.
    fn extend(&mut self, horizon: &Number);

    /// Runs the next phase. Unless it delivers everything, it returns the terminals that cannot reach a deficit.
    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error>;

    /// Whether the last phase proved that no more can be delivered by this horizon.
    fn is_maximum(&self) -> bool;

    /// Whether the last phase broke off because it had become dear beside all before it. The next takes it up again.
    fn is_labouring(&self) -> bool;

    /// What has yet to be delivered.
    fn stranded(&self) -> Number;

    /// The terminal with the most left to send, and the one with the most left to take.
    fn laggards(&self) -> [usize; 2];

    /// The time of the last arrival.
    fn last_arrival(&self) -> Number;

    /// The pieces of `arc`, cut down to the entry times `within`.
    fn pieces(&self, arc: usize, within: Range<&Number>) -> Vec<Piece>;

    fn duplicate(&self) -> Box<dyn Filling>;

    /// This flow, which must count in whole steps, for a later `horizon` with as many ticks to a step as that needs.
    fn refine(&self, component: &Component, horizon: &Number) -> Result<Box<dyn Filling>, Error>;
}

/// The empty flow with `ticks` ticks to a step, for horizons up to `longest`.
pub(crate) fn empty(component: &Component, ticks: &Big, longest: &Big) -> Result<Box<dyn Filling>, Error> {
    with_int!(width(component, ticks, longest), I => Ok(Filler::boxed(Flow::<I>::new(component, ticks), ticks)))
}

/// The flows before and after a tight `cut`, which the repetition of `static_flow` fills; see [`split`].
pub(crate) fn split(component: &Component, cut: &Cut, static_flow: Vec<Big>) -> Result<[Box<dyn Filling>; 2], Error> {
    let ticks = cut.horizon.denominator();
    with_int!(width(component, &ticks, &cut.horizon.ceil().numerator()), I => {
        let mut flow = Flow::<I>::new(component, &ticks);
        flow.extend(to_tick(&cut.horizon, &ticks));
        flow.repeat(component, &ticks, static_flow);
        let times: Vec<I> = cut.times.iter().map(|time| to_tick(time, &ticks)).collect();
        Ok(flow.split(&cut.inside, &times).map(|side| Filler::boxed(side, &ticks)))
    })
}

/// A flow in whole steps for `horizon` rounded up, which starts as `static_flow` repeated until a step before.
pub(crate) fn rounded_up(
    component: &Component,
    horizon: &Number,
    static_flow: Vec<Big>,
) -> Result<Box<dyn Filling>, Error> {
    let last = horizon.ceil().numerator();
    with_int!(width(component, &Big::ONE, &last), I => {
        let mut flow = Flow::<I>::new(component, &Big::ONE);
        flow.horizon = I::from_big(&last) - I::ONE;
        flow.repeat(component, &Big::ONE, static_flow);
        flow.extend(I::from_big(&last));
        Ok(Filler::boxed(flow, &Big::ONE))
    })
}

/// The pieces of each arc.
pub(crate) fn schedule(component: &Component, filling: &dyn Filling) -> Vec<Vec<Piece>> {
    let end = filling.last_arrival();
    (0..component.tail.len()).map(|arc| filling.pieces(arc, &Number::ZERO..&end)).collect()
}

/// Ticks stay within the horizon and a transit time of it. Stocks and the amounts on a path stay within the supply.
fn width(component: &Component, ticks: &Big, longest: &Big) -> usize {
    bits(&((component.ample_horizon() + longest) * ticks)) + 3
}

fn to_tick<I: Int>(time: &Number, ticks: &Big) -> I {
    I::from_big(&(time * Number::from_big(ticks.clone())).floor().numerator())
}
