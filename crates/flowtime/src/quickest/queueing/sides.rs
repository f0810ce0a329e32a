//! Putting together what the flows before and after a cut have found.

use super::Filling;
use crate::component::{Component, Cut};
use crate::{Number, Piece};

/// Terminals that are stuck before the cut would join its set, and those not stuck after it would leave.
pub(crate) fn candidates(inside: &[bool], early: Option<Vec<bool>>, late: Option<Vec<bool>>) -> Vec<Vec<bool>> {
    let (early, late) = (early.as_deref(), late.as_deref());
    let combine = |(early, late): (Option<&[bool]>, Option<&[bool]>)| {
        let (early, late) = early.zip(late)?;
        Some((0..inside.len()).map(|node| if inside[node] { late[node] } else { early[node] }).collect())
    };
    [(early, Some(inside)), (Some(inside), late), (early, late)].into_iter().filter_map(combine).collect()
}

/// Each arc's pieces from the side on which they enter it.
pub(crate) fn join(component: &Component, cut: &Cut, [early, late]: &[Box<dyn Filling>; 2]) -> Vec<Vec<Piece>> {
    let join = |(arc, &tail): (usize, &u32)| {
        let time = &cut.times[tail as usize];
        let (mut pieces, mut rest) = (early.pieces(arc, &Number::ZERO..time), late.pieces(arc, time..&cut.horizon));
        let goes_on =
            |last: &mut Piece| rest.first().is_some_and(|next| last.end == next.start && last.rate == next.rate);
        if let Some(last) = pieces.pop_if(goes_on) {
            rest[0].start = last.start;
        }
        pieces.append(&mut rest);
        pieces
    };
    component.tail.iter().enumerate().map(join).collect()
}
