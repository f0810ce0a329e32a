//! Splits a flow into stretches: paths along which a steady rate travels without waiting.
//!
//! This is path decomposition with a rectangle (window × rate) in the place of an amount. A node *releases* flow while
//! more leaves than arrives, and *holds* flow while more arrives than leaves. The invariant is that what remains is
//! conserved: inflow + release = outflow + hold at every node and moment. So a walk from a release can always go on
//! until it is held. It follows the arcs that narrow its rectangle least, and of those the ones whose rate changes just
//! where the rectangle starts and ends, since taking it from such an arc removes breakpoints and adds none. The work is
//! the total length of the stretches, times a search in each step function.
//!
//! A walk that catches up with its own flow has found a circuit, which it might follow for as many rounds as the
//! horizon allows. The circuit is taken out whole and counted as waiting. That changes when its node holds and
//! releases, so a further pass splits the stretches that start or end there afresh.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BinaryHeap};

use crate::graph::shortest_paths;
use crate::math::{Checked, Run, Scalar, StepFunction};
use crate::model::Error;
use crate::over_time::{PathFlow, TimedGraph};

/// The paths and the circuits, which together add up to a flow.
pub(super) struct Stretches<T> {
    pub paths: Vec<PathFlow<T>>,
    pub circuits: Vec<PathFlow<T>>,
}

/// Each pass takes out only circuits that last eight times as many rounds as in the last, so there are few passes.
const DOUBLINGS_PER_PASS: usize = 3;
/// Where loops stay, a path may go round one for 2 to the power of this many rounds.
const LOOP_DOUBLINGS: usize = 12;

/// Routes with more arcs than this in all would fill the memory.
const MOST_ARCS: i64 = 20_000_000;

/// Is told the number of arcs of each walk, and may end the work.
pub(super) type Tick<'a> = dyn FnMut(usize) -> Result<(), Error> + 'a;

/// What enters the first arc of each path.
type Runs<T> = BTreeMap<Vec<u32>, Vec<Run<T>>>;

/// Whether the routes of `flow` would have more than [`MOST_ARCS`], even with one for each terminal by its fewest arcs.
pub(super) fn has_too_long_routes<T: Scalar>(graph: &TimedGraph<T>, flow: &[StepFunction<T>]) -> bool {
    let mut balance = vec![T::ZERO; graph.nodes()];
    for (arc, amount) in flow.iter().map(StepFunction::amount).enumerate() {
        for (node, change) in [(graph.tail[arc], -amount.clone()), (graph.head[arc], amount)] {
            balance[node as usize] = balance[node as usize].clone() + change;
        }
    }
    let nodes =
        |side: Ordering| (0..graph.nodes()).filter(|&node| balance[node].cmp(&T::ZERO) == side).collect::<Vec<_>>();
    let sides = [(&graph.leaving, &graph.head, Ordering::Less), (&graph.entering, &graph.tail, Ordering::Greater)];
    sides.into_iter().any(|(arcs, ends, side)| {
        let hops =
            shortest_paths(arcs, nodes(side), |arc| (!flow[arc].is_zero()).then_some((ends[arc], Checked(1_i64))))
                .distance;
        nodes(side.reverse()).into_iter().fold(0_i64, |sum, node| sum.saturating_add(hops[node].0)) > MOST_ARCS
    })
}

/// Splits `flow`, first into as much of the paths of `hints` as it holds.
pub(super) fn split_into_stretches<T: Scalar>(
    graph: &TimedGraph<T>,
    flow: Vec<StepFunction<T>>,
    hints: Vec<PathFlow<T>>,
    tick: &mut Tick,
) -> Result<Stretches<T>, Error> {
    split_in_passes(graph, flow, hints, 0, tick)
}

/// [`split_into_stretches`], but a path follows a circuit unless that lasts for very many rounds. So a flow that never
/// waits has paths that never do.
pub(super) fn split_with_loops<T: Scalar>(
    graph: &TimedGraph<T>,
    flow: Vec<StepFunction<T>>,
    hints: Vec<PathFlow<T>>,
    tick: &mut Tick,
) -> Result<Stretches<T>, Error> {
    split_in_passes(graph, flow, hints, LOOP_DOUBLINGS, tick)
}

