//! Augmenting paths without waiting, at all times at once.
//!
//! Method: shortest paths in the time-expanded network. A label holds a *wave*: the rates that can pass along one walk,
//! where they have room for a rectangle of the wanted amount. A hub, once reached, is reached at all times, so a path
//! falls into *legs* from hub to hub. One search backwards from the deficits gives the *guide*: the distance of each
//! node at each time. It steers many forward searches, by A*. Where roads have room, distances that ignore the time do
//! as well, and cost far less.
//!
//! Invariant: no node is labelled twice for the same tick, so a path never counts on the same room twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::hubs::HubFlow;
use super::rectangles::{Wanted, keep_roomy};
use crate::math::{Checked, Int, Run, StepFunction};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// How many labels are followed between two questions to the [`Control`].
const LABELS_PER_CHECK: usize = 256;
/// How much more the distance ahead counts than the way already gone.
const AHEAD: f32 = 1.5;
/// What a path counts for each hub that it passes and each turn from adding flow to taking it back, in millionths of
/// the horizon. Each splits a route in two: at 0, `berlin-evacuate` got a third more rows.
const SPLIT_LENGTH: i64 = 10_000;
/// How often a search may label a node, at first. Without a limit, a narrow wave could go round a cycle until the
/// horizon.
const FIRST_VISIT_LIMIT: usize = 3;

/// The hops from one hub to the next, and the most that can go along them, as it arrives.
pub(super) struct HubLeg<I> {
    pub hops: Vec<Hop<I>>,
    pub wave: StepFunction<I>,
}

struct WaveLabel<I> {
    node: usize,
    /// The label before this one, and the hop from there. `None` at a root.
    parent: Option<(usize, Hop<I>)>,
    wave: StepFunction<I>,
    length: i64,
}

pub(super) struct WaveSearch<I> {
    labels: Vec<WaveLabel<I>>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
    /// For each node, at the times at which this search has labelled it, that label's length and 1.
    reached: Vec<StepFunction<I>>,
    /// How often this search has labelled each node.
    visits: Vec<usize>,
    /// `reached` as the last backward search left it.
    guide: Vec<StepFunction<I>>,
    /// If the guide ignores the time: the amount that it is for, and the budget when it was made.
    rough_guide: Option<(I, usize)>,
    /// How often one search may label a node.
    pub visit_limit: usize,
    /// For each arc, whether the searches may use it. They may use those past its end.
    pub is_allowed: Vec<bool>,
    /// How many more labels may be followed: a measure of effort that does not depend on the machine.
    pub budget: usize,
    scratch: Vec<(I, I)>,
}

impl<I: Int> WaveSearch<I> {
    pub fn new(nodes: usize, budget: usize) -> Self {
        WaveSearch {
            labels: Vec::new(),
            queue: BinaryHeap::new(),
            reached: vec![StepFunction::ZERO; nodes],
            visits: vec![0; nodes],
            guide: vec![StepFunction::ZERO; nodes],
            rough_guide: None,
            visit_limit: FIRST_VISIT_LIMIT,
            is_allowed: Vec::new(),
            budget,
            scratch: Vec::new(),
        }
    }

    fn allows(&self, hop: &Hop<I>) -> bool {
        self.is_allowed.get(hop.arc as usize) != Some(&false)
    }

    pub fn reset_visit_limit(&mut self) {
        self.visit_limit = FIRST_VISIT_LIMIT;
    }

    /// Finds from where and when a rectangle of `amount` can reach a deficit, as far as the nearer half of the senders.
    pub fn renew_guide(&mut self, flow: &HubFlow<I>, amount: I, control: Control) -> Result<(), Error> {
        self.start(flow, flow.receivers());
        let (wanted, mut senders) = (Wanted::at_least(amount), flow.senders().count().div_ceil(2));
        self.rough_guide = None;
        while senders > 0
            && let Some(index) = self.next_label(flow, wanted, control)?
        {
            senders -= usize::from(flow.excess[self.labels[index].node] > I::ZERO);
            self.follow(flow, index, wanted, true);
        }
        std::mem::swap(&mut self.guide, &mut self.reached);
        self.reached.iter_mut().for_each(StepFunction::clear);
        Ok(())
    }

    /// The guide's distance from `hub` to a deficit, if it knows a way.
    pub fn distance(&self, hub: usize) -> Option<I> {
        self.guide[hub].runs().next().map(|run| run.rate)
    }

