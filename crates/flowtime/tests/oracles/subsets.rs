//! The least horizon as the largest quickest flow time over all subsets of terminals (Klinz's criterion).

use flowtime::{Capacity, Network, Number};

use super::graph::{Edge, Graph, Residual};

#[derive(Debug, PartialEq)]
pub enum Answer {
    Solved {
        cost: Number,
        horizon: Number,
    },
    /// Every horizon above this one will do, but this one will not.
    Unattainable(Number),
    Infeasible,
    NegativeCycle,
}

pub fn solve(network: &Network, ignore_costs: bool) -> Answer {
    let graph = Graph::of(network, ignore_costs);
    if Residual::new(&graph, |edge| &edge.cost, |_| 0.into()).potentials().is_none() {
        return Answer::NegativeCycle;
    }
    let unlimited = graph.edges.iter().map(|edge| Edge { capacity: Capacity::Unlimited, ..edge.clone() });
    let uncapacitated = Graph { edges: unlimited.collect(), supply: graph.supply.clone() };
    let Some((cost, residual)) = uncapacitated.cheapest() else { return Answer::Infeasible };
    if network.nodes().iter().all(|node| node.is_limit || node.supply.is_zero()) {
        return Answer::Solved { cost, horizon: Number::ZERO };
    }

    let (distance, mut tight) = (residual.potentials().unwrap(), graph);
    tight.edges.retain(|edge| &distance[edge.from] + &edge.cost == distance[edge.to]);
    let terminals: Vec<_> = (0..tight.supply.len()).filter(|&node| !tight.supply[node].is_zero()).collect();
    let subsets = (0..1 << terminals.len()).map(|bits: u32| {
        terminals.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, &node)| node).collect::<Vec<_>>()
    });
    match subsets.filter_map(|inside| quickest(&tight, &inside)).max().unwrap() {
        (horizon, false) => Answer::Solved { cost, horizon },
        (infimum, true) => Answer::Unattainable(infimum),
    }
}

/// The time for the net supply of `inside` to leave it, and whether that time itself is too short.
fn quickest(graph: &Graph, inside: &[usize]) -> Option<(Number, bool)> {
    let mut work = Some(inside.iter().map(|&node| &graph.supply[node]).sum::<Number>()).filter(Number::is_positive)?;
    let takes_part = |node: usize| inside.contains(&node) == graph.supply[node].is_positive();
    let allowance = |node| if takes_part(node) { Capacity::Unlimited } else { 0.into() };
    let mut residual = Residual::new(graph, |edge| &edge.transit, allowance);
    let mut rate = Number::ZERO;
    while let Some((length, capacity)) = residual.augment().filter(|(length, _)| length * &rate < work) {
        let Capacity::Finite(capacity) = capacity else { return Some((length, true)) };
        work += length * &capacity;
        rate += capacity;
    }
    Some((work / rate, false))
}
