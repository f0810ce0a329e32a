//! The arcs chosen so far, with each row of them joined into one *chain*. Chains end at *junctions*.

use std::collections::BTreeMap;

use crate::math::{Big, NONE, Number, StepFunction};
use crate::reduce::{Inflows, ScaledArc, ScaledNetwork, Units};

/// An arc of a chain.
#[derive(Clone)]
pub(super) struct Member {
    pub arc: u32,
    /// How long after the start of the chain it is entered.
    pub delay: Big,
}

pub(super) struct Chains {
    /// Its nodes are the junctions, and its arcs the chains. It has no loops.
    pub network: ScaledNetwork,
    /// The node of each junction.
    pub nodes: Vec<u32>,
    /// The arcs of each chain, in order.
    pub members: Vec<Vec<Member>>,
    /// For each chain, an arc of least capacity.
    pub narrowest: Vec<Member>,
    /// How many arcs there are, chosen or not.
    arcs: usize,
}

impl Chains {
    /// Joins the chosen arcs of `scaled`, which cost `cost`.
    pub fn new(scaled: &ScaledNetwork, cost: &[Big], is_chosen: &[bool]) -> Chains {
        let chosen = || (0..).zip(&scaled.arcs).filter(|&(arc, _)| is_chosen[arc as usize]);
        let (mut degrees, mut onward) = (vec![[0_u32; 2]; scaled.supply.len()], vec![NONE; scaled.supply.len()]);
        for (index, arc) in chosen() {
            // Flow may have to wait beside an arc whose capacity changes. Counting it twice makes junctions of its ends.
            let weight = if scaled.periods.contains_key(&index) { 2 } else { 1 };
            degrees[arc.tail as usize][0] += weight;
            degrees[arc.head as usize][1] += weight;
            onward[arc.tail as usize] = index;
        }
        let is_junction =
            |&node: &u32| !scaled.supply[node as usize].is_zero() || !matches!(degrees[node as usize], [0, 0] | [1, 1]);
        let nodes: Vec<u32> = (0..degrees.len() as u32).filter(is_junction).collect();
        let mut junction = vec![NONE; degrees.len()];
        (0..).zip(&nodes).for_each(|(index, &node)| junction[node as usize] = index);

        let network = ScaledNetwork {
            arcs: Vec::new(),
            periods: BTreeMap::new(),
            supply: nodes.iter().map(|&node| scaled.supply[node as usize].clone()).collect(),
            units: Units { step: Number::ONE, rate: Number::ONE, cost: Number::ONE },
            departure: (0..nodes.len() as u32).collect(),
            holder: (0..nodes.len() as u32).collect(),
            slack: None,
            drain: None,
        };
        let mut chains = Chains { network, nodes, members: Vec::new(), narrowest: Vec::new(), arcs: cost.len() };
        for (first, arc) in chosen().filter(|(_, arc)| junction[arc.tail as usize] != NONE) {
            let mut chain = ScaledArc { cost: cost[first as usize].clone(), origin: None, ..arc.clone() };
            let (mut members, mut narrowest) = (vec![Member { arc: first, delay: Big::ZERO }], 0);
            while junction[chain.head as usize] == NONE {
                let member = onward[chain.head as usize];
                let next = &scaled.arcs[member as usize];
                if next.capacity.as_ref().is_some_and(|own| chain.capacity.as_ref().is_none_or(|least| own < least)) {
                    (chain.capacity, narrowest) = (next.capacity.clone(), members.len());
                }
                members.push(Member { arc: member, delay: chain.transit.clone() });
                chain.head = next.head;
                chain.transit += &next.transit;
                chain.cost += &cost[member as usize];
            }
            (chain.tail, chain.head) = (junction[chain.tail as usize], junction[chain.head as usize]);
            if chain.tail != chain.head {
                let periods = scaled.periods.get(&first).cloned();
                chains.network.periods.extend(periods.map(|periods| (chains.members.len() as u32, periods)));
                chains.network.arcs.push(chain);
                chains.narrowest.push(members[narrowest].clone());
                chains.members.push(members);
            }
        }
        chains
    }

    /// For each chain of `finer`, which has more chosen arcs, the chain here of which it is a part, if any; and how long
    /// after the start of that it is entered.
    pub fn origins(&self, finer: &Chains) -> Vec<Option<(usize, &Big)>> {
        let first_arcs: Vec<u32> = finer.members.iter().map(|members| members[0].arc).collect();
        let mut origins = vec![None; first_arcs.len()];
        for (chain, members) in self.members.iter().enumerate() {
            for Member { arc, delay } in members {
                first_arcs.binary_search(arc).into_iter().for_each(|part| origins[part] = Some((chain, delay)));
            }
        }
        origins
    }

    /// Takes a flow on the arcs, which must not wait inside a chain, to the chains.
    pub fn contract_flow(&self, flow: &Inflows) -> Inflows {
        self.members.iter().map(|members| flow[members[0].arc as usize].clone()).collect()
    }

    /// Takes a flow on the chains to the arcs.
    pub fn expand_flow(&self, flow: &Inflows) -> Inflows {
        let mut inflows = vec![StepFunction::ZERO; self.arcs];
        for (members, inflow) in self.members.iter().zip(flow) {
            for Member { arc, delay } in members {
                inflows[*arc as usize].copy_from(inflow);
                inflows[*arc as usize].shift(Number::from_big(delay.clone()));
            }
        }
        inflows
    }
}
