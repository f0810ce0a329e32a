//! Filling a tight cut in advance, which splits the problem in two.
//!
//! At the least horizon the bottleneck's cut must be full to the last instant. Augmenting would close its gaps in
//! ever finer slivers; repeating the cut's static flow over time fills it at once. That overdraws some sources and
//! overfills some sinks, but putting those right never crosses the cut. So the times before the cut and the times
//! after it are independent problems, and each has slack unless another cut is tight as well.

use super::flow::Flow;
use super::rates::{Packet, Rates};
use super::stock::Stock;
use crate::component::Component;
use crate::int::{Big, Int};
use crate::static_flow::paths::paths;

impl<I: Int> Flow<I> {
    /// Sends each path of `static_flow` for as long as it arrives in time. The flow must be empty.
    pub fn repeat(&mut self, component: &Component, ticks: &Big, static_flow: Vec<Big>) {
        let mut steps = Vec::new();
        for (arcs, rate) in paths(component, static_flow) {
            let transit = |&arc: &usize| I::from_big(&(&component.transit[arc] * ticks));
            let last_departure = arcs.iter().map(transit).fold(self.horizon, |time, transit| time - transit);
            if last_departure <= I::ZERO {
                continue;
            }
            let mut packet = Packet::new();
            packet.append(I::ZERO, last_departure, I::from_big(&rate));
            self.exchange(component.tail[arcs[0]] as usize, &packet);
            for arc in &arcs {
                self.rates[*arc].add(&packet, I::ONE, &mut steps);
                packet.shift(transit(arc));
            }
            self.exchange(component.head[arcs[arcs.len() - 1]] as usize, &packet);
        }
        self.pay_debts();
    }

    /// Books `packet` in at a sink, or as a debt at a source.
    pub fn exchange(&mut self, terminal: usize, packet: &Packet<I>) {
        if self.supply[terminal] > I::ZERO {
            let (debt, lender) = (self.debt_arc(terminal), self.lender());
            self.rates[debt].add(packet, I::ONE, &mut Vec::new());
            self.excess[lender] -= packet.amount();
        } else {
            self.stock[terminal].book(packet, &Packet::new(), &mut Vec::new());
            self.excess[terminal] += packet.amount();
        }
    }

    /// Lets each source pay for its first units itself.
    pub fn pay_debts(&mut self) {
        let (mut steps, mut bends, none, lender) = (Vec::new(), Vec::new(), Packet::new(), self.lender());
        for source in (0..lender).filter(|&node| self.supply[node] > I::ZERO) {
            let debt = self.debt_arc(source);
            let mut own = Packet(self.rates[debt].runs().collect());
            own.truncate(self.supply[source]);
            self.rates[debt].add(&own, -I::ONE, &mut steps);
            self.stock[source].book(&none, &own, &mut bends);
            self.excess[source] -= own.amount();
            self.excess[lender] += own.amount();
        }
    }

    /// The problem before the cut, for the terminals outside the set, and the problem after it, for those inside.
    pub fn split(self, inside: &[bool], times: &[I]) -> [Flow<I>; 2] {
        let (mut early, mut late) = (self.clone(), self);
        for (node, (&inside, &time)) in inside.iter().zip(times).enumerate() {
            early.open[node].end = early.open[node].end.min(time);
            late.open[node].start = time;
            let other = if inside { &mut early } else { &mut late };
            other.excess[node] = I::ZERO;
            if other.supply[node] > I::ZERO {
                let debt = other.debt_arc(node);
                (other.stock[node], other.rates[debt]) = (Stock::new(I::ZERO), Rates::new());
            }
        }
        let lender = early.lender();
        early.excess[lender] = I::ZERO;
        [early, late]
    }
}
