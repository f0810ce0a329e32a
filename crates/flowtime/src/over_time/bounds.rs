//! The lower bound that a set of terminals puts on the horizon.
//!
//! The most that can leave a set X by time θ is a maximum flow over time from the sources in X to the sinks outside,
//! which is one minimum cost circulation with transit times as costs (Ford and Fulkerson). It is convex and piecewise
//! linear in θ and bends only at whole steps. Newton's method on it, evaluated in the middle of a step, finds the
//! time at which it reaches X's net supply. One simplex basis serves all sets and times.

use crate::graph::{Simplex, StaticArc, cost_bits, shortest_paths};
use crate::math::{Adjacency, Big, Int, Number, bits};
use crate::model::{Control, Error, with_int};
use crate::reduce::{Component, Cut};

/// Bounds for the terminal sets of one component. A set is a flag for each node.
pub(crate) trait Bounds: Send {
    /// The least horizon in which the net supply of `inside` can leave it, with its cut, if that is above `known`.
    /// The cut's set may differ by terminals that only raise the bound.
    fn improve(&mut self, inside: &[bool], known: &Number, control: Control) -> Result<Option<Cut>, Error>;

    /// A least cut around `inside` for `horizon`.
    fn cut_at(&mut self, inside: &[bool], horizon: &Number, control: Control) -> Result<Cut, Error>;

    /// The static flow on each arc whose repetition fills the cut last returned.
    fn static_flow(&self) -> Vec<Big>;

    /// The terminal that would take longest if only its own arcs and its distance from the other side counted.
    fn slowest_terminal(&self) -> usize;
}

pub(crate) fn set_bounds(component: &Component) -> Result<Box<dyn Bounds + '_>, Error> {
    set_bounds_until(component, &component.ample_horizon())
}

/// For cuts at horizons up to `longest`.
pub(crate) fn set_bounds_until<'a>(component: &'a Component, longest: &Big) -> Result<Box<dyn Bounds + 'a>, Error> {
    let longest = component.transit.iter().fold(longest, Ord::max);
    let width = cost_bits(component.supply.len() + 1, &(longest * 4 + 4));
    let width = width.max(bits(&component.capacity.iter().sum()) + 1);
    with_int!(width, I => Ok(Box::new(Circulation::<I>::new(component))))
}

/// The set with the highest bound among those considered.
pub(super) struct WorstSet<'a> {
    component: &'a Component,
    bounds: Box<dyn Bounds + 'a>,
    /// The terminals that have been considered alone.
    singled_out: Vec<usize>,
    pub cut: Cut,
}

impl<'a> WorstSet<'a> {
    /// Knows no set yet, so its bound is 0.
    pub fn new(component: &'a Component) -> Result<Self, Error> {
        let nodes = component.supply.len();
        let cut = Cut { horizon: Number::ZERO, inside: vec![false; nodes], times: vec![Number::ZERO; nodes] };
        Ok(WorstSet { component, bounds: set_bounds(component)?, singled_out: Vec::new(), cut })
    }

    /// Considers the terminal that looks slowest alone, and the set of all sources.
    pub fn guess(&mut self, control: Control) -> Result<(), Error> {
        self.consider_alone(self.bounds.slowest_terminal(), control)?;
        self.consider(&self.component.sources(), control)
    }

    pub fn consider(&mut self, inside: &[bool], control: Control) -> Result<(), Error> {
        if let Some(cut) = self.bounds.improve(inside, &self.cut.horizon, control)? {
            self.cut = cut;
        }
        Ok(())
    }

    /// Considers the set of just this source, or of all but this sink, unless it has been.
    ///
    /// A union of many separate bottlenecks has only their average bound, so Newton iterations on unions alone are short.
    pub fn consider_alone(&mut self, terminal: usize, control: Control) -> Result<(), Error> {
        if self.singled_out.contains(&terminal) {
            return Ok(());
        }
        self.singled_out.push(terminal);
        let supply = &self.component.supply;
        let is_source = supply[terminal] > Big::ZERO;
        let inside = (0..supply.len()).map(|node| !supply[node].is_zero() && (node == terminal) == is_source);
        self.consider(&inside.collect::<Vec<_>>(), control)
    }

    /// The static flow whose repetition fills the cut.
    pub fn static_flow(&mut self, control: Control) -> Result<Vec<Big>, Error> {
        self.cut = self.bounds.cut_at(&self.cut.inside, &self.cut.horizon, control)?;
        Ok(self.bounds.static_flow())
    }
}

/// The component and a hub, with an arc from the hub to each source and one from each sink back.
/// Costs are doubled, so that the middle of a step is whole.
struct Circulation<'a, I> {
    component: &'a Component,
    terminals: Vec<usize>,
    simplex: Simplex<I>,
}

impl<'a, I: Int> Circulation<'a, I> {
    fn new(component: &'a Component) -> Self {
        let hub = component.supply.len();
        let terminals: Vec<usize> = component.terminals().collect();
        let real = (0..component.tail.len()).map(|arc| StaticArc {
            tail: component.tail[arc],
            head: component.head[arc],
            capacity: I::from_big(&component.capacity[arc]),
            cost: I::from_big(&(&component.transit[arc] * 2)),
        });
        let spokes = terminals.iter().map(|&node| {
            let (tail, head) = if component.supply[node] > Big::ZERO { (hub, node) } else { (node, hub) };
            StaticArc { tail: tail as u32, head: head as u32, capacity: I::MAX, cost: I::ZERO }
        });
        let simplex = Simplex::new(&real.chain(spokes).collect::<Vec<_>>(), &vec![I::ZERO; hub + 1], [hub]);
        Circulation { component, terminals, simplex }
    }

