//! Maximum flow on the time-expanded network without building it, by augmenting paths on which flow may queue.
//!
//! Each arc holds its inflow rate as a step function and each node its stock as a piecewise linear one, so the work
//! depends on how often rates change and not on the horizon. A *phase* looks for paths that can carry a threshold
//! amount ([`search`], steered by [`guide`]) and sends along each all that it can take at any time ([`push`]). The
//! threshold then falls by a factor of 4. A phase at threshold 1 misses nothing: it leaves a maximum flow.
//!
//! Every phase ends with the terminals that can no longer reach a deficit. Early on that is a guess at the
//! bottleneck. At threshold 1 it is a set that cannot send its supply in time.

mod flow;
mod guide;
mod push;
mod rates;
mod search;
mod split;
mod stock;

use std::ops::Range;

use self::flow::Flow;
use self::guide::Guide;
use self::push::Pusher;
use self::search::{Finding, Search};
use crate::component::{Component, Cut};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::{Error, Number, Piece, knob};

/// A flow over time that is being filled up. Times are in steps.
pub(crate) trait Filling: Send + Sync {
    /// Moves the horizon later, to a whole tick. The next phase is no finer than the last.
    fn extend(&mut self, horizon: &Number);

    /// Runs the next phase. Unless it delivers everything, it returns the terminals that cannot reach a deficit.
    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error>;

    /// Whether the last phase proved that no more can be delivered by this horizon.
    fn is_maximum(&self) -> bool;

    /// What has yet to be delivered.
    fn stranded(&self) -> Number;

    /// The time of the last arrival.
    fn last_arrival(&self) -> Number;

    /// The pieces of `arc`, cut down to the entry times `within`.
    fn pieces(&self, arc: usize, within: Range<&Number>) -> Vec<Piece>;

    fn duplicate(&self) -> Box<dyn Filling>;
}

/// The empty flow with `ticks` ticks to a step, for horizons up to `longest`.
pub(crate) fn empty(component: &Component, ticks: &Big, longest: &Big) -> Result<Box<dyn Filling>, Error> {
    with_int!(width(component, ticks, longest), I => Ok(Filler::boxed(Flow::<I>::new(component, ticks), ticks)))
}

/// The flows before and after a tight `cut`, which the repetition of `static_flow` fills; see [`split`].
pub(crate) fn split(component: &Component, cut: &Cut, static_flow: Vec<Big>) -> Result<[Box<dyn Filling>; 2], Error> {
    let ticks = cut.horizon.denominator();
    with_int!(width(component, &ticks, &cut.horizon.ceil().numerator()), I => {
        let mut flow = Flow::<I>::new(component, &ticks);
        flow.extend(to_tick(&cut.horizon, &ticks));
        flow.repeat(component, &ticks, static_flow);
        let times: Vec<I> = cut.times.iter().map(|time| to_tick(time, &ticks)).collect();
        Ok(flow.split(&cut.inside, &times).map(|side| Filler::boxed(side, &ticks)))
    })
}

/// Ticks stay within the horizon and a transit time of it. Stocks and the amounts on a path stay within the supply.
fn width(component: &Component, ticks: &Big, longest: &Big) -> usize {
    bits(&((component.ample_horizon() + longest) * ticks)) + 3
}

fn to_tick<I: Int>(time: &Number, ticks: &Big) -> I {
    I::from_big(&(time * Number::from_big(ticks.clone())).floor().numerator())
}

/// How coarsely a phase searches.
#[derive(Clone, Copy)]
struct Scale<I> {
    /// A path must be able to carry this much.
    amount: I,
    /// A node is labelled again only if that gains more than this many ticks.
    gain: I,
}

/// How far the guide can be trusted.
#[derive(Clone, Copy, PartialEq)]
enum Guidance {
    /// It is not from this phase.
    None,
    /// The flow has changed since. Its dead ends still are dead ends.
    Stale,
    Exact,
}

#[derive(Clone)]
struct Filler<I> {
    flow: Flow<I>,
    ticks: Big,
    /// The amount of the last phase, and whether the horizon has moved since.
    threshold: Option<I>,
    extended: bool,
    search: Search<I>,
    guide: Guide<I>,
    guidance: Guidance,
    pusher: Pusher<I>,
    stats: [usize; 3],
}

impl<I: Int> Filler<I> {
    fn boxed(flow: Flow<I>, ticks: &Big) -> Box<dyn Filling> {
        let nodes = flow.supply.len();
        let (search, guide, pusher) = (Search::new(nodes), Guide::new(nodes), Pusher::new(nodes));
        let (ticks, guidance) = (ticks.clone(), Guidance::None);
        Box::new(Filler {
            flow,
            ticks,
            threshold: None,
            extended: false,
            search,
            guide,
            guidance,
            pusher,
            stats: [0; 3],
        })
    }

    fn in_steps(&self, value: I) -> Number {
        Number::from_big_ratio(value.to_big(), self.ticks.clone())
    }

    /// The first threshold is a quarter of the median excess, so that most sources get through in one piece.
    fn next_scale(&mut self, sources: &[usize]) -> Scale<I> {
        let mut excesses: Vec<I> = sources.iter().map(|&source| self.flow.excess[source]).collect();
        excesses.sort_unstable();
        let four = I::from_i64(4);
        let largest = excesses[excesses.len() - 1] / four;
        let amount = match self.threshold {
            None => excesses[(excesses.len() - 1) / 2] / four,
            Some(last) if self.extended => last.min(largest),
            Some(last) => (last / I::from_i64(knob!("DIV", 4.0) as i64)).min(largest),
        };
        let amount = amount.max(I::ONE);
        (self.threshold, self.extended) = (Some(amount), false);
        // At the average rate of delivery, this many ticks are worth a few times the amount.
        let total: Big = self.flow.supply.iter().map(|supply| supply.max(&I::ZERO).to_big()).sum();
        let gain = (amount - I::ONE).to_big() * self.flow.horizon.to_big() * (knob!("GAIN", 20.0) as i64) / total;
        Scale { amount, gain: I::from_big(&gain.min(self.flow.horizon.to_big())) }
    }

