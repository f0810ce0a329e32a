//! A schedule as people use it: routes with departure windows, curves over time, and the bottleneck.

mod bottleneck;
mod curves;
mod direct;
mod grid;
mod hastening;
mod journeys;
mod left_behind;
mod merging;
mod orders;
mod repacking;
mod replanning;
mod routed_flow;
mod routes;
mod stretches;
mod tidying;

pub use bottleneck::{Bottleneck, Crossing, Side};
pub use curves::{arrival_curve, departure_curve};
pub(crate) use direct::send_amounts;
pub use left_behind::{Cutoff, LeftBehind, left_behind};
pub(crate) use orders::find_orders;
pub(crate) use replanning::{replan, replan_changing, replan_part};
pub(crate) use routed_flow::{RoutedFlow, lift_costless, lift_flows};
pub(crate) use routes::first_to_arrive;
pub use routes::{routes, routes_with};
pub(crate) use tidying::{tidy, without_waits};
