//! Moving a cut over time through the network, with the static flow that fills it.
//!
//! Method: successive shortest paths (Hoppe and Tardos, *The Quickest Transshipment Problem*, 2000). The cut's times
//! are the potentials. Dijkstra's method runs backwards from *roots* whose times rise together; a node's distance is
//! how far they must rise before its own time has to follow. The cost is one search for each path.
//!
//! Invariant: times only rise, and the static flow changes only on arcs whose transit is the difference of their ends'
//! times. So if each change takes effect at the time of the arc's tail, the result is a flow over time without waiting
//! that fills every cut on the way.
//!
//! Times are whole or the horizon less a whole number. They are kept in *half steps*, with a horizon that is not whole
//! in the middle of its step, so an odd time is one that moves with the horizon.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::math::{Adjacency, Big, Int, NONE, Number};
use crate::reduce::Component;

/// A horizon in half steps.
pub(crate) fn to_half_steps(horizon: &Number) -> Big {
    (horizon.floor() + horizon.ceil()).numerator()
}

/// The time in steps that `half_steps` stands for at `horizon`.
pub(crate) fn from_half_steps<I: Int>(half_steps: I, horizon: &Number) -> Number {
    let two = I::from_i64(2);
    let whole = Number::from_big((half_steps / two).to_big());
    if half_steps % two == I::ZERO { whole } else { whole + horizon - horizon.floor() }
}

/// A cut and its static flow. Arc `a` is the residual arc `2 a`, and its reverse is `2 a + 1`.
#[derive(Clone)]
pub(crate) struct MovingCut<I> {
    /// What each residual arc can still take.
    pub room: Vec<I>,
    pub time: Vec<I>,
    /// Whether a path may start at the node.
    pub feeds: Vec<bool>,
}

impl<I: Int> MovingCut<I> {
    /// Nothing flows, and all times are 0.
    pub fn new(capacity: &[Big], feeds: Vec<bool>) -> Self {
        let room = capacity.iter().flat_map(|capacity| [I::from_big(capacity), I::ZERO]).collect();
        MovingCut { room, time: vec![I::ZERO; feeds.len()], feeds }
    }

    pub fn flow(&self, arc: usize) -> I {
        self.room[2 * arc + 1]
    }
}

/// At `time` the rate into `arc` changes by `change`, to `rate`.
pub(crate) struct RateChange<I> {
    pub arc: usize,
    pub time: I,
    pub change: I,
    pub rate: I,
}

/// Moves the cuts of one network.
pub(crate) struct CutMover<I> {
    /// The start and the length of each residual arc.
    links: Vec<(u32, I)>,
    entering: Adjacency,
    distance: Vec<I>,
    /// The residual arc by which each reached node leads on; [`NONE`] at a root.
    onward: Vec<u32>,
    reached: Vec<u32>,
    /// Nodes at the current distance. Most are, and they bypass the heap.
    level: VecDeque<u32>,
    farther: BinaryHeap<Reverse<(I, u32)>>,
    /// How far the roots have risen.
    pub radius: I,
}

impl<I: Int> CutMover<I> {
    /// For times in half steps.
    pub fn new(component: &Component) -> Self {
        CutMover::with_lengths(component, component.transit.iter().map(|transit| I::from_big(&(transit * 2))))
    }

    /// For times in the unit of `lengths`, which has each arc's transit time.
    pub fn with_lengths(component: &Component, lengths: impl Iterator<Item = I>) -> Self {
        let (Component { tail, head, supply, .. }, lengths) = (component, lengths.enumerate());
        let links: Vec<_> = lengths.flat_map(|(arc, length)| [(tail[arc], length), (head[arc], -length)]).collect();
        CutMover {
            entering: Adjacency::new(supply.len(), (0..links.len()).map(|link| links[link ^ 1].0)),
            links,
            distance: vec![I::MAX; supply.len()],
            onward: vec![NONE; supply.len()],
            reached: Vec::new(),
            level: VecDeque::new(),
            farther: BinaryHeap::new(),
            radius: I::ZERO,
        }
    }

    pub fn start_at(&mut self, root: usize) {
        self.reach(root as u32, I::ZERO, NONE);
    }

    /// Searches on to the nearest node that feeds, if it lies within `limit`.
    pub fn next_feeder(&mut self, MovingCut { room, time, feeds }: &MovingCut<I>, limit: I) -> Option<usize> {
        loop {
            let node = self.nearest().filter(|_| self.radius <= limit)?;
            if feeds[node] {
                return Some(node);
            }
            let base = self.radius - time[node];
            for position in 0..self.entering.of(node).len() {
                let link = self.entering.of(node)[position];
                if room[link as usize] > I::ZERO {
                    let (from, length) = self.links[link as usize];
                    self.reach(from, base + length + time[from as usize], link);
                }
            }
        }
    }

    /// The node that a residual arc leaves.
    pub fn start_of(&self, link: usize) -> usize {
        self.links[link].0 as usize
    }

    /// The root that the path from `feeder` leads to.
    pub fn root(&self, feeder: usize) -> usize {
        self.path(feeder).last().map_or(feeder, |link| self.start_of(link ^ 1))
    }

    /// Sends up to `most` along the path from `feeder`. Returns the rate, and whether an arc past the first is now
    /// full: if not, the search's tree still stands.
    pub fn augment(
        &self,
        cut: &mut MovingCut<I>,
        feeder: usize,
        most: I,
        record: &mut dyn FnMut(RateChange<I>),
    ) -> (I, bool) {
        let (rate, mut tree_is_cut) = (self.path(feeder).map(|link| cut.room[link]).fold(most, I::min), false);
        for (position, link) in self.path(feeder).enumerate() {
            cut.room[link] -= rate;
            cut.room[link ^ 1] += rate;
            tree_is_cut |= position > 0 && cut.room[link] == I::ZERO;
            let (arc, time) = (link / 2, self.time_of(self.start_of(link & !1), &cut.time));
            record(RateChange { arc, time, change: if link % 2 == 0 { rate } else { -rate }, rate: cut.flow(arc) });
        }
        (rate, tree_is_cut)
    }

    /// The residual arcs from `node` to its root.
    fn path(&self, node: usize) -> impl Iterator<Item = usize> {
        let onward = |node: usize| (self.onward[node] != NONE).then_some(self.onward[node] as usize);
        std::iter::successors(onward(node), move |&last| onward(self.start_of(last ^ 1)))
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

    #[inline]
    fn reach(&mut self, node: u32, distance: I, onward: u32) {
        if distance >= self.distance[node as usize] {
            return;
        } else if self.distance[node as usize] == I::MAX {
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
