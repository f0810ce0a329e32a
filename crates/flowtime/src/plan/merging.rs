//! Makes one row of journeys that go the same way one after the other, or side by side.
//!
//! A row that is held up for a moment is split in two: most of it passes at once, in the place of the part before it,
//! and its first part waits until all the rest has gone. Together they are again one rectangle on each arc.

use std::collections::BTreeMap;

use super::journeys::Journey;
use crate::math::Number;
use crate::model::{Piece, Stretch};
use crate::over_time::TimedGraph;

/// A journey is compared with so many of those that set out before it on its path.
const NEIGHBOURS: usize = 8;

/// Fewer journeys that add up to the same flow.
pub(super) fn merge_journeys(graph: &TimedGraph<Number>, journeys: Vec<Journey>) -> Vec<Journey> {
    let mut by_path = BTreeMap::<Vec<u32>, Vec<Journey>>::new();
    for journey in journeys {
        by_path.entry(journey.iter().flat_map(|stretch| &stretch.arcs).copied().collect()).or_default().push(journey);
    }
    let merge_path = |(arcs, mut journeys): (Vec<u32>, Vec<Journey>)| {
        journeys.sort_by(|a, b| a[0].departure.start.cmp(&b[0].departure.start));
        let mut kept: Vec<Journey> = Vec::new();
        for mut journey in journeys {
            while let Some((index, both)) = (kept.iter().enumerate().rev().take(NEIGHBOURS))
                .find_map(|(index, other)| Some((index, merged(graph, &arcs, [other, &journey])?)))
            {
                kept.remove(index);
                journey = both;
            }
            kept.push(journey);
        }
        kept
    };
    by_path.into_iter().flat_map(merge_path).collect()
}

/// The sum of two `journeys` along `arcs`, if that is a rectangle on each arc.
fn merged(graph: &TimedGraph<Number>, arcs: &[u32], journeys: [&Journey; 2]) -> Option<Journey> {
    // For each, the stretch that it is on, how many of its arcs it has passed, and what enters the next.
    let mut places = journeys.map(|journey| (0, 0, journey[0].departure.clone()));
    let (mut both, mut done, mut arrival) = (Journey::new(), 0, None);
    while done < arcs.len() {
        let departure = side_by_side(&places[0].2, &places[1].2)?;
        let ahead = |which: usize| journeys[which][places[which].0].arcs.len() - places[which].1;
        let shared = &arcs[done..done + ahead(0).min(ahead(1))];
        let duration = graph.duration(shared);
        let waits = arrival.replace(departure.delayed(&duration)).as_ref() != Some(&departure);
        match both.last_mut() {
            Some(last) if !waits => last.arcs.extend(shared),
            _ => both.push(Stretch { arcs: shared.to_vec(), departure }),
        }
        for ((stretch, passed, entering), journey) in places.iter_mut().zip(journeys) {
            (*passed, *entering) = (*passed + shared.len(), entering.delayed(&duration));
            if let Some(next) = journey.get(*stretch + 1).filter(|_| *passed == journey[*stretch].arcs.len()) {
                (*stretch, *passed, *entering) = (*stretch + 1, 0, next.departure.clone());
            }
        }
        done += shared.len();
    }
    Some(both)
}

/// The sum of two pieces, if that is a piece.
fn side_by_side(a: &Piece, b: &Piece) -> Option<Piece> {
    let (first, second) = if a.start <= b.start { (a, b) } else { (b, a) };
    if a.start == b.start && a.end == b.end {
        Some(Piece { rate: &a.rate + &b.rate, ..a.clone() })
    } else {
        (a.rate == b.rate && first.end == second.start).then(|| Piece { end: second.end.clone(), ..first.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_is_held_up_is_one_row_unless_it_has_a_gap() {
        let graph = TimedGraph::new(3, vec![0, 1], vec![1, 2], vec![Number::ONE; 2]);
        let stretch = |arcs: &[u32], start: i64, end: i64| Stretch {
            arcs: arcs.to_vec(),
            departure: Piece { start: start.into(), end: end.into(), rate: Number::ONE },
        };
        let with_first_part_leaving = |time: i64| {
            let first_part = vec![stretch(&[0], 0, 1), stretch(&[1], time, time + 1)];
            merge_journeys(&graph, vec![first_part, vec![stretch(&[0, 1], 1, 5)]])
        };
        assert_eq!(with_first_part_leaving(6), [[stretch(&[0], 0, 5), stretch(&[1], 2, 7)]]);
        assert_eq!(with_first_part_leaving(7).len(), 2);
    }
}
