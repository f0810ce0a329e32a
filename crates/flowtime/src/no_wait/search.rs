//! The search for augmenting paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::profile::{Profile, Span, Wave};
use super::residual::{Hop, Residual};
use crate::int::Int;
use crate::monitor::Control;
use crate::{Error, knob};

struct Label {
    /// The label before this one, and the hop from there.
    step: Option<(u32, Hop)>,
    spans: Range<usize>,
    length: f64,
}

pub(super) struct Search<I> {
    labels: Vec<Label>,
    spans: Vec<Span<I>>,
    queue: BinaryHeap<Reverse<(i64, u32, Hop)>>,
    reached: Vec<Profile<I>>,
    abandoned: Vec<Profile<I>>,
    visits: Vec<u32>,
    touched: Vec<usize>,
    guide: Vec<I>,
    pub visit_limit: u32,
    pub work: u64,
    pub span_work: u64,
    guided_at: u64,
    pub pushes: u64,
    pub hops: u64,
    pub cut_short: bool,
}

impl<I: Int> Search<I> {
    pub fn new(nodes: usize) -> Self {
        Search {
            labels: Vec::new(),
            spans: Vec::new(),
            queue: BinaryHeap::new(),
            reached: vec![Profile::ZERO; nodes],
            abandoned: vec![Profile::ZERO; nodes],
            visits: vec![0; nodes],
            touched: Vec::new(),
            guide: Vec::new(),
            visit_limit: knob!("VL", 16.0) as u32,
            work: 0,
            span_work: 0,
            guided_at: 0,
            pushes: 0,
            hops: 0,
            cut_short: false,
        }
    }

    pub fn phase(&mut self, residual: &mut Residual<I>, threshold: I, control: Control) -> Result<(), Error> {
        self.abandoned.iter_mut().for_each(Profile::clear);
        self.aim(residual);
        let mut hubs: Vec<usize> = residual.hubs().filter(|&hub| residual.excess[hub] > I::ZERO).collect();
        match knob!("ORD", 0.0) as i32 {
            0 => hubs.sort_by_key(|&hub| -self.guide[hub]),
            1 => hubs.sort_by_key(|&hub| self.guide[hub]),
            _ => hubs.sort_by_key(|&hub| -residual.excess[hub]),
        }
        while !hubs.is_empty() {
            let mut again = Vec::new();
            for hub in hubs {
                while residual.excess[hub] > I::ZERO {
                    if self.work > self.guided_at + 4 * self.guide.len() as u64 {
                        self.aim(residual);
                    }
                    let found = self.augment(residual, hub, threshold.min(residual.excess[hub]), control)?;
                    for node in self.touched.drain(..) {
                        if !found {
                            self.abandoned[node].merge(&Wave(self.reached[node].spans().collect()), |_, _| I::ONE);
                        }
                        self.reached[node].clear();
                        self.visits[node] = 0;
                    }
                    if !found {
                        break;
                    }
                    if knob!("RR", 0.0) > 0.0 {
                        again.push(hub);
                        break;
                    }
                }
            }
            hubs = again;
        }
        Ok(())
    }

    fn aim(&mut self, residual: &Residual<I>) {
        let deficits = residual.hubs().filter(|&hub| residual.excess[hub] < I::ZERO);
        self.guide = residual.distances(deficits, |hop| {
            residual
                .may_have_room(hop.reversed())
                .then(|| if hop.is_forward() && knob!("WB", 1.0) <= 0.0 { I::ZERO } else { residual.transit(hop) })
        });
        self.guided_at = self.work;
    }

