//! Cost against time: the least cost by a deadline, the cheapest of the quickest plans, and the curve between.
//!
//! These problems are NP-hard (Klinz and Woeginger), so they expand time. `planner` decides what must be expanded.

mod bound;
mod changing;
mod planner;
mod rounding;

use self::planner::Planner;
use crate::math::Number;
use crate::model::{
    ByDeadline, Error, Expansion, HorizonBound, Monitor, Network, Outcome, Plan, Settings, Solution, TimeThenCost,
    Tradeoff,
};

/// The most points between the ends of a curve.
const MAX_POINTS: usize = 10_000;

/// Finds the cheapest schedule that finishes by `deadline`, or the least horizon if none does.
///
/// Here and in [`time_then_cost`] and [`tradeoff`], [`Settings::gap`] is the share by which a cost may pass its
/// bound. If the work is stopped, the answer has the best schedules and bounds so far.
///
/// ```
/// use flowtime::{ByDeadline, Expansion, Network, Number, Settings};
///
/// let mut builder = Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// builder.arc(depot, shop, 2, 5, 1)?; // capacity, transit, cost
/// builder.arc(depot, shop, 9, 1, 4)?; // quicker, but dearer
/// builder.supply(depot, 7).supply(shop, -7);
/// let (network, deadline) = (builder.build()?, Number::ratio(13, 2));
///
/// let outcome = flowtime::solve_by_deadline(&network, &deadline, &Expansion::default(), &Settings::default(), &())?;
/// let Some(ByDeadline::Met(plan)) = outcome.solved() else { panic!("the deadline can be met") };
/// assert_eq!(plan.cost, Number::from(19));
/// # Ok::<(), flowtime::Error>(())
/// ```
pub fn solve_by_deadline(
    network: &Network,
    deadline: &Number,
    expansion: &Expansion,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome<ByDeadline>, Error> {
    if deadline.is_negative() {
        return Err(Error::Unsupported(format!("the deadline {deadline} is negative; it must be 0 or more")));
    }
    let usable = if settings.integral { deadline.floor() } else { deadline.clone() };
    Planner::new(network, settings, expansion, monitor)?.try_map(|mut planner| {
        Ok(match meet(&mut planner, &usable)? {
            ByDeadline::Met(plan) => ByDeadline::Met(Plan { deadline: deadline.clone(), ..plan }),
            too_early => too_early,
        })
    })
}

fn meet(planner: &mut Planner, deadline: &Number) -> Result<ByDeadline, Error> {
    match planner.cheapest(Some(deadline)) {
        Ok(cheapest) if cheapest.horizon <= *deadline => {
            return Ok(ByDeadline::Met(planner.unhurried(deadline, &cheapest)));
        }
        // Where changes make the least cost depend on time, its expansion may be larger than that of the deadline.
        Ok(_) | Err(Error::Stopped | Error::Unattainable { .. } | Error::TooLarge(_)) => {}
        Err(error) => return Err(error),
    }
    let known = match planner.quickest() {
        Ok(quickest) if quickest.lower_bound > *deadline => return Ok(ByDeadline::TooEarly(quickest)),
        Ok(quickest) if quickest.horizon <= *deadline => Some(quickest),
        Ok(_) => return Err(Error::Stopped),
        Err(Error::Unattainable { infimum, .. }) if infimum < *deadline => None,
        Err(error) => return Err(error),
    };
    Ok(ByDeadline::Met(planner.plan(deadline, known.as_ref().map(|known| (&known.schedule, &known.horizon)))?))
}

/// Finds the quickest way to move all supplies and, among the quickest, the cheapest.
///
/// With a step, the horizon is the least for the transit times rounded up.
pub fn time_then_cost(
    network: &Network,
    expansion: &Expansion,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome<TimeThenCost>, Error> {
    Planner::new(network, settings, expansion, monitor)?.try_map(|mut planner| {
        let quickest = planner.quickest()?;
        let cheapest = match planner.cheapest(None) {
            Err(Error::Stopped | Error::Unattainable { .. } | Error::TooLarge(_)) => None,
            cheapest => Some(cheapest?),
        };
        let plan = match (first_deadline(&mut planner, &quickest, cheapest.as_ref())?, cheapest) {
            (deadline, Some(cheapest)) if cheapest.horizon <= deadline => {
                planner.unhurried(&cheapest.horizon, &cheapest)
            }
            (deadline, _) => planner.plan(&deadline, Some((&quickest.schedule, &quickest.horizon)))?,
        };
        Ok(TimeThenCost { plan, quickest: HorizonBound::of(&quickest) })
    })
}

/// The least horizon; with a step the least that it allows, unless even the cheapest schedule is as quick.
fn first_deadline(planner: &mut Planner, quickest: &Solution, cheapest: Option<&Solution>) -> Result<Number, Error> {
    if cheapest.is_some_and(|cheapest| cheapest.horizon <= quickest.horizon) {
        return Ok(quickest.horizon.clone());
    }
    let coarse =
        planner.coarse_horizon()?.filter(|horizon| cheapest.is_none_or(|cheapest| *horizon < cheapest.horizon));
    Ok(coarse.unwrap_or_default().max(quickest.horizon.clone()))
}

/// Finds the least cost for deadlines from the least horizon to that of the cheapest schedule: both ends, and
/// `points` between them, which may be up to 10,000.
///
/// The points are spread evenly, and moved to whole steps where there are enough of those. There are fewer only if
/// the ends are the same, or if `integral` leaves too few whole times between them.
pub fn tradeoff(
    network: &Network,
    points: usize,
    expansion: &Expansion,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Outcome<Tradeoff>, Error> {
    if points > MAX_POINTS {
        return Err(Error::TooLarge(format!("{points} points are past the limit of {MAX_POINTS}; ask for fewer")));
    }
    Planner::new(network, settings, expansion, monitor)?.try_map(|mut planner| {
        let (quickest, cheapest) = (planner.quickest()?, planner.cheapest(None)?);
        let first = first_deadline(&mut planner, &quickest, Some(&cheapest))?;
        let deadlines = spread(first, &cheapest.horizon, points, planner.step(), settings.integral);
        let mut plans: Vec<Plan> = Vec::new();
        for deadline in &deadlines {
            let known =
                plans.last().map_or((&quickest.schedule, &quickest.horizon), |plan| (&plan.schedule, &plan.horizon));
            plans.push(planner.plan(deadline, Some(known))?);
        }
        plans.push(planner.unhurried(&cheapest.horizon, &cheapest));
        Ok(Tradeoff { points: plans, quickest: HorizonBound::of(&quickest), cheapest: HorizonBound::of(&cheapest) })
    })
}

/// `first` and `points` deadlines after it, all before `last`.
///
/// They lie on multiples of `step`, halved as often as needed, because whole steps halve a full expansion and let
/// each solve of one start from the flow before it.
fn spread(first: Number, last: &Number, points: usize, step: &Number, integral: bool) -> Vec<Number> {
    if first >= *last {
        return Vec::new();
    }
    let (spacing, mut unit) = ((last - &first) / Number::from(points + 1), step.clone());
    while unit > spacing && !integral {
        unit = unit / Number::from(2);
    }
    let nearest = |time: Number| (time / &unit + Number::ratio(1, 2)).floor() * &unit;
    let inner = (1..=points).map(|point| nearest(&first + &spacing * Number::from(point)));
    let mut deadlines: Vec<Number> = [first.clone()].into_iter().chain(inner).filter(|time| time < last).collect();
    deadlines.dedup();
    deadlines
}
