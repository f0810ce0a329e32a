//! Seeded random networks, and slow, plain methods that answer the same questions as the library.
//!
//! They use only its public types and share no code with its solvers.

#![allow(dead_code, reason = "each test program uses a part")]

pub mod expansion;
pub mod generator;
pub mod graph;
pub mod stopping;
pub mod subsets;
pub mod timed;