    fn augment(
        &mut self,
        residual: &mut Residual<I>,
        root: usize,
        threshold: I,
        control: Control,
    ) -> Result<bool, Error> {
        self.labels.clear();
        self.spans.clear();
        self.queue.clear();
        let always = Wave::steady(residual.horizon, I::MAX);
        let (mut wave, mut other) = (Wave::EMPTY, Wave::EMPTY);
        self.label(residual, root, None, &always, 0.0);
        let mut found = false;
        let mut stop_at = usize::MAX;
        while let Some(Reverse((_, parent, hop))) = self.queue.pop() {
            self.work += 1;
            if self.work % 256 == 0 {
                control.check()?;
            }
            if self.labels.len() > stop_at {
                break;
            }
            let (label, node) = (&self.labels[parent as usize], residual.target(hop));
            let from_hub = residual.origin(hop) >= residual.first_hub;
            let leaving = if from_hub { &always.0 } else { &self.spans[label.spans.clone()] };
            self.span_work += leaving.len() as u64;
            residual.cross(hop, leaving, &mut wave);
            for taken in [&self.abandoned[node], &self.reached[node]] {
                if !taken.is_zero() {
                    taken.limit(
                        wave.0.iter().copied(),
                        |taken| if taken == I::ZERO { I::MAX } else { I::ZERO },
                        &mut other,
                    );
                    std::mem::swap(&mut wave, &mut other);
                }
            }
            if wave.amount(I::MAX, threshold) < threshold {
                continue;
            }
            if self.visits[node] >= self.visit_limit {
                self.cut_short = true;
                continue;
            }
            let length = label.length + Self::length(residual, hop);
            self.label(residual, node, Some((parent, hop)), &wave, length);
            if residual.excess[node] < I::ZERO {
                self.push(residual, root, node);
                if !found {
                    stop_at = (self.labels.len() as f64 * knob!("GO", 0.0)) as usize;
                }
                found = true;
                if residual.excess[root] == I::ZERO {
                    break;
                }
            }
        }
        Ok(found)
    }

    fn length(residual: &Residual<I>, hop: Hop) -> f64 {
        residual.transit(hop).to_f64() * if hop.is_forward() { 1.0 } else { knob!("WB", 1.0) }
            + knob!("WH", 0.0) * residual.horizon.to_f64()
    }

    fn label(&mut self, residual: &Residual<I>, node: usize, step: Option<(u32, Hop)>, wave: &Wave<I>, length: f64) {
        if self.visits[node] == 0 {
            self.touched.push(node);
        }
        self.visits[node] += 1;
        if node >= residual.first_hub {
            self.reached[node].merge(&Wave::steady(residual.horizon, I::ONE), |_, _| I::ONE);
        } else {
            self.reached[node].merge(wave, |_, _| I::ONE);
        }
        let back = step.filter(|_| node < residual.first_hub).map(|step| step.1.reversed());
        for hop in residual.hops_from(node).filter(|&hop| Some(hop) != back && residual.may_have_room(hop)) {
            let key = length
                + Self::length(residual, hop)
                + knob!("WG", 1.0) * self.guide[residual.target(hop)].to_f64().min(1e15);
            self.queue.push(Reverse((key as i64, self.labels.len() as u32, hop)));
        }
        self.labels.push(Label { step, spans: self.spans.len()..self.spans.len() + wave.0.len(), length });
        self.spans.extend(&wave.0);
    }

    fn push(&mut self, residual: &mut Residual<I>, root: usize, target: usize) {
        let mut amount = residual.excess[root].min(-residual.excess[target]);
        let mut stretches: Vec<(Vec<Hop>, Wave<I>)> = Vec::new();
        let mut label = &self.labels[self.labels.len() - 1];
        let mut arcs = Vec::new();
        while let Some((parent, hop)) = label.step {
            if residual.target(hop) >= residual.first_hub {
                stretches.push((Vec::new(), Wave(self.spans[label.spans.clone()].to_vec())));
            }
            let (hops, wave) = stretches.last_mut().unwrap();
            hops.push(hop);
            arcs.push(hop);
            wave.delay(-residual.delay(hop));
            label = &self.labels[parent as usize];
        }
        arcs.sort();
        self.hops += arcs.len() as u64;
        let repeated: Vec<Hop> = arcs.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
        let mut other = Wave::EMPTY;
        for (hops, wave) in &mut stretches {
            hops.reverse();
            if knob!("WIDE", 1.0) > 0.0 && !hops.iter().any(|hop| repeated.binary_search(hop).is_ok()) {
                *wave = Wave::steady(residual.horizon, I::MAX);
            }
            let mut delay = I::ZERO;
            for &hop in hops.iter() {
                residual.cross(hop, &wave.0, &mut other);
                std::mem::swap(wave, &mut other);
                delay += residual.delay(hop);
            }
            wave.delay(-delay);
            amount = wave.amount(I::MAX, amount);
        }
        if amount == I::ZERO {
            return;
        }
        self.pushes += 1;
        for (hops, wave) in &stretches {
            residual.send(hops, if knob!("FLAT", 1.0) > 0.0 { wave.flattened(amount) } else { wave.first(amount) });
        }
    }
}
