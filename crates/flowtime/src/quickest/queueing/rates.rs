//! The inflow rate of an arc over time, and packets of flow that queue to cross it.

use std::ops::Range;

use super::lookup::count_leading;
use crate::int::Int;

/// In each tick of [`start`, `end`), `rate` units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run<I> {
    pub start: I,
    pub end: I,
    pub rate: I,
}

/// Some flow spread over time: sorted runs of positive rate that do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Packet<I>(pub Vec<Run<I>>);

impl<I: Int> Packet<I> {
    pub fn new() -> Self {
        Packet(Vec::new())
    }

    /// Adds a run at the end.
    pub fn append(&mut self, start: I, end: I, rate: I) {
        match self.0.last_mut() {
            _ if start == end || rate == I::ZERO => {}
            Some(last) if last.end == start && last.rate == rate => last.end = end,
            _ => self.0.push(Run { start, end, rate }),
        }
    }

    pub fn amount(&self) -> I {
        self.0.iter().fold(I::ZERO, |sum, run| sum + (run.end - run.start) * run.rate)
    }

    /// Whether the packet has at least `amount` units, however many more it has.
    pub fn holds(&self, amount: I) -> bool {
        let rest = |rest: I, run: &Run<I>| {
            Some(rest - (run.end - run.start).capped_mul(run.rate)).filter(|&rest| rest > I::ZERO)
        };
        self.0.iter().try_fold(amount, rest).is_none()
    }

    /// Keeps the first `amount` units.
    pub fn truncate(&mut self, mut amount: I) {
        for index in 0..self.0.len() {
            let Run { start, end, rate } = self.0[index];
            if (end - start) * rate > amount {
                let full = start + amount / rate;
                self.0.truncate(index);
                self.append(start, full, rate);
                self.append(full, full + I::ONE, amount % rate);
                return;
            }
            amount -= (end - start) * rate;
        }
    }

    pub fn shift(&mut self, ticks: I) {
        for run in &mut self.0 {
            (run.start, run.end) = (run.start + ticks, run.end + ticks);
        }
    }
}

/// Reads a packet as a step function, forwards in time.
pub(super) struct Reader<'a, I>(pub &'a [Run<I>]);

impl<I: Int> Reader<'_, I> {
    /// The rate in `tick`, and the tick at which it next changes (`I::MAX` if never).
    pub fn at(&mut self, tick: I) -> (I, I) {
        while let [run, rest @ ..] = self.0 {
            if tick < run.start {
                return (I::ZERO, run.start);
            } else if tick < run.end {
                return (run.rate, run.end);
            }
            self.0 = rest;
        }
        (I::ZERO, I::MAX)
    }
}

/// What an arc offers to more flow: its spare capacity, or against its direction the flow that can be taken back.
#[derive(Clone, Copy)]
pub(super) enum Room<I> {
    Spare { capacity: I },
    Used,
}

impl<I: Int> Room<I> {
    fn at(self, rate: I) -> I {
        match self {
            Room::Spare { capacity } => capacity - rate,
            Room::Used => rate,
        }
    }
}

/// A step function as `(tick, rate from then on)`. The rate is 0 before the first step and from the last.
#[derive(Clone, Debug)]
pub(super) struct Rates<I>(Vec<(I, I)>);

