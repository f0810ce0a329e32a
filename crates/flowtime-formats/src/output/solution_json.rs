//! The fields of a solution: a schedule of least cost with a lower bound on its horizon.

use std::io;

use flowtime::{Certificate, Network, Solution};

use super::fields::{CertificateFields, Fields, Kind, Status};
use super::json_reader::{ResultError, find_nodes, required};
use super::json_writer::Object;

pub(super) fn write(file: &mut Object, solution: &Solution) -> io::Result<()> {
    file.heading(Kind::Solution, Status::of(solution.horizon == solution.lower_bound))?;
    write_fields(file, solution)
}

/// All but the kind and the status.
pub(super) fn write_fields(file: &mut Object, solution: &Solution) -> io::Result<()> {
    file.number("cost", &solution.cost)?;
    file.number("horizon", &solution.horizon)?;
    file.number("lower_bound", &solution.lower_bound)?;
    file.flag("ignore_costs", solution.ignores_costs)?;
    file.flag("integral", solution.integral)?;
    file.flow(&solution.schedule)?;
    write_certificate(file, &solution.certificate)
}

pub(super) fn write_certificate(file: &mut Object, certificate: &Certificate) -> io::Result<()> {
    file.object("certificate", |proof| {
        proof.node_map("potentials", &certificate.potentials)?;
        proof.nodes("terminals", &certificate.terminals)?;
        proof.times(&certificate.times, &certificate.departure_times)
    })
}

pub(super) fn read(file: Fields, network: &Network) -> Result<Solution, ResultError> {
    let (status, solution) = (file.status, read_fields(file, network)?);
    let Solution { horizon, lower_bound, .. } = &solution;
    status.check(horizon == lower_bound, || format!("the horizon {horizon} is not the lower bound {lower_bound}"))?;
    Ok(solution)
}

/// What [`write_fields`] wrote.
pub(super) fn read_fields(file: Fields, network: &Network) -> Result<Solution, ResultError> {
    let mut solution = Solution::default();
    solution.cost = required(file.cost, "cost")?.0;
    solution.horizon = required(file.horizon, "horizon")?.0;
    solution.lower_bound = required(file.lower_bound, "lower_bound")?.0;
    (solution.ignores_costs, solution.integral) = (file.ignore_costs, file.integral);
    solution.schedule = required(file.flow, "flow")?.resolve(network)?;
    solution.certificate = read_certificate(file.certificate, network)?;
    Ok(solution)
}

pub(super) fn read_certificate(proof: CertificateFields, network: &Network) -> Result<Certificate, ResultError> {
    let mut certificate = Certificate::default();
    certificate.potentials = proof.potentials.resolve(network)?;
    certificate.terminals = find_nodes(network, &proof.terminals)?;
    certificate.times = proof.times.resolve(network)?;
    certificate.departure_times = proof.departure_times.resolve(network)?;
    Ok(certificate)
}
