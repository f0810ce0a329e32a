//! Running time backwards, which turns sinks into sources.
//!
//! Augmenting paths start from one source at a time and share a guide to the sinks, which suits many sources and few
//! sinks. A distribution from a few depots is solved as the collection that it is in reverse.

use crate::component::{Component, Cut};
use crate::int::Big;
use crate::{Number, Piece};

/// Whether `component` has more than twice as many sinks as sources.
pub(super) fn is_distribution(component: &Component) -> bool {
    let count = |side: fn(&Big) -> bool| component.supply.iter().filter(|&supply| side(supply)).count();
    count(|supply| *supply < Big::ZERO) > 2 * count(|supply| *supply > Big::ZERO)
}

pub(super) fn reverse(component: &mut Component) {
    std::mem::swap(&mut component.tail, &mut component.head);
    component.supply.iter_mut().for_each(|supply| *supply = -&*supply);
}

/// Turns a schedule of `component` into one of its reverse, with the same last arrival or an earlier one.
pub(super) fn reverse_flow(component: &Component, flow: &mut [Vec<Piece>]) {
    let horizon = component.last_arrival(flow);
    for (pieces, transit) in flow.iter_mut().zip(&component.transit) {
        let last_entry = &horizon - Number::from_big(transit.clone());
        pieces.reverse();
        for piece in pieces {
            (piece.start, piece.end) = (&last_entry - &piece.end, &last_entry - &piece.start);
        }
    }
}

/// Turns a cut of `component` into one of its reverse, or the other way round.
pub(super) fn reverse_cut(component: &Component, cut: &mut Cut) {
    for ((inside, time), supply) in cut.inside.iter_mut().zip(&mut cut.times).zip(&component.supply) {
        (*inside, *time) = (!*inside && !supply.is_zero(), &cut.horizon - &*time);
    }
}
