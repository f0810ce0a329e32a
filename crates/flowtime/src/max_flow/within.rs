//! The maximum flow over time when the terminals' amounts are limits.
//!
//! Each set X of terminals bounds the value: what can leave X in time, plus the supplies outside X and the demands
//! inside. As for the quickest transshipment, a growing flow points to ever better sets. The flow then starts again
//! from one that fills the best set's cut, and its terminals are set right on each side of the cut.

use crate::component::{Component, Cut};
use crate::int::Big;
use crate::monitor::Control;
use crate::quickest::bounds::{Bounds, bounds_until};
use crate::quickest::queueing::{self, sides};
use crate::{Error, Number, Piece};

/// The flow grows until it is within one part in this many of the best bound.
const SETTLED: i64 = 3000;
/// A refuted cut is filled for up to this many more phases, as a better set now spares a whole attempt later.
const GRACE: usize = 2;

/// The set with the least bound among those considered.
pub(super) struct Least<'a> {
    component: &'a Component,
    horizon: &'a Number,
    bounds: Box<dyn Bounds + 'a>,
    pub inside: Vec<bool>,
    pub value: Number,
    /// The bound of no terminals or of all: the supply or the demand, whichever is less.
    everything: Number,
}

impl<'a> Least<'a> {
    /// `horizon` is whole, and no arc enters a source.
    pub fn new(component: &'a Component, horizon: &'a Number, control: Control) -> Result<Self, Error> {
        let (supply, bounds) = (component.total_supply(), bounds_until(component, &horizon.numerator())?);
        let spare = component.supply.iter().sum::<Big>().max(Big::ZERO);
        let inside = component.supply.iter().map(|supply| !supply.is_zero() && !spare.is_zero()).collect();
        let value = Number::from_big(supply - spare);
        let mut least = Least { component, horizon, bounds, inside, everything: value.clone(), value };
        least.consider(component.sources(), control)?;
        Ok(least)
    }

    /// Whether no set is known to hold anything back.
    pub fn allows_everything(&self) -> bool {
        self.value == self.everything
    }

    /// Makes attempts until one meets the bound, and returns the pieces of each arc.
    pub fn meet(&mut self, control: Control) -> Result<Vec<Vec<Piece>>, Error> {
        loop {
            if let Some(flow) = self.attempt(control)? {
                return Ok(flow);
            }
        }
    }

    pub fn consider(&mut self, inside: Vec<bool>, control: Control) -> Result<(), Error> {
        let Cut { times, .. } = self.bounds.cut_at(&inside, self.horizon, control)?;
        let amounts: Big = self.component.total_supply() - self.component.net_supply(&inside);
        let value = self.component.cut_capacity(&times) + Number::from_big(amounts);
        if value < self.value {
            (self.inside, self.value) = (inside, value);
        }
        Ok(())
    }

    /// What must stay at the sources.
    fn surplus(&self) -> Number {
        Number::from_big(self.component.total_supply()) - &self.value
    }

    /// Fills the empty flow for as long as that is cheap. Returns it if it meets the bound.
    pub fn grow(&mut self, control: Control) -> Result<Option<Vec<Vec<Piece>>>, Error> {
        let mut growing = queueing::empty(self.component, &Big::ONE, &self.horizon.numerator())?;
        growing.extend(self.horizon);
        loop {
            let missing = growing.stranded() - self.surplus();
            if missing.is_zero() {
                return Ok(Some(queueing::schedule(self.component, growing.as_ref())));
            }
            assert!(!growing.is_maximum(), "a maximum flow shows its cut");
            if growing.is_labouring() || missing * Number::from(SETTLED) < self.value {
                return Ok(None);
            }
            if let Some(stuck) = growing.phase(control)? {
                self.consider(stuck, control)?;
            }
        }
    }

    /// Returns a flow that meets the bound, or else lowers the bound.
    fn attempt(&mut self, control: Control) -> Result<Option<Vec<Vec<Piece>>>, Error> {
        let (cut, surplus) = (self.bounds.cut_at(&self.inside, self.horizon, control)?, self.surplus());
        let mut fillings = queueing::split(self.component, &cut, self.bounds.static_flow())?;
        let mut overdue = 0;
        loop {
            // Before the cut every excess must go. After it every deficit must, which leaves the surplus.
            let [early, late] = &mut fillings;
            let (early_stuck, late_stuck) = rayon::join(|| early.phase(control), || late.phase(control));
            let missing = [early.stranded(), late.stranded() - &surplus];
            let (early_stuck, late_stuck) = (early_stuck?, late_stuck?.filter(|_| missing[1].is_positive()));
            if missing.iter().all(Number::is_zero) {
                return Ok(Some(sides::join(self.component, &cut, &fillings)));
            }
            for set in sides::candidates(&cut.inside, early_stuck, late_stuck) {
                self.consider(set, control)?;
            }
            let is_proof = fillings.iter().zip(&missing).any(|(side, rest)| side.is_maximum() && rest.is_positive());
            let fall = self.surplus() - &surplus;
            assert!(fall.is_positive() || !is_proof, "a maximum flow shows its cut");
            overdue += usize::from(fall.is_positive());
            if is_proof || overdue > GRACE || missing.iter().sum::<Number>() < fall * Number::from(4) {
                return Ok(None);
            }
        }
    }
}
