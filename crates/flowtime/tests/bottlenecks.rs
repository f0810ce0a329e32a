//! The savings against the horizons of widened networks, and their checker against spoiled results.

mod oracles;

use flowtime::{Bottlenecks, Capacity, Error, Network, Number, Outcome, Place, Settings, verify_bottlenecks};
use oracles::generator::{Features, for_networks, without_supplies};
use oracles::subsets::{self, Answer};

fn solve_verified(network: &Network, checks: usize) -> Option<Bottlenecks> {
    match flowtime::bottlenecks(network, checks, &Settings::default(), &()) {
        Ok(Outcome::Solved(answer)) => {
            assert_eq!(verify_bottlenecks(network, &answer), Ok(()));
            Some(answer)
        }
        Ok(_) | Err(Error::Unattainable { .. }) => None,
        Err(other) => panic!("{other}"),
    }
}

/// The oracle's horizon with `added` capacity at `place`. The network has no limits.
fn widened_horizon(network: &Network, place: Place, added: &Number) -> Number {
    let mut builder = without_supplies(network, |at, capacity| match capacity {
        Capacity::Finite(rate) if at == place => (rate + added).into(),
        other => other.clone(),
    });
    for node in network.node_ids() {
        builder.supply(node, &network[node].supply);
    }
    match subsets::solve(&builder.build().unwrap(), false) {
        Answer::Solved { horizon, .. } => horizon,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_saving_is_the_slope_of_the_horizon() {
    let (added, overruled) = (Number::ratio(1, 1_000_000_000), std::cell::Cell::new(0));
    for_networks(
        500,
        |seed| Features { limits: false, ..Features::whole(seed) },
        |network| {
            let Some(answer) = solve_verified(network, usize::MAX) else { return };
            overruled.set(overruled.get() + usize::from(answer.cuts.len() > 1));
            for widening in &answer.widenings {
                let slope = (&answer.solution.horizon - widened_horizon(network, widening.place, &added)) / &added;
                // The horizon is curved, so a step of 1e-9 is off the slope by that order.
                assert!(
                    (&slope - &widening.saving).abs() <= &widening.saving / Number::from(1_000_000),
                    "{slope}, {widening:?}"
                );
                assert!(widening.is_confirmed);
            }
        },
    );
    assert!(overruled.get() > 10, "{overruled:?}");
}

#[test]
fn any_numbers_give_a_proof_and_a_spoiled_one_is_rejected() {
    for_networks(400, Features::any, |network| {
        let Some(answer) = solve_verified(network, 2).filter(|answer| !answer.widenings.is_empty()) else { return };
        let spoilers: [fn(&mut Bottlenecks); 5] = [
            |answer| answer.widenings[0].saving += Number::ONE,
            |answer| answer.widenings[0].apparent_saving += Number::ONE,
            |answer| drop(answer.widenings.pop()),
            |answer| drop(answer.cuts.pop()),
            |answer| answer.cuts[0].earlier = answer.cuts[0].cut.clone(),
        ];
        for spoil in spoilers {
            let mut spoiled = answer.clone();
            spoil(&mut spoiled);
            assert!(verify_bottlenecks(network, &spoiled).is_err());
        }
    });
}

#[test]
fn of_two_equal_arcs_in_a_row_neither_saves_anything_alone() {
    let mut builder = Network::builder();
    let [town, bridge, hill] = ["town", "bridge", "hill"].map(|name| builder.node(name));
    builder.arc(town, bridge, 2, 1, 0).unwrap();
    builder.arc(bridge, hill, 2, 1, 0).unwrap();
    builder.supply(town, 20).supply(hill, -20);
    let network = builder.build().unwrap();
    for (checks, saving, cuts) in [(0, 5, 1), (1, 0, 2)] {
        let answer = solve_verified(&network, checks).unwrap();
        let [widening] = &answer.widenings[..] else { panic!("{answer:?}") };
        assert_eq!((&widening.apparent_saving, &widening.saving), (&5.into(), &saving.into()));
        assert_eq!((answer.cuts.len(), widening.is_confirmed), (cuts, checks > 0));
    }
}
