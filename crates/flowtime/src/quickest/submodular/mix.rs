//! From weighted orders to a schedule.
//!
//! Two sweeps that pass through the same set of terminals meet at the same cut, so one may switch to the other there.
//! Each block is therefore mixed on its own, and a swap of two neighbours is a short detour from its order's sweep.
//! The sum is a convex combination of whole sweeps, each a flow over time. The cost is one sweep for each order.

use super::sweep::{Change, State, Sweep};
use crate::int::Int;
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// Orders of one block whose weights sum to 1.
pub(super) type Mix = Vec<Share>;

/// An order's part in a [`Mix`].
pub(super) struct Share {
    pub order: Vec<usize>,
    pub weight: Number,
    /// For each position, the part of `weight` in which its terminal and the next change places.
    /// Two neighbouring entries sum to at most `weight`.
    pub swapped: Vec<Number>,
}

impl Share {
    pub fn without_swaps(order: Vec<usize>, weight: Number) -> Share {
        Share { swapped: vec![Number::ZERO; order.len()], order, weight }
    }
}

/// The weighted changes of rate on each of the component's arcs.
struct Ledger<I> {
    /// The sweep's rate 1, in the component's units.
    unit: Number,
    weights: Vec<Number>,
    /// Time, index of the weight, and rate.
    changes: Vec<Vec<(I, usize, I)>>,
}

impl<I: Int> Ledger<I> {
    fn with_weight(&mut self, weight: Number) -> impl FnMut(Change<I>) {
        self.weights.push(weight * &self.unit);
        let index = self.weights.len() - 1;
        move |change| {
            if let Some(changes) = self.changes.get_mut(change.arc) {
                changes.push((change.time, index, change.rate));
            }
        }
    }

    fn pieces(&mut self, arc: usize, steps: impl Fn(I) -> Number) -> Vec<Piece> {
        let mut changes = std::mem::take(&mut self.changes[arc]);
        changes.sort_unstable();
        let (mut pieces, mut start, mut rate) = (Vec::new(), Number::ZERO, Number::ZERO);
        for moment in changes.chunk_by(|a, b| a.0 == b.0) {
            let weighted =
                moment.iter().map(|&(_, weight, rate)| &self.weights[weight] * Number::from_big(rate.to_big()));
            let change: Number = weighted.sum();
            if !change.is_zero() {
                let (end, next) = (steps(moment[0].0), &rate + change);
                if !rate.is_zero() {
                    pieces.push(Piece { start, end: end.clone(), rate });
                }
                (start, rate) = (end, next);
            }
        }
        pieces
    }
}

/// The pieces of each arc under `mixes`, one for each block in the order in which the blocks leave.
pub(super) fn schedule<I: Int>(
    sweep: &mut Sweep<I>,
    mixes: &[Mix],
    control: Control,
) -> Result<Vec<Vec<Piece>>, Error> {
    let network = sweep.network;
    let arcs = network.component.tail.len();
    let mut ledger = Ledger { unit: network.rate_unit(), weights: Vec::new(), changes: vec![Vec::new(); arcs] };
    let mut state = sweep.start();
    for mix in mixes {
        let end = follow(sweep, state.clone(), &mix[0], &mut ledger, control)?;
        for share in &mix[1..] {
            let other = follow(sweep, state.clone(), share, &mut ledger, control)?;
            sweep.switch(&other, &end, &mut ledger.with_weight(share.weight.clone()));
        }
        state = end;
    }
    sweep.switch(&state, &sweep.emptied(&state), &mut ledger.with_weight(Number::ONE));
    let steps = |time: I| Number::from_big_ratio(network.ticks(time.to_big()), network.horizon.denominator());
    (0..arcs).map(|arc| control.check().map(|()| ledger.pieces(arc, steps))).collect()
}

/// Records one share, detours included, and returns the state that it ends in.
fn follow<I: Int>(
    sweep: &mut Sweep<I>,
    mut state: State<I>,
    share: &Share,
    ledger: &mut Ledger<I>,
    control: Control,
) -> Result<State<I>, Error> {
    let mut returning: Option<(State<I>, &Number)> = None;
    for (position, (&terminal, swapped)) in share.order.iter().zip(&share.swapped).enumerate() {
        let mut departing = None;
        if !swapped.is_zero() {
            let (mut detour, mut record) = (state.clone(), ledger.with_weight(swapped.clone()));
            for terminal in [share.order[position + 1], terminal] {
                sweep.leave(&mut detour, terminal, &mut record, control)?;
            }
            departing = Some((detour, swapped));
        }
        let away: Number = departing.iter().chain(&returning).map(|&(_, weight)| weight).sum();
        sweep.leave(&mut state, terminal, &mut ledger.with_weight(&share.weight - away), control)?;
        if let Some((detour, weight)) = std::mem::replace(&mut returning, departing) {
            sweep.switch(&detour, &state, &mut ledger.with_weight(weight.clone()));
        }
    }
    Ok(state)
}
