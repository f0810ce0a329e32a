//! The phases that fill a flow.

use std::cmp::Reverse;
use std::ops::Range;

use super::flow::{Flow, Hop};
use super::guide::Guide;
use super::push::Pusher;
use super::search::{Finding, Search};
use super::{Filling, to_tick, width};
use crate::component::Component;
use crate::int::{Big, Int, with_int};
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// A gain in time is too small to pursue if, at the average rate of delivery, it is worth fewer thresholds than this.
const LEAST_GAIN: u8 = 20;
/// A phase may spend this many marks for each node, and half as many as all earlier phases, before it breaks off.
const FREE_WORK: usize = 30;

/// How coarsely a phase searches.
#[derive(Clone, Copy)]
pub(super) struct Scale<I> {
    /// A path must be able to carry this much.
    pub amount: I,
    /// A node is labelled again only if that gains more than this many ticks.
    pub gain: I,
}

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
enum Standing {
    /// No path for its threshold is left.
    Exhausted,
    BrokenOff,
    /// The horizon has moved since.
    Extended,
}

#[derive(Clone)]
pub(super) struct Filler<I> {
    flow: Flow<I>,
    ticks: Big,
    /// The amount of the last phase.
    threshold: Option<I>,
    standing: Standing,
    search: Search<I>,
    guide: Guide<I>,
    guidance: Guidance,
    pusher: Pusher<I>,
    /// The marks of all guides so far: a measure of effort that does not depend on the machine.
    work: usize,
}

impl<I: Int> Filler<I> {
    pub fn boxed(flow: Flow<I>, ticks: &Big) -> Box<dyn Filling> {
        let nodes = flow.supply.len();
        Box::new(Filler {
            flow,
            ticks: ticks.clone(),
            threshold: None,
            standing: Standing::Extended,
            search: Search::new(nodes),
            guide: Guide::new(nodes),
            guidance: Guidance::None,
            pusher: Pusher::new(nodes),
            work: 0,
        })
    }

    fn in_steps(&self, value: I) -> Number {
        Number::from_big_ratio(value.to_big(), self.ticks.clone())
    }

    /// The first threshold is a quarter of the median excess, so that most sources get through in one piece.
    fn next_scale(&mut self, sources: &[usize]) -> Scale<I> {
        let four = I::from_i64(4);
        let mut quarters: Vec<I> = sources.iter().map(|&source| self.flow.excess[source] / four).collect();
        quarters.sort_unstable();
        let amount = match self.threshold {
            None => quarters[(quarters.len() - 1) / 2],
            Some(last) if self.standing == Standing::Exhausted => last / four,
            Some(last) => last,
        };
        let amount = amount.min(quarters[quarters.len() - 1]).max(I::ONE);
        self.threshold = Some(amount);
        let total: Big = self.flow.supply.iter().map(|supply| supply.max(&I::ZERO).to_big()).sum();
        let horizon = self.flow.horizon.to_big();
        let gain = (amount - I::ONE).to_big() * &horizon * LEAST_GAIN / total;
        Scale { amount, gain: I::from_big(&gain.min(horizon)) }
    }

    /// Sends from `sources` until none has a path left, and drops the empty ones. Ends with a new guide unless all are.
    ///
    /// Searches that have cost as much as the guide did are a sign that it is out of date, and it is made again.
    fn drain(&mut self, sources: &mut Vec<usize>, scale: Scale<I>, control: Control) -> Result<Standing, Error> {
        let allowance = self.work + self.work / 2 + FREE_WORK * self.flow.supply.len();
        loop {
            for &source in sources.iter() {
                while !self.send_from(source, scale, control)? {
                    self.refresh_guide(scale, control)?;
                    if self.work > allowance {
                        return Ok(Standing::BrokenOff);
                    }
                }
            }
            sources.retain(|&source| self.flow.excess[source] > I::ZERO);
            if !sources.is_empty() && self.guidance != Guidance::Exact {
                self.refresh_guide(scale, control)?;
            }
            let has_path = |&source: &usize| {
                let amount = scale.amount.min(self.flow.excess[source]);
                self.flow.stock[source].earliest_loan(self.flow.horizon, amount) < self.guide.closing(source)
            };
            if !sources.iter().any(has_path) {
                return Ok(Standing::Exhausted);
            } else if self.work > allowance {
                return Ok(Standing::BrokenOff);
            }
        }
    }

    /// Sends the excess of `source` for as long as there are paths. Returns false if the budget ends first.
    fn send_from(&mut self, source: usize, scale: Scale<I>, control: Control) -> Result<bool, Error> {
        while self.flow.excess[source] > I::ZERO {
            control.check()?;
            let guide = (self.guidance != Guidance::None).then_some(&self.guide);
            // An exact guide promises a path, which a search that skips small gains could miss.
            let insist = self.guidance == Guidance::Exact;
            let gain = if insist { I::ZERO } else { scale.gain };
            let own = Scale { amount: scale.amount.min(self.flow.excess[source]), gain };
            match self.search.find(&self.flow, source, own, guide, insist) {
                Finding::Path(path) => self.pusher.augment(&mut self.flow, path),
                Finding::NoPath => break,
                Finding::OutOfBudget => return Ok(false),
            }
            if insist {
                self.guidance = Guidance::Stale;
            }
        }
        Ok(true)
    }

