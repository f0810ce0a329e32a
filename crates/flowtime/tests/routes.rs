//! Routes add up to their schedule, curves to their routes, and a bottleneck to its amount.

mod oracles;

use std::collections::BTreeMap;

use fastrand::Rng;
use flowtime::{ArcId, Bottleneck, Network, Number, Outcome, Piece, Route, Schedule, Settings, Side};
use flowtime::{arrival_curve, departure_curve, routes};
use oracles::generator::{self, Features, for_networks};

/// Where the total rate on each arc changes, and by how much.
fn rate_changes(legs: impl Iterator<Item = (ArcId, Piece)>) -> BTreeMap<(ArcId, Number), Number> {
    let mut changes = BTreeMap::<_, Number>::new();
    for (arc, Piece { start, end, rate }) in legs {
        *changes.entry((arc, start)).or_default() += &rate;
        *changes.entry((arc, end)).or_default() -= rate;
    }
    changes.retain(|_, change| !change.is_zero());
    changes
}

fn check_route(network: &Network, route: &Route) {
    let legs: Vec<_> = route.legs(network).collect();
    let mut waits = Vec::new();
    for ((arc, piece), (next, onward)) in legs.iter().zip(&legs[1..]) {
        let (arc, delays) = (&network[*arc], [&onward.start - &piece.start, &onward.end - &piece.end]);
        assert_eq!(arc.to, network[*next].from);
        assert!(delays.iter().all(|delay| *delay >= arc.transit), "flow leaves before it arrives");
        waits.extend(delays.iter().any(|delay| *delay > arc.transit).then_some(arc.to));
    }
    assert_eq!(route.waits().collect::<Vec<_>>(), waits);
    assert!(route.amount().is_positive() && legs.iter().all(|(_, piece)| piece.amount() == route.amount()));
    let ((first, departure), (last, arrival)) = (&legs[0], &legs[legs.len() - 1]);
    assert_eq!((route.source(), route.sink()), (network[*first].from, network[*last].to));
    assert_eq!(*departure, Piece { start: route.first_departure(), end: route.last_departure(), rate: route.rate() });
    assert_eq!(route.first_arrival(), &arrival.start + &network[*last].transit);
    assert_eq!(route.last_arrival(), &arrival.end + &network[*last].transit);
}

fn check_curve(curve: &[(Number, Number)], windows: &[(Number, Number, Number)]) {
    let by = |time: &Number| -> Number {
        windows.iter().map(|(start, end, amount)| (time.clamp(start, end) - start) / (end - start) * amount).sum()
    };
    for ((time, amount), (later, more)) in curve.iter().zip(&curve[1..]) {
        assert!(time < later);
        assert_eq!(
            (by(time), by(&((time + later) / Number::from(2))) * Number::from(2)),
            (amount.clone(), amount + more)
        );
    }
    assert_eq!(curve[curve.len() - 1].1, windows.iter().map(|window| &window.2).sum());
}

/// The routes of a `schedule` in which no node overdraws, after checking all that they promise.
fn checked_routes(network: &Network, schedule: &Schedule) -> Vec<Route> {
    let routes = routes(network, schedule);
    routes.iter().for_each(|route| check_route(network, route));
    let pieces = schedule.iter().flat_map(|(arc, pieces)| pieces.iter().map(move |piece| (arc, piece.clone())));
    assert_eq!(rate_changes(routes.iter().flat_map(|route| route.legs(network))), rate_changes(pieces));
    assert_eq!(routes.iter().map(Route::cost).sum::<Number>(), schedule.cost(network));

    let deliveries = || routes.iter().filter(|route| !route.is_circuit());
    for node in network.node_ids() {
        let through = |end: fn(&flowtime::Arc) -> _| -> Number {
            network.arc_ids().filter(|&arc| end(&network[arc]) == node).map(|arc| schedule.amount(arc)).sum()
        };
        let net = through(|arc| arc.from) - through(|arc| arc.to);
        let sent: Number = deliveries().filter(|route| route.source() == node).map(Route::amount).sum();
        let received: Number = deliveries().filter(|route| route.sink() == node).map(Route::amount).sum();
        assert_eq!((sent, received), (net.clone().max(Number::ZERO), (-net).max(Number::ZERO)));
    }
    let departures: Vec<_> = deliveries().map(|r| (r.first_departure(), r.last_departure(), r.amount())).collect();
    check_curve(&departure_curve(&routes), &departures);
    let arrivals: Vec<_> = deliveries().map(|r| (r.first_arrival(), r.last_arrival(), r.amount())).collect();
    check_curve(&arrival_curve(&routes), &arrivals);
    routes
}

fn schedule_of(legs: Vec<(ArcId, Piece)>) -> Schedule {
    let (mut schedule, mut rate) = (Schedule::default(), Number::ZERO);
    let changes: Vec<_> = rate_changes(legs.into_iter()).into_iter().collect();
    for (((arc, start), change), ((_, end), _)) in changes.iter().zip(changes.iter().skip(1)) {
        rate += change;
        if rate.is_positive() {
            let piece = Piece { start: start.clone(), end: end.clone(), rate: rate.clone() };
            schedule.set(*arc, [schedule.pieces(*arc), &[piece]].concat());
        }
    }
    schedule
}

