//! Every solver's schedule is tidy: no circuits, no node passed twice, waiting at the sources, and routes that add up.

mod oracles;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use fastrand::Rng;
use flowtime::{ByDeadline, Error, Expansion, Method, Monitor, Network, Number, Outcome, Progress, Route, Schedule};
use flowtime::{NetworkBuilder, NodeId, Settings, verify_no_wait};
use oracles::generator::{Features, for_networks, seeds};

fn has_loop(network: &Network, route: &Route) -> bool {
    route.nodes(network).collect::<BTreeSet<_>>().len() <= route.arcs().count()
}

/// The routes of `schedule`, which must have them ready and be free of circuits and loops.
fn tidy_routes(network: &Network, schedule: &Schedule) -> Vec<Route> {
    assert_eq!(flowtime::verify_routes(network, schedule), Ok(()));
    let is_empty = schedule.iter().next().is_none();
    let routes = flowtime::routes_with(network, schedule, &Settings::default(), &AtomicBool::new(!is_empty)).unwrap();
    for route in &routes {
        assert!(!route.is_circuit());
        assert!(!has_loop(network, route));
    }
    routes
}

fn assert_direct(network: &Network, schedule: &Schedule) {
    assert!(tidy_routes(network, schedule).iter().all(|route| route.waits().next().is_none()));
}

/// A grid of narrow two-way streets, with up to `load` at each junction.
fn streets(rng: &mut Rng, side: usize, least_transit: i64, load: i64) -> (NetworkBuilder, Vec<NodeId>) {
    let mut builder = Network::builder();
    let nodes: Vec<_> = (0..side * side).map(|index| builder.node(&index.to_string())).collect();
    let across = nodes.chunks(side).flat_map(|row| row.iter().zip(&row[1..]));
    for (&one, &other) in across.chain(nodes.iter().zip(&nodes[side..])) {
        let (capacity, transit) = (rng.i64(1..=3), rng.i64(least_transit..=9));
        builder.arc(one, other, capacity, transit, 0).unwrap();
        builder.arc(other, one, capacity, transit, 0).unwrap();
    }
    for &node in &nodes {
        builder.supply(node, rng.i64(0..=load));
    }
    (builder, nodes)
}

/// A small town with two exits.
fn evacuation(seed: u64) -> Network {
    let mut rng = Rng::with_seed(seed);
    let side = rng.usize(3..=6);
    let (mut builder, nodes) = streets(&mut rng, side, 1, 30);
    builder.exit(nodes[0]).exit(nodes[rng.usize(1..nodes.len())]);
    builder.build().unwrap()
}

/// A town with so many sources that they feed lanes. Seeds take turns at a few units and many, and at one sink that
/// several roads lead to, the same in reverse, and several exits.
fn crowd(seed: u64) -> Network {
    let mut rng = Rng::with_seed(seed);
    let (side, least_transit) = (rng.usize(10..=12), rng.i64(0..=1));
    let (mut builder, nodes) = streets(&mut rng, side, least_transit, [5, 30, 2000][seed as usize % 3]);
    let safety = builder.node("safety");
    for node in rng.choose_multiple(nodes, 4) {
        if seed % 4 == 3 {
            builder.exit(node);
        } else {
            builder.arc(node, safety, rng.i64(1..=7), rng.i64(0..=40), 0).unwrap();
        }
    }
    builder.exit(safety);
    let network = builder.build().unwrap();
    if seed % 4 == 2 { reversed(&network) } else { network }
}

/// The distribution that undoes a collection.
fn reversed(network: &Network) -> Network {
    let mut builder = Network::builder();
    for node in network.nodes() {
        let id = builder.node(&node.name);
        builder.supply(id, -&node.supply);
    }
    for arc in network.arcs() {
        builder.arc(arc.to, arc.from, arc.capacity.clone(), arc.transit.clone(), 0).unwrap();
    }
    builder.build().unwrap()
}