/// The first pass takes out the circuits that last for 2 to the power of `doublings` rounds.
fn split_in_passes<T: Scalar>(
    graph: &TimedGraph<T>,
    mut flow: Vec<StepFunction<T>>,
    mut hints: Vec<PathFlow<T>>,
    mut doublings: usize,
    tick: &mut Tick,
) -> Result<Stretches<T>, Error> {
    let (mut paths, mut circuits) = (Runs::new(), Runs::new());
    let merged = |runs: Runs<T>| {
        runs.into_iter().map(|(arcs, runs)| PathFlow { arcs, departure: StepFunction::sum(runs) }).collect::<Vec<_>>()
    };
    loop {
        let mut pass = Pass::new(graph, flow, doublings, &mut paths, &mut circuits);
        hints.iter().for_each(|hint| pass.take_hint(hint));
        let is_changed = pass.run(tick)?;
        if !is_changed.contains(&true) {
            return Ok(Stretches { paths: merged(paths), circuits: merged(circuits) });
        }
        let unsettled;
        (unsettled, paths) =
            paths.into_iter().partition(|(arcs, _)| graph.ends(arcs).iter().any(|&node| is_changed[node]));
        hints = merged(unsettled);
        flow = graph.sum(&hints);
        doublings += DOUBLINGS_PER_PASS;
    }
}

/// A walk enters `arc` at `time`, when `rate` remains there.
struct Leg<T> {
    arc: u32,
    time: T,
    rate: T,
    /// The position in the walk of the leg before this one on the same arc.
    repeats: Option<usize>,
}

/// What remains of the flow, and what has been taken from it.
struct Pass<'a, T> {
    graph: &'a TimedGraph<T>,
    flow: Vec<StepFunction<T>>,
    release: Vec<StepFunction<T>>,
    hold: Vec<StepFunction<T>>,
    /// For each arc, the position of its last leg in the current walk.
    visits: Vec<Option<usize>>,
    /// For each node, whether a circuit has changed when it holds and releases.
    is_changed: Vec<bool>,
    /// A circuit is taken out only if it lasts for 2 to the power of this many rounds.
    doublings: usize,
    paths: &'a mut Runs<T>,
    circuits: &'a mut Runs<T>,
}

impl<'a, T: Scalar> Pass<'a, T> {
    fn new(
        graph: &'a TimedGraph<T>,
        flow: Vec<StepFunction<T>>,
        doublings: usize,
        paths: &'a mut Runs<T>,
        circuits: &'a mut Runs<T>,
    ) -> Self {
        let (mut release, mut hold) =
            (vec![StepFunction::ZERO; graph.nodes()], vec![StepFunction::ZERO; graph.nodes()]);
        for node in 0..graph.nodes() {
            for Run { start, end, rate } in graph.net_inflow(&flow, node).runs() {
                if rate > T::ZERO {
                    hold[node].append(start, end, rate)
                } else {
                    release[node].append(start, end, -rate)
                }
            }
        }
        let (visits, is_changed) = (vec![None; flow.len()], vec![false; graph.nodes()]);
        Pass { graph, flow, release, hold, visits, is_changed, doublings, paths, circuits }
    }

    /// Takes out what remains of `hint`, unless it uses an arc twice.
    fn take_hint(&mut self, hint: &PathFlow<T>) {
        let graph = self.graph;
        let is_simple = hint.arcs.iter().all(|&arc| self.visits[arc as usize].replace(0).is_none());
        hint.arcs.iter().for_each(|&arc| self.visits[arc as usize] = None);
        let ([from, to], duration) = (graph.ends(&hint.arcs), graph.duration(&hint.arcs));
        let on_arcs = graph.delays(&hint.arcs).map(|(arc, delay)| (&self.flow[arc], delay));
        let limits = [(&self.release[from], T::ZERO), (&self.hold[to], duration.clone())].into_iter().chain(on_arcs);
        let remaining = limits.fold(hint.departure.clone(), |rates, (limit, delay)| lower(&rates, limit, &delay));
        for run in remaining.runs().filter(|_| is_simple) {
            let take = |rates: &mut StepFunction<T>, delay: T| {
                rates.add_run(&(run.start.clone() + delay.clone()), &(run.end.clone() + delay), &-run.rate.clone())
            };
            graph.delays(&hint.arcs).for_each(|(arc, delay)| take(&mut self.flow[arc], delay));
            take(&mut self.release[from], T::ZERO);
            take(&mut self.hold[to], duration.clone());
            self.paths.entry(hint.arcs.clone()).or_default().push(run);
        }
    }

