//! What a method of step 4 finds for one component.

use super::timed_graph::PathFlow;
use crate::math::Number;
use crate::reduce::{Cut, Inflows};

/// How near a flow is to a plan that people can follow.
#[derive(Clone, Default)]
pub(crate) enum Tidiness {
    /// It queues and takes any way, and is best packed afresh.
    #[default]
    Raw,
    /// It is raw, and packing was tried in vain.
    Unpackable,
    /// Little waits in it. These paths, if any, make up nearly all of it.
    Packed(Vec<PathFlow<Number>>),
}

/// A flow for one component, and the highest lower bound that is known for it.
pub(crate) struct BoundedFlow {
    pub flow: Inflows,
    pub tidiness: Tidiness,
    pub cut: Cut,
}
