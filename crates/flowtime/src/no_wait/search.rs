//! Augmenting paths in the time-expanded network, a whole step function at a time.
//!
//! A label holds the [`Wave`] that can reach a node along one walk from the root. A hub, once reached, is reached at
//! all times, so a path falls into *legs* from hub to hub, each with a wave of its own.
//!
//! Invariant: no node is labelled twice for the same tick, so a path never counts on the same room twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::profile::{Profile, Wave};
use super::residual::{Hop, Residual};
use crate::Error;
use crate::int::Int;
use crate::monitor::Control;

/// How often one search may label a node, at first. Without a limit, a narrow wave could go round a cycle until the
/// horizon.
const FIRST_VISIT_LIMIT: u32 = 64;

/// The guide is renewed after this many hops have been tried for each node, which keeps its share of the work small.
const HOPS_PER_GUIDE: usize = 4;

/// How many hops are tried between two questions to the [`Control`].
const HOPS_PER_CHECK: usize = 256;

struct Label<I> {
    /// The label before this one, and the hop from there. `None` at the root.
    parent: Option<(usize, Hop)>,
    arriving: Wave<I>,
    /// The transit times of the walk, summed whichever way each arc was taken.
    length: f64,
}

/// A search by A* from one hub with an excess to the nearest with a deficit.
pub(super) struct Search<'a, I> {
    residual: &'a mut Residual<I>,
    control: Control<'a>,
    labels: Vec<Label<I>>,
    /// Hops yet to try, each from a label, by the bits of the estimated length of the whole path.
    queue: BinaryHeap<Reverse<(u64, usize, Hop)>>,
    /// When each node was labelled by this search, and by the failed searches of this phase.
    reached: Vec<Profile<I>>,
    abandoned: Vec<Profile<I>>,
    visits: Vec<u32>,
    visited: Vec<usize>,
    visit_limit: u32,
    met_visit_limit: bool,
    /// The distance from each node to a deficit, whatever the time.
    guide: Vec<I>,
    hops_since_guide: usize,
}

impl<'a, I: Int> Search<'a, I> {
    pub fn new(residual: &'a mut Residual<I>, control: Control<'a>) -> Self {
        let nodes = residual.excess.len();
        Search {
            residual,
            control,
            labels: Vec::new(),
            queue: BinaryHeap::new(),
            reached: vec![Profile::ZERO; nodes],
            abandoned: vec![Profile::ZERO; nodes],
            visits: vec![0; nodes],
            visited: Vec::new(),
            visit_limit: FIRST_VISIT_LIMIT,
            met_visit_limit: false,
            guide: Vec::new(),
            hops_since_guide: 0,
        }
    }

    /// Augments until no hub has an excess, large amounts first. The horizon must be feasible.
    pub fn balance(&mut self) -> Result<(), Error> {
        let mut threshold = I::MAX;
        while let Some(&largest) = self.residual.excess.iter().max().filter(|&&largest| largest > I::ZERO) {
            threshold = (threshold.min(largest) / I::from_i64(4)).max(I::ONE);
            if !self.phase(threshold)? && threshold == I::ONE {
                assert!(self.met_visit_limit, "a complete search finds a path, as the horizon is feasible");
                self.visit_limit *= 2;
            }
        }
        Ok(())
    }

    /// Augments along the paths that carry `threshold` or their root's whole excess. Returns whether there were any.
    fn phase(&mut self, threshold: I) -> Result<bool, Error> {
        self.abandoned.iter_mut().for_each(Profile::clear);
        self.met_visit_limit = false;
        self.renew_guide();
        // The farthest hubs have the least choice of times.
        let mut roots: Vec<usize> = self.residual.hubs().collect();
        roots.sort_by_key(|&hub| Reverse(self.guide[hub]));
        let mut augmented = false;
        for root in roots {
            while self.residual.excess[root] > I::ZERO {
                let Some(target) = self.find(root, threshold.min(self.residual.excess[root]))? else {
                    self.abandon();
                    break;
                };
                self.augment(root, target);
                augmented = true;
            }
        }
        Ok(augmented)
    }

    fn renew_guide(&mut self) {
        let residual = &*self.residual;
        let deficits = residual.hubs().filter(|&hub| residual.excess[hub] < I::ZERO);
        let length = |hop: Hop| residual.may_have_room(hop.reversed()).then(|| residual.transit(hop));
        (self.guide, self.hops_since_guide) = (residual.distances(deficits, length), 0);
    }

