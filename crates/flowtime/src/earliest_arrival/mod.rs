//! One schedule that has delivered the most possible at every moment.
//!
//! The most that can arrive by time θ is the least, over the sets X of sources, of what X can send by θ plus the
//! supplies outside X. The best set only shrinks as θ grows: the sources run empty in groups (Baumann and Skutella,
//! *Earliest Arrival Flows with Multiple Sources*, 2009). So one cut over time, the [`front`], sweeps the network
//! once, and successive shortest paths give the flow behind it. Where a group leaves the set, the front jumps, and the
//! [`gap`] is a transshipment of that group's supplies. [`chain`] finds the groups and [`rises`] records the proof.

mod chain;
mod check;
mod curve;
mod front;
mod gap;
mod rises;
mod timeline;

use std::collections::BTreeMap;

use self::chain::Group;
pub use self::check::verify_earliest_arrival;
use crate::adjacency::Adjacency;
use crate::cheapest::cheapest;
use crate::entire::Entire;
use crate::int::{Big, with_int};
use crate::monitor::Control;
use crate::plain::{Plain, Scaling};
use crate::quickest::contraction::Contraction;
use crate::routes::first_to_arrive;
use crate::static_flow::shortest_paths::shortest_paths;
use crate::unlimited::{describe, quickest_unlimited};
use crate::{Error, Monitor, Network, NodeId, Number, Outcome, Schedule, Settings};

/// A schedule that has delivered the most possible at every moment, or at every multiple of a step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarliestArrival {
    /// What the schedule has delivered, as points `(time, amount)` joined by straight lines, from `(0, 0)` to the end.
    pub arrivals: Vec<(Number, Number)>,
    /// The flow on each arc.
    pub schedule: Schedule,
    /// If given, the schedule is proved best only at the multiples of this time.
    pub step: Option<Number>,
    /// The proof: a cut over time for every horizon, as the rises of each node's time from 0.
    pub rises: BTreeMap<NodeId, Vec<Rise>>,
    /// For a node with a capacity, the rises of the side that arcs leave from, where they differ from `rises`.
    pub departure_rises: BTreeMap<NodeId, Vec<Rise>>,
}

impl EarliestArrival {
    /// The time by which everything has arrived.
    pub fn horizon(&self) -> Number {
        self.arrivals.last().map(|(time, _)| time.clone()).unwrap_or_default()
    }
}

/// For each horizon θ after `start`, up to the next rise's start, the node's time in the cut is `min(θ, end) − lead`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rise {
    /// The horizon after which the rise holds.
    pub start: Number,
    /// The horizon at which the time stops rising.
    pub end: Number,
    /// How far the time lies before the horizon while it rises.
    pub lead: Number,
}

/// Finds a schedule that has delivered the most possible at every moment or, more quickly, at every multiple of `step`.
///
/// There must be one sink, or else every sink must have room for the whole supply, as an
/// [exit](crate::NetworkBuilder::exit) has. Costs play no part. Of the settings, `time_limit` and `threads` apply.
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
    let room = room(network)?;
    let control = Control::new(monitor, settings.time_limit);
    control.report("finding the earliest arrivals", None, None);
    let balanced = Plain::new(network, Scaling { ignore_costs: true, integral: false })?;
    cheapest(&balanced, control)?.try_map(|_| {
        let entire = with_one_sink(network, step)?;
        let (plain, original) = (&entire.plain, &entire.component);
        if room.is_zero() || original.total_supply().is_zero() {
            let arrivals = vec![(Number::ZERO, Number::ZERO)];
            return Ok(EarliestArrival { arrivals, step: step.cloned(), ..EarliestArrival::default() });
        }
        let (steps, control) = (step.map(|step| step / &plain.units.step), control.in_steps_of(&plain.units.step));
        let (contraction, component) = Contraction::new(original);
        let width = front::width(original, steps.as_ref());
        let (mut groups, flow) = with_int!(width, I => chain::solve::<I>(&component, steps.as_ref(), control))?;
        for source in groups.iter_mut().flat_map(|group| &mut group.sources) {
            *source = contraction.original_node(*source);
        }

        let mut schedule = entire.lift(contraction.expand_flow(original, flow));
        if room < Number::from_big(original.total_supply()) * plain.units.amount() {
            schedule = first_to_arrive(network, &schedule, &room);
        }
        let mut answer = EarliestArrival {
            arrivals: curve::delivered(network, &schedule),
            schedule,
            step: step.cloned(),
            ..EarliestArrival::default()
        };
        // With a step, flow may still circle on arcs that take no time.
        answer.schedule.end_at(&answer.horizon());
        let end = answer.horizon() / &plain.units.step;
        if step.is_none() {
            refuse_unlimited(network, plain, &groups, &end)?;
        }
        let rises = with_int!(width, I => rises::record::<I>(original, &groups, &end, control))?;
        (answer.rises, answer.departure_rises) = rises::lift(plain, rises);
        Ok(answer)
    })
}

/// What the sinks can take, if they act as one.
fn room(network: &Network) -> Result<Number, Error> {
    let supply: Number = network.nodes().iter().map(|node| &node.supply).filter(|supply| supply.is_positive()).sum();
    let sinks: Vec<_> = network.nodes().iter().filter(|node| node.supply.is_negative()).collect();
    match sinks.iter().find(|sink| -&sink.supply < supply) {
        Some(sink) if sinks.len() > 1 => Err(Error::Unsupported(format!(
            "there are {} sinks and {:?} has limited room, so no schedule need be best at every moment; \
             make each sink an exit of unlimited room, with --sink",
            sinks.len(),
            sink.name
        ))),
        _ => Ok(sinks.first().map(|sink| -&sink.supply).unwrap_or_default()),
    }
}

/// Joins the sinks in a last node, and drops the arcs that leave them and the supplies that cannot reach them.
fn with_one_sink(network: &Network, step: Option<&Number>) -> Result<Entire, Error> {
    let mut entire = Entire::new(network, step, |plain, arc| plain.supply[arc.tail as usize] >= Big::ZERO)?;
    let sink = entire.component.add_node(Big::ZERO);
    for node in 0..sink {
        if entire.plain.supply[node as usize] < Big::ZERO {
            entire.connect(node, sink);
        }
    }
    let component = &mut entire.component;
    let entering = Adjacency::new(component.supply.len(), component.head.iter().copied());
    let paths = shortest_paths(&entering, [sink as usize], |arc| Some((component.tail[arc], 0_i64)));
    for (supply, distance) in component.supply.iter_mut().zip(paths.distance) {
        if distance != 0 || *supply < Big::ZERO {
            *supply = Big::ZERO;
        }
    }
    component.supply[sink as usize] = -component.total_supply();
    Ok(entire)
}

/// A source that still holds something when its unlimited route opens could deliver all of it in any instant after.
fn refuse_unlimited(network: &Network, plain: &Plain, groups: &[Group], end: &Number) -> Result<(), Error> {
    let empty_at: BTreeMap<usize, &Number> =
        groups.iter().flat_map(|group| group.sources.iter().map(|&source| (source, end.min(&group.leaves)))).collect();
    let is_used = |source: usize, transit: &Big| Number::from_big(transit.clone()) < *empty_at[&source];
    match quickest_unlimited(plain, empty_at.keys().copied(), is_used)? {
        None => Ok(()),
        Some((transit, route)) => Err(Error::Unsupported(format!(
            "no schedule is best just after time {}, as the route {} has no capacity limit; \
             give one of its arcs a capacity, or give a step",
            Number::from_big(transit) * &plain.units.step,
            describe(network, &route)
        ))),
    }
}
