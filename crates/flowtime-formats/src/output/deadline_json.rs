//! The fields of the results that weigh cost against time.

use std::io;

use flowtime::{ByDeadline, CostCertificate, HorizonBound, Level, Network, Number, Plan, TimeThenCost, Tradeoff};

use super::answer::Answer;
use super::fields::{BoundFields, Fields, Kind, Status};
use super::json_reader::{Exact, ResultError, required};
use super::json_writer::{Object, write_numbers};
use super::solution_json;

pub(super) fn write_by_deadline(file: &mut Object, deadline: &Number, answer: &ByDeadline) -> io::Result<()> {
    match answer {
        ByDeadline::Met(plan) => {
            file.heading(Kind::Deadline, Status::of(plan.is_optimal()))?;
            write_plan(file, plan)
        }
        ByDeadline::TooEarly(quickest) => {
            file.heading(Kind::Deadline, Status::TooEarly)?;
            file.number("deadline", deadline)?;
            solution_json::write_fields(file, quickest)
        }
        _ => Err(io::Error::other("this kind of answer has no file format")),
    }
}

pub(super) fn read_by_deadline(mut file: Fields, network: &Network) -> Result<Answer, ResultError> {
    if file.status == Status::TooEarly {
        let deadline = required(file.deadline.take(), "deadline")?.0;
        return Ok(Answer::ByDeadline(deadline, ByDeadline::TooEarly(solution_json::read_fields(file, network)?)));
    }
    let plan = read_plan(file, network)?;
    Ok(Answer::ByDeadline(plan.deadline.clone(), ByDeadline::Met(plan)))
}

pub(super) fn write_time_then_cost(file: &mut Object, answer: &TimeThenCost) -> io::Result<()> {
    file.heading(Kind::TimeThenCost, Status::of(answer.is_optimal()))?;
    write_plan(file, &answer.plan)?;
    write_bound(file, "quickest", &answer.quickest)
}

pub(super) fn read_time_then_cost(mut file: Fields, network: &Network) -> Result<TimeThenCost, ResultError> {
    let (status, mut answer) = (file.status, TimeThenCost::default());
    answer.quickest = read_bound(*required(file.quickest.take(), "quickest")?, network)?;
    answer.plan = read_plan(file, network)?;
    status.check(answer.is_optimal(), || {
        format!("the deadline {} is not the lower bound {}", answer.plan.deadline, answer.quickest.lower_bound)
    })?;
    Ok(answer)
}

pub(super) fn write_tradeoff(file: &mut Object, curve: &Tradeoff) -> io::Result<()> {
    file.heading(Kind::Tradeoff, Status::of(curve.is_optimal()))?;
    file.list("points", &curve.points, |out, plan| write_numbers(out, [&plan.deadline, &plan.cost]))?;
    file.objects("plans", &curve.points, |entry, plan| {
        entry.value("status", &Status::of(plan.is_optimal()))?;
        write_plan(entry, plan)
    })?;
    write_bound(file, "quickest", &curve.quickest)?;
    write_bound(file, "cheapest", &curve.cheapest)
}

pub(super) fn read_tradeoff(file: Fields, network: &Network) -> Result<Tradeoff, ResultError> {
    let mut curve = Tradeoff::default();
    let plans = required(file.plans, "plans")?.into_iter().map(|plan| read_plan(plan, network));
    curve.points = plans.collect::<Result<_, _>>()?;
    curve.quickest = read_bound(*required(file.quickest, "quickest")?, network)?;
    curve.cheapest = read_bound(*required(file.cheapest, "cheapest")?, network)?;
    let points = required(file.points, "points")?;
    let stated = points.iter().map(|[Exact(horizon), Exact(cost)]| (horizon, cost));
    if !stated.eq(curve.points.iter().map(|plan| (&plan.deadline, &plan.cost))) {
        return Err(ResultError::Rejected("the \"points\" are not the deadlines and costs of the \"plans\"".into()));
    }
    file.status.check(curve.is_optimal(), || "a cost or an end of the curve is not at its bound".into())?;
    Ok(curve)
}

fn write_plan(file: &mut Object, plan: &Plan) -> io::Result<()> {
    file.number("deadline", &plan.deadline)?;
    file.number("cost", &plan.cost)?;
    file.number("horizon", &plan.horizon)?;
    file.number("cost_bound", &plan.cost_bound)?;
    plan.step.iter().try_for_each(|step| file.number("step", step))?;
    file.flag("integral", plan.integral)?;
    file.flow(&plan.schedule)?;
    file.object("certificate", |proof| {
        let CostCertificate { potentials, departure_potentials, .. } = &plan.certificate;
        proof.node_rows("levels", potentials, departure_potentials, |level| [&level.start, &level.value])
    })
}

fn read_plan(file: Fields, network: &Network) -> Result<Plan, ResultError> {
    let mut plan = Plan::default();
    plan.deadline = required(file.deadline, "deadline")?.0;
    plan.cost = required(file.cost, "cost")?.0;
    plan.horizon = required(file.horizon, "horizon")?.0;
    plan.cost_bound = required(file.cost_bound, "cost_bound")?.0;
    (plan.step, plan.integral) = (file.step.map(|step| step.0), file.integral);
    plan.schedule = required(file.flow, "flow")?.resolve(network)?;
    let level = |[start, value]: [_; 2]| Level { start, value };
    plan.certificate.potentials = file.certificate.levels.resolve(network, level)?;
    plan.certificate.departure_potentials = file.certificate.departure_levels.resolve(network, level)?;
    file.status.check(plan.is_optimal(), || match &plan.step {
        Some(step) => format!("transit times were rounded to a step of {step}"),
        None => format!("the cost {} is not the bound {}", plan.cost, plan.cost_bound),
    })?;
    Ok(plan)
}

fn write_bound(file: &mut Object, name: &str, bound: &HorizonBound) -> io::Result<()> {
    file.object(name, |fields| {
        fields.number("lower_bound", &bound.lower_bound)?;
        solution_json::write_certificate(fields, &bound.certificate)
    })
}

fn read_bound(fields: BoundFields, network: &Network) -> Result<HorizonBound, ResultError> {
    let mut bound = HorizonBound::default();
    bound.lower_bound = fields.lower_bound.0;
    bound.certificate = solution_json::read_certificate(fields.certificate, network)?;
    Ok(bound)
}
