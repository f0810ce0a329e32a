//! Steps 1 and 2 of Skutella's algorithm: a cheapest static flow and its dual.
//!
//! One minimum cost flow without capacities, on the network itself, gives an optimal dual of the paper's
//! transportation problem without its source × sink table.

use dashu_base::Abs;

use crate::adjacency::Adjacency;
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::plain::Plain;
use crate::static_flow::shortest_paths::shortest_paths;
use crate::static_flow::simplex::{Simplex, StaticArc, Status, cost_bits};
use crate::{Error, NodeId, Outcome};

/// A cheapest way to meet the supplies when time is no object.
pub(crate) struct Cheapest {
    /// The amount on each arc.
    pub flow: Vec<Big>,
    /// `cost − potential[tail] + potential[head]` is never negative, and is 0 where there is flow.
    pub potential: Vec<Big>,
}

pub(crate) fn cheapest(plain: &Plain, control: Control) -> Result<Outcome<Cheapest>, Error> {
    let largest_cost = plain.arcs.iter().map(|arc| (&arc.cost).abs()).max().unwrap_or_default();
    let width = cost_bits(plain.supply.len(), &largest_cost).max(bits(&plain.total_supply()) + 2);
    with_int!(width, I => cheapest_in::<I>(plain, control))
}

fn cheapest_in<I: Int>(plain: &Plain, control: Control) -> Result<Outcome<Cheapest>, Error> {
    let arcs = plain.arcs.iter();
    let arcs: Vec<_> = arcs
        .map(|arc| StaticArc { tail: arc.tail, head: arc.head, capacity: I::MAX, cost: I::from_big(&arc.cost) })
        .collect();
    let supply: Vec<I> = plain.supply.iter().map(I::from_big).collect();
    let mut simplex = Simplex::new(&arcs, &supply, (0..supply.len()).filter(|&node| supply[node] < I::ZERO));
    let status = simplex.run(control)?;
    let flow = simplex.flow().iter().map(|flow| flow.to_big()).collect();
    Ok(match status {
        Status::Unbounded(cycle) => {
            Outcome::NegativeCycle(cycle.into_iter().filter_map(|arc| plain.arcs[arc].origin).collect())
        }
        Status::Infeasible => Outcome::Infeasible(stranded_set(plain, flow, simplex.stranded().collect())),
        Status::Optimal => {
            let base = simplex.potential(plain.slack.unwrap_or(0) as usize);
            let potential = (0..supply.len()).map(|node| (base - simplex.potential(node)).to_big()).collect();
            Outcome::Solved(Cheapest { flow, potential })
        }
    })
}

/// The nodes that one stranded supply can reach, along any arc or against the flow.
fn stranded_set(plain: &Plain, flow: Vec<Big>, stranded: Vec<usize>) -> Vec<NodeId> {
    let used = plain.arcs.iter().zip(flow).filter(|(_, flow)| !flow.is_zero());
    let forward = plain.arcs.iter().map(|arc| (arc.tail, arc.head));
    let residual: Vec<_> = forward.chain(used.map(|(arc, _)| (arc.head, arc.tail))).collect();
    let leaving = Adjacency::new(plain.supply.len(), residual.iter().map(|arc| arc.0));
    // A source without a way out is the plainest cause to show.
    let root = stranded.into_iter().min_by_key(|&node| (leaving.of(node).len(), node));
    let distance = shortest_paths(&leaving, root, |arc| Some((residual[arc].1, 0_i64))).distance;
    // Only a closed node has its sides apart. No arc touches it, so it goes where its supply is.
    let reached = |node: usize| {
        let holder = plain.holder[node] as usize;
        distance[if plain.supply[holder] < Big::ZERO { plain.departure[node] as usize } else { node }] == 0
    };
    (0..plain.holder.len()).filter(|&node| reached(node)).map(NodeId::new).collect()
}
