//! A flow for a given horizon, built from few routes on which nothing waits.
//!
//! 1. The repeated flow of the bottleneck's cut fills that cut. Its paths are *lanes*; they overdraw the sources that
//!    are nearest to the cut.
//! 2. Each other terminal, the farthest first, sends its whole amount as one rectangle (window × rate) if it can. It
//!    takes over a part of a lane, or goes where there is room. It tries the way of a [static plan](static_plan)
//!    first, and then [searches](WaveSearch).
//! 3. What is left when that has become slow is delivered by augmenting with queues, or in [waves](WaveSender).
//! 4. Taking over a lane can leave a route with a loop. Waves send those routes again.

use std::ops::Range;

use super::hubs::HubFlow;
use super::rectangles::{largest_rectangle, place};
use super::search::{HubLeg, WaveSearch};
use super::static_plan::static_plan;
use super::waves::WaveSender;
use crate::math::{Big, Int, MAX_BITS, Number, StepFunction};
use crate::model::{Control, Error, with_int};
use crate::over_time::bounds::set_bounds_until;
use crate::over_time::queueing::attempt::Attempt;
use crate::over_time::queueing::flow::QueueingFlow;
use crate::over_time::repeated::repeated_paths;
use crate::over_time::residual::{Hop, residual_bits};
use crate::over_time::timed_graph::{PathFlow, TimedGraph};
use crate::reduce::{Component, Cut, Inflows};

/// Prime factors by which ticks are made finer, as far as the integers have room, so that most rates divide most
/// amounts. Their product is a multiple of every number up to 16.
const FINER: [u8; 10] = [2, 3, 2, 5, 2, 3, 7, 2, 11, 13];
/// The searches on each side of the cut may follow this many labels for each arc, and [`FREE_LABELS`] more. That leaves
/// under 2% of the Berlin, Chicago and Porto Alegre evacuations. Five times as many save a third of Berlin's rows at most.
const LABELS_PER_ARC: usize = 3;
/// They get this many times as much before waves, which cost more than queues.
const BEFORE_WAVES: usize = 5;
const FREE_LABELS: usize = 100_000;
/// Once the guide has led to one path, a search gives up after this many labels.
const LABELS_PER_SEARCH: usize = 2000;
/// A planned way is used for rectangles down to one part in this many of its amount. At 3, half as much again was left
/// for the searches.
const PLAN_PARTS: i64 = 30;
/// When no path is left, the wanted amount is divided by this.
const SPLIT: i64 = 3;
/// If that takes it below one part in this many of the senders' excesses, the searches go deeper first.
const DEEP: i64 = 10;
/// Queues deliver at most this many hundredths of the supply, for they splinter the rows: on `berlin-evacuate` the last
/// 2% make more than half of them.
const MOST_QUEUED: i64 = 4;
/// If the plan leaves more than this many hundredths, the searches will not get there, as on `padang-evacuate`.
const MOST_UNPLANNED: i64 = 5;
/// Neither limit applies to a flow of fewer rows than this, unless capacities change: then no lanes fill the cut.
const FEW_ROWS: usize = 2000;
/// Waves may try this many hops for each arc and for [`FREE_ARCS`] more, times the square of the effort.
const HOPS_PER_ARC: usize = 100;
const FREE_ARCS: usize = 1000;
/// The routes with loops are sent again up to this often. On `porto-alegre-evacuate` a quarter were left each time.
const REPAIRS: usize = 12;
/// That may take this many times the hops that finishing the flow took.
const REPAIR_SHARE: usize = 2;

/// With up to this many terminals, every style takes next to no time, so it pays to try several.
pub(crate) const FEW_TO_PACK: usize = 64;

/// How a flow is packed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// In rectangles, and what is left with queues.
    Rectangles,
    /// In rectangles, and what is left in waves as far as the effort allows, so that little or nothing waits.
    RectanglesThenWaves,
    /// In waves alone, which gives a few large terminals fewer rows.
    Waves,
}

/// What [`pack`] is asked for.
#[derive(Clone, Copy)]
pub(crate) struct PackingTask<'a> {
    pub component: &'a Component,
    pub horizon: &'a Number,
    /// The best known bottleneck. Its bound may lie below `horizon`.
    pub cut: &'a Cut,
    /// For each arc, whether some known flow for this horizon uses it.
    pub used: &'a [bool],
    pub integral: bool,
    pub style: Style,
    /// Whether time runs backwards, so that flow with time to spare should go late.
    pub is_mirrored: bool,
    /// A factor for all limits on work.
    pub effort: usize,
}