    fn refresh_guide(&mut self, scale: Scale<I>, control: Control) -> Result<(), Error> {
        // Marks made while cycles were cancelled may fall short, which the last phase cannot afford.
        let mut exact = self.guide.refresh(&mut self.flow, scale, &mut self.pusher, control)?;
        while !exact && scale.amount == I::ONE {
            exact = self.guide.refresh(&mut self.flow, scale, &mut self.pusher, control)?;
        }
        self.guidance = if exact { Guidance::Exact } else { Guidance::Stale };
        self.work += self.guide.work;
        self.search.reset(self.guide.work.max(self.flow.supply.len() / 4));
        Ok(())
    }

    /// The sources from which nothing reaches a deficit, and the sinks from which nothing that they end with does.
    fn cut_off(&self) -> Vec<bool> {
        let cut_off = |node: usize| {
            let (supply, closing) = (self.flow.supply[node], self.guide.closing(node));
            let latest = || self.flow.stock[node].latest_repayment(closing - I::ONE, I::ONE);
            supply != I::ZERO && (closing == I::ZERO || (supply < I::ZERO && latest() < self.flow.horizon - I::ONE))
        };
        (0..self.flow.lender()).map(cut_off).collect()
    }
}

impl<I: Int> Filling for Filler<I> {
    fn extend(&mut self, horizon: &Number) {
        let horizon = to_tick(horizon, &self.ticks);
        if horizon > self.flow.horizon {
            self.flow.extend(horizon);
            self.standing = Standing::Extended;
        }
    }

    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error> {
        let has_excess = |&node: &usize| self.flow.excess[node] > I::ZERO;
        let mut sources: Vec<usize> = (0..self.flow.lender()).filter(has_excess).collect();
        if sources.is_empty() {
            return Ok(None);
        }
        // Far sources have the least choice, so they go first.
        sources.sort_by_key(|&source| Reverse(self.flow.to_sink[source]));
        let scale = self.next_scale(&sources);
        self.guidance = Guidance::None;
        self.search.reset(self.flow.supply.len());
        self.standing = self.drain(&mut sources, scale, control)?;
        Ok((!sources.is_empty()).then(|| self.cut_off()))
    }

    fn is_maximum(&self) -> bool {
        self.threshold == Some(I::ONE) && self.standing == Standing::Exhausted
    }

    fn is_labouring(&self) -> bool {
        self.standing == Standing::BrokenOff
    }

    fn stranded(&self) -> Number {
        self.in_steps(self.flow.excess.iter().fold(I::ZERO, |sum, &excess| sum + excess.max(I::ZERO)))
    }

    fn laggards(&self) -> [usize; 2] {
        let (nodes, excess) = (0..self.flow.lender(), |&node: &usize| self.flow.excess[node]);
        [nodes.clone().max_by_key(excess), nodes.min_by_key(excess)].map(|node| node.expect("there are nodes"))
    }

    fn last_arrival(&self) -> Number {
        let arrival = |hop: &Hop<I>| Some(self.flow.rates[hop.arc as usize].end()? + hop.transit);
        self.in_steps(self.flow.hops.iter().filter_map(arrival).max().unwrap_or(I::ZERO))
    }

    fn pieces(&self, arc: usize, within: Range<&Number>) -> Vec<Piece> {
        if self.flow.rates[arc].is_empty() {
            return Vec::new();
        }
        let (from, until): (I, I) = (to_tick(within.start, &self.ticks), to_tick(within.end, &self.ticks));
        let runs = self.flow.rates[arc].runs().map(|run| (run.start.max(from), run.end.min(until), run.rate));
        let piece = |(start, end, rate): (I, I, I)| Piece {
            start: self.in_steps(start),
            end: self.in_steps(end),
            rate: Number::from_big(rate.to_big()),
        };
        runs.filter(|(start, end, _)| start < end).map(piece).collect()
    }

    fn duplicate(&self) -> Box<dyn Filling> {
        Box::new(self.clone())
    }

    fn refine(&self, component: &Component, horizon: &Number) -> Result<Box<dyn Filling>, Error> {
        let ticks = horizon.denominator();
        let mut refined = with_int!(width(component, &ticks, &horizon.ceil().numerator()), J => {
            Ok(Filler::boxed(self.flow.refined::<J>(component, &ticks), &ticks))
        })?;
        refined.extend(horizon);
        Ok(refined)
    }
}
