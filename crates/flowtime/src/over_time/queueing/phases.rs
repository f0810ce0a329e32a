//! The phases that deliver more and more of the supply.

use std::cmp::Reverse;
use std::ops::Range;

use super::flow::{QueueingFlow, Thresholds};
use super::guide::Guide;
use super::partial_flow::PartialFlow;
use super::push::Pusher;
use super::search::{ForwardSearch, SearchEnd};
use crate::math::{Big, Int, Number, StepFunction};
use crate::model::{Control, Error, with_int};
use crate::over_time::residual::residual_bits;
use crate::reduce::{Component, Inflows};

/// A gain in time is too small to pursue if, at the average rate of delivery, it is worth fewer thresholds than this.
/// At 0, `padang-evacuate` took a quarter longer.
const LEAST_GAIN: u8 = 20;
/// A phase may spend this many marks for each node, and half as many as all earlier phases, before it breaks off.
/// Ten times as many made the evacuations no faster.
const FREE_WORK: usize = 30;

/// How far the guide can be trusted.
#[derive(Clone, Copy, PartialEq)]
enum Guidance {
    /// It is not from this phase.
    None,
    /// The flow has changed since. Its dead ends are still dead ends.
    Stale,
    Exact,
}

/// Where the last phase left off.
#[derive(Clone, Copy, PartialEq)]
enum PhaseEnd {
    /// No path for its threshold is left.
    Exhausted,
    BrokenOff,
    /// The horizon has moved since.
    Extended,
}

#[derive(Clone)]
pub(super) struct Phases<I> {
    flow: QueueingFlow<I>,
    /// The amount of the last phase.
    threshold: Option<I>,
    phase_end: PhaseEnd,
    search: ForwardSearch<I>,
    guide: Guide<I>,
    guidance: Guidance,
    pusher: Pusher<I>,
    /// The marks of all guides so far: a measure of effort that does not depend on the machine.
    work: usize,
}

impl<I: Int> Phases<I> {
    pub fn boxed(flow: QueueingFlow<I>) -> Box<dyn PartialFlow> {
        let nodes = flow.supply.len();
        Box::new(Phases {
            flow,
            threshold: None,
            phase_end: PhaseEnd::Extended,
            search: ForwardSearch::new(nodes),
            guide: Guide::new(nodes),
            guidance: Guidance::None,
            pusher: Pusher::new(nodes),
            work: 0,
        })
    }

    /// The first threshold is a quarter of the median excess, so that most sources get through in one piece.
    fn next_thresholds(&mut self, sources: &[usize]) -> Thresholds<I> {
        let four = I::from_i64(4);
        let mut quarters: Vec<I> = sources.iter().map(|&source| self.flow.excess[source] / four).collect();
        quarters.sort_unstable();
        let amount = match self.threshold {
            None => quarters[(quarters.len() - 1) / 2],
            Some(last) if self.phase_end == PhaseEnd::Exhausted => last / four,
            Some(last) => last,
        };
        let amount = amount.min(quarters[quarters.len() - 1]).max(I::ONE);
        self.threshold = Some(amount);
        let total: Big = self.flow.supply.iter().map(|supply| supply.max(&I::ZERO).to_big()).sum();
        let horizon = self.flow.net.horizon.to_big();
        let gain = (amount - I::ONE).to_big() * &horizon * LEAST_GAIN / total;
        Thresholds { amount, gain: I::from_big(&gain.min(horizon)) }
    }

    /// Sends from `sources` until none has a path left, and drops the empty ones. Ends with a new guide unless all are.
    ///
    /// Searches that have cost as much as the guide did are a sign that it is out of date, and it is made again.
    fn drain(
        &mut self,
        sources: &mut Vec<usize>,
        thresholds: Thresholds<I>,
        control: Control,
    ) -> Result<PhaseEnd, Error> {
        let allowance = self.work + self.work / 2 + FREE_WORK * self.flow.supply.len();
        loop {
            for &source in sources.iter() {
                while !self.send_from(source, thresholds, control)? {
                    self.refresh_guide(thresholds, control)?;
                    if self.work > allowance {
                        return Ok(PhaseEnd::BrokenOff);
                    }
                }
            }
            sources.retain(|&source| self.flow.excess[source] > I::ZERO);
            if !sources.is_empty() && self.guidance != Guidance::Exact {
                self.refresh_guide(thresholds, control)?;
            }
            let has_path = |&source: &usize| {
                let amount = thresholds.amount.min(self.flow.excess[source]);
                self.flow.stock[source].earliest_loan(self.flow.net.horizon, amount) < self.guide.closing(source)
            };
            if !sources.iter().any(has_path) {
                return Ok(PhaseEnd::Exhausted);
            } else if self.work > allowance {
                return Ok(PhaseEnd::BrokenOff);
            }
        }
    }

    /// Sends the excess of `source` for as long as there are paths. Returns false if the budget ends first.
    fn send_from(&mut self, source: usize, thresholds: Thresholds<I>, control: Control) -> Result<bool, Error> {
        while self.flow.excess[source] > I::ZERO {
            control.check()?;
            let guide = (self.guidance != Guidance::None).then_some(&self.guide);
            // An exact guide promises a path, which a search that skips small gains could miss.
            let insist = self.guidance == Guidance::Exact;
            let gain = if insist { I::ZERO } else { thresholds.gain };
            let own = Thresholds { amount: thresholds.amount.min(self.flow.excess[source]), gain };
            match self.search.find(&self.flow, source, own, guide, insist) {
                SearchEnd::Path(path) => self.pusher.augment(&mut self.flow, path),
                SearchEnd::NoPath => break,
                SearchEnd::OutOfBudget => return Ok(false),
            }
            if insist {
                self.guidance = Guidance::Stale;
            }
        }
        Ok(true)
    }

