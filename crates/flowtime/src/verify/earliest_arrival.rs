//! The exact checker of earliest arrivals.
//!
//! The rises give a cut for every horizon, and so a bound on the arrivals: what the arcs and nodes let across, plus
//! the supply that appears at each source before its time. Each term is piecewise linear in the horizon. The checker adds
//! them up, takes the arrivals away, and requires that nothing is left. The work follows the rises at each arc's ends.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::amounts::Amounts;
use super::feasibility::check_schedule;
use super::rejection::{Rejection, accumulate, check_known, each_arc, each_node, require};
use crate::math::Number;
use crate::model::{Capacity, EarliestArrival, Network, NodeId, Release, Rise, delivered_curve};

/// Checks that the schedule of `answer` is valid and has its arrivals, and that no schedule has delivered more at any
/// moment or, if there is a step, at any multiple of it. It may have by up to the shortfall.
pub fn verify_earliest_arrival(network: &Network, answer: &EarliestArrival) -> Result<(), Rejection> {
    let (schedule, horizon) = (&answer.schedule, answer.horizon());
    require!(answer.step.as_ref().is_none_or(Number::is_positive), "the step is not positive");
    check_schedule(network, schedule, &horizon, &Amounts::allowed(network))?;
    each_arc(network, schedule.iter().map(|(arc, _)| arc), |arc| {
        require!(!network[network[arc].from].supply.is_negative(), "it carries flow away from a sink");
        Ok(())
    })?;
    let actual = delivered_curve(network, schedule);
    let differing = (0..actual.len().max(answer.arrivals.len())).find(|&at| actual.get(at) != answer.arrivals.get(at));
    if let Some(at) = differing {
        let point =
            actual.get(at).map_or("does not exist".into(), |(time, amount)| format!("is {amount} by time {time}"));
        return Err(Rejection::new(format!("the arrivals are not those of the schedule, whose point {at} {point}")));
    }

    require!(!answer.shortfall.is_negative(), "the shortfall {} is negative", answer.shortfall);
    let (excess, time) = largest_excess(network, answer)?;
    require!(excess <= answer.shortfall, "at time {time} the cut lets {excess} more across than has arrived");
    Ok(())
}

/// The most by which the cuts of `answer` exceed its arrivals at a time that counts, and the first such time.
pub(crate) fn largest_excess(network: &Network, answer: &EarliestArrival) -> Result<(Number, Number), Rejection> {
    let horizon = answer.horizon();
    // From the horizon on everything has arrived, so with a step the last multiple before it is the last to check.
    let end = answer.step.as_ref().map_or(horizon.clone(), |step| ((&horizon / step).ceil() - Number::ONE) * step);
    let mut excess = Excess { end, step: answer.step.as_ref(), changes: BTreeMap::new() };
    excess.add_cut(network, answer)?;
    for pair in answer.arrivals.windows(2) {
        let slope = (&pair[0].1 - &pair[1].1) / (&pair[1].0 - &pair[0].0);
        let offset = -&pair[0].1 - &slope * &pair[0].0;
        excess.add(Segment { start: pair[0].0.clone(), end: pair[1].0.clone(), offset, slope })?;
    }
    excess.largest()
}

/// `offset + slope · θ`, for the horizons θ after `start` and up to `end`.
struct Segment {
    start: Number,
    end: Number,
    offset: Number,
    slope: Number,
}

/// The bound less the arrivals, for the horizons up to `end`.
struct Excess<'a> {
    end: Number,
    step: Option<&'a Number>,
    /// The changes of offset and slope just after each horizon.
    changes: BTreeMap<Number, [Number; 2]>,
}

