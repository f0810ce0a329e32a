//! The groups in which the sources run empty, and the flow.
//!
//! A sequence of groups gives a chain of shrinking sets, each with a bound on the arrivals. A group leaves when the
//! bound without it becomes the lower. All sources start as one group. If a group's gap cannot be filled, the sources
//! that are stuck form a set with a lower bound still, and the group splits. If two groups come out in the wrong
//! order, the set between them is never the best, and they merge. The least bound never rises, and there are finitely
//! many chains, so this ends.

use super::changes::{Changes, Log};
use super::front::{ArrivalLine, Front, FrontMover, Undo};
use super::gap::Gap;
use crate::math::{Big, Int, Number, StepFunction};
use crate::model::{Control, Error};
use crate::over_time::Attempt;
use crate::reduce::{Component, Inflows};

pub(super) struct Group {
    pub sources: Vec<usize>,
    /// The horizon at which they leave the set. With a step, it is the last multiple at which they are in it.
    pub leaves: Number,
}

/// A group whose gap is filled.
struct FinishedGroup<I> {
    group: Group,
    /// Up to the gap, and in it.
    changes: [Changes; 2],
    undo: Undo<I>,
}

/// What becomes of the next group.
enum GroupOutcome<I> {
    Filled(Box<FinishedGroup<I>>),
    /// These of its sources last longer than the others.
    Split(Vec<usize>),
    MergeWithLast,
    MergeWithNext,
}

struct GroupSearch<'a, I> {
    component: &'a Component,
    step: Option<&'a Number>,
    mover: FrontMover<'a, I>,
    /// After the last group that is done.
    front: Front<I>,
    /// The supply of the groups that are not done.
    remaining: Big,
}

/// The groups in order, and the flow. The last node is the one sink, and `step` is whole.
///
/// If the work is stopped there is no flow, and the sources that are not done are the last group.
pub(super) fn find_groups<I: Int>(
    component: &Component,
    step: Option<&Number>,
    control: Control,
) -> Result<(Vec<Group>, Option<Inflows>), Error> {
    let (mover, front) = (FrontMover::<I>::new(component, control), Front::new(component));
    let mut search = GroupSearch { component, step, mover, front, remaining: component.total_supply() };
    let sources = (0..component.supply.len()).filter(|&node| component.supply[node] > Big::ZERO);
    let (mut done, mut pending): (Vec<FinishedGroup<I>>, Vec<Vec<usize>>) = (Vec::new(), vec![sources.collect()]);
    while let Some(mut group) = pending.pop() {
        control.report("finding the earliest arrivals", Some(search.front.horizon.clone()), None);
        let outcome = match search.advance(&group) {
            Err(Error::Stopped) => {
                let rest = search.last_group(pending.into_iter().fold(group, merged))?;
                return Ok((done.into_iter().map(|done| done.group).chain([rest]).collect(), None));
            }
            outcome => outcome?,
        };
        match outcome {
            GroupOutcome::Filled(filled) => {
                search.remaining -= search.supply(&group);
                done.push(*filled);
            }
            GroupOutcome::Split(later) => {
                group.retain(|source| later.binary_search(source).is_err());
                pending.extend([later, group]);
            }
            GroupOutcome::MergeWithLast => {
                let last = done.pop().expect("nothing has arrived at time 0");
                search.front.undo(last.undo);
                search.remaining += search.supply(&last.group.sources);
                pending.push(merged(group, last.group.sources));
            }
            GroupOutcome::MergeWithNext => {
                let next = pending.pop().expect("the last group leaves once everything has arrived");
                pending.push(merged(group, next));
            }
        }
    }
    let (mut groups, mut logs) = (Vec::new(), vec![Log::new(); component.tail.len()]);
    for FinishedGroup { group, changes, .. } in done {
        groups.push(group);
        changes.into_iter().flat_map(|changes| changes.arcs).for_each(|(arc, later)| logs[arc].extend(later));
    }
    // All that still flows at the end circles on arcs that take no time.
    let end = |tail: u32| (search.front.time_of(tail as usize), Number::ZERO);
    let inflow = |(log, &tail): (Log, _)| StepFunction::from_values(log.into_iter().chain([end(tail)]));
    Ok((groups, Some(logs.into_iter().zip(&component.tail).map(inflow).collect())))
}

fn merged(mut group: Vec<usize>, other: Vec<usize>) -> Vec<usize> {
    group.extend(other);
    group.sort_unstable();
    group
}