    fn refresh_guide(&mut self, thresholds: Thresholds<I>, control: Control) -> Result<(), Error> {
        // Marks made while cycles were cancelled may fall short, which the last phase cannot afford.
        let mut exact = self.guide.refresh(&mut self.flow, thresholds, &mut self.pusher, control)?;
        while !exact && thresholds.amount == I::ONE {
            exact = self.guide.refresh(&mut self.flow, thresholds, &mut self.pusher, control)?;
        }
        self.guidance = if exact { Guidance::Exact } else { Guidance::Stale };
        self.work += self.guide.work;
        self.search.reset(self.guide.work.max(self.flow.supply.len() / 4));
        Ok(())
    }

    /// The sources from which nothing reaches a deficit, and the sinks from which nothing that they end with does.
    fn stuck_terminals(&self) -> Vec<bool> {
        let stuck_terminals = |node: usize| {
            let (supply, closing) = (self.flow.supply[node], self.guide.closing(node));
            let latest = || self.flow.stock[node].latest_repayment(closing - I::ONE, I::ONE);
            supply != I::ZERO && (closing == I::ZERO || (supply < I::ZERO && latest() < self.flow.net.horizon - I::ONE))
        };
        (0..self.flow.lender()).map(stuck_terminals).collect()
    }
}

impl<I: Int> PartialFlow for Phases<I> {
    fn extend(&mut self, horizon: &Number) {
        let horizon = self.flow.net.to_tick(horizon);
        if horizon > self.flow.net.horizon {
            self.flow.net.extend(horizon);
            self.phase_end = PhaseEnd::Extended;
        }
    }

    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error> {
        let has_excess = |&node: &usize| self.flow.excess[node] > I::ZERO;
        let mut sources: Vec<usize> = (0..self.flow.lender()).filter(has_excess).collect();
        if sources.is_empty() {
            return Ok(None);
        }
        // Far sources have the least choice, so they go first.
        sources.sort_by_key(|&source| Reverse(self.flow.net.to_sink[source]));
        let thresholds = self.next_thresholds(&sources);
        self.guidance = Guidance::None;
        self.search.reset(self.flow.supply.len());
        self.phase_end = self.drain(&mut sources, thresholds, control)?;
        Ok((!sources.is_empty()).then(|| self.stuck_terminals()))
    }

    fn restart(&mut self) {
        (self.threshold, self.phase_end) = (None, PhaseEnd::Extended);
    }

    fn closings(&self) -> Vec<Number> {
        (0..self.flow.lender()).map(|node| self.flow.net.in_steps(self.guide.closing(node))).collect()
    }

    fn last_arrival(&self) -> Number {
        let net = &self.flow.net;
        let arrivals = net.hops.iter().filter_map(|hop| Some(*net.inflow[hop.arc as usize].end()? + hop.transit));
        net.in_steps(arrivals.max().unwrap_or(I::ZERO))
    }

    fn is_maximum(&self) -> bool {
        self.threshold == Some(I::ONE) && self.phase_end == PhaseEnd::Exhausted
    }

    fn broke_off(&self) -> bool {
        self.phase_end == PhaseEnd::BrokenOff
    }

    fn stranded(&self) -> Number {
        self.flow.net.in_steps(self.flow.excess.iter().fold(I::ZERO, |sum, &excess| sum + excess.max(I::ZERO)))
    }

    fn laggards(&self) -> [usize; 2] {
        let (nodes, excess) = (0..self.flow.lender(), |&node: &usize| self.flow.excess[node]);
        [nodes.clone().max_by_key(excess), nodes.min_by_key(excess)].map(|node| node.expect("there are nodes"))
    }

    fn inflows(&self, arcs: usize, window: &dyn Fn(usize) -> Option<Range<Number>>) -> Inflows {
        let net = &self.flow.net;
        let in_steps = |(arc, inflow): (usize, &StepFunction<I>)| match window(arc).filter(|_| !inflow.is_zero()) {
            Some(window) => {
                net.function_in_steps(&inflow.clipped(net.to_tick(&window.start)..net.to_tick(&window.end)))
            }
            None => net.function_in_steps(inflow),
        };
        net.inflow[..arcs].iter().enumerate().map(in_steps).collect()
    }

    fn used(&self) -> Vec<bool> {
        let net = &self.flow.net;
        let arcs = net.inflow.len() - net.hops_from(self.flow.lender()).len();
        net.inflow[..arcs].iter().map(|inflow| !inflow.is_zero()).collect()
    }

    fn duplicate(&self) -> Box<dyn PartialFlow> {
        Box::new(self.clone())
    }

    fn refine(&self, component: &Component, horizon: &Number) -> Result<Box<dyn PartialFlow>, Error> {
        let ticks = horizon.denominator();
        let mut refined = with_int!(residual_bits(component, &ticks, &horizon.ceil().numerator()), J => {
            Ok(Phases::boxed(self.flow.refined::<J>(component, &ticks)))
        })?;
        refined.extend(horizon);
        Ok(refined)
    }
}
