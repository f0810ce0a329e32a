//! The search for one component's bottleneck and schedule, a phase at a time.
//!
//! First the flow *grows*: it is filled at a whole horizon, and whenever a phase points to a terminal set with a
//! higher bound (a discrete Newton iteration) the horizon follows and the flow is kept. A component with slack ends there.
//! Once the component's own bound is what holds the flow up, an [`Attempt`] at that exact horizon takes over, and
//! ends with a schedule or with a higher bound. It starts from a packed flow if it can, so that its schedule is tidy.
//!
//! Where many sources share long ways to one sink, the flow does not grow, and attempts start from a [`Lineup`].

use super::bounds::WorstSet;
use super::found::Tidiness;
use super::lineup::Lineup;
use super::no_wait::packing::{Packed, Packing, begin_packing};
use super::no_wait::task::{FEW_TO_PACK, PackingTask};
use super::queueing::attempt::{Attempt, Verdict};
use super::queueing::partial_flow::PartialFlow;
use super::queueing::start::{start_empty, start_rounded_up};
use crate::math::Number;
use crate::model::{Control, Error};
use crate::reduce::{Component, Cut, Inflows};

/// A bound within one part in this many of the horizon leaves too little slack for the flow to finish by growing.
const TIGHT: i64 = 1000;
/// After an attempt that misses by no more than one part in this many, growing finds no better set, so the next follows.
const CLOSE: i64 = 500;
/// The flow grows until all but one part in this many of the bottleneck's supply is delivered. By then the set is
/// usually the worst, and the first attempt succeeds. The evacuations took up to a fifth longer at 100 and at 100,000.
const SETTLED: i64 = 3000;
/// Growing ends at this share already if a phase has broken off with more than [`FEW_UNITS`] left.
/// It is then filling the last small gaps in the cut one by one, whereas an attempt starts with the cut full.
const SETTLED_IF_BROKEN_OFF: i64 = 10;

/// After this many phases in a row that break off without a higher bound, growing ends whatever is left.
const PATIENCE: usize = 3;
/// With up to this many terminals, attempts are so cheap and so few that the flow does not grow at all. Without
/// growing, `padang-evacuate` took 8 times as long.
const FEW_TERMINALS: usize = 16;
/// Up to this many units are added to a maximum flow one by one. For more, it pays to start again from the cut.
const FEW_UNITS: i64 = 10_000;

/// The horizon to fill a flow for.
pub(super) struct Target {
    /// Whole.
    pub horizon: Number,
    /// Whether the schedule must keep to whole steps.
    pub integral: bool,
}

/// A schedule that delivers all of a component's supply.
#[derive(Clone)]
pub(super) struct CompleteFlow {
    pub last_arrival: Number,
    pub flow: Inflows,
    pub tidiness: Tidiness,
}

impl CompleteFlow {
    fn new(component: &Component, flow: Inflows, tidiness: Tidiness) -> CompleteFlow {
        CompleteFlow { last_arrival: component.last_arrival(&flow), flow, tidiness }
    }

    fn of(component: &Component, finished: &dyn PartialFlow) -> CompleteFlow {
        CompleteFlow::new(component, finished.inflows(component.tail.len(), &|_| None), Tidiness::Raw)
    }
}

pub(super) struct ComponentSolver<'a> {
    component: &'a Component,
    pub bottleneck: WorstSet<'a>,
    /// Delivers all or part of the supply by `horizon`.
    growing: Box<dyn PartialFlow>,
    horizon: Number,
    /// How many phases in a row have broken off without a higher bound.
    vain_phases: usize,
    attempt: Option<RunningAttempt>,
    /// Whether the last attempt was [close](CLOSE) to the bound that refuted it.
    was_close: bool,
    /// Whether attempts start from a packed flow.
    packs: bool,
    has_failed_to_pack: bool,
    lineup: Option<Lineup>,
    /// The schedule of the `lineup`, which may end later than it need.
    pub in_platoons: Option<CompleteFlow>,
    pub complete: Option<CompleteFlow>,
}

