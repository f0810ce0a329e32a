//! The quickest minimum cost transshipment: Algorithm 1 of Skutella, *A Note on the Quickest Minimum Cost
//! Transshipment Problem*.

pub(super) mod solution;
mod unlimited_cut;

use self::solution::{Derivation, hasty_schedule, tidy_schedule};
use self::unlimited_cut::{fills_unlimited, settle_unlimited};
use crate::model::{Control, Error, Network, Outcome, Settings, Solution};
use crate::over_time::{QuickestFlow, quickest_flow};
use crate::reduce::{AdmissibleNetwork, ScaledNetwork, ScalingOptions, cheapest_flow};

/// Solves a network that does not change over time, and goes on with `next` if there is a schedule.
pub(crate) fn solve_then<T>(
    network: &Network,
    settings: &Settings,
    control: Control,
    next: impl FnOnce(Solution, Derivation) -> Result<T, Error>,
) -> Result<Outcome<T>, Error> {
    solve_scaled(network, &ScaledNetwork::new(network, ScalingOptions::of(settings))?, settings, control, next)
}

/// The paper's four steps.
pub(crate) fn solve_scaled<T>(
    network: &Network,
    scaled: &ScaledNetwork,
    settings: &Settings,
    control: Control,
    next: impl FnOnce(Solution, Derivation) -> Result<T, Error>,
) -> Result<Outcome<T>, Error> {
    // Steps 1 and 2: the cheapest routes and an optimal dual of the transportation problem, in one static flow.
    control.report("finding the least cost", None, None);
    cheapest_flow(scaled, control)?.try_map(|cheapest| {
        // Step 3: the arcs on cheapest routes between active pairs.
        let admissible = AdmissibleNetwork::new(scaled, &cheapest);

        // Step 4: a quickest transshipment on those arcs.
        let control = control.in_steps_of(&scaled.units.step);
        let mut quickest = QuickestFlow::default();
        let (schedule, horizon) = settings.in_threads(|| {
            quickest = match quickest_transshipment(scaled, &admissible, settings, control) {
                Err(Error::Stopped) if settings.no_wait || settings.integral => {
                    return hasty_schedule(network, scaled, &admissible, &cheapest);
                }
                found => found?,
            };
            settle_unlimited(network, scaled, &admissible, &mut quickest)?;
            tidy_schedule(network, scaled, &admissible, &quickest, settings, control)
        })?;

        let QuickestFlow { bottleneck, cut, .. } = &quickest;
        let derivation =
            Derivation { scaled, admissible: &admissible, bottleneck: *bottleneck, cut, quickest: &quickest };
        next(derivation.solution(network, settings, schedule, horizon), derivation)
    })
}

fn quickest_transshipment(
    scaled: &ScaledNetwork,
    admissible: &AdmissibleNetwork,
    settings: &Settings,
    control: Control,
) -> Result<QuickestFlow, Error> {
    let found = quickest_flow(&admissible.components, settings, control)?;
    if !settings.integral || !fills_unlimited(scaled, admissible, &found) {
        return Ok(found);
    }
    // Such a cut proves only the step before the horizon, so the exact bound is needed.
    let settings = Settings { integral: false, no_wait: false, ..settings.clone() };
    Ok(QuickestFlow { parts: found.parts, ..quickest_flow(&admissible.components, &settings, control)? })
}
