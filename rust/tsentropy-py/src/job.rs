//! A test or a request for surrogates that has its options, and is ready to run on some data.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::caller::Caller;
use crate::resampling::Resampling;
use crate::run::Run;
use crate::running::Running;
use crate::series::Series;
use crate::work::{Call, Data, Product, Work};

#[pyclass(frozen, generic, module = "tsentropy._core")]
pub(crate) struct Job(Work);

impl Job {
    pub(crate) fn new<T: Into<Product>>(
        work: impl Fn(Call<'_>) -> tsentropy::Result<T> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |call| work(call).map(T::into)))
    }

    fn product(
        &self,
        py: Python<'_>,
        series: &[PyRef<'_, Series>],
        resampling: &Resampling,
        run: &Run,
    ) -> PyResult<Product> {
        let (caller, _) = Caller::new();
        let resampling = &resampling.in_crate(&caller);
        let data = Data::new(series)?;
        run.call(py, |execution| (self.0)(data.call(resampling, execution, &caller)))
    }
}

#[pymethods]
impl Job {
    /// Runs a job that needs no Python function.
    fn run(
        &self,
        py: Python<'_>,
        series: Vec<PyRef<'_, Series>>,
        resampling: &Resampling,
        run: &Run,
    ) -> PyResult<Py<PyAny>> {
        self.product(py, &series, resampling, run)?.into_python(py)
    }

    /// The same, but gives the text that a Rust program prints. Python's is tested against it.
    fn printout(
        &self,
        py: Python<'_>,
        series: Vec<PyRef<'_, Series>>,
        resampling: &Resampling,
        run: &Run,
    ) -> PyResult<Option<String>> {
        Ok(match self.product(py, &series, resampling, run)? {
            Product::Test(result) => Some(result.to_string()),
            Product::Explanation(explanation) => Some(explanation.to_string()),
            Product::Change(result) => Some(result.to_string()),
            Product::Surrogates(_) => None,
        })
    }

    /// Starts a job whose requests for Python functions this thread will answer.
    fn start(
        &self,
        series: Vec<PyRef<'_, Series>>,
        resampling: &Resampling,
        run: &Run,
    ) -> PyResult<Running> {
        Running::start(Arc::clone(&self.0), Data::new(&series)?, resampling, run)
    }
}
