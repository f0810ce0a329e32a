//! Algorithms on networks without time.

pub(crate) mod paths;
pub(crate) mod rising;
pub(crate) mod shortest_paths;
pub(crate) mod simplex;
mod spanning_tree;
pub(crate) mod strong_components;

/// Stands for "no node" or "no arc" in flat arrays.
pub(crate) const NONE: u32 = u32::MAX;