    /// Sends the excess of `source` for as long as there are paths.
    ///
    /// Searches that have cost as much as the guide did are a sign that it is out of date, and it is made again.
    fn drain(&mut self, source: usize, scale: Scale<I>, control: Control) -> Result<(), Error> {
        while self.flow.excess[source] > I::ZERO {
            control.check()?;
            let insist = self.guidance == Guidance::Exact;
            let guide = (self.guidance != Guidance::None).then_some(&self.guide);
            // An exact guide promises a path, which a search that skips small gains could miss.
            let gain = if insist { I::ZERO } else { scale.gain };
            let own = Scale { amount: scale.amount.min(self.flow.excess[source]), gain };
            match self.search.find(&self.flow, source, own, guide, insist) {
                Finding::Path(path) => {
                    self.pusher.augment(&mut self.flow, path);
                    self.stats[0] += 1;
                    if insist {
                        self.guidance = Guidance::Stale;
                    }
                }
                Finding::NoPath => break,
                Finding::OutOfBudget => self.refresh_guide(scale, control)?,
            }
        }
        Ok(())
    }

    fn refresh_guide(&mut self, scale: Scale<I>, control: Control) -> Result<(), Error> {
        // Marks made while cycles were cancelled may fall short, which the last phase cannot afford.
        let mut exact = self.guide.refresh(&mut self.flow, scale, &mut self.pusher, control)?;
        while !exact && scale.amount == I::ONE {
            exact = self.guide.refresh(&mut self.flow, scale, &mut self.pusher, control)?;
        }
        self.stats[1] += self.guide.work;
        self.stats[2] += 1;
        self.guidance = if exact { Guidance::Exact } else { Guidance::Stale };
        self.search.reset((self.guide.work.max(self.flow.supply.len() / 4) as f64 * knob!("RF", 1.0)) as usize);
        Ok(())
    }

    /// The sources from which nothing reaches a deficit, and the sinks from which nothing that they end with does.
    fn cut_off(&self) -> Vec<bool> {
        let cut_off = |node: usize| {
            let (supply, closing) = (self.flow.supply[node], self.guide.closing(node));
            let can_pass_on =
                || self.flow.stock[node].latest_repayment(closing - I::ONE, I::ONE) >= self.flow.horizon - I::ONE;
            supply != I::ZERO && (closing == I::ZERO || (supply < I::ZERO && !can_pass_on()))
        };
        (0..self.flow.lender()).map(cut_off).collect()
    }
}

impl<I: Int> Filling for Filler<I> {
    fn extend(&mut self, horizon: &Number) {
        let horizon = to_tick(horizon, &self.ticks);
        if horizon > self.flow.horizon {
            self.flow.extend(horizon);
            self.extended = true;
        }
    }

    fn phase(&mut self, control: Control) -> Result<Option<Vec<bool>>, Error> {
        let mut sources: Vec<usize> =
            (0..self.flow.lender()).filter(|&node| self.flow.excess[node] > I::ZERO).collect();
        if sources.is_empty() {
            return Ok(None);
        }
        let start = std::time::Instant::now();
        self.stats = [0; 3];
        // Far sources have the least choice, so they go first.
        sources.sort_by_key(|&source| std::cmp::Reverse(self.flow.to_sink[source]));
        let scale = self.next_scale(&sources);
        self.guidance = Guidance::None;
        self.search.reset(self.flow.supply.len());
        for &source in &sources {
            self.drain(source, scale, control)?;
        }
        let done = sources.iter().all(|&source| self.flow.excess[source] == I::ZERO);
        if !done && self.guidance != Guidance::Exact {
            self.refresh_guide(scale, control)?;
        }
        if knob!("V", 0.0) > 0.0 && self.flow.supply.len() > knob!("VN", 200.0) as usize {
            let total: f64 = self.flow.supply.iter().map(|s| s.to_f64().max(0.0)).sum();
            eprintln!(
                "{} H {:.3} thr {:.1e} src {} pushes {} work {}k refresh {} left {:.2e} runs {}k t {:.2}",
                if self.flow.open.iter().any(|o| o.start > I::ZERO) || !self.ticks.is_one() { "side" } else { "grow" },
                self.in_steps(self.flow.horizon).to_f64(),
                scale.amount.to_f64() / total,
                sources.len(),
                self.stats[0],
                self.stats[1] / 1000,
                self.stats[2],
                self.stranded().to_f64() * self.ticks.to_f64().value() / total,
                self.flow.rates.iter().map(|r| r.runs().count()).sum::<usize>() / 1000,
                start.elapsed().as_secs_f64()
            );
        }
        Ok((!done).then(|| self.cut_off()))
    }

    fn is_maximum(&self) -> bool {
        self.threshold == Some(I::ONE) && !self.extended
    }

    fn stranded(&self) -> Number {
        self.in_steps(self.flow.excess.iter().fold(I::ZERO, |sum, &excess| sum + excess.max(I::ZERO)))
    }

    fn last_arrival(&self) -> Number {
        let arrival = |hop: &flow::Hop<I>| Some(self.flow.rates[hop.arc as usize].end()? + hop.transit);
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
}
