//! The job of `change_test`, and the sentences of its printout.

use pyo3::prelude::*;
use tsentropy::ChangeOptions;

use crate::convert::parse;
use crate::job::Job;
use crate::work::Call;

#[pyfunction]
#[pyo3(signature = (*, max_lag, at))]
pub(crate) fn change_test(max_lag: Option<usize>, at: Option<usize>) -> PyResult<Job> {
    let options = options!(ChangeOptions { max_lag, at });
    Ok(Job::new(move |Call { x, y, given, resampling, execution, .. }| match y {
        None => tsentropy::change_test(x, &options, resampling, execution),
        Some(y) => tsentropy::link_change_test(x, y, given, &options, resampling, execution),
    }))
}

#[pyfunction]
#[pyo3(signature = (*, part, lag, estimates, date, interval))]
pub(crate) fn change_sentence(
    part: &str,
    lag: Option<usize>,
    estimates: Option<(f64, f64)>,
    date: &str,
    interval: Option<(String, String)>,
) -> PyResult<String> {
    Ok(tsentropy::display::change::sentence((parse(part)?, lag), estimates, (date, interval)))
}