struct RunningAttempt {
    attempt: Attempt,
    /// The bound that it tries to meet.
    tried: Number,
    /// What its flow will be like.
    tidiness: Tidiness,
}

impl<'a> ComponentSolver<'a> {
    /// It `packs` if its schedule is to be handed out.
    pub fn new(component: &'a Component, packs: bool) -> Result<ComponentSolver<'a>, Error> {
        Ok(ComponentSolver {
            component,
            bottleneck: WorstSet::new(component)?,
            growing: start_empty(component, &component.ample_horizon())?,
            horizon: Number::ZERO,
            vain_phases: 0,
            attempt: None,
            was_close: false,
            packs: packs && component.terminals().nth(FEW_TO_PACK).is_some(),
            has_failed_to_pack: false,
            lineup: None,
            in_platoons: None,
            complete: None,
        })
    }

    /// Finds a first bound, and lines the sources up if that suits them.
    pub fn begin(&mut self, control: Control) -> Result<(), Error> {
        self.bottleneck.guess(control)?;
        let Some(lineup) = Lineup::if_suited(self.component, &self.bottleneck.cut.horizon)? else { return Ok(()) };
        let (flow, latest) = lineup.overrun(self.component, &self.bottleneck.cut.horizon, control)?;
        self.in_platoons = Some(CompleteFlow::new(self.component, flow, Tidiness::Packed(Vec::new())));
        (self.lineup, self.packs) = (Some(lineup), false);
        self.bottleneck.consider(&latest, control)
    }

    /// Runs one phase.
    pub fn advance(&mut self, target: &Target, control: Control) -> Result<(), Error> {
        let horizon = target.horizon.clone().min(Number::from_big(self.component.ample_horizon()));
        if let Some(flow) = self.in_platoons.take_if(|flow| flow.last_arrival <= horizon) {
            self.complete = Some(flow);
            return Ok(());
        } else if self.lineup.is_none() && !self.needs_attempt(&horizon) {
            self.attempt = None;
            return self.grow(horizon, control);
        }
        let running = match self.attempt.take() {
            None => self.new_attempt(target.integral, control)?,
            running => running,
        };
        let Some(RunningAttempt { mut attempt, tried, tidiness }) = running else { return Ok(()) };
        let judge = |set: &[bool]| {
            self.bottleneck.consider(set, control)?;
            let Cut { horizon, inside, .. } = &self.bottleneck.cut;
            Ok((horizon - &tried) / &tried * Number::from_big(self.component.net_supply(inside)))
        };
        match attempt.advance(self.component, control, judge)? {
            Verdict::Open if self.packs && !target.integral && attempt.has_stalled(self.component, 1) => {
                self.stop_packing()
            }
            Verdict::Open => self.attempt = Some(RunningAttempt { attempt, tried, tidiness }),
            Verdict::Met(flow) => self.complete = Some(CompleteFlow::new(self.component, flow, tidiness)),
            Verdict::Refuted => self.was_close = tried * Number::ratio(CLOSE + 1, CLOSE) >= self.bottleneck.cut.horizon,
        }
        Ok(())
    }

    /// An attempt at exactly the highest bound so far, rounded up if the flow must be integral. `None` if its start is
    /// complete already.
    fn new_attempt(&mut self, integral: bool, control: Control) -> Result<Option<RunningAttempt>, Error> {
        let static_flow = self.bottleneck.static_flow(control)?;
        let (component, cut) = (self.component, self.bottleneck.cut.clone());
        let running = |attempt, tidiness| Ok(Some(RunningAttempt { attempt, tried: cut.horizon.clone(), tidiness }));
        if let Some(lineup) = &self.lineup {
            return running(lineup.attempt(component, &cut, integral, control)?, Tidiness::Packed(Vec::new()));
        } else if self.packs && !integral {
            match begin_packing(PackingTask::new(component, &cut.horizon, &cut, &self.growing.used(), false), control) {
                Ok(Some(Packing::Begun(attempt, paths))) => return running(attempt, Tidiness::Packed(paths)),
                Ok(Some(Packing::Complete(Packed { inflows, paths, .. }))) => {
                    self.complete = Some(CompleteFlow::new(component, inflows, Tidiness::Packed(paths)));
                    return Ok(None);
                }
                Ok(None) | Err(Error::NumbersTooLong { .. }) => self.stop_packing(),
                Err(error) => return Err(error),
            }
        }
        let units = self.growing.stranded() * Number::from_big(cut.horizon.denominator());
        let attempt = if integral && !cut.horizon.is_integer() {
            Attempt::whole(start_rounded_up(component, &cut.horizon, static_flow)?)
        } else if self.growing.is_maximum() && units <= Number::from(FEW_UNITS) {
            Attempt::whole(self.growing.refine(component, &cut.horizon)?)
        } else {
            Attempt::split(component, cut.clone(), static_flow, Number::ZERO)?
        };
        running(attempt, if self.has_failed_to_pack { Tidiness::Unpackable } else { Tidiness::Raw })
    }

    fn stop_packing(&mut self) {
        (self.packs, self.has_failed_to_pack) = (false, true);
    }

    /// Whether growing on to `horizon` would be slow, or could not finish, and has little more to tell.
    fn needs_attempt(&self, horizon: &Number) -> bool {
        if self.component.terminals().nth(FEW_TERMINALS).is_none() {
            return true;
        }
        let is_near = |time: &Number| *time >= horizon * Number::ratio(TIGHT - 1, TIGHT);
        if self.was_close && is_near(&self.bottleneck.cut.horizon) {
            return true;
        } else if !is_near(&self.horizon) {
            return false;
        }
        let is_dear = self.vain_phases > 0 && self.growing.stranded() > Number::from(FEW_UNITS);
        let parts = if is_dear { SETTLED_IF_BROKEN_OFF } else { SETTLED };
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
            let is_vain = self.growing.broke_off() && self.bottleneck.cut.horizon == bound;
            self.vain_phases = if is_vain { self.vain_phases + 1 } else { 0 };
            assert!(
                !self.growing.is_maximum() || self.bottleneck.cut.horizon > self.horizon,
                "a maximum flow shows its cut"
            );
        } else {
            self.complete = Some(CompleteFlow::of(self.component, self.growing.as_ref()));
        }
        Ok(())
    }

