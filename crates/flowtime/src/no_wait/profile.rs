//! Step functions of time: a [`Profile`] stays in place and is edited, a [`Wave`] travels along a path.

use crate::int::Int;

/// The rate `rate` during the ticks [`start`, `end`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span<I> {
    pub start: I,
    pub end: I,
    pub rate: I,
}

/// Sorted spans of positive rate that do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Wave<I>(pub Vec<Span<I>>);

impl<I: Int> Wave<I> {
    pub const EMPTY: Self = Wave(Vec::new());

    /// The same `rate` from tick 0 until `end`.
    pub fn steady(end: I, rate: I) -> Self {
        let mut wave = Wave::EMPTY;
        wave.extend(I::ZERO, end, rate);
        wave
    }

    fn extend(&mut self, start: I, end: I, rate: I) {
        if start >= end || rate == I::ZERO {
            return;
        }
        match self.0.last_mut() {
            Some(last) if (last.end, last.rate) == (start, rate) => last.end = end,
            _ => self.0.push(Span { start, end, rate }),
        }
    }

    pub fn delay(&mut self, ticks: I) {
        for span in &mut self.0 {
            span.start += ticks;
            span.end += ticks;
        }
    }

    /// What the wave carries, or `enough` if that is less.
    pub fn amount_up_to(&self, enough: I) -> I {
        let mut missing = enough;
        for span in &self.0 {
            let amount = span.rate.capped_mul(span.end - span.start);
            if amount >= missing {
                return enough;
            }
            missing -= amount;
        }
        enough - missing
    }

    /// Keeps the last `amount` units.
    pub fn keep_last(&mut self, mut amount: I) {
        for index in (0..self.0.len()).rev() {
            let Span { start, end, rate } = self.0[index];
            if amount / rate < end - start {
                let full = end - amount / rate;
                let mut part = Wave::EMPTY;
                part.extend(full - I::ONE, full, amount % rate);
                part.extend(full, end, rate);
                self.0.splice(..=index, part.0);
                return;
            }
            amount -= rate * (end - start);
        }
    }
}

/// Each change as `(tick, value from then on)`. The value is 0 before the first change and after the last.
#[derive(Clone, Debug)]
pub(super) struct Profile<I>(Vec<(I, I)>);

impl<I: Int> Profile<I> {
    pub const ZERO: Self = Profile(Vec::new());

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The spans in which the value is not 0.
    pub fn spans(&self) -> impl Iterator<Item = Span<I>> {
        let changes = self.0.iter().zip(self.0.iter().skip(1));
        changes.filter(|(from, _)| from.1 != I::ZERO).map(|(from, to)| Span { start: from.0, end: to.0, rate: from.1 })
    }

    /// Splits `spans` where this profile changes, and visits each part with the profile's value there.
    fn overlay(&self, spans: impl Iterator<Item = Span<I>>, mut visit: impl FnMut(Span<I>, I)) {
        let (mut later, mut value) = (self.0.as_slice(), I::ZERO);
        for mut span in spans.filter(|span| span.start < span.end) {
            if later.first().is_some_and(|change| change.0 <= span.start) {
                // The next span is usually near, and then a search of the whole rest is wasted.
                let near = if later.get(4).is_some_and(|change| change.0 > span.start) { &later[..4] } else { later };
                let past = near.partition_point(|change| change.0 <= span.start);
                (value, later) = (later[past - 1].1, &later[past..]);
            }
            while let Some((&(tick, next), rest)) = later.split_first().filter(|(change, _)| change.0 < span.end) {
                visit(Span { end: tick, ..span }, value);
                (span.start, value, later) = (tick, next, rest);
            }
            visit(span, value);
        }
    }

    /// Makes `result` the pointwise minimum of `spans` and of `room` applied to this profile.
    pub fn limit(&self, spans: impl Iterator<Item = Span<I>>, room: impl Fn(I) -> I, result: &mut Wave<I>) {
        result.0.clear();
        self.overlay(spans, |span, value| result.extend(span.start, span.end, span.rate.min(room(value))));
    }

    /// Makes `result` the part of `wave` during which this profile is 0.
    pub fn exclude(&self, wave: &Wave<I>, result: &mut Wave<I>) {
        self.limit(wave.0.iter().copied(), |value| if value == I::ZERO { I::MAX } else { I::ZERO }, result);
    }

    /// Makes the value 1 wherever `wave` has a rate.
    pub fn mark(&mut self, wave: &Wave<I>) {
        self.merge(wave, |_, _| I::ONE);
    }

    /// Replaces the value by `combine(value, rate)` wherever `wave` has a rate.
    pub fn merge(&mut self, wave: &Wave<I>, combine: impl Fn(I, I) -> I) {
        let Some((first, last)) = wave.0.first().zip(wave.0.last()) else { return };
        let from = self.0.partition_point(|change| change.0 < first.start);
        let to = self.0.partition_point(|change| change.0 <= last.end);
        // A gap after each span, one tick long after the last, brings back the old value.
        let gap_ends = wave.0[1..].iter().map(|span| span.start).chain([last.end + I::ONE]);
        let spans = wave.0.iter().zip(gap_ends);
        let spans = spans.flat_map(|(&span, end)| [span, Span { start: span.end, end, rate: I::ZERO }]);
        let mut current = self.0[..from].last().map_or(I::ZERO, |change| change.1);
        let mut changes = Vec::with_capacity(to - from + 2 * wave.0.len());
        self.overlay(spans, |span, old| {
            let value = if span.rate == I::ZERO { old } else { combine(old, span.rate) };
            if std::mem::replace(&mut current, value) != value {
                changes.push((span.start, value));
            }
        });
        self.0.splice(from..to, changes);
    }
}
