//! Whether prices admit a schedule: a maximum flow over time, in continuous time, or a cut that shows that there is none.

use rayon::prelude::*;

use crate::math::{Big, Number};
use crate::model::{Control, Error};
use crate::over_time::changing::cut::SlidingCut;
use crate::over_time::changing::most::GrowingFlow;
use crate::reduce::{Component, EpochNetwork, Inflows, ScaledNetwork, ScaledPrices};

/// A cut is taken once it explains all but one part in this many of what is left to send. Poorer cuts leave slivers for
/// later rounds: at one part in 6, `sydney-rebalance` at its least horizon took twice as long.
const EXPLAINED: i64 = 1000;

/// A deadline, and how hard to try for it.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    /// In ticks.
    pub deadline: &'a Big,
    pub ticks_per_step: &'a Big,
    /// How many phases may break off. The engine is then filling the last gaps of a cut one by one, and each such phase
    /// takes about as long as all before it.
    pub patience: usize,
}

/// What the prices admit.
pub(super) struct Delivery {
    /// It is a schedule if there is no cut. Otherwise it may leave out flow before an arc with a toll, or after.
    pub flow: Inflows,
    /// Nodes, each with a time at which its price should rise, although it does not.
    pub cut: Option<Vec<(usize, Big)>>,
}

/// A flow in one part, with the times of a cut that is too small if it has not delivered everything.
type Filled<'a> = (GrowingFlow<'a>, Option<Vec<Number>>);

/// Returns `None` if the patience ends first.
pub(super) fn deliver(
    network: &ScaledNetwork,
    prices: &ScaledPrices,
    trial: Trial,
    control: Control,
) -> Result<Option<Delivery>, Error> {
    let epochs = EpochNetwork::new(network, prices, Some(trial.deadline));
    let parts = epochs.parts.par_iter().map(|part| fill(&part.component, trial, control));
    let Some(parts) = parts.collect::<Result<Vec<_>, _>>()?.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let flow = epochs.joined(network, parts.iter().map(|(flow, _)| flow.inflows()));
    if parts.iter().all(|(_, cut)| cut.is_none()) {
        return Ok(Some(Delivery { flow, cut: None }));
    }
    let joining = epochs.joined_cut(|part, node| Some((parts[part].1.as_ref()?[node].clone(), false)));
    let mut cut = Vec::new();
    for (node, levels) in prices.iter().enumerate() {
        for (epoch, joining) in joining[epochs.first_epoch[node] as usize..][..levels.len()].iter().enumerate() {
            let (start, end) = (&levels[epoch].0, levels.get(epoch + 1).map_or(trial.deadline, |next| &next.0));
            let time = joining.as_ref().map(|(time, _)| time.numerator());
            cut.extend(time.filter(|time| start < time && time < end).map(|time| (node, time)));
        }
    }
    Ok(Some(Delivery { flow, cut: Some(cut) }))
}

/// Sends the supplies of `component`, or as much as it takes to find a cut that is too small for them and nearly minimum.
fn fill<'a>(component: &'a Component, trial: Trial, control: Control) -> Result<Option<Filled<'a>>, Error> {
    let (horizon, supply) = (Number::from_big(trial.deadline.clone()), Number::from_big(component.total_supply()));
    let (mut flow, mut broken_off) = (GrowingFlow::new(component, trial.deadline)?, 0);
    flow.extend(horizon.clone());
    while broken_off <= trial.patience {
        let closings = flow.phase(control)?;
        let stranded = &supply - flow.delivered();
        if stranded.is_zero() || flow.is_maximum() {
            return Ok(Some((flow, stranded.is_positive().then_some(closings))));
        }
        let times: Vec<Number> = closings.iter().map(|time| trial.rounded_up(time)).collect();
        let unexplained = SlidingCut::new(component, &horizon, &times).capacity(component)(&horizon) - flow.delivered();
        if unexplained * Number::from(EXPLAINED) <= stranded {
            return Ok(Some((flow, Some(times))));
        }
        broken_off += usize::from(flow.broke_off());
    }
    Ok(None)
}

impl Trial<'_> {
    /// A minimum cut's times are whole steps after time 0 or before the deadline. A coarse phase finds each a little too early.
    fn rounded_up(&self, time: &Number) -> Number {
        let (tick, step) = (time.numerator(), self.ticks_per_step);
        let (after_start, before_end) = ((step - &tick % step) % step, (self.deadline - &tick) % step);
        Number::from_big(tick + after_start.min(before_end))
    }
}