/// Random walks from the first node that wait, spread out and go in circles. None ends where they all start.
fn wandering_schedule(network: &Network, rng: &mut Rng) -> Schedule {
    let (mut legs, source) = (Vec::new(), network.node_ids().next().unwrap());
    for _ in 0..rng.usize(1..6) {
        let (mut node, mut walk, amount) = (source, Vec::new(), Number::from(rng.i64(1..9)));
        let mut start = Number::ratio(rng.i64(0..9), 2);
        let mut end = &start + Number::from(rng.i64(1..9));
        for _ in 0..rng.usize(1..12) {
            let leaving: Vec<_> = network.arc_ids().filter(|&arc| network[arc].from == node).collect();
            let Some(arc) = rng.choice(leaving) else { break };
            walk.push((arc, Piece { start: start.clone(), end: end.clone(), rate: &amount / (&end - &start) }));
            let wait = if rng.u8(..4) == 0 { rng.i64(0..3) } else { 0 };
            start += &network[arc].transit + Number::from(wait);
            end += &network[arc].transit + Number::from(wait * rng.i64(1..3));
            node = network[arc].to;
        }
        legs.extend(walk.into_iter().filter(|_| node != source));
    }
    schedule_of(legs)
}

/// The path a → b → c with a loop of transit `round` at b, and these pieces on its three arcs.
fn looped(round: i64, pieces: [&[[i64; 3]]; 3]) -> Vec<Route> {
    let mut builder = Network::builder();
    let [a, b, c] = ["a", "b", "c"].map(|name| builder.node(name));
    let arcs =
        [(a, b, 0), (b, b, round), (b, c, 0)].map(|(from, to, transit)| builder.arc(from, to, 9, transit, 1).unwrap());
    let legs = arcs.into_iter().zip(pieces).flat_map(|(arc, pieces)| {
        pieces
            .iter()
            .map(|piece| piece.map(Number::from))
            .map(move |[start, end, rate]| (arc, Piece { start, end, rate }))
    });
    checked_routes(&builder.build().unwrap(), &schedule_of(legs.collect()))
}

#[test]
fn routes_add_up_to_schedules_that_wait_and_go_in_circles() {
    for seed in 0..500 {
        let network = generator::network(seed, Features::default());
        checked_routes(&network, &wandering_schedule(&network, &mut Rng::with_seed(seed)));
    }
}

#[test]
fn routes_add_up_to_the_solvers_schedules_and_the_bottleneck_is_exactly_full() {
    for_networks(400, Features::any, |network| {
        let Some(solution) = flowtime::solve(network, &Settings::default()).ok().and_then(Outcome::solved) else {
            return;
        };
        checked_routes(network, &solution.schedule);
        let bottleneck = Bottleneck::of(network, &solution);
        assert_eq!(bottleneck.is_some(), solution.horizon.is_positive());
        if let Some(Bottleneck { terminals, amount, arcs, nodes, .. }) = bottleneck {
            let windows = arcs.iter().map(|arc| &arc.window).chain(nodes.iter().map(|node| &node.window));
            assert_eq!(windows.map(Piece::amount).sum::<Number>(), amount);
            assert!(!terminals.is_empty());
        }
    });
}

#[test]
fn a_queue_takes_two_routes_however_long_it_lasts() {
    let routes = looped(1, [&[[0, 1, 1_000_000]], &[], &[[0, 1_000_000, 1]]]);
    let mut rows: Vec<_> =
        routes.iter().map(|route| (route.amount(), route.last_arrival(), route.waits().count())).collect();
    rows.sort();
    assert_eq!(rows, [(1.into(), 1.into(), 0), (999_999.into(), 1_000_000.into(), 1)]);
}

#[test]
fn flow_that_circles_a_trillion_times_is_one_wait_and_one_circuit() {
    const LONG: i64 = 1_000_000_000_000;
    let routes = looped(1, [&[[0, 1, 1]], &[[0, LONG, 1]], &[[LONG, LONG + 1, 1]]]);
    let rows: Vec<_> = routes.iter().map(|route| (route.is_circuit(), route.amount())).collect();
    assert_eq!(rows, [(false, 1.into()), (true, LONG.into())]);
}

#[test]
fn a_circuit_of_no_transit_needs_no_supply() {
    let routes = looped(0, [&[], &[[2, 5, 1]], &[]]);
    assert!(matches!(&routes[..], [only] if only.is_circuit()));
}

#[test]
fn a_bottleneck_is_told_from_its_smaller_side_without_unrelated_terminals() {
    let mut builder = Network::builder();
    let [a, b, gate, shelter, c, d] = ["a", "b", "gate", "shelter", "c", "d"].map(|name| builder.node(name));
    let arcs = [(a, gate, 9), (b, gate, 9), (gate, shelter, 1), (c, d, 9)];
    let arcs = arcs.map(|(from, to, capacity)| builder.arc(from, to, capacity, 1, 0).unwrap());
    builder.supply(a, 2).supply(b, 3).supply(shelter, -5).supply(c, 1).supply(d, -1);
    let network = builder.build().unwrap();
    let solution = flowtime::solve(&network, &Settings::default()).unwrap().solved().unwrap();

    let bottleneck = Bottleneck::of(&network, &solution).unwrap();
    assert_eq!((bottleneck.side, bottleneck.terminals), (Side::Receiving, vec![shelter]));
    let crossings: Vec<_> = bottleneck.arcs.into_iter().map(|arc| (arc.id, arc.window)).collect();
    assert_eq!(crossings, [(arcs[2], Piece { start: 1.into(), end: 6.into(), rate: 1.into() })]);
}
