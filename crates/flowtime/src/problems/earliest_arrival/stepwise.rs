//! Earliest arrivals in a network that changes over time, where the sources need not run empty in nested groups.
//!
//! A maximum flow is extended one step at a time, or by the user's step, which never takes back an arrival. Within a step,
//! the most that can arrive is concave, so a few more maximum flows give its tangents (Eisner and Severance's method).
//! One last flow then has to pass a gate that lets exactly the slope of that curve into the sink (Baumann and Skutella).

use super::rises::lift_rises;
use crate::math::{Big, Number};
use crate::model::{ArcId, Control, EarliestArrival, Error, Network, NodeId, Outcome, Rise, Settings, delivered_curve};
use crate::over_time::{GrowingFlow, SlidingCut};
use crate::plan::{lift_flows, tidy};
use crate::problems::changing::obstacle::{StaticView, feasibility, refusal, static_view};
use crate::reduce::{Component, Inflows, ScaledNetwork, ScalingOptions, Supplies, common_unit};

/// The most steps, and the most nodes times steps. The work and the proof grow with the latter.
const MOST_STEPS: u64 = 100_000;
const MOST_NODE_STEPS: u64 = 10_000_000;

/// `room` is what the sinks can take.
pub(super) fn earliest_arrival_changing(
    network: &Network,
    step: Option<&Number>,
    room: &Number,
    settings: &Settings,
    control: Control,
) -> Result<Outcome<EarliestArrival>, Error> {
    let is_sink = |node: NodeId| network[node].supply.is_negative();
    let leaves_due_sink =
        |arc: ArcId| network.is_open(arc) && is_sink(network[arc].from) && network[network[arc].from].due.is_some();
    if network.node_ids().filter(|&node| is_sink(node)).count() > 1 && network.arc_ids().any(leaves_due_sink) {
        return Err(refusal(
            "earliest arrival with arcs that leave an exit",
            "give the exit's due time to a node behind it",
        ));
    }
    let options = ScalingOptions { ignore_costs: true, integral: false };
    let feasible = static_view(network, &ScaledNetwork::new(network, options)?, control)?;
    feasible.try_then(|_: StaticView| feasibility(network, false, control))?.try_map(|()| {
        let scaled = ScaledNetwork::with(network, options, Supplies::Held, step)?;
        let goal = (room / scaled.units.amount()).min(Number::from_big(scaled.total_supply()));
        let (component, origins) = with_gate(network, &scaled, &goal);
        let instant = Number::from_big_ratio(Big::ONE, scaled.total_capacity() + Big::ONE);
        let mut curve = Curve {
            component: &component,
            instant,
            control,
            points: vec![Default::default()],
            rises: vec![Vec::new(); scaled.supply.len()],
        };
        let flow = curve.trace(&goal, step.map(|step| step / &scaled.units.step))?;
        control.report("tidying the schedule", None, None);
        let schedule = lift_flows(network, &scaled, [(tidy(&component, flow, settings, control), origins)]);
        let (rises, departure_rises) = lift_rises(&scaled, curve.rises);
        Ok(EarliestArrival {
            arrivals: delivered_curve(network, &schedule),
            schedule,
            step: step.cloned(),
            rises,
            departure_rises,
            shortfall: Number::ZERO,
        })
    })
}

/// The network without the arcs that leave its sinks. These lead to one node, and the last arc, the gate, from there to
/// a sink for `goal`. Also returns the network's arc for each arc.
fn with_gate(network: &Network, scaled: &ScaledNetwork, goal: &Number) -> (Component, Vec<Option<ArcId>>) {
    let (ample, mut origins) = (scaled.ample_capacity(), Vec::new());
    let mut component = Component {
        supply: scaled.supply.iter().map(|supply| supply.max(&Big::ZERO).clone()).collect(),
        ..Component::default()
    };
    for (index, arc) in scaled.arcs.iter().enumerate() {
        if arc.tail != arc.head && arc.origin.is_none_or(|arc| !network[network[arc].from].supply.is_negative()) {
            component.add_changing_arc(arc.tail, arc.head, scaled.timetable(index, &ample), arc.transit.clone());
            component.releases.extend(scaled.is_release(index).then_some(origins.len() as u32));
            origins.push(arc.origin);
        }
    }
    let (gate, sink) = (component.add_node(Big::ZERO), component.add_node(-goal.numerator()));
    let sinks = (0..).zip(&scaled.supply).filter(|(_, supply)| **supply < Big::ZERO).map(|(node, _)| (node, gate));
    for (tail, head) in sinks.chain([(gate, sink)]) {
        component.add_arc(tail, head, ample.clone(), Big::ZERO);
        origins.push(None);
    }
    (component, origins)
}

/// A horizon in steps, and the most that can arrive by then.
type Point = (Number, Number);

/// The most that can arrive, as far as it is known, with its proof.
struct Curve<'a> {
    component: &'a Component,
    /// Finite capacities bend the curve no sooner than this after a whole step.
    instant: Number,
    control: Control<'a>,
    points: Vec<Point>,
    rises: Vec<Vec<Rise>>,
}

