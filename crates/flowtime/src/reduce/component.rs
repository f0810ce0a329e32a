//! A quickest transshipment problem in integers: what steps 1-3 hand to step 4.

use std::collections::BTreeMap;

use crate::math::{Big, Number, Run, Scalar, StepFunction};

/// The rate into each arc of a [`Component`].
pub(crate) type Inflows = Vec<StepFunction<Number>>;

/// A capacity from each of some steps on. The first step is 0.
pub(crate) type Timetable = Vec<(Big, Big)>;

/// A network without costs. For step 4, its supplies sum to zero and can be met, given enough time.
///
/// An amount is a rate times a number of steps. Nodes and arcs are numbered from 0.
/// Capacities are positive and finite, and there are no loops.
#[derive(Clone, Debug, Default)]
pub(crate) struct Component {
    pub tail: Vec<u32>,
    pub head: Vec<u32>,
    pub capacity: Vec<Big>,
    pub transit: Vec<Big>,
    /// One entry for each node.
    pub supply: Vec<Big>,
    /// The arcs whose capacity changes over time. Their entry in `capacity` is the highest.
    /// Only the queueing engine and tidying know of these.
    pub changes: BTreeMap<u32, Timetable>,
    /// The arcs by which a supply appears at its source, in order. What waits after one is still at home.
    pub releases: Vec<u32>,
}

impl Component {
    /// For each node, whether it is a source.
    pub fn sources(&self) -> Vec<bool> {
        self.supply.iter().map(|supply| *supply > Big::ZERO).collect()
    }

    /// The nodes whose supply is not 0.
    pub fn terminals(&self) -> impl Iterator<Item = usize> {
        (0..self.supply.len()).filter(|&node| !self.supply[node].is_zero())
    }

    /// The sink, unless there are several.
    pub fn only_sink(&self) -> Option<usize> {
        let mut sinks = self.terminals().filter(|&node| self.supply[node] < Big::ZERO);
        sinks.next().filter(|_| sinks.next().is_none())
    }

    /// This component, whose capacities do not change, less the highest rate of `flow` in each step. Those are whole.
    pub fn with_less_room(&self, flow: &Inflows) -> Component {
        let mut narrowed = self.clone();
        for (arc, inflow) in flow.iter().enumerate().filter(|(_, inflow)| !inflow.is_zero()) {
            let mut taken = BTreeMap::from([(Big::ZERO, Big::ZERO)]);
            for Run { start, end, rate } in inflow.runs() {
                // Runs may share their first and their last step.
                let rate = rate.numerator();
                let first = taken.entry(start.floor().numerator()).or_default();
                *first = rate.clone().max(first.clone());
                taken
                    .extend((start.floor() + Number::ONE < end).then(|| (start.floor().numerator() + 1, rate.clone())));
                taken.entry(end.ceil().numerator() - 1).or_insert(rate);
                taken.insert(end.ceil().numerator(), Big::ZERO);
            }
            let timetable = taken.into_iter().map(|(step, rate)| (step, &self.capacity[arc] - rate));
            narrowed.changes.insert(arc as u32, timetable.collect());
        }
        narrowed
    }

    /// Adds a node and returns its number.
    pub fn add_node(&mut self, supply: Big) -> u32 {
        self.supply.push(supply);
        self.supply.len() as u32 - 1
    }

    pub fn add_arc(&mut self, tail: u32, head: u32, capacity: Big, transit: Big) {
        self.tail.push(tail);
        self.head.push(head);
        self.capacity.push(capacity);
        self.transit.push(transit);
    }

    /// Adds an arc with this capacity over time, unless it is never open. Returns whether it did.
    pub fn add_changing_arc(&mut self, tail: u32, head: u32, mut timetable: Timetable, transit: Big) -> bool {
        timetable.dedup_by(|next, last| next.1 == last.1);
        let Some(highest) = timetable.iter().map(|(_, capacity)| capacity).max().filter(|most| !most.is_zero()) else {
            return false;
        };
        self.add_arc(tail, head, highest.clone(), transit);
        self.changes.extend((timetable.len() > 1).then(|| (self.tail.len() as u32 - 1, timetable)));
        true
    }

    /// The capacity of `arc` in `step`.
    pub fn capacity_at(&self, arc: usize, step: &Big) -> &Big {
        let at = |timetable: &'_ Timetable| timetable.partition_point(|(start, _)| start <= step).saturating_sub(1);
        self.changes.get(&(arc as u32)).map_or(&self.capacity[arc], |timetable| &timetable[at(timetable)].1)
    }

