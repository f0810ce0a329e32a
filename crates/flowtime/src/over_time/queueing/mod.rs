//! Maximum flow on the time-expanded network without building it, by augmenting paths on which flow may queue.
//!
//! Method: augmenting paths with capacity scaling (Edmonds and Karp, 1972), on step functions.
//! Each arc holds its inflow rate as a step function and each node its stock as a piecewise linear one, so the work
//! depends on how often rates change and not on the horizon. A *phase* looks for paths that can carry a threshold
//! amount ([`search`], steered by [`guide`]) and sends along each all that it can take at any time ([`push`]). The
//! threshold then falls by a factor of 4. A phase at threshold 1 misses nothing: it leaves a maximum flow.
//!
//! Every phase ends with the terminals that can no longer reach a deficit. Early on that is a guess at the
//! bottleneck. At threshold 1 it is a set that cannot send its supply in time.

pub(super) mod attempt;
pub(super) mod flow;
mod guide;
pub(super) mod partial_flow;
mod phases;
mod push;
mod queue;
mod search;
pub(super) mod start;
mod stock;
pub(super) mod strip;
pub(super) mod tight_sets;
