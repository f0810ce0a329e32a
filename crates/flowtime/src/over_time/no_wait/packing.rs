//! A flow for a given horizon, built from few routes on which nothing waits.
//!
//! 1. The repeated flow of the bottleneck's cut fills that cut. Its paths are *lanes*; they overdraw the sources that
//!    are nearest to the cut.
//! 2. The sources that have the least choice of times go first, each as one rectangle (window × rate) if it can.
//! 3. The others [take over the lanes](feed_lanes), forwards in time.
//! 4. What is left tries the way of a static plan, and then searches. Few terminals, or none with lanes, begin here.
//! 5. What is left when that has become slow is delivered by augmenting with queues, or in [waves](WaveSender).
//! 6. Taking over a lane can leave a route with a loop. Waves send those routes again.

use std::ops::Range;

use super::feeding::feed_lanes;
use super::fitting::Fitter;
use super::fraction::{Fraction, send_fraction};
use super::hubs::HubFlow;
use super::lanes::{lanes_of, split_off_fraction};
use super::search::WaveSearch;
use super::task::{PackingTask, Style};
use super::waves::WaveSender;
use crate::math::{Big, Int, Number};
use crate::model::{Control, Error, with_int};
use crate::over_time::queueing::attempt::Attempt;
use crate::over_time::queueing::flow::QueueingFlow;
use crate::over_time::timed_graph::{PathFlow, TimedGraph};
use crate::reduce::Inflows;

/// A source goes before the lanes are fed if it must have left by this many hundredths of the horizon.
const URGENT: i64 = 30;
/// The searches for those sources and for the gaps in the lanes may follow this many labels for each arc.
const SETTLING_LABELS_PER_ARC: usize = 50;
/// The last searches on each side of the cut may follow this many labels for each arc, and [`FREE_LABELS`] more. What
/// that leaves is far cheaper with queues.
const LABELS_PER_ARC: usize = 3;
/// They get this many times as much before waves, which cost more than queues.
const BEFORE_WAVES: usize = 5;
const FREE_LABELS: usize = 100_000;
/// Queues deliver at most this many hundredths of the supply, for they splinter the rows: the last 2% can double them.
const MOST_QUEUED: i64 = 4;
/// If the plan leaves more than this many hundredths, the searches will not get there, as on `padang-ms`.
const MOST_UNPLANNED: i64 = 5;
/// In whole steps both limits are this many times as high, as nothing splinters.
const IN_WHOLE_STEPS: i64 = 4;
/// Neither limit applies to a flow of fewer rows than this, unless capacities change: then no lanes fill the cut.
const FEW_ROWS: usize = 2000;
/// Waves may try this many hops for each arc and for [`FREE_ARCS`] more, times the square of the effort.
const HOPS_PER_ARC: usize = 100;
const FREE_ARCS: usize = 1000;
/// The routes with loops are sent again up to this often. About a quarter are left each time.
const REPAIRS: usize = 12;
/// That may take this many times the hops that finishing the flow took.
const REPAIR_SHARE: usize = 2;

/// A flow that meets the supplies, and paths that make up nearly all of it.
pub(crate) struct Packed {
    pub inflows: Inflows,
    pub paths: Vec<PathFlow<Number>>,
    /// Whether it is known that nothing waits.
    pub is_direct: bool,
}

/// How far rectangles and waves have got.
pub(in crate::over_time) enum Packing {
    Complete(Packed),
    /// The attempt delivers the rest with queues. The paths are those of the rectangles.
    Begun(Attempt, Vec<PathFlow<Number>>),
}

/// `None` if too much was left over.
pub(crate) fn pack(task: PackingTask, control: Control) -> Result<Option<Packed>, Error> {
    Ok(match begin_packing(task, control)? {
        None => None,
        Some(Packing::Complete(packed)) => Some(packed),
        Some(Packing::Begun(attempt, paths)) => {
            let inflows = attempt.finish(task.component, task.effort, control)?;
            inflows.map(|inflows| Packed { inflows, paths, is_direct: false })
        }
    })
}

/// [`pack`] without its queues, for a horizon that may yet prove too short.
pub(in crate::over_time) fn begin_packing(task: PackingTask, control: Control) -> Result<Option<Packing>, Error> {
    let PackingTask { component, horizon, cut, .. } = task;
    let (mut lanes, mut fraction) =
        (if task.has_lanes() { lanes_of(component, cut, control)? } else { Vec::new() }, None);
    let Some((ticks, widest)) = task.ticks(&lanes) else { return Ok(None) };
    if ticks == Big::ONE && !cut.horizon.is_integer() {
        let parts = split_off_fraction(&lanes);
        if cut.horizon == *horizon {
            fraction = send_fraction(component, cut, &parts, control)?;
        }
        [lanes, _] = parts;
    }
    let hops = task.effort.saturating_pow(2).saturating_mul(HOPS_PER_ARC * (component.tail.len() + FREE_ARCS));
    with_int!(widest, I => {
        let mut flow = HubFlow::<I>::new(fraction.as_ref().map_or(component, |fraction| &fraction.rest), horizon, &ticks);
        flow.lay(&lanes);
        if let Some(seed) = task.seed {
            flow.jitter_lengths(seed);
        }
        Packer { task, flow, fraction, hops, control }.run()
    })
}

