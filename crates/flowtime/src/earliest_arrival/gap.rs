//! The times between the fronts before and after a group of sources leaves, as a problem of its own.
//!
//! The front's move gives a flow in the gap that fits the flows on both sides, but heeds no single supply. Augmenting
//! within the gap then makes each source of the group send exactly its own.

use super::front::Front;
use super::timeline::{Changes, Timeline};
use crate::component::Component;
use crate::int::{Big, Int};
use crate::quickest::queueing::{Filling, Strip};
use crate::static_flow::NONE;
use crate::steps::{Steps, delayed};
use crate::{Number, Piece};

pub(super) struct Gap {
    pub strip: Strip,
    /// The component's number of each of the strip's arcs.
    arcs: Vec<usize>,
}

impl Gap {
    /// The sources of `group` become the strip's first nodes. `changes` led from one front to the other.
    pub fn new<I: Int>(
        component: &Component,
        group: &[usize],
        [before, after]: [&Front<I>; 2],
        changes: &Changes<I>,
    ) -> Gap {
        let (count, horizon) = (component.supply.len(), after.horizon.clone());
        let (mut inner, mut open, mut number) = (Component::default(), Vec::new(), vec![NONE; count]);
        let moved = (0..count).filter(|&node| before.time[node] != after.time[node]);
        for (index, node) in group.iter().copied().chain(moved).enumerate() {
            if number[node] == NONE {
                number[node] =
                    inner.add_node(if index < group.len() { component.supply[node].clone() } else { Big::ZERO });
                open.push(before.in_steps(before.time[node])..after.in_steps(after.time[node]));
            }
        }
        let within = |from: &Number, rate: I, changes: Option<&Timeline<I>>, until: Number| {
            let mut timeline = Timeline(vec![(from.clone(), rate)]);
            timeline.extend(changes.cloned().unwrap_or_default());
            timeline.set(until, I::ZERO);
            timeline.pieces()
        };

        let (mut arcs, mut flow) = (Vec::new(), Vec::new());
        for arc in 0..component.tail.len() {
            let [tail, head] = [component.tail[arc], component.head[arc]].map(|node| number[node as usize]);
            if tail != NONE && head != NONE {
                inner.add_arc(tail, head, component.capacity[arc].clone(), component.transit[arc].clone());
                let last_entry = &open[head as usize].end - Number::from_big(component.transit[arc].clone());
                let tail = &open[tail as usize];
                flow.push(within(
                    &tail.start,
                    before.flow(arc),
                    changes.arcs.get(&arc),
                    last_entry.max(tail.end.clone()),
                ));
                arcs.push(arc);
            }
        }
        let sent = |(local, source): (usize, &usize)| {
            let until = open[local].end.clone();
            (local, within(&Number::ZERO, before.outflow[*source], changes.sources.get(source), until))
        };
        let mut exchanged: Vec<_> = group.iter().enumerate().map(sent).collect();

        // With a step, the sink is open too, and takes what the sources have beyond the jump of the front.
        let sink = number[count - 1];
        if sink != NONE {
            let entering = (0..component.tail.len()).filter(|&arc| component.head[arc] as usize == count - 1);
            let (open, transit) = (&open[sink as usize], |arc: usize| Number::from_big(component.transit[arc].clone()));
            let arriving = entering.flat_map(|arc| {
                let pieces = within(&Number::ZERO, before.flow(arc), changes.arcs.get(&arc), horizon.clone());
                pieces.into_iter().map(move |piece| delayed(&piece, &transit(arc)))
            });
            let clipped = arriving.map(|Piece { start, end, rate }| Piece {
                start: start.max(open.start.clone()),
                end: end.min(open.end.clone()),
                rate,
            });
            let taken: Vec<_> = Steps::sum(clipped.filter(|piece| piece.start < piece.end)).pieces().collect();
            let demand = after.value() - before.value() + Number::from_big(inner.total_supply());
            inner.supply[sink as usize] = -demand.numerator();
            exchanged.push((sink as usize, taken));
        }
        Gap { strip: Strip { component: inner, horizon, open, flow, exchanged }, arcs }
    }

    /// Replaces the changes within the gap by those of `filling`.
    pub fn rewrite<I: Int>(&self, filling: &dyn Filling, [before, after]: [&Front<I>; 2], changes: &mut Changes<I>) {
        for (local, &arc) in self.arcs.iter().enumerate() {
            let open = &self.strip.open[self.strip.component.tail[local] as usize];
            let mut timeline = Timeline(vec![(open.start.clone(), I::ZERO)]);
            for Piece { start, end, rate } in filling.pieces(local, &open.start..&open.end) {
                timeline.set(start, I::from_big(&rate.numerator()));
                timeline.set(end, I::ZERO);
            }
            timeline.set(open.end.clone(), after.flow(arc));
            if matches!(timeline.0[..], [(_, rate)] if rate == before.flow(arc)) {
                changes.arcs.remove(&arc);
            } else {
                changes.arcs.insert(arc, timeline);
            }
        }
    }
}
