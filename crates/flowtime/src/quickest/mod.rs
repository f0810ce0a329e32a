//! Step 4: the quickest transshipment.

pub(crate) mod bounds;
mod queueing;
mod submodular;

use crate::component::{Component, Cut};
use crate::int::Big;
use crate::monitor::Control;
use crate::{Error, Number, Piece, Settings};

/// A schedule for every component, and a lower bound from one of them. Times are in steps.
#[derive(Default)]
pub(crate) struct Quickest {
    /// The pieces of each arc of each component.
    pub flows: Vec<Vec<Vec<Piece>>>,
    /// The component that `cut` lies in.
    pub bottleneck: usize,
    pub cut: Cut,
}

pub(crate) fn quickest(components: &[Component], _settings: &Settings, control: Control) -> Result<Quickest, Error> {
    let mut result = Quickest::default();
    let mut all = Vec::new();
    let start = std::time::Instant::now();
    for (index, component) in components.iter().enumerate() {
        let mut bounds = bounds::bounds(component)?;
        let inside: Vec<bool> = component.supply.iter().map(|s| *s > Big::ZERO).collect();
        if let Some(cut) = bounds.improve(&inside, &result.cut.horizon, control)? {
            (result.cut, result.bottleneck) = (cut, index);
        }
        all.push(bounds);
    }
    if crate::knob!("V", 0.0) > 0.0 {
        eprintln!("{} components, first bounds {:?}", all.len(), start.elapsed());
    }
    for (index, (component, bounds)) in components.iter().zip(&mut all).enumerate() {
        let known: Number = result.cut.horizon.clone();
        result.flows.push(queueing::solve(component, bounds.as_mut(), &mut result.cut, control)?);
        if result.cut.horizon > known {
            result.bottleneck = index;
        }
    }
    Ok(result)
}
