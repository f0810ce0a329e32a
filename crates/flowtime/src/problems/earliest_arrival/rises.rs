//! The proof: the front's times as the horizon grows.

use std::collections::BTreeMap;

use super::front::{Front, FrontMover, FrontWatcher};
use super::groups::Group;
use crate::math::{Int, Number};
use crate::model::{Control, Error, NodeId, Rise};
use crate::reduce::{Component, ScaledNetwork};

struct Recorder<I> {
    rises: Vec<Vec<Rise>>,
    /// The lead of each node's last rise in half steps, unless it has jumped since.
    leads: Vec<Option<I>>,
}

impl<I> Recorder<I> {
    fn push(&mut self, node: usize, rise: Rise) {
        self.rises[node].pop_if(|last| last.start == rise.start);
        self.rises[node].push(rise);
    }
}

impl<I: Int> FrontWatcher<I> for Recorder<I> {
    fn rise(&mut self, node: usize, start: impl FnOnce() -> Number, end: &Number, lead: I) {
        match self.rises[node].last_mut() {
            // A pause would have added to the lead.
            Some(last) if self.leads[node] == Some(lead) => last.end = end.clone(),
            _ => {
                let start = start();
                if start < *end {
                    self.leads[node] = Some(lead);
                    self.push(node, Rise { start, end: end.clone(), lead: Number::from_big(lead.to_big() / 2) });
                }
            }
        }
    }
}

/// The rises of each node, in steps, up to the horizon `end`. They are owed even if the work was stopped.
pub(super) fn record_rises<I: Int>(
    component: &Component,
    groups: &[Group],
    end: &Number,
) -> Result<Vec<Vec<Rise>>, Error> {
    let (mut mover, mut front, nodes) =
        (FrontMover::<I>::new(component, Control::UNWATCHED), Front::new(component), component.supply.len());
    let mut recorder = Recorder { rises: vec![Vec::new(); nodes], leads: vec![None; nodes] };
    for Group { sources, leaves } in groups {
        mover.raise(&mut front, leaves.min(end), &mut recorder)?;
        if leaves >= end {
            break;
        }
        let before = front.cut.time.clone();
        mover.remove(&mut front, sources, &mut ())?;
        for node in (0..nodes).filter(|&node| front.cut.time[node] != before[node]) {
            recorder.leads[node] = None;
            let lead = leaves - front.time_of(node);
            recorder.push(node, Rise { start: leaves.clone(), end: leaves.clone(), lead });
        }
    }
    mover.raise(&mut front, end, &mut recorder)?;
    Ok(recorder.rises)
}

/// The rises of the network's nodes, and of the departure sides that differ, in its unit of time.
pub(super) fn lift_rises(
    scaled: &ScaledNetwork,
    mut rises: Vec<Vec<Rise>>,
) -> (BTreeMap<NodeId, Vec<Rise>>, BTreeMap<NodeId, Vec<Rise>>) {
    for Rise { start, end, lead } in rises.iter_mut().flatten().filter(|_| scaled.units.step != Number::ONE) {
        [start, end, lead].into_iter().for_each(|time| *time = &*time * &scaled.units.step);
    }
    let sides = scaled.departure.iter().enumerate().filter(|&(node, &side)| rises[side as usize] != rises[node]);
    let departures = sides.map(|(node, &side)| (NodeId::new(node), rises[side as usize].clone())).collect();
    let arrivals = rises.into_iter().take(scaled.departure.len()).enumerate().filter(|(_, rises)| !rises.is_empty());
    (arrivals.map(|(node, rises)| (NodeId::new(node), rises)).collect(), departures)
}