    fn restart(&mut self) {
        self.labels.clear();
        self.queue.clear();
        for node in self.visited.drain(..) {
            self.reached[node].clear();
            self.visits[node] = 0;
        }
        if self.hops_since_guide > HOPS_PER_GUIDE * self.guide.len() {
            self.renew_guide();
        }
    }

    /// A hub with a deficit to which a path carries at least `amount`. Its label is the last.
    fn find(&mut self, root: usize, amount: I) -> Result<Option<usize>, Error> {
        self.restart();
        let always = Wave::steady(self.residual.horizon, I::MAX);
        let (mut wave, mut spare) = (Wave::EMPTY, Wave::EMPTY);
        self.add_label(root, Label { parent: None, arriving: Wave::EMPTY, length: 0.0 }, &always);
        while let Some(Reverse((_, index, hop))) = self.queue.pop() {
            if self.hops_since_guide.is_multiple_of(HOPS_PER_CHECK) {
                self.control.check()?;
            }
            self.hops_since_guide += 1;
            let (label, node) = (&self.labels[index], self.residual.target(hop));
            let from_hub = self.residual.is_hub(self.residual.origin(hop));
            self.residual.cross(hop, if from_hub { &always } else { &label.arriving }, &mut wave);
            for taken in [&self.abandoned[node], &self.reached[node]].into_iter().filter(|taken| !taken.is_zero()) {
                taken.exclude(&wave, &mut spare);
                std::mem::swap(&mut wave, &mut spare);
            }
            if wave.amount_up_to(amount) < amount {
                continue;
            } else if self.visits[node] == self.visit_limit {
                self.met_visit_limit = true;
                continue;
            }
            let length = label.length + self.residual.transit(hop).to_f64();
            let label = Label { parent: Some((index, hop)), arriving: wave.clone(), length };
            self.add_label(node, label, if self.residual.is_hub(node) { &always } else { &wave });
            if self.residual.excess[node] < I::ZERO {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// Records that `node` is reached at the times of `when`, and queues the hops that leave it.
    fn add_label(&mut self, node: usize, label: Label<I>, when: &Wave<I>) {
        if self.visits[node] == 0 {
            self.visited.push(node);
        }
        self.visits[node] += 1;
        self.reached[node].mark(when);
        let residual = &*self.residual;
        // The way back leads only to times already labelled, except from a hub.
        let back = label.parent.filter(|_| !residual.is_hub(node)).map(|(_, hop)| hop.reversed());
        for hop in residual.hops_from(node).filter(|&hop| Some(hop) != back && residual.may_have_room(hop)) {
            let estimate = label.length + residual.transit(hop).to_f64() + self.guide[residual.target(hop)].to_f64();
            self.queue.push(Reverse((estimate.to_bits(), self.labels.len(), hop)));
        }
        self.labels.push(label);
    }

    /// Spares the phase's later searches the ground that this one covered in vain.
    fn abandon(&mut self) {
        for &node in &self.visited {
            self.abandoned[node].mark(&Wave(self.reached[node].spans().collect()));
        }
    }

    /// Sends as much as it can along the path of the last label. Each leg uses its latest times at their full rate,
    /// which leaves the room that remains in one piece.
    fn augment(&mut self, root: usize, target: usize) {
        let legs = self.legs();
        let wanted = self.residual.excess[root].min(-self.residual.excess[target]);
        let amount = legs.iter().fold(wanted, |amount, (_, wave)| wave.amount_up_to(amount));
        for (hops, mut wave) in legs {
            wave.keep_last(amount);
            self.residual.send(&hops, wave);
        }
    }

    /// The legs of the last label's path, from the root on, each with the wave that can set out along it.
    fn legs(&self) -> Vec<(Vec<Hop>, Wave<I>)> {
        let mut legs = Vec::new();
        let mut end = self.labels.last();
        while let Some(mut label) = end.filter(|label| label.parent.is_some()) {
            let (mut hops, mut wave, mut delay) = (Vec::new(), label.arriving.clone(), I::ZERO);
            while let Some((index, hop)) = label.parent {
                hops.push(hop);
                (label, delay) = (&self.labels[index], delay + self.residual.delay(hop));
                if self.residual.is_hub(self.residual.origin(hop)) {
                    break;
                }
            }
            hops.reverse();
            wave.delay(-delay);
            legs.push((hops, wave));
            end = Some(label);
        }
        legs.reverse();
        legs
    }
}
