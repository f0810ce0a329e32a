//! The least cost by a deadline, time then cost, and the curve between them, against a plain time expansion.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use flowtime::{
    Balance, ByDeadline, Capacity, Error, Expansion, Level, Monitor, Network, NetworkBuilder, Number, Outcome, Plan,
    Progress, Settings, Tradeoff, solve, solve_by_deadline, time_then_cost, tradeoff, verify, verify_deadline,
    verify_no_wait, verify_time_then_cost, verify_tradeoff,
};

/// A minimum cost flow by successive shortest paths. Arcs `2i` and `2i + 1` are each other's reverse.
#[derive(Default)]
struct Oracle {
    arcs: Vec<(usize, usize, i64, i64)>,
}

impl Oracle {
    const UNLIMITED: i64 = 1 << 40;
    /// What a unit gains by meeting an amount that is not only a limit.
    const REWARD: i64 = 1 << 20;

    fn join(&mut self, tail: usize, head: usize, capacity: i64, cost: i64) {
        self.arcs.extend([(tail, head, capacity, cost), (head, tail, 0, -cost)]);
    }

    /// Sends all that it can from node 0 to node 1, and returns the cost.
    fn run(mut self, nodes: usize) -> i64 {
        let mut total = 0;
        loop {
            let (mut distance, mut last, mut changed) = (vec![i64::MAX; nodes], vec![0; nodes], true);
            distance[0] = 0;
            while std::mem::take(&mut changed) {
                for (index, &(tail, head, room, cost)) in self.arcs.iter().enumerate() {
                    if room > 0 && distance[tail] < i64::MAX && distance[tail] + cost < distance[head] {
                        (distance[head], last[head], changed) = (distance[tail] + cost, index, true);
                    }
                }
            }
            if distance[1] == i64::MAX {
                return total;
            }
            let before = |&arc: &usize| Some(self.arcs[arc].0).filter(|&tail| tail != 0).map(|tail| last[tail]);
            let path: Vec<usize> = std::iter::successors(Some(last[1]), before).collect();
            let amount = path.iter().map(|&arc| self.arcs[arc].2).min().unwrap();
            for arc in path {
                self.arcs[arc].2 -= amount;
                self.arcs[arc ^ 1].2 += amount;
            }
            total += amount * distance[1];
        }
    }

    /// The least cost for whole-number data, with equal ticks, waiting arcs and no pruning.
    fn least_cost(network: &Network, deadline: &Number) -> Option<Number> {
        let whole = |number: &Number| number.to_ratio().unwrap().0;
        let rate = |capacity: &Capacity| capacity.finite().map_or(Oracle::UNLIMITED, whole);
        let (ticks, per_unit) = deadline.to_ratio().unwrap();
        let side = |node: usize, departure: i64, tick: i64| 2 + ((2 * node as i64 + departure) * ticks + tick) as usize;
        let (mut oracle, mut required) = (Oracle::default(), 0);
        for (index, node) in network.nodes().iter().enumerate() {
            for tick in 0..ticks {
                oracle.join(side(index, 0, tick), side(index, 1, tick), rate(&node.capacity), 0);
                for departure in (0..2).filter(|_| tick > 0) {
                    oracle.join(side(index, departure, tick - 1), side(index, departure, tick), Oracle::UNLIMITED, 0);
                }
            }
            let (amount, reward) = (whole(&node.supply) * per_unit, if node.is_limit { 0 } else { Oracle::REWARD });
            required += amount.abs() * reward;
            match amount.signum() * ticks.signum() {
                1 => oracle.join(0, side(index, 0, 0), amount, -reward),
                -1 => oracle.join(side(index, 1, ticks - 1), 1, -amount, -reward),
                _ => {}
            }
        }
        for arc in network.arc_ids().filter(|&arc| network.is_open(arc)).map(|arc| &network[arc]) {
            let delay = whole(&arc.transit) * per_unit;
            for tick in 0..ticks - delay {
                let (tail, head) = (side(arc.from.index(), 1, tick), side(arc.to.index(), 0, tick + delay));
                oracle.join(tail, head, rate(&arc.capacity), whole(&arc.cost));
            }
        }
        let cost = oracle.run(side(network.nodes().len(), 0, 0)) + required;
        (cost < Oracle::REWARD / 2).then(|| Number::ratio(cost, per_unit))
    }
}

