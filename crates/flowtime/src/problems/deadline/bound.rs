//! A lower bound on the cost by a deadline, in the user's terms.

use crate::math::Number;
use crate::model::{CostCertificate, Level, Network, Prices};
use crate::over_time::BoundedCost;
use crate::problems::changing::proof::lift_prices;

/// A lower bound on the cost, with its proof.
pub(super) struct CostBound {
    pub value: Number,
    pub certificate: CostCertificate,
}

impl CostBound {
    /// The bound `value`, which `prices` prove as far as they last: until the `deadline`.
    pub fn new(network: &Network, value: Number, prices: Prices, deadline: &Number) -> CostBound {
        let mut certificate = CostCertificate::of_prices(prices);
        // They say nothing of a limit that appears after the deadline, which must be worth nothing.
        let sides = certificate.potentials.values_mut().chain(certificate.departure_potentials.values_mut());
        for levels in sides.filter(|_| network.is_changing()) {
            if levels.last().is_some_and(|last| last.value.is_negative()) {
                levels.push(Level { start: deadline.clone(), value: Number::ZERO });
            }
        }
        CostBound { value, certificate }
    }

    /// The bound of what was `found` for `deadline`.
    pub fn of(network: &Network, found: &BoundedCost, deadline: &Number) -> CostBound {
        let (no_cut, horizon) = ((&Number::ZERO, |_, _| None), deadline / &found.scaled.units.step);
        let prices = lift_prices(network, &found.scaled, &found.prices, no_cut, Some(&horizon));
        CostBound::new(network, found.bound.clone(), prices, deadline)
    }
}