impl<I: Int> GroupSearch<'_, I> {
    fn supply(&self, sources: &[usize]) -> Big {
        sources.iter().map(|&source| &self.component.supply[source]).sum()
    }

    /// The horizons between which a group with this `crossing` leaves.
    fn gap_around(&self, crossing: &Number) -> (Number, Number) {
        let end = self.step.map_or_else(|| crossing.clone(), |step| (crossing / step).ceil() * step);
        (&end - self.step.unwrap_or(&Number::ZERO), end)
    }

    /// All `sources` that are not done as one group, which leaves once its bound is its supply. That is owed after a stop.
    fn last_group(&mut self, sources: Vec<usize>) -> Result<Group, Error> {
        self.mover.control = Control::UNWATCHED;
        let crossing = self.crossing(&sources)?.unwrap_or_else(|_| self.front.horizon.clone());
        Ok(Group { sources, leaves: self.gap_around(&crossing).0.max(self.front.horizon.clone()) })
    }

    /// Moves the front past `group` if its gap can be filled.
    fn advance(&mut self, group: &[usize]) -> Result<GroupOutcome<I>, Error> {
        let crossing = match self.crossing(group)? {
            Ok(crossing) => crossing,
            Err(outcome) => return Ok(outcome),
        };
        let (leaves, end) = self.gap_around(&crossing);
        let (mut before, mut changes) = (self.front.clone(), [Changes::default(), Changes::default()]);
        self.mover.raise(&mut before, &leaves, &mut changes[0])?;
        let mut after = before.clone();
        // With a step, sending for as long as the group has enough leaves augmenting the least to add.
        self.mover.raise(&mut after, &crossing.floor(), &mut changes[1])?;
        self.mover.remove(&mut after, group, &mut changes[1])?;
        self.mover.raise(&mut after, &end, &mut changes[1])?;
        if after.value() > Number::from_big(&self.remaining - self.supply(group)) {
            return Ok(GroupOutcome::MergeWithNext);
        }
        if let Some(later) = self.fill(group, [&before, &after], &mut changes[1])? {
            return Ok(GroupOutcome::Split(later));
        }
        let earlier = std::mem::replace(&mut self.front, after);
        let group = Group { sources: group.to_vec(), leaves };
        Ok(GroupOutcome::Filled(Box::new(FinishedGroup { group, changes, undo: self.front.undo_to(earlier) })))
    }

    /// The first horizon at which `group` adds its whole supply to what the later groups can send.
    fn crossing(&mut self, group: &[usize]) -> Result<Result<Number, GroupOutcome<I>>, Error> {
        let (supply, remaining) = (self.supply(group), Number::from_big(self.remaining.clone()));
        let mut fronts = [self.front.clone(), self.front.clone()];
        self.mover.remove(&mut fronts[1], group, &mut ())?;
        match (fronts[0].value() - fronts[1].value()).cmp(&Number::from_big(supply.clone())) {
            std::cmp::Ordering::Less => {}
            std::cmp::Ordering::Equal if self.step.is_none() => return Ok(Ok(self.front.horizon.clone())),
            _ => return Ok(Err(GroupOutcome::MergeWithLast)),
        }
        // Each front runs one bend ahead of its line, which holds until there.
        let mut lines = [ArrivalLine::default(), ArrivalLine::default()];
        let (mut now, mut bends) = (self.front.horizon.clone(), [true, true]);
        loop {
            for side in 0..2 {
                while bends[side] && fronts[side].horizon == now {
                    lines[side] = fronts[side].line.clone();
                    bends[side] = self.mover.bend(&mut fronts[side], None, &mut ())?;
                }
            }
            let until = (0..2).filter(|&side| bends[side]).map(|side| &fronts[side].horizon).min();
            let (rate, amount) = (&lines[0].rate - &lines[1].rate, &supply + &lines[0].under_way - &lines[1].under_way);
            let crossing = (rate > Big::ZERO).then(|| Number::from_big_ratio(amount, rate));
            match (crossing, until) {
                (Some(crossing), _) if until.is_none_or(|until| crossing <= *until) => {
                    let is_in_time = lines[0].at(&crossing) <= remaining;
                    return Ok(if is_in_time { Ok(crossing) } else { Err(GroupOutcome::MergeWithNext) });
                }
                (_, Some(until)) if lines[0].at(until) < remaining => now = until.clone(),
                _ => return Ok(Err(GroupOutcome::MergeWithNext)),
            }
        }
    }

    /// Puts a flow in `changes` with which each source of `group` sends its supply, or returns those that last longer.
    fn fill(
        &mut self,
        group: &[usize],
        fronts: [&Front<I>; 2],
        changes: &mut Changes,
    ) -> Result<Option<Vec<usize>>, Error> {
        let gap = Gap::new(self.component, group, fronts, changes);
        let (attempt, control) = (Attempt::whole(gap.strip.start()?), self.mover.control);
        let (mut best, mut later) = (Number::ZERO, Vec::new());
        let judge = |stuck: &[bool]| {
            let side =
                |wanted| group.iter().zip(stuck).filter(move |(_, stuck)| **stuck == wanted).map(|(&node, _)| node);
            let fall = self.fall(&side(false).collect::<Vec<_>>(), group, fronts)?;
            if fall > best {
                (best, later) = (fall, side(true).collect());
            }
            Ok(best.clone())
        };
        let Some(flow) = attempt.run(&gap.strip.component, control, judge)? else { return Ok(Some(later)) };
        gap.rewrite(flow, fronts, changes);
        Ok(None)
    }

    /// By how much the bound falls at either end of the gap if only the `first` of `group` leave.
    fn fall(&mut self, first: &[usize], group: &[usize], [before, after]: [&Front<I>; 2]) -> Result<Number, Error> {
        if first.is_empty() || first.len() == group.len() {
            return Ok(Number::ZERO);
        }
        let (mut between, supply) = (before.clone(), Number::from_big(self.supply(first)));
        self.mover.remove(&mut between, first, &mut ())?;
        let at_start = before.value() - between.value() - &supply;
        self.mover.raise(&mut between, &after.horizon, &mut ())?;
        let at_end = after.value() + Number::from_big(self.supply(group)) - between.value() - supply;
        Ok(at_start.max(at_end))
    }
}
