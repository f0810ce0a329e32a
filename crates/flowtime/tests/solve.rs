//! The solver against both oracles and the checker, on seeded random networks.

mod oracles;

use std::sync::atomic::AtomicBool;

use flowtime::{Error, Method, Network, Number, Outcome, Settings, Solution};
use oracles::generator::{self, Features, for_networks};
use oracles::subsets::Answer;
use oracles::{expansion, subsets};

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

fn solve_verified(network: &Network, settings: &Settings) -> Result<Outcome, Error> {
    flowtime::solve(network, settings).inspect(|outcome| assert_eq!(flowtime::verify(network, outcome), Ok(())))
}

/// The solution, if there is one, after comparing the answer with that of all subsets.
fn solve_like_subsets(network: &Network, settings: &Settings) -> Option<Solution> {
    let (expected, result) = (subsets::solve(network, settings.ignore_costs), solve_verified(network, settings));
    let found = match &result {
        Ok(Outcome::Solved(solution)) => {
            assert!(solution.is_optimal());
            let cost = if settings.ignore_costs { Number::ZERO } else { solution.cost.clone() };
            Answer::Solved { cost, horizon: solution.horizon.clone() }
        }
        // A network may have both faults, and the proof of either is verified.
        Ok(Outcome::Infeasible(_)) if expected == Answer::NegativeCycle => return None,
        Ok(Outcome::Infeasible(_)) => Answer::Infeasible,
        Ok(Outcome::NegativeCycle(_)) => Answer::NegativeCycle,
        Err(Error::Unattainable { infimum, .. }) => Answer::Unattainable(infimum.clone()),
        other => panic!("{other:?}"),
    };
    assert_eq!(found, expected);
    result.ok()?.solved()
}

#[test]
fn the_generator_gives_every_kind_of_answer_and_mostly_schedules() {
    let mut counts = [0; 4];
    for seed in 0..300 {
        counts[match subsets::solve(&generator::network(seed, Features::any(seed)), false) {
            Answer::Solved { .. } => 0,
            Answer::Unattainable(_) => 1,
            Answer::Infeasible => 2,
            Answer::NegativeCycle => 3,
        }] += 1;
    }
    assert!(counts[0] > 180 && !counts.contains(&0), "{counts:?}");
}

#[test]
fn cost_and_horizon_are_those_of_the_worst_subset_of_terminals() {
    for_networks(1000, Features::any, |network| drop(solve_like_subsets(network, &Settings::default())));
}

#[test]
fn ignoring_costs_gives_the_plain_quickest_transshipment() {
    let settings = settings(|settings| settings.ignore_costs = true);
    for_networks(300, Features::any, |network| drop(solve_like_subsets(network, &settings)));
}

#[test]
fn the_submodular_method_gives_the_same_cost_and_horizon() {
    let settings = settings(|settings| settings.method = Method::Submodular);
    for_networks(300, Features::any, |network| drop(solve_like_subsets(network, &settings)));
}

#[test]
fn forbidding_to_wait_changes_neither_cost_nor_horizon() {
    let settings = settings(|settings| settings.no_wait = true);
    for_networks(300, Features::any, |network| {
        if let Some(solution) = solve_like_subsets(network, &settings) {
            assert_eq!(flowtime::verify_no_wait(network, &solution.schedule), Ok(()));
        }
    });
}

#[test]
fn time_expansion_reaches_the_cost_at_the_horizon_and_neither_sooner_nor_cheaper() {
    let features = |seed| Features { fractions: seed % 3 == 1, ..Features::whole(seed) };
    for_networks(200, features, |network| {
        let solution = solve_verified(network, &Settings::default()).ok().and_then(Outcome::solved);
        let Some(Solution { cost, horizon, .. }) = solution else { return };
        if horizon.is_positive() && horizon < 20.into() {
            for later in [0, 3] {
                assert_eq!(expansion::least_cost(network, &(&horizon + Number::from(later))).as_ref(), Some(&cost));
            }
            let sooner = expansion::least_cost(network, &(horizon * Number::ratio(9999, 10_000)));
            assert!(sooner.is_none_or(|dearer| dearer > cost));
        }
    });
}

#[test]
fn a_gap_brackets_the_least_horizon_at_the_least_cost() {
    let settings = settings(|settings| settings.gap = Number::ratio(1, 4));
    for_networks(300, Features::any, |network| {
        let Answer::Solved { cost, horizon } = subsets::solve(network, false) else { return };
        let solution = solve_verified(network, &settings).unwrap().solved().unwrap();
        assert_eq!(solution.cost, cost);
        assert!(solution.lower_bound <= horizon && horizon <= solution.horizon);
        assert!(solution.horizon <= solution.lower_bound * Number::ratio(5, 4));
    });
}

#[test]
fn an_integral_schedule_ends_at_the_least_horizon_rounded_up() {
    for no_wait in [false, true] {
        let settings = settings(|settings| (settings.integral, settings.no_wait) = (true, no_wait));
        for_networks(200, Features::whole, |network| {
            let Answer::Solved { cost, horizon } = subsets::solve(network, false) else { return };
            let solution = solve_verified(network, &settings).unwrap().solved().unwrap();
            assert!(solution.integral && solution.is_optimal());
            assert!(!no_wait || flowtime::verify_no_wait(network, &solution.schedule).is_ok());
            assert!(solution.lower_bound <= horizon && solution.lower_bound.ceil() == horizon.ceil());
            assert_eq!((solution.cost, solution.horizon), (cost, horizon.ceil()));
        });
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for_networks(100, Features::any, |network| {
        let [one, three] = [1, 3].map(|count| flowtime::solve(network, &settings(|settings| settings.threads = count)));
        assert_eq!(one, three);
    });
}

#[test]
fn a_stopped_solve_gives_a_proved_outcome_or_says_that_it_stopped() {
    for_networks(100, Features::any, |network| {
        match flowtime::solve_with(network, &Settings::default(), &AtomicBool::new(true)) {
            Ok(outcome) => assert_eq!(flowtime::verify(network, &outcome), Ok(())),
            Err(error) => assert!(matches!(error, Error::Stopped | Error::Unattainable { .. }), "{error}"),
        }
    });
}
