//! The checker accepts proofs that are worked out here, and rejects them once they are spoiled.

mod oracles;

use flowtime::{Balance, Capacity, Network, NetworkBuilder, Number, Outcome, Piece, Settings, Solution};
use flowtime::{verify, verify_integral, verify_no_wait};
use oracles::generator::{Features, for_networks};

/// A network and a solution that can be edited by names and numbers.
#[derive(Clone)]
struct Claim {
    network: Network,
    solution: Solution,
}

impl Claim {
    /// s sends 4 to t through v, at rate 2 and cost 2, and finishes at time 4. Arc 2 is direct but dearer.
    fn chain(change: impl FnOnce(&mut NetworkBuilder)) -> Claim {
        let mut builder = Network::builder();
        let [s, v, t] = ["s", "v", "t"].map(|name| builder.node(name));
        for (from, to, capacity, cost) in [(s, v, 4, 1), (v, t, 2, 1), (s, t, 9, 3), (s, t, 0, -5)] {
            builder.arc(from, to, capacity, 1, cost).unwrap();
        }
        change(builder.supply(s, 4).supply(t, -4));
        let mut solution = Solution::default();
        (solution.cost, solution.certificate.terminals) = (8.into(), vec![s]);
        let claim = Claim { network: builder.build().unwrap(), solution };
        claim.flow(0, &[[0, 2, 2]]).flow(1, &[[1, 3, 2]]).bounds(4, 4).potentials([2, 1, 0]).times([0, 1, 4])
    }

    fn plain() -> Claim {
        Claim::chain(|_| {})
    }

    fn with_node_capacity(name: &str, capacity: i64) -> Claim {
        Claim::chain(|builder| builder.node_capacity(builder.find_node(name).unwrap(), capacity).unwrap())
    }

    fn edit(mut self, change: impl FnOnce(&Network, &mut Solution)) -> Claim {
        change(&self.network, &mut self.solution);
        self
    }

    fn flow(self, arc: usize, pieces: &[[i64; 3]]) -> Claim {
        let pieces = pieces.iter().map(|piece| piece.map(Number::from));
        let pieces = pieces.map(|[start, end, rate]| Piece { start, end, rate }).collect();
        self.edit(|network, solution| solution.schedule.set(network.find_arc(arc).unwrap(), pieces))
    }

    fn cost(self, cost: i64) -> Claim {
        self.edit(|_, solution| solution.cost = cost.into())
    }

    fn bounds(self, lower_bound: i64, horizon: i64) -> Claim {
        self.edit(|_, solution| (solution.lower_bound, solution.horizon) = (lower_bound.into(), horizon.into()))
    }

    fn potentials<const N: usize>(self, values: [i64; N]) -> Claim {
        self.edit(|network, s| s.certificate.potentials = network.node_ids().zip(values.map(Number::from)).collect())
    }

    fn times<const N: usize>(self, values: [i64; N]) -> Claim {
        self.edit(|network, s| s.certificate.times = network.node_ids().zip(values.map(Number::from)).collect())
    }

    fn departure(self, name: &str, time: i64) -> Claim {
        self.edit(|network, s| s.certificate.departure_times = [(network.find_node(name).unwrap(), time.into())].into())
    }

    #[track_caller]
    fn holds(self) {
        assert_eq!(verify(&self.network, &Outcome::Solved(self.solution)), Ok(()));
    }

    #[track_caller]
    fn fails(self, reason: &str) {
        rejects(&self.network, &Outcome::Solved(self.solution), reason);
    }
}

#[track_caller]
fn rejects(network: &Network, outcome: &Outcome, reason: &str) {
    let rejection = verify(network, outcome).unwrap_err().to_string();
    assert!(rejection.contains(reason), "{rejection}");
}

#[test]
fn a_sound_proof_holds_with_or_without_waiting() {
    let (direct, waiting) = (Claim::plain(), Claim::plain().flow(0, &[[0, 1, 4]]));
    assert_eq!(verify_no_wait(&direct.network, &direct.solution.schedule), Ok(()));
    let rejection = verify_no_wait(&waiting.network, &waiting.solution.schedule).unwrap_err();
    assert_eq!(rejection.node(), waiting.network.find_node("v"));
    direct.holds();
    waiting.holds();
}