    /// The legs from `root` to a hub with a deficit, on each of which the `wanted` rectangle fits.
    /// It keeps to the guide, and gives up after following `budget` labels.
    pub fn find(
        &mut self,
        flow: &HubFlow<I>,
        root: usize,
        wanted: Wanted<I>,
        budget: usize,
        control: Control,
    ) -> Result<Option<Vec<HubLeg<I>>>, Error> {
        self.search(flow, root, wanted, budget, false, control)
    }

    /// The legs from `root` to the nearest hub with a deficit, or with an excess if the search runs `backwards`.
    fn search(
        &mut self,
        flow: &HubFlow<I>,
        root: usize,
        wanted: Wanted<I>,
        budget: usize,
        backwards: bool,
        control: Control,
    ) -> Result<Option<Vec<HubLeg<I>>>, Error> {
        self.start(flow, [root].into_iter());
        for _ in 0..budget {
            let Some(index) = self.next_label(flow, wanted, control)? else { break };
            let excess = flow.excess[self.labels[index].node];
            let is_goal = if backwards { excess > I::ZERO } else { excess < I::ZERO };
            if is_goal {
                return Ok(Some(self.legs(flow, index)));
            }
            self.follow(flow, index, wanted, backwards);
        }
        Ok(None)
    }

    /// The legs from `root` to a hub with a deficit, or to `root` from one with an excess if it has a deficit itself. The
    /// `wanted` rectangle fits on each. It needs no [guide](Self::renew_guide).
    pub fn find_any(
        &mut self,
        flow: &HubFlow<I>,
        root: usize,
        wanted: Wanted<I>,
        control: Control,
    ) -> Result<Option<Vec<HubLeg<I>>>, Error> {
        if flow.excess[root] < I::ZERO {
            let turned = |HubLeg { hops, mut wave }: HubLeg<I>| {
                wave.shift(-Hop::delay_along(&hops));
                HubLeg { hops: hops.iter().rev().map(|hop| hop.back_to(flow.origin(hop) as u32)).collect(), wave }
            };
            let legs = self.search(flow, root, wanted, usize::MAX, true, control)?;
            return Ok(legs.map(|legs| legs.into_iter().rev().map(turned).collect()));
        }
        // The searches since the last guide may cost about as much as a new one.
        let is_fresh = |&(_, budget): &(I, usize)| budget - self.budget < flow.excess.len();
        if let Some((amount, _)) = self.rough_guide.filter(is_fresh) {
            let found = self.find(flow, root, wanted, usize::MAX, control)?;
            if found.is_some() || amount <= wanted.amount {
                return Ok(found);
            }
        }
        self.renew_rough_guide(flow, wanted.amount);
        self.find(flow, root, wanted, usize::MAX, control)
    }

    /// Makes the guide from the hops that have room for `amount` at all times together.
    fn renew_rough_guide(&mut self, flow: &HubFlow<I>, amount: I) {
        let length = |hop: &Hop<I>| {
            let is_open = self.allows(hop) && flow.may_take(hop, amount);
            is_open
                .then(|| if flow.origin(hop) >= flow.first_hub { SPLIT_LENGTH } else { flow.length[hop.arc as usize] })
        };
        let distances = flow.ways_to_deficits(length).distance;
        for (guide, Checked(distance)) in self.guide.iter_mut().zip(distances) {
            guide.clear();
            if distance < i64::MAX {
                guide.append(I::ZERO, flow.net.horizon, I::from_i64(distance + 1));
            }
        }
        self.rough_guide = Some((amount, self.budget));
    }

    /// The legs that lead to the label `index`.
    fn legs(&self, flow: &HubFlow<I>, index: usize) -> Vec<HubLeg<I>> {
        let (mut legs, mut label) = (Vec::new(), &self.labels[index]);
        while let Some((parent, hop)) = label.parent {
            if label.node >= flow.first_hub {
                legs.insert(0, HubLeg { hops: Vec::new(), wave: label.wave.clone() });
            }
            legs[0].hops.insert(0, hop);
            label = &self.labels[parent];
        }
        legs
    }

    fn start(&mut self, flow: &HubFlow<I>, roots: impl Iterator<Item = usize>) {
        self.queue.clear();
        for WaveLabel { node, .. } in self.labels.drain(..) {
            self.reached[node].clear();
            self.visits[node] = 0;
        }
        for node in roots {
            self.queue.push(Reverse((0, self.labels.len() as u32)));
            self.labels.push(WaveLabel { node, parent: None, wave: flow.always(), length: 0 });
        }
    }

