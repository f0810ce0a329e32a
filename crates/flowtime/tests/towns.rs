//! The solver on seeded street grids, too large for an oracle: the checker's proof is the test.

mod oracles;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use flowtime::{Error, Monitor, Network, Number, Outcome, Progress, Settings, Solution};
use oracles::generator::seeds;

/// A grid of two-way streets. Seeds differ in size, ties, time resolution, load and the mix of sources and sinks.
fn town(seed: u64) -> Network {
    let mut rng = Rng::with_seed(seed);
    let (side, mut builder) = (rng.usize(3..=9), Network::builder());
    let nodes: Vec<_> = (0..side * side).map(|index| builder.node(&index.to_string())).collect();
    let [longest, widest, resolution, load] =
        [[1, 4, 60], [1, 3, 40], [1, 1, 1_000_000], [3, 300, 1_000_000_000]].map(|choices| choices[rng.usize(..3)]);
    let dearest = rng.i64(0..=3) / 3;
    for index in 0..nodes.len() {
        let neighbours = [(index % side + 1 < side, index + 1), (index + side < nodes.len(), index + side)];
        for (_, other) in neighbours.into_iter().filter(|neighbour| neighbour.0) {
            for (from, to) in [(index, other), (other, index)] {
                let transit = Number::ratio(rng.i64(0..=longest * resolution), resolution);
                builder.arc(nodes[from], nodes[to], rng.i64(1..=widest), transit, rng.i64(0..=dearest)).unwrap();
            }
        }
    }
    let mut terminals = nodes;
    rng.shuffle(&mut terminals);
    terminals.truncate(rng.usize(2..=terminals.len()));
    let (last, mut total) = (terminals.pop().unwrap(), 0);
    let amounts = [1..=load, -load..=-1, -load..=load][rng.usize(..3)].clone();
    for node in terminals {
        let supply = rng.i64(amounts.clone());
        builder.supply(node, supply);
        total += supply;
    }
    builder.supply(last, -total);
    builder.build().unwrap()
}

/// A ring with chords, short transit times and supplies that take some 10^12 steps.
fn long_ring(seed: u64) -> Network {
    let mut rng = Rng::with_seed(seed);
    let mut builder = Network::builder();
    let nodes: Vec<_> = (0..8).map(|index| builder.node(&index.to_string())).collect();
    for index in 0..20 {
        let (from, to) = if index < 8 { (index, (index + 1) % 8) } else { (rng.usize(..8), rng.usize(..8)) };
        builder.arc(nodes[from], nodes[to], rng.i64(1..=5), rng.i64(0..=5), 0).unwrap();
    }
    let supplies: Vec<i64> = (0..7).map(|_| rng.i64(-1..=1) * rng.i64(1..=1_000_000_000_000)).collect();
    for (&node, supply) in nodes.iter().zip(supplies.iter().copied().chain([-supplies.iter().sum::<i64>()])) {
        builder.supply(node, supply);
    }
    builder.build().unwrap()
}

fn verified(network: &Network, outcome: Outcome) -> Solution {
    assert_eq!(flowtime::verify(network, &outcome), Ok(()));
    outcome.solved().unwrap()
}

fn solve(network: &Network, change: impl FnOnce(&mut Settings)) -> Solution {
    let mut settings = Settings::default();
    change(&mut settings);
    verified(network, flowtime::solve(network, &settings).unwrap())
}

#[test]
fn every_town_is_solved_exactly() {
    // The last two have a component whose own bound lies far below the horizon.
    for seed in seeds(120).chain([1130, 1225]) {
        assert!(solve(&town(seed), |_| ()).is_optimal());
    }
}

#[test]
fn a_long_horizon_needs_few_pieces() {
    for seed in seeds(200) {
        let solution = solve(&long_ring(seed), |_| ());
        assert!(solution.is_optimal());
        assert!(solution.schedule.iter().map(|(_, pieces)| pieces.len()).sum::<usize>() < 5_000);
    }
}

#[test]
fn an_integral_schedule_ends_at_the_next_whole_time() {
    for network in seeds(60).map(town).filter(|network| network.arcs().iter().all(|arc| arc.transit.is_integer())) {
        let integral = solve(&network, |settings| settings.integral = true);
        assert!(integral.is_optimal());
        assert_eq!(integral.horizon, solve(&network, |_| ()).horizon.ceil());
    }
}

