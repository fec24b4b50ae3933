//! S_rho and its tests.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use tsentropy::{Bandwidth, BandwidthChoice, JointBandwidth, Series, SrhoOptions};

use crate::arguments::{Array, Draws, numbers, series};
use crate::output::{Output, Vector, test_result};
use crate::run::{Run, exception, parse};

#[derive(FromPyObject)]
enum BandwidthArgument {
    Selector(String),
    Fixed(f64, Option<f64>, Option<[[f64; 2]; 2]>),
}

impl BandwidthArgument {
    fn choice(&self) -> PyResult<BandwidthChoice> {
        match self {
            Self::Selector(name) => parse(name).map(BandwidthChoice::Selected),
            Self::Fixed(h_x, h_y, matrix) => {
                let joint = matrix.map(JointBandwidth::from_covariance).transpose();
                joint
                    .and_then(|joint| Bandwidth::new(*h_x, *h_y, joint))
                    .map(BandwidthChoice::Fixed)
                    .map_err(exception)
            }
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Estimator {
    max_lag: Option<usize>,
    bandwidth: Option<BandwidthArgument>,
    diagonal: bool,
    method: String,
    tol: f64,
    categorical: bool,
    stationary: bool,
    normalize: bool,
}

impl Estimator {
    fn options(&self) -> PyResult<SrhoOptions> {
        let bandwidth = self.bandwidth.as_ref().map(BandwidthArgument::choice).transpose()?;
        let options = SrhoOptions::default()
            .max_lag(self.max_lag)
            .bandwidth(bandwidth)
            .diagonal(self.diagonal);
        Ok(options
            .method(parse(&self.method)?)
            .tol(self.tol)
            .stationary(self.stationary)
            .normalize(self.normalize))
    }

    fn data(&self, x: &Array<'_>, y: Option<Array<'_>>) -> PyResult<(Series, Option<Series>)> {
        Ok((series(x, self.categorical)?, y.map(|y| series(&y, self.categorical)).transpose()?))
    }
}

#[pyfunction]
pub(crate) fn srho<'py>(
    py: Python<'py>,
    x: Array<'py>,
    y: Option<Array<'py>>,
    estimator: Estimator,
    run: Run,
) -> PyResult<(Vec<i64>, Vector<'py>)> {
    let ((x, y), options) = (estimator.data(&x, y)?, estimator.options()?);
    let result = run.call(py, |execution| tsentropy::srho(&x, y.as_ref(), &options, execution))?;
    Ok((result.lags, result.statistic.into_pyarray(py)))
}

#[pyfunction]
pub(crate) fn independence_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    y: Option<Array<'py>>,
    estimator: Estimator,
    draws: Draws<'py>,
    run: Run,
) -> Output<'py> {
    let ((x, y), options, resampling) =
        (estimator.data(&x, y)?, estimator.options()?, draws.resampling()?);
    test_result(
        py,
        run.call(py, |execution| {
            tsentropy::independence_test(&x, y.as_ref(), &options, &resampling, execution)
        })?,
    )
}

#[pyfunction]
pub(crate) fn nonlinearity_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    statistic: &str,
    estimator: Estimator,
    draws: Draws<'py>,
    run: Run,
) -> Output<'py> {
    let (x, statistic, options, resampling) =
        (numbers(&x)?, parse(statistic)?, estimator.options()?, draws.resampling()?);
    test_result(
        py,
        run.call(py, |execution| {
            tsentropy::nonlinearity_test(&x, statistic, &options, &resampling, execution)
        })?,
    )
}

#[pyfunction]
pub(crate) fn gaussian_srho<'py>(py: Python<'py>, rho: Array<'py>) -> PyResult<Vector<'py>> {
    let values: tsentropy::Result<Vec<f64>> =
        rho.as_slice()?.iter().map(|&rho| tsentropy::gaussian_srho(rho)).collect();
    Ok(values.map_err(exception)?.into_pyarray(py))
}
