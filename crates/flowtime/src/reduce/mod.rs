//! From a user's network to smaller problems in integers, and back.
//!
//! From here on time counts in *steps*: a step is the longest time of which every transit time, and every time of
//! a change, is a whole multiple.

mod admissible;
mod cheapest_flow;
mod component;
mod contraction;
mod costless;
mod epochs;
mod mirror;
mod scaling;
mod unlimited;
mod unscaled;

pub(crate) use admissible::AdmissibleNetwork;
pub(crate) use cheapest_flow::{CheapestFlow, cheapest_flow};
pub(crate) use component::{Component, Cut, Inflows};
pub(crate) use contraction::{Contraction, Joining};
pub(crate) use costless::CostlessNetwork;
pub(crate) use epochs::{EpochNetwork, EpochPart, ScaledPrices};
pub(crate) use mirror::{is_distribution, reverse_component, reverse_cut, reverse_flow};
pub(crate) use scaling::{ScaledNetwork, ScalingOptions, Units, common_unit};
pub(crate) use unlimited::{describe_route, quickest_unlimited};
pub(crate) use unscaled::{ScaledArc, Supplies};
