//! What the questions share when the network changes over time, and the transshipment itself.

pub(super) mod admissible;
pub(super) mod obstacle;
pub(super) mod proof;
pub(super) mod transshipment;
