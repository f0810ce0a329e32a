//! One schedule that has delivered the most possible at every moment.
//!
//! The most that can arrive by time θ is the least, over the sets X of sources, of what X can send by θ plus the
//! supplies outside X. The best set only shrinks as θ grows: the sources run empty in groups (Baumann and Skutella,
//! *Earliest Arrival Flows with Multiple Sources*, 2009). So one cut over time, the [`front`], sweeps the network
//! once, and successive shortest paths give the flow behind it. Where a group leaves the set, the front jumps, and the
//! [`gap`] is a transshipment of that group's supplies. [`groups`] finds the groups and [`rises`] records the proof.

mod changes;
mod front;
mod gap;
mod groups;
mod rises;
mod stepwise;

use std::collections::BTreeMap;
use std::time::Duration;

use self::front::front_bits;
use self::groups::{Group, find_groups};
use self::rises::{lift_rises, record_rises};
use self::stepwise::earliest_arrival_changing;
use crate::graph::reachable;
use crate::math::{Adjacency, Big, Number};
use crate::model::{
    Control, EarliestArrival, Error, Monitor, Network, Outcome, Setting, Settings, delivered_curve, with_int,
};
use crate::over_time::quickest_flow;
use crate::plan::{RoutedFlow, first_to_arrive, lift_costless, tidy};
use crate::reduce::{
    Component, Contraction, CostlessNetwork, ScaledNetwork, ScalingOptions, cheapest_flow, describe_route,
    quickest_unlimited,
};
use crate::verify::largest_excess;

/// The method has no schedule before its end. After a stop, finding another may take this long.
const GRACE: Duration = Duration::from_secs(1);

