//! Readers and writers for networks and solutions.

mod input;
mod output;

pub use input::*;
pub use output::*;