    /// Takes out everything, the earliest releases first, and returns `is_changed`.
    fn run(mut self, tick: &mut Tick) -> Result<Vec<bool>, Error> {
        let first = |rates: &StepFunction<T>| rates.runs().next();
        // A circuit adds a release, perhaps at a node that has had its turn.
        while self.release.iter().any(|release| !release.is_zero()) {
            let starts = self
                .release
                .iter()
                .enumerate()
                .filter_map(|(node, release)| Some(Reverse((release.start()?.clone(), node))));
            let mut starts: BinaryHeap<_> = starts.collect();
            while let Some(Reverse((_, node))) = starts.pop() {
                if let Some(Run { start, rate, .. }) = first(&self.release[node]) {
                    let width = lasts(&self.release[node], &start, &rate, None);
                    tick(self.walk(node, start, rate, width))?;
                }
                starts.extend(self.release[node].start().map(|start| Reverse((start.clone(), node))));
            }
        }
        // With no release left, what remains circles in no time.
        for arc in 0..self.flow.len() {
            while let Some(Run { start, end, rate }) = first(&self.flow[arc]) {
                tick(self.walk(self.graph.tail[arc] as usize, start.clone(), rate, end - start))?;
            }
        }
        Ok(self.is_changed)
    }

    /// Follows at most `rate` from `from` at `start`, and takes out the stretch or the circuit that this leads to.
    /// `width` is how long it hopes to keep that rate. Returns the number of its arcs.
    fn walk(&mut self, from: usize, start: T, mut rate: T, mut width: T) -> usize {
        let (mut node, mut time, mut legs) = (from, start.clone(), Vec::<Leg<T>>::new());
        loop {
            let (next, remaining);
            (next, remaining, width) = self.choose(node, &time, &rate, &width);
            rate = rate.min(remaining.clone());
            let Some(arc) = next else {
                self.take_stretch(&legs, (from, start), (node, time), rate);
                break;
            };
            let repeats = self.visits[arc as usize].replace(legs.len());
            if let Some(first) = repeats.filter(|&first| self.catches_up(&legs[first], &time, &rate)) {
                self.take_circuit(&legs, first, &time);
                break;
            }
            let arrival = time.clone() + self.graph.transit[arc as usize].clone();
            legs.push(Leg { arc, time, rate: remaining, repeats });
            (node, time) = (self.graph.head[arc as usize] as usize, arrival);
        }
        for leg in &legs {
            self.visits[leg.arc as usize] = None;
        }
        legs.len()
    }

    /// The arc to take from `node`, or `None` to be held there, with the rate that remains for it and the new width.
    fn choose(&self, node: usize, time: &T, rate: &T, width: &T) -> (Option<u32>, T, T) {
        let arcs = self.graph.leaving.of(node).iter().map(|&arc| (Some(arc), &self.flow[arc as usize]));
        let ways = arcs.chain([(None, &self.hold[node])]).filter_map(|(way, rates)| {
            let (before, now) = Some(around(rates, time)).filter(|(_, now)| *now > T::ZERO)?;
            let rate = rate.clone().min(now.clone());
            let width = lasts(rates, time, &rate, Some(width.clone()));
            let (last, after) = around(rates, &(time.clone() + width.clone()));
            let [rise, fall] = [now.clone() - before, last - after].map(|change| change.clamp(T::ZERO, rate.clone()));
            Some(((rate * width.clone(), rise + fall, way.is_none()), (way, now, width)))
        });
        ways.max_by(|a, b| a.0.cmp(&b.0)).expect("what remains is conserved").1
    }

    /// Whether the arc of `leg` carries `rate` all the time from then until `time`.
    fn catches_up(&self, leg: &Leg<T>, time: &T, rate: &T) -> bool {
        let round = time.clone() - leg.time.clone();
        let duration = lasts(&self.flow[leg.arc as usize], &leg.time, rate, None);
        let mut doublings =
            std::iter::successors(Some(round), |time| (*time <= duration).then(|| time.clone() + time.clone()));
        doublings.nth(self.doublings).is_some_and(|time| time <= duration)
    }

