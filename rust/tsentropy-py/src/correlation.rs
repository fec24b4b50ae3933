//! The BDS family. A test without `draws` is asymptotic.

use pyo3::prelude::*;
use tsentropy::{BdsOptions, DeltaOptions, RankBdsOptions, RedundancyOptions};

use crate::arguments::{Array, Draws, numbers};
use crate::output::{Output, test_result};
use crate::run::{Run, parse};

#[pyfunction]
pub(crate) fn correlation_integral(
    py: Python<'_>,
    x: Array<'_>,
    dim: usize,
    epsilon: f64,
    relative: bool,
    run: Run,
) -> PyResult<f64> {
    let x = numbers(&x)?;
    run.call(py, |execution| tsentropy::correlation_integral(&x, dim, epsilon, relative, execution))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Bds {
    max_dim: usize,
    epsilon: Vec<f64>,
    relative: bool,
    marginal: Option<String>,
    convention: String,
}

#[pyfunction]
pub(crate) fn bds_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    settings: Bds,
    draws: Option<Draws<'py>>,
    run: Run,
) -> Output<'py> {
    let Bds { max_dim, epsilon, relative, marginal, convention } = settings;
    let options = BdsOptions::default()
        .max_dim(max_dim)
        .epsilons(epsilon)
        .relative(relative)
        .marginal(marginal.as_deref().map(parse).transpose()?);
    let (x, convention, resampling) =
        (numbers(&x)?, parse(&convention)?, draws.as_ref().map(Draws::resampling).transpose()?);
    let result = run.call(py, |execution| match &resampling {
        Some(resampling) => tsentropy::bds_test(&x, &options, resampling, execution),
        None => tsentropy::asymptotic_bds_test(&x, &options, convention, execution),
    });
    test_result(py, result?)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Delta {
    max_lag: usize,
    epsilon: f64,
    relative: bool,
}

/// With an `exponent`, the test of linearity.
#[pyfunction]
pub(crate) fn delta_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    settings: Delta,
    exponent: Option<f64>,
    draws: Option<Draws<'py>>,
    run: Run,
) -> Output<'py> {
    let options = DeltaOptions::default()
        .max_lag(settings.max_lag)
        .epsilon(settings.epsilon)
        .relative(settings.relative);
    let (x, resampling) = (numbers(&x)?, draws.as_ref().map(Draws::resampling).transpose()?);
    let result = run.call(py, |execution| match (&resampling, exponent) {
        (Some(resampling), Some(exponent)) => {
            tsentropy::delta_linearity_test(&x, &options, exponent, resampling, execution)
        }
        (Some(resampling), None) => tsentropy::delta_test(&x, &options, resampling, execution),
        (None, _) => tsentropy::asymptotic_delta_test(&x, &options, execution),
    });
    test_result(py, result?)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Redundancy {
    dim: usize,
    bandwidths: Option<Vec<f64>>,
    marginal: String,
}

#[pyfunction]
pub(crate) fn redundancy_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    settings: Redundancy,
    draws: Draws<'py>,
    run: Run,
) -> Output<'py> {
    let mut options =
        RedundancyOptions::default().dim(settings.dim).marginal(parse(&settings.marginal)?);
    options.bandwidths = settings.bandwidths.unwrap_or(options.bandwidths);
    let (x, resampling) = (numbers(&x)?, draws.resampling()?);
    test_result(
        py,
        run.call(py, |execution| tsentropy::redundancy_test(&x, &options, &resampling, execution))?,
    )
}

#[pyfunction]
pub(crate) fn arch_copula_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    draws: Draws<'py>,
    run: Run,
) -> Output<'py> {
    let (x, resampling) = (numbers(&x)?, draws.resampling()?);
    test_result(
        py,
        run.call(py, |execution| tsentropy::arch_copula_test(&x, &resampling, execution))?,
    )
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct RankBds {
    dim: usize,
    statistic: String,
    delta: f64,
    distribution: Option<String>,
}

#[pyfunction]
pub(crate) fn rank_bds_test<'py>(
    py: Python<'py>,
    x: Array<'py>,
    settings: RankBds,
    draws: Draws<'py>,
    run: Run,
) -> Output<'py> {
    let statistics = settings
        .statistic
        .split('+')
        .map(|name| parse(name.trim()))
        .collect::<PyResult<Vec<_>>>()?;
    let distribution = settings.distribution.as_deref().map(parse).transpose()?;
    let options = RankBdsOptions::default()
        .dim(settings.dim)
        .statistics(statistics)
        .delta(settings.delta)
        .distribution(distribution);
    let (x, resampling) = (numbers(&x)?, draws.resampling()?);
    test_result(
        py,
        run.call(py, |execution| tsentropy::rank_bds_test(&x, &options, &resampling, execution))?,
    )
}
