//! From the first schedule of a quickest transshipment to one that people can follow.
//!
//! The engines are quick because they let flow queue and take any way. Once the horizon and its cut are known, the flow
//! is [packed](super::repacking) afresh into few routes, and [tidied](tidy_with).

use super::direct::{direct_flow, in_overtime, never_waits, route_directly};
use super::repacking::{packed_and_tidy, packed_even_if_late, packed_otherwise};
use super::routed_flow::RoutedFlow;
use super::tidying::{tidy, tidy_with};
use crate::math::Number;
use crate::model::{Control, Error, Method, Settings};
use crate::over_time::{BoundedFlow, FEW_TO_PACK, PackingTask, Tidiness, TimedGraph, set_bounds};
use crate::reduce::{Component, Cut, Inflows};

/// A tidy flow of the same component that ends no later than `flow`.
///
/// If the work is stopped, and `settings` forbid waiting or ask for whole units, it may end later after all.
pub(crate) fn replan(
    component: &Component,
    BoundedFlow { flow, tidiness, cut }: &BoundedFlow,
    settings: &Settings,
    control: Control,
) -> Result<RoutedFlow, Error> {
    let (horizon, used): (_, Vec<_>) =
        (component.last_arrival(flow), flow.iter().map(|inflow| !inflow.is_zero()).collect());
    if !used.contains(&true) {
        return Ok(RoutedFlow::of_paths(component, &[]));
    }
    let task = PackingTask::new(component, &horizon, cut, &used, settings.integral);
    // The submodular method promises not to wait.
    let settings = settings.clone().with_no_wait(settings.no_wait || settings.method == Method::Submodular);
    let mut best = match tidiness {
        Tidiness::Raw => packed_even_if_late(task, control)?,
        Tidiness::Unpackable => None,
        Tidiness::Packed(paths) => Some(tidy_with(component, flow, paths, 1, control)),
    };
    if component.terminals().nth(FEW_TO_PACK).is_none() {
        best = packed_otherwise(task, best, control)?;
    }
    if settings.no_wait && best.as_ref().is_none_or(|best| !best.obeys(&settings)) {
        // Platoons and steady flows never wait, though cutting their loops out makes them.
        let direct = match tidiness {
            Tidiness::Packed(paths) if never_waits(component, flow) => Ok((flow.clone(), paths.clone())),
            _ => direct_flow(task, flow, control),
        };
        match direct {
            Ok((inflows, paths)) => return Ok(route_directly(task, inflows, paths, control)),
            Err(Error::Stopped | Error::NumbersTooLong { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    best.take_if(|best| best.journeys.is_none() && matches!(tidiness, Tidiness::Raw));
    match best.unwrap_or_else(|| tidy_with(component, flow, &[], 1, control)) {
        best if best.obeys(&settings) => Ok(best),
        // That method's own flow is as it should be, though it has no routes yet.
        _ if settings.method == Method::Submodular => Ok(RoutedFlow { inflows: flow.clone(), journeys: None }),
        best if settings.no_wait => in_overtime(component, best, settings.integral),
        _ => Ok(tidy(component, flow.clone(), &settings, control)),
    }
}

/// [`replan`] for a `flow` that moves only a part of the supplies. The terminals `inside` may be its bottleneck.
pub(crate) fn replan_part(
    component: &Component,
    flow: Inflows,
    inside: &[bool],
    control: Control,
) -> Result<RoutedFlow, Error> {
    let Some(moved) = moved_by(component, &flow) else {
        return Ok(tidy(component, flow, &Settings::default(), control));
    };
    let inside: Vec<bool> =
        inside.iter().zip(&moved.supply).map(|(&inside, supply)| inside && !supply.is_zero()).collect();
    let cut = set_bounds(&moved)?.improve(&inside, &Number::ZERO, Control::UNWATCHED)?;
    replan(
        &moved,
        &BoundedFlow { flow, tidiness: Tidiness::Raw, cut: cut.unwrap_or_default() },
        &Settings::default(),
        control,
    )
}

/// [`replan`] for a component that changes over time. `flow` may move only a part of its supplies.
pub(crate) fn replan_changing(
    component: &Component,
    flow: Inflows,
    settings: &Settings,
    control: Control,
) -> Result<RoutedFlow, Error> {
    let Some(moved) = moved_by(component, &flow) else { return Ok(tidy(component, flow, settings, control)) };
    let horizon = component.last_arrival(&flow);
    let used: Vec<bool> = flow.iter().map(|inflow| !inflow.is_zero()).collect();
    let cut = Cut::default();
    let task = PackingTask::new(&moved, &horizon, &cut, &used, settings.integral);
    let routed = if used.contains(&true) { packed_and_tidy(task, control)? } else { None };
    let routed = routed.filter(|routed| routed.journeys.is_some());
    Ok(routed.unwrap_or_else(|| tidy(component, flow, settings, control)))
}

/// `component` with the amounts that `flow` moves. `None` unless all are whole, as packing needs.
fn moved_by(component: &Component, flow: &Inflows) -> Option<Component> {
    let graph = TimedGraph::in_steps(component);
    let sent = (0..graph.nodes()).map(|node| -graph.net_inflow(flow, node).amount());
    let supply = sent.map(|amount| amount.is_integer().then(|| amount.numerator())).collect::<Option<_>>()?;
    Some(Component { supply, ..component.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Big, StepFunction};

    #[test]
    fn fractions_at_both_sources_and_sinks_are_all_delivered() {
        let mut component = Component { supply: [2, 2, -2, -2].map(Big::from).into(), ..Component::default() };
        component.add_arc(0, 2, Big::ONE, Big::ONE);
        component.add_arc(1, 3, Big::ONE, Big::ONE);
        let amounts = [Number::ratio(3, 2), Number::ratio(1, 2)];
        let flow = amounts.iter().map(|end| StepFunction::steady(Number::ZERO, end.clone(), Number::ONE)).collect();
        let routed = replan_changing(&component, flow, &Settings::default(), Control::UNWATCHED).unwrap();
        assert_eq!(routed.inflows.iter().map(StepFunction::amount).collect::<Vec<_>>(), amounts);
    }
}
