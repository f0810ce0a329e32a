//! Static networks with exact supplies, and minimum cost flows in them by successive shortest paths.

use std::collections::VecDeque;

use flowtime::{Capacity, Network, Number};

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub capacity: Capacity,
    pub transit: Number,
    pub cost: Number,
}

impl Edge {
    pub fn free(from: usize, to: usize, capacity: Capacity) -> Edge {
        Edge { from, to, capacity, transit: Number::ZERO, cost: Number::ZERO }
    }
}

#[derive(Clone)]
pub struct Graph {
    pub supply: Vec<Number>,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// `network` without node capacities, limits or closed arcs.
    ///
    /// A node with a capacity becomes two. A limit moves to a node of its own, which a slack node can fill or empty.
    pub fn of(network: &Network, ignore_costs: bool) -> Graph {
        Graph::new(network, ignore_costs, true)
    }

    /// Without costs or a slack node.
    pub fn unbalanced(network: &Network) -> Graph {
        Graph::new(network, true, false)
    }

    fn new(network: &Network, ignore_costs: bool, has_slack: bool) -> Graph {
        let mut graph = Graph { supply: vec![Number::ZERO; network.nodes().len()], edges: Vec::new() };
        let slack = graph.node(-network.nodes().iter().filter(|_| has_slack).map(|node| &node.supply).sum::<Number>());
        let mut departures = Vec::new();
        for (arrival, node) in network.nodes().iter().enumerate() {
            let departure = if node.capacity == Capacity::Unlimited { arrival } else { graph.node(Number::ZERO) };
            if departure != arrival && node.capacity.is_open() {
                graph.edges.push(Edge::free(arrival, departure, node.capacity.clone()));
            }
            departures.push(departure);
            if node.is_limit && has_slack {
                let own = graph.node(node.supply.clone());
                let is_source = node.supply.is_positive();
                let ends = if is_source { [(own, arrival), (own, slack)] } else { [(departure, own), (slack, own)] };
                graph.edges.extend(ends.map(|(from, to)| Edge::free(from, to, Capacity::Unlimited)));
            } else {
                graph.supply[if node.supply.is_positive() { arrival } else { departure }] = node.supply.clone();
            }
        }
        for arc in network.arc_ids().filter(|&arc| network.is_open(arc)).map(|arc| &network[arc]) {
            let cost = if ignore_costs { Number::ZERO } else { arc.cost.clone() };
            let edge = Edge::free(departures[arc.from.index()], arc.to.index(), arc.capacity.clone());
            graph.edges.push(Edge { transit: arc.transit.clone(), cost, ..edge });
        }
        graph
    }

    pub fn node(&mut self, supply: Number) -> usize {
        self.supply.push(supply);
        self.supply.len() - 1
    }

    /// The least cost of meeting the supplies, with the residual network; `None` if they cannot be met.
    pub fn cheapest(&self) -> Option<(Number, Residual)> {
        let mut residual = Residual::new(self, |edge| &edge.cost, |node| self.supply[node].abs().into());
        let (mut cost, mut unsent) = (Number::ZERO, self.supply.iter().filter(|b| b.is_positive()).sum::<Number>());
        while unsent.is_positive() {
            let (length, amount) = residual.augment()?;
            cost += length * amount.finite().unwrap();
            unsent -= amount.finite().unwrap();
        }
        Some((cost, residual))
    }
}

/// Edge `2k + 1` is the reverse of edge `2k`. The last two nodes are a source and a sink joined to all terminals.
pub struct Residual {
    leaving: Vec<Vec<usize>>,
    head: Vec<usize>,
    room: Vec<Capacity>,
    length: Vec<Number>,
}

impl Residual {
    /// `allowance` says how much a terminal may send or take.
    pub fn new(graph: &Graph, length: fn(&Edge) -> &Number, allowance: impl Fn(usize) -> Capacity) -> Residual {
        let (source, sink) = (graph.supply.len(), graph.supply.len() + 1);
        let terminals = (0..source).filter(|&node| !graph.supply[node].is_zero()).map(|node| {
            let (from, to) = if graph.supply[node].is_positive() { (source, node) } else { (node, sink) };
            Edge::free(from, to, allowance(node))
        });
        let mut residual = Residual { leaving: vec![Vec::new(); sink + 1], head: vec![], room: vec![], length: vec![] };
        for edge in graph.edges.iter().cloned().chain(terminals) {
            residual.leaving[edge.from].push(residual.head.len());
            residual.leaving[edge.to].push(residual.head.len() + 1);
            residual.head.extend([edge.to, edge.from]);
            residual.length.extend([length(&edge).clone(), -length(&edge)]);
            residual.room.extend([edge.capacity, 0.into()]);
        }
        residual
    }

    /// Fills a shortest path from the source to the sink, and returns its length and capacity.
    pub fn augment(&mut self) -> Option<(Number, Capacity)> {
        let (source, sink) = (self.leaving.len() - 2, self.leaving.len() - 1);
        let labels = self.shortest_paths(source..sink).expect("no cycle is negative");
        let length = labels[sink].as_ref()?.distance.clone();
        let edge_into = |node: usize| labels[node].as_ref()?.edge;
        let path: Vec<_> = std::iter::successors(edge_into(sink), |&edge| edge_into(self.head[edge ^ 1])).collect();
        let amount = path.iter().map(|&edge| &self.room[edge]).min()?.clone();
        if let Some(amount) = amount.finite() {
            for (edge, change) in path.iter().flat_map(|&edge| [(edge, -amount), (edge ^ 1, amount.clone())]) {
                if let Capacity::Finite(room) = &mut self.room[edge] {
                    *room += change;
                }
            }
        }
        Some((length, amount))
    }

    /// Distances that no residual edge can shorten; `None` if a cycle is negative.
    pub fn potentials(&self) -> Option<Vec<Number>> {
        Some(self.shortest_paths(0..self.leaving.len())?.into_iter().flatten().map(|label| label.distance).collect())
    }

    /// Bellman-Ford with a queue.
    fn shortest_paths(&self, roots: std::ops::Range<usize>) -> Option<Vec<Option<Label>>> {
        let count = self.leaving.len();
        let mut labels: Vec<_> = (0..count).map(|node| roots.contains(&node).then(Label::default)).collect();
        let mut queue: VecDeque<_> = roots.collect();
        while let Some(node) = queue.pop_front() {
            let Label { distance, hops, .. } = labels[node].clone().filter(|label| label.hops < count)?;
            for &edge in self.leaving[node].iter().filter(|&&edge| self.room[edge].is_open()) {
                let (head, distance) = (self.head[edge], &distance + &self.length[edge]);
                if labels[head].as_ref().is_none_or(|label| distance < label.distance) {
                    labels[head] = Some(Label { distance, edge: Some(edge), hops: hops + 1 });
                    queue.extend((!queue.contains(&head)).then_some(head));
                }
            }
        }
        Some(labels)
    }
}

#[derive(Clone, Default)]
struct Label {
    distance: Number,
    edge: Option<usize>,
    hops: usize,
}
