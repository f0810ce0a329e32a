//! From the flows and the cut of the admissible network to a solution in the user's terms.

use rayon::prelude::*;

use crate::math::Number;
use crate::model::{Certificate, Control, CutOverTime, Error, Network, NodeId, Schedule, Settings, Solution};
use crate::over_time::QuickestFlow;
use crate::plan::{RoutedFlow, lift_flows, replan, send_amounts};
use crate::reduce::{AdmissibleNetwork, CheapestFlow, Cut, ScaledNetwork};

/// What a solution was made from.
pub(crate) struct Derivation<'a> {
    pub scaled: &'a ScaledNetwork,
    pub admissible: &'a AdmissibleNetwork,
    /// The component that `cut` lies in.
    pub bottleneck: usize,
    pub cut: &'a Cut,
    /// The flows of step 4, before they were tidied.
    pub quickest: &'a QuickestFlow,
}

/// The schedule on the network's own arcs, and the step at which the last flow arrives.
pub(super) fn tidy_schedule(
    network: &Network,
    scaled: &ScaledNetwork,
    admissible: &AdmissibleNetwork,
    quickest: &QuickestFlow,
    settings: &Settings,
    control: Control,
) -> Result<(Schedule, Number), Error> {
    control.report("tidying the schedule", Some(quickest.cut.horizon.clone()), Some(quickest.last_arrival()));
    let parts = quickest.parts.par_iter().zip(&admissible.components);
    let flows = parts.map(|((component, contraction, found), original)| {
        let routed = if settings.is_untidy {
            RoutedFlow { inflows: found.flow.clone(), journeys: None }
        } else {
            replan(component, found, settings, control)?
        };
        Ok(routed.expanded(contraction, original))
    });
    Ok(lift_schedule(network, scaled, admissible, flows.collect::<Result<_, Error>>()?))
}

/// A schedule in whole units and without waiting on the routes of the `cheapest` static flow, for when there was no time
/// for any other.
pub(super) fn hasty_schedule(
    network: &Network,
    scaled: &ScaledNetwork,
    admissible: &AdmissibleNetwork,
    cheapest: &CheapestFlow,
) -> Result<(Schedule, Number), Error> {
    let flows = admissible.components.iter().zip(&admissible.placements).map(|(component, placement)| {
        let amounts = placement.arcs.iter().map(|&arc| Number::from_big(cheapest.flow[arc as usize].clone()));
        send_amounts(component, Vec::new(), &amounts.collect::<Vec<_>>())
    });
    Ok(lift_schedule(network, scaled, admissible, flows.collect::<Result<_, Error>>()?))
}

fn lift_schedule(
    network: &Network,
    scaled: &ScaledNetwork,
    admissible: &AdmissibleNetwork,
    flows: Vec<RoutedFlow>,
) -> (Schedule, Number) {
    let arrivals =
        admissible.components.iter().zip(&flows).map(|(component, flow)| component.last_arrival(&flow.inflows));
    let horizon = arrivals.max().unwrap_or_default();
    let origins = admissible
        .placements
        .iter()
        .map(|place| place.arcs.iter().map(|&arc| scaled.arcs[arc as usize].origin).collect());
    (lift_flows(network, scaled, flows.into_iter().zip(origins)), horizon)
}

impl Derivation<'_> {
    /// `horizon` is in steps.
    pub(super) fn solution(
        &self,
        network: &Network,
        settings: &Settings,
        schedule: Schedule,
        horizon: Number,
    ) -> Solution {
        Solution {
            cost: schedule.cost(network),
            horizon: horizon * &self.scaled.units.step,
            lower_bound: &self.cut.horizon * &self.scaled.units.step,
            schedule,
            certificate: self.certificate(network),
            ignores_costs: settings.ignore_costs,
            integral: settings.integral,
            delivered: None,
        }
    }

    fn certificate(&self, network: &Network) -> Certificate {
        let potentials = self.admissible.lift_potentials(self.scaled);
        if self.cut.horizon.is_zero() {
            return Certificate { potentials, ..Certificate::default() };
        }
        let (terminals, CutOverTime { times, departure_times, .. }) = self.lift_cut(network);
        Certificate { potentials, terminals, times, departure_times, over_time: None }
    }

    /// The other components' terminals join the bottleneck: they balance, and no tight arc leads to or from them.
    pub fn lift_cut(&self, network: &Network) -> (Vec<NodeId>, CutOverTime) {
        let Derivation { scaled, cut, .. } = self;
        let (mut inside, mut times) = (vec![true; scaled.supply.len()], vec![Number::ZERO; scaled.supply.len()]);
        for (local, &node) in self.admissible.placements[self.bottleneck].nodes.iter().enumerate() {
            inside[node as usize] = cut.inside[local];
            times[node as usize] = cut.times[local].clone();
        }
        let terminals = network.node_ids().filter(|&node| !network[node].supply.is_zero());
        let terminals = terminals.filter(|node| inside[scaled.holder[node.index()] as usize]);
        (terminals.collect(), scaled.lift_cut(&cut.horizon, &times))
    }
}