/// Quick arcs tend to be dear. Some costs are negative, and there are node capacities, unlimited arcs and limits.
fn random_network(random: &mut fastrand::Rng) -> Network {
    let mut builder = Network::builder();
    let nodes: Vec<_> = (0..random.usize(2..7)).map(|index| builder.node(&index.to_string())).collect();
    let height: Vec<i64> = nodes.iter().map(|_| random.i64(0..4)).collect();
    let (longest, unit) = ([0, 3, 3, 3, 3, 3][random.usize(..6)], random.i64(1..=2));
    let fineness = random.choice([1, 9]).unwrap(); // Costs with many ties, or few.
    for _ in 0..random.usize(2 * nodes.len()..6 * nodes.len()) {
        let (from, to, transit) = (random.usize(..nodes.len()), random.usize(..nodes.len()), random.i64(0..=longest));
        let capacity = if random.u8(..15) == 0 { Capacity::Unlimited } else { random.i64(0..4).into() };
        let cost = random.i64(0..=(7 - 2 * transit) * fineness) + height[from] - height[to];
        builder.arc(nodes[from], nodes[to], capacity, transit * unit, cost).unwrap();
    }
    let mut supplies: Vec<i64> = nodes.iter().map(|_| random.i64(-7..=7) * random.i64(0..4).signum()).collect();
    let kind = random.u8(..6);
    if kind < 4 {
        supplies[0] -= supplies.iter().sum::<i64>();
    } else if kind == 4 {
        builder.balance(Balance::AtMost);
    } else {
        supplies[1] = 8 - supplies[2..].iter().filter(|&&supply| supply < 0).sum::<i64>();
        builder.exit(nodes[0]);
    }
    for (&node, supply) in nodes.iter().zip(supplies) {
        builder.supply(node, supply);
        if random.u8(..7) == 0 {
            builder.node_capacity(node, random.i64(0..6)).unwrap();
        }
    }
    builder.build().unwrap()
}

/// Seeded networks that have a quickest and a cheapest schedule, each with their two horizons.
fn solvable_networks(seed: u64, count: usize) -> impl Iterator<Item = (Network, Number, Number)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let with_horizons = |network: Network| {
        let horizon = |ignore_costs| {
            let settings = settings(|settings| settings.ignore_costs = ignore_costs);
            Some(solve(&network, &settings).ok()?.solved()?.horizon)
        };
        let (quickest, cheapest) = (horizon(true)?, horizon(false)?);
        Some((network, quickest, cheapest))
    };
    std::iter::repeat_with(move || random_network(&mut random)).filter_map(with_horizons).take(count)
}

/// A grid of two-way streets with transit times up to `longest`, on which a few nodes each send up to `load` to another.
/// Quick streets tend to be dear, up to `dearest`.
fn town(seed: u64, side: usize, [longest, load, dearest]: [i64; 3]) -> NetworkBuilder {
    let (mut random, mut builder) = (fastrand::Rng::with_seed(seed), Network::builder());
    let mut nodes: Vec<_> = (0..side * side).map(|index| builder.node(&index.to_string())).collect();
    for (from, to) in (0..nodes.len()).flat_map(|from| (0..side * side).map(move |to| (from, to))) {
        if (from / side).abs_diff(to / side) + (from % side).abs_diff(to % side) == 1 {
            let transit = random.i64(1..=longest);
            let cost = random.i64(0..=dearest - dearest * (transit - 1) / longest);
            builder.arc(nodes[from], nodes[to], random.i64(1..=4), transit, cost).unwrap();
        }
    }
    random.shuffle(&mut nodes);
    for pair in nodes.chunks_exact(2).take(side) {
        let amount = random.i64(1..=load);
        builder.supply(pair[0], amount).supply(pair[1], -amount);
    }
    builder
}

