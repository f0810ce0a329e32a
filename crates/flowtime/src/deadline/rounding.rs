//! Networks with coarser transit times, and the choice of a step.
//!
//! A schedule for transit times rounded up is valid in the real network: its flow arrives early and waits. Every real
//! schedule is valid for transit times rounded down, so a bound proved there holds in the real network.

use crate::{Balance, Error, Network, Number};

/// `network` with the same identifiers, and each transit time made a multiple of `step` by `round`.
pub(super) fn rounded(network: &Network, step: &Number, round: fn(&Number) -> Number) -> Result<Network, Error> {
    let mut builder = Network::builder();
    let total: Number = network.nodes().iter().map(|node| &node.supply).filter(|supply| supply.is_positive()).sum();
    for node in network.nodes() {
        let id = builder.node(&node.name);
        builder.node_capacity(id, node.capacity.clone())?;
        builder.supply(id, &node.supply);
        // A limit is an exit, or else its whole side has limits.
        if node.is_limit && node.supply == -&total {
            builder.exit(id);
        } else if node.is_limit {
            builder.balance(Balance::AtMost);
        }
    }
    for arc in network.arcs() {
        builder.arc(arc.from, arc.to, arc.capacity.clone(), round(&(&arc.transit / step)) * step, &arc.cost)?;
    }
    builder.build()
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`, which is positive.
pub(super) fn round_step(least: &Number) -> Number {
    let (mut power, ten) = (Number::ONE, Number::from(10));
    while power > *least {
        power = power / &ten;
    }
    while &power * &ten < *least {
        power = power * &ten;
    }
    let mut steps = [1, 2, 5].into_iter().map(|digit| Number::from(digit) * &power);
    steps.find(|step| step >= least).unwrap_or(&power * ten)
}
