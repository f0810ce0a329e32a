//! What the three problems share: the ends of the curve, and a plan for a deadline between.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::bound::CostBound;
use super::changing;
use super::rounding::{round_step, rounded};
use crate::math::{Big, Number, StepFunction};
use crate::model::{
    Control, CostCertificate, Error, Expansion, Monitor, Network, Outcome, Plan, Progress, Schedule, Setting, Settings,
    Solution,
};
use crate::over_time::{BoundedCost, Expander, Goal, Refined};
use crate::plan::{lift_flows, tidy, without_waits};
use crate::problems::solve::solve_with;

/// For the first of this many parts of a time limit, no time goes into schedules that are not the cheapest.
const CALM_SHARE: u32 = 10;

/// A schedule and its horizon.
type Timed<'a> = (&'a Schedule, &'a Number);

/// Transit times rounded up.
struct RoundedUp {
    network: Network,
    expander: Expander,
    /// The horizon of a quickest schedule there, once it is asked for; `None` inside if there is none to be had.
    horizon: Option<Option<Number>>,
}

pub(super) struct Planner<'a> {
    network: &'a Network,
    settings: &'a Settings,
    expansion: &'a Expansion,
    control: Control<'a>,
    hurry_from: Option<Instant>,
    /// Proves the bounds: on the network itself, or with a step on its transit times rounded down.
    expander: Expander,
    /// Gives the schedules if a step changes some transit time.
    coarse: Option<RoundedUp>,
}

