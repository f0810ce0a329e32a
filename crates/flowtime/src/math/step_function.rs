//! Step functions of time: the rate into an arc, flow on its way along a path, or a set of times.
//!
//! One type serves the engines, in integers, and schedules, in rationals. Its size, and the work of each operation,
//! follow the number of changes and not the length of time.

use std::ops::Range;

use super::int::{Int, Scalar};
use super::sorted_search::count_leading;

/// The value `rate` during [`start`, `end`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run<T> {
    pub start: T,
    pub end: T,
    pub rate: T,
}

/// A list of *breakpoints*, each a time and the value from then on. The value is 0 before the first and from the last,
/// times increase, and neighbouring values differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StepFunction<T>(Vec<(T, T)>);

impl<T: Scalar> StepFunction<T> {
    pub const ZERO: Self = StepFunction(Vec::new());

    /// The function that is `rate` during [`start`, `end`).
    pub fn steady(start: T, end: T, rate: T) -> Self {
        let mut function = Self::ZERO;
        function.append(start, end, rate);
        function
    }

    /// From times that never fall, each with the value from then on. The last value must be 0.
    pub fn from_values(values: impl IntoIterator<Item = (T, T)>) -> Self {
        let mut function = Self::ZERO;
        values.into_iter().for_each(|(time, value)| function.set(time, value));
        function
    }

    /// From times in any order, each with a change of the value. The changes must sum to 0.
    pub fn from_changes(mut changes: Vec<(T, T)>) -> Self {
        changes.sort_by(|a, b| a.0.cmp(&b.0));
        let mut value = T::ZERO;
        Self::from_values(changes.into_iter().map(|(time, change)| {
            value = value.clone() + change;
            (time, value.clone())
        }))
    }

    /// The sum of `runs`, which may overlap and have rates of either sign.
    pub fn sum(runs: impl IntoIterator<Item = impl Into<Run<T>>>) -> Self {
        let changes = |Run { start, end, rate }: Run<T>| [(start, rate.clone()), (end, -rate)];
        Self::from_changes(runs.into_iter().map(Into::into).flat_map(changes).collect())
    }

    pub fn breakpoints(&self) -> &[(T, T)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The first time at which the value is not 0.
    pub fn start(&self) -> Option<&T> {
        self.0.first().map(|(time, _)| time)
    }

    /// The time from which the value stays 0.
    pub fn end(&self) -> Option<&T> {
        self.0.last().map(|(time, _)| time)
    }

    /// The runs in which the value is not 0.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = Run<T>> {
        let pairs = self.0.windows(2).filter(|pair| pair[0].1 != T::ZERO);
        pairs.map(|pair| Run { start: pair[0].0.clone(), end: pair[1].0.clone(), rate: pair[0].1.clone() })
    }

    /// Each breakpoint's time, with the change of the value there.
    pub fn changes(&self) -> impl Iterator<Item = (T, T)> {
        self.0
            .iter()
            .enumerate()
            .map(|(position, (time, value))| (time.clone(), value.clone() - self.value_before(position)))
    }

    /// The integral over all time.
    pub fn amount(&self) -> T {
        self.runs().fold(T::ZERO, |sum, run| sum + (run.end - run.start) * run.rate)
    }

    /// The running total from time 0, as points `(time, total)` joined by straight lines.
    pub fn integral(&self) -> Vec<(T, T)> {
        let (mut points, mut total) = (vec![(T::ZERO, T::ZERO)], T::ZERO);
        for Run { start, end, rate } in self.runs() {
            points.push((start.clone(), total.clone()));
            total = total + (end.clone() - start) * rate;
            points.push((end, total.clone()));
        }
        points.dedup();
        points
    }

    /// The position of the first breakpoint after `time`, and the value at `time`.
    pub fn locate(&self, time: &T) -> (usize, T) {
        let next = count_leading(&self.0, |breakpoint| breakpoint.0 <= *time);
        (next, self.value_before(next))
    }

    /// The value just before the breakpoint at `position`.
    pub fn value_before(&self, position: usize) -> T {
        position.checked_sub(1).map_or(T::ZERO, |last| self.0[last].1.clone())
    }

    /// The function within `window`, and 0 outside.
    pub fn clipped(&self, window: Range<T>) -> Self {
        let mut clipped = Self::ZERO;
        for Run { start, end, rate } in self.runs() {
            clipped.append(start.max(window.start.clone()), end.min(window.end.clone()), rate);
        }
        clipped
    }