impl Excess<'_> {
    fn add_cut(&mut self, network: &Network, answer: &EarliestArrival) -> Result<(), Rejection> {
        check_known(network, answer.rises.keys().chain(answer.departure_rises.keys()))?;
        let arrival = |node: NodeId| answer.rises.get(&node).map_or(&[][..], Vec::as_slice);
        let departure = |node: NodeId| answer.departure_rises.get(&node).map_or(arrival(node), Vec::as_slice);
        each_node(network, |node| {
            check_order(arrival(node))?;
            check_order(departure(node))?;
            let own = &network[node];
            if own.supply.is_positive() {
                own.releases().iter().try_for_each(|release| self.add_release(&own.supply, release, arrival(node)))?;
            } else if own.supply.is_negative() {
                let end = own.due.as_ref().map_or(&self.end, |due| due.min(&self.end)).clone();
                let last = [Rise { start: Number::ZERO, end, lead: Number::ZERO }];
                let early = self.later(&last, departure(node), &Number::ZERO, None);
                require!(early.is_empty(), "the cut's time at this sink is too early after horizon {}", early[0].start);
            }
            self.add_crossing(&own.capacity, self.later(departure(node), arrival(node), &Number::ZERO, None))
        })?;
        each_arc(network, network.arc_ids().filter(|&arc| network.is_open(arc)), |id| {
            let arc = &network[id];
            network.periods(id).filter(|period| period.capacity.is_open()).try_for_each(|period| {
                let within = network.changing_periods(id).map(|_| (&period.start, period.end.as_ref()));
                self.add_crossing(
                    &period.capacity,
                    self.later(arrival(arc.to), departure(arc.from), &arc.transit, within),
                )
            })
        })
    }

    /// Adds the part of `release` that appears before its source's time.
    fn add_release(
        &mut self,
        supply: &Number,
        Release { start, end, share }: &Release,
        source: &[Rise],
    ) -> Result<(), Rejection> {
        if start < end {
            let rate = Capacity::Finite(supply * share / (end - start));
            return self.add_crossing(&rate, self.later(source, &[], &Number::ZERO, Some((start, Some(end)))));
        }
        let late = self.later(source, &[], start, None);
        late.into_iter().try_for_each(|late| self.add(Segment { offset: supply * share, slope: Number::ZERO, ..late }))
    }

    /// The length from the time of `tail` to that of `head` less `transit`, wherever it is positive. Only the part
    /// `within` a start and an end counts.
    fn later(
        &self,
        head: &[Rise],
        tail: &[Rise],
        transit: &Number,
        within: Option<(&Number, Option<&Number>)>,
    ) -> Vec<Segment> {
        let (mut readers, mut start, mut segments) = ([head, tail].map(RiseReader::new), Number::ZERO, Vec::new());
        while start < self.end {
            let [mut head, mut tail] = readers.each_mut().map(|reader| reader.after(&start, &self.end));
            head.offset -= transit;
            if let Some((first, last)) = within {
                tail.hold(&start, first, Ordering::Less);
                last.iter().for_each(|last| head.hold(&start, last, Ordering::Greater));
            }
            let (offset, slope, end) = (head.offset - tail.offset, head.slope - tail.slope, head.until.min(tail.until));
            let mut from = std::mem::replace(&mut start, end.clone());
            let until = match slope {
                0 if offset.is_positive() => end,
                0 => continue,
                1 => {
                    from = from.max(-&offset);
                    end
                }
                _ => end.min(offset.clone()),
            };
            if from < until {
                segments.push(Segment { start: from, end: until, offset, slope: slope.into() });
            }
        }
        segments
    }

    fn add_crossing(&mut self, capacity: &Capacity, windows: Vec<Segment>) -> Result<(), Rejection> {
        windows.into_iter().try_for_each(|window| match capacity.finite() {
            Some(rate) => self.add(Segment { offset: &window.offset * rate, slope: &window.slope * rate, ..window }),
            None => Err(Rejection::new(format!(
                "after horizon {} it crosses the cut with unlimited capacity",
                window.start
            ))),
        })
    }

    fn add(&mut self, Segment { start, end, offset, slope }: Segment) -> Result<(), Rejection> {
        for (horizon, terms) in [(end, [-&offset, -&slope]), (start, [offset, slope])] {
            let sums = self.changes.entry(horizon).or_default();
            sums.iter_mut().zip(&terms).try_for_each(|(sum, term)| accumulate(sum, term))?;
        }
        Ok(())
    }

    /// The excess is linear between two changes, so the first and the last horizon that count there decide.
    fn largest(&self) -> Result<(Number, Number), Rejection> {
        let (mut offset, mut slope, mut largest) = (Number::ZERO, Number::ZERO, (Number::ZERO, Number::ZERO));
        for ((start, change), next) in self.changes.iter().zip(self.changes.keys().skip(1)) {
            accumulate(&mut offset, &change[0])?;
            accumulate(&mut slope, &change[1])?;
            let end = next.min(&self.end);
            let (first, last) = match self.step {
                Some(step) => (((start / step).floor() + Number::ONE) * step, (end / step).floor() * step),
                None => (start.clone(), end.clone()),
            };
            for horizon in [&first, &last].into_iter().filter(|_| start < end && first <= last) {
                let excess = &offset + &slope * horizon;
                if excess > largest.0 {
                    largest = (excess, horizon.clone());
                }
            }
        }
        Ok(largest)
    }
}

fn check_order(rises: &[Rise]) -> Result<(), Rejection> {
    let mut free_from = &Number::ZERO;
    for Rise { start, end, .. } in rises {
        require!(free_from <= start && start <= end, "its rise from {start} to {end} is out of order");
        free_from = end;
    }
    Ok(())
}

/// Reads a node's time, forwards in the horizon.
struct RiseReader<'a> {
    current: Option<&'a Rise>,
    coming: &'a [Rise],
}

impl<'a> RiseReader<'a> {
    fn new(rises: &'a [Rise]) -> Self {
        RiseReader { current: None, coming: rises }
    }

    /// The time just after `horizon`, up to `end` at most.
    fn after(&mut self, horizon: &Number, end: &'a Number) -> Line {
        while let Some((next, rest)) = self.coming.split_first().filter(|(next, _)| next.start <= *horizon) {
            (self.current, self.coming) = (Some(next), rest);
        }
        let until = self.coming.first().map_or(end, |next| end.min(&next.start));
        let (offset, slope, until) = match self.current {
            Some(rise) if rise.end > *horizon => (-&rise.lead, 1, until.min(&rise.end)),
            Some(rise) => (&rise.end - &rise.lead, 0, until),
            None => (Number::ZERO, 0, until),
        };
        Line { offset, slope, until: until.clone() }
    }
}

/// The time `offset + slope · θ`, for the horizons θ up to `until`. The slope is 0 or 1.
struct Line {
    offset: Number,
    slope: i64,
    until: Number,
}

impl Line {
    /// Makes the time `limit` if it lies on the wrong `side` of that just after `horizon`, and ends where it crosses it.
    fn hold(&mut self, horizon: &Number, limit: &Number, side: Ordering) {
        let crossing = limit - &self.offset;
        let is_below = if self.slope == 0 { crossing.is_positive() } else { *horizon < crossing };
        if is_below && self.slope == 1 && crossing < self.until {
            self.until = crossing;
        }
        if is_below == (side == Ordering::Less) {
            (self.offset, self.slope) = (limit.clone(), 0);
        }
    }
}
