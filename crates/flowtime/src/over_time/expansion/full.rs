//! The least cost by a deadline on the full expansion, which has a slot for each step.

use super::expanded::{ArcFlow, Expanded, ExpandedFlow};
use super::found::Found;
use super::generation::solve_by_generation;
use super::layout::{Layout, Slots, TransitDistances};
use super::lift::{lift_expanded_flow, rising_levels};
use super::size::ExpansionSize;
use crate::graph::cost_bits;
use crate::math::{Big, Int, Number, bits};
use crate::model::{Control, Error, with_int};
use crate::reduce::ScaledNetwork;

/// The last flow found.
struct WarmStart {
    slots: Slots,
    flows: Vec<ArcFlow>,
}

pub(super) struct FullExpansion {
    reach: TransitDistances,
    integral: bool,
    /// Raised until all supplies arrive. It starts above the cost of every route.
    penalty: Big,
    start: Option<WarmStart>,
}

/// A network with costs that are not negative, and a deadline that can be met, in the network's own units.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub scaled: &'a ScaledNetwork,
    pub cost: &'a [Big],
    pub deadline: &'a Number,
}

impl FullExpansion {
    pub fn new(scaled: &ScaledNetwork, cost: &[Big], integral: bool) -> Result<FullExpansion, Error> {
        let penalty = cost.iter().sum::<Big>() + 1;
        Ok(FullExpansion { reach: TransitDistances::new(scaled)?, integral, penalty, start: None })
    }

    pub fn size(&self, scaled: &ScaledNetwork, deadline: &Number) -> Result<ExpansionSize, Error> {
        let slots = Slots::new(scaled, deadline, self.integral);
        let copies = slots.size(scaled, &self.reach);
        let width = self.width(scaled, &slots, &copies);
        ExpansionSize::new(copies, width)
    }

    /// The simplex sees costs of up to twice the penalty.
    fn width(&self, scaled: &ScaledNetwork, slots: &Slots, copies: &Big) -> usize {
        let nodes = usize::try_from(copies).unwrap_or(usize::MAX).min(u32::MAX as usize) + scaled.supply.len();
        cost_bits(nodes, &(&self.penalty * 2)).max(bits(&ample(scaled, slots)) + 2)
    }

    /// A flow whose cost and bound `suffices` accepts; or, if stopped, whatever there is. The size must have been checked.
    ///
    /// It starts from all copies of the arcs that are chosen, and chooses those that it uses.
    pub fn solve(
        &mut self,
        task: Task,
        is_chosen: &mut [bool],
        suffices: &dyn Fn(&Big, &Big) -> bool,
        control: Control,
    ) -> Result<Found, Error> {
        loop {
            let slots = Slots::new(task.scaled, task.deadline, self.integral);
            let width = self.width(task.scaled, &slots, &slots.size(task.scaled, &self.reach));
            let layout = Layout::new(task.scaled, &self.reach, slots);
            let seeds: Vec<usize> = (0..is_chosen.len()).filter(|&arc| is_chosen[arc]).collect();
            let (found, flows) = with_int!(width, I => {
                let (expanded, start) = (self.expanded::<I>(task, &layout), self.start_flows(&layout.slots));
                Ok(self.lift(&expanded, solve_by_generation(&expanded, start, &seeds, suffices, control)))
            })?;
            flows.iter().for_each(|flow| is_chosen[flow.arc] = true);
            self.start = Some(WarmStart { slots: layout.slots, flows });
            if found.flow.is_some() || control.check().is_err() {
                return Ok(found);
            }
            self.penalty *= 256;
        }
    }

    /// A flow for an earlier deadline with the same slots stays a flow: it only starts later.
    fn start_flows(&self, slots: &Slots) -> &[ArcFlow] {
        let fits = |WarmStart { slots: old, .. }: &&WarmStart| {
            old.lengths == slots.lengths && old.ticks_per_step == slots.ticks_per_step && old.deadline <= slots.deadline
        };
        self.start.as_ref().filter(fits).map_or(&[], |start| &start.flows)
    }

    fn expanded<'a, I: Int>(&'a self, Task { scaled, cost, .. }: Task<'a>, layout: &'a Layout) -> Expanded<'a, I> {
        let (slots, ample) = (&layout.slots, ample(scaled, &layout.slots));
        let carried = |capacity: &Option<Big>, length: &Big| {
            I::from_big(&capacity.as_ref().map_or(ample.clone(), |rate| (rate * length).min(ample.clone())))
        };
        Expanded {
            scaled,
            layout,
            order: &self.reach.order,
            terminals: (0..scaled.supply.len()).filter(|&node| !scaled.supply[node].is_zero()).collect(),
            supply: scaled.supply.iter().map(|supply| I::from_big(&(supply * &slots.ticks_per_step))).collect(),
            capacity: (scaled.arcs.iter())
                .map(|arc| slots.lengths.each_ref().map(|length| carried(&arc.capacity, length)))
                .collect(),
            ample: I::from_big(&ample),
            cost: cost.iter().map(I::from_big).collect(),
            penalty: I::from_big(&self.penalty),
        }
    }

    /// Also hands back the flow on the copies.
    fn lift<I: Int>(&self, expanded: &Expanded<I>, found: ExpandedFlow<I>) -> (Found, Vec<ArcFlow>) {
        let Expanded { scaled, layout, .. } = expanded;
        let range = [I::min, I::max].map(|pick| found.price.iter().copied().reduce(pick).unwrap_or(I::ZERO));
        let levels = |node: usize| rising_levels(&self.reach, layout, &found.potential, range, node);
        let flow = found.is_complete.then(|| lift_expanded_flow(scaled, &self.reach, layout, &found.flows));
        let mut lifted = Found { flow, ..Found::nothing(scaled.supply.len()) };
        if found.bound > lifted.bound {
            (lifted.bound, lifted.proof) = (found.bound, (0..scaled.supply.len()).map(levels).collect());
        }
        (lifted, found.flows)
    }
}

fn ample(scaled: &ScaledNetwork, slots: &Slots) -> Big {
    scaled.total_supply() * &slots.ticks_per_step + 1
}
