//! Which sets of sources a complete flow leaves no slack, read from its residual network.
//!
//! A set is *tight* if its supply is all that it can send by the horizon. That is so exactly when no augmenting path
//! leaves it, so the tight sets are the closed sets of the residual network (Picard and Queyranne, *On the Structure of
//! All Minimum Cuts in a Network*, 1980).

use super::flow::{QueueingFlow, Thresholds};
use super::guide::Guide;
use super::push::Pusher;
use super::search::ForwardSearch;
use super::start::ticks_for;
use crate::math::{Int, StepFunction};
use crate::model::{Control, Error, with_int};
use crate::over_time::residual::residual_bits;
use crate::reduce::{Component, Inflows};

/// The search for the least set could lap a cycle until the horizon. If it ends early, it only finds fewer sources.
const LABELS_PER_NODE: usize = 200;

/// Every tight set has the sources of `least`, and none beyond those of `most`.
pub(crate) struct TightSets {
    pub least: Vec<usize>,
    pub most: Vec<usize>,
}

/// The tight sets at the last arrival of `flow`, which must be the least horizon. `None` if there are several sinks, a
/// rate is not whole, or no source is in all of the sets.
pub(crate) fn tight_sets(component: &Component, flow: &Inflows, control: Control) -> Result<Option<TightSets>, Error> {
    let is_whole = flow.iter().flat_map(StepFunction::breakpoints).all(|(_, rate)| rate.is_integer());
    let Some(sink) = component.only_sink().filter(|_| is_whole) else { return Ok(None) };
    let sources = component.terminals().filter(|&node| node != sink).collect();
    let (horizon, ticks) = (component.last_arrival(flow), ticks_for(flow)?);
    with_int!(residual_bits(component, &ticks, &horizon.ceil().numerator()), I => {
        extremes(QueueingFlow::<I>::with_queues(component, &ticks, &horizon, flow), sources, sink, control)
    })
}

fn extremes<I: Int>(
    mut flow: QueueingFlow<I>,
    sources: Vec<usize>,
    sink: usize,
    control: Control,
) -> Result<Option<TightSets>, Error> {
    let most = cut_off(&mut flow, sources, sink, control)?;
    // The sources that cannot reach one of a tight set are a smaller tight set.
    let (mut smaller, mut core) = (most.clone(), None);
    while let Some(&source) = smaller.first() {
        (smaller, core) = (cut_off(&mut flow, smaller, source, control)?, Some(source));
    }
    let Some(core) = core else { return Ok(None) };
    if !cut_off(&mut flow, most.clone(), core, control)?.is_empty() {
        return Ok(None);
    }
    let mut search = ForwardSearch::new(flow.supply.len());
    search.flood(&flow, core, LABELS_PER_NODE * flow.supply.len());
    let least = most.iter().copied().filter(|&source| search.reached(source) == I::ZERO).collect();
    Ok(Some(TightSets { least, most }))
}

/// Those of `sources` that could send nothing more to the terminal `target` if it had a deficit.
fn cut_off<I: Int>(
    flow: &mut QueueingFlow<I>,
    mut sources: Vec<usize>,
    target: usize,
    control: Control,
) -> Result<Vec<usize>, Error> {
    let (mut guide, mut pusher) = (Guide::new(flow.supply.len()), Pusher::new(flow.supply.len()));
    // A source is in a set if its first tick is.
    let last = if flow.supply[target] > I::ZERO { I::ZERO } else { flow.net.horizon - I::ONE };
    while !guide.search_from(
        flow,
        &[(target, last)],
        Thresholds { amount: I::ONE, gain: I::ZERO },
        &mut pusher,
        control,
    )? {}
    sources.retain(|&source| guide.closing(source) == I::ZERO);
    Ok(sources)
}
