//! The fields of an earliest-arrival schedule.

use std::io;

use flowtime::{EarliestArrival, Network, Rise};

use super::fields::{Fields, Kind, Status};
use super::json_reader::{Exact, ResultError, required};
use super::json_writer::{Object, write_numbers};

pub(super) fn write(file: &mut Object, answer: &EarliestArrival) -> io::Result<()> {
    file.heading(Kind::EarliestArrival, Status::Optimal)?;
    file.number("horizon", &answer.horizon())?;
    answer.step.iter().try_for_each(|step| file.number("step", step))?;
    file.list("arrivals", &answer.arrivals, |out, (time, amount)| write_numbers(out, [time, amount]))?;
    file.flow(&answer.schedule)?;
    file.object("certificate", |proof| {
        proof.node_rows("rises", &answer.rises, &answer.departure_rises, |rise| [&rise.start, &rise.end, &rise.lead])
    })
}

pub(super) fn read(file: Fields, network: &Network) -> Result<EarliestArrival, ResultError> {
    let mut answer = EarliestArrival::default();
    let arrivals = required(file.arrivals, "arrivals")?.into_iter();
    answer.arrivals = arrivals.map(|[Exact(time), Exact(amount)]| (time, amount)).collect();
    answer.step = file.step.map(|step| step.0);
    answer.schedule = required(file.flow, "flow")?.resolve(network)?;
    let rise = |[start, end, lead]: [_; 3]| Rise { start, end, lead };
    answer.rises = file.certificate.rises.resolve(network, rise)?;
    answer.departure_rises = file.certificate.departure_rises.resolve(network, rise)?;
    let (stated, last) = (required(file.horizon, "horizon")?.0, answer.horizon());
    if stated != last {
        return Err(ResultError::Rejected(format!("the arrivals end at {last}, not at the horizon {stated}")));
    }
    Ok(answer)
}
