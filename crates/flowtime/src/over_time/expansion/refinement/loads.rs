//! The last flow on a chain, kept so that the next expansion can start from it whatever its slots are.

use std::ops::Range;

use crate::math::{Big, Number, StepFunction};

/// Windows in order, each with the amount that enters the chain during it.
#[derive(Clone, Default)]
pub(super) struct Loads(Vec<(Range<Big>, Big)>);

impl Loads {
    /// `inflow` must have whole times and rates.
    pub fn of(inflow: &StepFunction<Number>) -> Loads {
        let windows = inflow.runs().map(|run| (run.start.numerator()..run.end.numerator(), run.rate.numerator()));
        Loads(windows.map(|(window, rate)| (window.clone(), rate * (window.end - window.start))).collect())
    }

    /// `window` must follow all others.
    pub fn push(&mut self, window: Range<Big>, amount: Big) {
        self.0.extend((!amount.is_zero()).then_some((window, amount)));
    }

    /// The same flow further along the chain.
    pub fn delayed(&self, delay: &Big) -> Loads {
        Loads(
            self.0
                .iter()
                .map(|(window, amount)| (&window.start + delay..&window.end + delay, amount.clone()))
                .collect(),
        )
    }

    /// What enters during `window`, with each amount spread as evenly as whole numbers allow.
    pub fn within(&self, window: &Range<Big>) -> Big {
        let later = &self.0[self.0.partition_point(|(own, _)| own.end <= window.start)..];
        let share = |(Range { start, end }, amount): &(Range<Big>, Big)| {
            let until = |time: &Big| amount * (time.clamp(start, end) - start) / (end - start);
            until(&window.end) - until(&window.start)
        };
        later.iter().take_while(|(own, _)| own.start < window.end).map(share).sum()
    }
}
