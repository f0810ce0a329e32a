//! What either method hands back for a deadline. Times are in ticks, and costs are reduced.

use crate::math::Big;
use crate::reduce::Inflows;

/// A price from each of some times on.
pub(super) type Levels = Vec<(Big, Big)>;

pub(super) struct Found {
    /// The cheapest schedule so far, if any.
    pub flow: Option<Inflows>,
    /// No schedule costs less.
    pub bound: Big,
    /// For each node, the prices that prove the bound.
    pub proof: Vec<Levels>,
}

impl Found {
    /// No schedule yet, and the bound that holds because no reduced cost is negative.
    pub fn nothing(nodes: usize) -> Found {
        Found { flow: None, bound: Big::ZERO, proof: vec![vec![(Big::ZERO, Big::ZERO)]; nodes] }
    }
}
