//! A flow between two cuts over time, whose terminals have yet to be set right.

use std::ops::Range;

use super::flow::QueueingFlow;
use super::partial_flow::PartialFlow;
use super::phases::Phases;
use crate::math::{Big, Int, Number, StepFunction, bits};
use crate::model::{Error, with_int};
use crate::over_time::residual::residual_bits;
use crate::reduce::{Component, Inflows};

/// The times between two cuts that a flow fills. Times are in steps.
pub(crate) struct Strip {
    pub component: Component,
    /// All times are whole, or this less a whole number, and none is later.
    pub horizon: Number,
    /// The times of each node. They start at 0 at a source.
    pub open: Vec<Range<Number>>,
    /// The inflow of each arc, from when its tail opens until the later cut has passed both its ends.
    pub flow: Inflows,
    /// With that flow, what each terminal sends or takes while it is open. A sink takes no more than its demand.
    pub exchanged: Vec<(usize, StepFunction<Number>)>,
}

impl Strip {
    /// A partial flow that changes the flow only between the cuts.
    pub fn start(&self) -> Result<Box<dyn PartialFlow>, Error> {
        let (ticks, longest) = (self.horizon.denominator(), self.horizon.ceil().numerator());
        // Flow that only passes through the strip is not bounded by the supplies in it.
        let most = self.component.capacity.iter().sum::<Big>() * &longest * &ticks;
        with_int!(residual_bits(&self.component, &ticks, &longest).max(bits(&most) + 3), I => {
            Ok(Phases::boxed(self.in_ticks::<I>(&ticks)))
        })
    }

    fn in_ticks<I: Int>(&self, ticks: &Big) -> QueueingFlow<I> {
        let mut flow = QueueingFlow::<I>::new(&self.component, ticks);
        flow.net.extend(flow.net.to_tick(&self.horizon));
        for (node, open) in self.open.iter().enumerate() {
            flow.net.open[node] = flow.net.to_tick(&open.start)..flow.net.to_tick(&open.end);
            flow.net.to_sink[node] = flow.net.horizon - flow.net.open[node].end;
        }
        for hop in &mut flow.net.hops {
            hop.capacity = self.component.capacity.get(hop.arc as usize).map_or(I::ZERO, I::from_big);
        }
        for (arc, inflow) in self.flow.iter().enumerate() {
            flow.net.inflow[arc] = flow.net.function_in_ticks(inflow);
        }
        for (terminal, rates) in &self.exchanged {
            let sign = if flow.supply[*terminal] > I::ZERO { -I::ONE } else { I::ONE };
            flow.book(*terminal, flow.net.function_in_ticks(rates).converted(|&(tick, rate)| (tick, rate * sign)));
        }
        flow
    }
}
