//! Step 4 of Skutella's algorithm: the quickest transshipment in each component of the admissible network.
//!
//! A horizon suffices exactly when every set of terminals can send its net supply to the rest in time (Klinz). So
//! each set gives a lower bound ([`bounds`]), and the least horizon is the highest of them. Two independent methods
//! find that set and a schedule that meets its bound: [`rounds`] of augmenting paths, and [`submodular`].

mod attempt;
pub(crate) mod bounds;
pub(crate) mod contraction;
mod mirror;
mod part;
pub(crate) mod queueing;
mod rounds;
mod submodular;

use rayon::prelude::*;

use self::contraction::Contraction;
use crate::component::{Component, Cut};
use crate::monitor::Control;
use crate::no_wait::without_waiting;
use crate::{Error, Method, Number, Piece, Settings};

/// A schedule for every component, and a lower bound from one of them. Times are in steps.
#[derive(Default)]
pub(crate) struct Quickest {
    /// The pieces of each arc of each component.
    pub flows: Vec<Vec<Vec<Piece>>>,
    /// The component that `cut` lies in.
    pub bottleneck: usize,
    pub cut: Cut,
}

pub(crate) fn quickest(originals: &[Component], settings: &Settings, control: Control) -> Result<Quickest, Error> {
    if originals.is_empty() {
        return Ok(Quickest::default());
    }
    let (contractions, components): (Vec<_>, Vec<_>) = originals.par_iter().map(Contraction::new).unzip();
    let mut quickest = match settings.method {
        Method::Auto => by_augmenting(&components, settings, control)?,
        Method::Submodular => by_submodular(&components, settings, control)?,
    };
    // The submodular method's schedules never wait.
    if settings.no_wait && settings.method == Method::Auto {
        quickest.flows = remove_waiting(&components, &mut quickest, control)?;
    }

    let Quickest { flows, bottleneck, cut } = quickest;
    let expand = |((flow, contraction), original): ((_, &Contraction), _)| contraction.expand_flow(original, flow);
    let (original, inside) = (&originals[bottleneck], &cut.inside);
    // The proof is owed even if the work was stopped.
    let prove = || {
        bounds::bounds(original)?.cut_at(
            &contractions[bottleneck].expand_set(original, inside),
            &cut.horizon,
            Control::new(&(), None),
        )
    };
    let (flows, cut) = rayon::join(|| flows.into_iter().zip(&contractions).zip(originals).map(expand).collect(), prove);
    Ok(Quickest { flows, bottleneck, cut: cut? })
}

fn by_augmenting(components: &[Component], settings: &Settings, control: Control) -> Result<Quickest, Error> {
    let (mut turned, backwards) = (components.to_vec(), |index: &usize| mirror::is_distribution(&components[*index]));
    (0..components.len()).filter(backwards).for_each(|index| mirror::reverse(&mut turned[index]));
    let mut quickest = rounds::solve(&turned, settings, control)?;
    for index in (0..components.len()).filter(backwards) {
        mirror::reverse_flow(&turned[index], &mut quickest.flows[index]);
    }
    if backwards(&quickest.bottleneck) {
        mirror::reverse_cut(&components[quickest.bottleneck], &mut quickest.cut);
    }
    Ok(quickest)
}

/// One component after another, each allowed the highest bound so far.
fn by_submodular(components: &[Component], settings: &Settings, control: Control) -> Result<Quickest, Error> {
    if settings.integral {
        let message = "the submodular method mixes schedules in fractions; use the method auto for an integral one";
        return Err(Error::Unsupported(message.to_owned()));
    }
    let mut quickest = Quickest::default();
    for (index, component) in components.iter().enumerate() {
        let (cut, flow) = submodular::solve(component, &quickest.cut.horizon, control)?;
        quickest.flows.push(flow);
        if let Some(cut) = cut {
            (quickest.bottleneck, quickest.cut) = (index, cut);
        }
    }
    Ok(quickest)
}

fn remove_waiting(
    components: &[Component],
    quickest: &mut Quickest,
    control: Control,
) -> Result<Vec<Vec<Vec<Piece>>>, Error> {
    let flows = std::mem::take(&mut quickest.flows);
    let arrivals = components.iter().zip(&flows).map(|(component, flow)| component.last_arrival(flow));
    let horizon: Number = arrivals.max().unwrap_or_default();
    control.report("removing the waits", Some(quickest.cut.horizon.clone()), Some(horizon.clone()));
    let cut = |index| (index == quickest.bottleneck).then_some(&quickest.cut);
    let parts = components.par_iter().zip(flows).enumerate();
    parts.map(|(index, (component, flow))| without_waiting(component, &horizon, cut(index), flow, control)).collect()
}
