//! The least cost by a deadline, with time split only where the prices need it.
//!
//! Optimal prices rise at few times: a city has a few dozen arcs with a toll, and its nodes two or three levels each.
//! So the work starts from the arcs of the cheapest static flow and one slot for each node, and goes in rounds:
//!
//! 1. A cheapest flow in the [`coarse`] expansion of the chosen arcs ([`chains`]) gives tolls, and prices for the terminals.
//! 2. [`pricing`] finds the cheapest ways in the whole network, which prove a bound. The arcs of those that gain are chosen.
//! 3. If there are none, [`delivery`] looks for a schedule that these prices admit. That schedule is a cheapest one.
//! 4. Otherwise a cut shows where higher prices would raise the bound, and the slots are split at its times.
//!
//! Each round chooses an arc or raises the least cost in the coarse expansion, which is whole, so the rounds end. The
//! method is a dynamic discretization discovery, whose splits come from minimum cuts. Where a dearer schedule will do,
//! [`completion`] makes one from the flow of step 4.

mod chains;
mod coarse;
mod completion;
mod delivery;
mod loads;
mod pricing;
mod splits;

use self::chains::{Chains, Member};
use self::coarse::{CoarseExpansion, CoarseFlow};
use self::completion::complete;
use self::delivery::{Delivery, Trial, deliver};
use self::loads::Loads;
use self::pricing::{Priced, Pricing, Tariff};
use self::splits::Splits;
use super::found::{Found, Levels};
use crate::math::Big;
use crate::model::{Control, Error};
use crate::reduce::{Inflows, ScaledNetwork};

pub(super) struct Refinement<'a> {
    scaled: &'a ScaledNetwork,
    cost: &'a [Big],
    deadline: &'a Big,
    ticks_per_step: &'a Big,
    is_chosen: &'a mut [bool],
    pricing: Pricing<'a>,
    chains: Chains,
    splits: Splits,
    /// The flow on each chain and the prices of each node from which the next round starts.
    loads: Vec<Loads>,
    levels: Vec<Levels>,
    /// The highest bound so far, and the prices that prove it.
    pub bound: Big,
    proof: Vec<Levels>,
    /// The cheapest schedule so far, with its cost.
    pub best: Option<(Inflows, Big)>,
}

