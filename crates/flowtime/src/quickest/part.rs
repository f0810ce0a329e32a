//! The search for one component's bottleneck and schedule, a phase at a time.
//!
//! First the flow *grows*: it is filled at a whole horizon, and whenever a phase points to a terminal set with a
//! higher bound (a discrete Newton step) the horizon follows and the flow is kept. A component with slack ends there.
//! Once the component's own bound is what holds the flow up, it is *split* along that bound's cut and both sides are
//! filled at the exact horizon. A side that points to a higher bound starts the split again.

use super::bounds::{Bounds, bounds};
use super::queueing::{self, Filling};
use crate::component::{Component, Cut};
use crate::int::Big;
use crate::monitor::Control;
use crate::{Error, Number, Piece, knob};

/// A bound within this share of the horizon leaves too little slack for the flow to finish by growing.
const TIGHT: i64 = 1000;
/// The flow grows until all but this share of the bottleneck's supply is delivered. By then the set is usually the
/// worst, and a split seldom starts again.
const SETTLED: i64 = 300;

/// The horizon to fill a flow for.
pub(super) struct Aim {
    /// Whole.
    pub horizon: Number,
    /// Whether the schedule must keep to whole steps.
    pub integral: bool,
}

enum Stage {
    Growing,
    /// The sides before and after the cut.
    Split([Box<dyn Filling>; 2]),
    Done(Vec<Vec<Piece>>),
}

pub(super) struct Part<'a> {
    component: &'a Component,
    bounds: Box<dyn Bounds + 'a>,
    /// The highest bound found in this component.
    pub cut: Cut,
    /// Delivers all or part of the supply by `horizon`.
    growing: Box<dyn Filling>,
    horizon: Number,
    /// A horizon that is certain to suffice.
    ample: Number,
    stage: Stage,
}