impl<'a> PackingTask<'a> {
    /// In rectangles and with the least effort, forwards in time.
    pub fn new(component: &'a Component, horizon: &'a Number, cut: &'a Cut, used: &'a [bool], integral: bool) -> Self {
        PackingTask { component, horizon, cut, used, integral, style: Style::Rectangles, is_mirrored: false, effort: 1 }
    }
}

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
    let (mut ticks, longest) = (task.horizon.denominator(), task.horizon.ceil().numerator());
    // Lengths of paths are kept in the same integers.
    let width = |ticks: &Big| (residual_bits(task.component, ticks, &longest) + 2).max(63);
    let Some(widest) = [63, 127, 319, MAX_BITS].into_iter().find(|&bits| width(&ticks) <= bits) else {
        return Ok(None);
    };
    for factor in FINER.into_iter().filter(|_| !task.integral && task.style != Style::Waves) {
        if width(&(&ticks * factor)) <= widest {
            ticks *= factor;
        }
    }
    let hops = task.effort.saturating_pow(2).saturating_mul(HOPS_PER_ARC * (task.component.tail.len() + FREE_ARCS));
    with_int!(widest, I => Packer { task, flow: HubFlow::<I>::new(task.component, task.horizon, &ticks), is_late: false, hops, control }.run())
}

struct Packer<'a, I> {
    task: PackingTask<'a>,
    flow: HubFlow<I>,
    /// Whether rectangles go as late as possible, and not as early.
    is_late: bool,
    /// How many more hops the waves may try.
    hops: usize,
    control: Control<'a>,
}

