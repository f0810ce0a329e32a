//! The exact checkers of all results.
//!
//! They solve nothing and share no algorithm with the solvers: they sweep each node's flow through time and evaluate
//! the inequalities of a certificate. Why those prove optimality is in `docs/model.md`.

mod amounts;
mod bottlenecks;
mod cheapest_ways;
mod cut;
mod deadline;
mod earliest_arrival;
mod feasibility;
mod margin;
mod max_flow;
mod near;
mod no_schedule;
mod orders;
mod over_time;
mod potentials;
mod prices;
mod rejection;
mod routes;
mod solution;

pub(crate) use amounts::must_leave;
pub(crate) use bottlenecks::savings_over_time;
pub use bottlenecks::verify_bottlenecks;
pub(crate) use cheapest_ways::CheapestWays;
pub(crate) use cut::CutTimes;
pub use deadline::{verify_deadline, verify_time_then_cost, verify_tradeoff};
pub(crate) use earliest_arrival::largest_excess;
pub use earliest_arrival::verify_earliest_arrival;
pub use feasibility::{verify_integral, verify_no_wait};
pub use margin::verify_margin;
pub use max_flow::verify_max_flow;
pub use orders::verify_orders;
pub(crate) use over_time::pricing;
pub(crate) use potentials::Potentials;
pub(crate) use prices::{Pricing, Schedules};
pub use rejection::Rejection;
pub(crate) use rejection::members;
pub use routes::verify_routes;
pub use solution::verify;
