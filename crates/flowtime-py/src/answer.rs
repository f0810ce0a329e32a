//! What Python can do with the answer to any problem.

use std::io::{self, Write};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc as Shared;

use flowtime::{ArcId, Error};
use flowtime_formats::write_whole;
use flowtime_report::Options;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors;
use crate::network::Network;
use crate::problems::no_schedule::NoSchedule;
use crate::schedule::Schedule;

/// The answer to one kind of problem.
pub trait Answer: Send + Sync {
    /// The name by which Python picks its class.
    fn kind(&self) -> &'static str;

    /// The few values that Python reads at once.
    fn figures(&self, network: &flowtime::Network, figures: &Bound<'_, PyDict>) -> PyResult<()>;

    /// The larger values, which Python asks for when the user does.
    fn details(&self, _network: &flowtime::Network, _details: &Bound<'_, PyDict>, _exact: bool) -> PyResult<()> {
        Ok(())
    }

    fn describe(&self, network: &flowtime::Network) -> String;

    fn write_json(&self, network: &flowtime::Network, out: &mut dyn Write) -> io::Result<()>;

    /// Writes the HTML page, if this kind of answer has one.
    fn write_report(&self, _network: &flowtime::Network, _options: &Options, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "this kind of result has no page"))
    }

    fn schedule(&self) -> Option<&flowtime::Schedule> {
        None
    }

    /// The arcs that a map marks as the bottleneck.
    fn cut_arcs(&self, _network: &flowtime::Network) -> Vec<ArcId> {
        Vec::new()
    }
}

/// An outcome that is known to be solved. The writers take it whole, and everything else takes what is inside.
pub struct Solved<T>(flowtime::Outcome<T>);

impl<T> Solved<T> {
    pub fn outcome(&self) -> &flowtime::Outcome<T> {
        &self.0
    }
}

impl<T> Deref for Solved<T> {
    type Target = T;
    fn deref(&self) -> &T {
        let flowtime::Outcome::Solved(answer) = &self.0 else { unreachable!("`Outcome::new` checks the kind") };
        answer
    }
}

/// An answer with the network that it is about.
#[pyclass(frozen, module = "flowtime._native")]
pub struct Outcome {
    network: Shared<flowtime::Network>,
    answer: Shared<dyn Answer>,
}

impl Outcome {
    pub fn new<T: 'static>(network: &Network, outcome: flowtime::Outcome<T>) -> Outcome
    where
        Solved<T>: Answer,
    {
        let answer: Shared<dyn Answer> = match NoSchedule::of(&outcome) {
            Some(proof) => Shared::new(proof),
            None => Shared::new(Solved(outcome)),
        };
        Outcome { network: network.0.clone(), answer }
    }

    /// The outcome of `work`, which runs without the GIL.
    pub fn of<T: Send + 'static>(
        py: Python<'_>,
        network: &Network,
        work: impl FnOnce(&flowtime::Network) -> Result<flowtime::Outcome<T>, Error> + Send,
    ) -> PyResult<Outcome>
    where
        Solved<T>: Answer,
    {
        Ok(Outcome::new(network, py.detach(|| work(&network.0)).map_err(errors::of_library)?))
    }
}

#[pymethods]
impl Outcome {
    fn kind(&self) -> &'static str {
        self.answer.kind()
    }

    fn figures<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let figures = PyDict::new(py);
        self.answer.figures(&self.network, &figures).map(|()| figures)
    }

    fn details<'py>(&self, py: Python<'py>, exact: bool) -> PyResult<Bound<'py, PyDict>> {
        let details = PyDict::new(py);
        self.answer.details(&self.network, &details, exact).map(|()| details)
    }

    fn schedule(&self) -> Option<Schedule> {
        Schedule::of(&self.network, &self.answer)
    }

    fn describe(&self, py: Python<'_>) -> String {
        py.detach(|| self.answer.describe(&self.network))
    }

    fn json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| self.answer.write_json(&self.network, &mut bytes))?;
        Ok(bytes)
    }

    fn write_json(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        write_file(py, &path, |out| self.answer.write_json(&self.network, out))
    }

    fn write_report(&self, py: Python<'_>, path: PathBuf, title: String) -> PyResult<()> {
        let mut options = Options::default();
        options.title = title;
        write_file(py, &path, |out| self.answer.write_report(&self.network, &options, out))
    }
}

/// Writes a file whole or not at all, without the GIL.
pub fn write_file(
    py: Python<'_>,
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
) -> PyResult<()> {
    py.detach(|| write_whole(path, fill)).map_err(|error| errors::of_writing(path, error))
}
