//! Augmenting paths without waiting that carry all that they have room for, at any time.
//!
//! Method: A* in the time-expanded network with capacity scaling. A label holds the *wave* that can reach a node along one
//! walk from the root. Unlike rectangles, waves use up slivers of room, so they finish a flow that is nearly full, and
//! suit a few large terminals. But each path may add many rows.
//!
//! Invariant: no node is labelled twice for the same tick, so a path never counts on the same room twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::hubs::HubFlow;
use crate::math::{Int, StepFunction};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// How often one search may label a node, at first. Without a limit, a narrow wave could go round a cycle until the
/// horizon.
const FIRST_VISIT_LIMIT: u32 = 64;
/// The guide is renewed after this many hops have been tried for each node, which keeps its share of the work small.
const HOPS_PER_GUIDE: usize = 4;
/// How many hops are tried between two questions to the [`Control`].
const HOPS_PER_CHECK: usize = 256;
/// What a leg counts for coming back to a node, in millionths of the horizon: it does so only if there is no other way.
const LOOP_LENGTH: i64 = 1_000_000;

struct Label<I> {
    node: usize,
    /// The label before this one, and the position of the hop from there. `None` at the root.
    parent: Option<(usize, usize)>,
    arriving: StepFunction<I>,
    length: i64,
}

pub(super) struct WaveSender<'a, I> {
    flow: &'a mut HubFlow<I>,
    /// For each arc, whether the searches may use it.
    is_allowed: Vec<bool>,
    control: Control<'a>,
    labels: Vec<Label<I>>,
    /// Hops yet to try, each with its label, by the estimated length of the whole path.
    queue: BinaryHeap<Reverse<(i64, usize, usize)>>,
    /// For each node, 1 at the ticks for which this search has labelled it, and the failed searches of this phase have.
    reached: Vec<StepFunction<I>>,
    abandoned: Vec<StepFunction<I>>,
    visits: Vec<u32>,
    visit_limit: u32,
    met_visit_limit: bool,
    /// The distance from each node to a deficit, whatever the time.
    guide: Vec<i64>,
    hops_since_guide: usize,
    /// How many more hops may be tried.
    budget: usize,
    scratch: Vec<(I, I)>,
}

impl<'a, I: Int> WaveSender<'a, I> {
    pub fn new(flow: &'a mut HubFlow<I>, is_allowed: Vec<bool>, budget: usize, control: Control<'a>) -> Self {
        let nodes = flow.excess.len();
        WaveSender {
            flow,
            is_allowed,
            control,
            labels: Vec::new(),
            queue: BinaryHeap::new(),
            reached: vec![StepFunction::ZERO; nodes],
            abandoned: vec![StepFunction::ZERO; nodes],
            visits: vec![0; nodes],
            visit_limit: FIRST_VISIT_LIMIT,
            met_visit_limit: false,
            guide: Vec::new(),
            hops_since_guide: 0,
            budget,
            scratch: Vec::new(),
        }
    }

    /// Augments, large amounts first, until no hub has an excess, no path is left, or the budget is spent. Returns what is
    /// left of that. It counts as spent once there are more than `most_rows`.
    pub fn run(mut self, most_rows: Option<usize>) -> Result<usize, Error> {
        let mut threshold = I::MAX;
        while let Some(largest) = self.flow.senders().map(|hub| self.flow.excess[hub]).max().filter(|_| self.budget > 0)
        {
            threshold = (threshold.min(largest) / I::from_i64(4)).max(I::ONE);
            if !self.phase(threshold, most_rows)? && threshold == I::ONE {
                if !self.met_visit_limit {
                    break;
                }
                self.visit_limit = self.visit_limit.saturating_mul(2);
            }
        }
        Ok(self.budget)
    }

    /// Augments along the paths that carry `threshold` or their root's whole excess. Returns whether there were any.
    fn phase(&mut self, threshold: I, most_rows: Option<usize>) -> Result<bool, Error> {
        self.abandoned.iter_mut().for_each(StepFunction::clear);
        self.met_visit_limit = false;
        self.renew_guide();
        // The farthest hubs have the least choice of times.
        let (mut roots, mut has_sent): (Vec<usize>, _) = (self.flow.senders().collect(), false);
        roots.sort_by_key(|&hub| Reverse(self.guide[hub]));
        for root in roots {
            while self.flow.excess[root] > I::ZERO && self.budget > 0 {
                if !self.find(root, threshold.min(self.flow.excess[root]))? {
                    // Later searches are spared the ground that this one covered in vain.
                    for label in &self.labels {
                        let reached = std::mem::replace(&mut self.reached[label.node], StepFunction::ZERO);
                        self.abandoned[label.node].combine(&reached, I::max, &mut self.scratch);
                    }
                    break;
                }
                self.augment(root);
                has_sent = true;
                if self.flow.ledger.has_more_rows(most_rows) {
                    self.budget = 0;
                }
            }
        }
        Ok(has_sent)
    }

    fn may_take(&self, hop: &Hop<I>) -> bool {
        self.is_allowed[hop.arc as usize] && self.flow.may_take(hop, I::ONE)
    }

