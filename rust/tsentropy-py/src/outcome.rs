//! The result of a test, as Python reads it. Arrays are flat, and moved without a copy.

use pyo3::exceptions::{PyBaseException, PyNotImplementedError};
use pyo3::prelude::*;
use tsentropy::{Adjustment, NullDistribution, TestResult, Warning};

use crate::convert::{Vector, vector};
use crate::exceptions::{exception, warnings};
use crate::inference::tail_name;

/// What the entries stand for. All are `None` for a single entry.
#[derive(Default)]
#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Labels {
    lags: Option<Vec<i64>>,
    dimensions: Option<Vec<usize>>,
    epsilons: Option<Vec<f64>>,
    bandwidths: Option<Vec<f64>>,
    names: Option<Vec<String>>,
}

#[pymethods]
impl Labels {
    #[new]
    #[pyo3(signature = (*, lags, dimensions, epsilons, bandwidths, names))]
    fn new(
        lags: Option<Vec<i64>>,
        dimensions: Option<Vec<usize>>,
        epsilons: Option<Vec<f64>>,
        bandwidths: Option<Vec<f64>>,
        names: Option<Vec<String>>,
    ) -> Self {
        Self { lags, dimensions, epsilons, bandwidths, names }
    }
}

impl Labels {
    pub(crate) fn in_crate(&self) -> tsentropy::Labels {
        use tsentropy::Labels::{Bandwidths, Grid, Lags, Names, Single};
        match self {
            Self { lags: Some(lags), .. } => Lags(lags.clone()),
            Self { dimensions: Some(dimensions), epsilons: Some(epsilons), .. } => {
                Grid { dimensions: dimensions.clone(), epsilons: epsilons.clone() }
            }
            Self { bandwidths: Some(bandwidths), .. } => Bandwidths(bandwidths.clone()),
            Self { names: Some(names), .. } => Names(names.clone()),
            _ => Single,
        }
    }

    fn from_crate(labels: tsentropy::Labels) -> PyResult<Self> {
        use tsentropy::Labels::{Bandwidths, Grid, Lags, Names, Single, Statistics};
        let none = Self::default();
        Ok(match labels {
            Lags(lags) => Self { lags: Some(lags), ..none },
            Grid { dimensions, epsilons } => {
                Self { dimensions: Some(dimensions), epsilons: Some(epsilons), ..none }
            }
            Bandwidths(bandwidths) => Self { bandwidths: Some(bandwidths), ..none },
            Statistics(statistics) => {
                Self { names: Some(statistics.iter().map(ToString::to_string).collect()), ..none }
            }
            Names(names) => Self { names: Some(names), ..none },
            Single => none,
            other => return Err(PyNotImplementedError::new_err(format!("{other:?}"))),
        })
    }
}

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Replicates {
    null: &'static str,
    choices: Vec<(&'static str, usize)>,
    seed: u64,
    n_resamples: usize,
    n_usable: Vec<usize>,
    values: Vector,
    maxt_pvalue: Vector,
}

impl Replicates {
    fn new(py: Python<'_>, null: NullDistribution, maxt_pvalue: Vec<f64>) -> Self {
        Self {
            null: null.model,
            choices: null.choices,
            seed: null.seed,
            n_resamples: null.n_resamples,
            n_usable: null.n_usable,
            values: vector(py, null.values),
            maxt_pvalue: vector(py, maxt_pvalue),
        }
    }
}

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Parts {
    names: Vec<&'static str>,
    pvalue: Vec<f64>,
    statistic: Vector,
    score: Vector,
    pvalue_by_lag: Vector,
}

impl Parts {
    fn new(py: Python<'_>, parts: tsentropy::Parts) -> Self {
        Self {
            names: parts.names,
            pvalue: parts.pvalue,
            statistic: vector(py, parts.statistic),
            score: vector(py, parts.score),
            pvalue_by_lag: vector(py, parts.pvalue_by_lag),
        }
    }
}

/// The warnings of a result, whose positions are not yet the caller's.
#[pyclass(frozen, module = "tsentropy._core")]
pub(crate) struct Warnings(pub(crate) Vec<Warning>);

#[pymethods]
impl Warnings {
    /// The lists have an item per series: the caller's row of each value, and the unadjusted values. `date` names
    /// a position in the series of a number.
    fn in_rows(
        &self,
        py: Python<'_>,
        rows: Vec<Bound<'_, PyAny>>,
        values: Vec<Bound<'_, PyAny>>,
        date: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Py<PyBaseException>>> {
        let mut found = self.0.clone();
        for warning in &mut found {
            if let Warning::Misrecorded { series, positions, value, .. } = warning {
                let side = usize::from(*series == Some("y"));
                let (rows, values) = (&rows[side], &values[side]);
                *value = values.get_item(positions[0])?.extract()?;
                for position in positions {
                    *position = rows.get_item(*position)?.extract()?;
                }
            }
            if let Warning::Nonstationary { series, positions, dates, .. } = warning {
                let side = usize::from(*series == Some("y"));
                for &position in positions.iter() {
                    dates.push(date.call1((side, position))?.extract()?);
                }
            }
        }
        Ok(warnings(py, &found))
    }
}

#[pyclass(frozen, get_all, module = "tsentropy._core")]
pub(crate) struct Outcome {
    title: String,
    symbol: String,
    labels: Py<Labels>,
    statistic: Vector,
    tails: Vec<&'static str>,
    pvalue: Vector,
    overall_pvalue: f64,
    portmanteau_pvalue: Option<Vector>,
    parts: Option<Py<Parts>>,
    replicates: Option<Py<Replicates>>,
    standard_error: Option<Vector>,
    null_hypothesis: String,
    n: usize,
    conditioned_on: Vec<String>,
    notes: Vec<String>,
    warnings: Py<Warnings>,
}

impl Outcome {
    pub(crate) fn new(py: Python<'_>, mut result: TestResult) -> PyResult<Self> {
        let maxt_pvalue = result.adjusted_pvalue(Adjustment::MaxT);
        let replicates = match result.null_distribution.take() {
            Some(null) => {
                Some(Py::new(py, Replicates::new(py, null, maxt_pvalue.map_err(exception)?))?)
            }
            None => None,
        };
        Ok(Self {
            title: result.title().to_owned(),
            null_hypothesis: result.hypothesis().to_owned(),
            symbol: result.symbol().to_owned(),
            labels: Py::new(py, Labels::from_crate(result.labels)?)?,
            statistic: vector(py, result.statistic),
            tails: result.tails.into_iter().map(tail_name).collect::<PyResult<_>>()?,
            pvalue: vector(py, result.pvalue),
            overall_pvalue: result.overall_pvalue,
            portmanteau_pvalue: result.portmanteau_pvalue.map(|values| vector(py, values)),
            parts: result.parts.map(|parts| Py::new(py, Parts::new(py, parts))).transpose()?,
            replicates,
            standard_error: result.standard_error.map(|values| vector(py, values)),
            n: result.n,
            conditioned_on: result.conditioned_on,
            notes: result.notes,
            warnings: Py::new(py, Warnings(result.warnings))?,
        })
    }
}
