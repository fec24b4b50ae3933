//! The tests against a normal limit. Their jobs draw nothing.

use pyo3::prelude::*;
use tsentropy::{BdsOptions, DeltaOptions};

use crate::convert::parse;
use crate::inference::Alternative;
use crate::job::Job;

#[pyfunction]
#[pyo3(signature = (*, min_dim, max_dim, epsilons, relative, marginal, convention))]
pub(crate) fn asymptotic_bds_test(
    min_dim: usize,
    max_dim: usize,
    epsilons: Vec<f64>,
    relative: bool,
    marginal: Option<String>,
    convention: &str,
) -> PyResult<Job> {
    let options = options!(BdsOptions { min_dim, max_dim, epsilons, relative, marginal });
    let convention = parse(convention)?;
    Ok(Job::new(move |call| {
        tsentropy::asymptotic_bds_test(call.x, &options, convention, call.execution)
    }))
}

#[pyfunction]
#[pyo3(signature = (*, max_lag, epsilon, relative, alternative))]
pub(crate) fn asymptotic_delta_test(
    max_lag: usize,
    epsilon: f64,
    relative: bool,
    alternative: Alternative,
) -> PyResult<Job> {
    let options = options!(DeltaOptions { max_lag, epsilon, relative, alternative });
    Ok(Job::new(move |call| tsentropy::asymptotic_delta_test(call.x, &options, call.execution)))
}
