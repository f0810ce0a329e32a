//! An attempt to meet a bound exactly: run a phase, look for a set of terminals that refutes the bound, and go on.
//!
//! The quickest transshipment, the maximum flow within supplies and the earliest arrivals all work this way. They
//! differ only in how they judge a set.

use super::flow::QueueingFlow;
use super::partial_flow::PartialFlow;
use super::phases::Phases;
use super::start::{split_at_cut, start_split, start_with_queues};
use crate::math::{Big, Int, Number};
use crate::model::{Control, Error};
use crate::reduce::{Component, Cut, Inflows};

/// A refuted attempt runs on for up to this many phases, as a better set now spares a whole attempt later.
/// At 0, `chicago-evacuate` took a quarter longer.
const GRACE: usize = 2;
/// It ends at once if the best set explains one part in this many of what is stuck: then there is no much better one.
const EXPLAINED: i64 = 4;
/// Each phase that breaks off raises the work by half, so this many allow for hundreds of times the usual work.
const BREAKS: usize = 12;
/// With changes no lanes have filled the cut. Once phases break off they are filling its last gaps, which may not end.
const BREAKS_WITH_CHANGES: usize = 2;

pub(crate) enum Verdict {
    Open,
    Met(Inflows),
    /// A set shows that the bound cannot be met.
    Refuted,
}

pub(crate) struct Attempt {
    /// One flow, or those before and after `cut`.
    flows: Vec<Box<dyn PartialFlow>>,
    cut: Option<Cut>,
    /// What the last of `flows` may leave at its sources.
    surplus: Number,
    /// How many phases have ended with the bound refuted.
    overdue: usize,
    broken_off: usize,
    /// See [`going_on_until`](Self::going_on_until).
    sequel: Option<(Number, Inflows)>,
}

impl Attempt {
    fn new(flows: Vec<Box<dyn PartialFlow>>, cut: Option<Cut>, surplus: Number) -> Attempt {
        Attempt { flows, cut, surplus, overdue: 0, broken_off: 0, sequel: None }
    }

    /// Goes on with `flow` until it has delivered everything.
    pub fn whole(flow: Box<dyn PartialFlow>) -> Attempt {
        Attempt::new(vec![flow], None, Number::ZERO)
    }

    /// Fills `cut` by repeating `static_flow`, and goes on until only `surplus` is left at the sources.
    pub fn split(component: &Component, cut: Cut, static_flow: Vec<Big>, surplus: Number) -> Result<Attempt, Error> {
        Ok(Attempt::new(start_split(component, &cut, static_flow)?, Some(cut), surplus))
    }

    /// Goes on with the tidy `flow`, on each side of a `cut` that it fills if there is one.
    pub(in crate::over_time) fn of_flow<I: Int>(mut flow: QueueingFlow<I>, cut: Option<&Cut>) -> Attempt {
        flow.waits_at_home = true;
        let Some(cut) = cut else { return Attempt::whole(Phases::boxed(flow)) };
        Attempt::new(split_at_cut(flow, cut).map(Phases::boxed).into(), Some(cut.clone()), Number::ZERO)
    }

    /// This attempt counts in whole steps, and ends short of `horizon`. Once it has delivered all that it can, the flow
    /// `beside` it, if that has any arcs, is added, and it goes on with finer ticks.
    pub fn going_on_until(self, horizon: Number, beside: Inflows) -> Attempt {
        Attempt { sequel: Some((horizon, beside)), ..self }
    }

    /// Runs phases for a bound that is known to hold, unless too many of them break off for the `effort`.
    pub fn finish(mut self, component: &Component, effort: usize, control: Control) -> Result<Option<Inflows>, Error> {
        while !self.has_stalled(component, effort) {
            if let Verdict::Met(flow) = self.advance(component, control, |_| Ok(Number::ZERO))? {
                return Ok(Some(flow));
            }
        }
        Ok(None)
    }

    /// Whether too many phases have broken off for the `effort`.
    pub fn has_stalled(&self, component: &Component, effort: usize) -> bool {
        self.broken_off >= effort * if component.changes.is_empty() { BREAKS } else { BREAKS_WITH_CHANGES }
    }

