//! When sources go in [platoons](super::platoons), in which order, and what the search for the bottleneck gets from that.

use std::cmp::Reverse;

use super::platoons::Platoons;
use super::queueing::attempt::Attempt;
use super::queueing::flow::QueueingFlow;
use super::residual::residual_bits;
use super::timed_graph::TimedGraph;
use crate::graph::shortest_paths;
use crate::math::{Big, Int, Number, StepFunction};
use crate::model::{Control, Error, with_int};
use crate::reduce::{Component, Cut, Inflows};

/// Platoons suit sources whose quickest ways have more arcs than this in all. Below, each may as well go its way alone,
/// which lets it leave sooner.
const MANY_ARCS: usize = 500_000;
/// They must also be spread out, so that the farthest is on its way for this many hundredths of the horizon. Otherwise
/// the roads are crowded, the best order is not by distance, and each search covers the network.
const FAR: i64 = 90;

/// The sources of a component with one sink, the farthest first.
pub(super) struct Lineup(Vec<usize>);

impl Lineup {
    /// `bound` is the best known.
    pub fn if_suited(component: &Component, bound: &Number) -> Result<Option<Lineup>, Error> {
        let Some(sink) = component.only_sink() else { return Ok(None) };
        let sources: Vec<_> = component.terminals().filter(|&node| node != sink).collect();
        if sources.len().saturating_mul(component.supply.len()) <= MANY_ARCS {
            return Ok(None);
        }
        let (lineup, farthest, arcs) =
            with_int!(platoon_bits(component, &Big::ONE), I => Ok(Lineup::new::<I>(component, sources, sink)))?;
        Ok((arcs > MANY_ARCS && Number::from_big(farthest * 100) >= bound * Number::from(FAR)).then_some(lineup))
    }

    /// With the longest distance, and the number of arcs on all quickest ways.
    fn new<I: Int>(component: &Component, mut sources: Vec<usize>, sink: usize) -> (Lineup, Big, usize) {
        let graph = TimedGraph::of(component, I::from_big);
        let paths = shortest_paths(&graph.entering, [sink], |arc| Some((graph.tail[arc], graph.transit[arc])));
        let mut arcs = vec![0; graph.nodes()];
        for &node in &paths.order[1..] {
            arcs[node as usize] = arcs[graph.head[paths.last_arc[node as usize] as usize] as usize] + 1;
        }
        sources.sort_by_key(|&source| Reverse(paths.distance[source]));
        let (farthest, arcs) = (paths.distance[sources[0]].to_big(), sources.iter().map(|&source| arcs[source]).sum());
        (Lineup(sources), farthest, arcs)
    }

    /// A flow in whole steps that delivers everything, and the set of the sources up to the one that must leave first:
    /// a guess at the bottleneck. `bound` is the best known.
    pub fn overrun(
        &self,
        component: &Component,
        bound: &Number,
        control: Control,
    ) -> Result<(Inflows, Vec<bool>), Error> {
        with_int!(platoon_bits(component, &Big::ONE), I => {
            let [horizon, ample] = [bound.ceil().numerator(), component.ample_horizon()].map(|time| I::from_big(&time));
            let flow = Platoons::new(component, &self.0, &Big::ONE, horizon, control).fit(ample, 0)?;
            assert!(flow.left == I::ZERO, "an ample horizon suffices");
            let (last, &lead) = flow.leads.iter().enumerate().max_by_key(|&(_, lead)| lead).expect("there is a source");
            let (mut inside, number) = (vec![false; component.supply.len()], |value: I| Number::from_big(value.to_big()));
            self.0[..=last].iter().for_each(|&source| inside[source] = true);
            let from_zero = |inflow: &StepFunction<I>| inflow.converted(|&(tick, rate)| (number(tick + lead - horizon), number(rate)));
            Ok((flow.inflows.iter().map(from_zero).collect(), inside))
        })
    }