#[test]
fn a_crowd_is_packed_exactly_into_few_rows() {
    let (mut rows, mut terminals, default) = (0, 0, Settings::default);
    let mut kept_loops = Vec::new();
    for network in seeds(12).map(crowd) {
        let solve = |settings: Settings| {
            let outcome = flowtime::solve(&network, &settings).unwrap();
            assert_eq!(flowtime::verify(&network, &outcome), Ok(()));
            outcome.solved().unwrap()
        };
        let (exact, direct) = (solve(default()), solve(default().with_no_wait(true)));
        let (whole, near) = (solve(default().with_integral(true)), solve(default().with_gap(Number::ratio(1, 50))));
        assert!(exact.is_optimal());
        assert_eq!((&direct.horizon, &whole.horizon), (&exact.horizon, &exact.horizon.ceil()));
        assert_eq!(verify_no_wait(&network, &direct.schedule), Ok(()));
        let routes = flowtime::routes(&network, &direct.schedule);
        assert!(routes.iter().all(|route| !route.is_circuit() && route.waits().next().is_none()));
        kept_loops.push(routes.iter().any(|route| has_loop(&network, route)));
        for solution in [exact, whole, near] {
            rows += tidy_routes(&network, &solution.schedule).len();
            terminals += network.nodes().iter().filter(|node| !node.supply.is_zero()).count();
        }
    }
    assert!(rows < 3 * terminals, "{rows} rows for {terminals} terminals");
    // Without waiting, the last loops cannot always be removed.
    assert!(20 * kept_loops.iter().filter(|&&kept| kept).count() <= kept_loops.len());
}

#[test]
fn every_kind_of_solve_gives_routes_that_neither_wait_nor_loop() {
    let default = Settings::default;
    let variants = [default(), default().with_gap(Number::ratio(1, 4)), default().with_method(Method::Submodular)];
    for_networks(200, Features::any, |network| {
        for settings in &variants {
            if let Ok(Outcome::Solved(solution)) = flowtime::solve(network, settings) {
                assert_direct(network, &solution.schedule);
                assert_eq!(verify_no_wait(network, &solution.schedule), Ok(()));
            }
        }
    });
}

#[test]
fn the_other_questions_give_tidy_routes_too() {
    let (settings, mut coarse) = (Settings::default(), Expansion::default());
    coarse.step = Some(2.into());
    for_networks(150, Features::whole, |network| {
        let horizon = Number::ratio(14, 3);
        assert_direct(
            network,
            &flowtime::max_flow_within_supplies(network, &horizon, &settings, &()).unwrap().schedule,
        );
        if let Ok(flow) = flowtime::max_flow(network, &horizon, &settings, &()) {
            assert_direct(network, &flow.schedule);
        }
        if let Ok(Outcome::Solved(answer)) = flowtime::earliest_arrival(network, None, &settings, &()) {
            assert_direct(network, &answer.schedule);
        }
        for expansion in [&Expansion::default(), &coarse] {
            let outcome = flowtime::solve_by_deadline(network, &horizon, expansion, &settings, &());
            if let Ok(Outcome::Solved(ByDeadline::Met(plan))) = outcome {
                let routes = tidy_routes(network, &plan.schedule);
                assert!(expansion.step.is_some() || routes.iter().all(|route| route.waits().next().is_none()));
            }
        }
    });
}

#[test]
fn a_crowded_town_waits_at_home_and_gets_few_rows() {
    let (mut rows, mut sources) = (0, 0);
    for network in (0..30).map(evacuation) {
        let solution = flowtime::solve(&network, &Settings::default()).unwrap().solved().unwrap();
        assert_direct(&network, &solution.schedule);
        rows += flowtime::routes(&network, &solution.schedule).len();
        sources += network.nodes().iter().filter(|node| node.supply.is_positive()).count();
        let arrivals = flowtime::earliest_arrival(&network, None, &Settings::default(), &()).unwrap().solved().unwrap();
        assert_direct(&network, &arrivals.schedule);
    }
    assert!(rows < 3 * sources, "{rows} rows for {sources} sources");
}