impl<'a> Planner<'a> {
    pub fn new(
        network: &'a Network,
        settings: &'a Settings,
        expansion: &'a Expansion,
        monitor: &'a dyn Monitor,
    ) -> Result<Outcome<Planner<'a>>, Error> {
        check_settings(settings, expansion)?;
        let control = Control::new(monitor, settings.time_limit);
        let hurry_from = settings.time_limit.and_then(|limit| Instant::now().checked_add(limit / CALM_SHARE));
        let expander = |network: &Network| Expander::new(network, settings.integral, control);
        let planner =
            |expander, coarse| Planner { network, settings, expansion, control, hurry_from, expander, coarse };
        if network.is_changing() {
            let checked = changing::check_network(network, settings, expansion, control)?;
            return checked.try_then(|()| Ok(expander(network)?.map(|expander| planner(expander, None))));
        }
        let changes = |step: &&Number| network.arcs().iter().any(|arc| !(&arc.transit / *step).is_integer());
        let Some(step) = expansion.step.as_ref().filter(changes) else {
            return expander(network)?.try_map(|expander| Ok(planner(expander, None)));
        };
        expander(&rounded(network, step, Number::floor))?.try_map(|below| {
            let network = rounded(network, step, Number::ceil);
            let expander = expander(&network)?.solved().expect(SOLVABLE);
            Ok(planner(below, Some(RoundedUp { network, expander, horizon: None })))
        })
    }

    /// The quickest of the cheapest schedules. It may give up once that is known to miss `deadline`.
    pub fn cheapest(&self, deadline: Option<&Number>) -> Result<Solution, Error> {
        self.solve(self.network, false, deadline)
    }

    /// A quickest schedule at any cost.
    pub fn quickest(&self) -> Result<Solution, Error> {
        self.solve(self.network, true, None)
    }

    fn solve(&self, network: &Network, ignore_costs: bool, deadline: Option<&Number>) -> Result<Solution, Error> {
        // Of the rounded network only the horizon is wanted.
        let is_untidy = !std::ptr::eq(network, self.network);
        let memory_limit = Some(self.expansion.memory_limit);
        let settings = Settings {
            ignore_costs,
            time_limit: None,
            memory_limit,
            is_untidy,
            gap: Number::ZERO,
            ..self.settings.clone()
        };
        let watch = InnerMonitor { control: self.control, deadline, missed: AtomicBool::new(false) };
        Ok(solve_with(network, &settings, &watch)?.solved().expect(SOLVABLE))
    }

    /// With transit times rounded up, a horizon that can be met: the least, unless the work was stopped.
    pub fn coarse_horizon(&mut self) -> Result<Option<Number>, Error> {
        let Some(coarse) = &self.coarse else { return Ok(None) };
        let horizon = match &coarse.horizon {
            Some(known) => known.clone(),
            None => match self.solve(&coarse.network, true, None) {
                Ok(solution) => Some(solution.horizon),
                Err(Error::Unattainable { infimum, .. }) => Some(infimum + coarse.expander.step() / Number::from(2)),
                Err(Error::Stopped) => None,
                Err(error) => return Err(error),
            },
        };
        self.coarse.iter_mut().for_each(|coarse| coarse.horizon = Some(horizon.clone()));
        Ok(horizon)
    }

    /// A time of which the expansions' transit times are multiples.
    pub fn step(&self) -> &Number {
        self.expansion.step.as_ref().filter(|_| self.coarse.is_some()).unwrap_or(self.expander.step())
    }

    /// The plan of a cheapest schedule that meets `deadline`.
    pub fn unhurried(&self, deadline: &Number, cheapest: &Solution) -> Plan {
        let bound = match &cheapest.certificate.over_time {
            Some(proof) => {
                CostBound { value: cheapest.cost.clone(), certificate: CostCertificate::of_prices(proof.cost.clone()) }
            }
            None => CostBound::of(self.network, &self.expander.static_bound(), deadline),
        };
        let plan = self.assemble(deadline, (&cheapest.schedule, &cheapest.horizon), bound);
        Plan { step: None, ..plan }
    }

    /// The plan for a `deadline` that can be met. `known` meets it, and stands in if nothing cheaper is found.
    pub fn plan(&mut self, deadline: &Number, known: Option<Timed>) -> Result<Plan, Error> {
        let (network, settings, control) = (self.network, self.settings, self.control);
        control.report("expanding time", None, None);
        let is_in_reach = self.coarse_horizon()?.is_some_and(|horizon| horizon <= *deadline);
        let (slot_size, known_cost) =
            (self.expander.slot_size() as u64, known.map(|(schedule, _)| schedule.cost(network)));
        let goal = Goal {
            deadline,
            gap: &settings.gap,
            known_cost: known_cost.as_ref(),
            hurry_from: self.hurry_from,
            memory_limit: self.expansion.memory_limit,
            advice: &|copies| advice(network, settings, deadline, copies / slot_size, control),
        };
        let finish = |mut found: BoundedCost| {
            (tidy_plan(network, &mut found, settings, control), CostBound::of(network, &found, deadline))
        };
        let (found, bound) = settings.in_threads(|| match &mut self.coarse {
            None if network.is_changing() => {
                let full_size = changing::size(network, deadline, settings).ok();
                let Refined { best, wants_full } = self.expander.refine(goal, full_size, control)?;
                match wants_full.then(|| changing::plan(network, deadline, settings, control)) {
                    None | Some(Err(Error::Stopped)) => Ok(finish(best)),
                    Some(planned) => planned.map(|(found, bound)| (Some(found), bound)),
                }
            }
            None => self.expander.solve(goal, control).map(finish),
            Some(RoundedUp { network: rounded, expander, .. }) => {
                let found = is_in_reach.then(|| expander.solve(goal, control)).transpose()?;
                let found = found.and_then(|mut found| tidy_plan(rounded, &mut found, settings, control));
                let found = found.map(|(schedule, horizon)| (schedule.with_early_arrivals(rounded, network), horizon));
                let below = self.expander.solve(Goal { hurry_from: None, ..goal }, control)?;
                Ok((found, CostBound::of(network, &below, deadline)))
            }
        })?;
        let candidates = found.iter().map(|(schedule, horizon)| (schedule, horizon)).chain(known);
        match candidates.min_by_key(|(schedule, _)| schedule.cost(self.network)) {
            Some(best) => Ok(self.assemble(deadline, best, bound)),
            None if control.check().is_err() => Err(Error::Stopped),
            None => Err(Error::Unsupported(format!(
                "with transit times rounded up, no schedule was found for the deadline {deadline}; use a smaller step"
            ))),
        }
    }

    fn assemble(&self, deadline: &Number, (schedule, horizon): Timed, bound: CostBound) -> Plan {
        Plan {
            deadline: deadline.clone(),
            cost: schedule.cost(self.network),
            horizon: horizon.clone(),
            cost_bound: bound.value,
            schedule: schedule.clone(),
            certificate: bound.certificate,
            step: self.expansion.step.clone(),
            integral: self.settings.integral,
        }
    }
}

