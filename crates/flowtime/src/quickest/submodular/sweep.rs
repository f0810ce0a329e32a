//! Lexicographically maximum flows over time, one terminal at a time.
//!
//! All terminals start inside a set and leave it in a given order. A [`State`] holds the static flow whose repetition
//! sends the most out of the set, and the earliest cut that proves it: a time for each node. When a terminal leaves,
//! its time rises from 0 to the horizon, by successive shortest paths that end at it.
//!
//! Invariant: times only rise, and the static flow changes only on arcs whose transit is the difference of their ends'
//! times. So if each change takes effect at the time of the arc's tail, the result is a flow over time without
//! waiting, and it fills the cut of every set on the way. The times depend on the set alone, not on the order.
//!
//! The cost is one search by Dijkstra's method for each path. Source: Hoppe and Tardos, *The Quickest Transshipment
//! Problem* (2000).

use super::throttled::Throttled;
use crate::Error;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::monitor::Control;
use crate::static_flow::rising::{Links, Rising};

/// A throttle that passes this many times less than another in the same cut is not what holds things up.
const NEGLIGIBLE: u8 = 64;

/// The static flow and the cut of one set of terminals.
#[derive(Clone)]
pub(super) struct State<I> {
    /// For arc `a`, its spare capacity at `2 a` and its flow at `2 a + 1`.
    room: Vec<I>,
    time: Vec<I>,
    /// Whether a path may start at the node: the leaf of a source inside the set or of a sink outside.
    feeds: Vec<bool>,
}

/// The rate into `arc` changes by `rate` at `time`, in half steps.
pub(super) struct Change<I> {
    pub arc: usize,
    pub time: I,
    pub rate: I,
}

/// Moves a [`State`] on. Each supply lies on a *leaf* behind its throttle.
/// Throttles and leaves are numbered after the component's own arcs and nodes.
pub(super) struct Sweep<'a, I> {
    pub network: &'a Throttled<'a>,
    horizon: I,
    links: Links<I>,
    search: Rising<I>,
}

impl<'a, I: Int> Sweep<'a, I> {
    pub fn new(network: &'a Throttled<'a>) -> Self {
        let Component { tail, head, transit, supply, .. } = network.component;
        let real = (0..tail.len()).map(|arc| (tail[arc], head[arc], I::from_big(&(&transit[arc] * 2))));
        let throttles = network.terminals.iter().enumerate().map(|(index, terminal)| {
            let (leaf, node) = ((supply.len() + index) as u32, terminal.node as u32);
            if network.is_source(index) { (leaf, node, I::ZERO) } else { (node, leaf, I::ZERO) }
        });
        let nodes = supply.len() + network.terminals.len();
        let links = Links::new(nodes, real.chain(throttles));
        Sweep { network, horizon: I::from_big(&network.last_half_step()), links, search: Rising::new(nodes) }
    }

    /// The state with every terminal inside: nothing flows, and all times are 0.
    pub fn start(&self) -> State<I> {
        let Throttled { component, terminals, capacity, .. } = self.network;
        let leaves = (0..terminals.len()).map(|terminal| self.network.is_source(terminal));
        State {
            room: capacity.iter().flat_map(|capacity| [I::from_big(capacity), I::ZERO]).collect(),
            time: vec![I::ZERO; self.links.nodes()],
            feeds: component.supply.iter().map(|_| false).chain(leaves).collect(),
        }
    }

    /// Lets the terminals of `order` leave, and returns what each sends, in the unit of [`Throttled::supply`].
    pub fn outflows(&mut self, state: &mut State<I>, order: &[usize], control: Control) -> Result<Vec<Big>, Error> {
        order.iter().map(|&terminal| self.leave(state, terminal, &mut |_| (), control)).collect()
    }

    /// Takes one terminal out of the set, tells `record` of every change, and returns what the terminal sends.
    pub fn leave(
        &mut self,
        state: &mut State<I>,
        terminal: usize,
        record: &mut dyn FnMut(Change<I>),
        control: Control,
    ) -> Result<Big, Error> {
        let (leaf, is_source) = (self.network.component.supply.len() + terminal, self.network.is_source(terminal));
        // A source must have stopped by the horizon, while a path that reaches a sink only then carries nothing.
        let (last_useful, owed_from) = if is_source {
            (self.horizon, Big::ZERO)
        } else {
            (self.horizon - I::ONE, self.network.horizon.numerator())
        };
        let mut outflow = Big::ZERO;
        state.feeds[leaf] = false;
        self.search.start_at(leaf);
        while let Some(feeder) =
            self.search.next(&self.links, &state.room, &state.time, &state.feeds, last_useful - state.time[leaf])
        {
            let (rate, tree_is_cut) = self.augment(state, feeder, record);
            let time = state.time[leaf] + self.search.radius;
            outflow += rate.to_big() * (self.network.ticks(time.to_big()) - &owed_from);
            self.search.hold(feeder);
            if tree_is_cut {
                control.check()?;
                self.search.finish(&mut state.time);
                self.search.start_at(leaf);
            }
        }
        self.search.radius = self.horizon - state.time[leaf];
        self.search.finish(&mut state.time);
        state.feeds[leaf] = !is_source;
        control.check().map(|()| outflow)
    }

    /// Fills the path from `feeder` to the leaf that leaves. Returns the rate, and whether an arc past the first is now full:
    /// if not, the search's tree still stands.
    fn augment(&self, state: &mut State<I>, feeder: usize, record: &mut dyn FnMut(Change<I>)) -> (I, bool) {
        let path = self.search.path(&self.links, feeder);
        let rate = path.clone().map(|residual| state.room[residual]).min().expect("a leaf does not feed itself");
        let mut tree_is_cut = false;
        for (position, residual) in path.enumerate() {
            state.room[residual] -= rate;
            state.room[residual ^ 1] += rate;
            tree_is_cut |= position > 0 && state.room[residual] == I::ZERO;
            let time = self.search.time_of(self.links.from(residual & !1), &state.time);
            record(Change { arc: residual / 2, time, rate: if residual % 2 == 0 { rate } else { -rate } });
        }
        (rate, tree_is_cut)
    }

    /// The changes that lead from one state of a set to another. Their flows differ only where there are ties.
    pub fn switch(&self, from: &State<I>, to: &State<I>, record: &mut dyn FnMut(Change<I>)) {
        debug_assert!(from.time == to.time, "the times depend on the set alone");
        for arc in 0..to.room.len() / 2 {
            let rate = to.room[2 * arc + 1] - from.room[2 * arc + 1];
            if rate != I::ZERO {
                record(Change { arc, time: to.time[self.links.from(2 * arc)], rate });
            }
        }
    }

    /// `state` without its flow. Once all terminals have left, that is at most cycles that take no time.
    pub fn emptied(&self, state: &State<I>) -> State<I> {
        State { room: self.start().room, ..state.clone() }
    }

    /// The terminals whose throttles the cut crosses, except the negligible.
    pub fn throttled(&self, state: &State<I>) -> Vec<usize> {
        let ticks = |link| self.network.ticks(state.time[self.links.from(link)].to_big());
        let throttles = self.network.capacity.iter().enumerate().skip(self.network.component.tail.len());
        let passed = throttles.map(|(arc, capacity)| (ticks(2 * arc + 1) - ticks(2 * arc)) * capacity);
        let passed = passed.enumerate().filter(|(_, amount)| *amount > Big::ZERO);
        let least = passed.clone().map(|(_, amount)| amount).max().unwrap_or_default() / NEGLIGIBLE;
        passed.filter(|(_, amount)| *amount >= least).map(|(terminal, _)| terminal).collect()
    }
}
