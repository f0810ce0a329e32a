//! The fields of a maximum flow over time.

use std::io;

use flowtime::{MaxFlow, Network};
use serde::Serialize;

use super::fields::Fields;
use super::header::{Kind, Status};
use super::reading::required;
use super::schedule::{ScheduleJson, read_schedule};
use super::writing::{CutTimes, Quoted, ResultFile, is_false, write_result};
use crate::output::result_error::ResultError;

#[derive(Serialize)]
struct MaxFlowJson<'a> {
    value: Quoted<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortfall: Option<Quoted<'a>>,
    horizon: Quoted<'a>,
    #[serde(skip_serializing_if = "is_false")]
    within_supplies: bool,
    #[serde(flatten)]
    schedule: ScheduleJson<'a>,
    certificate: CutTimes<'a>,
}

pub(super) fn write(out: ResultFile, network: &Network, flow: &MaxFlow) -> io::Result<()> {
    let body = MaxFlowJson {
        value: Quoted(&flow.value),
        shortfall: (!flow.is_optimal()).then_some(Quoted(&flow.shortfall)),
        horizon: Quoted(&flow.cut.horizon),
        within_supplies: flow.within_supplies,
        schedule: ScheduleJson(network, &flow.schedule),
        certificate: CutTimes::new(network, &flow.cut.times, &flow.cut.departure_times),
    };
    write_result(out, Kind::MaxFlow, Status::of(flow.is_optimal()), body)
}

pub(super) fn read(file: Fields, network: &Network) -> Result<MaxFlow, ResultError> {
    let mut flow = MaxFlow::default();
    flow.shortfall = file.stated_shortfall()?;
    flow.value = required(file.value, "value")?.0;
    flow.within_supplies = file.within_supplies;
    flow.schedule = read_schedule(file.flow, file.routes, network)?;
    flow.cut.horizon = required(file.horizon, "horizon")?.0;
    flow.cut.times = file.certificate.times.resolve(network)?;
    flow.cut.departure_times = file.certificate.departure_times.resolve(network)?;
    Ok(flow)
}
