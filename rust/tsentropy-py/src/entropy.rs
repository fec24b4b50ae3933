//! S_rho, its bandwidths and its tests.

use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use tsentropy::{BandwidthChoice, JointBandwidth};

use crate::convert::{Array, Vector, parse, vector};
use crate::exceptions::{exception, warnings};
use crate::job::Job;
use crate::run::Run;
use crate::series::Series;

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Bandwidth {
    h_x: f64,
    h_y: Option<f64>,
    covariance: Option<[[f64; 2]; 2]>,
}

#[pymethods]
impl Bandwidth {
    #[new]
    #[pyo3(signature = (*, h_x, h_y, covariance))]
    fn new(h_x: f64, h_y: Option<f64>, covariance: Option<[[f64; 2]; 2]>) -> Self {
        Self { h_x, h_y, covariance }
    }
}

impl Bandwidth {
    fn in_crate(&self) -> tsentropy::Result<tsentropy::Bandwidth> {
        let joint = self.covariance.map(JointBandwidth::from_covariance).transpose()?;
        tsentropy::Bandwidth::new(self.h_x, self.h_y, joint)
    }
}

#[derive(FromPyObject)]
enum SelectorOrFixed {
    Selector(String),
    Fixed(Py<Bandwidth>),
}

impl SelectorOrFixed {
    fn in_crate(&self) -> PyResult<BandwidthChoice> {
        Ok(match self {
            Self::Selector(name) => BandwidthChoice::Selected(parse(name)?),
            Self::Fixed(fixed) => {
                BandwidthChoice::Fixed(fixed.get().in_crate().map_err(exception)?)
            }
        })
    }
}

#[pyclass(frozen, module = "tsentropy._core")]
pub(crate) struct SrhoOptions(tsentropy::SrhoOptions);

#[pymethods]
impl SrhoOptions {
    #[new]
    #[pyo3(signature = (*, max_lag, bandwidth, diagonal, method, tol, stationary, normalize))]
    fn new(
        max_lag: Option<usize>,
        bandwidth: SelectorOrFixed,
        diagonal: bool,
        method: String,
        tol: f64,
        stationary: bool,
        normalize: bool,
    ) -> PyResult<Self> {
        let options = options!(tsentropy::SrhoOptions {
            max_lag,
            diagonal,
            method,
            tol,
            stationary,
            normalize
        });
        Ok(Self(options.bandwidth(bandwidth.in_crate()?)))
    }
}

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Srho {
    lags: Vec<i64>,
    statistic: Vector,
    warnings: Vec<Py<PyBaseException>>,
}

#[pyfunction]
pub(crate) fn srho(
    py: Python<'_>,
    x: &Series,
    y: Option<&Series>,
    options: &SrhoOptions,
    run: &Run,
) -> PyResult<Srho> {
    let x = x.shared();
    let y = y.map(Series::shared);
    let found =
        run.call(py, |execution| tsentropy::srho(&x, y.as_deref(), &options.0, execution))?;
    Ok(Srho {
        lags: found.lags,
        statistic: vector(py, found.statistic),
        warnings: warnings(py, &found.warnings),
    })
}

#[pyfunction]
pub(crate) fn independence_test(options: &SrhoOptions) -> Job {
    let options = options.0.clone();
    Job::new(move |call| {
        tsentropy::independence_test(call.x, call.y, &options, call.resampling, call.execution)
    })
}

#[pyfunction]
pub(crate) fn nonlinearity_test(statistic: &str, options: &SrhoOptions) -> PyResult<Job> {
    let statistic = parse(statistic)?;
    let options = options.0.clone();
    Ok(Job::new(move |call| {
        tsentropy::nonlinearity_test(call.x, statistic, &options, call.resampling, call.execution)
    }))
}

#[pyfunction]
#[pyo3(signature = (x, y, run, *, method, diagonal))]
pub(crate) fn select_bandwidth(
    py: Python<'_>,
    x: &Series,
    y: Option<&Series>,
    run: &Run,
    method: &str,
    diagonal: bool,
) -> PyResult<Bandwidth> {
    let x = x.shared();
    let y = y.map(Series::shared);
    let selector = parse(method)?;
    let chosen = run.call(py, |execution| {
        tsentropy::select_bandwidth(&x, y.as_deref(), selector, diagonal, execution)
    })?;
    let covariance = chosen.joint.map(|joint| joint.covariance());
    Ok(Bandwidth { h_x: chosen.h_x, h_y: chosen.h_y, covariance })
}

#[pyfunction]
pub(crate) fn gaussian_srho(py: Python<'_>, rho: Array<'_>) -> PyResult<Vector> {
    let values: tsentropy::Result<Vec<f64>> =
        rho.as_slice()?.iter().map(|&rho| tsentropy::gaussian_srho(rho)).collect();
    Ok(vector(py, values.map_err(exception)?))
}
