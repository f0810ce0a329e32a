//! The quickest minimum cost transshipment: Skutella's Algorithm 1.

use crate::admissible::Admissible;
use crate::cheapest::cheapest;
use crate::component::Cut;
use crate::monitor::Control;
use crate::plain::{Plain, Scaling};
use crate::quickest::{Quickest, quickest};
use crate::unlimited::{fills_unlimited, settle_unlimited};
use crate::{Certificate, CutOverTime, Error, Monitor, Network, NodeId, Number, Outcome, Schedule, Settings, Solution};

/// Finds the cheapest way to move all supplies and, among the cheapest, the quickest.
///
/// ```
/// use flowtime::{Network, Number, Settings};
///
/// let mut builder = Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// builder.arc(depot, shop, 2, 5, 1)?; // capacity, transit, cost
/// builder.arc(depot, shop, 9, 1, 4)?; // quicker, but dearer
/// builder.supply(depot, 7).supply(shop, -7);
///
/// let solution = flowtime::solve(&builder.build()?, &Settings::default())?.solved().unwrap();
/// assert_eq!(solution.cost, Number::from(7));
/// assert_eq!(solution.horizon, Number::ratio(17, 2));
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn solve(network: &Network, settings: &Settings) -> Result<Outcome, Error> {
    solve_with(network, settings, &())
}

/// [`solve`], with a [`Monitor`] that sees the progress and may stop the work.
pub fn solve_with(network: &Network, settings: &Settings, monitor: &dyn Monitor) -> Result<Outcome, Error> {
    if settings.gap.is_negative() {
        return Err(Error::Unsupported(format!("the gap {} is negative; it must be 0 or more", settings.gap)));
    }
    solve_then(network, settings, Control::new(monitor, settings.time_limit), |solution, _| Ok(solution))
}

/// What a solution was made from.
pub(crate) struct Workings<'a> {
    pub plain: &'a Plain,
    pub admissible: &'a Admissible,
    /// The component that `cut` lies in.
    pub bottleneck: usize,
    pub cut: &'a Cut,
}

/// Solves, and goes on with `next` if there is a schedule.
pub(crate) fn solve_then<T>(
    network: &Network,
    settings: &Settings,
    control: Control,
    next: impl FnOnce(Solution, Workings) -> Result<T, Error>,
) -> Result<Outcome<T>, Error> {
    let plain = Plain::new(network, Scaling { ignore_costs: settings.ignore_costs, integral: settings.integral })?;

    control.report("finding the least cost", None, None);
    cheapest(&plain, control)?.try_map(|cheapest| {
        let admissible = Admissible::new(&plain, &cheapest);
        let control = control.in_steps_of(&plain.units.step);
        let mut quickest = settings.in_threads(|| step_four(&plain, &admissible, settings, control))?;
        let (schedule, horizon) = lift_schedule(&plain, &admissible, std::mem::take(&mut quickest.flows));
        settle_unlimited(network, &plain, &admissible, &mut quickest, &horizon)?;
        let workings =
            Workings { plain: &plain, admissible: &admissible, bottleneck: quickest.bottleneck, cut: &quickest.cut };
        let solution = Solution {
            cost: schedule.cost(network),
            horizon: horizon * &plain.units.step,
            lower_bound: &quickest.cut.horizon * &plain.units.step,
            schedule,
            certificate: workings.certificate(network),
            ignores_costs: settings.ignore_costs,
            integral: settings.integral,
        };
        next(solution, workings)
    })
}

fn step_four(plain: &Plain, admissible: &Admissible, settings: &Settings, control: Control) -> Result<Quickest, Error> {
    let found = quickest(&admissible.components, settings, control)?;
    if !settings.integral || !fills_unlimited(plain, admissible, &found) {
        return Ok(found);
    }
    // Such a cut proves only the step before the horizon, so the exact bound is needed.
    let settings = Settings { integral: false, no_wait: false, ..settings.clone() };
    Ok(Quickest { flows: found.flows, ..quickest(&admissible.components, &settings, control)? })
}

/// The schedule on the network's own arcs, and the step at which the last flow arrives.
fn lift_schedule(plain: &Plain, admissible: &Admissible, flows: Vec<Vec<Vec<crate::Piece>>>) -> (Schedule, Number) {
    let (mut schedule, mut horizon) = (Schedule::default(), Number::ZERO);
    for (placement, flow) in admissible.placements.iter().zip(flows) {
        for (&arc, mut pieces) in placement.arcs.iter().zip(flow) {
            let (arc, Some(last)) = (&plain.arcs[arc as usize], pieces.last()) else { continue };
            horizon = horizon.max(&last.end + Number::from_big(arc.transit.clone()));
            if let Some(origin) = arc.origin {
                plain.lift_pieces(&mut pieces);
                schedule.set(origin, pieces);
            }
        }
    }
    (schedule, horizon)
}

impl Workings<'_> {
    fn certificate(&self, network: &Network) -> Certificate {
        let potentials = self.admissible.lift_potentials(self.plain);
        if self.cut.horizon.is_zero() {
            return Certificate { potentials, ..Certificate::default() };
        }
        let (terminals, CutOverTime { times, departure_times, .. }) = self.lift_cut(network);
        Certificate { potentials, terminals, times, departure_times }
    }

    /// The other components' terminals join the bottleneck: they balance, and no tight arc leads to or from them.
    pub fn lift_cut(&self, network: &Network) -> (Vec<NodeId>, CutOverTime) {
        let Workings { plain, cut, .. } = self;
        let (mut inside, mut times) = (vec![true; plain.supply.len()], vec![Number::ZERO; plain.supply.len()]);
        for (local, &node) in self.admissible.placements[self.bottleneck].nodes.iter().enumerate() {
            inside[node as usize] = cut.inside[local];
            times[node as usize] = cut.times[local].clone();
        }
        let terminals = network.node_ids().filter(|&node| !network[node].supply.is_zero());
        let terminals = terminals.filter(|node| inside[plain.holder[node.index()] as usize]);
        (terminals.collect(), plain.lift_cut(&cut.horizon, &times))
    }
}
