//! The work of a job, and what it gives.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tsentropy::{
    Change, ChangeResult, Error, Execution, Explanation, Resampling, Series, Surrogates, TestResult,
};

use crate::caller::Caller;
use crate::convert::vector;
use crate::exceptions::warnings;
use crate::outcome::Outcome;

/// What the work is given when it runs.
pub(crate) struct Call<'a> {
    pub(crate) x: &'a Series,
    pub(crate) y: Option<&'a Series>,
    pub(crate) given: &'a [Series],
    pub(crate) resampling: &'a Resampling,
    pub(crate) execution: &'a Execution<'a>,
    pub(crate) caller: &'a Caller,
}

impl<'a> Call<'a> {
    /// The y of a test that needs one.
    pub(crate) fn second(&self) -> tsentropy::Result<&'a Series> {
        self.y.ok_or_else(|| Error::custom("this test takes two series; pass y"))
    }
}

/// The series of a call, in a form that another thread can own.
pub(crate) struct Data {
    x: Arc<Series>,
    y: Option<Arc<Series>>,
    given: Vec<Series>,
}

impl Data {
    /// From x, and then y and the given series if there are any.
    pub(crate) fn new(series: &[PyRef<'_, crate::series::Series>]) -> PyResult<Self> {
        let mut shared = series.iter().map(|one| one.shared());
        let x = shared.next().ok_or_else(|| PyValueError::new_err("a job needs a series"))?;
        Ok(Self { x, y: shared.next(), given: shared.map(Arc::unwrap_or_clone).collect() })
    }

    pub(crate) fn call<'a>(
        &'a self,
        resampling: &'a Resampling,
        execution: &'a Execution<'a>,
        caller: &'a Caller,
    ) -> Call<'a> {
        Call { x: &self.x, y: self.y.as_deref(), given: &self.given, resampling, execution, caller }
    }
}

pub(crate) type Work = Arc<dyn Fn(Call<'_>) -> tsentropy::Result<Product> + Send + Sync>;

pub(crate) enum Product {
    Test(Box<TestResult>),
    Surrogates(Surrogates),
    Explanation(Box<Explanation>),
    Change(Box<ChangeResult>),
}

impl From<TestResult> for Product {
    fn from(result: TestResult) -> Self {
        Self::Test(Box::new(result))
    }
}

impl From<Surrogates> for Product {
    fn from(surrogates: Surrogates) -> Self {
        Self::Surrogates(surrogates)
    }
}

impl From<Explanation> for Product {
    fn from(explanation: Explanation) -> Self {
        Self::Explanation(Box::new(explanation))
    }
}

impl From<ChangeResult> for Product {
    fn from(result: ChangeResult) -> Self {
        Self::Change(Box::new(result))
    }
}

impl Product {
    /// An `Outcome`, with any changes; or with their warnings, the fields of an explanation or the surrogates one
    /// after another in an array.
    pub(crate) fn into_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        match self {
            Self::Test(result) => Outcome::new(py, *result)?.into_py_any(py),
            Self::Explanation(explanation) => crate::explanation::fields(py, *explanation),
            Self::Change(result) => {
                let fields = |one: &Change| {
                    (one.part.name(), one.position, one.interval, one.lag, one.estimates)
                };
                let changes = Vec::from_iter(result.changes.iter().map(fields));
                (Outcome::new(py, result.test)?, changes).into_py_any(py)
            }
            Self::Surrogates(surrogates) => {
                let warnings = warnings(py, surrogates.warnings());
                (vector(py, surrogates.into_values()), warnings).into_py_any(py)
            }
        }
    }
}