    /// The nearest label that reaches its node at new times. It is cut down to those, and they are marked.
    fn next_label(&mut self, flow: &HubFlow<I>, wanted: Wanted<I>, control: Control) -> Result<Option<usize>, Error> {
        let mut new = StepFunction::ZERO;
        while let Some(Reverse((_, index))) = self.queue.pop().filter(|_| self.budget > 0) {
            let WaveLabel { node, wave, length, .. } = &mut self.labels[index as usize];
            if self.visits[*node] == self.visit_limit || (self.visits[*node] > 0 && *node >= flow.first_hub) {
                continue;
            } else if self.visits[*node] > 0 {
                self.reached[*node].limit(
                    wave,
                    I::ZERO..I::MAX,
                    |mark| if mark == I::ZERO { I::MAX } else { I::ZERO },
                    &mut new,
                );
                keep_roomy(&new, wanted, wave, &mut self.scratch);
            }
            if !wave.is_zero() {
                let mark = I::from_i64(*length + 1);
                let always = (*node >= flow.first_hub).then(|| flow.always());
                self.reached[*node].combine(
                    always.as_ref().unwrap_or(wave),
                    |old, rate| if rate == I::ZERO { old } else { mark },
                    &mut self.scratch,
                );
                self.visits[*node] += 1;
                self.budget -= 1;
                if self.budget.is_multiple_of(LABELS_PER_CHECK) {
                    control.check()?;
                }
                return Ok(Some(index as usize));
            }
        }
        Ok(None)
    }

    /// Queues the labels one hop after the label `index`, or one hop before it if the search runs `backwards`.
    fn follow(&mut self, flow: &HubFlow<I>, index: usize, wanted: Wanted<I>, backwards: bool) {
        let WaveLabel { node, parent, length, .. } = self.labels[index];
        let own = if node >= flow.first_hub { None } else { Some(&mut self.labels[index].wave) };
        let while_open = || StepFunction::steady(flow.net.open[node].start, flow.net.open[node].end, I::MAX);
        let mut own = own.map_or_else(while_open, |wave| std::mem::replace(wave, StepFunction::ZERO));
        let mut crossed = StepFunction::ZERO;
        // The way back leads only to times already labelled, except from a hub.
        let came_by = parent.filter(|_| node < flow.first_hub).map(|(_, hop)| hop);
        for hop in &flow.net.hops[flow.net.hops_from(node)] {
            let (to, taken) = (hop.to as usize, if backwards { hop.back_to(node as u32) } else { *hop });
            let is_ruled_out = self.visits[to] == self.visit_limit
                || (!backwards && self.guide[to].is_zero())
                || !self.allows(hop)
                || (wanted.is_direct && !taken.forward);
            if is_ruled_out || came_by.is_some_and(|last| last.arc == hop.arc) || !flow.may_take(&taken, wanted.amount)
            {
                continue;
            }
            flow.net.cross_with(hop, &mut own, &taken, &mut crossed);
            let mut wave = StepFunction::ZERO;
            keep_roomy(&crossed, wanted, &mut wave, &mut self.scratch);
            let ahead = if backwards {
                (!wave.is_zero()).then_some(0)
            } else {
                least_during(&self.guide[to], &wave).map(|distance| (distance.share_of(I::ONE) * AHEAD) as i64)
            };
            let Some(ahead) = ahead else { continue };
            let turn = if came_by.is_some_and(|last| last.forward != hop.forward) { SPLIT_LENGTH } else { 0 };
            let length =
                length + turn + if to >= flow.first_hub { SPLIT_LENGTH } else { flow.length[hop.arc as usize] };
            self.queue.push(Reverse((length + ahead, self.labels.len() as u32)));
            self.labels.push(WaveLabel { node: to, parent: Some((index, *hop)), wave, length });
        }
    }
}

/// The least value other than 0 that `values` has while `wave` is not 0.
fn least_during<I: Int>(values: &StepFunction<I>, wave: &StepFunction<I>) -> Option<I> {
    let (mut cursor, mut least) = (values.cursor(*wave.start()?), I::MAX);
    for Run { mut start, end, .. } in wave.runs() {
        while start < end {
            let value;
            (value, start) = cursor.at(start);
            least = if value == I::ZERO { least } else { least.min(value) };
        }
    }
    (least < I::MAX).then_some(least)
}
