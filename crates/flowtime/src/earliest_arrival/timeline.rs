//! Rates that are set one after another in time.

use std::collections::BTreeMap;

use super::front::Watcher;
use crate::int::Int;
use crate::{Number, Piece};

/// Times that increase, each with the rate from then on.
#[derive(Clone)]
pub(super) struct Timeline<I>(pub Vec<(Number, I)>);

impl<I> Default for Timeline<I> {
    fn default() -> Self {
        Timeline(Vec::new())
    }
}

impl<I: Int> Timeline<I> {
    /// Sets the rate from `time` on, which is no earlier than the last.
    pub fn set(&mut self, time: Number, rate: I) {
        self.0.pop_if(|last| last.0 == time);
        if self.0.last().is_none_or(|last| last.1 != rate) {
            self.0.push((time, rate));
        }
    }

    pub fn extend(&mut self, later: Timeline<I>) {
        later.0.into_iter().for_each(|(time, rate)| self.set(time, rate));
    }

    /// The rate is 0 before the first time, and must be 0 from the last.
    pub fn pieces(&self) -> Vec<Piece> {
        let busy = self.0.windows(2).filter(|pair| pair[0].1 != I::ZERO);
        let piece = |pair: &[(Number, I)]| Piece {
            start: pair[0].0.clone(),
            end: pair[1].0.clone(),
            rate: Number::from_big(pair[0].1.to_big()),
        };
        busy.map(piece).collect()
    }
}

/// How a moving front has changed the rates of arcs and sources.
pub(super) struct Changes<I> {
    pub arcs: BTreeMap<usize, Timeline<I>>,
    pub sources: BTreeMap<usize, Timeline<I>>,
}

impl<I> Default for Changes<I> {
    fn default() -> Self {
        Changes { arcs: BTreeMap::new(), sources: BTreeMap::new() }
    }
}

impl<I: Int> Watcher<I> for Changes<I> {
    fn arc(&mut self, arc: usize, time: impl FnOnce() -> Number, rate: I) {
        self.arcs.entry(arc).or_default().set(time(), rate);
    }

    fn source(&mut self, source: usize, time: impl FnOnce() -> Number, rate: I) {
        self.sources.entry(source).or_default().set(time(), rate);
    }
}