impl Curve<'_> {
    /// Follows the curve up to `goal`, at all horizons or at the multiples of `stride`, and returns a flow that meets it.
    fn trace(&mut self, goal: &Number, stride: Option<Number>) -> Result<Inflows, Error> {
        let most = MOST_STEPS.min(MOST_NODE_STEPS / self.component.supply.len() as u64);
        let (advance, mut cuts) = (stride.clone().unwrap_or(Number::ONE), Vec::new());
        let mut flow = GrowingFlow::new(self.component, &(advance.numerator() * most))?;
        self.check_length(&flow, goal, &advance * Number::from(most as i64), most)?;
        while flow.delivered() < *goal {
            self.control.report("finding the earliest arrivals", None, None);
            let mut next = flow.extended(&flow.horizon + &advance)?;
            let mut cut = next.fill(self.control)?;
            let end = (next.horizon.clone(), next.delivered());
            if stride.is_some() || end.1 == flow.delivered() {
                cut.moves.fill(false);
                self.record(end, &cut);
            } else {
                self.cover(&flow, end, &mut cuts)?;
                cuts.drain(..cuts.len() - 1);
            }
            flow = next;
        }
        if stride.is_some() || goal.is_zero() { Ok(flow.inflows()) } else { self.through_gate() }
    }

    /// Refuses at once if `goal` cannot arrive by the horizon `last`, which takes the `most` steps.
    fn check_length(&self, empty: &GrowingFlow, goal: &Number, last: Number, most: u64) -> Result<(), Error> {
        let mut flow = empty.extended(last)?;
        flow.fill(self.control)?;
        if flow.delivered() < *goal {
            return Err(Error::TooLarge(format!(
                "earliest arrivals with changes are found one step of time after another, and these take more than the \
                 {most} steps allowed for a network of this size; give a longer step"
            )));
        }
        Ok(())
    }

    /// Extends the curve to `end`, which lies in the step after the horizon of `flow`. `cuts` are those known there.
    fn cover(&mut self, flow: &GrowingFlow, end: Point, cuts: &mut Vec<SlidingCut>) -> Result<(), Error> {
        let start = self.points[self.points.len() - 1].clone();
        // A cut that rises faster than all finite capacities together crosses an unlimited arc.
        let length = &end.0 - &start.0;
        cuts.retain(|cut| {
            let capacity = cut.capacity(self.component);
            (capacity(&end.0) - capacity(&start.0)) * &self.instant < length
        });
        // How far each cut is above the curve at both ends.
        let gaps = |cut: &SlidingCut| {
            let capacity = cut.capacity(self.component);
            [capacity(&start.0) - &start.1, capacity(&end.0) - &end.1]
        };
        let gaps: Vec<[Number; 2]> = cuts.iter().map(gaps).collect();
        if let Some(tight) = gaps.iter().position(|gaps| gaps.iter().all(Number::is_zero)) {
            let cut = cuts.remove(tight);
            self.record(end, &cut);
            cuts.push(cut);
            return Ok(());
        }
        let tangent = |side: usize| gaps.iter().filter(|gaps| gaps[side].is_zero()).map(|gaps| &gaps[1 - side]).min();
        let share = match (tangent(0), tangent(1)) {
            (Some(at_end), Some(at_start)) => at_start / (at_start + at_end),
            (None, _) if length < self.instant => {
                return Err(Error::Unsupported(
                    "no schedule is best at every moment, as a route has no capacity limit; give its arcs a capacity, or give a step".into(),
                ));
            }
            _ => Number::ratio(1, 2),
        };
        let mut probe = flow.extended(&start.0 + length * share)?;
        cuts.push(probe.fill(self.control)?);
        let middle = (probe.horizon.clone(), probe.delivered());
        drop(probe);
        self.cover(flow, middle, cuts)?;
        self.cover(flow, end, cuts)
    }

    /// Adds the point `end`, with `cut` as the proof since the last.
    fn record(&mut self, end: Point, cut: &SlidingCut) {
        let (start, horizon) = (&self.points[self.points.len() - 1].0, &end.0);
        for (node, rises) in self.rises.iter_mut().enumerate() {
            let time = cut.time(node, horizon);
            let (lead, before) = (horizon - &time, rises.last().map(|last| &last.end - &last.lead).unwrap_or_default());
            match rises.last_mut() {
                _ if !cut.moves[node] && time == before => {}
                Some(last) if cut.moves[node] && last.end == *start && last.lead == lead => last.end = horizon.clone(),
                _ if cut.moves[node] => rises.push(Rise { start: start.clone(), end: horizon.clone(), lead }),
                _ => rises.push(Rise { start: start.clone(), end: start.clone(), lead: start - time }),
            }
        }
        self.points.push(end);
    }

    /// A flow that arrives exactly along the curve, found in steps so fine that it bends only at whole ones.
    fn through_gate(&self) -> Result<Inflows, Error> {
        let parts = common_unit(self.points.iter().map(|(time, _)| time.clone()).chain([Number::ONE]))?.denominator();
        let (mut fine, scale) = (self.component.clone(), Number::from_big(parts.clone()));
        let starts = fine.changes.values_mut().flatten().map(|(start, _)| start);
        starts.chain(&mut fine.transit).chain(&mut fine.supply).for_each(|value| *value *= &parts);
        let slope = |pair: &[Point]| {
            ((&pair[0].0 * &scale).numerator(), ((&pair[1].1 - &pair[0].1) / (&pair[1].0 - &pair[0].0)).numerator())
        };
        let [tail, head] = [&mut fine.tail, &mut fine.head].map(|ends| ends.pop().expect("the gate is the last arc"));
        [&mut fine.capacity, &mut fine.transit].into_iter().for_each(|values| drop(values.pop()));
        fine.add_changing_arc(tail, head, self.points.windows(2).map(slope).collect(), Big::ZERO);
        let horizon = &self.points[self.points.len() - 1].0 * &scale;
        let mut flow = GrowingFlow::new(&fine, &horizon.numerator())?;
        flow.extend(horizon);
        flow.fill(self.control)?;
        Ok(flow.inflows().iter().map(|inflow| inflow.converted(|(time, rate)| (time / &scale, rate.clone()))).collect())
    }
}
