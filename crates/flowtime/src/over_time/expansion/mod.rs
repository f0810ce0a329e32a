//! The least cost where it depends on time, from time expansions (Ford and Fulkerson).
//!
//! `expander` finds the least cost by a deadline. It starts with `refinement`, whose slots are as long as the prices
//! allow. Where `handover` says so it turns to the `full` expansion (`layout`, `expanded`), which
//! `generation` solves and `lift` takes back. The full expansion of a network that changes over time is `waiting`.

mod expanded;
pub(super) mod expander;
mod found;
mod full;
mod generation;
mod handover;
mod layout;
mod lift;
mod refinement;
pub(super) mod size;
pub(super) mod waiting;