#[test]
fn threads_and_an_unspent_time_limit_change_nothing() {
    for network in seeds(20).map(town) {
        let limited = solve(&network, |settings| settings.time_limit = Some(Duration::from_secs(1_000_000)));
        assert_eq!(limited, solve(&network, |settings| settings.threads = 1));
    }
}

#[test]
fn a_gap_of_any_size_is_kept() {
    for (seed, parts) in seeds(40).zip([1, 100, 5_000, 1_000_000_000].into_iter().cycle()) {
        let solution = solve(&town(seed), |settings| settings.gap = Number::ratio(1, parts));
        assert!(solution.horizon <= solution.lower_bound * Number::ratio(parts + 1, parts));
    }
}

#[test]
fn the_most_that_can_arrive_is_everything_just_from_the_least_horizon_on() {
    // Augmenting from nothing would fill the cut of the last town in ever finer slivers.
    for network in seeds(40).chain([120]).map(town).chain(seeds(40).map(long_ring)) {
        let horizon = solve(&network, |settings| settings.ignore_costs = true).horizon;
        let total: Number = network.nodes().iter().map(|node| node.supply.abs() / Number::from(2)).sum();
        for share in [30, 99, 100] {
            let time = &horizon * Number::ratio(share, 100);
            let flow = flowtime::max_flow_within_supplies(&network, &time, &Settings::default(), &()).unwrap();
            assert_eq!(flowtime::verify_max_flow(&network, &flow), Ok(()));
            assert_eq!(flow.value == total, time == horizon);
        }
    }
}

#[test]
fn every_evacuation_has_earliest_arrivals() {
    let is_evacuation =
        |network: &Network| network.nodes().iter().filter(|node| node.supply.is_negative()).count() == 1;
    for network in seeds(121).map(town).chain(seeds(200).map(long_ring)).filter(is_evacuation) {
        let horizon = solve(&network, |settings| settings.ignore_costs = true).horizon;
        for step in [None, Some((&horizon / Number::from(7)).ceil())] {
            let answer = flowtime::earliest_arrival(&network, step.as_ref(), &Settings::default(), &());
            let answer = answer.unwrap().solved().unwrap();
            assert_eq!(flowtime::verify_earliest_arrival(&network, &answer), Ok(()));
            assert!(step.is_some() || answer.horizon() == horizon);
        }
    }
}

/// Stops the work at its report number `stop_at`.
struct Stopper {
    stop_at: usize,
    count: AtomicUsize,
    reports: Mutex<Vec<Progress>>,
}

impl Monitor for Stopper {
    fn progress(&self, progress: &Progress) {
        self.count.fetch_add(1, Ordering::Relaxed);
        self.reports.lock().unwrap().push(progress.clone());
    }

    fn should_stop(&self) -> bool {
        self.count.load(Ordering::Relaxed) >= self.stop_at
    }
}

#[test]
fn a_stop_after_the_first_draft_gives_a_cheapest_schedule_within_the_reported_bounds() {
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::from_secs(1_000_000));
    let mut unfinished = 0;
    for network in seeds(30).map(town) {
        let stopper = |stop_at| Stopper { stop_at, count: 0.into(), reports: Mutex::default() };
        let (exact, late) = (solve(&network, |_| ()), stopper(3));
        if exact.horizon.is_positive() {
            assert_eq!(flowtime::solve_with(&network, &settings, &stopper(1)), Err(Error::Stopped));
        }
        let stopped = verified(&network, flowtime::solve_with(&network, &settings, &late).unwrap());
        assert_eq!(stopped.cost, exact.cost);
        assert!(stopped.lower_bound <= exact.horizon && exact.horizon <= stopped.horizon);
        for report in late.reports.into_inner().unwrap() {
            assert!(report.lower_bound.is_none_or(|bound| bound <= stopped.lower_bound));
            assert!(report.horizon.is_none_or(|horizon| horizon >= exact.horizon));
        }
        unfinished += usize::from(!stopped.is_optimal());
    }
    assert!(unfinished > 10, "only {unfinished} were stopped early");
}
