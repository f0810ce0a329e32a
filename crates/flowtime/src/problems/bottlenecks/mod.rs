//! Which arcs to widen: the horizon saved per unit of added capacity.
//!
//! A cut *binds* if its bound is the least horizon. Added capacity on an arc lets more across it for as long as the
//! arc's window lasts, and each unit of time saved takes the cut's rate away. So by that cut alone, the saving is the
//! window over the rate. The real saving is the least over all cuts that bind, and [`probe`] looks for those.

mod changing;
mod probe;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use self::changing::bottlenecks_changing;
use self::probe::{Prober, ScaledBindingCut};
use super::transshipment::solution::Derivation;
use super::transshipment::solve_then;
use crate::model::{
    BindingCut, Bottlenecks, Control, Error, Monitor, Network, NodeId, Outcome, Place, Settings, Solution, Widening,
};

/// Solves, and ranks the arcs and nodes of the binding cut by the horizon that added capacity would save.
///
/// To find other cuts that bind, it solves again up to `checks` times, each for the best place that is not yet
/// confirmed. If that is stopped, the remaining places stay unconfirmed.
///
/// ```
/// use flowtime::{Network, Number, Place, Settings};
///
/// let mut builder = Network::builder();
/// let [town, bridge, hill] = ["town", "bridge", "hill"].map(|name| builder.node(name));
/// let narrow = builder.arc(town, bridge, 2, 1, 0)?; // capacity, transit, cost
/// builder.arc(bridge, hill, 9, 1, 0)?;
/// builder.supply(town, 20).supply(hill, -20);
///
/// let found = flowtime::bottlenecks(&builder.build()?, 10, &Settings::default(), &())?.solved().unwrap();
/// assert_eq!((found.widenings[0].place, &found.widenings[0].saving), (Place::Arc(narrow), &Number::from(5)));
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn bottlenecks(
    network: &Network,
    checks: usize,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome<Bottlenecks>, Error> {
    settings.refuse_variants("bottlenecks")?;
    let control = Control::new(monitor, settings.time_limit);
    if network.is_changing() {
        return bottlenecks_changing(network, checks, settings, control);
    }
    solve_then(network, settings, control, |solution, derivation| {
        if !solution.is_optimal() {
            return Err(Error::Stopped);
        }
        if solution.horizon.is_zero() {
            return Ok(Bottlenecks { solution, ..Bottlenecks::default() });
        }
        let control = control.in_steps_of(&derivation.scaled.units.step);
        let mut ranking = Ranking::new(&derivation)?;
        match settings.in_threads(|| ranking.check(checks, &Prober::new(&derivation, settings, checks, control)?)) {
            Ok(()) | Err(Error::Stopped) => Ok(ranking.lift(network, &derivation, solution)),
            Err(error) => Err(error),
        }
    })
}

/// Savings in steps per unit of scaled rate.
struct Ranking {
    /// The bottleneck component's arcs that its cut crosses, with their widenings.
    places: Vec<(usize, Widening)>,
    cuts: Vec<ScaledBindingCut>,
}

impl Ranking {
    fn new(derivation: &Derivation) -> Result<Ranking, Error> {
        let Derivation { scaled, admissible, bottleneck, cut, .. } = *derivation;
        // The first cut is owed even if the work is stopped.
        let first = ScaledBindingCut::new(admissible, bottleneck, cut.clone(), Control::UNWATCHED)?;
        let places = admissible.placements[bottleneck].arcs.iter().enumerate().map(|(local, &arc)| {
            let arc = &scaled.arcs[arc as usize];
            let place = arc.origin.map_or(Place::Node(NodeId(arc.tail)), Place::Arc);
            (local, Widening::new(place, first.saving(derivation, local)))
        });
        Ok(Ranking {
            places: places.filter(|(_, widening)| widening.saving.is_positive()).collect(),
            cuts: vec![first],
        })
    }

    fn check(&mut self, checks: usize, prober: &Prober) -> Result<(), Error> {
        if let Some(other) = prober.other_component()? {
            self.add(other, prober.derivation);
        }
        // Most savings that are not real fall to a second cut around the same set, which is found without solving.
        let (mut screened, mut solves) = (BTreeSet::new(), 0);
        while solves < checks {
            self.sort();
            let Some(next) = self.places.iter().take(checks).position(|(_, widening)| !widening.is_confirmed) else {
                return Ok(());
            };
            let arc = self.places[next].0;
            let any_set = !screened.insert(arc);
            self.add(prober.widen(arc, &self.cuts[0], any_set)?, prober.derivation);
            self.places[next].1.is_confirmed |= any_set;
            solves += usize::from(any_set);
        }
        Ok(())
    }

    /// Keeps `binding` if it lowers a saving.
    fn add(&mut self, binding: ScaledBindingCut, derivation: &Derivation) {
        let mut lowers = false;
        for (arc, widening) in &mut self.places {
            let saving = binding.saving(derivation, *arc);
            if saving < widening.saving {
                (lowers, widening.is_confirmed) = (true, widening.is_confirmed || saving.is_zero());
                widening.saving = saving;
            }
        }
        self.cuts.extend(lowers.then_some(binding));
    }

    fn sort(&mut self) {
        self.places.sort_by_cached_key(|(_, widening)| {
            (Reverse((widening.saving.clone(), widening.apparent_saving.clone())), widening.place)
        });
    }

    fn lift(mut self, network: &Network, derivation: &Derivation, solution: Solution) -> Bottlenecks {
        self.sort();
        let unit = &derivation.scaled.units.step / &derivation.scaled.units.rate;
        let widenings = self.places.into_iter().map(|(_, widening)| Widening {
            saving: &widening.saving * &unit,
            apparent_saving: &widening.apparent_saving * &unit,
            ..widening
        });
        let cuts = self.cuts.iter().map(|binding| {
            let lift = |cut| Derivation { bottleneck: binding.component, cut, ..*derivation }.lift_cut(network);
            let ((terminals, cut), (_, earlier)) = (lift(&binding.cut), lift(&binding.earlier));
            BindingCut { terminals, cut, earlier }
        });
        Bottlenecks { solution, widenings: widenings.collect(), cuts: cuts.collect(), cuts_over_time: Vec::new() }
    }
}
