//! Flows over time in which nothing waits on the way.
//!
//! Whatever can be done by a horizon with waiting can be done without (Fleischer and Skutella, *Minimum Cost Flows
//! Over Time without Intermediate Storage*, 2003). [`packing`] builds such a flow from few routes, for all or nearly
//! all of the supply. [`swaps`] takes the waiting out of any flow. [`overtime`] does so at once, by ending later.

mod feeding;
mod fitting;
mod fraction;
mod hubs;
mod lanes;
mod ledger;
pub(super) mod overtime;
pub(super) mod packing;
mod rectangles;
mod search;
pub(super) mod shifting;
mod static_plan;
pub(super) mod swaps;
pub(super) mod task;
mod waves;
