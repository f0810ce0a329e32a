//! All components side by side, with an answer at any time.
//!
//! In each round every unfinished component runs one phase, aiming at the highest bound of the round before. Rounds
//! make the result independent of the number of threads. Beside them, *drafts* keep a complete schedule at hand.
//! They follow the clock, but nothing that they find feeds back, so they only show if the work is stopped.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::Quickest;
use super::part::{Aim, Draft, Part};
use crate::component::Component;
use crate::monitor::Control;
use crate::{Error, Number, Piece, Settings};

/// Without a time limit, work that ends sooner than this makes no draft.
const FIRST_DRAFT: Duration = Duration::from_millis(250);
/// Drafts get one part in this many of the time.
const DRAFT_SHARE: u32 = 6;

pub(super) fn solve(components: &[Component], settings: &Settings, control: Control) -> Result<Quickest, Error> {
    let mut parts: Vec<Part> = components.par_iter().map(|part| Part::new(part, control)).collect::<Result<_, _>>()?;
    let mut drafts = Drafts::new(parts.len(), settings);
    while parts.iter().any(|part| part.schedule().is_none()) {
        let lower_bound = parts[bottleneck(&parts)].cut.horizon.clone();
        control.report("finding the least horizon", Some(lower_bound.clone()), drafts.horizon(components, &parts));
        let (aim, copies) = (aim(&lower_bound, settings), drafts.due(&parts, &lower_bound));
        let advance = || parts.par_iter_mut().try_for_each(|part| part.advance(&aim, control));
        let ((), advanced) = rayon::join(|| drafts.finish(copies, control), advance);
        match advanced {
            Err(Error::Stopped) if drafts.horizon(components, &parts).is_some() => break,
            other => other?,
        }
    }
    let bottleneck = bottleneck(&parts);
    let cut = std::mem::take(&mut parts[bottleneck].cut);
    let flows = parts
        .into_iter()
        .zip(drafts.best)
        .filter_map(|(part, draft)| part.into_schedule().or(draft.map(|draft| draft.1)));
    Ok(Quickest { flows: flows.collect(), bottleneck, cut })
}

fn bottleneck(parts: &[Part]) -> usize {
    (0..parts.len()).max_by_key(|&part| &parts[part].cut.horizon).expect("there is a component")
}

/// The latest whole horizon that the settings accept. Below a fractional bound it serves to find the bottleneck.
fn aim(lower_bound: &Number, settings: &Settings) -> Aim {
    let least = if settings.integral { lower_bound.ceil() } else { Number::ZERO };
    Aim { horizon: (lower_bound * (Number::ONE + &settings.gap)).floor().max(least), integral: settings.integral }
}

struct Drafts {
    /// For each component, its quickest draft's horizon and pieces.
    best: Vec<Option<(Number, Vec<Vec<Piece>>)>>,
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
    fn horizon(&self, components: &[Component], parts: &[Part]) -> Option<Number> {
        let horizon = |((part, draft), component): ((&Part, &Option<(Number, _)>), &Component)| match part.schedule() {
            Some(flow) => Some(component.last_arrival(flow)),
            None => draft.as_ref().map(|draft| draft.0.clone()),
        };
        let horizons = parts.iter().zip(&self.best).zip(components);
        let unfinished_first = horizons.clone().all(|((part, draft), _)| part.schedule().is_some() || draft.is_some());
        unfinished_first.then(|| horizons.filter_map(horizon).max())?
    }

    fn due(&self, parts: &[Part], lower_bound: &Number) -> Vec<(usize, Draft)> {
        let due = self.start.elapsed() >= self.due && crate::knob!("DRAFT", 1.0) > 0.0;
        let unfinished = parts.iter().enumerate().filter(|(_, part)| due && part.schedule().is_none());
        unfinished.map(|(index, part)| (index, part.draft(lower_bound))).collect()
    }

    /// A draft that is stopped is dropped: the round beside it reports the stop.
    fn finish(&mut self, drafts: Vec<(usize, Draft)>, control: Control) {
        let start = Instant::now();
        for (index, draft) in drafts {
            let Ok(draft) = draft.finish(control) else { return };
            if self.best[index].as_ref().is_none_or(|best| draft.0 < best.0) {
                self.best[index] = Some(draft);
            }
            self.due = self.start.elapsed() + start.elapsed() * (DRAFT_SHARE - 1);
        }
    }
}
