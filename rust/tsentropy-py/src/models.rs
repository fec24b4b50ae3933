//! Autoregressions, surrogates, the correlation integral and the data sets.

use pyo3::exceptions::{PyBaseException, PyKeyError};
use pyo3::prelude::*;
use tsentropy::{ArOptions, datasets};

use crate::convert::{Vector, vector};
use crate::exceptions::warnings;
use crate::job::Job;
use crate::run::Run;
use crate::series::Series;

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct ArFit {
    coefficients: Vector,
    variance: f64,
    mean: f64,
    intercept: f64,
    residuals: Vector,
    converged: bool,
    warnings: Vec<Py<PyBaseException>>,
}

#[pyfunction]
#[pyo3(signature = (x, run, *, method, max_order))]
pub(crate) fn fit_ar(
    py: Python<'_>,
    x: &Series,
    run: &Run,
    method: String,
    max_order: Option<usize>,
) -> PyResult<ArFit> {
    let x = x.shared();
    let options = options!(ArOptions { method, max_order });
    let fit = run.call(py, |execution| tsentropy::fit_ar(&x, &options, execution))?;
    Ok(ArFit {
        converged: fit.converged,
        warnings: warnings(py, fit.warning().as_slice()),
        coefficients: vector(py, fit.coefficients),
        variance: fit.variance,
        mean: fit.mean,
        intercept: fit.intercept,
        residuals: vector(py, fit.residuals),
    })
}

#[pyfunction]
pub(crate) fn surrogates() -> Job {
    Job::new(move |call| tsentropy::surrogates(call.x, call.resampling, call.execution))
}

#[pyfunction]
#[pyo3(signature = (x, run, *, dim, epsilon, relative))]
pub(crate) fn correlation_integral(
    py: Python<'_>,
    x: &Series,
    run: &Run,
    dim: usize,
    epsilon: f64,
    relative: bool,
) -> PyResult<f64> {
    let x = x.shared();
    run.call(py, |execution| tsentropy::correlation_integral(&x, dim, epsilon, relative, execution))
}

#[pyfunction]
pub(crate) fn dataset(py: Python<'_>, name: &str) -> PyResult<Vector> {
    let values: &[f64] = match name {
        "lynx" => &datasets::LYNX,
        "sunspots" => &datasets::SUNSPOTS,
        "airline" => &datasets::AIRLINE,
        "nile" => &datasets::NILE,
        _ => return Err(PyKeyError::new_err(name.to_owned())),
    };
    Ok(vector(py, values.to_vec()))
}
