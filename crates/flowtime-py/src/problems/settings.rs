//! The keywords that all solvers share.

use std::time::Duration;

use flowtime::{Method, Number, Settings};
use pyo3::prelude::*;

use crate::errors::InputError;
use crate::numbers::exact;

/// Reads the `Settings` of `_problems.py`. What is left out or `None` keeps its default.
pub fn settings(keywords: &Bound<'_, pyo3::types::PyDict>) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        match name.extract::<String>()?.as_str() {
            "ignore_costs" => settings.ignore_costs = value.is_truthy()?,
            "integral" => settings.integral = value.is_truthy()?,
            "no_wait" => settings.no_wait = value.is_truthy()?,
            "gap" => settings.gap = not_negative(&value, "gap")?,
            "time_limit" => {
                let seconds = not_negative(&value, "time_limit")?.to_f64();
                settings.time_limit = Duration::try_from_secs_f64(seconds).ok();
            }
            "threads" => settings.threads = count(&value, "threads")?,
            "method" => settings.method = method(&value.to_string())?,
            name => unreachable!("Python passes no setting called {name}"),
        }
    }
    Ok(settings)
}

pub fn not_negative(value: &Bound<'_, PyAny>, name: &str) -> PyResult<Number> {
    let number = exact(value, name)?.0;
    if number.is_negative() {
        return Err(InputError::new_err(format!("{name} {number} is negative; it must be 0 or more")));
    }
    Ok(number)
}

pub fn count(value: &Bound<'_, PyAny>, name: &str) -> PyResult<usize> {
    value.extract().map_err(|_| InputError::new_err(format!("{name} {value:?} must be a whole number, 0 or more")))
}

fn method(name: &str) -> PyResult<Method> {
    match name {
        "auto" => Ok(Method::Auto),
        "submodular" => Ok(Method::Submodular),
        _ => Err(InputError::new_err(format!("method {name:?} is unknown; give \"auto\" or \"submodular\""))),
    }
}
