//! The temporally repeated flow that fills a cut (Ford and Fulkerson).
//!
//! It keeps the cut full to the last tick, which augmenting could do only in slivers, but heeds no single supply.

use std::collections::HashMap;

use super::profile::Wave;
use super::residual::{Hop, Residual};
use crate::Error;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::monitor::Control;

/// Splits `static_flow` into paths, and sends along each from tick 0 for as long as it arrives by `until`.
pub(super) fn repeat<I: Int>(
    residual: &mut Residual<I>,
    component: &Component,
    mut static_flow: Vec<Big>,
    until: I,
    control: Control,
) -> Result<(), Error> {
    // What a terminal sends or takes crosses its hub's arc.
    let mut outflow = vec![Big::ZERO; component.supply.len()];
    for (arc, rate) in static_flow.iter().enumerate() {
        outflow[component.tail[arc] as usize] += rate;
        outflow[component.head[arc] as usize] -= rate;
    }
    let terminals = outflow.into_iter().zip(&component.supply).filter(|(_, supply)| !supply.is_zero());
    static_flow.extend(terminals.map(|(outflow, supply)| outflow * supply.signum()));

    for hub in residual.hubs() {
        while let Some((path, rate)) = take_path(residual, &mut static_flow, hub) {
            control.check()?;
            let duration = path.iter().fold(until, |tick, &hop| tick - residual.transit(hop));
            if duration > I::ZERO {
                residual.send(&path, Wave::steady(duration, I::from_big(&rate)));
            }
        }
    }
    Ok(())
}

/// Removes a path from `hub` to another hub, and any cycles met on the way. Returns the path and its rate.
fn take_path<I: Int>(residual: &Residual<I>, static_flow: &mut [Big], hub: usize) -> Option<(Vec<Hop>, Big)> {
    let (mut path, mut node) = (Vec::new(), hub);
    let mut position = HashMap::new();
    while path.is_empty() || !residual.is_hub(node) {
        if let Some(&first) = position.get(&node) {
            remove(static_flow, &path[first..]);
            for hop in path.drain(first..) {
                position.remove(&residual.origin(hop));
            }
        }
        let hop = residual.hops_from(node).find(|hop| hop.is_forward() && !static_flow[hop.arc()].is_zero())?;
        position.insert(node, path.len());
        path.push(hop);
        node = residual.target(hop);
    }
    let rate = remove(static_flow, &path);
    Some((path, rate))
}

/// Removes the most that all of `hops` carry, and returns it.
fn remove(static_flow: &mut [Big], hops: &[Hop]) -> Big {
    let rate = hops.iter().map(|hop| &static_flow[hop.arc()]).min().cloned().unwrap_or_default();
    for hop in hops {
        static_flow[hop.arc()] -= &rate;
    }
    rate
}
