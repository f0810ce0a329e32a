//! Maximum flows over time against a time expansion, and their checker against spoiled results.

mod oracles;

use std::cell::Cell;

use flowtime::{Capacity, Error, ErrorKind, MaxFlow, Network, Number, Settings, verify_max_flow, verify_no_wait};
use oracles::expansion::most_flow;
use oracles::generator::{Features, for_networks};
use oracles::stopping::Patience;

fn solve_verified(network: &Network, horizon: &Number, within_supplies: bool) -> Result<MaxFlow, Error> {
    let solve = if within_supplies { flowtime::max_flow_within_supplies } else { flowtime::max_flow };
    solve(network, horizon, &Settings::default(), &()).inspect(|flow| {
        assert_eq!(verify_max_flow(network, flow), Ok(()));
        assert_eq!((&flow.cut.horizon, flow.within_supplies), (horizon, within_supplies));
    })
}

/// `None` if any amount can arrive, which is the only refusal that these networks may get.
fn bounded(network: &Network, horizon: &Number, within_supplies: bool) -> Option<MaxFlow> {
    let has_unlimited_arc = network.arcs().iter().any(|arc| arc.capacity == Capacity::Unlimited);
    match solve_verified(network, horizon, within_supplies) {
        Err(error) if error.kind() == ErrorKind::Unsupported && has_unlimited_arc && !within_supplies => None,
        result => Some(result.unwrap()),
    }
}

#[test]
fn the_value_is_that_of_the_time_expansion() {
    let features = |seed| Features { fractions: seed % 3 == 0, ..Features::whole(seed) };
    for_networks(250, features, |network| {
        for (horizon, within) in [(1, 2), (3, 1), (14, 3)].into_iter().flat_map(|time| [(time, false), (time, true)]) {
            let horizon = Number::ratio(horizon.0, horizon.1);
            let found = bounded(network, &horizon, within).map_or(Capacity::Unlimited, |flow| flow.value.into());
            assert_eq!(found, most_flow(network, &horizon, within), "by {horizon}, within supplies: {within}");
        }
    });
}

#[test]
fn any_numbers_and_horizons_give_a_proof() {
    for_networks(300, Features::any, |network| {
        for horizon in ["0", "7/3", "1e20"].map(|text| text.parse().unwrap()) {
            let within = solve_verified(network, &horizon, true).unwrap();
            if let Some(free) = bounded(network, &horizon, false) {
                assert!(within.value <= free.value);
                assert_eq!(verify_no_wait(network, &free.schedule), Ok(()));
            }
        }
    });
}

#[test]
fn a_spoiled_result_is_rejected() {
    for_networks(200, Features::whole, |network| {
        for flow in [false, true].into_iter().filter_map(|within| bounded(network, &4.into(), within)) {
            let is_rejected = |spoil: &dyn Fn(&mut MaxFlow)| {
                let mut spoiled = flow.clone();
                spoil(&mut spoiled);
                verify_max_flow(network, &spoiled).is_err()
            };
            assert!(is_rejected(&|flow| flow.value += Number::ONE));
            if flow.value.is_positive() {
                assert!(is_rejected(&|flow| (flow.value, flow.schedule) = Default::default()));
            }
            if most_flow(network, &5.into(), flow.within_supplies) != flow.value.clone().into() {
                assert!(is_rejected(&|flow| flow.cut.horizon = 5.into()));
            }
            if most_flow(network, &4.into(), !flow.within_supplies) != flow.value.clone().into() {
                assert!(is_rejected(&|flow| flow.within_supplies ^= true));
            }
        }
    });
}

#[test]
fn a_stopped_search_gives_the_best_so_far_and_a_bound() {
    let (horizon, stopped) = (Number::from(4), Cell::new(0));
    for_networks(100, Features::whole, |network| {
        let most = solve_verified(network, &horizon, true).unwrap().value;
        for questions in [2, 4, 8] {
            match flowtime::max_flow_within_supplies(network, &horizon, &Settings::default(), &Patience::new(questions))
            {
                Err(error) => assert_eq!(error, Error::Stopped),
                Ok(mut flow) => {
                    assert_eq!(verify_max_flow(network, &flow), Ok(()));
                    assert!(flow.value <= most && most <= &flow.value + &flow.shortfall);
                    stopped.set(stopped.get() + usize::from(!flow.is_optimal()));
                    flow.shortfall = &most - &flow.value - Number::ratio(1, 7);
                    assert!(verify_max_flow(network, &flow).is_err());
                }
            }
        }
    });
    assert!(stopped.get() > 10, "only {} were stopped early", stopped.get());
}

#[test]
fn a_horizon_just_below_a_tie_between_two_sets_takes_little_work() {
    let mut builder = Network::builder();
    let nodes: Vec<_> = (0..11).map(|node| builder.node(&node.to_string())).collect();
    for (&node, supply) in nodes.iter().zip([-1, 21, -8, -28, -30, 12, 0, -6, 4, 5, 31]) {
        builder.supply(node, supply);
    }
    // Each word is a digit for the tail, the head, the capacity and the transit time.
    for word in "0132 1221 2311 3422 4512 5632 6711 7831 8932 9a32 a012 3120 6720 6731 3721 4310 6312 5a12 6732 4a32 5412 9222 1410 3512 0530 a212 1821 2630 2420 5131 a622 8a32 4511 4022 5622 9330 3222 8a11".split(' ') {
        let digit = |place: usize| usize::from_str_radix(&word[place..=place], 16).unwrap();
        builder.arc(nodes[digit(0)], nodes[digit(1)], digit(2), digit(3), 0).unwrap();
    }
    let (network, horizon) = (builder.build().unwrap(), "9.74999999".parse().unwrap());
    let flow =
        flowtime::max_flow_within_supplies(&network, &horizon, &Settings::default(), &Patience::new(5000)).unwrap();
    assert_eq!(verify_max_flow(&network, &flow), Ok(()));
    assert!(flow.is_optimal());
}

#[test]
fn a_horizon_just_beside_a_simple_one_gives_a_proof() {
    for_networks(150, Features::whole, |network| {
        for horizon in ["2.99999999", "3.50000001", "4.33333333"] {
            assert!(solve_verified(network, &horizon.parse().unwrap(), true).unwrap().is_optimal());
        }
    });
}

#[test]
fn a_negative_horizon_is_refused() {
    let refusal = solve_verified(&Network::builder().build().unwrap(), &Number::from(-1), false).unwrap_err();
    assert_eq!(refusal.to_string(), "the horizon -1 is negative; it must be 0 or more");
}
