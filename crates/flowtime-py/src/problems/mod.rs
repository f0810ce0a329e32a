//! One module for each problem: the function that solves it, and its [`Answer`](crate::answer::Answer).

pub mod explain;
pub mod no_schedule;
mod settings;
pub mod solve;
