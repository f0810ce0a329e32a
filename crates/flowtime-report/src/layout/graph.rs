//! The network without directions, with the length at which each edge should be drawn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowtime::Network;

/// Up to this many nodes, room for names matters more than likeness to the real place.
const FEW_NODES: usize = 60;

pub(super) struct Graph(Vec<Vec<(usize, f64)>>);

impl Graph {
    /// Lengths follow transit times within limits, so that a road network comes out much like its map. The nodes
    /// `left_out` get no edges.
    pub(super) fn new(network: &Network, left_out: &[usize]) -> Graph {
        let transits = network.arcs().iter().map(|arc| arc.transit.to_f64());
        let mut positive: Vec<_> = transits.filter(|transit| transit.is_normal()).collect();
        positive.sort_by(f64::total_cmp);
        let median = positive.get(positive.len() / 2).copied().unwrap_or(1.0);
        let (shortest, longest) = if network.nodes().len() <= FEW_NODES { (0.8, 1.3) } else { (0.4, 6.0) };

        let mut edges = vec![Vec::new(); network.nodes().len()];
        for arc in network.arcs() {
            let (from, to) = (arc.from.index(), arc.to.index());
            if from != to && !left_out.contains(&from) && !left_out.contains(&to) {
                let length = (arc.transit.to_f64() / median).clamp(shortest, longest);
                edges[from].push((to, length));
                edges[to].push((from, length));
            }
        }
        for list in &mut edges {
            list.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            list.dedup_by_key(|edge| edge.0);
        }
        Graph(edges)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn neighbours(&self, node: usize) -> &[(usize, f64)] {
        &self.0[node]
    }

    /// Each connected part as its nodes and as a graph of its own, the largest first.
    pub(super) fn components(&self) -> Vec<(Vec<usize>, Graph)> {
        let (mut position, mut components) = (vec![usize::MAX; self.len()], Vec::new());
        for start in 0..self.len() {
            if position[start] != usize::MAX {
                continue;
            }
            position[start] = 0;
            let (mut nodes, mut edges) = (vec![start], Vec::new());
            while let Some(&node) = nodes.get(edges.len()) {
                let renumbered = self.0[node].iter().map(|&(other, length)| {
                    if position[other] == usize::MAX {
                        position[other] = nodes.len();
                        nodes.push(other);
                    }
                    (position[other], length)
                });
                edges.push(renumbered.collect());
            }
            components.push((nodes, Graph(edges)));
        }
        components.sort_by_key(|(nodes, _)| Reverse(nodes.len()));
        components
    }

    /// Dijkstra's algorithm. Floats that are not negative sort as their bits do.
    pub(super) fn distances(&self, start: usize) -> Vec<f32> {
        let (mut distances, mut heap) = (vec![f32::INFINITY; self.len()], BinaryHeap::from([Reverse((0, start))]));
        distances[start] = 0.0;
        while let Some(Reverse((bits, node))) = heap.pop() {
            if bits != distances[node].to_bits() {
                continue;
            }
            for &(other, length) in &self.0[node] {
                let distance = distances[node] + length as f32;
                if distance < distances[other] {
                    distances[other] = distance;
                    heap.push(Reverse((distance.to_bits(), other)));
                }
            }
        }
        distances
    }
}
