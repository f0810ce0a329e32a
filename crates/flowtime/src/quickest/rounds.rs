//! All components side by side, with an answer at any time.
//!
//! In each round every unfinished component runs one phase, aiming at the highest bound of the round before. Rounds
//! make the result independent of the number of threads. Beside them, *drafts* keep a complete schedule at hand.
//! They follow the clock, but nothing that they find feeds back, so they only show if the work is stopped.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::Quickest;
use super::part::{Aim, Complete, Draft, Part};
use crate::component::Component;
use crate::monitor::Control;
use crate::{Error, Number, Settings};

/// Without a time limit, work that ends sooner than this makes no draft.
const FIRST_DRAFT: Duration = Duration::from_millis(250);
/// Drafts get one part in this many of the time.
const DRAFT_SHARE: u32 = 6;

pub(super) fn solve(components: &[Component], settings: &Settings, control: Control) -> Result<Quickest, Error> {
    let mut parts: Vec<Part> = components.par_iter().map(|part| Part::new(part, control)).collect::<Result<_, _>>()?;
    let mut drafts = Drafts::new(parts.len(), settings);
    while parts.iter().any(|part| part.complete.is_none()) {
        let lower_bound = parts[worst(&parts)].bottleneck.cut.horizon.clone();
        control.report("finding the least horizon", Some(lower_bound.clone()), drafts.horizon(&parts));
        let (aim, copies) = (aim(&lower_bound, settings), drafts.due(&parts, &lower_bound));
        let unfinished = parts.par_iter_mut().filter(|part| part.complete.is_none());
        let advance = || unfinished.try_for_each(|part| part.advance(&aim, control));
        match rayon::join(|| drafts.finish(copies, control), advance).1 {
            Err(Error::Stopped) if drafts.horizon(&parts).is_some() => break,
            other => other?,
        }
    }
    let bottleneck = worst(&parts);
    let cut = std::mem::take(&mut parts[bottleneck].bottleneck.cut);
    let schedules = parts.into_iter().zip(drafts.best).filter_map(|(part, draft)| part.complete.or(draft));
    Ok(Quickest { flows: schedules.map(|complete| complete.flow).collect(), bottleneck, cut })
}

fn worst(parts: &[Part]) -> usize {
    (0..parts.len()).max_by_key(|&part| &parts[part].bottleneck.cut.horizon).expect("there is a component")
}

/// The latest whole horizon that the settings accept. Below a fractional bound it serves to find the bottleneck.
fn aim(lower_bound: &Number, settings: &Settings) -> Aim {
    let least = if settings.integral { lower_bound.ceil() } else { Number::ZERO };
    Aim { horizon: (lower_bound * (Number::ONE + &settings.gap)).floor().max(least), integral: settings.integral }
}

struct Drafts {
    /// Each component's quickest draft.
    best: Vec<Option<Complete>>,
    start: Instant,
    /// How long after the start the next drafts are due.
    due: Duration,
}

impl Drafts {
    fn new(count: usize, settings: &Settings) -> Drafts {
        let due = if settings.time_limit.is_some() { Duration::ZERO } else { FIRST_DRAFT };
        Drafts { best: vec![None; count], start: Instant::now(), due }
    }

    /// The horizon of the best schedule, if every component has one.
    fn horizon(&self, parts: &[Part]) -> Option<Number> {
        let mut schedules = parts.iter().zip(&self.best).map(|(part, draft)| part.complete.as_ref().or(draft.as_ref()));
        schedules.try_fold(&Number::ZERO, |latest, schedule| Some(latest.max(&schedule?.last_arrival))).cloned()
    }

    fn due<'a>(&self, parts: &[Part<'a>], lower_bound: &Number) -> Vec<(usize, Draft<'a>)> {
        let due = self.start.elapsed() >= self.due;
        let unfinished = parts.iter().enumerate().filter(|(_, part)| due && part.complete.is_none());
        unfinished.map(|(index, part)| (index, part.draft(lower_bound))).collect()
    }

    /// A draft that is stopped is dropped: the round beside it, or the next, reports the stop.
    fn finish(&mut self, drafts: Vec<(usize, Draft)>, control: Control) {
        let start = Instant::now();
        for (index, draft) in drafts {
            let Ok(draft) = draft.finish(control) else { return };
            if self.best[index].as_ref().is_none_or(|best| draft.last_arrival < best.last_arrival) {
                self.best[index] = Some(draft);
            }
            self.due = self.start.elapsed() + start.elapsed() * (DRAFT_SHARE - 1);
        }
    }
}
