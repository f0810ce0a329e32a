//! The least cost by a deadline in one network: which method finds it, and the way to and from that method's units.
//!
//! Costs are reduced by the potentials of the cheapest static flow, so none is negative. Time counts in ticks.

use std::time::Instant;

use super::found::{Found, Levels};
use super::full::{FullExpansion, Task};
use super::handover::Handover;
use super::refinement::Refinement;
use super::size::ExpansionSize;
use crate::math::{Big, Number};
use crate::model::{Control, Error, Network, Outcome};
use crate::reduce::{CheapestFlow, Inflows, ScaledNetwork, ScaledPrices, ScalingOptions, cheapest_flow};

/// A flow for a deadline, and a lower bound on the cost of every one.
pub(crate) struct BoundedCost {
    /// The network of `flow` and `prices`.
    pub scaled: ScaledNetwork,
    /// `None` if the work was stopped before there was one, or if the known cost is close enough to the bound.
    pub flow: Option<Inflows>,
    /// In the network's units.
    pub bound: Number,
    pub prices: ScaledPrices,
}

/// How far refining has come.
pub(crate) struct Refined {
    pub best: BoundedCost,
    /// Whether the full expansion should take over. It then fits in memory.
    pub wants_full: bool,
}

/// A deadline that can be met, and when to give up on it.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub deadline: &'a Number,
    /// The share of the bound by which a cost may pass it.
    pub gap: &'a Number,
    /// The cost of a schedule that the caller has.
    pub known_cost: Option<&'a Number>,
    /// From when a time limit is near enough for dearer schedules to be worth finding on the way.
    pub hurry_from: Option<Instant>,
    /// In bytes.
    pub memory_limit: u64,
    /// What to do about an expansion past that limit, given how many copies of a full one would fit.
    pub advice: &'a (dyn Fn(u64) -> String + Sync),
}

pub(crate) struct Expander {
    scaled: ScaledNetwork,
    cheapest: CheapestFlow,
    /// For each arc, whether the methods start with it: those of the static flow, and those that earlier deadlines needed.
    is_chosen: Vec<bool>,
    full: FullExpansion,
}

impl Expander {
    pub fn new(network: &Network, integral: bool, control: Control) -> Result<Outcome<Expander>, Error> {
        let scaled = ScaledNetwork::new(network, ScalingOptions { ignore_costs: false, integral })?;
        cheapest_flow(&scaled, control)?.try_map(|cheapest| {
            let is_chosen = cheapest.flow.iter().map(|flow| !flow.is_zero()).collect();
            let full = FullExpansion::new(&scaled, &cheapest.reduced_cost, integral)?;
            Ok(Expander { scaled, cheapest, is_chosen, full })
        })
    }

    /// The time of which all transit times are multiples.
    pub fn step(&self) -> &Number {
        &self.scaled.units.step
    }

    /// The most copies that one slot has.
    pub fn slot_size(&self) -> usize {
        let ScaledNetwork { arcs, supply, .. } = &self.scaled;
        arcs.len() + supply.len() + supply.iter().filter(|supply| !supply.is_zero()).count()
    }

    /// The bound that holds for every deadline.
    pub fn static_bound(&self) -> BoundedCost {
        self.lift(self.scaled.clone(), Found::nothing(self.scaled.supply.len()))
    }

    /// Refines time until the `goal` is reached, the work is stopped, or a full expansion of `full_size` is the quicker
    /// way on or the only one.
    pub fn refine(&mut self, goal: Goal, full_size: Option<ExpansionSize>, control: Control) -> Result<Refined, Error> {
        let (scaled, times) = self.in_ticks(goal.deadline);
        let (costs, limit) = (self.costs(&scaled), goal.memory_limit);
        let advice = |_| (goal.advice)(full_size.as_ref().map_or(0, |full| full.allowed(limit)));
        let known = goal.known_cost.map(|cost| costs.reduced(cost));
        let handover =
            full_size.as_ref().filter(|full| full.fits(limit)).map(|full| Handover { full, ticks_per_step: &times[1] });
        let mut refinement =
            Refinement::new(&scaled, &self.cheapest.reduced_cost, times.each_ref(), &mut self.is_chosen);
        let wants_full = loop {
            let best = refinement.best.as_ref().map(|(_, cost)| cost).into_iter().chain(&known).min();
            if best.is_some_and(|cost| costs.is_within(cost, &refinement.bound, goal.gap)) {
                break false;
            }
            let copies = refinement.copies();
            let size = ExpansionSize::coarse(copies);
            if handover.is_some_and(|handover| handover.is_due(copies, refinement.least_copies()) || !size.fits(limit))
            {
                break true;
            }
            size.check(limit, &format!("the deadline {}", goal.deadline), advice)?;
            control.report("refining the time expansion", None, None);
            let patience = handover.map_or(usize::MAX, |handover| handover.patience(copies));
            let is_hurried = goal.hurry_from.is_some_and(|start| Instant::now() >= start);
            match refinement.round(is_hurried || goal.gap.is_positive(), patience, control) {
                Ok(true) => {}
                Ok(false) => break true,
                Err(Error::Stopped) => break false,
                Err(error) => return Err(error),
            }
        };
        let found = refinement.into_found();
        Ok(Refined { best: self.lift(scaled, found), wants_full })
    }

