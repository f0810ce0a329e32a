//! The most that can get from the sources to the sinks by a horizon.
//!
//! With the amounts ignored this is one minimum cost circulation, repeated over time (Ford and Fulkerson,
//! *Constructing Maximal Dynamic Flows from Static Flows*, 1958). With the amounts as limits it is [`within`].

mod check;
mod within;

pub use self::check::verify_max_flow;
use self::within::Least;
use crate::component::Component;
use crate::entire::Entire;
use crate::int::Big;
use crate::monitor::Control;
use crate::quickest::bounds::bounds_until;
use crate::quickest::contraction::Contraction;
use crate::solve::solve_then;
use crate::static_flow::paths::paths;
use crate::steps::Steps;
use crate::unlimited::{describe, quickest_unlimited};
use crate::{CutOverTime, Error, Monitor, Network, Number, Outcome, Piece, Schedule, Settings, Solution};

/// A maximum flow over time, with a minimum cut over time as its proof.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The amount that reaches the sinks by `cut.horizon`. No schedule delivers more.
    pub value: Number,
    /// The flow on each arc.
    pub schedule: Schedule,
    /// The horizon, and the proof of `value`. Within supplies, a source with a time after 0 or a sink with a time
    /// before the horizon adds its whole amount to the cut.
    pub cut: CutOverTime,
    /// Whether the terminals' amounts are limits. Otherwise they are ignored.
    pub within_supplies: bool,
}

/// Finds the most that can get from the sources to the sinks by `horizon`, whatever their amounts and the costs.
///
/// Of the settings, `time_limit` and `threads` apply. The schedule never waits on the way.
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
    let control = Control::new(monitor, settings.time_limit);
    let (entire, steps) = prepare(network, horizon, settings, control)?;
    let (component, last) = (&entire.component, steps.numerator());
    let sources = component.sources();
    let nodes = (0..sources.len()).filter(|&node| sources[node]);
    if let Some((_, route)) = quickest_unlimited(&entire.plain, nodes, |_, transit| *transit < last)? {
        return Err(Error::Unsupported(format!(
            "any amount can arrive by time {horizon}, as the route {} has no capacity limit; \
             give one of its arcs a capacity, or keep within the supplies",
            describe(network, &route)
        )));
    }
    let mut bounds = bounds_until(component, &last)?;
    let times = bounds.cut_at(&sources, &steps, control)?.times;
    Ok(MaxFlow {
        value: component.cut_capacity(&times) * entire.plain.units.amount(),
        schedule: entire.lift(repeated(component, bounds.static_flow(), &steps)),
        cut: entire.plain.lift_cut(&steps, &times),
        within_supplies: false,
    })
}

/// [`max_flow`] when no source may send more than its supply and no sink take more than its demand.
pub fn max_flow_within_supplies(
    network: &Network,
    horizon: &Number,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<MaxFlow, Error> {
    let control = Control::new(monitor, settings.time_limit);
    let (mut entire, steps) = prepare(network, horizon, settings, control)?;
    let (total, mut holder) = (entire.component.total_supply(), entire.plain.holder.clone());
    for holder in &mut holder {
        let node = *holder as usize;
        let supply = std::mem::take(&mut entire.component.supply[node]);
        if supply > Big::ZERO {
            // What a source keeps stays on a node of its own, so no flow can end at a source.
            *holder = entire.component.add_node(supply);
            entire.connect(*holder, node as u32);
        } else {
            // The integers are sized for the supply, and room for all of it is as good as more.
            entire.component.supply[node] = supply.max(-&total);
        }
    }
    let original = &entire.component;
    let (contraction, component) = Contraction::new(original);
    let mut least = Least::new(&component, &steps, control)?;
    let lift = |flow| entire.lift(contraction.expand_flow(original, flow));
    let mut schedule = least.grow(control)?.map(lift);
    if schedule.is_none() && least.allows_everything() {
        // Near the least horizon, augmenting would fill the bottleneck in slivers. The quickest schedule starts with it.
        match quickest(network, settings, control)? {
            Some(solution) if solution.horizon <= *horizon => schedule = Some(solution.schedule),
            Some(solution) => {
                let mut inside = vec![false; original.supply.len()];
                solution.certificate.terminals.iter().for_each(|node| inside[holder[node.index()] as usize] = true);
                let nodes = (0..component.supply.len()).map(|node| contraction.original_node(node));
                least.consider(nodes.map(|node| inside[node]).collect(), control)?;
            }
            None => {}
        }
    }
    let schedule = schedule.map_or_else(|| settings.in_threads(|| least.meet(control)).map(lift), Ok)?;
    let inside = contraction.expand_set(original, &least.inside);
    let cut = bounds_until(original, &steps.numerator())?.cut_at(&inside, &steps, control)?;
    let (value, cut) = (least.value * entire.plain.units.amount(), entire.plain.lift_cut(&steps, &cut.times));
    Ok(MaxFlow { value, schedule, cut, within_supplies: true })
}

/// The quickest schedule that moves everything, if there is one.
fn quickest(network: &Network, settings: &Settings, control: Control) -> Result<Option<Solution>, Error> {
    let settings = Settings { ignore_costs: true, threads: settings.threads, ..Settings::default() };
    match solve_then(network, &settings, control, |solution, _| Ok(solution)) {
        Err(Error::Unattainable { .. }) => Ok(None),
        outcome => outcome.map(Outcome::solved),
    }
}

/// The network, and the horizon in whole steps.
fn prepare(
    network: &Network,
    horizon: &Number,
    settings: &Settings,
    control: Control,
) -> Result<(Entire, Number), Error> {
    settings.refuse_variants("a maximum flow")?;
    if horizon.is_negative() {
        return Err(Error::Unsupported(format!("the horizon {horizon} is negative; it must be 0 or more")));
    }
    control.report("finding the maximum flow", None, None);
    let entire = Entire::new(network, Some(horizon), |_, _| true)?;
    let steps = horizon / &entire.plain.units.step;
    Ok((entire, steps))
}

/// The pieces of each arc when each path of `static_flow` is used for as long as it arrives by `horizon`.
fn repeated(component: &Component, static_flow: Vec<Big>, horizon: &Number) -> Vec<Vec<Piece>> {
    let transit = |&arc: &usize| Number::from_big(component.transit[arc].clone());
    let mut flow = vec![Vec::new(); component.tail.len()];
    for (arcs, rate) in paths(component, static_flow) {
        let (mut start, rate) = (Number::ZERO, Number::from_big(rate));
        let duration = horizon - arcs.iter().map(transit).sum::<Number>();
        for arc in arcs.iter().filter(|_| duration.is_positive()) {
            flow[*arc].push(Piece { start: start.clone(), end: &start + &duration, rate: rate.clone() });
            start += transit(arc);
        }
    }
    flow.into_iter().map(|pieces| Steps::sum(pieces).pieces().collect()).collect()
}
