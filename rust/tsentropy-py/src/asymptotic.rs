//! The tests against a normal limit. Their jobs draw nothing.

use pyo3::prelude::*;
use tsentropy::{BdsOptions, DeltaOptions};

use crate::convert::parse;
use crate::job::Job;
use crate::series::Series;

#[pyfunction]
#[pyo3(signature = (x, *, max_dim, epsilons, relative, marginal, convention))]
pub(crate) fn asymptotic_bds_test(
    x: &Series,
    max_dim: usize,
    epsilons: Vec<f64>,
    relative: bool,
    marginal: Option<String>,
    convention: &str,
) -> PyResult<Job> {
    let x = x.shared();
    let options = options!(BdsOptions { max_dim, epsilons, relative, marginal });
    let convention = parse(convention)?;
    Ok(Job::new(move |call| {
        tsentropy::asymptotic_bds_test(&x, &options, convention, call.execution)
    }))
}

#[pyfunction]
#[pyo3(signature = (x, *, max_lag, epsilon, relative))]
pub(crate) fn asymptotic_delta_test(
    x: &Series,
    max_lag: usize,
    epsilon: f64,
    relative: bool,
) -> PyResult<Job> {
    let x = x.shared();
    let options = options!(DeltaOptions { max_lag, epsilon, relative });
    Ok(Job::new(move |call| tsentropy::asymptotic_delta_test(&x, &options, call.execution)))
}