    fn renew_guide(&mut self) {
        let length = |hop: &Hop<I>| self.may_take(hop).then(|| self.flow.length[hop.arc as usize]);
        let distances = self.flow.ways_to_deficits(length).distance;
        (self.guide, self.hops_since_guide) = (distances.into_iter().map(|distance| distance.0).collect(), 0);
    }

    /// Whether a path to a hub with a deficit carries at least `amount`. It ends with the last label.
    fn find(&mut self, root: usize, amount: I) -> Result<bool, Error> {
        self.queue.clear();
        for Label { node, .. } in self.labels.drain(..) {
            self.reached[node].clear();
            self.visits[node] = 0;
        }
        if self.hops_since_guide > HOPS_PER_GUIDE * self.guide.len() {
            self.renew_guide();
        }
        let (mut always, mut wave, mut new) = (self.flow.always(), StepFunction::ZERO, StepFunction::ZERO);
        self.add_label(Label { node: root, parent: None, arriving: StepFunction::ZERO, length: 0 }, &always);
        while let Some(Reverse((estimate, index, position))) = self.queue.pop().filter(|_| self.budget > 0) {
            (self.hops_since_guide, self.budget) = (self.hops_since_guide + 1, self.budget - 1);
            if self.budget.is_multiple_of(HOPS_PER_CHECK) {
                self.control.check()?;
            }
            let (hop, first_hub) = (self.flow.net.hops[position], self.flow.first_hub);
            let (node, label) = (hop.to as usize, &mut self.labels[index]);
            let length = estimate - self.guide[node];
            self.flow.net.cross(
                &hop,
                if label.node >= first_hub { &mut always } else { &mut label.arriving },
                &mut wave,
            );
            for taken in [&self.abandoned[node], &self.reached[node]].into_iter().filter(|taken| !taken.is_zero()) {
                taken.limit(&wave, I::ZERO..I::MAX, |mark| if mark == I::ZERO { I::MAX } else { I::ZERO }, &mut new);
                std::mem::swap(&mut wave, &mut new);
            }
            if wave.amount_up_to(amount) < amount {
                continue;
            } else if self.visits[node] == self.visit_limit {
                self.met_visit_limit = true;
                continue;
            }
            let label = Label { node, parent: Some((index, position)), arriving: wave.clone(), length };
            self.add_label(label, if node >= first_hub { &always } else { &wave });
            if self.flow.excess[node] < I::ZERO {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Records that the node of `label` is reached at the times of `when`, and queues the hops that leave it.
    fn add_label(&mut self, label: Label<I>, when: &StepFunction<I>) {
        let (node, hops) = (label.node, &self.flow.net.hops);
        self.visits[node] += 1;
        self.reached[node].combine(when, |mark, rate| mark.max(rate.min(I::ONE)), &mut self.scratch);
        // The way back leads only to times already labelled, except from a hub.
        let came_by = label.parent.filter(|_| node < self.flow.first_hub).map(|(_, position)| hops[position].arc);
        for position in self.flow.net.hops_from(node) {
            let hop = &hops[position];
            if Some(hop.arc) != came_by && self.may_take(hop) && self.guide[hop.to as usize] < i64::MAX {
                let extra = if self.has_passed(&label, hop.to as usize) { LOOP_LENGTH } else { 0 };
                let length = label.length + self.flow.length[hop.arc as usize] + extra;
                let estimate = self.guide[hop.to as usize] + length;
                self.queue.push(Reverse((estimate, self.labels.len(), position)));
            }
        }
        self.labels.push(label);
    }

    /// Whether the leg of `label` has passed `node`.
    fn has_passed(&self, label: &Label<I>, node: usize) -> bool {
        let walk = std::iter::successors(Some(label), |label| label.parent.map(|(parent, _)| &self.labels[parent]));
        self.visits[node] > 0
            && walk.take_while(|label| label.node < self.flow.first_hub).any(|label| label.node == node)
    }

    /// Sends as much as it can along the path of the last label. A hub, once reached, is reached at all times, so the path
    /// falls into legs. Each uses its latest times at their full rate, which leaves the room that remains in one piece.
    fn augment(&mut self, root: usize) {
        let (mut legs, mut label) = (Vec::<(Vec<Hop<I>>, StepFunction<I>)>::new(), &self.labels[self.labels.len() - 1]);
        let wanted = self.flow.excess[root].min(-self.flow.excess[label.node]);
        while let Some((parent, position)) = label.parent {
            if label.node >= self.flow.first_hub {
                legs.insert(0, (Vec::new(), label.arriving.clone()));
            }
            legs[0].0.insert(0, self.flow.net.hops[position]);
            label = &self.labels[parent];
        }
        let amount = legs.iter().fold(wanted, |amount, (_, wave)| wave.amount_up_to(amount));
        for (hops, mut wave) in legs {
            wave.mirror();
            wave.truncate(amount);
            wave.mirror();
            wave.shift(-Hop::delay_along(&hops));
            self.flow.send(&hops, wave);
        }
    }
}