#[test]
fn a_queue_before_a_narrow_bridge_is_one_slow_departure() {
    let mut builder = Network::builder();
    let [town, bridge, hill] = ["town", "bridge", "hill"].map(|name| builder.node(name));
    builder.arc(town, bridge, 1000, 2, 0).unwrap();
    builder.arc(bridge, hill, 3, 1, 0).unwrap();
    builder.supply(town, 100).supply(bridge, 6).supply(hill, -106);
    let network = builder.build().unwrap();
    let solution = flowtime::solve(&network, &Settings::default()).unwrap().solved().unwrap();
    let rows = flowtime::routes(&network, &solution.schedule);
    let rows: Vec<_> = rows.iter().map(|row| (row.source(), row.first_departure(), row.rate(), row.amount())).collect();
    assert_eq!(rows, [(town, 0.into(), 3.into(), 100.into()), (bridge, 0.into(), 3.into(), 6.into())]);
}

/// Stops the work once it has reached `stage`.
struct StopAt {
    stage: &'static str,
    is_reached: AtomicBool,
}

impl Monitor for StopAt {
    fn progress(&self, progress: &Progress) {
        self.is_reached.fetch_or(progress.stage == self.stage, Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.is_reached.load(Ordering::Relaxed)
    }
}

#[test]
fn a_stop_leaves_a_tidy_schedule_and_never_nothing_if_waiting_is_forbidden() {
    for (network, integral) in (0..20).map(evacuation).zip([false, true].into_iter().cycle()) {
        let settings = Settings::default().with_integral(integral).with_time_limit(Duration::from_secs(1_000_000));
        for (stage, no_wait) in
            [("tidying the schedule", false), ("tidying the schedule", true), ("finding the least horizon", true)]
        {
            let monitor = StopAt { stage, is_reached: false.into() };
            let outcome = flowtime::solve_with(&network, &settings.clone().with_no_wait(no_wait), &monitor).unwrap();
            assert!(monitor.should_stop());
            assert_eq!(flowtime::verify(&network, &outcome), Ok(()));
            let schedule = outcome.solved().unwrap().schedule;
            tidy_routes(&network, &schedule);
            assert!(!no_wait || verify_no_wait(&network, &schedule).is_ok());
        }
    }
}

#[test]
fn a_changed_schedule_is_split_afresh_and_that_can_be_stopped() {
    let network = evacuation(0);
    let mut schedule = flowtime::solve(&network, &Settings::default()).unwrap().solved().unwrap().schedule;
    let (arc, pieces) = schedule.iter().next().map(|(arc, pieces)| (arc, pieces.to_vec())).unwrap();
    schedule.set(arc, pieces);
    let split = |stop| flowtime::routes_with(&network, &schedule, &Settings::default(), &AtomicBool::new(stop));
    assert_eq!(split(true), Err(Error::Stopped));
    assert_eq!(split(false), Ok(flowtime::routes(&network, &schedule)));
}

#[test]
fn flow_with_time_to_spare_sets_out_at_once() {
    let mut builder = Network::builder();
    let [depot, near, far] = ["depot", "near", "far"].map(|name| builder.node(name));
    let other = builder.node("other depot");
    builder.arc(depot, near, 10, 1, 0).unwrap();
    builder.arc(other, near, 10, 2, 0).unwrap();
    builder.arc(near, far, 1, 3, 0).unwrap();
    builder.supply(depot, 100).supply(other, 30).supply(near, -30).supply(far, -100);
    let network = builder.build().unwrap();
    let solution = flowtime::solve(&network, &Settings::default()).unwrap().solved().unwrap();
    assert_eq!(solution.horizon, Number::from(104));
    let to_near = tidy_routes(&network, &solution.schedule).into_iter().filter(|route| route.sink() == near);
    assert!(to_near.map(|route| route.last_arrival()).max().unwrap() < Number::from(20));
}
