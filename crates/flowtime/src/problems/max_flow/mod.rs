//! The most that can get from the sources to the sinks by a horizon.
//!
//! With the amounts ignored this is one minimum cost circulation, repeated over time (Ford and Fulkerson,
//! *Constructing Maximal Dynamic Flows from Static Flows*, 1958). With the amounts as limits it is [`within`].

mod changing;
mod within;

use self::changing::max_flow_changing;
use self::within::TightestSet;
use super::transshipment::solve_then;
use crate::math::{Big, Number};
use crate::model::{Control, Error, MaxFlow, Monitor, Network, Outcome, Settings, Solution};
use crate::over_time::{TimedGraph, repeated_paths, set_bounds_until};
use crate::plan::{RoutedFlow, lift_costless, replan_part};
use crate::reduce::{Contraction, CostlessNetwork, describe_route, quickest_unlimited};

/// Finds the most that can get from the sources to the sinks by `horizon`, whatever their amounts and the costs.
///
/// Of the settings, `time_limit` and `threads` apply. The schedule never waits on the way, unless the network
/// changes over time. A source then sends from the start of its release, and a sink takes until it is due.
///
/// ```
/// use flowtime::{Network, Number, Settings};
///
/// let mut builder = Network::builder();
/// let (town, hill) = (builder.node("town"), builder.node("hill"));
/// builder.arc(town, hill, 2, 5, 0)?; // capacity, transit, cost
/// builder.supply(town, 7).supply(hill, -7);
/// let (network, horizon, settings) = (builder.build()?, Number::from(20), Settings::default());
///
/// assert_eq!(flowtime::max_flow(&network, &horizon, &settings, &())?.value, Number::from(30));
/// assert_eq!(flowtime::max_flow_within_supplies(&network, &horizon, &settings, &())?.value, Number::from(7));
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn max_flow(
    network: &Network,
    horizon: &Number,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<MaxFlow, Error> {
    let control = begin(horizon, settings, monitor)?;
    if network.is_changing() {
        return max_flow_changing(network, horizon, false, settings, control);
    }
    let (costless, steps) = prepare(network, horizon)?;
    let (component, last) = (&costless.component, steps.numerator());
    let sources = component.sources();
    let nodes = (0..sources.len()).filter(|&node| sources[node]);
    if let Some((_, route)) = quickest_unlimited(&costless.scaled, nodes, |_, transit| *transit < last)? {
        return Err(Error::Unsupported(format!(
            "any amount can arrive by time {horizon}, as the route {} has no capacity limit; \
             give one of its arcs a capacity, or keep within the supplies",
            describe_route(network, &route)
        )));
    }
    let mut bounds = set_bounds_until(component, &last)?;
    let times = bounds.cut_at(&sources, &steps, control)?.times;
    let paths = repeated_paths(&TimedGraph::in_steps(component), bounds.static_flow(), &steps);
    Ok(MaxFlow {
        value: component.cut_capacity(&times) * costless.scaled.units.amount(),
        schedule: lift_costless(network, &costless, RoutedFlow::of_paths(component, &paths)),
        cut: costless.scaled.lift_cut(&steps, &times),
        within_supplies: false,
        shortfall: Number::ZERO,
    })
}

/// [`max_flow`] when no source may send more than its supply and no sink take more than its demand.
///
/// If the work is stopped once there is a bound, the result is the best so far, with its [`shortfall`](MaxFlow::shortfall).
pub fn max_flow_within_supplies(
    network: &Network,
    horizon: &Number,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<MaxFlow, Error> {
    let control = begin(horizon, settings, monitor)?;
    if network.is_changing() {
        return max_flow_changing(network, horizon, true, settings, control);
    }
    let (mut costless, steps) = prepare(network, horizon)?;
    let (total, mut holder) = (costless.component.total_supply(), costless.scaled.holder.clone());
    for holder in &mut holder {
        let node = *holder as usize;
        let supply = std::mem::take(&mut costless.component.supply[node]);
        if supply > Big::ZERO {
            // What a source keeps stays on a node of its own, so no flow can end at a source.
            *holder = costless.component.add_node(supply);
            costless.connect(*holder, node as u32);
        } else {
            // The integers are sized for the supply, and room for all of it is as good as more.
            costless.component.supply[node] = supply.max(-&total);
        }
    }
    let original = &costless.component;
    let (contraction, component) = Contraction::new(original);
    let mut tightest = TightestSet::new(&component, &steps, control)?;
    let lift = |flow, inside: &[bool]| {
        let routed = replan_part(&component, flow, inside, control)?;
        Ok::<_, Error>(lift_costless(network, &costless, routed.expanded(&contraction, original)))
    };
    let mut find_most = || {
        if let Some(flow) = tightest.grow(control)? {
            return lift(flow, &tightest.inside);
        } else if tightest.allows_everything() {
            // Near the least horizon, augmenting fills the bottleneck by ever smaller amounts. `solve` starts with it full.
            match quickest(network, settings, control)? {
                Some(solution) if solution.horizon <= *horizon => return Ok(solution.schedule),
                Some(solution) => {
                    let mut inside = vec![false; original.supply.len()];
                    solution.certificate.terminals.iter().for_each(|node| inside[holder[node.index()] as usize] = true);
                    let nodes = (0..component.supply.len()).map(|node| contraction.original_node(node));
                    tightest.consider(nodes.map(|node| inside[node]).collect(), control)?;
                }
                None => {}
            }
        }
        settings.in_threads(|| lift(tightest.meet(control)?, &tightest.inside))
    };
    let (schedule, value) = match find_most() {
        Err(Error::Stopped) => {
            let (flow, delivered) = tightest.grown();
            (lift(flow, &tightest.inside)?, delivered)
        }
        schedule => (schedule?, tightest.value.clone()),
    };
    // The proof is owed even if the work was stopped.
    let inside = contraction.expand_set(original, &tightest.inside);
    let cut = set_bounds_until(original, &steps.numerator())?.cut_at(&inside, &steps, Control::UNWATCHED)?;
    let [value, shortfall] =
        [value.clone(), &tightest.value - value].map(|amount| amount * costless.scaled.units.amount());
    Ok(MaxFlow { value, schedule, cut: costless.scaled.lift_cut(&steps, &cut.times), within_supplies: true, shortfall })
}

/// The quickest schedule that moves everything, if there is one.
fn quickest(network: &Network, settings: &Settings, control: Control) -> Result<Option<Solution>, Error> {
    let settings = Settings { ignore_costs: true, threads: settings.threads, ..Settings::default() };
    match solve_then(network, &settings, control, |solution, _| Ok(solution)) {
        Err(Error::Unattainable { .. }) => Ok(None),
        outcome => outcome.map(Outcome::solved),
    }
}

/// Checks the question.
fn begin<'a>(horizon: &Number, settings: &Settings, monitor: &'a dyn Monitor) -> Result<Control<'a>, Error> {
    settings.refuse_variants("a maximum flow")?;
    if horizon.is_negative() {
        return Err(Error::Unsupported(format!("the horizon {horizon} is negative; it must be 0 or more")));
    }
    let control = Control::new(monitor, settings.time_limit);
    control.report("finding the maximum flow", None, None);
    Ok(control)
}

/// The network, and the horizon in whole steps.
fn prepare(network: &Network, horizon: &Number) -> Result<(CostlessNetwork, Number), Error> {
    let costless = CostlessNetwork::new(network, Some(horizon), |_, _| true)?;
    let steps = horizon / &costless.scaled.units.step;
    Ok((costless, steps))
}