    /// Solves for the horizon `step + 1/2`. A spoke that must stay unused is priced so that no route through it pays.
    fn optimise(&mut self, inside: &[bool], step: &Big, control: Control) -> Result<(), Error> {
        let (reward, two) = (I::from_big(&(step * 2 + 1)), I::from_i64(2));
        for (spoke, &node) in (self.component.tail.len()..).zip(&self.terminals) {
            let cost = match (self.component.supply[node] > Big::ZERO, inside[node]) {
                (true, true) => -reward,
                (true, false) => two,
                (false, true) => reward + I::ONE,
                (false, false) => I::ZERO,
            };
            self.simplex.set_cost(spoke, cost);
        }
        self.simplex.run(control).map(drop)
    }

    /// Moves terminals across the cut where that leaves it as it is: sources that it has at time 0 join the set, and
    /// sinks that it has at the horizon leave. Either adds to what must cross, and so raises a bound that lies in
    /// `step`; one that lies later could fall. Returns whether any moved.
    fn complete(&self, inside: &mut [bool], step: &Big) -> bool {
        let (hub, reward) = (self.component.supply.len(), I::from_big(&(step * 2 + 1)));
        let mut moved = false;
        for &node in &self.terminals {
            let doubled = self.simplex.potential(node) - self.simplex.potential(hub);
            let is_source = self.component.supply[node] > Big::ZERO;
            let is_free = if is_source { doubled <= -reward } else { doubled >= I::ZERO };
            if is_free && inside[node] != is_source {
                (inside[node], moved) = (is_source, true);
            }
        }
        moved
    }

    /// The time by which repeating the current flow has moved `amount`.
    fn time_to_move(&self, amount: &Big) -> Option<Number> {
        let (real, spokes) = self.simplex.flow().split_at(self.component.tail.len());
        let used = real.iter().zip(&self.component.transit).filter(|&(&flow, _)| flow != I::ZERO);
        let under_way: Big = used.map(|(flow, transit)| flow.to_big() * transit).sum();
        let rate: Big = spokes.iter().map(|flow| flow.to_big()).sum::<Big>() / 2;
        (!rate.is_zero()).then(|| Number::from_big_ratio(amount + under_way, rate))
    }

    /// Reads the cut off the potentials, which stay optimal throughout `step`.
    ///
    /// Only the reward is odd, so a potential's parity tells whether it is measured from time 0 or from the horizon.
    fn cut(&self, inside: &[bool], step: &Big, horizon: Number) -> Cut {
        let (hub, two) = (self.component.supply.len(), I::from_i64(2));
        let time = |node| {
            let doubled = self.simplex.potential(node) - self.simplex.potential(hub);
            let time = if doubled % two == I::ZERO {
                Number::from_big((doubled / two).to_big()) + &horizon
            } else {
                Number::from_big(((doubled + I::ONE) / two).to_big() + step)
            };
            if time > horizon { horizon.clone() } else { time.max(Number::ZERO) }
        };
        Cut { times: (0..hub).map(time).collect(), inside: inside.to_vec(), horizon }
    }
}

impl<I: Int> Bounds for Circulation<'_, I> {
    fn improve(&mut self, inside: &[bool], known: &Number, control: Control) -> Result<Option<Cut>, Error> {
        let ample = self.component.ample_horizon();
        let (mut inside, mut step) = (inside.to_vec(), known.floor().numerator());
        if step >= ample {
            return Ok(None);
        }
        loop {
            self.optimise(&inside, &step, control)?;
            let amount = self.component.net_supply(&inside);
            let enough = if amount > Big::ZERO { self.time_to_move(&amount) } else { Some(Number::ZERO) };
            let Some(enough) = enough else {
                assert!(step < ample, "a component's supplies can be met");
                step = (step * 2_u8 + 1_u8).min(ample.clone());
                continue;
            };
            let next = enough.ceil().numerator() - 1;
            if enough > *known && next != step {
                step = next;
            } else if !self.complete(&mut inside, &step) {
                return Ok((enough > *known).then(|| self.cut(&inside, &step, enough)));
            }
        }
    }

    fn cut_at(&mut self, inside: &[bool], horizon: &Number, control: Control) -> Result<Cut, Error> {
        let step = (horizon.ceil().numerator() - 1_u8).max(Big::ZERO);
        self.optimise(inside, &step, control)?;
        Ok(self.cut(inside, &step, horizon.clone()))
    }

    fn slowest_terminal(&self) -> usize {
        let Component { tail, head, capacity, transit, supply, .. } = self.component;
        let slowest = |(near, far, sign): (&Vec<u32>, &Vec<u32>, i8)| {
            let (own, others): (Vec<usize>, Vec<_>) =
                self.terminals.iter().partition(|&&node| &supply[node] * sign > Big::ZERO);
            let [leaving, entering] = [near, far].map(|ends| Adjacency::new(supply.len(), ends.iter().copied()));
            let distance =
                shortest_paths(&entering, others, |arc| Some((near[arc], I::from_big(&transit[arc])))).distance;
            let time = |node: usize| {
                let rate: Big = leaving.of(node).iter().map(|&arc| &capacity[arc as usize]).sum();
                distance[node].to_big() + &supply[node] * sign / rate
            };
            own.into_iter().map(|node| (time(node), node)).max()
        };
        [(tail, head, 1), (head, tail, -1)].into_iter().filter_map(slowest).max().expect("there is a terminal").1
    }

    fn static_flow(&self) -> Vec<Big> {
        self.simplex.flow()[..self.component.tail.len()].iter().map(|flow| flow.to_big()).collect()
    }
}
