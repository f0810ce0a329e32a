//! Exact flows over time.

mod adjacency;
mod component;
mod error;
mod int;
mod monitor;
mod network;
mod number;
mod routes;
mod schedule;
mod settings;
mod solution;
mod verify;

pub use error::Error;
pub use monitor::{Monitor, Progress};
pub use network::{Arc, ArcId, Balance, Capacity, Network, NetworkBuilder, Node, NodeId};
pub use number::{Number, ParseNumberError};
pub use routes::*;
pub use schedule::{Piece, Schedule};
pub use settings::{Method, Settings};
pub use solution::{Certificate, Outcome, Solution};
pub use verify::*;
