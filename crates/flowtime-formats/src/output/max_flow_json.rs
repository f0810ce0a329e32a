//! The fields of a maximum flow over time.

use std::io;

use flowtime::{MaxFlow, Network};

use super::fields::{Fields, Kind, Status};
use super::json_reader::{ResultError, required};
use super::json_writer::Object;

pub(super) fn write(file: &mut Object, flow: &MaxFlow) -> io::Result<()> {
    file.heading(Kind::MaxFlow, Status::Optimal)?;
    file.number("value", &flow.value)?;
    file.number("horizon", &flow.cut.horizon)?;
    file.flag("within_supplies", flow.within_supplies)?;
    file.flow(&flow.schedule)?;
    file.object("certificate", |proof| proof.times(&flow.cut.times, &flow.cut.departure_times))
}

pub(super) fn read(file: Fields, network: &Network) -> Result<MaxFlow, ResultError> {
    let mut flow = MaxFlow::default();
    flow.value = required(file.value, "value")?.0;
    flow.within_supplies = file.within_supplies;
    flow.schedule = required(file.flow, "flow")?.resolve(network)?;
    flow.cut.horizon = required(file.horizon, "horizon")?.0;
    flow.cut.times = file.certificate.times.resolve(network)?;
    flow.cut.departure_times = file.certificate.departure_times.resolve(network)?;
    Ok(flow)
}
