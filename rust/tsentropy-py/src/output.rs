//! The crate's results as dictionaries, and the inference that Python's result objects call back.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use tsentropy::{Adjustment, Labels, Tail, TestResult, Warning};

use crate::arguments::Array;
use crate::run::{exception, parse};

pub(crate) type Output<'py> = PyResult<Bound<'py, PyDict>>;
pub(crate) type Vector<'py> = Bound<'py, PyArray1<f64>>;

/// The name of the warning's class in `tsentropy.exceptions`.
fn category(warning: &Warning) -> &'static str {
    match warning {
        Warning::DroppedReplicates { .. } | Warning::UndefinedStatistic { .. } => {
            "UndefinedStatisticWarning"
        }
        Warning::RandomRanks { .. } => "TiesWarning",
        Warning::NearUnitRoot { .. } => "UnitRootWarning",
        Warning::Pairing { .. } => "PairingWarning",
        _ => "TsentropyWarning",
    }
}

pub(crate) fn test_result(py: Python<'_>, result: TestResult) -> Output<'_> {
    let fields = PyDict::new(py);
    let array = |values: Option<Vec<f64>>| values.map(|values| values.into_pyarray(py));
    fields.set_item("maxt_pvalue", array(result.adjusted_pvalue(Adjustment::MaxT).ok()))?;
    match result.labels {
        Labels::Lags(lags) => fields.set_item("lags", lags)?,
        Labels::Grid { dimensions, epsilons } => {
            fields.set_item("dimensions", dimensions)?;
            fields.set_item("epsilons", epsilons)?;
        }
        Labels::Bandwidths(bandwidths) => fields.set_item("bandwidths", bandwidths)?,
        Labels::Statistics(statistics) => fields
            .set_item("statistic_names", statistics.iter().map(|s| s.name()).collect::<Vec<_>>())?,
        _ => {}
    }
    if let Some(null) = result.null_distribution {
        fields.set_item("null", null.model)?;
        fields.set_item("choices", null.choices)?;
        fields.set_item("seed", null.seed)?;
        fields.set_item("n_resamples", null.n_resamples)?;
        fields.set_item("n_usable", null.n_usable)?;
        fields.set_item("null_distribution", null.values.into_pyarray(py))?;
    }
    fields.set_item("statistic", result.statistic.into_pyarray(py))?;
    fields.set_item(
        "two_sided",
        result.tails.iter().map(|tail| *tail == Tail::Absolute).collect::<Vec<_>>(),
    )?;
    fields.set_item("pvalue", result.pvalue.into_pyarray(py))?;
    fields.set_item("overall_pvalue", result.overall_pvalue)?;
    fields.set_item("portmanteau_pvalue", array(result.portmanteau_pvalue))?;
    fields.set_item("standard_error", array(result.standard_error))?;
    fields.set_item("null_hypothesis", result.null_hypothesis)?;
    fields.set_item("n", result.n)?;
    fields.set_item(
        "warnings",
        result.warnings.iter().map(|w| (category(w), w.to_string())).collect::<Vec<_>>(),
    )?;
    Ok(fields)
}

#[pyfunction]
pub(crate) fn adjust_pvalues<'py>(
    py: Python<'py>,
    pvalues: Array<'py>,
    method: &str,
) -> PyResult<Vector<'py>> {
    Ok(tsentropy::adjust_pvalues(pvalues.as_slice()?, parse(method)?)
        .map_err(exception)?
        .into_pyarray(py))
}

#[pyfunction]
pub(crate) fn critical_values<'py>(
    py: Python<'py>,
    replicates: Array<'py>,
    two_sided: Vec<bool>,
    q: f64,
) -> PyResult<Vector<'py>> {
    let tails: Vec<_> =
        two_sided.into_iter().map(|both| if both { Tail::Absolute } else { Tail::Upper }).collect();
    Ok(tsentropy::critical_values(replicates.as_slice()?, &tails, q)
        .map_err(exception)?
        .into_pyarray(py))
}
