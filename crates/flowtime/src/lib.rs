//! Exact flows over time, with schedules and proofs.
//!
//! A [`Network`] has arcs with capacities, transit times and costs, and nodes with supplies and demands. [`solve`]
//! finds the cheapest way to move everything and, among the cheapest, the quickest. Time is continuous and every
//! [`Number`] is exact. The [`Solution`] holds a [`Schedule`] and a [`Certificate`], which [`verify`] checks without
//! solving anything.
//!
//! ```
//! use flowtime::{Network, Number, Settings};
//!
//! let mut builder = Network::builder();
//! let [depot, bridge, shop] = ["depot", "bridge", "shop"].map(|name| builder.node(name));
//! builder.arc(depot, bridge, 5, 2, 1)?; // capacity, transit, cost
//! builder.arc(bridge, shop, 3, 1, 1)?;
//! builder.supply(depot, 10).supply(shop, -10);
//! let network = builder.build()?;
//!
//! let outcome = flowtime::solve(&network, &Settings::default())?;
//! assert!(flowtime::verify(&network, &outcome).is_ok());
//! let solution = outcome.solved().unwrap();
//! assert_eq!((solution.cost, solution.horizon), (Number::from(20), Number::ratio(19, 3)));
//! # Ok::<(), flowtime::Error>(())
//! ```

mod adjacency;
mod admissible;
mod cheapest;
mod component;
mod deadline;
mod earliest_arrival;
mod entire;
mod error;
mod explain;
mod int;
mod max_flow;
mod monitor;
mod network;
mod no_wait;
mod number;
mod plain;
mod quickest;
mod routes;
mod schedule;
mod settings;
mod solution;
mod solve;
mod static_flow;
mod steps;
mod unlimited;
mod verify;
mod widening;

pub use deadline::{
    ByDeadline, CostCertificate, Expansion, HorizonBound, Level, Plan, TimeThenCost, Tradeoff, solve_by_deadline,
    time_then_cost, tradeoff, verify_deadline, verify_time_then_cost, verify_tradeoff,
};
pub use earliest_arrival::{EarliestArrival, Rise, earliest_arrival, verify_earliest_arrival};
pub use error::Error;
pub use explain::{Explanation, Pair, explain};
pub use max_flow::{MaxFlow, max_flow, max_flow_within_supplies, verify_max_flow};
pub use monitor::{Monitor, Progress};
pub use network::{Arc, ArcId, Balance, Capacity, Network, NetworkBuilder, Node, NodeId};
pub use number::{Number, ParseNumberError};
pub use routes::{Bottleneck, Crossing, Route, Side, arrival_curve, departure_curve, routes};
pub use schedule::{Piece, Schedule};
pub use settings::{Method, Settings};
pub use solution::{Certificate, CutOverTime, Outcome, Solution};
pub use solve::{solve, solve_with};
pub use verify::{Rejection, verify, verify_integral, verify_no_wait};
pub use widening::{BindingCut, Bottlenecks, Place, Widening, bottlenecks, verify_bottlenecks};
