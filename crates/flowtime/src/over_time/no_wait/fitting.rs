//! Sends excesses to deficits in rectangles, each as large as there is room for.

use super::hubs::HubFlow;
use super::rectangles::{Wanted, largest_rectangle, place};
use super::search::{HubLeg, WaveSearch};
use super::static_plan::static_plan;
use crate::math::{Int, StepFunction};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// Once the guide has led to one path, a search gives up after this many labels.
const LABELS_PER_SEARCH: usize = 2000;
/// A planned way is used for rectangles down to one part in this many of its amount. At 3, half as much again was left
/// for the searches.
const PLAN_PARTS: i64 = 30;
/// When no path is left, the wanted amount is divided by this.
const SPLIT: i64 = 3;
/// If that takes it below one part in this many of the excesses, the searches go deeper first.
const DEEP: i64 = 10;
/// They go no deeper than to label a node this often, until nothing else is left to try.
const MANY_VISITS: usize = 1000;
/// Hubs are [settled](Fitter::settle) by searches that label a node up to this often,
const SETTLING_VISITS: usize = 12;
/// for amounts down to one part in this many of what is left. The rest is cheaper with queues.
const SETTLING_PARTS: i64 = 100;
/// Up to this amount, a source is first tried as exactly one row.
const SMALL_AMOUNT: i64 = 200;

pub(super) struct Fitter<'a, I> {
    pub flow: &'a mut HubFlow<I>,
    pub search: WaveSearch<I>,
    /// Whether rectangles go as late as possible, and not as early.
    pub is_late: bool,
    /// Whether the deficits lie at the heads of lanes, so that every path takes some flow back.
    pub has_lanes: bool,
    pub control: Control<'a>,
}

impl<I: Int> Fitter<'_, I> {
    /// Sends what fits along the ways of a static plan. The longest go first, as they have the least choice of times.
    pub fn follow_plan(&mut self) -> Result<(), Error> {
        let mut ways = static_plan(self.flow, self.control)?;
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

    /// Settles the senders that must have left by the tick `last`, one after another, those that must leave first first.
    pub fn settle_by_urgency(&mut self, last: I) -> Result<(), Error> {
        let closes = |hub: usize| self.flow.net.open[self.flow.terminal(hub)].end;
        let senders = self.flow.source_hubs().filter(|&hub| self.flow.excess[hub] > I::ZERO);
        let mut senders: Vec<_> = senders.map(|hub| (closes(hub), hub)).filter(|&(end, _)| end <= last).collect();
        senders.sort_unstable();
        senders.into_iter().try_for_each(|(_, hub)| self.settle(&[hub]))
    }

    /// Sends the excesses of `roots`, or makes up for their deficits, in ever smaller rectangles.
    pub fn settle(&mut self, roots: &[usize]) -> Result<(), Error> {
        let owed = |flow: &HubFlow<I>, root: usize| flow.excess[root].max(-flow.excess[root]);
        let largest = |flow: &HubFlow<I>| roots.iter().map(|&root| owed(flow, root)).fold(I::ZERO, I::max);
        let mut wanted = largest(self.flow);
        let mut is_exact = roots.len() == 1 && wanted <= I::from_i64(SMALL_AMOUNT);
        self.search.reset_visit_limit();
        while self.search.budget > 0 && wanted > I::ZERO {
            for &root in roots {
                while self.flow.excess[root] != I::ZERO
                    && let wanted = (Wanted {
                        amount: wanted.min(owed(self.flow, root)),
                        is_exact,
                        is_direct: is_exact && !self.has_lanes,
                    })
                    && let Some(legs) = self.search.find_any(self.flow, root, wanted, self.control)?
                {
                    self.augment(legs, I::MAX, I::ONE).expect(HAS_ROOM);
                }
            }
            let left = largest(self.flow);
            wanted = wanted.min(left);
            if std::mem::take(&mut is_exact) {
                continue;
            } else if self.search.visit_limit < SETTLING_VISITS && wanted < left / I::from_i64(DEEP) {
                self.search.visit_limit *= 2;
            } else if wanted <= I::ONE.max(left / I::from_i64(SETTLING_PARTS)) {
                break;
            } else {
                wanted = (wanted / I::from_i64(SPLIT)).max(I::ONE);
            }
        }
        Ok(())
    }

    /// Augments from all senders, the nearest to a deficit first, until no excess is left or the work is spent.
    pub fn send_the_rest(&mut self) -> Result<(), Error> {
        let (budget, mut wanted) = (self.search.budget, I::MAX);
        while self.search.budget > 0 {
            let mut excesses: Vec<I> = self.flow.senders().map(|hub| self.flow.excess[hub]).collect();
            excesses.sort_unstable();
            let lack = self.flow.hubs().map(|hub| -self.flow.excess[hub]).fold(I::ZERO, I::max);
            let Some(&typical) = excesses.get(excesses.len() * 3 / 4).filter(|_| lack > I::ZERO) else { break };
            wanted = wanted.min(typical).min(lack);
            if self.follow_guide(wanted)? {
                continue;
            }
            // Each node can be labelled only so often within the budget, and then the search was complete.
            let visits = self.search.visit_limit;
            if visits < budget && (wanted == I::ONE || (wanted < typical / I::from_i64(DEEP) && visits < MANY_VISITS)) {
                self.search.visit_limit *= 2;
            } else if wanted == I::ONE {
                break;
            } else {
                wanted = (wanted / I::from_i64(SPLIT)).max(I::ONE);
            }
        }
        Ok(())
    }

    /// Renews the guide, and augments until searches in vain have cost as much as it did. Returns whether any did.
    fn follow_guide(&mut self, wanted: I) -> Result<bool, Error> {
        let before = self.search.budget;
        self.search.renew_guide(self.flow, wanted, self.control)?;
        let (mut patience, mut has_sent) = (before - self.search.budget, false);
        let mut roots: Vec<_> = self.flow.senders().filter_map(|hub| Some((self.search.distance(hub)?, hub))).collect();
        roots.sort_unstable();
        for (_, root) in roots {
            while self.flow.excess[root] > I::ZERO && patience > 0 {
                let (before, labels) = (self.search.budget, if has_sent { LABELS_PER_SEARCH } else { usize::MAX });
                let wanted = Wanted::at_least(wanted.min(self.flow.excess[root]));
                let Some(legs) = self.search.find(self.flow, root, wanted, labels, self.control)? else {
                    patience = patience.saturating_sub(before - self.search.budget);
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
