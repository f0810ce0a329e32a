//! Cost against time: the least cost by a deadline, the cheapest of the quickest plans, and the curve between.
//!
//! These problems are NP-hard (Klinz and Woeginger), so they expand time. From the outside in: `problems` holds the
//! public functions, `planner` decides what must be expanded, `expander` takes a network to its expansion (`layout`,
//! `expanded`) and the answer back (`lift`), and `generation` or `primal_dual` solves the expansion.
//! `check` verifies the results and uses none of these.

mod check;
mod expanded;
mod expander;
mod generation;
mod layout;
mod lift;
mod planner;
mod primal_dual;
mod problems;
mod results;
mod rounding;

pub use check::{verify_deadline, verify_time_then_cost, verify_tradeoff};
pub use problems::{Expansion, solve_by_deadline, time_then_cost, tradeoff};
pub use results::{ByDeadline, CostCertificate, HorizonBound, Level, Plan, TimeThenCost, Tradeoff};