    /// Runs phases until the bound is met, and returns the flow; or until it is refuted.
    pub fn run(
        mut self,
        component: &Component,
        control: Control,
        mut judge: impl FnMut(&[bool]) -> Result<Number, Error>,
    ) -> Result<Option<Inflows>, Error> {
        loop {
            match self.advance(component, control, &mut judge)? {
                Verdict::Open => {}
                Verdict::Met(flow) => return Ok(Some(flow)),
                Verdict::Refuted => return Ok(None),
            }
        }
    }

    /// Runs one phase, and shows `judge` the sets that it points to. That returns how much must stay undelivered by the
    /// best set so far: 0 while the bound stands.
    pub fn advance(
        &mut self,
        component: &Component,
        control: Control,
        mut judge: impl FnMut(&[bool]) -> Result<Number, Error>,
    ) -> Result<Verdict, Error> {
        let mut stuck = match &mut self.flows[..] {
            [early, late] => <[_; 2]>::from(rayon::join(|| early.phase(control), || late.phase(control)))
                .into_iter()
                .collect::<Result<_, _>>()?,
            whole => vec![whole[0].phase(control)?],
        };
        self.broken_off += usize::from(self.flows.iter().any(|flow| flow.broke_off()));
        let (mut missing, last): (Vec<_>, _) =
            (self.flows.iter().map(|flow| flow.stranded()).collect(), stuck.len() - 1);
        missing[last] -= &self.surplus;
        if missing.iter().all(Number::is_zero) && self.sequel.is_none() {
            return Ok(Verdict::Met(self.inflows(component)));
        }
        stuck[last].take_if(|_| missing[last].is_zero());
        let sets = match &self.cut {
            Some(cut) => candidates(&cut.inside, stuck[0].as_deref(), stuck[1].as_deref()),
            None => stuck.into_iter().flatten().collect(),
        };
        let explained = sets.iter().try_fold(Number::ZERO, |_, set| judge(set))?;
        let is_proof = self.flows.iter().zip(&missing).any(|(flow, rest)| flow.is_maximum() && rest.is_positive());
        if explained.is_zero() {
            assert!(!is_proof || self.sequel.is_some(), "a maximum flow shows its cut");
            let is_full = self.flows.iter().zip(&missing).all(|(flow, rest)| flow.is_maximum() || rest.is_zero());
            if let Some((horizon, beside)) = self.sequel.take_if(|_| is_full) {
                let mut flow = self.inflows(component);
                for (inflow, more) in flow.iter_mut().zip(beside) {
                    more.runs().for_each(|run| inflow.add_run(&run.start, &run.end, &run.rate));
                }
                (self.flows, self.cut) = (vec![start_with_queues(component, &flow, &horizon)?], None);
            }
            return Ok(Verdict::Open);
        }
        self.overdue += 1;
        let is_explained = missing.iter().sum::<Number>() < explained * Number::from(EXPLAINED);
        Ok(if is_proof || is_explained || self.overdue > GRACE { Verdict::Refuted } else { Verdict::Open })
    }

    /// Each arc's flow from the side on which it enters the arc.
    fn inflows(&self, component: &Component) -> Inflows {
        let arcs = component.tail.len();
        let Some(cut) = &self.cut else { return self.flows[0].inflows(arcs, &|_| None) };
        let time = |arc: usize| cut.times[component.tail[arc] as usize].clone();
        let mut joined = self.flows[0].inflows(arcs, &|arc| Some(Number::ZERO..time(arc)));
        let late = self.flows[1].inflows(arcs, &|arc| Some(time(arc)..cut.horizon.clone()));
        for (inflow, late) in joined.iter_mut().zip(late) {
            late.runs().for_each(|run| inflow.append(run.start, run.end, run.rate));
        }
        joined
    }
}

/// Terminals that are stuck before the cut would join its set, and those not stuck after it would leave.
fn candidates(inside: &[bool], early: Option<&[bool]>, late: Option<&[bool]>) -> Vec<Vec<bool>> {
    let combine = |(early, late): (Option<&[bool]>, Option<&[bool]>)| {
        let (early, late) = early.zip(late)?;
        Some((0..inside.len()).map(|node| if inside[node] { late[node] } else { early[node] }).collect())
    };
    [(early, Some(inside)), (Some(inside), late), (early, late)].into_iter().filter_map(combine).collect()
}
