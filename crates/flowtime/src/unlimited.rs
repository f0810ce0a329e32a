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
        plain.arcs[arc as usize].capacity.is_none() && component.window(local, &quickest.cut.times).is_positive()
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
    Err(Error::Unattainable { infimum: infimum * &plain.units.step, description: describe(network, &route), route })
}

/// The names of the nodes along `route`.
pub(crate) fn describe(network: &Network, route: &[ArcId]) -> String {
    let nodes = route.first().map(|&arc| network[arc].from).into_iter().chain(route.iter().map(|&arc| network[arc].to));
    nodes.map(|node| network[node].name.as_str()).collect::<Vec<_>>().join(" → ")
}

/// The transit time in steps and the arcs of the quickest route without a limit from one of `sources` to a sink,
/// among the sources for which `matters` holds at that transit time.
pub(crate) fn quickest_unlimited(
    plain: &Plain,
    sources: impl Iterator<Item = usize>,
    matters: impl Fn(usize, &Big) -> bool,
) -> Result<Option<(Big, Vec<ArcId>)>, Error> {
    let arcs: Vec<_> = plain.arcs.iter().filter(|arc| arc.capacity.is_none()).collect();
    let entering = Adjacency::new(plain.supply.len(), arcs.iter().map(|arc| arc.head));
    let sinks = (0..plain.supply.len()).filter(|&node| plain.supply[node] < Big::ZERO);
    with_int!(bits(&arcs.iter().map(|arc| &arc.transit).sum()) + 2, I => {
        let paths = shortest_paths(&entering, sinks, |arc| Some((arcs[arc].tail, I::from_big(&arcs[arc].transit))));
        let reached = sources.filter(|&node| paths.distance[node] != I::MAX);
        let routes = reached.map(|node| (paths.distance[node].to_big(), node));
        let arc_from = |node: usize| arcs.get(paths.last_arc[node] as usize);
        Ok(routes.filter(|(transit, node)| matters(*node, transit)).min().map(|(transit, source)| {
            let route = std::iter::successors(arc_from(source), |arc| arc_from(arc.head as usize));
            (transit, route.filter_map(|arc| arc.origin).collect())
        }))
    })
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
