//! Exact flows over time.

#[macro_export]
#[doc(hidden)]
macro_rules! knob {
    ($n:expr, $d:expr) => {{
        static V: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *V.get_or_init(|| std::env::var($n).map_or($d, |v| v.parse().unwrap()))
    }};
}
mod adjacency;
mod admissible;
mod cheapest;
mod component;
mod deadline;
mod earliest_arrival;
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
mod unlimited;
mod verify;
mod widening;

pub use deadline::*;
pub use earliest_arrival::*;
pub use error::Error;
pub use explain::{Explanation, Pair, explain};
pub use max_flow::*;
pub use monitor::{Monitor, Progress};
pub use network::{Arc, ArcId, Balance, Capacity, Network, NetworkBuilder, Node, NodeId};
pub use number::{Number, ParseNumberError};
pub use routes::*;
pub use schedule::{Piece, Schedule};
pub use settings::{Method, Settings};
pub use solution::{Certificate, Outcome, Solution};
pub use solve::{solve, solve_with};
pub use verify::*;
pub use widening::*;
