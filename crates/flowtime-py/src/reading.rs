//! Networks from files, and the rule for the streets of an OSMnx graph.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use flowtime_formats::{DecimalMark, ReadOptions, TimeUnit, street_arc};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{self, InputError};
use crate::network::{Network, balance, located};
use crate::numbers::{self, Exact, exact};

/// A network, the notes and the warnings of its reading, and the exception to raise if its supplies must balance.
type Reading = (Network, Vec<String>, Vec<String>, Option<PyErr>);
/// Vehicles per second, seconds, and whether the lanes and the speed were assumed.
type Street = (Option<Exact>, Exact, bool, bool);

/// Reads the network at `path`. Supplies that do not balance become limits.
#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, keywords: &Bound<'_, PyDict>) -> PyResult<Reading> {
    let mut options = options(keywords)?;
    options.allow_imbalance = true;
    let instance = py.detach(|| flowtime_formats::read(&path, &options)).map_err(errors::of_reading)?;
    let warnings = instance.warnings.into_iter().map(errors::with_keywords).collect();
    Ok((Network(instance.network.into()), instance.notes, warnings, instance.imbalance.map(errors::of_reading)))
}

/// The street that each edge's attributes describe.
#[pyfunction]
pub fn streets(
    edges: Vec<BTreeMap<String, String>>,
    keywords: &Bound<'_, PyDict>,
    locate: &Bound<'_, PyAny>,
) -> PyResult<Vec<Street>> {
    let options = options(keywords)?;
    let measure = |(index, edge): (usize, &BTreeMap<String, String>)| {
        let street = street_arc(|name| edge.get(name).map(String::as_str), &options)
            .map_err(|error| located(locate, index, &errors::with_keywords(error.to_string())))?;
        let capacity = street.capacity.finite().map(Exact::from);
        Ok((capacity, Exact(street.transit), street.lanes_assumed, street.speed_assumed))
    };
    edges.iter().enumerate().map(measure).collect()
}

/// The seconds in a unit such as `min` or `10s`. An error calls it `name`.
#[pyfunction]
pub fn seconds(unit: &Bound<'_, PyAny>, name: &str) -> PyResult<Exact> {
    Ok(parsed::<TimeUnit>(unit, name)?.seconds().into())
}

fn options(keywords: &Bound<'_, PyDict>) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        set(&mut options, &name.extract::<String>()?, &value).map_err(|error| {
            match error.is_instance_of::<PyTypeError>(keywords.py()) {
                true => PyTypeError::new_err(format!("{name}: {}", error.value(keywords.py()))),
                false => error,
            }
        })?;
    }
    Ok(options)
}

fn set(options: &mut ReadOptions, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    macro_rules! fields {
        ($($field:ident)* => $read:expr) => {
            $(if name == stringify!($field) {
                options.$field = $read;
                return Ok(());
            })*
        };
    }
    fields!(supplies trips coordinates sinks undirected cost encoding arcs_sheet nodes_sheet => value.extract()?);
    fields!(from_column to_column capacity_column transit_column id_column => value.extract()?);
    fields!(node_column supply_column demand_column => value.extract()?);
    fields!(time_unit capacity_per length_unit speed_unit => Some(parsed(value, name)?));
    fields!(round_transit lane_capacity default_lanes default_speed => Some(exact(value, name)?.0));
    fields!(balance => balance(&value.to_string())?);
    fields!(decimal => Some(decimal_mark(&value.to_string())?));
    fields!(supply => {
        let supplies: Vec<(String, Exact)> = value.extract()?;
        supplies.into_iter().map(|(node, Exact(amount))| (node, amount)).collect()
    });
    fields!(default_capacity => {
        Some(numbers::capacity(value).map_err(|fault| InputError::new_err(format!("{name} {fault}")))?)
    });
    Err(PyTypeError::new_err("there is no such keyword for reading a file"))
}

fn parsed<T: FromStr<Err: Display>>(value: &Bound<'_, PyAny>, name: &str) -> PyResult<T> {
    value.to_string().parse().map_err(|fault| InputError::new_err(format!("{name}: {fault}")))
}

fn decimal_mark(name: &str) -> PyResult<DecimalMark> {
    match name {
        "point" => Ok(DecimalMark::Point),
        "comma" => Ok(DecimalMark::Comma),
        _ => Err(InputError::new_err(format!("decimal {name:?} is unknown; give \"point\" or \"comma\""))),
    }
}
