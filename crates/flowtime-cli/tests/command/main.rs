//! The `flowtime` binary, run as its users run it.

mod cases;
#[cfg(unix)]
mod process;
mod report;
mod results;
mod sandbox;
mod usage;
mod verify;