/// Seeded towns, each with a deadline a tenth of the way from its least horizon to that of its cheapest schedule.
fn hurried_towns(count: u64, side: usize, sizes: [i64; 3]) -> impl Iterator<Item = (Network, Number)> {
    (0..count).map(move |seed| {
        let network = town(seed, side, sizes).build().unwrap();
        let [quickest, cheapest] = [true, false].map(|ignore_costs| {
            solve(&network, &Settings::default().with_ignore_costs(ignore_costs)).unwrap().solved().unwrap().horizon
        });
        (network, ((quickest * Number::from(9) + cheapest) / Number::from(10)).ceil())
    })
}

/// The stages of the rounds of each method.
const REFINING: &str = "refining the time expansion";
const FULL: &str = "lowering the cost in the time expansion";

/// Notes the stages that are reported.
#[derive(Default)]
struct Stages(Mutex<Vec<&'static str>>);

impl Monitor for Stages {
    fn progress(&self, progress: &Progress) {
        self.0.lock().unwrap().push(progress.stage);
    }
}

/// The verified plan, with the number of rounds of refining and of rounds on the full expansion.
fn counted_plan(network: &Network, deadline: &Number, expansion: &Expansion) -> Result<(Plan, [usize; 2]), Error> {
    let stages = Stages::default();
    let answer = solve_by_deadline(network, deadline, expansion, &Settings::default(), &stages)?.solved().unwrap();
    assert_eq!(verify_deadline(network, deadline, &answer), Ok(()), "{deadline} {network:?}");
    let (ByDeadline::Met(plan), stages) = (answer, stages.0.into_inner().unwrap()) else { panic!("too early") };
    Ok((plan, [REFINING, FULL].map(|wanted| stages.iter().filter(|&&stage| stage == wanted).count())))
}

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

fn with_step(step: Number) -> Expansion {
    let mut expansion = Expansion::default();
    expansion.step = Some(step);
    expansion
}

fn with_memory(bytes: u64) -> Expansion {
    let mut expansion = Expansion::default();
    expansion.memory_limit = bytes;
    expansion
}

/// The verified plan, or `None` if the deadline is verified to be too early.
fn plan_with(network: &Network, deadline: &Number, expansion: &Expansion, settings: &Settings) -> Option<Plan> {
    let answer = solve_by_deadline(network, deadline, expansion, settings, &()).unwrap().solved().unwrap();
    assert_eq!(verify_deadline(network, deadline, &answer), Ok(()), "{deadline} {network:?}");
    if let ByDeadline::Met(plan) = answer { Some(plan) } else { None }
}

fn plan(network: &Network, deadline: &Number) -> Option<Plan> {
    plan_with(network, deadline, &Expansion::default(), &Settings::default())
}

fn curve(network: &Network, points: usize, expansion: &Expansion, settings: &Settings) -> Tradeoff {
    let curve = tradeoff(network, points, expansion, settings, &()).unwrap().solved().unwrap();
    assert_eq!(verify_tradeoff(network, &curve), Ok(()), "{network:?}");
    curve
}

/// Whether the oracle's ticks for `deadline` are few enough for a quick test.
fn has_few_ticks(deadline: &Number) -> bool {
    deadline.to_ratio().unwrap().0 <= 40
}

fn build(arcs: &[(&str, &str, i64, i64, i64)], supplies: &[(&str, i64)]) -> Network {
    let mut builder = Network::builder();
    for &(from, to, capacity, transit, cost) in arcs {
        let (from, to) = (builder.node(from), builder.node(to));
        builder.arc(from, to, capacity, transit, cost).unwrap();
    }
    for &(name, supply) in supplies {
        let node = builder.node(name);
        builder.supply(node, supply);
    }
    builder.build().unwrap()
}

fn two_by_two() -> Network {
    let arcs = [("s1", "v", 1, 0, 0), ("s2", "v", 1, 0, 1), ("s2", "t2", 1, 1, 0), ("v", "t1", 1, 0, 0)];
    build(&[&arcs[..], &[("v", "t2", 1, 0, 0)]].concat(), &[("s1", 1), ("s2", 1), ("t1", -1), ("t2", -1)])
}

/// A slow free road and a quick dear one. The curve runs from 1,500,001 to 3,000,001 steps.
fn long_roads() -> Network {
    build(&[("s", "t", 1, 1_000_001, 0), ("s", "t", 1, 1, 1)], &[("s", 2_000_000), ("t", -2_000_000)])
}

#[test]
fn the_two_by_two_curve_runs_straight_from_one_to_two() {
    let curve = curve(&two_by_two(), 1, &Expansion::default(), &Settings::default());
    let points: Vec<_> = curve.points.iter().map(|plan| format!("{} {}", plan.deadline, plan.cost)).collect();
    assert_eq!(points, ["1 1", "3/2 1/2", "2 0"]);
    assert_eq!(plan(&two_by_two(), &Number::ratio(3, 2)).unwrap().cost, Number::ratio(1, 2));
}

#[test]
fn deadlines_cost_what_the_oracle_says() {
    let (mut random, mut hurried, mut early) = (fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..2500 {
        let (network, parts) = (random_network(&mut random), random.i64(1..=3));
        let deadline = Number::ratio(random.i64(0..9 * parts), parts);
        let answer = solve_by_deadline(&network, &deadline, &Expansion::default(), &Settings::default(), &());
        let cost = match answer {
            Ok(Outcome::Solved(answer)) => {
                assert_eq!(verify_deadline(&network, &deadline, &answer), Ok(()), "{deadline} {network:?}");
                if let ByDeadline::Met(plan) = answer {
                    assert!(plan.is_optimal());
                    hurried += usize::from(plan.certificate.potentials.values().any(|levels| levels.len() > 1));
                    Some(plan.cost)
                } else {
                    early += 1;
                    None
                }
            }
            Ok(Outcome::Infeasible(nodes)) => verify(&network, &Outcome::Infeasible(nodes)).map(|()| None).unwrap(),
            Err(Error::Unattainable { infimum, .. }) if infimum >= deadline => None,
            other => panic!("{other:?}"),
        };
        assert_eq!(cost, Oracle::least_cost(&network, &deadline), "{deadline} {network:?}");
    }
    assert!(hurried > 75 && early > 100, "{hurried} {early}");
}

#[test]
fn the_full_expansion_is_used_where_only_it_fits_and_costs_what_the_oracle_says() {
    let mut in_full = 0;
    for (network, quickest, _) in solvable_networks(10, 200).filter(|(_, first, last)| first < last) {
        let deadline = (quickest * Number::from(2)).ceil() / Number::from(2);
        let mut tries = (4..).map(|root| counted_plan(&network, &deadline, &with_memory(root * root * 256)));
        let (plan, [_, full]) = tries.find(|tried| !matches!(tried, Err(Error::TooLarge(_)))).unwrap().unwrap();
        assert!(plan.is_optimal());
        if has_few_ticks(&deadline) {
            assert_eq!(Some(plan.cost), Oracle::least_cost(&network, &deadline), "{deadline} {network:?}");
        }
        in_full += full.min(1);
    }
    assert!(in_full > 20, "{in_full}");
}

#[test]
fn deadlines_of_very_many_steps_are_solved_exactly_in_little_memory() {
    let mut rounds = 0;
    for sizes in [[10_000, 100_000, 1000], [5, 1_000_000_000, 1000], [10_000, 100_000, 1]] {
        for (network, deadline) in hurried_towns(6, 5, sizes) {
            let (plan, [refining, _]) = counted_plan(&network, &deadline, &with_memory(16 << 20)).unwrap();
            assert!(plan.is_optimal());
            rounds += refining;
        }
    }
    assert!(rounds > 100, "{rounds}");
}

#[test]
fn prices_that_change_at_nearly_every_step_go_to_the_full_expansion() {
    let mut in_full = 0;
    for (network, deadline) in hurried_towns(5, 9, [3, 100, 1000]) {
        let (plan, [_, full]) = counted_plan(&network, &deadline, &Expansion::default()).unwrap();
        assert!(plan.is_optimal());
        in_full += full.min(1);
    }
    assert!(in_full >= 2, "{in_full}");
}

#[test]
fn a_short_deadline_with_a_large_denominator_goes_to_the_full_expansion_at_once() {
    let deadline = Number::ratio(1_500_001, 1_000_000);
    let (plan, [refining, full]) = counted_plan(&two_by_two(), &deadline, &Expansion::default()).unwrap();
    assert_eq!((plan.cost, refining, full > 0), (Number::from(2) - deadline, 0, true));
}

#[test]
fn the_cost_of_an_arc_that_nothing_can_reach_does_not_change_the_work() {
    for (seed, (_, deadline)) in (0..).zip(hurried_towns(3, 7, [4, 200, 1])) {
        let [cheap, dear] = [1, 1_000_000].map(|cost| {
            let mut builder = town(seed, 7, [4, 200, 1]);
            let (from, to) = (builder.node("x"), builder.node("y"));
            builder.arc(from, to, 1, 1, cost).unwrap();
            let (plan, rounds) = counted_plan(&builder.build().unwrap(), &deadline, &Expansion::default()).unwrap();
            (plan.cost, rounds)
        });
        assert!(cheap == dear && cheap.1[0] > 0, "{cheap:?} {dear:?}");
    }
}

#[test]
fn a_gap_ends_the_refining_with_a_schedule_that_is_nearly_the_cheapest() {
    let (rough, mut drafts) = (Settings::default().with_gap(Number::ratio(1, 50)), 0);
    for (network, deadline) in hurried_towns(12, 5, [1000, 10_000, 1000]) {
        let plan = plan_with(&network, &deadline, &Expansion::default(), &rough).unwrap();
        assert!(&plan.cost - &plan.cost_bound <= &rough.gap * &plan.cost_bound);
        drafts += usize::from(!plan.is_optimal());
    }
    assert!(drafts >= 3, "{drafts}");
}

#[test]
fn towns_cost_the_same_without_waiting_in_whole_units_and_under_a_distant_time_limit() {
    let (exact, default) = (Expansion::default(), Settings::default);
    for (network, deadline) in hurried_towns(6, 5, [1000, 10_000, 1000]) {
        let direct = plan_with(&network, &deadline, &exact, &default().with_no_wait(true)).unwrap();
        assert_eq!((verify_no_wait(&network, &direct.schedule), direct.is_optimal()), (Ok(()), true));
        for settings in [default().with_integral(true), default().with_time_limit(Duration::MAX)] {
            assert_eq!(plan_with(&network, &deadline, &exact, &settings).unwrap().cost, direct.cost);
        }
    }
}

#[test]
fn time_then_cost_has_the_least_horizon_and_the_oracles_cost_for_it() {
    for (network, quickest, _) in solvable_networks(2, 300) {
        let answer = time_then_cost(&network, &Expansion::default(), &Settings::default(), &());
        let answer = answer.unwrap().solved().unwrap();
        assert_eq!(verify_time_then_cost(&network, &answer), Ok(()), "{network:?}");
        assert!(answer.is_optimal());
        assert_eq!(answer.plan.horizon, quickest);
        if has_few_ticks(&quickest) {
            assert_eq!(Some(answer.plan.cost), Oracle::least_cost(&network, &quickest), "{network:?}");
        }
    }
}

#[test]
fn curves_have_both_ends_and_the_points_asked_for_at_the_oracles_costs() {
    for (network, quickest, cheapest) in solvable_networks(3, 200) {
        let curve = curve(&network, 3, &Expansion::default(), &Settings::default());
        assert!(curve.is_optimal());
        assert_eq!(curve.points.len(), if quickest == cheapest { 1 } else { 5 });
        assert_eq!((&curve.points[0].deadline, &curve.points.last().unwrap().deadline), (&quickest, &cheapest));
        for plan in curve.points.into_iter().filter(|plan| has_few_ticks(&plan.deadline)) {
            assert_eq!(Some(plan.cost), Oracle::least_cost(&network, &plan.deadline), "{network:?}");
        }
    }
}

#[test]
fn a_step_brackets_the_least_cost_and_claims_no_more() {
    let mut random = fastrand::Rng::with_seed(4);
    for (network, quickest, cheapest) in solvable_networks(4, 300).filter(|(_, first, last)| first < last) {
        let expansion = with_step(Number::ratio(random.i64(1..8), 2));
        let first = time_then_cost(&network, &expansion, &Settings::default(), &()).unwrap().solved().unwrap();
        assert_eq!(verify_time_then_cost(&network, &first), Ok(()));
        assert_eq!(first.quickest.lower_bound, quickest);
        let mut plans = curve(&network, 2, &expansion, &Settings::default()).points;
        plans.extend([first.plan, plan_with(&network, &quickest, &expansion, &Settings::default()).unwrap()]);
        for rough in plans {
            let least = plan(&network, &rough.deadline).unwrap().cost;
            assert!(rough.cost_bound <= least && least <= rough.cost);
            assert_eq!(rough.is_optimal(), rough.deadline == cheapest);
        }
    }
}

#[test]
fn integral_plans_cost_the_least_for_the_deadline_rounded_down() {
    let integral = settings(|settings| settings.integral = true);
    for (network, quickest, _) in solvable_networks(5, 300).filter(|(_, first, last)| first.ceil() < *last) {
        let deadline = quickest.ceil() + Number::ratio(2, 3);
        let plan = plan_with(&network, &deadline, &Expansion::default(), &integral).unwrap();
        assert!(plan.integral && plan.is_optimal());
        assert_eq!(Some(plan.cost), Oracle::least_cost(&network, &deadline.floor()), "{network:?}");
    }
}

#[test]
fn whole_curves_are_integral_or_without_waiting_when_that_is_asked() {
    let (exact, integral) = (Expansion::default(), settings(|settings| settings.integral = true));
    for (network, quickest, _) in solvable_networks(6, 150) {
        for plan in curve(&network, 2, &exact, &settings(|settings| settings.no_wait = true)).points {
            assert_eq!(verify_no_wait(&network, &plan.schedule), Ok(()), "{network:?}");
        }
        let curve = curve(&network, 3, &exact, &integral);
        assert!(curve.is_optimal() && curve.points.iter().all(|plan| plan.integral && plan.deadline.is_integer()));
        assert_eq!(curve.points[0].deadline, quickest.ceil());
        assert_eq!(
            plan_with(&network, &(quickest.ceil() - Number::ratio(1, 9)).abs(), &exact, &integral).is_some(),
            quickest.is_zero()
        );
    }
}

#[test]
fn a_gap_bounds_the_cost() {
    let gap = Number::ratio(1, 2);
    for (network, ..) in solvable_networks(7, 150) {
        for plan in curve(&network, 1, &Expansion::default(), &settings(|settings| settings.gap = gap.clone())).points {
            assert!(&plan.cost - &plan.cost_bound <= &gap * plan.cost_bound.abs());
        }
    }
}

#[test]
fn a_stop_at_any_moment_leaves_a_proved_answer_or_none() {
    struct StopAfter(AtomicUsize);
    impl Monitor for StopAfter {
        fn should_stop(&self) -> bool {
            self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_err()
        }
    }
    let mut unfinished = 0;
    for (network, ..) in solvable_networks(8, 30) {
        for checks in 0.. {
            match tradeoff(&network, 1, &Expansion::default(), &Settings::default(), &StopAfter(checks.into())) {
                Ok(Outcome::Solved(curve)) => {
                    assert_eq!(verify_tradeoff(&network, &curve), Ok(()), "{checks} {network:?}");
                    if curve.is_optimal() {
                        break;
                    }
                    unfinished += 1;
                }
                other => assert_eq!(other, Err(Error::Stopped)),
            }
        }
    }
    assert!(unfinished > 0);
}

#[test]
fn an_early_deadline_gets_the_least_horizon_even_if_its_expansion_would_not_fit() {
    let answer = solve_by_deadline(&long_roads(), &1_400_000.into(), &with_memory(0), &Settings::default(), &());
    let Ok(Outcome::Solved(ByDeadline::TooEarly(quickest))) = answer else { panic!("{answer:?}") };
    assert_eq!((quickest.lower_bound, quickest.horizon), (1_500_001.into(), 1_500_001.into()));
}

#[test]
fn a_deadline_that_the_cheapest_plan_meets_needs_no_expansion() {
    let plan = plan_with(&long_roads(), &3_000_001.into(), &with_memory(0), &Settings::default()).unwrap();
    assert!(plan.is_optimal() && plan.cost.is_zero());
}

#[test]
fn an_expansion_past_the_memory_limit_is_refused_with_a_step_that_fits() {
    let (network, deadline, mut expansion) = (long_roads(), Number::from(2_000_000), with_memory(3 << 10));
    let answer = solve_by_deadline(&network, &deadline, &expansion, &Settings::default(), &());
    let Err(Error::TooLarge(message)) = answer else { panic!("{answer:?}") };
    assert!(message.contains("past the limit of 3 KiB; a step of 2000000 would fit"), "{message}");
    expansion.step = Some(2_000_000.into());
    assert!(plan_with(&network, &deadline, &expansion, &Settings::default()).is_some());
}

#[test]
fn a_step_rounds_up_for_the_schedule_and_down_for_the_bound() {
    let plan = plan_with(&long_roads(), &2_000_000.into(), &with_step(5000.into()), &Settings::default()).unwrap();
    assert_eq!((plan.cost_bound, plan.cost), (1_000_000.into(), 1_005_000.into()));
}

#[test]
fn long_transit_times_with_little_to_spare_expand_to_little() {
    let far = 1 << 60;
    let network = build(&[("s", "t", 1, far + 1, 0), ("s", "t", 1, far, far)], &[("s", 9), ("t", -9)]);
    let deadline = Number::from(far) + Number::ratio(20, 3);
    let plan = plan_with(&network, &deadline, &with_memory(1 << 20), &Settings::default()).unwrap();
    assert_eq!(plan.cost, Number::from(far) * Number::ratio(10, 3));
}

#[test]
fn the_last_unit_may_cost_more_than_all_arcs_together() {
    // The last unit needs the dear arc, and then meets the one before it on the last arc, and so on back to the first.
    let arcs = [("s", "v", 1, 1, 1), ("v", "t", 1, 1, 100), ("v", "t", 1, 2, 0), ("t", "u", 1, 0, 0)];
    let network = build(&arcs, &[("s", 13), ("u", -13)]);
    assert_eq!(plan(&network, &15.into()).unwrap().cost, Number::from(1313));
}

#[test]
fn choices_that_cannot_be_honoured_are_refused() {
    let (exact, rough) = (Expansion::default(), with_step(2.into()));
    let choices = [
        (-1, &exact, Settings::default()),
        (1, &exact, settings(|settings| settings.ignore_costs = true)),
        (1, &exact, settings(|settings| settings.gap = (-1).into())),
        (1, &with_step(0.into()), Settings::default()),
        (1, &rough, settings(|settings| settings.no_wait = true)),
        (1, &rough, settings(|settings| settings.integral = true)),
    ];
    for (deadline, expansion, settings) in choices {
        let answer = solve_by_deadline(&two_by_two(), &deadline.into(), expansion, &settings, &());
        assert!(matches!(answer, Err(Error::Unsupported(_))), "{answer:?}");
    }
    assert!(matches!(tradeoff(&two_by_two(), usize::MAX, &exact, &Settings::default(), &()), Err(Error::TooLarge(_))));
}

#[test]
fn a_negative_cycle_is_reported() {
    let network = build(&[("s", "t", 1, 3, 1), ("t", "s", 1, 3, -2)], &[("s", 1), ("t", -1)]);
    let answer = solve_by_deadline(&network, &5.into(), &with_step(2.into()), &Settings::default(), &());
    let Ok(Outcome::NegativeCycle(arcs)) = answer else { panic!("{answer:?}") };
    assert_eq!(verify(&network, &Outcome::NegativeCycle(arcs)), Ok(()));
}

#[test]
fn no_potentials_prove_more_than_the_least_cost() {
    let mut random = fastrand::Rng::with_seed(9);
    for (network, quickest, _) in solvable_networks(9, 150) {
        let mut forged = plan(&network, &(quickest + Number::ratio(1, 3))).unwrap();
        forged.cost_bound += Number::ratio(1, 1000);
        for _ in 0..20 {
            let mut forged = forged.clone();
            let certificate = &mut forged.certificate;
            let side = if random.bool() { &mut certificate.potentials } else { &mut certificate.departure_potentials };
            let levels = side.entry(random.choice(network.node_ids()).unwrap()).or_default();
            let level = Level { start: Number::ratio(random.i64(-1..12), 2), value: random.i64(-9..9).into() };
            levels.insert(random.usize(..=levels.len()), level);
            assert!(verify_deadline(&network, &forged.deadline.clone(), &ByDeadline::Met(forged)).is_err());
        }
    }
}

#[test]
fn false_claims_are_rejected() {
    let network = two_by_two();
    let rejects = |reason: &str, change: &dyn Fn(&mut Tradeoff)| {
        let mut curve = curve(&network, 1, &Expansion::default(), &Settings::default());
        change(&mut curve);
        let rejection = verify_tradeoff(&network, &curve).unwrap_err().to_string();
        assert!(rejection.contains(reason), "{rejection}");
    };
    rejects("no points", &|curve| curve.points.clear());
    rejects("follows", &|curve| curve.points.reverse());
    rejects("costs 1/2, not 0", &|curve| curve.points[1].cost = Number::ZERO);
    rejects("after the deadline", &|curve| curve.points[1].deadline = Number::ratio(5, 4));
    rejects("prove a cost of at least 1/4", &|curve| curve.points[1].deadline = Number::ratio(7, 4));
    rejects("not proved least", &|curve| {
        curve.points.pop();
        curve.cheapest.lower_bound = Number::ZERO;
    });
    rejects("the cut's time", &|curve| {
        curve.points.remove(0);
        curve.quickest.lower_bound = Number::ratio(3, 2);
    });
    rejects("waiting would pay", &|curve| {
        let levels = vec![Level::default(), Level { start: Number::ONE, value: -Number::ONE }];
        curve.points[1].certificate.potentials.insert(network.find_node("v").unwrap(), levels);
    });

    let cheapest = solve(&network, &Settings::default()).unwrap().solved().unwrap();
    assert!(verify_deadline(&network, &Number::ratio(3, 2), &ByDeadline::TooEarly(cheapest)).is_err());
    let quickest = solve(&network, &settings(|settings| settings.ignore_costs = true)).unwrap().solved().unwrap();
    assert!(verify_deadline(&network, &Number::ONE, &ByDeadline::TooEarly(quickest)).is_err());
}
