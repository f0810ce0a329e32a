//! Which way each terminal should send, when only the totals on the arcs count.
//!
//! Taken one by one, far sources would use up the exits and roads that nearer ones depend on. One static minimum cost
//! flow shares them out first. Time is ignored, so it is only advice.

use super::hubs::HubFlow;
use crate::graph::{Simplex, StaticArc, decompose};
use crate::math::{Big, Checked, Int, Int64, bits};
use crate::model::{Control, Error};
use crate::over_time::residual::Hop;

/// An arc costs its length up to this many hundredths of its area.
const EASY_SHARE: i64 = 50;
/// Beyond that its flow is hard to fit in time, and it costs this many times as much.
const CROWDED: i64 = 10;
/// And this many millionths of the horizon, or a short arc would be filled to save the least detour.
const CROWDED_EXTRA: i64 = 30_000;

/// Hops from hub to hub, and the amount for them.
type Way<I> = (Vec<Hop<I>>, I);

/// Ways from the hubs with an excess to those with a deficit, each with its amount.
pub(super) fn static_plan<I: Int>(flow: &HubFlow<I>, control: Control) -> Result<Vec<Way<I>>, Error> {
    // Whole steps keep the amounts divisible, and a coarser unit keeps them in 64 bits.
    let total: Big = flow.excess.iter().map(|&excess| excess.max(I::ZERO).to_big()).sum();
    let unit = I::from_big(&(&flow.net.ticks << bits(&(&total / &flow.net.ticks)).saturating_sub(40)));
    let plenty = I::from_big(&(&total / unit.to_big() * 2 + 2));
    let count = |amount: I| (amount / unit).min(plenty).convert::<Int64>();
    let (end, mut arcs, mut hops) = (flow.excess.len() as u32, Vec::new(), Vec::new());
    let mut add = |tail, head, capacity: Int64, cost, hop| {
        if capacity > Checked(0) {
            arcs.push(StaticArc { tail, head, capacity, cost: Checked(cost) });
            hops.push(hop);
        }
    };
    let ready = flow.earliest(flow.senders());
    for (arc, &[spare, used]) in flow.area.iter().enumerate() {
        let (tail, head, length) = (flow.graph.tail[arc], flow.graph.head[arc], flow.length[arc]);
        // Flow can be taken back only once a sender can be there.
        let used = if used > I::ZERO && ready[head as usize] < I::MAX {
            flow.area_from(arc, false, ready[head as usize])
        } else {
            used
        };
        let easy = count(spare) * Checked(EASY_SHARE) / Checked(100);
        add(tail, head, easy, length, Some((arc, true)));
        add(tail, head, count(spare) - easy, CROWDED * length + CROWDED_EXTRA, Some((arc, true)));
        add(head, tail, count(used), length / 10 + 1, Some((arc, false)));
    }
    let mut supply: Vec<Int64> = flow.excess.iter().map(|&excess| count(excess.max(I::ZERO))).collect();
    for hub in flow.hubs().filter(|&hub| flow.excess[hub] < I::ZERO) {
        add(hub as u32, end, count(unit - I::ONE - flow.excess[hub]), 0, None);
    }
    supply.push(-supply.iter().fold(Checked(0), |sum, &amount| sum + amount));
    let mut simplex = Simplex::new(&arcs, &supply, [end as usize]);
    simplex.run(control)?;

    // The two parts of an arc count as one, so that no way is split between them.
    let (mut tail, mut head, mut amounts, mut used) = (Vec::new(), Vec::new(), Vec::<Big>::new(), Vec::new());
    for ((arc, hop), amount) in arcs.iter().zip(hops).zip(simplex.flow()).filter(|(_, amount)| amount.0 > 0) {
        match hop {
            Some(hop) if used.last() == Some(&hop) => amounts[used.len() - 1] += amount.0,
            Some(hop) => {
                tail.push(arc.tail);
                head.push(arc.head);
                amounts.push(amount.to_big());
                used.push(hop);
            }
            None => {}
        }
    }
    let way = |(arcs, amount): (Vec<usize>, Big)| {
        (arcs.into_iter().map(|arc| flow.hop(used[arc].0, used[arc].1)).collect(), I::from_big(&amount) * unit)
    };
    Ok(decompose(end as usize, &tail, &head, amounts).into_iter().map(way).collect())
}