impl<I: Int> Rates<I> {
    pub fn new() -> Self {
        Rates(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The tick after the last flow enters.
    pub fn end(&self) -> Option<I> {
        self.0.last().map(|step| step.0)
    }

    pub fn amount(&self) -> I {
        self.runs().fold(I::ZERO, |sum, run| sum + (run.end - run.start) * run.rate)
    }

    pub fn runs(&self) -> impl Iterator<Item = Run<I>> {
        let runs = self.0.windows(2).map(|pair| Run { start: pair[0].0, end: pair[1].0, rate: pair[0].1 });
        runs.filter(|run| run.rate != I::ZERO)
    }

    /// The same flow with each tick cut into `parts`.
    pub fn refined<J: Int>(&self, parts: J) -> Rates<J> {
        Rates(self.0.iter().map(|&(tick, rate)| (tick.convert::<J>() * parts, rate.convert())).collect())
    }

    /// The position of the first step after `tick`, and the rate in `tick`.
    fn locate(&self, tick: I) -> (usize, I) {
        let next = count_leading(&self.0, |step| step.0 <= tick);
        (next, if next == 0 { I::ZERO } else { self.0[next - 1].1 })
    }

    fn tick_of(&self, step: usize) -> I {
        self.0.get(step).map_or(I::MAX, |step| step.0)
    }

    /// The tick of `window` in which the last of `amount` units enters, if all are ready at its start.
    pub fn last_entry(&self, room: Room<I>, window: Range<I>, mut amount: I) -> Option<I> {
        if window.is_empty() {
            return None;
        }
        let mut tick = window.start;
        let (mut next, mut rate) = self.locate(tick);
        loop {
            let (end, free) = (self.tick_of(next).min(window.end), room.at(rate));
            let passed = free.capped_mul(end - tick);
            if passed >= amount {
                return Some(if amount <= free { tick } else { tick + (amount - I::ONE) / free });
            } else if end == window.end {
                return None;
            }
            (amount, tick, rate, next) = (amount - passed, end, self.0[next].1, next + 1);
        }
    }

    /// The latest tick of `window` from which `amount` units can still enter before its end.
    pub fn first_entry(&self, room: Room<I>, window: Range<I>, mut amount: I) -> Option<I> {
        if window.is_empty() {
            return None;
        }
        let mut end = window.end;
        let mut next = self.locate(end - I::ONE).0;
        loop {
            let (start, rate) = if next == 0 { (window.start, I::ZERO) } else { self.0[next - 1] };
            let (start, free) = (start.max(window.start), room.at(rate));
            let passed = free.capped_mul(end - start);
            if passed >= amount {
                return Some(end - I::ONE - if amount <= free { I::ZERO } else { (amount - I::ONE) / free });
            } else if start == window.start {
                return None;
            }
            (amount, end, next) = (amount - passed, start, next - 1);
        }
    }

    /// Lets `ready` enter as early as it can, and leaves behind what cannot before `deadline`.
    pub fn queue(&self, room: Room<I>, ready: &Packet<I>, deadline: I, entered: &mut Packet<I>) {
        entered.0.clear();
        let Some(first) = ready.0.first() else { return };
        let (mut tick, mut waiting, mut arrivals) = (first.start, I::ZERO, Reader(&ready.0));
        let (mut next, mut rate) = self.locate(tick);
        while tick < deadline {
            let (arriving, change) = arrivals.at(tick);
            if waiting == I::ZERO && arriving == I::ZERO {
                tick = change;
                (next, rate) = self.locate(tick);
                continue;
            }
            let (mut end, free) = (self.tick_of(next).min(change).min(deadline), room.at(rate));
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
            if tick == self.tick_of(next) && next < self.0.len() {
                (rate, next) = (self.0[next].1, next + 1);
            }
        }
    }

    /// The part of `packet` within `window` that can enter without waiting.
    pub fn fit(&self, room: Room<I>, packet: &Packet<I>, window: Range<I>, entered: &mut Packet<I>) {
        entered.0.clear();
        for run in &packet.0 {
            let (mut tick, end) = (run.start.max(window.start), run.end.min(window.end));
            while tick < end {
                let (next, rate) = self.locate(tick);
                entered.append(tick, self.tick_of(next).min(end), run.rate.min(room.at(rate)));
                tick = self.tick_of(next);
            }
        }
    }

    /// Adds `packet` times `sign`, which is 1 or −1.
    pub fn add(&mut self, packet: &Packet<I>, sign: I, scratch: &mut Vec<(I, I)>) {
        let Some(first) = packet.0.first() else { return };
        let (from, mut old) = self.locate(first.start - I::ONE);
        let (mut tick, mut next, mut last, mut added) = (first.start, from, old, Reader(&packet.0));
        scratch.clear();
        loop {
            if self.tick_of(next) == tick {
                (old, next) = (self.0[next].1, next + 1);
            }
            let (extra, change) = added.at(tick);
            let rate = old + extra * sign;
            if rate != last {
                scratch.push((tick, rate));
                last = rate;
            }
            if change == I::MAX {
                break;
            }
            tick = change.min(self.tick_of(next));
        }
        self.0.splice(from..next, scratch.iter().copied());
    }
}
