//! The answer to any question, so that one function can write, read, check or describe them all.

use flowtime::{ByDeadline, Number, Outcome, Schedule, Solution, TimeThenCost, Tradeoff};

/// What a result file holds, unless it proves that there is no schedule at all.
///
/// ```
/// use flowtime::{Network, Settings};
/// use flowtime_formats::{Answer, read_answer, verify_answer, write_answer};
///
/// let mut builder = Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// builder.arc(depot, shop, 2, 5, 1)?;
/// builder.supply(depot, 7).supply(shop, -7);
/// let network = builder.build()?;
/// let curve = flowtime::tradeoff(&network, 3, &Default::default(), &Settings::default(), &())?;
/// let (outcome, mut file) = (Answer::of(curve, Answer::Tradeoff), Vec::new());
///
/// write_answer(&mut file, &network, &outcome)?;
/// let read = read_answer(&mut file.as_slice(), &network)?;
/// assert_eq!(verify_answer(&network, read, &Default::default())?, outcome);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Of [`flowtime::solve`].
    Solution(Solution),
    /// A deadline, and what [`flowtime::solve_by_deadline`] says to it.
    ByDeadline(Number, ByDeadline),
    /// Of [`flowtime::time_then_cost`].
    TimeThenCost(TimeThenCost),
    /// Of [`flowtime::tradeoff`].
    Tradeoff(Tradeoff),
}

impl Answer {
    /// Makes the answer in `outcome` one of this `kind`, and keeps a proof that there is none.
    pub fn of<T>(outcome: Outcome<T>, kind: impl FnOnce(T) -> Answer) -> Outcome<Answer> {
        map(outcome, kind)
    }

    /// The schedule that does what was asked. A curve has several, and a deadline that is too early has none.
    pub fn schedule(&self) -> Option<&Schedule> {
        match self {
            Answer::Solution(solution) => Some(&solution.schedule),
            Answer::ByDeadline(_, ByDeadline::Met(plan)) | Answer::TimeThenCost(TimeThenCost { plan, .. }) => {
                Some(&plan.schedule)
            }
            Answer::ByDeadline(..) | Answer::Tradeoff(_) => None,
        }
    }
}

pub(super) fn map<T, U>(outcome: Outcome<T>, change: impl FnOnce(T) -> U) -> Outcome<U> {
    match outcome {
        Outcome::Solved(answer) => Outcome::Solved(change(answer)),
        Outcome::Infeasible(nodes) => Outcome::Infeasible(nodes),
        Outcome::NegativeCycle(arcs) => Outcome::NegativeCycle(arcs),
        _ => unreachable!("flowtime and flowtime-formats are released together"),
    }
}
