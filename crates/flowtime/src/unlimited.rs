//! What arcs without a capacity limit mean for a lower bound.
//!
//! Step 4 gives them an [ample capacity](crate::admissible::ample_capacity). A cut fills one only if a whole route is
//! unlimited and its transit time is what holds things up. Then every later horizon suffices, and none is least.

use crate::adjacency::Adjacency;
use crate::admissible::Admissible;
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::plain::{Plain, PlainArc};
use crate::quickest::Quickest;
use crate::quickest::bounds::bounds;
use crate::static_flow::NONE;
use crate::static_flow::shortest_paths::shortest_paths;
use crate::{ArcId, Error, Network, Number};

/// Whether the cut lets flow across an arc without a capacity limit.
pub(crate) fn fills_unlimited(plain: &Plain, admissible: &Admissible, quickest: &Quickest) -> bool {
    let Some(component) = admissible.components.get(quickest.bottleneck) else { return false };
    let fills = |(local, &arc): (usize, &u32)| {
        let (arc, time) = (&plain.arcs[arc as usize], |ends: &[u32]| &quickest.cut.times[ends[local] as usize]);
        arc.capacity.is_none() && time(&component.head) - time(&component.tail) > Number::from_big(arc.transit.clone())
    };
    admissible.placements[quickest.bottleneck].arcs.iter().enumerate().any(fills)
}

/// If the cut fills an unlimited arc, fails when it is known to be the worst cut, and otherwise moves it back to the
/// route's transit time, where it is a proof for the real network. `horizon` is that of the schedule, in steps.
pub(crate) fn settle_unlimited(
    network: &Network,
    plain: &Plain,
    admissible: &Admissible,
    quickest: &mut Quickest,
    horizon: &Number,
) -> Result<(), Error> {
    if !fills_unlimited(plain, admissible, quickest) {
        return Ok(());
    }
    let (component, cut) = (&admissible.components[quickest.bottleneck], &quickest.cut);
    let infimum = cut.horizon.floor();
    if *horizon > cut.horizon {
        quickest.cut = bounds(component)?.cut_at(&cut.inside, &infimum, Control::new(&(), None))?;
        return Ok(());
    }
    let width = bits(&plain.arcs.iter().map(|arc| &arc.transit).sum()) + 2;
    let route = with_int!(width, I => Ok(unlimited_route::<I>(plain, admissible, quickest, infimum.is_zero())))?;
    let nodes = route.first().map(|&arc| network[arc].from).into_iter().chain(route.iter().map(|&arc| network[arc].to));
    let description = nodes.map(|node| network[node].name.as_str()).collect::<Vec<_>>().join(" → ");
    Err(Error::Unattainable { infimum: infimum * &plain.units.step, route, description })
}

/// The quickest unlimited route across the cut. The slack node's arcs are no real route; if they are all that holds
/// things up, everything moves in an `instant`, and any route shows why.
fn unlimited_route<I: Int>(plain: &Plain, admissible: &Admissible, quickest: &Quickest, instant: bool) -> Vec<ArcId> {
    let placements = if instant { &admissible.placements } else { &admissible.placements[quickest.bottleneck..][..1] };
    let arcs = placements.iter().flat_map(|placement| &placement.arcs).map(|&arc| &plain.arcs[arc as usize]);
    let real = |arc: &&PlainArc| plain.slack != Some(arc.tail) && plain.slack != Some(arc.head);
    let arcs: Vec<_> = arcs.filter(|arc| arc.capacity.is_none()).filter(real).collect();
    let side = |inside: bool| {
        let nodes = placements.iter().flat_map(|placement| placement.nodes.iter().enumerate());
        let nodes = nodes.filter(move |&(local, _)| instant || quickest.cut.inside[local] == inside);
        nodes.map(|(_, &node)| node as usize)
    };
    let leaving = Adjacency::new(plain.supply.len(), arcs.iter().map(|arc| arc.tail));
    let sources = side(true).filter(|&node| plain.supply[node] > Big::ZERO);
    let paths = shortest_paths(&leaving, sources, |arc| Some((arcs[arc].head, I::from_big(&arcs[arc].transit))));
    let sink = side(false).filter(|&node| plain.supply[node] < Big::ZERO).min_by_key(|&node| paths.distance[node]);
    let arc_into = |node: usize| Some(paths.last_arc[node]).filter(|&arc| arc != NONE).map(|arc| arcs[arc as usize]);
    let backwards = std::iter::successors(sink.and_then(arc_into), |arc| arc_into(arc.tail as usize));
    let mut route: Vec<ArcId> = backwards.filter_map(|arc| arc.origin).collect();
    route.reverse();
    route
}
