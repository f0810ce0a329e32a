//! The maximum flow over time when the terminals' amounts are limits.
//!
//! Each set X of terminals bounds the value: what can leave X in time, plus the supplies outside X and the demands
//! inside. As for the quickest transshipment, a growing flow points to ever better sets. The flow then starts again
//! from one that fills the best set's cut, and its terminals are set right on each side of the cut.
//!
//! A hair's breadth from a horizon at which two sets tie, both cuts must be all but full, and filling the second by
//! augmenting in such fine steps may not end. So the flow is found for the simple horizon, and then set right.

use crate::math::{Big, Number, StepFunction, gcd};
use crate::model::{Control, Error};
use crate::over_time::{Attempt, Bounds, PartialFlow, set_bounds_until, start_empty, start_from};
use crate::reduce::{Component, Cut, Inflows};

/// The flow grows until it is within one part in this many of the best bound.
const SETTLED: i64 = 3000;
/// A horizon is next to a fraction of denominator q if it differs by less than 1/q² divided by this.
const HAIR: i64 = 1000;

/// The set with the least bound among those considered.
pub(super) struct TightestSet<'a> {
    component: &'a Component,
    horizon: &'a Number,
    bounds: Box<dyn Bounds + 'a>,
    pub inside: Vec<bool>,
    pub value: Number,
    /// The bound of no terminals or of all: the supply or the demand, whichever is less.
    everything: Number,
    /// A valid flow, which may not meet the bound yet.
    growing: Box<dyn PartialFlow>,
}

impl<'a> TightestSet<'a> {
    /// No arc may enter a source.
    pub fn new(component: &'a Component, horizon: &'a Number, control: Control) -> Result<Self, Error> {
        let (supply, bounds) = (component.total_supply(), set_bounds_until(component, &horizon.numerator())?);
        let spare = component.supply.iter().sum::<Big>().max(Big::ZERO);
        let inside = component.supply.iter().map(|supply| !supply.is_zero() && !spare.is_zero()).collect();
        let value = Number::from_big(supply - spare);
        let growing = start_empty(component, &horizon.ceil().numerator())?;
        let mut tightest =
            TightestSet { component, horizon, bounds, inside, everything: value.clone(), value, growing };
        tightest.consider(component.sources(), control)?;
        Ok(tightest)
    }

    /// Whether no set is known to hold anything back.
    pub fn allows_everything(&self) -> bool {
        self.value == self.everything
    }

    /// The best flow so far, and what it delivers.
    pub fn grown(&self) -> (Inflows, Number) {
        let delivered = Number::from_big(self.component.total_supply()) - self.growing.stranded();
        (self.growing.inflows(self.component.tail.len(), &|_| None), delivered)
    }

    /// A flow that meets the bound. The horizon must be whole.
    pub fn meet(&mut self, control: Control) -> Result<Inflows, Error> {
        let mut coarse = self.component.clone();
        let unit =
            coarse.transit.iter().chain(&coarse.supply).fold(Big::ZERO, |unit, value| gcd(&unit, value)).max(Big::ONE);
        coarse.transit.iter_mut().chain(&mut coarse.supply).for_each(|value| *value /= &unit);
        let unit = Number::from_big(unit);
        let Some(simple) = simple_neighbour(&(self.horizon / &unit)) else { return self.make_attempts(control) };
        let mut near = TightestSet::new(&coarse, &simple, control)?;
        // If this set only ties there, filling its cut still helps.
        let tied = near.bound(&self.inside, control)?;
        if tied <= near.value {
            (near.inside, near.value) = (self.inside.clone(), tied);
        }
        let in_fine_steps =
            |inflow: &StepFunction<Number>| inflow.converted(|(time, rate)| (time * &unit, rate.clone()));
        let flow = near.make_attempts(control)?.iter().map(in_fine_steps).collect();
        self.growing = start_from(self.component, &flow, self.horizon, control)?;
        while !self.is_met() {
            self.run_phase(control)?;
        }
        Ok(self.grown().0)
    }

    fn make_attempts(&mut self, control: Control) -> Result<Inflows, Error> {
        loop {
            // Before the cut every excess must go. After it every deficit must, which leaves the surplus.
            let (cut, value) = (self.bounds.cut_at(&self.inside, self.horizon, control)?, self.value.clone());
            let attempt = Attempt::split(self.component, cut, self.bounds.static_flow(), self.surplus())?;
            let component = self.component;
            let judge = |set: &[bool]| self.consider(set.to_vec(), control).map(|()| &value - &self.value);
            if let Some(flow) = attempt.run(component, control, judge)? {
                return Ok(flow);
            }
        }
    }

    pub fn consider(&mut self, inside: Vec<bool>, control: Control) -> Result<(), Error> {
        let value = self.bound(&inside, control)?;
        if value < self.value {
            (self.inside, self.value) = (inside, value);
        }
        Ok(())
    }

    fn bound(&mut self, inside: &[bool], control: Control) -> Result<Number, Error> {
        let Cut { times, .. } = self.bounds.cut_at(inside, self.horizon, control)?;
        let amounts: Big = self.component.total_supply() - self.component.net_supply(inside);
        Ok(self.component.cut_capacity(&times) + Number::from_big(amounts))
    }

    /// What must stay at the sources.
    fn surplus(&self) -> Number {
        Number::from_big(self.component.total_supply()) - &self.value
    }

    /// Fills the empty flow for as long as that is cheap, and returns it if it meets the bound. The horizon must be whole.
    pub fn grow(&mut self, control: Control) -> Result<Option<Inflows>, Error> {
        self.growing.extend(self.horizon);
        while !self.is_met() {
            if self.growing.broke_off()
                || (self.growing.stranded() - self.surplus()) * Number::from(SETTLED) < self.value
            {
                return Ok(None);
            }
            self.run_phase(control)?;
        }
        Ok(Some(self.grown().0))
    }

    fn is_met(&self) -> bool {
        self.growing.stranded() == self.surplus()
    }

    fn run_phase(&mut self, control: Control) -> Result<(), Error> {
        assert!(!self.growing.is_maximum(), "a maximum flow shows its cut");
        self.growing.phase(control)?.map_or(Ok(()), |stuck| self.consider(stuck, control))
    }
}

/// The simplest positive fraction that `horizon` is [next to](HAIR), by its continued fraction.
fn simple_neighbour(horizon: &Number) -> Option<Number> {
    let (mut rest, mut before, mut last) = (horizon.clone(), [Number::ZERO, Number::ONE], [Number::ONE, Number::ZERO]);
    loop {
        let whole = rest.floor();
        if whole >= Number::from(HAIR) && last.iter().all(Number::is_positive) {
            return Some(&last[0] / &last[1]);
        } else if whole == rest {
            return None;
        }
        let next = [0, 1].map(|part| &whole * &last[part] + &before[part]);
        (before, rest) = (std::mem::replace(&mut last, next), Number::ONE / (rest - whole));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_horizon_just_beside_a_simple_fraction_has_a_neighbour() {
        let neighbour = |text: &str| simple_neighbour(&text.parse().unwrap()).map(|simple| simple.to_string());
        for (horizon, simple) in [("25.99999999", "26"), ("11.09999999", "111/10"), ("7000.33333334", "21001/3")] {
            assert_eq!(neighbour(horizon).as_deref(), Some(simple));
        }
        for horizon in ["0", "0.0000001", "5000", "7/3", "1.41421356"] {
            assert_eq!(neighbour(horizon), None);
        }
    }
}
