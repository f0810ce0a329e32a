//! Solves DIMACS minimum cost flow files with flowtime's network simplex. Prints each optimum and its CPU seconds.
//!
//! Files after the first may differ from it only in costs, and start from the last basis. The simplex is private to
//! the library, so its sources are compiled in here. `bench/lemon.cpp` is the counterpart.

#[path = "../../flowtime/src"]
#[allow(dead_code, unused_imports, unused_macros)]
mod library {
    pub mod adjacency;
    pub mod int;
    pub mod static_flow {
        pub mod shortest_paths;
        pub mod simplex;
        mod spanning_tree;

        const NONE: u32 = u32::MAX;
    }
}

use cpu_time::ProcessTime;
use library::{adjacency, int, static_flow};
use static_flow::simplex::{Simplex, StaticArc, Status};

/// The simplex only passes errors on, so a message can stand in for the library's type.
type Error = String;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

mod monitor {
    /// Stands in for the library's cancellation, and never stops a run.
    #[derive(Clone, Copy)]
    pub struct Control;

    impl Control {
        pub fn check(self) -> Result<(), crate::Error> {
            Ok(())
        }
    }
}

#[derive(Default)]
struct Problem {
    arcs: Vec<StaticArc<i64>>,
    supply: Vec<i64>,
}

impl Problem {
    /// A negative capacity is unlimited, as in LEMON's reader.
    fn read(path: &str) -> Fallible<Problem> {
        let mut problem = Problem::default();
        for line in std::fs::read_to_string(path)?.lines() {
            match *line.split_whitespace().collect::<Vec<_>>() {
                ["p", "min", nodes, _] => problem.supply = vec![0; nodes.parse()?],
                ["n", node, supply] => {
                    let node = problem.node(node)?;
                    problem.supply[node as usize] = supply.parse()?;
                }
                ["a", tail, head, "0", capacity, cost] => problem.arcs.push(StaticArc {
                    tail: problem.node(tail)?,
                    head: problem.node(head)?,
                    capacity: if capacity.starts_with('-') { i64::MAX } else { capacity.parse()? },
                    cost: cost.parse()?,
                }),
                [] | ["c", ..] => {}
                _ => return Err(format!("{path}: cannot read the line {line:?}").into()),
            }
        }
        Ok(problem)
    }

    fn node(&self, number: &str) -> Fallible<u32> {
        let node = number.parse::<u32>()?.checked_sub(1).filter(|&node| (node as usize) < self.supply.len());
        Ok(node.ok_or_else(|| format!("there is no node {number}"))?)
    }

    /// Starts as the solver does: towards the sinks, or towards the hub of a circulation, which is the last node.
    fn start(&self) -> Simplex<i64> {
        let nodes = 0..self.supply.len();
        let sinks: Vec<usize> = nodes.clone().filter(|&node| self.supply[node] < 0).collect();
        let hub = nodes.last().filter(|_| sinks.is_empty());
        Simplex::new(&self.arcs, &self.supply, sinks.into_iter().chain(hub))
    }
}

fn main() -> Fallible<()> {
    let mut basis = None;
    for path in std::env::args().skip(1) {
        let problem = Problem::read(&path)?;
        let clock = ProcessTime::now();
        let simplex = basis.get_or_insert_with(|| problem.start());
        for (index, arc) in problem.arcs.iter().enumerate() {
            simplex.set_cost(index, arc.cost);
        }
        if simplex.run(monitor::Control)? != Status::Optimal {
            return Err(format!("{path} has no optimum").into());
        }
        let seconds = clock.elapsed().as_secs_f64();
        let costs = problem.arcs.iter().zip(simplex.flow()).map(|(arc, &flow)| i128::from(arc.cost) * i128::from(flow));
        println!("{} {seconds}", costs.sum::<i128>());
    }
    Ok(())
}
