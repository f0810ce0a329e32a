//! What a node holds over time.

use std::ops::Range;

use super::lookup::count_leading;
use super::rates::{Packet, Reader, Run};
use crate::int::Int;

/// From the start of `tick`, when it is `level`, the stock changes by `slope` in each tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend<I> {
    tick: I,
    level: I,
    slope: I,
}

impl<I: Int> Bend<I> {
    fn level_at(&self, tick: I) -> I {
        self.level + self.slope * (tick - self.tick)
    }
}

/// A piecewise linear function that is never negative. The first bend is at tick 0 and the last has slope 0.
#[derive(Clone, Debug)]
pub(super) struct Stock<I>(Vec<Bend<I>>);

impl<I: Int> Stock<I> {
    pub fn new(level: I) -> Self {
        Stock(vec![Bend { tick: I::ZERO, level, slope: I::ZERO }])
    }

    /// The same stock with each tick cut into `parts`.
    pub fn refined<J: Int>(&self, parts: J) -> Stock<J> {
        let refine = |bend: &Bend<I>| Bend {
            tick: bend.tick.convert::<J>() * parts,
            level: bend.level.convert::<J>() * parts,
            slope: bend.slope.convert(),
        };
        Stock(self.0.iter().map(refine).collect())
    }

    fn bend_at(&self, tick: I) -> usize {
        count_leading(&self.0, |bend| bend.tick <= tick) - 1
    }

    /// The earliest tick in which `amount` could leave, if it is made up for in `tick`.
    pub fn earliest_loan(&self, tick: I, amount: I) -> I {
        let mut index = self.bend_at(tick);
        if self.0[index].level_at(tick) < amount {
            return tick;
        }
        while self.0[index].level >= amount {
            if index == 0 {
                return I::ZERO;
            }
            index -= 1;
        }
        let bend = self.0[index];
        bend.tick + (amount - I::ONE - bend.level) / bend.slope
    }

    /// The latest tick in which `amount` could be made up for, if it leaves in `tick`; `I::MAX` if at any.
    pub fn latest_repayment(&self, tick: I, amount: I) -> I {
        let index = self.bend_at(tick + I::ONE);
        if self.0[index].level_at(tick + I::ONE) < amount {
            return tick;
        }
        let Some(pair) = self.0[index..].windows(2).find(|pair| pair[1].level < amount) else { return I::MAX };
        pair[0].tick + (pair[0].level - amount) / -pair[0].slope
    }

    /// When `amount` units can leave at the earliest, if `arriving` comes in and the stock must never be negative.
    ///
    /// By the start of a tick, as much can have left as the least that stock and arrivals add up to from then on.
    /// Nothing leaves before `stretch`, and the stock after it is not lent. Without arrivals, the units come from
    /// what the node holds at the end.
    pub fn release(&self, arriving: &Packet<I>, amount: I, stretch: Range<I>, ready: &mut Packet<I>) {
        let Range { start: from, end: until } = stretch;
        ready.0.clear();
        let mut runs = arriving.0.as_slice();
        let mut tick = runs.last().map_or(self.0[self.0.len() - 1].tick, |run| run.end).max(from);
        let (mut left, mut arrived) = (amount, if runs.is_empty() { I::ZERO } else { amount });
        let mut index = self.bend_at(tick);
        // Backwards in time: `left` has yet to be placed before `tick`, and `arrived` came in before it.
        while left > I::ZERO && tick > from {
            while self.0[index].tick >= tick {
                index -= 1;
            }
            let (rate, change) = match runs.last() {
                Some(run) if run.end >= tick => (run.rate, run.start),
                run => (I::ZERO, run.map_or(from, |run| run.end)),
            };
            let bend = self.0[index];
            let (start, level, slope) = if tick > until + I::ONE {
                (change.max(from).max(until + I::ONE), I::ZERO, I::ZERO)
            } else if tick > until {
                // The step from a stock that is lent to one that is not: a dip in the sum, never a release.
                (until, bend.level_at(until), -bend.level_at(until))
            } else {
                let start = change.max(from).max(bend.tick);
                (start, bend.level_at(start), bend.slope)
            };
            arrived -= rate * (tick - start);
            if arrived + level < left {
                let (due, rate) = (left - arrived - level, rate + slope);
                let full = if rate * (tick - start) == due { tick } else { start + due / rate };
                let rest = due - rate * (full - start);
                ready.prepend(full, full + I::ONE, rest);
                ready.prepend(start, full, rate);
                left = arrived + level;
            }
            if runs.last().is_some_and(|run| run.start == start) {
                runs = &runs[..runs.len() - 1];
            }
            tick = start;
        }
        if left > I::ZERO {
            if let Some(run) = ready.0.pop_if(|run| run.start == from) {
                ready.prepend(from + I::ONE, run.end, run.rate);
                left += run.rate;
            }
            ready.prepend(from, from + I::ONE, left);
        }
        ready.0.reverse();
    }

    /// Books `arriving` in and `leaving` out.
    pub fn book(&mut self, arriving: &Packet<I>, leaving: &Packet<I>, scratch: &mut Vec<Bend<I>>) {
        if arriving == leaving {
            return;
        }
        let starts = [arriving, leaving].map(|packet| packet.0.first().map_or(I::MAX, |run| run.start));
        let mut tick = starts[0].min(starts[1]);
        let mut index = self.bend_at(tick);
        let from = if self.0[index].tick == tick { index } else { index + 1 };
        let mut last = from.checked_sub(1).map(|before| self.0[before].slope);
        let (mut arriving, mut leaving, mut gained) = (Reader(&arriving.0), Reader(&leaving.0), I::ZERO);
        scratch.clear();
        loop {
            let ((inflow, in_change), (outflow, out_change)) = (arriving.at(tick), leaving.at(tick));
            let (old, change) = (self.0[index], in_change.min(out_change));
            let slope = old.slope + inflow - outflow;
            if last != Some(slope) {
                scratch.push(Bend { tick, level: old.level_at(tick) + gained, slope });
                debug_assert!(old.level_at(tick) + gained >= I::ZERO);
                last = Some(slope);
            }
            if change == I::MAX {
                break;
            }
            let bend = self.0.get(index + 1).map_or(I::MAX, |bend| bend.tick);
            let end = change.min(bend);
            gained += (inflow - outflow) * (end - tick);
            index += usize::from(end == bend);
            tick = end;
        }
        if gained != I::ZERO {
            self.0[index + 1..].iter_mut().for_each(|bend| bend.level += gained);
        }
        self.0.splice(from..=index, scratch.iter().copied());
    }
}

impl<I: Int> Packet<I> {
    /// `append` for a packet that is being built backwards.
    fn prepend(&mut self, start: I, end: I, rate: I) {
        match self.0.last_mut() {
            _ if start == end || rate == I::ZERO => {}
            Some(last) if last.start == end && last.rate == rate => last.start = start,
            _ => self.0.push(Run { start, end, rate }),
        }
    }
}
