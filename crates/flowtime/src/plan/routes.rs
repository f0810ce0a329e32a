//! The routes of a schedule: those that it keeps, or else a split of its flow.

use super::journeys::{Journey, join_stretches, steady_stretches};
use super::stretches::{Stretches, Tick, has_too_long_routes, split_into_stretches};
use super::tidying::WALKS;
use crate::math::{Number, StepFunction};
use crate::model::{ArcId, Control, Error, Monitor, Network, Route, Schedule, Settings, Stretch};
use crate::over_time::TimedGraph;

/// A schedule of more pieces than this splits into far more than [`WALKS`] paths.
const MOST_PIECES: usize = 1_000_000;

/// The part of `schedule` that makes up the first `amount` to arrive, which must be less than all.
pub(crate) fn first_to_arrive(network: &Network, schedule: &Schedule, amount: &Number) -> Schedule {
    let mut routes = routes(network, schedule);
    routes.retain(|route| !route.is_circuit);
    let curve = StepFunction::sum(routes.iter().map(|route| route.arrival.clone())).integral();
    let [(start, before), (end, after)] = &curve[curve.partition_point(|(_, total)| total < amount) - 1..][..2] else {
        unreachable!("the slice has two points")
    };
    let until = start + (end - start) * (amount - before) / (after - before);
    let shortened = routes.into_iter().filter_map(|route| {
        let amount = ((&until - &route.arrival.start) * &route.arrival.rate).min(route.amount());
        let mut stretches = Some(route.stretches).filter(|_| amount.is_positive())?;
        for Stretch { departure, .. } in &mut stretches {
            departure.end = &departure.start + &amount / &departure.rate;
        }
        Some(Route::new(network, stretches))
    });
    Schedule::of_routes(network, shortened.collect())
}

/// Routes that add up to `schedule` on every arc at every moment, by source, sink and first departure.
///
/// A solver's schedule has them ready. Any other is split, with circuits last. Flow then passes straight through a node
/// where it can, and what has to wait leaves in as few parts as it can.
///
/// ```
/// use flowtime::{Network, Piece, Schedule, routes};
///
/// let mut builder = Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// let road = builder.arc(depot, shop, 2, 7, 1)?;
/// builder.supply(depot, 10).supply(shop, -10);
/// let mut schedule = Schedule::default();
/// schedule.set(road, vec![Piece { start: 0.into(), end: 5.into(), rate: 2.into() }]);
///
/// let routes = routes(&builder.build()?, &schedule);
/// assert_eq!((routes[0].amount(), routes[0].last_arrival()), (10.into(), 12.into()));
/// # Ok::<(), flowtime::Error>(())
/// ```
///
/// # Panics
/// If the schedule uses an arc that is not in `network`.
pub fn routes(network: &Network, schedule: &Schedule) -> Vec<Route> {
    let split = || split(network, on_graph(network, schedule), &mut |_| Ok(())).expect("nothing stops the work");
    schedule.routes.clone().unwrap_or_else(split)
}

/// [`routes`], with limits on the work of splitting a schedule that does not have them ready.
///
/// # Errors
/// [`Error::Stopped`] by `monitor` or the `time_limit` of `settings`. [`Error::TooLarge`] if the schedule has more than
/// a million pieces, or splits into more than 200,000 paths or 20 million arcs.
pub fn routes_with(
    network: &Network,
    schedule: &Schedule,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Vec<Route>, Error> {
    if let Some(routes) = &schedule.routes {
        return Ok(routes.clone());
    }
    let (control, mut walks) = (Control::new(monitor, settings.time_limit), 0..WALKS);
    let too_many = || {
        Error::TooLarge(
            "this schedule has too many routes to list; ask for orders, which give each source a few".into(),
        )
    };
    if schedule.iter().map(|(_, pieces)| pieces.len()).sum::<usize>() > MOST_PIECES {
        return Err(too_many());
    }
    control.report("splitting the schedule into routes", None, None);
    let flow = Some(on_graph(network, schedule)).filter(|(graph, flow)| !has_too_long_routes(graph, flow));
    split(network, flow.ok_or_else(too_many)?, &mut |_| walks.next().ok_or_else(too_many).and_then(|_| control.check()))
}

type FlowOnGraph = (TimedGraph<Number>, Vec<StepFunction<Number>>);

fn on_graph(network: &Network, schedule: &Schedule) -> FlowOnGraph {
    let (arcs, mut flow) = (network.arcs().iter(), vec![StepFunction::ZERO; network.arcs().len()]);
    let (tail, head) = arcs.clone().map(|arc| (arc.from.0, arc.to.0)).unzip();
    let graph = TimedGraph::new(network.nodes().len(), tail, head, arcs.map(|arc| arc.transit.clone()).collect());
    for (arc, pieces) in schedule.iter() {
        flow[arc.index()] = StepFunction::sum(
            pieces.iter().filter(|piece| piece.start < piece.end && piece.rate.is_positive()).cloned(),
        );
    }
    (graph, flow)
}

fn split(network: &Network, (graph, flow): FlowOnGraph, tick: &mut Tick) -> Result<Vec<Route>, Error> {
    let Stretches { paths, circuits } = split_into_stretches(&graph, flow, Vec::new(), tick)?;
    let route = |journey: Journey| {
        let on_network = |Stretch { arcs, departure }: Stretch<u32>| Stretch {
            arcs: arcs.into_iter().map(ArcId).collect(),
            departure,
        };
        Route::new(network, journey.into_iter().map(on_network).collect())
    };
    let mut routes: Vec<_> = join_stretches(&graph, &paths).into_iter().map(route).collect();
    for circuit in steady_stretches(&circuits) {
        let mut route = route(vec![circuit]);
        route.is_circuit = true;
        routes.push(route);
    }
    Route::sort(&mut routes);
    Ok(routes)
}
