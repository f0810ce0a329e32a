//! A cheapest flow from a flow and potentials that are close to it.
//!
//! The network simplex runs on the residual network of the flow, with costs reduced by the potentials. So its first
//! tree is close to the last one, whatever arcs and nodes have been added since.

use super::simplex::{Simplex, SimplexStatus, StaticArc};
use crate::math::Int;
use crate::model::{Control, Error};

/// Changes `flow` at least cost so that each node sends its `excess` too, and moves the potentials to prove it:
/// `cost − potential[tail] + potential[head]` is then at least 0 on arcs with room and at most 0 on arcs with flow.
///
/// The first node keeps its potential. `targets` are as for [`Simplex::new`], and `I` must suffice for the reduced costs.
pub(crate) fn reoptimise<I: Int>(
    arcs: &[StaticArc<I>],
    flow: &mut [I],
    excess: &[I],
    potential: &mut [I],
    targets: &[usize],
    control: Control,
) -> Result<SimplexStatus, Error> {
    // The simplex compares neighbouring arcs to choose a pivot. Striding makes those of a time expansion differ in more
    // than their time.
    let stride = arcs.len().isqrt().max(1);
    let mixed = || (0..stride).flat_map(|offset| (offset..arcs.len()).step_by(stride));
    let mut residual = Vec::with_capacity(arcs.len());
    for (StaticArc { tail, head, capacity, cost }, flow) in mixed().map(|arc| (arcs[arc], flow[arc])) {
        let cost = cost - potential[tail as usize] + potential[head as usize];
        if flow < capacity {
            let capacity = if capacity == I::MAX { capacity } else { capacity - flow };
            residual.push(StaticArc { tail, head, capacity, cost });
        }
        if flow > I::ZERO {
            residual.push(StaticArc { tail: head, head: tail, capacity: flow, cost: -cost });
        }
    }
    let mut simplex = Simplex::new(&residual, excess, targets.iter().copied());
    drop(residual);
    let status = simplex.run(control)?;
    let mut changes = simplex.flow().iter().copied();
    for arc in mixed() {
        let mut change = |exists: bool| if exists { changes.next().unwrap_or(I::ZERO) } else { I::ZERO };
        flow[arc] = flow[arc] + change(flow[arc] < arcs[arc].capacity) - change(flow[arc] > I::ZERO);
    }
    for (node, potential) in potential.iter_mut().enumerate() {
        *potential -= simplex.potential(node) - simplex.potential(0);
    }
    Ok(status)
}