    /// Only after a circuit can a node release and hold at once, which gives a stretch without legs.
    fn take_stretch(&mut self, legs: &[Leg<T>], (from, start): (usize, T), (to, arrival): (usize, T), rate: T) {
        let width = lasts(&self.release[from], &start, &rate, None);
        let width = lasts(&self.hold[to], &arrival, &rate, Some(width));
        let (arcs, width) = self.take(legs, 0, &rate, Some(width));
        let end = start.clone() + width.clone();
        self.release[from].add_run(&start, &end, &-rate.clone());
        self.hold[to].add_run(&arrival, &(arrival.clone() + width), &-rate.clone());
        if !arcs.is_empty() {
            self.paths.entry(arcs).or_default().push(Run { start, end, rate });
        }
    }

    fn take_circuit(&mut self, legs: &[Leg<T>], first: usize, arrival: &T) {
        let rate = legs[first..].iter().map(|leg| &leg.rate).min().expect("a circuit has an arc").clone();
        let (arcs, width) = self.take(legs, first, &rate, None);
        let (start, end) = (legs[first].time.clone(), legs[first].time.clone() + width.clone());
        if *arrival > start {
            let node = self.graph.tail[arcs[0] as usize] as usize;
            self.is_changed[node] = true;
            self.hold[node].add_run(&start, arrival.min(&end), &rate);
            self.release[node].add_run(arrival.max(&end), &(arrival.clone() + width), &rate);
        }
        self.circuits.entry(arcs).or_default().push(Run { start, end, rate });
    }

    /// Takes `rate` off `legs[first..]` for as long as possible within `width`. Returns their arcs and that time.
    fn take(&mut self, legs: &[Leg<T>], first: usize, rate: &T, mut width: Option<T>) -> (Vec<u32>, T) {
        for leg in &legs[first..] {
            // Two legs on one arc must not claim the same flow.
            let round = leg
                .repeats
                .filter(|&earlier| earlier >= first)
                .map(|earlier| leg.time.clone() - legs[earlier].time.clone());
            width = Some(lasts(&self.flow[leg.arc as usize], &leg.time, rate, width.into_iter().chain(round).min()));
        }
        let (legs, width, change) = (&legs[first..], width.unwrap_or(T::ZERO), -rate.clone());
        for leg in legs {
            self.flow[leg.arc as usize].add_run(&leg.time, &(leg.time.clone() + width.clone()), &change);
        }
        (legs.iter().map(|leg| leg.arc).collect(), width)
    }
}

/// The values of `rates` just before `time` and at it.
fn around<T: Scalar>(rates: &StepFunction<T>, time: &T) -> (T, T) {
    let (next, now) = rates.locate(time);
    (rates.value_before(next - usize::from(next > 0 && rates.breakpoints()[next - 1].0 == *time)), now)
}

/// How long from `time` the `rates` stay at the positive `level` or above, or `limit` if that is less.
fn lasts<T: Scalar>(rates: &StepFunction<T>, time: &T, level: &T, limit: Option<T>) -> T {
    let (end, later) = (limit.clone().map(|limit| time.clone() + limit), &rates.breakpoints()[rates.locate(time).0..]);
    let mut later = later.iter().take_while(|(change, _)| end.as_ref().is_none_or(|end| change < end));
    later.find(|(_, value)| value < level).map(|(change, _)| change.clone() - time.clone()).or(limit).unwrap_or(T::ZERO)
}

/// At each time, the lower of `rates` then and of `limit` a `delay` later.
fn lower<T: Scalar>(rates: &StepFunction<T>, limit: &StepFunction<T>, delay: &T) -> StepFunction<T> {
    let mut lower = StepFunction::ZERO;
    for Run { mut start, end, rate } in rates.runs() {
        let (next, mut value) = limit.locate(&(start.clone() + delay.clone()));
        let changes = limit.breakpoints()[next..].iter().map(|(time, value)| (time.clone() - delay.clone(), value));
        for (time, later) in changes.take_while(|(time, _)| *time < end) {
            lower.append(
                std::mem::replace(&mut start, time.clone()),
                time,
                std::mem::replace(&mut value, later.clone()).min(rate.clone()),
            );
        }
        lower.append(start, end, value.min(rate));
    }
    lower
}
