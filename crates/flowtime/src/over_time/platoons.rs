//! Many sources and one sink: the sources line up one behind the other, and nothing waits on the way.
//!
//! Method: successive shortest paths with a [moving cut](super::moving_cut), in mirrored time. The farthest source goes
//! first, and leaves as late as it can. Its paths stay open as *lanes* with a loose *end* where its flow begins. The next
//! source takes over the lane that lets it leave latest, or opens another. So a road changes its rate only where lanes
//! are switched, and the work on it is paid once for all who share it.
//!
//! The flow so far is always the most that its sources can send from the times at which they begin. But the order is a
//! guess, so a source may find that its time has run out. It then keeps the rest.

use super::moving_cut::{CutMover, MovingCut, RateChange};
use crate::graph::{decompose, shortest_paths};
use crate::math::{Adjacency, Big, Int, StepFunction};
use crate::model::{Control, Error};
use crate::reduce::Component;

/// A source takes more lanes until it needs no more than one part in this many of the time that it has left.
const PARTS: i64 = 10;
/// Those with time to spare go ahead in up to this many platoons, so that nobody waits long beside an empty road.
const PLATOONS: i64 = 16;
/// A source's lanes end at its last whole tick, a tick later for the remainder, and at the horizon if it overdraws.
const ENDS: usize = 3;

/// A flow that may leave something at its sources. Times are in ticks.
pub(super) struct LinedUpFlow<I> {
    pub inflows: Vec<StepFunction<I>>,
    /// For each source in order, how long before the horizon it begins to send.
    pub leads: Vec<I>,
    /// For each source in order, how long before the horizon its last unit would arrive by its shortest way.
    delays: Vec<I>,
    pub left: I,
}

pub(super) struct Platoons<'a, I> {
    component: &'a Component,
    sink: usize,
    /// In the order of their turns.
    sources: &'a [usize],
    ticks: I,
    /// The component in reverse, with a node and an arc for each end.
    mirrored: Component,
    transit: Vec<I>,
    /// From each node to the sink.
    distance: Vec<I>,
    mover: CutMover<I>,
    cut: MovingCut<I>,
    /// For each arc, the changes of the rate that leaves it, by how long before the horizon.
    changes: Vec<Vec<(I, I)>>,
    horizon: I,
    control: Control<'a>,
}

impl<'a, I: Int> Platoons<'a, I> {
    pub fn new(component: &'a Component, sources: &'a [usize], ticks: &Big, horizon: I, control: Control<'a>) -> Self {
        let sink = component.only_sink().expect("platoons have one sink");
        let enough = component.total_supply() * ticks;
        let mut mirrored = Component {
            tail: component.head.clone(),
            head: component.tail.clone(),
            capacity: component.capacity.iter().map(|capacity| capacity.min(&enough).clone()).collect(),
            ..component.clone()
        };
        for &source in sources.iter().flat_map(|source| [source; ENDS]) {
            let end = mirrored.add_node(Big::ZERO);
            mirrored.add_arc(end, source as u32, Big::ZERO, Big::ZERO);
        }
        let transit: Vec<I> = mirrored.transit.iter().map(|transit| I::from_big(&(transit * ticks))).collect();
        let entering = Adjacency::new(component.supply.len(), component.head.iter().copied());
        let distance = shortest_paths(&entering, [sink], |arc| Some((component.tail[arc], transit[arc]))).distance;
        let feeds = (0..mirrored.supply.len()).map(|node| node == sink || node >= distance.len()).collect();
        Platoons {
            mover: CutMover::with_lengths(&mirrored, transit.iter().copied()),
            cut: MovingCut::new(&mirrored.capacity, feeds),
            changes: vec![Vec::new(); component.tail.len()],
            ticks: I::from_big(ticks),
            component,
            sink,
            sources,
            mirrored,
            transit,
            distance,
            horizon,
            control,
        }
    }

    /// Sends what fits in the `lead` before the horizon. The first `filling` sources send all that they can, even past
    /// their supplies.
    pub fn fit(&mut self, lead: I, filling: usize) -> Result<LinedUpFlow<I>, Error> {
        let close = self.run(lead, filling, &[])?;
        // Those from a turn on could all go earlier by the least that any of them has to spare.
        let (mut starts, mut latest, mut earliest) = (vec![I::ZERO; close.leads.len()], I::MAX, I::ZERO);
        let longest = if close.left > I::ZERO { lead } else { close.leads.iter().copied().fold(self.horizon, I::max) };
        for turn in (filling..starts.len()).rev() {
            (latest, earliest) = (latest.min(close.delays[turn]), earliest.max(close.leads[turn]));
            starts[turn] = latest + longest - earliest - self.gap() / I::from_i64(2);
        }
        let spread = self.run(longest.min(lead), filling, &starts)?;
        Ok(if spread.left <= close.left { spread } else { close })
    }

    /// The least time between the starts of two platoons.
    fn gap(&self) -> I {
        (self.horizon / I::from_i64(PLATOONS)).max(I::ONE)
    }

