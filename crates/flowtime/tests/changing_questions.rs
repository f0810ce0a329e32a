//! The other questions on networks that change over time, against a time expansion with waiting arcs.

mod oracles;

use std::sync::atomic::{AtomicUsize, Ordering};

use flowtime::{ByDeadline, Capacity, Error, Expansion, Margin, Network, Number, Outcome, Place, Settings, verify};
use oracles::generator::{Features, for_networks};
use oracles::timed::{has_negative_cycle, least_cost, most_delivered};

fn whole(seed: u64) -> Features {
    Features { changes: true, ..Features::whole(seed) }
}

fn finite(seed: u64) -> Features {
    Features { unlimited: false, ..whole(seed) }
}

fn settings() -> Settings {
    Settings::default().with_threads(1)
}

/// The answer, after checking the proof of any other outcome.
fn answer<T>(network: &Network, outcome: Outcome<T>) -> Option<T> {
    let mut answer = None;
    let other = outcome.map(|solved| answer = Some(solved)).map(|()| Default::default());
    assert!(answer.is_some() || verify(network, &other).is_ok());
    answer
}

#[test]
fn a_maximum_flow_is_that_of_the_time_expansion() {
    for_networks(150, whole, |network| {
        for horizon in [Number::ZERO, Number::ratio(17, 3), Number::from(11)] {
            let within = flowtime::max_flow_within_supplies(network, &horizon, &settings(), &()).unwrap();
            assert_eq!(flowtime::verify_max_flow(network, &within), Ok(()));
            assert!(
                horizon.is_zero() || has_negative_cycle(network) || most_delivered(network, &horizon).0 == within.value
            );
            match flowtime::max_flow(network, &horizon, &settings(), &()) {
                Ok(mut free) => {
                    assert_eq!(flowtime::verify_max_flow(network, &free), Ok(()));
                    assert!(free.value >= within.value);
                    let is_refuted = free.value.is_positive();
                    (free.value, free.schedule) = Default::default();
                    assert_eq!(flowtime::verify_max_flow(network, &free).is_err(), is_refuted);
                }
                Err(error) => assert!(error.to_string().contains("no capacity limit")),
            }
        }
    });
}

#[test]
fn the_least_cost_by_a_deadline_is_that_of_the_time_expansion() {
    for_networks(150, whole, |network| {
        for deadline in [Number::ratio(13, 2), Number::from(9), Number::ratio(37, 3)] {
            let outcome = match flowtime::solve_by_deadline(network, &deadline, &Expansion::default(), &settings(), &())
            {
                _ if has_negative_cycle(network) => return,
                Err(Error::Unattainable { .. }) => continue,
                outcome => outcome.unwrap(),
            };
            let found = answer(network, outcome);
            found.iter().for_each(|found| assert_eq!(flowtime::verify_deadline(network, &deadline, found), Ok(())));
            let plan = found.and_then(|found| if let ByDeadline::Met(plan) = found { Some(plan) } else { None });
            assert!(plan.as_ref().is_none_or(|plan| plan.is_optimal()));
            assert_eq!(plan.map(|plan| plan.cost), least_cost(network, &deadline));
        }
    });
}

#[test]
fn a_deadline_is_proved_with_any_gap_and_in_the_least_memory_that_is_accepted() {
    let (deadline, met) = (Number::ratio(19, 2), AtomicUsize::new(0));
    for_networks(100, finite, |network| {
        let solve = |memory_limit: u64, settings: &Settings| {
            let mut expansion = Expansion::default();
            expansion.memory_limit = memory_limit;
            flowtime::solve_by_deadline(network, &deadline, &expansion, settings, &())
        };
        let mut tries = (4..).map(|root| solve(root * root * 256, &settings()));
        let cramped = tries.find(|tried| !matches!(tried, Err(Error::TooLarge(_)))).unwrap();
        let rough = solve(1 << 30, &settings().with_gap(Number::ratio(1, 20)));
        for outcome in [cramped, rough].into_iter().filter(|_| !has_negative_cycle(network)) {
            let found = answer(network, outcome.unwrap());
            found.iter().for_each(|found| assert_eq!(flowtime::verify_deadline(network, &deadline, found), Ok(())));
            met.fetch_add(usize::from(matches!(found, Some(ByDeadline::Met(_)))), Ordering::Relaxed);
        }
    });
    assert!(met.into_inner() > 20);
}

#[test]
fn the_curve_of_cost_against_time_is_proved() {
    for_networks(100, finite, |network| {
        for settings in [settings(), settings().with_integral(true)].iter().filter(|_| !has_negative_cycle(network)) {
            let curve = match flowtime::tradeoff(network, 3, &Expansion::default(), settings, &()) {
                Err(Error::Unsupported(message)) if settings.integral && message.contains("in fractions") => None,
                outcome => answer(network, outcome.unwrap()),
            };
            let Some(curve) = curve else { continue };
            assert_eq!((flowtime::verify_tradeoff(network, &curve), curve.is_optimal()), (Ok(()), true));
            let first =
                flowtime::time_then_cost(network, &Expansion::default(), settings, &()).unwrap().solved().unwrap();
            assert_eq!(
                (flowtime::verify_time_then_cost(network, &first), &first.plan.cost),
                (Ok(()), &curve.points[0].cost)
            );
        }
    });
}

