//! The most that can arrive in a changing component, by a horizon or at all. Its supplies need not sum to zero.

use super::cut::{LastingCut, SlidingCut};
use crate::graph::shortest_paths;
use crate::math::{Adjacency, Big, Int, Number, bits};
use crate::model::{Control, Error, with_int};
use crate::over_time::queueing::partial_flow::PartialFlow;
use crate::over_time::queueing::start::start_empty;
use crate::reduce::{Component, Inflows};

/// A minimum cut lasts once the horizon is twice all transit times past the least that delivers the most. Doubling gets
/// there before this many times the ample horizon.
const LONGEST: u8 = 16;

/// A flow whose horizon only grows.
pub(crate) struct GrowingFlow<'a> {
    pub component: &'a Component,
    pub horizon: Number,
    flow: Box<dyn PartialFlow>,
    supply: Number,
}

impl<'a> GrowingFlow<'a> {
    /// The empty flow, for whole horizons up to `longest`.
    pub fn new(component: &'a Component, longest: &Big) -> Result<Self, Error> {
        let (flow, supply) = (start_empty(component, longest)?, Number::from_big(component.total_supply()));
        Ok(GrowingFlow { component, horizon: Number::ZERO, flow, supply })
    }

    /// Moves the horizon on to a whole step.
    pub fn extend(&mut self, horizon: Number) {
        self.flow.extend(&horizon);
        self.flow.restart();
        self.horizon = horizon;
    }

    /// A copy of this flow, whose horizon must be whole, with any later `horizon`.
    pub fn extended(&self, horizon: Number) -> Result<Self, Error> {
        let flow =
            if horizon.is_integer() { self.flow.duplicate() } else { self.flow.refine(self.component, &horizon)? };
        let mut copy = GrowingFlow { flow, horizon: Number::ZERO, supply: self.supply.clone(), ..*self };
        copy.extend(horizon);
        Ok(copy)
    }

    /// Runs a phase, and returns the time from which each node is of no use.
    pub fn phase(&mut self, control: Control) -> Result<Vec<Number>, Error> {
        Ok(match self.flow.phase(control)? {
            Some(_) => self.flow.closings(),
            None => vec![self.horizon.clone(); self.component.supply.len()],
        })
    }

    /// Whether no more can arrive by the horizon.
    pub fn is_maximum(&self) -> bool {
        self.flow.is_maximum() || self.flow.stranded().is_zero()
    }

    /// Whether the last phase broke off, because it had cost too much beside all before it.
    pub fn broke_off(&self) -> bool {
        self.flow.broke_off()
    }

    /// Delivers all that can arrive by the horizon, which must be above 0, and returns a minimum cut.
    pub fn fill(&mut self, control: Control) -> Result<SlidingCut, Error> {
        loop {
            let closings = self.phase(control)?;
            if self.is_maximum() {
                return Ok(SlidingCut::new(self.component, &self.horizon, &closings));
            }
        }
    }

    /// [`fill`](Self::fill) at a whole horizon. If that is stopped after a phase, it returns the least cut so far.
    pub fn fill_until_stopped(&mut self, control: Control) -> Result<SlidingCut, Error> {
        let mut least = None;
        while !self.is_maximum() || least.is_none() {
            let cut = match self.phase(control) {
                Err(Error::Stopped) if least.is_some() => break,
                closings => SlidingCut::new(self.component, &self.horizon, &closings?),
            };
            least = [cut].into_iter().chain(least).min_by_key(|cut| cut.capacity(self.component)(&self.horizon));
        }
        Ok(least.expect("a phase has ended"))
    }

    pub fn delivered(&self) -> Number {
        &self.supply - self.flow.stranded()
    }

    pub fn last_arrival(&self) -> Number {
        self.flow.last_arrival()
    }

    pub fn inflows(&self) -> Inflows {
        self.flow.inflows(self.component.tail.len(), &|_| None)
    }
}

/// A flow that delivers the most possible, however long that takes.
pub(crate) struct Delivery<'a> {
    pub flow: GrowingFlow<'a>,
    /// It lets no more across.
    pub cut: LastingCut,
}

impl Delivery<'_> {
    /// What stays at the sources.
    pub fn stranded(&self) -> Number {
        self.flow.flow.stranded()
    }
}

/// Fills a flow, and doubles its horizon whenever that is what holds it up, until a cut shows that more time is no use.
pub(crate) fn deliver_most<'a>(component: &'a Component, control: Control) -> Result<Delivery<'a>, Error> {
    let ample = component.ample_horizon() + Big::ONE;
    let mut flow = GrowingFlow::new(component, &(&ample * LONGEST))?;
    flow.extend(Number::from_big(farthest_source(component)? + Big::ONE));
    let ample = Number::from_big(ample);
    loop {
        let closings = flow.phase(control)?;
        let cut = LastingCut::new(component, &flow.horizon, &closings);
        if flow.flow.stranded().is_zero() {
            return Ok(Delivery { flow, cut: LastingCut { times: vec![None; closings.len()] } });
        } else if cut.capacity(component).map(Number::from_big) == Some(flow.delivered()) {
            return Ok(Delivery { flow, cut });
        }
        let has_way =
            |node: usize| component.supply[node] > Big::ZERO && closings[node].is_zero() && cut.times[node].is_none();
        let is_pressed =
            || flow.last_arrival() * Number::ratio(4, 3) > flow.horizon || component.terminals().any(has_way);
        if flow.is_maximum() || (flow.horizon < ample && is_pressed()) {
            flow.extend(&flow.horizon * Number::from(2));
        }
    }
}

/// The longest that a source needs to reach a sink with all arcs open, among those that can.
fn farthest_source(component: &Component) -> Result<Big, Error> {
    let entering = Adjacency::new(component.supply.len(), component.head.iter().copied());
    let (sources, sinks): (Vec<_>, Vec<_>) =
        component.terminals().partition(|&node| component.supply[node] > Big::ZERO);
    with_int!(bits(&component.transit.iter().sum()) + 2, I => {
        let paths = shortest_paths(&entering, sinks, |arc| Some((component.tail[arc], I::from_big(&component.transit[arc]))));
        let distances = sources.iter().map(|&source| paths.distance[source]).filter(|&distance| distance != I::MAX);
        Ok(distances.max().map_or(Big::ZERO, Int::to_big))
    })
}