/// The terminals and the times that a piece of work is for. A tight cut makes two independent problems.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// The terminals outside the bottleneck, and the times before its cut.
    Before,
    After,
    Whole,
}

struct Packer<'a, I> {
    task: PackingTask<'a>,
    flow: HubFlow<I>,
    /// What has been sent beside `flow`.
    fraction: Option<Fraction>,
    /// How many more hops the waves may try.
    hops: usize,
    control: Control<'a>,
}

impl<I: Int> Packer<'_, I> {
    fn run(mut self) -> Result<Option<Packing>, Error> {
        let PackingTask { horizon, cut, style, .. } = self.task;
        let (is_tight, whole) = (cut.horizon == *horizon, self.flow.net.open.clone());
        let both = [Side::Before, Side::After];
        let sides: &[Side] = if is_tight { &both } else { &[Side::Whole] };
        let on_sides = |packer: &mut Self, work: fn(&mut Self, Side) -> Result<(), Error>| {
            sides.iter().try_fold(I::ZERO, |left, &side| Ok::<I, Error>(left + packer.on_side(side, &whole, work)?))
        };
        let mut left = I::ZERO;
        if style != Style::Waves {
            if self.task.is_fed() {
                // A cut that is only nearly tight still tells who should go first.
                both.into_iter().try_for_each(|side| self.on_side(side, &whole, Self::serve_in_order).map(drop))?;
            }
            // A second plan knows which roads the first has filled at the times that matter. A third gains little.
            on_sides(&mut self, Self::follow_plan)?;
            let unplanned = on_sides(&mut self, Self::follow_plan)?;
            if self.exceeds(unplanned, MOST_UNPLANNED) {
                return Ok(None);
            }
            left = on_sides(&mut self, Self::search)?;
        }
        if style != Style::Rectangles {
            let allowed = self.hops;
            left = on_sides(&mut self, Self::send_waves)?;
            if left == I::ZERO && self.fraction.is_none() {
                // A route that was taken back leaves a gap in the cut, and only its own loop may fit that.
                self.hops = (allowed - self.hops) * REPAIR_SHARE + HOPS_PER_ARC * FREE_ARCS;
                return self.without_loops(&whole).map(|packed| Some(Packing::Complete(packed)));
            }
        }
        if self.exceeds(left, MOST_QUEUED) || self.flow.ledger.has_more_rows(self.task.most_rows) {
            return Ok(None);
        } else if left == I::ZERO && self.fraction.is_none() {
            return Ok(Some(Packing::Complete(self.packed())));
        }
        Ok(Some(self.hand_to_queues()))
    }

    fn hand_to_queues(self) -> Packing {
        let (PackingTask { component, horizon, cut, .. }, net) = (self.task, &self.flow.net);
        let rest = self.fraction.as_ref().map_or(component, |fraction| &fraction.rest);
        let graph = TimedGraph::of(rest, |transit| I::from_big(&(transit * &net.ticks)));
        let partial =
            QueueingFlow::with_flow(rest, &net.ticks, horizon, &graph, net.inflow[..rest.tail.len()].to_vec());
        let attempt = Attempt::of_flow(partial, Some(cut).filter(|cut| cut.horizon == *horizon));
        let (beside, mut paths) = self.fraction.map(|fraction| (fraction.inflows, fraction.paths)).unwrap_or_default();
        paths.extend(self.flow.paths());
        let is_short = net.in_steps(net.horizon) < *horizon;
        Packing::Begun(if is_short { attempt.going_on_until(horizon.clone(), beside) } else { attempt }, paths)
    }

    /// The flow, which must be complete.
    fn packed(&self) -> Packed {
        Packed { inflows: self.flow.inflows(), paths: self.flow.paths(), is_direct: true }
    }

    /// The complete flow, after sending its routes with loops again for as long as that succeeds.
    fn without_loops(&mut self, whole: &[Range<I>]) -> Result<Packed, Error> {
        for _ in 0..REPAIRS {
            let complete = self.packed();
            if self.flow.take_back_loops() == 0 {
                return Ok(complete);
            }
            match self.on_side(Side::Whole, whole, Self::send_waves) {
                Ok(left) if left == I::ZERO => {}
                Ok(_) | Err(Error::Stopped) => return Ok(complete),
                Err(error) => return Err(error),
            }
        }
        Ok(self.packed())
    }

    /// Whether `amount` is more than `hundredths` of the supply, where that matters.
    fn exceeds(&self, amount: I, hundredths: i64) -> bool {
        let factor = if self.task.keeps_to_steps() { IN_WHOLE_STEPS } else { 1 };
        (self.flow.ledger.rows() > FEW_ROWS || !self.task.component.changes.is_empty())
            && amount.to_big() * 100 > self.flow.supply.to_big() * hundredths * factor * self.task.effort
    }

    /// Does `work` for one `side`, and returns the excess that is left there. `whole` is when each node can be of use.
    fn on_side(
        &mut self,
        side: Side,
        whole: &[Range<I>],
        work: fn(&mut Self, Side) -> Result<(), Error>,
    ) -> Result<I, Error> {
        let (PackingTask { component, cut, .. }, mut open, mut others) = (self.task, whole.to_vec(), Vec::new());
        if side != Side::Whole {
            let is_after = side == Side::After;
            for (open, tick) in open.iter_mut().zip(cut.times.iter().map(|time| self.flow.net.to_tick(time))) {
                *open = if is_after { tick..open.end } else { open.start..open.end.min(tick) };
            }
            let hubs =
                self.flow.hubs().zip(component.terminals()).filter(|&(_, terminal)| cut.inside[terminal] != is_after);
            others.extend(hubs.map(|(hub, _)| (hub, std::mem::replace(&mut self.flow.excess[hub], I::ZERO))));
        }
        if self.flow.senders().next().is_some() {
            self.flow.open(open);
            work(self, side)?;
        }
        debug_assert!(self.flow.is_within_capacities());
        let left = self.flow.senders().fold(I::ZERO, |sum, hub| sum + self.flow.excess[hub]);
        others.into_iter().for_each(|(hub, excess)| self.flow.excess[hub] = excess);
        Ok(left)
    }

    /// For each arc, whether the searches may use it. The arcs of a known flow suffice, and without the others there are
    /// far fewer cycles to search.
    fn allowed_arcs(&self) -> Vec<bool> {
        let inflows = self.flow.net.inflow.iter().enumerate();
        inflows.map(|(arc, inflow)| !inflow.is_zero() || self.task.used.get(arc) != Some(&false)).collect()
    }

    /// A fitter for one `side` whose searches may follow this many `labels`.
    fn fitter(&mut self, side: Side, labels: usize) -> Fitter<'_, I> {
        let search = WaveSearch::new(self.flow.excess.len(), labels);
        let has_lanes = self.is_on_lanes(side);
        // Far senders must leave the early times to near ones, unless there is room for all.
        let is_late = self.task.is_mirrored || has_lanes || self.task.is_fed();
        Fitter { flow: &mut self.flow, search, is_late, has_lanes, control: self.control }
    }

    fn is_on_lanes(&self, side: Side) -> bool {
        side != Side::Before && self.task.has_lanes()
    }

    /// Serves the senders that have the least choice, and then the lanes.
    fn serve_in_order(&mut self, side: Side) -> Result<(), Error> {
        // Lanes and several sinks must be shared out. Otherwise each sender just takes its best way.
        let is_shared = self.is_on_lanes(side) || self.task.component.only_sink().is_none();
        let last = I::from_big(&(self.flow.net.horizon.to_big() * if is_shared { URGENT } else { 100 } / 100));
        let mut fitter = self.fitter(side, SETTLING_LABELS_PER_ARC * self.flow.area.len() + FREE_LABELS);
        fitter.settle_by_urgency(last)?;
        if fitter.has_lanes { feed_lanes(&mut fitter) } else { Ok(()) }
    }

    fn follow_plan(&mut self, side: Side) -> Result<(), Error> {
        self.fitter(side, 0).follow_plan()
    }

    fn search(&mut self, side: Side) -> Result<(), Error> {
        // Waves make better use of more effort than these searches do.
        let PackingTask { style, effort, .. } = self.task;
        let effort = if style == Style::Rectangles { effort } else { BEFORE_WAVES * effort.isqrt() };
        let is_allowed = self.allowed_arcs();
        let mut fitter = self.fitter(side, effort.saturating_mul(LABELS_PER_ARC * is_allowed.len() + FREE_LABELS));
        fitter.search.is_allowed = is_allowed;
        fitter.send_the_rest()
    }

    fn send_waves(&mut self, _: Side) -> Result<(), Error> {
        let is_allowed = self.allowed_arcs();
        self.hops = WaveSender::new(&mut self.flow, is_allowed, self.hops, self.control).run(self.task.most_rows)?;
        Ok(())
    }
}
