//! Algorithms on networks without time.

mod path_decomposition;
mod shortest_paths;
mod simplex;
mod strong_components;
mod warm_start;

pub(crate) use path_decomposition::decompose;
pub(crate) use shortest_paths::{ShortestPaths, reachable, shortest_paths};
pub(crate) use simplex::{Simplex, SimplexStatus, StaticArc, cost_bits};
pub(crate) use strong_components::{finishing_order, strong_components};
pub(crate) use warm_start::reoptimise;
