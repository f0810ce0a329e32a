//! Joins stretches into journeys from a source to a sink, and cuts the loops out of those.
//!
//! Stretches are joined at the nodes where flow waits. A node never gains and loses stock at the same moment, so a
//! stretch that brings stock ends before any that can take it starts. Joining therefore only divides amounts, which keeps
//! the numbers short and adds at most one journey per stretch. Each takes the largest waiting amounts that fit whole. The
//! journeys that share a stretch then take turns in its window.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::math::{Number, StepFunction};
use crate::model::{Piece, Stretch};
use crate::over_time::{PathFlow, TimedGraph};

/// A route on the arcs of a graph: stretches of one amount, with a wait between each and the next.
pub(crate) type Journey = Vec<Stretch<u32>>;

/// One stretch for each path and each rectangle of its departures.
pub(super) fn steady_stretches(paths: &[PathFlow<Number>]) -> impl Iterator<Item = Stretch<u32>> {
    paths.iter().flat_map(|path| {
        rectangles(&path.departure).into_iter().map(|departure| Stretch { arcs: path.arcs.clone(), departure })
    })
}

/// Few pieces that add up to `rates`: side by side, or one on top of another if that takes fewer.
fn rectangles(rates: &StepFunction<Number>) -> Vec<Piece> {
    let (mut stacked, mut open) = (Vec::new(), Vec::<(Number, Number)>::new());
    for (time, change) in rates.changes() {
        let mut fall = -change;
        if fall.is_negative() {
            open.push((time.clone(), -&fall));
        }
        while fall.is_positive() {
            // A fall ends a rise of its own size if there is one, and otherwise the latest.
            let position = open.iter().rposition(|(_, rise)| *rise == fall).unwrap_or(open.len() - 1);
            let (start, rise) = open.remove(position);
            let rate = (&rise).min(&fall).clone();
            open.extend((rise > rate).then(|| (start.clone(), &rise - &rate)));
            fall -= &rate;
            stacked.push(Piece { start, end: time.clone(), rate });
        }
    }
    if stacked.len() < rates.runs().count() { stacked } else { rates.pieces().collect() }
}

/// The journeys that `paths` make up.
pub(super) fn join_stretches(graph: &TimedGraph<Number>, paths: &[PathFlow<Number>]) -> Vec<Journey> {
    let mut stretches: Vec<_> = steady_stretches(paths).collect();
    stretches.sort_by(|a, b| a.departure.start.cmp(&b.departure.start));
    let mut itineraries = itineraries(graph, &stretches);
    // Any order of turns is valid. This one lets the itinerary that starts its last stretch sooner go first.
    itineraries.sort_unstable_by(|a, b| a.stretches.iter().rev().cmp(b.stretches.iter().rev()));
    let mut take_turn = |position: usize, amount: &Number| {
        let Stretch { arcs, departure: Piece { start, rate, .. } } = &mut stretches[position];
        let end = &*start + amount / &*rate;
        Stretch {
            arcs: arcs.clone(),
            departure: Piece { start: std::mem::replace(start, end.clone()), end, rate: rate.clone() },
        }
    };
    let journey =
        |Itinerary { stretches, amount }| stretches.into_iter().map(|position| take_turn(position, &amount)).collect();
    itineraries.into_iter().map(journey).collect()
}

/// An amount, and the positions of the stretches that carry it one after another.
struct Itinerary {
    stretches: Vec<usize>,
    amount: Number,
}

/// Lets each of the `stretches`, which are sorted by their start, carry on what waits where it starts. What it finds
/// nothing waiting for is the node's own supply.
fn itineraries(graph: &TimedGraph<Number>, stretches: &[Stretch<u32>]) -> Vec<Itinerary> {
    let mut itineraries: Vec<Itinerary> = Vec::new();
    // For each node, the itineraries that are on their way there by their last arrival, and those there by amount.
    let mut coming = vec![BinaryHeap::<Reverse<(Number, usize)>>::new(); graph.nodes()];
    let mut waiting = vec![BTreeSet::<(Number, usize)>::new(); graph.nodes()];
    for (position, stretch) in stretches.iter().enumerate() {
        let (mut room, last_arrival) =
            (stretch.departure.amount(), &stretch.departure.end + graph.duration(&stretch.arcs));
        let [from, to] = graph.ends(&stretch.arcs);
        let queue = &mut waiting[from];
        while let Some(&Reverse((_, index))) = coming[from].peek().filter(|next| next.0.0 <= stretch.departure.start) {
            queue.insert((itineraries[index].amount.clone(), index));
            coming[from].pop();
        }
        while room.is_positive() {
            let fitting = queue.range(..=(room.clone(), usize::MAX)).next_back();
            let next = fitting.or(queue.first()).cloned().inspect(|next| _ = queue.remove(next));
            let index = match next {
                Some((amount, index)) if amount <= room => index,
                _ => {
                    let stretches = next.map_or_else(Vec::new, |(amount, index)| {
                        itineraries[index].amount -= &room;
                        queue.insert((amount - &room, index));
                        itineraries[index].stretches.clone()
                    });
                    itineraries.push(Itinerary { stretches, amount: room.clone() });
                    itineraries.len() - 1
                }
            };
            room -= &itineraries[index].amount;
            itineraries[index].stretches.push(position);
            coming[to].push(Reverse((last_arrival.clone(), index)));
        }
    }
    itineraries
}

/// `journey`, waiting wherever it would leave a node that it comes back to. `None` if it passes no node twice.
pub(super) fn cut_loops(graph: &TimedGraph<Number>, journey: &Journey, last_visit: &mut [usize]) -> Option<Journey> {
    let arcs: Vec<u32> = journey.iter().flat_map(|stretch| &stretch.arcs).copied().collect();
    let kept = Some(graph.loop_free(&arcs, last_visit)).filter(|kept| kept.first() != Some(&(0..arcs.len())))?;
    let (mut shorter, mut first) = (Journey::new(), 0);
    for Stretch { arcs, departure } in journey {
        let parts =
            kept.iter().map(|kept| kept.start.saturating_sub(first)..kept.end.saturating_sub(first).min(arcs.len()));
        for part in parts.filter(|part| !part.is_empty()) {
            let departure = departure.delayed(&graph.duration(&arcs[..part.start]));
            shorter.push(Stretch { arcs: arcs[part].to_vec(), departure });
        }
        first += arcs.len();
    }
    Some(shorter)
}
