//! The earliest minimum cut over time around a set of sources, as the horizon grows and the set shrinks.
//!
//! Invariant: times only rise, and the static flow changes only on arcs whose transit is the difference of their ends'
//! times. So if each change takes effect at the time of the arc's tail, the result is a flow over time that fills
//! every cut on the way (Hoppe and Tardos). The cost is one search by Dijkstra's method for each path.
//!
//! Times are whole or the horizon less a whole number. They are kept in *half steps*, with a horizon that is not
//! whole in the middle of its step, so an odd time is one that moves with the horizon.

use crate::component::Component;
use crate::int::{Big, Int, bits};
use crate::monitor::Control;
use crate::static_flow::rising::{Links, Rising};
use crate::{Error, Number};

/// The bits that a front needs if it stops at multiples of `step`.
pub(super) fn width(component: &Component, step: Option<&Number>) -> usize {
    let longest = component.ample_horizon() + step.map_or(Big::ZERO, Number::numerator);
    bits(&longest).max(bits(&component.capacity.iter().sum())) + 4
}

/// What a static flow delivers when it is repeated until a horizon.
#[derive(Clone, Default)]
pub(super) struct Line {
    pub rate: Big,
    /// The sum of rate times transit over the arcs.
    pub under_way: Big,
}

impl Line {
    pub fn at(&self, horizon: &Number) -> Number {
        horizon * Number::from_big(self.rate.clone()) - Number::from_big(self.under_way.clone())
    }
}

#[derive(Clone)]
pub(super) struct Front<I> {
    pub horizon: Number,
    pub line: Line,
    /// For arc `a`, its spare capacity at `2 a` and its flow at `2 a + 1`.
    room: Vec<I>,
    pub time: Vec<I>,
    /// The rate at which each source sends.
    pub outflow: Vec<I>,
    /// Whether the node is a source in the set.
    inside: Vec<bool>,
}

/// What it takes to bring a front back to an earlier one.
pub(super) struct Undo<I> {
    horizon: Number,
    line: Line,
    values: [Vec<(usize, I)>; 3],
    inside: Vec<(usize, bool)>,
}

impl<I: Int> Front<I> {
    /// At horizon 0, around all sources.
    pub fn new(component: &Component) -> Self {
        Front {
            horizon: Number::ZERO,
            line: Line::default(),
            room: component.capacity.iter().flat_map(|capacity| [I::from_big(capacity), I::ZERO]).collect(),
            time: vec![I::ZERO; component.supply.len()],
            outflow: vec![I::ZERO; component.supply.len()],
            inside: component.sources(),
        }
    }

    pub fn flow(&self, arc: usize) -> I {
        self.room[2 * arc + 1]
    }

    /// The most that the set can send by the horizon.
    pub fn value(&self) -> Number {
        self.line.at(&self.horizon)
    }

    /// The time that a number of half steps stands for.
    pub fn in_steps(&self, half_steps: I) -> Number {
        let two = I::from_i64(2);
        let whole = Number::from_big((half_steps / two).to_big());
        if half_steps % two == I::ZERO { whole } else { whole + &self.horizon - self.horizon.floor() }
    }

    pub fn undo_to(&self, earlier: Front<I>) -> Undo<I> {
        fn changed<T: Copy + PartialEq>(old: &[T], new: &[T]) -> Vec<(usize, T)> {
            old.iter().copied().enumerate().filter(|&(index, value)| value != new[index]).collect()
        }
        let pairs = [(&earlier.room, &self.room), (&earlier.time, &self.time), (&earlier.outflow, &self.outflow)];
        let (values, inside) = (pairs.map(|(old, new)| changed(old, new)), changed(&earlier.inside, &self.inside));
        Undo { horizon: earlier.horizon, line: earlier.line, values, inside }
    }

    pub fn undo(&mut self, undo: Undo<I>) {
        (self.horizon, self.line) = (undo.horizon, undo.line);
        for (values, changes) in [&mut self.room, &mut self.time, &mut self.outflow].into_iter().zip(undo.values) {
            changes.into_iter().for_each(|(index, value)| values[index] = value);
        }
        undo.inside.into_iter().for_each(|(node, inside)| self.inside[node] = inside);
    }
}

/// Sees a front move. Times are in steps, except where they are `I`.
pub(super) trait Watcher<I> {
    /// From `time` on, `arc` carries `rate`.
    fn arc(&mut self, _arc: usize, _time: impl FnOnce() -> Number, _rate: I) {}
    /// From `time` on, `source` sends `rate`.
    fn source(&mut self, _source: usize, _time: impl FnOnce() -> Number, _rate: I) {}
    /// From the horizon `start` until `end`, the time of `node` lies `lead` half steps before the horizon.
    fn rise(&mut self, _node: usize, _start: impl FnOnce() -> Number, _end: &Number, _lead: I) {}
}

