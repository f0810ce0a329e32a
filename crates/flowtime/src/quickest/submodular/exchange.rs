//! Makes a nearly right mix exact, with small denominators.
//!
//! The weights are rounded to integers, which leaves each member an exact error. Swapping two neighbours in an order
//! moves an amount from one to the other and changes nothing else, so cancelling the errors by swaps is a static flow
//! problem on the members. Each swap may take half its order's weight, as it overlaps only the swap on either side.
//!
//! In a basic flow fewer swaps than members are partly used, and only they bring in a denominator, each on the arcs
//! of its own detour. Solving for the weights themselves would put a determinant under every rate.
//!
//! The cost is two sweeps for each order and one minimum cost flow. Source: the exchange graph is that of Cunningham,
//! *On Submodular Function Minimization* (1985).

use super::block::{Block, Finding, Vertex};
use super::corral::Member;
use super::mix::{Mix, Share};
use crate::int::{Big, Int, MAX_BITS, bits, with_int};
use crate::monitor::Control;
use crate::static_flow::simplex::{Simplex, StaticArc, Status, cost_bits};
use crate::{Error, Number};

/// Coarse weights are tried first: they are shorter, and orders of little weight drop out.
const COARSEST: f64 = 64.0;

/// The finest rounding moves the mix by about this many times less than its distance from the supplies.
const ROUNDING_MARGIN: f64 = 16.0;

/// A swap of the member at `position` with the next, in the order with the index `share`.
struct Swap {
    share: usize,
    position: usize,
    /// From the member that loses to the one that gains, for at most half the order's rounded weight.
    arc: StaticArc<Big>,
}

/// An exact mix near that of `members`, which misses the supplies by `distance`; `None` if swaps do not reach.
pub(super) fn mix(block: &mut Block, members: &mut [Member<Vertex>], distance: f64) -> Result<Option<Mix>, Finding> {
    let finest = (ROUNDING_MARGIN * members.len() as f64 / distance).min(1.0 / f64::EPSILON);
    let coarser = std::iter::successors(Some(COARSEST), |scale| Some(scale * COARSEST));
    for scale in coarser.take_while(|&scale| scale < finest).chain([finest]) {
        if let Some(mix) = rounded_mix(block, members, scale)? {
            return Ok(Some(mix));
        }
    }
    Ok(None)
}

/// The mix whose weights are those of `members`, rounded to multiples of about 1 / `scale`.
fn rounded_mix(block: &mut Block, members: &mut [Member<Vertex>], scale: f64) -> Result<Option<Mix>, Finding> {
    let mut halves = Vec::new();
    for Member { item: vertex, weight, .. } in members {
        let half = Big::from((*weight * scale).round() as i64);
        if half > Big::ZERO {
            measure_exchanges(block, vertex)?;
            halves.push((&*vertex, half));
        }
    }
    let surplus_of = |member: usize| halves.iter().map(|(vertex, half)| &vertex.surplus[member] * half * 2).sum();
    let surplus: Vec<Big> = (0..block.members()).map(surplus_of).collect();
    let swaps = swaps(&halves);
    let amounts = surplus.iter().chain(swaps.iter().map(|swap| &swap.arc.capacity));
    let width = (amounts.map(bits).max().unwrap_or(0) + bits(&(surplus.len() + swaps.len()).into()))
        .max(cost_bits(surplus.len(), &Big::ONE));
    if halves.is_empty() || width > MAX_BITS {
        return Ok(None);
    }
    let Some(moved) = with_int!(width, I => cancel::<I>(&surplus, &swaps, block.control))? else { return Ok(None) };

    let whole: Big = halves.iter().map(|(_, half)| half * 2).sum();
    let share = |(vertex, half): &(&Vertex, Big)| {
        Share::without_swaps(vertex.order.clone(), Number::from_big_ratio(half * 2, whole.clone()))
    };
    let mut mix: Mix = halves.iter().map(share).collect();
    for (Swap { share, position, .. }, amount) in swaps.into_iter().zip(moved) {
        mix[share].swapped[position] = Number::from_big_ratio(amount, &halves[share].0.exchanges[position] * &whole);
    }
    Ok(Some(mix))
}

/// Swaps that do not overlap do not affect each other's amounts, so two orders measure them all.
fn measure_exchanges(block: &mut Block, vertex: &mut Vertex) -> Result<(), Finding> {
    if vertex.exchanges.is_empty() {
        let mut swapped = |skipped: usize| {
            let mut order = vertex.order.clone();
            order[skipped..].chunks_exact_mut(2).for_each(<[usize]>::reverse);
            block.vertex(order)
        };
        let others = [swapped(0)?, swapped(1)?];
        let firsts = vertex.order[..vertex.order.len() - 1].iter().zip(others.iter().cycle());
        vertex.exchanges = firsts.map(|(&member, other)| &other.surplus[member] - &vertex.surplus[member]).collect();
    }
    Ok(())
}

fn swaps(halves: &[(&Vertex, Big)]) -> Vec<Swap> {
    let mut swaps = Vec::new();
    for (share, (vertex, half)) in halves.iter().enumerate() {
        for (position, exchange) in vertex.exchanges.iter().enumerate().filter(|(_, exchange)| !exchange.is_zero()) {
            let (head, tail) = (vertex.order[position] as u32, vertex.order[position + 1] as u32);
            let arc = StaticArc { tail, head, capacity: exchange * half, cost: Big::ONE };
            swaps.push(Swap { share, position, arc });
        }
    }
    swaps
}

/// What each swap moves in a flow that cancels `surplus`.
fn cancel<I: Int>(surplus: &[Big], swaps: &[Swap], control: Control) -> Result<Option<Vec<Big>>, Error> {
    let narrow = |Swap { arc, .. }: &Swap| StaticArc {
        tail: arc.tail,
        head: arc.head,
        capacity: I::from_big(&arc.capacity),
        cost: I::from_big(&arc.cost),
    };
    let supply: Vec<I> = surplus.iter().map(I::from_big).collect();
    let short = (0..supply.len()).filter(|&member| supply[member] < I::ZERO);
    let mut simplex = Simplex::new(&swaps.iter().map(narrow).collect::<Vec<_>>(), &supply, short);
    let cancelled = simplex.run(control)? == Status::Optimal;
    Ok(cancelled.then(|| simplex.flow().iter().map(|flow| flow.to_big()).collect()))
}
