//! Step 4 of Skutella's algorithm: the quickest transshipment in each component of the admissible network.
//!
//! A horizon suffices exactly when every set of terminals can send its net supply to the rest in time (Klinz). So
//! each set gives a lower bound (`bounds`), and the least horizon is the highest of them. Two independent methods
//! find that set and a schedule that meets its bound: `queueing` and `submodular`.

use rayon::prelude::*;

use super::bounds::set_bounds;
use super::found::{BoundedFlow, Tidiness};
use super::rounds::solve_in_rounds;
use super::submodular::solve_submodular;
use crate::math::Number;
use crate::model::{Control, Error, Method, Setting, Settings};
use crate::reduce::{Component, Contraction, Cut, is_distribution, reverse_component, reverse_cut, reverse_flow};

/// The answer for all components. Times are in steps.
#[derive(Default)]
pub(crate) struct QuickestFlow {
    /// Each component after contraction, with the way back and its flow.
    pub parts: Vec<(Component, Contraction, BoundedFlow)>,
    /// The component with the highest bound.
    pub bottleneck: usize,
    /// The proof of that bound, on the component's original nodes.
    pub cut: Cut,
}

impl QuickestFlow {
    pub fn last_arrival(&self) -> Number {
        self.parts.iter().map(|(component, _, found)| component.last_arrival(&found.flow)).max().unwrap_or_default()
    }
}

pub(crate) fn quickest_flow(
    originals: &[Component],
    settings: &Settings,
    control: Control,
) -> Result<QuickestFlow, Error> {
    if originals.is_empty() {
        return Ok(QuickestFlow::default());
    }
    control.check()?;
    let (contractions, components): (Vec<_>, Vec<_>) = originals.par_iter().map(Contraction::new).unzip();
    let found = match settings.method {
        Method::Auto => by_augmenting(&components, settings, control)?,
        Method::Submodular => by_submodular(&components, settings, control)?,
    };
    let bottleneck = (0..found.len()).max_by_key(|&index| &found[index].cut.horizon).expect("there is a component");
    let (original, Cut { inside, horizon, .. }) = (&originals[bottleneck], &found[bottleneck].cut);
    // The proof is owed even if the work was stopped.
    let cut = set_bounds(original)?.cut_at(
        &contractions[bottleneck].expand_set(original, inside),
        horizon,
        Control::UNWATCHED,
    )?;
    let parts =
        components.into_iter().zip(contractions).zip(found).map(|((component, back), found)| (component, back, found));
    Ok(QuickestFlow { parts: parts.collect(), bottleneck, cut })
}

fn by_augmenting(components: &[Component], settings: &Settings, control: Control) -> Result<Vec<BoundedFlow>, Error> {
    let (mut turned, backwards) = (components.to_vec(), |index: &usize| is_distribution(&components[*index]));
    (0..components.len()).filter(backwards).for_each(|index| reverse_component(&mut turned[index]));
    let mut found = solve_in_rounds(&turned, &|index| !backwards(&index), settings, control)?;
    for index in (0..components.len()).filter(backwards) {
        reverse_flow(&turned[index], &mut found[index].flow);
        reverse_cut(&components[index], &mut found[index].cut);
    }
    Ok(found)
}

/// One component after another, each allowed the highest bound so far.
fn by_submodular(components: &[Component], settings: &Settings, control: Control) -> Result<Vec<BoundedFlow>, Error> {
    if settings.integral {
        let auto = control.monitor.name_of(&Setting::AutoMethod);
        return Err(Error::Unsupported(format!(
            "the submodular method mixes schedules in fractions; use {auto} for an integral one"
        )));
    }
    let mut highest = Number::ZERO;
    let solve = |component| {
        let (cut, flow) = solve_submodular(component, &highest, control)?;
        cut.iter().for_each(|cut| highest = cut.horizon.clone());
        Ok(BoundedFlow { flow, tidiness: Tidiness::Raw, cut: cut.unwrap_or_default() })
    };
    components.iter().map(solve).collect()
}