#[test]
fn earliest_arrivals_are_the_most_at_each_time() {
    let solved = AtomicUsize::new(0);
    for_networks(250, whole, |network| {
        for step in [None, Some(Number::ratio(3, 2))] {
            let found = match flowtime::earliest_arrival(network, step.as_ref(), &settings(), &()) {
                Err(Error::Unsupported(_)) => continue,
                outcome => answer(network, outcome.unwrap()),
            };
            let Some(mut found) = found else { continue };
            assert_eq!(flowtime::verify_earliest_arrival(network, &found), Ok(()));
            for (time, amount) in
                found.arrivals.iter().skip(1).filter(|_| step.is_none() && !has_negative_cycle(network))
            {
                assert_eq!(most_delivered(network, time).0, *amount);
            }
            solved.fetch_add(1, Ordering::Relaxed);
            if step.is_none() && found.horizon().is_positive() {
                found.rises.clear();
                found.departure_rises.clear();
                assert!(flowtime::verify_earliest_arrival(network, &found).is_err());
            }
        }
    });
    assert!(solved.into_inner() > 50);
}

#[test]
fn a_confirmed_saving_is_what_a_little_more_capacity_saves() {
    let confirmed = AtomicUsize::new(0);
    for_networks(150, finite, |network| {
        let settings = settings().with_ignore_costs(true);
        let Some(found) = answer(network, flowtime::bottlenecks(network, 20, &settings, &()).unwrap()) else { return };
        assert_eq!(flowtime::verify_bottlenecks(network, &found), Ok(()));
        for widening in found.widenings.iter().filter(|widening| widening.is_confirmed) {
            let Place::Arc(arc) = widening.place else { continue };
            let (mut builder, added) = (network.to_builder(), Number::ratio(1, 1_000_000_000));
            let wider = |capacity: &Capacity| {
                capacity.finite().map(|rate| if rate.is_zero() { Number::ZERO } else { rate + &added }).unwrap()
            };
            // A twin takes the place of the arc, as a change cannot be taken back.
            let own = &network[arc];
            let twin = builder.arc(own.from, own.to, 0, &own.transit, 0).unwrap();
            builder.change(arc, 0, None, 0).unwrap();
            network
                .periods(arc)
                .for_each(|period| builder.change(twin, period.start, period.end, wider(&period.capacity)).unwrap());
            let sooner = flowtime::solve(&builder.build().unwrap(), &settings).unwrap().solved().unwrap().horizon;
            let saved = (&found.solution.horizon - sooner) / &added;
            assert!((saved - &widening.saving).abs() < Number::ratio(1, 10_000));
            confirmed.fetch_add(1, Ordering::Relaxed);
        }
    });
    assert!(confirmed.into_inner() > 30);
}

#[test]
fn the_margin_is_the_latest_start_that_works() {
    let kinds = [(); 4].map(|()| AtomicUsize::new(0));
    for_networks(
        300,
        |seed| Features { changes: true, huge: false, ..Features::any(seed) },
        |network| {
            let found = match flowtime::margin(network, &settings(), &()) {
                Err(Error::Unsupported(message)) if message.contains("no margin is greatest") => return,
                outcome => answer(network, outcome.unwrap()),
            };
            let Some(found) = found else { return };
            assert_eq!(flowtime::verify_margin(network, &found), Ok(()));
            let works = |delay: Number| {
                let outcome = flowtime::solve(&network.started_later(&delay), &settings().with_ignore_costs(true));
                matches!(outcome, Ok(Outcome::Solved(_)) | Err(Error::Unattainable { .. }))
            };
            let kind = match (found.latest(), &found.solution) {
                (Some(latest), _) => {
                    assert!(works(latest.clone()) && !works(latest + Number::ratio(1, 10_000)));
                    let spoil = |change: fn(&mut Margin)| {
                        let mut copy = found.clone();
                        change(&mut copy);
                        assert!(flowtime::verify_margin(network, &copy).is_err());
                    };
                    spoil(|copy| copy.delay += Number::ratio(1, 1000));
                    spoil(|copy| copy.delay -= Number::ratio(1, 1000));
                    spoil(|copy| copy.cut = None);
                    spoil(|copy| copy.solution = None);
                    usize::from(latest.is_negative())
                }
                (None, solution) => {
                    assert_eq!([works(1000.into()), works((-1000).into())], [solution.is_some(); 2]);
                    2 + usize::from(solution.is_none())
                }
            };
            kinds[kind].fetch_add(1, Ordering::Relaxed);
        },
    );
    assert!(kinds.into_iter().all(|count| count.into_inner() > 0));
}
