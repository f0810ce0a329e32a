//! Dijkstra's method on a residual network whose potentials are the times of a cut over time.
//!
//! The search runs backwards from *roots* whose times rise together. A node's distance is how far they must rise
//! before its own time has to follow, so that no residual arc is shorter than the difference of its ends' times.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::NONE;
use crate::adjacency::Adjacency;
use crate::int::Int;

/// Arc `a` is link `2 a`, and its reverse is link `2 a + 1`.
pub(crate) struct Links<I> {
    /// The start and the length of each link.
    links: Vec<(u32, I)>,
    entering: Adjacency,
}

impl<I: Int> Links<I> {
    /// From the tail, head and length of each arc.
    pub fn new(nodes: usize, arcs: impl Iterator<Item = (u32, u32, I)>) -> Self {
        let links: Vec<_> = arcs.flat_map(|(tail, head, length)| [(tail, length), (head, -length)]).collect();
        Links { entering: Adjacency::new(nodes, (0..links.len()).map(|link| links[link ^ 1].0)), links }
    }

    pub fn nodes(&self) -> usize {
        self.entering.keys()
    }

    pub fn from(&self, link: usize) -> usize {
        self.links[link].0 as usize
    }

    pub fn to(&self, link: usize) -> usize {
        self.from(link ^ 1)
    }
}

pub(crate) struct Rising<I> {
    distance: Vec<I>,
    /// The link by which each reached node leads on; [`NONE`] at a root.
    onward: Vec<u32>,
    reached: Vec<u32>,
    /// Nodes at the current distance. Most are, and they bypass the heap.
    level: VecDeque<u32>,
    farther: BinaryHeap<Reverse<(I, u32)>>,
    /// How far the roots have risen.
    pub radius: I,
}

impl<I: Int> Rising<I> {
    pub fn new(nodes: usize) -> Self {
        Rising {
            distance: vec![I::MAX; nodes],
            onward: vec![NONE; nodes],
            reached: Vec::new(),
            level: VecDeque::new(),
            farther: BinaryHeap::new(),
            radius: I::ZERO,
        }
    }

    pub fn start_at(&mut self, root: usize) {
        self.reach(root as u32, I::ZERO, NONE);
    }

    /// Searches on, over the links with `room`, to the nearest node that `feeds`, if it lies within `limit`.
    pub fn next(&mut self, links: &Links<I>, room: &[I], time: &[I], feeds: &[bool], limit: I) -> Option<usize> {
        loop {
            let node = self.nearest().filter(|_| self.radius <= limit)?;
            if feeds[node] {
                return Some(node);
            }
            let base = self.radius - time[node];
            for &link in links.entering.of(node) {
                if room[link as usize] > I::ZERO {
                    let (from, length) = links.links[link as usize];
                    let distance = base + length + time[from as usize];
                    if distance < self.distance[from as usize] {
                        self.reach(from, distance, link);
                    }
                }
            }
        }
    }

    /// The links from `node` to its root.
    pub fn path(&self, links: &Links<I>, node: usize) -> impl Iterator<Item = usize> + Clone {
        let onward = |node: usize| (self.onward[node] != NONE).then_some(self.onward[node] as usize);
        std::iter::successors(onward(node), move |&last| onward(links.to(last)))
    }

    /// The time to which a node on a path has risen.
    pub fn time_of(&self, node: usize, time: &[I]) -> I {
        time[node] + self.radius - self.distance[node]
    }

    /// Keeps the time of `node` from rising, however far the search goes on.
    pub fn hold(&mut self, node: usize) {
        self.distance[node] = I::MAX;
    }

    /// The nodes within the radius, with their distances.
    pub fn within(&self) -> impl Iterator<Item = (usize, I)> {
        let reached = self.reached.iter().map(|&node| (node as usize, self.distance[node as usize]));
        reached.filter(|&(_, distance)| distance <= self.radius)
    }

    /// Raises the times as far as the search has come, and clears it.
    pub fn finish(&mut self, time: &mut [I]) {
        for node in self.reached.drain(..) {
            let distance = std::mem::replace(&mut self.distance[node as usize], I::MAX);
            time[node as usize] += (self.radius - distance).max(I::ZERO);
        }
        self.level.clear();
        self.farther.clear();
        self.radius = I::ZERO;
    }

    fn reach(&mut self, node: u32, distance: I, onward: u32) {
        if self.distance[node as usize] == I::MAX {
            self.reached.push(node);
        }
        (self.distance[node as usize], self.onward[node as usize]) = (distance, onward);
        if distance == self.radius {
            self.level.push_back(node);
        } else {
            self.farther.push(Reverse((distance, node)));
        }
    }

    fn nearest(&mut self) -> Option<usize> {
        while self.level.is_empty() {
            let Reverse((distance, node)) = self.farther.pop()?;
            if distance == self.distance[node as usize] {
                self.radius = distance;
                return Some(node as usize);
            }
        }
        self.level.pop_front().map(|node| node as usize)
    }
}