    /// The most that can enter `arc` from the step `start` until `end`, or for ever. `None` if there is no limit.
    pub fn room(&self, arc: usize, start: &Big, end: Option<&Big>) -> Option<Big> {
        let steady = [(Big::ZERO, self.capacity[arc].clone())];
        let timetable = self.changes.get(&(arc as u32)).map_or(&steady[..], Vec::as_slice);
        let ends = timetable[1..].iter().map(|(next, _)| Some(next)).chain([None]);
        let open = timetable.iter().zip(ends).filter(|((_, capacity), _)| !capacity.is_zero());
        open.map(|((since, capacity), until)| {
            Some((until.into_iter().chain(end).min()? - since.max(start)).max(Big::ZERO) * capacity)
        })
        .sum()
    }

    /// The step from which no capacity changes.
    pub fn last_change(&self) -> Big {
        self.changes
            .values()
            .filter_map(|timetable| timetable.last())
            .map(|(start, _)| start)
            .max()
            .cloned()
            .unwrap_or_default()
    }

    /// How far below its highest the capacity of each changing arc is, with times and rates passed through the
    /// conversions. That of the rates must keep their order, and `end` must be later than all times.
    pub fn blocked<T: Scalar>(
        &self,
        time: impl Fn(&Big) -> T,
        rate: impl Fn(usize, &Big) -> T,
        end: T,
    ) -> Vec<StepFunction<T>> {
        let mut blocked = vec![StepFunction::ZERO; if self.changes.is_empty() { 0 } else { self.tail.len() }];
        for (arc, timetable) in self.changes.iter().map(|(&arc, timetable)| (arc as usize, timetable)) {
            let highest = rate(arc, &self.capacity[arc]);
            let values = timetable.iter().map(|(start, capacity)| (time(start), highest.clone() - rate(arc, capacity)));
            blocked[arc] = StepFunction::from_values(values.chain([(end.clone(), T::ZERO)]));
        }
        blocked
    }

    /// How long `arc` lets flow across a cut with these `times`.
    pub fn window(&self, arc: usize, times: &[Number]) -> Number {
        let (tail, head) = (&times[self.tail[arc] as usize], &times[self.head[arc] as usize]);
        if head <= tail {
            Number::ZERO
        } else {
            (head - tail - Number::from_big(self.transit[arc].clone())).max(Number::ZERO)
        }
    }

    /// The most that can cross a cut with these `times`.
    pub fn cut_capacity(&self, times: &[Number]) -> Number {
        let windows = (0..self.tail.len()).map(|arc| (self.window(arc, times), &self.capacity[arc]));
        windows
            .filter(|(window, _)| window.is_positive())
            .map(|(window, rate)| window * Number::from_big(rate.clone()))
            .sum()
    }

    /// The sum of the positive supplies.
    pub fn total_supply(&self) -> Big {
        self.supply.iter().filter(|&supply| *supply > Big::ZERO).sum()
    }

    /// What must leave a set of nodes.
    pub fn net_supply(&self, inside: &[bool]) -> Big {
        self.supply
            .iter()
            .zip(inside)
            .filter(|&(supply, &inside)| inside && !supply.is_zero())
            .map(|(supply, _)| supply)
            .sum()
    }

    /// When the last of `flow` arrives.
    pub fn last_arrival(&self, flow: &Inflows) -> Number {
        let arrival =
            |(inflow, transit): (&StepFunction<_>, &Big)| Some(inflow.end()? + Number::from_big(transit.clone()));
        flow.iter().zip(&self.transit).filter_map(arrival).max().unwrap_or_default()
    }

    /// A horizon that suffices if any does: after the last change, all routes at once, sharing a rate of 1.
    pub fn ample_horizon(&self) -> Big {
        let under_way = self.changes.keys().map(|&arc| &self.transit[arc as usize]).max().cloned().unwrap_or_default();
        self.last_change() + under_way + self.total_supply() + self.transit.iter().sum::<Big>()
    }
}

/// The proof that a [`Component`] needs at least `horizon` steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cut {
    pub horizon: Number,
    /// For each node, whether it is a terminal of the bottleneck set.
    pub inside: Vec<bool>,
    /// For each node, the time at which it passes to the source side of the cut, from 0 to `horizon`.
    pub times: Vec<Number>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flow_takes_its_highest_rate_out_of_each_step() {
        let mut component = Component { supply: vec![Big::ZERO; 2], ..Component::default() };
        component.add_arc(0, 1, Big::from(9), Big::ONE);
        let values = [(3, 2), (9, 5), (10, 1), (11, 0), (16, 4), (25, 0)];
        let flow = StepFunction::from_values(values.map(|(quarters, rate)| (Number::ratio(quarters, 4), rate.into())));
        let narrowed = component.with_less_room(&vec![flow]);
        let room = [0, 1, 2, 3, 4, 5, 6, 7].map(|step| narrowed.capacity_at(0, &Big::from(step)).clone());
        assert_eq!(room, [7, 7, 4, 9, 5, 5, 5, 9].map(Big::from));
    }
}