    /// An attempt at the bound of `cut`, rounded up if it must be `integral`. The cut's sources go first, and fill it.
    pub fn attempt(
        &self,
        component: &Component,
        cut: &Cut,
        integral: bool,
        control: Control,
    ) -> Result<Attempt, Error> {
        let (horizon, mut sources) = (if integral { cut.horizon.ceil() } else { cut.horizon.clone() }, self.0.clone());
        sources.sort_by_key(|&source| !cut.inside[source]);
        let (cut, ticks) = (Some(cut).filter(|cut| cut.horizon == horizon), horizon.denominator());
        let filling = cut.map_or(0, |cut| sources.partition_point(|&source| cut.inside[source]));
        with_int!(platoon_bits(component, &ticks), I => {
            let end = I::from_big(&horizon.numerator());
            let inflows = Platoons::new(component, &sources, &ticks, end, control).fit(end, filling)?.inflows;
            let graph = TimedGraph::of(component, |transit| I::from_big(&(transit * &ticks)));
            Ok(Attempt::of_flow(QueueingFlow::with_flow(component, &ticks, &horizon, &graph, inflows), cut))
        })
    }
}

fn platoon_bits(component: &Component, ticks: &Big) -> usize {
    residual_bits(component, ticks, &component.ample_horizon())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::over_time::bounds::WorstSet;

    /// Every node has a way to node 0, the sink. Some arcs take no time.
    fn random_component(random: &mut fastrand::Rng) -> Component {
        let nodes = random.u32(2..12);
        let mut component =
            Component { supply: (0..nodes).map(|_| random.u8(..20).into()).collect(), ..Component::default() };
        (component.supply[0], component.supply[1]) = (Big::ZERO, Big::from(7));
        component.supply[0] = -component.total_supply();
        for tail in (1..nodes).chain(1..nodes).chain(1..nodes).take(random.usize(nodes as usize - 1..40)) {
            let is_first = component.tail.len() < nodes as usize - 1;
            let head = if is_first { random.u32(..tail) } else { (tail + random.u32(1..nodes)) % nodes };
            component.add_arc(tail, head, random.u8(1..6).into(), (random.u32(..6) * random.u32(..30)).into());
        }
        component
    }

    /// Asserts that `flow` keeps to the capacities, begins no sooner than 0 and meets the supplies. Returns whether it waits.
    fn check(component: &Component, flow: &Inflows) -> bool {
        for (inflow, capacity) in flow.iter().zip(&component.capacity) {
            let fits = |rate: &Number| rate.is_positive() && *rate <= Number::from_big(capacity.clone());
            assert!(inflow.runs().all(|run| !run.start.is_negative() && fits(&run.rate)));
        }
        let graph = TimedGraph::in_steps(component);
        let waits = |node: usize| {
            let (net, supply) = (graph.net_inflow(flow, node), Number::from_big(component.supply[node].clone()));
            assert_eq!(net.amount(), -&supply);
            assert!(node == 0 || net.integral().iter().all(|(_, total)| !(total + &supply).is_negative()));
            node > 0 && net.runs().any(|run| run.rate.is_positive())
        };
        (0..graph.nodes()).filter(|&node| waits(node)).count() > 0
    }

    #[test]
    fn platoons_deliver_everything_without_waiting_and_attempts_meet_the_least_horizon() {
        let (mut random, control) = (fastrand::Rng::with_seed(1), Control::UNWATCHED);
        for _ in 0..300 {
            let component = random_component(&mut random);
            let sources = component.terminals().skip(1).collect();
            let (lineup, mut worst) =
                (Lineup::new::<crate::math::Int64>(&component, sources, 0).0, WorstSet::new(&component).unwrap());
            worst.guess(control).unwrap();
            let (flow, _) = lineup.overrun(&component, &worst.cut.horizon, control).unwrap();
            assert!(!check(&component, &flow));
            let met = loop {
                worst.static_flow(control).unwrap();
                let (attempt, tried) =
                    (lineup.attempt(&component, &worst.cut, false, control).unwrap(), worst.cut.horizon.clone());
                let judge = |set: &[bool]| worst.consider(set, control).map(|()| &worst.cut.horizon - &tried);
                if let Some(met) = attempt.run(&component, control, judge).unwrap() {
                    break met;
                }
            };
            check(&component, &met);
            assert_eq!(component.last_arrival(&met), worst.cut.horizon);
        }
    }
}
