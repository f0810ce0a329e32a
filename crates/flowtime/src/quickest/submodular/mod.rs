//! The quickest transshipment as a mix of lexicographically maximum flows over time.
//!
//! The most that can leave a set of terminals by the horizon is a submodular function of the set, and the supplies
//! can be met exactly when they lie in its base polytope (Klinz). Each order of the terminals gives a vertex of that
//! polytope with a schedule ([`sweep`]). Minimising the function less the supplies ([`minimise`]) ends in weights that
//! mix such schedules into the answer, or in a set that cannot send its supply. The horizon then moves up to that
//! set's own bound, a discrete Newton step, so it never passes the least horizon.
//!
//! Terminals are [`throttled`], and a set that fails only because of throttles has them widened. Neither that nor a
//! Newton step can happen for ever: there are finitely many sets, and a wide enough throttle holds nothing back.
//!
//! The cost is a few minimum cost flows per terminal and order; it depends little on the horizon or its digits.
//!
//! Source: Schlöter and Skutella, *Fast and Memory-Efficient Algorithms for Evacuation Problems* (2017).

mod attempt;
mod block;
mod corral;
mod exact;
mod exchange;
mod hull;
mod minimise;
mod mix;
mod swaps;
mod sweep;
mod throttled;

use self::attempt::{Attempt, attempt};
use self::throttled::{Terminal, Throttled};
use super::bounds::bounds;
use crate::component::{Component, Cut};
use crate::int::with_int;
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// The most terminals that a component may have.
const MAX_TERMINALS: usize = 500;

/// A schedule that meets the supplies by `known` or else by the least horizon, and in that case the cut.
pub(super) fn solve(
    component: &Component,
    known: &Number,
    control: Control,
) -> Result<(Option<Cut>, Vec<Vec<Piece>>), Error> {
    let mut terminals = terminals(component)?;
    let mut bounds = bounds(component)?;
    let mut cut = bounds.improve(&component.sources(), known, control)?;
    let mut order: Vec<usize> = (0..terminals.len()).collect();
    loop {
        let horizon = cut.as_ref().map_or(known, |cut| &cut.horizon);
        control.report("mixing lexicographically maximum flows", Some(horizon.clone()), None);
        let network = Throttled::new(component, &terminals, horizon);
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
    let terminals: Vec<_> = nodes.map(|node| Terminal { node, widenings: 0 }).collect();
    if terminals.len() > MAX_TERMINALS {
        return Err(Error::TooLarge(format!(
            "{} sources and sinks depend on each other, past the submodular method's limit of {MAX_TERMINALS}; \
             use --method auto",
            terminals.len()
        )));
    }
    Ok(terminals)
}
