//! Step 3 of Skutella's algorithm: the arcs that a schedule of least cost may use, split into independent parts.
//!
//! Take the tight arcs and the reverse of each that carries static flow. An arc lies inside a strongly connected
//! component of that graph exactly when *some* cheapest flow uses it, and each component's supplies sum to zero.

use std::collections::BTreeMap;

use crate::adjacency::Adjacency;
use crate::cheapest::Cheapest;
use crate::component::Component;
use crate::int::Big;
use crate::plain::Plain;
use crate::static_flow::strong_components::strong_components;
use crate::{NodeId, Number};

/// Where a [`Component`] lies in its [`Plain`] network.
pub(crate) struct Placement {
    pub nodes: Vec<u32>,
    pub arcs: Vec<u32>,
}

/// The admissible network.
pub(crate) struct Admissible {
    /// The components that have something to send.
    pub components: Vec<Component>,
    pub placements: Vec<Placement>,
    /// A dual in the network's units whose tight arcs are the admissible ones, for each plain node.
    pub potential: Vec<Number>,
}

impl Admissible {
    pub fn new(plain: &Plain, cheapest: &Cheapest) -> Admissible {
        let potential = |node: u32| &cheapest.potential[node as usize];
        let tight = (0..).zip(&plain.arcs).filter(|(_, arc)| &arc.cost + potential(arc.head) == *potential(arc.tail));
        let tight: Vec<_> = tight.filter(|(_, arc)| arc.tail != arc.head).collect();
        let mut links: Vec<_> = tight.iter().map(|(_, arc)| (arc.tail, arc.head)).collect();
        let used = plain.arcs.iter().zip(&cheapest.flow).filter(|(_, flow)| !flow.is_zero());
        links.extend(used.map(|(arc, _)| (arc.head, arc.tail)));
        let (count, rank) = strong_components(plain.supply.len(), &links);

        let inner: Vec<_> =
            tight.iter().filter(|(_, arc)| rank[arc.tail as usize] == rank[arc.head as usize]).collect();
        let nodes = Adjacency::new(count, rank.iter().copied());
        let arcs = Adjacency::new(count, inner.iter().map(|(_, arc)| rank[arc.tail as usize]));
        // Limits that only trade with the slack node move nothing real.
        let is_real = |&arc: &u32| inner[arc as usize].1.origin.is_some();
        let busy = (0..count).filter(|&part| nodes.of(part).iter().any(|&node| !plain.supply[node as usize].is_zero()));
        let placements: Vec<_> = busy
            .filter(|&part| arcs.of(part).iter().any(is_real))
            .map(|part| Placement {
                nodes: nodes.of(part).to_vec(),
                arcs: arcs.of(part).iter().map(|&arc| inner[arc as usize].0).collect(),
            })
            .collect();

        // Less than one unit of cost, growing with the rank, makes the tight arcs between components loose.
        let base = plain.slack.map_or(0, |slack| i64::from(rank[slack as usize]));
        let potential = cheapest.potential.iter().zip(&rank).map(|(potential, &rank)| {
            (Number::from_big(potential.clone()) + Number::ratio(i64::from(rank) - base, count as i64))
                * &plain.units.cost
        });
        Admissible { components: components(plain, &placements), placements, potential: potential.collect() }
    }

    /// The potentials of the network's own nodes, without the zeros.
    ///
    /// The arrival side stands for a node with a capacity. Where the departure side is higher no flow passes, and
    /// the lower value only loosens the arcs that leave. It is lower only at a closed node, where a sink needs it.
    pub fn lift_potentials(&self, plain: &Plain) -> BTreeMap<NodeId, Number> {
        let potential = |node: usize| {
            let is_sink = plain.supply[plain.holder[node] as usize] < Big::ZERO;
            let other = if is_sink { plain.departure[node] as usize } else { node };
            (NodeId::new(node), (&self.potential[node]).min(&self.potential[other]).clone())
        };
        (0..plain.holder.len()).map(potential).filter(|(_, value)| !value.is_zero()).collect()
    }
}

/// A finite capacity that is as good as none.
///
/// A horizon that finite arcs decide is a fraction whose denominator is at most their total capacity. So if it is
/// above a route's transit time at all, it is above by enough for this rate to carry the whole supply.
pub(crate) fn ample_capacity(plain: &Plain) -> Big {
    (plain.total_supply() + 1) * (plain.total_capacity() + 1)
}

fn components(plain: &Plain, placements: &[Placement]) -> Vec<Component> {
    let ample = ample_capacity(plain);
    let mut local = vec![0; plain.supply.len()];
    let mut build = |placement: &Placement| {
        for (index, &node) in (0..).zip(&placement.nodes) {
            local[node as usize] = index;
        }
        let arcs = placement.arcs.iter().map(|&arc| &plain.arcs[arc as usize]);
        Component {
            tail: arcs.clone().map(|arc| local[arc.tail as usize]).collect(),
            head: arcs.clone().map(|arc| local[arc.head as usize]).collect(),
            capacity: arcs.clone().map(|arc| arc.capacity.as_ref().unwrap_or(&ample).clone()).collect(),
            transit: arcs.map(|arc| arc.transit.clone()).collect(),
            supply: placement.nodes.iter().map(|&node| plain.supply[node as usize].clone()).collect(),
        }
    };
    placements.iter().map(&mut build).collect()
}