#[test]
fn a_spoiled_schedule_is_rejected_with_the_place_and_the_fault() {
    Claim::plain()
        .flow(1, &[[2, 3, 4]])
        .fails("arc 1 (\"v\" to \"t\"): the piece [2, 3) has rate 4, above the capacity");
    Claim::plain().flow(0, &[[-1, 1, 2]]).fails("starts before time 0");
    Claim::plain().flow(0, &[[0, 2, 1], [1, 3, 1]]).fails("starts before time 2");
    Claim::plain().flow(0, &[[0, 2, 2], [2, 2, 1]]).fails("is empty");
    Claim::plain().flow(0, &[[0, 2, 3], [2, 3, -2]]).fails("not positive");
    Claim::plain().flow(3, &[[0, 1, 1]]).fails("closed");
    Claim::plain().bounds(3, 3).fails("after the horizon 3");
    Claim::plain().flow(1, &[[0, 2, 2]]).fails("node \"v\": by time 1 it has sent 2 more than it holds");
    Claim::plain().flow(1, &[[1, 2, 2]]).fails("node \"v\": its net outflow is -2, but must be 0");
    Claim::plain().flow(0, &[]).flow(1, &[]).cost(0).fails("node \"s\"");
    Claim::plain().cost(7).fails("costs 8, not 7");
}

#[test]
fn a_dearer_schedule_holds_only_when_costs_are_ignored() {
    let direct = Claim::plain().flow(0, &[]).flow(1, &[]).flow(2, &[[0, 1, 4]]).cost(12).bounds(0, 2);
    direct.clone().fails("carries flow at the reduced cost 1");
    direct.clone().potentials([3, 1, 0]).fails("reduced cost -1 is negative");
    direct.potentials([0; 3]).edit(|_, solution| solution.ignores_costs = true).holds();
}

#[test]
fn a_lower_bound_needs_a_cut_that_is_small_enough() {
    Claim::plain().bounds(4, 5).holds();
    Claim::plain().bounds(5, 4).fails("above the horizon");
    Claim::plain().bounds(-1, 4).fails("negative");
    Claim::plain().bounds(5, 5).fails("at this sink is 4, before 5");
    Claim::plain().bounds(5, 5).times([0, 1, 5]).fails("lets 6 across and only 4 must cross");
    Claim::plain().bounds(5, 5).times([1, 2, 5]).fails("at this source is 1");
    Claim::plain().bounds(5, 5).times([0, 1, 5]).departure("v", 4).fails("node \"v\": it crosses the cut");
    Claim::plain().edit(|_, solution| solution.certificate.terminals.clear()).fails("nothing has to leave");
    let unlimited = Claim::chain(|builder| {
        let [v, t] = ["v", "t"].map(|name| builder.node(name));
        builder.arc(v, t, Capacity::Unlimited, 2, 1).unwrap();
    });
    unlimited.fails("arc 4 (\"v\" to \"t\"): it crosses the cut during [1, 2) with unlimited capacity");
}

#[test]
fn a_node_passes_no_more_than_its_capacity() {
    for name in ["s", "v"] {
        Claim::with_node_capacity(name, 1).fails("more than its capacity 1 lets through");
    }
    Claim::with_node_capacity("v", 0).fails("closed");
    let slow_sink = Claim::with_node_capacity("t", 1);
    assert!(verify_no_wait(&slow_sink.network, &slow_sink.solution.schedule).is_err());
    slow_sink.clone().bounds(4, 5).fails("1 still queues");
    slow_sink.clone().bounds(7, 7).times([0, 1, 2]).departure("t", 7).fails("lets 5 across");
    slow_sink.bounds(6, 6).times([0, 1, 2]).departure("t", 6).holds();
}