impl<I> Watcher<I> for () {}

/// Moves fronts. The component's last node is its one sink.
pub(super) struct Mover<'a, I> {
    links: Links<I>,
    search: Rising<I>,
    sink: usize,
    pub control: Control<'a>,
}

impl<'a, I: Int> Mover<'a, I> {
    pub fn new(component: &Component, control: Control<'a>) -> Self {
        let (nodes, Component { tail, head, transit, .. }) = (component.supply.len(), component);
        let arcs = (0..tail.len()).map(|arc| (tail[arc], head[arc], I::from_big(&(&transit[arc] * 2))));
        Mover { links: Links::new(nodes, arcs), search: Rising::new(nodes), sink: nodes - 1, control }
    }

    /// Moves the horizon on to `horizon`.
    pub fn raise(
        &mut self,
        front: &mut Front<I>,
        horizon: &Number,
        watcher: &mut impl Watcher<I>,
    ) -> Result<(), Error> {
        while front.horizon < *horizon {
            self.bend(front, Some(horizon), watcher)?;
        }
        Ok(())
    }

    /// Moves the horizon on to where one more path pays, and adds that path; or to `limit`, if that is no later.
    /// Returns false, and leaves the front of no further use, if there is neither.
    pub fn bend(
        &mut self,
        front: &mut Front<I>,
        limit: Option<&Number>,
        watcher: &mut impl Watcher<I>,
    ) -> Result<bool, Error> {
        self.control.check()?;
        let now = front.time[self.sink];
        let reach = limit.map_or(I::MAX, |limit| I::from_big(&(limit.floor() + limit.ceil()).numerator()) - now);
        self.search.start_at(self.sink);
        let source = self.search.next(&self.links, &front.room, &front.time, &front.inside, reach);
        let source = source.filter(|_| self.search.radius < reach);
        let end = match (source, limit) {
            (Some(_), _) => front.in_steps(now + self.search.radius),
            (None, Some(limit)) => {
                self.search.radius = reach;
                limit.clone()
            }
            (None, None) => {
                self.search.finish(&mut front.time);
                return Ok(false);
            }
        };
        for (node, distance) in self.search.within() {
            watcher.rise(node, || front.in_steps(now + distance), &end, now + distance - front.time[node]);
        }
        if let Some(source) = source {
            self.augment(front, source, watcher);
        }
        self.search.finish(&mut front.time);
        front.horizon = end;
        Ok(true)
    }

    /// Takes `sources` out of the set. Their times rise together until other sources send in their place, or the
    /// sink goes without.
    pub fn remove(
        &mut self,
        front: &mut Front<I>,
        sources: &[usize],
        watcher: &mut impl Watcher<I>,
    ) -> Result<(), Error> {
        sources.iter().for_each(|&source| front.inside[source] = false);
        front.inside[self.sink] = true;
        let mut sending = sources.to_vec();
        loop {
            sending.retain(|&source| front.outflow[source] > I::ZERO);
            if sending.is_empty() {
                front.inside[self.sink] = false;
                return Ok(());
            }
            self.control.check()?;
            sending.iter().for_each(|&source| self.search.start_at(source));
            let feeder = self.search.next(&self.links, &front.room, &front.time, &front.inside, I::MAX);
            self.augment(front, feeder.expect("what a source sends can be taken back from the sink"), watcher);
            self.search.finish(&mut front.time);
        }
    }

    /// Fills the search's path from `feeder`, which ends at the sink or at a source that leaves.
    fn augment(&self, front: &mut Front<I>, feeder: usize, watcher: &mut impl Watcher<I>) {
        let path = self.search.path(&self.links, feeder);
        let root = path.clone().last().map_or(feeder, |link| self.links.to(link));
        let most = if root == self.sink { I::MAX } else { front.outflow[root] };
        let rate = path.clone().map(|link| front.room[link]).fold(most, I::min);
        let time = |front: &Front<I>, node| self.search.time_of(node, &front.time);
        for link in path {
            front.room[link] -= rate;
            front.room[link ^ 1] += rate;
            watcher.arc(link / 2, || front.in_steps(time(front, self.links.from(link & !1))), front.flow(link / 2));
        }
        front.line.under_way += (time(front, root) - time(front, feeder)).to_big() / 2 * rate.to_big();
        for (node, change) in [(feeder, rate), (root, -rate)] {
            if node == self.sink {
                front.line.rate -= change.to_big();
            } else {
                front.outflow[node] += change;
                watcher.source(node, || front.in_steps(time(front, node)), front.outflow[node]);
            }
        }
    }
}
