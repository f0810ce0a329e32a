//! The search for one component's bottleneck and schedule, a phase at a time.
//!
//! First the flow *grows*: it is filled at a whole horizon, and whenever a phase points to a terminal set with a
//! higher bound (a discrete Newton step) the horizon follows and the flow is kept. A component with slack ends there.
//! Once the component's own bound is what holds the flow up, an [`Attempt`] at that exact horizon takes over, and
//! ends with a schedule or with a higher bound.

use super::attempt::{Attempt, Verdict};
use super::bounds::Bottleneck;
use super::queueing::{self, Filling};
use crate::component::Component;
use crate::int::Big;
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// A bound within one part in this many of the horizon leaves too little slack for the flow to finish by growing.
const TIGHT: i64 = 1000;
/// The flow grows until all but one part in this many of the bottleneck's supply is delivered. By then the set is
/// usually the worst, and the first attempt succeeds.
const SETTLED: i64 = 3000;
/// Growing ends at this share already if it has become dear: it is then closing slivers that an attempt never has.
const SETTLED_IF_LABOURING: i64 = 10;

/// After this many dear phases in a row without a higher bound, growing ends whatever is left.
const PATIENCE: usize = 3;
/// With up to this many terminals, attempts are so cheap and so few that the flow does not grow at all.
const FEW_TERMINALS: usize = 16;

/// The horizon to fill a flow for.
pub(super) struct Aim {
    /// Whole.
    pub horizon: Number,
    /// Whether the schedule must keep to whole steps.
    pub integral: bool,
}

/// A schedule that delivers all of a component's supply.
#[derive(Clone)]
pub(super) struct Complete {
    pub last_arrival: Number,
    /// The pieces of each arc.
    pub flow: Vec<Vec<Piece>>,
}

impl Complete {
    fn new(component: &Component, flow: Vec<Vec<Piece>>) -> Complete {
        Complete { last_arrival: component.last_arrival(&flow), flow }
    }
}

pub(super) struct Part<'a> {
    component: &'a Component,
    pub bottleneck: Bottleneck<'a>,
    /// Delivers all or part of the supply by `horizon`.
    growing: Box<dyn Filling>,
    horizon: Number,
    /// How many phases in a row have broken off without a higher bound.
    vain_phases: usize,
    attempt: Option<Attempt>,
    pub complete: Option<Complete>,
}

impl<'a> Part<'a> {
    pub fn new(component: &'a Component, control: Control) -> Result<Part<'a>, Error> {
        let bottleneck = Bottleneck::new(component, control)?;
        let growing = queueing::empty(component, &Big::ONE, &component.ample_horizon())?;
        Ok(Part {
            component,
            bottleneck,
            growing,
            horizon: Number::ZERO,
            vain_phases: 0,
            attempt: None,
            complete: None,
        })
    }

    /// Runs one phase.
    pub fn advance(&mut self, aim: &Aim, control: Control) -> Result<(), Error> {
        let horizon = aim.horizon.clone().min(Number::from_big(self.component.ample_horizon()));
        if !self.needs_attempt(&horizon) {
            self.attempt = None;
            return self.grow(horizon, control);
        }
        let mut attempt = match self.attempt.take() {
            Some(attempt) => attempt,
            None => Attempt::new(self.component, &mut self.bottleneck, self.growing.as_ref(), aim.integral, control)?,
        };
        match attempt.advance(self.component, &mut self.bottleneck, control)? {
            Verdict::Open => self.attempt = Some(attempt),
            Verdict::Met(flow) => self.complete = Some(Complete::new(self.component, flow)),
            Verdict::Refuted => {}
        }
        Ok(())
    }

    /// Whether growing on to `horizon` would be slow, or could not finish, and has little more to tell.
    fn needs_attempt(&self, horizon: &Number) -> bool {
        if self.component.supply.iter().filter(|supply| !supply.is_zero()).nth(FEW_TERMINALS).is_none() {
            return true;
        }
        let is_near = |time: &Number| *time >= horizon * Number::ratio(TIGHT - 1, TIGHT);
        if !is_near(&self.horizon) {
            return false;
        }
        let parts = if self.vain_phases > 0 { SETTLED_IF_LABOURING } else { SETTLED };
        let crossing = Number::from_big(self.component.net_supply(&self.bottleneck.cut.inside));
        let is_full = *horizon == self.horizon && (horizon.is_zero() || self.growing.is_maximum());
        let has_settled = is_full || self.growing.stranded() * Number::from(parts) < crossing;
        self.vain_phases >= PATIENCE || (is_near(&self.bottleneck.cut.horizon) && has_settled)
    }

    fn grow(&mut self, horizon: Number, control: Control) -> Result<(), Error> {
        self.growing.extend(&horizon);
        self.horizon = horizon;
        let bound = self.bottleneck.cut.horizon.clone();
        if let Some(stuck) = self.growing.phase(control)? {
            for terminal in self.growing.laggards() {
                self.bottleneck.consider_alone(terminal, control)?;
            }
            self.bottleneck.consider(&stuck, control)?;
            let is_vain = self.growing.is_labouring() && self.bottleneck.cut.horizon == bound;
            self.vain_phases = if is_vain { self.vain_phases + 1 } else { 0 };
            assert!(
                !self.growing.is_maximum() || self.bottleneck.cut.horizon > self.horizon,
                "a maximum flow shows its cut"
            );
        } else {
            self.complete =
                Some(Complete::new(self.component, queueing::schedule(self.component, self.growing.as_ref())));
        }
        Ok(())
    }

    /// A copy of the growing flow, to be finished in a hurry.
    pub fn draft(&self, lower_bound: &Number) -> Draft<'a> {
        let horizon = self.horizon.clone().max(lower_bound.ceil());
        let slack = (&horizon * self.growing.stranded() / Number::from_big(self.component.total_supply())).ceil();
        Draft { component: self.component, filling: self.growing.duplicate(), horizon, slack }
    }
}

/// A flow that is finished by giving it more time: the schedule to fall back on if the work is stopped.
pub(super) struct Draft<'a> {
    component: &'a Component,
    filling: Box<dyn Filling>,
    horizon: Number,
    /// The next addition to the horizon.
    slack: Number,
}

impl Draft<'_> {
    pub fn finish(mut self, control: Control) -> Result<Complete, Error> {
        let [ample, total] = [self.component.ample_horizon(), self.component.total_supply()].map(Number::from_big);
        loop {
            self.horizon = (&self.horizon + &self.slack).min(ample.clone());
            self.filling.extend(&self.horizon);
            if self.filling.phase(control)?.is_none() {
                return Ok(Complete::new(self.component, queueing::schedule(self.component, self.filling.as_ref())));
            }
            let is_far = self.filling.stranded() * Number::from(2) > total;
            self.slack = &self.slack * Number::from(if is_far { 8 } else { 2 });
        }
    }
}