impl<'a> Part<'a> {
    pub fn new(component: &'a Component, control: Control) -> Result<Part<'a>, Error> {
        let (mut bounds, ample) = (bounds(component)?, component.ample_horizon());
        let sources: Vec<bool> = component.supply.iter().map(|supply| *supply > Big::ZERO).collect();
        let cut = bounds.improve(&sources, &Number::ZERO, control)?.expect("sending takes time");
        let (growing, ample) = (queueing::empty(component, &Big::ONE, &ample)?, Number::from_big(ample));
        Ok(Part { component, bounds, cut, growing, horizon: Number::ZERO, ample, stage: Stage::Growing })
    }

    /// The pieces of each arc, once the schedule is complete.
    pub fn schedule(&self) -> Option<&[Vec<Piece>]> {
        match &self.stage {
            Stage::Done(flow) => Some(flow),
            _ => None,
        }
    }

    pub fn into_schedule(self) -> Option<Vec<Vec<Piece>>> {
        match self.stage {
            Stage::Done(flow) => Some(flow),
            _ => None,
        }
    }

    /// A copy of the growing flow, to be finished in a hurry.
    pub fn draft(&self, lower_bound: &Number) -> Draft {
        let (horizon, total) =
            (self.horizon.clone().max(lower_bound.ceil()), Number::from_big(self.component.total_supply()));
        let slack = (&horizon * self.growing.stranded() / total).ceil();
        Draft {
            filling: self.growing.duplicate(),
            horizon,
            slack,
            ample: self.ample.clone(),
            arcs: self.component.tail.len(),
        }
    }

    /// Runs one phase.
    pub fn advance(&mut self, aim: &Aim, control: Control) -> Result<(), Error> {
        let horizon = aim.horizon.clone().min(self.ample.clone());
        let is_tight = self.cut.horizon >= &horizon * Number::ratio(TIGHT - 1, TIGHT) && !aim.integral;
        if !is_tight && matches!(self.stage, Stage::Split(_)) {
            self.stage = Stage::Growing;
        }
        let should_split = is_tight && horizon == self.horizon && self.has_settled();
        match &mut self.stage {
            Stage::Growing if should_split => self.start_split(control),
            Stage::Growing => self.grow(horizon, control),
            Stage::Split([early, late]) => {
                let (early, late) = rayon::join(|| early.phase(control), || late.phase(control));
                self.review_split(early?, late?, control)
            }
            Stage::Done(_) => Ok(()),
        }
    }

    fn has_settled(&self) -> bool {
        let crossing = Number::from_big(self.component.net_supply(&self.cut.inside));
        self.horizon.is_zero()
            || self.growing.is_maximum()
            || self.growing.stranded() * Number::from(knob!("SET", 300.0) as i64) < crossing
    }

    fn grow(&mut self, horizon: Number, control: Control) -> Result<(), Error> {
        self.growing.extend(&horizon);
        self.horizon = horizon;
        match self.growing.phase(control)? {
            Some(stuck) => {
                self.try_set(&stuck, control)?;
                assert!(!self.growing.is_maximum() || self.cut.horizon > self.horizon, "a maximum flow shows its cut");
            }
            None => {
                self.stage = Stage::Done(all_pieces(self.growing.as_ref(), self.component.tail.len(), &self.horizon))
            }
        }
        Ok(())
    }

    /// Takes `inside` for the bottleneck if its bound is higher, and says whether it was.
    fn try_set(&mut self, inside: &[bool], control: Control) -> Result<bool, Error> {
        let better = self.bounds.improve(inside, &self.cut.horizon, control)?;
        Ok(better.map(|cut| self.cut = cut).is_some())
    }

    fn start_split(&mut self, control: Control) -> Result<(), Error> {
        if knob!("V", 0.0) > 0.0 {
            eprintln!("NEWTON {}", self.cut.horizon.to_f64());
        }
        self.cut = self.bounds.cut_at(&self.cut.inside, &self.cut.horizon, control)?;
        self.stage = Stage::Split(queueing::split(self.component, &self.cut, self.bounds.static_flow())?);
        Ok(())
    }

    /// Terminals stuck before the cut would join the set, and those not stuck after it would leave.
    fn review_split(
        &mut self,
        early: Option<Vec<bool>>,
        late: Option<Vec<bool>>,
        control: Control,
    ) -> Result<(), Error> {
        let Stage::Split(sides) = &self.stage else { unreachable!("only a split has sides") };
        if early.is_none() && late.is_none() {
            self.stage = Stage::Done(self.join(sides));
            return Ok(());
        }
        let proved = [&early, &late].iter().zip(sides).any(|(stuck, side)| stuck.is_some() && side.is_maximum());
        let inside = self.cut.inside.clone();
        let combine = |early: &[bool], late: &[bool]| -> Vec<bool> {
            (0..inside.len()).map(|node| if inside[node] { late[node] } else { early[node] }).collect()
        };
        let mut improved = false;
        for (early, late) in
            [(early.as_ref(), Some(&inside)), (Some(&inside), late.as_ref()), (early.as_ref(), late.as_ref())]
        {
            if let (Some(early), Some(late)) = (early, late) {
                improved |= self.try_set(&combine(early, late), control)?;
            }
        }
        assert!(improved || !proved, "a maximum flow shows its cut");
        if improved { self.start_split(control) } else { Ok(()) }
    }

    fn join(&self, [early, late]: &[Box<dyn Filling>; 2]) -> Vec<Vec<Piece>> {
        let join = |(arc, &tail): (usize, &u32)| {
            let time = &self.cut.times[tail as usize];
            let (mut pieces, mut rest) =
                (early.pieces(arc, &Number::ZERO..time), late.pieces(arc, time..&self.cut.horizon));
            let continued =
                |last: &mut Piece| rest.first().is_some_and(|next| last.end == next.start && last.rate == next.rate);
            if let Some(last) = pieces.pop_if(continued) {
                rest[0].start = last.start;
            }
            pieces.append(&mut rest);
            pieces
        };
        self.component.tail.iter().enumerate().map(join).collect()
    }
}

fn all_pieces(filling: &dyn Filling, arcs: usize, horizon: &Number) -> Vec<Vec<Piece>> {
    (0..arcs).map(|arc| filling.pieces(arc, &Number::ZERO..horizon)).collect()
}

/// A flow that is finished by giving it more time: the schedule to fall back on if the work is stopped.
pub(super) struct Draft {
    filling: Box<dyn Filling>,
    horizon: Number,
    /// The next addition to the horizon. It doubles.
    slack: Number,
    ample: Number,
    arcs: usize,
}

impl Draft {
    /// Delivers everything, and returns the time of the last arrival with the pieces of each arc.
    pub fn finish(mut self, control: Control) -> Result<(Number, Vec<Vec<Piece>>), Error> {
        loop {
            self.horizon = (&self.horizon + &self.slack).min(self.ample.clone());
            self.slack = &self.slack + &self.slack;
            self.filling.extend(&self.horizon);
            if self.filling.phase(control)?.is_none() {
                return Ok((self.filling.last_arrival(), all_pieces(self.filling.as_ref(), self.arcs, &self.horizon)));
            }
        }
    }
}
