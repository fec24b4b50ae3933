//! Bandwidths, autoregressions, surrogates and data sets.

use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use tsentropy::datasets;

use crate::arguments::{Array, Draws, Fit, numbers};
use crate::output::Vector;
use crate::run::{Run, parse};

type Selected = (f64, Option<f64>, Option<[[f64; 2]; 2]>);

#[pyfunction]
pub(crate) fn select_bandwidth(
    py: Python<'_>,
    x: Array<'_>,
    y: Option<Array<'_>>,
    method: &str,
    diagonal: bool,
    run: Run,
) -> PyResult<Selected> {
    let (x, y, selector) = (numbers(&x)?, y.as_ref().map(numbers).transpose()?, parse(method)?);
    let chosen = run.call(py, |execution| {
        tsentropy::select_bandwidth(&x, y.as_ref(), selector, diagonal, execution)
    })?;
    Ok((chosen.h_x, chosen.h_y, chosen.joint.map(|joint| joint.covariance())))
}

/// The coefficients, variance, mean, intercept and residuals.
#[pyfunction]
pub(crate) fn fit_ar<'py>(
    py: Python<'py>,
    x: Array<'py>,
    settings: Fit,
    run: Run,
) -> PyResult<(Vector<'py>, f64, f64, f64, Vector<'py>)> {
    let (x, options) = (numbers(&x)?, settings.options()?);
    let fit = run.call(py, |execution| tsentropy::fit_ar(&x, &options, execution))?;
    Ok((
        fit.coefficients.into_pyarray(py),
        fit.variance,
        fit.mean,
        fit.intercept,
        fit.residuals.into_pyarray(py),
    ))
}

/// The surrogates, one after another.
#[pyfunction]
pub(crate) fn surrogates<'py>(
    py: Python<'py>,
    x: Array<'py>,
    draws: Draws<'py>,
    run: Run,
) -> PyResult<Vector<'py>> {
    let (x, resampling) = (numbers(&x)?, draws.resampling()?);
    Ok(run
        .call(py, |execution| tsentropy::surrogates(&x, &resampling, execution))?
        .into_values()
        .into_pyarray(py))
}

#[pyfunction]
pub(crate) fn dataset<'py>(py: Python<'py>, name: &str) -> PyResult<Vector<'py>> {
    let values: &[f64] = match name {
        "lynx" => &datasets::LYNX,
        "sunspots" => &datasets::SUNSPOTS,
        "airline" => &datasets::AIRLINE,
        _ => return Err(PyKeyError::new_err(name.to_owned())),
    };
    Ok(PyArray1::from_slice(py, values))
}