    /// The function in other units. `convert` must keep times in order, and different values different.
    pub fn converted<U>(&self, convert: impl FnMut(&(T, T)) -> (U, U)) -> StepFunction<U> {
        StepFunction(self.0.iter().map(convert).collect())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Becomes `other`, in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// Adds a run, unless it is empty. It must not start before the function ends.
    pub fn append(&mut self, start: T, end: T, rate: T) {
        if start < end && rate != T::ZERO {
            self.set(start, rate);
            self.0.push((end, T::ZERO));
        }
    }

    /// Moves the function later by `delay`.
    pub fn shift(&mut self, delay: T) {
        self.0.iter_mut().for_each(|(time, _)| *time = time.clone() + delay.clone());
    }

    /// Turns time round, so that what happened at t happens at −t.
    pub fn mirror(&mut self) {
        let mut before = T::ZERO;
        for (time, value) in &mut self.0 {
            *time = -time.clone();
            std::mem::swap(value, &mut before);
        }
        self.0.reverse();
    }

    /// Adds `change` during [`start`, `end`), which is not empty.
    pub fn add_run(&mut self, start: &T, end: &T, change: &T) {
        let (first, last) = (self.split_at(start), self.split_at(end));
        self.0[first..last].iter_mut().for_each(|(_, value)| *value = value.clone() + change.clone());
        for position in [last, first] {
            if self.0[position].1 == self.value_before(position) {
                self.0.remove(position);
            }
        }
    }

    /// Sets the value from `time` on, which is no earlier than the last breakpoint.
    fn set(&mut self, time: T, value: T) {
        self.0.pop_if(|last| last.0 == time);
        if self.value_before(self.0.len()) != value {
            self.0.push((time, value));
        }
    }

    /// Makes sure of a breakpoint at `time`, and returns its position.
    fn split_at(&mut self, time: &T) -> usize {
        let (next, value) = self.locate(time);
        if next > 0 && self.0[next - 1].0 == *time {
            return next - 1;
        }
        self.0.insert(next, (time.clone(), value));
        next
    }
}

/// In integers, the value is an amount for each tick.
impl<I: Int> StepFunction<I> {
    /// Reads the function forwards from `tick` on.
    pub fn cursor(&self, tick: I) -> Cursor<'_, I> {
        let (next, value) = self.locate(&tick);
        Cursor { later: &self.0[next..], value }
    }

    /// The amount, or `enough` if that is less. No value may be negative.
    pub fn amount_up_to(&self, enough: I) -> I {
        let add = |sum: I, run: Run<I>| {
            Some(run.rate.capped_mul(run.end - run.start))
                .filter(|&amount| amount < enough - sum)
                .map(|amount| sum + amount)
        };
        self.runs().try_fold(I::ZERO, add).unwrap_or(enough)
    }

    /// What a store that starts with `stock` must be lent, as late as can be, if this is its net inflow.
    pub fn overdraft(&self, mut stock: I) -> Self {
        let mut lent = Self::ZERO;
        for Run { start, end, rate } in self.runs() {
            let left = stock + rate * (end - start);
            if left < I::ZERO {
                let last = start + stock / -rate;
                lent.append(last, last + I::ONE, -rate - stock % -rate);
                lent.append(last + I::ONE, end, -rate);
            }
            stock = left.max(I::ZERO);
        }
        lent
    }

    /// Keeps the first `amount` units.
    pub fn truncate(&mut self, mut amount: I) {
        for position in 1..self.0.len() {
            let ((start, rate), end) = (self.0[position - 1], self.0[position].0);
            let passed = rate.capped_mul(end - start);
            if passed > amount {
                let full = start + amount / rate;
                self.0.truncate(position);
                self.set(full, amount % rate);
                return self.set(full + I::ONE, I::ZERO);
            }
            amount -= passed;
        }
    }

    /// Makes `result` the lower of `wave` and of `room` applied to this function, within `window`.
    pub fn limit(&self, wave: &Self, window: Range<I>, room: impl Fn(I) -> I, result: &mut Self) {
        result.clear();
        let mut own = self.cursor(window.start.max(*wave.start().unwrap_or(&I::ZERO)));
        for run in wave.runs() {
            let (mut tick, end) = (run.start.max(window.start), run.end.min(window.end));
            while tick < end {
                let (value, change) = own.at(tick);
                result.append(tick, change.min(end), run.rate.min(room(value)));
                tick = change;
            }
        }
    }

