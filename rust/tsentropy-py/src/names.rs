//! The crate's named choices and defaults, which Python's are tested against.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use tsentropy::{
    Adjustment, AnnealingCost, ArMethod, ArOptions, ChangePart, Convention, Distribution,
    GrangerOptions, Kind, Marginal, Method, Moment, NonlinearityStatistic, Null, RankStatistic,
    Resampling, Selector, SrhoOptions, Ties,
};

use crate::exports::add_defaults;
use crate::inference::TAILS;

fn names(choices: &[impl ToString]) -> Vec<String> {
    choices.iter().map(ToString::to_string).collect()
}

/// The names that each choice takes, under the name of its `Literal`.
#[pyfunction]
pub(crate) fn choices() -> HashMap<&'static str, Vec<String>> {
    HashMap::from([
        ("Adjustment", names(Adjustment::ALL)),
        ("AnnealingCost", names(AnnealingCost::ALL)),
        ("ArMethod", names(ArMethod::ALL)),
        ("ChangePart", names(ChangePart::ALL)),
        ("Convention", names(Convention::ALL)),
        ("Distribution", names(Distribution::ALL)),
        ("Kind", names(Kind::ALL)),
        ("Marginal", names(Marginal::ALL)),
        ("Method", names(Method::ALL)),
        ("Moment", names(Moment::ALL)),
        ("NonlinearityStatistic", names(NonlinearityStatistic::ALL)),
        ("NullName", names(Null::names())),
        ("RankStatistic", names(RankStatistic::ALL)),
        ("Selector", names(Selector::ALL)),
        ("Tail", names(&TAILS.map(|(name, _)| name))),
        ("Ties", names(Ties::ALL)),
    ])
}

/// The defaults of each function's options, and under "resampling" those that all tests share.
#[pyfunction]
pub(crate) fn defaults(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let by_function = PyDict::new(py);
    add_defaults(&by_function)?;

    let srho = defaults!(py, SrhoOptions {
        max_lag: Option<usize>,
        diagonal: bool,
        method: String,
        tol: f64,
        stationary: bool,
        normalize: bool
    });
    by_function.set_item("srho", srho)?;
    let fit_ar = defaults!(py, ArOptions { method: String, max_order: Option<usize> });
    by_function.set_item("fit_ar", fit_ar)?;

    let granger = defaults!(py, GrangerOptions {
        max_lag: Option<usize>,
        lags: Option<Vec<usize>>,
        order: Option<usize>,
        moment: Option<String>
    });
    by_function.set_item("granger_test", granger)?;

    let resampling = Resampling::new(0);
    let shared = PyDict::new(py);
    shared.set_item("n_resamples", resampling.n_resamples)?;
    shared.set_item("ties", resampling.ties.name())?;
    by_function.set_item("resampling", shared)?;
    Ok(by_function)
}

/// Where the crate wants the quantiles of a distribution.
#[pyfunction]
pub(crate) fn quantile_probabilities() -> Vec<f64> {
    tsentropy::TabulatedDistribution::probabilities()
}

/// What `bandwidths=None` means in the redundancy test.
#[pyfunction]
pub(crate) fn redundancy_bandwidths() -> Vec<f64> {
    tsentropy::RedundancyOptions::default().bandwidths
}
