//! Finding the cuts that bind, by solving again with one arc a little wider.

use crate::math::{Big, Number};
use crate::model::{Control, Error, Settings};
use crate::over_time::{TightSets, quickest_flow, set_bounds, tight_sets};
use crate::problems::transshipment::solution::Derivation;
use crate::reduce::{AdmissibleNetwork, Component, Cut};

/// A probe adds one part in this many of the cut's rate. If that is too much, it takes as small a part of that.
const PARTS: i64 = 256;

/// A cut whose bound is the least horizon.
pub(super) struct ScaledBindingCut {
    pub component: usize,
    pub cut: Cut,
    /// The least cut around the same set at the start of the horizon's step.
    pub earlier: Cut,
    /// How fast what can leave the set grows between the two.
    rate: Number,
}

impl ScaledBindingCut {
    pub fn new(
        admissible: &AdmissibleNetwork,
        index: usize,
        cut: Cut,
        control: Control,
    ) -> Result<ScaledBindingCut, Error> {
        let component = &admissible.components[index];
        let earlier = set_bounds(component)?.cut_at(&cut.inside, &(cut.horizon.ceil() - Number::ONE), control)?;
        let rest = Number::from_big(component.net_supply(&cut.inside)) - component.cut_capacity(&earlier.times);
        Ok(ScaledBindingCut { component: index, rate: rest / (&cut.horizon - &earlier.horizon), cut, earlier })
    }

    /// The saving by this cut for an arc of the bottleneck's component.
    pub fn saving(&self, derivation: &Derivation, arc: usize) -> Number {
        if self.component != derivation.bottleneck {
            return Number::ZERO;
        }
        derivation.admissible.components[self.component].window(arc, &self.cut.times) / &self.rate
    }
}

pub(super) struct Prober<'a> {
    pub derivation: &'a Derivation<'a>,
    settings: Settings,
    /// If known, the sources that are in every set that binds, and those that are in any.
    tight: Option<TightSets>,
    control: Control<'a>,
}

impl<'a> Prober<'a> {
    /// For up to `checks` solves.
    pub fn new(
        derivation: &'a Derivation<'a>,
        settings: &Settings,
        checks: usize,
        control: Control<'a>,
    ) -> Result<Self, Error> {
        let (component, contraction, found) = &derivation.quickest.parts[derivation.bottleneck];
        let is_of_use = checks > 0 && component.last_arrival(&found.flow) == derivation.cut.horizon;
        let mut tight = match is_of_use.then(|| tight_sets(component, &found.flow, control)) {
            None | Some(Err(Error::NumbersTooLong { .. })) => None,
            Some(tight) => tight?,
        };
        for source in tight.iter_mut().flat_map(|TightSets { least, most }| least.iter_mut().chain(most)) {
            *source = contraction.original_node(*source);
        }
        Ok(Prober { derivation, settings: Settings { is_untidy: true, ..settings.clone() }, tight, control })
    }

    /// A cut that binds in another component, if there is one.
    pub fn other_component(&self) -> Result<Option<ScaledBindingCut>, Error> {
        let Derivation { admissible, bottleneck, cut, .. } = *self.derivation;
        let mut others = admissible.components.clone();
        others.remove(bottleneck);
        let (index, other) = self.worst_cut(&others)?;
        let index = index + usize::from(index >= bottleneck);
        (other.horizon == cut.horizon)
            .then(|| ScaledBindingCut::new(admissible, index, other, self.control))
            .transpose()
    }

    /// The cut that binds now and is still the worst once `arc` is a little wider. Among the cuts around the set of
    /// `first` alone, which takes no more than a static flow, unless `any_set`.
    pub fn widen(&self, arc: usize, first: &ScaledBindingCut, any_set: bool) -> Result<ScaledBindingCut, Error> {
        let (admissible, mut added) = (self.derivation.admissible, first.rate.clone());
        let component = &admissible.components[first.component];
        loop {
            added = added / Number::from(PARTS);
            // Short numbers keep the solve quick.
            let (parts, mut wider) = ((Number::ONE / &added).ceil().numerator(), component.clone());
            wider.capacity.iter_mut().chain(&mut wider.supply).for_each(|value| *value *= &parts);
            wider.capacity[arc] += added.floor().numerator().max(Big::ONE);
            let worst = if any_set { &self.worst_set(&wider)? } else { &first.cut.inside };
            let found = set_bounds(&wider)?.cut_at(worst, &first.cut.horizon, self.control)?;
            if component.cut_capacity(&found.times) == Number::from_big(component.net_supply(&found.inside)) {
                return ScaledBindingCut::new(admissible, first.component, found, self.control);
            }
        }
    }

    /// The worst set of `wider` among those that may bind. The sources that all of these share count as one, and those
    /// that none has are left out, so that few terminals remain.
    fn worst_set(&self, wider: &Component) -> Result<Vec<bool>, Error> {
        let Some(TightSets { least, most }) = &self.tight else {
            return Ok(self.worst_cut(std::slice::from_ref(wider))?.1.inside);
        };
        let mut inside = vec![false; wider.supply.len()];
        if least.len() < most.len() {
            let mut merged = Component { supply: vec![Big::ZERO; inside.len()], ..wider.clone() };
            most.iter().for_each(|&source| merged.supply[source] = wider.supply[source].clone());
            let (demand, plenty) = (merged.total_supply(), wider.capacity.iter().sum::<Big>());
            let shared = least.iter().map(|&source| std::mem::take(&mut merged.supply[source])).sum();
            let shared = merged.add_node(shared);
            least.iter().for_each(|&source| merged.add_arc(shared, source as u32, plenty.clone(), Big::ZERO));
            wider
                .terminals()
                .filter(|&node| wider.supply[node] < Big::ZERO)
                .for_each(|sink| merged.supply[sink] = -&demand);
            inside = self.worst_cut(&[merged])?.1.inside;
            if inside.pop() == Some(false) {
                return Ok(inside);
            }
        }
        least.iter().for_each(|&source| inside[source] = true);
        Ok(inside)
    }

    /// The worst cut of `components`, and the one that it lies in.
    fn worst_cut(&self, components: &[Component]) -> Result<(usize, Cut), Error> {
        let found = quickest_flow(components, &self.settings, self.control)?;
        // Work that was stopped may have found a schedule, but not the worst cut.
        if found.last_arrival() > found.cut.horizon {
            return Err(Error::Stopped);
        }
        Ok((found.bottleneck, found.cut))
    }
}
