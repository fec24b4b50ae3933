//! The tests that need more than one series.

use pyo3::prelude::*;
use tsentropy::{GrangerOptions, InnovationOptions};

use crate::job::Job;
use crate::work::Call;

#[pyfunction]
pub(crate) fn conditional_test() -> Job {
    Job::new(|call @ Call { x, given, resampling, execution, .. }| {
        tsentropy::conditional_test(x, call.second()?, given, resampling, execution)
    })
}

#[pyfunction]
#[pyo3(signature = (*, max_lag, order))]
pub(crate) fn granger_test(max_lag: Option<usize>, order: Option<usize>) -> PyResult<Job> {
    let options = options!(GrangerOptions { max_lag, order });
    Ok(Job::new(move |call @ Call { x, given, resampling, execution, .. }| {
        tsentropy::granger_test(x, call.second()?, given, &options, resampling, execution)
    }))
}

#[pyfunction]
#[pyo3(signature = (*, max_lag, max_order))]
pub(crate) fn pair_innovation_test(
    max_lag: Option<usize>,
    max_order: Option<usize>,
) -> PyResult<Job> {
    let options = options!(InnovationOptions { max_lag, max_order });
    Ok(Job::new(move |call @ Call { x, resampling, execution, .. }| {
        tsentropy::pair_innovation_test(x, call.second()?, &options, resampling, execution)
    }))
}
