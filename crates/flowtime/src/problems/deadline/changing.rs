//! Deadlines in a network that changes over time: what it allows, and its full expansion.

use super::bound::CostBound;
use crate::math::{Big, Number};
use crate::model::{Control, Error, Expansion, Network, Outcome, Schedule, Settings};
use crate::over_time::{ExpansionSize, WaitingExpansion};
use crate::problems::changing::admissible::Admissible;
use crate::problems::changing::obstacle::{StaticView, feasibility, refusal, refuse_settings, static_view};
use crate::reduce::{ScaledNetwork, ScalingOptions, Supplies};

/// Solved if the network has a schedule and these choices apply to it.
pub(super) fn check_network(
    network: &Network,
    settings: &Settings,
    expansion: &Expansion,
    control: Control,
) -> Result<Outcome<()>, Error> {
    refuse_settings(settings, control)?;
    if expansion.step.is_some() {
        return Err(refusal("a step for the time expansion", "round the times in the input instead"));
    }
    let (scaled, _) = scale(network, &Number::ZERO, settings)?;
    static_view(network, &scaled, control)?.try_then(|view| match view {
        StaticView::Cycle => Err(Error::Unsupported(
            "a cycle of negative cost is open for a while, which deadlines do not allow for; solve without a deadline"
                .into(),
        )),
        _ => settings.in_threads(|| feasibility(network, settings.integral, control)),
    })
}

/// The network, and the deadline in whole steps.
fn scale(network: &Network, deadline: &Number, settings: &Settings) -> Result<(ScaledNetwork, Big), Error> {
    let options = ScalingOptions { ignore_costs: false, integral: settings.integral };
    let scaled = ScaledNetwork::with(network, options, Supplies::Balanced, Some(deadline))?;
    let steps = (deadline / &scaled.units.step).numerator();
    Ok((scaled, steps))
}

/// The size of the full expansion.
pub(super) fn size(network: &Network, deadline: &Number, settings: &Settings) -> Result<ExpansionSize, Error> {
    let (scaled, steps) = scale(network, deadline, settings)?;
    WaitingExpansion::new(&scaled, Some(&steps))?.size()
}

/// A cheapest schedule with its horizon and its proof, for a `deadline` that can be met and whose full expansion fits.
pub(super) fn plan(
    network: &Network,
    deadline: &Number,
    settings: &Settings,
    control: Control,
) -> Result<((Schedule, Number), CostBound), Error> {
    let (scaled, steps) = scale(network, deadline, settings)?;
    let prices = WaitingExpansion::new(&scaled, Some(&steps))?.prices(control)?;
    let admissible = Admissible::new(network, scaled, prices, Some(&steps));
    let flows = admissible.deliver(control)?.iter().map(|delivery| delivery.flow.inflows()).collect();
    let (schedule, horizon) = admissible.schedule(flows, settings, control)?;
    let proof = admissible.cost_proof(Some(&Number::from_big(steps)));
    let bound = CostBound::new(network, schedule.cost(network), proof, deadline);
    Ok(((schedule, horizon), bound))
}