    /// A copy of the growing flow, to be finished in a hurry.
    pub fn draft(&self, lower_bound: &Number) -> Draft<'a> {
        let horizon = self.horizon.clone().max(lower_bound.ceil());
        let slack = (&horizon * self.growing.stranded() / Number::from_big(self.component.total_supply())).ceil();
        Draft { component: self.component, partial: self.growing.duplicate(), horizon, slack }
    }
}

/// A flow that is finished by giving it more time: the schedule to fall back on if the work is stopped.
pub(super) struct Draft<'a> {
    component: &'a Component,
    partial: Box<dyn PartialFlow>,
    horizon: Number,
    /// The next addition to the horizon.
    slack: Number,
}

impl Draft<'_> {
    pub fn finish(mut self, control: Control) -> Result<CompleteFlow, Error> {
        let [ample, total] = [self.component.ample_horizon(), self.component.total_supply()].map(Number::from_big);
        loop {
            self.horizon = (&self.horizon + &self.slack).min(ample.clone());
            self.partial.extend(&self.horizon);
            if self.partial.phase(control)?.is_none() {
                return Ok(CompleteFlow::of(self.component, self.partial.as_ref()));
            }
            let is_far = self.partial.stranded() * Number::from(2) > total;
            self.slack = &self.slack * Number::from(if is_far { 8 } else { 2 });
        }
    }
}
