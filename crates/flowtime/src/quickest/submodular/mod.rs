//! The quickest transshipment as a mix of lexicographically maximum flows over time.
//!
//! The most that can leave a set of terminals by the horizon is a submodular function of the set, and the supplies
//! can be met exactly when they lie in its base polytope (Klinz). Each order of the terminals gives a vertex of that
//! polytope with a schedule ([`sweep`]). Minimising the function less the supplies ([`block`]) ends in weights that
//! mix such schedules into the answer, or in a set that cannot send its supply. The horizon then moves up to that
//! set's own bound, a discrete Newton step, so it never passes the least horizon.
//!
//! Each terminal sends or takes through a *throttle*, at first a small multiple of its average rate. That keeps the
//! vertices near the supplies however large the capacities are. A set that fails only because of throttles has them
//! widened. Horizon and throttles only grow, and each through finitely many values.
//!
//! The cost is a few minimum cost flows per terminal and order; it depends little on the horizon or its digits.
//!
//! Source: Schlöter and Skutella, *Fast and Memory-Efficient Algorithms for Evacuation Problems* (2017).

mod block;
mod corral;
mod exact;
mod exchange;
mod mix;
mod sweep;

use self::block::{Block, Finding};
use self::mix::Mix;
use self::sweep::{Sweep, Throttled};
use super::bounds::bounds;
use crate::component::{Component, Cut};
use crate::int::{Big, Int, with_int};
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// The most terminals that a component may have.
const MAX_TERMINALS: usize = 500;

/// A terminal of the component.
struct Terminal {
    node: usize,
    /// The highest rate at which it may send or take.
    throttle: Big,
    /// How often the throttle was widened.
    widenings: usize,
}

/// What came of trying one horizon with one set of throttles.
enum Attempt {
    Met(Vec<Vec<Piece>>),
    /// The terminals other than `outside` cannot send their supply. Their cut crosses the throttles of `throttled`.
    Failed {
        outside: Vec<usize>,
        throttled: Vec<usize>,
    },
}

/// A schedule that meets the supplies by `known` or else by the least horizon, and in that case the cut.
pub(super) fn solve(
    component: &Component,
    known: &Number,
    control: Control,
) -> Result<(Option<Cut>, Vec<Vec<Piece>>), Error> {
    let mut terminals = terminals(component)?;
    let mut bounds = bounds(component)?;
    let sources: Vec<bool> = component.supply.iter().map(|supply| *supply > Big::ZERO).collect();
    let mut cut = bounds.improve(&sources, known, control)?;
    let mut order: Vec<usize> = (0..terminals.len()).collect();
    loop {
        let horizon = cut.as_ref().map_or(known, |cut| &cut.horizon);
        control.report("mixing lexicographically maximum flows", Some(horizon.clone()), None);
        set_throttles(&mut terminals, component, horizon);
        let network = Throttled { component, terminals: &terminals, horizon };
        let (outside, throttled) = match with_int!(network.bits(), I => attempt::<I>(&network, &mut order, control))? {
            Attempt::Met(pieces) => return Ok((cut, pieces)),
            Attempt::Failed { outside, throttled } => (outside, throttled),
        };
        let mut inside: Vec<bool> = component.supply.iter().map(|supply| !supply.is_zero()).collect();
        for &terminal in &outside {
            inside[terminals[terminal].node] = false;
        }
        if let Some(higher) = bounds.improve(&inside, horizon, control)? {
            cut = Some(higher);
        } else {
            assert!(!throttled.is_empty(), "a cut that crosses no throttle is a cut of the component");
            throttled.into_iter().for_each(|terminal| terminals[terminal].widenings += 1);
        }
    }
}

fn terminals(component: &Component) -> Result<Vec<Terminal>, Error> {
    let nodes = (0..component.supply.len()).filter(|&node| !component.supply[node].is_zero());
    let terminals: Vec<_> = nodes.map(|node| Terminal { node, throttle: Big::ZERO, widenings: 0 }).collect();
    if terminals.len() > MAX_TERMINALS {
        return Err(Error::TooLarge(format!(
            "{} sources and sinks depend on each other, past the submodular method's limit of {MAX_TERMINALS}; \
             use --method auto",
            terminals.len()
        )));
    }
    Ok(terminals)
}

/// Each widening is by twice the factor of the last, so a terminal that must send in a burst gets there soon.
/// A throttle above the total capacity holds nothing back.
fn set_throttles(terminals: &mut [Terminal], component: &Component, horizon: &Number) {
    let wide_open = component.capacity.iter().sum::<Big>() + 1_u8;
    for terminal in terminals {
        let average = Number::from_big(component.supply[terminal.node].clone()).abs() / horizon;
        let doublings = terminal.widenings * (terminal.widenings + 1) / 2;
        let throttle = (average * Number::from(4)).ceil().numerator() << doublings;
        terminal.throttle = throttle.min(wide_open.clone());
    }
}

/// Settles block after block, starting from `order`. A failure leaves there the order that showed it.
fn attempt<I: Int>(network: &Throttled, order: &mut Vec<usize>, control: Control) -> Result<Attempt, Error> {
    let mut sweep = Sweep::<I>::new(network);
    let mut state = sweep.start();
    let (mut settled, mut mixes) = (Vec::new(), Vec::<Mix>::new());
    let mut pending = vec![order.clone()];
    while let Some(members) = pending.pop() {
        let supply = members.iter().map(|&terminal| network.supply(terminal)).collect();
        let mut outflows = |order: &[usize]| sweep.outflows(&mut state.clone(), order, control);
        match Block::new(&members, supply, &mut outflows, control).settle() {
            Ok(mix) => {
                sweep.outflows(&mut state, &members, control)?;
                settled.extend(members);
                mixes.push(mix);
            }
            Err(Finding::Tight(parts)) => pending.extend(parts.into_iter().rev()),
            Err(Finding::Violated { outside, inside }) => {
                sweep.outflows(&mut state, &outside, control)?;
                settled.extend(outside);
                *order = settled.iter().chain(&inside).chain(pending.iter().rev().flatten()).copied().collect();
                return Ok(Attempt::Failed { outside: settled, throttled: sweep.throttled(&state) });
            }
            Err(Finding::Error(error)) => return Err(error),
        }
    }
    mix::schedule(&mut sweep, &mixes, control).map(Attempt::Met)
}
