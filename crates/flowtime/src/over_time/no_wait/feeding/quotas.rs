//! How much should come to the lanes by each link, and which source is next.
//!
//! A [static problem](StaticProblem) gives each link a quota. A link is the more *urgent* the longer its quota, or one
//! before it, will take to pass and to arrive. Serving the most urgent first keeps narrow roads busy from the start,
//! and leaves near sources for the end.

use std::ops::Range;

use super::links::{Feeder, Lane, Link, Opening, Reserves, Wait, wait_until};
use crate::graph::finishing_order;
use crate::math::{Adjacency, Int};
use crate::model::{Control, Error};
use crate::over_time::no_wait::hubs::HubFlow;
use crate::over_time::no_wait::static_plan::StaticProblem;

/// A way along a lane counts this many hundredths of its length, so that flow joins a lane before it drives beside one.
const ON_LANE: i64 = 90;
/// A walk first keeps to links that do not narrow its rate to less than this share, unless they can take no more.
const WIDE: f32 = 0.5;

struct Quota<I> {
    link: Link<I>,
    /// The node at the link's end. The lanes are numbered after the nodes.
    to: usize,
    left: I,
}

/// A node on the current walk.
struct Visit<I> {
    node: usize,
    tick: I,
    /// The quotas yet to be tried and their rates, the most urgent last.
    choices: Vec<(usize, I)>,
    /// The one being tried.
    chosen: usize,
    wait: Wait<I>,
}

pub(super) struct Quotas<I> {
    quotas: Vec<Quota<I>>,
    entering: Adjacency,
    /// For each node, that of its most urgent link, as a share of the horizon.
    urgency: Vec<f32>,
    /// For each node, ticks in which no source can get there by the quotas.
    dry: Vec<Range<I>>,
    /// For each node, the number of the last walk that came there.
    seen: Vec<usize>,
    walks: usize,
    /// The quotas of the last feeder that was found.
    chosen: Vec<usize>,
}

impl<I: Int> Quotas<I> {
    /// Shares what is left of the `lanes` out among the `reserves`.
    pub fn new(flow: &HubFlow<I>, lanes: &[Lane<I>], reserves: &Reserves<I>, control: Control) -> Result<Self, Error> {
        let (net, ready, nodes) = (&flow.net, &reserves.ready, flow.excess.len() + lanes.len());
        let (mut problem, mut links) = (StaticProblem::new(&reserves.held, nodes, flow.unit), Vec::new());
        let unfinished = lanes.iter().filter(|lane| lane.free.end().is_some_and(|&end| end > lane.now));
        let swept = unfinished.map(Lane::arrival).min().unwrap_or(I::ZERO);
        for arc in (0..flow.area.len()).filter(|&arc| flow.area[arc][0] > I::ZERO) {
            let (tail, head) = (flow.graph.tail[arc] as usize, flow.graph.head[arc] as usize);
            if ready[tail] < I::MAX {
                let spare = flow.area_from(arc, true, ready[tail].max(swept - net.to_sink[tail].min(swept)));
                problem.add_road([tail, head], spare, flow.length[arc], links.len());
                links.push((Link::road(flow, flow.hop(arc, true)), head));
            }
        }
        for (node, lane) in (flow.excess.len()..).zip(lanes) {
            let mut ahead = 0;
            for (join, &arc) in lane.joins.iter().zip(&flow.ledger.paths[lane.path].arcs[1..]).rev() {
                ahead += flow.length[arc as usize] * ON_LANE / 100;
                if ready[join.from] < I::MAX {
                    let first = (ready[join.from].max(net.open[join.from].start) + join.delay).max(lane.now);
                    problem.add([join.from, node], lane.free.clipped(first..I::MAX).amount(), ahead, links.len());
                    links.push((*join, node));
                }
            }
            problem.add_deficit(node, lane.free.clipped(lane.now..I::MAX).amount());
        }
        let quota = |(index, left): (usize, I)| Quota { link: links[index].0, to: links[index].1, left };
        let quotas: Vec<_> = problem.solve(control)?.into_iter().map(quota).collect();
        let backwards: Vec<_> = quotas.iter().map(|quota| (quota.to as u32, quota.link.from as u32)).collect();
        let mut new = Quotas {
            entering: Adjacency::new(nodes, quotas.iter().map(|quota| quota.to as u32)),
            quotas,
            urgency: vec![0.0; nodes],
            dry: vec![I::ZERO..I::ZERO; nodes],
            seen: vec![0; nodes],
            walks: 0,
            chosen: Vec::new(),
        };
        finishing_order(nodes, &backwards).into_iter().for_each(|node| new.renew_urgency(flow, node));
        Ok(new)
    }

