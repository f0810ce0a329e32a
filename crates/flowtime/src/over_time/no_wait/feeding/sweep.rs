//! Fills the lanes for one period, always at the earliest opening.
//!
//! Each row starts where the last ended, so the lanes and the roads before them are used without gaps. Its source is
//! the one that the [quotas](Quotas) name, or else the [nearest](DetourSearch). Rows carry whole units, for a source
//! that was left with a fraction would need one more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::detours::DetourSearch;
use super::links::{Feeder, Lane, Opening, Reserves, Way};
use super::quotas::Quotas;
use crate::math::{Int, StepFunction};
use crate::model::{Control, Error};
use crate::over_time::no_wait::hubs::HubFlow;
use crate::over_time::no_wait::rectangles::{dividing_rate, small_divisors};

/// An opening that no source can reach is passed over for at least one part in this many of the horizon.
const SKIP: i64 = 1000;
/// In the last period, the quotas are made again once this share of what is left has gone another way, or not at all.
const STRAYED: f32 = 0.03;
/// What is left counts as that of so many sources more, or the end would have new quotas for each row.
const LAST_SOURCES: i64 = 100;

pub(super) struct Sweep<'a, I> {
    flow: &'a mut HubFlow<I>,
    lanes: Vec<Lane<I>>,
    reserves: Reserves<I>,
    end: I,
    /// The rates at which a whole unit takes a whole number of ticks, in order.
    even_rates: Vec<I>,
}

impl<'a, I: Int> Sweep<'a, I> {
    /// For the lanes of `heads`, which nobody has taken over from the start of the `period` on.
    pub fn new(flow: &'a mut HubFlow<I>, heads: &[usize], period: Range<I>) -> Self {
        let (mut held, mut lanes) = (flow.excess.clone(), Vec::new());
        for &head in heads {
            for path in flow.ledger.paths_on(flow.hub_arc(head)) {
                let lane = Some(Lane::new(flow, path, period.start)).filter(|lane| !lane.free.is_zero());
                held[head] += lane.as_ref().map_or(I::ZERO, |lane| lane.free.amount());
                lanes.extend(lane);
            }
            held[head] = held[head].max(I::ZERO);
        }
        let mut amounts: Vec<I> = held.iter().copied().filter(|&amount| amount > I::ZERO).collect();
        amounts.sort_unstable();
        let typical = amounts.get(amounts.len() / 2).copied().unwrap_or(I::ONE);
        let widest = lanes.iter().flat_map(|lane| lane.free.runs()).map(|run| run.rate).max().unwrap_or(I::ONE);
        let (reserves, even_rates) = (Reserves { held, ready: Vec::new(), typical }, small_divisors(flow.unit, widest));
        Sweep { flow, lanes, reserves, end: period.end, even_rates }
    }

    pub fn run(mut self, control: Control) -> Result<(), Error> {
        let (is_last, skip) = (self.end == self.flow.net.horizon, self.flow.net.horizon / I::from_i64(SKIP));
        // The lanes begin together at their heads, and end together at the sinks.
        let turn = |lanes: &[Lane<I>], index: usize| {
            Reverse((if is_last { lanes[index].arrival() } else { lanes[index].now }, index))
        };
        let mut turns: BinaryHeap<_> = (0..self.lanes.len()).map(|index| turn(&self.lanes, index)).collect();
        let (mut quotas, mut detours) = (self.plan(control)?, DetourSearch::new(self.flow.excess.len()));
        let (mut left, mut strayed) =
            (self.reserves.held.iter().fold(I::ZERO, |sum, &held| sum + held.max(I::ZERO)), 0.0);
        while let Some(Reverse((_, index))) = turns.pop() {
            control.check()?;
            let (tick, free) = (self.lanes[index].now, &self.lanes[index].free);
            let (next, rate) = free.locate(&tick);
            let Some(&(change, _)) = free.breakpoints().get(next).filter(|_| tick < self.end) else { continue };
            let width = change.min(self.end) - tick;
            if is_last && strayed > STRAYED * (left.share_of(self.reserves.typical) + LAST_SOURCES as f32) {
                (quotas, strayed) = (self.plan(control)?, 0.0);
            }
            let opening =
                Opening { flow: self.flow, reserves: &self.reserves, tick, rate, long_enough: width.min(skip) };
            let found = if rate == I::ZERO {
                Err(width)
            } else {
                quotas.find(&opening, index).map(|(feeder, most)| (feeder, Some(most))).or_else(|wait| {
                    detours
                        .find(&opening, &self.lanes[index])
                        .map(|feeder| (feeder, None))
                        .map_err(|other| wait.min(other))
                })
            };
            match found {
                Ok((feeder, quota)) => {
                    let amount = self.send(index, feeder, quota.unwrap_or(I::MAX));
                    left -= amount;
                    match quota {
                        Some(_) => quotas.spend(self.flow, amount),
                        None => strayed += amount.share_of(self.reserves.typical),
                    }
                }
                Err(wait) => {
                    let wait = wait.max(skip).min(width);
                    self.lanes[index].now += wait;
                    strayed += (wait * rate).share_of(self.reserves.typical);
                }
            }
            turns.push(turn(&self.lanes, index));
        }
        Ok(())
    }

    fn plan(&mut self, control: Control) -> Result<Quotas<I>, Error> {
        let flow = &*self.flow;
        self.reserves.ready = flow.earliest(flow.hubs().filter(|&hub| self.reserves.held[hub] >= flow.unit));
        Quotas::new(flow, &self.lanes, &self.reserves, control)
    }

    /// Sends one row of up to `most` by `feeder` into the opening of the lane `index`, and returns its amount. If that
    /// would be less than a unit, the room is given up instead.
    fn send(&mut self, index: usize, Feeder { links, rate }: Feeder<I>, most: I) -> I {
        let (source, unit) = (links[links.len() - 1].from, self.flow.unit);
        let amount = most.min(self.reserves.held[source]);
        let rate = self.even_rate(rate.min(amount), amount);
        let lane = &mut self.lanes[index];
        let (tick, later) = (lane.now, &lane.free.breakpoints()[lane.free.locate(&lane.now).0..]);
        let end = later.iter().find(|(_, free)| *free < rate).map_or(self.end, |&(end, _)| end.min(self.end));
        let (mut width, mut departure) = ((amount / rate).min(end - tick), tick);
        for link in &links {
            width = link.lasts(&self.flow.net, departure, rate, width);
            departure -= link.delay;
        }
        let is_row = width > I::ZERO && width * rate > unit - rate;
        if is_row && unit % rate == I::ZERO {
            width -= width % (unit / rate);
        }
        lane.free.add_run(&tick, &(tick + width), &-rate);
        if !is_row {
            return I::ZERO;
        }
        let Way::Join(position) = links[0].way else { unreachable!("a feeder ends on its lane") };
        let hops: Vec<_> = links.iter().rev().filter_map(|link| link.hop()).collect();
        // The head is on its lane already.
        let is_head = position == 1 && links.len() == 2;
        let row = StepFunction::steady(departure, departure + width, rate);
        if !is_head && !self.flow.take_over(lane.path, position, &hops, row) {
            return I::ZERO;
        }
        self.reserves.held[source] -= width * rate;
        width * rate
    }

    /// A rate of up to `room` at which `amount` passes in a whole number of ticks, if there is one that is not far below.
    fn even_rate(&self, room: I, amount: I) -> I {
        let even = self.even_rates[self.even_rates.partition_point(|&rate| rate <= room) - 1];
        if even + even > room { even } else { dividing_rate(amount, I::ONE..=room).unwrap_or(room) }
    }
}
