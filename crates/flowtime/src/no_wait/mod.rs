//! A schedule in which no flow waits on the way.
//!
//! Whatever can be done by a horizon with waiting can be done without (Fleischer and Skutella, *Quickest Flows Over
//! Time*, 2007). So this is a maximum flow in a time-expanded network that has no waiting arcs, and that is never
//! built: each arc holds a step function ([`profile`]). The flow starts as one that fills the bottleneck
//! ([`repeated`]), and augmenting paths then correct what each terminal sends ([`search`]).
//!
//! Invariant: the flow never waits and respects every capacity and the horizon ([`residual`]). Time counts in *ticks*,
//! the longest time of which a step and the horizon are multiples, and all numbers stay whole.
//!
//! The cost follows the number of changes of rate, not the number of ticks. Each path moves at least one unit, so the
//! work ends, but it has no polynomial bound: where a network is full at most times, paths get long and carry little.

mod profile;
mod repeated;
mod residual;
mod search;
#[cfg(test)]
mod tests;

use self::profile::Span;
use self::residual::Residual;
use self::search::Search;
use crate::component::{Component, Cut};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::quickest::bounds::bounds;
use crate::{Error, Number, Piece};

/// A flow that meets the supplies by `horizon` without waiting, given a `flow` that does so with waiting.
///
/// `cut` is the component's best known bottleneck; it speeds the work even if its horizon is below `horizon`. All
/// rates are whole, and so are all times if `horizon` is.
pub(crate) fn without_waiting(
    component: &Component,
    horizon: &Number,
    cut: Option<&Cut>,
    mut flow: Vec<Vec<Piece>>,
    control: Control,
) -> Result<Vec<Vec<Piece>>, Error> {
    // The arcs in use suffice, and without the others there are far fewer cycles to search.
    let used: Vec<usize> = (0..flow.len()).filter(|&arc| !flow[arc].is_empty()).collect();
    let component = restricted(component, &used);
    let width = bits(&(component.ample_horizon() * horizon.denominator() + horizon.numerator())) + 3;
    let pieces = with_int!(width, I => schedule::<I>(&component, horizon, cut, control))?;
    for (arc, pieces) in used.into_iter().zip(pieces) {
        flow[arc] = pieces;
    }
    Ok(flow)
}

fn restricted(component: &Component, arcs: &[usize]) -> Component {
    fn select<T: Clone>(values: &[T], arcs: &[usize]) -> Vec<T> {
        arcs.iter().map(|&arc| values[arc].clone()).collect()
    }
    Component {
        tail: select(&component.tail, arcs),
        head: select(&component.head, arcs),
        capacity: select(&component.capacity, arcs),
        transit: select(&component.transit, arcs),
        supply: component.supply.clone(),
    }
}

fn schedule<I: Int>(
    component: &Component,
    horizon: &Number,
    cut: Option<&Cut>,
    control: Control,
) -> Result<Vec<Vec<Piece>>, Error> {
    let ticks = horizon.denominator();
    let mut residual = Residual::<I>::new(component, &ticks, &horizon.numerator());
    if let Some(cut) = cut.filter(|cut| cut.horizon.is_positive()) {
        let mut bounds = bounds(component)?;
        bounds.cut_at(&cut.inside, &cut.horizon, control)?;
        // By then no more than the supply has moved, so every number fits.
        let until: Big = cut.horizon.numerator() * &ticks / cut.horizon.denominator();
        repeated::repeat(&mut residual, component, bounds.static_flow(), I::from_big(&until), control)?;
    }
    Search::new(&mut residual, control).balance()?;

    let time = |tick: I| Number::from_big_ratio(tick.to_big(), ticks.clone());
    let piece = |Span { start, end, rate }: Span<I>| Piece {
        start: time(start),
        end: time(end),
        rate: Number::from_big(rate.to_big()),
    };
    Ok((0..component.tail.len()).map(|arc| residual.inflow(arc).spans().map(piece).collect()).collect())
}