    /// The most urgent way to the `opening` of the lane with this index, and how much may go that way.
    pub fn find(&mut self, opening: &Opening<I>, lane: usize) -> Result<(Feeder<I>, I), Wait<I>> {
        let node = opening.flow.excess.len() + lane;
        let rate = self.walk(opening, node, WIDE).or_else(|_| self.walk(opening, node, 0.0))?;
        let chosen = self.chosen.iter().map(|&index| &self.quotas[index]);
        let most = chosen.clone().map(|quota| quota.left).fold(I::MAX, I::min);
        Ok((Feeder { links: chosen.map(|quota| quota.link).collect(), rate }, most))
    }

    /// Books `amount` on the way that was found last.
    pub fn spend(&mut self, flow: &HubFlow<I>, amount: I) {
        while let Some(index) = self.chosen.pop() {
            self.quotas[index].left -= amount;
            self.renew_urgency(flow, self.quotas[index].to);
        }
    }

    fn urgency_of(&self, flow: &HubFlow<I>, Quota { link, left, .. }: &Quota<I>) -> f32 {
        let passing = link.hop().map_or(0.0, |hop| (*left / hop.capacity).share_of(flow.net.horizon));
        let before = if link.from >= flow.first_hub { 0.0 } else { self.urgency[link.from] };
        passing.max(before) + link.delay.share_of(flow.net.horizon)
    }

    fn renew_urgency(&mut self, flow: &HubFlow<I>, node: usize) {
        let quotas = self.entering.of(node).iter().map(|&index| &self.quotas[index as usize]);
        let urgencies = quotas.filter(|quota| quota.left >= flow.unit).map(|quota| self.urgency_of(flow, quota));
        self.urgency[node] = urgencies.fold(f32::NEG_INFINITY, f32::max);
    }

    /// Walks back from `start` to a hub, depth first, by links that keep a `share` of the rate. Returns that rate.
    fn walk(&mut self, opening: &Opening<I>, start: usize, share: f32) -> Result<I, Wait<I>> {
        self.walks += 1;
        let mut visits = vec![self.visit(opening, start, opening.tick, opening.rate, share)];
        loop {
            let visit = visits.last_mut().expect("the walk ends with its first visit");
            let Some((index, rate)) = visit.choices.pop() else {
                let Visit { node, tick, wait, .. } = *visit;
                if share == 0.0 {
                    self.dry[node] = tick..if wait == I::MAX { wait } else { tick + wait };
                }
                visits.pop();
                let before = visits.last_mut().ok_or(wait)?;
                before.wait = before.wait.min(wait);
                continue;
            };
            let Link { from, delay, .. } = self.quotas[index].link;
            let tick = visit.tick - delay;
            visit.chosen = index;
            if from >= opening.flow.first_hub {
                self.chosen = visits.iter().map(|visit| visit.chosen).collect();
                return Ok(rate);
            } else if self.dry[from].contains(&tick) {
                visit.wait = visit.wait.min(wait_until(self.dry[from].end, tick));
            } else if self.seen[from] != self.walks {
                visits.push(self.visit(opening, from, tick, rate, share));
            }
        }
    }

    fn visit(&mut self, opening: &Opening<I>, node: usize, tick: I, rate: I, share: f32) -> Visit<I> {
        self.seen[node] = self.walks;
        let (flow, mut choices, mut wait) = (opening.flow, Vec::new(), I::MAX);
        for index in self.entering.of(node).iter().rev().map(|&index| index as usize) {
            let Quota { link, left, .. } = &self.quotas[index];
            let widest = link.hop().map_or(rate, |hop| rate.min(hop.capacity));
            match if *left >= flow.unit { opening.pass(link, tick, rate) } else { Err(I::MAX) } {
                Ok(passing) if passing.share_of(widest) >= share => choices.push((index, passing)),
                Ok(_) => {}
                Err(other) => wait = wait.min(other),
            }
        }
        let urgency = |&(index, _): &(usize, I)| self.urgency_of(flow, &self.quotas[index]);
        choices.sort_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        Visit { node, tick, choices, chosen: 0, wait }
    }
}