    /// Lets each source send until the mirrored time `limit`. A new platoon begins with a source that `starts` allow to
    /// arrive well before all so far.
    fn run(&mut self, limit: I, filling: usize, starts: &[I]) -> Result<LinedUpFlow<I>, Error> {
        let (mut leads, mut delays, mut left) = (Vec::new(), Vec::new(), I::ZERO);
        // How long before the horizon the roads are clear, as seen from the sink.
        let (mut clear, mut start) = (I::ZERO, I::ZERO);
        let (sources, gap) = (self.sources, self.gap());
        self.begin_platoon(start);
        for (turn, &source) in sources.iter().enumerate() {
            if let Some(&later) = starts.get(turn).filter(|&&later| later >= clear.max(start + gap)) {
                self.close_lanes();
                self.begin_platoon(later);
                start = later;
            }
            let supply = I::from_big(&self.component.supply[source]) * self.ticks;
            let (first, last, rest) = self.send(turn, Some(supply), limit)?;
            (left, clear) = (left + rest, clear.max(last - self.distance[source]));
            leads.push(last);
            delays.push(first - self.distance[source]);
            if turn + 1 == filling {
                for turn in (0..filling).rev() {
                    let (first, last, _) = self.send(turn, None, limit)?;
                    if first < last {
                        clear = clear.max(last - self.distance[sources[turn]]);
                    }
                }
            }
        }
        self.close_lanes();
        let inflow = |(changes, &transit): (&mut Vec<_>, &I)| {
            let mut inflow = StepFunction::from_changes(std::mem::take(changes));
            inflow.mirror();
            inflow.shift(self.horizon - transit);
            inflow
        };
        Ok(LinedUpFlow {
            inflows: self.changes.iter_mut().zip(&self.transit).map(inflow).collect(),
            leads,
            delays,
            left,
        })
    }

    /// With no lanes open, lets flow arrive until `start` before the horizon.
    fn begin_platoon(&mut self, start: I) {
        // A node without a way to the sink lies beyond every limit.
        let farthest = I::from_big(&self.component.ample_horizon()) * self.ticks + I::ONE;
        for (time, &distance) in self.cut.time.iter_mut().zip(&self.distance) {
            *time = distance.min(farthest) + start;
        }
    }

    /// Sends `supply`, or else all that fits, from the source of this `turn`. Returns the mirrored times from and until
    /// which it does, and what it keeps.
    fn send(&mut self, turn: usize, supply: Option<I>, limit: I) -> Result<(I, I, I), Error> {
        let source = self.sources[turn];
        let (mut now, mut first, mut rate, mut left) = (self.cut.time[source], limit, I::ZERO, supply);
        self.control.check()?;
        self.mover.start_at(source);
        while now < limit {
            let needed = left.filter(|_| rate > I::ZERO).map(|left| (left - I::ONE) / rate + I::ONE);
            if needed.is_some_and(|needed| needed <= ((self.horizon - now) / I::from_i64(PARTS)).max(I::ONE)) {
                break;
            }
            let reach = needed.map_or(limit, |needed| limit.min(now + needed)) - I::ONE - self.cut.time[source];
            let Some(feeder) = self.mover.next_feeder(&self.cut, reach) else {
                self.mover.radius = reach;
                break;
            };
            let then = std::mem::replace(&mut now, self.cut.time[source] + self.mover.radius);
            let changes = &mut self.changes;
            let record = &mut |RateChange { arc, time, change, .. }| {
                changes.get_mut(arc).into_iter().for_each(|changes| changes.push((time, change)));
            };
            let (more, tree_is_cut) = self.mover.augment(&mut self.cut, feeder, I::MAX, record);
            (left, first) = (left.map(|left| left - rate * (now - then)), first.min(now));
            rate += more;
            if tree_is_cut || feeder == self.sink {
                self.mover.finish(&mut self.cut.time);
                self.mover.start_at(source);
            }
        }
        self.mover.finish(&mut self.cut.time);
        let room = rate.capped_mul((limit - now).max(I::ZERO));
        let Some(left) = left.filter(|&left| left < room) else {
            self.add_end(turn, if supply.is_some() { 0 } else { 2 }, limit, rate);
            return Ok((first, limit, left.map_or(I::ZERO, |left| left - room)));
        };
        let (last, remainder) = (now + left / rate, left % rate);
        self.add_end(turn, 0, last, rate - remainder);
        self.add_end(turn, 1, last + I::ONE, remainder);
        Ok((first, last + remainder.min(I::ONE), I::ZERO))
    }

    /// Offers `rate` of the lanes from the source of `turn` to others, from the mirrored `time` on.
    fn add_end(&mut self, turn: usize, which: usize, time: I, rate: I) {
        let end = ENDS * turn + which;
        self.cut.time[self.distance.len() + end] = time;
        self.cut.room[2 * (self.changes.len() + end)] = rate;
    }

    /// Ends the flow of each lane from its loose end all the way to the sink.
    fn close_lanes(&mut self) {
        let (arcs, Component { tail, head, supply, .. }) = (self.changes.len(), &self.mirrored);
        let (tails, heads) = ([&tail[..arcs], &head[arcs..]].concat(), [&head[..arcs], &tail[arcs..]].concat());
        let rates = (0..tail.len()).map(|arc| self.cut.room[2 * arc + usize::from(arc < arcs)].to_big()).collect();
        let mut close = |cut: &mut MovingCut<I>, arc: usize, time: I, rate: I| {
            cut.room[2 * arc] += rate;
            cut.room[2 * arc + 1] -= rate;
            self.changes[arc].push((time, -rate));
        };
        for (mut lane, rate) in decompose(supply.len(), &tails, &heads, rates) {
            let end = lane.pop().expect("a lane has an end");
            let mut time = self.cut.time[tail[end] as usize];
            for &arc in lane.iter().rev() {
                time -= self.transit[arc];
                close(&mut self.cut, arc, time, I::from_big(&rate));
            }
        }
        // All that still flows circles on arcs that take no time.
        for (arc, &tail) in tail[..arcs].iter().enumerate() {
            if let (time, rate) = (self.cut.time[tail as usize], self.cut.flow(arc))
                && rate > I::ZERO
            {
                close(&mut self.cut, arc, time, rate);
            }
        }
        self.cut.room[2 * arcs..].fill(I::ZERO);
    }
}
