//! Earliest arrivals against a time expansion, and their checker against spoiled results.

mod oracles;

use std::cell::Cell;

use flowtime::{Balance, EarliestArrival, Error, Network, Number, Outcome, Settings, verify_earliest_arrival};
use oracles::expansion::most_flow;
use oracles::generator::{Features, for_networks, without_supplies};
use oracles::stopping::Patience;

/// `network` with its first node as the sink and all other terminals as sources. With limits, the sink has less room
/// than that, or else the second node is an exit too.
fn evacuation(network: &Network) -> Network {
    let mut builder = without_supplies(network, |_, capacity| capacity.clone());
    let (nodes, mut total): (Vec<_>, _) = (network.node_ids().collect(), Number::ZERO);
    for &node in &nodes[1..] {
        total += network[node].supply.abs();
        builder.supply(node, network[node].supply.abs());
    }
    match network.nodes().iter().find(|node| node.is_limit) {
        None => builder.supply(nodes[0], -total),
        Some(node) if node.supply.is_positive() => builder.supply(nodes[0], total * Number::ratio(-2, 3)),
        Some(_) => builder.exit(nodes[0]).exit(nodes[1]),
    };
    builder.balance(Balance::AtMost);
    builder.build().unwrap()
}

/// `None` if the supplies cannot be met, or an unlimited route leaves no best schedule.
fn solve_verified(network: &Network, step: Option<&Number>) -> Option<EarliestArrival> {
    match flowtime::earliest_arrival(network, step, &Settings::default(), &()) {
        Ok(Outcome::Solved(answer)) => {
            assert_eq!(verify_earliest_arrival(network, &answer), Ok(()));
            Some(answer)
        }
        Ok(Outcome::Infeasible(nodes)) => {
            assert_eq!(flowtime::verify(network, &Outcome::Infeasible(nodes)), Ok(()));
            None
        }
        Err(Error::Unsupported(message)) if step.is_none() && message.contains("no capacity limit") => None,
        other => panic!("{other:?}"),
    }
}

fn arrived(answer: &EarliestArrival, time: &Number) -> Number {
    match &answer.arrivals[answer.arrivals.partition_point(|(moment, _)| moment <= time) - 1..] {
        [(start, before), (end, after), ..] => before + (after - before) * (time - start) / (end - start),
        last => last[0].1.clone(),
    }
}

#[test]
fn the_arrivals_are_the_most_possible_at_every_moment() {
    for_networks(300, Features::whole, |network| {
        let network = evacuation(network);
        let Some(answer) = solve_verified(&network, None) else { return };
        let bends = answer.arrivals.iter().map(|(time, _)| time.clone());
        let times = bends.chain([Number::ratio(7, 4), Number::ratio(10, 3)]);
        for time in times.filter(|time| time.is_positive() && *time < Number::from(8)) {
            assert_eq!(most_flow(&network, &time, true), arrived(&answer, &time).into(), "at {time}");
        }
    });
}

#[test]
fn a_stopped_search_gives_a_whole_schedule_and_how_far_it_may_lag() {
    let stopped = Cell::new(0);
    for_networks(100, Features::whole, |network| {
        let network = evacuation(network);
        for (step, questions) in [(None, 3), (None, 12), (Some(&Number::ratio(3, 2)), 6)] {
            let Some(best) = solve_verified(&network, step) else { continue };
            match flowtime::earliest_arrival(&network, step, &Settings::default(), &Patience::new(questions)) {
                Err(error) => assert_eq!(error, Error::Stopped),
                Ok(outcome) => {
                    let mut answer = outcome.solved().unwrap();
                    assert_eq!(verify_earliest_arrival(&network, &answer), Ok(()));
                    for time in (1..8).map(|count| Number::ratio(3 * count, 2)) {
                        assert!(arrived(&best, &time) <= arrived(&answer, &time) + &answer.shortfall);
                    }
                    stopped.set(stopped.get() + usize::from(!answer.is_optimal()));
                    answer.shortfall -= &Number::ratio(1, 7);
                    assert!(verify_earliest_arrival(&network, &answer).is_err());
                }
            }
        }
    });
    assert!(stopped.get() > 10, "only {} were stopped early", stopped.get());
}

#[test]
fn with_a_step_they_are_the_most_possible_at_its_multiples() {
    for_networks(150, Features::whole, |network| {
        let network = evacuation(network);
        for step in [Number::ONE, Number::ratio(3, 2)] {
            let Some(answer) = solve_verified(&network, Some(&step)) else { return };
            for time in (1..=4).map(|count| Number::from(count) * &step) {
                assert_eq!(most_flow(&network, &time, true), arrived(&answer, &time).into(), "at {time}");
            }
        }
    });
}

#[test]
fn any_numbers_give_a_proof_that_ends_at_the_least_horizon() {
    let mut settings = Settings::default();
    settings.ignore_costs = true;
    for_networks(600, Features::any, |network| {
        let (network, step) = (evacuation(network), Number::ratio(2, 3));
        let (Some(stepped), Some(exact)) = (solve_verified(&network, Some(&step)), solve_verified(&network, None))
        else {
            return;
        };
        assert_eq!(exact.horizon(), flowtime::solve(&network, &settings).unwrap().solved().unwrap().horizon);
        assert_eq!((stepped.horizon() / &step).ceil(), (exact.horizon() / &step).ceil());
    });
}

#[test]
fn a_valid_schedule_that_lags_is_rejected_with_any_proof_at_hand() {
    let lagging = std::cell::Cell::new(0);
    for_networks(300, Features::whole, |network| {
        let network = evacuation(network);
        let (Some(best), Some(mut late)) = (solve_verified(&network, None), solve_verified(&network, Some(&3.into())))
        else {
            return;
        };
        let lags_at = |time: &Number| arrived(&late, time) < arrived(&best, time);
        let verdicts =
            [(None, late.arrivals != best.arrivals), (Some(Number::ONE), (1..99).any(|time| lags_at(&time.into())))];
        for (step, lags) in verdicts {
            lagging.set(lagging.get() + usize::from(lags));
            late.step = step;
            assert!(!lags || verify_earliest_arrival(&network, &late).is_err());
            let mut borrowed = best.clone();
            (borrowed.schedule, borrowed.arrivals, borrowed.step) =
                (late.schedule.clone(), late.arrivals.clone(), late.step.clone());
            assert_eq!(verify_earliest_arrival(&network, &borrowed).is_err(), lags);
        }
        if late.arrivals != best.arrivals {
            (late.arrivals, late.rises, late.departure_rises) = (best.arrivals, best.rises, best.departure_rises);
            assert!(verify_earliest_arrival(&network, &late).is_err());
        }
    });
    assert!(lagging.get() > 30, "{lagging:?}");
}

#[test]
fn several_sinks_of_limited_room_and_a_step_of_zero_are_refused() {
    let mut builder = Network::builder();
    let [town, east, west] = ["town", "east", "west"].map(|name| builder.node(name));
    builder.supply(town, 2).supply(east, -1).supply(west, -1);
    let network = builder.build().unwrap();
    let refusal = |step| flowtime::earliest_arrival(&network, step, &Settings::default(), &()).unwrap_err().to_string();
    assert!(refusal(None).contains("2 sinks") && refusal(None).contains("NetworkBuilder::exit"));
    assert!(refusal(Some(&Number::ZERO)).contains("the step 0 is not positive"));
}
