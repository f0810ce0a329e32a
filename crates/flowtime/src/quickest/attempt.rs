//! An attempt to deliver everything by exactly the highest bound so far, rounded up if the flow must be integral.

use super::bounds::Bottleneck;
use super::queueing::sides::{candidates, join};
use super::queueing::{self, Filling};
use crate::component::{Component, Cut};
use crate::monitor::Control;
use crate::{Error, Number, Piece};

/// Up to this many units are added to a maximum flow one by one. For more, it pays to start again from the cut.
const FEW_UNITS: i64 = 10_000;
/// A refuted attempt runs on for up to this many phases, as a better set now spares a whole attempt later.
const GRACE: usize = 2;

pub(super) enum Verdict {
    Open,
    /// The pieces of each arc.
    Met(Vec<Vec<Piece>>),
    /// The bottleneck has a higher bound now.
    Refuted,
}

pub(super) struct Attempt {
    cut: Cut,
    flows: Flows,
    /// How many phases have ended with a higher bound known.
    overdue: usize,
}

enum Flows {
    /// The grown flow on finer ticks, or a flow in whole steps with the rest of the last one to spare.
    Whole(Box<dyn Filling>),
    /// The flows before and after the cut.
    Split([Box<dyn Filling>; 2]),
}

impl Attempt {
    /// `grown` delivers some of the supply by a whole horizon. If it is a maximum flow, that lies below the bound.
    pub fn new(
        component: &Component,
        bottleneck: &mut Bottleneck,
        grown: &dyn Filling,
        integral: bool,
        control: Control,
    ) -> Result<Attempt, Error> {
        let horizon = bottleneck.cut.horizon.clone();
        let units = grown.stranded() * Number::from_big(horizon.denominator());
        let flows = if integral && !horizon.is_integer() {
            Flows::Whole(queueing::rounded_up(component, &horizon, bottleneck.static_flow(control)?)?)
        } else if grown.is_maximum() && units <= Number::from(FEW_UNITS) {
            Flows::Whole(grown.refine(component, &horizon)?)
        } else {
            let static_flow = bottleneck.static_flow(control)?;
            Flows::Split(queueing::split(component, &bottleneck.cut, static_flow)?)
        };
        Ok(Attempt { cut: bottleneck.cut.clone(), flows, overdue: 0 })
    }

    /// Runs one phase, and shows `bottleneck` the sets that it points to.
    pub fn advance(
        &mut self,
        component: &Component,
        bottleneck: &mut Bottleneck,
        control: Control,
    ) -> Result<Verdict, Error> {
        let (sets, fillings) = match &mut self.flows {
            Flows::Whole(filling) => match filling.phase(control)? {
                None => return Ok(Verdict::Met(queueing::schedule(component, filling.as_ref()))),
                Some(stuck) => (vec![stuck], std::slice::from_ref(filling)),
            },
            Flows::Split(sides) => {
                let [early, late] = sides;
                match rayon::join(|| early.phase(control), || late.phase(control)) {
                    (Ok(None), Ok(None)) => return Ok(Verdict::Met(join(component, &self.cut, sides))),
                    (early, late) => (candidates(&self.cut.inside, early?, late?), sides.as_slice()),
                }
            }
        };
        for set in sets {
            bottleneck.consider(&set, control)?;
        }
        let is_proof = fillings.iter().any(|filling| filling.is_maximum() && filling.stranded().is_positive());
        let rise = &bottleneck.cut.horizon - &self.cut.horizon;
        if rise.is_zero() {
            assert!(!is_proof, "a maximum flow shows its cut");
            return Ok(Verdict::Open);
        }
        // If the new set accounts for a good part of what is stranded, there is no much worse one.
        let accounted = rise / &self.cut.horizon * Number::from_big(component.net_supply(&bottleneck.cut.inside));
        let stranded: Number = fillings.iter().map(|filling| filling.stranded()).sum();
        self.overdue += 1;
        let is_over = is_proof || self.overdue > GRACE || stranded < accounted * Number::from(4);
        Ok(if is_over { Verdict::Refuted } else { Verdict::Open })
    }
}