impl<'a> Refinement<'a> {
    /// The `deadline` must be one that can be met, and no `cost` negative. The arcs that are chosen stay so in `is_chosen`.
    pub fn new(
        scaled: &'a ScaledNetwork,
        cost: &'a [Big],
        [deadline, ticks_per_step]: [&'a Big; 2],
        is_chosen: &'a mut [bool],
    ) -> Self {
        let (chains, Found { bound, proof, .. }) =
            (Chains::new(scaled, cost, is_chosen), Found::nothing(scaled.supply.len()));
        Refinement {
            scaled,
            cost,
            deadline,
            ticks_per_step,
            is_chosen,
            pricing: Pricing::new(scaled, cost, deadline),
            splits: Splits::new(scaled.supply.len()),
            loads: vec![Loads::default(); chains.members.len()],
            chains,
            levels: proof.clone(),
            bound,
            proof,
            best: None,
        }
    }

    /// The best so far.
    pub fn into_found(self) -> Found {
        Found { flow: self.best.map(|(flow, _)| flow), bound: self.bound, proof: self.proof }
    }

    /// The most copies of nodes and arcs that the next round has.
    pub fn copies(&self) -> usize {
        let splits = |junction: u32| self.splits.of(self.chains.nodes[junction as usize]).len();
        let nodes = (0..self.chains.nodes.len() as u32).map(splits);
        let arcs = self.chains.network.arcs.iter().map(|arc| splits(arc.tail) + splits(arc.head));
        nodes.chain(arcs).map(|splits| splits + 1).sum()
    }

    /// How many that would be without splits.
    pub fn least_copies(&self) -> usize {
        self.chains.nodes.len() + self.chains.members.len()
    }

    /// Runs a round. With `wants_drafts` it also looks for a schedule that is not yet the cheapest.
    ///
    /// Returns false if it got nowhere, because more than `patience` phases of step 3 broke off.
    pub fn round(&mut self, wants_drafts: bool, patience: usize, control: Control) -> Result<bool, Error> {
        control.check()?;
        let Chains { network, nodes, .. } = &self.chains;
        let coarse = CoarseExpansion::new(network, self.deadline, |junction| self.splits.of(nodes[junction]))?;
        let mut flow = self.start(&coarse);
        let is_feasible = coarse.optimise(&mut flow, control)?;

        let (tariff, most_toll) = self.tariff(&coarse, &flow.price);
        let Priced { levels, mut gaining } = self.pricing.prices(&tariff, control)?;
        gaining.retain(|&arc| !self.is_chosen[arc as usize]);
        let bound = self.worth(&tariff, &levels) - most_toll;
        if bound > self.bound {
            (self.bound, self.proof) = (bound, levels.clone());
        }
        self.loads.fill(Loads::default());
        for (copy, amount) in coarse.arcs.iter().zip(flow.amount) {
            self.loads[copy.arc].push(copy.window.clone(), amount);
        }
        if is_feasible {
            self.levels = levels;
            for (junction, &node) in nodes.iter().enumerate() {
                self.levels[node as usize] = coarse.levels(junction, &flow.price);
                self.splits.renew(node, &self.levels[node as usize]);
            }
        }
        if !gaining.is_empty() {
            self.choose(gaining);
        } else if !is_feasible {
            // What the simplex charges for an unmet supply was too little to make another way gain.
            self.choose((0..self.scaled.arcs.len() as u32).collect());
        } else {
            let prices = coarse.prices(&flow.price, self.deadline);
            let trial = Trial { deadline: self.deadline, ticks_per_step: self.ticks_per_step, patience };
            let Some(delivery) = deliver(network, &prices, trial, control)? else { return Ok(false) };
            self.learn(delivery, wants_drafts, control)?;
        }
        Ok(true)
    }

    /// The last flow and prices, in the slots of `coarse`.
    fn start(&self, coarse: &CoarseExpansion) -> CoarseFlow {
        let price = |(junction, time): (usize, &Big)| {
            let levels = &self.levels[self.chains.nodes[junction] as usize];
            levels[levels.partition_point(|(start, _)| start <= time).saturating_sub(1)].1.clone()
        };
        let amount = coarse.arcs.iter().map(|copy| self.loads[copy.arc].within(&copy.window)).collect();
        CoarseFlow { amount, price: coarse.slots().map(price).collect() }
    }

    /// The tariff of `price`, and the most toll that a schedule can pay. A chain's toll is paid on its narrowest arc.
    fn tariff(&self, coarse: &CoarseExpansion, price: &[Big]) -> (Tariff, Big) {
        let (mut tariff, mut most_toll) = (Tariff::default(), Big::ZERO);
        for (junction, supply) in self.chains.network.supply.iter().enumerate().filter(|(_, supply)| !supply.is_zero())
        {
            let terminals = if *supply > Big::ZERO { &mut tariff.sources } else { &mut tariff.sinks };
            terminals.push((self.chains.nodes[junction], price[coarse.home(junction)].clone()));
        }
        for copy in &coarse.arcs {
            let Some(toll) = coarse.toll(copy, price) else { continue };
            let Member { arc, delay } = &self.chains.narrowest[copy.arc];
            most_toll += &toll * copy.capacity.as_ref().expect("only a full copy has a toll");
            tariff.tolls.entry(*arc).or_default().push((&copy.window.start + delay..&copy.window.end + delay, toll));
        }
        (tariff, most_toll)
    }

    /// The supplies at their first prices, less the demands at their last.
    fn worth(&self, tariff: &Tariff, levels: &[Levels]) -> Big {
        let sources = tariff.sources.iter().map(|&(node, _)| (node, levels[node as usize].first()));
        let sinks = tariff.sinks.iter().map(|&(node, _)| (node, levels[node as usize].last()));
        sources.chain(sinks).filter_map(|(node, level)| Some(&self.scaled.supply[node as usize] * &level?.1)).sum()
    }

    /// Adds `arcs`. Where they break a chain, its parts keep its flow, and the new junction takes the splits of the end
    /// that is on its side of the narrowest arc.
    fn choose(&mut self, arcs: Vec<u32>) {
        arcs.into_iter().for_each(|arc| self.is_chosen[arc as usize] = true);
        let (old, new) = (&self.chains, Chains::new(self.scaled, self.cost, self.is_chosen));
        let mut loads = vec![Loads::default(); new.members.len()];
        for (part, origin) in old.origins(&new).into_iter().enumerate() {
            let Some((chain, delay)) = origin else { continue };
            loads[part] = self.loads[chain].delayed(delay);
            let (node, whole) = (new.nodes[new.network.arcs[part].tail as usize], &old.network.arcs[chain]);
            if node != old.nodes[whole.tail as usize] {
                let is_before = *delay <= old.narrowest[chain].delay;
                let (end, delay) =
                    if is_before { (whole.tail, delay.clone()) } else { (whole.head, delay - &whole.transit) };
                self.splits.inherit(node, old.nodes[end as usize], &delay);
            }
        }
        (self.chains, self.loads) = (new, loads);
    }

    /// Keeps the schedule that the prices admit, or splits the slots along the cut.
    fn learn(&mut self, Delivery { flow, cut }: Delivery, wants_drafts: bool, control: Control) -> Result<(), Error> {
        let Some(cut) = cut else {
            let cost = self.offer(self.chains.expand_flow(&flow));
            assert_eq!(cost, self.bound, "a schedule that the prices admit costs what they prove");
            return Ok(());
        };
        self.splits.add_cut(cut.into_iter().map(|(junction, time)| (self.chains.nodes[junction], time)));
        self.loads = flow.iter().map(Loads::of).collect();
        if wants_drafts && let Some(whole) = self.completed(&flow, control)? {
            self.offer(whole);
        }
        Ok(())
    }

    /// A schedule on the arcs, from a `flow` on the chains that is nearly one.
    ///
    /// The chosen arcs may be too few. All arcs suffice, but take several times as long and give a dearer schedule, so
    /// they are tried ever more rarely.
    fn completed(&self, flow: &Inflows, control: Control) -> Result<Option<Inflows>, Error> {
        let within = |chains: &Chains, flow: &Inflows| {
            Ok(complete(&chains.network, flow, self.deadline, control)?.map(|whole| chains.expand_flow(&whole)))
        };
        match within(&self.chains, flow)? {
            None if self.splits.cuts().is_power_of_two() => {
                let all = Chains::new(self.scaled, self.cost, &vec![true; self.cost.len()]);
                within(&all, &all.contract_flow(&self.chains.expand_flow(flow)))
            }
            whole => Ok(whole),
        }
    }

    /// Keeps a schedule if it is the cheapest so far, and returns its cost.
    fn offer(&mut self, flow: Inflows) -> Big {
        let paid = self.cost.iter().zip(&flow).filter(|(cost, _)| !cost.is_zero());
        let cost: Big = paid.map(|(cost, inflow)| cost * inflow.amount().numerator()).sum();
        if self.best.as_ref().is_none_or(|(_, least)| cost < *least) {
            self.best = Some((flow, cost.clone()));
        }
        cost
    }
}