/// How to get to `deadline` in no more than `slots` slots, at two for each step and one for the last part.
fn advice(network: &Network, settings: &Settings, deadline: &Number, slots: u64, control: Control) -> String {
    let limit = control.monitor.name_of(&Setting::MemoryLimit);
    if network.is_changing() {
        return format!("round all times to a coarser unit, or raise {limit}");
    } else if slots < 3 {
        return format!("raise {limit}");
    }
    let step = control.monitor.name_of(&Setting::Step(round_step(&(deadline / Number::from((slots - 1) / 2)))));
    let condition = if settings.integral || settings.no_wait { ", without integral or no-wait" } else { "" };
    format!("{step} would fit{condition}, or raise {limit}")
}

/// Takes the flow that was `found`, and returns its tidy schedule and its horizon.
///
/// There is none if the work is stopped while flow still waits that must not.
fn tidy_plan(
    network: &Network,
    found: &mut BoundedCost,
    settings: &Settings,
    control: Control,
) -> Option<(Schedule, Number)> {
    let (scaled, flow) = (&found.scaled, found.flow.take()?);
    control.report("tidying the schedule", None, None);
    let rates = flow.iter().flat_map(StepFunction::breakpoints).map(|(_, rate)| rate.ceil().numerator());
    let ample = rates.fold(Big::ONE, Big::max);
    let component = scaled.component(&ample);
    let mut routed = tidy(&component, flow, settings, control);
    // Tidying gives up on a flow with too many waits, and then leaves it without routes.
    if settings.no_wait && routed.journeys.is_none() {
        routed.inflows = without_waits(&component, &routed.inflows, usize::MAX, control).ok()??;
    }
    let real = scaled.arcs.iter().zip(&routed.inflows).filter(|(arc, _)| !scaled.is_spare(arc));
    let arrivals = real.filter_map(|(arc, inflow)| Some(inflow.end()? + Number::from_big(arc.transit.clone())));
    let horizon = arrivals.max().unwrap_or_default() * &scaled.units.step;
    Some((lift_flows(network, scaled, [(routed, scaled.arcs.iter().map(|arc| arc.origin).collect())]), horizon))
}

const SOLVABLE: &str = "transit times and ignored costs do not change that a cheapest flow exists";

fn check_settings(settings: &Settings, expansion: &Expansion) -> Result<(), Error> {
    let fault = match &expansion.step {
        _ if settings.ignore_costs => "costs cannot be ignored when they are weighed against time; drop that choice",
        _ if settings.partial => {
            "the setting partial does not apply to deadlines; make the sinks due, and solve without one"
        }
        _ if settings.gap.is_negative() => "the gap is negative; it must be 0 or more",
        Some(step) if !step.is_positive() => "the step is not positive; it must be more than 0",
        Some(_) if settings.no_wait => "with a step, flow arrives early and waits; drop the step or allow waiting",
        Some(_) if settings.integral => "with a step, rates need not be whole; drop the step or allow fractions",
        _ => return Ok(()),
    };
    Err(Error::Unsupported(fault.into()))
}

/// Holds an inner solve to the outer time limit, and stops it once its lower bound is after `deadline`.
struct InnerMonitor<'a> {
    control: Control<'a>,
    deadline: Option<&'a Number>,
    missed: AtomicBool,
}

impl Monitor for InnerMonitor<'_> {
    fn progress(&self, progress: &Progress) {
        if progress.lower_bound.as_ref().zip(self.deadline).is_some_and(|(bound, deadline)| bound > deadline) {
            self.missed.store(true, Ordering::Relaxed);
        }
        self.control.monitor.progress(progress);
    }

    fn name_of(&self, setting: &Setting) -> String {
        self.control.monitor.name_of(setting)
    }

    fn should_stop(&self) -> bool {
        self.missed.load(Ordering::Relaxed) || self.control.check().is_err()
    }
}