    /// Reaches the `goal` in a network that does not change over time, by whichever method suits it.
    pub fn solve(&mut self, goal: Goal, control: Control) -> Result<BoundedCost, Error> {
        let Refined { best, wants_full } =
            self.refine(goal, self.full.size(&self.scaled, goal.deadline).ok(), control)?;
        if !wants_full {
            return Ok(best);
        }
        let costs = self.costs(&best.scaled);
        let suffices = |cost: &Big, bound: &Big| costs.is_within(cost, bound, goal.gap);
        let task = Task { scaled: &self.scaled, cost: &self.cheapest.reduced_cost, deadline: goal.deadline };
        let found = self.full.solve(task, &mut self.is_chosen, &suffices, control)?;
        // After a stop, what refining found may still be the best.
        let mut last = self.lift(best.scaled, found);
        if last.bound < best.bound {
            (last.bound, last.prices) = (best.bound, best.prices);
        }
        Ok(BoundedCost { flow: last.flow.or(best.flow), ..last })
    }

    /// The network with a tick for its step; and the `deadline` and the old step in ticks.
    fn in_ticks(&self, deadline: &Number) -> (ScaledNetwork, [Big; 2]) {
        let (steps, mut scaled) = (deadline / self.step(), self.scaled.clone());
        let ticks = steps.denominator();
        let changes = scaled.periods.values_mut().flatten().map(|(start, _)| start);
        let times = scaled.arcs.iter_mut().map(|arc| &mut arc.transit).chain(changes);
        times.chain(&mut scaled.supply).for_each(|value| *value *= &ticks);
        scaled.units.step = self.step() / Number::from_big(ticks.clone());
        (scaled, [steps.numerator(), ticks])
    }

    fn costs(&self, scaled: &ScaledNetwork) -> CostScale {
        let least = scaled.supply.iter().zip(&self.cheapest.potential).map(|(supply, potential)| supply * potential);
        CostScale { least: least.sum(), unit: &scaled.units.cost * scaled.units.amount() }
    }

    fn lift(&self, scaled: ScaledNetwork, Found { flow, bound, proof }: Found) -> BoundedCost {
        let lift = |(levels, potential): (Levels, &Big)| {
            let level = |(start, value)| (start, Number::from_big(value + potential) * &scaled.units.cost);
            levels.into_iter().map(level).collect()
        };
        let prices = proof.into_iter().zip(&self.cheapest.potential).map(lift).collect();
        BoundedCost { bound: self.costs(&scaled).real(&bound), scaled, flow, prices }
    }
}

/// What the reduced cost of a flow stands for.
struct CostScale {
    /// The cost of the cheapest static flow, which the reduction takes off.
    least: Big,
    unit: Number,
}

impl CostScale {
    /// In the network's units.
    fn real(&self, reduced: &Big) -> Number {
        Number::from_big(reduced + &self.least) * &self.unit
    }

    /// The reverse, rounded up.
    fn reduced(&self, real: &Number) -> Big {
        (real / &self.unit).ceil().numerator() - &self.least
    }

    /// Whether a reduced `cost` passes the reduced `bound` by no more than the share `gap` of the real one.
    fn is_within(&self, cost: &Big, bound: &Big, gap: &Number) -> bool {
        Number::from_big(cost - bound) <= Number::from_big(bound + &self.least).abs() * gap
    }
}
