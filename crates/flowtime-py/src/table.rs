//! Tables for Python: a dictionary with a list for each column.

use flowtime::Number;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::numbers::Form;

/// A column of numbers: its heading, and its value in a row.
pub type Measure<T> = (&'static str, fn(&T) -> Number);

pub fn add_measures<T>(table: &Bound<'_, PyDict>, measures: &[Measure<T>], rows: &[&T], exact: bool) -> PyResult<()> {
    let (py, form) = (table.py(), Form::of_table(exact));
    measures.iter().try_for_each(|(name, measure)| add_column(table, name, rows, |row| form.write(py, &measure(row))))
}

pub fn add_column<'py, T, V: IntoPyObject<'py>>(
    table: &Bound<'py, PyDict>,
    name: &str,
    rows: &[&T],
    cell: impl Fn(&T) -> PyResult<V>,
) -> PyResult<()> {
    table.py().check_signals()?;
    let column = PyList::empty(table.py());
    rows.iter().try_for_each(|row| column.append(cell(row)?))?;
    table.set_item(name, column)
}