/// Finds a schedule that has delivered the most possible at every moment or, more quickly, at every multiple of `step`.
///
/// There must be one sink, or else every sink must have room for the whole supply, as an
/// [exit](crate::NetworkBuilder::exit) has. Costs play no part. Of the settings, `time_limit` and `threads` apply.
/// If the work is stopped, the result is a quick schedule with its [`shortfall`](EarliestArrival::shortfall), unless the
/// network changes over time.
///
/// ```
/// use flowtime::{Network, Number, Settings};
///
/// let mut builder = Network::builder();
/// let (town, hill) = (builder.node("town"), builder.node("hill"));
/// builder.arc(town, hill, 1, 2, 0)?; // capacity, transit, cost
/// builder.arc(town, hill, 3, 5, 0)?;
/// builder.supply(town, 11).exit(hill);
///
/// let plan = flowtime::earliest_arrival(&builder.build()?, None, &Settings::default(), &())?.solved().unwrap();
/// assert_eq!(plan.arrivals, [(0, 0), (2, 0), (5, 3), (7, 11)].map(|(time, amount)| (time.into(), Number::from(amount))));
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn earliest_arrival(
    network: &Network,
    step: Option<&Number>,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome<EarliestArrival>, Error> {
    settings.refuse_variants("earliest arrival")?;
    if let Some(step) = step.filter(|step| !step.is_positive()) {
        return Err(Error::Unsupported(format!("the step {step} is not positive; give a time above 0")));
    }
    let room = room(network, monitor)?;
    let control = Control::new(monitor, settings.time_limit);
    control.report("finding the earliest arrivals", None, None);
    if network.is_changing() {
        return settings.in_threads(|| earliest_arrival_changing(network, step, &room, settings, control));
    }
    let balanced = ScaledNetwork::new(network, ScalingOptions { ignore_costs: true, integral: false })?;
    cheapest_flow(&balanced, control)?.try_map(|_| {
        let costless = with_one_sink(network, step)?;
        let (scaled, original) = (&costless.scaled, &costless.component);
        if room.is_zero() || original.total_supply().is_zero() {
            let arrivals = vec![(Number::ZERO, Number::ZERO)];
            return Ok(EarliestArrival { arrivals, step: step.cloned(), ..EarliestArrival::default() });
        }
        let (steps, control) = (step.map(|step| step / &scaled.units.step), control.in_steps_of(&scaled.units.step));
        control.check()?;
        let (contraction, component) = Contraction::new(original);
        let width = front_bits(original, steps.as_ref());
        let (mut groups, flow) =
            settings.in_threads(|| with_int!(width, I => find_groups::<I>(&component, steps.as_ref(), control)))?;
        for source in groups.iter_mut().flat_map(|group| &mut group.sources) {
            *source = contraction.original_node(*source);
        }

        control.report("tidying the schedule", None, None);
        let is_stopped = flow.is_none();
        let routed = match flow {
            Some(flow) => tidy(&component, flow, settings, control).expanded(&contraction, original),
            None => settings.in_threads(|| quick_flow(original, settings, control))?,
        };
        let mut schedule = lift_costless(network, &costless, routed);
        if room < Number::from_big(original.total_supply()) * scaled.units.amount() {
            schedule = first_to_arrive(network, &schedule, &room);
        }
        let mut answer = EarliestArrival {
            arrivals: delivered_curve(network, &schedule),
            schedule,
            step: step.cloned(),
            ..EarliestArrival::default()
        };
        if answer.schedule.routes.is_none() {
            // With a step, flow may still circle on arcs that take no time.
            answer.schedule.end_at(&answer.horizon());
        }
        let end = answer.horizon() / &scaled.units.step;
        if step.is_none() && !is_stopped {
            refuse_unlimited(network, scaled, &groups, &end)?;
        }
        let rises = with_int!(width, I => record_rises::<I>(original, &groups, &end))?;
        (answer.rises, answer.departure_rises) = lift_rises(scaled, rises);
        if is_stopped {
            // The cuts of groups that are not final may cross a route without a capacity limit.
            (answer.shortfall, _) = largest_excess(network, &answer).map_err(|_| Error::Stopped)?;
        }
        Ok(answer)
    })
}

/// What a search for the least horizon finds in the [`GRACE`]. Its flow sets out early, so its arrivals are not far behind.
fn quick_flow(component: &Component, settings: &Settings, control: Control) -> Result<RoutedFlow, Error> {
    let hurried =
        Settings { is_untidy: true, gap: Number::ratio(1, 20), time_limit: Some(GRACE), ..Settings::default() };
    let found = quickest_flow(std::slice::from_ref(component), &hurried, Control::new(&(), hurried.time_limit))?;
    let (contracted, contraction, found) = found.parts.into_iter().next().expect("there is one component");
    Ok(tidy(&contracted, found.flow, settings, control).expanded(&contraction, component))
}

/// What the sinks can take, if they act as one.
fn room(network: &Network, monitor: &dyn Monitor) -> Result<Number, Error> {
    let supply = network.total_supply();
    let sinks: Vec<_> = network.nodes().iter().filter(|node| node.supply.is_negative()).collect();
    match sinks.iter().find(|sink| -&sink.supply < supply) {
        Some(sink) if sinks.len() > 1 => Err(Error::Unsupported(format!(
            "there are {} sinks and {:?} has limited room, so no schedule need be best at every moment; \
             make each sink an exit of unlimited room, with {}",
            sinks.len(),
            sink.name,
            monitor.name_of(&Setting::Exit)
        ))),
        _ => Ok(sinks.first().map(|sink| -&sink.supply).unwrap_or_default()),
    }
}

/// Joins the sinks in a last node, and drops the arcs that leave them and the supplies that cannot reach them.
fn with_one_sink(network: &Network, step: Option<&Number>) -> Result<CostlessNetwork, Error> {
    let mut costless =
        CostlessNetwork::new(network, step, |scaled, arc| scaled.supply[arc.tail as usize] >= Big::ZERO)?;
    let sink = costless.component.add_node(Big::ZERO);
    for node in 0..sink {
        if costless.scaled.supply[node as usize] < Big::ZERO {
            costless.connect(node, sink);
        }
    }
    let component = &mut costless.component;
    let entering = Adjacency::new(component.supply.len(), component.head.iter().copied());
    let reaches_sink = reachable(&entering, [sink as usize], |arc| Some(component.tail[arc]));
    for (supply, reaches_sink) in component.supply.iter_mut().zip(reaches_sink) {
        if !reaches_sink || *supply < Big::ZERO {
            *supply = Big::ZERO;
        }
    }
    component.supply[sink as usize] = -component.total_supply();
    Ok(costless)
}

/// A source that still holds something when its unlimited route opens could deliver all of it in any instant after.
fn refuse_unlimited(network: &Network, scaled: &ScaledNetwork, groups: &[Group], end: &Number) -> Result<(), Error> {
    let empty_at: BTreeMap<usize, &Number> =
        groups.iter().flat_map(|group| group.sources.iter().map(|&source| (source, end.min(&group.leaves)))).collect();
    let is_used = |source: usize, transit: &Big| Number::from_big(transit.clone()) < *empty_at[&source];
    match quickest_unlimited(scaled, empty_at.keys().copied(), is_used)? {
        None => Ok(()),
        Some((transit, route)) => Err(Error::Unsupported(format!(
            "no schedule is best just after time {}, as the route {} has no capacity limit; \
             give one of its arcs a capacity, or give a step",
            Number::from_big(transit) * &scaled.units.step,
            describe_route(network, &route)
        ))),
    }
}
