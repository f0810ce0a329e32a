//! The solver against the time expansion with 20 to 60 terminals, where the flow grows before any exact attempt,
//! and on a valley with thousands.

mod oracles;

use fastrand::Rng;
use flowtime::{Error, Network, Number, Outcome, Settings};
use oracles::expansion;
use oracles::stopping::Patience;

/// A two-way ring with chords on which nearly every node is a terminal: by turns mixed, sources or sinks.
fn crowded_ring(seed: u64) -> Network {
    let (mut rng, mut builder) = (Rng::with_seed(seed), Network::builder());
    let count = 20 + seed as usize * 7 % 41;
    let nodes: Vec<_> = (0..count + 2).map(|index| builder.node(&index.to_string())).collect();
    for (index, &node) in nodes.iter().enumerate() {
        for other in [nodes[(index + 1) % nodes.len()], nodes[rng.usize(..nodes.len())]] {
            for (from, to) in [(node, other), (other, node)] {
                builder.arc(from, to, rng.i64(1..=4), rng.i64(0..=1), i64::from(rng.u8(..12) == 0)).unwrap();
            }
        }
    }
    let choices: &[i64] = [&[-3, -2, -1, 1, 2, 3][..], &[1, 2], &[-1, -2]][seed as usize % 3];
    let supplies: Vec<i64> = (2..count).map(|_| choices[rng.usize(..choices.len())]).collect();
    let rest = -supplies.iter().sum::<i64>();
    for (&node, supply) in nodes.iter().zip(supplies.into_iter().chain([rest / 2, rest - rest / 2])) {
        builder.supply(node, supply);
    }
    builder.build().unwrap()
}

#[test]
fn time_expansion_reaches_the_cost_at_the_horizon_and_not_sooner() {
    for seed in 0..18 {
        let network = crowded_ring(seed);
        let outcome = flowtime::solve(&network, &Settings::default()).unwrap();
        assert_eq!(flowtime::verify(&network, &outcome), Ok(()), "seed {seed}");
        let Outcome::Solved(solution) = outcome else { panic!("a two-way ring has a schedule") };
        assert_eq!(expansion::least_cost(&network, &solution.horizon), Some(solution.cost.clone()), "seed {seed}");
        let sooner = expansion::least_cost(&network, &(solution.horizon * Number::ratio(999, 1000)));
        assert!(sooner.is_none_or(|cost| cost > solution.cost), "seed {seed}");
    }
}

#[test]
fn more_threads_than_cores_change_nothing() {
    let many = 2 * std::thread::available_parallelism().unwrap().get() + 1;
    for network in (0..30).map(crowded_ring) {
        let [one, many] =
            [1, many].map(|threads| flowtime::solve(&network, &Settings::default().with_threads(threads)));
        assert_eq!(one, many);
    }
}

#[test]
fn once_the_least_cost_is_known_a_stop_always_leaves_a_schedule() {
    for network in (0..6).map(crowded_ring) {
        let stopped = |questions| flowtime::solve_with(&network, &Settings::default(), &Patience::new(questions));
        let first = (0..).find(|&questions| stopped(questions).is_ok()).unwrap();
        assert!(first <= 3, "the first schedule came after {first} questions");
        for questions in [first, first + 1, first + 5, first + 50] {
            assert_eq!(flowtime::verify(&network, &stopped(questions).unwrap()), Ok(()));
        }
    }
}

#[test]
fn crowded_rings_can_do_without_waiting() {
    for network in (0..12).map(crowded_ring) {
        let outcome = flowtime::solve(&network, &Settings::default().with_no_wait(true)).unwrap();
        assert_eq!(flowtime::verify(&network, &outcome), Ok(()));
        assert_eq!(flowtime::verify_no_wait(&network, &outcome.solved().unwrap().schedule), Ok(()));
    }
}

#[test]
fn a_long_valley_goes_in_a_few_platoons_and_has_too_many_routes_to_list() {
    let (mut rng, mut builder, homes) = (Rng::with_seed(1), Network::builder(), 6500);
    let nodes: Vec<_> = (0..=homes).map(|index| builder.node(&index.to_string())).collect();
    for pair in nodes.windows(2) {
        builder.arc(pair[0], pair[1], rng.i64(5..10), rng.i64(1..10), 0).unwrap();
        builder.supply(pair[0], rng.i64(1..10));
    }
    builder.exit(nodes[homes]);
    let (network, settings) = (builder.build().unwrap(), Settings::default().with_no_wait(true));
    let outcome = flowtime::solve(&network, &settings).unwrap();
    assert_eq!(flowtime::verify(&network, &outcome), Ok(()));
    let solution = outcome.solved().unwrap();
    assert!(solution.is_optimal());
    assert_eq!(flowtime::verify_no_wait(&network, &solution.schedule), Ok(()));
    let pieces = |arc| solution.schedule.pieces(arc);
    assert!(network.arc_ids().all(|arc| pieces(arc).len() < 100));
    let first_out = &pieces(network.find_arc(homes - 1).unwrap())[0].start;
    assert!(first_out * Number::from(3) < solution.horizon, "those near the exit wait until {first_out}");
    assert!(matches!(flowtime::routes_with(&network, &solution.schedule, &settings, &()), Err(Error::TooLarge(_))));
}
