//! All components side by side, with an answer at any time.
//!
//! In each round every unfinished component runs one phase, aiming at the highest bound of the round before. Rounds
//! make the result independent of the number of threads. Beside them, *drafts* keep a complete schedule at hand.
//! They follow the clock, but nothing that they find feeds back, so they only show if the work is stopped.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::component_solver::{CompleteFlow, ComponentSolver, Draft, Target};
use super::found::{BoundedFlow, Tidiness};
use super::steady::steady_flow;
use crate::math::Number;
use crate::model::{Control, Error, Settings};
use crate::reduce::Component;

/// Without a time limit, work that ends sooner than this makes no draft.
const FIRST_DRAFT: Duration = Duration::from_millis(250);
/// Drafts get one part in this many of the time.
const DRAFT_SHARE: u32 = 6;

/// If the work is stopped, the result is the best so far, unless `settings` ask for whole units and there is none yet.
///
/// `runs_forwards` tells of each component whether its time is the user's, so that it may be packed as it is.
pub(super) fn solve_in_rounds(
    components: &[Component],
    runs_forwards: &(dyn Fn(usize) -> bool + Sync),
    settings: &Settings,
    control: Control,
) -> Result<Vec<BoundedFlow>, Error> {
    let solver = |(index, component)| ComponentSolver::new(component, !settings.is_untidy && runs_forwards(index));
    let mut solvers: Vec<ComponentSolver> = components.par_iter().enumerate().map(solver).collect::<Result<_, _>>()?;
    let mut drafts = Drafts::new(solvers.len(), settings);
    match run_rounds(&mut solvers, &mut drafts, settings, control) {
        Err(Error::Stopped) if !settings.integral || drafts.horizon(&solvers).is_some() => {}
        other => other?,
    }
    let result = |((solver, draft), component): ((ComponentSolver, Option<CompleteFlow>), _)| {
        let best = solver.complete.or(draft).or(solver.in_platoons);
        let (flow, tidiness) = match best {
            Some(CompleteFlow { flow, tidiness, .. }) => (flow, tidiness),
            None => (steady_flow(component)?, Tidiness::Packed(Vec::new())),
        };
        Ok(BoundedFlow { flow, tidiness, cut: solver.bottleneck.cut })
    };
    solvers.into_iter().zip(drafts.best).zip(components).map(result).collect()
}

fn run_rounds(
    solvers: &mut [ComponentSolver],
    drafts: &mut Drafts,
    settings: &Settings,
    control: Control,
) -> Result<(), Error> {
    solvers.par_iter_mut().try_for_each(|solver| solver.begin(control))?;
    while solvers.iter().any(|solver| solver.complete.is_none()) {
        let lower_bound = solvers[worst(solvers)].bottleneck.cut.horizon.clone();
        control.report("finding the least horizon", Some(lower_bound.clone()), drafts.horizon(solvers));
        let (target, copies) = (target(&lower_bound, settings), drafts.due(solvers, &lower_bound));
        let unfinished = solvers.par_iter_mut().filter(|solver| solver.complete.is_none());
        let advance = || unfinished.try_for_each(|solver| solver.advance(&target, control));
        rayon::join(|| drafts.finish(copies, control), advance).1?;
    }
    Ok(())
}

fn worst(solvers: &[ComponentSolver]) -> usize {
    (0..solvers.len()).max_by_key(|&solver| &solvers[solver].bottleneck.cut.horizon).expect("there is a component")
}

/// The latest whole horizon that the settings accept. Below a fractional bound it serves to find the bottleneck.
fn target(lower_bound: &Number, settings: &Settings) -> Target {
    let least = if settings.integral { lower_bound.ceil() } else { Number::ZERO };
    Target { horizon: (lower_bound * (Number::ONE + &settings.gap)).floor().max(least), integral: settings.integral }
}

struct Drafts {
    /// Each component's quickest draft.
    best: Vec<Option<CompleteFlow>>,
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
    fn horizon(&self, solvers: &[ComponentSolver]) -> Option<Number> {
        let mut schedules = solvers
            .iter()
            .zip(&self.best)
            .map(|(solver, draft)| solver.complete.as_ref().or(draft.as_ref()).or(solver.in_platoons.as_ref()));
        schedules.try_fold(&Number::ZERO, |latest, schedule| Some(latest.max(&schedule?.last_arrival))).cloned()
    }

    fn due<'a>(&self, solvers: &[ComponentSolver<'a>], lower_bound: &Number) -> Vec<(usize, Draft<'a>)> {
        let due = self.start.elapsed() >= self.due;
        let unfinished = solvers
            .iter()
            .enumerate()
            .filter(|(_, solver)| due && solver.complete.is_none() && solver.in_platoons.is_none());
        unfinished.map(|(index, solver)| (index, solver.draft(lower_bound))).collect()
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
