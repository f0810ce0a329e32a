//! The fields of an earliest-arrival schedule.

use std::io;

use flowtime::{EarliestArrival, Network, Rise};
use serde::Serialize;

use super::fields::Fields;
use super::header::{Kind, Status};
use super::layout::OneLine;
use super::reading::{Exact, required};
use super::schedule::{ScheduleJson, read_schedule};
use super::writing::{Quoted, ResultFile, RowsByNode, Streamed, write_result};
use crate::output::result_error::ResultError;

#[derive(Serialize)]
struct EarliestArrivalJson<'a, Points> {
    horizon: Quoted<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Quoted<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortfall: Option<Quoted<'a>>,
    arrivals: Points,
    #[serde(flatten)]
    schedule: ScheduleJson<'a>,
    certificate: RisesJson<'a>,
}

#[derive(Serialize)]
struct RisesJson<'a> {
    rises: RowsByNode<'a, Rise, 3>,
    #[serde(skip_serializing_if = "RowsByNode::is_empty")]
    departure_rises: RowsByNode<'a, Rise, 3>,
}

pub(super) fn write(out: ResultFile, network: &Network, answer: &EarliestArrival) -> io::Result<()> {
    let horizon = answer.horizon();
    let rows =
        |items| RowsByNode { network, items, row: |rise: &Rise| [&rise.start, &rise.end, &rise.lead].map(Quoted) };
    let body = EarliestArrivalJson {
        horizon: Quoted(&horizon),
        step: answer.step.as_ref().map(Quoted),
        shortfall: (!answer.is_optimal()).then_some(Quoted(&answer.shortfall)),
        arrivals: Streamed(|| answer.arrivals.iter().map(|(time, amount)| OneLine([time, amount].map(Quoted)))),
        schedule: ScheduleJson(network, &answer.schedule),
        certificate: RisesJson { rises: rows(&answer.rises), departure_rises: rows(&answer.departure_rises) },
    };
    write_result(out, Kind::EarliestArrival, Status::of(answer.is_optimal()), body)
}

pub(super) fn read(file: Fields, network: &Network) -> Result<EarliestArrival, ResultError> {
    let mut answer = EarliestArrival::default();
    answer.shortfall = file.stated_shortfall()?;
    let arrivals = required(file.arrivals, "arrivals")?.into_iter();
    answer.arrivals = arrivals.map(|[Exact(time), Exact(amount)]| (time, amount)).collect();
    answer.step = file.step.map(|step| step.0);
    answer.schedule = read_schedule(file.flow, file.routes, network)?;
    let rise = |[start, end, lead]: [_; 3]| Rise { start, end, lead };
    answer.rises = file.certificate.rises.resolve(network, rise)?;
    answer.departure_rises = file.certificate.departure_rises.resolve(network, rise)?;
    let (stated, last) = (required(file.horizon, "horizon")?.0, answer.horizon());
    if stated != last {
        return Err(ResultError::Rejected(format!("the arrivals end at {last}, not at the horizon {stated}")));
    }
    Ok(answer)
}