impl<I: Int> Packer<'_, I> {
    fn run(mut self) -> Result<Option<Packing>, Error> {
        let PackingTask { component, horizon, cut, style, is_mirrored, .. } = self.task;
        let (is_tight, whole) = (cut.horizon == *horizon, self.flow.net.open.clone());
        // With more than a twentieth of the time to spare, the cut need not be full.
        let has_lanes = &cut.horizon * Number::ratio(21, 20) >= *horizon;
        if has_lanes {
            self.lay_lanes()?;
        }
        let sides = if is_tight { [Some(false), Some(true)].to_vec() } else { vec![None] };
        let on_sides = |packer: &mut Self, work: fn(&mut Self) -> Result<(), Error>| {
            sides.iter().try_fold(I::ZERO, |left, &side| {
                // On the lanes, far senders must leave the early times to near ones. Elsewhere nobody is held back.
                packer.is_late = is_mirrored || side.unwrap_or(has_lanes);
                Ok::<I, Error>(left + packer.on_side(side, &whole, work)?)
            })
        };
        let mut left = I::ZERO;
        if style != Style::Waves {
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
            if left == I::ZERO {
                // A route that was taken back leaves a gap in the cut, and only its own loop may fit that.
                self.hops = (allowed - self.hops) * REPAIR_SHARE + HOPS_PER_ARC * FREE_ARCS;
                return self.without_loops(&whole).map(|packed| Some(Packing::Complete(packed)));
            }
        }
        if self.exceeds(left, MOST_QUEUED) {
            return Ok(None);
        } else if left == I::ZERO {
            return Ok(Some(Packing::Complete(self.packed())));
        }
        let net = &self.flow.net;
        let graph = TimedGraph::of(component, |transit| I::from_big(&(transit * &net.ticks)));
        let partial = QueueingFlow::with_flow(
            component,
            &net.ticks,
            horizon,
            &graph,
            net.inflow[..component.tail.len()].to_vec(),
        );
        Ok(Some(Packing::Begun(Attempt::of_flow(partial, Some(cut).filter(|_| is_tight)), self.paths())))
    }

    /// The flow, which must be complete.
    fn packed(&self) -> Packed {
        let (net, arcs) = (&self.flow.net, self.task.component.tail.len());
        let inflows = net.inflow[..arcs].iter().map(|inflow| net.function_in_steps(inflow)).collect();
        Packed { inflows, paths: self.paths(), is_direct: true }
    }

    fn paths(&self) -> Vec<PathFlow<Number>> {
        let without_hubs = |PathFlow { arcs, departure }: &PathFlow<I>| PathFlow {
            arcs: arcs[1..arcs.len() - 1].to_vec(),
            departure: self.flow.net.function_in_steps(departure),
        };
        let paths = self.flow.ledger.paths.iter().filter(|path| path.arcs.len() > 2 && !path.departure.is_zero());
        paths.map(without_hubs).collect()
    }

    /// The complete flow, after sending its routes with loops again for as long as that succeeds.
    fn without_loops(&mut self, whole: &[Range<I>]) -> Result<Packed, Error> {
        for _ in 0..REPAIRS {
            let complete = self.packed();
            if self.flow.take_back_loops() == 0 {
                return Ok(complete);
            }
            match self.on_side(None, whole, Self::send_waves) {
                Ok(left) if left == I::ZERO => {}
                Ok(_) | Err(Error::Stopped) => return Ok(complete),
                Err(error) => return Err(error),
            }
        }
        Ok(self.packed())
    }

    /// Whether `amount` is more than `hundredths` of the supply, where that matters.
    fn exceeds(&self, amount: I, hundredths: i64) -> bool {
        (self.flow.ledger.rows() > FEW_ROWS || !self.task.component.changes.is_empty())
            && amount.to_big() * 100 > self.flow.supply.to_big() * hundredths * self.task.effort
    }

    /// Sends the repeated flow of the cut until its bound. By then no more than the supply has moved.
    fn lay_lanes(&mut self) -> Result<(), Error> {
        let (PackingTask { component, cut, .. }, flow) = (self.task, &mut self.flow);
        // With each arc a little longer, ties go to the lanes of fewest arcs. None then passes a terminal that would do.
        let (mut stretched, factor) = (component.clone(), 4 * component.supply.len());
        stretched.transit.iter_mut().for_each(|transit| *transit = &*transit * factor + 1);
        let horizon = (cut.horizon.ceil() - Number::ratio(1, 2)) * Number::from(factor);
        let mut bounds = set_bounds_until(&stretched, &horizon.numerator())?;
        bounds.cut_at(&cut.inside, &horizon, self.control)?;
        for PathFlow { arcs, departure } in
            repeated_paths(&flow.graph, bounds.static_flow(), &flow.net.to_tick(&cut.horizon))
        {
            let [first, last] = flow.graph.ends(&arcs).map(|terminal| flow.hub_arc(flow.hub_of(terminal)));
            let arcs = [first].into_iter().chain(arcs.into_iter().map(|arc| arc as usize)).chain([last]);
            flow.send(&arcs.map(|arc| flow.hop(arc, true)).collect::<Vec<_>>(), departure);
        }
        Ok(())
    }

    /// Does `work` for the terminals and the times after the cut if `side` is true, before it if false, or else for the
    /// `whole` time. Returns the excess that is left there.
    fn on_side(
        &mut self,
        side: Option<bool>,
        whole: &[Range<I>],
        work: fn(&mut Self) -> Result<(), Error>,
    ) -> Result<I, Error> {
        let (PackingTask { component, cut, .. }, mut open, mut others) = (self.task, whole.to_vec(), Vec::new());
        if let Some(is_after) = side {
            for (open, tick) in open.iter_mut().zip(cut.times.iter().map(|time| self.flow.net.to_tick(time))) {
                *open = if is_after { tick..open.end } else { open.start..open.end.min(tick) };
            }
            let hubs =
                self.flow.hubs().zip(component.terminals()).filter(|&(_, terminal)| cut.inside[terminal] != is_after);
            others.extend(hubs.map(|(hub, _)| (hub, std::mem::replace(&mut self.flow.excess[hub], I::ZERO))));
        }
        if self.flow.senders().next().is_some() {
            self.flow.open(open);
            work(self)?;
        }
        let left = self.flow.senders().fold(I::ZERO, |sum, hub| sum + self.flow.excess[hub]);
        others.into_iter().for_each(|(hub, excess)| self.flow.excess[hub] = excess);
        Ok(left)
    }

    /// Sends what fits along the ways of a static plan. The longest go first, as they have the least choice of times.
    fn follow_plan(&mut self) -> Result<(), Error> {
        let mut ways = static_plan(&self.flow, self.control)?;
        ways.sort_by_cached_key(|(hops, _)| -Hop::delay_along(hops));
        for (hops, mut amount) in ways {
            self.control.check()?;
            let least = (amount / I::from_i64(PLAN_PARTS)).max(I::ONE);
            while let Some(sent) = self.augment(self.legs_of(&hops), amount, least) {
                amount -= sent;
            }
        }
        Ok(())
    }

    /// For each arc, whether the searches may use it. The arcs of a known flow suffice, and without the others there are
    /// far fewer cycles to search.
    fn allowed_arcs(&self) -> Vec<bool> {
        let inflows = self.flow.net.inflow.iter().enumerate();
        inflows.map(|(arc, inflow)| !inflow.is_zero() || self.task.used.get(arc) != Some(&false)).collect()
    }

    fn send_waves(&mut self) -> Result<(), Error> {
        let is_allowed = self.allowed_arcs();
        self.hops = WaveSender::new(&mut self.flow, is_allowed, self.hops, self.control).run()?;
        Ok(())
    }

    /// Augments along paths with room for ever smaller rectangles, until no excess is left or the work is spent.
    fn search(&mut self) -> Result<(), Error> {
        // Waves make better use of more effort than these searches do.
        let effort = if self.task.style == Style::Rectangles {
            self.task.effort
        } else {
            BEFORE_WAVES * self.task.effort.isqrt()
        };
        let budget = effort.saturating_mul(LABELS_PER_ARC * self.flow.area.len() + FREE_LABELS);
        let (mut search, mut wanted) = (WaveSearch::new(self.flow.excess.len(), self.allowed_arcs(), budget), I::MAX);
        while search.budget > 0 {
            let mut excesses: Vec<I> = self.flow.senders().map(|hub| self.flow.excess[hub]).collect();
            excesses.sort_unstable();
            let Some(&typical) = excesses.get(excesses.len() * 3 / 4) else { break };
            wanted = wanted.min(typical);
            if self.follow_guide(&mut search, wanted)? {
                continue;
            }
            // Each node can be labelled only so often within the budget, and then the search was complete.
            let may_go_deeper = search.visit_limit < budget;
            if may_go_deeper
                && (wanted == I::ONE || (wanted < typical / I::from_i64(DEEP) && search.visit_limit < 1000))
            {
                search.visit_limit *= 2;
            } else if wanted == I::ONE {
                break;
            } else {
                wanted = (wanted / I::from_i64(SPLIT)).max(I::ONE);
            }
        }
        Ok(())
    }

    /// Renews the guide, and augments until searches in vain have cost as much as it did. Returns whether any did.
    fn follow_guide(&mut self, search: &mut WaveSearch<I>, wanted: I) -> Result<bool, Error> {
        let before = search.budget;
        search.renew_guide(&self.flow, wanted, self.control)?;
        let (mut patience, mut has_sent) = (before - search.budget, false);
        let mut roots: Vec<_> = self.flow.senders().filter_map(|hub| Some((search.distance(hub)?, hub))).collect();
        roots.sort_unstable();
        for (_, root) in roots {
            while self.flow.excess[root] > I::ZERO && patience > 0 {
                let (before, labels) = (search.budget, if has_sent { LABELS_PER_SEARCH } else { usize::MAX });
                let Some(legs) =
                    search.find(&self.flow, root, wanted.min(self.flow.excess[root]), labels, self.control)?
                else {
                    patience = patience.saturating_sub(before - search.budget);
                    break;
                };
                has_sent |= self.augment(legs, I::MAX, I::ONE).is_some();
            }
        }
        Ok(has_sent)
    }

    /// The legs of `hops`, which pass no node twice.
    fn legs_of(&self, hops: &[Hop<I>]) -> Vec<HubLeg<I>> {
        let legs = hops.split_inclusive(|hop| hop.to as usize >= self.flow.first_hub);
        legs.map(|hops| HubLeg { hops: hops.to_vec(), wave: self.flow.net.room_along(hops, I::ZERO) }).collect()
    }

    /// Sends up to `most` along `legs`, as one rectangle on each, unless less than `least` of it fits.
    fn augment(&mut self, legs: Vec<HubLeg<I>>, most: I, least: I) -> Option<I> {
        let (first, last) = (&legs.first()?.hops[0], legs.last()?.hops.last()?);
        let wanted = most.min(self.flow.excess[self.flow.origin(first)]).min(-self.flow.excess[last.to as usize]);
        let amount = legs.iter().map(|leg| largest_rectangle(&leg.wave)).fold(wanted, I::min);
        if amount <= I::ZERO || amount < least.min(wanted) {
            return None;
        }
        for HubLeg { hops, wave } in legs {
            let mut placed = self.place_on_leg(&hops, &wave, amount);
            placed.shift(-Hop::delay_along(&hops));
            self.flow.send(&hops, placed);
        }
        Some(amount)
    }

    /// Where under `wave` the `amount` goes, as it arrives. Within a single lane it stays a single route.
    fn place_on_leg(&self, leg: &[Hop<I>], wave: &StepFunction<I>, amount: I) -> StepFunction<I> {
        let back = &leg[leg.iter().rposition(|hop| hop.forward).map_or(0, |last| last + 1)..];
        let Some(last) = back.last() else { return place(wave, wave, amount, self.is_late).expect(HAS_ROOM) };
        let mut within = StepFunction::ZERO;
        let in_lanes = self.flow.ledger.lanes(back).filter_map(|lane| {
            lane.limit(wave, I::ZERO..I::MAX, |rate| rate, &mut within);
            place(&within, lane, amount, self.is_late)
        });
        let rank = |placed: &StepFunction<I>| {
            let middle = placed.start().zip(placed.end()).map(|(&start, &end)| start + end);
            (placed.breakpoints().len(), middle.map(|middle| if self.is_late { -middle } else { middle }))
        };
        let anywhere = || place(wave, &self.flow.net.inflow[last.arc as usize], amount, self.is_late);
        in_lanes.min_by_key(rank).or_else(anywhere).expect(HAS_ROOM)
    }
}

const HAS_ROOM: &str = "the amount is that of a rectangle under the wave";
