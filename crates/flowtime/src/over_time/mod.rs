//! The engines that find flows over time, and what they share.
//!
//! A horizon need not be a whole number of steps. An engine then cuts each step into equal *ticks*, so that the horizon
//! is whole too. Only the time expansion stores something for each stretch of time, which it calls a *slot*.

mod bounds;
mod changing;
mod component_solver;
mod expansion;
mod found;
mod lineup;
mod moving_cut;
mod no_wait;
mod platoons;
mod queueing;
mod quickest;
mod repeated;
mod residual;
mod rounds;
mod steady;
mod submodular;
mod timed_graph;

pub(crate) use bounds::{Bounds, set_bounds, set_bounds_until};
pub(crate) use changing::cut::{LastingCut, SlidingCut};
pub(crate) use changing::horizon::{LeastHorizon, least_horizon};
pub(crate) use changing::most::{Delivery, GrowingFlow, deliver_most};
pub(crate) use expansion::expander::{BoundedCost, Expander, Goal, Refined};
pub(crate) use expansion::size::ExpansionSize;
pub(crate) use expansion::waiting::WaitingExpansion;
pub(crate) use found::{BoundedFlow, Tidiness};
pub(crate) use moving_cut::{CutMover, MovingCut, RateChange, from_half_steps, to_half_steps};
pub(crate) use no_wait::overtime::send_in_overtime;
pub(crate) use no_wait::packing::{Packed, pack};
pub(crate) use no_wait::shifting::{Capacities, shift_queues};
pub(crate) use no_wait::swaps::remove_waits;
pub(crate) use no_wait::task::{FEW_TO_PACK, PackingTask, Style};
pub(crate) use queueing::attempt::Attempt;
pub(crate) use queueing::partial_flow::PartialFlow;
pub(crate) use queueing::start::{start_empty, start_from};
pub(crate) use queueing::strip::Strip;
pub(crate) use queueing::tight_sets::{TightSets, tight_sets};
pub(crate) use quickest::{QuickestFlow, quickest_flow};
pub(crate) use repeated::repeated_paths;
pub(crate) use timed_graph::{PathFlow, TimedGraph};
