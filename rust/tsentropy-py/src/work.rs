//! The work of a job, and what it gives.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use tsentropy::{Execution, Resampling, Series, Surrogates, TestResult};

use crate::caller::Caller;
use crate::convert::vector;
use crate::outcome::Outcome;

/// What the work is given when it runs.
pub(crate) struct Call<'a> {
    pub(crate) x: &'a Series,
    pub(crate) y: Option<&'a Series>,
    pub(crate) resampling: &'a Resampling,
    pub(crate) execution: &'a Execution<'a>,
    pub(crate) caller: &'a Caller,
}

pub(crate) type Work = Arc<dyn Fn(Call<'_>) -> tsentropy::Result<Product> + Send + Sync>;

pub(crate) enum Product {
    Test(Box<TestResult>),
    Surrogates(Surrogates),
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

impl Product {
    /// An `Outcome`, or the surrogates one after another in an array.
    pub(crate) fn into_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        match self {
            Self::Test(result) => Outcome::new(py, *result)?.into_py_any(py),
            Self::Surrogates(surrogates) => Ok(vector(py, surrogates.into_values()).into_any()),
        }
    }
}
