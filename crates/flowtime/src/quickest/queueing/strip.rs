//! A flow between two cuts over time, whose terminals have yet to be set right.

use std::ops::Range;

use super::filler::Filler;
use super::flow::Flow;
use super::rates::Packet;
use super::{Filling, to_tick, width};
use crate::component::Component;
use crate::int::{Big, Int, bits, with_int};
use crate::{Error, Number, Piece};

/// The times between two cuts that a flow fills. Times are in steps.
pub(crate) struct Strip {
    pub component: Component,
    /// All times are whole, or this less a whole number, and none is later.
    pub horizon: Number,
    /// The times of each node. They start at 0 at a source.
    pub open: Vec<Range<Number>>,
    /// The pieces of each arc, from when its tail opens until the later cut has passed both its ends.
    pub flow: Vec<Vec<Piece>>,
    /// With that flow, what each terminal sends or takes while it is open. A sink takes no more than its demand.
    pub exchanged: Vec<(usize, Vec<Piece>)>,
}

impl Strip {
    /// A filling that changes the flow only between the cuts.
    pub fn filling(&self) -> Result<Box<dyn Filling>, Error> {
        let (ticks, longest) = (self.horizon.denominator(), self.horizon.ceil().numerator());
        // Flow that only passes through the strip is not bounded by the supplies in it.
        let most = self.component.capacity.iter().sum::<Big>() * &longest * &ticks;
        with_int!(width(&self.component, &ticks, &longest).max(bits(&most) + 3), I => {
            Ok(Filler::boxed(self.in_ticks::<I>(&ticks), &ticks))
        })
    }

    fn in_ticks<I: Int>(&self, ticks: &Big) -> Flow<I> {
        let mut flow = Flow::<I>::new(&self.component, ticks);
        flow.extend(to_tick(&self.horizon, ticks));
        for (node, open) in self.open.iter().enumerate() {
            flow.open[node] = to_tick(&open.start, ticks)..to_tick(&open.end, ticks);
            flow.to_sink[node] = flow.horizon - flow.open[node].end;
        }
        for hop in &mut flow.hops {
            hop.capacity = self.component.capacity.get(hop.arc as usize).map_or(I::ZERO, I::from_big);
        }
        let packet = |pieces: &[Piece]| {
            let mut packet = Packet::new();
            for Piece { start, end, rate } in pieces {
                packet.append(to_tick(start, ticks), to_tick(end, ticks), I::from_big(&rate.numerator()));
            }
            packet
        };
        let mut steps = Vec::new();
        for (rates, pieces) in flow.rates.iter_mut().zip(&self.flow) {
            rates.add(&packet(pieces), I::ONE, &mut steps);
        }
        for (terminal, pieces) in &self.exchanged {
            flow.exchange(*terminal, &packet(pieces));
        }
        flow.pay_debts();
        flow
    }
}