    /// Lets `ready` enter `room` applied to this function as early as it can, and leaves behind what cannot before `deadline`.
    pub fn queue(&self, ready: &Self, deadline: I, room: impl Fn(I) -> I, entered: &mut Self) {
        entered.clear();
        let Some(mut tick) = ready.start().copied() else { return };
        let (mut waiting, mut arrivals, mut loads) = (I::ZERO, ready.cursor(tick), self.cursor(tick));
        while tick < deadline {
            let (arriving, change) = arrivals.at(tick);
            if waiting == I::ZERO && arriving == I::ZERO {
                (tick, loads) = (change, self.cursor(change));
                continue;
            }
            let (rate, load_change) = loads.at(tick);
            let (mut end, free) = (load_change.min(change).min(deadline), room(rate));
            if waiting == I::ZERO && arriving <= free {
                entered.append(tick, end, arriving);
            } else if arriving >= free || (free - arriving).capped_mul(end - tick) <= waiting {
                entered.append(tick, end, free);
                waiting += (arriving - free) * (end - tick);
            } else {
                let (full, rest) = (tick + waiting / (free - arriving), waiting % (free - arriving));
                end = full + I::ONE;
                entered.append(tick, full, free);
                entered.append(full, end, arriving + rest);
                waiting = I::ZERO;
            }
            tick = end;
        }
    }

    /// Makes `result` the flow whose running total is the lower of this one's and `other`'s: each unit at its later time.
    pub fn later_of(&self, other: &Self, result: &mut Self) {
        result.clear();
        let Some(mut tick) = self.start().min(other.start()).copied() else { return };
        // How far this function's running total is ahead.
        let (mut own, mut other, mut ahead) = (self.cursor(tick), other.cursor(tick), I::ZERO);
        loop {
            let ((own_rate, own_change), (other_rate, other_change)) = (own.at(tick), other.at(tick));
            let (mut end, gain) = (own_change.min(other_change), own_rate - other_rate);
            if end == I::MAX {
                return;
            }
            let after = ahead + gain * (end - tick);
            let rate = if ahead.min(after) >= I::ZERO {
                other_rate
            } else if ahead.max(after) <= I::ZERO {
                own_rate
            } else if -ahead / gain > I::ZERO {
                end = tick - ahead / gain;
                if ahead > I::ZERO { other_rate } else { own_rate }
            } else {
                end = tick + I::ONE;
                if ahead > I::ZERO { own_rate + ahead } else { other_rate - ahead }
            };
            result.append(tick, end, rate);
            (ahead, tick) = (ahead + gain * (end - tick), end);
        }
    }

    /// Makes `result` this function within `window`, with time turned round.
    pub fn mirror_part(&self, window: Range<I>, result: &mut Self) {
        result.clear();
        let (mut end, mut next) = (window.end, self.locate(&(window.end - I::ONE)).0);
        while next > 0 && end > window.start {
            let (start, rate) = self.0[next - 1];
            result.append(-end, -start.max(window.start), rate);
            (end, next) = (start, next - 1);
        }
    }

    /// Replaces each value by `combine(value, other's value)`, which must be `value` where `other` is 0.
    pub fn combine(&mut self, other: &Self, combine: impl Fn(I, I) -> I, scratch: &mut Vec<(I, I)>) {
        let Some(mut tick) = other.start().copied() else { return };
        let (from, mut last) = self.locate(&(tick - I::ONE));
        let (mut own, mut other) = (Cursor { later: &self.0[from..], value: last }, other.cursor(tick));
        scratch.clear();
        loop {
            let ((old, own_change), (extra, change)) = (own.at(tick), other.at(tick));
            let value = combine(old, extra);
            if std::mem::replace(&mut last, value) != value {
                scratch.push((tick, value));
            }
            if change == I::MAX {
                break;
            }
            tick = change.min(own_change);
        }
        let until = self.0.len() - own.later.len();
        self.0.splice(from..until, scratch.iter().copied());
    }
}

/// Reads a step function forwards in time.
pub(crate) struct Cursor<'a, I> {
    later: &'a [(I, I)],
    value: I,
}

impl<I: Int> Cursor<'_, I> {
    /// The value in `tick`, and the tick at which it next changes (`I::MAX` if never).
    #[inline]
    pub fn at(&mut self, tick: I) -> (I, I) {
        while let [(time, value), rest @ ..] = self.later {
            if tick < *time {
                return (self.value, *time);
            }
            (self.value, self.later) = (*value, rest);
        }
        (self.value, I::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Checked, Int64};

    fn function(values: &[(i64, i64)]) -> StepFunction<Int64> {
        StepFunction::from_values(values.iter().map(|&(tick, rate)| (Checked(tick), Checked(rate))))
    }

    #[test]
    fn a_store_is_lent_only_what_it_lacks_and_only_then() {
        let gain = function(&[(0, -3), (5, 2), (6, -4), (7, 0)]);
        assert_eq!(gain.overdraft(Checked(7)), function(&[(2, 2), (3, 3), (5, 0), (6, 2), (7, 0)]));
        assert!(gain.overdraft(Checked(17)).is_zero());
    }
}
