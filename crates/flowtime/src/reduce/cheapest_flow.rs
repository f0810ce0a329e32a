//! Steps 1 and 2 of Skutella's algorithm: a cheapest static flow and its dual.
//!
//! One minimum cost flow without capacities, on the network itself, gives an optimal dual of the paper's
//! transportation problem without its source × sink table.

use dashu_base::Abs;

use super::scaling::ScaledNetwork;
use super::unscaled::ScaledArc;
use crate::graph::{Simplex, SimplexStatus, StaticArc, cost_bits, reachable};
use crate::math::{Adjacency, Big, Int, bits};
use crate::model::{Control, Error, NodeId, Outcome, with_int};

/// A cheapest way to meet the supplies when time is no object.
pub(crate) struct CheapestFlow {
    /// The amount on each arc.
    pub flow: Vec<Big>,
    pub potential: Vec<Big>,
    /// For each arc, `cost − potential[tail] + potential[head]`: never negative, and 0 where there is flow.
    pub reduced_cost: Vec<Big>,
}

pub(crate) fn cheapest_flow(scaled: &ScaledNetwork, control: Control) -> Result<Outcome<CheapestFlow>, Error> {
    let largest_cost = scaled.arcs.iter().map(|arc| (&arc.cost).abs()).fold(Big::ONE, Ord::max);
    let width = cost_bits(scaled.supply.len(), &largest_cost).max(bits(&scaled.total_supply()) + 2);
    with_int!(width, I => cheapest_in::<I>(scaled, control))
}

fn cheapest_in<I: Int>(scaled: &ScaledNetwork, control: Control) -> Result<Outcome<CheapestFlow>, Error> {
    // Where nothing costs, any flow will do. The simplex finds one far sooner if it has lengths to go by.
    let (arcs, is_free) = (scaled.arcs.iter(), scaled.arcs.iter().all(|arc| arc.cost.is_zero()));
    let cost = |arc: &ScaledArc| if is_free { I::ONE } else { I::from_big(&arc.cost) };
    let arcs: Vec<_> =
        arcs.map(|arc| StaticArc { tail: arc.tail, head: arc.head, capacity: I::MAX, cost: cost(arc) }).collect();
    let supply: Vec<I> = scaled.supply.iter().map(I::from_big).collect();
    let mut simplex = Simplex::new(&arcs, &supply, (0..supply.len()).filter(|&node| supply[node] < I::ZERO));
    let status = simplex.run(control)?;
    let flow = simplex.flow().iter().map(|flow| flow.to_big()).collect();
    Ok(match status {
        SimplexStatus::Unbounded(cycle) => {
            Outcome::NegativeCycle(cycle.into_iter().filter_map(|arc| scaled.arcs[arc].origin).collect())
        }
        SimplexStatus::Infeasible => Outcome::Infeasible(stranded_set(scaled, flow, simplex.stranded().collect())),
        SimplexStatus::Optimal => {
            let base = simplex.potential(scaled.slack.unwrap_or(0) as usize);
            let potential: Vec<_> = (0..supply.len())
                .map(|node| if is_free { Big::ZERO } else { (base - simplex.potential(node)).to_big() })
                .collect();
            let reduce = |arc: &ScaledArc| &arc.cost - &potential[arc.tail as usize] + &potential[arc.head as usize];
            Outcome::Solved(CheapestFlow { flow, reduced_cost: scaled.arcs.iter().map(reduce).collect(), potential })
        }
    })
}

/// The nodes that one stranded supply can reach, along any arc or against the flow.
fn stranded_set(scaled: &ScaledNetwork, flow: Vec<Big>, stranded: Vec<usize>) -> Vec<NodeId> {
    let used = scaled.arcs.iter().zip(flow).filter(|(_, flow)| !flow.is_zero());
    let forward = scaled.arcs.iter().map(|arc| (arc.tail, arc.head));
    let residual: Vec<_> = forward.chain(used.map(|(arc, _)| (arc.head, arc.tail))).collect();
    let leaving = Adjacency::new(scaled.supply.len(), residual.iter().map(|arc| arc.0));
    // A source without a way out is the plainest cause to show.
    let root = stranded.into_iter().min_by_key(|&node| (leaving.of(node).len(), node));
    let is_reached = reachable(&leaving, root, |arc| Some(residual[arc].1));
    // Only a closed node has its sides apart. No arc touches it, so it goes where its supply is.
    let reached = |node: usize| {
        let holder = scaled.holder[node] as usize;
        is_reached[if scaled.supply[holder] < Big::ZERO { scaled.departure[node] as usize } else { node }]
    };
    (0..scaled.holder.len()).filter(|&node| reached(node)).map(NodeId::new).collect()
}
