//! The paths that a flow without waiting is made of, kept up while the flow is augmented.
//!
//! An augmenting path that takes flow back on an arc swaps tails with a path that is there. Say A goes from a over v
//! to the sink, and the new flow comes from b to v and then goes back to a. Then b's flow goes on from v as A did, and
//! a has that amount back.
//!
//! The paths are only hints for splitting the flow. Where an augmenting path takes back flow that it is moving itself,
//! they lose track of that part.

use std::collections::HashMap;

use crate::math::{Int, StepFunction};
use crate::over_time::residual::Hop;
use crate::over_time::timed_graph::{PathFlow, TimedGraph};

pub(super) struct PathLedger<I> {
    pub paths: Vec<PathFlow<I>>,
    numbers: HashMap<Vec<u32>, u32>,
    /// For each arc, the paths that use it.
    users: Vec<Vec<User<I>>>,
    scratch: Vec<(I, I)>,
}

#[derive(Clone, Copy)]
struct User<I> {
    path: u32,
    /// Where in the path the arc lies.
    position: u32,
    /// How long after its start the path leaves the arc.
    delay: I,
}

impl<I: Int> PathLedger<I> {
    pub fn new(arcs: usize) -> Self {
        PathLedger { paths: Vec::new(), numbers: HashMap::new(), users: vec![Vec::new(); arcs], scratch: Vec::new() }
    }

    /// How many rows the paths make.
    pub fn rows(&self) -> usize {
        self.paths.iter().map(|path| path.departure.runs().count()).sum()
    }

    /// Whether there is a `limit`, and the rows are past it.
    pub fn has_more_rows(&self, limit: Option<usize>) -> bool {
        limit.is_some_and(|limit| self.rows() > limit)
    }

    /// Records that `wave` is sent along `hops`, from a hub to a hub.
    pub fn record(&mut self, graph: &TimedGraph<I>, hops: &[Hop<I>], wave: StepFunction<I>) {
        // Each entry is flow that has come by the arcs of a path and has the rest of the hops before it.
        let mut pending = vec![(Vec::new(), wave, hops)];
        while let Some(hindmost) = (0..pending.len()).max_by_key(|&entry| pending[entry].2.len()) {
            let (mut arcs, mut arriving, mut hops) = pending.swap_remove(hindmost);
            while let [hop, rest @ ..] = hops {
                if hop.forward {
                    arcs.push(hop.arc);
                } else if arcs.pop_if(|last| *last == hop.arc).is_none() {
                    break;
                }
                arriving.shift(if hop.forward { hop.transit } else { -hop.transit });
                hops = rest;
            }
            if hops.is_empty() {
                self.add(graph, &arcs, &[], arriving);
                continue;
            }
            for User { path, position, delay } in self.users_to_displace(hops, &arriving) {
                let (mut displaced, old) = (StepFunction::ZERO, &mut self.paths[path as usize]);
                arriving.shift(-delay);
                old.departure.limit(&arriving, I::ZERO..I::MAX, |rate| rate, &mut displaced);
                for function in [&mut old.departure, &mut arriving] {
                    function.combine(&displaced, |rate, less| rate - less, &mut self.scratch);
                }
                arriving.shift(delay);
                if !displaced.is_zero() {
                    displaced.shift(delay);
                    let (before, after) = old.arcs.split_at(position as usize + 1);
                    let (before, after) = (before.to_vec(), after.to_vec());
                    self.add(graph, &arcs, &after, displaced.clone());
                    pending.push((before, displaced, hops));
                }
            }
        }
    }

    /// Records that `wave` comes by `arcs` and takes the place of `path` from its arc at `position` on.
    pub fn take_over(
        &mut self,
        graph: &TimedGraph<I>,
        (path, position): (usize, usize),
        arcs: &[u32],
        mut wave: StepFunction<I>,
    ) {
        let (before, after) = self.paths[path].arcs.split_at(position);
        let (delay, after) = (graph.duration(before), after.to_vec());
        wave.shift(graph.duration(arcs));
        self.add(graph, arcs, &after, wave.clone());
        wave.shift(-delay);
        self.paths[path].departure.combine(&wave, |rate, less| rate - less, &mut self.scratch);
    }

    /// The numbers of the paths that use `arc`.
    pub fn paths_on(&self, arc: usize) -> impl Iterator<Item = usize> {
        self.users[arc].iter().map(|user| user.path as usize)
    }

    /// The rates of each path that all of `hops` lead back along to its start, as they are where the hops end.
    pub fn lanes(&self, hops: &[Hop<I>]) -> impl Iterator<Item = &StepFunction<I>> {
        let users = self.paths_on(hops[hops.len() - 1].arc as usize).map(|path| &self.paths[path]);
        let matching = users.filter(|path| {
            path.arcs.len() > hops.len() && path.arcs.iter().zip(hops.iter().rev()).all(|(&arc, hop)| arc == hop.arc)
        });
        matching.map(|path| &path.departure).filter(|departure| !departure.is_zero())
    }

    /// The paths on the first hop's arc while `arriving` is there. Those that came the way that the hops go are first.
    fn users_to_displace(&self, hops: &[Hop<I>], arriving: &StepFunction<I>) -> Vec<User<I>> {
        let meets = |user: &&User<I>| {
            let departure = &self.paths[user.path as usize].departure;
            let [start, end] = [departure.start(), departure.end()].map(|time| time.map(|&time| time + user.delay));
            start < arriving.end().copied() && end > arriving.start().copied()
        };
        let mut users: Vec<_> = self.users[hops[0].arc as usize].iter().filter(meets).copied().collect();
        users.sort_by_cached_key(|user| {
            let before = self.paths[user.path as usize].arcs[..=user.position as usize].iter().rev();
            std::cmp::Reverse(before.zip(hops).take_while(|&(&arc, hop)| arc == hop.arc && !hop.forward).count())
        });
        users
    }

    /// Adds the path of `before` and `after`, with the rates `passing` from the one to the other.
    fn add(&mut self, graph: &TimedGraph<I>, before: &[u32], after: &[u32], mut passing: StepFunction<I>) {
        let arcs = [before, after].concat();
        if arcs.is_empty() {
            return;
        }
        let path = *self.numbers.entry(arcs).or_insert_with_key(|arcs| {
            let path = self.paths.len() as u32;
            for (position, (arc, delay)) in (0..).zip(graph.delays(arcs)) {
                self.users[arc].push(User { path, position, delay: delay + graph.transit[arc] });
            }
            self.paths.push(PathFlow { arcs: arcs.clone(), departure: StepFunction::ZERO });
            path
        });
        passing.shift(-graph.duration(before));
        self.paths[path as usize].departure.combine(&passing, |rate, more| rate + more, &mut self.scratch);
    }
}
