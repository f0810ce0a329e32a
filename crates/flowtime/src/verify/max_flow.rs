//! The exact checker of a maximum flow over time: a valid schedule and a cut of the same value.

use super::amounts::Amounts;
use super::cut::CutTimes;
use super::feasibility::check_schedule;
use super::over_time::check_most;
use super::prices::Schedules;
use super::rejection::{Rejection, check_known, require};
use crate::math::Number;
use crate::model::{MaxFlow, Network, Node, NodeId};

/// Checks that the schedule of `flow` is valid and delivers its value by the horizon, and that none delivers more
/// than that and its shortfall.
pub fn verify_max_flow(network: &Network, flow: &MaxFlow) -> Result<(), Rejection> {
    let MaxFlow { value, schedule, within_supplies, shortfall, .. } = flow;
    let (cut, horizon) = (CutTimes::over_time(network, &flow.cut), &flow.cut.horizon);
    require!(!horizon.is_negative(), "the horizon {horizon} is negative");
    require!(!value.is_negative(), "the value {value} is negative");
    require!(!shortfall.is_negative(), "the shortfall {shortfall} is negative");
    let most = &(value + shortfall);

    // More than the most at each terminal is as good as no limit.
    let unlimited = (network.is_changing() && !within_supplies).then(|| network.with_amounts_of(&(most + Number::ONE)));
    let network = unlimited.as_ref().unwrap_or(network);
    let allowed = |Node { supply, .. }: &Node| match supply {
        _ if *within_supplies || supply.is_zero() => Amounts::up_to(supply),
        _ if supply.is_positive() => Amounts::up_to(value),
        _ => Amounts::up_to(&-value),
    };
    let sent = check_schedule(network, schedule, horizon, &network.nodes().iter().map(allowed).collect::<Vec<_>>())?;
    let delivered: Number = sent.iter().filter(|sent| sent.is_positive()).sum();
    require!(delivered == *value, "the schedule delivers {delivered}, not {value}");

    if network.is_changing() {
        check_known(network, flow.cut.times.keys())?;
        return check_most(network, &flow.cut.to_prices(network.node_ids()), Schedules::By(horizon), most);
    }

    let is_source = |node: NodeId| network[node].supply.is_positive();
    let is_sink = |node: NodeId| network[node].supply.is_negative();
    let is_counted = |node: NodeId| {
        let (arrival, departure) = cut.node_window(node);
        *within_supplies && if is_source(node) { arrival.is_positive() } else { departure < horizon }
    };
    cut.check_separates(
        |node| is_source(node) && !is_counted(node),
        |node| is_sink(node) && !is_counted(node),
        horizon,
    )?;
    let counted = network.node_ids().filter(|&node| is_counted(node)).map(|node| network[node].supply.abs());
    let bound = cut.capacity(|_| true)? + counted.sum::<Number>();
    require!(bound <= *most, "the cut lets {bound} across, so it does not prove that {most} is the most");
    Ok(())
}