#[test]
fn a_limit_is_free_only_at_potential_zero() {
    let roomy = Claim::chain(|builder| {
        let t = builder.node("t");
        builder.supply(t, -6).balance(Balance::AtMost);
    });
    roomy.clone().holds();
    roomy.clone().potentials([3, 2, 1]).fails("must be -6, not -4");
    roomy.clone().potentials([1, 0, -1]).fails("must be 0, not -4");
    roomy.flow(0, &[[0, 2, 3]]).flow(1, &[[1, 4, 2]]).bounds(4, 5).fails("node \"s\"");
}

#[test]
fn an_integral_solution_has_only_whole_pieces() {
    let halves = Claim::plain().edit(|network, solution| {
        let [start, middle, end] = [0, 1, 3].map(|halves| Number::ratio(halves, 2));
        let pieces =
            vec![Piece { start, end: middle.clone(), rate: 4.into() }, Piece { start: middle, end, rate: 2.into() }];
        solution.schedule.set(network.find_arc(0).unwrap(), pieces);
    });
    let rejection = verify_integral(&halves.network, &halves.solution.schedule).unwrap_err();
    assert_eq!(rejection.arc(), halves.network.find_arc(0));
    halves.clone().holds();
    halves.edit(|_, solution| solution.integral = true).fails("not in whole numbers");
}

#[test]
fn false_claims_that_there_is_no_schedule_are_rejected() {
    let network = Claim::chain(|builder| {
        let [s, t] = ["s", "t"].map(|name| builder.node(name));
        builder.arc(t, s, 1, 1, -2).unwrap();
    });
    let network = network.network;
    let nodes: Vec<_> = network.node_ids().collect();
    rejects(&network, &Outcome::Infeasible(nodes[..1].to_vec()), "leaves the set");
    rejects(&network, &Outcome::Infeasible(nodes), "its net supply is 0");
    let cycles: [(&[usize], _); 4] =
        [(&[0, 1, 4], "costs 0"), (&[3, 4], "closed"), (&[4], "does not start where"), (&[], "costs 0")];
    for (arcs, reason) in cycles {
        let arcs = arcs.iter().map(|&arc| network.find_arc(arc).unwrap()).collect();
        rejects(&network, &Outcome::NegativeCycle(arcs), reason);
    }
}

#[test]
fn identifiers_from_another_network_are_rejected() {
    let Claim { network, solution } = Claim::plain();
    let mut only_potentials = Solution::default();
    only_potentials.certificate = solution.certificate.clone();
    let (nodes, arcs) = (network.node_ids().collect(), network.arc_ids().collect());
    for outcome in [
        Outcome::Solved(solution),
        Outcome::Solved(only_potentials),
        Outcome::Infeasible(nodes),
        Outcome::NegativeCycle(arcs),
    ] {
        rejects(&Network::builder().build().unwrap(), &outcome, "is not in this network");
    }
}

#[test]
fn the_solvers_solutions_cannot_be_passed_off_as_better_or_as_proved_when_worse() {
    let tiny = &"1e-60".parse::<Number>().unwrap();
    for_networks(300, Features::any, |network| {
        let solved = flowtime::solve(network, &Settings::default()).ok().and_then(Outcome::solved);
        let Some(solution) = solved.filter(|solution| solution.horizon.is_positive()) else { return };
        let (arc, pieces) = solution.schedule.iter().find(|&(arc, _)| network[arc].from != network[arc].to).unwrap();
        let thinner = pieces.iter().map(|piece| Piece { rate: &piece.rate - tiny, ..piece.clone() });
        let mut spoiled = [(); 5].map(|()| solution.clone());
        spoiled[0].cost -= tiny;
        for (index, change) in [(1, -tiny), (2, tiny.clone()), (3, tiny.clone())] {
            spoiled[index].horizon += &change;
            spoiled[index].lower_bound += &change;
        }
        let certificate = &mut spoiled[3].certificate;
        let times = certificate.times.values_mut().chain(certificate.departure_times.values_mut());
        times.filter(|time| time.is_positive()).for_each(|time| *time += tiny);
        spoiled[4].schedule.set(arc, thinner.collect());
        for (index, solution) in spoiled.into_iter().enumerate() {
            assert!(verify(network, &Outcome::Solved(solution)).is_err(), "change {index} is accepted");
        }
    });
}
