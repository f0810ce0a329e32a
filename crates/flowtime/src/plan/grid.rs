//! Units of time and of rate in which a given flow is whole, so that it can be tidied in integers.

use crate::math::{Big, Int, Number, StepFunction, bits};
use crate::model::Error;
use crate::over_time::{Capacities, PathFlow, TimedGraph};
use crate::reduce::{Component, Inflows, common_unit};

pub(super) struct Grid<'a> {
    pub component: &'a Component,
    /// The ticks in a step, and the parts in the rate 1.
    ticks: Big,
    parts: Big,
    /// What the integers must hold.
    pub bits: usize,
}

impl<'a> Grid<'a> {
    pub fn new(component: &'a Component, flow: &Inflows, hints: &[PathFlow<Number>]) -> Result<Self, Error> {
        let breakpoints =
            || flow.iter().chain(hints.iter().map(|hint| &hint.departure)).flat_map(StepFunction::breakpoints);
        let parts = |values: &mut dyn Iterator<Item = Number>| {
            common_unit(values.chain([Number::ONE])).map(|unit| unit.denominator())
        };
        let ticks: Big = parts(&mut breakpoints().map(|(time, _)| time.clone()))?;
        let parts: Big = parts(&mut breakpoints().map(|(_, rate)| rate.clone()))?;
        let longest = component.last_arrival(flow).ceil().numerator()
            + component.last_change()
            + component.transit.iter().sum::<Big>();
        let amounts: Big = flow.iter().map(|inflow| inflow.amount().ceil().numerator()).sum();
        Ok(Grid { bits: bits(&(longest.max(amounts * &parts) * &ticks)) + 4, component, ticks, parts })
    }

    /// The component and `flow` on the grid, without the flow by which supplies appear.
    pub fn place<I: Int>(&self, flow: &Inflows) -> (TimedGraph<I>, Capacities<I>, Vec<StepFunction<I>>) {
        let (component, in_ticks) = (self.component, |steps: &Big| I::from_big(&(steps * &self.ticks)));
        let mut flow: Vec<StepFunction<I>> = flow.iter().map(|inflow| self.scale(inflow)).collect();
        component.releases.iter().for_each(|&arc| flow[arc as usize].clear());
        // No arc needs to take more than its whole amount in one tick.
        let rate = |arc: usize, capacity: &Big| I::from_big(&(capacity * &self.parts).min(flow[arc].amount().to_big()));
        let capacities = Capacities {
            highest: component.capacity.iter().enumerate().map(|(arc, capacity)| rate(arc, capacity)).collect(),
            blocked: component.blocked(in_ticks, rate, I::MAX / I::from_i64(2)),
        };
        (TimedGraph::of(component, in_ticks), capacities, flow)
    }

    pub fn scale<I: Int>(&self, rates: &StepFunction<Number>) -> StepFunction<I> {
        let whole = |value: &Number, factor: &Big| I::from_big(&(value.numerator() * factor / value.denominator()));
        rates.converted(|(time, rate)| (whole(time, &self.ticks), whole(rate, &self.parts)))
    }

    pub fn unscale<I: Int>(&self, rates: &StepFunction<I>) -> StepFunction<Number> {
        let part = |value: I, factor: &Big| Number::from_big_ratio(value.to_big(), factor.clone());
        rates.converted(|&(time, rate)| (part(time, &self.ticks), part(rate, &self.parts)))
    }
}
