//! The maximum flow by a horizon in a network that changes. Amounts that are ignored are made too large to matter.

use rayon::prelude::*;

use crate::math::Number;
use crate::model::{Control, Error, MaxFlow, Network, Settings};
use crate::over_time::GrowingFlow;
use crate::problems::changing::admissible::Admissible;
use crate::reduce::{EpochPart, Supplies};

pub(super) fn max_flow_changing(
    network: &Network,
    horizon: &Number,
    within_supplies: bool,
    settings: &Settings,
    control: Control,
) -> Result<MaxFlow, Error> {
    if horizon.is_zero() {
        return Ok(MaxFlow { within_supplies, ..MaxFlow::default() });
    } else if within_supplies {
        return settings.in_threads(|| within(network, horizon, settings, control));
    }
    let arcs = network
        .arc_ids()
        .filter_map(|arc| network.periods(arc).filter_map(|period| period.capacity.finite().cloned()).max());
    let rate: Number = arcs.chain(network.nodes().iter().filter_map(|node| node.capacity.finite().cloned())).sum();
    let enough = (rate * horizon).ceil() + Number::ONE;
    let flow = settings.in_threads(|| within(&network.with_amounts_of(&enough), horizon, settings, control))?;
    if &flow.value + &flow.shortfall >= enough && !flow.is_optimal() {
        return Err(Error::Stopped);
    } else if flow.value >= enough {
        return Err(Error::Unsupported(format!(
            "any amount can arrive by time {horizon}, as a route has no capacity limit; \
             give its arcs a capacity, or keep within the supplies"
        )));
    }
    Ok(MaxFlow { within_supplies, ..flow })
}

fn within(network: &Network, horizon: &Number, settings: &Settings, control: Control) -> Result<MaxFlow, Error> {
    let whole = Admissible::costless(network, false, Supplies::Held, Some(horizon))?;
    let steps = horizon / &whole.scaled.units.step;
    let fill = |part: &EpochPart| {
        let mut flow = GrowingFlow::new(&part.component, &steps.numerator())?;
        flow.extend(steps.clone());
        let cut = flow.fill_until_stopped(control)?;
        let shortfall = cut.capacity(&part.component)(&steps) - flow.delivered();
        Ok((flow.inflows(), (flow.delivered(), cut, shortfall)))
    };
    let (flows, parts): (Vec<_>, Vec<_>) =
        whole.epochs.parts.par_iter().map(fill).collect::<Result<Vec<_>, Error>>()?.into_iter().unzip();
    let times = whole.epochs.joined_cut(|part, node| Some((parts[part].1.time(node, &steps), false)));
    let times: Vec<_> = times.into_iter().map(|joining| joining.map_or(steps.clone(), |(time, _)| time)).collect();
    let cut = whole.scaled.lift_cut(&steps, &times);
    let value = parts.iter().map(|(delivered, ..)| delivered).sum::<Number>() * whole.scaled.units.amount();
    let shortfall = parts.iter().map(|(.., shortfall)| shortfall).sum::<Number>() * whole.scaled.units.amount();
    Ok(MaxFlow { value, schedule: whole.schedule(flows, settings, control)?.0, cut, within_supplies: true, shortfall })
}
